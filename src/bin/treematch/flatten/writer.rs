//! The records that are written, and what is said about them.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet, TryReserveError};
use std::fmt::Display;
use std::io::{self, Write};

use bstr::ByteSlice;
use encoding_rs::WINDOWS_1252;
use treematch::Refusal;
use treematch::internal::Meaning;

use super::ids::UniqueIds;
use super::paths::WrittenPaths;
use crate::input::{MAX_RECORD, ProblemAtLine};

/// Records are written out once they reach this many bytes.
const BUFFER_SIZE: usize = 64 << 10;
/// So many skipped lines are reported.
const MOST_REPORTED: u64 = 10;
/// What is known of so many keys is remembered.
const MOST_KNOWN_KEYS: usize = 10_000;

/// Why a file was not converted to its end.
#[derive(Debug)]
pub enum FlattenError {
    Input { line: Option<u64>, why: String },
    Write(io::Error),
}

impl FlattenError {
    pub fn at(line: u64, why: impl Display) -> FlattenError {
        FlattenError::Input { line: Some(line), why: why.to_string() }
    }
}

impl From<ProblemAtLine> for FlattenError {
    fn from(ProblemAtLine { line, problem }: ProblemAtLine) -> FlattenError {
        FlattenError::Input { line, why: problem.to_string() }
    }
}

impl From<TryReserveError> for FlattenError {
    fn from(full: TryReserveError) -> FlattenError {
        FlattenError::Input { line: None, why: Refusal::from(full).to_string() }
    }
}

/// What the user is told of a file, once.
#[derive(Clone, Copy, PartialEq, derive_more::Display)]
pub(super) enum Remark {
    #[display("text that is not UTF-8 is read as Latin-1, starting here; --encoding names another")]
    Latin1,
    #[display("lines that hold no record are passed over, starting here")]
    PassedOver,
    #[display("this vertex is written already, so the other fields of this row are left out")]
    ListedAgain,
    #[display("a branch without a length gets the weight 0")]
    MissingLength,
    #[display("a field is left out, as its record would be over the limit of 1 MiB")]
    LongField,
}

#[derive(Clone, Copy)]
pub(super) enum FieldValue<'a> {
    /// An empty one is written as null.
    Text(&'a str),
    /// As it was written, and valid.
    Json(&'a str),
}

pub(super) struct OutputField<'a> {
    pub key: Cow<'a, str>,
    pub value: FieldValue<'a>,
}

impl<'a> OutputField<'a> {
    pub fn text(key: &'a str, text: &'a str) -> OutputField<'a> {
        OutputField { key: key.into(), value: FieldValue::Text(text) }
    }

    fn length(&self) -> usize {
        let (FieldValue::Text(text) | FieldValue::Json(text)) = self.value;
        self.key.len() + text.len()
    }
}

/// Puts `_2`, `_3` and so on after each key that an earlier field has.
fn number_repeated_keys(fields: &mut [OutputField<'_>]) {
    /// Among so few fields, comparing all pairs is quicker than a set.
    const FEW: usize = 16;
    let is_repeat = |at: usize| fields[..at].iter().any(|earlier| earlier.key == fields[at].key);
    if fields.len() <= FEW && !(1..fields.len()).any(is_repeat) {
        return;
    }
    let mut seen = HashSet::new();
    let mut number = 1;
    for field in fields {
        let key = field.key.clone();
        while !seen.insert(field.key.clone()) {
            number += 1;
            field.key = format!("{key}_{number}").into();
        }
    }
}

/// How a key beside `id` and `parent` could lead the filter to other ends.
#[derive(Clone, Copy, PartialEq)]
enum KeyClash {
    Never,
    /// As `from` does with `to`.
    WithAnother,
    Always,
}

pub struct RecordWriter<'a> {
    sink: &'a mut dyn Write,
    tell: &'a mut dyn FnMut(u64, String),
    skip_invalid: bool,
    buffer: Vec<u8>,
    said: Vec<Remark>,
    clashes: HashMap<String, KeyClash, ahash::RandomState>,
    pub(super) ids: UniqueIds,
    pub(super) trails: WrittenPaths,
    /// Some record is a vertex with an id and a parent, and not one that was passed through.
    pub has_vertices: bool,
    /// Some record is more than a line of the input as it stood.
    pub has_reshaped: bool,
    /// The first of the invalid lines that were skipped, and their number.
    pub first_invalid: Option<FlattenError>,
    pub skipped: u64,
}

impl<'a> RecordWriter<'a> {
    /// Whether some field of the input is in no record.
    pub fn has_dropped_fields(&self) -> bool {
        self.said.contains(&Remark::ListedAgain)
    }

    /// `tell` hears each note with its line.
    pub fn new(
        sink: &'a mut dyn Write,
        tell: &'a mut dyn FnMut(u64, String),
        skip_invalid: bool,
    ) -> RecordWriter<'a> {
        RecordWriter {
            sink,
            tell,
            skip_invalid,
            buffer: Vec::new(),
            said: Vec::new(),
            clashes: HashMap::default(),
            ids: UniqueIds::default(),
            trails: WrittenPaths::default(),
            has_vertices: false,
            has_reshaped: false,
            first_invalid: None,
            skipped: 0,
        }
    }

    /// Each remark may be made again.
    pub fn begin_file(&mut self) {
        self.said.clear();
    }

    pub(super) fn remark(&mut self, line: u64, remark: Remark) {
        if !self.said.contains(&remark) {
            self.said.push(remark);
            (self.tell)(line, remark.to_string());
        }
    }

    pub(super) fn note(&mut self, line: u64, text: String) {
        (self.tell)(line, text);
    }

    /// Fails, unless such lines are to be skipped.
    pub(super) fn invalid(&mut self, line: u64, why: impl Display) -> Result<(), FlattenError> {
        if !self.skip_invalid {
            return Err(FlattenError::at(line, format_args!("{why}, or use --skip-invalid")));
        }
        if self.first_invalid.is_none() {
            self.first_invalid = Some(FlattenError::at(line, &why));
        }
        self.skipped += 1;
        if self.skipped <= MOST_REPORTED {
            (self.tell)(line, format!("skipped: {why}"));
        }
        Ok(())
    }

    /// `bytes` as text, which JSON needs.
    pub(super) fn text<'b>(&mut self, bytes: &'b [u8], line: u64) -> Cow<'b, str> {
        bytes.to_str().map(Cow::from).unwrap_or_else(|error| {
            self.remark(line + super::count_lines(&bytes[..error.valid_up_to()]), Remark::Latin1);
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        })
    }

    fn clash(&mut self, key: &str) -> KeyClash {
        if let Some(&clash) = self.clashes.get(key) {
            return clash;
        }
        let clash = match key.as_bytes() {
            name if Meaning::TreeEnd.fits(name) => KeyClash::Always,
            name if Meaning::End.fits(name) => KeyClash::WithAnother,
            _ => KeyClash::Never,
        };
        if self.clashes.len() < MOST_KNOWN_KEYS {
            self.clashes.insert(key.to_owned(), clash);
        }
        clash
    }

    /// Writes a vertex. A field that the filter could take for an end gets `own_` before its key.
    pub(super) fn vertex(
        &mut self,
        id: &str,
        parent: Option<&str>,
        mut fields: Vec<OutputField<'_>>,
        line: u64,
    ) -> Result<(), FlattenError> {
        let has_pair =
            fields.iter().filter(|field| self.clash(&field.key) == KeyClash::WithAnother).count()
                > 1;
        for field in &mut fields {
            match self.clash(&field.key) {
                KeyClash::Never => {}
                KeyClash::WithAnother if !has_pair => {}
                _ => field.key = format!("own_{}", field.key).into(),
            }
        }
        number_repeated_keys(&mut fields);
        self.has_vertices = true;
        let ends =
            [OutputField::text("id", id), OutputField::text("parent", parent.unwrap_or_default())];
        self.record(ends.into_iter().chain(fields).collect(), line)
    }

    /// Writes an object, without its longest fields if the filter would find it too long.
    pub(super) fn record(
        &mut self,
        mut fields: Vec<OutputField<'_>>,
        line: u64,
    ) -> Result<(), FlattenError> {
        self.has_reshaped = true;
        let start = self.buffer.len();
        self.push_object(&fields)?;
        let mut longest = MAX_RECORD;
        while self.buffer.len() - start > MAX_RECORD {
            self.remark(line, Remark::LongField);
            self.buffer.truncate(start);
            longest /= 2;
            fields.retain(|field| {
                field.length() < longest || self.clash(&field.key) != KeyClash::Never
            });
            if longest == 0 {
                return self.invalid(line, "the record is over the limit of 1 MiB; shorten it");
            }
            self.push_object(&fields)?;
        }
        self.end_line()
    }

    fn push_object(&mut self, fields: &[OutputField<'_>]) -> Result<(), FlattenError> {
        self.buffer.push(b'{');
        for (index, OutputField { key, value }) in fields.iter().enumerate() {
            if index > 0 {
                self.buffer.push(b',');
            }
            self.push(FieldValue::Text(key), "\"\"")?;
            self.buffer.push(b':');
            self.push(*value, "null")?;
        }
        self.buffer.push(b'}');
        Ok(())
    }

    /// Writes a record that is JSON already.
    pub(super) fn pass_through(&mut self, json: &str) -> Result<(), FlattenError> {
        self.push(FieldValue::Json(json), "").and_then(|()| self.end_line())
    }

    fn push(&mut self, value: FieldValue<'_>, if_empty: &str) -> Result<(), FlattenError> {
        match value {
            FieldValue::Text("") => self.buffer.extend_from_slice(if_empty.as_bytes()),
            FieldValue::Text(text) => {
                serde_json::to_writer(&mut self.buffer, text).expect("a Vec takes any write")
            }
            FieldValue::Json(json) => {
                self.buffer.try_reserve(json.len())?;
                // No string holds a line end, so the blanks around one are outside all strings.
                json.split(['\n', '\r'])
                    .for_each(|line| self.buffer.extend_from_slice(line.trim_ascii().as_bytes()));
            }
        }
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), FlattenError> {
        self.buffer.push(b'\n');
        if self.buffer.len() < BUFFER_SIZE { Ok(()) } else { self.flush() }
    }

    pub(super) fn flush(&mut self) -> Result<(), FlattenError> {
        let outcome = self.sink.write_all(&self.buffer).and_then(|()| self.sink.flush());
        self.buffer.clear();
        outcome.map_err(FlattenError::Write)
    }
}
