//! The trace test for a family (Leykin, Rodriguez and Sottile, "Trace Test").
//!
//! Over a generic line of parameters t, the solutions form a curve. With a linear form l of the unknowns, its image under
//! (t, l, t l) has the plane section (t - 1)(l - c) = 0. That is the fibre over t = 1, and the points with l = c, which
//! loops of sections find. The trace test on this section shows that both parts are complete.
//!
//! The points with l = c can far outnumber the solutions. So for many solutions l is one unknown that tells them apart, and
//! the line moves only so many parameters that its loops reach most solutions. The orbits of those loops are blocks of equal
//! size, as their group is normal. So the test could then miss only as many solutions again as there are, which all loops of
//! all parameters have missed too.

use super::monodromy::{Covering, Monodromy};
use super::parameters::{BITS, PointedFamily, random_like, solves};
use super::trace::Curvature;
use crate::homotopy::course::Course;
use crate::homotopy::passage::Scaling;
use crate::job::Random;
use crate::number::{Field, Number, representatives};
use crate::poly::{Polynomial, System};
use crate::solve::random_direction;

/// The search ends after so many arcs in a row that bring no point, if they had so many paths.
const IDLE_ARCS: usize = 8;
const IDLE_PATHS: usize = 600;

/// The paths that fail on so many of those arcs are followed again.
const MENDED_ARCS: usize = 2;

/// So many solutions are many.
pub const MANY: usize = 100;

/// Regular solutions keep this share of the bits of float coefficients.
const FLOAT_SHARE: f64 = 0.8;

/// The share of many solutions that is most.
const MOST: f64 = 0.6;

/// The polynomials here are in the parameter s of a homotopy and t; those of a section are in the unknowns too.
struct LineAndSection {
    line: Vec<Polynomial>,
    section: Polynomial,
}

/// Loops move the line with the section. On one line, some points would be joined to the others by narrow necks alone.
struct PlaneSections<'a> {
    base: &'a PointedFamily<'a>,
    first_moving: usize,
    /// 1, t, l and t l.
    monomials: [Polynomial; 4],
    ends: Vec<LineAndSection>,
    /// All equations in t and the unknowns, if there are more than unknowns.
    surplus: Option<System>,
}

fn random_sum(terms: &[Polynomial], random: &mut Random) -> Polynomial {
    Polynomial::sum(terms[0].variables(), terms.iter().map(|f| f.scaled(&random_direction(random).to_float(BITS))))
}

fn with_section(curve: System, section: Polynomial) -> System {
    System::new(curve.variables, curve.equations.into_iter().chain([section]))
}

impl<'a> PlaneSections<'a> {
    /// l is made of these unknowns, each over its size.
    fn new(
        base: &'a PointedFamily<'a>,
        first_moving: usize,
        unknowns: &[usize],
        sizes: &Scaling,
        random: &mut Random,
    ) -> Self {
        let n = base.family.unknowns.len() + 2;
        let scaled =
            |&j: &usize| Polynomial::variable(n, j + 2).scaled(&Number::exp2(-sizes.0[j] as f64).to_float(BITS));
        let (one, t) = (Polynomial::constant(n, Number::one()), Polynomial::variable(n, 1));
        let form = random_sum(&unknowns.iter().map(scaled).collect::<Vec<_>>(), random);
        let section = t.minus(&one).times(&form.minus(&random_sum(std::slice::from_ref(&one), random)));
        let monomials = [one, t.times(&form), t, form];
        let mut sections = PlaneSections { base, first_moving, monomials, ends: Vec::new(), surplus: None };
        let line = sections.line_through(&base.values, random);
        let without_s = |curve: System| curve.map(n - 1, |f| f.restricted(&(1..n).collect::<Vec<_>>()));
        sections.surplus = base.has_surplus().then(|| without_s(base.family.along(&line, None)));
        sections.ends = vec![LineAndSection { line, section }, sections.random_member(&Course::new(0.0, 0.0), random)];
        sections
    }

    fn line_through(&self, values: &[Number], random: &mut Random) -> Vec<Polynomial> {
        let through = |(k, value): (usize, &Number)| {
            let direction = if k < self.first_moving { Number::zero() } else { random_like(value, random) };
            Polynomial::from_dense(2, 1, &[value.minus(&direction), direction])
        };
        values.iter().enumerate().map(through).collect()
    }

    fn random_member(&self, course: &Course, random: &mut Random) -> LineAndSection {
        let values: Vec<Number> =
            self.base.values.iter().map(|value| random_like(value, random).times(&course.stretch(random))).collect();
        let monomials = self.monomials.each_ref().map(|monomial| monomial.scaled(&course.stretch(random)));
        LineAndSection { line: self.line_through(&values, random), section: random_sum(&monomials, random) }
    }
}

impl Covering for PlaneSections<'_> {
    fn arc(&self, course: &Course, random: &mut Random) -> System {
        let members = [&self.ends[0], &self.ends[1], &self.random_member(course, random)];
        let path = (0..self.base.values.len()).map(|k| course.through(members.map(|member| &member.line[k])));
        let one = Polynomial::constant(2, Number::one());
        let denominator = course.through([&one, &one, &random_sum(std::slice::from_ref(&one), random)]);
        let curve = self.base.square.along(&path.collect::<Vec<_>>(), Some(&denominator));
        with_section(curve, course.through(members.map(|member| &member.section)))
    }

    fn pencil(&self) -> System {
        let LineAndSection { line, section } = &self.ends[0];
        with_section(self.base.square.along(line, None), section.plus(&Polynomial::variable(section.variables(), 0)))
    }

    fn admits(&self, point: &[Number]) -> bool {
        self.surplus.as_ref().is_none_or(|system| solves(system, point))
    }
}

/// An unknown that has another value at each point.
fn separating(points: &[Vec<Number>]) -> Option<usize> {
    let values = |j: usize| points.iter().map(|x| vec![x[j].clone()]).collect::<Vec<_>>();
    (0..points[0].len()).find(|&j| representatives(&values(j), 50).into_iter().eq(0..points.len()))
}

/// A point hardly moves with the section if its l is far above c. So no unknown gets a scale below its median.
fn median_sizes(points: &[Vec<Number>], least: &Scaling) -> Scaling {
    let median = |(j, &least): (usize, &isize)| {
        let mut sizes: Vec<isize> = points.iter().map(|x| x[j].magnitude().round() as isize).collect();
        crate::job::sort(&mut sizes);
        sizes[sizes.len() / 2].max(least)
    };
    Scaling(least.0.iter().enumerate().map(median).collect())
}

pub struct WholeOrbits {
    pub points: Vec<Vec<Number>>,
    pub count: usize,
    /// Whether the points pass the trace test.
    pub are_complete: bool,
}

/// The orbits of some solutions.
pub fn complete_orbits(base: &PointedFamily, points: &[Vec<Number>], random: &mut Random) -> WholeOrbits {
    let (are_many, most) = (points.len() >= MANY, (MOST * points.len() as f64) as usize);
    let first_moving = if are_many { base.first_of_enough(&points[0], most, random) } else { 0 };
    let unknowns =
        are_many.then(|| separating(points)).flatten().map_or_else(|| (0..points[0].len()).collect(), |j| vec![j]);
    let sizes = median_sizes(points, &base.scaling);
    let sections = PlaneSections::new(base, first_moving, &unknowns, &sizes, random);
    let mut engine = Monodromy::new(&sections, Scaling([&[0], &sizes.0[..]].concat()));
    engine.seed(&points.iter().map(|x| [&[Number::one()], &x[..]].concat()).collect::<Vec<_>>());

    let passes = |engine: &Monodromy, group: &[usize]| {
        let sum = |j: usize| Curvature::total(group.iter().map(|&k| Curvature::of(&engine.points[k], j)));
        let mut traces = unknowns.iter().map(|j| j + 1).chain([0]);
        !group.is_empty() && traces.all(|j| sum(j).cancels(base.family.system.precision(), FLOAT_SHARE))
    };
    let is_done = |engine: &Monodromy| engine.orbits().iter().all(|orbit| passes(engine, orbit));
    let mut idle = 0;
    while !is_done(&engine) && idle < IDLE_ARCS.max(IDLE_PATHS / (engine.points.len() + 4)) {
        let before = engine.points.len();
        engine.explore(usize::MAX, random);
        if engine.points.len() == before && idle < MENDED_ARCS && !is_done(&engine) {
            engine.mend();
        }
        idle = if engine.points.len() == before { idle + 1 } else { 0 };
    }

    let is_over_one = |&k: &usize| engine.points[k].point[0].minus(&Field::one()).magnitude() < -60.0;
    let points: Vec<_> = (0..engine.points.len()).filter(is_over_one).map(|k| engine.point(k).split_off(1)).collect();
    if first_moving > 0 && points.len() >= 2 * most {
        return complete_orbits(base, &points, random);
    }
    let orbits = engine.orbits();
    let whole = orbits.iter().filter(|orbit| passes(&engine, orbit)).count();
    let count = whole + usize::from(whole < orbits.len());
    WholeOrbits { points, count, are_complete: passes(&engine, &orbits.concat()) }
}
