//! A curve at one of its points.

use super::algebra::{LocalAlgebra, LocalBranch};
use super::cover::coordinates;
use super::position::{Position, Positions, substituted};
use super::{CurveError, CurveIdeal};
use crate::curves::plane::{PlaceCluster, RationalExpansion, places_through};
use crate::groebner::curve::PlaneModel;
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System};

/// With the point at the origin.
pub struct CurveGerm {
    position: Position,
    /// Some hypersurfaces, in the new coordinates.
    hypersurfaces: System,
    /// The places of the plane image through the image of the point.
    clusters: Vec<PlaceCluster>,
}

/// The order of a polynomial along a branch, if it is below `len`.
fn order_along(g: &Polynomial, coordinates: &[Vec<Number>], len: usize) -> Option<usize> {
    let images: Vec<Polynomial> = coordinates.iter().map(|x| Polynomial::from_dense(1, 0, x)).collect();
    let value = System::new(g.variables(), [g.clone()]).composed(&images, 1, |e| e[0] < len as i64).swap_remove(0);
    (!value.is_zero()).then(|| value.exponent_range(0).0 as usize)
}

impl CurveGerm {
    /// The work is done modulo a random prime, unless it is to be `in_field`.
    pub fn new(
        ideal: &CurveIdeal,
        point: &[Number],
        hypersurfaces: &[Polynomial],
        in_field: bool,
    ) -> Result<CurveGerm, CurveError> {
        let n = point.len();
        if point.iter().any(|c| c.precision().is_some()) {
            return Err(CurveError::FloatPoint);
        }
        let field = point.iter().fold(ideal.field.clone(), |field, c| field.join(&c.domain()).unwrap_or(field));
        let ideal = CurveIdeal { field, ..ideal.clone() };
        let others: Vec<Polynomial> =
            point.iter().map(|c| Polynomial::constant(n, c.clone())).chain(hypersurfaces.iter().cloned()).collect();
        let (ideal, others) = if in_field { (ideal, others) } else { ideal.modulo_prime(&others) };
        let point: Vec<Number> = others[..n].iter().filter_map(Polynomial::as_constant).collect();

        let position = Positions::new(&ideal.map(&ideal.field, |f| f.translated(&point)))?.find()?;
        let hypersurfaces =
            substituted(&System::new(n, others[n..].iter().map(|g| g.translated(&point))), &position.old);
        let mut germ = CurveGerm { position, hypersurfaces, clusters: Vec::new() };
        germ.clusters = germ.places_of(&germ.position.cover.curve);
        if germ.number_of_branches() == 0 { Err(CurveError::NotOnCurve) } else { Ok(germ) }
    }

    fn is_plane(&self) -> bool {
        self.position.old.len() == 2
    }

    fn places_of(&self, curve: &Polynomial) -> Vec<PlaceCluster> {
        let cover = &self.position.cover;
        places_through(curve, &cover.form.value_at(&vec![Number::zero(); cover.form.variables()]), &cover.field)
    }

    /// Those through the point itself.
    fn branches(&self) -> Vec<(&PlaneModel, RationalExpansion)> {
        let mut branches = Vec::new();
        for model in &self.position.cover.models {
            for place in self.places_of(&model.curve).iter().flat_map(PlaceCluster::expansions) {
                if coordinates(model, &place, 1).is_some_and(|centre| centre.iter().all(Vec::is_empty)) {
                    branches.push((model, place));
                }
            }
        }
        branches
    }

    /// Over the algebraic closure.
    pub fn number_of_branches(&self) -> usize {
        match self.is_plane() {
            true => self.clusters.iter().map(|cluster| cluster.count as usize).sum(),
            false => self.branches().iter().map(|(_, place)| place.conjugates(&self.position.cover.field)).sum(),
        }
    }

    /// Of the reduced curve. In the plane it is half the degree of the conductor, by Gorenstein's theorem.
    pub fn delta(&self) -> usize {
        if self.is_plane() {
            return self.clusters.iter().map(|cluster| cluster.count * cluster.conductor()).sum::<i64>() as usize / 2;
        }
        let (branches, mut k) = (self.branches(), 2);
        loop {
            // A multiplicity is at most the order of x.
            let parametrization = |(model, place): &(&PlaneModel, RationalExpansion)| {
                coordinates(model, place, k * place.winding())
                    .and_then(|series| LocalBranch::new(series, place.field.clone()))
                    .expect("the branch passes the origin")
            };
            let series: Vec<LocalBranch> = branches.iter().map(parametrization).collect();
            if let Some(algebra) = LocalAlgebra::new(&series, k, &self.position.cover.field) {
                return algebra.delta();
            }
            k += k.div_ceil(2);
        }
    }

    /// With the hypersurface at this position. Each component counts with its multiplicity.
    pub fn intersection_multiplicity(&self, position: usize) -> Result<usize, CurveError> {
        let (g, mut total) = (&self.hypersurfaces.equations[position], 0);
        let degree = g.total_degree().map_or(0, |degree| degree.to_integer() as usize);
        for (model, place) in self.branches() {
            let (bezout, mut len) = (self.position.degree * degree, 2 * place.winding());
            let order = loop {
                match order_along(g, &coordinates(model, &place, len).expect("the branch has no pole"), len) {
                    Some(order) => break order,
                    None if len > bezout => return Err(CurveError::CommonComponent),
                    None => len = (2 * len).min(bezout + 1),
                }
            };
            total += order * model.multiplicity * place.conjugates(&self.position.cover.field);
        }
        Ok(total)
    }
}
