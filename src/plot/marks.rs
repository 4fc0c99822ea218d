//! What a picture is made of, and the box that it shows.

/// The share of its length by which a fitted window grows at each end.
pub const MARGIN: f64 = 0.1;

/// In the plane, the third coordinate is 0.
pub type Point = [f64; 3];

#[derive(Clone)]
pub enum Mark {
    Line(Vec<Point>),
    /// A line of a surface's mesh.
    Hairline(Vec<Point>),
    /// An edge of a polytope, with the outer normals of the facets that may hide it.
    Edge(Vec<Point>, Vec<Point>),
    /// An edge behind its polytope.
    Hidden(Vec<Point>),
    /// A ray from the first point, with its multiplicity.
    Arrow([Point; 2], f64),
    Area(Vec<Point>),
    Dot(Point),
    Text(Point, String),
    /// It stands beside the first point, if it can on the side away from the second.
    Label([Point; 2], String),
}

/// Marks of one colour, with their entry in the legend.
pub struct Layer {
    pub label: String,
    pub marks: Vec<Mark>,
}

impl Layer {
    pub fn has_lines(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark, Mark::Line(_) | Mark::Arrow(..)))
    }
}

/// The least and greatest value on each axis.
#[derive(Clone)]
pub struct Window(pub Vec<[f64; 2]>);

pub fn between(a: Point, b: Point, s: f64) -> Point {
    std::array::from_fn(|j| a[j] + s * (b[j] - a[j]))
}

impl Mark {
    pub fn points(&self) -> &[Point] {
        match self {
            Mark::Line(points) | Mark::Hairline(points) | Mark::Area(points) => points,
            Mark::Edge(ends, _) | Mark::Hidden(ends) => ends,
            Mark::Arrow(ends, _) => ends,
            Mark::Label(points, _) => &points[..1],
            Mark::Dot(point) | Mark::Text(point, _) => std::slice::from_ref(point),
        }
    }

    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Mark {
        let all = || self.points().iter().map(|&point| map(point)).collect();
        match self {
            Mark::Line(_) => Mark::Line(all()),
            Mark::Hairline(_) => Mark::Hairline(all()),
            Mark::Edge(_, normals) => Mark::Edge(all(), normals.clone()),
            Mark::Hidden(_) => Mark::Hidden(all()),
            Mark::Arrow(ends, weight) => Mark::Arrow(ends.map(&map), *weight),
            Mark::Label(points, text) => Mark::Label(points.map(&map), text.clone()),
            Mark::Area(_) => Mark::Area(all()),
            Mark::Dot(point) => Mark::Dot(map(*point)),
            Mark::Text(point, text) => Mark::Text(map(*point), text.clone()),
        }
    }
}

impl Window {
    /// The box round the finite points, with a margin and no side much shorter than `slimmest` times the longest.
    pub fn round(points: &[Point], dimension: usize, slimmest: f64, margin: f64) -> Window {
        let finite = || points.iter().filter(|point| point.iter().all(|x| x.abs() < 1e150));
        let side =
            |j: usize| finite().map(|p| [p[j]; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or([0.0; 2]);
        let sides: Vec<[f64; 2]> = (0..dimension).map(side).collect();
        let longest = sides.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
        let widened = |&[low, high]: &[f64; 2]| {
            let (middle, length) = (low.midpoint(high), (high - low).max(slimmest * longest));
            let is_flat = length <= 1e-9 * middle.abs() || length < 1e-150;
            let reach = if is_flat { middle.abs().max(2.0) / 2.0 } else { (0.5 + margin) * length };
            [middle - reach, middle + reach]
        };
        Window(sides.iter().map(widened).collect())
    }

    pub fn length(&self, axis: usize) -> f64 {
        self.0[axis][1] - self.0[axis][0]
    }

    pub fn contains(&self, point: &Point) -> bool {
        self.0.iter().zip(point).all(|([low, high], x)| (low..=high).contains(&x))
    }

    /// The part of a segment that is inside.
    pub fn cut(&self, a: Point, b: Point) -> Option<[Point; 2]> {
        let (mut from, mut to) = (0.0f64, 1.0f64);
        for (j, &[low, high]) in self.0.iter().enumerate() {
            let step = b[j] - a[j];
            if !step.is_finite() || step == 0.0 && !(low..=high).contains(&a[j]) {
                return None;
            } else if step != 0.0 {
                let (first, second) = ((low - a[j]) / step, (high - a[j]) / step);
                (from, to) = (from.max(first.min(second)), to.min(first.max(second)));
            }
        }
        (from <= to)
            .then(|| [if from == 0.0 { a } else { between(a, b, from) }, if to == 1.0 { b } else { between(a, b, to) }])
    }

    fn pieces(&self, line: &[Point]) -> Vec<Vec<Point>> {
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        for [a, b] in line.windows(2).filter_map(|pair| self.cut(pair[0], pair[1])) {
            match pieces.last_mut().filter(|piece| piece.last() == Some(&a)) {
                Some(piece) => piece.push(b),
                None => pieces.push(vec![a, b]),
            }
        }
        pieces
    }

    /// By Sutherland and Hodgman's method: one wall after the other.
    fn inside(&self, polygon: &[Point]) -> Vec<Point> {
        let walls = self.0.iter().enumerate().flat_map(|(j, &[low, high])| [(j, low, 1.0), (j, high, -1.0)]);
        walls.fold(polygon.to_vec(), |corners, (j, wall, sign)| {
            let edge = |(&a, &b): (&Point, &Point)| {
                let (p, q) = (sign * (a[j] - wall), sign * (b[j] - wall));
                [(p >= 0.0).then_some(a), (p * q < 0.0).then(|| between(a, b, p / (p - q)))]
            };
            corners.iter().zip(corners.iter().cycle().skip(1)).flat_map(edge).flatten().collect()
        })
    }

    pub fn clipped(&self, mark: Mark) -> Vec<Mark> {
        match &mark {
            Mark::Line(line) => self.pieces(line).into_iter().map(Mark::Line).collect(),
            Mark::Hairline(line) => self.pieces(line).into_iter().map(Mark::Hairline).collect(),
            Mark::Edge(ends, normals) => {
                self.pieces(ends).into_iter().map(|ends| Mark::Edge(ends, normals.clone())).collect()
            }
            Mark::Hidden(ends) => self.pieces(ends).into_iter().map(Mark::Hidden).collect(),
            Mark::Arrow([from, tip], weight) => {
                self.cut(*from, *tip).map(|ends| Mark::Arrow(ends, *weight)).into_iter().collect()
            }
            Mark::Label([at, _], _) if self.contains(at) => vec![mark],
            // It moves along its ray into the window.
            Mark::Label([at, from], text) => {
                let inside = self.cut(*from, *at).filter(|[near, far]| near != far);
                inside
                    .map(|[near, far]| Mark::Label([between(near, far, 0.8), near], text.clone()))
                    .into_iter()
                    .collect()
            }
            Mark::Area(polygon) => {
                Some(self.inside(polygon)).filter(|part| part.len() > 2).map(Mark::Area).into_iter().collect()
            }
            Mark::Dot(point) | Mark::Text(point, _) => self.contains(point).then(|| mark.clone()).into_iter().collect(),
        }
    }
}
