//! Builds the syntax tree from pest's pairs, by precedence climbing.

use super::ast::{ChainLink, Expr, ExprKind, Jump, Lambda, Loop, Name, Statement, SyntaxTree, Target};
use super::grammar::{Rule, ScriptGrammar};
use super::operator::{binding, prefix_strength};
use super::scope::Scopes;
use super::{Address, Diagnostic, Names, Operator, Span, explain, literal};
use crate::job::limits;
use crate::number::{DOUBLE, Field};
use pest::Parser;
use std::iter::Peekable;
use std::rc::Rc;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Pairs<'a> = Peekable<pest::iterators::Pairs<'a, Rule>>;
type Parsed<T = Expr> = Result<T, Box<Diagnostic>>;

/// Whose text it is, which decides where its names live.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// `:=` at the top level makes a name that is local to the file.
    File,
    /// `:=` at the top level makes a global, so that the next input sees it.
    Interactive,
    Library,
}

struct Builder<'a> {
    text: &'a str,
    source: u32,
    mode: Mode,
    names: &'a mut Names,
    scopes: Scopes,
    depth: u64,
    warnings: Vec<Diagnostic>,
}

pub fn parse(text: &str, source: u32, mode: Mode, names: &mut Names) -> Parsed<SyntaxTree> {
    let pairs =
        ScriptGrammar::parse(Rule::program, text).map_err(|error| explain::explain(text, source, &error).diagnostic)?;
    let mut builder = Builder { text, source, mode, names, scopes: Scopes::new(), depth: 0, warnings: Vec::new() };
    let mut statements = Vec::new();
    for pair in pairs.flat_map(Pair::into_inner).filter(|pair| pair.as_rule() == Rule::statement) {
        let span = builder.span(&pair);
        let mut parts: Vec<Pair> = pair.into_inner().collect();
        let silent = parts.pop_if(|last| last.as_rule() == Rule::semicolon).is_some();
        let expr = match parts.as_slice() {
            [] => continue,
            [only] if only.as_rule() == Rule::stop => {
                Expr { kind: ExprKind::Stop, span: Span { end: span.start + 3, ..span } }
            }
            _ => builder.items(parts, span)?,
        };
        statements.push(Statement { expr, silent });
    }
    Ok(SyntaxTree { statements, frame_size: builder.scopes.close_function(), warnings: builder.warnings })
}

fn problem(span: Span, message: impl Into<String>, label: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(message).label(span, label))
}

/// The names in `x`, `(x)` or `(x, y)`, and whether they are in parentheses.
fn name_list(expr: &Expr) -> Option<(Vec<Name>, bool)> {
    let name = |expr: &Expr| if let ExprKind::Name(name) = &expr.kind { Some(name.clone()) } else { None };
    match &expr.kind {
        ExprKind::Name(name) => Some((vec![name.clone()], false)),
        ExprKind::Group(inner) => Some((name_list(inner)?.0, true)),
        ExprKind::Sequence(items) => Some((items.iter().map(name).collect::<Option<_>>()?, true)),
        _ => None,
    }
}

fn chained(left: Expr, link: ChainLink) -> Expr {
    let span = left.span.to(link.right.span);
    let (first, mut links) =
        if let ExprKind::Chain(first, links) = left.kind { (first, links) } else { (Box::new(left), Vec::new()) };
    links.push(link);
    Expr { kind: ExprKind::Chain(first, links), span }
}

impl Builder<'_> {
    fn span(&self, pair: &Pair) -> Span {
        Span::new(self.source, pair.as_span().start()..pair.as_span().end())
    }

    fn name(&mut self, text: &str) -> Name {
        let number = self.names.number(text);
        let outside = if self.mode == Mode::Library { Address::Builtin(number) } else { Address::Global(number) };
        Name { text: self.names.name(number).clone(), place: self.scopes.find(text).unwrap_or(outside) }
    }

    fn declare(&mut self, name: Name) -> Name {
        let global = self.mode == Mode::Interactive && self.scopes.is_outermost();
        if global { name } else { Name { place: self.scopes.declare(&name.text), ..name } }
    }

    /// Expressions between commas and semicolons, as one expression.
    fn items(&mut self, parts: Vec<Pair>, span: Span) -> Parsed {
        let nothing = || Expr { kind: ExprKind::Nothing, span };
        let mut statements: Vec<Vec<Expr>> = Vec::new();
        let mut items = vec![nothing()];
        for part in parts {
            match part.as_rule() {
                Rule::comma => items.push(nothing()),
                Rule::semicolon => statements.push(std::mem::replace(&mut items, vec![nothing()])),
                _ => {
                    items.pop();
                    items.push(self.expression(part)?);
                }
            }
        }
        statements.push(items);
        let single = |mut items: Vec<Expr>, many: fn(Vec<Expr>) -> ExprKind| match items.len() {
            1 => items.swap_remove(0),
            _ => Expr { kind: many(items), span },
        };
        Ok(single(statements.into_iter().map(|items| single(items, ExprKind::Sequence)).collect(), ExprKind::Block))
    }

    fn expression(&mut self, pair: Pair) -> Parsed {
        self.climb(&mut pair.into_inner().peekable(), 0)
    }

    /// A term, and all the operators after it that bind above `level`.
    fn climb(&mut self, pairs: &mut Pairs, level: u8) -> Parsed {
        let Some(first) = pairs.next() else { unreachable!("the grammar puts a term after each operator") };
        let start = self.span(&first);
        self.depth += 1;
        crate::job::stack::check();
        if self.depth > limits::NESTING.max() {
            return Err(problem(
                Span { end: start.start + 1, ..start },
                limits::NESTING.message(),
                "too deeply nested",
            ));
        }
        let mut left = match prefix_strength(first.as_rule()).zip(Operator::from_text(first.as_str())) {
            Some((strength, operator)) => {
                let operand = self.climb(pairs, level.max(strength))?;
                Expr { span: start.to(operand.span), kind: ExprKind::Prefix(operator, Box::new(operand)) }
            }
            None => Expr { kind: self.primary(first)?, span: start },
        };
        while let Some(next) = pairs.peek().filter(|next| binding(next.as_rule()).precedence > level) {
            let (strength, span) = (binding(next.as_rule()).strength, self.span(next));
            let operator = Operator::from_text(next.as_str()).filter(|_| next.as_rule() != Rule::negation);
            if operator.is_some() {
                pairs.next();
            }
            left = match operator.unwrap_or(Operator::Apply) {
                Operator::Arrow => self.lambda(left, pairs, strength)?,
                operator @ (Operator::Assign | Operator::Declare) => {
                    let (start, target) = (left.span, self.target(left, operator == Operator::Declare)?);
                    let value = self.climb(pairs, strength)?;
                    Expr { span: start.to(value.span), kind: ExprKind::Assign(target, Box::new(value)) }
                }
                operator @ (Operator::Factorial | Operator::Generators) => {
                    chained(left, ChainLink { operator, right: Expr { kind: ExprKind::Nothing, span } })
                }
                operator => {
                    let mut right = self.climb(pairs, strength)?;
                    match (operator, &right.kind) {
                        (Operator::Apply, _) => self.check_application(&left, &right),
                        (Operator::Member | Operator::HasMember, ExprKind::Name(name)) => {
                            right.kind = ExprKind::Quote { name: name.clone(), declared: false };
                        }
                        (Operator::Member | Operator::HasMember, _) => {
                            return Err(problem(right.span, "expected a name after `.`", "not a name"));
                        }
                        _ => {}
                    }
                    chained(left, ChainLink { operator, right })
                }
            };
        }
        self.depth -= 1;
        Ok(left)
    }

    /// `f(x)^2` is `f(x^2)`, which is seldom what was meant.
    fn check_application(&mut self, function: &Expr, argument: &Expr) {
        let ExprKind::Chain(first, links) = &argument.kind else { return };
        let selects = matches!(links[0].operator, Operator::Power | Operator::Key | Operator::Subscript);
        if selects
            && function.span.end == first.span.start
            && matches!(first.kind, ExprKind::Group(_) | ExprKind::Sequence(_))
        {
            let (name, whole) = (&self.text[function.span.range()], &self.text[first.span.range()]);
            let rest = &self.text[first.span.end as usize..links[0].right.span.end as usize];
            let (inner, read) = match &first.kind {
                ExprKind::Group(inner) if matches!(inner.kind, ExprKind::Name(_) | ExprKind::Integer(_)) => {
                    let inner = &self.text[inner.span.range()];
                    (format!(" {inner}"), inner)
                }
                _ => (whole.to_string(), whole),
            };
            let warning =
                Diagnostic::new(format!("`{name}{whole}{rest}` means `{name}({read}{rest})`, as in Macaulay2"))
                    .label(function.span.to(links[0].right.span), "the operator binds to the argument")
                    .hint(format!("to apply the function first, write `({name}{inner}){rest}`"));
            self.warnings.push(warning);
        }
    }

    fn target(&mut self, left: Expr, declared: bool) -> Parsed<Target> {
        if let Some((mut names, listed)) = name_list(&left) {
            if declared {
                names = names.into_iter().map(|name| self.declare(name)).collect();
            }
            return Ok(if listed && names.len() != 1 {
                Target::Names(names)
            } else {
                Target::Name(names.swap_remove(0))
            });
        }
        let mut hint = "to compare two values, write `==`";
        if let (ExprKind::Chain(first, mut links), false) = (left.kind, declared) {
            match links.pop() {
                Some(link) if matches!(link.operator, Operator::Key | Operator::Member | Operator::Subscript) => {
                    let span = links.last().map(|last| first.span.to(last.right.span));
                    let container = match span {
                        Some(span) => Box::new(Expr { kind: ExprKind::Chain(first, links), span }),
                        None => first,
                    };
                    return Ok(Target::Entry { container, link: Box::new(link) });
                }
                Some(ChainLink { operator: Operator::Apply, .. }) => {
                    hint = "to compare two values, write `==`; to define a function, write `f = x -> ...`";
                }
                _ => {}
            }
        }
        Err(Box::new(problem(left.span, "cannot assign to this expression", "not a name or an entry").hint(hint)))
    }

    fn lambda(&mut self, left: Expr, pairs: &mut Pairs, strength: u8) -> Parsed {
        let Some((names, listed)) = name_list(&left) else {
            let hint = "after `=>` or as an operand, put the whole function in parentheses";
            return Err(Box::new(problem(left.span, "expected parameter names before `->`", "not names").hint(hint)));
        };
        if let Some(k) = (0..names.len()).find(|&k| names[..k].iter().any(|name| name.text == names[k].text)) {
            return Err(problem(
                left.span,
                format!("the parameter `{}` is named twice", names[k].text),
                "in this list",
            ));
        }
        self.scopes.open_function();
        for name in &names {
            self.scopes.declare(&name.text);
        }
        let body = self.climb(pairs, strength)?;
        let (span, frame_size) = (left.span.to(body.span), self.scopes.close_function());
        Ok(Expr {
            kind: ExprKind::Lambda(Rc::new(Lambda { parameters: listed.then_some(names.len()), frame_size, body })),
            span,
        })
    }

    fn primary(&mut self, pair: Pair) -> Parsed<ExprKind> {
        let (rule, text, span) = (pair.as_rule(), pair.as_str(), self.span(&pair));
        let invalid = |message| problem(span, message, "here");
        Ok(match rule {
            Rule::name => ExprKind::Name(self.name(text)),
            Rule::number => match text.parse() {
                Ok(small) => ExprKind::Integer(small),
                Err(_) => {
                    let number = literal::number(text, DOUBLE).map_err(invalid)?;
                    match number.to_i64() {
                        Some(small) => ExprKind::Integer(small),
                        None if number.precision().is_some() && !text.contains('p') => {
                            ExprKind::Decimal(Rc::new(number), text.into())
                        }
                        None => ExprKind::Number(Rc::new(number)),
                    }
                }
            },
            Rule::string => ExprKind::Text(Rc::new(literal::string(text).map_err(invalid)?)),
            Rule::raw_string => ExprKind::Text(Rc::new(text[3..text.len() - 3].into())),
            Rule::parentheses | Rule::braces | Rule::brackets => {
                let parts: Vec<Pair> = pair.into_inner().collect();
                let commas = parts.len() != 1 && parts.iter().all(|part| part.as_rule() != Rule::semicolon);
                let inner = self.items(parts, span)?;
                let items = match inner.kind {
                    ExprKind::Sequence(items) if commas => items,
                    _ if commas => Vec::new(),
                    _ if rule == Rule::parentheses => return Ok(ExprKind::Group(Box::new(inner))),
                    _ => vec![inner],
                };
                match rule {
                    Rule::parentheses => ExprKind::Sequence(items),
                    Rule::braces => ExprKind::List(items),
                    _ => ExprKind::Array(items),
                }
            }
            Rule::for_loop | Rule::while_loop => self.repetition(pair.into_inner().peekable())?,
            _ => self.control(rule, pair.into_inner().peekable(), span)?,
        })
    }

    /// The expression after a keyword, if that keyword comes next.
    fn clause(&mut self, pairs: &mut Pairs, opening: Rule) -> Parsed<Option<Expr>> {
        let found = pairs.next_if(|pair| pair.as_rule() == opening).and_then(|_| pairs.next());
        found.map(|pair| self.expression(pair)).transpose()
    }

    fn repetition(&mut self, mut pairs: Pairs) -> Parsed<ExprKind> {
        let counted = pairs.next_if(|pair| pair.as_rule() == Rule::for_).and_then(|_| pairs.next());
        let mut result = Loop {
            items: self.clause(&mut pairs, Rule::in_)?,
            from: self.clause(&mut pairs, Rule::from_)?,
            to: self.clause(&mut pairs, Rule::to_)?,
            ..Loop::default()
        };
        let mark = self.scopes.open_loop();
        let variable = counted.map(|pair| self.name(pair.as_str()));
        result.variable = variable.map(|name| Name { place: self.scopes.declare(&name.text), ..name });
        result.condition =
            self.clause(&mut pairs, if result.variable.is_some() { Rule::when_ } else { Rule::while_ })?;
        result.list = self.clause(&mut pairs, Rule::list_)?;
        result.body = self.clause(&mut pairs, Rule::do_)?;
        if result.variable.is_some() {
            self.scopes.close_loop(mark);
        }
        Ok(ExprKind::Loop(Box::new(result)))
    }

    fn control(&mut self, rule: Rule, mut pairs: Pairs, span: Span) -> Parsed<ExprKind> {
        let (word, opening) = pairs.peek().map_or(("", rule), |pair| (pair.as_str(), pair.as_rule()));
        let required = |expr: Option<Expr>| Box::new(expr.unwrap_or(Expr { kind: ExprKind::Nothing, span }));
        if matches!(rule, Rule::creation | Rule::quotation | Rule::inquiry) {
            let named = pairs.find(|pair| pair.as_rule() == Rule::name);
            let (text, span) = named.map_or(("", span), |pair| (pair.as_str(), self.span(&pair)));
            let name = self.name(text);
            return Ok(match word {
                "new" => {
                    let from = self.clause(&mut pairs, Rule::from_)?.map(Box::new);
                    ExprKind::New { class: Box::new(Expr { kind: ExprKind::Name(name), span }), from }
                }
                "local" => ExprKind::Quote { name: self.declare(name), declared: true },
                "symbol" | "global" => ExprKind::Quote { name, declared: false },
                _ => {
                    let help = Name { place: Address::Builtin(self.names.number("help")), ..self.name("help") };
                    let right = Expr { kind: ExprKind::Text(name.text), span };
                    chained(Expr { kind: ExprKind::Name(help), span }, ChainLink { operator: Operator::Apply, right })
                        .kind
                }
            });
        }
        let first = self.clause(&mut pairs, opening)?;
        let (then, otherwise) =
            (self.clause(&mut pairs, Rule::then_)?, self.clause(&mut pairs, Rule::else_)?.map(Box::new));
        Ok(match word {
            "if" => ExprKind::If { condition: required(first), then: required(then), otherwise },
            "try" => ExprKind::Try { body: required(first), then: then.map(Box::new), otherwise },
            "return" => ExprKind::Jump(Jump::Return, first.map(Box::new)),
            "break" => ExprKind::Jump(Jump::Break, first.map(Box::new)),
            "continue" => ExprKind::Jump(Jump::Continue, first.map(Box::new)),
            _ => ExprKind::Timed { body: required(first), returned: word.ends_with("ing") },
        })
    }
}
