//! Calling functions.

use super::fault::guarded;
use super::{Fault, Frame, Function, Interp, ListKind, Outcome, Signal, Table, TableKind, Value, closest, count, fail};
use crate::job::{self, limits, stack};
use crate::syntax::ast::{Jump, Lambda};
use std::rc::Rc;

/// The arguments of a call, with its options taken out. Each comes with its position in the call.
pub struct CallArguments {
    pub positional: Vec<(usize, Value)>,
    pub options: Vec<(usize, Value, Value)>,
}

impl CallArguments {
    pub fn split(argument: &Value) -> CallArguments {
        let mut split = CallArguments { positional: Vec::new(), options: Vec::new() };
        for (k, item) in argument.as_arguments().iter().enumerate() {
            // No option is named by a string, so that is a label.
            match (item, item.as_rule().filter(|(key, _)| !matches!(key, Value::Text(_)))) {
                (_, Some((key, value))) => split.options.push((k, key.clone(), value.clone())),
                (Value::Table(table), _) if table.kind == TableKind::Options => {
                    split.options.extend(table.pairs().into_iter().map(|(key, value)| (k, key, value)));
                }
                _ => split.positional.push((k, item.clone())),
            }
        }
        split
    }

    /// The positional arguments as one value.
    pub fn joined(&self) -> Value {
        match self.positional.as_slice() {
            [(_, only)] => only.clone(),
            all => Value::sequence(all.iter().map(|(_, value)| value.clone()).collect()),
        }
    }
}

pub fn unknown_option(key: &Value, known: &[&str]) -> Fault {
    let name = key.to_text();
    let fault = fail(format!("unknown option `{name}`"));
    match (closest(&name, known.iter().copied()), known) {
        (Some(near), _) => fault.hint(format!("did you mean `{near}`?")),
        (None, []) => fault.hint("this function takes no options"),
        (None, _) => fault.hint(format!("the options are {}", known.join(", "))),
    }
}

impl Interp {
    pub fn call(&mut self, function: &Value, argument: Value) -> Outcome {
        match (function, &argument) {
            (Value::Function(function), _) => self.call_function(function, argument),
            (Value::Builtin(builtin), _) => guarded(|| builtin.call(self, &argument)),
            (Value::RingMap(map), _) => guarded(|| map.apply(&argument)),
            (Value::Ring(home), Value::List(ListKind::Array, items)) => guarded(|| self.ring_from_values(home, items)),
            (Value::Polynomial(f), Value::List(ListKind::Array, values)) if values.len() == f.ring.len() => {
                guarded(|| super::substitute::Substitution::new(values).scalar(function))
            }
            (Value::Symbol(name), _) => {
                Err(fail(format!("`{name}` has no value, so it cannot be applied")).about(function))
            }
            _ => {
                let fault = fail(format!("{} cannot be applied to {}", function.describe(), argument.describe()));
                Err(match (function, &argument) {
                    (_, Value::List(ListKind::Array, _)) if !function.is_scalar() => {
                        fault.hint("entries are taken with `#`, as in `L#0`")
                    }
                    (Value::Polynomial(_), Value::Int(_) | Value::Number(_) | Value::List(..)) => {
                        fault.hint("to multiply, write `*`; to put in values, write `evaluate(f, {...})`")
                    }
                    _ if function.is_scalar() => fault.hint("to multiply, write `*`, as in `2*x`"),
                    _ => fault.hint("only functions take arguments; is an operator or a comma missing?"),
                })
            }
        }
    }

    pub fn call_with(&mut self, function: &Value, a: &Value, b: &Value) -> Outcome {
        self.call(function, Value::sequence(vec![a.clone(), b.clone()]))
    }

    /// Calls a function that must say true or false.
    pub fn test(&mut self, function: &Value, argument: Value) -> Outcome<bool> {
        match self.call(function, argument)? {
            Value::Bool(truth) => Ok(truth),
            other => {
                Err(fail(format!("expected the function to give true or false, but it gave {}", other.describe())))
            }
        }
    }

    #[inline(always)]
    pub(super) fn call_function(&mut self, function: &Function, argument: Value) -> Outcome {
        match function {
            Function::Closure { lambda, frame } => self.call_closure(lambda, frame, argument),
            _ => self.call_derived(function, argument),
        }
    }

    fn call_closure(&mut self, lambda: &Lambda, parent: &Rc<Frame>, argument: Value) -> Outcome {
        job::poll();
        if self.depth >= limits::CALLS.max() || stack::is_low() {
            return Err(too_deep());
        }
        // A frame that no closure has kept is used again, which saves two allocations for each call.
        let mut frame = self.spare_frames.pop().unwrap_or_default();
        if let Some(Frame { slots, parent: slot }) = Rc::get_mut(&mut frame) {
            let slots = &mut slots.get_mut().0;
            match (lambda.parameters, &argument) {
                (Some(n), Value::List(ListKind::Sequence, items)) if items.len() == n => slots.extend_from_slice(items),
                (Some(n), Value::List(ListKind::Sequence, items)) => return Err(wrong_count(n, items.len())),
                (None | Some(1), _) => slots.push(argument),
                (Some(n), _) => return Err(wrong_count(n, 1)),
            }
            if lambda.frame_size > slots.len() {
                slots.resize(lambda.frame_size, Value::Null);
            }
            *slot = Some(parent.clone());
        }
        self.depth += 1;
        let result = self.eval(&lambda.body, &frame);
        self.depth -= 1;
        if let Some(Frame { slots, parent }) = Rc::get_mut(&mut frame) {
            slots.get_mut().0.clear();
            *parent = None;
            self.spare_frames.push(frame);
        }
        result.or_else(|fault| match *fault.0 {
            Signal::Jump(Jump::Return, value, _) => Ok(value.unwrap_or_default()),
            _ => Err(fault),
        })
    }

    #[inline(never)]
    fn call_derived(&mut self, function: &Function, argument: Value) -> Outcome {
        stack::check();
        match function {
            Function::Closure { .. } => self.call_function(function, argument),
            Function::Library(_, function) => self.call(function, argument),
            Function::Composition(pair) => {
                let inner = self.call(&pair[1], argument)?;
                self.call(&pair[0], inner)
            }
            Function::Partial(pair) => {
                self.call(&pair[0], Value::sequence([pair[1].as_arguments(), argument.as_arguments()].concat()))
            }
            Function::Memoized(function, known) => known.get(&argument).map(Ok).unwrap_or_else(|| {
                let value = self.call(function, argument.clone())?;
                known.change(argument, Some(value.clone())).map(|()| value)
            }),
            Function::WithOptions(defaults, function) => {
                let arguments = CallArguments::split(&argument);
                if let Some((k, key, _)) = arguments.options.iter().find(|(_, key, _)| !defaults.has(key)) {
                    let keys = defaults.keys();
                    return Err(
                        unknown_option(key, &keys.iter().filter_map(Value::as_name).collect::<Vec<_>>()).argument(*k)
                    );
                }
                let given = arguments.options.iter().map(|(_, key, value)| (key.clone(), value.clone()));
                let options = Table::new(TableKind::Options, defaults.pairs().into_iter().chain(given));
                let configured = self.call(function, Value::Table(options))?;
                self.call(&configured, if arguments.options.is_empty() { argument } else { arguments.joined() })
            }
        }
    }
}

#[cold]
fn too_deep() -> Fault {
    let limit = if stack::is_low() { &limits::STACK } else { &limits::CALLS };
    fail(limit.message()).hint("does the function have a case that ends the recursion?")
}

#[cold]
fn wrong_count(expected: usize, found: usize) -> Fault {
    fail(format!("expected {}, found {found}", count(expected, "argument")))
}
