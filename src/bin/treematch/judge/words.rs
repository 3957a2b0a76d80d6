//! Options as they are typed into a shell.

use bstr::ByteSlice;
use clap::ValueEnum;

use crate::input::{Delimiter, Options};
use crate::labels::Sides;
use crate::shown::is_unprintable;

/// `text` as one word of a POSIX shell, on one line and with nothing that a terminal would act on.
pub fn quoted(text: &[u8]) -> String {
    match text.to_str().ok().filter(|text| !text.contains(is_unprintable)) {
        Some(text)
            if !text.is_empty()
                && text.chars().all(|c| c.is_alphanumeric() || "_-.,/:+@%".contains(c)) =>
        {
            text.to_owned()
        }
        Some(text) => format!("'{}'", text.replace('\'', r"'\''")),
        None => {
            // The shell drops line feeds from the end of a command's output, and its IFS ends in
            // one.
            let start = text.trim_end_with(|c| c == '\n');
            let escaped: String = start.iter().map(|byte| format!("\\{byte:03o}")).collect();
            format!("\"$(printf '{escaped}'){}\"", "${IFS#??}".repeat(text.len() - start.len()))
        }
    }
}

/// The input options that make `options` of `base`.
pub fn option_words(options: &Options, base: &Options) -> Vec<String> {
    let mut words = Vec::new();
    let mut add = |name: &str, value: &[u8]| {
        let gap = if value.starts_with(b"-") && name != "null" { '=' } else { ' ' };
        words.push(format!("--{name}{gap}{}", quoted(value)));
    };
    if let Some(encoding) = options.encoding.filter(|_| options.encoding != base.encoding) {
        add("encoding", encoding.name().to_lowercase().as_bytes());
    }
    if let Some(format) = options
        .format
        .filter(|_| options.format != base.format)
        .and_then(|it| it.to_possible_value())
    {
        add("input-format", format.get_name().as_bytes());
    }
    match options.delimiter.filter(|_| options.delimiter != base.delimiter) {
        Some(Delimiter::Blanks) => add("delimiter", b"space"),
        Some(Delimiter::Byte(b'\t')) => add("delimiter", b"tab"),
        Some(Delimiter::Byte(byte)) => add("delimiter", &[byte]),
        None => {}
    }
    if options.skip_lines != base.skip_lines {
        add("skip-lines", options.skip_lines.to_string().as_bytes());
    }
    if options.comment != base.comment {
        add("comment", &options.comment);
    }
    if let Some(columns) = options.columns.as_ref().filter(|_| options.columns != base.columns) {
        add("columns", columns.to_string().as_bytes());
    }
    if let Some(action) = options.action.as_ref().filter(|_| options.action != base.action) {
        add("action", action.to_string().as_bytes());
    }
    options
        .nulls
        .iter()
        .filter(|null| !base.nulls.contains(null))
        .for_each(|null| add("null", null));
    options
        .prefixes
        .iter()
        .filter(|prefix| !base.prefixes.contains(prefix))
        .for_each(|prefix| add("strip-prefix", prefix));

    let flags = |it: &Options| {
        [
            it.header == Some(true),
            it.header == Some(false),
            it.numeric_ids,
            it.self_roots,
            it.whole_lines,
            it.sides == Sides::Two,
        ]
    };
    let names = [
        "--header",
        "--no-header",
        "--numeric-ids",
        "--self-roots",
        "--whole-lines",
        "--two-sided",
    ];
    let (wanted, given) = (flags(options), flags(base));
    words.extend(
        (0..names.len()).filter(|&at| wanted[at] && !given[at]).map(|at| names[at].to_owned()),
    );
    words
}
