//! One job on the system in a file.

use super::arguments::Job;
use crate::builtins::io::json::{FanObject, to_json};
use crate::builtins::system_in;
use crate::interp::{FromValue, Interp, IntoValue, Outcome, Stream, SystemArgument, Value, count, fail, read_text};
use crate::polyhedral::Fan;
use crate::repl::layout;
use crate::solve::{Root, Status};
use serde::Serialize;
use serde_json::Value as Json;
use std::collections::HashMap;
use std::io::{BufWriter, IsTerminal, Write};
use std::path::Path;
use std::rc::Rc;

/// The version of the JSON documents.
const FORMAT: u32 = 1;

#[derive(Serialize)]
struct JobDocument<'a> {
    format: u32,
    version: &'a str,
    seed: Json,
    variables: &'a [String],
    /// Under the one key that names it.
    #[serde(flatten)]
    result: HashMap<&'a str, JobResult<'a>>,
    warnings: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    evidence: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum JobResult<'a> {
    Fan(FanObject<'a>),
    Other(Json),
}

pub fn run(interp: &mut Interp, job: &Job, checkpoint: Option<&str>) -> Outcome<()> {
    let option = |name: &str, value: Value| Value::rule(Value::symbol(name), value);
    let (input, builtin, key, mut options) = match job {
        Job::Solve { input, torus, precision, .. } => {
            let options = vec![option("Torus", Value::Bool(*torus)), option("Precision", precision.into_value())];
            (input, "solveSystem", "solutions", options)
        }
        Job::Branches { input, order, .. } => {
            (input, "branches", "branches", vec![option("Order", order.into_value())])
        }
        Job::Prevariety(input) => (input, "tropicalPrevariety", "prevariety", Vec::new()),
        Job::MixedVolume(input) => (input, "mixedVolume", "mixedVolume", Vec::new()),
    };
    if let Job::Solve { evidence: Some(evidence), .. } | Job::Branches { evidence: Some(evidence), .. } = job {
        options.push(option("Evidence", Value::symbol(format!("{evidence:?}"))));
    }
    options.extend(checkpoint.map(|path| option("Checkpoint", Value::text(path))));
    let (name, text) = match input.file.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => (path.to_string_lossy(), read_text(path)?),
        None if input.file.is_none() && std::io::stdin().is_terminal() => {
            return Err(fail("no system is given").hint("name a file, or `-` to type one and end it with Ctrl-D"));
        }
        None => ("stdin".into(), super::input::standard_input()?),
    };
    interp.warnings = Some(Vec::new());
    let system = system_in(interp, &name, &text, input.format.as_deref().and_then(crate::formats::FileFormat::named))?;
    let result = interp.call_builtin(builtin, [vec![system.clone()], options].concat())?;
    let system = SystemArgument::convert(&system)?;
    let names = &system.ring.names;
    if !input.json {
        let (equations, summary) = (count(system.system.equations.len(), "equation"), summary(interp, job, &result)?);
        return interp.write(&Stream::output(), &format!("{equations} in {}\n{summary}\n", names.join(", ")));
    }
    let content = match &result {
        Value::Fan(fan) => JobResult::Fan(FanObject::of(fan)),
        other => JobResult::Other(to_json(other)?),
    };
    let document = JobDocument {
        format: FORMAT,
        version: env!("CARGO_PKG_VERSION"),
        seed: to_json(&interp.seed.0.into_value())?,
        variables: names,
        result: HashMap::from([(key, content)]),
        warnings: interp.warnings.clone(),
        evidence: interp.provenance(&result).map(|provenance| format!("{:?}", provenance.evidence)),
    };
    interp.write_with(&Stream::output(), &|out| {
        let mut out = BufWriter::new(out);
        serde_json::to_writer(&mut out, &document)?;
        writeln!(out).and_then(|()| out.flush())
    })
}

fn summary(interp: &mut Interp, job: &Job, result: &Value) -> Outcome<String> {
    let show = |interp: &Interp, value: Value| interp.show(&value);
    let mut lines = Vec::new();
    match job {
        Job::Solve { .. } => {
            let points = Vec::<Rc<Root>>::convert(result)?;
            let real = interp.call_builtin("realPoints", vec![result.clone()])?.as_items().map_or(0, <[_]>::len);
            let singular = points.iter().filter(|point| point.status == Status::Singular).count();
            lines.push(format!("{}: {real} real, {singular} singular", count(points.len(), "isolated solution")));
            for point in points {
                let note = if point.multiplicity > 1 {
                    format!(" -- multiplicity {}", point.multiplicity)
                } else {
                    String::new()
                };
                lines.push(show(interp, Value::Point(point)) + &note);
            }
            lines.extend(interp.solution_summary(result).map(|summary| format!("-- {summary}")));
        }
        Job::Branches { .. } => match result.as_items() {
            Some([]) => {
                lines.push("no branches".into());
                lines.extend(interp.provenance(result).map(|known| format!("-- {}", known.standing())));
            }
            _ => lines.push(layout(result, "", interp)),
        },
        Job::Prevariety(_) => {
            let fan = Rc::<Fan>::convert(result)?;
            let Some(dimension) = fan.dimension() else { return Ok("the prevariety is empty".into()) };
            lines.push(format!(
                "a fan of dimension {dimension}, with f-vector {}",
                show(interp, fan.f_vector().into_value())
            ));
            for (title, rows) in [("lineality space:", fan.lineality()), ("rays, in the min convention:", fan.rays())] {
                lines.extend((!rows.is_empty()).then(|| title.into()));
                lines.extend(rows.iter().map(|row| format!("  {}", show(interp, row.clone().into_value()))));
            }
        }
        Job::MixedVolume(_) => lines.push(format!("mixed volume {}", interp.show(result))),
    }
    Ok(lines.join("\n"))
}
