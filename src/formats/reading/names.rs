//! What can be told from the spelling of a name.

/// The Greek letters that TeX has a command for.
pub const GREEK: [(&str, char); 40] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Gamma", 'Γ'),
    ("Delta", 'Δ'),
    ("Theta", 'Θ'),
    ("Lambda", 'Λ'),
    ("Xi", 'Ξ'),
    ("Pi", 'Π'),
    ("Sigma", 'Σ'),
    ("Upsilon", 'Υ'),
    ("Phi", 'Φ'),
    ("Psi", 'Ψ'),
    ("Omega", 'Ω'),
    ("varepsilon", 'ϵ'),
    ("vartheta", 'ϑ'),
    ("varphi", 'ϕ'),
    ("varrho", 'ϱ'),
    ("varsigma", 'ς'),
    ("varpi", 'ϖ'),
];

pub fn is_greek(word: &str) -> bool {
    GREEK.iter().any(|letter| letter.0 == word)
}

/// Whether a name could be a word of a sentence.
pub fn is_word(name: &str) -> bool {
    name.chars().count() > 1
        && name.chars().all(char::is_alphabetic)
        && !is_greek(name)
        && !["ii", "im"].contains(&name)
}

/// A name with its indices, as the language writes it.
pub fn indexed(stem: &str, indices: &[impl AsRef<str>]) -> String {
    match indices {
        [] => stem.into(),
        [index] => format!("{stem}_{}", index.as_ref()),
        _ => format!("{stem}_({})", indices.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(",")),
    }
}

/// `x2` comes before `x10`.
pub fn natural_key(name: &str) -> Vec<(usize, String)> {
    let characters: Vec<char> = name.chars().collect();
    let key = |run: &[char]| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.iter().collect());
    characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(key).collect()
}

/// A word as a monomial: names that are `known`, the longest that fits each time, with the digits of their exponents.
pub fn monomial<'a>(word: &'a str, known: &dyn Fn(&str) -> bool) -> Option<Vec<(&'a str, &'a str)>> {
    /// No name in a glued word is longer, and the search for one stays linear.
    const LONGEST: usize = 64;
    let (mut factors, mut rest) = (Vec::new(), word);
    while !rest.is_empty() {
        let name = (1..=rest.len().min(LONGEST)).rev().filter_map(|end| rest.get(..end)).find(|name| known(name))?;
        let after = &rest[name.len()..];
        rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
        factors.push((name, &after[..after.len() - rest.len()]));
    }
    Some(factors)
}

pub fn is_letter(name: &str) -> bool {
    name.parse().is_ok_and(char::is_alphabetic)
}

/// Whether Gfan or Singular could have printed a word for a monomial in letters: they write no exponent 0 or 1.
pub fn is_short_monomial(word: &str) -> bool {
    let is_written = |factor: &(&str, &str)| !factor.1.starts_with('0') && factor.1 != "1";
    !is_greek(word) && monomial(word, &is_letter).is_some_and(|factors| factors.iter().all(is_written))
}
