//! Linear coordinates in which a whole curve is a cover of the line of x, with few sheets.

use super::{Cover, CurveError, CurveIdeal};
use crate::groebner::{Basis, saturate};
use crate::job::{self, Seed};
use crate::linalg::Matrix;
use crate::number::{Domain, Field, IBig, Number};
use crate::poly::{Polynomial, System, finite};

/// So many changes of coordinates are tried. In the plane, a finite field that runs out of them is extended to so many bits.
const MAX_CHANGES: usize = 64;
const FIELD_BITS: f64 = 10.0;

/// A Jacobian determinant is formed in at most so many variables.
const FEW_VARIABLES: usize = 5;

pub struct Position {
    pub cover: Cover,
    /// The old coordinates, as linear forms in the new ones.
    pub old: Vec<Polynomial>,
    /// At least that of the curve.
    pub degree: usize,
}

/// A curve, and the search for coordinates in which x is constant on no component.
pub struct Positions {
    ideal: CurveIdeal,
    /// In space, the ideal modulo a prime, and its basis.
    image: Option<(CurveIdeal, Basis)>,
    degree: usize,
    /// The variables, from the one with the fewest sheets on.
    order: Vec<usize>,
    tried: usize,
}

pub fn substituted(system: &System, images: &[Polynomial]) -> System {
    System::new(system.variables, system.composed(images, system.variables, |_| true))
}

fn is_finite(system: &System) -> bool {
    Basis::graded(system).dimension_and_degree().is_none_or(|(dimension, _)| dimension == 0)
}

/// The points over a random value of a variable.
fn sheets(ideal: &CurveIdeal, x: usize) -> IBig {
    let n = ideal.system.variables;
    let value = finite::sample(&ideal.field, 1 << 20, &mut Seed(x as u64).random());
    let others: Vec<usize> = (0..n).filter(|&j| j != x).collect();
    let fibre = ideal.system.map(n - 1, |f| f.specialized(x, &value).restricted(&others));
    Basis::graded(&fibre).dimension_and_degree().map_or(IBig::ZERO, |(_, degree)| degree)
}

/// Whether the plane x = 0 misses the points at infinity. Then no coordinate has a pole over a finite x, which is Noether's
/// normalisation.
fn is_finite_over_x(basis: &Basis, old: &[Polynomial]) -> bool {
    let (n, others) = (old.len(), (1..old.len()).collect::<Vec<_>>());
    let highest = |f: &Polynomial| {
        let degree = f.total_degree();
        f.filter(|e| degree == Some(e.iter().sum::<i64>().into()))
    };
    let on_plane: Vec<Polynomial> = old.iter().map(|x| x.specialized(0, &Number::zero())).collect();
    is_finite(&substituted(&basis.system.map(n, highest), &on_plane).map(n - 1, |f| f.restricted(&others)))
}

/// Whether a Jacobian determinant by the other variables vanishes at only finitely many points. Where x is constant, all do.
fn is_mostly_unramified(ideal: &CurveIdeal, old: &[Polynomial]) -> bool {
    let (n, mut system, mut random) = (old.len(), substituted(&ideal.system, old), Seed::default().random());
    let combination = |k: usize| {
        let spare =
            system.equations[n - 1..].iter().map(|f| f.scaled(&finite::sample(&ideal.field, 1 << 20, &mut random)));
        Polynomial::sum(n, spare.chain([system.equations[k].clone()]))
    };
    let square: Vec<Polynomial> = (0..n - 1).map(combination).collect();
    system
        .equations
        .push(Polynomial::determinant(n, &Matrix::from_fn(n - 1, n - 1, |i, j| square[i].derivative(j + 1))));
    is_finite(&system)
}

impl Positions {
    pub fn new(ideal: &CurveIdeal) -> Result<Positions, CurveError> {
        let mut ideal = ideal.clone();
        let n = ideal.system.variables;
        if let Some(denominator) = ideal.denominator.take() {
            ideal.system = saturate(&ideal.system, &System::new(n, [denominator]));
        }
        let image = (!ideal.is_plane()).then(|| {
            let (image, _) = ideal.modulo_prime(&[]);
            let basis = Basis::graded(&image.system);
            (image, basis)
        });
        let size = match (&image, ideal.system.equations.first()) {
            (Some((_, basis)), _) => basis.dimension_and_degree(),
            (None, Some(curve)) => curve.total_degree().filter(|&d| d > 0.into()).map(|d| (1, d.to_integer().into())),
            (None, None) => Some((2, IBig::ONE)),
        };
        let degree = match size {
            None | Some((0, _)) => return Err(CurveError::NoCurve),
            Some((1, degree)) => usize::try_from(degree).unwrap_or(usize::MAX),
            _ => return Err(CurveError::Surface),
        };
        let mut order: Vec<usize> = (0..n).collect();
        job::sort_by_cached_key(&mut order, |&x| match &image {
            Some((image, _)) => sheets(image, x),
            None => ideal.system.equations[0].exponent_range(1 - x).1.into(),
        });
        Ok(Positions { ideal, image, degree, order, tried: 0 })
    }

    /// First each variable takes the place of x. Then come triangular changes with growing random entries.
    fn change(&self, attempt: usize) -> Vec<Polynomial> {
        let n = self.ideal.system.variables;
        let mut old: Vec<Polynomial> = (0..n).map(|j| Polynomial::variable(n, j)).collect();
        if attempt < n {
            old.swap(0, self.order[attempt]);
            return old;
        }
        let (round, mut random) = (attempt - n, Seed(attempt as u64).random());
        let field = if self.ideal.field.characteristic() == 0 { &Domain::Integers } else { &self.ideal.field };
        for (i, form) in old.iter_mut().enumerate().take(if round < 2 { 1 } else { n }) {
            for j in i + 1..n {
                let entry = finite::sample(field, 2 + (round * round) as i64, &mut random);
                *form = form.plus(&Polynomial::variable(n, j).scaled(&entry));
            }
        }
        old
    }

    fn serves(&self, old: &[Polynomial]) -> bool {
        match &self.image {
            None => substituted(&self.ideal.system, old).equations[0].content_in(1).as_constant().is_some(),
            Some((image, basis)) => {
                is_finite_over_x(basis, old) || old.len() <= FEW_VARIABLES && is_mostly_unramified(image, old)
            }
        }
    }

    /// The next position that serves.
    pub fn find(&mut self) -> Result<Position, CurveError> {
        while self.tried < MAX_CHANGES {
            let old = self.change(self.tried);
            self.tried += 1;
            if self.serves(&old) {
                let ideal = CurveIdeal { system: substituted(&self.ideal.system, &old), ..self.ideal.clone() };
                return Ok(Position { cover: Cover::new(&ideal)?, old, degree: self.degree });
            }
        }
        // A small field may have too few directions, and the invariants are those of its algebraic closure.
        let larger = finite::with_bits(&self.ideal.field, FIELD_BITS);
        if larger == self.ideal.field || !self.ideal.is_plane() {
            return Err(CurveError::NoProjection(self.ideal.field.clone()));
        }
        (self.ideal.field, self.tried) = (larger, self.order.len());
        self.find()
    }
}
