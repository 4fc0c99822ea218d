//! Lifting a representation from a prime to the rationals, and from t = 0 to series in t (Giusti, Lecerf and
//! Salvy, "A Gröbner Free Alternative for Polynomial System Solving").

use super::algebra::{Algebra, Modulus};
use super::polynomials::{fractions, unknown};
use super::{Construction, Rur, RurError, global_newton_step};
use crate::number::{IBig, UBig};
use crate::poly::{Polynomial, System};
use dashu_base::BitTest;

/// The search for fractions that fit so many points ends at this precision.
pub fn most_bits(system: &System, points: usize) -> usize {
    (64 * points * (system.height() + 8)).clamp(4096, 1 << 18)
}

/// The steps converge only from a solution whose primitive element is the one named.
fn check_start(system: &System, rur: &Rur, modulus: &Modulus) -> Result<(), RurError> {
    let (algebra, n) = (Algebra::new(&rur.eliminant, modulus)?, rur.form.len());
    let v = rur.coordinates().iter().map(|v| algebra.element(v)).collect::<Result<Vec<_>, _>>()?;
    let form =
        Polynomial::sum(n + 1, rur.form.iter().enumerate().map(|(j, c)| Polynomial::variable(n + 1, j).scaled(c)));
    let u = algebra.values(&System::new(n + 1, [form]), &v)?.swap_remove(0);
    let solves = algebra.values(system, &v)?.iter().all(Polynomial::is_zero) && u.equals(&algebra.reduced(&unknown()));
    if solves { Ok(()) } else { Err(RurError::NoStart) }
}

/// The exact representation with these residues. The modulus is squared until fractions fit and solve the system.
pub fn lift_to_rationals(system: &System, rur: &Rur, prime: &UBig) -> Result<Rur, RurError> {
    check_start(system, rur, &Modulus::Power(prime.clone(), 1))?;
    let (mut current, mut exponent, most) = (rur.clone(), 1, most_bits(system, rur.degree()));
    while exponent * prime.bit_len() <= most {
        exponent *= 2;
        current = global_newton_step(system, &current, Construction::Hensel, &Modulus::Power(prime.clone(), exponent))?;
        let modulus = IBig::from(prime.pow(exponent));
        let coordinates = || current.coordinates().iter().map(|v| fractions(v, &modulus)).collect::<Option<Vec<_>>>();
        let candidate =
            fractions(&current.eliminant, &modulus).and_then(|q| Some(Rur::new(rur.form.clone(), q, coordinates()?)));
        if let Some(exact) = candidate.filter(|candidate| candidate.satisfies(system)) {
            return Ok(exact);
        }
    }
    Err(RurError::NotRational(most))
}

/// The representation modulo `t^order` that is the given one at t = 0.
pub fn lift_to_series(system: &System, rur: &Rur, order: i64) -> Result<Rur, RurError> {
    crate::job::limits::DENSE_TERMS.check(order as f64);
    check_start(system, rur, &Modulus::Series(1))?;
    let mut orders: Vec<i64> = std::iter::successors(Some(order), |&k| (k > 2).then_some((k + 1) / 2)).collect();
    orders.reverse();
    orders.into_iter().try_fold(rur.clone(), |current, k| {
        global_newton_step(system, &current, Construction::Hensel, &Modulus::Series(k))
    })
}
