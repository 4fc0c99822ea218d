//! A place on one path, and the moves from which endgames are made.

use super::deformation::Deformation;
use super::pack::Pack;
use super::precision::{Scalar, with_pack};
use super::tracker::{Leg, Pilot, Place, Waypoint};
use crate::newton::{Request, newton_series};
use crate::number::{BigComplex, ComplexDd, Field, Number};
use crate::poly::Polynomial;
use crate::series::Series;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The working precision has this many bits more than the coordinates that are shown.
const GUARD_BITS: usize = 48;
/// A move that fails is tried this many times in all, with the precision doubled each time.
const TRIES: usize = 3;
/// A loop has at least this many corners, so that it keeps its distance from 0.
const MIN_CORNERS: usize = 8;

#[derive(Clone)]
pub struct Path {
    deformation: Arc<Deformation>,
    /// In the scaled variables, at the working precision.
    x: Vec<Number>,
    s: Number,
    bits: usize,
    /// The steps of all moves on this path, from whichever place.
    steps: Arc<AtomicUsize>,
}

/// Visits given parameters in turn.
struct Itinerary<S> {
    start: Place<S>,
    stops: Vec<S>,
    visited: Vec<Vec<S>>,
    begun: bool,
    steps: usize,
}

impl<S: Scalar> Pilot<S> for Itinerary<S> {
    fn first(&mut self) -> Place<S> {
        self.start.clone()
    }

    fn next(&mut self, reached: Option<Waypoint<S>>, steps: usize) -> Option<Leg<S>> {
        self.steps += steps;
        let place = reached?.place;
        if std::mem::replace(&mut self.begun, true) {
            self.visited.push(place.x);
        }
        self.stops.get(self.visited.len()).cloned().map(Leg::Sample)
    }
}

fn working_bits(bits: usize) -> usize {
    (bits + GUARD_BITS).max(ComplexDd::BITS)
}

/// For each path, its places at the stops that it reached.
fn travel<P: Pack>(paths: &[&Path], stops: &[Number], bits: usize) -> Vec<Vec<Path>> {
    let scalar = |x: &Number| P::Scalar::with_bits(x, bits);
    let itinerary = |path: &&Path| {
        let start = Place { x: path.x.iter().map(scalar).collect(), t: scalar(&path.s) };
        Itinerary { start, stops: stops.iter().map(scalar).collect(), visited: Vec::new(), begun: false, steps: 0 }
    };
    let mut itineraries: Vec<_> = paths.iter().map(itinerary).collect();
    let mut pilots: Vec<_> = itineraries.iter_mut().map(|itinerary| itinerary as &mut dyn Pilot<P::Scalar>).collect();
    paths.iter().take(1).for_each(|path| path.deformation.track::<P>(&mut pilots, bits, 3.0));
    let places = |(itinerary, path): (Itinerary<P::Scalar>, &&Path)| {
        path.steps.fetch_add(itinerary.steps, Relaxed);
        let place = |(x, s): (&Vec<P::Scalar>, &Number)| Path {
            x: x.iter().map(Field::to_number).collect(),
            s: s.clone(),
            ..(*path).clone()
        };
        itinerary.visited.iter().zip(stops).map(place).collect()
    };
    itineraries.into_iter().zip(paths).map(places).collect()
}

impl Path {
    /// The start of a path, in the scaled variables.
    pub(super) fn new(deformation: &Arc<Deformation>, start: &[ComplexDd], bits: usize) -> Path {
        let x = start.iter().map(Field::to_number).collect();
        Path { deformation: deformation.clone(), x, s: Number::one(), bits, steps: Arc::default() }
    }

    /// Takes paths of one homotopy through the stops, on all threads. A list ends where its path failed.
    pub(super) fn visit_all(paths: &[&Path], stops: &[Number]) -> Vec<Vec<Path>> {
        let bits = working_bits(paths.first().map_or(0, |path| path.bits));
        with_pack!(bits, P => travel::<P>(paths, stops, bits))
    }

    fn visit(&self, stops: &[Number]) -> Option<Vec<Path>> {
        let mut runs = (0..TRIES)
            .map(|k| working_bits(self.bits) << k)
            .map(|bits| with_pack!(bits, P => travel::<P>(&[self], stops, bits)));
        runs.find_map(|mut run| run.pop().filter(|places| places.len() == stops.len()))
    }

    /// The place at `s`, along the straight line. `None` if that meets a singular point.
    pub fn advance(&self, s: &Number) -> Option<Path> {
        self.visit(std::slice::from_ref(s))?.pop()
    }

    /// The places at `n` equal steps once round 0.
    pub fn circle(&self, n: usize) -> Option<Vec<Path>> {
        let (between, bits) = (MIN_CORNERS.div_ceil(n), working_bits(self.bits) + 32);
        let turn = BigComplex::root_of_unity(n * between, bits);
        let corners = std::iter::successors(Some(self.s.to_big(bits).times(&turn)), |s| Some(s.times(&turn)));
        let stops: Vec<Number> = corners.take(n * between - 1).map(|s| s.to_number()).chain([self.s.clone()]).collect();
        Some(self.visit(&stops)?.into_iter().skip(between - 1).step_by(between).collect())
    }

    pub fn with_precision(&self, bits: usize) -> Option<Path> {
        Path { bits, ..self.clone() }.advance(&self.s)
    }

    pub fn precision(&self) -> usize {
        self.bits
    }

    pub fn steps(&self) -> usize {
        self.steps.load(Relaxed)
    }

    pub fn parameter(&self) -> Number {
        self.s.to_float(self.bits)
    }

    fn unscaled(&self, j: usize, x: &Number) -> Number {
        Number::big(x.to_big(self.bits).shifted(self.deformation.target.shifts[j]), false)
    }

    pub fn coordinates(&self) -> Vec<Number> {
        self.x.iter().enumerate().map(|(j, x)| self.unscaled(j, x)).collect()
    }

    /// Each coordinate at `s + t` as a series up to `t^degree`.
    pub fn taylor(&self, degree: usize) -> Option<Vec<Series>> {
        let constant = |c: &Number| Polynomial::constant(1, c.clone());
        let moving = constant(&self.s.to_exact()).plus(&Polynomial::variable(1, 0));
        let start: Vec<Polynomial> =
            [moving].into_iter().chain(self.x.iter().map(|x| constant(&x.to_float(self.bits)))).collect();
        let request = Request { order: (degree as i64 + 1).into(), precision: Some(self.bits) };
        let series = newton_series(&self.deformation.system, &start, &request).ok()?.series();
        Some(
            series
                .iter()
                .enumerate()
                .map(|(j, s)| s.truncated(request.order).map_coefficients(|c| self.unscaled(j, c)))
                .collect(),
        )
    }
}
