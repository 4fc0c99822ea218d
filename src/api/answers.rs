//! Results as plain data.

use crate::curves::Branch;
use crate::interp::{Outcome, fail};
use crate::newton::Expansion;
use crate::number::{Field, IBig, Number, Style};
use crate::polyhedral::Fan;
use crate::solve::{Evidence, Root};
use num_complex::Complex64;

/// A result, with how it is known.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Answer<T> {
    pub value: T,
    /// For a list, how it is known to be complete.
    pub evidence: Evidence,
    /// Any doubt about the result or the input, as the command line would warn of it.
    pub warnings: Vec<String>,
}

/// An isolated solution.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Solution {
    /// In the order of the variables.
    pub coordinates: Vec<Complex64>,
    pub multiplicity: usize,
    pub is_real: bool,
}

/// A branch of a curve, as series in a parameter t.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PuiseuxBranch {
    /// In the order of the variables.
    pub coordinates: Vec<BranchSeries>,
    /// The leading exponent of each coordinate; `None` for one that is 0.
    pub tropism: Vec<Option<i64>>,
    pub winding_number: usize,
    pub multiplicity: usize,
    /// Whether the coefficients are exact numbers, and no floats.
    pub is_exact: bool,
    /// As the REPL shows it, with the meaning of any named algebraic number.
    pub text: String,
}

/// One coordinate of a branch.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BranchSeries {
    /// With rising exponents.
    pub terms: Vec<BranchTerm>,
    /// The exponent from which terms are unknown; `None` if there are no more.
    pub order: Option<i64>,
}

/// A coefficient times a power of t.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BranchTerm {
    pub exponent: i64,
    /// `None` in a finite field, or in a field of parameters.
    pub coefficient: Option<Complex64>,
    /// The coefficient with nothing rounded, such as `-1/8`.
    pub text: String,
}

/// A tropical prevariety, in the min convention.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Prevariety {
    /// `None` if it is empty.
    pub dimension: Option<usize>,
    /// Primitive, orthogonal to the lineality space, and sorted.
    pub rays: Vec<Vec<i64>>,
    /// A basis of the lineality space.
    pub lineality: Vec<Vec<i64>>,
    /// Each as the positions of its rays.
    pub maximal_cones: Vec<Vec<usize>>,
    /// The number of cones of each dimension, starting with 1 for the lineality space.
    pub f_vector: Vec<usize>,
}

pub(super) fn solution(root: &Root) -> Outcome<Solution> {
    let coordinates: Vec<Complex64> = root.coordinates.iter().map(machine_complex).collect::<Outcome<_>>()?;
    Ok(Solution { coordinates, multiplicity: root.multiplicity, is_real: root.is_real() })
}

fn machine_complex(z: &Number) -> Outcome<Complex64> {
    let rounded = z.to_c64();
    let fits = rounded.is_finite() && (rounded != Complex64::ZERO || z.is_zero());
    fits.then_some(rounded).ok_or_else(|| too_large("a 64-bit float"))
}

pub(super) fn too_large(kind: &str) -> crate::interp::Fault {
    fail(format!("a number of the result does not fit {kind}")).hint("a `Session` has numbers of any size")
}

fn series(expansion: &Expansion) -> Outcome<BranchSeries> {
    let (known, order) = match expansion {
        Expansion::Whole(f) => (f.clone(), None),
        Expansion::Truncated(series) => (series.polynomial_part(), Some(series.order().ceil().to_integer())),
    };
    let term = |(e, c): (&[i64], &Number)| {
        let coefficient = c.domain().is_complex().then(|| machine_complex(c)).transpose()?;
        Ok(BranchTerm { exponent: e[0], coefficient, text: c.text(Style::default()) })
    };
    let mut terms: Vec<BranchTerm> = known.terms().map(term).collect::<Outcome<_>>()?;
    crate::job::sort_by_key(&mut terms, |term| term.exponent);
    Ok(BranchSeries { terms, order })
}

pub(super) fn branch(branch: &Branch, text: String) -> Outcome<PuiseuxBranch> {
    Ok(PuiseuxBranch {
        coordinates: branch.coordinates.iter().map(series).collect::<Outcome<_>>()?,
        tropism: branch.tropism(),
        winding_number: branch.winding_number,
        multiplicity: branch.multiplicity,
        is_exact: branch.exact,
        text,
    })
}

pub(super) fn prevariety(fan: &Fan) -> Outcome<Prevariety> {
    let row = |row: &Vec<IBig>| row.iter().map(|x| i64::try_from(x).map_err(|_| too_large("64 bits"))).collect();
    Ok(Prevariety {
        dimension: fan.dimension(),
        rays: fan.rays().iter().map(row).collect::<Outcome<_>>()?,
        lineality: fan.lineality().iter().map(row).collect::<Outcome<_>>()?,
        maximal_cones: fan.maximal_cones().iter().map(|cone| cone.iter().map(|&ray| ray as usize).collect()).collect(),
        f_vector: fan.f_vector(),
    })
}
