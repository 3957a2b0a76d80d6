//! Bytes to edges. `docs/input.md` is the reference for every rule here.
//!
//! Each guess is made from lines already read, and none depends on how the bytes were chunked.

mod batch;
mod body;
mod declaration;
mod decode;
mod delimiter;
#[cfg(fuzzing)]
pub(crate) mod fuzzing;
mod header;
mod layout;
mod lines;
mod log;
mod notice;
mod options;
mod plain;
mod preamble;
mod record;
mod rows;
mod source;
mod watch;
mod weight;

pub(crate) use batch::Batch;
pub(crate) use delimiter::Delimiter;
pub(crate) use log::LogReader;
pub(crate) use notice::{Fault, Note, Notice, NoticeKind, Place, Problem};
pub(crate) use options::{Columns, Options, Weights};
pub(crate) use source::{Source, Stream};

use body::Body;
use lines::Lines;
use preamble::Preamble;

/// The longest record, in bytes.
const MAX_RECORD: usize = 1 << 20;
const _: () = assert!(MAX_RECORD <= crate::labels::LabelList::MAX_LENGTH);

/// Reads `sources` as one stream. Before each read that could block, it hands over what it has:
/// `deliver` takes a full batch and returns one to fill next, or `None` to stop.
pub(crate) fn read(sources: Vec<Source>, mut options: Options, mut deliver: impl FnMut(Batch) -> Option<Batch>) {
    let mut batch = Batch::default();
    for source in sources {
        let name = source.name();
        let mut file = FileReader { lines: Lines::new(source, options.encoding, MAX_RECORD), stage: Stage::default() };
        for is_first in std::iter::once(true).chain(std::iter::repeat(false)) {
            batch.reset(&name);
            if is_first {
                batch.notify(None, NoticeKind::NewFile);
            }
            let outcome = file.advance(&mut options, &mut batch);
            let (more, failed) = (matches!(outcome, Ok(true)), outcome.is_err());
            if let Err(fault) = outcome {
                batch.notify(fault.line, NoticeKind::Fatal(fault.problem));
            }
            match deliver(batch) {
                Some(next) if !failed => batch = next,
                _ => return,
            }
            if !more {
                break;
            }
        }
    }
}

enum Stage {
    Preamble(Preamble),
    Body(Body),
}

impl Default for Stage {
    fn default() -> Stage {
        Stage::Preamble(Preamble::default())
    }
}

struct FileReader {
    lines: Lines,
    stage: Stage,
}

impl FileReader {
    /// Reads once, and takes every record that is then complete. Returns false at the end.
    fn advance(&mut self, options: &mut Options, batch: &mut Batch) -> Result<bool, Fault> {
        let FileReader { lines, stage } = self;
        let more = lines.fill()?;
        if let Stage::Preamble(preamble) = stage
            && let Some(layout) = preamble.read(lines, options, batch)?
        {
            *stage = Stage::Body(Body::new(layout));
        }
        if let Stage::Body(body) = stage {
            body.read(lines, options, batch)?;
        }
        if !more {
            lines.finish()?;
            match stage {
                Stage::Preamble(preamble) => preamble.finish(batch)?,
                Stage::Body(body) => body.finish(batch),
            }
        }
        Ok(more)
    }
}
