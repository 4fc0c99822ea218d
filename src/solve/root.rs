//! The end of a path as the user sees it.

use super::evidence::{Evidence, Provenance};
use crate::certify::Reality;
use crate::job;
use crate::number::{Field, Number};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Status {
    Regular,
    Singular,
    AtInfinity,
    #[default]
    Failed,
}

/// Checkpoints hold its encoding, with the proofs of roots.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Root {
    /// None for a path that diverged or failed.
    pub coordinates: Vec<Number>,
    pub status: Status,
    /// Whether it is only coordinates that the user gave, so that its status says nothing.
    pub is_unexamined: bool,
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
    /// The names of its coordinates, where they are known.
    #[serde(skip)]
    pub names: Arc<[String]>,
    /// The coordinates with more bits, where those that are shown may not single out the root.
    pub fine: Option<Vec<Number>>,
    /// As far as it is proved.
    pub reality: Reality,
    /// The list of solutions that it came in.
    #[serde(skip)]
    pub provenance: Option<Arc<Provenance>>,
}

impl Root {
    pub fn without_point(status: Status) -> Root {
        Root { status, winding_number: 1, residual: f64::INFINITY, condition: f64::INFINITY, ..Root::default() }
    }

    /// The coordinates with all the bits that are known.
    pub fn best(&self) -> &[Number] {
        self.fine.as_ref().unwrap_or(&self.coordinates)
    }

    /// That of the list that it came in.
    pub fn evidence(&self) -> Evidence {
        self.provenance.as_ref().map_or(Evidence::Numerical, |provenance| provenance.evidence)
    }

    /// Whether each imaginary part is at most `tolerance` times its coordinate.
    pub fn looks_real(&self, tolerance: f64) -> bool {
        let is_small = |z: &Number| z.parts().1.magnitude() <= tolerance.log2() + z.magnitude();
        matches!(self.status, Status::Regular | Status::Singular) && self.coordinates.iter().all(is_small)
    }

    /// By the proof if there is one, and else by its looks.
    pub fn is_real(&self) -> bool {
        const TOLERANCE: f64 = 1e-8;
        self.reality == Reality::Real || self.reality == Reality::Unknown && self.looks_real(TOLERANCE)
    }

    /// A path that diverged. Its winding number is 0 if its tropism is not known.
    pub fn diverged(tropism: Option<Vec<i64>>) -> Root {
        let winding_number = tropism.as_ref().map_or(0, |v| v[0] as usize);
        Root { winding_number, tropism, ..Root::without_point(Status::AtInfinity) }
    }
}

pub fn sort_roots(roots: &mut [Root]) {
    let key = |root: &mut Root| (root.coordinates.iter().map(Number::sort_key).collect(), std::mem::take(root));
    let mut keyed: Vec<(Vec<_>, Root)> = roots.iter_mut().map(key).collect();
    job::sort_by(&mut keyed, |(first, a), (second, b)| {
        let exactly =
            |a: &[Number], b: &[Number]| a.iter().zip(b).map(|(x, y)| x.compare(y)).find(|order| order.is_ne());
        let by_digits = || exactly(&a.coordinates, &b.coordinates).or_else(|| exactly(a.best(), b.best()));
        first.cmp(second).then_with(|| by_digits().unwrap_or(std::cmp::Ordering::Equal))
    });
    roots.iter_mut().zip(keyed).for_each(|(place, (_, root))| *place = root);
}
