//! Plane models from fibres modulo primes.
//!
//! Over each value of x the points of one multiplicity have a rational univariate representation q(T), `w_j(T)/q'(T)`.
//! Its coefficients are rational functions of x, of about the degree of the curve (Schost, "Computing Parametric Geometric
//! Resolutions"). They are interpolated modulo each prime, lifted to the rationals, and checked by a fresh prime.

use super::interpolation::{Nodes, Numerators};
use super::model::{PlaneModel, PlaneModels};
use super::pencil::Pencil;
use crate::groebner::census::Census;
use crate::groebner::count::{Count, Counter, GradedBasis};
use crate::groebner::f4::Residues;
use crate::groebner::modular::{Lifting, Reduction, reductions, residues};
use crate::groebner::quotient::Multiplication;
use crate::groebner::trace::Trace;
use crate::job::{Budget, Exhausted, Progress, Random, Seed};
use crate::number::words::{PRODUCT_WORK, Prime};
use crate::number::{Domain, Number};
use crate::poly::{Polynomial, System};
use rand::RngExt;

/// A smaller prime field has too few values of x, and too many random choices would be unlucky in it.
const LEAST_PRIME: u64 = 1 << 14;

/// With no other prime to check it, a result is confirmed until the chance of an error is two to minus this.
const CONFIDENCE_BITS: f64 = 50.0;

/// The work of setting up one fibre, and of one monomial of its staircase times one variable.
const FIBRE_WORK: f64 = 2e4;
const MONOMIAL_WORK: f64 = 2e3;

/// For each multiplicity that occurs, the number of points.
type Shape = Vec<(usize, usize)>;

fn shape_of(census: &Census) -> Shape {
    census.cohorts.iter().map(|cohort| (cohort.multiplicity, cohort.points())).collect()
}

/// What all primes have in common.
struct Sampling {
    weights: Vec<i64>,
    /// The coefficients of T.
    form: Vec<u64>,
    /// How many of the variables after x get a numerator.
    wanted: usize,
    fibre_work: f64,
    /// Whether the result stands for rational polynomials, so that other primes will check it.
    is_lifted: bool,
    first_nodes: usize,
}

/// The models modulo one prime: for each, T to the power of the multiplicity, q, and the numerators.
struct ModularImage {
    polynomials: Vec<Residues>,
    nodes: usize,
}

/// The polynomial in x and T with these coefficients of the powers of T. Its top term comes first, so that it tells an
/// unlucky prime from the others; zero has one too.
fn bivariate(coefficients: &[Vec<u64>]) -> Residues {
    let mut terms = Residues::new();
    for (j, f) in coefficients.iter().enumerate().rev() {
        terms.extend(
            f.iter().enumerate().rev().filter(|term| *term.1 != 0).map(|(i, &c)| (vec![i as i64, j as i64], c)),
        );
    }
    if terms.is_empty() { vec![(vec![0, 0], 0)] } else { terms }
}

impl Sampling {
    fn multiplication(&self, mut basis: GradedBasis, random: &mut Random) -> Multiplication {
        Budget::without(|budget| {
            basis.complete(0, budget)?;
            basis.multiplication(random, budget)
        })
    }

    /// For each multiplicity, the coefficients of q and of the numerators in one list. `None` for a fibre of another
    /// shape, or if T does not separate its points.
    fn sample(&self, multiplication: Multiplication, shape: &Shape, random: &mut Random) -> Option<Vec<Vec<u64>>> {
        let (prime, size) = (multiplication.prime, multiplication.dimension());
        let listed = |polynomials: Vec<Vec<u64>>| polynomials[..=self.wanted].concat();
        if *shape == [(1, size)] {
            let start = prime.random_vector(size, random);
            return Some(vec![listed(multiplication.parametrization(&start, size, &self.form)?)]);
        }
        let census = Some(Census::new(multiplication, random)).filter(|census| shape_of(census) == *shape)?;
        census.cohorts.iter().map(|cohort| census.parametrization(cohort, &self.form, random).map(listed)).collect()
    }

    /// How many nodes must confirm a function of which so many are known.
    fn spare(&self, nodes: usize, prime: Prime) -> usize {
        if self.is_lifted { 1 } else { (CONFIDENCE_BITS / (prime.value as f64 / nodes as f64).log2()).ceil() as usize }
    }

    fn image(&self, shape: &Shape, numerators: &[Numerators]) -> ModularImage {
        let mut polynomials = Vec::new();
        for (&(multiplicity, points), functions) in shape.iter().zip(numerators) {
            let (curve, others) = functions.polynomials.split_at(points + 1);
            polynomials.extend([vec![(vec![0, multiplicity as i64], 1)], bivariate(curve)]);
            polynomials.extend(others.chunks(points).map(bivariate));
        }
        ModularImage { polynomials, nodes: numerators.iter().map(|functions| functions.nodes).max().unwrap_or(1) }
    }

    /// Takes one random fibre to be generic. `None` if most others are unlike it, or if the values of x run out.
    fn attempt(
        &self,
        pencil: &Pencil,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<ModularImage>, Exhausted> {
        let prime = pencil.prime;
        let first = pencil.at(prime.unit(random));
        let trace: Option<Trace> = self.is_lifted.then(|| GradedBasis::trace(&first, &self.weights, prime));
        let basis = |fibre: &[Residues]| {
            let replayed = trace.as_ref().filter(|_| fibre.len() == first.len());
            let replayed = replayed.and_then(|trace| GradedBasis::replayed(trace, fibre, &self.weights));
            replayed.unwrap_or_else(|| GradedBasis::new(fibre, self.weights.clone(), prime.value))
        };
        let shape = shape_of(&Census::new(self.multiplication(basis(&first), random), random));
        let (mut nodes, mut samples) = (Vec::new(), vec![Vec::new(); shape.len()]);
        let (mut goal, mut failures) = (self.first_nodes + self.spare(self.first_nodes, prime), 0);
        while 4 * (goal as u64) < prime.value {
            while nodes.len() < goal {
                budget.afford(self.fibre_work)?;
                let x = prime.unit(random);
                let sample = self.sample(self.multiplication(basis(&pencil.at(x)), random), &shape, random);
                match sample.filter(|_| !nodes.contains(&x)) {
                    Some(sample) => {
                        nodes.push(x);
                        samples.iter_mut().zip(sample).for_each(|(all, new)| all.push(new));
                    }
                    None if failures > nodes.len() + 4 => return Ok(None),
                    None => failures += 1,
                }
            }
            let functions: usize = samples.iter().map(|all| all[0].len()).sum();
            budget.afford((goal * goal) as f64 * (40.0 + PRODUCT_WORK * functions as f64))?;
            let (interpolation, spare) = (Nodes::new(&nodes, prime), self.spare(goal, prime));
            let numerators: Option<Vec<_>> =
                samples.iter().map(|all| interpolation.numerators(all, spare, random)).collect();
            if let Some(numerators) = numerators {
                return Ok(Some(self.image(&shape, &numerators)));
            }
            goal += 1 + goal / 4;
        }
        Ok(None)
    }

    fn modulo(
        &self,
        generators: &[Residues],
        prime: u64,
        budget: &mut Budget,
    ) -> Result<Option<ModularImage>, Exhausted> {
        let (pencil, mut random) = (Pencil::new(generators, Prime::new(prime)), Seed(prime).derive(1).random());
        match self.attempt(&pencil, &mut random, budget)? {
            None => self.attempt(&pencil, &mut random, budget),
            image => Ok(image),
        }
    }
}

/// The lifting to the rationals, once the first prime has shown what each will cost.
struct Ascent {
    sampling: Sampling,
    first: Vec<Residues>,
    prime_work: f64,
    lifting: Lifting,
}

/// The isolated points over a random value of x, modulo a prime; and from there on to the curves.
pub struct GenericFibre {
    ideal: System,
    reduction: Reduction,
    counter: Counter,
    ascent: Option<Ascent>,
}

impl GenericFibre {
    /// For natural exponents, in x and at least one other variable. `None` unless the field is a number field or a large
    /// prime field.
    pub fn new(ideal: &System, field: &Domain) -> Option<GenericFibre> {
        let reduction = match *field {
            Domain::Prime(p) if p >= LEAST_PRIME => (p, residues(ideal, p)?),
            _ if field.is_complex() => reductions(ideal, 0).next()?,
            _ => return None,
        };
        let prime = Prime::new(reduction.0);
        let fibre = Pencil::new(&reduction.1, prime).at(prime.unit(&mut Seed::for_input(ideal).random()));
        let counter = Counter::modulo(&fibre, ideal.variables - 1, prime.value);
        Some(GenericFibre { ideal: ideal.clone(), reduction, counter, ascent: None })
    }

    /// As [`Counter::count`].
    pub fn count(&mut self, known: usize, budget: &mut Budget) -> Result<Count, Exhausted> {
        self.counter.count(known, budget)
    }

    pub fn has_multiple_points(&mut self, budget: &mut Budget) -> Result<bool, Exhausted> {
        self.counter.census(budget).map(|census| census.simple_points() < census.points())
    }

    /// The work of one more fibre with so many points, after the count.
    pub fn fibre_work(&self, points: usize) -> f64 {
        let unknowns = self.ideal.variables - 1;
        let staircase = MONOMIAL_WORK * (points * unknowns) as f64;
        FIBRE_WORK + self.counter.basis().work / 2.0 + staircase + Census::work(points, unknowns)
    }

    /// `None` if no form separates the points, as when the census was unlucky.
    fn sampling(&mut self, wanted: usize, is_lifted: bool, budget: &mut Budget) -> Result<Option<Sampling>, Exhausted> {
        let (unknowns, prime, mut random) = (self.ideal.variables - 1, self.reduction.0, Seed::default().random());
        let census = self.counter.census(budget)?;
        // Small coefficients keep the numbers short. None is 0, so that few branches are closer in T than they are in space.
        let (mut size, mut form) = (wanted as u64, (1..=wanted as u64).collect::<Vec<_>>());
        form.resize(unknowns, 0);
        while !census.is_separated_by(&form, &mut random) {
            budget.afford(Census::work(census.multiplication.dimension(), unknowns))?;
            size += 1 + size / 4;
            if size >= prime {
                return Ok(None);
            }
            form[..wanted].fill_with(|| random.random_range(1..=size));
        }
        let points = census.multiplication.dimension();
        let (weights, fibre_work) = (self.counter.basis().weights.clone(), self.fibre_work(points));
        Ok(Some(Sampling { weights, form, wanted, fibre_work, is_lifted, first_nodes: 2 }))
    }

    /// The models of an ideal over the rationals or a prime field, with numerators for so many variables after x; the
    /// others must be functions of those. `None` if the field has too few elements. It can be taken up again when its
    /// budget has run out.
    pub fn models(&mut self, wanted: usize, budget: &mut Budget) -> Result<Option<PlaneModels>, Exhausted> {
        let has_surface = self.count(0, budget)?.positive_dimensional;
        let (prime, is_lifted) = (self.reduction.0, self.ideal.domain().characteristic() == 0);
        let ascent = match &mut self.ascent {
            Some(ascent) => ascent,
            None => {
                let Some(mut sampling) = self.sampling(wanted, is_lifted, budget)? else { return Ok(None) };
                let before = budget.spent();
                let Some(image) = sampling.modulo(&self.reduction.1, prime, budget)? else { return Ok(None) };
                if !is_lifted {
                    let term = |(e, value)| (e, Number::Modular { value, modulus: prime });
                    let polynomials =
                        image.polynomials.into_iter().map(|f| Polynomial::from_terms(2, 1, f.into_iter().map(term)));
                    return Ok(Some(assembled(&polynomials.collect::<Vec<_>>(), wanted, has_surface)));
                }
                sampling.first_nodes = image.nodes;
                let (prime_work, lifting) = (budget.spent() - before, Lifting::new(&self.ideal, 2));
                self.ascent.insert(Ascent { sampling, first: image.polynomials, prime_work, lifting })
            }
        };
        let (Ascent { sampling, first, prime_work, lifting }, progress) = (ascent, Progress::new("primes", None));
        let image = |generators: &[Residues], other: u64, _| {
            progress.advance(1);
            if other == prime {
                return first.clone();
            }
            // No other unlucky prime has this image, so they never make a majority.
            let unlucky = || vec![vec![(vec![other as i64, 0], 1)]];
            Budget::without(|budget| sampling.modulo(generators, other, budget))
                .map_or_else(unlucky, |image| image.polynomials)
        };
        Ok(Some(assembled(&lifting.finish(&image, *prime_work, budget)?, wanted, has_surface)))
    }
}

fn assembled(polynomials: &[Polynomial], wanted: usize, has_surface: bool) -> PlaneModels {
    let model = |polynomials: &[Polynomial]| {
        let functions = [&[polynomials[1].derivative(1)], &polynomials[2..]].concat();
        // One factor for all makes their coefficients integers, which are quicker.
        let all: Vec<Number> = functions.iter().flat_map(|f| f.coefficients().iter().cloned()).collect();
        let scale = crate::number::unboxed::numerators(&all).map(|(_, common)| Number::Integer(common.into()));
        PlaneModel {
            multiplicity: polynomials[0].exponent(0)[1] as usize,
            curve: polynomials[1].primitive_in(1),
            functions: functions.iter().map(|f| scale.as_ref().map_or_else(|| f.clone(), |c| f.scaled(c))).collect(),
        }
    };
    PlaneModels { models: polynomials.chunks(wanted + 2).map(model).collect(), has_surface, form_degree: 0 }
}
