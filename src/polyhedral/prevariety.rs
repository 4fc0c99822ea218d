//! The tropical prevariety by dynamic enumeration over disjoint half-open cones (Jensen, Sommars and
//! Verschelde, "Computing Tropical Prevarieties in Parallel").
//!
//! The paper tests each edge of the next polytope by linear programming. Here a cone keeps its rays,
//! so that one pass over the points of the polytope gives all its intersections at once, and the
//! rays show which polytope to take next.

use super::cone::{Cone, Corner, Scratch};
use super::fan::Fan;
use super::piece::Piece;
use super::support::{Support, normalized, orthogonal_split};
use super::word::{Overflow, Word, carry_bits, exactly};
use crate::job::{self, Progress, Subtrees, Work};
use crate::linalg::Subspace;
use crate::linalg::lattice::Rows;
use crate::number::IBig;
use crate::number::words::Prime;
use crate::poly::symmetry::{Permutation, orbit, permuted};
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::{Deserialize, Serialize};

/// The cones that the first unit of work splits.
const FIRST_BUDGET: usize = 8;

#[derive(Serialize, Deserialize)]
struct PointConfiguration<W> {
    /// Each point, followed by -1.
    inequalities: Vec<Vec<W>>,
    /// For each coordinate, its value at each point.
    columns: Vec<Vec<W>>,
}

#[derive(Serialize, Deserialize)]
pub struct Enumeration<W> {
    symmetric: Option<SymmetricLevel>,
    /// Whether to drop the cones on which the first coordinate is nowhere positive.
    positive: bool,
    polytopes: Vec<PointConfiguration<W>>,
    /// A bound on the bits of the points.
    height: u32,
}

/// The common refinement of the tropical hypersurfaces of polynomials with these supports in `n`
/// variables. An empty support, that of a zero polynomial, imposes nothing. The permutations must map the
/// supports to each other. With `positive`, only the cones that reach a positive first coordinate are kept.
pub fn tropical_prevariety(n: usize, supports: &[Support], symmetries: &[Permutation], positive: bool) -> Fan {
    prevariety(n, supports, symmetries, positive, false)
}

/// The same in the half space where the first coordinate, a height, is not negative: the cones on which it is somewhere positive.
pub fn valued_prevariety(n: usize, supports: &[Support], symmetries: &[Permutation]) -> Fan {
    prevariety(n, supports, symmetries, true, true)
}

fn prevariety(n: usize, supports: &[Support], symmetries: &[Permutation], positive: bool, is_half: bool) -> Fan {
    let mut supports = normalized(supports);
    // No line of a half space has a height.
    let upright = is_half.then(|| vec![vec![0; n], (0..n).map(|j| i64::from(j == 0)).collect()]);
    let (lineality, complement) = orthogonal_split(n, &[&supports[..], upright.as_slice()].concat());
    let symmetric = symmetric_level(&mut supports, symmetries);
    // Images of the cones that are left out could be positive, unless the symmetries fix the height.
    let pruned = positive && (is_half || symmetric.is_none()) && lineality.iter().all(|line| line[0].is_zero());
    let (rays, pieces) = exactly(
        || enumerate(n, &supports, Cone::<i64>::space(n, &complement, is_half)?, symmetric.as_ref(), pruned),
        || enumerate(n, &supports, Cone::<IBig>::space(n, &complement, is_half)?, symmetric.as_ref(), pruned),
    );
    let fan = Fan::new(n, supports, lineality, rays, pieces);
    let fan = if symmetric.is_some() { fan.with_images(symmetries) } else { fan };
    if positive { fan.positive_part() } else { fan }
}

/// The polytope that is taken first after the segments, and how symmetries permute its points. Only one
/// of its edges from each orbit is followed.
#[derive(Clone, Serialize, Deserialize)]
struct SymmetricLevel {
    polytope: usize,
    actions: Vec<Permutation>,
}

/// Moves to the front the support that has the most symmetries of its own; `None` if none has any.
fn symmetric_level(supports: &mut [Support], symmetries: &[Permutation]) -> Option<SymmetricLevel> {
    let actions = |support: &Support| -> Vec<Permutation> {
        let action = |g: &Permutation| {
            let images: Support = support.iter().map(|point| permuted(point, g)).collect();
            let least = images.iter().min()?;
            let position =
                |image: &Vec<i64>| support.binary_search(&image.iter().zip(least).map(|(a, b)| a - b).collect()).ok();
            images.iter().map(position).collect::<Option<Permutation>>().filter(|action| !action.is_sorted())
        };
        symmetries.iter().filter_map(action).collect()
    };
    let first = supports.iter().position(|support| support.len() > 2)?;
    // A small polytope keeps the first level narrow, which is worth more than a larger group.
    let candidates = (first..supports.len()).take_while(|&k| supports[k].len() <= supports[first].len() + 1);
    let (actions, best) =
        candidates.map(|k| (actions(&supports[k]), k)).min_by_key(|(actions, _)| std::cmp::Reverse(actions.len()))?;
    supports[first..=best].rotate_right(1);
    (!actions.is_empty()).then_some(SymmetricLevel { polytope: first, actions })
}

/// Until the cones are pointed, their rays cannot choose the next polytope. It is then the one that adds the fewest dimensions
/// to those before it, so that cones stay small and empty ones are seen early. So many keep their places.
fn narrow_order(supports: &[Support], fixed: usize) -> Vec<usize> {
    let (prime, n) = (Prime::new((1 << 31) - 1), supports.first().map_or(0, |support| support[0].len()));
    let edge = |point: &Vec<i64>, origin: &Vec<i64>| {
        point.iter().zip(origin).map(|(x, o)| prime.residue(&(x - o).into())).collect()
    };
    let rank = |rows: &[Vec<u64>]| {
        let mut span = Subspace::new(n, prime);
        rows.iter().for_each(|row| drop(span.insert(row)));
        span.dimension()
    };
    // The edges of each polytope that is left, modulo those of the earlier ones.
    let mut left: Vec<(usize, Vec<Vec<u64>>)> = supports
        .iter()
        .map(|support| support.iter().map(|point| edge(point, &support[0])).collect())
        .enumerate()
        .collect();
    let mut order = Vec::new();
    while left.iter().any(|(_, edges)| edges.iter().flatten().any(|&x| x != 0)) {
        job::poll();
        let next = if order.len() < fixed { Some(0) } else { (0..left.len()).min_by_key(|&k| rank(&left[k].1)) };
        let (polytope, mut edges) = left.remove(next.unwrap_or(0));
        order.push(polytope);
        while let Some(row) = edges.pop() {
            let Some(pivot) = row.iter().position(|&x| x != 0) else { continue };
            let unit = prime.neg(prime.inv(row[pivot]));
            for other in
                edges.iter_mut().chain(left.iter_mut().flat_map(|(_, edges)| edges)).filter(|other| other[pivot] != 0)
            {
                let factor = prime.mul(other[pivot], unit);
                prime.add_multiple(other, factor, &row);
            }
        }
    }
    order.into_iter().chain(left.into_iter().map(|(polytope, _)| polytope)).collect()
}

fn enumerate<W: Word + std::hash::Hash>(
    n: usize,
    supports: &[Support],
    space: Cone<W>,
    symmetric: Option<&SymmetricLevel>,
    positive: bool,
) -> Result<(Rows, Vec<Piece>), Overflow> {
    let polytope = |support: &Support| PointConfiguration {
        inequalities: support.iter().map(|point| point.iter().chain(&[-1]).map(|&x| W::from(x)).collect()).collect(),
        columns: (0..n).map(|j| support.iter().map(|point| W::from(point[j])).collect()).collect(),
    };
    let enumeration = Enumeration {
        symmetric: symmetric.cloned(),
        positive,
        polytopes: supports.iter().map(polytope).collect(),
        height: supports.iter().flatten().map(|point| i64::height(point)).max().unwrap_or(0),
    };
    // Checkpoints of format 1 may have taken the polytopes as they stand.
    let as_they_stand = Subtrees::new((space.clone(), (0..supports.len()).collect()));
    let whole = match job::recalled(&enumeration, &as_they_stand) {
        Some(_) => as_they_stand,
        None => Subtrees::new((space, narrow_order(supports, symmetric.map_or(0, |level| level.polytope + 1)))),
    };
    let (mut rays, mut pieces) = (FxIndexSet::default(), Vec::new());
    for leaves in job::share(&enumeration, vec![whole], &Progress::new("cones", None)) {
        let leaves = leaves?;
        let numbers: Vec<u32> = leaves.rays.into_iter().map(|ray| rays.insert_full(ray).0 as u32).collect();
        pieces.extend(leaves.pieces.iter().map(|piece| piece.renumbered(&numbers)));
    }
    Ok((rays.into_iter().map(|ray| ray.into_iter().map(Into::into).collect()).collect(), pieces))
}

type FxIndexSet<T> = indexmap::IndexSet<T, FxBuildHasher>;

/// The finished cones of a unit of work, with their primitive rays.
#[derive(Serialize, Deserialize)]
pub struct Leaves<W> {
    rays: Vec<Vec<W>>,
    pieces: Vec<Piece>,
}

impl<W: Word> PointConfiguration<W> {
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

impl<W: Word + std::hash::Hash> Work for Enumeration<W> {
    /// Cones, each with the polytopes whose hypersurfaces are still to cut it, the first one first.
    type Unit = Subtrees<(Cone<W>, Vec<usize>)>;
    type Output = Result<Leaves<W>, Overflow>;

    fn name() -> String {
        format!("cones in {}", W::NAME)
    }

    fn run(&self, unit: Self::Unit) -> (Self::Output, Vec<Self::Unit>) {
        let (mut rays, mut pieces, mut scratch) = (FxIndexSet::default(), Vec::new(), Scratch::default());
        let searched = unit.search::<Overflow>(FIRST_BUDGET, |(cone, remaining), stack| {
            let Some((&next, rest)) = remaining.split_first() else {
                let number = |r: usize| {
                    let mut ray = cone.ray(r).to_vec();
                    W::make_primitive(&mut ray);
                    rays.insert_full(ray).0 as u32
                };
                pieces.push(Piece::new(&(0..cone.len()).map(number).collect::<Vec<_>>(), cone.walls()));
                return Ok(());
            };
            for (child, choice) in job::vectorized!(self.children(&cone, next, rest, &mut scratch))? {
                let mut order = rest.to_vec();
                order[..rest.len().min(choice + 1)].rotate_right(rest.len().min(1));
                stack.push((child, order));
            }
            Ok(())
        });
        searched.map_or((Err(Overflow), Vec::new()), |units| {
            (Ok(Leaves { rays: rays.into_iter().collect(), pieces }), units)
        })
    }

    fn count(output: &Self::Output) -> usize {
        output.as_ref().map_or(0, |leaves| leaves.pieces.len())
    }
}

impl<W: Word> Enumeration<W> {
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
        let mut corners = graph.corners(inequalities.len());
        if let Some(level) = self.symmetric.as_ref().filter(|level| level.polytope == next) {
            let mut seen = FxHashSet::default();
            corners.retain(|corner| {
                let first = !seen.contains(&corner.points);
                let image = |&[a, b]: &[usize; 2], g: &Permutation| [g[a].min(g[b]), g[a].max(g[b])];
                seen.extend(first.then(|| orbit(&corner.points, &level.actions, image)).into_iter().flatten());
                first
            });
            // The order that made the edges disjoint is not symmetric, so each one kept has all its faces.
            corners.iter_mut().for_each(Corner::close);
        }
        if self.positive && graph.is_pointed() {
            corners.retain(|corner| corner.rays.iter().any(|&r| graph.ray(r)[0].signum().is_gt()));
        }
        W::require(graph.height() + self.height + carry_bits(inequalities[0].len()))?;
        let (mut lowest, mut values) = (vec![0; graph.len() * rest.len()], Vec::new());
        let mut children = Vec::with_capacity(corners.len());
        for corner in corners {
            // The polytope with the symmetries must come before any other that splits a cone.
            if !graph.is_pointed()
                || rest.is_empty()
                || self.symmetric.as_ref().is_some_and(|level| next < level.polytope)
            {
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
            let fan = tropical_prevariety(n, &supports, &[], false);
            assert!(fan.equals(&super::super::cayley_prevariety(n, &supports)), "{supports:?}");
            assert!(
                tropical_prevariety(n, &supports, &[], true)
                    .equals(&tropical_prevariety(n, &supports, &[], false).positive_part())
            );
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
