//! A picture as SVG. layout-rs places the nodes, and the drawing is ours: it has no ids and no style
//! sheet, so that several can stand in one page.

use super::{Mark, Picture, xml_escaped};
use crate::error::Error;
use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::{LineStyleKind, StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, LineEndKind, ShapeKind};
use layout::topo::layout::VisualGraph;

/// The layout takes more than quadratic time, and a larger picture cannot be read.
const MAX_NODES: usize = 150;
const MAX_EDGES: usize = 400;
const FONT: f64 = 13.0;
const CHARACTER: f64 = 0.61 * FONT;
const LINE: f64 = 1.3 * FONT;
const MARGIN: f64 = 12.0;
/// Longer lines of a label are cut.
const MAX_LINE: usize = 48;

fn label(lines: &[String]) -> String {
    let cut =
        |line: &String| line.char_indices().nth(MAX_LINE).map_or(line.clone(), |(end, _)| format!("{}…", &line[..end]));
    lines.iter().map(cut).collect::<Vec<String>>().join("\n")
}

fn extent(text: &str) -> Point {
    Point::new(
        text.lines().map(|line| line.chars().count()).max().unwrap_or(0) as f64 * CHARACTER,
        text.lines().count() as f64 * LINE,
    )
}

fn look(mark: Mark) -> StyleAttr {
    let opaque = |rgb: u32| Color::new(rgb << 8 | 0xff);
    StyleAttr::new(
        opaque(mark.colours().0),
        if mark >= Mark::Loop { 2 } else { 1 },
        Some(opaque(mark.colours().1)),
        6,
        FONT as usize,
    )
}

fn stroke(look: &StyleAttr) -> String {
    format!("stroke=\"{}\" stroke-width=\"{}\"", look.line_color.to_web_color(), look.line_width)
}

/// Shapes, and texts that go over them.
struct Canvas {
    shapes: String,
    texts: String,
    is_in_box: bool,
    least: Point,
    most: Point,
}

impl Canvas {
    fn cover(&mut self, centre: Point, size: Point) {
        self.least = Point::new(self.least.x.min(centre.x - size.x / 2.0), self.least.y.min(centre.y - size.y / 2.0));
        self.most = Point::new(self.most.x.max(centre.x + size.x / 2.0), self.most.y.max(centre.y + size.y / 2.0));
    }

    fn head(&mut self, from: Point, tip: Point, look: &StyleAttr) {
        let angle = (tip.y - from.y).atan2(tip.x - from.x);
        let corner = |turn: f64| {
            format!("{:.1},{:.1}", tip.x - 10.0 * (angle + turn).cos(), tip.y - 10.0 * (angle + turn).sin())
        };
        self.shapes += &format!(
            "<polygon points=\"{:.1},{:.1} {} {}\" fill=\"{}\"/>\n",
            tip.x,
            tip.y,
            corner(0.4),
            corner(-0.4),
            look.line_color.to_web_color()
        );
    }
}

impl RenderBackend for Canvas {
    fn draw_rect(&mut self, corner: Point, size: Point, look: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {
        self.cover(corner.add(size.scale(0.5)), size);
        self.is_in_box = true;
        let fill = look.fill_color.map_or("none".to_string(), |colour| colour.to_web_color());
        self.shapes += &format!(
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"6\" fill=\"{fill}\" {}/>\n",
            corner.x,
            corner.y,
            size.x,
            size.y,
            stroke(look)
        );
    }

    fn draw_line(&mut self, from: Point, to: Point, look: &StyleAttr, _: Option<String>) {
        self.shapes +=
            &format!("<path d=\"M{:.1},{:.1} L{:.1},{:.1}\" {}/>\n", from.x, from.y, to.x, to.y, stroke(look));
    }

    fn draw_circle(&mut self, centre: Point, size: Point, look: &StyleAttr, properties: Option<String>) {
        self.draw_rect(centre.sub(size.scale(0.5)), size, look, properties, None);
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        self.cover(centre, extent(text));
        // A node's text follows its box. Any other lies on an edge, and gets a ground to be read on.
        if !std::mem::take(&mut self.is_in_box) && !text.is_empty() {
            let (corner, size) = (centre.sub(extent(text).scale(0.5)), extent(text));
            self.texts += &format!(
                "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" fill=\"#ffffff\"/>\n",
                corner.x, corner.y, size.x, size.y
            );
        }
        for (at, line) in text.lines().enumerate() {
            let y = centre.y - extent(text).y / 2.0 + (at as f64 + 0.75) * LINE;
            self.texts += &format!("<text x=\"{:.1}\" y=\"{y:.1}\">{}</text>\n", centre.x, xml_escaped(line));
        }
    }

    /// The path is the start with its control point, and then each control point with its end.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (at_start, at_end): (bool, bool),
        look: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let ([first, ..], [.., last]) = (path, path) else { return };
        let pair = |(one, other): &(Point, Point)| format!("{:.1},{:.1} {:.1},{:.1}", one.x, one.y, other.x, other.y);
        let rest: Vec<String> = path[1..].iter().map(pair).collect();
        self.shapes += &format!(
            "<path d=\"M{} {}\" fill=\"none\" {}/>\n",
            pair(first).replace(' ', " C"),
            rest.join(" S"),
            stroke(look)
        );
        path.iter().flat_map(|pair| [pair.0, pair.1]).for_each(|point| self.cover(point, Point::zero()));
        [(at_start, first.1, first.0), (at_end, last.0, last.1)]
            .into_iter()
            .filter(|end| end.0)
            .for_each(|(_, from, tip)| self.head(from, tip, look));
    }

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

impl Picture {
    pub(crate) fn svg(&self) -> Result<String, Error> {
        if self.nodes.len() > MAX_NODES || self.edges.len() > MAX_EDGES {
            let message = format!(
                "SVG is limited to {MAX_NODES} nodes and {MAX_EDGES} edges, and this picture has {} and {}",
                self.nodes.len(),
                self.edges.len()
            );
            return Err(Error::limit(message, "draw it --by predicates, or give --format dot to Graphviz"));
        }
        let mut graph = VisualGraph::new(Orientation::TopToBottom);
        let mut handles = Vec::new();
        for node in &self.nodes {
            let lines: Vec<String> =
                node.lines.iter().cloned().chain(node.component.map(|number| format!("SCC {number}"))).collect();
            let (text, padding) = (label(&lines), Point::new(20.0, 12.0));
            handles.push(graph.add_node(Element::create(
                ShapeKind::new_box(&text),
                look(node.mark),
                Orientation::TopToBottom,
                extent(&text).add(padding),
            )));
        }
        for edge in &self.edges {
            let arrow = Arrow::new(
                LineEndKind::None,
                LineEndKind::Arrow,
                LineStyleKind::Normal,
                &label(&edge.lines),
                &look(edge.mark),
                &None,
                &None,
            );
            graph.add_edge(arrow, handles[edge.from], handles[edge.to]);
        }
        let start = if handles.is_empty() { 0.0 } else { f64::INFINITY };
        let mut canvas = Canvas {
            shapes: String::new(),
            texts: String::new(),
            is_in_box: false,
            least: Point::splat(start),
            most: Point::splat(-start),
        };
        if !handles.is_empty() {
            graph.do_it(false, false, false, &mut canvas);
        }
        let (corner, size) =
            (canvas.least.sub(Point::splat(MARGIN)), canvas.most.sub(canvas.least).add(Point::splat(2.0 * MARGIN)));
        let (x, y, width, height) = (corner.x.round(), corner.y.round(), size.x.round(), size.y.round());
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{x} {y} {width} {height}\" width=\"{width}\" height=\"{height}\">\n\
             <rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{}\
             <g font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"{FONT}\" text-anchor=\"middle\" fill=\"#0f172a\">\n{}</g>\n</svg>\n",
            canvas.shapes, canvas.texts
        ))
    }
}
