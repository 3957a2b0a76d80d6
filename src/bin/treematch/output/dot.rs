//! A run as a Graphviz graph: matched edges bold, disposed ones dashed, fractions as labels.

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};

use bstr::ByteSlice;

use super::shortest;
use crate::labels::{Label, Labels};
use crate::shown::is_unprintable;
use treematch::{Algorithm, Edge, Event, EventKind, Fraction, Refusal, VertexId};

/// Graphviz reads no quoted string over 16 KiB, so longer ones are joined from pieces.
const PIECE_CHARS: usize = 1000;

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
        let weighted = algorithm.is_weighted();
        let mut out = BufWriter::new(out);
        writeln!(out, "graph matching {{")?;
        let mut declared = vec![false; labels.len()];
        for v in self.edges.iter().flat_map(|drawn| drawn.edge.ends()) {
            if !std::mem::replace(&mut declared[v.0 as usize], true) {
                writeln!(out, "  n{} [label=\"{}\"];", v.0, escaped(labels.get(v)))?;
            }
        }
        for &Drawn { edge, fraction, decision } in &self.edges {
            let style = match decision {
                Some(EventKind::Match) => "style=bold, penwidth=3",
                Some(_) => "style=dashed",
                None => "color=gray60",
            };
            let weight = weighted.then(|| format!("w={}", shortest(edge.weight.get(), &mut ryu::Buffer::new())));
            let label: Vec<String> = fraction.map(|x| x.to_string()).into_iter().chain(weight).collect();
            writeln!(out, "  n{} -- n{} [{style}, label=\"{}\"];", edge.u.0, edge.v.0, label.join("\\n"))?;
        }
        writeln!(out, "}}")?;
        out.flush()
    }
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
