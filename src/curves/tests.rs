use super::exact::Projection;
use super::{BasePoint, Branch, BranchOptions, Strategy as Method, branches};
use crate::job::{Budget, Seed};
use crate::newton::Expansion;
use crate::number::{Domain, Field, Number, ParameterField};
use crate::poly::{Polynomial, System, extension::adjoin};
use crate::solve::Evidence;
use crate::testing::{config, from_terms, nonzero, polynomial, substituted, vanishes_below};
use proptest::prelude::*;
use proptest::sample::select;

const ORDER: i64 = 8;

fn options() -> BranchOptions {
    BranchOptions { order: ORDER.into(), ..BranchOptions::new(Seed(1)) }
}

fn found(system: &System, strategy: Method) -> Vec<Branch> {
    let list = branches(system, &BranchOptions { strategy, ..options() });
    assert!(list.doubts.is_empty() && list.evidence >= Evidence::Probable, "{:?}", list.doubts);
    list.branches
}

/// By way of a plane model, whatever that costs.
fn projected(system: &System, options: &BranchOptions) -> Vec<Branch> {
    let list = Budget::without(|budget| Projection::new(system, options).branches(budget));
    assert!(list.doubts.is_empty(), "{:?}", list.doubts);
    list.branches
}

/// The tropism and multiplicity of each branch and its conjugates.
fn shape(branches: &[Branch]) -> Vec<(Vec<Option<i64>>, usize)> {
    let mut all: Vec<_> = branches.iter().flat_map(|b| vec![(b.tropism(), b.multiplicity); b.residue_degree]).collect();
    all.sort();
    all
}

/// Four points over each x, which all tend to the origin.
fn space_curve() -> impl Strategy<Value = System> {
    (nonzero(4), nonzero(4), nonzero(4), 1..=4i64, 1..=3i64).prop_map(|(a, b, c, p, q)| {
        let f = from_terms(&[(1, [0, 2, 0]), (a, [p, 0, 0]), (c, [p + 1, 0, 1])]);
        System::new(3, [f, from_terms(&[(1, [0, 0, 2]), (b, [q, 1, 0]), (1, [4, 0, 1])])])
    })
}

fn lies_on(branch: &Branch, system: &System) -> bool {
    let coordinates: Vec<Polynomial> = branch.coordinates.iter().map(Expansion::known).collect();
    let tolerance = if branch.exact { 0.0 } else { 1e-6 };
    system.equations.iter().all(|f| vanishes_below(&substituted(f, &coordinates), ORDER, tolerance))
}

/// The number of points over a generic x.
fn covering_degree(branches: &[Branch]) -> usize {
    branches.iter().map(Branch::points).sum()
}

/// `y^4 + x g`, all of whose branches pass through the origin.
fn weierstrass(g: &Polynomial) -> System {
    System::new(2, [from_terms(&[(1, [0, 4])]).plus(&Polynomial::variable(2, 0).times(g))])
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn plane_branches_lie_on_the_curve_and_cover_it(g in polynomial(2, 3, 4)) {
        let system = weierstrass(&g);
        let branches = found(&system, Method::Automatic);
        prop_assert_eq!(covering_degree(&branches), 4);
        prop_assert!(branches.iter().all(|branch| lies_on(branch, &system)));
    }

    #[test]
    fn the_endgame_finds_the_tropisms_of_the_newton_polygon(g in polynomial(2, 3, 3)) {
        let tropisms = |method| found(&weierstrass(&g), method).iter().map(Branch::tropism).collect::<Vec<_>>();
        prop_assert_eq!(tropisms(Method::Endgame), tropisms(Method::Automatic));
    }

    #[test]
    fn the_two_routes_find_the_same_branches(system in space_curve()) {
        let (exact, numerical) = (projected(&system, &options()), found(&system, Method::Endgame));
        prop_assert_eq!(covering_degree(&exact), 4);
        prop_assert!(exact.iter().chain(&numerical).all(|branch| lies_on(branch, &system)));
        prop_assert_eq!(shape(&exact), shape(&numerical));
        let in_floats = projected(&system, &BranchOptions { exact: Some(false), ..options() });
        prop_assert_eq!(shape(&in_floats), shape(&exact));
        prop_assert!(in_floats.iter().all(|branch| lies_on(branch, &system)));
    }

    #[test]
    fn the_square_of_an_ideal_has_three_times_its_length(system in space_curve(), p in select(vec![0, 5, 7, 101, 32003])) {
        let field = (p > 0).then_some(Domain::Prime(p));
        let one = field.as_ref().and_then(|field| Number::one().promoted(field)).unwrap_or_else(Number::one);
        let (system, options) = (system.map(3, |f| f.scaled(&one)), BranchOptions { field, ..options() });
        let [f, g] = [&system.equations[0], &system.equations[1]];
        let (plain, squared) = (projected(&system, &options), projected(&System::new(3, [f.times(f), f.times(g), g.times(g)]), &options));
        prop_assert_eq!(covering_degree(&squared), 12);
        prop_assert!(squared.iter().all(|branch| lies_on(branch, &system)));
        // Modulo a small prime the curve may not be reduced, and then the lengths are others.
        if plain.iter().all(|branch| branch.multiplicity == 1) {
            prop_assert_eq!(shape(&squared), shape(&plain).into_iter().map(|(tropism, _)| (tropism, 3)).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_branch_specialises_where_its_assumptions_hold(system in space_curve(), value in -2..=2i64) {
        // The parameter is the last variable, and multiplies the terms that have x.
        let field = ParameterField::new(Domain::Rationals, vec!["a".into()]);
        let with_a = system.map(4, |f| f.map_exponents(4, |e| [e, &[e[0] % 2]].concat()).translated(&[0, 0, 0, 1].map(Number::from_i64)));
        let general = with_a.map(3, |f| f.with_variables_as_parameters(&field));
        let branches = projected(&general, &BranchOptions { field: Some(Domain::Parameters(field.clone())), ..options() });
        prop_assert_eq!(covering_degree(&branches), 4);
        prop_assert!(branches.iter().all(|branch| lies_on(branch, &general)));
        let value = Number::from_i64(value);
        let special = shape(&found(&with_a.map(3, |f| f.specialized(3, &value).restricted(&[0, 1, 2])), Method::Automatic));
        for branch in &branches {
            let holds = branch.assumptions.iter().all(|c| !field.parts(c)[0].value_at(std::slice::from_ref(&value)).is_zero());
            prop_assert!(!holds || special.contains(&(branch.tropism(), 1)));
        }
    }

    #[test]
    fn a_centre_of_high_degree_has_the_branches_of_its_image(system in space_curve(), degree in 17..30i64) {
        let minimal = from_terms(&[(1, [degree, 0, 0]), (-1, [1, 0, 0]), (-1, [0, 0, 0])]);
        let root = adjoin("w", &Domain::Rationals, &minimal.to_dense(0)).unwrap().generator();
        let images = [minimal, Polynomial::variable(3, 1), Polynomial::variable(3, 2)];
        let pulled_back = system.map(3, |f| substituted(f, &images));
        let above = projected(&pulled_back, &BranchOptions { centre: BasePoint::Finite(root), order: 0.into(), ..options() });
        prop_assert_eq!(shape(&above), shape(&projected(&system, &options())));
    }

    #[test]
    fn an_implicitized_branch_is_found_again(tail in polynomial(1, 3, 2), winding in 2..=3i64) {
        // The curve x = t^winding, y = t^(winding + 1) (1 + t tail), with t as the third variable.
        let y = from_terms(&[(1, [winding + 1])]).plus(&from_terms(&[(1, [winding + 2])]).times(&tail));
        let first = from_terms(&[(1, [0, 0, winding]), (-1, [1, 0, 0])]);
        let curve = first.resultant(&Polynomial::variable(3, 1).minus(&y.embedded(3, &[2])), 2);
        let branches = found(&System::new(2, [curve.restricted(&[0, 1])]), Method::Automatic);
        prop_assert_eq!(branches.len(), 1);
        prop_assert_eq!(branches[0].tropism(), [Some(winding), Some(winding + 1)]);
        // The parameter is determined up to a root of unity, which leaves the absolute values.
        let sizes = |f: &Polynomial| f.map_coefficients(|c| c.times(&c.conjugate()));
        prop_assert!(vanishes_below(&sizes(&branches[0].coordinates[1].known()).minus(&sizes(&y)), ORDER, 0.0));
    }
}
