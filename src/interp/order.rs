//! The `MonomialOrder` of a ring, as Macaulay2 writes it.

use super::{Fault, FromValue, Outcome, Value, fail};
use crate::job::limits;
use crate::poly::MonomialOrder;

pub enum Block {
    /// Weights for the variables that no earlier block has taken.
    Weights(Vec<i64>),
    /// An order on so many variables, or on all that are left.
    Variables(MonomialOrder, Option<usize>),
    /// `GRevLex` on variables of these degrees.
    Degrees(Vec<i64>),
}

/// A list of integers, in which `3:1` and `1..3` are spelt out.
pub fn weights(value: &Value) -> Outcome<Vec<i64>> {
    let items = value.as_items().ok_or_else(|| Fault::expected("a list of integers", value))?;
    Vec::convert(&Value::list(items.iter().flat_map(Value::as_arguments).cloned().collect()))
}

/// The same for the degrees of variables, each of which may stand in a list of its own.
pub fn degrees(value: &Value) -> Outcome<Vec<i64>> {
    let degree = |item: &Value| match item.as_items().unwrap_or(std::slice::from_ref(item)) {
        &[Value::Int(degree @ 1..)] => {
            limits::EXPONENT.check(degree as f64);
            Ok(degree)
        }
        [_] => Err(fail(format!("the degree of a variable must be a positive integer, found {}", item.to_text()))),
        _ => Err(fail("Puiseux has no multigradings: each variable has one degree")),
    };
    let items = value.as_items().ok_or_else(|| Fault::expected("a list of degrees", value))?;
    items.iter().flat_map(Value::as_arguments).map(degree).collect()
}

/// The weight vectors of `GRevLex` on the variables from `first` on, which have these degrees.
pub fn graded_reverse(first: usize, degrees: &[i64]) -> Vec<Vec<i64>> {
    (1..=degrees.len()).rev().map(|count| [&vec![0; first], &degrees[..count]].concat()).collect()
}

impl Block {
    /// A block such as `Lex`, `2`, `GRevLex => 3` or `Weights => {1, 2}`, or a list of them.
    pub fn read(value: &Value) -> Outcome<Vec<Block>> {
        let block = |item: &Value| {
            let (name, argument) = item.as_rule().map_or((item, None), |(name, argument)| (name, Some(argument)));
            let order = match (name.as_name(), argument) {
                (Some("Weights"), Some(list)) => return weights(list).map(Block::Weights),
                (Some("GRevLex"), Some(list @ Value::List(..))) => return degrees(list).map(Block::Degrees),
                (Some("GRevLex"), _) => MonomialOrder::GRevLex,
                (Some("GLex"), _) => MonomialOrder::GLex,
                (Some("Lex"), _) => MonomialOrder::Lex,
                (None, None) if matches!(item, Value::Int(_)) => {
                    return Ok(Block::Variables(MonomialOrder::GRevLex, Some(usize::convert(item)?)));
                }
                _ => {
                    return Err(fail(
                        "the monomial orders are GRevLex, GLex, Lex, Eliminate n, Weights => {...} and lists of blocks",
                    ));
                }
            };
            Ok(Block::Variables(order, argument.map(usize::convert).transpose()?))
        };
        value
            .as_items()
            .unwrap_or(std::slice::from_ref(value))
            .iter()
            .flat_map(Value::as_arguments)
            .map(block)
            .collect()
    }

    /// The order in which one block after the other decides, and where each block ends among its weight vectors.
    /// `GRevLex` goes by the degrees of the variables, and takes those that are left over.
    pub fn product(
        blocks: Vec<Block>,
        variables: usize,
        degrees: Option<&[i64]>,
    ) -> Outcome<(MonomialOrder, Vec<usize>)> {
        let (mut rows, mut ends, mut taken) = (Vec::new(), Vec::new(), 0);
        for block in blocks {
            let size = match &block {
                Block::Weights(weights) | Block::Degrees(weights) => weights.len(),
                Block::Variables(_, size) => size.unwrap_or(variables - taken),
            };
            if size > variables - taken {
                return Err(fail("the monomial order is for more variables than the ring has"));
            }
            match (block, degrees) {
                (Block::Weights(weights), _) => {
                    rows.push([vec![0; taken], weights].concat());
                    ends.push(rows.len());
                    continue;
                }
                (Block::Degrees(own), _) => rows.extend(graded_reverse(taken, &own)),
                (Block::Variables(MonomialOrder::GRevLex, _), Some(degrees)) => {
                    rows.extend(graded_reverse(taken, &degrees[taken..taken + size]));
                }
                (Block::Variables(order, _), _) => {
                    // `GLex` is two blocks: the degree, and `Lex`.
                    ends.extend((order == MonomialOrder::GLex).then_some(rows.len() + 1));
                    if rows.is_empty() && size == variables {
                        return Ok((order, ends));
                    }
                    rows.extend(order.weights(taken..taken + size));
                }
            }
            ends.push(rows.len());
            taken += size;
        }
        if let Some(degrees) = degrees {
            let rest = graded_reverse(taken, &degrees[taken..]);
            // The description of a ring spells them out, and may be read back.
            if !rows.ends_with(&rest) {
                rows.extend(rest);
            }
        }
        Ok((if rows.is_empty() { MonomialOrder::GRevLex } else { MonomialOrder::Weighted(rows) }, ends))
    }
}
