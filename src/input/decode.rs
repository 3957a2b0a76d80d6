//! Undoes gzip and text encodings. Without a byte-order mark or `--encoding`, bytes pass as they
//! are.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

use super::source::Stream;

#[derive(Clone, Copy)]
enum Mark {
    Gzip,
    Text(&'static Encoding),
    Unsupported(&'static str),
}

/// Where one mark starts another, the longer comes first.
const MARKS: [(&[u8], Mark); 10] = [
    (b"\x1f\x8b", Mark::Gzip),
    (b"\xff\xfe\0\0", Mark::Unsupported("UTF-32; convert it with iconv -f utf-32 -t utf-8")),
    (b"\0\0\xfe\xff", Mark::Unsupported("UTF-32; convert it with iconv -f utf-32 -t utf-8")),
    (b"\xef\xbb\xbf", Mark::Text(UTF_8)),
    (b"\xff\xfe", Mark::Text(UTF_16LE)),
    (b"\xfe\xff", Mark::Text(UTF_16BE)),
    (b"\x28\xb5\x2f\xfd", Mark::Unsupported("compressed with zstd; pipe it through zstdcat")),
    (b"\xfd7zXZ\0", Mark::Unsupported("compressed with xz; pipe it through xzcat")),
    (b"BZh91AY&SY", Mark::Unsupported("compressed with bzip2; pipe it through bzcat")),
    (b"PK\x03\x04", Mark::Unsupported("a zip archive or a spreadsheet; unzip it, or save it as CSV")),
];

/// Looks at the start of a stream, and returns the stream whole. It reads on only while a mark is
/// still possible, and no mark holds a line end, so no line is kept waiting.
fn mark_of(mut stream: Stream) -> io::Result<(Option<Mark>, Stream)> {
    let (mut head, mut buffer) = (Vec::new(), [0; 4096]);
    while MARKS.iter().any(|(bytes, _)| bytes.len() > head.len() && bytes.starts_with(&head)) {
        match stream.read(&mut buffer)? {
            0 => {
                // A terminal would wait for a second end of file.
                stream = Box::new(io::empty());
                break;
            }
            n => head.extend_from_slice(&buffer[..n]),
        }
    }
    let mark = MARKS.iter().find(|(bytes, _)| head.starts_with(bytes)).map(|&(_, mark)| mark);
    Ok((mark, Box::new(Cursor::new(head).chain(stream))))
}

/// A byte-order mark overrides `encoding`. The mark itself stays, as UTF-8.
pub(super) fn decode(stream: Stream, encoding: Option<&'static Encoding>) -> io::Result<Stream> {
    let (mut mark, mut stream) = mark_of(stream)?;
    if let Some(Mark::Gzip) = mark {
        (mark, stream) = mark_of(Box::new(MultiGzDecoder::new(stream)))?;
    }
    let encoding = match mark {
        Some(Mark::Gzip) => return Err(invalid("the file is compressed twice; pipe it through zcat".into())),
        Some(Mark::Unsupported(what)) => return Err(invalid(format!("the file is {what}"))),
        Some(Mark::Text(marked)) => Some(marked).filter(|&marked| marked != UTF_8),
        None => encoding,
    };
    Ok(match encoding {
        Some(encoding) => Box::new(Transcoded {
            inner: BufReader::with_capacity(1 << 16, stream),
            decoder: encoding.new_decoder_without_bom_handling(),
            state: State::Open,
        }),
        None => stream,
    })
}

fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

enum State {
    Open,
    Ended,
    Malformed,
}

/// Converts to UTF-8, and fails on bad bytes after yielding all the text before them.
/// (`encoding_rs_io` would replace them, which can make two labels into one.)
struct Transcoded {
    inner: BufReader<Stream>,
    decoder: Decoder,
    state: State,
}

impl Read for Transcoded {
    /// `buffer` must have room for a character.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let State::Open = self.state {
            let bytes = self.inner.fill_buf()?;
            let last = bytes.is_empty();
            let (result, read, written) = self.decoder.decode_to_utf8_without_replacement(bytes, buffer, last);
            self.inner.consume(read);
            match result {
                DecoderResult::Malformed(..) => self.state = State::Malformed,
                DecoderResult::InputEmpty if last => self.state = State::Ended,
                _ => {}
            }
            if written > 0 {
                return Ok(written);
            }
        }
        match self.state {
            State::Malformed => {
                let name = self.decoder.encoding().name();
                Err(invalid(format!("the text is not valid {name}; name its encoding with --encoding")))
            }
            _ => Ok(0),
        }
    }
}
