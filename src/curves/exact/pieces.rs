//! Plane models made ready for expansion: split where a coordinate vanishes, over the user's field, and centred.

use crate::curves::BasePoint;
use crate::groebner::curve::PlaneModel;
use crate::number::Domain;
use crate::poly::Polynomial;

/// The part of a squarefree curve on which a polynomial vanishes, if there is any.
pub fn vanishing_part(curve: &Polynomial, f: &Polynomial) -> Option<Polynomial> {
    Some(curve.gcd(&f.without_poles())).filter(|common| common.involves(1))
}

/// Models in each of which a numerator is either 0 or vanishes on no component. So a search for its first term ends.
pub fn split_by_zeros(model: PlaneModel) -> Vec<PlaneModel> {
    let mut pieces = vec![model];
    for j in 1..pieces[0].functions.len() {
        for piece in std::mem::take(&mut pieces) {
            let Some(common) = vanishing_part(&piece.curve, &piece.functions[j]) else {
                pieces.push(piece);
                continue;
            };
            let rest = piece.curve.exact_quotient(&common).expect("a gcd divides");
            let mut functions = piece.functions.clone();
            functions[j] = Polynomial::zero(common.variables());
            pieces.push(PlaneModel { curve: common, functions, ..piece });
            pieces.extend(rest.involves(1).then_some(PlaneModel { curve: rest, ..piece }));
        }
    }
    pieces
}

/// Whether a variable after x is 0 on a piece.
pub fn vanishes(piece: &PlaneModel, variable: usize) -> bool {
    piece.functions.get(variable).map_or_else(|| piece.curve.len() == 1, Polynomial::is_zero)
}

/// In x and T alone, with the centre at 0.
pub fn centred(piece: &PlaneModel, base: &Domain, centre: &BasePoint) -> PlaneModel {
    let in_plane =
        |f: &Polynomial| base.parameters().map_or_else(|| f.clone(), |field| f.with_variables_as_parameters(field));
    // A factor in the parameters alone would be taken for an assumption.
    let curve = if base.parameters().is_some() { piece.curve.primitive_in(1) } else { piece.curve.clone() };
    PlaneModel {
        multiplicity: piece.multiplicity,
        curve: centre.centred(&[in_plane(&curve)]).swap_remove(0),
        functions: centre.centred(&piece.functions.iter().map(in_plane).collect::<Vec<_>>()),
    }
}
