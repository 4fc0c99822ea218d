//! The field in which results are shown: square roots where they do, then roots of unity, and else a
//! named root. Equal fields are the same object, so that results of different calls can be combined.

use super::simple::{RationalSpan, degree, minimal_polynomial, powers};
use crate::job;
use crate::number::words::{self, Prime};
use crate::number::{Domain, Field, IBig, Number, NumberField, dense, primes, unboxed};
use crate::poly::extension::{embed, isolating_bits};
use dashu_base::UnsignedAbs;
use std::sync::{Arc, Mutex, PoisonError};

static SQUARE_ROOTS: Mutex<Vec<Arc<NumberField>>> = Mutex::new(Vec::new());
static NAMED_ROOTS: Mutex<Vec<Arc<NumberField>>> = Mutex::new(Vec::new());

/// The map from a simple field to its standard form.
pub struct StandardForm {
    /// The images of the powers of the generator.
    powers: Vec<Number>,
}

impl StandardForm {
    /// `hints` are the elements that should look best. `base` is the user's own field, which is kept if it is large enough.
    pub fn new(field: &Arc<NumberField>, hints: &[Number], base: &Domain) -> StandardForm {
        let hints = [hints, &[field.generator()]].concat();
        let image = (degree(base) == field.degree()).then(|| embed(&field.generator(), base)).flatten();
        let image = image.or_else(|| by_square_roots(field, &hints)).or_else(|| by_root_of_unity(field, &hints));
        StandardForm { powers: powers(&image.unwrap_or_else(|| by_named_root(field, &hints)), field.degree()) }
    }

    pub fn convert(&self, number: &Number) -> Number {
        let Number::Algebraic(a) = number else { return number.simplified() };
        combination(&a.coefficients, &self.powers)
    }
}

fn combination(coefficients: &[Number], basis: &[Number]) -> Number {
    let scaled = |(c, x): (&Number, &Number)| match x {
        Number::Algebraic(a) => a.field.element(&dense::scaled(&a.coefficients, c)),
        _ => x.times(c),
    };
    let terms = coefficients.iter().zip(basis).filter(|(c, _)| !c.is_zero()).map(scaled);
    terms.fold(Number::zero(), |sum, term| sum.plus(&term)).simplified()
}

/// The image of the generator, given a basis of the field and the images of that.
fn through(field: &Arc<NumberField>, basis: &[Number], images: &[Number]) -> Option<Number> {
    Some(combination(&RationalSpan::new(basis, &Domain::Extension(field.clone())).express(&field.generator())?, images))
}

/// Whether one prime shows that an element of a simple field has a higher degree than 2. That spares products of long numbers.
fn is_plainly_no_quadratic(x: &Number) -> bool {
    let (Number::Algebraic(a), prime) = (x, Prime::new((1 << 31) - 1)) else { return false };
    let residues = unboxed::residues(&a.field.coordinates(x), prime).zip(unboxed::residues(a.field.modulus(), prime));
    let Some((x, modulus)) = residues else { return false };
    let mut square = prime.remainder(&prime.product(&words::trimmed(x.clone()), &words::trimmed(x.clone())), &modulus);
    square.resize(x.len(), 0);
    // Apart from their constant terms, the square must be a multiple of the element.
    (1..x.len()).any(|i| (1..i).any(|j| prime.mul(x[i], square[j]) != prime.mul(x[j], square[i])))
}

/// For an element of degree 2: the squarefree `d`, and the principal square root of `d` in its field.
fn square_root_from(x: &Number) -> Option<(IBig, Number)> {
    if is_plainly_no_quadratic(x) {
        return None;
    }
    let linear =
        RationalSpan::new(&powers(x, 2), &x.domain()).express(&x.times(x)).filter(|_| x.to_rational().is_none())?;
    let root = x.minus(&linear[1].times(&Number::fraction(1, 2)));
    let (numerator, denominator) = root.times(&root).to_rational()?.into_parts();
    let square = numerator * &denominator;
    let factor = IBig::from(primes::power_part((&square).unsigned_abs(), 2));
    let root = root.times(&Number::Integer(denominator.into())).over(&factor.clone().into())?;
    let (re, im) = root.to_float(64).parts();
    let negative = if square < IBig::ZERO { im } else { re }.compare(&Number::zero()).is_lt();
    Some((square / (&factor * &factor), if negative { root.negated() } else { root }))
}

/// The simplest independent square roots among some elements, and all their products.
fn square_roots_among(elements: &[Number], domain: &Domain) -> (Vec<IBig>, Vec<Number>) {
    let mut roots: Vec<(IBig, Number)> = elements.iter().filter_map(square_root_from).collect();
    job::sort_by_key(&mut roots, |(d, _)| (d.unsigned_abs(), *d < IBig::ZERO));
    let (mut chosen, mut basis) = (Vec::new(), vec![Number::one()]);
    for (d, root) in roots {
        if RationalSpan::new(&basis, domain).express(&root).is_none() {
            basis.extend(basis.iter().map(|x| x.times(&root)).collect::<Vec<_>>());
            chosen.push(d);
        }
    }
    (chosen, basis)
}

fn by_square_roots(field: &Arc<NumberField>, hints: &[Number]) -> Option<Number> {
    let domain = field.degree().is_power_of_two().then(|| Domain::Extension(field.clone()))?;
    // The products may hold simpler roots than the hints do.
    let (chosen, basis) = square_roots_among(&square_roots_among(hints, &domain).1, &domain);
    let (mut tower, mut images) = (Domain::Rationals, vec![Number::one()]);
    for d in chosen.into_iter().filter(|_| basis.len() == field.degree()) {
        let field = square_root_field(d, tower);
        images.extend(images.iter().map(|x| x.times(&field.generator())).collect::<Vec<_>>());
        tower = Domain::Extension(field);
    }
    (images.len() == field.degree()).then(|| through(field, &basis, &images))?
}

fn square_root_field(d: IBig, base: Domain) -> Arc<NumberField> {
    if d == IBig::NEG_ONE && base == Domain::Rationals {
        return NumberField::cyclotomic(4);
    }
    let (name, d) = (format!("sqrt({d})"), Number::from(d));
    let mut fields = SQUARE_ROOTS.lock().unwrap_or_else(PoisonError::into_inner);
    fields.iter().find(|field| field.name() == name && *field.base() == base).cloned().unwrap_or_else(|| {
        let root = d.abs().to_float(160).float_power(&Number::fraction(1, 2)).unwrap_or_else(Number::zero);
        let root =
            if d.compare(&Number::zero()).is_lt() { Number::from_parts(&Number::zero(), &root, 160) } else { root };
        let field =
            NumberField::new(&name, base, &[d.negated(), Number::zero(), Number::one()], Some(root.to_big(150)));
        fields.push(field.clone());
        field
    })
}

fn by_root_of_unity(field: &Arc<NumberField>, hints: &[Number]) -> Option<Number> {
    let d = field.degree();
    let totient = |n: u64| (1..=n).filter(|&k| num_integer::gcd(k, n) == 1).count();
    let attempt = |x: &Number| {
        let value = x.to_c64();
        let turns = |n: u64| value.arg() / std::f64::consts::TAU * n as f64;
        // No larger order has this totient within the limit on the degree.
        let n = (3..=6 * d as u64)
            .find(|&n| (value.norm() - 1.0).abs() < 1e-9 && (turns(n) - turns(n).round()).abs() < 1e-9)?;
        let basis = (totient(n) == d && x.power(n).is_one()).then(|| powers(x, d))?;
        let (k, odd) = ((turns(n).round() as i64).rem_euclid(n as i64) as u64, n % 4 == 2);
        // The roots of twice an odd order are the negatives of those of the odd one.
        let image = match odd {
            true => NumberField::cyclotomic(n / 2).generator().power((k + n / 2) / 2).negated(),
            false => NumberField::cyclotomic(n).generator().power(k),
        };
        through(field, &basis, &powers(&image, d))
    };
    hints.iter().find_map(attempt)
}

/// The root is the first hint that generates the field, where it is cheap to change to that.
fn by_named_root(field: &Arc<NumberField>, hints: &[Number]) -> Number {
    const MAX_CHANGED_DEGREE: usize = 8;
    let d = field.degree();
    let by_hint = |x: &Number| {
        let modulus = Some(minimal_polynomial(x)).filter(|modulus| modulus.len() == d + 1)?;
        through(field, &powers(x, d), &powers(&named_root(&modulus, x).generator(), d))
    };
    let changed = hints.iter().filter(|_| d <= MAX_CHANGED_DEGREE).find_map(by_hint);
    changed.unwrap_or_else(|| named_root(field.modulus(), &field.generator()).generator())
}

fn named_root(modulus: &[Number], root: &Number) -> Arc<NumberField> {
    let bits = isolating_bits(modulus);
    let root = root.to_float(bits);
    let is_same = |other: &&Arc<NumberField>| {
        other.base().is_complex()
            && other.modulus().len() == modulus.len()
            && other.generator().to_float(64).minus(&root.to_float(64)).magnitude() < root.magnitude() - 48.0
            && other.modulus().iter().zip(modulus).all(|(a, b)| a.equals(b))
            && other.generator().to_float(bits).minus(&root).magnitude() < root.magnitude() - bits as f64 + 16.0
    };
    let mut fields = NAMED_ROOTS.lock().unwrap_or_else(PoisonError::into_inner);
    fields.iter().find(is_same).cloned().unwrap_or_else(|| {
        let named =
            NumberField::new(&format!("root{}", fields.len() + 1), Domain::Rationals, modulus, Some(root.to_big(bits)));
        fields.push(named.clone());
        named
    })
}

/// An element of a tower over a finite field or one with parameters, in the same tower with a name for each generator
/// above `base`.
pub fn in_named_tower(number: &Number, base: &Domain) -> Number {
    match number.simplified() {
        Number::Algebraic(a) if !base.extends(&Domain::Extension(a.field.clone())) => named_level(&a.field, base)
            .element(&a.coefficients.iter().map(|c| in_named_tower(c, base)).collect::<Vec<_>>()),
        simplified => simplified,
    }
}

fn named_level(field: &Arc<NumberField>, base: &Domain) -> Arc<NumberField> {
    let below = match field.base() {
        Domain::Extension(lower) if !base.extends(field.base()) => Domain::Extension(named_level(lower, base)),
        below => below.clone(),
    };
    let modulus: Vec<Number> = field.modulus().iter().map(|c| in_named_tower(c, base)).collect();
    let is_same = |other: &&Arc<NumberField>| {
        *other.base() == below
            && other.modulus().len() == modulus.len()
            && other.modulus().iter().zip(&modulus).all(|(a, b)| a.equals(b))
    };
    let mut fields = NAMED_ROOTS.lock().unwrap_or_else(PoisonError::into_inner);
    fields.iter().find(is_same).cloned().unwrap_or_else(|| {
        let named = NumberField::new(&format!("root{}", fields.len() + 1), below.clone(), &modulus, None);
        fields.push(named.clone());
        named
    })
}

/// The named roots that a text mentions.
pub fn named_roots(text: &str) -> Vec<Arc<NumberField>> {
    let fields = NAMED_ROOTS.lock().unwrap_or_else(PoisonError::into_inner);
    let words = text.split(|c: char| !c.is_alphanumeric());
    let numbers: std::collections::BTreeSet<usize> =
        words.filter_map(|word| word.strip_prefix("root")?.parse().ok()).collect();
    numbers.into_iter().filter_map(|k| fields.get(k.checked_sub(1)?).cloned()).collect()
}
