//! Applying functions to lists. Where a list is expected, a number n stands for 0 to n-1.

use crate::builtins::arguments::Text;
use crate::interp::{
    Callable, Conversion, FromValue, Interp, Items, Outcome, Table, TableKind, Value, arithmetic, fail,
};
use crate::job;
use std::rc::Rc;

/// What a function is applied to.
enum Iterable {
    Items(Items),
    Count(usize),
}

impl FromValue for Iterable {
    const TYPE: &'static str = "List";
    fn expected() -> String {
        "a list".into()
    }
    fn from_value(value: &Value) -> Conversion<Self> {
        match value {
            Value::Int(..0) => Ok(Iterable::Count(0)),
            Value::Text(text) => Self::from_value(&Value::sequence(text.chars().map(Value::text).collect())),
            Value::Int(count) => Ok(Iterable::Count(*count as usize)),
            _ => Items::from_value(value).map(Iterable::Items),
        }
    }
}

impl Iterable {
    fn iter(&self) -> impl Iterator<Item = Value> {
        let (count, items): (usize, &[Value]) = match self {
            Iterable::Items(items) => (0, items),
            Iterable::Count(count) => (*count, &[]),
        };
        (0..count as i64).map(Value::Int).chain(items.iter().cloned()).inspect(|_| job::poll())
    }

    fn with(&self, entries: Vec<Value>) -> Value {
        if let Iterable::Items(items) = self { items.with(entries) } else { Value::list(entries) }
    }
}

builtins! { cx;
    /// The values of a function on the entries of a list, or on pairs from two. `L / f` is the same.
    "apply": "apply(3, i -> i^2)" => "{0, 1, 4}", [] {
        (list: Iterable, f: Callable) => list.with(images(cx, list.iter(), &f)?),
        (a: Items, b: Items, f: Callable) => a.with(images(cx, zipped(&a, &b)?, &f)?),
    }
    /// Like `apply`, for what the function does and not for its values.
    "scan": "s = 0; scan({1, 2}, i -> s = s + i); s" => "3", [] {
        (list: Iterable, f: Callable) => breakable(list.iter().try_for_each(|item| cx.call(&f, item).map(drop)))?,
        (a: Items, b: Items, f: Callable) => breakable(zipped(&a, &b)?.try_for_each(|pair| cx.call(&f, pair).map(drop)))?,
    }
    /// The entries that pass a test, or the first n of them. For a table, the test takes the values. With two
    /// strings, the matches of a regular expression.
    "select": "select({1, 2, 3}, odd)" => "{1, 3}", [] {
        (table: Rc<Table>, test: Callable) => {
            let pairs = table.pairs();
            let tested = pairs.iter().map(|(key, value)| if table.kind == TableKind::Set { key } else { value }.clone());
            Table::new(table.kind.clone(), passing(cx, tested, &test, usize::MAX)?.into_iter().map(|(k, _)| pairs[k].clone()))
        },
        (list: Iterable, test: Callable) => list.with(passing(cx, list.iter(), &test, usize::MAX)?.into_iter().map(|p| p.1).collect()),
        (pattern: Text, text: Text) => super::strings::regex(&pattern)?.find_iter(&text).map(|found| Value::text(found.as_str())).collect::<Vec<_>>(),
        (n: usize, list: Iterable, test: Callable) => list.with(passing(cx, list.iter(), &test, n)?.into_iter().map(|p| p.1).collect()),
    }
    /// The position of the first entry that passes a test, or null.
    "position": "position({1, 2, 3}, even)" => "1", [
        /// Whether to look from the end.
        Reverse => reverse: bool = "false",
    ] {
        (list: Iterable, test: Callable) => passing(cx, list.iter(), &test, if reverse { usize::MAX } else { 1 })?.pop().map(|p| p.0),
        (a: Items, b: Items, test: Callable) => passing(cx, zipped(&a, &b)?, &test, if reverse { usize::MAX } else { 1 })?.pop().map(|p| p.0),
    }
    /// The positions of the entries that pass a test.
    "positions": "positions({1, 2, 3}, odd)" => "{0, 2}", [] {
        (list: Iterable, test: Callable) => passing(cx, list.iter(), &test, usize::MAX)?.into_iter().map(|p| p.0).collect::<Vec<_>>(),
    }
    /// How many entries pass a test.
    "number": "number({1, 2, 3}, odd)" => "2", [] {
        (list: Iterable, test: Callable) => passing(cx, list.iter(), &test, usize::MAX)?.len(),
    }
    /// Whether every entry passes a test, or is true.
    "all": "all({1, 3}, odd)" => "true", [] {
        (list: Iterable, test: Callable) => !finds(cx, list.iter(), &test, false)?,
        (table: Rc<Table>, test: Callable) => !finds(cx, entries(&table), &test, false)?,
        (a: Items, b: Items, test: Callable) => !finds(cx, zipped(&a, &b)?, &test, false)?,
        (truths: Vec<bool>) => !truths.contains(&false),
    }
    /// Whether some entry passes a test, or is true.
    "any": "any({1, 3}, even)" => "false", [] {
        (list: Iterable, test: Callable) => finds(cx, list.iter(), &test, true)?,
        (table: Rc<Table>, test: Callable) => finds(cx, entries(&table), &test, true)?,
        (a: Items, b: Items, test: Callable) => finds(cx, zipped(&a, &b)?, &test, true)?,
        (truths: Vec<bool>) => truths.contains(&true),
    }
    /// The sum of the entries, or of the values of a function on them.
    "sum" | "plus": "sum(4, i -> i^2)" => "14", [] {
        (list: Iterable, f: Callable) => arithmetic::sum(&images(cx, list.iter(), &f)?)?,
        (a: Items, b: Items, f: Callable) => arithmetic::sum(&images(cx, zipped(&a, &b)?, &f)?)?,
        (list: Items) => arithmetic::sum(&list)?,
    }
    /// The product of the entries, or of the values of a function on them.
    "product" | "times": "product {2, 3, 4}" => "24", [] {
        (list: Iterable, f: Callable) => product(&images(cx, list.iter(), &f)?)?,
        (a: Items, b: Items, f: Callable) => product(&images(cx, zipped(&a, &b)?, &f)?)?,
        (list: Items) => product(&list)?,
    }
    /// Combines the entries with a function of two: from the left if the function comes first, else from the right.
    "fold": "fold((a, b) -> a - b, {10, 2, 3})" => "5", [] {
        (f: Callable, list: Items) => fold(cx, &f, &list, false, |_| ())?,
        (list: Items, f: Callable) => fold(cx, &f, &list, true, |_| ())?,
        (f: Callable, start: Value, list: Items) => fold(cx, &f, &[&[start], &list[..]].concat(), false, |_| ())?,
        (list: Items, start: Value, f: Callable) => fold(cx, &f, &[&list[..], &[start]].concat(), true, |_| ())?,
    }
    /// The results of each step of `fold`.
    "accumulate": "accumulate(plus, 0, {3, 1, 2})" => "{3, 4, 6}", [] {
        (f: Callable, list: Items) => accumulate(cx, &f, &list, false)?,
        (list: Items, f: Callable) => accumulate(cx, &f, &list, true)?,
        (f: Callable, start: Value, list: Items) => accumulate(cx, &f, &[&[start], &list[..]].concat(), false)?,
        (list: Items, start: Value, f: Callable) => accumulate(cx, &f, &[&list[..], &[start]].concat(), true)?,
    }
    /// The values of a function on all pairs, as a list of rows.
    "table": "table(2, 2, (i, j) -> i + j)" => "{{0, 1}, {1, 2}}", [] {
        (rows: Iterable, columns: Iterable, f: Callable) => {
            job::limits::LENGTH.check(rows.iter().size_hint().0 as f64 * columns.iter().size_hint().0 as f64);
            let row = |i: Value| images(cx, columns.iter().map(|j| Value::sequence(vec![i.clone(), j])), &f);
            rows.iter().map(row).collect::<Outcome<Vec<_>>>()?
        },
    }
}

fn images(cx: &mut Interp, items: impl Iterator<Item = Value>, f: &Value) -> Outcome<Vec<Value>> {
    job::limits::LENGTH.check(items.size_hint().0 as f64);
    items.map(|item| cx.call(f, item)).collect()
}

/// `break` in the function of a `scan` ends it.
fn breakable(result: Outcome<()>) -> Outcome {
    result.map(|()| Value::Null).or_else(|fault| match *fault.0 {
        crate::interp::Signal::Jump(crate::syntax::ast::Jump::Break, value, _) => Ok(value.unwrap_or_default()),
        _ => Err(fault),
    })
}

fn zipped(a: &[Value], b: &[Value]) -> Outcome<impl Iterator<Item = Value>> {
    if a.len() != b.len() {
        return Err(fail(format!("the lists have different lengths, {} and {}", a.len(), b.len())));
    }
    Ok(a.iter().zip(b).map(|(x, y)| Value::sequence(vec![x.clone(), y.clone()])))
}

fn entries(table: &Table) -> impl Iterator<Item = Value> {
    table.pairs().into_iter().map(|(key, value)| Value::sequence(vec![key, value]))
}

/// The first `most` items that pass, with their positions.
fn passing(
    cx: &mut Interp,
    items: impl Iterator<Item = Value>,
    test: &Value,
    most: usize,
) -> Outcome<Vec<(usize, Value)>> {
    let verdicts = items.enumerate().map(|(k, item)| Ok(cx.test(test, item.clone())?.then_some((k, item))));
    verdicts.filter_map(Result::transpose).take(most).collect()
}

fn finds(cx: &mut Interp, items: impl Iterator<Item = Value>, test: &Value, verdict: bool) -> Outcome<bool> {
    for item in items {
        if cx.test(test, item)? == verdict {
            return Ok(true);
        }
    }
    Ok(false)
}

fn product(values: &[Value]) -> Outcome {
    match values.first() {
        // Multiplying in one small polynomial at a time is cheaper than multiplying halves.
        Some(first @ Value::Polynomial(_)) => {
            values[1..].iter().try_fold(first.clone(), |p, factor| arithmetic::multiply(&p, factor))
        }
        _ => Ok(arithmetic::reduce(values, arithmetic::multiply)?.unwrap_or(Value::Int(1))),
    }
}

fn fold(cx: &mut Interp, f: &Value, list: &[Value], backward: bool, mut each: impl FnMut(&Value)) -> Outcome {
    let mut items = (0..list.len()).map(|k| &list[if backward { list.len() - 1 - k } else { k }]);
    let first = items.next().ok_or_else(|| fail("the list is empty"))?.clone();
    items.try_fold(first, |total, item| {
        if backward { cx.call_with(f, item, &total) } else { cx.call_with(f, &total, item) }.inspect(&mut each)
    })
}

fn accumulate(cx: &mut Interp, f: &Value, list: &[Value], backward: bool) -> Outcome<Vec<Value>> {
    let mut steps = Vec::new();
    fold(cx, f, list, backward, |step| steps.push(step.clone()))?;
    if backward {
        steps.reverse();
    }
    Ok(steps)
}
