//! Numbers, and sums with numbers as coefficients, as text that can be pasted back.

use super::integer::{self, SLOW_BITS};
use super::{BigFloat, DOUBLE, Exponent, Field, IBig, Number, Style, big_float};
use crate::job;
use dashu_base::{BitTest, UnsignedAbs};
use std::fmt;

fn integer_text(n: &IBig) -> String {
    if n.bit_len() < SLOW_BITS {
        return n.to_string();
    }
    let n = n.clone();
    job::detached(move || n.to_string())
}

/// `d.ddd * 10^exponent` in positional notation where that is short, with `mark` before any `e`.
fn decimal_text(negative: bool, digits: &str, exponent: isize, mark: &str) -> String {
    let digits = digits.trim_end_matches('0');
    let sign = if negative { "-" } else { "" };
    let whole = exponent.unsigned_abs() + 1;
    match exponent {
        _ if digits.is_empty() => format!("0{mark}"),
        -5..0 => format!("{sign}0.{}{digits}{mark}", "0".repeat(whole - 2)),
        0..15 if digits.len() <= whole => format!("{sign}{digits:0<whole$}{mark}"),
        0..15 => format!("{sign}{}.{}{mark}", &digits[..whole], &digits[whole..]),
        _ if digits.len() == 1 => format!("{sign}{digits}{mark}e{exponent}"),
        _ => format!("{sign}{}.{}{mark}e{exponent}", &digits[..1], &digits[1..]),
    }
}

fn double_text(x: f64, style: Style) -> String {
    let scientific = match style.digits {
        Some(digits @ 1..17) => format!("{:.*e}", digits - 1, x.abs()),
        _ => format!("{:e}", x.abs()),
    };
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    decimal_text(
        x < 0.0,
        &mantissa.replace('.', ""),
        exponent.parse().unwrap_or(0),
        if style.marked { "p53" } else { "" },
    )
}

fn big_text(x: &BigFloat, style: Style) -> String {
    let bits = x.precision();
    let enough = (bits as f64 * std::f64::consts::LOG10_2).ceil() as usize + 1;
    let mark =
        if style.digits.is_none() && (bits != DOUBLE || style.marked) { format!("p{bits}") } else { String::new() };
    if big_float::is_zero(x) {
        return format!("0{mark}");
    }
    let x = x.clone();
    let convert = move || {
        let decimal = |digits| x.clone().with_base_and_precision::<10>(digits).value();
        let reads_back = |&digits: &usize| decimal(digits).with_base_and_precision::<2>(bits).value() == x;
        let shortest = || (enough.saturating_sub(3).max(1)..enough).find(reads_back).unwrap_or(enough);
        let digits = style.digits.map_or_else(shortest, |digits| digits.min(enough));
        let (significand, exponent) = decimal(digits).into_repr().into_parts();
        let text = (&significand).unsigned_abs().to_string();
        decimal_text(significand < IBig::ZERO, &text, exponent + text.len() as isize - 1, &mark)
    };
    if bits > 1 << 16 { job::detached(convert) } else { convert() }
}

/// `name^exponent`, or nothing for the exponent 0.
pub fn power_text(name: &str, exponent: Exponent) -> String {
    match (*exponent.numer(), *exponent.denom()) {
        (0, _) => String::new(),
        (1, 1) => name.into(),
        (n, 1) => format!("{name}^{n}"),
        (n, d) => format!("{name}^({n}/{d})"),
    }
}

/// Whether a sum stands outside all brackets.
fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    text.chars().any(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ' ' && depth == 0
    })
}

/// Appends `coefficient*monomial` to a sum.
fn push_term(sum: &mut String, number: &Number, monomial: &str, style: Style) {
    let coefficient = &*number.text(style);
    let compound = match number.domain().parameters() {
        Some(_) => is_sum(coefficient),
        None => coefficient.contains(" + ") || coefficient.contains(" - "),
    };
    let term = match coefficient {
        _ if monomial.is_empty() => coefficient.to_string(),
        _ if compound => format!("({coefficient})*{monomial}"),
        "1" => monomial.to_string(),
        "-1" => format!("-{monomial}"),
        _ => format!("{coefficient}*{monomial}"),
    };
    match term.strip_prefix('-') {
        _ if sum.is_empty() => sum.push_str(&term),
        Some(positive) => sum.extend([" - ", positive]),
        None => sum.extend([" + ", &term]),
    }
}

/// The sum of `coefficient*monomial`, with signs and brackets as people write them.
pub fn sum_text<'a>(terms: impl Iterator<Item = (&'a Number, String)>, style: Style) -> String {
    let mut sum = String::new();
    for (coefficient, monomial) in terms.filter(|(c, _)| !c.is_zero()) {
        job::poll();
        push_term(&mut sum, coefficient, &monomial, style);
    }
    if sum.is_empty() { "0".into() } else { sum }
}

/// `a + b*root`, over a common denominator if both are fractions: `(1+ii)/2`.
fn quadratic_text(coefficients: &[Number], root: &str, style: Style) -> String {
    let sum = |parts: &[Number]| sum_text(parts.iter().zip([String::new(), root.into()]), style);
    let fractions: Option<Vec<_>> = coefficients.iter().map(|c| c.as_fraction().filter(|(_, d)| !d.is_one())).collect();
    let Some((numerators, denominator)) = fractions.map(|all| integer::common_denominator(all.into_iter())) else {
        return sum(coefficients);
    };
    let negative = numerators.iter().all(|n| *n < IBig::ZERO);
    let top: Vec<Number> = numerators.into_iter().map(|n| if negative { -n } else { n }.into()).collect();
    format!("{}({})/{}", if negative { "-" } else { "" }, sum(&top).replace(' ', ""), integer_text(&denominator.into()))
}

impl Number {
    pub fn text(&self, style: Style) -> String {
        match self {
            Number::Integer(n) => integer_text(n),
            Number::Rational(q) if q.denominator().is_one() => integer_text(q.numerator()),
            Number::Rational(q) => {
                format!("{}/{}", integer_text(q.numerator()), integer_text(&q.denominator().clone().into()))
            }
            Number::Modular { modulus, .. } if style.marked => format!("{}_(ZZ/{modulus})", self.balanced()),
            Number::Modular { .. } => self.balanced().text(style),
            Number::Algebraic(a)
                if a.coefficients.len() == 2 && (a.field.unity() == Some(4) || a.field.name().starts_with("sqrt(")) =>
            {
                quadratic_text(&a.coefficients, a.field.name(), style)
            }
            Number::Algebraic(a) => {
                let power = |k: usize| power_text(a.field.name(), (k as i64).into());
                sum_text(a.coefficients.iter().enumerate().map(|(k, c)| (c, power(k))), style)
            }
            Number::Parametric(f) => f.text(style),
            Number::Real(x) => double_text(*x, style),
            Number::Big { value, real: true } => big_text(&value.re, style),
            Number::Complex(_) | Number::Big { .. } => {
                let (re, im) = self.parts();
                sum_text([(&re, String::new()), (&im, "ii".into())].into_iter(), style)
            }
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text(Style::default()))
    }
}
