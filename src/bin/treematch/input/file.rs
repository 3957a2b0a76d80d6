//! Takes each file through its stages: the preamble, and then delimited records or JSON Lines.

use super::bytes::lines::Lines;
use super::diagnosis::foreign;
use super::dialect::body::Body;
use super::dialect::preamble::{Content, Preamble};
use super::json::JsonReader;
use super::{AtLine, Batch, MAX_RECORD, NonEdgeKind, Options, Problem, Source};

/// Reads `sources` as one stream. Before each read that could block, it hands over what it has:
/// `deliver` takes a full batch and returns one to fill next, or `None` to stop.
pub fn read(sources: Vec<Source>, mut options: Options, mut deliver: impl FnMut(Batch) -> Option<Batch>) {
    let mut batch = Batch::default();
    for source in sources {
        let name = source.name();
        let mut file = FileReader { lines: Lines::new(source, options.encoding, MAX_RECORD), stage: Stage::default() };
        for is_first in std::iter::once(true).chain(std::iter::repeat(false)) {
            batch.reset(&name);
            if is_first {
                batch.push_other(None, NonEdgeKind::NewFile);
            }
            let outcome = file.advance(&mut options, &mut batch);
            let (more, failed) = (matches!(outcome, Ok(true)), outcome.is_err());
            if let Err(AtLine { line, problem }) = outcome {
                batch.push_other(line, NonEdgeKind::Fatal(file.explain(problem, &options)));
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
    Json(JsonReader),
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
    fn advance(&mut self, options: &mut Options, batch: &mut Batch) -> Result<bool, AtLine> {
        let FileReader { lines, stage } = self;
        // A failure to read may be the end of a writer too.
        batch.ends_file = true;
        let more = lines.fill()?;
        batch.ends_file = !more;
        if let Stage::Preamble(preamble) = stage {
            match preamble.read(lines, options, batch)? {
                Some(Content::Records(layout)) => *stage = Stage::Body(Body::new(layout, options)),
                Some(Content::JsonLines) => *stage = Stage::Json(JsonReader::new(options)),
                None => {}
            }
        }
        match stage {
            Stage::Preamble(_) => {}
            Stage::Body(body) => body.read(lines, options, batch)?,
            Stage::Json(json) => json.read(lines, options, batch)?,
        }
        if !more {
            lines.finish()?;
            match stage {
                Stage::Preamble(preamble) => preamble.finish(batch)?,
                Stage::Body(body) => body.finish(lines.line() - 1, batch),
                Stage::Json(json) => json.finish(batch),
            }
        }
        Ok(more)
    }

    /// A first line that is too long is likely to be a whole document.
    fn explain(&self, problem: Problem, options: &Options) -> Problem {
        match (&problem, &self.stage, options.format) {
            (Problem::TooLong { .. }, Stage::Preamble(_), None) => {
                foreign::of_long_line(self.lines.head()).map_or(problem, Problem::Foreign)
            }
            _ => problem,
        }
    }
}
