//! A run as a Graphviz graph: matched edges bold, disposed ones dashed, steps and fractions as labels.

mod packing;
mod spanning;

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};

use bstr::ByteSlice;

use spanning::Spanning;

use super::shortest;
use crate::labels::{Label, Labels};
use crate::shown::is_unprintable;
use treematch::{Algorithm, Edge, Event, EventKind, Fraction, Refusal, VertexId};

/// Graphviz reads no quoted string over 16 KiB, so longer ones are joined from pieces.
const PIECE_CHARS: usize = 1000;

/// A tree no deeper and no wider than this is drawn in ranks, and fits a screen that way.
const RANKED_DEPTH: usize = 9;
const RANKED_LEAVES: usize = 16;
/// More edges than this fit no screen with their labels.
const MOST_PACKED: usize = 2000;

const MATCHED: &str = "#0b4f9e";
const DISPOSED: &str = "#d55e00";
const NEVER_MATCHED: &str = "gray60";

/// How the vertices are placed.
enum Placement {
    /// By `dot`, with each edge's label beside it.
    Ranked,
    /// By us, in points. An edge's label stands in the vertex that hangs from it.
    Packed(Spanning, Vec<packing::Position>),
    /// By `sfdp`.
    Loose,
}

struct Drawn {
    edge: Edge,
    fraction: Option<Fraction>,
    /// Its last match or disposal.
    decision: Option<EventKind>,
}

#[derive(Default)]
pub struct Drawing {
    edges: Vec<Drawn>,
    /// The index of the edge between two ends that an event can still change. Of repeated edges
    /// that is the last one to be taken.
    live: HashMap<[VertexId; 2], usize>,
}

impl Drawing {
    /// Adds an edge, with the events of its step.
    pub fn push(&mut self, edge: Edge, events: &[Event]) -> Result<(), Refusal> {
        self.edges.try_reserve(1)?;
        self.live.try_reserve(1)?;
        let new = self.edges.len();
        self.edges.push(Drawn { edge, fraction: None, decision: None });
        // The new edge's fraction and match come last.
        let is_fraction = |event: &Event| matches!(event.kind, EventKind::Fraction(_));
        let own_fraction = events.iter().rposition(is_fraction);
        for (position, event) in events.iter().enumerate() {
            let is_new = event.kind == EventKind::Match || Some(position) == own_fraction;
            if is_new && !matches!(event.kind, EventKind::Fraction(x) if x.parts == 0) {
                self.live.insert(edge.ends(), new);
            }
            let drawn = &mut self.edges[if is_new { new } else { self.live[&event.edge.ends()] }];
            match event.kind {
                EventKind::Fraction(x) => drawn.fraction = Some(x),
                decision => drawn.decision = Some(decision),
            }
        }
        Ok(())
    }

    pub fn write(&self, out: &mut dyn Write, labels: &Labels, algorithm: Algorithm) -> io::Result<()> {
        let (mut out, placement) = (BufWriter::new(out), self.placement(labels, algorithm));
        let (layout, size, node) = match placement {
            Placement::Ranked => ("nodesep=0.3, ranksep=0.35", 13, "margin=\"0.1,0.05\""),
            Placement::Packed(..) => ("layout=neato, inputscale=72", 9, "margin=\"0.03,0.01\", color=gray75"),
            Placement::Loose => ("layout=sfdp", 8, "margin=0"),
        };
        writeln!(out, "graph matching {{")?;
        writeln!(out, "  graph [{layout}, outputorder=edgesfirst, fontname=Helvetica, pad=0.15];")?;
        writeln!(out, "  graph [label=<{}>];", legend(algorithm, matches!(placement, Placement::Packed(..))))?;
        let shape = "shape=box, style=\"rounded,filled\", fillcolor=white, width=0, height=0";
        writeln!(out, "  node [{shape}, {node}, fontname=Helvetica, fontsize={size}];")?;
        // Cut at a box's corner, a short edge would vanish.
        let clip = if let Placement::Packed(..) = placement { ", headclip=false, tailclip=false" } else { "" };
        writeln!(out, "  edge [fontname=Helvetica, fontsize={}{clip}];", size - 1)?;

        let mut declared = Vec::new();
        declared.try_reserve_exact(labels.len())?;
        declared.resize(labels.len(), false);
        for v in self.edges.iter().flat_map(|drawn| drawn.edge.ends()) {
            let id = v.0 as usize;
            if !std::mem::replace(&mut declared[id], true) {
                write!(out, "  n{id} [label=\"{}", escaped(labels.get(v)))?;
                if let Placement::Packed(forest, places) = &placement {
                    let hanger = forest.hangers[id].map(|hanger| self.caption(hanger.edge, algorithm, "\\n"));
                    let hanger = hanger.map_or(String::new(), |caption| format!("\\n{caption}"));
                    write!(out, "{hanger}\", pos=\"{:.0},{:.0}!", places[id][0], places[id][1])?;
                }
                writeln!(out, "\"];")?;
            }
        }
        for (index, &Drawn { edge, decision, .. }) in self.edges.iter().enumerate() {
            let (style, colour) = match decision {
                Some(EventKind::Match) => ("style=bold, penwidth=3, ", MATCHED),
                Some(_) => ("style=dashed, penwidth=1.5, ", DISPOSED),
                None => ("", NEVER_MATCHED),
            };
            let hangs = |forest: &Spanning, end: usize| forest.hangers[end].is_some_and(|hanger| hanger.edge == index);
            let (key, gap) = match &placement {
                Placement::Ranked => ("label", "  "),
                Placement::Packed(forest, _) if spanning::ends(edge).iter().any(|&end| hangs(forest, end)) => {
                    ("tooltip", "")
                }
                Placement::Packed(..) => ("xlabel", ""),
                Placement::Loose => ("tooltip", ""),
            };
            let caption = self.caption(index, algorithm, &format!("\\n{gap}"));
            writeln!(out, "  n{} -- n{} [{style}color=\"{colour}\", {key}=\"{gap}{caption}\"];", edge.u.0, edge.v.0)?;
        }
        writeln!(out, "}}")?;
        out.flush()
    }

    /// An edge's step and fraction, and after `line_end` any weight.
    fn caption(&self, index: usize, algorithm: Algorithm, line_end: &str) -> String {
        let Drawn { edge, fraction, .. } = self.edges[index];
        let fraction = fraction.map_or(String::new(), |x| format!(" {x}"));
        let weight = algorithm.is_weighted().then(|| shortest(edge.weight.get(), &mut ryu::Buffer::new()).to_owned());
        format!("#{}{fraction}{}", index + 1, weight.map_or(String::new(), |weight| format!("{line_end}w={weight}")))
    }

    fn placement(&self, labels: &Labels, algorithm: Algorithm) -> Placement {
        if self.edges.len() > MOST_PACKED {
            return Placement::Loose;
        }
        let edges: Vec<_> = self.edges.iter().map(|drawn| drawn.edge).collect();
        let forest = Spanning::new(&edges, labels.len());
        let leaves = forest.leaves();
        let width: usize =
            forest.order.iter().filter(|&&v| forest.hangers[v].is_none()).map(|&root| leaves[root]).sum();
        if width <= RANKED_LEAVES && forest.depths.iter().all(|&depth| depth <= RANKED_DEPTH) {
            return Placement::Ranked;
        }

        // A cell holds all but the longest tenth of the labels, and the frame has a screen's shape.
        let length = |&v: &usize| labels.get(VertexId(v as u32)).to_vec().chars().count();
        let mut lengths: Vec<_> = forest.order.iter().map(length).collect();
        lengths.sort_unstable();
        let characters = lengths[lengths.len() * 9 / 10].max(8) as f64;
        let cell = [5.2 * characters + 16.0, if algorithm.is_weighted() { 48.0 } else { 37.0 }];
        let area = forest.order.len() as f64 * cell[0] * cell[1];
        let half = [(area * 1.85).sqrt() / cell[0] / 2.0, (area / 1.85).sqrt() / cell[1] / 2.0];
        let places = packing::pack(&forest, half).into_iter().map(|[x, y]| [x * cell[0], y * cell[1]]).collect();
        Placement::Packed(forest, places)
    }
}

/// In Graphviz's HTML. No user's text goes into it.
fn legend(algorithm: Algorithm, is_packed: bool) -> String {
    let key =
        |colour: &str, line: &str, meaning: &str| format!("<font color=\"{colour}\"><b>{line}</b></font> {meaning}");
    let keys = [
        key(MATCHED, "&#9473;&#9473;&#9473;", "matched"),
        key(DISPOSED, "- - -", "disposed of"),
        key(NEVER_MATCHED, "&#9472;&#9472;&#9472;", "never matched"),
    ];
    let weight = if algorithm.is_weighted() { ", w=weight" } else { "" };
    let place = if is_packed { ", of the edge from a vertex towards the first in its tree" } else { "" };
    let keys = keys.join(" &#160; &#160; ");
    format!("<br/>{algorithm}: &#160; {keys}<br/>#order of arrival, chance of being matched at the end{weight}{place}")
}

/// Graphviz expands backslash sequences and HTML entities inside a quoted label.
fn escaped(label: Label<'_>) -> String {
    let Label::Text(text) = label else { return label.to_string() };
    let mut escaped = String::new();
    for (count, c) in text.chars().enumerate() {
        if count > 0 && count.is_multiple_of(PIECE_CHARS) {
            escaped.push_str("\" + \"");
        }
        match c {
            '"' | '\\' => escaped.extend(['\\', c]),
            '&' => escaped.push_str("&amp;"),
            '\n' => escaped.push_str("\\n"),
            _ if is_unprintable(c) => escaped.extend(['\\'].into_iter().chain(c.escape_default())),
            _ => escaped.push(c),
        }
    }
    escaped
}
