//! A run as a Graphviz graph: matched edges bold, disposed ones dashed, steps and fractions as
//! labels.

mod layout;
mod levels;

use std::collections::HashMap;
use std::io::{BufWriter, Write};

use bstr::ByteSlice;
use layout::{Layout, Point};
use levels::Levels;
use treematch::{Algorithm, Edge, Event, EventKind, Fraction, Refusal, VertexId};

use super::shortest;
use crate::failure::Failure;
use crate::labels::{Label, Labels};
use crate::shown::is_unprintable;

/// Graphviz reads no quoted string over 16 KiB, so longer ones are joined from pieces.
const PIECE_CHARS: usize = 1000;

/// Within all of these, `dot` can show every label on a screen.
const MOST_LABELLED_EDGES: usize = 60;
const MOST_LABELLED_LEVELS: usize = 14;
const MOST_LABELLED_WIDTH: usize = 16;

const MATCHED: &str = "#0b4f9e";
const DISPOSED: &str = "#d55e00";
const ARRIVING: &str = "#f0c800";
const NEVER_MATCHED: &str = "gray60";

struct Drawn {
    edge: Edge,
    fraction: Option<Fraction>,
    /// Its last match, rematch or disposal.
    decision: Option<EventKind>,
}

pub struct Drawing {
    algorithm: Algorithm,
    seed: u64,
    /// The step to show, if not the last. Later edges only hold their places.
    step: Option<usize>,
    /// The denominator of the fractions, if the algorithm has any.
    whole: Option<u8>,
    edges: Vec<Drawn>,
    /// The index of the edge between two ends that an event can still change. Of repeated edges
    /// that is the last one to be taken.
    live: HashMap<[VertexId; 2], usize>,
}

impl Drawing {
    pub fn new(algorithm: Algorithm, seed: u64, step: Option<usize>) -> Drawing {
        Drawing { algorithm, seed, step, whole: None, edges: Vec::new(), live: HashMap::new() }
    }

    fn has_arrived(&self, index: usize) -> bool {
        self.step.is_none_or(|step| index < step)
    }

    /// How many edges have arrived in the picture.
    fn shown(&self) -> usize {
        self.step.map_or(self.edges.len(), |step| step.min(self.edges.len()))
    }

    /// Adds an edge, with the events of its step.
    pub fn push(&mut self, edge: Edge, events: &[Event]) -> Result<(), Refusal> {
        self.edges.try_reserve(1)?;
        // An insertion makes room for one more even if its key is there.
        self.live.try_reserve(events.len() + 1)?;
        let new = self.edges.len();
        self.edges.push(Drawn { edge, fraction: None, decision: None });
        // The new edge's fraction and match come last.
        let is_fraction = |event: &Event| matches!(event.kind, EventKind::Fraction(_));
        let own_fraction = events.iter().rposition(is_fraction);
        if let Some(EventKind::Fraction(x)) = own_fraction.map(|position| events[position].kind) {
            self.whole = Some(x.whole);
        }
        for (position, event) in
            events.iter().enumerate().take(if self.has_arrived(new) { usize::MAX } else { 0 })
        {
            let age = match event.kind {
                EventKind::Rematch { age, .. } => Some(age as usize),
                kind => (kind == EventKind::Match || Some(position) == own_fraction).then_some(0),
            };
            if let Some(age) =
                age.filter(|_| !matches!(event.kind, EventKind::Fraction(x) if x.parts == 0))
            {
                self.live.insert(event.edge.ends(), new - age);
            }
            let drawn =
                &mut self.edges[age.map_or_else(|| self.live[&event.edge.ends()], |age| new - age)];
            match event.kind {
                EventKind::Fraction(x) => drawn.fraction = Some(x),
                decision => drawn.decision = Some(decision),
            }
        }
        Ok(())
    }

    pub fn write(&self, out: &mut dyn Write, labels: &Labels) -> Result<(), Failure> {
        let levels = Levels::new(self.edges.iter().map(|drawn| drawn.edge), labels.len())?;
        let is_small = self.edges.len() <= MOST_LABELLED_EDGES
            && levels.widths.len() <= MOST_LABELLED_LEVELS
            && levels.widest() <= MOST_LABELLED_WIDTH;
        let layout = if is_small { None } else { Some(Layout::new(&levels)?) };
        let mut has_arrived = levels::filled(labels.len(), false)?;
        let arrived = self.edges.iter().take(self.step.unwrap_or(usize::MAX));
        arrived
            .flat_map(|drawn| drawn.edge.ends())
            .for_each(|v| has_arrived[usize::from(v)] = true);

        let (graph, node) = match layout {
            None => (
                "nodesep=0.3, ranksep=0.35",
                "shape=box, style=rounded, width=0, height=0, margin=\"0.1,0.05\"",
            ),
            Some(_) => ("layout=nop2, outputorder=edgesfirst", "shape=point, width=0.06"),
        };
        let mut out = BufWriter::new(out);
        writeln!(out, "graph matching {{\n  graph [{graph}, fontname=Helvetica, pad=0.15];")?;
        writeln!(out, "  graph [label=<{}>];", self.legend(is_small))?;
        writeln!(
            out,
            "  node [{node}, fontname=Helvetica, fontsize=13];\n  edge [fontname=Courier, fontsize=12];"
        )?;
        let position = |Point { x, y }: Point| format!("{x:.1},{y:.1}");
        for (id, spot) in
            levels.spots.iter().enumerate().filter_map(|(id, spot)| Some((id, (*spot)?)))
        {
            let label =
                escaped(labels.get(VertexId(id as u32)), if is_small { r"\\" } else { r"\\\\" });
            let pale = if has_arrived[id] { "" } else { ", color=gray85, fontcolor=gray75" };
            match &layout {
                None => writeln!(out, "  n{id} [label=\"{label}\"{pale}];")?,
                Some(it) => writeln!(
                    out,
                    "  n{id} [tooltip=\"{label}\", pos=\"{}\"{pale}];",
                    position(it.place(spot))
                )?,
            }
        }
        for (index, &Drawn { edge, decision, .. }) in self.edges.iter().enumerate() {
            let (style, colour) = match decision {
                Some(EventKind::Match | EventKind::Rematch { .. }) => {
                    ("style=bold, penwidth=3, ", MATCHED)
                }
                Some(_) => ("style=dashed, penwidth=1.5, ", DISPOSED),
                None if self.has_arrived(index) => ("", NEVER_MATCHED),
                None => ("style=invis, ", NEVER_MATCHED),
            };
            // Graphviz draws a line for each colour, side by side.
            let rim = if index + 1 == self.shown() {
                format!("{ARRIVING}:").repeat(2)
            } else {
                String::new()
            };
            let colour = format!("{rim}{colour}:{rim}");
            let colour = colour.trim_end_matches(':');
            write!(out, "  n{} -- n{} [{style}color=\"{colour}\", ", edge.u, edge.v)?;
            let Some((layout, [Some(u), Some(v)])) = layout
                .as_ref()
                .map(|it| (it, edge.ends().map(|end| levels.spots[usize::from(end)])))
            else {
                writeln!(out, "label=\" {}\"];", self.caption(index, "\\n "))?;
                continue;
            };
            // A spline whose control points are its corners runs straight between them.
            let corners: Vec<_> = layout.route(u, v).into_iter().map(position).collect();
            let spline: String =
                corners.windows(2).map(|pair| format!(" {} {1} {1}", pair[0], pair[1])).collect();
            writeln!(
                out,
                "tooltip=\"{}\", pos=\"{}{spline}\"];",
                self.caption(index, " "),
                corners[0]
            )?;
        }
        writeln!(out, "}}")?;
        Ok(out.flush()?)
    }

    /// An edge's step and fraction, and after `gap` any weight. Its length is the same at every
    /// step, since the lengths of the labels steer `dot`.
    fn caption(&self, index: usize, gap: &str) -> String {
        let (Drawn { edge, fraction, .. }, mut caption) =
            (&self.edges[index], format!("#{}", index + 1));
        if let Some(whole) = self.whole {
            let (chance, width) = (
                format!("{}/{whole}", fraction.map_or(0, |x| x.parts)),
                2 * whole.to_string().len() + 1,
            );
            caption += &format!(" p={chance:width$}");
        }
        if self.algorithm.is_weighted() {
            caption += &format!("{gap}w={}", shortest(edge.weight.get(), &mut ryu::Buffer::new()));
        }
        caption
    }

    /// In Graphviz's HTML. No user's text goes into it, and its longest line is the same at every
    /// step.
    fn legend(&self, is_small: bool) -> String {
        let key =
            |colour: &str, line: &str| format!("<font color=\"{colour}\"><b>{line}</b></font>");
        let [matched, disposed, never, arriving] = [
            key(MATCHED, "&#9473;&#9473;&#9473;"),
            key(DISPOSED, "- - -"),
            key(NEVER_MATCHED, "&#9472;&#9472;&#9472;"),
            key(ARRIVING, "&#9552;&#9552;&#9552;"),
        ];
        let (Drawing { algorithm, seed, .. }, count) = (self, self.edges.len());
        let (spec, step) = (algorithm.spec().replace(':', " at "), self.shown());
        let weight = if algorithm.is_weighted() { ", w=weight" } else { "" };
        let chance = if self.whole.is_some() { ", p=chance of being matched now" } else { "" };
        let place = if is_small {
            "On each edge"
        } else {
            "Point at a dot for its name, or at an edge for"
        };
        format!(
            "<br/>{spec}, seed {seed}<br/>after {step} of {count} edges<br/>\
             {matched} matched &#160; &#160; {disposed} disposed of &#160; &#160; {never} never matched &#160; &#160; {arriving} just arrived<br/>\
             {place}: #order of arrival{chance}{weight}"
        )
    }
}

/// Graphviz expands backslash sequences and HTML entities inside a quoted label, and the former
/// twice in a tooltip. So `backslash` is how to write one.
fn escaped(label: Label<'_>, backslash: &str) -> String {
    let Label::Text(text) = label else { return label.to_string() };
    let mut escaped = String::new();
    for (count, c) in text.chars().enumerate() {
        if count > 0 && count.is_multiple_of(PIECE_CHARS) {
            escaped.push_str("\" + \"");
        }
        match c {
            '"' => escaped.push_str("\\\""),
            '\\' => escaped.push_str(backslash),
            '&' => escaped.push_str("&amp;"),
            '\n' => escaped.push_str("\\n"),
            _ if is_unprintable(c) => {
                escaped.extend(backslash.chars().chain(c.escape_default().skip(1)))
            }
            _ => escaped.push(c),
        }
    }
    escaped
}
