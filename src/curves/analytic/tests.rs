use super::{asymptotics, monodromy, radius_of_convergence};
use crate::curves::invariants::{CurveIdeal, branch_points, geometric_genus};
use crate::curves::{BasePoint, BranchOptions, branches};
use crate::job::Seed;
use crate::newton::{Request, newton_series};
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System};
use crate::testing::{config, from_terms, nonzero, polynomial};
use proptest::prelude::*;

fn options() -> BranchOptions {
    BranchOptions::new(Seed(1))
}

/// Their lengths, sorted.
fn cycles(permutation: &[usize]) -> Vec<usize> {
    let orbit = |i: usize| std::iter::successors(Some(permutation[i]), move |&j| (j != i).then(|| permutation[j]));
    let mut lengths: Vec<usize> =
        (0..permutation.len()).filter(|&i| orbit(i).all(|j| j >= i)).map(|i| orbit(i).count()).collect();
    lengths.sort();
    lengths
}

proptest! {
    #![proptest_config(config(24))]

    /// The loop at infinity is derived from the others, so its cycles test their order too.
    #[test]
    fn the_cycles_of_the_monodromy_are_the_winding_numbers(f in polynomial(2, 4, 5)) {
        let system = System::new(2, [f]);
        let ideal = CurveIdeal::new(&system, &options()).unwrap();
        let Ok(genus) = geometric_genus(&ideal) else { return Ok(()) };
        let Ok(loops) = monodromy(&ideal, 53) else { return Ok(()) };
        let mut ramification = 0;
        for (value, permutation) in &loops {
            let centre = value.clone().map_or(BasePoint::Infinity, BasePoint::Finite);
            let list = branches(&system, &BranchOptions { centre, exact: Some(false), ..options() });
            let mut windings: Vec<usize> = list.branches.iter().map(|b| b.winding_number).collect();
            windings.sort();
            prop_assert_eq!(&cycles(permutation), &windings);
            ramification += (permutation.len() - windings.len()) as i64;
        }
        let sheets = loops.first().map_or(1, |first| first.1.len() as i64);
        prop_assert_eq!(2 * genus - 2, ramification - 2 * sheets);
        prop_assert_eq!(branch_points(&ideal, 53).unwrap().len(), loops.iter().filter(|l| l.0.is_some()).count());
    }

    /// Weights of both signs give complex singularities, and a root of the discriminant that comes first need not be one.
    #[test]
    fn the_asymptotics_give_the_2000th_coefficient(a in nonzero(3), b in -3..=3i64, c in -2..=2i64, d in 2..=4i64) {
        const N: i64 = 2000;
        let system = System::new(2, [from_terms(&[(-1, [0, 1]), (1, [1, 0]), (a, [1, d]), (b, [2, 1]), (c, [0, 2])])]);
        let list = branches(&system, &options()).branches;
        let branch = list.iter().find(|b| b.tropism() == [Some(1), Some(1)]).unwrap();
        prop_assume!(branch.coordinates[1].order().is_some());
        let start = [Polynomial::variable(1, 0), Polynomial::zero(1)];
        let series = newton_series(&system, &start, &Request { order: (N + 4).into(), precision: Some(53) }).unwrap().series();
        let (terms, radius) = (asymptotics(branch, 1, 100).unwrap(), radius_of_convergence(branch, 100).unwrap().unwrap());
        for n in N..N + 4 {
            let part = |term: &super::growth::GrowthTerm| {
                let power = Number::from_i64(n).to_float(100).float_power(&term.exponent.into()).unwrap();
                term.constant.times(&term.rate.power(n as u64)).times(&power)
            };
            let sum = terms.iter().map(part).fold(Number::zero(), |sum, part| sum.plus(&part));
            let largest = terms.iter().map(|term| part(term).magnitude()).fold(f64::MIN, f64::max);
            prop_assert!(series[0].coefficient(n.into()).unwrap().minus(&sum).magnitude() < largest - 4.0);
        }
        prop_assert!(terms.iter().all(|term| term.rate.abs().times(&radius).minus(&Number::one()).magnitude() < -95.0));
    }
}
