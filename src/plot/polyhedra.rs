//! Polyhedra, complexes and fans as marks.

use super::lettering::typeset;
use super::marks::{Mark, Point, between};
use crate::linalg::lattice::{Rows, identity};
use crate::number::{IBig, RBig};
use crate::polyhedral::{Fan, PolyhedralComplex, Polyhedron};

/// With more rays than this, their labels would hide each other.
const LABELLED_RAYS: usize = 16;

fn vertices(polytope: &Polyhedron) -> Vec<Point> {
    let point = |vertex: &Vec<_>| {
        std::array::from_fn(|j| vertex.get(j).map_or(0.0, |x: &crate::number::RBig| x.to_f64().value()))
    };
    polytope.vertices().iter().map(point).collect()
}

fn centre(points: &[Point]) -> Point {
    std::array::from_fn(|j| points.iter().map(|point| point[j]).sum::<f64>() / points.len() as f64)
}

/// That of a facet with these vertices, of which no three are on a line.
fn outer_normal(facet: &[Point], inside: Point) -> Point {
    let [u, v, w] =
        [facet[1], facet[2], inside].map(|point| -> Point { std::array::from_fn(|j| point[j] - facet[0][j]) });
    let normal: Point = std::array::from_fn(|j| u[(j + 1) % 3] * v[(j + 2) % 3] - u[(j + 2) % 3] * v[(j + 1) % 3]);
    let depth: f64 = (0..3).map(|j| normal[j] * w[j]).sum();
    normal.map(|x| -x * depth.signum())
}

fn polytope(polytope: &Polyhedron) -> Vec<Mark> {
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
    let facets = faces.get(2).filter(|_| polytope.dimension() == Some(3)).map_or(&[][..], Vec::as_slice);
    let normals: Vec<Point> = facets.iter().map(|facet| outer_normal(&placed(facet), centre(&vertices))).collect();
    let edges = of_dimension(1).map(|edge| {
        let around = facets.iter().zip(&normals).filter(|(facet, _)| edge.iter().all(|k| facet.contains(k)));
        Mark::Edge(placed(edge), around.map(|(_, &normal)| normal).collect())
    });
    of_dimension(2).map(round).chain(edges).chain(vertices.iter().copied().map(Mark::Dot)).collect()
}

/// A box round some points, with room for the rays that leave them.
fn frame(n: usize, points: &[Vec<RBig>]) -> Polyhedron {
    let range = |j: usize| {
        let values = || points.iter().map(|point| &point[j]);
        [values().min().map_or(IBig::ZERO, RBig::floor), values().max().map_or(IBig::ZERO, RBig::ceil)]
    };
    let margin = (0..n).map(range).map(|[low, high]| (high - low) / 2).fold(IBig::from(2), IBig::max);
    let sides = |(j, unit): (usize, Vec<IBig>)| {
        let ([low, high], opposite) = (range(j), unit.iter().map(|x| -x).collect());
        [[vec![&margin - low], unit].concat(), [vec![high + &margin], opposite].concat()]
    };
    Polyhedron::from_inequalities(n, &[], &identity(n).into_iter().enumerate().flat_map(sides).collect::<Rows>())
}

/// The part of a polyhedron in a frame, without the dots and edges that only the frame makes.
fn framed(polyhedron: &Polyhedron, frame: &Polyhedron) -> Vec<Mark> {
    let corners = vertices(frame);
    let is_on_frame = |points: &[Point]| {
        (0..frame.ambient_dimension())
            .any(|j| corners.iter().any(|corner| points.iter().all(|point| point[j] == corner[j])))
    };
    let mut marks = polytope(&polyhedron.intersection(frame));
    marks.retain(|mark| !is_on_frame(mark.points()));
    marks
}

pub fn polyhedron(p: &Polyhedron) -> Vec<Mark> {
    if p.is_compact() { polytope(p) } else { framed(p, &frame(p.ambient_dimension(), &p.vertices())) }
}

/// Each maximal cell, with a multiplicity other than 1 at its middle.
pub fn complex(complex: &PolyhedralComplex) -> Vec<Mark> {
    let (n, points, rays, lines) =
        (complex.ambient_dimension(), complex.vertices(), complex.rays(), complex.lineality());
    let (frame, multiplicities, mut marks) = (frame(n, &points), complex.multiplicities(), Vec::new());
    for (k, cell) in complex.maximal_cells().iter().enumerate() {
        let own: Vec<Vec<RBig>> = cell.iter().filter_map(|&v| points.get(v as usize).cloned()).collect();
        let directions: Rows = cell[own.len()..].iter().map(|&r| rays[r as usize - points.len()].clone()).collect();
        let cell = Polyhedron::hull(n, &own, &directions, &lines);
        marks.extend(framed(&cell, &frame));
        if let Some(multiplicity) = multiplicities.as_ref().map(|all| &all[k]).filter(|m| !m.is_one()) {
            let middle = centre(&vertices(&cell.intersection(&frame)));
            marks.push(Mark::Label([middle; 2], multiplicity.to_string()));
        }
    }
    marks
}

/// The edges of a polygon that are seen from below.
pub fn lower_hull(polygon: &Polyhedron) -> Vec<Mark> {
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
    let mut marks: Vec<Mark> = sectors.iter().map(sector).collect();
    for ((ray, multiplicity), &tip) in rays.iter().zip(&tips) {
        marks.push(Mark::Arrow([[0.0; 3], tip], multiplicity.to_f64().value().max(1.0)));
        let name = typeset(&format!("({})", ray.iter().map(IBig::to_string).collect::<Vec<_>>().join(", ")));
        marks.extend((rays.len() <= LABELLED_RAYS).then_some(Mark::Label([tip, [0.0; 3]], name)));
        marks.extend(
            (!multiplicity.is_one()).then(|| Mark::Label([stretched(tip, 0.6), [0.0; 3]], multiplicity.to_string())),
        );
    }
    marks.push(Mark::Dot([0.0; 3]));
    marks
}

/// Gives the rays of a star this length.
pub fn set_reach(star: &mut [Mark], wanted: f64) {
    let reach = star.iter().flat_map(Mark::points).map(|&point| length(point)).fold(1.0, f64::max);
    star.iter_mut().for_each(|mark| *mark = mark.mapped(|point| point.map(|x| x / reach * wanted)));
}

/// The cones of dimension up to two.
pub fn fan(fan: &Fan) -> Vec<Mark> {
    if fan.dimension().is_none() {
        return Vec::new();
    }
    let both_ways = fan.lineality().iter().flat_map(|line| [line.clone(), line.iter().map(|x| -x).collect()]);
    let mut rays: Vec<(Vec<IBig>, IBig)> =
        fan.rays().iter().cloned().chain(both_ways).map(|ray| (ray, IBig::ONE)).collect();
    let mut labels = Vec::new();
    let reach = rays.iter().map(|ray| length(float(&ray.0))).fold(1.0, f64::max);
    for (cone, multiplicity) in fan.maximal_cones().iter().zip(fan.multiplicities().unwrap_or_default()) {
        let inside = float(&fan.interior(cone));
        match (&cone[..], fan.lineality().len()) {
            ([ray], 0) => rays[*ray as usize].1 = multiplicity,
            _ if multiplicity.is_one() => {}
            _ => labels.push(Mark::Label(
                [inside.map(|x| 0.55 * reach * x / length(inside).max(1.0)), [0.0; 3]],
                multiplicity.to_string(),
            )),
        }
    }
    let first = fan.rays().len();
    let own = fan.cones().get(2).into_iter().flatten().map(|cone| [cone[0] as usize, cone[1] as usize]);
    // A line spans a sector with every ray, and with every other line.
    let with_lines =
        (first..rays.len()).flat_map(|line| (0..line - (line - first) % 2).map(move |other| [other, line]));
    star(&rays, &own.chain(with_lines).collect::<Vec<_>>()).into_iter().chain(labels).collect()
}
