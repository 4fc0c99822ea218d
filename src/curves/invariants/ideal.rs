//! The exact equations of a curve.

use super::CurveError;
use crate::curves::BranchOptions;
use crate::job::Seed;
use crate::number::{Domain, Field, Number};
use crate::poly::{Place, Polynomial, System};

/// The curve is the closure of the solutions at which the denominator is not 0.
#[derive(Clone)]
pub struct CurveIdeal {
    /// With natural exponents, at least two variables, and x first.
    pub system: System,
    pub denominator: Option<Polynomial>,
    pub field: Domain,
}

/// A random place of a field of characteristic 0, and some polynomials there.
pub fn random_place(system: &System, field: &Domain) -> (Place, System) {
    let seed = Seed::for_input(system);
    let image = |attempt: u64| {
        let place = Place::new(field, seed.derive(attempt))?;
        let equations: Option<Vec<Polynomial>> = system.equations.iter().map(|f| place.polynomial(f)).collect();
        Some((place, System::new(system.variables, equations?)))
    };
    (0..).find_map(image).expect("the attempts never end")
}

impl CurveIdeal {
    /// The centre and any point of the options play no part.
    pub fn new(system: &System, options: &BranchOptions) -> Result<CurveIdeal, CurveError> {
        let (n, (system, denominator)) = (system.variables, options.cleared(system));
        let system = system.map(n, |f| f.map_coefficients(Number::simplified));
        let own = System::new(n, system.equations.iter().chain(&denominator).cloned());
        if own.precision().is_some() {
            return Err(CurveError::Floats);
        } else if n < 2 {
            return Err(CurveError::NoPlane);
        }
        let least = options.field.clone().unwrap_or(Domain::Rationals);
        let field = least.join(&own.domain()).unwrap_or(least);
        let order = options.variable_order(n);
        let ideal = CurveIdeal { system, denominator, field: field.clone() }.map(&field, |f| f.restricted(&order));
        Ok(if n == 2 { ideal.in_plane() } else { ideal })
    }

    /// One equation, and no denominator.
    fn in_plane(self) -> CurveIdeal {
        let mut curve = self.system.equations.iter().cloned().reduce(|common, f| common.gcd(&f));
        if let (Some(curve), Some(denominator)) = (&mut curve, &self.denominator) {
            while let Some(common) = Some(curve.gcd(denominator)).filter(|common| common.as_constant().is_none()) {
                *curve = curve.exact_quotient(&common).expect("a gcd divides");
            }
        }
        CurveIdeal { system: System::new(2, curve), denominator: None, ..self }
    }

    pub fn is_plane(&self) -> bool {
        self.system.variables == 2
    }

    pub fn map(&self, field: &Domain, map: impl Fn(&Polynomial) -> Polynomial) -> CurveIdeal {
        let (system, denominator) = (self.system.map(self.system.variables, &map), self.denominator.as_ref().map(&map));
        CurveIdeal { system, denominator, field: field.clone() }
    }

    /// The ideal and some more polynomials at a random place, if the characteristic is 0.
    pub fn modulo_prime(&self, others: &[Polynomial]) -> (CurveIdeal, Vec<Polynomial>) {
        if self.field.characteristic() != 0 {
            return (self.clone(), others.to_vec());
        }
        let (n, own) = (self.system.variables, self.system.equations.iter().chain(&self.denominator));
        let all = System::new(n, others.iter().chain(own).cloned());
        let (place, mut images) = random_place(&all, &self.field.join(&all.domain()).unwrap_or(all.domain()));
        let mut equations = images.equations.split_off(others.len());
        let denominator = equations.split_off(self.system.equations.len()).pop();
        let field = place.residue(&Number::one()).expect("1 has no pole").domain();
        (CurveIdeal { system: System::new(n, equations), denominator, field }, images.equations)
    }

    pub fn require_complex(&self) -> Result<(), CurveError> {
        if self.field.is_complex() { Ok(()) } else { Err(CurveError::NotComplex(self.field.clone())) }
    }
}
