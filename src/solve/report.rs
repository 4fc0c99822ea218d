//! What a solve is asked, and what it answers.

use super::evidence::Evidence;
use super::root::Root;
use crate::job::Seed;
use crate::poly::{System, symmetry::Permutation};

#[derive(Clone)]
pub struct SolveOptions {
    /// Only the roots with no zero coordinate.
    pub torus: bool,
    /// Only the real roots.
    pub real: bool,
    pub precision: usize,
    /// Whether singular points are examined. If not, they are only counted as `undecided`.
    pub singular: bool,
    /// No path is followed with more bits: for a caller that has a better way to go on where one fails.
    pub most_bits: usize,
    /// Permutations that fix the system; `None` to look for them.
    pub symmetries: Option<Vec<Permutation>>,
    /// The evidence to work for without a budget; `Numerical` waives the checks. With none, they have a budget.
    pub evidence: Option<Evidence>,
    /// The system in floats whose fractions are solved. A checkpoint may have the first pass for that.
    pub typed: Option<System>,
    pub seed: Seed,
}

impl SolveOptions {
    pub fn checked(precision: usize, seed: Seed) -> SolveOptions {
        SolveOptions {
            torus: false,
            real: false,
            precision,
            singular: true,
            most_bits: usize::MAX,
            symmetries: None,
            evidence: None,
            typed: None,
            seed,
        }
    }

    /// For a caller that has checks of its own.
    pub fn numerical(precision: usize, seed: Seed) -> SolveOptions {
        SolveOptions { evidence: Some(Evidence::Numerical), ..SolveOptions::checked(precision, seed) }
    }

    pub fn is_waived(&self) -> bool {
        self.evidence == Some(Evidence::Numerical)
    }
}

/// Why a list has no better evidence than it has.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Gap {
    #[error("the list is not checked for missing solutions, since counting them would take long")]
    Uncounted,
    #[error("the singular solutions are not checked exactly, since that would take long")]
    SingularUnchecked,
    #[error("the list has {found} solutions with multiplicity, but an exact count gives {count}")]
    Mismatch { found: usize, count: String },
    #[error("the coefficients are floats that are no short fractions or decimals")]
    Floats,
    #[error("it is not decided exactly whether some solutions are real, since the coefficients are not")]
    RealityUnknown,
    #[error("the endgame failed on paths that may end at solutions")]
    EndgameFailed,
    #[error("{0}, so the count holds only modulo a random prime")]
    Unprovable(&'static str),
}

/// Which check the answer of a user's endgame failed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Rejection {
    #[error("the endgame gave no answer")]
    NoAnswer,
    #[error("the built-in endgame failed too, so the answer could not be checked")]
    Unverifiable,
    #[error("the endgame's point has {found} coordinates, not {expected}")]
    Length { found: usize, expected: usize },
    #[error("the endgame's point lies {0:.1e} from the end of its path")]
    Far(f64),
    #[error("the endgame's point is nearer to another solution than to the end of its path")]
    OtherRoot,
    #[error("the endgame's winding number is {found}, but that of the path is {expected}")]
    Winding { found: usize, expected: usize },
    #[error("the endgame gave a point for a path that diverges")]
    Diverges,
    #[error("the endgame said that a path diverges, but it has an end")]
    Converges,
    #[error("the endgame's tropism is not that of the path")]
    Tropism,
}

/// The roots, and all the reasons why there may be more to the solution set.
#[derive(Default)]
pub struct Solutions {
    pub roots: Vec<Root>,
    pub evidence: Evidence,
    /// Why the evidence is not better, unless the checks were waived.
    pub gap: Option<Gap>,
    pub paths: usize,
    /// Those that may hide a solution, and those whose answer was rejected.
    pub failed_paths: usize,
    pub rejections: Vec<Rejection>,
    /// There is a curve of solutions, or something larger.
    pub positive_dimensional: bool,
    /// The equations are too few to leave any solution isolated.
    pub underdetermined: bool,
    /// Singular points of which it is not known whether they are isolated.
    pub undecided: usize,
    /// The listed roots that the rounding of float coefficients may have made, or may remove.
    pub fragile: usize,
    /// The same that are left out, since their paths diverge in the precision of those coefficients.
    pub left_out: usize,
}

impl Solutions {
    pub fn known(roots: Vec<Root>, evidence: Evidence) -> Solutions {
        Solutions { roots, evidence, ..Solutions::default() }
    }

    /// Whether there is a reason to think that a solution is missing.
    pub fn is_doubtful(&self) -> bool {
        let is_suspect = self.failed_paths + self.undecided + self.left_out > 0;
        self.evidence == Evidence::Numerical && (is_suspect || matches!(self.gap, Some(Gap::Mismatch { .. })))
    }
}
