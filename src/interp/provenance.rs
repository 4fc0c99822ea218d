//! Lists of solutions, and how they are known.

use super::types::{Interp, Value};
use crate::solve::{Evidence, Provenance, Root, Status};
use std::rc::Rc;
use std::sync::Arc;

impl Interp {
    /// The points as a list that knows its provenance.
    pub fn solution_list(&mut self, roots: Vec<Root>, provenance: Provenance) -> Value {
        let provenance = Arc::new(provenance);
        let point = |root: Root| Value::Point(Rc::new(Root { provenance: Some(provenance.clone()), ..root }));
        let list = Value::list(roots.into_iter().map(point).collect());
        if let Value::List(_, entries) = &list
            && entries.is_empty()
        {
            if self.empty_lists.len().is_power_of_two() {
                self.empty_lists.retain(|(list, _)| list.strong_count() > 0);
            }
            self.empty_lists.push((Rc::downgrade(entries), provenance));
        }
        list
    }

    /// That of a list which holds all the points of one solve, and nothing else.
    pub fn provenance(&self, value: &Value) -> Option<Arc<Provenance>> {
        let Value::List(_, entries) = value else { return None };
        let Some(first) = entries.first() else {
            return self
                .empty_lists
                .iter()
                .rfind(|(list, _)| list.as_ptr() == Rc::as_ptr(entries))
                .map(|known| known.1.clone());
        };
        let Value::Point(first) = first else { return None };
        let provenance = first.provenance.clone().filter(|provenance| provenance.length == entries.len())?;
        let mut seen = rustc_hash::FxHashSet::default();
        let is_own = |entry: &Value| {
            let Value::Point(point) = entry else { return false };
            point.provenance.as_ref().is_some_and(|own| Arc::ptr_eq(own, &provenance)) && seen.insert(Rc::as_ptr(point))
        };
        entries.iter().all(is_own).then_some(provenance)
    }

    /// For such a list, a line such as `70 solutions, 10 real, 0 singular; complete (proved)`.
    pub fn solution_summary(&self, value: &Value) -> Option<String> {
        let (provenance, entries) = (self.provenance(value)?, value.as_items()?);
        let number = |test: fn(&Root) -> bool| {
            entries.iter().filter(|entry| matches!(entry, Value::Point(point) if test(point))).count()
        };
        let (real, singular) = (number(Root::is_real), number(|root| root.status == Status::Singular));
        let counts = match provenance.only_real {
            true => super::count(entries.len(), "real solution"),
            false => format!("{}, {real} real", super::count(entries.len(), "solution")),
        };
        let standing = match provenance.evidence {
            Evidence::Proved => "complete (proved)",
            Evidence::Probable => "complete (probable)",
            Evidence::Numerical if provenance.is_doubtful => "may be incomplete (numerical)",
            Evidence::Numerical => "not checked exactly (numerical)",
        };
        Some(format!("{counts}, {singular} singular; {standing}"))
    }
}
