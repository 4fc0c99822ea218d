//! Expansions along a cone of the prevariety: `x = t^V z^W`, where the rows of V span the cone, those of W
//! complete its lattice, and z is a power series in t that starts at a regular root of the initial system.

use super::sheet::{leading_monomial, saturated};
use super::{Sheet, SheetDoubt};
use crate::curves::numerical::initial::{InitialSystem, Roots, exact_roots, small};
use crate::curves::{BranchDoubt, BranchOptions};
use crate::job;
use crate::linalg::lattice::{self, Rows};
use crate::newton::{Isolated, MultivariateNewton, solve_as_they_stand};
use crate::number::{Field, IBig, Number};
use crate::poly::symmetry::{Permutation, permuted, representatives};
use crate::poly::{Polynomial, System};
use crate::polyhedral::tropical_prevariety;
use crate::series::Graded;

pub struct ConeOrbit {
    /// As many independent vectors in it as it has dimensions.
    pub vectors: Rows,
    interior: Vec<IBig>,
    /// A symmetry to each cone of its orbit.
    pub images: Vec<Permutation>,
}

/// One cone of each orbit among those of a dimension.
pub fn cones(system: &System, dimension: usize, symmetries: &[Permutation]) -> Vec<ConeOrbit> {
    let n = system.variables;
    let fan = tropical_prevariety(n, &system.supports(), symmetries, false);
    let all = dimension.checked_sub(fan.lineality().len()).and_then(|k| fan.cones().get(k)).into_iter().flatten();
    let sorted = |mut rays: Rows| {
        job::sort_by(&mut rays, |a, b| b.cmp(a));
        rays
    };
    let all = all.map(|cone| sorted(cone.iter().map(|&k| fan.rays()[k as usize].clone()).collect()));
    let cone = |(rays, images): (Rows, _)| {
        let mut vectors = Rows::new();
        for v in rays.iter().chain(fan.lineality()) {
            let is_new = lattice::basis(vectors.iter().chain([v]).cloned(), n).len() > vectors.len();
            vectors.extend(is_new.then(|| v.clone()));
        }
        ConeOrbit { vectors, interior: (0..n).map(|j| rays.iter().map(|ray| &ray[j]).sum()).collect(), images }
    };
    representatives(all, n, symmetries, |rays, g| sorted(rays.iter().map(|ray| permuted(ray, g)).collect()))
        .into_iter()
        .map(cone)
        .collect()
}

/// The sheets along a cone, with `length` degrees of terms.
pub fn along(system: &System, cone: &ConeOrbit, length: i64, options: &BranchOptions) -> (Vec<Sheet>, Vec<SheetDoubt>) {
    let (n, d) = (system.variables, cone.vectors.len());
    let initial = InitialSystem::new(&system.map(n, |f| f.initial_form(&cone.interior)), &saturated(&cone.vectors, n));
    let (roots, doubts) = exact_roots(
        &initial.system,
        Roots::RegularInTorus,
        &BranchOptions { precision: options.precision + 64, ..options.clone() },
    );
    // With x = t^V u, the unknowns are u, tied by the equations that make it z^W. An unused s comes first.
    let tropisms: Vec<Vec<i64>> = cone.vectors.iter().map(|v| v.iter().map(small).collect()).collect();
    let rows: Rows = [&[vec![IBig::ZERO; n]], &cone.vectors[..], &initial.rows].concat();
    let changed = system.map(n + 1, |f| f.monomial_change(&rows, 1).without_monomial_content());
    let sheet = |root: &Vec<Number>| {
        let changed = changed.over(&root.iter().fold(Number::zero(), |sum, z| sum.plus(z)).domain());
        let start: Vec<Polynomial> = root.iter().map(|z| Polynomial::constant(1, z.clone())).collect();
        holds_on_a_line(&changed, d, root).then_some(())?;
        let parameters: Vec<usize> = (1..=d).collect();
        let series: Vec<Polynomial> = MultivariateNewton::new(&changed, &start, 1)?.extended(length);
        let ends = series.iter().all(|z| z.total_degree() < Some(length.into()));
        let all: Vec<Polynomial> =
            (0..=d).map(|j| Polynomial::variable(d + 1, j)).chain(series.iter().cloned()).collect();
        let whole = ends && solve_as_they_stand(&changed, &all);
        let coordinate = |j: usize| {
            let factors = series
                .iter()
                .zip(&initial.rows)
                .map(|(z, row)| power(&z.restricted(&parameters), small(&row[j]), whole, length));
            factors.fold(Graded::from(leading_monomial(&tropisms, j, Number::one())), |product, factor| {
                product.times(&factor)
            })
        };
        Some(Sheet { dimension: d, coordinates: (0..n).map(coordinate).collect() })
    };
    let doubts = doubts.into_iter().filter(|doubt| *doubt != BranchDoubt::SingularRoots).map(SheetDoubt::Branches);
    (job::parallel_flat_map(&roots, sheet), doubts.collect())
}

/// Whether the extra equations hold along the series through a root, tested on one line through t = 0.
fn holds_on_a_line(changed: &System, d: usize, root: &[Number]) -> bool {
    let slopes: Vec<Number> = (0..d as i64).map(|k| Number::fraction(17 + 12 * k * k, 23 + 14 * k)).collect();
    let line = super::graphs::on_line(
        &changed.map(changed.variables - 1, |f| f.restricted(&(1..changed.variables).collect::<Vec<_>>())),
        &slopes,
    );
    let start =
        [Polynomial::variable(1, 0)].into_iter().chain(root.iter().map(|z| Polynomial::constant(1, z.to_float(64))));
    root.is_empty()
        || Isolated::new(&line, &start.collect::<Vec<_>>(), 48).and_then(|germ| germ.check_extra_equations()).is_ok()
}

/// A power of a series with a constant term, of which the degrees up to `length` are known, or all if it is `whole`.
fn power(z: &Polynomial, exponent: i64, whole: bool, length: i64) -> Graded {
    let constant = |c: Number| Graded::from(Polynomial::constant(z.variables(), c));
    let mut base = Graded::new(z, (!whole || exponent < 0 && z.len() > 1).then(|| (length + 1).into()));
    if exponent < 0 {
        let lead = base.lowest_part().coefficients()[0].clone();
        let outer = crate::series::Series::new(1, 0, vec![lead.clone(), Number::one()], length + 2).integer_power(-1);
        base = match outer.filter(|_| base.order.is_some()) {
            Some(outer) => base.plus(&constant(lead.negated())).inside(&outer),
            None => constant(lead.inverse().unwrap_or(lead)),
        };
    }
    crate::number::power_by(&base, exponent.unsigned_abs(), Graded::times).unwrap_or_else(|| constant(Number::one()))
}
