//! Monomial orders.

use std::cmp::Ordering;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum MonomialOrder {
    #[default]
    GRevLex,
    GLex,
    Lex,
}

impl MonomialOrder {
    #[inline]
    pub fn compare(self, a: &[i64], b: &[i64]) -> Ordering {
        let by_degree = || a.iter().zip(b).map(|(x, y)| i128::from(x - y)).sum::<i128>().cmp(&0);
        match self {
            MonomialOrder::GRevLex => by_degree().then_with(|| b.iter().rev().cmp(a.iter().rev())),
            MonomialOrder::GLex => by_degree().then_with(|| a.cmp(b)),
            MonomialOrder::Lex => a.cmp(b),
        }
    }
}
