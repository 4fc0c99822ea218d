//! Lists of solutions: PHCpack's both ways, and reading Bertini's.

use super::FileFormat;
use super::expression::{canonical, decimal};
use super::grammar::Rule;
use super::rename::{renamed, renaming_note};
use super::text::{Pair, Reading, Text, begins, normalized, parts};
use super::write::{Written, scientific};
use crate::number::{DOUBLE, Field, Number};
use crate::solve::{Root, Status};
use std::sync::Arc;

/// PHCpack calls a root singular whose inverse condition number is below this.
const SINGULAR: f64 = 1e-8;

/// The precision that keeps every digit of a decimal.
fn bits_of(real: &str) -> usize {
    let mantissa = real.split(['e', 'E', 'd', 'D']).next().unwrap_or("").replace(['.', '-', '+'], "");
    match mantissa.trim_matches('0').len() {
        ..=17 => DOUBLE,
        digits => (digits as f64 * std::f64::consts::LOG2_10) as usize + 2,
    }
}

/// A decimal as a float with all its digits.
pub fn float(real: &str) -> Option<Number> {
    Some(decimal(real)?.to_float(bits_of(real)))
}

/// The reals in a pair, with enough bits for every digit.
fn reals(pair: &Pair, text: Text) -> Reading<(Vec<Number>, usize)> {
    let value =
        |real: Pair| decimal(real.as_str()).ok_or_else(|| text.error(real.as_str(), "the exponent is too large"));
    let bits = parts(pair, Rule::real).map(|real| bits_of(real.as_str())).max().unwrap_or(DOUBLE);
    Ok((parts(pair, Rule::real).map(value).collect::<Reading<_>>()?, bits))
}

/// All with the precision of the longest.
fn coordinates(pairs: &[Pair], text: Text) -> Reading<Vec<Number>> {
    let all = pairs.iter().map(|pair| reals(pair, text)).collect::<Reading<Vec<_>>>()?;
    let bits = all.iter().map(|number| number.1).max().unwrap_or(DOUBLE);
    Ok(all.iter().map(|(z, _)| Number::from_parts(&z[0], &z[1], bits)).collect())
}

fn phc_solution(solution: &Pair, names: &Arc<[String]>, text: Text) -> Reading<Root> {
    let given: Vec<Pair> = parts(solution, Rule::phc_coordinate).collect();
    let find =
        |name: &String| given.iter().find(|pair| parts(pair, Rule::name).any(|own| canonical(own.as_str()) == *name));
    let ordered: Option<Vec<Pair>> = names.iter().map(|name| find(name).cloned()).collect();
    let ordered = ordered.filter(|_| given.len() == names.len());
    let ordered =
        ordered.ok_or_else(|| text.error(given[0].as_str(), "this solution has other variables than the first"))?;
    let mut root = Root { names: names.clone(), ..Root::without_point(Status::Regular) };
    root.multiplicity = parts(solution, Rule::integer).filter_map(|m| m.as_str().parse().ok()).fold(1, usize::max);
    for verdict in parts(solution, Rule::phc_verdict) {
        let (figures, words) = (reals(&verdict, text)?.0, verdict.as_str());
        let inverse_condition = figures[1].to_c64().re;
        (root.residual, root.condition) = (figures[2].to_c64().re, 1.0 / inverse_condition);
        // Lists that were never refined have zeros for all three figures.
        let is_singular = inverse_condition < SINGULAR && figures.iter().any(|figure| !figure.is_zero());
        root.status = match () {
            () if words.contains("infinity") => Status::AtInfinity,
            () if words.contains("no solution") || words.contains("failure") => Status::Failed,
            () if root.multiplicity > 1 || words.contains("singular") || words.contains("clustered") || is_singular => {
                Status::Singular
            }
            () => Status::Regular,
        };
    }
    if matches!(root.status, Status::Regular | Status::Singular) {
        root.coordinates = coordinates(&ordered, text)?;
    }
    Ok(root)
}

fn phc_list<'a>(header: &Pair<'a>, text: Text<'a>) -> Reading<Vec<Root>> {
    let counts = parts(header, Rule::integer).map(|count| text.count(&count)).collect::<Reading<Vec<_>>>()?;
    let (mut roots, mut rest) = (Vec::<Root>::new(), text.after(header.as_str()));
    while roots.len() < counts[0] {
        let subject = format!("solution {} of the {} announced", roots.len() + 1, counts[0]);
        let solution = text.parse(Rule::phc_solution, rest, &subject)?;
        let own =
            || super::text::names_in(&solution).map(canonical).collect::<indexmap::IndexSet<_>>().into_iter().collect();
        let names: Arc<[String]> = roots.first().map_or_else(own, |first| first.names.clone());
        if names.len() != counts[1] {
            return text
                .fail(header.as_str(), format!("{} variables are announced, but {} occur", counts[1], names.len()));
        }
        roots.push(phc_solution(&solution, &names, text)?);
        rest = text.after(solution.as_str());
    }
    match begins(Rule::phc_solution, rest) {
        Some(_) => text.fail(rest.trim_start(), format!("there are more solutions than the {} announced", counts[0])),
        None => Ok(roots),
    }
}

/// Blank lines part the points, but an editor may have lost them, so the count does.
fn bertini_list(text: Text) -> Reading<Vec<Root>> {
    let header = begins(Rule::bertini_count, text.0).ok_or_else(|| text.error(text.0, "found no list of solutions"))?;
    let count = parts(&header, Rule::integer).map(|count| text.count(&count)).sum::<Reading<usize>>()?;
    let (mut lines, mut rest) = (Vec::new(), text.after(header.as_str()));
    while !rest.trim().is_empty() {
        let line = begins(Rule::bertini_coordinate, rest);
        let line = line.ok_or_else(|| {
            text.error(rest.trim_start(), "found no list of solutions: expected the two parts of a coordinate")
        })?;
        rest = text.after(line.as_str());
        lines.push(line);
    }
    let length = lines.len().checked_div(count).unwrap_or(0).max(1);
    let starts: Vec<usize> =
        (1..lines.len()).filter(|&k| lines[k].as_str().trim_start_matches(' ').starts_with('\n')).collect();
    let is_parted = starts.is_empty()
        || starts.len() + 1 == lines.len()
        || starts.iter().copied().eq((length..lines.len()).step_by(length));
    if count.checked_mul(length) != Some(lines.len()) || !is_parted {
        return text.fail(
            header.as_str(),
            format!("{count} points are announced, which {} coordinates do not make up", lines.len()),
        );
    }
    let root = |point: &[Pair]| {
        Ok(Root { coordinates: coordinates(point, text)?, multiplicity: 1, ..Root::without_point(Status::Regular) })
    };
    lines.chunks(length).map(root).collect()
}

/// The last list in a file, since PHCpack's output has the start solutions first.
pub fn read_solutions(text: &str) -> Reading<Vec<Root>> {
    let text = normalized(text)?;
    let text = Text(&text);
    let is_header = |line: &&str| {
        line.starts_with(|c: char| c.is_ascii_digit()) && text.after(line).trim_start().starts_with("===")
    };
    match text.lines().rev().filter(is_header).find_map(|line| begins(Rule::phc_list, text.from(line))) {
        Some(header)
            if text.0[..text.offset(header.as_str())]
                .trim_end_matches([' ', ':', '\n'])
                .ends_with("START SOLUTIONS") =>
        {
            text.fail(header.as_str(), "the last list holds start solutions, so PHCpack did not finish")
        }
        Some(header) => phc_list(&header, text),
        None => bertini_list(text),
    }
}

/// A list for PHCpack. Each root has a coordinate for each name.
pub fn write_solutions(names: &[String], roots: &[Root]) -> Written {
    let new = renamed(names, FileFormat::Phc);
    let real = |x: &Number| format!("{:>24}", scientific(&x.to_float(x.precision().unwrap_or(DOUBLE)).to_string(), 16));
    let figure = |x: f64| scientific(&format!("{:.3e}", if x.is_finite() { x } else { 0.0 }), 3);
    let solution = |(k, root): (usize, &Root)| {
        let line = |(name, z): (&String, &Number)| format!(" {name} : {} {}\n", real(&z.parts().0), real(&z.parts().1));
        let lines: String = new.iter().zip(&root.coordinates).map(line).collect();
        format!(
            "solution {} :\nt : {} {}\nm : {}\nthe solution for t :\n{lines}== err :  0.000E+00 = rco :  {} = res :  {} ==\n",
            k + 1,
            real(&Number::one()),
            real(&Number::zero()),
            root.multiplicity.max(1),
            figure(1.0 / root.condition),
            figure(root.residual),
        )
    };
    let solutions: String = roots.iter().enumerate().map(solution).collect();
    let text = format!("{} {}\n{}\n{solutions}", roots.len(), names.len(), "=".repeat(75));
    Written { text, notes: renaming_note(names, &new, FileFormat::Phc).into_iter().collect() }
}
