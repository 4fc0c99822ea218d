//! All sheets of one dimension, checked against its witness sets where the system is small enough.

use super::sheet::saturated;
use super::{Sheet, SheetDoubt, cones, graphs, monomial};
use crate::curves::BranchOptions;
use crate::curves::numerical::initial::{Roots, exact_roots};
use crate::job;
use crate::linalg::lattice::Rows;
use crate::number::{Field, IBig, Number};
use crate::poly::symmetry::{permuted, representatives, restricted_to};
use crate::poly::{Polynomial, System};
use crate::witness::WitnessSet;
use crate::witness::decomposition::{Decomposition, components_of_dimension};
use crate::witness::strata::{in_subspace, is_regular_on, radical};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Witness sets are computed if their Bézout number is at most this.
const AFFORDABLE_PATHS: f64 = 200_000.0;

/// Series have at least this many degrees while they are matched to components.
const MATCHING_LENGTH: i64 = 6;

struct SheetSearch<'a> {
    system: &'a System,
    dimension: usize,
    length: i64,
    options: &'a BranchOptions,
    doubts: Vec<SheetDoubt>,
}

/// The sheets of the components of one dimension, sorted by their tropisms. Those of dimension 0 are the isolated points.
pub fn sheets(system: &System, dimension: usize, options: &BranchOptions) -> (Vec<Sheet>, Vec<SheetDoubt>) {
    if let Some(exact) = system.with_short_fractions() {
        return sheets(&exact, dimension, &BranchOptions { exact: Some(false), ..options.clone() });
    }
    // Repeated factors would make every initial root singular.
    let squarefree = |f: &Polynomial| {
        radical(f).times(&f.monomial_content().map_exponents(f.variables(), |e| e.iter().map(|e| e.signum()).collect()))
    };
    let (n, system, order) =
        (system.variables, &system.map(system.variables, squarefree).essential(), options.order.ceil().to_integer());
    if dimension == 0 {
        return isolated_points(system, options);
    }
    let mut search = SheetSearch { system, dimension, length: order.max(MATCHING_LENGTH), options, doubts: Vec::new() };
    let affordable = system.bezout_number(n - dimension) <= AFFORDABLE_PATHS;
    let mut doubts = Vec::new();
    let components =
        affordable.then(|| components_of_dimension(system, dimension, options.precision, options.seed, &mut doubts));
    search.doubts.extend(doubts.into_iter().map(SheetDoubt::Witness));
    let certain = search.doubts.is_empty();
    let mut subspaces: BTreeSet<Vec<usize>> =
        components.iter().flatten().map(|component| component.stratum.kept.clone()).collect();
    subspaces.extend((!affordable || !certain).then(|| (0..n).collect()));
    let mut found = Vec::new();
    if !subspaces.is_empty() && dimension < n {
        found = search.noted(graphs::power_series(system, dimension, search.length, options));
    }
    let is_series = |sheet: &Sheet| sheet.coefficients().is_none();
    let flat: Vec<Sheet> = found.extract_if(.., |(sheet, _)| !is_series(sheet)).map(|(sheet, _)| sheet).collect();
    let (mut found, lengths): (Vec<Sheet>, Vec<i64>) = found.into_iter().unzip();
    let graphs = found.len();
    for kept in &subspaces {
        let lattices = components
            .iter()
            .flatten()
            .filter(|component| component.stratum.kept == *kept)
            .filter_map(|c| monomial::tangent_lattice(c));
        let of_graph = |sheet: &Sheet| {
            saturated(
                &sheet.directions().iter().map(|v| kept.iter().map(|&j| v[j].clone()).collect()).collect::<Rows>(),
                kept.len(),
            )
        };
        let lattices = lattices.chain(flat.iter().filter(|sheet| sheet.kept() == *kept).map(of_graph));
        let mut new = search.in_subspace(kept, lattices.collect());
        new.retain(|sheet| {
            !is_series(sheet) || !found[..graphs].iter().any(|graph| graphs::is_expansion_of(sheet, graph))
        });
        found.extend(new);
    }
    match components {
        Some(components) => search.check(&mut found, graphs, Decomposition { variables: n, components }),
        None => search.doubts.push(SheetDoubt::Unchecked),
    }
    let finished = |(k, sheet): (usize, Sheet)| {
        let mut sheet = sheet.truncated(order.max(lengths.get(k).copied().unwrap_or(1)));
        let rounded = |c: &Number| {
            c.precision()
                .map_or_else(|| c.clone(), |_| crate::curves::rounded(c, options.precision, system.precision()))
        };
        sheet.coordinates.iter_mut().for_each(|x| x.known = x.known.map_coefficients(rounded));
        sheet
    };
    let mut found: Vec<Sheet> = found.into_iter().enumerate().map(finished).collect();
    job::sort_by_cached_key(&mut found, |sheet| {
        let leads = sheet.coordinates.iter().filter_map(|x| x.known.coefficients().last());
        (std::cmp::Reverse(sheet.tropisms()), leads.map(Number::sort_key).collect::<Vec<_>>())
    });
    (found, search.doubts)
}

fn isolated_points(system: &System, options: &BranchOptions) -> (Vec<Sheet>, Vec<SheetDoubt>) {
    let (roots, doubts) = exact_roots(system, Roots::All, options);
    let doubts = doubts
        .into_iter()
        .filter(|doubt| *doubt != crate::curves::BranchDoubt::SingularRoots)
        .map(SheetDoubt::Branches);
    (roots.iter().map(|root| Sheet::monomial(root, &[])).collect(), doubts.collect())
}

impl SheetSearch<'_> {
    fn noted<T>(&mut self, (result, doubts): (T, Vec<SheetDoubt>)) -> T {
        for doubt in doubts {
            if !self.doubts.contains(&doubt) {
                self.doubts.push(doubt);
            }
        }
        result
    }

    /// The monomial sets along the lattices of the cones and along others, and the series along the cones.
    fn in_subspace(&mut self, kept: &[usize], lattices: Vec<Rows>) -> Vec<Sheet> {
        let (system, m, options, length) = (in_subspace(self.system, kept), kept.len(), self.options, self.length);
        let symmetries = if options.symmetric { restricted_to(&self.system.symmetries(), kept) } else { Vec::new() };
        let cones = cones::cones(&system, self.dimension, &symmetries);
        let lattices = lattices.into_iter().chain(cones.iter().map(|cone| saturated(&cone.vectors, m)));
        let act = |basis: &Rows, g: &Vec<usize>| {
            saturated(&basis.iter().map(|v: &Vec<IBig>| permuted(v, g)).collect::<Rows>(), m)
        };
        let lattices = representatives(lattices, m, &symmetries, act);
        let along = |k: usize| {
            if let Some((basis, images)) = lattices.get(k) {
                return (monomial::along(&system, basis, options), images);
            }
            let cone = &cones[k - lattices.len()];
            let (mut sheets, doubts) = cones::along(&system, cone, length, options);
            sheets.retain(|sheet| sheet.coefficients().is_none());
            ((sheets, doubts), &cone.images)
        };
        let mut all = Vec::new();
        for (result, images) in job::parallel_range(lattices.len() + cones.len(), along) {
            for sheet in self.noted(result) {
                all.extend(images.iter().map(|image| sheet.permuted(image).placed(kept, self.system.variables)));
            }
        }
        all
    }

    /// Drops the sheets that only lie inside larger components, and notes the components that have none.
    fn check(&mut self, sheets: &mut Vec<Sheet>, graphs: usize, decomposition: Decomposition) {
        let (n, seed) = (self.system.variables, self.options.seed);
        let locate = |sheet: &Sheet| decomposition.component_through(self.system, &sheet.coordinates, seed);
        let places: Vec<Option<Arc<WitnessSet>>> = job::parallel_map(sheets, locate);
        let is_seen = |component: &&Arc<WitnessSet>| places.iter().flatten().any(|place| Arc::ptr_eq(place, component));
        let (total, certain) = (decomposition.components.len(), self.doubts.is_empty());
        let unseen = total - decomposition.components.iter().filter(is_seen).count();
        self.doubts.extend((unseen > 0).then_some(SheetDoubt::Unseen(unseen, total)));
        // What is regular in the torus lies on no larger component, and a series there starts at a regular root.
        let is_regular = |c: Vec<Number>| is_regular_on(self.system, &c, self.dimension);
        let is_sure = |k: usize, sheet: &Sheet| {
            k < graphs || sheet.kept().len() == n && sheet.coefficients().is_none_or(is_regular)
        };
        let mut places = places.iter().enumerate();
        sheets.retain(|sheet| places.next().is_some_and(|(k, place)| place.is_some() || !certain || is_sure(k, sheet)));
    }
}
