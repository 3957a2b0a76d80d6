//! The rows and reports that the commands write.

use std::io;

use super::{Rows, shortest};
use crate::labels::Labels;
use crate::offline::compare::Standing;
use crate::table::STAGE;
use crate::{Algorithm, Dual, Event, EventKind, Summary, VertexId};

/// Writes the matches and disposals among `events`.
pub(crate) fn decisions(rows: &mut Rows<'_>, events: &[Event], labels: &Labels, weighted: bool) -> io::Result<()> {
    for (i, event) in events.iter().enumerate() {
        prefetch_labels(&events[i..], labels);
        match event.kind {
            EventKind::Match => rows.word("event", "match"),
            EventKind::Dispose => rows.word("event", "dispose"),
            EventKind::Fraction(_) => continue,
        };
        rows.integer("step", event.step).edge(event.edge, labels, weighted).end()?;
    }
    Ok(())
}

/// Writes the fractions among `events`.
pub(crate) fn fractions(rows: &mut Rows<'_>, events: &[Event], labels: &Labels) -> io::Result<()> {
    for (i, event) in events.iter().enumerate() {
        prefetch_labels(&events[i..], labels);
        if let EventKind::Fraction(x) = event.kind {
            rows.word("event", "fraction").integer("step", event.step);
            rows.edge(event.edge, labels, false).fraction("x", x).end()?;
        }
    }
    Ok(())
}

#[inline(always)]
fn prefetch_labels(coming: &[Event], labels: &Labels) {
    if let Some(far) = coming.get(4 * STAGE) {
        far.edge.ends().into_iter().for_each(|end| labels.prefetch(end));
        coming[2 * STAGE].edge.ends().into_iter().for_each(|end| labels.prefetch_text(end));
    }
}

pub(crate) fn dual(rows: &mut Rows<'_>, v: VertexId, dual: Dual, labels: &Labels) -> io::Result<()> {
    rows.label("vertex", labels.get(v));
    match dual {
        Dual::Fraction(x) => rows.fraction("dual", x).end(),
        Dual::Weight(weight) => rows.number("dual", weight).end(),
    }
}

/// A whole run of the filter.
pub(crate) struct Totals {
    pub algorithm: Algorithm,
    pub seed: u64,
    /// Roots and invalid lines.
    pub skipped: u64,
    pub summary: Summary,
}

impl Totals {
    pub fn write(&self, rows: &mut Rows<'_>) -> io::Result<()> {
        let Summary { edges, vertices, matches, disposals, size, value, expected, .. } = self.summary;
        rows.word("algorithm", self.algorithm.name()).integer("seed", self.seed);
        rows.integer("edges", edges).integer("vertices", vertices).integer("skipped", self.skipped);
        rows.integer("matches", matches).integer("disposals", disposals).integer("size", size);
        rows.number("value", value).number("expected", expected).end()
    }

    pub fn for_people(&self) -> String {
        let Summary { edges, vertices, matches, disposals, size, value, expected, .. } = self.summary;
        let Totals { algorithm, seed, skipped, .. } = self;
        let weight = if algorithm.is_weighted() { format!(", weight {}", rounded(value)) } else { String::new() };
        let measure = if algorithm.is_weighted() { "weight" } else { "size" };
        let expected = expected.map_or("not known exactly".into(), |mean| format!("{measure} {}", rounded(mean)));
        format!(
            "algorithm  {}, seed {seed}\n\
             input      {edges} edges, {vertices} vertices, {skipped} rows skipped\n\
             decisions  {matches} matches, {disposals} disposals\n\
             matching   size {size}{weight}\n\
             expected   {expected}\n",
            algorithm.name()
        )
    }
}

/// Three decimals, where that hides nothing large.
fn rounded(number: f64) -> String {
    if (1.0..1e15).contains(&number) {
        format!("{number:.3}").trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        let four_digits = format!("{number:.3e}").parse().unwrap_or(number);
        shortest(four_digits, &mut ryu::Buffer::new()).to_owned()
    }
}

fn guarantee(algorithm: Algorithm) -> Option<f64> {
    Some(algorithm.guarantee()).filter(|&ratio| ratio > 0.0)
}

pub(crate) fn standings(rows: &mut Rows<'_>, standings: &[Standing]) -> io::Result<()> {
    rows.header("algorithm,expected,optimum,ratio,guarantee,disposals", false);
    for standing in standings {
        rows.word("algorithm", standing.algorithm.name()).number("expected", standing.expected);
        rows.number("optimum", standing.optimum).number("ratio", standing.ratio());
        rows.number("guarantee", guarantee(standing.algorithm)).number("disposals", standing.disposals);
        if standing.is_estimate && rows.is_json() {
            rows.boolean("estimate", true);
        }
        rows.end()?;
    }
    rows.flush()
}

/// An aligned table, in which `~` marks an estimate.
pub(crate) fn standings_table(standings: &[Standing]) -> String {
    let row = |standing: &Standing| {
        let mark = if standing.is_estimate { "~" } else { "" };
        let share = |ratio: Option<f64>, mark| ratio.map_or("-".into(), |ratio| format!("{mark}{ratio:.4}"));
        [
            standing.algorithm.name().to_owned(),
            format!("{mark}{}", rounded(standing.expected)),
            standing.optimum.map_or("-".into(), rounded),
            share(standing.ratio(), mark),
            share(guarantee(standing.algorithm), ""),
            format!("{mark}{}", rounded(standing.disposals)),
        ]
    };
    let header = ["algorithm", "expected", "optimum", "ratio", "guarantee", "disposals"].map(String::from);
    let rows: Vec<_> = [header].into_iter().chain(standings.iter().map(row)).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let line = |row: &[String; 6]| {
        let figures = (1..row.len()).map(|i| format!("  {:>1$}", row[i], width(i)));
        format!("{:1$}{2}\n", row[0], width(0), figures.collect::<String>())
    };
    rows.iter().map(line).collect()
}
