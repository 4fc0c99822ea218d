//! Which statements of a file make up its system: a list or an ideal if there is one, else the polynomials that no
//! later one uses.

use super::statement::SourceStatement;
use super::variables;
use crate::formats::file::SystemFile;
use crate::formats::reading::dialect::Spelling;
use crate::formats::reading::names::monomial;
use crate::formats::reading::scope::Scope;
use crate::formats::reading::text::{Reading, Unread, first_line, pattern};
use crate::formats::reading::tree::{Syntax, Tree, role};
use crate::poly::Polynomial;
use rustc_hash::FxHashMap;

/// What can be told of a statement without its value.
#[derive(Default)]
struct Sketch<'t> {
    /// The earlier statements whose values it takes.
    uses: Vec<usize>,
    /// The names in it that nothing above defines, each with its place.
    free: Vec<(&'t str, &'t str)>,
    is_list: bool,
    /// Whether it has a variable in it, or is an ideal.
    is_symbolic: bool,
    /// Whether it is only arithmetic, in names that are known.
    is_spelt_out: bool,
    /// The first later statement that changes its name without using it in plain arithmetic.
    changed_by: Option<usize>,
}

fn is_known(name: &str, scope: &Scope) -> bool {
    scope.variables.is_empty()
        || scope.variables.contains(name)
        || scope.is_constant(name)
        || scope.definitions.contains_key(name)
        || variables::is_of_family(name, scope)
        || scope.dialect.spelling != Spelling::Whole
            && monomial(name, &|piece| scope.variables.contains(piece)).is_some()
}

fn sketch<'t>(tree: &'t Tree, latest: &FxHashMap<&str, usize>, earlier: &[Sketch], scope: &Scope) -> Sketch<'t> {
    let (bound, free): (Vec<_>, Vec<_>) = tree.names().partition(|name| latest.contains_key(name.0));
    let uses: Vec<usize> = bound.iter().map(|name| latest[name.0]).collect();
    let calls = || {
        tree.parts().filter_map(|part| if let Syntax::Call(function, _) = part.form { Some(function) } else { None })
    };
    let is_number = |name: &str| {
        !scope.variables.contains(name) && (scope.is_constant(name) || scope.definitions.contains_key(name))
    };
    Sketch {
        is_list: tree.is_list() || tree.as_name().is_some() && uses.iter().any(|&k| earlier[k].is_list),
        is_symbolic: free.iter().any(|name| !is_number(name.0))
            || uses.iter().any(|&k| earlier[k].is_symbolic)
            || calls().any(|function| function.eq_ignore_ascii_case("ideal")),
        is_spelt_out: free.iter().all(|name| is_known(name.0, scope))
            && uses.iter().all(|&k| earlier[k].is_spelt_out)
            && calls().all(|function| role(function).is_some() || scope.variables.contains(function)),
        uses,
        free,
        changed_by: None,
    }
}

fn sketches<'t>(statements: &'t [SourceStatement], scope: &Scope) -> Vec<Sketch<'t>> {
    let (mut all, mut latest) = (Vec::<Sketch>::new(), FxHashMap::default());
    for (k, statement) in statements.iter().enumerate() {
        all.push(statement.tree.as_ref().map(|tree| sketch(tree, &latest, &all, scope)).unwrap_or_default());
        for name in &statement.targets {
            // `I[3] = f` changes the list `I`.
            let stem = name.split('_').next().filter(|stem| latest.get(stem).is_some_and(|&j: &usize| all[j].is_list));
            if let Some(before) = latest.insert(stem.unwrap_or(name), k) {
                all[before].changed_by.get_or_insert(k);
                all[k].is_spelt_out &= stem.is_none_or(|stem| stem == name);
            }
        }
    }
    all
}

struct Dependencies<'t, 'a> {
    statements: &'t [SourceStatement<'a>],
    sketches: Vec<Sketch<'t>>,
}

impl Dependencies<'_, '_> {
    /// The statements that pass a test, and that no other such one uses.
    fn last_of(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut is_used = vec![false; self.statements.len()];
        for k in (0..is_used.len()).rev() {
            if is_used[k] || test(k) {
                self.sketches[k].uses.iter().for_each(|&j| is_used[j] = true);
            }
        }
        (0..is_used.len()).filter(|&k| !is_used[k] && test(k)).collect()
    }

    /// Whether a statement only lists variables.
    fn is_variables(&self, k: usize) -> bool {
        let is_bare = |items: &[Tree]| items.iter().all(|item| item.as_name().is_some());
        self.sketches[k].uses.is_empty()
            && matches!(&self.statements[k].tree, Ok(Tree { form: Syntax::List(items), .. }) if is_bare(items))
    }

    /// The lists that may be the system. One that cannot be read counts if there is no other, so that its error is told.
    fn lists(&self) -> Vec<usize> {
        let is_system = |k: usize| self.sketches[k].is_list && self.sketches[k].is_symbolic;
        let is_broken = |k: usize| {
            self.statements[k].tree.is_err()
                && pattern!(r"^(\w+ *:?=\s*)?([{\[]|[iI]deal\b)").is_match(self.statements[k].place)
        };
        let spelt_out = self.last_of(|k| is_system(k) && self.sketches[k].is_spelt_out && !self.is_variables(k));
        let others =
            || self.last_of(|k| is_system(k) && !self.is_variables(k) || is_broken(k)).into_iter().take(1).collect();
        if spelt_out.is_empty() { others() } else { spelt_out }
    }

    /// The single polynomials that nothing uses. In a program those with a name, if there are any.
    fn polynomials(&self, is_program: bool) -> Vec<usize> {
        let is_named = |k: usize| !self.statements[k].targets.is_empty();
        let is_candidate = |k: usize| {
            (self.sketches[k].is_symbolic || !self.sketches[k].is_spelt_out)
                && !self.is_variables(k)
                && !self.statements[k].shapes_ring
        };
        let is_formula = |k: usize| self.sketches[k].is_spelt_out || self.statements[k].place.contains(['^', '*', '+']);
        let is_replaced = |k: usize| self.sketches[k].changed_by.is_some_and(|j| self.sketches[j].is_spelt_out);
        let choices = match is_program {
            true => vec![
                self.last_of(|k| is_candidate(k) && is_named(k) && !is_replaced(k)),
                self.last_of(|k| is_candidate(k) && is_formula(k)),
            ],
            false => vec![self.last_of(|k| is_candidate(k) || !is_named(k) && !self.is_variables(k))],
        };
        choices.into_iter().find(|chosen| !chosen.is_empty()).unwrap_or_else(|| self.last_of(|k| self.is_variables(k)))
    }

    /// For each statement, whether the chosen ones need it.
    fn needed(&self, chosen: &[usize]) -> Vec<bool> {
        let mut is_needed = vec![false; self.statements.len()];
        chosen.iter().for_each(|&k| is_needed[k] = true);
        for k in (0..is_needed.len()).rev() {
            if is_needed[k] {
                self.sketches[k].uses.iter().for_each(|&j| is_needed[j] = true);
            }
        }
        is_needed
    }
}

fn computes<T>(statement: &SourceStatement, scope: &Scope) -> Reading<T> {
    let cause = format!(
        "the statement `{:.40}` changes the system, and no code is run; spell the polynomials out",
        first_line(statement.place)
    );
    scope.text.fail(statement.place, cause)
}

/// Whether there is a list among the statements that can be the system.
pub fn has_list(statements: &[SourceStatement], scope: &Scope) -> bool {
    !Dependencies { statements, sketches: sketches(statements, scope) }.lists().is_empty()
}

/// The system of the statements, and after it the equations of the ring, if any.
pub fn system(statements: &[SourceStatement], relations: &[Tree], mut scope: Scope) -> Reading<SystemFile> {
    let (text, is_program) = (scope.text, scope.dialect.is_program());
    let script = Dependencies { statements, sketches: sketches(statements, &scope) };
    let lists = script.lists();
    let chosen = if lists.is_empty() { script.polynomials(is_program) } else { lists.clone() };
    let is_needed = script.needed(&chosen);
    let mut trees = Vec::new();
    for (k, statement) in statements.iter().enumerate() {
        let sketch = &script.sketches[k];
        if is_needed[k] {
            trees.push((k, statement.tree.as_ref().map_err(Clone::clone)?));
        } else if !is_program && !sketch.is_list && sketch.is_symbolic {
            return text.fail(statement.place, "this polynomial is not in the list; does it belong to the system?");
        } else if !statement.shapes_ring {
            text.pass_over(statement.place, Unread::Code);
        }
    }
    if let Some(k) =
        chosen.iter().filter_map(|&k| script.sketches[k].changed_by).find(|k| is_program && !chosen.contains(k))
    {
        return computes(&statements[k], &scope);
    }
    let free: Vec<_> = trees.iter().flat_map(|&(k, _)| script.sketches[k].free.iter().copied()).collect();
    variables::settle(&free, &trees.iter().map(|entry| entry.1).collect::<Vec<_>>(), &mut scope)?;

    let mut equations: Vec<Polynomial> = Vec::new();
    for (k, tree) in trees {
        let SourceStatement { place, targets, .. } = &statements[k];
        if let Some(name) = targets.iter().find(|name| scope.variables.contains(*name)) {
            return text.fail(place, format!("`{name}` is a variable, and is given a value here"));
        }
        if chosen.contains(&k) {
            let own = scope.equations(tree)?;
            if lists.is_empty() || k == chosen[0] {
                equations.extend(own);
            } else if own.len() != equations.len() || !own.iter().zip(&equations).all(|(f, g)| f.equals(g)) {
                return text.fail(place, "this is a second system, so it is not clear which is meant");
            }
        } else if let Some(name) = targets.first() {
            scope.definitions.insert(name.clone(), scope.meaning(tree)?);
        }
    }
    let assigned =
        statements.iter().find(|statement| statement.targets.iter().any(|name| scope.variables.contains(name)));
    if let Some(statement) = assigned.filter(|statement| {
        statement.tree.is_ok()
            && chosen.iter().any(|&k| text.offset(statements[k].place) > text.offset(statement.place))
    }) {
        return computes(statement, &scope);
    }
    for relation in relations {
        equations.extend(scope.equations(relation)?);
    }
    scope.finish(equations, text.all())
}
