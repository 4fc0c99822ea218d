//! One step of the global Newton iteration, in each of the paper's three constructions.

use super::algebra::{Algebra, Modulus};
use super::polynomials::unknown;
use super::{Rur, RurError};
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System};

#[derive(Clone, Copy, PartialEq)]
pub enum Construction {
    /// Definition 3, which is right only to first order in the correction.
    Hensel,
    /// Definition 6: Newton's method on each root. In floats that is Algorithm 19.
    Interpolation,
    /// Definition 14: Newton's method on the coefficients of q and v.
    Coefficients,
}

/// The system is square with natural exponents. Its variables are the unknowns and then t.
pub fn global_newton_step(
    system: &System,
    rur: &Rur,
    construction: Construction,
    modulus: &Modulus,
) -> Result<Rur, RurError> {
    let (n, d) = (rur.form.len(), rur.degree());
    // Interpolation loses bits, which the result must not show.
    let given = rur
        .parts()
        .precision()
        .into_iter()
        .chain(system.precision())
        .chain(rur.form.iter().filter_map(Number::precision))
        .min();
    let widened = |f: &Polynomial| {
        given.map_or_else(|| f.clone(), |bits| f.map_coefficients(|c| c.to_float(2 * bits + 8 * d + 64)))
    };
    let (system, algebra) = (system.map(n + 1, widened), Algebra::new(&widened(&rur.eliminant), modulus)?);
    let v = rur.coordinates().iter().map(|v| algebra.element(&widened(v))).collect::<Result<Vec<_>, _>>()?;
    let form = rur
        .form
        .iter()
        .map(|c| algebra.element(&widened(&Polynomial::constant(2, c.clone()))))
        .collect::<Result<Vec<_>, _>>()?;
    if d == 0 || n == 0 {
        return Ok(rur.clone());
    }
    let u_of = |z: &[Polynomial]| algebra.reduced(&Polynomial::sum(2, z.iter().zip(&form).map(|(z, c)| z.times(c))));
    let residual = algebra.values(&system, &v)?;
    let jacobian = algebra
        .values(&System::new(n + 1, system.equations.iter().flat_map(|f| (0..n).map(|j| f.derivative(j)))), &v)?;
    let row = |(row, r): (&[Polynomial], &Polynomial)| {
        let slope = (construction == Construction::Coefficients).then(|| algebra.reduced(&r.derivative(0)));
        row.iter().chain([r]).cloned().chain(slope).collect()
    };
    let solutions =
        algebra.solve(jacobian.chunks(n).zip(&residual).map(row).collect()).ok_or(RurError::SingularJacobian)?;
    let less = |a: &[Polynomial], b: &[Polynomial]| {
        a.iter().zip(b).map(|(a, b)| algebra.reduced(&a.minus(b))).collect::<Vec<_>>()
    };
    let slopes = |z: &[Polynomial]| z.iter().map(|z| z.derivative(0)).collect::<Vec<_>>();
    let w = less(&v, &solutions[0]);
    let (q, delta) = (algebra.eliminant(), algebra.reduced(&u_of(&w).minus(&unknown())));
    let corrected = |shift: &Polynomial, directions: &[Polynomial]| {
        let moves: Vec<Polynomial> = directions.iter().map(|direction| algebra.times(shift, direction)).collect();
        Ok((algebra.coefficients(&q.minus(&algebra.times(shift, &q.derivative(0))))?, less(&w, &moves)))
    };
    let (eliminant, coordinates) = match construction {
        Construction::Hensel => corrected(&delta, &slopes(&w))?,
        Construction::Interpolation => algebra.in_powers_of(&u_of(&w), &w).ok_or(RurError::NotSeparating)?,
        Construction::Coefficients => {
            let directions = less(&slopes(&v), &solutions[1]);
            corrected(
                &algebra.solve(vec![vec![u_of(&directions), delta]]).ok_or(RurError::SingularStep)?[0][0],
                &directions,
            )?
        }
    };
    let is_real =
        rur.parts().domain().is_real() && system.domain().is_real() && rur.form.iter().all(|c| c.domain().is_real());
    let rounded = |f: &Polynomial| match given {
        Some(bits) => f.map_coefficients(|c| if is_real { c.parts().0 } else { c.clone() }.to_float(bits)),
        None => f.clone(),
    };
    Ok(Rur::new(rur.form.clone(), rounded(&eliminant), coordinates.iter().map(rounded).collect()))
}
