//! The first terms of a Laurent series, from its values at equal steps round a circle.

use crate::job;
use crate::number::lanes::scalar::LaneValue;
use crate::number::{Field, Number};

/// A coefficient must stand this many bits clear of the noise to count.
const MARGIN: f64 = 6.0;

/// A leading coefficient with fewer right bits than this is of no use.
const LEAST_ACCURACY: f64 = 28.0;

/// The share of the right bits of the leading term that the others must have too.
const KEPT_SHARE: f64 = 0.6;

pub struct Harmonics {
    pub valuation: i64,
    /// From the leading one on.
    pub terms: Vec<Number>,
    /// The right bits of each.
    pub accuracy: usize,
}

/// The sums of `x_k turns^(jk)`, for every `stride`-th sample. `turns` lists the powers of a root of unity.
fn transform<S: LaneValue>(x: &[S], stride: usize, turns: &[S]) -> Vec<S> {
    job::poll();
    let n = turns.len() / stride;
    let parts = (2..=n).find(|p| n.is_multiple_of(*p)).unwrap_or(1);
    if parts == 1 {
        return vec![x[0].clone()];
    }
    let smaller: Vec<Vec<S>> = (0..parts).map(|r| transform(&x[r * stride..], stride * parts, turns)).collect();
    let sum = |j: usize| {
        (1..parts).fold(smaller[0][j % (n / parts)].clone(), |sum, r| {
            sum.plus(&smaller[r][j % (n / parts)].times(&turns[r * j % n * stride]))
        })
    };
    (0..n).map(sum).collect()
}

/// `turns` is how often the values wind round 0, which is the valuation unless the circle holds zeros.
/// The powers well below it show the noise: rounding, aliasing, and singular points inside the circle.
/// `given` is the precision of the system, if it has floats.
pub fn harmonics<S: LaneValue>(samples: &[S], turns: i64, bits: usize, given: Option<usize>) -> Option<Harmonics> {
    let n = samples.len();
    let root = S::root_of_unity(n, bits).inverse()?;
    let powers: Vec<S> = (0..n).map(|k| root.power(k as u64)).collect();
    let (first, mut sums) = (turns.checked_sub(n as i64 / 4)?, transform(samples, 1, &powers));
    sums.rotate_left(first.rem_euclid(n as i64) as usize);
    let sizes: Vec<f64> = sums.iter().map(Field::magnitude).collect();
    let largest = |sizes: &[f64]| sizes.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let top = largest(&sizes);
    let rounding = top + 6.0 - bits as f64;
    // Rounded coefficients split a singular point, and that shows as small terms below the leading one.
    let zero =
        (largest(&sizes[..n / 8]).max(rounding) + MARGIN).max(given.map_or(f64::MIN, |given| top - 0.6 * given as f64));
    let lead = sizes.iter().position(|&size| size > zero)?;
    let noise = largest(&sizes[..lead]).max(rounding).max(given.map_or(f64::MIN, |given| top - given as f64));
    let accuracy = Some(sizes[lead] - noise - 1.0).filter(|&right| right > LEAST_ACCURACY)? * KEPT_SHARE;
    let share = S::with_bits(&Number::fraction(1, n as i64), bits);
    let clear = (lead..n).take_while(|&k| sizes[k] <= noise + MARGIN || sizes[k] > noise + accuracy);
    let terms =
        clear.map(|k| if sizes[k] <= noise + MARGIN { Number::zero() } else { sums[k].times(&share).to_number() });
    Some(Harmonics { valuation: first + lead as i64, terms: terms.collect(), accuracy: accuracy as usize })
}
