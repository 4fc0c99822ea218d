//! The steps from cell to cell in a tropical homotopy (Jensen, "Tropical Homotopy Continuation").
//!
//! It starts from the one cell of n simplices. Stage k puts the k-th support inside its simplex,
//! scaled up to fit, and lowers the heights of that support from infinity until no cell uses the
//! simplex. Ties are broken by a symbolic perturbation of the heights, so any heights will do.

use super::support::Support;
use super::word::{Overflow, Word, carry_bits};
use crate::job::{self, Seed};
use crate::number::IBig;
use rand::RngExt;
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

/// Heights this large make ties, which the polyhedral homotopy cannot use, very rare.
pub const HEIGHT_BITS: u32 = 28;

/// The point configurations of one stage, one after the other.
#[derive(Serialize, Deserialize)]
pub struct Stage<W> {
    /// Where each configuration begins, and where the last ends.
    pub offsets: Vec<usize>,
    pub points: Vec<Vec<W>>,
    /// For each coordinate, its value at each point.
    columns: Vec<Vec<W>>,
    pub heights: Vec<W>,
    /// How many points at the start of this stage's configuration are those of the support.
    pub moving: usize,
    /// The size of the simplex that follows them.
    pub degree: W,
    /// Bounds on the bits of coordinates and of heights.
    pub bits: (u32, u32),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Cell<W> {
    pub stage: usize,
    pub edges: Vec<[usize; 2]>,
    /// The absolute determinant of the edges.
    pub volume: W,
    /// For each edge, the vector whose product is `volume` with that edge and 0 with the others.
    pub dual: Vec<W>,
}

#[derive(Serialize, Deserialize)]
pub struct Regeneration<W> {
    pub n: usize,
    /// Whether the cells are wanted, or only their volume.
    pub keeps_cells: bool,
    pub stages: Vec<Stage<W>>,
}

/// Which ends of an edge go on with a point c that has reached the cell, from how c lies along the edge beside each end. A point
/// inside the edge splits the cell. Beyond it two cells merge, and only one may go on.
#[inline(always)]
pub fn kept_ends(beside_a: Ordering, beside_b: Ordering, [a, b]: [usize; 2], c: usize) -> [bool; 2] {
    [beside_a.is_gt() && (beside_b.is_le() || a < c), beside_b.is_lt() && (beside_a.is_ge() || b < c)]
}

impl<W: Word> Stage<W> {
    fn new(
        k: usize,
        supports: &[Support],
        heights: &[Vec<i64>],
        simplex_heights: &[Vec<i64>],
    ) -> Result<Self, Overflow> {
        let n = supports.len();
        let (mut offsets, mut points, mut lifted) = (vec![0], Vec::<Vec<IBig>>::new(), Vec::new());
        let mut degree = IBig::ONE;
        for (i, support) in supports.iter().enumerate() {
            let mut scale = IBig::ONE;
            if i <= k {
                let corner: Vec<i64> = (0..n).map(|j| support.iter().map(|p| p[j]).min().unwrap_or(0)).collect();
                points.extend(support.iter().map(|p| p.iter().zip(&corner).map(|(x, low)| (x - low).into()).collect()));
                lifted.extend(heights[i].iter().map(|&h| IBig::from(h)));
                scale = points[offsets[i]..].iter().map(|p| p.iter().sum()).fold(IBig::ONE, IBig::max);
                degree = scale.clone();
            }
            if i >= k {
                points.extend((0..=n).map(|vertex| (1..=n).map(|j| &scale * u8::from(j == vertex)).collect()));
                lifted.extend(simplex_heights[i].iter().map(|h| &scale * h));
            }
            offsets.push(points.len());
        }
        let words = |numbers: &Vec<IBig>| numbers.iter().map(W::from_big).collect::<Result<Vec<W>, _>>();
        let (points, heights) = (points.iter().map(words).collect::<Result<Vec<_>, _>>()?, words(&lifted)?);
        Ok(Stage {
            columns: (0..n).map(|j| points.iter().map(|p| p[j].clone()).collect()).collect(),
            bits: (W::height(&points.concat()), W::height(&heights)),
            moving: supports[k].len(),
            degree: W::from_big(&degree)?,
            offsets,
            points,
            heights,
        })
    }

    /// Adds the product of `vector` with each point to `values`.
    #[inline(always)]
    fn add_products(&self, vector: &[W], values: &mut [W]) {
        for (x, column) in vector.iter().zip(&self.columns) {
            values.iter_mut().zip(column).for_each(|(value, c)| *value = value.plus(&x.times(c)));
        }
    }
}

impl<W: Word> Regeneration<W> {
    pub fn new(supports: &[Support], heights: &[Vec<i64>], keeps_cells: bool, seed: Seed) -> Result<Self, Overflow> {
        let (n, mut random) = (supports.len(), seed.derive(1).random());
        // With these heights the one cell has the edges from the origin to the unit vectors.
        let mut height = |i, j| if j == 0 || j == i + 1 { 0 } else { random.random_range(1..1 << HEIGHT_BITS) };
        let simplices: Vec<Vec<i64>> = (0..n).map(|i| (0..=n).map(|j| height(i, j)).collect()).collect();
        let stages = (0..n).map(|k| Stage::new(k, supports, heights, &simplices)).collect::<Result<_, _>>()?;
        Ok(Regeneration { n, keeps_cells, stages })
    }

    pub fn root(&self) -> Result<Cell<W>, Overflow> {
        let dual = (0..self.n * self.n).map(|k| W::from(i64::from(k % (self.n + 1) == 0))).collect();
        self.enter(Cell { stage: 0, edges: (1..=self.n).map(|j| [0, j]).collect(), volume: 1.into(), dual }, 0)
    }

    /// Scales up the simplex of stage `k`, if there is such a stage.
    fn enter(&self, mut cell: Cell<W>, k: usize) -> Result<Cell<W>, Overflow> {
        cell.stage = k;
        if let Some(Stage { degree, moving, bits, .. }) = self.stages.get(k) {
            W::require(self.height(&cell) + bits.0)?;
            cell.edges[k] = cell.edges[k].map(|vertex| vertex + moving);
            cell.volume = cell.volume.times(degree);
            let others = cell.dual.chunks_exact_mut(self.n).enumerate().filter(|(i, _)| *i != k);
            others.for_each(|(_, dual)| dual.iter_mut().for_each(|x| *x = x.times(degree)));
        }
        Ok(cell)
    }

    #[inline(always)]
    fn height(&self, cell: &Cell<W>) -> u32 {
        W::height(&cell.dual).max(W::height(std::slice::from_ref(&cell.volume)))
    }

    /// The normal of the cell at the fixed heights, times its volume.
    #[inline(always)]
    pub fn normal(&self, stage: &Stage<W>, cell: &Cell<W>) -> Result<Vec<W>, Overflow> {
        W::require(self.height(cell) + stage.bits.0 + stage.bits.1 + 2 * carry_bits(self.n) + 2)?;
        let mut normal = vec![W::from(0); self.n];
        for ((&[a, b], offset), dual) in cell.edges.iter().zip(&stage.offsets).zip(cell.dual.chunks_exact(self.n)) {
            let drop = stage.heights[offset + a].minus(&stage.heights[offset + b]);
            normal.iter_mut().zip(dual).for_each(|(x, d)| *x = x.plus(&drop.times(d)));
        }
        Ok(normal)
    }

    /// The coordinates of the vector from point `from` to point `to` in the edges, times the volume.
    #[inline(always)]
    fn coordinates(&self, stage: &Stage<W>, cell: &Cell<W>, from: usize, to: usize) -> Vec<W> {
        let vector: Vec<W> = stage.points[to].iter().zip(&stage.points[from]).map(|(x, y)| x.minus(y)).collect();
        cell.dual.chunks_exact(self.n).map(|dual| W::dot(dual, &vector)).collect()
    }

    /// How far point `c` of configuration `i` lies above the cell, as a linear form in all heights.
    fn circuit(&self, stage: &Stage<W>, cell: &Cell<W>, i: usize, c: usize) -> Vec<W> {
        let (mut circuit, base) = (vec![W::from(0); stage.points.len()], stage.offsets[i] + cell.edges[i][0]);
        for ((x, &[a, b]), offset) in
            self.coordinates(stage, cell, base, c).into_iter().zip(&cell.edges).zip(&stage.offsets)
        {
            (circuit[offset + b], circuit[offset + a]) = (W::from(0).minus(&x), x);
        }
        (circuit[c], circuit[base]) = (cell.volume.clone(), circuit[base].minus(&cell.volume));
        circuit
    }

    /// The first point to reach the cell as the support sinks, with its configuration.
    #[inline(always)]
    fn next_contact(&self, stage: &Stage<W>, cell: &Cell<W>) -> Result<Option<(usize, usize)>, Overflow> {
        let k = cell.stage;
        let normal = self.normal(stage, cell)?;
        let mut levels: Vec<W> = stage.heights.iter().map(|h| h.times(&cell.volume)).collect();
        stage.add_products(&normal, &mut levels);
        let mut speeds = vec![W::from(0); levels.len()];
        speeds[stage.offsets[k]..][..stage.moving].fill(cell.volume.clone());
        let [a, b] = cell.edges[k].map(|point| i64::from(point < stage.moving));
        let turn: Vec<W> = cell.dual[k * self.n..][..self.n].iter().map(|x| x.times(&(a - b).into())).collect();
        stage.add_products(&turn, &mut speeds);

        let mut first: Option<(W, W, usize, usize)> = None;
        for i in 0..self.n {
            let base = stage.offsets[i] + cell.edges[i][0];
            for c in (stage.offsets[i]..stage.offsets[i + 1]).filter(|&c| speeds[c] > speeds[base]) {
                let (gap, speed) = (levels[c].minus(&levels[base]), speeds[c].minus(&speeds[base]));
                let sooner = first.as_ref().is_none_or(|(best_gap, best_speed, best_i, best_c)| {
                    let compare = |x: &W, y: &W| W::compare_products(x, best_speed, y, &speed);
                    let perturbed = || {
                        let (own, best) =
                            (self.circuit(stage, cell, i, c), self.circuit(stage, cell, *best_i, *best_c));
                        own.iter().zip(&best).map(|(x, y)| compare(x, y)).find(|o| o.is_ne()).unwrap_or(Ordering::Equal)
                    };
                    compare(&gap, best_gap).then_with(perturbed).is_lt()
                });
                if sooner {
                    first = Some((gap, speed, i, c));
                }
            }
        }
        Ok(first.map(|(_, _, i, c)| (i, c - stage.offsets[i])))
    }

    /// The cell with another edge in configuration `i`.
    #[inline(always)]
    fn pivot(&self, stage: &Stage<W>, mut cell: Cell<W>, i: usize, edge: [usize; 2]) -> Result<Cell<W>, Overflow> {
        let mut x = self.coordinates(stage, &cell, stage.offsets[i] + edge[0], stage.offsets[i] + edge[1]);
        W::require(self.height(&cell) + W::height(&x) + 1)?;
        let kept = cell.dual[i * self.n..][..self.n].to_vec();
        for (dual, x_j) in cell.dual.chunks_exact_mut(self.n).zip(&x) {
            dual.iter_mut().zip(&kept).for_each(|(d, k)| *d = d.times(&x[i]).minus(&k.times(x_j)));
        }
        W::divide_all(&mut cell.dual, &cell.volume);
        cell.dual[i * self.n..][..self.n].clone_from_slice(&kept);
        // Positive, since only edges that run the same way as the old one are taken.
        cell.volume = x.swap_remove(i);
        cell.edges[i] = edge;
        Ok(cell)
    }

    /// Pushes the cells that follow a cell of an unfinished stage.
    #[inline(always)]
    pub fn advance(&self, cell: Cell<W>, next: &mut Vec<Cell<W>>) -> Result<(), Overflow> {
        job::poll();
        let (k, stage) = (cell.stage, &self.stages[cell.stage]);
        if cell.edges[k].iter().all(|&point| point < stage.moving) {
            next.push(self.enter(cell, k + 1)?);
        } else if let Some((i, c)) = self.next_contact(stage, &cell)? {
            let ([a, b], points) = (cell.edges[i], &stage.points[stage.offsets[i]..]);
            let dual = &cell.dual[i * self.n..][..self.n];
            let position = W::dot(dual, &points[c]).minus(&W::dot(dual, &points[a]));
            let [keeps_a, keeps_b] = kept_ends(position.signum(), position.cmp(&cell.volume), [a, b], c);
            if keeps_a && keeps_b {
                next.push(self.pivot(stage, cell.clone(), i, [a, c])?);
            }
            if keeps_a || keeps_b {
                next.push(self.pivot(stage, cell, i, if keeps_b { [c, b] } else { [a, c] })?);
            }
        }
        Ok(())
    }
}
