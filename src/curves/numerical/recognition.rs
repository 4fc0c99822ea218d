//! Exact branches from germs in floats. Their first terms are recognised as algebraic numbers, and
//! Hensel's lemma in exact arithmetic proves that they start a branch.

use super::germ::{Orbit, expanded, start_from};
use crate::algebraic::{Conjugates, recognize, transplanted};
use crate::curves::{Branch, BranchOptions, tidy};
use crate::job;
use crate::newton::Isolated;
use crate::poly::System;
use rustc_hash::FxHashMap;

/// By default, recognition takes at most this many bits, and at most the next number for all points together.
const MAX_BITS: usize = 1 << 15;
const MAX_TOTAL_BITS: usize = 1 << 17;

/// The precisions at which to try to recognise so many points.
pub fn precisions(first: usize, count: usize, options: &BranchOptions) -> impl Iterator<Item = usize> + use<> {
    let most =
        if options.exact == Some(true) { 16 * MAX_BITS } else { MAX_BITS.min(MAX_TOTAL_BITS / count.max(1)).max(512) };
    std::iter::successors(Some(first), move |bits| Some(bits * 5 / 2).filter(|&next| next <= most))
}

/// For each orbit its exact branch, if the field is small enough; and whether that is known for all.
/// The system is rational, and the germs with their images hold the conjugates of each.
pub fn exact_branches(system: &System, orbits: &[Orbit], options: &BranchOptions) -> (Vec<Option<Branch>>, bool) {
    let members: Vec<(usize, usize)> =
        orbits.iter().enumerate().flat_map(|(k, orbit)| (0..orbit.images.len()).map(move |image| (k, image))).collect();
    let loss = orbits.iter().map(|orbit| orbit.germ.loss()).max().unwrap_or(0);
    let first = orbits.iter().map(|orbit| orbit.germ.bits).min().unwrap_or(0).saturating_sub(loss).max(32);
    let approximate = |chosen: &[usize], bits: usize| {
        let mut needed: Vec<usize> = chosen.iter().map(|&m| members[m].0).collect();
        job::sort(&mut needed);
        needed.dedup();
        let terms = job::try_parallel_map(&needed, |&k| orbits[k].germ.terms(bits + loss))?;
        let terms: FxHashMap<usize, _> = needed.into_iter().zip(terms).collect();
        let image = |&(k, image): &(usize, usize)| orbits[k].germ.image(&terms[&k], &orbits[k].images[image]);
        Some(job::parallel_map(chosen, |&m| image(&members[m])))
    };
    // Images come from their orbit's first branch, so conjugates with none of those need no proof.
    let prove = |set: &Conjugates| {
        if set.members.iter().all(|(m, _)| members[*m].1 > 0) {
            return Some(None);
        }
        let start = start_from(&set.coordinates, system.variables);
        let isolated = Isolated::new(system, &start, usize::MAX).ok()?;
        let branch = expanded(&isolated, start[0].coefficients()[0].clone(), true, options).ok()?;
        let length = orbits[members[set.members[0].0].0].germ.isolated.separating_length() as i64;
        let begins_with = |(x, start): (&crate::newton::Expansion, &crate::poly::Polynomial)| {
            x.known().filter(|e| e[0] < start.exponent_range(0).0 + length).equals(start)
        };
        branch
            .coordinates
            .iter()
            .zip(&start)
            .all(begins_with)
            .then(|| Some(tidy::with_small_scale(&branch, &set.members[0].1)))
    };
    let (sets, undecided) =
        recognize(members.len(), precisions(first, members.len(), options), options.max_degree(), approximate, prove);
    let mut branches = vec![None; orbits.len()];
    for (set, branch) in &sets {
        for (m, field) in set.members.iter().filter(|(m, _)| members[*m].1 == 0) {
            branches[members[*m].0] = branch.as_ref().map(|branch| branch.map(|_, c| transplanted(c, field)));
        }
    }
    // Many conjugates that resist are no surprise: their field is large.
    (branches, undecided == 0 || undecided > options.max_degree())
}
