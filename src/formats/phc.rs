//! Systems in PHCpack's format.

use crate::job::{limits, stack};
use crate::number::{Field, IBig, Number};
use crate::poly::{Polynomial, System};
use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/phc.pest"]
struct Grammar;

#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct FormatError {
    line: usize,
    cause: String,
}

/// The names of the variables in the order of their first use, and the system. Decimals are exact.
pub fn read_system(text: &str) -> Result<(Vec<String>, System), FormatError> {
    let error = |offset: usize, cause: String| FormatError { line: text[..offset].matches('\n').count() + 1, cause };
    let header = Grammar::parse(Rule::header, text).ok().and_then(|mut pairs| pairs.next());
    let header = header.ok_or_else(|| error(0, "expected the number of equations, as in PHCpack's format".into()))?;
    let mut offset = header.as_span().end();
    let counts = header.into_inner().flatten().filter(|pair| pair.as_rule() == Rule::count);
    let counts: Vec<usize> = counts.map(|count| count.as_str().parse().unwrap_or(usize::MAX)).collect();
    let mut equations = Vec::new();
    while equations.len() < counts[0] {
        let rest = &text[offset..];
        let parsed = Grammar::parse(Rule::equation, rest).map_err(|failure| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
            let found =
                rest[at..].split_whitespace().next().map_or("the end of the file".into(), |word| format!("`{word}`"));
            error(offset + at, format!("polynomial {} of {} cannot go on with {found}", equations.len() + 1, counts[0]))
        })?;
        for equation in parsed {
            let start = offset;
            offset += equation.as_span().end();
            equations.extend(equation.into_inner().map(|sum| (start, sum)));
        }
    }
    let mut names: Vec<String> = Vec::new();
    for pair in equations.iter().flat_map(|(_, sum)| sum.clone().into_inner().flatten()) {
        if pair.as_rule() == Rule::name
            && !matches!(pair.as_str(), "i" | "I")
            && !names.iter().any(|name| name == pair.as_str())
        {
            names.push(pair.as_str().into());
            limits::VARIABLES.check(names.len() as f64);
        }
    }
    let rest = text[offset..].trim_start();
    if starts_with_polynomial(rest, &names) {
        let cause = format!("there are more polynomials than the {} announced", counts[0]);
        return Err(error(text.len() - rest.len(), cause));
    }
    if let Some(declared) = counts.get(1).filter(|&&declared| declared != names.len()) {
        return Err(error(0, format!("{declared} variables are announced, but {} occur", names.len())));
    }
    let polynomial =
        |(start, sum): (usize, Pair<Rule>)| value(sum, &names).map_err(|(at, cause)| error(start + at, cause.into()));
    let equations = equations.into_iter().map(polynomial).collect::<Result<Vec<_>, _>>()?;
    let system = System::new(names.len(), equations);
    Ok((names, system))
}

/// A note can be a word that reads as a variable, so a polynomial must have a known one, or a name and arithmetic.
fn starts_with_polynomial(text: &str, names: &[String]) -> bool {
    let parts: Vec<Pair<Rule>> =
        Grammar::parse(Rule::surplus, text).map_or(Vec::new(), |pairs| pairs.flatten().collect());
    let calculates = parts
        .iter()
        .any(|part| matches!(part.as_rule(), Rule::number | Rule::exponent | Rule::times) || part.as_str() == "+");
    parts
        .iter()
        .any(|part| part.as_rule() == Rule::name && (calculates || names.iter().any(|name| name == part.as_str())))
}

fn decimal(text: &str) -> Option<Number> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let scale = Number::from_i64(10).signed_power(exponent.parse::<i64>().ok()?.checked_sub(fraction.len() as i64)?)?;
    Some(Number::from(format!("{whole}{fraction}").parse::<IBig>().ok()?).times(&scale).simplified())
}

/// An error is an offset in the equation and a cause.
fn value(pair: Pair<Rule>, names: &[String]) -> Result<Polynomial, (usize, &'static str)> {
    stack::check();
    let (n, at, rule, text) = (names.len(), pair.as_span().start(), pair.as_rule(), pair.as_str());
    let inverse = |f: Polynomial| f.inverse().ok_or((at, "only a single nonzero term can be divided by"));
    let mut inner = pair.into_inner();
    Ok(match rule {
        Rule::number => Polynomial::constant(n, decimal(text).ok_or((at, "the exponent of this number is too large"))?),
        Rule::name => names
            .iter()
            .position(|name| name == text)
            .map_or_else(|| Polynomial::constant(n, Number::i()), |j| Polynomial::variable(n, j)),
        Rule::power => {
            let base = inner.next().map_or(Ok(Polynomial::zero(n)), |base| value(base, names))?;
            match inner
                .next()
                .map_or(Ok(1), |e| e.as_str().parse::<i64>())
                .map_err(|_| (at, "this exponent is too large"))?
            {
                1 => base,
                exponent => if exponent < 0 { inverse(base)? } else { base }.power(exponent.unsigned_abs()),
            }
        }
        Rule::product => {
            let (mut product, mut dividing) = (Polynomial::constant(n, Number::one()), false);
            for part in inner {
                match part.as_rule() {
                    Rule::times | Rule::over => dividing = part.as_rule() == Rule::over,
                    _ if dividing => product = product.times(&inverse(value(part, names)?)?),
                    _ => product = product.times(&value(part, names)?),
                }
            }
            product
        }
        _ => {
            let (mut terms, mut negative) = (Vec::new(), false);
            for part in inner {
                match part.as_rule() {
                    Rule::sign => negative ^= part.as_str() == "-",
                    _ if std::mem::take(&mut negative) => terms.push(value(part, names)?.negated()),
                    _ => terms.push(value(part, names)?),
                }
            }
            Polynomial::sum(n, terms)
        }
    })
}
