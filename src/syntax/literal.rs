//! The values of numbers and strings as they are written.

use crate::job::limits;
use crate::number::{DOUBLE, Field, IBig, Number};

/// Larger powers of ten are not expanded exactly.
const MAX_DECIMAL_EXPONENT: u64 = 10_000_000;

/// An integer, or a float such as `1.5p100e-3`, which has 100 bits. One without such a mark has `default_bits`.
pub fn number(text: &str, default_bits: usize) -> Result<Number, String> {
    let text = text.to_ascii_lowercase();
    if let Ok((integer, _)) = IBig::from_str_with_radix_prefix(&text) {
        return Ok(integer.into());
    } else if let Some(double) = text.parse::<f64>().ok().filter(|x| x.is_normal() && default_bits == DOUBLE) {
        return Ok(Number::Real(double));
    }
    let (rest, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let (digits, bits) = rest.split_once('p').map_or((rest, Ok(default_bits)), |(digits, bits)| (digits, bits.parse()));
    let bits = bits.ok().filter(|&bits| bits as u64 <= limits::PRECISION.max()).ok_or(limits::PRECISION.message())?;
    let exponent = exponent.parse::<i64>().ok().filter(|e| e.unsigned_abs() <= MAX_DECIMAL_EXPONENT);
    let exponent = exponent.ok_or(format!("the exponent would exceed the limit of {MAX_DECIMAL_EXPONENT}"))?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let significand = Number::from(format!("{whole}{fraction}").parse::<IBig>().map_err(|error| error.to_string())?);
    let scale = Number::from_i64(10).signed_power(exponent - fraction.len() as i64).unwrap_or_else(Number::one);
    if bits < 2 { Err("a float has at least 2 bits".into()) } else { Ok(significand.times(&scale).to_float(bits)) }
}

/// The text between the quotes, with its escapes replaced.
pub fn string(quoted: &str) -> Result<String, String> {
    let (mut text, mut rest) = (String::new(), quoted[1..quoted.len() - 1].chars());
    while let Some(c) = rest.next() {
        if c != '\\' {
            text.push(c);
            continue;
        }
        let escape = rest.next().unwrap_or(c);
        let mut code = |first: &str, digits, radix| {
            let digits: String = first.chars().chain(rest.by_ref().take(digits)).collect();
            u32::from_str_radix(&digits, radix).ok().and_then(char::from_u32)
        };
        let meant = match escape {
            'n' => Some('\n'),
            't' => Some('\t'),
            'r' => Some('\r'),
            'f' => Some('\x0c'),
            'b' => Some('\x08'),
            'e' => Some('\x1b'),
            '"' | '\\' => Some(escape),
            'u' => code("", 4, 16),
            'x' => code("", 2, 16),
            '0'..='3' => code(&escape.to_string(), 2, 8),
            _ => None,
        };
        text.push(meant.ok_or(format!("unknown escape `\\{escape}` in a string; write `\\\\` for a backslash"))?);
    }
    Ok(text)
}
