//! From a parsed polynomial to its value.

use super::SystemFile;
use super::grammar::Rule;
use super::text::{Pair, Reading, Text, names_in, parts};
use crate::job::{limits, stack};
use crate::number::{DOUBLE, Domain, Elementary, Field, IBig, Number, integer};
use crate::poly::{Polynomial, System};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// The exact value of a number as the grammar has it; `None` if its exponent is absurd.
pub fn decimal(text: &str) -> Option<Number> {
    let text = text.split('_').next()?;
    let (digits, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
    let digits = digits.split('p').next()?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i64>().ok().filter(|e| e.unsigned_abs() <= 1_000_000)?;
    let scale = Number::from_i64(10).signed_power(exponent - fraction.len() as i64)?;
    Some(Number::from(format!("{whole}{fraction}").parse::<IBig>().ok()?).times(&scale).simplified())
}

/// The name with its index as the language writes it: `x[1]` and `x_{1}` are `x_1`.
pub fn canonical(name: &str) -> String {
    let Some((stem, index)) = name.strip_suffix([')', '}', ']']).and_then(|name| name.rsplit_once(['(', '{', '[']))
    else {
        return name.into();
    };
    let (stem, index) = (stem.trim_end_matches('_'), index.replace(' ', ""));
    if index.contains(',') { format!("{stem}_({index})") } else { format!("{stem}_{index}") }
}

/// Which factors may stand side by side with no `*`.
#[derive(Clone, Copy, PartialEq)]
pub enum Products {
    /// A coefficient and what follows it.
    Marked,
    /// Any two.
    Spaced,
    /// As in Gfan, also with no space and no `^`: `x2y` is `x^2*y`.
    Glued,
}

/// What the names of one file mean.
pub struct Scope<'a> {
    pub text: Text<'a>,
    pub variables: IndexSet<String>,
    pub definitions: FxHashMap<String, Polynomial>,
    pub products: Products,
    pub domain: Domain,
}

impl<'a> Scope<'a> {
    pub fn new(text: Text<'a>, products: Products) -> Self {
        Scope { text, variables: IndexSet::new(), definitions: Default::default(), products, domain: Domain::Rationals }
    }

    pub fn declare(&mut self, name: &str, place: &str) -> Reading<()> {
        limits::VARIABLES.check(self.variables.len() as f64 + 1.0);
        match self.variables.insert(canonical(name)) {
            true => Ok(()),
            false => self.text.fail(place, format!("the variable `{name}` is declared twice")),
        }
    }

    /// Takes the variables and any characteristic from a header.
    pub fn declare_all(&mut self, header: &Pair) -> Reading<()> {
        parts(header, Rule::name).try_for_each(|name| self.declare(name.as_str(), name.as_str()))?;
        parts(header, Rule::integer).try_for_each(|p| self.set_characteristic(p.as_str()))
    }

    pub fn set_characteristic(&mut self, digits: &str) -> Reading<()> {
        self.domain = match digits.parse::<u64>() {
            Ok(0) => Domain::Rationals,
            Ok(p @ 2..0x8000_0000_0000_0000) if integer::is_small_prime(p) => Domain::Prime(p),
            _ => return self.text.fail(digits, format!("the characteristic {digits:.30} is no prime below 2^63")),
        };
        Ok(())
    }

    /// Gives these names to the imaginary unit, unless they are variables.
    pub fn define_imaginary(&mut self, names: &[&str]) {
        names.iter().for_each(|name| self.define(name, Number::i()));
    }

    pub fn define_pi(&mut self, names: &[&str]) {
        names.iter().for_each(|name| self.define(name, Number::pi(DOUBLE)));
    }

    pub fn define(&mut self, name: &str, value: Number) {
        self.definitions.insert(name.into(), self.constant(value));
    }

    fn constant(&self, value: Number) -> Polynomial {
        Polynomial::constant(self.variables.len(), value)
    }

    /// A polynomial of the system, over the field of the file.
    pub fn equation(&self, sum: &Pair) -> Reading<Polynomial> {
        self.reduced(self.value(sum.clone())?, sum.as_str())
    }

    pub fn reduced(&self, f: Polynomial, place: &str) -> Reading<Polynomial> {
        if self.domain.characteristic() == 0 {
            return Ok(f);
        }
        match f.coefficients().iter().find(|c| c.simplified().promoted(&self.domain).is_none()) {
            Some(c) => self.text.fail(place, format!("the coefficient {c} does not lie in {}", self.domain)),
            None => Ok(f.map_coefficients(|c| c.simplified().promoted(&self.domain).unwrap_or_else(Number::zero))),
        }
    }

    pub fn finish(self, equations: Vec<Polynomial>, place: &str) -> Reading<SystemFile> {
        if equations.is_empty() {
            return self.text.fail(place, "the file holds no polynomial");
        } else if self.variables.is_empty() {
            return self.text.fail(place, "the polynomials have no variable");
        }
        let system = System::new(self.variables.len(), equations);
        Ok(SystemFile { names: self.variables.into_iter().collect(), domain: self.domain, system, notes: Vec::new() })
    }

    /// The factors that a name stands for: one, unless names are glued together.
    fn factors(&self, name: &str) -> Reading<Vec<Polynomial>> {
        let (n, key) = (self.variables.len(), canonical(name));
        let known = self.variables.get_index_of(&key).map(|j| Polynomial::variable(n, j));
        if let Some(value) = known.or_else(|| self.definitions.get(&key).cloned()) {
            return Ok(vec![value]);
        }
        let unknown = || self.text.error(name, format!("`{name:.40}` is neither a variable nor defined above"));
        let (mut factors, mut rest) = (Vec::new(), name);
        while !rest.is_empty() {
            let fits = self.variables.iter().enumerate().filter(|(_, variable)| rest.starts_with(*variable));
            let longest = fits.max_by_key(|(_, variable)| variable.len()).filter(|_| self.products == Products::Glued);
            let (j, variable) = longest.ok_or_else(unknown)?;
            let after = &rest[variable.len()..];
            rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            let exponent = if rest.len() == after.len() { Ok(1) } else { after[..after.len() - rest.len()].parse() };
            factors.push(Polynomial::variable(n, j).power(exponent.map_err(|_| unknown())?));
        }
        Ok(factors)
    }

    fn inverse(&self, f: &Polynomial, place: &str) -> Reading<Polynomial> {
        let cause = if f.is_zero() { "division by zero" } else { "only a single term can be divided by" };
        f.inverse().ok_or_else(|| self.text.error(place, cause))
    }

    fn power(&self, pair: Pair) -> Reading<Polynomial> {
        let place = pair.as_str();
        let mut inner = pair.into_inner().filter(|part| !matches!(part.as_rule(), Rule::close | Rule::close_brace));
        let mut factors = match inner.next() {
            Some(name) if name.as_rule() == Rule::name => self.factors(name.as_str())?,
            base => base.into_iter().map(|base| self.value(base)).collect::<Reading<_>>()?,
        };
        if let (Some(exponent), Some(base)) = (inner.next(), factors.last_mut()) {
            let exponent = self.value(exponent)?.as_constant().map(|e| e.simplified());
            let root = || Some(self.constant(base.as_constant()?.float_power(exponent.as_ref()?)?));
            *base = match exponent.as_ref().and_then(Number::to_i64) {
                Some(e @ ..0) => self.inverse(base, place)?.power(e.unsigned_abs()),
                Some(e) => base.power(e as u64),
                None => {
                    root().ok_or_else(|| self.text.error(place, "the exponent must be an integer of modest size"))?
                }
            };
        }
        Ok(factors.into_iter().reduce(|a, b| a.times(&b)).unwrap_or_else(|| self.constant(Number::one())))
    }

    fn product(&self, pair: Pair) -> Reading<Polynomial> {
        let (mut product, mut operator) = (self.constant(Number::one()), Some(Rule::times));
        // The factor before, and whether it divided.
        let mut before = ("", false);
        for part in pair.into_inner() {
            let place = part.as_str();
            match part.as_rule() {
                Rule::times | Rule::over => operator = Some(part.as_rule()),
                Rule::sign if place == "-" => product = product.negated(),
                Rule::sign => {}
                _ => {
                    if operator.is_none() {
                        self.check_neighbours(before, place)?;
                    }
                    before = (place, operator.take() == Some(Rule::over));
                    let factor = self.power(part)?;
                    product = product.times(&if before.1 { self.inverse(&factor, place)? } else { factor });
                }
            }
        }
        Ok(product)
    }

    /// Whether two factors with no operator between them are surely a product.
    fn check_neighbours(&self, (left, divided): (&str, bool), right: &str) -> Reading<()> {
        let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        if is_number(right) || self.products == Products::Marked && !is_number(left) {
            self.text.fail(right, format!("an operator is missing between `{left:.20}` and `{right:.20}`"))
        } else if divided && self.products != Products::Glued {
            self.text
                .fail(right, format!("`{right:.20}` may be above or below the fraction bar; write `*` or brackets"))
        } else {
            Ok(())
        }
    }

    fn call(&self, pair: &Pair) -> Option<Reading<Number>> {
        use Elementary::{Cos, Exp, Log, Sin, Sqrt, Tan};
        let functions = [("sqrt", Sqrt), ("exp", Exp), ("log", Log), ("sin", Sin), ("cos", Cos), ("tan", Tan)];
        let function = functions.iter().find(|function| pair.as_str().starts_with(function.0))?.1;
        let [argument] = <[Pair; 1]>::try_from(parts(pair, Rule::sum).collect::<Vec<_>>()).ok()?;
        self.value(argument).map(|argument| function.at(&argument.as_constant()?)).transpose()
    }

    pub fn value(&self, pair: Pair) -> Reading<Polynomial> {
        stack::check();
        let place = pair.as_str();
        let ambiguous = |letter: char| self.products == Products::Glued && self.variables.contains(&letter.to_string());
        match pair.as_rule() {
            Rule::number if place.contains(ambiguous) => {
                self.text.fail(place, format!("`{place}` may be a number or a monomial; write it with `*` and `^`"))
            }
            Rule::number | Rule::integer => match decimal(place) {
                Some(number) => Ok(self.constant(number)),
                None => self.text.fail(place, "the exponent of this number is too large"),
            },
            Rule::call => match self.call(&pair) {
                Some(number) => Ok(self.constant(number?)),
                None => self.text.fail(place, format!("`{place:.40}` is neither a polynomial nor a number")),
            },
            Rule::product => self.product(pair),
            _ => {
                let (mut terms, mut negative) = (Vec::new(), false);
                for part in pair.into_inner() {
                    match part.as_rule() {
                        Rule::sign => negative ^= part.as_str() == "-",
                        _ if std::mem::take(&mut negative) => terms.push(self.value(part)?.negated()),
                        _ => terms.push(self.value(part)?),
                    }
                }
                Ok(Polynomial::sum(self.variables.len(), terms))
            }
        }
    }

    /// Fails if a polynomial in the variables stands among the notes below a system.
    pub fn check_notes(&self, notes: &'a str, only_first: bool, cause: &str) -> Reading<()> {
        let is_polynomial = |line: &&str| {
            let sum = super::text::begins(Rule::sum, line.trim_start_matches([',', ';', '{', ' ']));
            sum.is_some_and(|sum| {
                let ends = self.text.after(sum.as_str()).lines().next().unwrap_or("").trim();
                let is_known = |name| self.variables.contains(&canonical(name));
                ["", ",", ";", "}"].contains(&ends)
                    && (names_in(&sum).any(is_known) && self.value(sum).is_ok()
                        || super::prose::calculates(line) && ends == ";")
            })
        };
        let surplus = Text(notes).lines().take(if only_first { 1 } else { usize::MAX }).find(is_polynomial);
        surplus.map_or(Ok(()), |line| self.text.fail(line, cause))
    }
}
