//! A parallel map that is compiled once: each instance of rayon's iterators costs tens of kilobytes of code.

use rayon::prelude::*;
use std::sync::Mutex;

/// The values of `f` at the items, in their order, computed by all threads.
pub fn parallel_map<'a, T: Sync, U: Send>(items: &'a [T], f: impl Fn(&'a T) -> U + Sync) -> Vec<U> {
    parallel_range(items.len(), |i| f(&items[i]))
}

/// The values `f(0)`, ..., `f(count - 1)`, computed by all threads.
pub fn parallel_range<U: Send>(count: usize, f: impl Fn(usize) -> U + Sync) -> Vec<U> {
    let slots: Vec<Mutex<Option<U>>> = (0..count).map(|_| Mutex::new(None)).collect();
    for_each_index(count, &|i| {
        let value = f(i);
        *slots[i].lock().expect("each slot has one writer") = Some(value);
    });
    let mut values = Vec::with_capacity(count);
    for slot in slots {
        values.push(slot.into_inner().ok().flatten().expect("each index was visited"));
    }
    values
}

#[inline(never)]
fn for_each_index(count: usize, visit: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(visit);
}
