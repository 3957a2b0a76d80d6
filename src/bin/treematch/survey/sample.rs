//! The first lines of a file, decoded.

use std::io::{Cursor, Read};
use std::sync::Arc;

use encoding_rs::Encoding;

use crate::input::bytes::decode::{decode, unmarked_utf16};
use crate::input::bytes::lines::{comment, first_line, is_line_end, line_end_length, without_mark};
use crate::input::{FileHead, Options, Problem, ProblemAtLine, Source, Stream};

/// The most that `inspect` reads.
pub const SAMPLE_BYTES: usize = 4 << 20;

#[derive(Clone)]
pub struct Sample {
    /// Whole lines.
    pub text: Arc<[u8]>,
    /// The file has no more.
    pub is_whole: bool,
}

/// A line of a sample.
#[derive(Clone, Copy)]
pub struct SampleLine<'a> {
    pub number: u64,
    /// Without its line end.
    pub text: &'a [u8],
    /// The sample from the start of this line on.
    pub rest: &'a [u8],
}

fn lines(mut rest: &[u8]) -> impl Iterator<Item = SampleLine<'_>> {
    (1..).map_while(move |number| {
        let line = SampleLine { number, text: first_line(rest), rest };
        let end = rest.get(line.text.len()..).filter(|end| !end.is_empty())?;
        rest = &end[line_end_length(end)..];
        Some(line)
    })
}

/// A file whose start has been read.
pub struct SampledFile {
    pub sample: Sample,
    /// All of the file, decoded.
    pub stream: Stream,
    /// The one that was given, or else UTF-16 if it turned out to be that without a mark.
    pub encoding: Option<&'static Encoding>,
}

impl SampledFile {
    pub fn read(source: Source, options: &Options) -> Result<SampledFile, ProblemAtLine> {
        let unreadable = |line, error| ProblemAtLine { line, problem: Problem::Unreadable(error) };
        let opened = source.open().and_then(|stream| decode(stream, options.encoding));
        let (mut rest, mut start) = (opened.map_err(|error| unreadable(None, error))?, Vec::new());
        if let Err(error) = rest.by_ref().take(SAMPLE_BYTES as u64 + 1).read_to_end(&mut start) {
            return Err(unreadable(Some(lines(&start).count() as u64 + 1), error));
        }
        let has_ended = start.len() <= SAMPLE_BYTES;
        let utf16 = unmarked_utf16(&start).filter(|_| options.encoding.is_none());
        if has_ended && options.whole_lines && utf16.is_none() {
            start.truncate(
                start.iter().rposition(|&byte| is_line_end(byte)).map_or(0, |end| end + 1),
            );
        }
        let sample = Sample::of_start(&start, has_ended, SAMPLE_BYTES);
        // A terminal would wait for a second end of file.
        let stream: Stream = if has_ended {
            Box::new(Cursor::new(start))
        } else {
            Box::new(Cursor::new(start).chain(rest))
        };
        match utf16 {
            Some(_) => SampledFile::read(
                Source::stdin(stream),
                &Options { encoding: utf16, ..options.clone() },
            ),
            None => Ok(SampledFile { sample, stream, encoding: options.encoding }),
        }
    }
}

impl Sample {
    /// The whole lines among the first `most` bytes of a file, or what there is of its first line.
    pub fn of_start(bytes: &[u8], has_ended: bool, most: usize) -> Sample {
        let (head, is_whole) = (&bytes[..bytes.len().min(most)], has_ended && bytes.len() <= most);
        let length = head
            .iter()
            .rposition(|&byte| is_line_end(byte))
            .filter(|_| !is_whole)
            .map_or(head.len(), |end| end + 1);
        let end: &[u8] = if is_whole && head.last().is_some_and(|&byte| !is_line_end(byte)) {
            b"\n"
        } else {
            b""
        };
        Sample { text: [&head[..length], end].concat().into(), is_whole }
    }

    /// The lines of `head` up to the one numbered `last`, which may be where the file ends.
    pub fn of(head: &FileHead, last: u64, ends_file: bool) -> Sample {
        let text = head.text();
        let end = lines(&text).take(last as usize).last();
        let length = end.map_or(0, |line| text.len() - line.rest.len() + line.text.len() + 1);
        Sample {
            text: text[..length].into(),
            is_whole: ends_file && end.is_some_and(|line| line.number == last),
        }
    }

    pub fn line_count(&self) -> u64 {
        lines(&self.text).count() as u64
    }

    /// The lines that could hold records.
    pub fn content<'a>(&'a self, options: &'a Options) -> impl Iterator<Item = SampleLine<'a>> {
        let lines = lines(&self.text).skip(options.skip_lines as usize);
        lines.filter(|line| {
            !without_mark(line.text).trim_ascii().is_empty()
                && comment(line.text, &options.comment).is_none()
        })
    }
}
