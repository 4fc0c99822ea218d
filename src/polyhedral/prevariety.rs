//! The tropical prevariety by dynamic enumeration over disjoint half-open cones (Jensen, Sommars and
//! Verschelde, "Computing Tropical Prevarieties in Parallel").
//!
//! The paper tests each edge of the next polytope by linear programming. Here a cone keeps its rays,
//! so that one pass over the points of the polytope gives all its intersections at once, and the
//! rays show which polytope to take next.

use super::cone::{Cone, Corner, Scratch};
use super::fan::{Fan, Piece};
use super::support::{Support, outer_points};
use super::word::{Overflow, Word, carry_bits, exactly};
use crate::job::Progress;
use crate::linalg::lattice::{self, Rows};
use crate::number::IBig;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Subtrees this close to the root become tasks for the threads.
const PARALLEL_DEPTH: usize = 3;

struct Polytope<W> {
    /// Each point, followed by -1.
    inequalities: Vec<Vec<W>>,
    /// For each coordinate, its value at each point.
    columns: Vec<Vec<W>>,
}

struct Enumeration<W> {
    polytopes: Vec<Polytope<W>>,
    /// A bound on the bits of the points.
    height: u32,
    progress: Progress,
}

/// The common refinement of the tropical hypersurfaces of polynomials with these supports in `n`
/// variables. An empty support, that of a zero polynomial, imposes nothing.
pub fn tropical_prevariety(n: usize, supports: &[Support]) -> Fan {
    let from_first = |support: &Support| -> Support {
        let points = outer_points(support);
        points.iter().map(|point| point.iter().zip(&points[0]).map(|(a, b)| a - b).collect()).collect()
    };
    let mut supports: Vec<Support> = supports.iter().filter(|support| !support.is_empty()).map(from_first).collect();
    supports.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    supports.dedup();
    let directions = supports.iter().flatten().map(|point| point.iter().map(|&x| IBig::from(x)).collect());
    let lineality = lattice::kernel(&lattice::basis(directions, n), n);
    // Working orthogonally to the lineality space makes the rays canonical.
    let complement = lattice::kernel(&lineality, n);
    let small = || enumerate::<i64>(n, &supports, &complement);
    let (rays, pieces) = exactly(small, || enumerate::<IBig>(n, &supports, &complement));
    Fan::new(n, supports, lineality, rays, pieces)
}

fn enumerate<W: Word + std::hash::Hash>(
    n: usize,
    supports: &[Support],
    space: &Rows,
) -> Result<(Rows, Vec<Piece>), Overflow> {
    let polytope = |support: &Support| Polytope {
        inequalities: support.iter().map(|point| point.iter().chain(&[-1]).map(|&x| W::from(x)).collect()).collect(),
        columns: (0..n).map(|j| support.iter().map(|point| W::from(point[j])).collect()).collect(),
    };
    let enumeration = Enumeration {
        polytopes: supports.iter().map(polytope).collect(),
        height: supports.iter().flatten().map(|point| i64::height(point)).max().unwrap_or(0),
        progress: Progress::new("cones", None),
    };
    let line = |row: &Vec<IBig>| row.iter().chain([&IBig::ZERO]).map(W::from_big).collect();
    let whole = Cone::space(n + 1, space.iter().map(line).collect::<Result<_, _>>()?);
    let mut leaves = Vec::new();
    enumeration.descend(whole, &(0..supports.len()).collect::<Vec<_>>(), &mut leaves, &mut Scratch::default())?;

    let mut numbers: FxHashMap<Vec<W>, u32> = FxHashMap::default();
    let mut rays = Rows::new();
    let mut number = |ray: &[W]| {
        let mut ray = ray.to_vec();
        W::make_primitive(&mut ray);
        *numbers.entry(ray).or_insert_with_key(|ray| {
            rays.push(ray.iter().cloned().map(Into::into).collect());
            rays.len() as u32 - 1
        })
    };
    let mut piece = |leaf: Cone<W>| Piece::new((0..leaf.len()).map(|r| number(leaf.ray(r))).collect(), leaf.walls());
    let pieces = leaves.into_iter().map(&mut piece).collect();
    Ok((rays, pieces))
}

impl<W: Word> Polytope<W> {
    /// The points that are lowest for a weight, as bits. Beyond 64 points, several share a bit.
    #[inline(always)]
    fn lowest(&self, weight: &[W], values: &mut Vec<W>) -> u64 {
        values.clear();
        values.resize(self.inequalities.len(), W::from(0));
        for (w, column) in weight.iter().zip(&self.columns) {
            values.iter_mut().zip(column).for_each(|(value, x)| *value = value.plus(&w.times(x)));
        }
        let least = values.iter().min();
        values.iter().enumerate().fold(0, |bits, (k, value)| bits | u64::from(Some(value) == least) << (k % 64))
    }
}

/// A cone of the next level, and the position among the remaining polytopes of the one to take next.
type Child<W> = (Cone<W>, usize);

impl<W: Word> Enumeration<W> {
    /// Intersects a cone with the hypersurfaces of the `remaining` polytopes, the first one first.
    fn descend(
        &self,
        cone: Cone<W>,
        remaining: &[usize],
        leaves: &mut Vec<Cone<W>>,
        scratch: &mut Scratch<W>,
    ) -> Result<(), Overflow> {
        let Some((&next, rest)) = remaining.split_first() else {
            self.progress.advance(1);
            leaves.push(cone);
            return Ok(());
        };
        let children = crate::job::vectorized!(self.children(&cone, next, rest, scratch))?;
        let visit = |(child, choice): Child<W>, leaves: &mut Vec<_>, scratch: &mut _| {
            let mut order = rest.to_vec();
            order[..rest.len().min(choice + 1)].rotate_right(rest.len().min(1));
            self.descend(child, &order, leaves, scratch)
        };
        if self.polytopes.len() - remaining.len() >= PARALLEL_DEPTH {
            return children.into_iter().try_for_each(|child| visit(child, leaves, scratch));
        }
        let subtree = |child| {
            let mut leaves = Vec::new();
            visit(child, &mut leaves, &mut Scratch::default()).map(|()| leaves)
        };
        let subtrees: Vec<Vec<Cone<W>>> = children.into_par_iter().map(subtree).collect::<Result<_, _>>()?;
        leaves.extend(subtrees.into_iter().flatten());
        Ok(())
    }

    #[inline(always)]
    fn children(
        &self,
        cone: &Cone<W>,
        next: usize,
        rest: &[usize],
        scratch: &mut Scratch<W>,
    ) -> Result<Vec<Child<W>>, Overflow> {
        let inequalities = &self.polytopes[next].inequalities;
        let graph = cone.below(inequalities, self.height, scratch)?;
        let corners = graph.corners(inequalities.len());
        W::require(graph.height() + self.height + carry_bits(inequalities[0].len()))?;
        let (mut lowest, mut values) = (vec![0; graph.len() * rest.len()], Vec::new());
        let mut children = Vec::with_capacity(corners.len());
        for corner in corners {
            if !graph.is_pointed() || rest.is_empty() {
                children.push((graph.face(corner), 0));
                continue;
            }
            for &r in &corner.rays {
                if lowest[r * rest.len()] == 0 {
                    for (bits, &p) in lowest[r * rest.len()..].iter_mut().zip(rest) {
                        *bits = self.polytopes[p].lowest(graph.ray(r), &mut values);
                    }
                }
            }
            if let Some(choice) = self.choose(&corner, rest, &lowest) {
                children.push((graph.face(corner), choice));
            }
        }
        Ok(children)
    }

    /// The polytope with the fewest points that are lowest on some ray, as it should split the cone
    /// least. `None` if one point alone is lowest throughout, so that the cone misses that hypersurface.
    #[inline(always)]
    fn choose(&self, corner: &Corner, rest: &[usize], lowest: &[u64]) -> Option<usize> {
        let count = |k: usize| corner.rays.iter().fold(0, |bits, r| bits | lowest[r * rest.len() + k]).count_ones();
        let (points, choice) = (0..rest.len()).map(|k| (count(k), k)).min()?;
        (points != 1 || corner.contains_origin() || self.polytopes[rest[choice]].inequalities.len() > 64)
            .then_some(choice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::Seed;
    use rand::RngExt;
    use std::collections::BTreeSet;

    /// The points of each support on which a weight is least.
    fn faces(supports: &[Support], weight: &[IBig]) -> Vec<Vec<usize>> {
        let face = |support: &Support| {
            let values: Vec<IBig> = support.iter().map(|p| p.iter().zip(weight).map(|(e, w)| w * e).sum()).collect();
            (0..values.len()).filter(|&k| Some(&values[k]) == values.iter().min()).collect()
        };
        supports.iter().map(face).collect()
    }

    #[test]
    fn cones_are_the_classes_of_weights_with_no_monomial_initial_form() {
        let mut random = Seed(4).random();
        for round in 0..150 {
            let n = 2 + round % 3;
            let scale = if round % 5 == 0 { 1 << 36 } else { 1 };
            let mut support = |_| {
                let size = random.random_range(2..7);
                let points = (0..size).map(|_| (0..n).map(|_| scale * random.random_range(0..3)).collect());
                points.collect::<BTreeSet<Vec<i64>>>().into_iter().collect()
            };
            let supports: Vec<Support> = (0..1 + round % n).map(&mut support).collect();
            let fan = tropical_prevariety(n, &supports);
            let interior = |cone: &Vec<u32>| -> Vec<IBig> {
                (0..n).map(|j| cone.iter().map(|&r| &fan.rays()[r as usize][j]).sum()).collect()
            };
            let classes: BTreeSet<_> = fan.cones().iter().flatten().map(|c| faces(&supports, &interior(c))).collect();
            assert_eq!(classes.len(), fan.f_vector().iter().sum::<usize>(), "two cones with the same initial forms");
            assert!(classes.iter().flatten().all(|face| face.len() > 1));
            for _ in 0..300 {
                let weight: Vec<IBig> = (0..n).map(|_| random.random_range(-3..4).into()).collect();
                let class = faces(&supports, &weight);
                assert_eq!(class.iter().all(|face| face.len() > 1), classes.contains(&class), "{supports:?}");
                assert_eq!(fan.contains(&weight), classes.contains(&class));
            }
        }
    }
}
