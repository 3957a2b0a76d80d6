//! The records that are written, and what is said about them.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet, TryReserveError};
use std::fmt::Display;
use std::io::{self, Write};

use bstr::ByteSlice;
use encoding_rs::WINDOWS_1252;
use treematch::Refusal;
use treematch::internal::Meaning;

use super::ids::Ids;
use super::trails::Trails;
use crate::input::{AtLine, MAX_RECORD};

/// Records are written out once they reach this many bytes.
const BUFFER_SIZE: usize = 64 << 10;
/// So many skipped lines are reported.
const MOST_REPORTED: u64 = 10;
/// What is known of so many keys is remembered.
const MOST_KEYS: usize = 10_000;

/// Why a file was not converted to its end.
#[derive(Debug)]
pub enum Stop {
    Input { line: Option<u64>, why: String },
    Write(io::Error),
}

impl Stop {
    pub fn at(line: u64, why: impl Display) -> Stop {
        Stop::Input { line: Some(line), why: why.to_string() }
    }
}

impl From<AtLine> for Stop {
    fn from(AtLine { line, problem }: AtLine) -> Stop {
        Stop::Input { line, why: problem.to_string() }
    }
}

impl From<TryReserveError> for Stop {
    fn from(full: TryReserveError) -> Stop {
        Stop::Input { line: None, why: Refusal::from(full).to_string() }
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
pub(super) enum Value<'a> {
    /// An empty one is written as null.
    Text(&'a str),
    /// As it was written, and valid.
    Json(&'a str),
}

pub(super) struct Field<'a> {
    pub key: Cow<'a, str>,
    pub value: Value<'a>,
}

impl<'a> Field<'a> {
    pub fn text(key: &'a str, text: &'a str) -> Field<'a> {
        Field { key: key.into(), value: Value::Text(text) }
    }

    fn length(&self) -> usize {
        let (Value::Text(text) | Value::Json(text)) = self.value;
        self.key.len() + text.len()
    }
}

/// Puts `_2`, `_3` and so on after each key that an earlier field has.
fn number_repeated_keys(fields: &mut [Field<'_>]) {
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
enum Clash {
    Never,
    /// As `from` does with `to`.
    WithAnother,
    Always,
}

pub struct Out<'a> {
    sink: &'a mut dyn Write,
    tell: &'a mut dyn FnMut(u64, String),
    skip_invalid: bool,
    buffer: Vec<u8>,
    said: Vec<Remark>,
    clashes: HashMap<String, Clash, ahash::RandomState>,
    pub(super) ids: Ids,
    pub(super) trails: Trails,
    /// Some record is a vertex with an id and a parent, and not one that was passed through.
    pub has_vertices: bool,
    /// Some record is more than a line of the input as it stood.
    pub has_reshaped: bool,
    /// The first of the invalid lines that were skipped, and their number.
    pub first_invalid: Option<Stop>,
    pub skipped: u64,
}

impl<'a> Out<'a> {
    /// Whether some field of the input is in no record.
    pub fn has_dropped_fields(&self) -> bool {
        self.said.contains(&Remark::ListedAgain)
    }

    /// `tell` hears each note with its line.
    pub fn new(
        sink: &'a mut dyn Write,
        tell: &'a mut dyn FnMut(u64, String),
        skip_invalid: bool,
    ) -> Out<'a> {
        Out {
            sink,
            tell,
            skip_invalid,
            buffer: Vec::new(),
            said: Vec::new(),
            clashes: HashMap::default(),
            ids: Ids::default(),
            trails: Trails::default(),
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
    pub(super) fn invalid(&mut self, line: u64, why: impl Display) -> Result<(), Stop> {
        if !self.skip_invalid {
            return Err(Stop::at(line, format_args!("{why}, or use --skip-invalid")));
        }
        if self.first_invalid.is_none() {
            self.first_invalid = Some(Stop::at(line, &why));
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

    fn clash(&mut self, key: &str) -> Clash {
        if let Some(&clash) = self.clashes.get(key) {
            return clash;
        }
        let clash = match key.as_bytes() {
            name if Meaning::TreeEnd.fits(name) => Clash::Always,
            name if Meaning::End.fits(name) => Clash::WithAnother,
            _ => Clash::Never,
        };
        if self.clashes.len() < MOST_KEYS {
            self.clashes.insert(key.to_owned(), clash);
        }
        clash
    }

    /// Writes a vertex. A field that the filter could take for an end gets `own_` before its key.
    pub(super) fn vertex(
        &mut self,
        id: &str,
        parent: Option<&str>,
        mut fields: Vec<Field<'_>>,
        line: u64,
    ) -> Result<(), Stop> {
        let has_pair =
            fields.iter().filter(|field| self.clash(&field.key) == Clash::WithAnother).count() > 1;
        for field in &mut fields {
            match self.clash(&field.key) {
                Clash::Never => {}
                Clash::WithAnother if !has_pair => {}
                _ => field.key = format!("own_{}", field.key).into(),
            }
        }
        number_repeated_keys(&mut fields);
        self.has_vertices = true;
        let ends = [Field::text("id", id), Field::text("parent", parent.unwrap_or_default())];
        self.record(ends.into_iter().chain(fields).collect(), line)
    }

    /// Writes an object, without its longest fields if the filter would find it too long.
    pub(super) fn record(&mut self, mut fields: Vec<Field<'_>>, line: u64) -> Result<(), Stop> {
        self.has_reshaped = true;
        let start = self.buffer.len();
        self.push_object(&fields)?;
        let mut longest = MAX_RECORD;
        while self.buffer.len() - start > MAX_RECORD {
            self.remark(line, Remark::LongField);
            self.buffer.truncate(start);
            longest /= 2;
            fields
                .retain(|field| field.length() < longest || self.clash(&field.key) != Clash::Never);
            if longest == 0 {
                return self.invalid(line, "the record is over the limit of 1 MiB; shorten it");
            }
            self.push_object(&fields)?;
        }
        self.end_line()
    }

    fn push_object(&mut self, fields: &[Field<'_>]) -> Result<(), Stop> {
        self.buffer.push(b'{');
        for (index, Field { key, value }) in fields.iter().enumerate() {
            if index > 0 {
                self.buffer.push(b',');
            }
            self.push(Value::Text(key), "\"\"")?;
            self.buffer.push(b':');
            self.push(*value, "null")?;
        }
        self.buffer.push(b'}');
        Ok(())
    }

    /// Writes a record that is JSON already.
    pub(super) fn pass_through(&mut self, json: &str) -> Result<(), Stop> {
        self.push(Value::Json(json), "").and_then(|()| self.end_line())
    }

    fn push(&mut self, value: Value<'_>, if_empty: &str) -> Result<(), Stop> {
        match value {
            Value::Text("") => self.buffer.extend_from_slice(if_empty.as_bytes()),
            Value::Text(text) => {
                serde_json::to_writer(&mut self.buffer, text).expect("a Vec takes any write")
            }
            Value::Json(json) => {
                self.buffer.try_reserve(json.len())?;
                // No string holds a line end, so the blanks around one are outside all strings.
                json.split(['\n', '\r'])
                    .for_each(|line| self.buffer.extend_from_slice(line.trim_ascii().as_bytes()));
            }
        }
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), Stop> {
        self.buffer.push(b'\n');
        if self.buffer.len() < BUFFER_SIZE { Ok(()) } else { self.flush() }
    }

    pub(super) fn flush(&mut self) -> Result<(), Stop> {
        let outcome = self.sink.write_all(&self.buffer).and_then(|()| self.sink.flush());
        self.buffer.clear();
        outcome.map_err(Stop::Write)
    }
}
