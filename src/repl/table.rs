//! Solutions as a table.

use crate::interp::{Format, ListKind, Value};
use crate::number::{DOUBLE, Field, Style};
use crate::solve::Root;
use std::rc::Rc;

/// Where all digits do not fit, the first of these that does is shown.
const FEWER_DIGITS: [usize; 3] = [10, 6, 4];
const GAP: &str = "  ";

pub struct SolutionTable {
    /// The heading first. An empty row stands for those that are left out.
    pub rows: Vec<Vec<String>>,
    pub left_out: usize,
    /// If they are fewer than the format has.
    pub digits: Option<usize>,
}

/// Two or more points with the same named coordinates.
fn points(value: &Value) -> Option<Vec<&Rc<Root>>> {
    let Value::List(ListKind::List, items) = value else { return None };
    let points: Vec<&Rc<Root>> = items
        .iter()
        .map(|item| if let Value::Point(point) = item { Some(point) } else { None })
        .collect::<Option<_>>()?;
    let names = &points.get(1)?.names;
    let is_alike = |point: &&Rc<Root>| point.names == *names && point.coordinates.len() == names.len();
    (!names.is_empty() && points.iter().all(is_alike)).then_some(points)
}

impl SolutionTable {
    /// With at most about so many rows. `None` if the value is no list of solutions, or they cannot fit the width.
    pub fn new(value: &Value, format: Format, width: usize, most_rows: usize) -> Option<SolutionTable> {
        let points = points(value)?;
        let has_multiple = points.iter().any(|point| point.multiplicity > 1);
        let left_out = Some(points.len().saturating_sub(most_rows)).filter(|&count| count > 1).unwrap_or(0);
        let table = |digits: Option<usize>| {
            let style = Style { digits: digits.or(format.style.digits), ..format.style };
            let row = |k: usize| -> Vec<String> {
                let coordinates = points[k].coordinates.iter().map(|x| x.text(style));
                [k.to_string()]
                    .into_iter()
                    .chain(coordinates)
                    .chain(has_multiple.then(|| points[k].multiplicity.to_string()))
                    .collect()
            };
            let heading = ["#"]
                .into_iter()
                .chain(points[0].names.iter().map(String::as_str))
                .chain(has_multiple.then_some("multiplicity"));
            let mut rows = vec![heading.map(String::from).collect()];
            rows.extend((0..points.len() - 1 - left_out).map(row));
            rows.extend((left_out > 0).then(Vec::new).into_iter().chain([row(points.len() - 1)]));
            SolutionTable { rows, left_out, digits }
        };
        // Digits that were asked for, by a higher precision or by `printingPrecision`, are all shown.
        let is_plain = |point: &&Rc<Root>| point.coordinates.iter().all(|x| x.precision() == Some(DOUBLE));
        let fewer = FEWER_DIGITS.into_iter().filter(|_| format.style.digits.is_none() && points.iter().all(is_plain));
        let fits = |table: &SolutionTable| {
            table.widths().iter().map(|own| own + GAP.len()).sum::<usize>() <= width + GAP.len()
        };
        [None].into_iter().chain(fewer.map(Some)).map(table).find(fits)
    }

    fn widths(&self) -> Vec<usize> {
        let width = |j: usize| self.rows.iter().filter_map(|row| row.get(j)).map(|cell| cell.chars().count()).max();
        (0..self.rows[0].len()).filter_map(width).collect()
    }

    pub fn lines(&self) -> Vec<String> {
        let widths = self.widths();
        let line = |row: &Vec<String>| match row.is_empty() {
            true => format!("... ({} more entries) ...", self.left_out),
            false => {
                row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect::<Vec<_>>().join(GAP)
            }
        };
        self.rows.iter().map(line).collect()
    }
}
