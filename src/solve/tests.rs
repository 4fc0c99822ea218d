use super::{Evidence, Root, Solutions, SolveOptions, Status, count_solutions, solve};
use crate::job::Seed;
use crate::number::{Field, IBig, Number};
use crate::poly::{Polynomial, System};
use crate::testing::{config, from_terms, nonzero, nonzero_rational, polynomial};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

fn constant(c: Number) -> Polynomial {
    Polynomial::constant(2, c)
}

/// Of any size from `10^-digits` to `10^digits`.
fn rate(digits: std::ops::Range<i64>) -> impl Strategy<Value = Number> + Clone {
    (nonzero(9), digits).prop_map(|(c, k)| Number::from_i64(c).times(&Number::from_i64(10).signed_power(k).unwrap()))
}

fn line() -> impl Strategy<Value = Polynomial> {
    (nonzero(4), nonzero(4), nonzero(4)).prop_map(|(a, b, c)| from_terms(&[(a, [1, 0]), (b, [0, 1]), (c, [0, 0])]))
}

/// Pairs of equations like those of applications, on which floats lose roots.
fn ill_conditioned() -> impl Strategy<Value = [Polynomial; 2]> {
    let oscillator = (nonzero(2), rate(-4..1), rate(-40..0)).prop_map(|(sign, damping, drive)| {
        let [x, y] = [0, 1].map(|j| Polynomial::variable(2, j));
        let energy = from_terms(&[(1, [2, 0]), (sign, [0, 2]), (-1, [0, 0])]);
        [
            x.times(&energy).plus(&y.scaled(&damping)).minus(&constant(drive)),
            y.times(&energy).minus(&x.scaled(&damping)),
        ]
    });
    let shared_top = (polynomial(2, 3, 3), [line(), line()], rate(-25..1))
        .prop_map(|(top, lines, small)| [top.plus(&lines[0]), top.plus(&lines[0]).plus(&lines[1].scaled(&small))]);
    let split = ([line(), line(), line()], 2..5u64, 1..4u64, rate(-50..-3))
        .prop_map(|([a, b, c], m, n, small)| [a.power(m).plus(&c.scaled(&small)), b.power(n).times(&c)]);
    let rates = ([polynomial(2, 2, 5), polynomial(2, 2, 5)], vec(rate(-12..12), 10)).prop_map(|(pair, rates)| {
        let mut rates = rates.into_iter();
        pair.map(|f| f.map_coefficients(|_| rates.next().unwrap()))
    });
    prop_oneof![oscillator, shared_top, split, rates]
}

fn checked(system: &System, seed: u64) -> Solutions {
    solve(system, &SolveOptions::checked(53, Seed(seed)), None)
}

fn total(roots: &[Root]) -> IBig {
    roots.iter().map(|root| root.multiplicity).sum::<usize>().into()
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn ill_conditioned_systems_lose_no_root(pair in ill_conditioned(), seed: u64) {
        let system = System::new(2, pair);
        let found = checked(&system, seed);
        prop_assert!(found.evidence >= Evidence::Probable && found.gap.is_none() && found.failed_paths == 0);
        prop_assert_eq!(total(&found.roots), count_solutions(&system, false));
        prop_assert!(found.roots.iter().all(|root| root.residual < 1e-15));
        // The roots that are not real come in pairs.
        prop_assert_eq!(found.roots.iter().filter(|root| !root.is_real()).count() % 2, 0);
    }

    #[test]
    fn roots_are_those_that_the_system_was_built_from(
        multiplicities in btree_map(-6..6i64, 1..5usize, 1..5),
        spacing in rate(-20..1),
        slope in nonzero_rational(),
        curve in prop::option::of(polynomial(2, 2, 3)),
        seed: u64,
    ) {
        let [x, y] = [0, 1].map(|j| Polynomial::variable(2, j));
        let point = |k: i64| {
            let x = Number::one().plus(&spacing.abs().times(&Number::from_i64(k)));
            [x.clone(), x.times(&slope)]
        };
        let factor = |(&k, &m): (&i64, &usize)| x.minus(&constant(point(k)[0].clone())).power(m as u64);
        let f = multiplicities.iter().map(factor).fold(constant(Number::one()), |f, g| f.times(&g));
        let common = curve.clone().unwrap_or_else(|| constant(Number::one()));
        let found = checked(&System::new(2, [f.times(&common), y.minus(&x.scaled(&slope)).times(&common)]), seed);
        let isolated: Vec<_> = multiplicities.iter().filter(|(k, _)| !common.value_at(&point(**k)).is_zero()).collect();
        prop_assert_eq!((found.roots.len(), found.positive_dimensional), (isolated.len(), curve.is_some()));
        for (&k, &multiplicity) in isolated {
            let is_it = |root: &&Root| root.best()[0].minus(&point(k)[0]).magnitude() < spacing.magnitude() - 4.0;
            let root = found.roots.iter().find(is_it).unwrap();
            prop_assert!(root.multiplicity == multiplicity && root.is_real());
            prop_assert_eq!(root.status == Status::Singular, multiplicity > 1);
        }
    }

    #[test]
    fn floats_alone_agree_with_the_checked_list_on_tame_systems(equations in vec(polynomial(2, 3, 3), 2), torus: bool, seed: u64) {
        let system = System::new(2, equations);
        let [exact, floats] = [SolveOptions::checked, SolveOptions::numerical]
            .map(|options| solve(&system, &SolveOptions { torus, ..options(53, Seed(seed)) }, None));
        prop_assert_eq!(total(&exact.roots), count_solutions(&system, torus));
        prop_assume!(!floats.is_doubtful());
        prop_assert_eq!(exact.roots.len(), floats.roots.len());
        for (a, b) in exact.roots.iter().zip(&floats.roots) {
            prop_assert_eq!(a.multiplicity, b.multiplicity);
            prop_assert!(a.coordinates.iter().zip(&b.coordinates).all(|(x, y)| x.minus(y).magnitude() < -40.0));
        }
    }
}
