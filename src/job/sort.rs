//! A stable sort that is compiled once. The standard one is compiled anew for each type and each comparison, at some
//! nine kilobytes apiece, which only inner loops repay.

use std::cmp::Ordering;

pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// Computes each key once.
pub fn sort_by_cached_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let keys: Vec<K> = items.iter().map(key).collect();
    apply(items, &sorting_swaps(keys.len(), &|i, j| keys[i].cmp(&keys[j])));
}

pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let swaps = sorting_swaps(items.len(), &|i, j| compare(&items[i], &items[j]));
    apply(items, &swaps);
}

fn apply<T>(items: &mut [T], swaps: &[usize]) {
    for (i, &j) in swaps.iter().enumerate() {
        items.swap(i, j);
    }
}

/// The list `s` such that swapping the positions `i` and `s[i]`, for `i` = 0, 1, ... in turn, sorts the items.
#[inline(never)]
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&i, &j| compare(i, j));
    for i in 0..count {
        // An item that stood before `i` has been swapped away, perhaps several times.
        while sources[i] < i {
            sources[i] = sources[sources[i]];
        }
    }
    sources
}
