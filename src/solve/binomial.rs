//! Binomial systems with finitely many roots in the torus, by the Hermite normal form.

use super::root::{Root, Status, sort_roots};
use crate::job::{self, limits};
use crate::linalg::lattice;
use crate::number::{Elementary, Field, IBig, Number, integer};
use crate::poly::System;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum BinomialError {
    #[error("equation {0} has more than two terms")]
    NotBinomial(usize),
    #[error("the solutions in the torus are not finite: they have dimension {0}")]
    NotFinite(usize),
}

/// The sorted roots with no zero coordinate, of a system with integer exponents in characteristic 0.
pub fn solve_binomials(system: &System, bits: usize) -> Result<Vec<Root>, BinomialError> {
    let n = system.variables;
    if let Some(k) = system.equations.iter().position(|f| f.len() > 2) {
        return Err(BinomialError::NotBinomial(k));
    } else if system.equations.iter().any(|f| f.len() == 1) {
        return Ok(Vec::new());
    }
    // Each equation is x^row = constant.
    let binomials = system.equations.iter().filter(|f| !f.is_zero());
    let rows: Vec<Vec<IBig>> = binomials
        .clone()
        .map(|f| f.exponent(0).iter().zip(f.exponent(1)).map(|(a, b)| (a - b).into()).collect())
        .collect();
    let constants: Vec<Number> =
        binomials.filter_map(|f| f.coefficients()[1].negated().over(&f.coefficients()[0])).collect();
    let (form, transformation) = lattice::hermite(&rows, n);
    let rank = form.iter().filter(|row| !row.iter().all(IBig::is_zero)).count();
    let size = form.iter().chain(&transformation).flatten().map(integer::log2).fold(0.0, f64::max) as usize;
    let working = bits + 64 + (n + 1) * size;
    let logarithms: Vec<Number> = constants.iter().filter_map(|c| Elementary::Log.at(&c.to_float(working))).collect();
    let combined = |row: &[IBig]| {
        row.iter().zip(&logarithms).fold(Number::zero(), |sum, (k, log)| sum.plus(&log.times(&k.clone().into())))
    };
    let exp = |x: &Number| Elementary::Exp.at(&x.to_float(working)).unwrap_or_else(Number::zero);

    // A relation among the rows must hold for the constants too.
    let holds = |row: &Vec<IBig>| match system.precision() {
        Some(given) => exp(&combined(row)).minus(&Number::one()).magnitude() < (size + 12) as f64 - given as f64,
        None => {
            let power = |(k, c): (&IBig, &Number)| {
                c.signed_power(i64::try_from(k).unwrap_or_else(|_| limits::EXPONENT.refuse()))
            };
            row.iter().zip(&constants).filter_map(power).fold(Number::one(), |product, c| product.times(&c)).is_one()
        }
    };
    if !transformation[rank..].iter().all(holds) {
        return Ok(Vec::new());
    } else if rank < n {
        return Err(BinomialError::NotFinite(n - rank));
    }
    limits::PATHS.check((0..n).map(|j| form[j][j].to_f64().value()).product());
    let turn = Number::pi(working).times(&Number::i()).times(&Number::from_i64(2));
    // The logarithms and the values of the last variables, for each choice of their roots.
    let mut tails: Vec<Vec<(Number, Number)>> = vec![Vec::new()];
    for j in (0..n).rev() {
        let degree = Number::from(form[j][j].clone());
        let step = turn.over(&degree).unwrap_or_else(Number::zero);
        let unity = exp(&step);
        let extend = |tail: Vec<(Number, Number)>| {
            let rest = form[j][j + 1..]
                .iter()
                .zip(&tail)
                .fold(combined(&transformation[j]), |sum, (k, x)| sum.minus(&x.0.times(&k.clone().into())));
            let first = rest.over(&degree).map(|log| (log.clone(), exp(&log)));
            let all = std::iter::successors(first, |(log, x)| Some((log.plus(&step), x.times(&unity))));
            all.take(degree.to_i64().unwrap_or(0) as usize)
                .inspect(|_| job::poll())
                .map(move |x| [&[x], &tail[..]].concat())
        };
        tails = tails.into_iter().flat_map(extend).collect();
    }
    let rounded = |(_, x): &(Number, Number)| {
        let ((re, im), part) =
            (
                x.parts(),
                |part: Number| {
                    if part.magnitude() < x.magnitude() - bits as f64 - 16.0 { Number::zero() } else { part }
                },
            );
        Number::from_parts(&part(re), &part(im), bits)
    };
    let root = |tail: &Vec<_>| Root {
        coordinates: tail.iter().map(rounded).collect(),
        status: Status::Regular,
        multiplicity: 1,
        winding_number: 1,
        condition: 1.0,
        ..Root::default()
    };
    let mut roots: Vec<Root> = tails.iter().map(root).collect();
    sort_roots(&mut roots);
    Ok(roots)
}
