use super::modular::ModularRoute;
use super::{Rur, all_roots, certify_points, through_points};
use crate::certify::Reality;
use crate::job::{Budget, Seed};
use crate::number::Number;
use crate::poly::{Polynomial, System};
use crate::solve::{SolveOptions, count_solutions, solve};
use crate::testing::{config, from_terms, nonzero_rational, polynomial};
use proptest::collection::vec;
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn a_representation_solves_its_system_and_holds_every_root(equations in vec(polynomial(2, 2, 4), 2), seed: u64) {
        let (system, options) = (System::new(2, equations), SolveOptions::checked(64, Seed(seed)));
        let found = solve(&system, &options, None);
        prop_assume!(!found.positive_dimensional && !found.underdetermined);
        let (rur, gap) = all_roots(&system, None, &options).unwrap();
        let with_t = system.map(3, |f| f.embedded(3, &[0, 1]));
        prop_assert!(gap.is_none() && rur.satisfies(&with_t) && rur.is_squarefree() && rur.degree() == found.roots.len());
        let doubled = Rur::new(rur.form.clone(), rur.eliminant.power(2), rur.coordinates().to_vec());
        prop_assert_eq!(doubled.is_squarefree(), rur.degree() == 0);
    }

    #[test]
    fn lifting_from_a_prime_agrees_with_refining_floats(equations in vec(polynomial(2, 3, 5), 2), extra in polynomial(2, 1, 2), pole in 0..2i64, form in vec(nonzero_rational(), 2)) {
        let shift = Polynomial::power_of_variable(2, 0, (-3 * pole).into());
        let system = System::new(2, [equations[0].times(&shift), equations[1].clone(), equations[0].times(&extra)]);
        let found = solve(&system, &SolveOptions::checked(64, Seed(1)), None);
        prop_assume!(!found.positive_dimensional && !found.roots.is_empty() && found.roots.iter().all(|root| root.multiplicity == 1));
        let lifted = ModularRoute::new(&system).all_roots(Some(&form), &mut Budget::unlimited());
        let points: Vec<Vec<Number>> = found.roots.iter().map(|root| root.best().to_vec()).collect();
        let refined = through_points(&system, &points, Some(form), Seed(1));
        prop_assume!(!matches!(refined, Err(super::RurError::NotSeparating)));
        let (lifted, refined) = (lifted.unwrap().unwrap(), refined.unwrap());
        prop_assert!(lifted.eliminant.equals(&refined.eliminant) && lifted.has_coordinates_of(&refined));
        let long = Rur::new(lifted.form.clone(), lifted.eliminant.clone(), lifted.coordinates().to_vec());
        let quotients: Vec<[Polynomial; 2]> = lifted.quotients().iter().map(|f| f.parts().into()).collect();
        prop_assert!(Rur::from_quotients(long.form.clone(), long.eliminant.clone(), &quotients).unwrap().has_coordinates_of(&long));
    }

    #[test]
    fn regular_roots_are_certified_once_with_any_extra_equation(equations in vec(polynomial(2, 2, 4), 3), seed: u64) {
        let system = System::new(2, equations[..2].to_vec());
        let roots = solve(&system, &SolveOptions::checked(53, Seed(seed)), None).roots;
        prop_assume!(!roots.is_empty() && count_solutions(&system, false) == roots.len().into());
        let points: Vec<Vec<Number>> = roots.iter().map(|root| root.best().to_vec()).collect();
        let expected: Vec<Option<Reality>> = roots.iter().map(|root| Some(root.reality)).collect();
        let longer = System::new(2, [equations[0].times(&equations[2]).plus(&equations[1]), equations[0].clone(), equations[1].clone()]);
        prop_assert_eq!(&certify_points(&system, &points, Seed(seed)), &expected);
        prop_assert_eq!(&certify_points(&longer, &points, Seed(seed)), &expected);
        prop_assert_eq!(certify_points(&system, &[points[0].clone(), points[0].clone()], Seed(seed)), [None, None]);
    }
}

#[test]
fn one_point_and_points_that_no_variable_separates_need_no_floats() {
    let [line, square] =
        [1, 2].map(|d| [from_terms(&[(5, [d, 0]), (-3, [0, 0])]), from_terms(&[(1, [0, d]), (7, [0, 0])])]);
    for (equations, degree) in [(line, 1), (square, 4)] {
        let system = System::new(2, equations);
        assert_eq!(
            ModularRoute::new(&system).all_roots(None, &mut Budget::unlimited()).unwrap().unwrap().degree(),
            degree
        );
    }
}
