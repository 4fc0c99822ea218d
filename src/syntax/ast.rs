//! The syntax tree.

use super::{Address, Diagnostic, Operator, Span};
use crate::number::Number;
use std::rc::Rc;

pub struct SyntaxTree {
    pub statements: Vec<Statement>,
    /// The slots for the local names of the top level.
    pub frame_size: usize,
    pub warnings: Vec<Diagnostic>,
}

pub struct Statement {
    pub expr: Expr,
    /// Whether it ends in `;`, so that its value is not shown.
    pub silent: bool,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone)]
pub struct Name {
    pub text: Rc<String>,
    pub place: Address,
}

pub enum ExprKind {
    /// The place of an expression that was left out, as in `(a;)`.
    Nothing,
    Integer(i64),
    Number(Rc<Number>),
    /// A float that names no precision: its value in 53 bits, and its text, for any other `defaultPrecision`.
    Decimal(Rc<Number>, Box<str>),
    Text(Rc<String>),
    Name(Name),
    /// `symbol x`. With `local`, the name is also declared and holds its symbol.
    Quote {
        name: Name,
        declared: bool,
    },
    Group(Box<Expr>),
    Sequence(Vec<Expr>),
    List(Vec<Expr>),
    Array(Vec<Expr>),
    Block(Vec<Expr>),
    Prefix(Operator, Box<Expr>),
    /// Operators applied from left to right. A long sum is one flat chain, so it needs no deep recursion.
    Chain(Box<Expr>, Vec<ChainLink>),
    Assign(Target, Box<Expr>),
    Lambda(Rc<Lambda>),
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Option<Box<Expr>>,
    },
    Try {
        body: Box<Expr>,
        then: Option<Box<Expr>>,
        otherwise: Option<Box<Expr>>,
    },
    Loop(Box<Loop>),
    Jump(Jump, Option<Box<Expr>>),
    New {
        class: Box<Expr>,
        from: Option<Box<Expr>>,
    },
    /// With `returned`, the time is part of the value and is not printed.
    Timed {
        body: Box<Expr>,
        returned: bool,
    },
    /// `end`.
    Stop,
}

pub struct ChainLink {
    pub operator: Operator,
    /// `Nothing`, at the operator, if that is postfix.
    pub right: Expr,
}

pub enum Target {
    Name(Name),
    Names(Vec<Name>),
    /// `container#key`, `container.key` or `container_key`.
    Entry {
        container: Box<Expr>,
        link: Box<ChainLink>,
    },
}

pub struct Lambda {
    /// `None` for `x -> ...`, which takes whatever it is given as one value.
    pub parameters: Option<usize>,
    pub frame_size: usize,
    pub body: Expr,
}

#[derive(Default)]
pub struct Loop {
    /// `None` in a `while` loop.
    pub variable: Option<Name>,
    pub items: Option<Expr>,
    pub from: Option<Expr>,
    pub to: Option<Expr>,
    pub condition: Option<Expr>,
    pub list: Option<Expr>,
    pub body: Option<Expr>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Jump {
    Return,
    Break,
    Continue,
}
