//! The branches of a curve over one value of a variable x.
//!
//! Plane curves go to `plane`, which is exact. For others, `slice` finds the points on a generic plane,
//! `endgame` and `polyhedral` find germs until these account for all points, and `space` expands them.

mod branch;
mod departure;
mod doubt;
pub mod numerical;
mod plane;
mod roots;
mod tidy;

pub use branch::Branch;
pub use departure::depart;
pub use doubt::Doubt;
pub use roots::puiseux_roots;
pub use tidy::rounded;

use crate::job::Seed;
use crate::number::{DOUBLE, Exponent, Field, IBig, Number, integer};
use crate::poly::{Polynomial, System};

/// Coefficients are exact by default if their field has at most this degree.
const MAX_EXACT_DEGREE: usize = 16;

/// Series are made at most this long in order to tell branches apart.
const MAX_SEPARATING_ORDER: i64 = 1024;

#[derive(Clone, Copy, PartialEq)]
pub enum Strategy {
    /// Newton and Puiseux's method in the plane. Else the endgame, and the polyhedral route for what that leaves.
    Automatic,
    Polyhedral,
    Endgame,
}

#[derive(Clone)]
pub enum Centre {
    Finite(Number),
    Infinity,
}

#[derive(Clone)]
pub struct BranchOptions {
    /// The position of the variable x.
    pub parameter: usize,
    pub centre: Centre,
    pub order: Exponent,
    /// Whether the order counts powers of x and not of the local parameter.
    pub order_in_x: bool,
    pub precision: usize,
    /// Whether coefficients are exact; by default, where their field is small.
    pub exact: Option<bool>,
    /// Only the branches whose tropism is a positive multiple of this vector.
    pub tropism: Option<Vec<IBig>>,
    /// With a tropism, the coordinates that are 0. Its entries for them are 0 too.
    pub zeros: Vec<usize>,
    /// Only the branches with no coordinate that is 0.
    pub torus: bool,
    pub strategy: Strategy,
    /// Whether to look for symmetries.
    pub symmetric: bool,
    pub seed: Seed,
}

impl BranchOptions {
    pub fn new(seed: Seed) -> Self {
        BranchOptions {
            parameter: 0,
            centre: Centre::Finite(Number::zero()),
            order: 0.into(),
            order_in_x: false,
            precision: DOUBLE,
            exact: None,
            tropism: None,
            zeros: Vec::new(),
            torus: false,
            strategy: Strategy::Automatic,
            symmetric: true,
            seed,
        }
    }

    /// The largest degree of a field of exact coefficients; 0 for none.
    pub fn max_degree(&self) -> usize {
        self.exact.map_or(MAX_EXACT_DEGREE, |exact| if exact { usize::MAX } else { 0 })
    }

    /// The order in the local parameter of a branch with this winding number.
    fn order_in_t(&self, winding: i64) -> i64 {
        (self.order * if self.order_in_x { winding } else { 1 }).ceil().to_integer()
    }

    /// Floats are computed with more bits than asked, since their parameter is still to be scaled.
    fn working_precision(&self) -> usize {
        self.precision + 20
    }
}

/// The branches sorted by tropism, and any doubt that they are all. The system has at least one
/// variable, integer exponents, and characteristic 0.
pub fn branches(system: &System, options: &BranchOptions) -> (Vec<Branch>, Vec<Doubt>) {
    if let Some(exact) = system.with_short_fractions() {
        return branches(&exact, &BranchOptions { exact: Some(false), ..options.clone() });
    }
    // The work is done with x as the first variable, and over x = 0.
    let (x, n) = (options.parameter, system.variables);
    let order: Vec<usize> = [x].into_iter().chain((0..n).filter(|&j| j != x)).collect();
    let centred = system.map(n, |f| centred(&f.restricted(&order), &options.centre)).essential();
    let mut inner = options.clone();
    inner.tropism = options
        .tropism
        .as_ref()
        .filter(|_| options.zeros.is_empty())
        .map(|v| order.iter().map(|&j| v[j].clone()).collect());
    match (&options.centre, &mut inner.tropism) {
        (Centre::Infinity, Some(v)) => v[0] = -&v[0],
        (Centre::Finite(a), v) if !a.is_zero() => *v = None,
        _ => {}
    }
    let (mut found, mut doubts) = over_zero(&centred, &inner);
    while !tidy::are_apart(&found) {
        if inner.order > MAX_SEPARATING_ORDER.into() {
            doubts.push(Doubt::Alike);
            break;
        }
        inner.order = (inner.order * 2).max(8.into());
        (found, doubts) = over_zero(&centred, &inner);
    }
    let mut found = tidy::presented(found, &centred, options);
    found.iter_mut().for_each(|branch| branch.coordinates[..=x].rotate_left(1));
    if let Some(direction) = options.tropism.clone().map(integer::primitive) {
        found.retain(|branch| {
            let tropism = branch.tropism();
            (0..n).all(|j| tropism[j].is_none() == options.zeros.contains(&j))
                && integer::primitive(tropism.iter().map(|v| v.unwrap_or(0).into()).collect()) == direction
        });
    }
    found.sort_by_cached_key(|branch| branch.tropism().iter().map(|v| v.unwrap_or(i64::MAX)).collect::<Vec<_>>());
    doubts.dedup();
    (found, doubts)
}

fn centred(f: &Polynomial, centre: &Centre) -> Polynomial {
    let f = match centre {
        Centre::Infinity => f.map_exponents(f.variables(), |e| [&[-e[0]], &e[1..]].concat()),
        Centre::Finite(_) => f.clone(),
    };
    let low = f.exponent_range(0).0;
    let f = f.map_exponents(f.variables(), |e| [&[e[0] - low], &e[1..]].concat());
    match centre {
        Centre::Finite(a) if !a.is_zero() => f.translated(std::slice::from_ref(a)),
        _ => f,
    }
}

fn over_zero(system: &System, options: &BranchOptions) -> (Vec<Branch>, Vec<Doubt>) {
    let exact = system.precision().is_none();
    match &system.equations[..] {
        [first, others @ ..]
            if system.variables == 2 && options.strategy == Strategy::Automatic && (exact || others.is_empty()) =>
        {
            let curve = others.iter().fold(first.clone(), |common, f| common.gcd(f));
            let on_axis = !options.torus && !system.inverts(1);
            plane::branches(&if on_axis { curve } else { curve.without_monomial_content() }, &system.domain(), options)
        }
        _ => numerical::space::branches(system, options),
    }
}
