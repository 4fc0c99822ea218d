//! Gfan's fans. Gfan takes the terms of largest weight, so its rays are the negatives of ours.

use super::grammar::Rule;
use super::text::{Reading, Text, begins, normalized, parts};
use crate::linalg::lattice::{self, Rows};
use crate::number::IBig;
use crate::polyhedral::{Fan, fan_of_cones};

fn spaced<T: ToString>(entries: &[T]) -> String {
    entries.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
}

fn negated(ray: &[IBig]) -> Vec<IBig> {
    ray.iter().map(|x| -x).collect()
}

pub fn write_fan(fan: &Fan) -> String {
    let (n, lineality, cones) = (fan.ambient_dimension(), fan.lineality(), fan.cones());
    let maximal = fan.maximal_cones();
    let maximal: Vec<Vec<Vec<u32>>> = cones
        .iter()
        .map(|level| level.iter().filter(|cone| maximal.binary_search(cone).is_ok()).cloned().collect())
        .collect();
    let rows = |rows: &[Vec<IBig>]| rows.iter().map(|row| spaced(row) + "\n").collect::<String>();
    let listed = |levels: &[Vec<Vec<u32>>]| {
        let level = |(dimension, level): (usize, &Vec<Vec<u32>>)| {
            let comment =
                |k| if k == 0 { format!("\t# Dimension {}", dimension + lineality.len()) } else { String::new() };
            level
                .iter()
                .enumerate()
                .map(|(k, cone)| format!("{{{}}}{}\n", spaced(cone), comment(k)))
                .collect::<String>()
        };
        levels.iter().enumerate().map(level).collect::<String>()
    };
    let is_simplicial =
        cones.iter().enumerate().all(|(dimension, level)| level.iter().all(|cone| cone.len() == dimension));
    let is_pure = maximal.iter().filter(|level| !level.is_empty()).count() <= 1;
    let properties = [
        ("AMBIENT_DIM", format!("{n}\n")),
        ("DIM", format!("{}\n", fan.dimension().map_or(-1, |dimension| dimension as i64))),
        ("LINEALITY_DIM", format!("{}\n", lineality.len())),
        ("RAYS", fan.rays().iter().enumerate().map(|(k, ray)| format!("{}\t# {k}\n", spaced(&negated(ray)))).collect()),
        ("N_RAYS", format!("{}\n", fan.rays().len())),
        ("LINEALITY_SPACE", rows(lineality)),
        ("ORTH_LINEALITY_SPACE", rows(&lattice::kernel(lineality, n))),
        ("F_VECTOR", spaced(&fan.f_vector()) + "\n"),
        ("SIMPLICIAL", format!("{}\n", u8::from(is_simplicial))),
        ("PURE", format!("{}\n", u8::from(is_pure))),
        ("CONES", listed(cones)),
        ("MAXIMAL_CONES", listed(&maximal)),
    ];
    let properties: String = properties.iter().map(|(key, rows)| format!("\n{key}\n{rows}")).collect();
    format!("_application fan\n_version 2.2\n_type SymmetricFan\n{properties}")
}

/// The rows under a key, and the place of that key. They end at the first line that is no row.
fn property<'a>(key: &str, text: Text<'a>) -> Reading<Option<(&'a str, Rows)>> {
    let mut lines = text.lines().skip_while(|line| *line != key);
    let Some(place) = lines.next() else { return Ok(None) };
    let is_row = |line: &&str| begins(Rule::fan_key, line).is_none() && !line.starts_with(char::is_alphabetic);
    let row = |line: &'a str| {
        let row = text.parse(Rule::fan_row, line, &format!("a row of {key}"))?;
        Ok(parts(&row, Rule::integer).filter_map(|entry| entry.as_str().parse().ok()).collect())
    };
    Ok(Some((place, lines.take_while(is_row).map(row).collect::<Reading<_>>()?)))
}

pub fn read_fan(text: &str) -> Reading<Fan> {
    let clean = Text(&normalized(text)?).without_comments(&["#"]);
    let text = Text(&clean);
    let required = |key: &str| {
        property(key, text)?.ok_or_else(|| text.error(text.0, format!("found no {key}, as a fan of Gfan has")))
    };
    let (place, ambient) = required("AMBIENT_DIM")?;
    let n = ambient
        .concat()
        .first()
        .and_then(|n| usize::try_from(n).ok())
        .ok_or_else(|| text.error(place, "expected a dimension"))?;
    crate::job::limits::VARIABLES.check(n as f64);
    let vectors = |key: &str| match required(key)? {
        (place, rows) if rows.iter().any(|row| row.len() != n) => {
            text.fail(place, format!("each row of {key} needs {n} entries"))
        }
        (_, rows) => Ok(rows),
    };
    let (rays, lineality): (Rows, Rows) =
        (vectors("RAYS")?.iter().map(|ray| negated(ray)).collect(), vectors("LINEALITY_SPACE")?);
    let (place, cones) = property("MAXIMAL_CONES", text)?.map_or_else(|| required("CONES"), Ok)?;
    let position = |k: &IBig| u32::try_from(k).ok().filter(|&k| (k as usize) < rays.len());
    let cones: Option<Vec<Vec<u32>>> = cones.iter().map(|cone| cone.iter().map(position).collect()).collect();
    let cones = cones.ok_or_else(|| text.error(place, "a cone has a ray that is not listed"))?;
    let fan = fan_of_cones(n, &lineality, &rays, cones).map_err(|cause| text.error(place, cause))?;
    // This shows a file that was cut short.
    match property("F_VECTOR", text)? {
        Some((place, stated)) if spaced(&stated.concat()) != spaced(&fan.f_vector()) => {
            text.fail(place, format!("the cones that are listed have the f-vector {}", spaced(&fan.f_vector())))
        }
        _ => Ok(fan),
    }
}
