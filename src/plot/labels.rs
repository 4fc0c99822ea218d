//! Placing labels where no line and no other label is.

use super::canvas::Pixel;
use super::marks::Window;
use std::f64::consts::TAU;

/// The places that are tried: so many directions, at each of these gaps from the point.
const DIRECTIONS: usize = 16;
const GAPS: [f64; 3] = [5.0, 14.0, 26.0];
/// What stays free round a label.
const CLEARANCE: f64 = 2.0;

/// What is on the page already.
pub struct Obstacles {
    pub page: Pixel,
    pub segments: Vec<[Pixel; 2]>,
    pub labels: Vec<Window>,
}

impl Obstacles {
    fn hits(&self, area: &Window) -> usize {
        let crosses = |segment: &&[Pixel; 2]| {
            area.cut([segment[0][0], segment[0][1], 0.0], [segment[1][0], segment[1][1], 0.0]).is_some()
        };
        let overlaps = |other: &&Window| other.0.iter().zip(&area.0).all(|(a, b)| a[0] < b[1] && b[0] < a[1]);
        let is_off_page = area.0.iter().zip(self.page).any(|(side, end)| side[0] < 0.0 || side[1] > end);
        // A line through a label does less harm than another label does.
        self.segments.iter().filter(crosses).count()
            + 3 * (self.labels.iter().filter(overlaps).count() + usize::from(is_off_page))
    }

    /// The centre of a label of some size beside a point. Where there is room, it lies on the side away from another point.
    pub fn place(&mut self, at: Pixel, from: Pixel, size: Pixel) -> Pixel {
        let size = size.map(|side| side + 2.0 * CLEARANCE);
        let outward = (at[1] - from[1]).atan2(at[0] - from[0]);
        let area =
            |centre: Pixel| Window((0..2).map(|j| [centre[j] - size[j] / 2.0, centre[j] + size[j] / 2.0]).collect());
        let beside = |gap: f64, k: usize| {
            let turns = k.div_ceil(2) as f64 * if k % 2 == 1 { 1.0 } else { -1.0 };
            let (sin, cos) = (outward + TAU * turns / DIRECTIONS as f64).sin_cos();
            let distance = ((size[0] / 2.0 + gap) / cos.abs()).min((size[1] / 2.0 + gap) / sin.abs());
            [at[0] + distance * cos, at[1] + distance * sin]
        };
        let places = GAPS.iter().flat_map(|&gap| (0..DIRECTIONS).map(move |k| beside(gap, k)));
        let best = places.min_by_key(|&centre| self.hits(&area(centre))).unwrap_or(at);
        self.labels.push(area(best));
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_keeps_clear_of_lines_and_other_labels() {
        let mut page =
            Obstacles { page: [400.0; 2], segments: vec![[[0.0, 200.0], [400.0, 200.0]]], labels: Vec::new() };
        let [first, second] = [0, 1].map(|_| page.place([200.0; 2], [100.0, 200.0], [60.0, 16.0]));
        assert!([first, second].iter().all(|centre| (centre[1] - 200.0).abs() > 8.0));
        assert!((first[0] - second[0]).abs() >= 60.0 || (first[1] - second[1]).abs() >= 16.0);
    }
}
