//! A fan from a list of its cones.

use super::fan::{Fan, Halfspaces};
use super::piece::Piece;
use super::polytope::facets;
use super::support::{Support, dot, orthogonal_split};
use crate::job;
use crate::linalg::lattice::{self, Rows};
use crate::number::{IBig, integer};

/// A positive multiple of the part of a vector that is orthogonal to some mutually orthogonal ones.
fn rejected(vector: &[IBig], orthogonal: &[Vec<IBig>]) -> Vec<IBig> {
    orthogonal.iter().fold(integer::primitive(vector.to_vec()), |v, line| {
        let (along, norm) = (dot(&v, line), dot(line, line));
        integer::primitive(v.iter().zip(line).map(|(x, l)| x * &norm - l * &along).collect())
    })
}

/// The fan of these cones, each the positions of its rays, and their faces. That they meet in faces is not checked.
pub fn fan_of_cones(n: usize, lineality: &Rows, rays: &Rows, cones: Vec<Vec<u32>>) -> Result<Fan, &'static str> {
    let lineality = lattice::kernel(&lattice::kernel(lineality, n), n);
    let orthogonal = lineality.iter().fold(Rows::new(), |done, line| [&done[..], &[rejected(line, &done)]].concat());
    let rays: Rows = rays.iter().map(|ray| rejected(ray, &orthogonal)).collect();
    if rays.iter().any(|ray| ray.iter().all(IBig::is_zero)) {
        return Err("a ray lies in the lineality space");
    } else if rays.iter().collect::<rustc_hash::FxHashSet<_>>().len() < rays.len() {
        return Err("a ray is listed twice");
    }
    let word = |x: &IBig| i64::try_from(x).ok().filter(|x| x.unsigned_abs() < 1 << 62);
    let small: Option<Support> = rays.iter().map(|ray| ray.iter().map(word).collect()).collect();
    let small = small.ok_or("a ray has an entry beyond 2^62")?;
    let (mut pieces, mut halfspaces) = (Vec::new(), Vec::new());
    for mut cone in cones {
        job::sort(&mut cone);
        cone.dedup();
        // The facets of the cone are those through the origin of the hull of the origin and the rays.
        let points: Support = cone.iter().map(|&r| small[r as usize].clone()).chain([vec![0; n]]).collect();
        let (normal_space, space) = orthogonal_split(n, std::slice::from_ref(&points));
        let mut walls = if cone.is_empty() { Vec::new() } else { facets(&points, &space) };
        walls.retain_mut(|(_, on)| on.pop_if(|last| *last as usize == cone.len()).is_some());
        let lies_on_the_walls_of = |r: u32, s: u32| walls.iter().all(|(_, on)| !on.contains(&r) || on.contains(&s));
        let all = 0..cone.len() as u32;
        if all.clone().any(|r| all.clone().any(|s| s != r && lies_on_the_walls_of(r, s))) {
            return Err("a cone has a ray that is no edge of it");
        }
        let equations = normal_space.iter().map(|normal| rejected(normal, &orthogonal)).collect();
        let (normals, walls): (Rows, Vec<_>) = walls.into_iter().unzip();
        halfspaces.push(Halfspaces { equations, normals });
        pieces.push(Piece::new(&cone, walls.into_iter()));
    }
    Ok(Fan::new(n, Vec::new(), lineality, rays, pieces).bounded_by(halfspaces))
}
