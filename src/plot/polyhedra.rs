//! Polytopes and fans as marks.

use super::marks::{Mark, Point, between};
use crate::number::IBig;
use crate::polyhedral::{Fan, Polytope};

/// With more rays than this, their labels would hide each other.
const LABELLED_RAYS: usize = 16;

fn vertices(polytope: &Polytope) -> Vec<Point> {
    let point = |vertex: &Vec<_>| {
        std::array::from_fn(|j| vertex.get(j).map_or(0.0, |x: &crate::number::RBig| x.to_f64().value()))
    };
    polytope.vertices().iter().map(point).collect()
}

pub fn polytope(polytope: &Polytope) -> Vec<Mark> {
    let (vertices, faces) = (vertices(polytope), polytope.faces());
    let of_dimension = |dimension: usize| faces.get(dimension).into_iter().flatten();
    let placed = |face: &[u32]| face.iter().map(|&k| vertices[k as usize]).collect::<Vec<_>>();
    let round = |face: &Vec<u32>| {
        let mut cycle = vec![face[0]];
        let is_edge = |a: u32, b: u32| faces[1].contains(&vec![a.min(b), a.max(b)]);
        while let Some(&next) = face.iter().find(|&&k| !cycle.contains(&k) && is_edge(k, cycle[cycle.len() - 1])) {
            cycle.push(next);
        }
        Mark::Area(placed(&cycle))
    };
    let edges = of_dimension(1).map(|edge| Mark::Line(placed(edge)));
    of_dimension(2).map(round).chain(edges).chain(vertices.iter().copied().map(Mark::Dot)).collect()
}

/// The edges of a polygon that are seen from below.
pub fn lower_hull(polygon: &Polytope) -> Vec<Mark> {
    let vertices = vertices(polygon);
    let is_lower = |&[a, b]: &[Point; 2]| {
        let is_above = |c: &Point| (b[0] - a[0]) * (c[1] - a[1]) >= (b[1] - a[1]) * (c[0] - a[0]);
        a[0] < b[0] && vertices.iter().all(is_above)
    };
    let edges = polygon.faces().into_iter().nth(1).unwrap_or_default();
    let edges = edges.iter().map(|edge| [0, 1].map(|k| vertices[edge[k] as usize])).filter(is_lower);
    edges.map(|edge| Mark::Line(edge.to_vec())).collect()
}

fn length(point: Point) -> f64 {
    point[0].hypot(point[1]).hypot(point[2])
}

fn float(ray: &[IBig]) -> Point {
    std::array::from_fn(|j| ray.get(j).map_or(0.0, |x| x.to_f64().value()))
}

/// Rays with their multiplicities, and the sectors between some pairs of them. All are as long as the longest.
pub fn star(rays: &[(Vec<IBig>, IBig)], sectors: &[[usize; 2]]) -> Vec<Mark> {
    const ARC: usize = 16;
    let reach = rays.iter().map(|ray| length(float(&ray.0))).fold(1.0, f64::max);
    let stretched = |point: Point, factor: f64| point.map(|x| x * factor * reach / length(point));
    let tips: Vec<Point> = rays.iter().map(|ray| stretched(float(&ray.0), 1.0)).collect();
    let sector = |&[a, b]: &[usize; 2]| {
        let arc = (0..=ARC).map(|k| stretched(between(tips[a], tips[b], k as f64 / ARC as f64), 0.85));
        Mark::Area(arc.chain([[0.0; 3]]).collect())
    };
    let label = |((ray, multiplicity), &tip): (&(Vec<IBig>, IBig), &Point)| {
        let times = if multiplicity.is_one() { String::new() } else { format!("{multiplicity} × ") };
        Mark::Text(
            stretched(tip, 1.15),
            format!("{times}({})", ray.iter().map(IBig::to_string).collect::<Vec<_>>().join(", ")),
        )
    };
    let labels = rays.iter().zip(&tips).filter(|_| rays.len() <= LABELLED_RAYS).map(label);
    let lines = tips.iter().map(|&tip| Mark::Line(vec![[0.0; 3], tip]));
    sectors.iter().map(sector).chain(lines).chain([Mark::Dot([0.0; 3])]).chain(labels).collect()
}

/// The cones of dimension up to two.
pub fn fan(fan: &Fan) -> Vec<Mark> {
    if fan.dimension().is_none() {
        return Vec::new();
    }
    let both_ways = fan.lineality().iter().flat_map(|line| [line.clone(), line.iter().map(|x| -x).collect()]);
    let rays: Vec<(Vec<IBig>, IBig)> =
        fan.rays().iter().cloned().chain(both_ways).map(|ray| (ray, IBig::ONE)).collect();
    let first = fan.rays().len();
    let own = fan.cones().get(2).into_iter().flatten().map(|cone| [cone[0] as usize, cone[1] as usize]);
    // A line spans a sector with every ray, and with every other line.
    let with_lines =
        (first..rays.len()).flat_map(|line| (0..line - (line - first) % 2).map(move |other| [other, line]));
    star(&rays, &own.chain(with_lines).collect::<Vec<_>>())
}
