use super::{parallel_flat_map, sort_by_cached_key, sort_by_key, try_parallel_map};
use crate::testing::config;
use proptest::collection::vec;
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(64))]

    #[test]
    fn the_sorts_agree_with_the_standard_stable_one(items in vec((0..9u8, any::<u8>()), 0..200)) {
        let (mut expected, mut plain, mut cached) = (items.clone(), items.clone(), items);
        expected.sort_by_key(|item| item.0);
        sort_by_key(&mut plain, |item| item.0);
        sort_by_cached_key(&mut cached, |item| item.0);
        prop_assert_eq!([&plain, &cached], [&expected; 2]);
    }

    #[test]
    fn parallel_maps_agree_with_serial_ones(items in vec(any::<u8>(), 0..200)) {
        let f = |item: &u8| item.checked_add(2);
        prop_assert_eq!(parallel_flat_map(&items, f), items.iter().filter_map(f).collect::<Vec<_>>());
        prop_assert_eq!(try_parallel_map(&items, f), items.iter().map(f).collect::<Option<Vec<_>>>());
    }
}
