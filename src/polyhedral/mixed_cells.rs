//! Mixed cells and the mixed volume: the search through the cells of a tropical homotopy, in units of work.

use super::regeneration::{Cell, HEIGHT_BITS, Regeneration};
use super::screening::{Screen, TooLarge};
use super::support::Support;
use super::word::{Overflow, Word, exactly};
use crate::job::{self, Progress, Seed, Subtrees, Work};
use crate::number::{IBig, RBig};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// The cells that the first unit of work visits.
const FIRST_BUDGET: usize = 128;

#[derive(Clone, Serialize, Deserialize)]
pub struct MixedCell {
    /// For each support, the positions of the two points of its edge.
    pub edges: Vec<[usize; 2]>,
    pub volume: IBig,
    /// `normal . a + height(a)` is least on the edges.
    pub normal: Vec<f64>,
}

/// The mixed cells that some heights induce.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subdivision {
    pub heights: Vec<Vec<i64>>,
    pub cells: Vec<MixedCell>,
}

impl<W: Word> Regeneration<W> {
    fn add(&self, found: &mut Found, cell: Cell<W>) -> Result<(), Overflow> {
        let volume: IBig = cell.volume.clone().into();
        (found.count, found.volume) = (found.count + 1, &found.volume + &volume);
        if self.keeps_cells {
            let ratio = |x: W| RBig::from_parts_signed(x.into(), volume.clone()).to_f64().value();
            let normal = self.stages.last().map_or(Ok(Vec::new()), |stage| self.normal(stage, &cell))?;
            found.cells.push(MixedCell { normal: normal.into_iter().map(ratio).collect(), edges: cell.edges, volume });
        }
        Ok(())
    }

    /// The same search in floats, while the numbers are short.
    fn screened(&self, unit: &Subtrees<Cell<W>>) -> Result<Searched<W>, TooLarge> {
        let (mut screen, mut found) = (Screen::new(self), Found::default());
        let unit = unit.try_map(|cell| screen.in_floats(cell))?;
        let units = job::vectorized!(unit.search(
            FIRST_BUDGET,
            #[inline(always)]
            |cell, stack| match cell.stage == self.n {
                true if self.keeps_cells => self.add(&mut found, screen.exact(&cell)).map_err(|Overflow| TooLarge),
                true => {
                    (found.count, found.volume) = (found.count + 1, &found.volume + cell.volume as u64);
                    screen.discard(cell);
                    Ok(())
                }
                false => screen.advance(cell, stack),
            }
        ))?;
        let exact = |unit: &Subtrees<Cell<f64>>| unit.try_map(|cell| Ok(screen.exact(cell)));
        Ok((found, units.iter().map(exact).collect::<Result<_, _>>()?))
    }

    /// The oracle of that, for numbers of any size.
    fn plain(&self, unit: Subtrees<Cell<W>>) -> Result<Searched<W>, Overflow> {
        let mut found = Found::default();
        let units = unit.search(FIRST_BUDGET, |cell, stack| match cell.stage == self.n {
            true => self.add(&mut found, cell),
            false => job::vectorized!(self.advance(cell, stack)),
        })?;
        Ok((found, units))
    }

    fn all(&self) -> Result<Found, Overflow> {
        let mut all = Found::default();
        for found in job::share(self, vec![Subtrees::new(self.root()?)], &Progress::new("mixed cells", None)) {
            let Found { volume, cells, .. } = found?;
            all.volume += volume;
            all.cells.extend(cells);
        }
        Ok(all)
    }
}

/// What a unit has found, and the units that it leaves.
type Searched<W> = (Found, Vec<Subtrees<Cell<W>>>);

/// The finished cells of a part of the search.
#[derive(Default, Serialize, Deserialize)]
pub struct Found {
    count: usize,
    volume: IBig,
    cells: Vec<MixedCell>,
}

impl<W: Word> Work for Regeneration<W> {
    type Unit = Subtrees<Cell<W>>;
    type Output = Result<Found, Overflow>;

    fn name() -> String {
        format!("mixed cells in {}", W::NAME)
    }

    fn run(&self, unit: Self::Unit) -> (Self::Output, Vec<Self::Unit>) {
        let searched = self.screened(&unit).or_else(|TooLarge| self.plain(unit));
        searched.map_or((Err(Overflow), Vec::new()), |(found, units)| (Ok(found), units))
    }

    fn count(output: &Self::Output) -> usize {
        output.as_ref().map_or(0, |found| found.count)
    }
}

fn random_heights(supports: &[Support], seed: Seed) -> Vec<Vec<i64>> {
    let mut random = seed.random();
    supports.iter().map(|support| support.iter().map(|_| random.random_range(0..1 << HEIGHT_BITS)).collect()).collect()
}

/// The mixed volume of `n` supports in `n` variables.
pub fn mixed_volume(supports: &[Support], seed: Seed) -> IBig {
    let supports: Vec<Support> = supports.iter().map(|support| super::outer_points(support)).collect();
    search(&supports, &random_heights(&supports, seed), false, seed).volume
}

fn search(supports: &[Support], heights: &[Vec<i64>], keeps_cells: bool, seed: Seed) -> Found {
    let small = || Regeneration::<i64>::new(supports, heights, keeps_cells, seed)?.all();
    exactly(small, || Regeneration::<IBig>::new(supports, heights, keeps_cells, seed)?.all())
}

/// The mixed cells of `n` supports in `n` variables, for random heights.
pub fn mixed_subdivision(supports: &[Support], seed: Seed) -> Subdivision {
    let heights = random_heights(supports, seed);
    Subdivision { cells: search(supports, &heights, true, seed).cells, heights }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checkpoints hold the results of units, so the two must agree to the byte.
    #[test]
    fn floats_take_the_steps_of_integers() {
        let mut random = Seed(6).random();
        for round in 0..40u64 {
            let n = 2 + round as usize % 5;
            let mut point = |_| (0..n).map(|_| random.random_range(0..3)).collect();
            let supports: Vec<Support> =
                (0..n).map(|_| super::super::outer_points(&(0..9).map(&mut point).collect::<Support>())).collect();
            let mut heights = random_heights(&supports, Seed(round));
            // Low heights make ties.
            heights.iter_mut().flatten().filter(|_| round % 3 == 0).for_each(|h| *h %= 4);
            let search = Regeneration::<i64>::new(&supports, &heights, true, Seed(round)).unwrap();
            let mut units = vec![Subtrees::new(search.root().unwrap())];
            while let Some(unit) = units.pop() {
                let (screened, plain) = (search.screened(&unit), search.plain(unit).unwrap());
                if let Ok(screened) = screened {
                    assert_eq!(postcard::to_stdvec(&screened), postcard::to_stdvec(&plain));
                } else {
                    assert!(n > 4);
                }
                units.extend(plain.1);
            }
        }
    }

    #[test]
    fn the_volume_depends_on_neither_heights_nor_order_and_is_multilinear() {
        let mut random = Seed(5).random();
        for round in 0..100u64 {
            let n = 1 + round as usize % 4;
            let mut point = |_| (0..n).map(|_| random.random_range(-1..3)).collect();
            let mut supports: Vec<Support> =
                (0..n).map(|_| super::super::outer_points(&(0..5).map(&mut point).collect::<Support>())).collect();
            let volume = mixed_volume(&supports, Seed(round));
            // Flat heights make every comparison a tie.
            let flat: Vec<Vec<i64>> = supports.iter().map(|support| vec![0; support.len()]).collect();
            assert_eq!(search(&supports, &flat, false, Seed(0)).volume, volume);
            supports.reverse();
            supports[0].iter_mut().flatten().for_each(|x| *x <<= 35);
            assert_eq!(mixed_volume(&supports, Seed(round + 1)), volume << 35);
        }
    }
}
