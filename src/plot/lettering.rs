//! The numbers on axes, and formulas with real exponents, indices and minus signs.

/// The round numbers of an interval, about so many, each with its text. On a lattice they are integers.
pub fn ticks([low, high]: [f64; 2], most: usize, is_lattice: bool) -> Vec<(f64, String)> {
    let least = (high - low) / most as f64;
    let power = 10f64.powf(least.log10().floor());
    let step =
        [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|&step| step >= least).unwrap_or(10.0 * power);
    let step = if is_lattice && high - low >= 1.0 { step.max(1.0) } else { step };
    let values = (0..=most).map(|k| ((low / step).ceil() + k as f64) * step).filter(|&x| x <= high + 1e-9 * step);
    values.map(|x| (x, number(x))).collect()
}

/// Without the noise in its last digits.
fn number(x: f64) -> String {
    let rounded: f64 = format!("{x:.13e}").parse().unwrap_or(x) + 0.0;
    typeset(&if rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    })
}

/// The start of a text in the small characters that stand for those of `-/0123456789`, and the rest.
fn small<'a>(text: &'a str, forms: &str) -> (String, &'a str) {
    let bracketed = text.strip_prefix('(').and_then(|inner| inner.split_once(')'));
    let end = text
        .char_indices()
        .find(|&(k, c)| !c.is_ascii_digit() && (k, c) != (0, '-'))
        .map_or(text.len(), |found| found.0);
    let (script, rest) = bracketed.unwrap_or(text.split_at(end));
    let form = |c: char| forms.chars().nth("-/0123456789".find(c)?);
    script.chars().map(form).collect::<Option<String>>().map_or((String::new(), text), |script| (script, rest))
}

/// `x_1^2 - 3*y` as `x₁² − 3y`.
pub fn typeset(code: &str) -> String {
    let (mut text, mut rest) = (String::new(), code);
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '^' | '_' => {
                let (script, after) = small(rest, if c == '^' { "⁻⁄⁰¹²³⁴⁵⁶⁷⁸⁹" } else { "₋⁄₀₁₂₃₄₅₆₇₈₉" });
                text += &if script.is_empty() { c.into() } else { script };
                rest = after;
            }
            '-' => text.push('−'),
            // A thin space keeps `1/2*x` and long names apart.
            '*' => text.push(if rest.starts_with(|next: char| next.is_ascii_digit()) { '·' } else { '\u{2009}' }),
            _ => text.push(c),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_get_exponents_and_lattices_whole_ticks() {
        assert_eq!(typeset("x_1^2 - 3*t^(1/2) + a_(1,2)^-10"), "x₁² − 3\u{2009}t¹⁄² + a_(1,2)⁻¹⁰");
        let texts =
            |is_lattice| ticks([-0.1, 1.1], 8, is_lattice).into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ");
        assert_eq!([texts(false), texts(true)], ["0 0.2 0.4 0.6 0.8 1", "0 1"]);
    }
}
