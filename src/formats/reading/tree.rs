//! A parsed expression.

use super::text::pattern;

pub struct Tree<'a> {
    pub place: &'a str,
    pub form: Syntax<'a>,
}

/// How a factor is joined to those before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Joint {
    Times,
    Over,
}

pub enum Syntax<'a> {
    Number,
    /// With its indices as the language writes them.
    Name(String),
    /// A string, without its quotes.
    Quoted(&'a str),
    /// Each term, and whether it is subtracted.
    Sum(Vec<(bool, Tree<'a>)>),
    Product(Vec<(Joint, Tree<'a>)>),
    Power(Box<[Tree<'a>; 2]>),
    Bracketed(Box<Tree<'a>>),
    Call(&'a str, Vec<Tree<'a>>),
    List(Vec<Tree<'a>>),
    Equation(Box<[Tree<'a>; 2]>),
    /// An argument such as `Modulus -> 7`, which is not looked into.
    Setting,
}

/// What a function of another program does, as far as a system is concerned.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It takes a number to a number.
    Elementary,
    Quotient,
    Equation,
    /// It keeps the value of its first argument.
    Wrapper,
    /// It makes a list of its arguments.
    Collector,
    /// It takes a system first, and then perhaps the variables.
    Solver,
}

pub fn role(function: &str) -> Option<Role> {
    Some(match function {
        "sqrt" | "exp" | "log" | "sin" | "cos" | "tan" | "Sqrt" | "Exp" | "Log" | "Sin" | "Cos" | "Tan" => {
            Role::Elementary
        }
        "Rational" => Role::Quotient,
        "Eq" | "Equal" => Role::Equation,
        "Poly" | "Integer" | "Float" | "expand" | "Expand" => Role::Wrapper,
        "ideal" | "Ideal" | "matrix" | "Matrix" | "vector" | "List" | "polySystem" | "PolynomialIdeal" => {
            Role::Collector
        }
        "System" | "solveSystem" | "solve" | "fsolve" | "nonlinsolve" | "solve_poly_system" | "groebner" | "Basis"
        | "Solve" | "NSolve" | "Isolate" | "Eliminate" | "Reduce" | "GroebnerBasis" => Role::Solver,
        _ => return None,
    })
}

impl<'a> Tree<'a> {
    pub fn as_name(&self) -> Option<&str> {
        if let Syntax::Name(name) = &self.form { Some(name) } else { None }
    }

    /// Whether it is written as a list, an ideal, or a call to solve one.
    pub fn is_list(&self) -> bool {
        match &self.form {
            Syntax::List(_) => true,
            Syntax::Bracketed(inside) => inside.is_list(),
            Syntax::Call(function, _) => matches!(role(function), Some(Role::Collector | Role::Solver)),
            _ => false,
        }
    }

    /// The characteristic that a setting gives.
    pub fn modulus(&self) -> Option<&'a str> {
        let setting =
            pattern!(r#"^(?:[mM]odulus *(?:->|=)|characteristic *=|domain *= *['"]?(?:\w+\.)?[GF]F\() *(\d+)[)'"]*$"#);
        Some(setting.captures(self.place)?.get(1)?.as_str())
    }

    fn children(&self) -> Vec<&Tree<'a>> {
        match &self.form {
            Syntax::Number | Syntax::Name(_) | Syntax::Quoted(_) | Syntax::Setting => Vec::new(),
            Syntax::Sum(terms) => terms.iter().map(|term| &term.1).collect(),
            Syntax::Product(factors) => factors.iter().map(|factor| &factor.1).collect(),
            Syntax::Power(pair) | Syntax::Equation(pair) => pair.iter().collect(),
            Syntax::Bracketed(inside) => vec![inside],
            Syntax::Call(function, arguments) if matches!(role(function), Some(Role::Wrapper | Role::Solver)) => {
                arguments.iter().take(1).collect()
            }
            Syntax::Call(_, items) | Syntax::List(items) => items.iter().collect(),
        }
    }

    /// The tree and all the parts that its value depends on, in their order.
    pub fn parts(&self) -> impl Iterator<Item = &Tree<'a>> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let part = waiting.pop()?;
            waiting.extend(part.children().into_iter().rev());
            Some(part)
        })
    }

    /// The names that its value depends on, each with its place.
    pub fn names(&self) -> impl Iterator<Item = (&str, &'a str)> {
        self.parts().filter_map(|part| Some((part.as_name()?, part.place)))
    }
}
