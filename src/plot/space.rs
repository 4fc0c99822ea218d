//! A fixed view of space, with its axes.

use super::lettering::ticks;
use super::marks::{Mark, Point, Window};

/// The viewer's angles, from which no short integer vector is seen end-on.
const AZIMUTH: f64 = 0.93;
const ELEVATION: f64 = 0.3;

pub struct View<'a>(pub &'a Window);

impl View<'_> {
    /// Axes of like length keep their proportions.
    fn unit(&self, axis: usize) -> f64 {
        let longest = (0..3).map(|j| self.0.length(j)).fold(0.0, f64::max);
        longest.min(3.0 * self.0.length(axis))
    }

    pub fn flat(&self, point: Point) -> Point {
        let [x, y, z] = std::array::from_fn(|j| (point[j] - self.0.0[j][0]) / self.unit(j));
        let ((sin, cos), (rise, run)) = (AZIMUTH.sin_cos(), ELEVATION.sin_cos());
        [y * cos - x * sin, z * run - (x * cos + y * sin) * rise, 0.0]
    }

    /// A mark as it is seen. An edge is hidden if all its facets face away.
    pub fn seen(&self, mark: &Mark) -> Mark {
        let ((sin, cos), (rise, run)) = (AZIMUTH.sin_cos(), ELEVATION.sin_cos());
        let faces_away = |normal: &Point| {
            (0..3).map(|j| normal[j] * [cos * run, sin * run, rise][j] * self.unit(j)).sum::<f64>() < 0.0
        };
        match mark.mapped(|point| self.flat(point)) {
            Mark::Edge(ends, normals) if !normals.is_empty() && normals.iter().all(faces_away) => Mark::Hidden(ends),
            flat => flat,
        }
    }

    /// The three far walls with their grids, the ticks and the names of the axes, all flat.
    pub fn frame(&self, names: &[String], is_lattice: bool) -> Vec<Mark> {
        let (sides, mut marks) = (&self.0.0, Vec::new());
        // For each axis: the corner at which its labelled edge begins, and the way from there to the labels.
        let edges = [([0, 1, 0], [0.03, -0.04]), ([1, 0, 0], [-0.045, -0.03]), ([1, 0, 0], [-0.06, 0.0])];
        for (axis, (corner, [right, up])) in edges.into_iter().enumerate() {
            let at = |corner: [usize; 3], value: f64| {
                self.flat(std::array::from_fn(|j| if j == axis { value } else { sides[j][corner[j]] }))
            };
            let beside = |[x, y, _]: Point, far: f64| [x + far * right, y + far * up, 0.0];
            let walls = |value: f64| {
                let far = |other: usize| std::array::from_fn(|j| usize::from(j == (axis + other) % 3));
                vec![at(far(1), value), at([0; 3], value), at(far(2), value)]
            };
            let [low, high] = sides[axis];
            for (tick, text) in ticks([low, high], 6, is_lattice) {
                marks.extend([Mark::Hairline(walls(tick)), Mark::Text(beside(at(corner, tick), 1.0), text)]);
            }
            marks.extend([
                Mark::Hairline(walls(low)),
                Mark::Hairline(walls(high)),
                Mark::Line(vec![at(corner, low), at(corner, high)]),
            ]);
            let [x, y, _] = beside(at(corner, low.midpoint(high)), 2.0);
            let half = 0.012 * names[axis].chars().count().min(20) as f64;
            marks.push(Mark::Text([x + half.copysign(right), y, 0.0], names[axis].clone()));
        }
        marks
    }
}
