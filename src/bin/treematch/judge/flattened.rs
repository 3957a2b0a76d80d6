//! A file as `flatten` would write it, if that is the better way to read it.

use std::io::{self, Cursor, Write};

use super::Verdict;
use super::account;
use crate::flatten::{
    FlattenError, LayoutGuess, LayoutHints, LayoutKind, OutlineStyle, RecordWriter, TreeLayout,
    convert, guess,
};
use crate::input::{Columns, InputFormat, Note, Options, Stream};
use crate::labels::Sides;
use crate::survey::{Finding, SAMPLE_BYTES, Sample, Trial};

/// Takes as much as a sample holds, and then fails.
struct CappedBuffer(Vec<u8>);

impl Write for CappedBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = bytes.len().min(SAMPLE_BYTES + 1 - self.0.len());
        self.0.write(&bytes[..count])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Flattened {
    pub guess: LayoutGuess,
    /// The records that it gives, and their best reading.
    pub sample: Sample,
    pub finding: Finding,
    /// What `flatten` says on the way.
    pub notes: Vec<String>,
    /// Some of the file is invalid, and was skipped.
    pub has_skipped: bool,
}

/// The reading of records whose ids and parents `flatten` made, which are right as they are.
fn of_vertices(sample: &Sample, options: Options) -> Finding {
    let mut trial = Trial::run(sample, options.clone());
    if trial.bad_weights > 0 && options.columns.is_none() {
        let ends = trial.reading.as_ref().map(|reading| Columns(reading.ends.to_vec()));
        trial = Trial::run(sample, Options { columns: ends, ..options });
    }
    trial.notes.retain(|note| matches!(note, Note::LateWeights));
    Finding { trial, rival: None }
}

/// The reading of a table of scores. If its rows and columns are one set, its diagonal has no
/// edges.
fn of_scores(sample: &Sample, has_same_names: bool, options: Options) -> Finding {
    let is_one_set = has_same_names && options.sides == Sides::One;
    let options = Options { sides: Sides::new(!is_one_set), self_roots: is_one_set, ..options };
    Finding { trial: Trial::run(sample, options), rival: None }
}

impl Flattened {
    /// `direct` is the best reading of the sample as it stands, under the options `given`. A
    /// document is read on from `stream`, since its edges may come last. Fails if the file is a
    /// broken document.
    pub fn of(
        sample: &Sample,
        stream: Option<Stream>,
        given: &Options,
        (direct, verdict): (&Trial, &Verdict),
    ) -> Result<Option<Flattened>, FlattenError> {
        let hints = LayoutHints {
            delimiter: given.delimiter,
            header: given.header,
            ..LayoutHints::default()
        };
        if given.format == Some(InputFormat::Csv) || given.skip_lines > 0 {
            return Ok(None);
        }
        let Ok(guess) = guess(sample, &hints) else { return Ok(None) };
        let is_table = matches!(
            guess.layout,
            TreeLayout::Table(_) | TreeLayout::Outline(OutlineStyle::Indented)
        );
        // Where the rows of such a table link up, its numbers are ids.
        let is_edge_list = *verdict == Verdict::Sure && guess.doubt.is_some();
        if guess.layout.kind() == LayoutKind::Matrix
            && (is_edge_list || given.columns.is_some() || given.header == Some(false))
        {
            return Ok(None);
        }
        let is_plausible = matches!(verdict, Verdict::Doubt(_))
            && (direct.link.hits > 0 || guess.layout.kind() == LayoutKind::Paths);
        if is_table
            && (*verdict == Verdict::Sure
                || given.columns.is_some()
                || (guess.doubt.is_some() && is_plausible))
        {
            return Ok(None);
        }

        let stream =
            stream.filter(|_| matches!(guess.layout, TreeLayout::Json(_) | TreeLayout::Newick));
        let is_all = stream.is_some() || sample.is_whole;
        let (mut written, mut notes) = (CappedBuffer(Vec::new()), Vec::new());
        let mut tell = |line, note| notes.push(format!("line {line}: {note}"));
        let mut out = RecordWriter::new(&mut written, &mut tell, true);
        let outcome = convert(
            stream.unwrap_or_else(|| Box::new(Cursor::new(sample.text.clone()))),
            &guess.layout,
            &mut out,
        );
        let has_dropped_fields = out.has_dropped_fields();
        let RecordWriter { has_vertices, has_reshaped, first_invalid, skipped, .. } = out;

        let flat = Sample::of_start(&written.0, is_all && outcome.is_ok(), SAMPLE_BYTES);
        let options = Options {
            delimiter: None,
            header: None,
            encoding: None,
            format: None,
            ..given.clone()
        };
        let mut finding = if let TreeLayout::Matrix(table) = &guess.layout {
            of_scores(&flat, table.has_same_names, options)
        } else if has_vertices {
            of_vertices(&flat, options)
        } else {
            Finding::of(&flat, Trial::run(&flat, options))
        };
        let is_doubted = guess.doubt.is_some();
        if is_table && !account::is_hierarchy(&finding.trial, is_doubted, has_dropped_fields) {
            return Ok(None);
        }
        // The last line of a sample can be cut short.
        finding.trial.lost_before = (skipped as usize).saturating_sub(usize::from(!is_all));
        let is_json =
            direct.works() && direct.reading.as_ref().is_some_and(|reading| reading.is_json());
        if is_json
            && (!has_reshaped
                || direct.edges.len() > finding.trial.edges.len()
                || (first_invalid.is_some() && !has_vertices && *verdict == Verdict::Sure))
        {
            return Ok(None);
        }
        let has_skipped = first_invalid.is_some() && is_all;
        match outcome
            .err()
            .filter(|stop| !matches!(stop, FlattenError::Write(_)))
            .or(first_invalid.filter(|_| flat.text.is_empty()))
        {
            Some(stop) if is_all && !is_table => Err(stop),
            _ => Ok((has_reshaped && !flat.text.is_empty()).then_some(Flattened {
                guess,
                sample: flat,
                finding,
                notes,
                has_skipped,
            })),
        }
    }
}
