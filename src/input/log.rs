//! Reads an event log, as CSV or JSON Lines.

use std::borrow::Cow;

use bstr::ByteSlice;
use serde::Deserialize;

use super::lines::{Lines, first_line, without_mark};
use super::record::Splitter;
use super::{Delimiter, Fault, MAX_RECORD, Problem, Source};
use crate::offline::replay::{Action, Entry};
use crate::shown::Shown;

/// Escaping for JSON can make a record six times as long.
const MAX_EVENT: usize = 8 * MAX_RECORD;

#[derive(Deserialize)]
struct JsonEvent<'a> {
    #[serde(borrow)]
    event: Cow<'a, str>,
    step: u64,
    #[serde(borrow)]
    u: Cow<'a, str>,
    #[serde(borrow)]
    v: Cow<'a, str>,
    w: Option<f64>,
}

pub(crate) struct LogReader {
    lines: Lines,
    splitter: Splitter,
    more: bool,
    /// Whether a header can still come.
    at_start: bool,
    is_json: bool,
}

impl LogReader {
    pub fn new(source: Source) -> LogReader {
        LogReader {
            lines: Lines::new(source, None, MAX_EVENT),
            splitter: Splitter::default(),
            more: true,
            at_start: true,
            is_json: false,
        }
    }

    /// Whether the last event was in JSON.
    pub fn is_json(&self) -> bool {
        self.is_json
    }

    /// Overwrites `entry` with the next event. Returns false at the end of the log.
    pub fn next(&mut self, entry: &mut Entry) -> Result<bool, Fault> {
        loop {
            entry.line = self.lines.line();
            let text = self.lines.ready();
            self.is_json = without_mark(text).starts_with(b"{");
            let (length, outcome) = if self.is_json {
                let line = first_line(text);
                (line.len(), read_json(without_mark(line), entry).map(|()| true))
            } else if let Some(extent) =
                (!text.is_empty()).then(|| self.splitter.split(text, Delimiter::COMMA)).flatten()
            {
                (extent.length, if extent.well_formed { self.read_csv(entry) } else { Err(Problem::TextAfterQuote) })
            } else if self.more {
                self.more = self.lines.fill()?;
                continue;
            } else {
                return self.lines.finish().map(|()| false);
            };
            self.lines.take(length)?;
            if outcome.map_err(|problem| Fault { line: Some(entry.line), problem })? {
                self.at_start = false;
                return Ok(true);
            }
        }
    }

    /// Returns false for a blank line or the header.
    fn read_csv(&mut self, entry: &mut Entry) -> Result<bool, Problem> {
        let fields = &self.splitter.fields;
        let is_header = self.at_start && fields.iter().take(4).eq([&b"event"[..], b"step", b"u", b"v"]);
        if is_header || self.splitter.is_blank() {
            return Ok(false);
        }
        if !(4..=5).contains(&fields.len()) {
            return Err(Problem::NotAnEvent(format!("{} fields", fields.len())));
        }
        let weight = fields.get(4).map(|field| number("weight", field)).transpose()?;
        fill(entry, &fields[0], number("step", &fields[1])?, [&fields[2], &fields[3]], weight).map(|()| true)
    }
}

fn number<T: std::str::FromStr>(what: &str, field: &[u8]) -> Result<T, Problem> {
    let parsed = field.to_str().ok().and_then(|text| text.parse().ok());
    parsed.ok_or_else(|| Problem::NotAnEvent(format!("bad {what} {}", Shown::brief(field))))
}

fn read_json(line: &[u8], entry: &mut Entry) -> Result<(), Problem> {
    let JsonEvent { event, step, u, v, w } = serde_json::from_slice(line)
        .map_err(|error| Problem::NotAnEvent(Shown::brief(error.to_string().as_bytes()).to_string()))?;
    fill(entry, event.as_bytes(), step, [u.as_bytes(), v.as_bytes()], w)
}

fn fill(entry: &mut Entry, event: &[u8], step: u64, ends: [&[u8]; 2], weight: Option<f64>) -> Result<(), Problem> {
    entry.action = match event {
        b"match" => Action::Match,
        b"dispose" => Action::Dispose,
        _ => return Err(Problem::NotAnEvent(format!("{} is neither match nor dispose", Shown::brief(event)))),
    };
    (entry.step, entry.weight) = (step, weight);
    entry.ends.iter_mut().zip(ends).for_each(|(kept, label)| label.clone_into(kept));
    Ok(())
}
