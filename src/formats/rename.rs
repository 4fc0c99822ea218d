//! Names of variables that another program can take.

use super::file::Recipient;
use crate::job;
use rustc_hash::FxHashSet;

/// The stem of the functions' labels where the variables leave no shorter one.
pub const BERTINI_LABEL: &str = "Zf";

/// Bertini 2 takes these words even at the start of a longer name.
const BERTINI_WORDS: [&str; 20] = [
    "e",
    "E",
    "i",
    "I",
    "pi",
    "Pi",
    "sin",
    "cos",
    "tan",
    "log",
    "sqrt",
    "CONFIG",
    "function",
    "variable",
    "constant",
    "parameter",
    "pathvariable",
    "random",
    "subfunction",
    BERTINI_LABEL,
];

/// Macaulay2 protects some 1,700 words, so only these are trusted to be free.
const GREEK: [&str; 21] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi", "rho",
    "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

fn takes(format: Recipient, name: &str, all: &[String]) -> bool {
    let is_plain = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(|c| c.is_ascii_alphanumeric())
    };
    match format {
        // It takes `e` for an exponent and `i` for the imaginary unit, even at the start of a longer name.
        Recipient::Phc => is_plain(name) && !name.starts_with(['e', 'E', 'i', 'I']),
        Recipient::Bertini => {
            is_plain(name)
                && !BERTINI_WORDS.iter().any(|word| name.starts_with(word))
                && !BERTINI_LABEL.starts_with(name)
        }
        Recipient::Gfan | Recipient::Msolve => is_plain(name),
        Recipient::M2 => {
            let (stem, index) = name.split_once('_').map_or((name, None), |(stem, index)| (stem, Some(index)));
            let is_word = stem.len() > 1 && !stem.ends_with(|c: char| c.is_ascii_digit())
                || ["atan2", "log2", "expm1"].contains(&stem);
            let is_index = |index: &str| index.trim_matches(['(', ')']).split(',').all(|k| k.parse::<u32>().is_ok());
            is_plain(stem)
                && (!is_word || GREEK.contains(&stem))
                && index.is_none_or(|index| is_index(index) && !all.iter().any(|other| other == stem))
        }
    }
}

/// Gfan and Bertini 2 take the first name that fits, so that one reads `x10` as `x1^0`, and the other refuses it.
fn has_prefixes(names: &[String]) -> bool {
    let mut sorted: Vec<&String> = names.iter().collect();
    job::sort(&mut sorted);
    sorted.windows(2).any(|pair| pair[1].starts_with(pair[0]))
}

/// Each name with as many digits at its end as the longest has: `x01` beside `x10`.
fn padded(names: &[String]) -> Vec<String> {
    let split = |name: &'_ String| name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let width =
        |stem: &str| names.iter().filter(|name| name[..split(name)] == *stem).map(|name| name.len() - stem.len()).max();
    let pad = |name: &String| {
        let (stem, digits) = name.split_at(split(name));
        format!("{stem}{digits:0>0$}", width(stem).unwrap_or(0))
    };
    names.iter().map(pad).collect()
}

/// The names, changed as little as the program allows.
pub fn renamed(names: &[String], format: Recipient) -> Vec<String> {
    let mut taken: FxHashSet<String> = names.iter().filter(|name| takes(format, name, names)).cloned().collect();
    let mut rename = |name: &String| {
        if takes(format, name, names) {
            return name.clone();
        }
        let bare: String = name.replace(',', "x").chars().filter(char::is_ascii_alphanumeric).collect();
        let candidates = [bare.clone(), format!("{bare}0"), format!("v{bare}")].into_iter();
        let candidates =
            candidates.filter(|new| format != Recipient::Phc || !new.ends_with('0') || bare.ends_with('0'));
        let mut candidates = candidates.chain((1..).map(|k| format!("v{k}")));
        candidates.find(|new| takes(format, new, names) && taken.insert(new.clone())).unwrap_or_default()
    };
    let new: Vec<String> = names.iter().map(&mut rename).collect();
    if !matches!(format, Recipient::Gfan | Recipient::Bertini) || !has_prefixes(&new) {
        return new;
    }
    Some(padded(&new))
        .filter(|new| !has_prefixes(new))
        .unwrap_or_else(|| padded(&(1..=names.len()).map(|k| format!("x{k}")).collect::<Vec<_>>()))
}

/// Says which names were changed, if any.
pub fn renaming_note(old: &[String], new: &[String], format: Recipient) -> Option<String> {
    let changes: Vec<String> =
        old.iter().zip(new).filter(|(a, b)| a != b).map(|(a, b)| format!("{a} to {b}")).collect();
    (!changes.is_empty()).then(|| format!("variables were renamed for {}: {}", format.program(), changes.join(", ")))
}
