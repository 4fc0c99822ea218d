//! Numbers, polynomials and series in TeX, from their text.

use super::grammar::Rule;
use super::text::{Pair, begins, parts};

const GREEK: [&str; 34] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega", "Gamma", "Delta", "Theta", "Lambda", "Xi",
    "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
];
const GREEK_LETTERS: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

fn name(name: &str) -> String {
    let (stem, index) = name
        .split_once('_')
        .unwrap_or_else(|| name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
    let greek =
        GREEK.iter().zip(GREEK_LETTERS.chars()).find(|(word, letter)| **word == stem || stem.parse() == Ok(*letter));
    let stem = match greek {
        Some((word, _)) => format!("\\{word}"),
        None if stem == "ii" => "\\mathbf{i}".into(),
        None if stem == "infinity" => "\\infty".into(),
        None if stem.trim_end_matches('\'').chars().count() == 1 => stem.into(),
        None => format!("\\mathit{{{stem}}}"),
    };
    if index.is_empty() { stem } else { format!("{stem}_{{{}}}", index.trim_matches(['(', ')']).replace('_', ",")) }
}

fn number(text: &str) -> String {
    let (digits, exponent) = text.split_once('e').map_or((text, None), |(digits, e)| (digits, Some(e)));
    let digits = digits.split('p').next().unwrap_or(digits);
    exponent.map_or(digits.into(), |e| format!("{digits}\\cdot 10^{{{e}}}"))
}

/// A factor. It needs no brackets if it is `alone` above or below a bar.
fn power(pair: &Pair, alone: bool) -> String {
    let inner: Vec<Pair> = pair.clone().into_inner().filter(|part| part.as_rule() != Rule::close).collect();
    let base = match inner[0].as_rule() {
        Rule::name => name(inner[0].as_str()),
        Rule::number => number(inner[0].as_str()),
        Rule::call => {
            let arguments = parts(&inner[0], Rule::sum).map(|argument| sum(&argument)).collect::<Vec<_>>().join(", ");
            match inner[0].as_str().split('(').next() {
                Some("sqrt") => format!("\\sqrt{{{arguments}}}"),
                Some("rootOfUnity") => format!("\\zeta_{{{arguments}}}"),
                function => format!("{}\\left({arguments}\\right)", function.unwrap_or_default()),
            }
        }
        _ if alone && inner.len() == 1 => sum(&inner[0]),
        _ => format!("\\left({}\\right)", sum(&inner[0])),
    };
    inner.get(1).map_or(base.clone(), |exponent| format!("{base}^{{{}}}", exponent.as_str()))
}

fn product(pair: &Pair) -> String {
    let (mut factors, mut parts) = (Vec::<String>::new(), pair.clone().into_inner().peekable());
    while let Some(part) = parts.next() {
        if part.as_rule() != Rule::power {
            continue;
        }
        factors.push(match parts.next_if(|next| next.as_rule() == Rule::over).and_then(|_| parts.next()) {
            Some(below) if below.as_rule() == Rule::power => {
                format!("\\frac{{{}}}{{{}}}", power(&part, true), power(&below, true))
            }
            _ => power(&part, false),
        });
    }
    let joint = |(k, factor): (usize, &String)| match k {
        0 => factor.clone(),
        _ if factor.starts_with(|c: char| c.is_ascii_digit()) => format!("\\cdot {factor}"),
        _ => format!("\\,{factor}"),
    };
    factors.iter().enumerate().map(joint).collect()
}

fn sum(pair: &Pair) -> String {
    crate::job::stack::check();
    pair.clone()
        .into_inner()
        .map(|part| if part.as_rule() == Rule::sign { part.as_str().into() } else { product(&part) })
        .collect()
}

/// `None` if the text is not that of a scalar.
pub fn scalar_tex(text: &str) -> Option<String> {
    let unity = regex_lite::Regex::new(r"\(rootOfUnity (\d+)\)").ok()?;
    let order = regex_lite::Regex::new(r"O\(\{([^}]*)\}, ([^)]*)\)").ok()?;
    let text = order.replace_all(&unity.replace_all(text, "rootOfUnity($1)"), "O($1)^($2)").into_owned();
    begins(Rule::sum, &text).filter(|parsed| parsed.as_str().len() == text.len()).map(|parsed| sum(&parsed))
}
