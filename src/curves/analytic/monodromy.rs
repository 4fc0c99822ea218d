//! The monodromy of a curve over the line of x.
//!
//! A minimal spanning tree joins the critical values; its edges keep well away from the others (Poteaux, "Computing Monodromy
//! Groups Defined by Plane Algebraic Curves"). A walk round the tree encloses them all, and is the product of a loop round each.

use super::continuation::{Continuation, LabelledFibre, argument};
use crate::curves::invariants::{Cover, CurveError, CurveIdeal};
use crate::job::{self, Progress};
use crate::number::{Field, Number};
use std::f64::consts::TAU;

/// In log2, the radius of a loop relative to the distance of the nearest other value.
const RADIUS: f64 = -1.5;

/// The children of each value, with the first at the root, by Prim's method.
fn spanning_tree(paths: &Continuation) -> Vec<Vec<usize>> {
    let count = paths.critical.all.len();
    let mut children = vec![Vec::new(); count];
    let mut outside: Vec<(usize, usize, f64)> = (1..count).map(|k| (k, 0, f64::INFINITY)).collect();
    let mut last = 0;
    while !outside.is_empty() {
        job::poll();
        let distances = paths.distances(paths.value(last));
        for (k, parent, distance) in outside.iter_mut().filter(|(k, _, known)| distances[*k] < *known) {
            (*parent, *distance) = (last, distances[*k]);
        }
        let nearest = (0..outside.len()).min_by(|&i, &j| outside[i].2.total_cmp(&outside[j].2)).unwrap_or(0);
        let (k, parent, _) = outside.swap_remove(nearest);
        children[parent].push(k);
        last = k;
    }
    children
}

struct TreeWalk {
    paths: Continuation,
    children: Vec<Vec<usize>>,
    /// The critical values in the order of their loops, with the permutations.
    loops: Vec<(usize, Vec<usize>)>,
    progress: Progress,
}

impl TreeWalk {
    /// The point of the circle round one value that faces another.
    fn port(&self, k: usize, other: usize) -> Number {
        let direction = argument(&self.paths.value(other).minus(self.paths.value(k)));
        self.paths.beside(k, self.paths.clearance(k) + RADIUS, direction)
    }

    /// From a point of its circle, counterclockwise round the subtree of a value. Its own loop comes last.
    fn visit(&mut self, k: usize, arrival: LabelledFibre) {
        job::stack::check();
        let angle_of = |x: &Number| argument(&x.minus(self.paths.value(k)));
        let turn_to =
            |&child: &usize| ((angle_of(self.paths.value(child)) - angle_of(&arrival.x)).rem_euclid(TAU), child);
        let mut exits: Vec<(f64, usize)> = self.children[k].iter().map(turn_to).collect();
        job::sort_by(&mut exits, |a, b| a.0.total_cmp(&b.0));
        let (mut fibre, mut turned) = (arrival.clone(), 0.0);
        for (angle, child) in exits {
            let (exit, entry) = (self.port(k, child), self.port(child, k));
            (fibre, turned) = (self.paths.turn(fibre, k, angle - turned, &exit), angle);
            let there = self.paths.follow(fibre.clone(), &entry);
            self.visit(child, there);
        }
        let end = self.paths.turn(fibre, k, TAU - turned, &arrival.x);
        let permutation = end.sheets.iter().map(|disk| arrival.place_of(disk).expect("the fibre has all sheets"));
        self.loops.push((k, permutation.collect()));
        self.progress.advance(1);
    }
}

/// A branch point, with `None` for infinity, and where a counterclockwise loop round it takes each sheet.
pub type BranchLoop = (Option<Number>, Vec<usize>);

/// One after the other, the loops take each sheet to itself.
pub fn monodromy(ideal: &CurveIdeal, bits: usize) -> Result<Vec<BranchLoop>, CurveError> {
    ideal.require_complex()?;
    let Cover { curve, field, .. } = Cover::new(ideal)?;
    let (n, mut paths) = (curve.exponent_range(1).1 as usize, Continuation::new(curve, &field, None));
    if n == 1 || paths.critical.all.is_empty() {
        return Ok(Vec::new());
    }
    let base = paths.start(paths.beside(0, paths.clearance(0) + RADIUS, 0.0));
    let progress = Progress::new("loops", Some(paths.critical.all.len() as _));
    let mut walk = TreeWalk { children: spanning_tree(&paths), paths, loops: Vec::new(), progress };
    walk.visit(0, base);

    let (mut product, mut all): (Vec<usize>, _) = ((0..n).collect(), Vec::new());
    let moves = |permutation: &[usize]| !permutation.iter().copied().eq(0..n);
    for (k, permutation) in walk.loops.into_iter().filter(|found| moves(&found.1)) {
        product.iter_mut().for_each(|sheet| *sheet = permutation[*sheet]);
        all.push((Some(walk.paths.critical.presented(k, bits)), permutation));
    }
    let mut inverse = vec![0; n];
    product.iter().enumerate().for_each(|(sheet, &image)| inverse[image] = sheet);
    all.extend(moves(&inverse).then_some((None, inverse)));
    Ok(all)
}
