//! Tropical curves: from branches, or exactly from a tropical basis (Bogart, Jensen, Speyer, Sturmfels
//! and Thomas, "Computing Tropical Varieties").

use crate::curves::{BasePoint, BranchDoubt, BranchOptions, branches};
use crate::groebner::{Basis, Homogenized, torus_part};
use crate::job::{self, Progress, Seed};
use crate::number::{Field, IBig, Number, integer};
use crate::poly::symmetry::{orbit, permuted};
use crate::poly::{Polynomial, System};
use crate::polyhedral::{Fan, tropical_prevariety};
use rand::RngExt;
use std::collections::{BTreeMap, BTreeSet};

/// The primitive rays with their multiplicities.
#[derive(PartialEq)]
pub struct TropicalCurve(pub BTreeMap<Vec<IBig>, IBig>);

#[derive(Debug, thiserror::Error)]
#[error("the solutions outside the coordinate hyperplanes have dimension {0}, so they are no curve")]
pub struct NoCurve(usize);

impl TropicalCurve {
    /// The number of poles of a generic linear function.
    pub fn degree(&self) -> IBig {
        self.0.iter().map(|(ray, multiplicity)| -ray.iter().fold(&IBig::ZERO, Ord::min) * multiplicity).sum()
    }

    /// Each coordinate has as many zeros as poles.
    fn is_balanced(&self, n: usize) -> bool {
        (0..n).all(|j| self.0.iter().map(|(ray, multiplicity)| &ray[j] * multiplicity).sum::<IBig>().is_zero())
    }
}

/// From the branches over 0 and infinity of one variable of each orbit.
pub fn from_branches(system: &System, options: &BranchOptions) -> (TropicalCurve, Vec<BranchDoubt>) {
    let (n, symmetries) = (system.variables, if options.symmetric { system.symmetries() } else { Vec::new() });
    let (mut curve, mut doubts) = (TropicalCurve(BTreeMap::new()), Vec::new());
    let mut consistent = true;
    for parameter in (0..n).filter(|x| orbit(x, &symmetries, |&j, g| g[j]).iter().all(|j| j >= x)) {
        let over = |centre| {
            branches(system, &BranchOptions { parameter, centre, torus: true, exact: Some(false), ..options.clone() })
        };
        let ends =
            job::parallel_map(&[BasePoint::Finite(Number::zero()), BasePoint::Infinity], |centre| over(centre.clone()));
        let mut rays: BTreeMap<Vec<IBig>, IBig> = BTreeMap::new();
        for branch in ends.iter().flat_map(|list| &list.branches) {
            let tropism: Vec<IBig> = branch.tropism().into_iter().flatten().map(IBig::from).collect();
            let length = tropism.iter().fold(IBig::ZERO, |g, v| integer::gcd(&g, v));
            *rays.entry(integer::primitive(tropism)).or_default() += length * branch.multiplicity;
        }
        for (ray, multiplicity) in rays {
            for image in orbit(&ray, &symmetries, |v, g| permuted(v, g)) {
                consistent &= *curve.0.entry(image).or_insert_with(|| multiplicity.clone()) == multiplicity;
            }
        }
        for doubt in ends.into_iter().flat_map(|list| list.doubts) {
            if !doubts.contains(&doubt) {
                doubts.push(doubt);
            }
        }
    }
    doubts.extend((!consistent || !curve.is_balanced(n)).then_some(BranchDoubt::Unbalanced));
    (curve, doubts)
}

fn prevariety(system: &System) -> Fan {
    tropical_prevariety(system.variables, &system.supports(), &system.support_symmetries(), false)
}

fn torus_dimension(ideal: &System) -> Option<usize> {
    Basis::graded(&torus_part(ideal)).dimension_and_degree().map(|(dimension, _)| dimension)
}

/// The generators and further elements of the ideal, whose prevariety is the tropical variety. That
/// must be a curve, apart from a lineality space that all generators share.
pub fn tropical_basis(ideal: &System, seed: Seed) -> Result<System, NoCurve> {
    let (n, mut basis, homogenized) = (ideal.variables, ideal.essential(), Homogenized::new(ideal));
    let mut fan = prevariety(&basis);
    let lineality = fan.lineality().len();
    match torus_dimension(ideal) {
        _ if fan.dimension().is_none() => return Ok(basis),
        Some(dimension) if dimension > lineality + 1 => return Err(NoCurve(dimension)),
        Some(_) => {}
        None => {
            return Ok(System::new(n, basis.equations.into_iter().chain(homogenized.witness(&vec![IBig::ZERO; n]))));
        }
    }
    let (mut random, mut tropisms, progress) = (seed.random(), BTreeSet::new(), Progress::new("witnesses", None));
    loop {
        // A ray is tested as it is, and a larger cone at a random point, which is hardly ever a tropism.
        let mut inside = |cone: &Vec<u32>| {
            let shares: Vec<i64> = cone.iter().map(|_| random.random_range(1..1000)).collect();
            integer::primitive(
                (0..n)
                    .map(|j| cone.iter().zip(&shares).map(|(&k, share)| &fan.rays()[k as usize][j] * share).sum())
                    .collect(),
            )
        };
        let mut cones = fan.maximal_cones().clone();
        job::sort_by_key(&mut cones, |cone| std::cmp::Reverse(cone.len()));
        let weights = cones.iter().filter(|cone| !cone.is_empty()).map(|cone| (cone.len(), inside(cone)));
        let weights: Vec<_> = weights.filter(|(_, weight)| !tropisms.contains(weight)).collect();
        if weights.is_empty() {
            return Ok(basis);
        }
        let mut witnesses: Vec<Polynomial> = Vec::new();
        for (_, weight) in weights.iter().filter(|(rays, _)| (*rays > 1) == (weights[0].0 > 1)) {
            if witnesses.len() < n && witnesses.iter().all(|g| g.initial_form(weight).len() > 1) {
                progress.advance(1);
                match homogenized.witness(weight) {
                    Some(witness) => witnesses.push(witness),
                    None => _ = tropisms.insert(weight.clone()),
                }
            }
        }
        basis.equations.extend(witnesses);
        fan = prevariety(&basis);
    }
}

/// Exactly: the rays of a tropical basis, with the degrees of their initial ideals.
pub fn from_basis(ideal: &System, seed: Seed) -> Result<TropicalCurve, NoCurve> {
    if let Some(dimension @ 2..) = torus_dimension(ideal) {
        return Err(NoCurve(dimension));
    }
    let (fan, homogenized) = (prevariety(&tropical_basis(ideal, seed)?), Homogenized::new(ideal));
    let lines = fan.lineality().iter().flat_map(|line| [line.clone(), line.iter().map(|x| -x).collect()]);
    let rays: Vec<Vec<IBig>> = fan.rays().iter().cloned().chain(lines.filter(|_| fan.dimension().is_some())).collect();
    let mut curve = BTreeMap::new();
    curve.extend(job::parallel_flat_map(&rays, |ray| Some((ray.clone(), homogenized.multiplicity(ray)?))));
    Ok(TropicalCurve(curve))
}
