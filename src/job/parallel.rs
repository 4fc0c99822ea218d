//! A parallel map that is compiled once: each instance of rayon's iterators costs tens of kilobytes of code.

use super::controls::{self, carried};
use rayon::prelude::*;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The values of `f` at the items, in their order, computed by all threads.
pub fn parallel_map<'a, T: Sync, U: Send>(items: &'a [T], f: impl Fn(&'a T) -> U + Sync) -> Vec<U> {
    parallel_range(items.len(), |i| f(&items[i]))
}

/// The values of `f` at the items, one after the other.
pub fn parallel_flat_map<'a, T: Sync, I: IntoIterator + Send>(
    items: &'a [T],
    f: impl Fn(&'a T) -> I + Sync,
) -> Vec<I::Item> {
    parallel_map(items, f).into_iter().flatten().collect()
}

/// `None` if `f` fails at some item. No further item is then begun.
pub fn try_parallel_map<'a, T: Sync, U: Send>(items: &'a [T], f: impl Fn(&'a T) -> Option<U> + Sync) -> Option<Vec<U>> {
    let failed = AtomicBool::new(false);
    let values = parallel_map(items, |item| {
        let value = if failed.load(Relaxed) { None } else { f(item) };
        failed.fetch_or(value.is_none(), Relaxed);
        value
    });
    values.into_iter().collect()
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

/// The values of two functions, perhaps computed side by side.
pub fn join<A: Send, B: Send>(a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    let controls = controls::current();
    rayon::join(|| controls::under(&controls, a), || controls::under(&controls, b))
}

#[inline(never)]
fn for_each_index(count: usize, visit: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(carried(visit));
}
