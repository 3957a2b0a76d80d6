//! The ways in for `.ci/fuzz`: the whole command, and the reader alone, which runs far faster.

use std::cell::RefCell;
use std::fmt::Write;
use std::io::{self, Read};
use std::rc::Rc;

use crate::console::{Console, Surroundings};
use crate::input::{self, Delimiter, Demands, InputFormat, Options, Source, WeightUse};
use crate::labels::Sides;

#[derive(Clone, Default)]
struct Captured(Rc<RefCell<Vec<u8>>>);

impl io::Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The status, the output and the messages of a run.
pub fn run(args: &[&str], stdin: impl Read + Send + 'static) -> (u8, Vec<u8>, Vec<u8>) {
    let out = Captured::default();
    let err = Captured::default();
    let console = Console::new(
        Box::new(stdin),
        Box::new(out.clone()),
        Box::new(err.clone()),
        Surroundings::default(),
    );
    (crate::run(args.iter().map(Into::into).collect(), console), out.0.take(), err.0.take())
}

/// All that is read from `input`, in order, under the options that the bits of `choices` turn on.
pub fn transcript(choices: u32, input: impl Read + Send + 'static) -> String {
    let on = |bit: u32| choices >> bit & 1 == 1;
    let options = Options {
        format: on(12).then_some(if on(21) {
            InputFormat::PrefixedJsonl
        } else {
            InputFormat::Jsonl
        }),
        delimiter: on(0).then_some(Delimiter::Blanks),
        header: on(1).then_some(on(2)),
        columns: ["u,2", "m.u,2", "2,1,3"][if on(4) { 2 } else { on(13).into() }]
            .parse()
            .ok()
            .filter(|_| on(3)),
        action: [if on(26) { "op" } else { "1" }]
            .iter()
            .filter(|_| on(25))
            .find_map(|it| it.parse().ok()),
        skip_lines: on(5).into(),
        comment: if on(6) { b"/1".into() } else { b"#%".into() },
        nulls: on(7).then(|| b"0".into()).into_iter().collect(),
        encoding: on(8).then_some(if on(9) {
            encoding_rs::SHIFT_JIS
        } else {
            encoding_rs::UTF_16LE
        }),
        numeric_ids: on(14),
        prefixes: on(15).then(|| b"t".into()).into_iter().collect(),
        self_roots: on(16),
        whole_lines: on(20),
        sides: Sides::new(on(22)),
        demands: Demands {
            are_costs: on(23),
            reward: None,
            lists_lone_items: on(24),
            weights: if on(10) { WeightUse::Ignored } else { WeightUse::IfPresent },
            utf8_only: on(11),
            keep: [if on(18) { "id" } else { "2" }]
                .iter()
                .filter(|_| on(17))
                .flat_map(|it| it.parse())
                .collect(),
            answers_every_record: on(19),
        },
    };
    let mut text = String::new();
    input::read(vec![Source::stdin(Box::new(input))], &options, |batch| {
        for row in 0..=batch.rows() {
            for other in batch.non_edges.iter().filter(|other| other.row == row) {
                _ = writeln!(text, "{:?} {:?}", other.line, other.kind);
            }
            if row < batch.rows() {
                let kept: Vec<_> = batch.kept(row).values().collect();
                _ = writeln!(
                    text,
                    "{} {:?} {:?} {:?} {kept:?}",
                    batch.place(row),
                    batch.action(row),
                    batch.labels(row),
                    batch.weight(row)
                );
            }
        }
        Some(batch)
    });
    text
}
