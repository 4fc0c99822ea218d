//! Symmetry breaking by dominance (Fahle, Schamberger and Sellmann, "Symmetry Breaking").
//!
//! A branch of the search is a list of conditions on which points are lowest. It is dropped if a symmetry takes it into an
//! earlier branch, so that of each orbit of cones only those in the earliest leaf are left.

use super::bits;
use super::support::{Support, translated};
use crate::job;
use crate::poly::symmetry::{Permutation, permuted};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// All elements are listed, so of a larger group a subgroup is used.
const MAX_ORDER: usize = 1 << 16;
/// The same for the order times the number of points.
const MAX_IMAGES: usize = 1 << 26;

/// A branch takes the weights for which a point is lowest, and leaves to earlier branches those for which other points are.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Condition {
    Lowest(u32),
    NotLowest(u32),
}

/// A group of permutations of the variables, as it acts on the points of some polytopes.
pub struct PointGroup {
    pub generators: Vec<Permutation>,
    /// What each generator does to the points.
    actions: Vec<Vec<u32>>,
    /// Each element after the identity is an earlier one followed by a generator.
    products: Vec<(u32, u32)>,
    /// For each point, its image under each element.
    images: Vec<OnceLock<Vec<u32>>>,
}

impl PointGroup {
    /// The permutations must map the supports, which are sorted and start at the origin, to each other.
    pub fn new(n: usize, supports: &[Support], symmetries: &[Permutation]) -> PointGroup {
        let size: usize = supports.iter().map(Vec::len).sum();
        let bound = MAX_ORDER.min(MAX_IMAGES / size.max(n).max(1));
        let mut group =
            PointGroup { generators: Vec::new(), actions: Vec::new(), products: Vec::new(), images: Vec::new() };
        let mut elements = IndexSet::<Vec<u32>, FxBuildHasher>::from_iter([(0..n as u32).collect()]);
        symmetries.iter().filter(|_| size > 0).for_each(|g| group.extend(&mut elements, g, bound));
        group.actions = group.generators.iter().map(|g| action(supports, g)).collect();
        group.images.resize_with(size, OnceLock::new);
        group
    }

    /// Adds a generator, if that makes the group larger but not too large.
    fn extend(&mut self, elements: &mut IndexSet<Vec<u32>, FxBuildHasher>, generator: &Permutation, bound: usize) {
        let (order, last, mut product) = (elements.len(), self.generators.len(), Vec::new());
        self.generators.push(generator.clone());
        let mut next = 0;
        while next < elements.len() && elements.len() <= bound {
            job::poll();
            for (k, g) in self.generators.iter().enumerate().skip(if next < order { last } else { 0 }) {
                product.clear();
                product.extend(elements[next].iter().map(|&j| g[j as usize] as u32));
                if !elements.contains(&product) {
                    elements.insert(product.clone());
                    self.products.push((next as u32, k as u32));
                }
            }
            next += 1;
        }
        if elements.len() == order || elements.len() > bound {
            elements.truncate(order);
            self.products.truncate(order - 1);
            self.generators.pop();
        }
    }

    pub fn order(&self) -> usize {
        self.products.len() + 1
    }

    fn images(&self, point: u32) -> &[u32] {
        self.images[point as usize].get_or_init(|| {
            let mut images = vec![point];
            for &(earlier, generator) in &self.products {
                images.push(self.actions[generator as usize][images[earlier as usize] as usize]);
            }
            images
        })
    }

    /// Whether a symmetry takes all weights for which these points are lowest into a branch before this one. If not,
    /// `elements` is left with those that are known to keep them in the branch.
    pub fn is_dominated(&self, branch: &[Condition], lowest: &[u64], elements: &mut Vec<u32>) -> bool {
        elements.clear();
        elements.extend(1..self.order() as u32);
        self.sift(branch.iter().copied(), lowest, elements)
    }

    /// The size of the orbit of the cone with just these lowest points, or `None` if one of the `elements`
    /// takes it to a cone whose lowest points come first.
    pub fn orbit_size(&self, lowest: &[u64], elements: &mut Vec<u32>) -> Option<usize> {
        let condition = |point: u32| match bits::has(lowest, point as usize) {
            true => Condition::Lowest(point),
            false => Condition::NotLowest(point),
        };
        let is_later = self.sift((0..self.images.len() as u32).map(condition), lowest, elements);
        (!is_later).then(|| self.order() / (elements.len() + 1))
    }

    fn sift(&self, conditions: impl Iterator<Item = Condition>, lowest: &[u64], elements: &mut Vec<u32>) -> bool {
        for condition in conditions {
            if elements.is_empty() {
                break;
            }
            let (Condition::Lowest(point) | Condition::NotLowest(point)) = condition;
            let images = self.images(point);
            let is_lowest = |element: u32| bits::has(lowest, images[element as usize] as usize);
            if let Condition::Lowest(_) = condition {
                // Without a branch, which would be mispredicted half of the time.
                let mut kept = 0;
                for k in 0..elements.len() {
                    elements[kept] = elements[k];
                    kept += usize::from(is_lowest(elements[k]));
                }
                elements.truncate(kept);
            } else if elements.iter().any(|&element| is_lowest(element)) {
                return true;
            }
        }
        false
    }
}

/// Where a permutation of the variables takes each point.
fn action(supports: &[Support], permutation: &Permutation) -> Vec<u32> {
    let (mut starts, mut action, mut start) = (FxHashMap::default(), Vec::new(), 0);
    for support in supports {
        starts.insert(support, start);
        start += support.len();
    }
    for support in supports {
        let images: Support = support.iter().map(|point| permuted(point, permutation)).collect();
        let start = starts[&translated(images.clone())];
        let mut order: Vec<usize> = (0..images.len()).collect();
        job::sort_by_key(&mut order, |&k| &images[k]);
        action.extend(permuted(&(start as u32..).take(images.len()).collect::<Vec<_>>(), &order));
    }
    action
}
