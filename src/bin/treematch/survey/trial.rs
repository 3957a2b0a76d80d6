//! Reads a sample with the real reader, under some options.

use std::io::Cursor;

use csv::ByteRecord;
use treematch::{Edge, Refusal};

use super::Sample;
use super::linkage::{Linkage, MOST_ROWS};
use crate::input::signs::is_most;
use crate::input::{
    self, Batch, Column, Demands, NonEdgeKind, Note, Options, Problem, ProblemAtLine, Reading,
    RowAction, Source,
};
use crate::labels::{BulkIndex, Labels};

/// An edge, and the line that it is on.
#[derive(Clone, Copy)]
pub struct EdgeAtLine {
    pub edge: Edge,
    pub line: u64,
}

pub struct Trial {
    pub options: Options,
    /// `None` if the reader never came as far as choosing the ends.
    pub reading: Option<Reading>,
    index: BulkIndex,
    pub edges: Vec<EdgeAtLine>,
    /// How many rows are removals.
    pub removals: usize,
    pub is_weighted: bool,
    /// The ends of the roots, whose ids a parent can refer to.
    passed: ByteRecord,
    pub roots: u64,
    pub notes: Vec<Note>,
    /// How many lines are invalid, how many of those for their weight, and the first of them.
    pub invalid: usize,
    pub bad_weights: usize,
    pub first_invalid: Option<ProblemAtLine>,
    /// The bad weights that are amounts all the same, in a spelling that is not read.
    pub misspelled_weights: usize,
    /// The invalid lines that `flatten` left out of the sample, if it made that.
    pub lost_before: usize,
    pub fatal: Option<ProblemAtLine>,
    pub link: Linkage,
    /// Which end the link takes for the parent.
    pub parent: usize,
}

impl Trial {
    pub fn run(sample: &Sample, options: Options) -> Trial {
        // The sample is decoded already, and may end in the middle of a quoted field.
        let demands = Demands {
            utf8_only: false,
            answers_every_record: true,
            lists_lone_items: false,
            ..options.demands.clone()
        };
        let tried =
            Options { encoding: None, whole_lines: !sample.is_whole, demands, ..options.clone() };
        let mut trial = Trial {
            index: BulkIndex::new(options.sides),
            options,
            reading: None,
            edges: Vec::new(),
            removals: 0,
            is_weighted: false,
            passed: ByteRecord::new(),
            roots: 0,
            notes: Vec::new(),
            invalid: 0,
            bad_weights: 0,
            misspelled_weights: 0,
            lost_before: 0,
            first_invalid: None,
            fatal: None,
            link: Linkage::default(),
            parent: 1,
        };
        let source = Source::stdin(Box::new(Cursor::new(sample.text.clone())));
        input::read(vec![source], &tried, |mut batch| trial.take(&mut batch).ok().map(|()| batch));

        (trial.link, trial.parent) = trial.link_among(MOST_ROWS);
        trial
    }

    /// Reads with `options`, but goes back to those `given` wherever that gives the same edges.
    pub fn with_fewest_options(sample: &Sample, options: Options, given: &Options) -> Trial {
        let mut trial = Trial::run(sample, options);
        let simplifications: [fn(&mut Options, &Options); 4] = [
            |it, given| it.skip_lines = given.skip_lines,
            |it, given| it.format = given.format,
            |it, given| it.delimiter = given.delimiter,
            |it, given| it.header = given.header,
        ];
        for simplify in simplifications {
            let mut options = trial.options.clone();
            simplify(&mut options, given);
            let simpler = Trial::run(sample, options);
            let is_as_sure =
                simpler.invalid <= trial.invalid && simpler.notes.len() <= trial.notes.len();
            if simpler.works() && is_as_sure && simpler.has_the_edges_of(&trial) {
                trial = simpler;
            }
        }
        trial
    }

    /// The labels of the first roots and of the first edges, up to so many of each.
    pub fn rows(&self, most: usize) -> Vec<[Vec<u8>; 2]> {
        let roots = (0..self.passed.len() / 2)
            .map(|row| [0, 1].map(|end| self.passed[2 * row + end].to_vec()));
        let edges = self
            .edges
            .iter()
            .map(|seen| seen.edge.ends().map(|end| self.labels().get(end).to_vec()));
        roots.take(most).chain(edges.take(most)).collect()
    }

    /// The link among those rows, and the end that it takes for the parent.
    pub fn link_among(&self, most: usize) -> (Linkage, usize) {
        let rows = self.rows(most);
        Linkage::between(
            rows.iter().map(|[u, v]| [&u[..], &v[..]]),
            self.reading.as_ref().and_then(|it| it.parent),
        )
    }

    fn take(&mut self, batch: &mut Batch) -> Result<(), Refusal> {
        let mut ids = Vec::new();
        self.index.intern_all(&batch.ends, &mut ids)?;
        let seen = |(row, ends): (usize, &[_])| EdgeAtLine {
            edge: Edge::weighted(ends[0], ends[1], batch.weight(row)),
            line: batch.line(row),
        };
        let is_arrival = |&(row, _): &(usize, _)| batch.action(row) == RowAction::ARRIVAL;
        let before = self.edges.len();
        self.edges.extend(ids.chunks(2).enumerate().filter(is_arrival).map(seen));
        self.removals += batch.rows() - (self.edges.len() - before);
        self.is_weighted |= batch.is_weighted();
        self.reading = batch.reading.take();
        // Before the first record has shown the layout, a root comes with no note.
        let mut is_root = true;
        for input::NonEdge { line, kind, .. } in batch.non_edges.drain(..) {
            match kind {
                NonEdgeKind::Note(note) => {
                    is_root = matches!(note, Note::Root | Note::OwnParent | Note::PlainRoot);
                    let is_new = self
                        .notes
                        .iter()
                        .all(|it| std::mem::discriminant(it) != std::mem::discriminant(&note));
                    self.notes.extend(is_new.then_some(note));
                }
                NonEdgeKind::Counted(count) if is_root => self.roots += count,
                NonEdgeKind::Skipped(record) if is_root => {
                    self.passed.extend(
                        record
                            .ends
                            .map(|end| if self.options.is_null(&end) { Vec::new() } else { end }),
                    );
                }
                NonEdgeKind::Invalid(problem) => {
                    is_root = false;
                    self.invalid += 1;
                    self.bad_weights += usize::from(matches!(problem, Problem::Weight { .. }));
                    self.misspelled_weights += usize::from(
                        matches!(problem, Problem::Weight { why, .. } if why.is_of_spelling()),
                    );
                    self.first_invalid.get_or_insert(ProblemAtLine { line, problem });
                }
                NonEdgeKind::Fatal(problem) => self.fatal = Some(ProblemAtLine { line, problem }),
                _ => {}
            }
        }
        Ok(())
    }

    /// Whether it has the right fields, and only fails to read how their weights are written.
    pub fn has_misspelled_weights(&self) -> bool {
        self.misspelled_weights > 0 && is_most(self.misspelled_weights, self.invalid)
    }

    /// The field by which some record looks like a removal, though none is named for that.
    pub fn suspected_action(&self) -> Option<&Column> {
        self.notes
            .iter()
            .find_map(|note| if let Note::Removal(field) = note { Some(field) } else { None })
    }

    pub fn labels(&self) -> &Labels {
        &self.index.labels
    }

    /// Whether it read any edge, and came to the end.
    pub fn works(&self) -> bool {
        self.fatal.is_none() && !self.edges.is_empty()
    }

    /// Whether it works, or read a table of ids and parents in which all are roots.
    pub fn is_usable(&self) -> bool {
        let has_ids = self.reading.as_ref().is_some_and(|reading| reading.has_ids);
        self.works() || (self.fatal.is_none() && self.invalid == 0 && has_ids && self.roots > 0)
    }

    /// Whether the two read the same labels from the same lines.
    pub fn has_the_edges_of(&self, other: &Trial) -> bool {
        let is_same = |(a, b): (&EdgeAtLine, &EdgeAtLine)| {
            a.line == b.line
                && self.labels().names(b.edge.ends().map(|end| other.labels().get(end)), a.edge)
        };
        self.edges.len() == other.edges.len() && self.edges.iter().zip(&other.edges).all(is_same)
    }
}
