//! The integral closure of the power series in x, in the ring of a monic curve (van Hoeij, "An Algorithm for Computing an
//! Integral Basis in an Algebraic Function Field").
//!
//! Each element of the basis starts as y times the one before. While its first terms on the places are a combination of
//! those of the earlier elements, the difference is divided by x. Only the singular points take part: the other
//! sheets are one factor of the curve, by which the elements are multiplied.

use super::singular::plane_singularities;
use crate::algebraic::coordinates_over;
use crate::curves::plane::{RationalExpansion, places_through};
use crate::job;
use crate::linalg::RowSpan;
use crate::number::{Domain, Field, Number, dense};
use crate::poly::Polynomial;

/// `numerator / x^exponent`, where the numerator is monic in y.
pub struct LocalElement {
    pub numerator: Polynomial,
    pub exponent: usize,
}

/// The same with its series on each place.
struct BasisCandidate {
    element: LocalElement,
    series: Vec<Vec<Number>>,
}

struct SingularPlaces<'a> {
    places: Vec<RationalExpansion>,
    field: &'a Domain,
    /// The powers of x to which series are known at first.
    powers: usize,
}

impl SingularPlaces<'_> {
    /// The number of their sheets.
    fn sheets(&self) -> usize {
        self.places.iter().map(|place| place.winding() * place.conjugates(self.field)).sum()
    }

    /// The terms of the series that x does not divide.
    fn residue(&self, candidate: &BasisCandidate) -> Vec<Number> {
        let mut residue = Vec::new();
        for (place, series) in self.places.iter().zip(&candidate.series) {
            for k in 0..place.winding() {
                residue.extend(coordinates_over(series.get(k).unwrap_or(&Number::zero()), &place.field, self.field));
            }
        }
        residue
    }

    /// Adds a combination of the earlier elements that makes the residue 0, and divides by x.
    fn divide(&self, candidate: &mut BasisCandidate, earlier: &[BasisCandidate], combination: &[Number]) {
        let BasisCandidate { element, series } = candidate;
        for (other, c) in earlier.iter().zip(combination).filter(|(_, c)| !c.is_zero()) {
            let monomial =
                Polynomial::from_terms(2, 1, [([(element.exponent - other.element.exponent) as i64, 0], c.clone())]);
            element.numerator = element.numerator.plus(&other.element.numerator.times(&monomial));
            for (own, theirs) in series.iter_mut().zip(&other.series) {
                *own = dense::sum(own, &dense::scaled(theirs, c));
            }
        }
        element.exponent += 1;
        for (own, place) in series.iter_mut().zip(&self.places) {
            own.truncate(place.winding() * (self.powers + 1 - element.exponent));
            let rest = own.get(place.winding()..).unwrap_or_default();
            *own = dense::scaled(rest, &place.scale().inverse().expect("x is not constant"));
        }
    }

    fn basis(&self) -> Vec<LocalElement> {
        let ordinates = job::parallel_map(&self.places, |place| place.ordinate(place.winding() * self.powers));
        let (sheets, mut span, mut found) = (self.sheets(), RowSpan::default(), Vec::<BasisCandidate>::new());
        let one = LocalElement { numerator: Polynomial::constant(2, Number::one()), exponent: 0 };
        let mut candidate = BasisCandidate { element: one, series: vec![vec![Number::one()]; self.places.len()] };
        while found.len() < sheets {
            // The further entries record the combination.
            let record = (0..sheets).map(|k| Number::from_i64((k == found.len()).into()));
            let rest = span.reduced(self.residue(&candidate).into_iter().chain(record).collect());
            if rest[..sheets].iter().all(Number::is_zero) {
                self.divide(&mut candidate, &found, &rest[sheets..]);
                continue;
            }
            span.insert(rest);
            let LocalElement { numerator, exponent } = &candidate.element;
            let times_y = |k: usize| {
                Number::convolve(
                    &candidate.series[k],
                    &ordinates[k],
                    0..self.places[k].winding() * (self.powers - exponent),
                )
            };
            let element = LocalElement { numerator: numerator.times(&Polynomial::variable(2, 1)), exponent: *exponent };
            let next = BasisCandidate { element, series: (0..self.places.len()).map(times_y).collect() };
            found.push(std::mem::replace(&mut candidate, next));
        }
        found.into_iter().map(|candidate| candidate.element).collect()
    }
}

/// The monic factor of the curve below a power of x that has no root in common with this one of its fibre, by Hensel's lemma.
fn cofactor(curve: &Polynomial, singular: Vec<Number>, powers: usize) -> Polynomial {
    let rows = curve.coefficients_in(0);
    let row = |power: usize| rows.get(&(power as i64)).map_or_else(Vec::new, |row| row.to_dense(1));
    let (mut regular, mut singular) = (vec![dense::divide(&row(0), &singular).0], vec![singular]);
    if regular[0].len() > 1 && powers > 1 {
        let inverse = dense::inverse_modulo(&regular[0], &singular[0]).expect("the factors are coprime");
        for power in 1..powers {
            let product = |k: usize| dense::product(&regular[k], &singular[power - k]);
            let error = (1..power).fold(row(power), |error, k| dense::difference(&error, &product(k)));
            let term =
                dense::remainder(&dense::product(&dense::remainder(&error, &singular[0]), &inverse), &singular[0]);
            regular
                .push(dense::divide(&dense::difference(&error, &dense::product(&term, &regular[0])), &singular[0]).0);
            singular.push(term);
        }
    }
    let terms =
        regular.iter().zip(0..).flat_map(|(row, i)| row.iter().zip(0..).map(move |(c, j)| ([i, j], c.simplified())));
    Polynomial::from_terms(2, 1, terms)
}

/// For a discriminant of this order, the elements of the highest degrees in y. Those of lower degrees are the powers of y.
pub fn local_basis(curve: &Polynomial, order: usize, field: &Domain) -> Vec<LocalElement> {
    let points = plane_singularities(curve, order, curve.exponent_range(1).1, field);
    if let ([point], ..4) = (&points[..], order) {
        // The discriminant of this order leaves room for one element, which Dedekind's criterion gives with no series.
        let fibre = curve.filter(|e| e[0] == 0).to_dense(1);
        let numerator = dense::divide(&fibre, &[point.coordinates[1].negated(), Number::one()]).0;
        return vec![LocalElement { numerator: Polynomial::from_dense(2, 1, &numerator), exponent: 1 }];
    }
    let (mut places, mut powers, mut fibre) = (Vec::new(), 0, vec![Number::one()]);
    for point in points {
        let mut sheets = 0;
        for cluster in places_through(curve, &point.coordinates[1], &point.field) {
            // No denominator is larger than a power of x in the conductor.
            powers =
                powers.max(1 + cluster.conductor().unsigned_abs().div_ceil(cluster.winding.unsigned_abs()) as usize);
            sheets += cluster.count * cluster.winding;
            places.extend(cluster.expansions());
        }
        let minimal = match &point.field {
            Domain::Extension(larger) if point.field != *field => larger.modulus().to_vec(),
            _ => vec![point.coordinates[1].negated(), Number::one()],
        };
        fibre = (0..sheets).fold(fibre, |product, _| dense::product(&product, &minimal));
    }
    let mut basis = SingularPlaces { places, field, powers }.basis();
    let regular = cofactor(curve, fibre, basis.last().map_or(0, |last| last.exponent));
    basis.retain(|element| element.exponent > 0);
    for element in &mut basis {
        let is_kept = |e: &[i64]| e[0] < element.exponent as i64;
        element.numerator = element.numerator.filter(is_kept).times(&regular.filter(is_kept)).filter(is_kept);
    }
    basis
}
