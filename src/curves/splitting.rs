//! The conjugates of branches over a finite field or one with parameters, in one field that grows to hold them all.

use super::Branch;
use crate::algebraic::in_named_tower;
use crate::number::{Domain, Field, Number, NumberField, dense};
use crate::poly::factor::factor_dense;

/// A map of a tower into the splitting field: the images of its generators above the base, from the bottom up.
type Embedding = Vec<(Domain, Number)>;

pub struct SplittingField {
    base: Domain,
    field: Domain,
}

fn image(c: &Number, embedding: &Embedding) -> Number {
    match (c, embedding.iter().find(|(level, _)| *level == c.domain())) {
        (Number::Algebraic(a), Some((_, generator))) => {
            dense::evaluate(&a.coefficients.iter().map(|c| image(c, embedding)).collect::<Vec<_>>(), generator)
                .simplified()
        }
        _ => c.clone(),
    }
}

impl SplittingField {
    pub fn new(base: &Domain) -> Self {
        SplittingField { base: base.clone(), field: base.clone() }
    }

    /// All roots of a separable polynomial.
    fn roots(&mut self, f: &[Number]) -> Vec<Number> {
        let (mut pending, mut roots) = (vec![f.to_vec()], Vec::new());
        while let Some(f) = pending.pop() {
            let factors = factor_dense(&f, &self.field).into_iter().map(|g| dense::monic(&g));
            let (linear, mut others): (Vec<_>, Vec<_>) = factors.partition(|g| g.len() == 2);
            roots.extend(linear.iter().map(|g| g[0].negated().simplified()));
            if let Some(g) = others.pop() {
                let root = in_named_tower(&NumberField::new("T", self.field.clone(), &g, None).generator(), &self.base);
                self.field = root.domain();
                others.push(dense::divide(&g, &[root.negated(), Number::one()]).0);
                roots.push(root);
            }
            pending.extend(others);
        }
        roots
    }

    fn embeddings(&mut self, tower: &Domain) -> Vec<Embedding> {
        let Domain::Extension(top) = tower else { return vec![Embedding::new()] };
        if self.base.extends(tower) {
            return vec![Embedding::new()];
        }
        let mut all = Vec::new();
        for below in self.embeddings(top.base()) {
            let modulus: Vec<Number> = top.modulus().iter().map(|c| image(c, &below)).collect();
            all.extend(
                self.roots(&modulus).into_iter().map(|root| [below.clone(), vec![(tower.clone(), root)]].concat()),
            );
        }
        all
    }

    /// Each conjugate of a branch, in each parameter with `x = t^e`.
    pub fn conjugates(&mut self, branch: &Branch) -> Vec<Branch> {
        let (mut all, zeros) = (Vec::new(), vec![Number::zero(); branch.winding_number - 1]);
        for embedding in self.embeddings(&branch.domain()) {
            let conjugate = branch.map(|_, c| image(c, &embedding));
            let binomial = [&[Number::from_i64(-1)], &zeros[..], &[conjugate.scale()]].concat();
            all.extend(self.roots(&binomial).iter().map(|ratio| conjugate.rescaled(ratio)));
        }
        all
    }
}
