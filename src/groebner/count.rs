//! The number of isolated solutions of an exact system, from a Gröbner basis modulo a random prime.

use super::census::Census;
use super::f4::{F4, Residues, RowChoice};
use super::hilbert::codimension_and_degree;
use super::isolated::isolated_part;
use super::modular::reductions;
use super::quotient::{Multiplication, Staircase};
use super::trace::Trace;
use crate::job::{Budget, Exhausted, Progress, Random, Seed, limits};
use crate::number::IBig;
use crate::number::words::Prime;
use crate::poly::{MonomialOrder, Polynomial, System};

/// The work that each grading gets in its first turn.
const FIRST_TURN: f64 = 2e7;

#[derive(Debug, Clone, PartialEq)]
pub struct Count {
    /// With multiplicity.
    pub isolated: IBig,
    /// Whether there are curves or larger components too.
    pub positive_dimensional: bool,
}

/// A basis in the reverse lexicographic order of some grading. Each variable is written as the power that its weight is.
pub struct GradedBasis {
    basis: F4<'static>,
    random: Random,
    pub weights: Vec<i64>,
    /// What its steps have taken, without those that were given up.
    pub work: f64,
}

fn raised(generators: &[Residues], weights: &[i64]) -> Vec<Residues> {
    let term = |(e, c): &(Vec<i64>, u64)| (e.iter().zip(weights).map(|(e, weight)| e * weight).collect(), *c);
    generators.iter().map(|f| f.iter().map(term).collect()).collect()
}

impl GradedBasis {
    fn from_f4(basis: F4<'static>, weights: Vec<i64>) -> GradedBasis {
        GradedBasis { random: Seed(basis.prime.value).derive(0).random(), basis, weights, work: 0.0 }
    }

    pub fn new(generators: &[Residues], weights: Vec<i64>, prime: u64) -> GradedBasis {
        let basis = F4::new(&raised(generators, &weights), weights.len(), &MonomialOrder::GRevLex, Prime::new(prime));
        GradedBasis::from_f4(basis, weights)
    }

    /// The way to a complete basis, for other generators with the same monomials.
    pub fn trace(generators: &[Residues], weights: &[i64], prime: Prime) -> Trace<'static> {
        Trace::learn(&raised(generators, weights), weights.len(), &MonomialOrder::GRevLex, prime)
    }

    /// The complete basis modulo the same prime, if these generators go the same way.
    pub fn replayed(trace: &Trace<'static>, generators: &[Residues], weights: &[i64]) -> Option<GradedBasis> {
        Some(GradedBasis::from_f4(trace.replay(&raised(generators, weights), trace.model.prime)?, weights.to_vec()))
    }

    /// Completes the basis, and says so. It stops before that if the leading monomials leave room for no more than
    /// the solutions that are `known`: the steps that are left could only confirm that.
    pub fn complete(&mut self, known: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
        let progress = Progress::new("pairs", None);
        while !self.basis.is_complete() {
            if known > 0
                && self.basis.is_finite()
                && let Ok(staircase) = Staircase::new(&mut self.basis, &self.weights, &|_| true, known, budget)
                && staircase.monomials.len() == known
            {
                return Ok(false);
            }
            let before = budget.spent();
            progress.advance(self.basis.step(&mut RowChoice::Combined(&mut self.random), budget)?);
            self.work += budget.spent() - before;
        }
        Ok(true)
    }

    fn is_positive_dimensional(&self) -> bool {
        !self.basis.is_whole() && !self.basis.is_finite()
    }

    /// The number of solutions, if it is finite.
    fn degree(&self) -> IBig {
        self.codimension_and_degree().map_or(IBig::ZERO, |(_, degree)| degree)
    }

    fn codimension_and_degree(&self) -> Option<(usize, IBig)> {
        let exponent = |lead| self.basis.table.exponent(lead).iter().zip(&self.weights).map(|(e, w)| e / w).collect();
        let leads: Vec<Vec<i64>> = self.basis.leads().into_iter().map(exponent).collect();
        codimension_and_degree(&leads)
    }

    /// On the local rings of the isolated points, for a complete basis.
    pub fn multiplication(&mut self, random: &mut Random, budget: &mut Budget) -> Result<Multiplication, Exhausted> {
        if self.basis.is_whole() {
            return Ok(Multiplication::zero(self.weights.len(), self.basis.prime));
        } else if self.is_positive_dimensional() {
            return isolated_part(&mut self.basis, &self.weights, random, budget);
        }
        let staircase = Staircase::new(&mut self.basis, &self.weights, &|_| true, usize::MAX, budget)?;
        limits::MATRIX_ENTRIES.check(6.0 * (staircase.monomials.len() as f64).powi(2));
        Multiplication::on(&staircase, &mut self.basis, budget)
    }
}

/// The usual grading, and one in which the highest powers of all variables weigh about the same. Either can be a
/// thousand times as quick as the other.
fn gradings(generators: &[Residues], n: usize) -> Vec<Vec<i64>> {
    const MAX_WEIGHT: i64 = 16;
    let degree = |j: usize| generators.iter().flatten().map(|(e, _)| e[j]).fold(1, i64::max);
    let highest = (0..n).map(degree).fold(1, i64::max);
    let mut gradings = vec![vec![1; n], (0..n).map(|j| (highest / degree(j)).min(MAX_WEIGHT)).collect()];
    gradings.dedup();
    gradings
}

/// A count that can be taken up again when its budget has run out.
pub struct Counter {
    /// They take turns until one is complete, and then only that is left.
    bases: Vec<GradedBasis>,
    /// The work of the next turn.
    turn: f64,
    random: Random,
    multiplication: Option<Multiplication>,
    census: Option<Census>,
    count: Option<Count>,
    /// With fewer equations than variables no solution is isolated.
    is_underdetermined: bool,
}

impl Counter {
    /// The system is exact, of characteristic 0, with natural exponents and at least one variable. Each `attempt`
    /// has another prime.
    pub fn new(system: &System, attempt: u64) -> Counter {
        system.equations.iter().for_each(Polynomial::check_degree);
        let (prime, generators) = reductions(system, 1 + attempt).next().expect("primes never end");
        Counter::modulo(&generators, system.variables, prime)
    }

    pub(super) fn modulo(generators: &[Residues], variables: usize, prime: u64) -> Counter {
        let basis = |weights| GradedBasis::new(generators, weights, prime);
        let bases = gradings(generators, variables).into_iter().map(basis).collect();
        let random = Seed(prime).random();
        let is_underdetermined = generators.len() < variables;
        Counter { is_underdetermined, bases, turn: FIRST_TURN, random, multiplication: None, census: None, count: None }
    }

    /// The quickest basis so far.
    pub fn basis(&self) -> &GradedBasis {
        &self.bases[0]
    }

    /// Whether there are solutions that are not isolated, if the basis has shown that.
    pub fn is_positive_dimensional(&self) -> Option<bool> {
        self.basis().basis.is_complete().then(|| self.basis().is_positive_dimensional())
    }

    /// Lets the gradings take turns, each twice as long as the last, until one of them comes to an end.
    fn race(&mut self, known: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
        while self.bases.len() > 1 {
            let is_last = self.turn * self.bases.len() as f64 >= budget.left();
            let turn = self.turn.min(budget.left() / self.bases.len() as f64);
            for k in 0..self.bases.len() {
                if let Ok(is_complete) = budget.lend(turn, |part| self.bases[k].complete(known, part)) {
                    self.bases = vec![self.bases.swap_remove(k)];
                    return Ok(is_complete);
                }
            }
            if is_last {
                return Err(Exhausted);
            }
            self.turn *= 2.0;
        }
        self.bases[0].complete(known, budget)
    }

    /// The largest dimension of a component; `None` if there is no solution.
    pub fn dimension(&mut self, budget: &mut Budget) -> Result<Option<usize>, Exhausted> {
        self.race(0, budget)?;
        Ok(self.basis().codimension_and_degree().map(|(codimension, _)| self.basis().weights.len() - codimension))
    }

    /// `known` is a number of isolated solutions that there are at the least.
    pub fn count(&mut self, known: usize, budget: &mut Budget) -> Result<Count, Exhausted> {
        if let Some(count) = &self.count {
            return Ok(count.clone());
        } else if !self.race(known, budget)? {
            return Ok(Count { isolated: known.into(), positive_dimensional: false });
        }
        let count = if self.basis().is_positive_dimensional() {
            let multiplication = self.multiplication(budget)?;
            Count {
                isolated: self.multiplication.insert(multiplication).dimension().into(),
                positive_dimensional: true,
            }
        } else {
            Count { isolated: self.basis().degree(), positive_dimensional: false }
        };
        Ok(self.count.insert(count).clone())
    }

    fn multiplication(&mut self, budget: &mut Budget) -> Result<Multiplication, Exhausted> {
        if let Some(multiplication) = self.multiplication.take() {
            return Ok(multiplication);
        } else if self.is_underdetermined {
            return Ok(Multiplication::zero(self.basis().weights.len(), self.basis().basis.prime));
        }
        let before = budget.spent();
        let multiplication = self.bases[0].multiplication(&mut self.random, budget)?;
        self.bases[0].work += budget.spent() - before;
        Ok(multiplication)
    }

    /// How many of the isolated solutions have each multiplicity.
    pub fn census(&mut self, budget: &mut Budget) -> Result<&Census, Exhausted> {
        let census = match self.census.take() {
            Some(census) => census,
            None => {
                let size = usize::try_from(self.count(0, budget)?.isolated).map_err(|_| Exhausted)?;
                budget.afford(Census::work(size, self.basis().weights.len()))?;
                Census::new(self.multiplication(budget)?, &mut self.random)
            }
        };
        Ok(self.census.insert(census))
    }
}
