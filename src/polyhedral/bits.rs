//! Sets of small numbers, as words of bits. Sets that meet have the same number of words.

#[inline(always)]
pub fn has(set: &[u64], index: usize) -> bool {
    set[index / 64] >> (index % 64) & 1 == 1
}

#[inline(always)]
pub fn insert(set: &mut [u64], index: usize) {
    set[index / 64] |= 1 << (index % 64);
}

#[inline(always)]
pub fn count_common(a: &[u64], b: &[u64]) -> usize {
    let mut count = 0;
    for (a, b) in a.iter().zip(b) {
        count += (a & b).count_ones() as usize;
    }
    count
}

#[inline(always)]
pub fn is_within(small: &[u64], large: &[u64]) -> bool {
    let mut outside = 0;
    for (small, large) in small.iter().zip(large) {
        outside |= small & !large;
    }
    outside == 0
}

#[inline(always)]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(a, b)| *a &= b);
}

/// Visits the members that a set has in its word at this position.
#[inline(always)]
pub fn for_each_in(position: usize, mut word: u64, mut visit: impl FnMut(usize)) {
    while word != 0 {
        visit(64 * position + word.trailing_zeros() as usize);
        word &= word - 1;
    }
}

#[inline(always)]
pub fn for_each(set: &[u64], mut visit: impl FnMut(usize)) {
    for (position, &word) in set.iter().enumerate() {
        for_each_in(position, word, &mut visit);
    }
}
