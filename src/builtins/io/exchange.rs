//! Reading and writing other programs' files.

use super::files::read;
use crate::builtins::arguments::{Coordinates, Text, check_length};
use crate::formats::{self, FileFormat, FormatError, Written};
use crate::interp::{Fault, Home, Interp, Outcome, Ring, SystemArgument, Value, conversions, count, fail};
use crate::polyhedral::Fan;
use crate::solve::{Root, Status};
use std::rc::Rc;

/// A point, or a list of numbers.
struct Solution(Rc<Root>);

conversions! {
    FileFormat, "String", "the name of a format", |value| {
        let name = if let Value::Text(text) = value { text.as_str() } else { value.as_name().ok_or(None)? };
        let known = FileFormat::ALL.iter().find(|known| known.0.eq_ignore_ascii_case(name)).map(|known| known.1);
        let names = FileFormat::ALL.map(|known| format!("\"{}\"", known.0)).join(", ");
        known.ok_or_else(|| Some(fail(format!("expected one of {names}, found \"{name}\""))))
    };
    Solution, "Point", "a point", |value| {
        if let Value::Point(point) = value {
            return Ok(Solution(point.clone()));
        }
        let given = Coordinates::from_value(value)?;
        let coordinates = crate::builtins::arguments::numbers(&given, given.0.len())?;
        if coordinates.iter().any(|z| !z.domain().is_complex()) {
            return Err(Some(fail("the coordinates of a solution are complex numbers")));
        }
        Ok(Solution(Rc::new(Root { coordinates, multiplicity: 1, ..Root::without_point(Status::Regular) })))
    };
}

builtins! { cx;
    /// The system in a file, as a list in a new ring whose variables it binds. The file is one for PHCpack, Bertini, Gfan,
    /// msolve or Macaulay2, or has a polynomial on each line. Decimals are read exactly.
    "readSystem": "f = temporaryFileName(); f << \"1\\n x**2 - 0.1;\" << close; F = readSystem f; removeFile f; F" => "{x^2 - 1/10}", [] {
        (path: Text) => {
            let text = read(cx, &path)?;
            system_in(cx, &path, &text)?
        },
    }
    /// Writes a system for another program. A warning says which variables had to be renamed.
    "writeSystem": "R = QQ[x, y]; f = temporaryFileName(); writeSystem({x*y - 1/2}, f, Format => \"msolve\"); s = lines get f; removeFile f; s" => "{x,y, 0, x*y-1/2}", [
        /// `"phc"`, `"bertini"`, `"gfan"`, `"msolve"` or `"m2"`. By default the one that the file's name ends in, or else `"phc"`.
        Format => format: Option<FileFormat> = "null",
    ] {
        (f: SystemArgument, path: Text) => {
            let domain = f.ring.domain.join(&f.system.domain()).unwrap_or_else(|| f.system.domain());
            let named = FileFormat::ALL.iter().find(|known| path.ends_with(&format!(".{}", known.0))).map(|known| known.1);
            let written = formats::write_system(&f.ring.names, &domain, &f.system, format.or(named).unwrap_or(FileFormat::Phc));
            save(cx, &path, written.map_err(|obstacle| fail(obstacle).argument(0))?)?
        },
    }
    /// The points of the last list of solutions in a file of PHCpack, or of a list of Bertini. With a system, the
    /// coordinates come in the order of its variables, and else in that of the file.
    "readSolutions": "f = temporaryFileName(); writeSolutions({{1, ii}}, f); S = readSolutions f; removeFile f; S" => "{{1, ii}}", [] {
        (path: Text) => solutions(cx, &path)?.into_iter().map(Rc::new).collect::<Vec<_>>(),
        (path: Text, f: SystemArgument) => {
            let reordered = solutions(cx, &path)?.into_iter().map(|root| in_order(root, &f.ring.names).map(Rc::new));
            reordered.collect::<Outcome<Vec<_>>>().map_err(|fault| fault.argument(1))?
        },
    }
    /// Writes points as a list of solutions for PHCpack; with a system, below that system.
    "writeSolutions": "R = QQ[x]; f = temporaryFileName(); writeSolutions(solveSystem {x^2 - 4}, f); s = first lines get f; removeFile f; s" => "2 1", [] {
        (points: Vec<Solution>, path: Text) => {
            let named = points.iter().map(|point| &point.0.names).find(|names| !names.is_empty());
            let length = points.iter().map(|point| point.0.coordinates.len()).max().unwrap_or(0);
            let names = named.map_or_else(|| (1..=length).map(|k| format!("x{k}")).collect(), |names| names.to_vec());
            save(cx, &path, listed(&names, &points).map_err(|fault| fault.argument(0))?)?
        },
        (f: SystemArgument, points: Vec<Solution>, path: Text) => {
            let system = formats::write_system(&f.ring.names, &f.system.domain(), f.numerical()?, FileFormat::Phc);
            let mut written = system.map_err(|obstacle| fail(obstacle).argument(0))?;
            let list = listed(&f.ring.names, &points).map_err(|fault| fault.argument(1))?;
            written.text.extend(["\nTHE SOLUTIONS :\n", &list.text]);
            written.notes.extend(list.notes);
            written.notes = written.notes.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect();
            save(cx, &path, written)?
        },
    }
    /// The fan in a file of Gfan, with its rays negated, since Gfan has the max convention.
    "readFan": "f = temporaryFileName(); writeFan(tropicalPrevariety cyclic 5, f); T = readFan f; removeFile f; T == tropicalPrevariety cyclic 5" => "true", [] {
        (path: Text) => Rc::new(formats::read_fan(&read(cx, &path)?).map_err(|error| unreadable(&path, &error))?),
    }
    /// Writes a fan for Gfan, with its rays negated.
    "writeFan": "f = temporaryFileName(); writeFan(tropicalPrevariety cyclic 4, f); s = first lines get f; removeFile f; s" => "_application fan", [] {
        (fan: Rc<Fan>, path: Text) => cx.save(&path, &formats::write_fan(&fan)).map_err(|fault| fault.argument(1))?,
    }
}

fn unreadable(path: &str, error: &FormatError) -> Fault {
    fail(format!("in `{path}`, {error}")).argument(0)
}

/// The system in the text of a file, with its variables bound.
pub fn system_in(cx: &mut Interp, path: &str, text: &str) -> Outcome {
    let file = formats::read_system(text).map_err(|error| unreadable(path, &error))?;
    file.notes.iter().for_each(|note| cx.warn(format!("in `{path}`, {note}")));
    let ring = Ring::new(file.domain, file.names, Default::default());
    cx.use_ring(&Home::Polynomials(ring.clone()))?;
    Ok(Value::list(file.system.equations.into_iter().map(|f| Value::polynomial(&ring, f)).collect()))
}

fn save(cx: &mut Interp, path: &str, written: Written) -> Outcome<()> {
    cx.save(path, &written.text)?;
    written.notes.into_iter().for_each(|note| cx.warn(note));
    Ok(())
}

fn solutions(cx: &mut Interp, path: &str) -> Outcome<Vec<Root>> {
    formats::read_solutions(&read(cx, path)?).map_err(|error| unreadable(path, &error))
}

/// The root with its coordinates in the order of `names`, which the file may have as `writeSystem` renames them.
fn in_order(root: Root, names: &[String]) -> Outcome<Root> {
    if root.coordinates.is_empty() {
        return Ok(root);
    }
    check_length(root.coordinates.len(), names.len())?;
    let by = |names: &[String]| -> Option<Vec<_>> {
        names
            .iter()
            .map(|name| Some(root.coordinates[root.names.iter().position(|own| own == name)?].clone()))
            .collect()
    };
    let unnamed = || root.names.is_empty().then(|| root.coordinates.clone());
    let coordinates = by(names).or_else(|| by(&formats::renamed(names, FileFormat::Phc))).or_else(unnamed);
    let coordinates =
        coordinates.ok_or_else(|| fail(format!("the solutions have other variables: {}", root.names.join(", "))))?;
    Ok(Root { coordinates, names: names.into(), ..root })
}

fn listed(names: &[String], points: &[Solution]) -> Outcome<Written> {
    let finite = points.iter().filter(|point| matches!(point.0.status, Status::Regular | Status::Singular));
    let roots = finite.map(|point| in_order(Root::clone(&point.0), names)).collect::<Outcome<Vec<Root>>>()?;
    if roots.iter().any(|root| root.coordinates.is_empty()) {
        return Err(fail("a solution has no coordinates"));
    }
    let mut written = formats::write_solutions(names, &roots);
    let omitted = points.len() - roots.len();
    written.notes.extend((omitted > 0).then(|| format!("left out {} that failed or diverged", count(omitted, "path"))));
    Ok(written)
}
