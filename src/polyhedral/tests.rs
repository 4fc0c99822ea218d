use super::{Polyhedron, mixed_subdivision, mixed_volume, tropical_prevariety};
use crate::job::Seed;
use crate::number::{IBig, RBig};
use crate::testing::{config, support};
use proptest::collection::vec;
use proptest::prelude::*;

/// The volume in the whole space, which is 0 for a flat polytope.
fn volume(polytope: &Polyhedron) -> RBig {
    if polytope.dimension() == Some(polytope.ambient_dimension()) { polytope.volume() } else { RBig::ZERO }
}

fn least_is_attained_twice(support: &[Vec<i64>], weight: &[i64]) -> bool {
    let values: Vec<i64> = support.iter().map(|point| point.iter().zip(weight).map(|(a, w)| a * w).sum()).collect();
    values.iter().filter(|&value| Some(value) == values.iter().min()).count() > 1
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn faces_satisfy_eulers_relation(points in support(4, 3, 9)) {
        let faces = Polyhedron::new(4, &points, 1).faces();
        let alternating: i64 = faces.iter().zip([1, -1].iter().cycle()).map(|(faces, sign)| sign * faces.len() as i64).sum();
        prop_assert_eq!(alternating, 1);
    }

    #[test]
    fn the_mixed_volume_is_an_alternating_sum_of_volumes(supports in vec(support(3, 3, 4), 3)) {
        let [p, q, r] = [0, 1, 2].map(|k| Polyhedron::new(3, &supports[k], 1));
        let singles = volume(&p) + volume(&q) + volume(&r);
        let pairs = volume(&p.plus(&q)) + volume(&p.plus(&r)) + volume(&q.plus(&r));
        prop_assert_eq!(RBig::from(mixed_volume(&supports, Seed(1))), volume(&p.plus(&q).plus(&r)) - pairs + singles);
    }

    #[test]
    fn the_cells_of_equal_supports_fill_the_normalized_volume(points in support(3, 3, 6)) {
        let cells = mixed_subdivision(&vec![points.clone(); 3], Seed(1)).cells;
        let total: IBig = cells.iter().map(|cell| &cell.volume).sum();
        prop_assert_eq!(RBig::from(total), volume(&Polyhedron::new(3, &points, 1)) * RBig::from(6));
    }

    #[test]
    fn the_prevariety_is_where_each_minimum_is_attained_twice(supports in vec(support(3, 2, 4), 2)) {
        let fan = tropical_prevariety(3, &supports, &[], false);
        for k in 0..125 {
            let weight = [k % 5 - 2, k / 5 % 5 - 2, k / 25 - 2];
            let expected = supports.iter().all(|support| least_is_attained_twice(support, &weight));
            prop_assert_eq!(fan.contains(&weight.map(IBig::from)), expected, "{:?}", weight);
        }
    }
}
