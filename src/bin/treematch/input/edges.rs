//! Turns the fields of a record into an edge, a root or a problem, whatever the format.

use bstr::ByteSlice;

use crate::input::columns::{Selection, list};
use crate::input::diagnosis::checks::MisreadChecks;
use crate::input::dialect::layout::{Layout, Start};
use crate::input::dialect::record::Fields;
use crate::input::numbers::{is_number, looks_numeric};
use crate::input::weight::WeightReader;
use crate::input::{Batch, NonEdgeKind, Note, Options, Problem, SkippedRecord, Weights, spelling};
use crate::labels::Label;
use crate::shown::Shown;

pub struct EdgeReader {
    pub layout: Layout,
    /// The kept fields are JSON as it was written.
    pub keeps_json: bool,
    /// A record has a place for a weight even where it has none.
    pub weight_is_optional: bool,
    weights: WeightReader,
    /// Whether the first edge has come, and settled if weights are read.
    pub begun: bool,
    /// The place of a weight that the first edge did not have.
    late_weight: Option<usize>,
    /// The ends of the header, if a record that has them may repeat it.
    header_ends: Option<[Vec<u8>; 2]>,
    /// Scratch for the ends, if they are respelled.
    spelled: Option<[Vec<u8>; 2]>,
    pub checks: MisreadChecks,
}

/// Answers for a record that is no edge, if each is to be answered.
pub fn skip(fields: &impl Fields, columns: &Selection, is_json: bool, options: &Options, batch: &mut Batch) {
    if options.demands.answers_every_record {
        let field = |at: usize| if at < fields.count() { fields.field(at) } else { b"" };
        let mut record = SkippedRecord { ends: columns.ends.map(|end| field(end).to_vec()), ..<_>::default() };
        record.kept.push(columns.kept.iter().map(|&at| field(at)), is_json);
        let has_weight = columns.weight.is_some() && columns.doubtful_weight.is_none();
        record.has_early_weight = (batch.weighing == Weights::IfPresent).then_some(has_weight);
        batch.push_other(None, NonEdgeKind::Skipped(Box::new(record)));
    }
}

/// The same for one whose fields are not known.
pub fn skip_unread(options: &Options, batch: &mut Batch) {
    skip(&csv::ByteRecord::new(), &Selection::default(), false, options, batch);
}

pub fn invalid_unread(line: u64, problem: Problem, options: &Options, batch: &mut Batch) {
    batch.push_other(Some(line), NonEdgeKind::Invalid(problem));
    skip_unread(options, batch);
}

impl EdgeReader {
    pub fn new(layout: Layout, options: &Options) -> EdgeReader {
        let is_matrix = matches!(layout.start, Start::MatrixMarket(_));
        let header_ends = match &layout.start {
            Start::Header(header) if header.can_repeat => {
                Some(layout.columns.ends.map(|end| header.names[end].to_vec()))
            }
            _ => None,
        };
        EdgeReader {
            keeps_json: false,
            weight_is_optional: false,
            weights: WeightReader::new(layout.delimiter, is_matrix),
            begun: false,
            late_weight: None,
            header_ends,
            spelled: (is_matrix || options.numeric_ids || !options.prefixes.is_empty()).then(Default::default),
            checks: MisreadChecks::new(&layout, options),
            layout,
        }
    }

    /// The width of a line, if a line of integers is certain to be the edge `u,v[,w]` and no more,
    /// provided that its ends differ and neither is below [`MisreadChecks::least_plain_integer`].
    pub fn integer_width(&self, options: &Options) -> Option<usize> {
        let Layout { width, ref columns, ref start, .. } = self.layout;
        let is_certain = columns.ends == [0, 1]
            && columns.weight.is_none_or(|column| column == 2)
            && columns.kept.is_empty()
            && options.prefixes.is_empty()
            && !matches!(start, Start::MatrixMarket(_))
            && !self.header_ends.iter().flatten().any(|name| looks_numeric(name))
            && !options.comment.iter().any(u8::is_ascii_digit)
            && !options.nulls.iter().any(|null| matches!(Label::new(null), Label::Number(_)))
            && self.checks.ignore_integers();
        is_certain.then_some(width)
    }

    /// Takes a record that has all the columns, or is a root. Fails if nothing more can be read.
    #[inline(always)]
    pub fn take(
        &mut self,
        fields: &impl Fields,
        line: u64,
        options: &Options,
        batch: &mut Batch,
    ) -> Result<(), Problem> {
        if self.layout.columns.rival_id.is_some() {
            self.settle_id(fields, options);
        }
        let ends = [fields.field(self.layout.columns.ends[0]), fields.field(self.layout.columns.ends[1])];
        // The first bytes nearly always differ, which spares a call to compare the rest.
        if self.header_ends.as_ref().is_some_and(|[u, v]| u.first() == ends[0].first() && [u, v] == ends)
            && self.repeats_header(fields)
        {
            self.pass_over(fields, line, Note::RepeatedHeader, options, batch);
            Ok(())
        } else if self.spelled.is_some() {
            self.take_respelled(ends, fields, line, options, batch)
        } else {
            self.take_ends(ends, fields, line, options, batch)
        }
    }

    /// A root has no parent to tell by.
    #[cold]
    fn settle_id(&mut self, fields: &impl Fields, options: &Options) {
        let columns = &mut self.layout.columns;
        let is_root = |end: usize| options.is_null(fields.field(end)) || self.checks.is_null_parent(fields.field(end));
        if fields.count() >= self.layout.width && !columns.ends.into_iter().any(is_root) {
            columns.settle_id(|at| fields.field(at));
            if let (Some(ends), Start::Header(header)) = (&mut self.header_ends, &self.layout.start) {
                *ends = columns.ends.map(|end| header.names[end].to_vec());
            }
        }
    }

    #[inline(never)]
    fn take_respelled(
        &mut self,
        ends: [&[u8]; 2],
        fields: &impl Fields,
        line: u64,
        options: &Options,
        batch: &mut Batch,
    ) -> Result<(), Problem> {
        let mut spelled = self.spelled.take().unwrap_or_default();
        let respelled = ends.into_iter().zip(&mut spelled).try_for_each(|(end, spelled)| match &self.layout.start {
            _ if options.is_null(end) => {
                spelled.clear();
                Ok(())
            }
            Start::MatrixMarket(matrix) => spelling::index(end, matrix.size, spelled),
            _ => spelling::respell(end, options, spelled),
        });
        let outcome = match respelled {
            Ok(()) => self.take_ends([&spelled[0], &spelled[1]], fields, line, options, batch),
            Err(problem) => {
                self.invalid(fields, line, problem, options, batch);
                Ok(())
            }
        };
        self.spelled = Some(spelled);
        outcome
    }

    #[inline(always)]
    fn take_ends(
        &mut self,
        ends: [&[u8]; 2],
        fields: &impl Fields,
        line: u64,
        options: &Options,
        batch: &mut Batch,
    ) -> Result<(), Problem> {
        let parent = self.layout.columns.parent;
        let is_loop = || ends[0].last() == ends[1].last() && ends[0] == ends[1];
        if options.is_null(ends[0])
            || options.is_null(ends[1])
            || parent.is_some_and(|parent| self.checks.is_null_parent(ends[parent]))
            || ((parent.is_some() || options.self_roots) && is_loop())
        {
            if !fields.is_blank() {
                self.checks.root(ends, &self.layout.columns, options);
                self.pass_over(fields, line, Note::Root, options, batch);
            }
            return Ok(());
        }
        if matches!(self.layout.start, Start::MatrixMarket(_)) && is_loop() {
            self.skip(fields, options, batch);
            return Ok(());
        }
        if !self.begun {
            self.begin(fields, line, batch)?;
        }
        match self.weight(ends, fields, options) {
            Ok(weight) => {
                let labels = [Label::new(ends[0]), Label::new(ends[1])];
                self.checks.edge(ends, labels, weight, line, &self.layout.columns, batch);
                if self.late_weight.take_if(|&mut at| !fields.field(at).is_empty()).is_some() {
                    batch.note(line, Note::LateWeights);
                }
                batch.push(line, labels, weight);
                if !self.layout.columns.kept.is_empty() {
                    batch.kept.push(self.layout.columns.kept.iter().map(|&at| fields.field(at)), self.keeps_json);
                }
            }
            Err(problem) => self.invalid(fields, line, problem, options, batch),
        }
        Ok(())
    }

    /// The weight, if weights are read, of an edge whose text the output can hold.
    #[inline(always)]
    fn weight(
        &mut self,
        ends: [&[u8]; 2],
        fields: &impl Fields,
        options: &Options,
    ) -> Result<Option<treematch::Weight>, Problem> {
        let columns = &self.layout.columns;
        if options.demands.utf8_only
            && let Some(text) =
                ends.into_iter().chain(columns.kept.iter().map(|&at| fields.field(at))).find(|it| !it.is_utf8())
        {
            return Err(Problem::NotUtf8(Shown::brief(text).to_string()));
        }
        columns.weight.map(|column| self.weights.read(fields.field(column))).transpose()
    }

    fn repeats_header(&self, fields: &impl Fields) -> bool {
        let Start::Header(header) = &self.layout.start else { return false };
        header.names.iter().take(fields.count()).enumerate().all(|(at, name)| fields.field(at) == name)
    }

    /// Settles, at the file's first edge, whether weights are read.
    #[cold]
    fn begin(&mut self, fields: &impl Fields, line: u64, batch: &mut Batch) -> Result<(), Problem> {
        self.begun = true;
        let columns = &mut self.layout.columns;
        let absent = columns.weight.take_if(|&mut at| self.weight_is_optional && fields.field(at).is_empty());
        if let (Some(name), Some(column)) = (columns.doubtful_weight.take(), columns.weight) {
            let first = fields.field(column);
            match batch.weighing {
                Weights::IfPresent if !first.is_empty() && !looks_numeric(first) => {
                    columns.weight = None;
                    batch.note(line, Note::NotWeights(name));
                }
                Weights::IfPresent | Weights::Required => batch.note(line, Note::WeightByPlace(name)),
                Weights::Ignored | Weights::Absent => columns.weight = None,
            }
        }
        match (batch.weighing, columns.weight) {
            (Weights::Required, None) => return Err(Problem::NoWeights),
            (Weights::IfPresent, None) => {
                (batch.weighing, self.late_weight) = (Weights::Absent, absent);
                let numbers = columns.left_out.iter().filter(|(at, _)| is_number(fields.field(*at)));
                let names = list(numbers.map(|(_, name)| name.as_bytes()));
                if !names.is_empty() {
                    batch.note(line, Note::NumbersLeftOut(names));
                }
            }
            (Weights::IfPresent, Some(_)) => batch.weighing = Weights::Required,
            (Weights::Absent, Some(_)) => batch.note(line, Note::LateWeights),
            _ => {}
        }
        columns.weight = columns.weight.filter(|_| batch.weighing == Weights::Required);
        Ok(())
    }

    pub fn skip(&self, fields: &impl Fields, options: &Options, batch: &mut Batch) {
        skip(fields, &self.layout.columns, self.keeps_json, options, batch);
    }

    /// Skips a record that is not invalid.
    #[cold]
    pub fn pass_over(&self, fields: &impl Fields, line: u64, note: Note, options: &Options, batch: &mut Batch) {
        batch.count(line, 1, note);
        self.skip(fields, options, batch);
    }

    #[cold]
    pub fn invalid(&self, fields: &impl Fields, line: u64, problem: Problem, options: &Options, batch: &mut Batch) {
        batch.push_other(Some(line), NonEdgeKind::Invalid(problem));
        self.skip(fields, options, batch);
    }
}
