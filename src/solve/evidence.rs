//! How an answer is known.

/// How an answer is known, from the weakest up.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// It rests on floats.
    #[default]
    Numerical,
    /// By exact or ball arithmetic, but a count or an identity was checked modulo random primes.
    Probable,
    /// By exact or ball arithmetic throughout.
    Proved,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Members {
    Solutions,
    RealSolutions,
    SingularPoints,
    Branches,
    Sheets,
}

/// What a list of results as a whole is.
#[derive(Debug, Clone, PartialEq)]
pub struct Provenance {
    pub evidence: Evidence,
    /// Whether there is a reason to think that it lacks one.
    pub is_doubtful: bool,
    pub members: Members,
    pub length: usize,
}
