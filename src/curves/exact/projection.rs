//! From a system to its plane models, by the method that suits its field, and on to its branches.

use super::{explicit, pieces, shadow};
use crate::algebraic::{OverRationals, Simple, degree};
use crate::curves::plane::{self, assumptions};
use crate::curves::{BranchDoubt, BranchList, BranchOptions};
use crate::groebner::Count;
use crate::groebner::curve::{GenericFibre, Inseparable, PlaneModel, PlaneModels, by_elimination};
use crate::job::{Budget, Exhausted};
use crate::number::Domain;
use crate::poly::{Polynomial, System};
use crate::solve::{Evidence, ideal_of};

/// Each prime gives about this many bits of a fraction.
const BITS_OF_A_PRIME: f64 = 15.0;

/// The work of interpolating, for each pair of values of x.
const INTERPOLATION_WORK: f64 = 50.0;

/// The work of a branch in floats, for each point of the fibre.
const FLOAT_BRANCH_WORK: f64 = 3e6;

/// The variables after x that must not be 0.
fn units(system: &System, options: &BranchOptions) -> Vec<usize> {
    (1..system.variables).filter(|&j| options.torus || options.tropism.is_some() || system.inverts(j)).collect()
}

/// With any parameters as last variables, and the field of the coefficients that are left.
fn without_parameters(system: &System, base: &Domain) -> (System, Domain) {
    let Some(field) = base.parameters() else { return (system.clone(), base.clone()) };
    let n = system.variables + field.names().len();
    (system.map(n, |f| f.with_parameters_as_variables(field)), field.base().clone())
}

fn expanded(found: PlaneModels, system: &System, options: &BranchOptions, evidence: Evidence) -> BranchList {
    let (base, units) = (options.base(system), units(system, options));
    let mut all: Vec<PlaneModel> = found.models.into_iter().flat_map(pieces::split_by_zeros).collect();
    all.retain(|piece| !units.iter().any(|&j| pieces::vanishes(piece, j)));
    let is_shadowed = options.evidence != Some(Evidence::Proved) && shadow::suits(&base, options);
    let (mut branches, mut doubts) = match is_shadowed {
        true => shadow::branches(&all, options),
        false => {
            let centred: Vec<PlaneModel> =
                all.iter().map(|piece| pieces::centred(piece, &base, &options.centre)).collect();
            plane::exactly(&centred, found.form_degree, &base, options)
        }
    };
    let evidence = if is_shadowed { Evidence::Probable } else { evidence };
    doubts.extend(found.has_surface.then_some(BranchDoubt::Surface));
    branches.iter_mut().for_each(|branch| assumptions::complete(branch, system, &options.centre, &base));

    let mut list = BranchList { branches, doubts, evidence };
    let expected = all.iter().map(|piece| piece.multiplicity * piece.curve.exponent_range(1).1 as usize).sum();
    if list.points() != expected {
        list.doubts.push(BranchDoubt::Missing { found: list.points(), expected, polyhedral: false });
        list.evidence = Evidence::Numerical;
    }
    list
}

/// The branches of a plane curve, or of one whose equations give its other coordinates outright.
pub fn explicitly(system: &System, options: &BranchOptions) -> Option<BranchList> {
    let n = system.variables;
    let (ideal, _) = without_parameters(&system.map(n, Polynomial::without_poles), &options.base(system));
    Some(expanded(explicit::models(&ideal, n - 1, &units(system, options))?, system, options, Evidence::Proved))
}

/// The search for the models of any system. It can be taken up again when its budget has run out.
pub struct Projection<'a> {
    system: &'a System,
    options: &'a BranchOptions,
    /// With natural exponents. A further variable keeps the others from 0, where they must be.
    ideal: System,
    fibre: Option<GenericFibre>,
    /// Over a number field, that of the ideal with the generator as a last variable.
    conjugates: Option<GenericFibre>,
}

impl<'a> Projection<'a> {
    pub fn new(system: &'a System, options: &'a BranchOptions) -> Self {
        let cleared = system.map(system.variables, |f| {
            let low = f.exponent_range(0).0;
            f.map_exponents(f.variables(), |e| [&[e[0] - low], &e[1..]].concat())
        });
        let ideal = ideal_of(&cleared, options.torus || options.tropism.is_some());
        // Over a finite field the coefficients may lie in the prime field, though the ring or the centre has a larger one.
        let field = match options.base(system) {
            base if base.parameters().is_none() && !ideal.equations.is_empty() => ideal.domain(),
            base => base,
        };
        let fibre = GenericFibre::new(&ideal, &field);
        Projection { system, options, ideal, fibre, conjugates: None }
    }

    /// The points over a generic x, of which there are at least so many.
    pub fn count(&mut self, known: usize, budget: &mut Budget) -> Result<Count, Exhausted> {
        self.fibre.as_mut().ok_or(Exhausted)?.count(known, budget)
    }

    /// Whether the budget shows any.
    pub fn has_multiple_points(&mut self, budget: &mut Budget) -> bool {
        self.fibre.as_mut().is_some_and(|fibre| fibre.has_multiple_points(budget) == Ok(true))
    }

    /// About the degree of the models in x, for each point of the fibre. An equation of a higher degree in x than in
    /// the other variables makes it as much higher.
    fn steepness(&self) -> f64 {
        let degree = |f: &Polynomial| f.terms().map(|(e, _)| e[1..].iter().sum()).fold(1, i64::max) as f64;
        self.ideal.equations.iter().map(|f| f.exponent_range(0).1 as f64 / degree(f)).fold(1.0, f64::max)
    }

    /// About the work of [`Projection::branches`].
    pub fn work(&self, count: &Count) -> f64 {
        let own = usize::try_from(&count.isolated).unwrap_or(usize::MAX);
        let points = own.saturating_mul(degree(&self.ideal.domain()));
        let primes = 2.0 + points as f64 * (self.ideal.height() + 2) as f64 / BITS_OF_A_PRIME;
        let fibre_work = self.fibre.as_ref().map_or(f64::INFINITY, |fibre| fibre.fibre_work(points));
        let nodes = points as f64 * self.steepness() + 3.0;
        let in_floats = if own > self.options.max_degree() { FLOAT_BRANCH_WORK * (own as f64).powi(2) } else { 0.0 };
        primes * nodes * (fibre_work + INTERPOLATION_WORK * nodes) + in_floats
    }

    /// Over a number field: those of all conjugate ideals, and then the part where the generator has its own value.
    fn by_descent(&mut self, budget: &mut Budget) -> Result<Option<PlaneModels>, Exhausted> {
        let rational = OverRationals::new(&self.ideal).system;
        if self.conjugates.is_none() {
            self.conjugates = GenericFibre::new(&rational, &Domain::Rationals);
        }
        let Some(fibre) = &mut self.conjugates else { return Ok(None) };
        let Some(mut found) = fibre.models(rational.variables - 1, budget)? else { return Ok(None) };
        let generator = Simple::new(&self.ideal.domain()).primitive;
        for mut model in std::mem::take(&mut found.models) {
            let difference = model.functions[rational.variables - 1].minus(&model.functions[0].scaled(&generator));
            model.functions.truncate(self.system.variables);
            found
                .models
                .extend(pieces::vanishing_part(&model.curve, &difference).map(|curve| PlaneModel { curve, ..model }));
        }
        Ok(Some(found))
    }

    pub fn branches(&mut self, budget: &mut Budget) -> Result<BranchList, Exhausted> {
        let wanted = self.system.variables - 1;
        let interpolated = match &mut self.fibre {
            Some(_) if degree(&self.ideal.domain()) > 1 => self.by_descent(budget)?,
            Some(fibre) => fibre.models(wanted, budget)?,
            None => None,
        };
        let found = interpolated.unwrap_or_else(|| {
            let (ideal, field) = without_parameters(&self.ideal, &self.options.base(self.system));
            let field = if field.is_complex() { ideal.domain() } else { field };
            by_elimination(&ideal, self.ideal.variables - 1, wanted, &field)
                .unwrap_or_else(|Inseparable| plane::refuse_wild(field.characteristic()))
        });
        Ok(expanded(found, self.system, self.options, Evidence::Probable))
    }
}
