//! The end of a path as the user sees it.

use super::end::{End, Estimate};
use super::polish::refine;
use super::prepare::Prepared;
use crate::number::{ComplexDd, DOUBLE, Dd, Field, Number};

/// Double-double precision gives this many bits of a root with a modest condition number.
const POLISHED_BITS: usize = 64;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Status {
    Regular,
    Singular,
    AtInfinity,
    #[default]
    Failed,
}

#[derive(Debug, Clone, Default)]
pub struct Root {
    /// None for a path that diverged or failed.
    pub coordinates: Vec<Number>,
    pub status: Status,
    pub multiplicity: usize,
    pub winding_number: usize,
    /// The largest value of an equation, relative to the sizes of its terms.
    pub residual: f64,
    /// An estimate; infinite unless the root is regular.
    pub condition: f64,
    /// Of a path that diverged, with the parameter first.
    pub tropism: Option<Vec<i64>>,
    /// The steps that its path took, rejected ones too.
    pub steps: usize,
    /// Whether it has fewer right bits than were asked for.
    pub imprecise: bool,
    /// Points along its path, each with the parameter first.
    pub samples: Vec<Vec<Number>>,
}

impl Root {
    pub fn without_point(status: Status) -> Root {
        Root { status, winding_number: 1, residual: f64::INFINITY, condition: f64::INFINITY, ..Root::default() }
    }

    /// A path that diverged with these slopes. Its tropism is the first multiple of them that is nearly whole.
    pub fn diverged(slopes: &[f64]) -> Root {
        let whole = |&k: &i64| slopes.iter().all(|slope| (slope * k as f64 - (slope * k as f64).round()).abs() < 0.02);
        let tropism = (1..=24).find(whole).map(|k| {
            [k].into_iter().chain(slopes.iter().map(|slope| (slope * k as f64).round() as i64)).collect::<Vec<_>>()
        });
        Root {
            winding_number: tropism.as_ref().map_or(1, |v| v[0] as usize),
            tropism,
            ..Root::without_point(Status::AtInfinity)
        }
    }
}

impl Prepared {
    /// The root at a regular or singular end, with `bits` bits. `None` if it solves only the square
    /// system, or has a zero where none may be.
    pub fn root(&self, end: &End, multiplicity: usize, bits: usize) -> Option<Root> {
        let (mut point, status, condition, winding_number) = match end {
            End::Regular { point, condition } => (point.clone(), Status::Regular, condition.max(1.0), 1),
            End::Singular { point, winding } => (point.clone(), Status::Singular, f64::INFINITY, *winding),
            End::Diverged(_) | End::Lost => return None,
        };
        let error =
            if status == Status::Regular { 1e-29 * condition.min(1e8) } else { (10.0 * point.error).max(1e-28) };
        let (x, residual) = self.cleaned(&point.x, error);
        if self.excludes(&x) || self.is_overdetermined() && residual > self.tolerance(error) {
            return None;
        }
        let mut imprecise = point.error.log2() > -(bits as f64) && (bits > POLISHED_BITS || status == Status::Singular);
        if imprecise && status == Status::Regular {
            let refined =
                refine(&self.square, &point.numbers(), 2 * bits + 200 + condition.log2().min(1000.0) as usize);
            imprecise = refined.is_none();
            point = refined.map_or(point, |x| Estimate::new(&x, 0.0));
        }
        let coordinate = |(j, rough): (usize, &ComplexDd)| match (&point.fine, self.shifts[j]) {
            (None, shift) if bits == DOUBLE && shift.abs() < 500 => {
                Number::complex(rough.to_c64() * (shift as f64).exp2())
            }
            (None, shift) => Number::big(rough.to_number().to_big(bits).shifted(shift), false),
            (Some(fine), shift) => {
                let noise = point.error.log2().max(-64.0 - bits as f64) + 16.0;
                let part = |part: Number, rough: Dd| {
                    if rough.hi == 0.0 && part.magnitude() < noise { Number::zero() } else { part }
                };
                let (re, im) = fine[j].parts();
                Number::big(
                    Number::from_parts(&part(re, rough.re), &part(im, rough.im), bits).to_big(bits).shifted(shift),
                    false,
                )
            }
        };
        let coordinates = x.iter().enumerate().map(coordinate).collect();
        Some(Root {
            coordinates,
            status,
            multiplicity,
            winding_number,
            residual,
            condition,
            imprecise,
            ..Root::default()
        })
    }
}
