//! The operators, and how tightly each binds.

use super::grammar::Rule;

macro_rules! operators {
    ($($name:ident $text:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub enum Operator { $($name,)* }

        impl Operator {
            pub fn text(self) -> &'static str {
                match self { $(Operator::$name => $text,)* }
            }

            pub(super) fn from_text(text: &str) -> Option<Operator> {
                match text { $($text => Some(Operator::$name),)* "\u{2212}" | "\u{2013}" => Some(Operator::Subtract), _ => None }
            }
        }
    };
}

operators! {
    Arrow "->", Declare ":=", Assign "=", Rule "=>", ShiftRight ">>", ShiftLeft "<<",
    Or "or", Xor "xor", And "and", Not "not",
    Same "===", NotSame "=!=", Equal "==", NotEqual "!=", LessOrEqual "<=", GreaterOrEqual ">=",
    Less "<", Greater ">", Compare "?",
    Stack "||", Repeat ":", Join "|", BitXor "^^", BitAnd "&", Range "..", RangeBelow "..<",
    Merge "++", Add "+", Subtract "-", Tensor "**", MapOver "\\", Feed "\\\\",
    Multiply "*", Quotient "//", Divide "/", Remainder "%", Apply " ", Compose "@@",
    Generators "_*", Power "^", Subscript "_", HasKey "#?", Key "#", HasMember ".?", Member ".", Factorial "!",
}

/// An operator takes the term on its left if its precedence is above the current level, and reads
/// the term on its right at the level of its strength. The numbers are Macaulay2's.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub precedence: u8,
    pub strength: u8,
}

/// The binding of an operator with this rule, or of an application if the rule starts a term.
pub(super) fn binding(rule: Rule) -> Binding {
    let left = |precedence| Binding { precedence, strength: precedence };
    let right = |precedence| Binding { precedence, strength: precedence - 1 };
    match rule {
        Rule::assignment => right(14),
        Rule::output => left(18),
        Rule::disjunction => right(28),
        Rule::exclusion => right(30),
        Rule::conjunction => right(32),
        Rule::comparison => right(36),
        Rule::stacking => left(38),
        Rule::repetition => right(40),
        Rule::joining => left(42),
        Rule::bitwise_xor => left(44),
        Rule::bitwise_and => left(46),
        Rule::range => left(48),
        Rule::addition => left(50),
        Rule::tensor => left(52),
        Rule::brackets => Binding { precedence: 54, strength: 59 },
        Rule::mapping => right(56),
        Rule::multiplication => left(56),
        Rule::composition => left(64),
        Rule::generators => left(66),
        Rule::selection => left(68),
        Rule::factorial => left(70),
        _ => right(60),
    }
}

/// The level at which a prefix operator reads its operand.
pub(super) fn prefix_strength(rule: Rule) -> Option<u8> {
    match rule {
        Rule::negation => Some(34),
        Rule::length => Some(59),
        Rule::output | Rule::addition => Some(binding(rule).strength),
        _ => None,
    }
}
