//! The reader alone, for `fuzz/`. Without the command line and its thread it runs far faster.

use std::fmt::Write;
use std::io::Read;

use super::{Delimiter, Options, Source, Weights};

/// All that is read from `input`, in order, under the options that the bits of `choices` turn on.
pub fn transcript(choices: u16, input: impl Read + Send + 'static) -> String {
    let on = |bit: u16| choices >> bit & 1 == 1;
    let options = Options {
        delimiter: on(0).then_some(Delimiter::Blanks),
        header: on(1).then_some(on(2)),
        columns: on(3).then(|| if on(4) { "2,1,3" } else { "u,2" }).and_then(|columns| columns.parse().ok()),
        skip_lines: on(5).into(),
        comment: if on(6) { b"/1".into() } else { b"#%".into() },
        nulls: on(7).then(|| b"0".into()).into_iter().collect(),
        encoding: on(8).then_some(if on(9) { encoding_rs::SHIFT_JIS } else { encoding_rs::UTF_16LE }),
        weights: if on(10) { Weights::Ignored } else { Weights::IfPresent },
        utf8_only: on(11),
    };
    let mut text = String::new();
    super::read(vec![Source::stdin(Box::new(input))], options, |batch| {
        for row in 0..=batch.rows() {
            for notice in batch.notices.iter().filter(|notice| notice.row == row) {
                _ = writeln!(text, "{:?} {:?}", notice.line, notice.kind);
            }
            if row < batch.rows() {
                _ = writeln!(text, "{} {:?} {:?}", batch.place(row), batch.labels(row), batch.weight(row));
            }
        }
        Some(batch)
    });
    text
}
