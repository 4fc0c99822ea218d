//! Reading a system from a file for Macaulay2. The file is not run: it must spell its polynomials out.

use super::SystemFile;
use super::expression::{Products, Scope, canonical};
use super::grammar::Rule;
use super::text::{Pair, Reading, Text, begins, names_in, parts};
use crate::job::limits;
use crate::poly::Polynomial;
use regex_lite::Regex;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::LazyLock;

const NO_PROGRAM: &str = "this computes a system, which only `load` can do";

pub fn starts(line: &str) -> bool {
    static RING: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r"(^|;)\s*(\w+\s*:?=\s*(kk|[kK]|toField.*)\s*\[|(\w+\s*:?=\s*)?\(?(ZZ|QQ|RR|CC)[_/ \d)]*\[)").ok()
    });
    line.contains('[') && !line.starts_with("--") && RING.as_ref().is_some_and(|ring| ring.is_match(line))
}

/// With spaces in the place of `-* comments *-` and `-- comments`.
fn without_comments(text: Text) -> String {
    let (mut clean, mut rest) = (String::new(), text.0);
    while let Some((before, (inside, after))) = rest.split_once("-*").and_then(|(a, b)| Some((a, b.split_once("*-")?)))
    {
        clean.extend([before, " "].into_iter().chain(inside.matches('\n')));
        rest = after;
    }
    Text(&(clean + rest)).without_comments(&["--"])
}

struct Reader<'a> {
    scope: Scope<'a>,
    /// What was assigned before the ring: fields and sizes.
    settings: FxHashMap<&'a str, Pair<'a>>,
    system: Option<Vec<Polynomial>>,
    /// The names of the system.
    aliases: FxHashSet<&'a str>,
    /// The named polynomials that no later one uses.
    unused: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn ring(&mut self, ring: &Pair<'a>) -> Reading<()> {
        let text = self.scope.text;
        if !self.scope.variables.is_empty() {
            return text.fail(ring.as_str(), "this is a second ring, so it is not clear which system is meant");
        }
        for (k, part) in ring.clone().into_inner().enumerate() {
            let place = part.as_str();
            match part.as_rule() {
                _ if k == 0 => {
                    let field = self.settings.get(place).unwrap_or(&part);
                    if field.as_rule() != Rule::m2_field {
                        return text.fail(place, format!("`{place}` is none of ZZ, QQ, ZZ/p, RR and CC"));
                    }
                    let mut primes = field.clone().into_inner().flatten().filter(|p| p.as_rule() == Rule::integer);
                    primes.try_for_each(|p| self.scope.set_characteristic(p.as_str()))?;
                }
                Rule::name => self.scope.declare(place, place)?,
                Rule::m2_range => {
                    let names = self.range(&names_in(&part).collect::<Vec<_>>()).filter(|names| !names.is_empty());
                    let names = names.ok_or_else(|| text.error(place, format!("cannot spell out `{place}`")))?;
                    names.iter().try_for_each(|name| self.scope.declare(name, place))?;
                }
                _ => {}
            }
        }
        self.scope.define_imaginary(&["ii"]);
        self.scope.define_pi(&["pi"]);
        for (name, sum) in self.settings.iter().filter(|setting| setting.1.as_rule() == Rule::sum) {
            if let Some(number) = self
                .scope
                .value(sum.clone())
                .ok()
                .and_then(|f| f.as_constant())
                .filter(|_| names_in(sum).next().is_none())
            {
                self.scope.define(name, number);
            }
        }
        Ok(())
    }

    /// The names from `a` to `e`, or from `x_1` to `x_n`.
    fn range(&self, ends: &[&str]) -> Option<Vec<String>> {
        let Some(((stem, first), (other, last))) = ends[0].split_once('_').zip(ends[1].split_once('_')) else {
            let [first, last] = [ends[0], ends[1]].map(|end| end.parse::<char>().ok());
            return Some((first?..=last?).map(String::from).collect());
        };
        let [first, last] =
            [first, last].map(|index| self.settings.get(index).map_or(index, Pair::as_str).parse::<u32>().ok());
        limits::VARIABLES.check(f64::from(last?) - f64::from(first?));
        (stem == other).then_some((first?..=last?).map(|k| format!("{stem}_{k}")).collect())
    }

    fn list(&self, list: Pair<'a>) -> Reading<Vec<Polynomial>> {
        crate::job::stack::check();
        let mut polynomials = Vec::new();
        for part in list.into_inner() {
            match (part.as_rule(), &self.system) {
                (_, Some(system)) if self.aliases.contains(part.as_str()) => polynomials.extend(system.clone()),
                (Rule::m2_list, _) => polynomials.extend(self.list(part)?),
                (Rule::sum, _) => polynomials.push(self.scope.equation(&part)?),
                (Rule::name, _) => {
                    let sum = self.scope.text.parse(Rule::sum, part.as_str(), "the ideal")?;
                    polynomials.push(self.scope.equation(&sum)?);
                }
                _ => {}
            }
        }
        Ok(polynomials)
    }

    fn statement(&mut self, statement: &Pair<'a>) -> Reading<()> {
        let target = parts(statement, Rule::m2_target).next().map(|name| name.as_str());
        let Some(body) = statement.clone().into_inner().nth(target.iter().len()) else { return Ok(()) };
        let (text, place) = (self.scope.text, statement.as_str());
        match (body.as_rule(), target) {
            (Rule::m2_ring, _) => self.ring(&body)?,
            _ if self.scope.variables.is_empty() => self.settings.extend(target.map(|name| (name, body))),
            (Rule::m2_list, _) => {
                let is_numbers = !place.contains("ideal") && !place.contains('_') && names_in(&body).next().is_none();
                // Such a list is a weight or a point.
                if is_numbers && !target.is_some_and(|name| self.aliases.contains(name)) {
                    return Ok(());
                }
                let list = self.list(body)?;
                let is_same =
                    |old: &Vec<Polynomial>| old.len() == list.len() && old.iter().zip(&list).all(|(f, g)| f.equals(g));
                if !self.system.as_ref().is_none_or(is_same) {
                    return text.fail(place, "this is a second system, so it is not clear which is meant");
                }
                self.system = Some(list);
                self.aliases.extend(target);
            }
            (Rule::sum, Some(name)) if self.system.is_none() => {
                if self.scope.variables.contains(&canonical(name)) {
                    return text.fail(place, format!("`{name}` is a variable of the ring"));
                }
                let used: Vec<&str> = names_in(&body).chain([name]).collect();
                let value = self.scope.value(body)?;
                self.unused.retain(|earlier| !used.contains(earlier));
                self.unused.extend(value.as_constant().is_none().then_some(name));
                self.scope.definitions.insert(canonical(name), value);
            }
            _ => self.pass_over(place)?,
        }
        Ok(())
    }

    /// Fails unless a statement surely leaves the system as it is.
    fn pass_over(&self, code: &'a str) -> Reading<()> {
        let assigned = code.match_indices('=').filter(|(k, _)| !code[k + 1..].starts_with(['=', '>']));
        // Also `I += ...` and `(f, g) = ...`.
        let names = |(k, _): (usize, &str)| {
            let left = code[..k].trim_end_matches([' ', ':', '+', '-', '*', '/', '^', '|', '%']);
            let tuple = left.strip_suffix(')').and_then(|inside| inside.rsplit('(').next());
            let words = tuple.unwrap_or(left).rsplit(|c: char| !c.is_alphanumeric() && c != '_');
            words.take(if tuple.is_some() { usize::MAX } else { 1 })
        };
        let mut targets = assigned.flat_map(names).filter(|name| !name.is_empty()).peekable();
        let builds = code.starts_with("ideal") || code.starts_with('{');
        let matters = match &self.system {
            _ if self.scope.variables.is_empty() => starts(code),
            None => builds || targets.peek().is_some(),
            Some(_) => builds || targets.any(|name| self.aliases.contains(name) || code.contains("ideal")),
        };
        let text = self.scope.text;
        match matters {
            true if code.contains("->") || code.contains("for ") => text.fail(code, NO_PROGRAM),
            true => text.parse(Rule::m2_statement, text.from(code), "the statement").and(text.fail(code, NO_PROGRAM)),
            false => Ok(()),
        }
    }
}

pub fn read(text: Text) -> Reading<SystemFile> {
    let clean = without_comments(text);
    let (text, mut rest) = (Text(&clean), clean.trim_start());
    let scope = Scope::new(text, Products::Spaced);
    let mut reader =
        Reader { scope, settings: Default::default(), system: None, aliases: Default::default(), unused: Vec::new() };
    while let Some(line) =
        rest.split_inclusive([';', '\n']).next().filter(|line| line.trim_end_matches([';', '\n', ' ']) != "end")
    {
        let done = match begins(Rule::m2_statement, rest) {
            Some(statement) => reader.statement(&statement).map(|()| statement.as_str())?,
            None => reader.pass_over(line).map(|()| line)?,
        };
        rest = text.after(done).trim_start();
    }
    let named = |name: &&str| reader.scope.reduced(reader.scope.definitions[&canonical(name)].clone(), name);
    let equations = reader.system.map_or_else(|| reader.unused.iter().map(named).collect(), Ok)?;
    reader.scope.finish(equations, &clean[clean.trim_end().len()..])
}
