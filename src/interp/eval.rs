//! Walking the syntax tree.

use super::fault::guarded;
use super::operators::on_small_integers;
use super::{Fault, Frame, Function, Home, Interp, ListKind, Outcome, Signal, Value, arithmetic, fail, index};
use crate::job::stack;
use crate::number::DOUBLE;
use crate::syntax::ast::{ChainLink, Expr, ExprKind, Name, Target};
use crate::syntax::{Address, Operator, Span, literal};
use std::rc::Rc;

/// A run of at least this many sums and differences is added up in a balanced tree.
const LONG_SUM: usize = 32;

impl Frame {
    #[inline(always)]
    fn ancestor(&self, up: u32) -> &Frame {
        (0..up).fold(self, |frame, _| frame.parent.as_deref().unwrap_or(frame))
    }
}

impl Interp {
    #[inline(always)]
    pub(super) fn lookup(&self, name: &Name, frame: &Frame) -> Value {
        match name.place {
            Address::Local { up, slot } => frame.ancestor(up).slots.borrow()[slot as usize].clone(),
            place => self.value_at(place).cloned().unwrap_or_else(|| Value::Symbol(name.text.clone())),
        }
    }

    pub(super) fn assign(&mut self, name: &Name, value: Value, frame: &Frame) {
        match name.place {
            Address::Local { up, slot } => {
                // The old value is dropped after the borrow ends.
                let _old = std::mem::replace(&mut frame.ancestor(up).slots.borrow_mut().0[slot as usize], value);
            }
            place => {
                if let Value::Ring(home) = &value
                    && let Home::Polynomials(ring) = &**home
                    && !ring.is_parameter()
                {
                    ring.label.get_or_init(|| name.text.clone());
                }
                self.store(place, value);
            }
        }
    }

    /// The leaves and the commonest nodes, without a call.
    #[inline(always)]
    pub(super) fn eval(&mut self, expr: &Expr, frame: &Rc<Frame>) -> Outcome {
        match &expr.kind {
            ExprKind::Integer(n) => Ok(Value::Int(*n)),
            ExprKind::Name(name) => Ok(self.lookup(name, frame)),
            ExprKind::Chain(first, links) => self.eval_chain(first, links, frame),
            _ => self.eval_branching(expr, frame),
        }
    }

    fn eval_branching(&mut self, mut expr: &Expr, frame: &Rc<Frame>) -> Outcome {
        loop {
            expr = match &expr.kind {
                ExprKind::Group(inner) => inner,
                ExprKind::If { condition, then, otherwise } => {
                    match (self.eval_condition(condition, frame)?, otherwise) {
                        (true, _) => then,
                        (false, Some(otherwise)) => otherwise,
                        (false, None) => return Ok(Value::Null),
                    }
                }
                ExprKind::Integer(_) | ExprKind::Name(_) | ExprKind::Chain(..) => return self.eval(expr, frame),
                _ => return self.eval_other(expr, frame),
            }
        }
    }

    #[inline(never)]
    fn eval_other(&mut self, expr: &Expr, frame: &Rc<Frame>) -> Outcome {
        stack::check();
        let mut list = |kind, items: &[Expr]| {
            Ok(Value::of_kind(kind, items.iter().map(|item| self.eval(item, frame)).collect::<Outcome<_>>()?))
        };
        match &expr.kind {
            ExprKind::Nothing => Ok(Value::Null),
            ExprKind::Number(number) => Ok(Value::Number(number.clone())),
            ExprKind::Decimal(double, text) => match self.precision {
                bits if bits == DOUBLE || self.source(expr.span).library => Ok(Value::Number(double.clone())),
                bits => guarded(|| literal::number(text, bits).map(Value::from).map_err(fail)),
            },
            ExprKind::Text(text) => Ok(Value::Text(text.clone())),
            ExprKind::Sequence(items) => list(ListKind::Sequence, items),
            ExprKind::List(items) => list(ListKind::List, items),
            ExprKind::Array(items) => list(ListKind::Array, items),
            ExprKind::Block(items) => items.iter().try_fold(Value::Null, |_, item| self.eval(item, frame)),
            ExprKind::Quote { name, declared } => {
                if *declared {
                    self.assign(name, Value::Symbol(name.text.clone()), frame);
                }
                Ok(Value::Symbol(name.text.clone()))
            }
            ExprKind::Prefix(operator, operand) => {
                let value = self.eval(operand, frame)?;
                guarded(|| self.operate_on(*operator, &value)).map_err(|fault| fault.at(operand.span))
            }
            ExprKind::Assign(target, value) => {
                self.eval_assignment(target, value, frame).map_err(|fault| fault.at(expr.span))
            }
            ExprKind::Lambda(lambda) => {
                Ok(Value::Function(Rc::new(Function::Closure { lambda: lambda.clone(), frame: frame.clone() })))
            }
            ExprKind::Try { body, then, otherwise } => {
                self.eval_try(body, then.as_deref(), otherwise.as_deref(), frame)
            }
            ExprKind::Loop(repetition) => self.eval_loop(repetition, frame).map_err(|fault| fault.at(expr.span)),
            ExprKind::Jump(jump, value) => {
                let value = value.as_ref().map(|value| self.eval(value, frame)).transpose()?;
                Err(Signal::Jump(*jump, value, expr.span).into())
            }
            ExprKind::New { class, from } => {
                self.eval_new(class, from.as_deref(), frame).map_err(|fault| fault.at(expr.span))
            }
            ExprKind::Timed { body, returned } => self.eval_timed(body, *returned, frame),
            ExprKind::Stop => Err(Signal::End.into()),
            ExprKind::Integer(_)
            | ExprKind::Name(_)
            | ExprKind::Chain(..)
            | ExprKind::Group(_)
            | ExprKind::If { .. } => self.eval(expr, frame),
        }
    }

    #[inline(always)]
    pub(super) fn eval_condition(&mut self, condition: &Expr, frame: &Rc<Frame>) -> Outcome<bool> {
        match self.eval(condition, frame)? {
            Value::Bool(truth) => Ok(truth),
            other => Err(not_a_condition(&other, condition)),
        }
    }

    /// An assignment that stands in the code, which may change a setting or define a function of the library.
    #[inline(always)]
    fn assign_written(&mut self, name: &Name, value: &Value, frame: &Frame) -> Outcome<()> {
        let value = match (name.place, value) {
            (Address::Global(_), _) if **name.text == *"defaultPrecision" => {
                self.set_default_precision(value)?;
                value.clone()
            }
            (Address::Builtin(_), Value::Function(_)) => {
                Value::Function(Rc::new(Function::Library(name.text.clone(), value.clone())))
            }
            _ => value.clone(),
        };
        self.assign(name, value, frame);
        Ok(())
    }

    fn eval_assignment(&mut self, target: &Target, value: &Expr, frame: &Rc<Frame>) -> Outcome {
        let result = self.eval(value, frame)?;
        match target {
            Target::Name(name) => self.assign_written(name, &result, frame)?,
            Target::Names(names) => match result.as_items() {
                Some(items) if items.len() == names.len() => {
                    names.iter().zip(items).try_for_each(|(name, item)| self.assign_written(name, item, frame))?;
                }
                Some(items) => {
                    return Err(fail(format!("expected {} values, found {}", names.len(), items.len())).at(value.span));
                }
                None => {
                    return Err(
                        Fault::expected(&format!("a sequence of {} values", names.len()), &result).at(value.span)
                    );
                }
            },
            Target::Entry { container, link } => {
                let (holder, key) = (self.eval(container, frame)?, self.eval(&link.right, frame)?);
                match (&container.kind, link.operator, holder.variable_name()) {
                    (ExprKind::Name(name), Operator::Subscript, Some(_)) => {
                        let symbol = index::indexed_symbol(&name.text, &key)?;
                        self.bind_variable(&symbol.to_text(), result.clone(), name.place, frame)?;
                    }
                    _ => guarded(|| index::set_entry(&holder, key, result.clone()))
                        .map_err(|f| f.at(container.span.to(link.right.span)))?,
                }
            }
        }
        Ok(result)
    }

    fn eval_chain(&mut self, first: &Expr, links: &[ChainLink], frame: &Rc<Frame>) -> Outcome {
        let (mut value, mut span, mut rest) = (self.eval(first, frame)?, first.span, links);
        while let Some((link, later)) = rest.split_first() {
            rest = later;
            value = match (link.operator, &value) {
                (Operator::Apply, Value::Function(function)) if !matches!(**function, Function::Library(..)) => {
                    let argument = self.eval(&link.right, frame)?;
                    self.call_function(function, argument).map_err(|fault| locate_call(fault, span, &link.right))?
                }
                (Operator::Apply, _) => self.eval_application(&value, span, &link.right, frame)?,
                (Operator::And, Value::Bool(false)) | (Operator::Or, Value::Bool(true)) => value,
                (Operator::And | Operator::Or, Value::Bool(_)) => Value::Bool(self.eval_condition(&link.right, frame)?),
                (Operator::And | Operator::Or, _) => return Err(Fault::expected("true or false", &value).at(span)),
                (Operator::Add | Operator::Subtract, Value::Polynomial(_)) if later.len() >= LONG_SUM => {
                    let run = &links[links.len() - later.len() - 1..];
                    let count = run
                        .iter()
                        .take_while(|link| matches!(link.operator, Operator::Add | Operator::Subtract))
                        .count();
                    rest = &run[count..];
                    self.eval_sum(value, span, &run[..count], frame)?
                }
                (operator, _) => {
                    let right = self.eval(&link.right, frame)?;
                    let small = if let (Value::Int(a), Value::Int(b)) = (&value, &right) {
                        on_small_integers(operator, *a, *b)
                    } else {
                        None
                    };
                    match small {
                        Some(result) => result,
                        None => self.eval_operation(&value, span, link, &right)?,
                    }
                }
            };
            span.end = links[links.len() - rest.len() - 1].right.span.end;
        }
        Ok(value)
    }

    #[inline(never)]
    fn eval_operation(&mut self, left: &Value, span: Span, link: &ChainLink, right: &Value) -> Outcome {
        guarded(|| self.operate(link.operator, left, right)).map_err(|fault| {
            let operands = [(span, left), (link.right.span, right)];
            fault.edit(|diagnostic, argument| {
                match (diagnostic.labels.is_empty(), argument.take().and_then(|k| operands.get(k))) {
                    (false, _) => diagnostic.calls.push(span.to(link.right.span)),
                    (true, Some((span, value))) => {
                        diagnostic.labels.push((*span, format!("this is {}", value.describe())))
                    }
                    (true, None) if matches!(link.right.kind, ExprKind::Nothing) => {
                        diagnostic.labels.push((span, format!("this is {}", left.describe())))
                    }
                    (true, None) => diagnostic.labels.extend(operands.map(|(span, value)| (span, value.summary()))),
                }
            })
        })
    }

    #[inline(never)]
    fn eval_sum(&mut self, first: Value, span: Span, links: &[ChainLink], frame: &Rc<Frame>) -> Outcome {
        let mut terms = vec![first];
        for link in links {
            let term = self.eval(&link.right, frame)?;
            if !term.is_scalar()
                || term.home().is_some_and(|home| matches!(home, Home::Polynomials(_)) && Some(home) != terms[0].home())
            {
                // Left to the operator itself, so that an error points at this term.
                let so_far = guarded(|| arithmetic::sum(&terms))?;
                terms = vec![self.eval_operation(&so_far, span, link, &term)?];
            } else {
                terms.push(if link.operator == Operator::Subtract { arithmetic::negate(&term)? } else { term });
            }
        }
        guarded(|| arithmetic::sum(&terms)).map_err(|fault| fault.at(span))
    }

    #[inline(never)]
    fn eval_application(&mut self, function: &Value, span: Span, argument: &Expr, frame: &Rc<Frame>) -> Outcome {
        if let (Value::Ring(home), ExprKind::Array(items)) = (function, &argument.kind) {
            return guarded(|| self.ring_literal(home, items, frame)).map_err(|fault| fault.at(span.to(argument.span)));
        } else if let Value::Symbol(name) = function {
            return Err(fail(format!("`{name}` has no value, so it cannot be applied")).about(function).at(span));
        }
        let value = self.eval(argument, frame)?;
        if let (Value::Builtin(builtin), ExprKind::Group(inner)) = (function, &argument.kind)
            && builtin.names[0] == "assert"
            && matches!(inner.kind, ExprKind::Assign(..))
            && !matches!(value, Value::Bool(_))
        {
            return Err(not_a_condition(&value, inner));
        }
        if !self.source(span).library {
            self.call_site = span.to(argument.span);
        }
        self.call(function, value).map_err(|fault| locate_call(fault, span, argument))
    }
}

#[cold]
fn not_a_condition(value: &Value, mut condition: &Expr) -> Fault {
    while let ExprKind::Group(inner) = &condition.kind {
        condition = inner;
    }
    let fault = Fault::expected("true or false", value).at(condition.span);
    if matches!(condition.kind, ExprKind::Assign(..)) {
        fault.hint("`=` assigns; to compare, write `==`")
    } else {
        fault
    }
}

/// Points an error at the guilty argument of a call, or adds the call to the chain that led to it.
#[cold]
fn locate_call(fault: Fault, function: Span, argument: &Expr) -> Fault {
    fault.edit(|diagnostic, guilty| {
        let whole = function.to(argument.span);
        let place = match (guilty.take(), &argument.kind) {
            _ if !diagnostic.labels.is_empty() => return diagnostic.calls.push(whole),
            (Some(k), ExprKind::Sequence(items)) => items.get(k).map(|item| item.span),
            (Some(_), ExprKind::Group(inner)) => Some(inner.span),
            (Some(_), _) => Some(argument.span),
            (None, _) => None,
        };
        diagnostic.labels.push(place.map_or((whole, "in this call".into()), |span| (span, "this argument".into())));
    })
}
