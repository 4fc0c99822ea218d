use super::{ExtraEquations, MultivariateNewton, NewtonError, Request, newton_series};
use crate::job::Budget;
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System};
use crate::series::Series;
use crate::testing::{config, from_terms, polynomial, substituted, vanishes_below};
use proptest::prelude::*;

const ORDER: i64 = 7;

/// `y = 1 + x f` and `z = 2 + x g`, a curve that is regular at (0, 1, 2).
fn regular_curve(f: &Polynomial, g: &Polynomial) -> System {
    let x = Polynomial::variable(3, 0);
    let y = from_terms(&[(1, [0, 1, 0]), (-1, [0, 0, 0])]);
    let z = from_terms(&[(1, [0, 0, 1]), (-2, [0, 0, 0])]);
    System::new(3, [y.minus(&x.times(f)), z.minus(&x.times(g))])
}

/// All coordinates of the solution, the first being t.
fn solution(system: &System, start: &[Polynomial], precision: Option<usize>) -> Vec<Polynomial> {
    let series = newton_series(system, start, &Request { order: ORDER.into(), precision }).unwrap().series();
    start[..1].iter().cloned().chain(series.iter().map(Series::polynomial_part)).collect()
}

fn regular_start() -> [Polynomial; 3] {
    [from_terms(&[(1, [1])]), from_terms(&[(1, [0])]), from_terms(&[(2, [0])])]
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn the_series_solve_the_system(f in polynomial(3, 2, 3), g in polynomial(3, 2, 3)) {
        let system = regular_curve(&f, &g);
        let solution = solution(&system, &regular_start(), None);
        prop_assert!(system.equations.iter().all(|f| vanishes_below(&substituted(f, &solution), ORDER, 0.0)));
    }

    #[test]
    fn an_extra_equation_is_decided_beyond_the_terms_asked_for(f in polynomial(3, 1, 3), g in polynomial(3, 1, 3), contact in 8..14u64) {
        let curve = regular_curve(&f, &g).equations;
        let member = curve[0].times(&g).plus(&curve[1].times(&f).times(&f));
        let check = |extra: Polynomial, budget: &mut Budget| {
            let system = System::new(3, [curve[0].clone(), curve[1].clone(), extra]);
            newton_series(&system, &regular_start(), &Request { order: 2.into(), precision: None })?.check_extra_equations(budget)
        };
        prop_assert_eq!(check(member.clone(), &mut Budget::unlimited()), Ok(ExtraEquations::Hold));
        // This is x f on the curve, so its power vanishes to a high order, and holds only if y is constant.
        let small = from_terms(&[(1, [0, 1, 0]), (-1, [0, 0, 0])]);
        prop_assume!(solution(&regular_curve(&f, &g), &regular_start(), None)[1].as_constant().is_none());
        let wrong = member.plus(&small.power(contact));
        prop_assert_eq!(check(wrong.clone(), &mut Budget::unlimited()), Err(NewtonError::OnNoCurve));
        prop_assert_ne!(check(wrong, &mut Budget::new(0.0)), Ok(ExtraEquations::Hold));
    }

    #[test]
    fn floats_agree_with_exact_coefficients(f in polynomial(3, 2, 3), g in polynomial(3, 2, 3)) {
        let system = regular_curve(&f, &g);
        let [exact, floats] = [None, Some(200)].map(|bits| solution(&system, &regular_start(), bits));
        prop_assert!(exact.iter().zip(&floats).all(|(a, b)| vanishes_below(&a.minus(b), ORDER, 1e-30)));
    }

    #[test]
    fn a_start_at_a_node_follows_its_own_branch(tail in polynomial(1, 4, 3), other in polynomial(1, 4, 3)) {
        let (t, y) = (Polynomial::variable(1, 0), Polynomial::variable(2, 1));
        let own = t.plus(&tail.times(&t.power(2)));
        let other = t.negated().plus(&other.times(&t.power(2)));
        let node = y.minus(&own.embedded(2, &[0])).times(&y.minus(&other.embedded(2, &[0])));
        let solution = solution(&System::new(2, [node]), &[t.clone(), t], None);
        prop_assert!(vanishes_below(&solution[1].minus(&own), ORDER, 0.0));
    }

    #[test]
    fn series_in_two_parameters_solve_their_equation(g in polynomial(3, 2, 4)) {
        // In the variables s, w and z, the equation z = 1 + w g has the solution 1 at w = 0.
        let f = from_terms(&[(1, [0, 0, 1]), (-1, [0, 0, 0])]).minus(&Polynomial::variable(3, 1).times(&g));
        let system = System::new(3, [f.clone()]);
        let newton = MultivariateNewton::new(&system, &[Polynomial::constant(1, Number::one())], 5).unwrap();
        let images = [Polynomial::variable(2, 0), Polynomial::variable(2, 1), newton.extended(4).remove(0)];
        prop_assert!(vanishes_below(&substituted(&f, &images), 5, 0.0));
    }
}
