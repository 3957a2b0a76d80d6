//! Lines of `key=value`, as logfmt and OpenDSS write them.

use std::borrow::Cow;

use super::out::{Field, Out, Remark, Stop};
use super::table::for_each_line;
use crate::input::Stream;
use crate::input::bytes::lines::{first_line, without_mark};

#[derive(Default)]
pub(super) struct Pairs<'a> {
    pub pairs: Vec<(&'a str, Cow<'a, str>)>,
    /// Those that are not part of a pair.
    pub words: Vec<&'a str>,
}

/// The key that `text` starts with, and what follows its `=`.
fn key(text: &str) -> Option<(&str, &str)> {
    let (key, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && !"_-.%@".contains(c))?);
    match rest.strip_prefix(" = ").or(rest.strip_prefix('=')) {
        Some(value) if key.contains(char::is_alphabetic) && !value.starts_with(['=', '>']) => {
            Some((key, value))
        }
        _ => None,
    }
}

/// A value in quotes or brackets, and what follows it. One that is not closed takes the rest of the
/// line.
fn enclosed(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let (open, close) = [('"', '"'), ('\'', '\''), ('[', ']'), ('(', ')')]
        .into_iter()
        .find(|it| text.starts_with(it.0))?;
    let mut is_escaped = false;
    let ends = |c: char| {
        !std::mem::replace(&mut is_escaped, false) && {
            is_escaped = c == '\\';
            c == close
        }
    };
    let Some((inside, rest)) = text[1..].split_once(ends) else { return Some((text.into(), "")) };
    let whole = &text[..inside.len() + 2];
    Some(match open {
        '"' => (serde_json::from_str::<String>(whole).map_or(inside.into(), Cow::from), rest),
        '\'' => (inside.into(), rest),
        _ => (whole.into(), rest),
    })
}

impl<'a> Pairs<'a> {
    pub fn of(line: &'a str) -> Pairs<'a> {
        // Only where there is no blank do other marks part the pairs.
        let has_blanks = line.trim().contains(char::is_whitespace);
        let is_gap = |c: char| c.is_whitespace() || (!has_blanks && ",;&|".contains(c));
        let word = |text: &'a str| text.split_at(text.find(is_gap).unwrap_or(text.len()));
        let (mut rest, mut found) = (line.trim_start_matches(is_gap), Pairs::default());
        while !rest.is_empty() {
            if let Some((key, after)) = key(rest) {
                let value;
                (value, rest) = enclosed(after).unwrap_or_else(|| {
                    let (value, rest) = word(after);
                    (value.strip_suffix([',', ';']).unwrap_or(value).into(), rest)
                });
                found.pairs.push((key, value));
                rest = rest.trim_start_matches([',', ';']);
            } else {
                let bare;
                (bare, rest) = word(rest);
                found.words.push(bare);
            }
            rest = rest.trim_start_matches(is_gap);
        }
        found
    }

    /// Writes them as a record, with the other words under the key `words`.
    pub fn write(&self, out: &mut Out<'_>) -> Result<(), Stop> {
        let words = self.words.join(" ");
        let fields = self.pairs.iter().map(|(key, value)| Field::text(key, value));
        out.record(fields.chain((!words.is_empty()).then(|| Field::text("words", &words))))
    }
}

pub(super) fn is_comment(line: &str) -> bool {
    line.trim().is_empty()
        || ["#", "!", "//"].iter().any(|mark| line.trim_start().starts_with(mark))
}

pub(super) fn convert(stream: Stream, out: &mut Out<'_>) -> Result<(), Stop> {
    for_each_line(stream, out, |text, number, out| {
        let bytes = first_line(text);
        let line = out.text(without_mark(bytes), number);
        match Pairs::of(&line) {
            _ if is_comment(&line) => {}
            found if found.pairs.is_empty() => out.remark(number, Remark::PassedOver),
            found => found.write(out)?,
        }
        Ok(Some(bytes.len()))
    })
}
