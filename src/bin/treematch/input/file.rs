//! Takes each file through its stages: the preamble, and then delimited records or JSON Lines.

use super::bytes::lines::{Fill, Lines};
use super::diagnosis::foreign;
use super::dialect::body::Body;
use super::dialect::preamble::{Content, Preamble};
use super::json::JsonReader;
use super::{AtLine, Batch, MAX_RECORD, NonEdgeKind, Options, Problem, Source};

/// Reads `sources` as one stream. Before each read that could block, it hands over what it has:
/// `deliver` takes a full batch and returns one to fill next, or `None` to stop.
pub fn read(sources: Vec<Source>, options: &Options, mut deliver: impl FnMut(Batch) -> Option<Batch>) {
    let (mut batch, mut weighing) = (Batch::default(), options.demands.weights);
    for source in sources {
        let (name, lines) = (source.name(), Lines::new(source, options.encoding, MAX_RECORD));
        let mut file = FileReader { lines, stage: Stage::Preamble(Preamble::default()) };
        batch.reset(&name, weighing);
        batch.push_other(None, NonEdgeKind::NewFile);
        loop {
            if let Err(AtLine { line, problem }) = file.advance(options, &mut batch) {
                batch.push_other(line, NonEdgeKind::Fatal(file.explain(problem, options)));
                return drop(deliver(batch));
            }
            let ends_file = batch.ends_file;
            weighing = batch.weighing;
            let Some(next) = deliver(batch) else { return };
            batch = next;
            if ends_file {
                break;
            }
            batch.reset(&name, weighing);
        }
    }
}

enum Stage {
    Preamble(Preamble),
    Body(Body),
    Json(JsonReader),
}

struct FileReader {
    lines: Lines,
    stage: Stage,
}

impl FileReader {
    /// Reads once, and takes every record that is then complete.
    fn advance(&mut self, options: &Options, batch: &mut Batch) -> Result<(), AtLine> {
        let FileReader { lines, stage } = self;
        // A failure to read may be the end of a writer too.
        batch.ends_file = true;
        batch.ends_file = lines.fill()? == Fill::Ended;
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
        if batch.ends_file {
            lines.finish()?;
            match stage {
                Stage::Preamble(preamble) => preamble.finish(batch)?,
                Stage::Body(body) => body.finish(lines.line() - 1, batch),
                Stage::Json(json) => json.finish(batch),
            }
        }
        Ok(())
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
