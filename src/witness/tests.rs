use super::{decompose, monodromy_solve};
use crate::job::Seed;
use crate::number::{DOUBLE, Domain, Field, Number};
use crate::poly::{Polynomial, System};
use crate::solve::{Cascade, ParametricSystem, SolveOptions};
use crate::testing::{config, from_terms, nonzero, polynomial};
use proptest::prelude::*;

/// The dimension and degree of each component.
fn components(system: &System, seed: u64) -> Vec<(usize, usize)> {
    let (decomposition, doubts) = decompose(system, DOUBLE, None, Seed(seed));
    assert!(doubts.is_empty(), "{doubts:?}");
    decomposition.components.iter().map(|set| (set.dimension(), set.degree())).collect()
}

/// The graph of a polynomial is irreducible.
fn graph(f: &Polynomial) -> Polynomial {
    Polynomial::variable(2, 1).minus(&f.embedded(2, &[0]))
}

fn degree(f: &Polynomial) -> usize {
    f.total_degree().unwrap().to_integer() as usize
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn the_components_of_a_plane_curve_are_its_factors(f in polynomial(1, 2, 2), g in polynomial(1, 4, 4), seed: u64) {
        let (f, g) = (graph(&f), graph(&g));
        prop_assert_eq!(components(&System::new(2, [f.times(&g)]), seed), [(1, degree(&f)), (1, degree(&g))]);
    }

    #[test]
    fn a_surface_and_a_twisted_cubic_are_told_apart(a in nonzero(5), b in nonzero(5), c in nonzero(5), seed: u64) {
        let sphere = from_terms(&[(1, [2, 0, 0]), (1, [0, 2, 0]), (1, [0, 0, 2]), (c, [0, 0, 0])]);
        let cubic = [from_terms(&[(1, [0, 1, 0]), (a, [2, 0, 0])]), from_terms(&[(1, [0, 0, 1]), (b, [3, 0, 0])])];
        prop_assert_eq!(components(&System::new(3, cubic.map(|f| f.times(&sphere))), seed), [(2, 2), (1, 3)]);
    }

    #[test]
    fn loops_and_the_trace_test_find_as_many_solutions_as_bezout(d in 2..5i64, e in 2..5i64, c in nonzero(5), seed: u64) {
        // In x, y and two parameters.
        let first = from_terms(&[(1, [d, 0, 0, 0]), (c, [0, 1, 0, 0]), (1, [0, 0, 1, 0])]);
        let second = from_terms(&[(1, [0, e, 0, 0]), (1, [1, 0, 0, 1]), (1, [0, 0, 0, 0])]);
        let family = ParametricSystem::new(System::new(4, [first, second]), vec![2, 3]);
        let values = [Number::i().plus(&Number::fraction(2, 7)), Number::fraction(5, 11)];
        let (found, doubts) = monodromy_solve(&family, &values, &[], None, &SolveOptions::numerical(DOUBLE, Seed(seed)));
        prop_assert!(doubts.is_empty(), "{doubts:?}");
        prop_assert_eq!(found.roots.len() as i64, d * e);
    }

    #[test]
    fn regeneration_finds_the_curves_of_many_equations(a in nonzero(5), b in nonzero(5), seed: u64) {
        // Six products cut out a twisted cubic and a line.
        let cubic = [
            from_terms(&[(1, [0, 1, 0]), (a, [2, 0, 0])]),
            from_terms(&[(1, [0, 0, 1]), (1, [1, 1, 0])]),
            from_terms(&[(a, [1, 0, 1]), (-1, [0, 2, 0])]),
        ];
        let line = [from_terms(&[(1, [1, 0, 0]), (-7, [0, 0, 0])]), from_terms(&[(1, [0, 1, 0]), (b, [0, 0, 1]), (1, [0, 0, 0])])];
        let system = System::new(3, cubic.iter().flat_map(|f| line.iter().map(|g| f.times(g))));
        let hyperplanes = super::decomposition::hyperplanes(&system, Seed(seed));
        let options = SolveOptions::numerical(DOUBLE, Seed(seed));
        let mut cascade = Cascade::new(&system, &hyperplanes, &options);
        let counts = [2, 1, 0].map(|dimension| cascade.solutions(dimension, &options).roots.len());
        prop_assert_eq!(counts, [0, 1 + 3, 0]);
    }

    #[test]
    fn membership_agrees_with_the_equation(f in polynomial(1, 3, 3), x in nonzero(3), seed: u64) {
        let (decomposition, _) = decompose(&System::new(2, [graph(&f)]), DOUBLE, None, Seed(seed));
        let x = Number::from_i64(x);
        let y = f.value_at(std::slice::from_ref(&x));
        for (y, expected) in [(y.plus(&Number::one()), false), (y, true)] {
            let point = [&x, &y].map(|c| c.promoted(&Domain::Complex(DOUBLE)).unwrap());
            prop_assert_eq!(decomposition.components[0].contains(&point, 1e-8, Seed(seed)), Some(expected));
        }
    }
}
