//! A list of branches, and how it is known.

use super::{Branch, BranchDoubt};
use crate::solve::Evidence;

#[derive(Default)]
pub struct BranchList {
    pub branches: Vec<Branch>,
    pub doubts: Vec<BranchDoubt>,
    pub evidence: Evidence,
}

impl BranchList {
    /// The points over a generic x that the branches account for, with multiplicity.
    pub(super) fn points(&self) -> usize {
        self.branches.iter().map(Branch::points).sum()
    }

    pub fn is_doubtful(&self) -> bool {
        self.doubts.iter().any(BranchDoubt::concerns_the_list)
    }
}
