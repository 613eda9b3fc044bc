//! A picture as DOT, Mermaid and JSON. Nodes are named by number, so users' text is only ever a label.

use super::{Mark, Picture};
use serde_json::{Value, json};
use std::collections::BTreeMap;

impl Mark {
    /// The colours of lines and of filling, as 0xRRGGBB.
    pub(super) fn colours(self) -> (u32, u32) {
        match self {
            Mark::Plain => (0x334155, 0xe0ecff),
            Mark::Outside => (0x94a3b8, 0xffffff),
            Mark::Centre => (0x15803d, 0xdcfce7),
            Mark::Loop => (0xb45309, 0xfef3c7),
            Mark::Offending => (0xb91c1c, 0xfee2e2),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Mark::Plain => "plain",
            Mark::Outside => "outside",
            Mark::Centre => "centre",
            Mark::Loop => "loop",
            Mark::Offending => "offending",
        }
    }
}

/// Text for XML and HTML, in an element or an attribute.
pub(crate) fn xml_escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\'' => escaped.push_str(&format!("&#{};", u32::from(c))),
            _ => escaped.push(if c.is_control() && c != '\n' { ' ' } else { c }),
        }
    }
    escaped
}

fn dot_label(lines: &[String]) -> String {
    lines
        .iter()
        .map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
        .collect::<Vec<String>>()
        .join("\\n")
}

fn mermaid_label(lines: &[String]) -> String {
    let escaped = |c: char| {
        if c.is_alphanumeric() || " /(),.+-_".contains(c) { c.to_string() } else { format!("#{};", u32::from(c)) }
    };
    lines.iter().map(|line| line.chars().map(escaped).collect()).collect::<Vec<String>>().join("<br>")
}

impl Picture {
    fn components(&self) -> BTreeMap<usize, Vec<usize>> {
        let mut components: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        self.nodes
            .iter()
            .enumerate()
            .filter_map(|(at, node)| Some((at, node.component?)))
            .for_each(|(at, number)| components.entry(number).or_default().push(at));
        components
    }

    pub(crate) fn dot(&self) -> String {
        let mut lines = vec![
            "digraph elp {".to_string(),
            "  node [shape=box, style=\"rounded,filled\", fontname=monospace];".to_string(),
            "  edge [fontname=monospace];".to_string(),
        ];
        for (at, node) in self.nodes.iter().enumerate() {
            let (line, fill) = node.mark.colours();
            lines.push(format!(
                "  n{at} [label=\"{}\", class={}, color=\"#{line:06x}\", fillcolor=\"#{fill:06x}\"];",
                dot_label(&node.lines),
                node.mark.name()
            ));
        }
        for (number, members) in self.components() {
            lines.push(format!(
                "  subgraph cluster_{number} {{ label=\"SCC {number}\"; style=dashed;{} }}",
                members.iter().map(|at| format!(" n{at};")).collect::<String>()
            ));
        }
        for edge in &self.edges {
            lines.push(format!(
                "  n{} -> n{} [label=\"{}\", class={}, color=\"#{:06x}\"];",
                edge.from,
                edge.to,
                dot_label(&edge.lines),
                edge.mark.name(),
                edge.mark.colours().0
            ));
        }
        lines.join("\n") + "\n}\n"
    }

    pub(crate) fn mermaid(&self) -> String {
        let mut lines = vec!["flowchart TD".to_string()];
        lines.extend(
            self.nodes
                .iter()
                .enumerate()
                .map(|(at, node)| format!("  n{at}[\"{}\"]:::{}", mermaid_label(&node.lines), node.mark.name())),
        );
        for (number, members) in self.components() {
            lines.push(format!(
                "  subgraph scc{number}[\"SCC {number}\"]\n{}  end",
                members.iter().map(|at| format!("    n{at}\n")).collect::<String>()
            ));
        }
        for (at, edge) in self.edges.iter().enumerate() {
            let label =
                if edge.lines.is_empty() { String::new() } else { format!("|\"{}\"|", mermaid_label(&edge.lines)) };
            lines.push(format!("  n{} -->{label} n{}", edge.from, edge.to));
            lines.extend(
                (edge.mark >= Mark::Loop)
                    .then(|| format!("  linkStyle {at} stroke:#{:06x},stroke-width:2px", edge.mark.colours().0)),
            );
        }
        for mark in [Mark::Plain, Mark::Outside, Mark::Centre, Mark::Loop, Mark::Offending]
            .into_iter()
            .filter(|&mark| self.nodes.iter().any(|node| node.mark == mark))
        {
            lines.push(format!(
                "  classDef {} stroke:#{:06x},fill:#{:06x},color:#0f172a",
                mark.name(),
                mark.colours().0,
                mark.colours().1
            ));
        }
        lines.join("\n") + "\n"
    }
}

impl serde::Serialize for Picture {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let nodes: Value = self
            .nodes
            .iter()
            .map(|node| json!({ "label": node.lines, "mark": node.mark.name(), "component": node.component }))
            .collect();
        let edges: Value = self
            .edges
            .iter()
            .map(|edge| json!({ "from": edge.from, "to": edge.to, "label": edge.lines, "mark": edge.mark.name() }))
            .collect();
        json!({ "nodes": nodes, "edges": edges }).serialize(serializer)
    }
}
