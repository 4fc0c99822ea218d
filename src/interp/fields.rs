//! The keys under which Macaulay2 keeps the parts of points and varieties.

use super::{Table, TableKind, Value};
use crate::number::Number;
use crate::solve::Root;
use std::rc::Rc;

fn record(fields: Vec<(&str, Value)>) -> Rc<Table> {
    Table::new(TableKind::Hash, fields.into_iter().map(|(name, value)| (Value::symbol(name), value)))
}

fn of_point(point: &Root) -> Rc<Table> {
    let mut fields = vec![
        ("Multiplicity", Value::Int(point.multiplicity as i64)),
        ("WindingNumber", Value::Int(point.winding_number as i64)),
        ("NumberOfSteps", Value::Int(point.steps as i64)),
    ];
    if !point.is_unexamined {
        fields.push(("SolutionStatus", Value::symbol(format!("{:?}", point.status))));
    }
    if point.condition.is_finite() {
        fields.push(("ConditionNumber", Number::Real(point.condition).into()));
    }
    // Some versions of Macaulay2 keep these in the point, and others in its cache.
    fields.push(("cache", Value::Table(record(fields.clone()))));
    fields.insert(0, ("Coordinates", Value::list(point.coordinates.iter().cloned().map(Value::from).collect())));
    record(fields)
}

/// A point as the table of its parts, or a decomposition as that of its components by dimension.
pub fn fields(value: &Value) -> Option<Rc<Table>> {
    match value {
        Value::Point(point) => Some(of_point(point)),
        Value::Decomposition(variety) => {
            let by_dimension = variety.components.chunk_by(|a, b| a.dimension() == b.dimension()).map(|sets| {
                let components = sets.iter().cloned().map(Value::WitnessSet).collect();
                (Value::Int(sets[0].dimension() as i64), Value::list(components))
            });
            Some(Table::new(TableKind::Hash, by_dimension))
        }
        _ => None,
    }
}
