//! A small SVG writer. All text passes through [`escape`].

use crate::geometry::{Bounds, Contour, Point};

/// Colours of Okabe and Ito, which colour-blind readers can tell apart.
pub(crate) const BLUE: &str = "#0072b2";
pub(crate) const VERMILION: &str = "#d55e00";
pub(crate) const INK: &str = "#222";
pub(crate) const GREY: &str = "#999";

/// Text that is safe inside an XML element or a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    text.replace(char::is_control, " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

#[derive(Clone, Copy)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and reading upwards.
    Upright,
}

pub(crate) struct Svg {
    pub size: Point,
    label: String,
    body: String,
}

/// Maps the pane's coordinates, with y up, to a picture's, with y down.
#[derive(Clone, Copy)]
pub(crate) struct View {
    origin: Point,
    pub scale: f64,
    /// Of the pane in the picture.
    pub size: Point,
}

impl View {
    /// The largest view of `bounds` within `room`, with its top left corner at `corner`.
    pub fn fit(bounds: Bounds, corner: Point, room: Point) -> Self {
        let scale = room.component_div(&bounds.size()).min();
        Self { origin: corner - Point::new(bounds.min.x, -bounds.max.y) * scale, scale, size: bounds.size() * scale }
    }

    pub fn at(&self, p: Point) -> Point {
        self.origin + Point::new(p.x, -p.y) * self.scale
    }

    pub fn contour(&self, contour: &Contour) -> String {
        let steps = |curve: &crate::geometry::Curve| (curve.sweep.abs() * 12.0).ceil().max(1.0) as u32;
        let points = contour
            .curves()
            .iter()
            .flat_map(|curve| (0..steps(curve)).map(move |i| curve.at(f64::from(i) / f64::from(steps(curve)))));
        path(points.map(|p| self.at(p))) + "Z"
    }
}

/// Path data through some points.
pub(crate) fn path(points: impl IntoIterator<Item = Point>) -> String {
    points
        .into_iter()
        .enumerate()
        .map(|(i, p)| format!("{}{:.1} {:.1}", if i == 0 { 'M' } else { 'L' }, p.x, p.y))
        .collect()
}

impl Svg {
    /// `label` describes the picture to those who cannot see it.
    pub fn new(size: Point, label: &str) -> Self {
        Self { size, label: escape(label), body: String::new() }
    }

    pub fn stroke(&mut self, data: &str, colour: &str, width: f64, dashes: &str) {
        let dashes = if dashes.is_empty() { String::new() } else { format!(" stroke-dasharray=\"{dashes}\"") };
        self.body += &format!(
            "<path d=\"{data}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" \
             stroke-linejoin=\"round\"{dashes}/>"
        );
    }

    pub fn line(&mut self, from: Point, to: Point, colour: &str, width: f64) {
        self.stroke(&path([from, to]), colour, width, "");
    }

    pub fn fill(&mut self, data: &str, colour: &str) {
        self.body += &format!("<path d=\"{data}\" fill=\"{colour}\" fill-rule=\"evenodd\"/>");
    }

    pub fn block(&mut self, corner: Point, size: Point, colour: &str) {
        self.fill(
            &(path([corner, corner + Point::x() * size.x, corner + size, corner + Point::y() * size.y]) + "Z"),
            colour,
        );
    }

    /// A ring that stands out on any ground.
    pub fn mark(&mut self, at: Point) {
        for (colour, width) in [("#fff", 5.0), (VERMILION, 2.5)] {
            self.body += &format!(
                "<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"6\" fill=\"none\" stroke=\"{colour}\" \
                 stroke-width=\"{width}\"/>",
                at.x, at.y
            );
        }
    }

    /// Text centred in height on `at`, with a white halo.
    pub fn text(&mut self, at: Point, anchor: Anchor, colour: &str, text: &str) {
        let turn = if matches!(anchor, Anchor::Upright) { " rotate(-90)" } else { "" };
        let anchor = ["start", "middle", "end", "middle"][anchor as usize];
        for paint in [
            "fill=\"#fff\" stroke=\"#fff\" stroke-width=\"3\" aria-hidden=\"true\"".into(),
            format!("fill=\"{colour}\""),
        ] {
            self.body += &format!(
                "<text transform=\"translate({:.1} {:.1}){turn}\" dy=\"0.35em\" text-anchor=\"{anchor}\" \
                 {paint}>{}</text>",
                at.x,
                at.y,
                escape(text)
            );
        }
    }

    /// A PNG, given in base 64.
    pub fn image(&mut self, corner: Point, size: Point, png: &str) {
        let [x, y, w, h] = [corner.x, corner.y, size.x, size.y];
        self.body += &format!(
            "<image x=\"{x:.1}\" y=\"{y:.1}\" width=\"{w:.1}\" height=\"{h:.1}\" preserveAspectRatio=\"none\" \
             href=\"data:image/png;base64,{png}\"/>"
        );
    }

    pub fn inset(&mut self, corner: Point, other: &Self) {
        self.body += &format!("<g transform=\"translate({:.1} {:.1})\">{}</g>", corner.x, corner.y, other.body);
    }

    pub fn finish(&self) -> String {
        let Self { size, label, body } = self;
        let (width, height) = (size.x.ceil(), size.y.ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" \
             aria-label=\"{label}\" font-family=\"sans-serif\" font-size=\"12\"><rect width=\"100%\" height=\"100%\" \
             fill=\"#fff\"/>{body}</svg>\n"
        )
    }
}
