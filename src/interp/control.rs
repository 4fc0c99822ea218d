//! Loops, `try`, `new` and `time`.

use super::fault::guarded;
use super::{
    Class, Fault, Frame, FromValue, Interp, Items, ListKind, Outcome, Signal, Stream, Table, TableKind, Value, fail,
};
use crate::job::{self, limits};
use crate::number::Number;
use crate::syntax::ast::{Expr, Jump, Loop};
use std::rc::Rc;
use std::time::Instant;

impl Interp {
    pub(super) fn eval_loop(&mut self, repetition: &Loop, frame: &Rc<Frame>) -> Outcome {
        let Loop { variable, items, from, to, condition, list, body } = repetition;
        let mut bound = |expr: &Option<Expr>, default: i64| match expr {
            None => Ok(default),
            Some(expr) => match self.eval(expr, frame)? {
                Value::Int(n) => Ok(n),
                Value::Infinity { negative: false } if default == i64::MAX => Ok(default),
                other => Err(Fault::expected("an integer below 2^63", &other).at(expr.span)),
            },
        };
        let mut counter = bound(from, 0)?..=bound(to, i64::MAX)?;
        let items = match items {
            Some(expr) => {
                let value = self.eval(expr, frame)?;
                let letters = if let Value::Text(text) = &value {
                    Some(Value::list(text.chars().map(Value::text).collect()))
                } else {
                    None
                };
                Some(Items::convert(&letters.unwrap_or(value)).map_err(|fault| fault.at(expr.span))?)
            }
            None => None,
        };
        let mut results = Vec::new();
        loop {
            job::poll();
            let current = counter
                .next()
                .and_then(|k| items.as_ref().map_or(Some(Value::Int(k)), |items| items.get(k as usize).cloned()));
            match (current, variable) {
                (None, _) => break,
                (Some(current), Some(variable)) => self.assign(variable, current, frame),
                _ => {}
            }
            if !condition.as_ref().map_or(Ok(true), |condition| self.eval_condition(condition, frame))? {
                break;
            }
            let listed = list.as_ref().map_or(Ok(()), |list| self.eval(list, frame).map(|value| results.push(value)));
            let Err(fault) = listed.and_then(|()| body.as_ref().map_or(Ok(Value::Null), |body| self.eval(body, frame)))
            else {
                if results.len() as u64 > limits::LENGTH.max() {
                    return Err(fail(limits::LENGTH.message()));
                }
                continue;
            };
            match *fault.0 {
                Signal::Jump(Jump::Continue, value, _) => results.extend(value),
                Signal::Jump(Jump::Break, Some(value), _) => return Ok(value),
                Signal::Jump(Jump::Break, None, _) => break,
                _ => return Err(fault),
            }
        }
        Ok(if list.is_some() { Value::list(results) } else { Value::Null })
    }

    pub(super) fn eval_try(
        &mut self,
        body: &Expr,
        then: Option<&Expr>,
        otherwise: Option<&Expr>,
        frame: &Rc<Frame>,
    ) -> Outcome {
        let depth = self.depth;
        self.publish_unused()?;
        match (guarded(|| self.eval(body, frame)), then) {
            (Ok(_), Some(then)) => self.eval(then, frame),
            (Err(fault), _) if fault.is_error() => {
                self.depth = depth;
                self.abandon_drafts(false);
                otherwise.map_or(Ok(Value::Null), |otherwise| self.eval(otherwise, frame))
            }
            (result, _) => result,
        }
    }

    pub(super) fn eval_new(&mut self, class: &Expr, from: Option<&Expr>, frame: &Rc<Frame>) -> Outcome {
        let wanted = self.eval(class, frame)?;
        let items = match from.map(|from| self.eval(from, frame)).transpose()? {
            None => Vec::new(),
            Some(Value::Table(table))
                if table.kind != TableKind::Set || matches!(wanted, Value::Class(Class::MutableHashTable)) =>
            {
                table.pairs().into_iter().map(|(key, value)| Value::sequence(vec![key, value])).collect()
            }
            Some(other) => Items::convert(&other)?.to_vec(),
        };
        let table = |kind| Table::from_items(kind, &items).map(Value::Table);
        match wanted {
            Value::Class(Class::List) => Ok(Value::list(items)),
            Value::Class(Class::Sequence) => Ok(Value::sequence(items)),
            Value::Class(Class::Array) => Ok(Value::of_kind(ListKind::Array, items)),
            Value::Class(Class::MutableList) => Ok(Value::mutable_list(items)),
            Value::Class(Class::Set) => Ok(Value::Table(Table::set(items))),
            Value::Class(Class::HashTable) => table(TableKind::Hash),
            Value::Class(Class::MutableHashTable) => table(TableKind::Mutable),
            Value::Class(Class::OptionTable) => table(TableKind::Options),
            Value::Class(Class::Tally) => table(TableKind::Tally),
            Value::Class(Class::Type) => {
                Err(fail("scripts cannot define classes").hint("a hash table can hold the same data"))
            }
            other => Err(Fault::expected("a class of lists or tables", &other).at(class.span)),
        }
    }

    /// By the clock on the wall, since most work runs on several threads.
    pub(super) fn eval_timed(&mut self, body: &Expr, returned: bool, frame: &Rc<Frame>) -> Outcome {
        let start = Instant::now();
        let value = self.eval(body, frame)?;
        let seconds = start.elapsed().as_secs_f64();
        if returned {
            return Ok(Value::list(vec![Number::Real(seconds).into(), value]));
        }
        self.write(&Stream::output(), &format!(" -- {seconds:.6} seconds elapsed\n"))?;
        Ok(value)
    }
}
