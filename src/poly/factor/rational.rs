//! Factoring in one variable over the rationals: modulo a prime, then Hensel lifting, and recombination by lattice
//! reduction. Each factor is checked by division.

use super::hensel::LocalFactors;
use super::knapsack::{Knapsack, coefficient_bounds};
use super::prime::{by_degree, irreducible};
use crate::job;
use crate::number::adic::PrimePower;
use crate::number::words::Prime;
use crate::number::{Field, IBig, Number, cyclotomic_polynomial, integer, integral, multimodular, unboxed};

/// The prime with the fewest factors among this many is used.
const PRIMES_TRIED: usize = 3;

/// For a local factor up to this length, long division is quicker than many terms of series.
const SHORT_FACTOR: usize = 6;

/// The first precision has so many bits beyond those that the shortest data need.
const FIRST_BITS: f64 = 100.0;

/// `x^n - 1` and `x^n + 1` have a formula, and very many factors modulo every prime.
fn cyclotomic_factors(f: &[Number]) -> Option<Vec<Vec<Number>>> {
    let n = f.len() as u64 - 1;
    let binomial = f[1..n as usize].iter().all(Number::is_zero) && f[0].abs().is_one() && f[n as usize].is_one();
    let wanted = |d: &u64| {
        if f[0].is_one() { (2 * n).is_multiple_of(*d) && !n.is_multiple_of(*d) } else { n.is_multiple_of(*d) }
    };
    binomial.then(|| (1..=2 * n).filter(wanted).map(cyclotomic_polynomial).collect())
}

/// The factors modulo a good prime. `None` if their degrees show that no true factor has `max_degree` at most, but perhaps f.
fn local_factors(f: &[IBig], max_degree: usize) -> Option<LocalFactors> {
    let degree = f.len() - 1;
    let images = (3..).filter(|&p| integer::is_small_prime(p)).map(Prime::new).map(|prime| (prime, prime.image(f)));
    let (mut possible, mut tried) = (vec![true; degree + 1], Vec::new());
    for (prime, image) in
        images.filter(|(prime, image)| image.len() == f.len() && image[0] != 0 && prime.is_squarefree(image))
    {
        let parts = by_degree(&prime.monic(&image), prime);
        // A true factor has a degree that is a sum of modular degrees, for every prime.
        let degrees: Vec<usize> = parts.iter().flat_map(|(part, d)| vec![*d; (part.len() - 1) / d]).collect();
        let mut sums: Vec<bool> = (0..=degree).map(|k| k == 0).collect();
        degrees.iter().for_each(|&d| (d..=degree).rev().for_each(|k| sums[k] |= sums[k - d]));
        possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
        if !possible[1..degree.min(max_degree.saturating_add(1))].contains(&true) {
            return None;
        }
        tried.push((degrees.len(), prime, parts));
        if tried.len() == PRIMES_TRIED {
            break;
        }
    }
    let (_, prime, parts) = tried.into_iter().min_by_key(|attempt| attempt.0)?;
    Some(LocalFactors::new(f, &irreducible(parts, prime), prime))
}

/// The local factors at one precision.
struct Lifted<'a> {
    f: &'a [IBig],
    factors: Vec<Vec<IBig>>,
    power: PrimePower,
}

impl Lifted<'_> {
    /// The true factors, if these sets give them. That of the highest degree is what the others leave, so it may need more
    /// bits than there are.
    fn true_factors(&self, mut classes: Vec<Vec<usize>>) -> Option<Vec<Vec<IBig>>> {
        job::sort_by_key(&mut classes, |class| class.iter().map(|&i| self.factors[i].len() - 1).sum::<usize>());
        let (mut rest, mut found) = (self.f.to_vec(), Vec::new());
        for class in &classes[..classes.len() - 1] {
            let lead = vec![rest[rest.len() - 1].clone()];
            let multiple = class.iter().fold(lead, |product, &i| self.power.product(&product, &self.factors[i]));
            let factor = integral::normalized(
                multiple.into_iter().map(|c| multimodular::balanced(c, &self.power.value)).collect(),
            );
            rest = integral::exact_quotient(&rest, &factor)?;
            found.push(factor);
        }
        found.push(rest);
        Some(found)
    }

    /// For each local factor g, the lowest and the highest coefficients of `f g'/g`, so many of each. Those are the shortest.
    fn logarithmic_derivatives(&self, [low, high]: [usize; 2]) -> Vec<Vec<IBig>> {
        let (n, power) = (self.f.len() - 1, &self.power);
        let f = power.reduced(self.f);
        let reversed = |h: &[IBig]| h.iter().rev().cloned().collect::<Vec<_>>();
        let backwards = reversed(&f);
        // The first terms of the series a b/c.
        let series = |a: &[IBig], b: &[IBig], c: &[IBig], count: usize| {
            if count == 0 {
                return Vec::new();
            }
            let unit = power.inverse(&c[0]).expect("the prime divides neither end of f");
            let inverse = power.reciprocal(&power.scaled(&c[..count.min(c.len())], &unit), count);
            integral::convolve(a, &power.scaled(&integral::convolve(b, &inverse, 0..count), &unit), 0..count)
        };
        job::parallel_map(&self.factors, |g| {
            let (slope, mut all) = (integral::derivative(g), vec![IBig::ZERO; n]);
            if g.len() <= SHORT_FACTOR && (low + high) * SHORT_FACTOR > n {
                return power.product(&power.divide(&f, g).0, &slope).into_iter().chain(all).take(n).collect();
            }
            series(&f, &slope, g, low).iter().zip(&mut all).for_each(|(c, slot)| *slot = power.residue(c));
            let top = series(&backwards, &reversed(&slope), &reversed(g), high);
            top.iter().zip(all.iter_mut().rev()).for_each(|(c, slot)| *slot = power.residue(c));
            all
        })
    }
}

/// The irreducible factors of a primitive polynomial, from its local ones. The precision doubles until they are found.
fn recombined(f: &[IBig], mut local: LocalFactors) -> Vec<Vec<IBig>> {
    let (n, sizes) = (f.len() - 1, coefficient_bounds(f));
    let (mut bits, mut knapsack, mut reach) = (sizes[0].min(sizes[n - 1]) + FIRST_BITS, None, 8);
    loop {
        let (factors, power) = local.lifted(bits);
        let knapsack = knapsack.get_or_insert_with(|| Knapsack::new(factors.len()));
        reach = 2 * reach.max(factors.len() / 8);
        let precision = Lifted { f, factors, power };
        let (mut found, mut tried) = (None, None);
        let mut is_done = |knapsack: &Knapsack| {
            if let Some(classes) = knapsack.classes().filter(|classes| tried.as_ref() != Some(classes)) {
                found = precision.true_factors(tried.insert(classes).clone());
            }
            found.is_some()
        };
        if !is_done(knapsack) {
            let is_short = |j: &usize| sizes[*j] < bits;
            let ends = [
                (0..n).take(reach).take_while(is_short).count(),
                (0..n).rev().take(reach).take_while(is_short).count(),
            ];
            let data = precision.logarithmic_derivatives(ends);
            let mut places: Vec<usize> = (0..n).filter(|&j| j < ends[0] || j >= n - ends[1]).collect();
            job::sort_by(&mut places, |&i, &j| sizes[i].total_cmp(&sizes[j]));
            for j in places {
                let residues: Vec<IBig> = data.iter().map(|coefficients| coefficients[j].clone()).collect();
                if knapsack.feed(&residues, &precision.power, sizes[j], &mut is_done) {
                    break;
                }
            }
        }
        if let Some(factors) = found {
            return factors;
        }
        // Past this precision every factor but the longest can be read off, and it is rarely exceeded.
        let enough = integral::log_norm(f.iter()) + integer::log2(&f[n]) + n as f64 / 2.0 + 2.0;
        (bits, reach) = (if bits < enough { enough.min(2.0 * bits) } else { 2.0 * bits }, reach.min(n));
    }
}

/// The irreducible factors of a squarefree polynomial of degree 2 or more. One may be a product of those above `max_degree`.
pub fn factor(f: &[Number], max_degree: usize) -> Vec<Vec<Number>> {
    let simplified: Vec<Number> = f.iter().map(Number::simplified).collect();
    let f = integral::normalized(unboxed::numerators(&simplified).expect("the coefficients are rational").0);
    if f[0].is_zero() {
        let rest = unboxed::from_integers(f[1..].to_vec());
        let others = if rest.len() > 2 { factor(&rest, max_degree) } else { vec![rest] };
        return [vec![vec![Number::zero(), Number::one()]], others].concat();
    }
    let whole = unboxed::from_integers(f.clone());
    cyclotomic_factors(&whole).unwrap_or_else(|| match local_factors(&f, max_degree) {
        Some(local) => recombined(&f, local).into_iter().map(unboxed::from_integers).collect(),
        None => vec![whole],
    })
}
