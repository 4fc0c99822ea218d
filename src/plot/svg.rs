//! Drawing layers with plotters.

use super::marks::{Layer, Mark, Point, Window};
use super::space::{View, tick_text};
use plotters::coord::{Shift, types::RangedCoordf64};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Plotters rounds to whole pixels, so the picture is drawn this many times larger than it is shown.
const ZOOM: i32 = 4;
/// In shown pixels: the longer side of the plot, the height of a line of the legend, and the space at the edge.
const SIDE: f64 = 520.0;
const ROW: i32 = 20;
const EDGE: i32 = 8;
const MAX_LEGEND: usize = 12;
const MAX_LABEL: usize = 70;

/// Okabe and Ito's colours, which readers with any colour vision can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const GREY: RGBColor = RGBColor(90, 90, 90);

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub struct Figure {
    pub title: Option<String>,
    pub axes: Vec<String>,
    pub window: Window,
    /// Whether a unit has the same length on both axes.
    pub isometric: bool,
    pub layers: Vec<Layer>,
}

fn font(size: i32, across: HPos) -> TextStyle<'static> {
    ("sans-serif", size * ZOOM).into_font().color(&BLACK).pos(Pos::new(across, VPos::Center))
}

/// Short, and without the characters that XML forbids. Plotters escapes the others.
fn label(text: &str) -> String {
    let allowed = text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c });
    allowed.take(MAX_LABEL).chain((text.chars().count() > MAX_LABEL).then_some('…')).collect()
}

/// Draws a mark whose points are in pixels.
fn draw(area: &DrawingArea<SVGBackend, Shift>, mark: &Mark, colour: RGBColor, width: i32) -> Drawn {
    let mut pixels: Vec<(i32, i32)> =
        mark.points().iter().map(|p| (p[0].round() as i32, p[1].round() as i32)).collect();
    let last = pixels[pixels.len() - 1];
    pixels.dedup_by(|next, kept| (next.0 - kept.0).abs() + (next.1 - kept.1).abs() < 3 * ZOOM);
    pixels.push(last);
    match mark {
        Mark::Line(_) => area.draw(&PathElement::new(pixels, colour.stroke_width((width * ZOOM) as u32))),
        Mark::Hairline(_) => area.draw(&PathElement::new(pixels, colour.mix(0.35).stroke_width(3 * ZOOM as u32 / 4))),
        Mark::Area(_) => area.draw(&Polygon::new(pixels, colour.mix(0.14).filled())),
        Mark::Dot(_) => area.draw(&Circle::new(last, 7 * ZOOM / 2, colour.filled())),
        Mark::Text(_, text) => area.draw(&Text::new(label(text), last, font(15, HPos::Center))),
    }
}

impl Figure {
    fn legend(&self, area: &DrawingArea<SVGBackend, Shift>) -> Drawn {
        for (k, layer) in self.layers.iter().enumerate().take(MAX_LEGEND + 1) {
            let y = (k as i32 * ROW + ROW / 2 + EDGE) * ZOOM;
            let at = |x: i32| [f64::from(x * ZOOM), f64::from(y), 0.0];
            let is_dots = layer.marks.iter().all(|mark| matches!(mark, Mark::Dot(_)));
            let key = if is_dots { Mark::Dot(at(82)) } else { Mark::Line(vec![at(70), at(94)]) };
            let text = if k < MAX_LEGEND { label(&layer.label) } else { format!("and {} more", self.layers.len() - k) };
            if k < MAX_LEGEND {
                draw(area, &key, COLOURS[k % COLOURS.len()], 2)?;
            }
            area.draw(&Text::new(text, (102 * ZOOM, y), font(16, HPos::Left)))?;
        }
        Ok(())
    }

    fn paint(
        &self,
        root: &DrawingArea<SVGBackend, Shift>,
        [width, height]: [i32; 2],
        flat: &Window,
        frame: &[Mark],
    ) -> Drawn {
        root.fill(&WHITE)?;
        let (upper, lower) = root.split_vertically(height * ZOOM);
        if let Some(title) = &self.title {
            root.draw(&Text::new(label(title), (root.dim_in_pixel().0 as i32 / 2, 20 * ZOOM), font(20, HPos::Center)))?;
        }
        let (mut builder, [left, right, top, bottom]) = (ChartBuilder::on(&upper), self.margins());
        let spare = root.dim_in_pixel().0 as i32 / ZOOM - width;
        builder.margin_left((EDGE + spare / 2) * ZOOM).margin_right((right + spare / 2) * ZOOM).margin_top(top * ZOOM);
        builder.y_label_area_size((left - EDGE) * ZOOM).x_label_area_size(bottom * ZOOM);
        let range = |axis: usize| RangedCoordf64::from(flat.0[axis][0]..flat.0[axis][1]);
        let mut chart = builder.build_cartesian_2d(range(0), range(1))?;
        if frame.is_empty() {
            let text = |size: i32| ("sans-serif", size * ZOOM);
            let mut mesh = chart.configure_mesh();
            mesh.x_labels(8).y_labels(8).max_light_lines(0).set_all_tick_mark_size(4 * ZOOM).label_style(text(15));
            mesh.bold_line_style(GREY.mix(0.15).stroke_width(ZOOM as u32)).axis_style(GREY.stroke_width(ZOOM as u32));
            mesh.x_desc(label(&self.axes[0])).y_desc(label(&self.axes[1])).axis_desc_style(text(17));
            mesh.x_label_formatter(&|x| tick_text(*x, flat.length(0)))
                .y_label_formatter(&|y| tick_text(*y, flat.length(1)))
                .draw()?;
        }
        let pixel = |[x, y, _]: Point| {
            let (x, y) = chart.backend_coord(&(x, y));
            [x.into(), y.into(), 0.0]
        };
        frame.iter().try_for_each(|mark| draw(root, &mark.mapped(pixel), GREY, 1))?;
        let place = |point: Point| pixel(if frame.is_empty() { point } else { View(&self.window).flat(point) });
        for (layer, colour) in self.layers.iter().zip(COLOURS.iter().cycle()) {
            layer.marks.iter().try_for_each(|mark| draw(root, &mark.mapped(place), *colour, 2))?;
        }
        self.legend(&lower)?;
        root.present()
    }

    /// Left, right, top and bottom.
    fn margins(&self) -> [i32; 4] {
        let top = if self.title.is_some() { 40 } else { 15 };
        if self.window.0.len() == 3 { [40, 40, top - 15, 0] } else { [78, 25, top, 46] }
    }

    pub fn svg(&self) -> Result<String, String> {
        let frame = if self.window.0.len() == 3 { View(&self.window).frame(&self.axes) } else { Vec::new() };
        let corners: Vec<Point> = frame.iter().flat_map(Mark::points).copied().collect();
        let flat = if frame.is_empty() { self.window.clone() } else { Window::round(&corners, 2, 0.0) };
        let ratio = Some(flat.length(1) / flat.length(0))
            .filter(|ratio| self.isometric && (0.25..4.0).contains(ratio))
            .unwrap_or(0.7);
        let (side, [left, right, top, bottom]) = (if frame.is_empty() { SIDE } else { 1.3 * SIDE }, self.margins());
        let (width, height) =
            ((side / ratio.max(1.0)) as i32 + left + right, (side * ratio.min(1.0)) as i32 + top + bottom);
        let total = height + ROW * self.layers.len().min(MAX_LEGEND + 1) as i32 + 2 * EDGE;
        let longest = self
            .layers
            .iter()
            .map(|layer| &layer.label)
            .chain(&self.title)
            .map(|text| label(text).chars().count())
            .max();
        let full = width.max(110 + 8 * longest.unwrap_or(0) as i32);
        let (mut text, size) = (String::new(), [full, total].map(|length| (length * ZOOM) as u32));
        let root = SVGBackend::with_string(&mut text, size.into()).into_drawing_area();
        self.paint(&root, [width, height], &flat, &frame).map_err(|error| error.to_string())?;
        drop(root);
        let shown = format!(r#"width="{full}" height="{total}" stroke-linejoin="round" stroke-linecap="round""#);
        Ok(text.replacen(&format!(r#"width="{}" height="{}""#, size[0], size[1]), &shown, 1))
    }
}
