//! Reproducible randomness.

use rand::SeedableRng;

/// A generator whose stream is the same on every platform.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The source of all random choices of a job. Each part derives its own seed, so that results do
/// not depend on the order in which threads run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Seed(pub u64);

impl Default for Seed {
    fn default() -> Self {
        Seed(1)
    }
}

impl Seed {
    pub fn random(self) -> Random {
        Random::seed_from_u64(self.0)
    }

    /// An unrelated seed for the part numbered `part`.
    pub fn derive(self, part: u64) -> Seed {
        use rand::RngExt;
        let base: u64 = self.random().random();
        Seed(Seed(base ^ part.wrapping_mul(0x9e37_79b9_7f4a_7c15)).random().random())
    }
}
