//! Where the nodes and edges of a picture go. graphlay puts them in layers, from the top down.
//!
//! It routes an edge through each layer that it passes, which takes too long in a deep graph with many long edges.
//! There it gets only the short ones, and the others become arcs to the side.

use super::Picture;
use crate::error::Error;
use elp_graph::Components;
use elp_syntax::Atom;
use elp_syntax::mention::{BY, FORMAT};
use graphlay::{Direction, Edge, Effort, GraphBuilder, LayoutError, LayoutOptions, Placement, Point, Size};

/// A larger picture cannot be read.
const LARGEST: Extent = Extent { nodes: 500, edges: 1500 };
/// The same where each node is a ground atom, whose name is longer.
const LARGEST_OF_ATOMS: Extent = Extent { nodes: 150, edges: 400 };
/// How often the edges may pass a layer, in all.
const MAX_PASSES: usize = 3500;
/// An arc is made of this many straight pieces.
const ARC_PIECES: u32 = 32;
/// Up to this many edges, more is tried to avoid crossings.
const FEW_EDGES: usize = 60;
/// Up to this many nodes and pieces of edges, a slower method halves the width.
const NARROW_UP_TO: usize = 2500;

struct Extent {
    nodes: usize,
    edges: usize,
}

fn how_to_shrink() -> String {
    format!("draw it {} or modules, or give {} to Graphviz", BY.with("predicates"), FORMAT.with("dot"))
}

/// The centre of each node, and the route of each edge.
pub(super) struct Layout {
    pub(super) centres: Vec<Point>,
    pub(super) routes: Vec<Route>,
}

/// The way of an edge from border to border, and the centre of its label.
pub(super) struct Route {
    pub(super) points: Vec<Point>,
    pub(super) label: Option<Point>,
}

impl Picture {
    /// Refuses a picture that is too large to lay out.
    pub(super) fn require_drawable(&self) -> Result<(), Error> {
        self.require_within(LARGEST)
    }

    /// Refuses a picture of ground atoms that is too large to read.
    pub(crate) fn require_few_atoms(&self) -> Result<(), Error> {
        self.require_within(LARGEST_OF_ATOMS)
    }

    fn require_within(&self, Extent { nodes: max_nodes, edges: max_edges }: Extent) -> Result<(), Error> {
        let (nodes, edges) = (self.nodes.len(), self.edges.len());
        if nodes <= max_nodes && edges <= max_edges {
            return Ok(());
        }
        let message = format!(
            "SVG is limited to {max_nodes} nodes and {max_edges} edges, and this picture has {nodes} and {edges}"
        );
        Err(Error::limit(message, how_to_shrink()))
    }

    /// The layout for nodes of these sizes, and edges with labels of these.
    pub(super) fn layout(&self, boxes: &[Size], labels: &[Option<Size>]) -> Result<Layout, Error> {
        let outcome = match self.routing(&vec![true; self.edges.len()], boxes, labels) {
            Err(LayoutError::TooLarge { .. }) => self.routing(&self.short_edges(), boxes, labels),
            outcome => outcome,
        };
        outcome.map_err(|error| Error::limit(format!("this picture could not be laid out: {error}"), how_to_shrink()))
    }

    /// The layout with an arc for each edge that is not `routed`.
    fn routing(&self, routed: &[bool], boxes: &[Size], labels: &[Option<Size>]) -> Result<Layout, LayoutError> {
        let mut graph = GraphBuilder::new();
        let nodes: Vec<_> = boxes.iter().map(|&size| graph.add_box(size)).collect();
        for (at, edge) in self.edges.iter().enumerate().filter(|&(at, _)| routed[at]) {
            let plain = Edge::new(nodes[edge.from], nodes[edge.to]);
            graph.add_edge(Edge { label_size: labels[at], thickness: 1.0, ..plain });
        }
        let layout = graphlay::layout(&graph.build(), &options(self.edges.len()))?;

        let mut found = layout.edges.into_iter();
        let route = |(at, edge): (usize, &super::Edge)| match routed[at].then(|| found.next()).flatten() {
            Some(route) => Route { points: route.points, label: route.label_anchor },
            None => arc(&layout.nodes[edge.from], &layout.nodes[edge.to], if at % 2 == 0 { 1.0 } else { -1.0 }),
        };
        let routes = self.edges.iter().enumerate().map(route).collect();
        Ok(Layout { centres: layout.nodes.iter().map(|node| node.center).collect(), routes })
    }

    /// For each edge, whether it passes at most one layer if each node lies just below those before it.
    fn short_edges(&self) -> Vec<bool> {
        let mut neighbours = vec![Vec::new(); self.nodes.len()];
        for edge in &self.edges {
            neighbours[edge.from].push(edge.to);
            neighbours[edge.to].push(edge.from);
        }
        let ends = self.edges.iter().map(|edge| (Atom::from_index(edge.from), Atom::from_index(edge.to)));
        let mut layers = vec![0usize; self.nodes.len()];
        for node in Components::new([], ends).in_order().flat_map(|(members, _)| members).map(|member| member.index()) {
            layers[node] = 1 + neighbours[node].iter().map(|&other| layers[other]).max().unwrap_or(0);
        }
        self.edges.iter().map(|edge| layers[edge.from].abs_diff(layers[edge.to]) <= 2).collect()
    }
}

/// A curve between the right borders, or with a `side` of -1 the left ones. A longer one bulges more.
fn arc(from: &Placement, to: &Placement, side: f64) -> Route {
    let [start, end] = [from, to].map(|node| Point::new(node.center.x + side * node.size.width / 2.0, node.center.y));
    let bulge = side * (30.0 + 8.0 * (end.y - start.y).abs().sqrt());
    let point = |step: u32| {
        let angle = std::f64::consts::PI * f64::from(step) / f64::from(ARC_PIECES);
        let share = (1.0 - angle.cos()) / 2.0;
        Point::new(start.x + share * (end.x - start.x) + bulge * angle.sin(), start.y + share * (end.y - start.y))
    };
    Route { points: (0..=ARC_PIECES).map(point).collect(), label: Some(point(ARC_PIECES - 2)) }
}

fn options(edges: usize) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.direction = Direction::TopBottom;
    options.effort = if edges <= FEW_EDGES { Effort::Balanced } else { Effort::Fast };
    options.tuning.coords.simplex_max_nodes = NARROW_UP_TO;
    options.limits.max_dummies = Some(MAX_PASSES);
    options.spacing.layer_gap = 40.0;
    options.spacing.node_gap = 24.0;
    options.spacing.dummy_gap = 8.0;
    options.spacing.port_gap = 10.0;
    options.spacing.port_stroke_clear = 6.0;
    options.routing.lane_gap = 6.0;
    options
}
