//! Writing a system for another program.

use super::file::{Noted, Recipient};
use super::reading::scanner::decimal;
use super::rename::{BERTINI_LABEL, renamed, renaming_note};
use crate::number::{DOUBLE, Domain, Field, Number, Style};
use crate::poly::{MonomialOrder, Polynomial, System};

/// A decimal such as `-12.5` or `1.5p100e-7` in PHCpack's way, `-1.25E+01`, with all its digits and at least `least` after the point.
pub fn scientific(decimal: &str, least: usize) -> String {
    let (sign, decimal) = decimal.strip_prefix('-').map_or(("", decimal), |rest| ("-", rest));
    let (digits, exponent) = decimal.split_once('e').unwrap_or((decimal, "0"));
    let digits = digits.split('p').next().unwrap_or(digits);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let all = format!("{whole}{fraction}");
    let significant = all.trim_start_matches('0');
    let Some((first, rest)) = significant.split_at_checked(1) else { return format!("0.{:0<least$}E+00", "") };
    let exponent = exponent.parse::<i64>().unwrap_or(0) + rest.len() as i64 - fraction.len() as i64;
    format!("{sign}{first}.{:0<least$}E{exponent:+03}", rest.trim_end_matches('0'))
}

struct Writer {
    format: Recipient,
    names: Vec<String>,
}

impl Writer {
    fn real(&self, x: &Number) -> String {
        let text = x.text(Style::default());
        match (self.format, x) {
            (Recipient::Msolve | Recipient::Gfan, Number::Modular { value, .. }) => value.to_string(),
            (Recipient::M2, _) => text,
            // Bertini 2 takes no plus sign in an exponent.
            (Recipient::Bertini, _) if x.precision().is_some() => {
                let float = scientific(&text, 1);
                let (digits, exponent) = float.split_once('E').unwrap_or((&float, "0"));
                format!("{digits}e{}", exponent.parse::<i64>().unwrap_or(0))
            }
            _ if x.precision().is_some() => scientific(&text, 1),
            // PHCpack drops the end of a long integer without a word.
            (Recipient::Phc, _) => {
                let part = |digits: &str| if digits.len() > 15 { scientific(digits, 1) } else { digits.into() };
                text.split('/').map(part).collect::<Vec<_>>().join("/")
            }
            _ => text,
        }
    }

    fn coefficient(&self, c: &Number) -> String {
        if c.domain().characteristic() != 0 {
            return self.real(c);
        }
        let ((re, im), unit) = (c.parts(), ["i", "I", "", "", "ii"][self.format as usize]);
        match im.is_zero() {
            true => self.real(&re),
            false => format!("({} + {}*{unit})", self.real(&re), self.real(&im)).replace("+ -", "- "),
        }
    }

    fn polynomial(&self, f: &Polynomial) -> String {
        let term = |k: usize| {
            let power = |(&e, name): (&i64, &String)| match e {
                0 => None,
                1 => Some(name.clone()),
                ..0 if self.format != Recipient::Phc => Some(format!("{name}^({e})")),
                _ => Some(format!("{name}^{e}")),
            };
            let monomial = f.exponent(k).iter().zip(&self.names).filter_map(power).collect::<Vec<_>>().join("*");
            match self.coefficient(&f.coefficients()[k]).as_str() {
                c if monomial.is_empty() => c.into(),
                c @ ("1" | "-1") => c.replace('1', &monomial),
                c => format!("{c}*{monomial}"),
            }
        };
        let terms: Vec<String> = f.positions_in(&MonomialOrder::GRevLex).into_iter().map(term).collect();
        if terms.is_empty() { "0".into() } else { terms.join(" + ").replace("+ -", "- ") }
    }

    /// A name for something else than a variable.
    fn free_name(&self, mut name: String, extra: char) -> String {
        while self.names.iter().any(|variable| variable.split('_').next() == Some(&name)) {
            name.push(extra);
        }
        name
    }

    fn phc(&self, system: &System, mut lines: Vec<String>) -> String {
        let (m, n) = (lines.len(), self.names.len());
        // PHCpack numbers the variables as it meets them, and a zero term makes it meet them in our order.
        let in_order = |f: &Polynomial| -> Vec<usize> {
            f.positions_in(&MonomialOrder::GRevLex).into_iter().flat_map(|k| f.term(k).occurring()).collect()
        };
        let met: indexmap::IndexSet<usize> = system.equations.iter().flat_map(in_order).collect();
        if !met.into_iter().eq(0..n) {
            lines[0] = format!("0*{} + {}", self.names.join("*"), lines[0]).replace("+ -", "- ");
        }
        format!("{}\n {};\n", if m == n { m.to_string() } else { format!("{m} {n}") }, lines.join(";\n "))
    }

    fn bertini(&self, lines: &[String]) -> String {
        // No label may be the start of another name, or start with one.
        let is_free = |stem: &String| !self.names.iter().any(|name| name.starts_with(stem) || stem.starts_with(name));
        let stem = "fghFGH".chars().map(String::from).find(is_free).unwrap_or_else(|| BERTINI_LABEL.into());
        let labels: Vec<String> =
            (1..=lines.len()).map(|k| format!("{stem}{k:00$}", lines.len().to_string().len())).collect();
        let definitions: String = labels.iter().zip(lines).map(|(label, f)| format!("{label} = {f};\n")).collect();
        format!(
            "INPUT\nvariable_group {};\nfunction {};\n{definitions}END;\n",
            self.names.join(", "),
            labels.join(", ")
        )
    }

    fn m2(&self, system: &System, domain: &Domain, mut lines: Vec<String>) -> String {
        let (ring, list) = (self.free_name("R".into(), '0'), self.free_name("F".into(), '0'));
        let field = match (domain.precision(), domain.is_real()) {
            _ if domain.characteristic() != 0 => domain.to_string(),
            (None, true) => "QQ".into(),
            (bits, real) => format!("{}_{}", if real { "RR" } else { "CC" }, bits.unwrap_or(DOUBLE)),
        };
        let is_laurent = system.equations.iter().any(|f| !f.is_ordinary());
        let options = if is_laurent { ", MonomialOrder => Lex, Inverses => true" } else { "" };
        for (line, _) in lines.iter_mut().zip(&system.equations).filter(|(_, f)| f.as_constant().is_some()) {
            *line = format!("{line}*1_{ring}");
        }
        format!("{ring} = {field}[{}{options}];\n{list} = {{\n  {}\n}};\n", self.names.join(", "), lines.join(",\n  "))
    }
}

/// Why a program cannot take a system, if so.
fn obstacle(system: &System, domain: &Domain, format: Recipient) -> Option<String> {
    let is_exact = matches!(format, Recipient::Gfan | Recipient::Msolve);
    let largest_prime = [0, 0, 32749, (1 << 31) - 1, u64::MAX][format as usize];
    let coefficients = || system.equations.iter().flat_map(Polynomial::coefficients);
    let is_rational = |c: &Number| c.to_exact().to_rational().is_some();
    Some(match domain.characteristic() {
        _ if system.equations.is_empty() || system.variables == 0 => "no empty system".into(),
        _ if system.has_fractional_exponents() => "no fractional exponents".into(),
        _ if matches!(format, Recipient::Bertini | Recipient::Msolve)
            && system.equations.iter().any(|f| !f.is_ordinary()) =>
        {
            "no negative exponents".into()
        }
        _ if !coefficients().all(|c| c.domain().parameters().is_none()) => {
            "no parameters among the coefficients".into()
        }
        0 if is_exact && !coefficients().all(is_rational) => "only rational coefficients".into(),
        0 => return None,
        p if p > largest_prime || !matches!(domain, Domain::Prime(_)) => format!("no coefficients in {domain}"),
        _ => return None,
    })
}

/// The system over `domain` in a format, or why that cannot hold it.
pub fn write_system(
    names: &[String],
    domain: &Domain,
    system: &System,
    format: Recipient,
) -> Result<Noted<String>, String> {
    let is_exact = matches!(format, Recipient::Gfan | Recipient::Msolve);
    let mut system = system.map(system.variables, |f| f.map_coefficients(Number::simplified));
    let (given, mut notes) = (system.equations.len(), Vec::new());
    system.equations.retain(|f| !is_exact || !f.is_zero());
    notes.extend((system.equations.len() < given).then(|| "the zero polynomials are left out".into()));
    if let Some(obstacle) = obstacle(&system, domain, format) {
        return Err(format!("{} takes {obstacle}", format.program()));
    }
    let is_algebraic = |c: &Number| matches!(c, Number::Algebraic(a) if a.field.unity() != Some(4));
    if system.equations.iter().flat_map(Polynomial::coefficients).any(is_algebraic) {
        notes.push("the algebraic coefficients are rounded to 53 bits".into());
        system = system.map(system.variables, |f| f.map_coefficients(|c| c.to_float(DOUBLE)));
    } else if is_exact && system.precision().is_some() {
        notes.push("the floats are written as the fractions that their digits spell".into());
        let fraction = |c: &Number| decimal(&c.parts().0.to_string()).unwrap_or_else(|| c.to_exact());
        system = system.map(system.variables, |f| f.map_coefficients(fraction));
    }
    let writer = Writer { format, names: renamed(names, format) };
    notes.extend(renaming_note(names, &writer.names, format));
    let lines: Vec<String> = system.equations.iter().map(|f| writer.polynomial(f)).collect();
    let (variables, p) = (writer.names.join(","), domain.characteristic());
    let text = match format {
        Recipient::Phc => writer.phc(&system, lines),
        Recipient::Bertini => writer.bertini(&lines),
        Recipient::Gfan if p == 0 => format!("Q[{variables}]\n{{\n{}\n}}\n", lines.join(",\n")),
        Recipient::Gfan => format!("Z/{p}Z[{variables}]\n{{\n{}\n}}\n", lines.join(",\n")),
        Recipient::Msolve => format!("{variables}\n{p}\n{}\n", lines.join(",\n").replace(' ', "")),
        Recipient::M2 => writer.m2(&system, &if p == 0 { system.domain() } else { domain.clone() }, lines),
    };
    Ok(Noted { content: text, notes })
}
