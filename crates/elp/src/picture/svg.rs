//! A picture as SVG. It has no ids and no style sheet, so that several can stand in one page.

use super::{Edge, Mark, NEGATIVE, Node, Picture, xml_escaped};
use crate::error::Error;
use graphlay::{Point, Size};

const FONT: f64 = 13.0;
const CHARACTER: f64 = 0.61 * FONT;
const LINE: f64 = 1.3 * FONT;
const MARGIN: f64 = 12.0;
/// The room between a node's text and its box, across and down.
const PADDING: (f64, f64) = (20.0, 12.0);
/// The radius of a bend in an edge, so that it cannot be taken for a crossing.
const BEND: f64 = 8.0;
/// A page may shrink a picture to this share of its size, at which the text can still be read.
const LEAST_SCALE: f64 = 0.6;
/// Longer lines of a label are cut.
const MAX_LINE: usize = 48;
/// And so is a label with more lines.
const MAX_LINES: usize = 14;
/// Up to this many edges all have their labels.
const FEW_LABELS: usize = 12;

fn label(lines: &[String]) -> String {
    let cut =
        |line: &String| line.char_indices().nth(MAX_LINE).map_or(line.clone(), |(end, _)| format!("{}…", &line[..end]));
    crate::words::abridged(lines.iter().map(cut), MAX_LINES).join("\n")
}

fn node_label(node: &Node) -> String {
    let component = node.component.map(|number| format!("SCC {number}"));
    label(&node.lines.iter().cloned().chain(component).collect::<Vec<String>>())
}

fn extent(text: &str) -> Size {
    let longest = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    Size::new(longest as f64 * CHARACTER, text.lines().count() as f64 * LINE)
}

fn padded(size: Size) -> Size {
    Size::new(size.width + PADDING.0, size.height + PADDING.1)
}

fn stroke(mark: Mark) -> String {
    format!("stroke=\"#{:06x}\" stroke-width=\"{}\"", mark.colours().0, if mark >= Mark::Loop { 2 } else { 1 })
}

fn pair(point: Point) -> String {
    format!("{:.1},{:.1}", point.x, point.y)
}

/// Where a bend at the corner meets the line to the other point.
fn end_of_bend(corner: Point, other: Point) -> Point {
    let (across, down) = (other.x - corner.x, other.y - corner.y);
    let share = (BEND / across.hypot(down)).min(0.5);
    Point::new(corner.x + share * across, corner.y + share * down)
}

/// Shapes, and texts that go over them.
#[derive(Default)]
struct Canvas {
    shapes: String,
    texts: String,
    /// The upper left and the lower right corner of all that is drawn.
    corners: Option<(Point, Point)>,
}

impl Canvas {
    fn cover(&mut self, point: Point) {
        let (least, most) = self.corners.get_or_insert((point, point));
        *least = Point::new(least.x.min(point.x), least.y.min(point.y));
        *most = Point::new(most.x.max(point.x), most.y.max(point.y));
    }

    fn rectangle(&mut self, centre: Point, size: Size, look: &str) -> String {
        let (x, y) = (centre.x - size.width / 2.0, centre.y - size.height / 2.0);
        self.cover(Point::new(x, y));
        self.cover(Point::new(x + size.width, y + size.height));
        format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{:.1}\" height=\"{:.1}\" {look}/>\n", size.width, size.height)
    }

    fn text(&mut self, centre: Point, text: &str) {
        for (at, line) in text.lines().enumerate() {
            let y = centre.y - extent(text).height / 2.0 + (at as f64 + 0.75) * LINE;
            self.texts += &format!("<text x=\"{:.1}\" y=\"{y:.1}\">{}</text>\n", centre.x, xml_escaped(line));
        }
    }

    fn node(&mut self, centre: Point, text: &str, mark: Mark) {
        let look = format!("rx=\"6\" fill=\"#{:06x}\" {}", mark.colours().1, stroke(mark));
        let shape = self.rectangle(centre, padded(extent(text)), &look);
        self.shapes += &shape;
        self.text(centre, text);
    }

    /// A text on an edge, with a ground to be read on.
    fn edge_label(&mut self, centre: Point, text: &str) {
        let ground = self.rectangle(centre, extent(text), "fill=\"#ffffff\"");
        self.texts += &ground;
        self.text(centre, text);
    }

    fn arrow(&mut self, points: &[Point], mark: Mark, is_dashed: bool) {
        let ([start, ..], [.., before, tip]) = (points, points) else { return };
        points.iter().for_each(|&point| self.cover(point));
        let bend = |around: &[Point]| {
            let [from, to] = [around[0], around[2]].map(|other| pair(end_of_bend(around[1], other)));
            format!(" L{from} Q{} {to}", pair(around[1]))
        };
        let bends: String = points.windows(3).map(bend).collect();
        let look = stroke(mark) + if is_dashed { " stroke-dasharray=\"5 3\"" } else { "" };
        self.shapes += &format!("<path d=\"M{}{bends} L{}\" fill=\"none\" {look}/>\n", pair(*start), pair(*tip));

        let angle = (tip.y - before.y).atan2(tip.x - before.x);
        let [left, right] =
            [angle + 0.4, angle - 0.4].map(|turn| pair(Point::new(tip.x - 9.0 * turn.cos(), tip.y - 9.0 * turn.sin())));
        self.shapes +=
            &format!("<polygon points=\"{} {left} {right}\" fill=\"#{:06x}\"/>\n", pair(*tip), mark.colours().0);
    }

    fn finish(self) -> String {
        let (least, most) = self.corners.unwrap_or_default();
        let [x, y] = [least.x, least.y].map(|start| (start - MARGIN).round());
        let [width, height] = [most.x - least.x, most.y - least.y].map(|length| (length + 2.0 * MARGIN).round());
        let [least_width, least_height] = [width, height].map(|length| (LEAST_SCALE * length).round());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{x} {y} {width} {height}\" width=\"{width}\" height=\"{height}\" \
             style=\"min-width:{least_width}px;min-height:{least_height}px\">\n\
             <rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{}\
             <g font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"{FONT}\" text-anchor=\"middle\" fill=\"#0f172a\">\n{}</g>\n</svg>\n",
            self.shapes, self.texts
        )
    }
}

impl Picture {
    pub(crate) fn svg(&self) -> Result<String, Error> {
        self.require_drawable()?;
        let name = |(at, node): (usize, &Node)| match self.details.get(&at) {
            Some(details) => label(&[&node.lines[..], details].concat()),
            None => node_label(node),
        };
        let names: Vec<String> = self.nodes.iter().enumerate().map(name).collect();
        // Among many edges, a dashed line says `not` better than the word does.
        let is_needless =
            |edge: &Edge| self.edges.len() > FEW_LABELS && (edge.lines == [NEGATIVE] || !self.details.is_empty());
        let labels: Vec<String> =
            self.edges.iter().map(|edge| if is_needless(edge) { String::new() } else { label(&edge.lines) }).collect();
        let boxes: Vec<Size> = names.iter().map(|name| padded(extent(name))).collect();
        let grounds: Vec<Option<Size>> = labels.iter().map(|text| (!text.is_empty()).then(|| extent(text))).collect();
        let layout = self.layout(&boxes, &grounds)?;

        let mut canvas = Canvas::default();
        for ((edge, label), route) in self.edges.iter().zip(&labels).zip(&layout.routes) {
            canvas.arrow(&route.points, edge.mark, edge.lines == [NEGATIVE]);
            if let Some(centre) = route.label.filter(|_| !label.is_empty()) {
                canvas.edge_label(centre, label);
            }
        }
        for ((node, name), &centre) in self.nodes.iter().zip(&names).zip(&layout.centres) {
            canvas.node(centre, name, node.mark);
        }
        Ok(canvas.finish())
    }
}
