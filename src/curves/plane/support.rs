//! Which terms a series has. Floats cannot tell a tiny coefficient from zero, so the same branches modulo a prime decide.

use crate::curves::{Branch, BranchOptions};
use crate::job;
use crate::newton::Expansion;
use crate::number::Exponent;

/// What conjugate branches share, whatever their parameter: the winding number, the depth, the tropism, and the first exponents
/// of each coordinate.
type Outline = (usize, Exponent, Vec<Option<i64>>, Vec<Vec<i64>>);

/// Every coordinate is known below this exponent.
fn least_order(branch: &Branch, options: &BranchOptions) -> i64 {
    let winding = branch.winding_number as i64;
    options.order_in_t(winding).max((branch.depth * winding).to_integer() + 1)
}

fn exponents(branch: &Branch, below: i64) -> Vec<Vec<i64>> {
    let own = |x: &Expansion| x.known().terms().map(|(e, _)| e[0]).filter(|&e| e < below).collect();
    branch.coordinates.iter().map(own).collect()
}

fn outline(branch: &Branch, options: &BranchOptions) -> Outline {
    (branch.winding_number, branch.depth, branch.tropism(), exponents(branch, least_order(branch, options)))
}

fn outlines(branches: &[Branch], options: &BranchOptions) -> Vec<Outline> {
    let mut all: Vec<Outline> =
        branches.iter().flat_map(|branch| vec![outline(branch, options); branch.residue_degree]).collect();
    job::sort(&mut all);
    all
}

/// Whether floats have left out a term between the first and the last, which only the prime can confirm.
pub fn has_gap(branch: &Branch) -> bool {
    let is_short = |x: &Expansion| matches!(x, Expansion::Truncated(s) if s.order() - s.valuation() > (x.known().len() as i64).into());
    branch.coordinates.iter().any(is_short)
}

/// The branches in floats, if they have just the terms of their images modulo a prime. One terminates if all its possible
/// images do so with its terms.
pub fn confirmed(floats: &[Branch], images: &[Branch], options: &BranchOptions) -> Option<Vec<Branch>> {
    let (own, theirs): (Vec<Outline>, Vec<Outline>) =
        (floats.iter().map(|b| outline(b, options)).collect(), images.iter().map(|b| outline(b, options)).collect());
    let settled = |(branch, outline): (&Branch, &Outline)| {
        let ends_so = |image: &Branch| {
            image.coordinates.iter().all(|x| x.order().is_none())
                && exponents(image, i64::MAX) == exponents(branch, i64::MAX)
        };
        let is_whole = images.iter().zip(&theirs).all(|(image, other)| other != outline || ends_so(image));
        let coordinate = |(j, x): (usize, &Expansion)| match x {
            _ if is_whole => Expansion::Whole(x.known()),
            Expansion::Whole(f) if j > 0 && !f.is_zero() => {
                Expansion::new(f.clone(), Some(least_order(branch, options).into()))
            }
            _ => x.clone(),
        };
        branch.with_coordinates(branch.coordinates.iter().enumerate().map(coordinate).collect())
    };
    (outlines(floats, options) == outlines(images, options)).then(|| floats.iter().zip(&own).map(settled).collect())
}
