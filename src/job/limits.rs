//! Limits on sizes. They lie above real use, and turn a slip of the pen into a quick error.

use super::controls::{self, locked};
use super::refuse;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// Until some session has changed a limit, none needs to be asked.
static SESSIONS_DIFFER: AtomicBool = AtomicBool::new(false);

/// A named upper bound.
pub struct Limit {
    pub name: &'static str,
    max: AtomicU64,
    /// It can be raised this far.
    ceiling: u64,
    subject: &'static str,
    unit: &'static str,
    /// The memory that one unit takes, with the copies that arithmetic makes.
    pub(super) bytes: f64,
}

impl Limit {
    #[inline]
    pub fn max(&self) -> u64 {
        SESSIONS_DIFFER.load(Relaxed).then(|| self.of_session()).flatten().unwrap_or_else(|| self.max.load(Relaxed))
    }

    #[cold]
    fn of_session(&self) -> Option<u64> {
        locked(&controls::current()?.limits).iter().find(|(name, _)| *name == self.name).map(|&(_, max)| max)
    }

    pub(super) fn set(&self, max: u64) {
        self.max.store(max, Relaxed);
    }

    #[cold]
    pub fn refuse(&self) -> ! {
        refuse(self.message())
    }

    pub fn message(&self) -> String {
        let Limit { name, subject, unit, .. } = self;
        let remedy = match self.max() < self.ceiling {
            true if *name == STACK.name => "; raise it with `--limit stack=N`".into(),
            true => format!("; raise it with `--limit {name}=N` or `setLimit(\"{name}\", N)`"),
            false => ", which cannot be raised".into(),
        };
        format!("{subject} would exceed the limit of {}{unit}{remedy}", self.max())
    }

    /// The limit of this name, if it can be given this value.
    pub fn named(name: &str, max: u64) -> Result<&'static Limit, String> {
        let names = || ALL.iter().map(|limit| limit.name).collect::<Vec<_>>().join(", ");
        let limit = ALL
            .iter()
            .find(|limit| limit.name == name)
            .ok_or_else(|| format!("there is no limit `{name}`; there are {}", names()))?;
        let least = if name == STACK.name { 32 } else { 1 };
        match (least..=limit.ceiling).contains(&max) {
            true => Ok(limit),
            false => Err(format!("the limit `{name}` lies between {least} and {}", limit.ceiling)),
        }
    }

    /// Changes a limit of the session that is running, or else of the process, and gives its old value.
    pub fn change(name: &str, max: u64) -> Result<u64, String> {
        let limit = Limit::named(name, max)?;
        let Some(session) = controls::current() else { return Ok(limit.max.swap(max, Relaxed)) };
        let (old, mut limits) = (limit.max(), locked(&session.limits));
        limits.retain(|(name, _)| *name != limit.name);
        limits.push((limit.name, max));
        SESSIONS_DIFFER.store(true, Relaxed);
        Ok(old)
    }
}

macro_rules! limits {
    ($($(#[$doc:meta])* $limit:ident $name:literal: $subject:literal, $max:expr, $unit:literal, up to $ceiling:expr, $bytes:literal bytes;)*) => {
        $($(#[$doc])* pub static $limit: Limit =
            Limit { name: $name, max: AtomicU64::new($max), ceiling: $ceiling, subject: $subject, unit: $unit, bytes: $bytes };)*
        pub static ALL: &[&Limit] = &[$(&$limit),*];
    };
}

limits! {
    INTEGER_BITS "bits": "the size of a number", 1 << 28, " bits", up to 1 << 40, 0.5 bytes;
    PRECISION "precision": "the precision", 1 << 24, " bits", up to 1 << 32, 1.0 bytes;
    LENGTH "length": "the length of a list or matrix", 100_000_000, " entries", up to 1 << 40, 16.0 bytes;
    TEXT "text": "the length of a string", 1_000_000_000, " bytes", up to u32::MAX as u64, 2.0 bytes;
    SYMBOLS "names": "a range of indexed names", 1_000_000, " names", up to 1 << 32, 64.0 bytes;
    VARIABLES "variables": "the number of variables", 10_000, "", up to 1 << 20, 0.0 bytes;
    /// With the next limit, this keeps exponents over a common denominator within 64 bits.
    EXPONENT "exponent": "an exponent", 1 << 40, "", up to 1 << 40, 0.0 bytes;
    DENOMINATOR "denominator": "the denominator of an exponent", 1 << 20, "", up to 1 << 20, 0.0 bytes;
    DEGREE "degree": "the degree of a polynomial to eliminate from or to track", 10_000_000, "", up to 1 << 40, 0.0 bytes;
    TERMS "terms": "the size of a polynomial", 50_000_000, " terms", up to 1 << 40, 40.0 bytes;
    DENSE_TERMS "order": "a series or dense polynomial", 10_000_000, " terms", up to 1 << 32, 128.0 bytes;
    MATRIX_ENTRIES "groebner": "a matrix in a Gröbner basis computation", 1_000_000_000, " entries", up to 1 << 40, 4.0 bytes;
    FIELD_DEGREE "field": "the degree of a number field", 4096, "", up to 1 << 20, 0.0 bytes;
    PATHS "paths": "the number of paths", 20_000_000, "", up to u32::MAX as u64, 200.0 bytes;
    NESTING "nesting": "the nesting of an expression", 10_000, " levels", up to 1 << 32, 0.0 bytes;
    CALLS "calls": "the depth of recursion", 100_000, " calls", up to 1 << 32, 0.0 bytes;
    FILES "files": "files that load files", 100, " levels", up to 1 << 20, 0.0 bytes;
    /// Pages that are never touched cost nothing.
    STACK "stack": "the stack of calls and nested values", 256, " MB", up to 1 << 20, 0.0 bytes;
    /// The program sets it when it starts.
    MEMORY "memory": "the memory in use", 1 << 40, " MB", up to 1 << 41, 0.0 bytes;
}
