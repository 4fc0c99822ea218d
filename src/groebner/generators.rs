//! Generators of an ideal of which none can be left out.

use super::Basis;
use crate::job;
use crate::number::{Field, Number};
use crate::poly::{MonomialOrder, Polynomial, System};

/// The fewest generators of a homogeneous ideal: in each degree, a basis of its forms modulo those of lower degree.
pub fn minimal_generators(ideal: &System, order: &MonomialOrder, degree: impl Fn(&[i64]) -> i64) -> System {
    let mut forms = ideal.essential().equations;
    job::sort_by_key(&mut forms, |f| degree(f.exponent(0)));
    let mut kept = System::new(ideal.variables, []);
    for forms in forms.chunk_by(|f, g| degree(f.exponent(0)) == degree(g.exponent(0))) {
        let lower = Basis::new(&kept, order);
        kept.equations.extend(echelon_form(forms.iter().map(|f| lower.normal_form(f)), order));
    }
    kept
}

/// The reduced echelon form of forms of one degree, in ascending order. Among them, division is Gaussian elimination.
fn echelon_form(forms: impl Iterator<Item = Polynomial>, order: &MonomialOrder) -> Vec<Polynomial> {
    let mut rows: Vec<(Vec<i64>, Polynomial)> = Vec::new();
    for f in forms {
        let divisors: Vec<(&[i64], &Polynomial)> = rows.iter().map(|(lead, g)| (lead.as_slice(), g)).collect();
        let f = f.remainder(&divisors, order);
        let Some(&k) = f.positions_in(order).first() else { continue };
        let (lead, monic) =
            (f.exponent(k).to_vec(), f.scaled(&f.coefficients()[k].inverse().unwrap_or_else(Number::one)));
        for (_, g) in &mut rows {
            *g = g.remainder(&[(&lead, &monic)], order);
        }
        rows.push((lead, monic));
    }
    job::sort_by(&mut rows, |a, b| order.compare(&a.0, &b.0));
    rows.into_iter().map(|(_, g)| g).collect()
}

/// Some of the generators of any ideal, or some of its Gröbner basis if that is no longer.
pub fn irredundant_generators(ideal: &System) -> System {
    let (given, basis) = (without_redundant(ideal.essential()), Basis::graded(ideal).system);
    if basis.equations.len() <= given.equations.len() { without_redundant(basis) } else { given }
}

fn without_redundant(mut ideal: System) -> System {
    for k in (0..ideal.equations.len()).rev() {
        let f = ideal.equations.remove(k);
        if !Basis::graded(&ideal).contains(&f) {
            ideal.equations.insert(k, f);
        }
    }
    ideal
}
