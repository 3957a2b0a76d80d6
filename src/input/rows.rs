//! Turns the fields of a record into an edge, a root or a problem.

use bstr::ByteSlice;

use super::layout::{Layout, Start};
use super::notice::Note;
use super::record::Fields;
use super::watch::Watch;
use super::weight::{WeightReader, looks_numeric};
use super::{Batch, NoticeKind, Options, Problem, Weights};
use crate::labels::Label;
use crate::shown::Shown;

pub(super) struct Rows {
    pub layout: Layout,
    weights: WeightReader,
    /// Whether the first edge has come, and settled if weights are read.
    pub begun: bool,
    pub watch: Watch,
}

impl Rows {
    pub fn new(layout: Layout) -> Rows {
        Rows { weights: WeightReader::new(layout.delimiter), begun: false, watch: Watch::new(&layout), layout }
    }

    /// The width of a line, if a line of integers is certain to be the edge `u,v[,w]` and no more.
    pub fn integer_width(&self, options: &Options) -> Option<usize> {
        let Layout { width, ref columns, ref start, .. } = self.layout;
        let is_certain = (columns.u, columns.v) == (0, 1)
            && columns.weight.is_none_or(|column| column == 2)
            && !matches!(start, Start::MatrixMarket)
            && !options.comment.iter().any(u8::is_ascii_digit)
            && !options.nulls.iter().any(|null| matches!(Label::new(null), Label::Number(_)))
            && self.watch.ignores_numbers();
        is_certain.then_some(width)
    }

    /// A record may have empty fields to spare, and a root may stop after its ends.
    pub fn check_width(&self, fields: &csv::ByteRecord, options: &Options) -> Option<Problem> {
        let Layout { width, delimiter, ref columns, .. } = self.layout;
        let ends = fields.get(columns.u).zip(fields.get(columns.v));
        let is_root = ends.is_some_and(|(u, v)| options.is_null(u) || options.is_null(v));
        let is_ragged = (fields.len() < width && !is_root) || fields.iter().skip(width).any(|field| !field.is_empty());
        is_ragged.then(|| Problem::Width {
            found: fields.len(),
            expected: width,
            delimiter,
            early: self.watch.is_at_second(),
        })
    }

    /// The labels of a record's ends, or `None` if it is no edge.
    #[inline(always)]
    pub fn ends<'a>(
        &mut self,
        fields: &'a impl Fields,
        line: u64,
        options: &Options,
        batch: &mut Batch,
    ) -> Option<[&'a [u8]; 2]> {
        let (u, v) = (fields.field(self.layout.columns.u), fields.field(self.layout.columns.v));
        if options.is_null(u) || options.is_null(v) {
            if (0..fields.count()).any(|i| !fields.field(i).is_empty()) {
                batch.roots(line, 1);
            }
            return None;
        }
        let is_diagonal = matches!(self.layout.start, Start::MatrixMarket) && u == v;
        (!is_diagonal).then_some([u, v])
    }

    /// Settles, at the file's first edge, whether weights are read.
    pub fn begin(
        &mut self,
        fields: &impl Fields,
        line: u64,
        options: &mut Options,
        batch: &mut Batch,
    ) -> Result<(), Problem> {
        self.begun = true;
        let columns = &mut self.layout.columns;
        if let (Some(name), Some(column)) = (columns.doubtful_weight.take(), columns.weight) {
            let first = fields.field(column);
            match options.weights {
                Weights::IfPresent if !first.is_empty() && !looks_numeric(first) => {
                    columns.weight = None;
                    batch.note(line, Note::NotWeights(name));
                }
                Weights::IfPresent | Weights::Required => batch.note(line, Note::WeightByPlace(name)),
                Weights::Ignored | Weights::Absent => columns.weight = None,
            }
        }
        match (options.weights, columns.weight) {
            (Weights::Required, None) => return Err(Problem::NoWeights),
            (Weights::IfPresent, None) => options.weights = Weights::Absent,
            (Weights::IfPresent, Some(_)) => options.weights = Weights::Required,
            (Weights::Absent, Some(_)) => batch.note(line, Note::LateWeights),
            _ => {}
        }
        columns.weight = columns.weight.filter(|_| options.weights == Weights::Required);
        Ok(())
    }

    #[inline(always)]
    pub fn push(&mut self, ends: [&[u8]; 2], fields: &impl Fields, line: u64, options: &Options, batch: &mut Batch) {
        if options.utf8_only
            && let Some(label) = ends.into_iter().find(|label| !label.is_utf8())
        {
            return batch.notify(Some(line), NoticeKind::Invalid(Problem::NotUtf8(Shown::brief(label).to_string())));
        }
        let weight = match self.layout.columns.weight.map(|column| self.weights.read(fields.field(column))) {
            Some(Err(problem)) => return batch.notify(Some(line), NoticeKind::Invalid(problem)),
            Some(Ok(weight)) => Some(weight),
            None => None,
        };
        self.watch.edge(ends, line, batch);
        batch.push(line, [Label::new(ends[0]), Label::new(ends[1])], weight);
    }
}
