//! Polynomials in the short form of the first Macaulay, such as `2x2y-z[1]3`.

use crate::builtins::arguments::Text;
use crate::interp::{Fault, Interp, Outcome, Value, arithmetic, fail, index};
use crate::job::stack;
use crate::number::{IBig, Number};

builtins! { cx;
    /// A polynomial in short form: each variable is one letter or like `x[1]`, a number after it or after a bracket is an
    /// exponent, and products need no sign.
    "poly": "R = QQ[x, y]; poly \"2x2y-(x+1)2\"" => "2*x^2*y - x^2 - 2*x - 1", [] {
        (text: Text) => match rows(cx, &text)?.concat().as_slice() {
            [f] => f.clone(),
            _ => return Err(fail("expected one polynomial").argument(0)),
        },
    }
}

/// Polynomials with commas between them, in rows with semicolons between those.
pub fn rows(cx: &mut Interp, text: &str) -> Outcome<Vec<Vec<Value>>> {
    let text: String = text.split_whitespace().collect();
    let mut reader = ShortForm { cx, rest: &text };
    let rows = reader.separated(';', |reader| reader.separated(',', ShortForm::sum));
    let rows = rows
        .and_then(|rows| if reader.rest.is_empty() { Ok(rows) } else { Err(reader.expected("`+`, `-` or a comma")) });
    rows.map_err(|fault| fault.argument(0))
}

struct ShortForm<'a> {
    cx: &'a mut Interp,
    rest: &'a str,
}

impl ShortForm<'_> {
    fn expected(&self, wanted: &str) -> Fault {
        let found: String = self.rest.chars().take(12).collect();
        let place = if found.is_empty() { "at the end of the string".into() } else { format!("at `{found}`") };
        fail(format!("expected {wanted} {place}")).hint("in a string, 2*x^2*y is written 2x2y, and x_1 is x[1]")
    }

    fn accept(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn close(&mut self, bracket: char) -> Outcome<()> {
        if self.accept(bracket) { Ok(()) } else { Err(self.expected(&format!("`{bracket}`"))) }
    }

    fn separated<T>(&mut self, separator: char, item: fn(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn natural(&mut self) -> Option<Value> {
        let rest = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let number: IBig = self.rest[..self.rest.len() - rest.len()].parse().ok()?;
        self.rest = rest;
        Some(Number::from(number).into())
    }

    fn sum(&mut self) -> Outcome {
        stack::check();
        let mut terms = Vec::new();
        loop {
            if self.accept('-') {
                terms.push(arithmetic::negate(&self.term()?)?);
            } else if self.accept('+') || terms.is_empty() {
                terms.push(self.term()?);
            } else {
                return arithmetic::sum(&terms);
            }
        }
    }

    fn term(&mut self) -> Outcome {
        let mut product = self.natural();
        if let Some(top) = product.as_ref().filter(|_| self.accept('/')) {
            product = Some(arithmetic::divide(top, &self.natural().ok_or_else(|| self.expected("a denominator"))?)?);
        }
        while let Some(base) = self.base()? {
            let factor = arithmetic::power(&base, &self.natural().unwrap_or(Value::Int(1)))?;
            product = Some(arithmetic::multiply(&product.unwrap_or(Value::Int(1)), &factor)?);
        }
        product.ok_or_else(|| self.expected("a term"))
    }

    /// A variable, or a sum in brackets.
    fn base(&mut self) -> Outcome<Option<Value>> {
        if self.accept('(') {
            let inner = self.sum()?;
            return self.close(')').map(|()| Some(inner));
        }
        let Some(letter) = self.rest.chars().next().filter(|&c| c.is_alphabetic() && self.accept(c)) else {
            return Ok(None);
        };
        let place = self.cx.global(&letter.to_string());
        let mut value = self.cx.value_at(place).cloned().unwrap_or_else(|| Value::symbol(letter));
        if self.accept('[') {
            let mut indices = self.separated(',', Self::sum)?;
            self.close(']')?;
            value = index::subscript(
                &value,
                &if indices.len() == 1 { indices.remove(0) } else { Value::sequence(indices) },
            )?;
        }
        if value.is_scalar() { Ok(Some(value)) } else { Err(Fault::expected("a variable", &value)) }
    }
}
