//! Straight-line programs that compute all the monomials of a system, one product each.

use crate::job;
use rustc_hash::FxHashMap;

/// Register 0 holds 1, the next hold the variables, and each step fills one more with a product of two.
#[derive(Debug, Clone)]
pub struct Program {
    pub variables: usize,
    pub steps: Vec<[u32; 2]>,
}

struct ProgramBuilder {
    steps: Vec<[u32; 2]>,
    registers: FxHashMap<Vec<i64>, u32>,
}

impl Program {
    /// The program for these monomials, whose exponents are natural, and the register in which each will be.
    pub fn new(variables: usize, monomials: &[&[i64]]) -> (Program, Vec<u32>) {
        let unit = |j| (1..=variables).map(|k| i64::from(j == k)).collect();
        let registers = (0..=variables).map(|j| (unit(j), j as u32)).collect();
        let mut builder = ProgramBuilder { steps: Vec::new(), registers };
        // Low degrees first, so that the high ones find their factors ready.
        let mut ascending = monomials.to_vec();
        job::sort_by_key(&mut ascending, |e| e.iter().map(|k| k.unsigned_abs()).sum::<u64>());
        for monomial in ascending {
            crate::job::poll();
            builder.register(monomial);
        }
        let registers = monomials.iter().map(|e| builder.register(e)).collect();
        (Program { variables, steps: builder.steps }, registers)
    }

    pub fn registers(&self) -> usize {
        1 + self.variables + self.steps.len()
    }

    /// All registers, given the values of 1 and of the variables.
    #[inline(always)]
    pub fn run<T>(&self, mut registers: Vec<T>, product: impl Fn(&T, &T) -> T) -> Vec<T> {
        for &[a, b] in &self.steps {
            registers.push(product(&registers[a as usize], &registers[b as usize]));
        }
        registers
    }
}

impl ProgramBuilder {
    fn register(&mut self, monomial: &[i64]) -> u32 {
        if let Some(&register) = self.registers.get(monomial) {
            return register;
        }
        let support: Vec<usize> = (0..monomial.len()).rev().filter(|&j| monomial[j] != 0).collect();
        let split = |j: usize, power: i64| {
            let (mut rest, mut factor) = (monomial.to_vec(), vec![0; monomial.len()]);
            rest[j] -= power;
            factor[j] = power;
            (rest, factor)
        };
        let last = support[0];
        let whole = support.iter().filter(|_| support.len() > 1).map(|&j| split(j, monomial[j]));
        let mut splits = support.iter().map(|&j| split(j, 1)).chain(whole);
        let ready = splits.find(|(rest, _)| self.registers.contains_key(rest));
        let fresh = || split(last, if support.len() == 1 { monomial[last] / 2 } else { monomial[last] });
        let (rest, factor) = ready.unwrap_or_else(fresh);
        let step = [self.register(&rest), self.register(&factor)];
        self.steps.push(step);
        let register = self.registers.len() as u32;
        self.registers.insert(monomial.to_vec(), register);
        register
    }
}
