//! The macros with which each builtin is declared, once.

/// Declares the builtins of a topic as `BUILTINS`. Each has its doc, its names, a tested example, its
/// options in square brackets, and its forms. A form's body sees its converted arguments, the options
/// and the interpreter `cx`; it may use `?`, and its result is converted back to a value.
macro_rules! builtins {
    ($cx:ident; $($(#[doc = $doc:literal])+ $($name:literal)|+ : $code:literal => $shown:literal, $options:tt {
        $($parameters:tt => $body:expr,)+
    })*) => {
        pub const BUILTINS: &[$crate::interp::Builtin] = &[$($crate::interp::Builtin {
            names: &[$($name),+],
            doc: concat!($($doc),+),
            example: ($code, $shown),
            options: builtins!(@options $options),
            forms: &[$(builtins!(@form $cx $options $parameters $body)),+],
            constant: None,
        }),*];
    };
    (@options [$($(#[doc = $doc:literal])+ $key:ident => $variable:ident : $type:ty = $default:literal,)*]) => {
        &[$($crate::interp::Setting {
            name: stringify!($key),
            default: $default,
            doc: concat!($($doc),+),
            check: |value| <$type as $crate::interp::FromValue>::convert(value).map(drop),
        }),*]
    };
    (@form $cx:ident [$($(#[doc = $doc:literal])+ $key:ident => $variable:ident : $kind:ty = $default:literal,)*]
        ($($parameter:ident : $type:ty),*) $body:expr) => {
        $crate::interp::Form {
            parameters: &[$($crate::interp::Parameter {
                name: stringify!($parameter),
                type_name: <$type as $crate::interp::FromValue>::TYPE,
                expected: <$type as $crate::interp::FromValue>::expected,
                #[cfg(test)]
                accepts: |value| <$type as $crate::interp::FromValue>::from_value(value).is_ok(),
            }),*],
            run: |interp, arguments, settings| {
                let mut _arguments = $crate::builtins::declare::Cursor::new(arguments);
                $(let $parameter: $type = _arguments.take()?;)*
                let mut _settings = $crate::builtins::declare::Cursor::new(settings);
                $(let $variable: $kind = _settings.take()?;)*
                $(let _ = &$variable;)*
                Ok($crate::builtins::declare::finish(interp, |$cx| {
                    let _ = &$cx;
                    let result = $body;
                    Ok(result)
                }))
            },
        }
    };
}

/// Declares names that stand for values, as `BUILTINS`.
macro_rules! constants {
    ($($(#[doc = $doc:literal])+ $name:literal : $code:literal => $shown:literal, $value:expr;)*) => {
        pub const BUILTINS: &[$crate::interp::Builtin] = &[$($crate::interp::Builtin {
            names: &[$name],
            doc: concat!($($doc),+),
            example: ($code, $shown),
            options: &[],
            forms: &[],
            constant: Some(|| $crate::interp::IntoValue::into_value($value)),
        }),*];
    };
}

use crate::interp::{FromValue, Interp, IntoValue, Mismatch, Outcome, Value};

/// Converts arguments one after the other.
pub struct Cursor<'a> {
    values: &'a [Value],
    position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(values: &'a [Value]) -> Self {
        Cursor { values, position: 0 }
    }

    pub fn take<T: FromValue>(&mut self) -> Result<T, Mismatch> {
        let position = self.position;
        self.position += 1;
        T::from_value(&self.values[position]).map_err(|reason| Mismatch { position, reason })
    }
}

pub fn finish<T: IntoValue>(interp: &mut Interp, body: impl FnOnce(&mut Interp) -> Outcome<T>) -> Outcome {
    body(interp).map(T::into_value)
}
