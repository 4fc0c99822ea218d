//! A place on one path, and the moves from which endgames are made.

use super::deformation::Deformation;
use super::tracker::{Leg, PathPoint, Route, Waypoint};
use crate::newton::{Request, newton_series};
use crate::number::lanes::precision::{Floats, with_floats};
use crate::number::lanes::scalar::LaneValue;
use crate::number::{BigComplex, ComplexDd, Field, Number};
use crate::numeric::evaluator::TINY;
use crate::poly::Polynomial;
use crate::series::Series;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The working precision has this many bits more than the coordinates that are shown.
const GUARD_BITS: usize = 48;
/// A move that fails is tried again with twice the precision, up to this many times that of the path.
const MAX_WIDENING: usize = 8;
/// A loop has at least this many corners, so that it keeps its distance from 0.
const MIN_CORNERS: usize = 8;
/// One move changes the size of the parameter by at most 2 to this power, so that one frame fits all of it.
const STRIDE: f64 = 4.0;
/// Sizes between 2 to this power and its reciprocal need no frame.
const MODERATE: f64 = 30.0;

#[derive(Clone)]
pub struct Path {
    deformation: Arc<Deformation>,
    /// Each variable of the user is its scaled one times 2 to this power.
    shifts: Arc<[isize]>,
    /// In the scaled variables, at the working precision.
    x: Vec<Number>,
    s: Number,
    bits: usize,
    /// The precision that the last move needed.
    working: usize,
    /// The powers of 2 in which the tracker measures s and each coordinate from here, so that none is lost for being tiny.
    frame: Vec<isize>,
    /// The coordinates that are zero along the whole path.
    zeros: Vec<usize>,
    /// The steps of all moves on this path, from whichever place.
    steps: Arc<AtomicUsize>,
}

/// Visits given parameters in turn.
struct Itinerary<S> {
    start: PathPoint<S>,
    stops: Vec<S>,
    visited: Vec<Waypoint<S>>,
    begun: bool,
    steps: usize,
}

impl<S: LaneValue> Route<S> for Itinerary<S> {
    fn first(&mut self) -> PathPoint<S> {
        self.start.clone()
    }

    fn next(&mut self, reached: Option<Waypoint<S>>, steps: usize) -> Option<Leg<S>> {
        self.steps += steps;
        let waypoint = reached?;
        if std::mem::replace(&mut self.begun, true) {
            self.visited.push(waypoint);
        }
        self.stops.get(self.visited.len()).cloned().map(Leg::Sample)
    }
}

fn working_bits(bits: usize) -> usize {
    (bits + GUARD_BITS).max(ComplexDd::BITS)
}

fn shifted(x: &Number, shift: isize, bits: usize) -> Number {
    if shift == 0 { x.clone() } else { Number::big(x.to_big(bits + 8).shifted(shift), false) }
}

/// For each path, its places at the stops that it reached. All paths have the same frame.
fn travel<F: Floats>(paths: &[&Path], stops: &[Number], bits: usize) -> Vec<Vec<Path>> {
    let Some(Path { deformation, frame, .. }) = paths.first() else { return Vec::new() };
    let scalar = |(x, shift): (&Number, &isize)| F::Scalar::with_bits(&shifted(x, -shift, bits), bits);
    let itinerary = |path: &&Path| {
        let start =
            PathPoint { x: path.x.iter().zip(&frame[1..]).map(scalar).collect(), t: scalar((&path.s, &frame[0])) };
        let stops = stops.iter().map(|s| scalar((s, &frame[0]))).collect();
        Itinerary { start, stops, visited: Vec::new(), begun: false, steps: 0 }
    };
    let mut itineraries: Vec<_> = paths.iter().map(itinerary).collect();
    let mut routes: Vec<_> = itineraries.iter_mut().map(|itinerary| itinerary as &mut dyn Route<F::Scalar>).collect();
    deformation.track_in::<F>(frame, &mut routes, bits, 3.0);
    let places = |(itinerary, path): (Itinerary<F::Scalar>, &&Path)| {
        path.steps.fetch_add(itinerary.steps, Relaxed);
        itinerary.visited.iter().zip(stops).map(|(waypoint, s)| path.moved(waypoint, s, bits)).collect()
    };
    itineraries.into_iter().zip(paths).map(places).collect()
}

impl Path {
    /// The start of a path, in the scaled variables.
    pub fn new(deformation: &Arc<Deformation>, shifts: &[isize], start: &[ComplexDd], bits: usize) -> Path {
        Path {
            deformation: deformation.clone(),
            shifts: shifts.into(),
            x: start.iter().map(Field::to_number).collect(),
            s: Number::one(),
            bits,
            working: 0,
            frame: vec![0; start.len() + 1],
            zeros: Vec::new(),
            steps: Arc::default(),
        }
    }

    /// The place that the tracker reached at `s`, with the frame that fits there.
    fn moved<S: LaneValue>(&self, waypoint: &Waypoint<S>, s: &Number, working: usize) -> Path {
        let fitting = |size: f64| if size.abs() > MODERATE && size.is_finite() { size as isize } else { 0 };
        let (mut x, mut frame) = (Vec::new(), vec![fitting(s.magnitude())]);
        for (j, (z, (slope, _))) in waypoint.place.x.iter().zip(&waypoint.slopes).enumerate() {
            let (shift, is_zero) = (self.frame[j + 1], self.zeros.contains(&j) || z.size() < 1e5 * TINY);
            x.push(if is_zero { Number::zero() } else { shifted(&z.to_number(), shift, working) });
            // A coordinate that only passes through 0 has a large slope, and keeps its scale.
            let size = x[j].magnitude() + (1.0 + slope.norm()).log2();
            frame.push(if is_zero || s.is_zero() { shift } else { fitting(size) });
        }
        Path { x, s: s.clone(), working, frame, ..self.clone() }
    }

    /// Finds the coordinates that are zero along the whole path, for which the tracker would give only noise.
    pub fn with_zeros(mut self) -> Path {
        if self.x.iter().any(|x| x.magnitude() < -70.0) {
            // With many more bits, and at a place with no pattern.
            let frame = vec![0; self.frame.len()];
            let probe = Path { bits: 300, frame, steps: Arc::default(), ..self.clone() };
            let there = probe.advance(&self.s.times(&Number::real(0.951_374_628_3)));
            let is_zero = |&j: &usize| there.as_ref().is_some_and(|there| there.x[j].magnitude() < -280.0);
            self.zeros = (0..self.x.len()).filter(is_zero).collect();
            self.zeros.iter().for_each(|&j| (self.x[j], self.frame[j + 1]) = (Number::zero(), 0));
        }
        self
    }

    /// Takes the starts of paths of one homotopy through the stops, on all threads. A list ends where its path failed.
    pub fn visit_all(paths: &[&Path], stops: &[Number]) -> Vec<Vec<Path>> {
        let bits = working_bits(paths.first().map_or(0, |path| path.bits));
        with_floats!(bits, F => travel::<F>(paths, stops, bits))
    }

    fn visit(&self, stops: &[Number]) -> Option<Vec<Path>> {
        let least = working_bits(self.bits);
        let mut runs = std::iter::successors(Some(least.max(self.working)), |&bits| {
            (2 * bits <= MAX_WIDENING * least).then_some(2 * bits)
        })
        .map(|bits| with_floats!(bits, F => travel::<F>(&[self], stops, bits)));
        runs.find_map(|mut run| run.pop().filter(|places| places.len() == stops.len()))
    }

    /// The place at `s`, along the straight line. `None` if that meets a singular point.
    pub fn advance(&self, s: &Number) -> Option<Path> {
        let inward = s.magnitude() < self.s.magnitude();
        let (near, far) = if inward { (s, &self.s) } else { (&self.s, s) };
        let strides = if near.is_zero() { 0 } else { ((far.magnitude() - near.magnitude()) / STRIDE) as isize };
        let bits = working_bits(self.bits);
        let (near, way) = (near.to_float(bits), far.to_float(bits).minus(&near.to_float(bits)));
        let stop =
            |k: isize| near.plus(&shifted(&way, -(STRIDE as isize) * if inward { k } else { strides + 1 - k }, bits));
        (1..=strides).map(stop).chain([s.clone()]).try_fold(self.clone(), |path, s| path.visit(&[s])?.pop())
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
        Number::big(x.to_big(self.bits).shifted(self.shifts[j]), false)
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
        let coefficient =
            |j: usize, c: &Number| if self.zeros.contains(&j) { Number::zero() } else { self.unscaled(j, c) };
        let shown = |(j, s): (usize, &Series)| s.truncated(request.order).map_coefficients(|c| coefficient(j, c));
        Some(series.iter().enumerate().map(shown).collect())
    }
}
