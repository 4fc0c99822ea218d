//! The declaration of a builtin, from which dispatch, checks, help and the reference all come.

use super::call::{CallArguments, unknown_option};
use super::{Builtin, Fault, Form, Interp, Mismatch, Outcome, Setting, Value, count, fail, foreign};

impl Builtin {
    /// Such as `take(list: List, n: ZZ)`.
    pub fn signatures(&self) -> Vec<String> {
        let signature = |form: &Form| {
            let parameters: Vec<String> = form
                .parameters
                .iter()
                .map(|p| format!("{}: {}", p.name.trim_start_matches('_'), p.type_name))
                .collect();
            format!("{}({})", self.names[0], parameters.join(", "))
        };
        self.forms.iter().map(signature).collect()
    }

    pub fn call(&self, interp: &mut Interp, argument: &Value) -> Outcome {
        if self.options.is_empty() {
            return self.dispatch(interp, argument, &[]);
        }
        let arguments = CallArguments::split(argument);
        let mut settings: Vec<Option<Value>> = vec![None; self.options.len()];
        for (k, key, value) in &arguments.options {
            let known = || self.options.iter().map(|option| option.name).collect::<Vec<_>>();
            let index = self.options.iter().position(|option| Some(option.name) == key.as_name());
            if let (None, Some(name)) = (index, key.as_name().filter(|name| foreign::is_tuning(self.names[0], name))) {
                interp.warn(format!(
                    "the option `{name}` has no effect: Puiseux chooses its own method, steps and tolerances"
                ));
                continue;
            }
            let index = index.ok_or_else(|| unknown_option(key, &known()).argument(*k))?;
            let named = |diagnostic: &mut crate::syntax::Diagnostic, _: &mut _| {
                diagnostic.message = format!("option {}: {}", self.options[index].name, diagnostic.message);
            };
            (self.options[index].check)(value).map_err(|fault| fault.edit(named).argument(*k))?;
            settings[index] = Some(value.clone());
        }
        let setting =
            |(given, option): (Option<Value>, &Setting)| given.unwrap_or_else(|| default_value(option.default));
        let settings: Vec<Value> = settings.into_iter().zip(self.options).map(setting).collect();
        self.dispatch(interp, &arguments.joined(), &settings).map_err(|fault| {
            fault
                .edit(|_, guilty| *guilty = guilty.and_then(|k| arguments.positional.get(k)).map(|argument| argument.0))
        })
    }

    fn dispatch(&self, interp: &mut Interp, argument: &Value, settings: &[Value]) -> Outcome {
        let arguments = argument.as_arguments();
        let mut mismatches: Vec<(&Form, Mismatch)> = Vec::new();
        for form in self.forms.iter().filter(|form| form.parameters.len() == arguments.len()) {
            match (form.run)(interp, arguments, settings) {
                Ok(result) => return result,
                Err(mismatch) => mismatches.push((form, mismatch)),
            }
        }
        // As in Macaulay2, several arguments are also one sequence.
        let spread = arguments.len() != 1 && mismatches.iter().all(|(_, mismatch)| mismatch.reason.is_none());
        for form in self.forms.iter().filter(|form| form.parameters.len() == 1 && spread) {
            if let Ok(result) = (form.run)(interp, std::slice::from_ref(argument), settings) {
                return result.map_err(|fault| fault.edit(|_, guilty| *guilty = None));
            }
        }
        Err(self.explain(arguments, mismatches))
    }

    /// The signatures that come nearest: those that fit the most arguments, and then those with about as many.
    fn usage(&self, given: usize, mismatches: &[(&Form, Mismatch)]) -> String {
        const SHOWN: usize = 3;
        let mut forms: Vec<(&Form, String)> = self.forms.iter().zip(self.signatures()).collect();
        crate::job::sort_by_key(&mut forms, |(form, _)| {
            let fitting =
                mismatches.iter().find(|(tried, _)| std::ptr::eq(*tried, *form)).map(|(_, mismatch)| mismatch.position);
            (std::cmp::Reverse(fitting), form.parameters.len().abs_diff(given))
        });
        let more =
            forms.len().checked_sub(SHOWN + 1).map(|more| format!("; `help {}` has {} more", self.names[0], more + 1));
        let nearest: Vec<String> = forms.into_iter().take(SHOWN).map(|(_, signature)| signature).collect();
        format!("usage: {}{}", nearest.join(", or "), more.unwrap_or_default())
    }

    fn explain(&self, arguments: &[Value], mut mismatches: Vec<(&Form, Mismatch)>) -> Fault {
        let usage = self.usage(arguments.len(), &mismatches);
        let Some(position) = mismatches.iter().map(|(_, mismatch)| mismatch.position).max() else {
            if let Some((k, (key, _))) = arguments.iter().enumerate().find_map(|(k, item)| Some((k, item.as_rule()?))) {
                return unknown_option(key, &[]).argument(k);
            }
            return fail(format!("`{}` does not take {}", self.names[0], count(arguments.len(), "argument")))
                .hint(usage);
        };
        mismatches.retain(|(_, mismatch)| mismatch.position == position);
        let mut wanted: Vec<String> = Vec::new();
        for (form, mismatch) in mismatches {
            if let Some(reason) = mismatch.reason {
                return reason.argument(position);
            }
            wanted.extend(Some((form.parameters[position].expected)()).filter(|phrase| !wanted.contains(phrase)));
        }
        Fault::expected(&wanted.join(" or "), &arguments[position]).argument(position).hint(usage)
    }
}

fn default_value(code: &str) -> Value {
    match (code, code.parse::<i64>(), code.parse::<f64>()) {
        ("null", ..) => Value::Null,
        ("true" | "false", ..) => Value::Bool(code == "true"),
        (_, Ok(integer), _) => Value::Int(integer),
        (_, _, Ok(real)) => crate::number::Number::Real(real).into(),
        _ => Value::symbol(code),
    }
}
