//! The `MonomialOrder` of a ring, as Macaulay2 writes it.

use super::{FromValue, Outcome, Value, fail};
use crate::poly::MonomialOrder;

pub enum Block {
    /// Weights for the variables that no earlier block has taken.
    Weights(Vec<i64>),
    /// An order on so many variables, or on all that are left.
    Variables(MonomialOrder, Option<usize>),
}

impl Block {
    /// A block such as `Lex`, `2`, `GRevLex => 3` or `Weights => {1, 2}`, or a list of them.
    pub fn read(value: &Value) -> Outcome<Vec<Block>> {
        let block = |item: &Value| {
            let (name, argument) = item.as_rule().map_or((item, None), |(name, argument)| (name, Some(argument)));
            let order = match (name.as_name(), argument) {
                (Some("Weights"), Some(weights)) => return Ok(Block::Weights(Vec::convert(weights)?)),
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
        value.as_items().unwrap_or(std::slice::from_ref(value)).iter().map(block).collect()
    }

    /// The order in which one block after the other decides.
    pub fn product(blocks: Vec<Block>, variables: usize) -> Outcome<MonomialOrder> {
        let (mut rows, mut taken) = (Vec::new(), 0);
        for block in blocks {
            let size = match &block {
                Block::Weights(weights) => weights.len(),
                Block::Variables(_, size) => size.unwrap_or(variables - taken),
            };
            if size > variables - taken {
                return Err(fail("the monomial order is for more variables than the ring has"));
            }
            match block {
                Block::Weights(weights) => rows.push([vec![0; taken], weights].concat()),
                Block::Variables(order, _) if rows.is_empty() && size == variables => return Ok(order),
                Block::Variables(order, _) => {
                    rows.extend(order.weights(taken..taken + size));
                    taken += size;
                }
            }
        }
        Ok(if rows.is_empty() { MonomialOrder::GRevLex } else { MonomialOrder::Weighted(rows) })
    }
}
