//! Budgets of work. They are never counted on the clock, so a result does not depend on the machine or its load.

/// A unit of work is an operation that takes about a nanosecond, and this many make about a second.
pub const SECOND: f64 = 1e9;

/// The budget ran out.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Exhausted;

#[derive(Debug)]
pub struct Budget {
    limit: f64,
    spent: f64,
}

impl Budget {
    pub fn new(limit: f64) -> Budget {
        Budget { limit, spent: 0.0 }
    }

    pub fn unlimited() -> Budget {
        Budget::new(f64::INFINITY)
    }

    pub fn spent(&self) -> f64 {
        self.spent
    }

    pub fn left(&self) -> f64 {
        self.limit - self.spent
    }

    /// Pays for work that is about to be done. If it is too dear, nothing is paid.
    pub fn afford(&mut self, work: f64) -> Result<(), Exhausted> {
        if work > self.left() { Err(Exhausted) } else { self.charge(work) }
    }

    /// Pays for work that has been done.
    pub fn charge(&mut self, work: f64) -> Result<(), Exhausted> {
        self.spent += work;
        if self.spent > self.limit { Err(Exhausted) } else { Ok(()) }
    }

    /// Runs a task that may use at most `limit` of this budget.
    pub fn lend<T>(&mut self, limit: f64, task: impl FnOnce(&mut Budget) -> T) -> T {
        let mut part = Budget::new(limit.min(self.left()));
        let result = task(&mut part);
        self.spent += part.spent;
        result
    }

    /// Runs a task to its end.
    pub fn without<T>(task: impl FnOnce(&mut Budget) -> Result<T, Exhausted>) -> T {
        task(&mut Budget::unlimited()).unwrap_or_else(|Exhausted| super::refuse("the work has no bound"))
    }
}
