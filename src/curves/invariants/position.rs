//! Linear coordinates in which a whole curve is a cover of the line of x.

use super::{Cover, CurveError, CurveIdeal};
use crate::groebner::{Basis, saturate};
use crate::job::Seed;
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System, finite};

/// So many changes of coordinates are tried. Only a small finite field can run out of them.
const MAX_CHANGES: usize = 64;

pub struct Position {
    pub cover: Cover,
    /// The old coordinates, as linear forms in the new ones.
    pub old: Vec<Polynomial>,
}

/// A curve, and the search for coordinates in which x is constant on no component. In space no coordinate has a pole over a
/// finite x either, which is Noether's normalisation.
pub struct Positions {
    ideal: CurveIdeal,
    /// In space, the equations of the points at infinity.
    at_infinity: Option<System>,
    tried: usize,
}

pub fn substituted(system: &System, images: &[Polynomial]) -> System {
    System::new(system.variables, system.composed(images, system.variables, |_| true))
}

impl Positions {
    pub fn new(ideal: &CurveIdeal) -> Result<Positions, CurveError> {
        let mut ideal = ideal.clone();
        let n = ideal.system.variables;
        if let Some(denominator) = ideal.denominator.take() {
            ideal.system = saturate(&ideal.system, &System::new(n, [denominator]));
        }
        let basis = (!ideal.is_plane()).then(|| Basis::graded(&ideal.modulo_prime(&[]).0.system));
        let dimension = match (&basis, ideal.system.equations.first()) {
            (Some(basis), _) => basis.dimension_and_degree().map_or(0, |(dimension, _)| dimension),
            (None, Some(curve)) => usize::from(curve.as_constant().is_none()),
            (None, None) => 2,
        };
        let highest = |f: &Polynomial| f.filter(|e| f.total_degree() == Some(e.iter().sum::<i64>().into()));
        match dimension {
            0 => Err(CurveError::NoCurve),
            1 => Ok(Positions { ideal, at_infinity: basis.map(|basis| basis.system.map(n, highest)), tried: 0 }),
            _ => Err(CurveError::Surface),
        }
    }

    /// First each variable takes the place of x, in the plane the one with fewer sheets first. Then come triangular changes
    /// with growing random entries.
    fn change(&self, attempt: usize) -> Vec<Polynomial> {
        let n = self.ideal.system.variables;
        let mut old: Vec<Polynomial> = (0..n).map(|j| Polynomial::variable(n, j)).collect();
        if attempt < n {
            let degrees = self.ideal.system.equations[0].degrees();
            old.swap(0, if self.ideal.is_plane() && degrees[0] < degrees[1] { 1 - attempt } else { attempt });
            return old;
        }
        let (round, mut random) = (attempt - n, Seed(attempt as u64).random());
        for i in 0..if round < 2 { 1 } else { n } {
            for j in i + 1..n {
                let entry = match self.ideal.field.cardinality() {
                    Some(_) => finite::sample(&self.ideal.field, 0, &mut random),
                    None => finite::sample(&crate::number::Domain::Integers, 2 + (round * round) as i64, &mut random),
                };
                old[i] = old[i].plus(&Polynomial::variable(n, j).scaled(&entry));
            }
        }
        old
    }

    fn serves(&self, old: &[Polynomial]) -> bool {
        let Some(at_infinity) = &self.at_infinity else {
            return substituted(&self.ideal.system, old).equations[0].content_in(1).as_constant().is_some();
        };
        let others: Vec<usize> = (1..old.len()).collect();
        let on_plane: Vec<Polynomial> = old.iter().map(|x| x.specialized(0, &Number::zero())).collect();
        let section = substituted(at_infinity, &on_plane).map(others.len(), |f| f.restricted(&others));
        Basis::graded(&section).dimension_and_degree().is_none_or(|(dimension, _)| dimension == 0)
    }

    /// The next position that serves.
    pub fn find(&mut self) -> Result<Position, CurveError> {
        while self.tried < MAX_CHANGES {
            let old = self.change(self.tried);
            self.tried += 1;
            if self.serves(&old) {
                let ideal = CurveIdeal { system: substituted(&self.ideal.system, &old), ..self.ideal.clone() };
                return Ok(Position { cover: Cover::new(&ideal)?, old });
            }
        }
        Err(CurveError::NoProjection(self.ideal.field.clone()))
    }
}
