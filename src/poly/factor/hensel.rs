//! Lifting a factorization modulo a prime to its powers, through a tree of products (von zur Gathen and Gerhard, "Modern
//! Computer Algebra", section 15.5).

use crate::number::adic::{PrimePower, add_multiple, difference};
use crate::number::words::Prime;
use crate::number::{IBig, integral};

/// A monic polynomial modulo a power of the prime.
struct FactorNode {
    value: Vec<IBig>,
    split: Option<Box<CoprimeHalves>>,
}

struct CoprimeHalves {
    halves: [FactorNode; 2],
    /// The inverse of each modulo the other, which is a step behind.
    inverses: [Vec<IBig>; 2],
}

/// One step of Newton's method, from the modulus `known` to `known * gain`, where `gain` divides `known`.
struct LiftingStep {
    known: IBig,
    gain: PrimePower,
}

fn integers(f: &[u64]) -> Vec<IBig> {
    f.iter().map(|&c| c.into()).collect()
}

impl FactorNode {
    fn new(factors: &[Vec<u64>], prime: Prime) -> (FactorNode, Vec<u64>) {
        if let [factor] = factors {
            return (FactorNode { value: integers(factor), split: None }, factor.clone());
        }
        let [(left, g), (right, h)] =
            <[_; 2]>::from(factors.split_at(factors.len() / 2)).map(|half| FactorNode::new(half, prime));
        let inverses =
            [[&g, &h], [&h, &g]].map(|[a, b]| integers(&prime.inverse_modulo(a, b).expect("the factors are coprime")));
        let product = prime.product(&g, &h);
        (
            FactorNode {
                value: integers(&product),
                split: Some(CoprimeHalves { halves: [left, right], inverses }.into()),
            },
            product,
        )
    }

    /// `before` is the step before, by which the inverses first catch up.
    fn lift(&mut self, value: Vec<IBig>, step: &LiftingStep, before: Option<&LiftingStep>) {
        self.value = value;
        let Some(CoprimeHalves { halves, inverses }) = self.split.as_deref_mut() else { return };
        let mut values = [halves[0].value.clone(), halves[1].value.clone()];
        if let Some(before) = before {
            let mut defect = integral::product(&inverses[0], &values[0]);
            add_multiple(&mut defect, &IBig::ONE, &integral::product(&inverses[1], &values[1]));
            let [first, second] = before.corrections(&difference(&[IBig::ONE], &defect), &values, inverses);
            add_multiple(&mut inverses[0], &before.known, &second);
            add_multiple(&mut inverses[1], &before.known, &first);
        }
        let corrections =
            step.corrections(&difference(&self.value, &integral::product(&values[0], &values[1])), &values, inverses);
        for ((half, value), correction) in halves.iter_mut().zip(&mut values).zip(corrections) {
            add_multiple(value, &step.known, &correction);
            half.lift(std::mem::take(value), step, before);
        }
    }

    fn leaves(&self) -> Vec<Vec<IBig>> {
        self.split
            .as_ref()
            .map_or_else(|| vec![self.value.clone()], |split| split.halves.iter().flat_map(Self::leaves).collect())
    }
}

impl LiftingStep {
    /// The a and b of low degree with `a h + b g = error/known`.
    fn corrections(&self, error: &[IBig], factors: &[Vec<IBig>; 2], inverses: &[Vec<IBig>; 2]) -> [Vec<IBig>; 2] {
        let error = self.gain.reduced(&error.iter().map(|c| c / &self.known).collect::<Vec<_>>());
        [0, 1].map(|k| {
            let product = integral::product(&error, &self.gain.reduced(&inverses[1 - k]));
            self.gain.divide(&product, &self.gain.reduced(&factors[k])).1
        })
    }
}

/// The monic factors of an integer polynomial modulo a power of a prime that does not divide its discriminant or its lead.
pub struct LocalFactors {
    f: Vec<IBig>,
    prime: u64,
    exponent: usize,
    tree: FactorNode,
    last: Option<LiftingStep>,
}

impl LocalFactors {
    pub fn new(f: &[IBig], factors: &[Vec<u64>], prime: Prime) -> LocalFactors {
        LocalFactors {
            f: f.to_vec(),
            prime: prime.value,
            exponent: 1,
            tree: FactorNode::new(factors, prime).0,
            last: None,
        }
    }

    /// The factors modulo a power with at least so many bits, and that power.
    pub fn lifted(&mut self, bits: f64) -> (Vec<Vec<IBig>>, PrimePower) {
        self.lift_to((bits / (self.prime as f64).log2()).ceil() as usize);
        (self.tree.leaves(), PrimePower::new(self.prime, self.exponent))
    }

    fn lift_to(&mut self, exponent: usize) {
        if exponent <= self.exponent {
            return;
        }
        self.lift_to(exponent.div_ceil(2));
        let [known, gain, goal] =
            [self.exponent, exponent - self.exponent, exponent].map(|k| PrimePower::new(self.prime, k));
        let monic = goal.scaled(&self.f, &goal.inverse(&self.f[self.f.len() - 1]).expect("the lead is a unit"));
        let step = LiftingStep { known: known.value, gain };
        self.tree.lift(monic, &step, self.last.as_ref());
        (self.exponent, self.last) = (exponent, Some(step));
    }
}
