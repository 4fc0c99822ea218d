//! Lists of solutions or branches, and how they are known.

use super::types::{Interp, Named, Value};
use crate::curves::Branch;
use crate::solve::{Evidence, Members, Provenance, Root, Status};
use crate::surfaces::Sheet;
use std::rc::Rc;
use std::sync::Arc;

/// That of a point, a branch or a sheet, and its address.
fn origin(entry: &Value) -> Option<(&Arc<Provenance>, *const ())> {
    match entry {
        Value::Point(point) => Some((point.provenance.as_ref()?, Rc::as_ptr(point).cast())),
        Value::Branch(branch) => Some((branch.value.provenance.as_ref()?, Rc::as_ptr(branch).cast())),
        Value::Sheet(sheet) => Some((sheet.value.provenance.as_ref()?, Rc::as_ptr(sheet).cast())),
        _ => None,
    }
}

impl Provenance {
    pub fn standing(&self) -> &'static str {
        standing(self.evidence, self.is_doubtful)
    }
}

/// The end of a summary.
fn standing(evidence: Evidence, is_doubtful: bool) -> &'static str {
    match evidence {
        Evidence::Proved => "complete (proved)",
        Evidence::Probable => "complete (probable)",
        Evidence::Numerical if is_doubtful => "may be incomplete (numerical)",
        Evidence::Numerical => "not checked exactly (numerical)",
    }
}

impl Interp {
    /// An empty list has no entry to hold its provenance, so that is kept here.
    fn remembered(&mut self, entries: Vec<Value>, provenance: Arc<Provenance>) -> Value {
        let list = Value::list(entries);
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

    /// The points as a list that knows its provenance.
    pub fn solution_list(&mut self, roots: Vec<Root>, provenance: Provenance) -> Value {
        let provenance = Arc::new(provenance);
        let point = |root: Root| Value::Point(Rc::new(Root { provenance: Some(provenance.clone()), ..root }));
        self.remembered(roots.into_iter().map(point).collect(), provenance)
    }

    /// The same for branches in these variables.
    pub fn branch_list(&mut self, branches: Vec<Branch>, names: &[String], provenance: Provenance) -> Value {
        let provenance = Arc::new(provenance);
        let named = |branch: Branch| Named {
            names: names.to_vec(),
            value: Branch { provenance: Some(provenance.clone()), ..branch },
        };
        self.remembered(branches.into_iter().map(|branch| Value::Branch(Rc::new(named(branch)))).collect(), provenance)
    }

    /// The same for sheets.
    pub fn sheet_list(&mut self, sheets: Vec<Sheet>, names: &[String], provenance: Provenance) -> Value {
        let provenance = Arc::new(provenance);
        let named = |sheet: Sheet| Named {
            names: names.to_vec(),
            value: Sheet { evidence: provenance.evidence, provenance: Some(provenance.clone()), ..sheet },
        };
        self.remembered(sheets.into_iter().map(|sheet| Value::Sheet(Rc::new(named(sheet)))).collect(), provenance)
    }

    /// That of a list which holds all the results of one search, and nothing else.
    pub fn provenance(&self, value: &Value) -> Option<Arc<Provenance>> {
        let Value::List(_, entries) = value else { return None };
        let Some(first) = entries.first() else {
            return self
                .empty_lists
                .iter()
                .rfind(|(list, _)| list.as_ptr() == Rc::as_ptr(entries))
                .map(|known| known.1.clone());
        };
        let provenance = Some(origin(first)?.0).filter(|provenance| provenance.length == entries.len())?;
        let mut seen = rustc_hash::FxHashSet::default();
        let is_own =
            |entry| origin(entry).is_some_and(|(own, address)| Arc::ptr_eq(own, provenance) && seen.insert(address));
        entries.iter().all(is_own).then(|| provenance.clone())
    }

    /// For such a list of points or sheets, or for a decomposition, a line such as `70 solutions, 10 real, 0 singular; complete (proved)`.
    pub fn solution_summary(&self, value: &Value) -> Option<String> {
        if let Value::Decomposition(variety) = value {
            return Some(standing(variety.evidence, false).into());
        }
        let (provenance, entries) = (self.provenance(value)?, value.as_items()?);
        let number = |test: fn(&Root) -> bool| {
            entries.iter().filter(|entry| matches!(entry, Value::Point(point) if test(point))).count()
        };
        let (real, singular) = (number(Root::is_real), number(|root| root.status == Status::Singular));
        let counts = match provenance.members {
            Members::Solutions => format!("{}, {real} real", super::count(entries.len(), "solution")),
            Members::RealSolutions => super::count(entries.len(), "real solution"),
            Members::SingularPoints => {
                return Some(format!(
                    "{}, {real} real; {}",
                    super::count(singular, "singular point"),
                    provenance.standing()
                ));
            }
            Members::Branches => return None,
            Members::Sheets => {
                return Some(format!("{}; {}", super::count(entries.len(), "sheet"), provenance.standing()));
            }
        };
        Some(format!("{counts}, {singular} singular; {}", provenance.standing()))
    }
}
