//! Runs the command in this process, where a test controls how the input is chunked.

use std::io::{self, Cursor, Read, Write};

use bstr::{BString, ByteSlice};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::Value;
use tempfile::{NamedTempFile, TempDir};

/// Each algorithm's options, and whether it is weighted.
pub const ALGORITHMS: [(&str, bool); 10] = [
    ("-a growing23", false),
    ("-a forest58", false),
    ("-a thrifty", false),
    ("-a greedy", false),
    ("-a minindex59", false),
    ("-a ordinal12", true),
    ("--one-bit", true),
    ("-a mcgregor", true),
    ("-a epstein", true),
    ("-a tirodkar13", true),
];

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: u8,
    pub out: BString,
    pub err: String,
}

impl Outcome {
    /// The output of a run that succeeded.
    #[track_caller]
    pub fn text(&self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out.to_str().unwrap().to_owned()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    /// Checks for one line on standard error that holds all of `parts`.
    #[track_caller]
    pub fn says(&self, status: u8, parts: &[&str]) -> &Self {
        let found = self.err.lines().count() == 1 && parts.iter().all(|part| self.err.contains(part));
        assert!(found && self.status == status && self.err.starts_with("treematch: "), "{self:?}");
        self
    }
}

struct Chunked(Cursor<Vec<u8>>, usize);

impl Read for Chunked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.1.min(buffer.len());
        self.0.read(&mut buffer[..length])
    }
}

/// Arguments are split at spaces, and `''` is an empty one.
pub fn run_on(args: &str, stdin: impl Read + Send + 'static) -> Outcome {
    let args = args.split_whitespace().map(|arg| if arg == "''" { "" } else { arg });
    let (mut out, mut err) = (Vec::new(), Vec::new());
    let status =
        treematch::cli::run(&["treematch"].into_iter().chain(args).collect::<Vec<_>>(), stdin, &mut out, &mut err);
    let err = String::from_utf8(err).unwrap();
    assert!(!err.contains(|c: char| c.is_control() && c != '\n'), "{err:?}");
    Outcome { status, out: out.into(), err }
}

pub fn run_chunked(args: &str, input: impl AsRef<[u8]>, chunk: usize) -> Outcome {
    run_on(args, Chunked(Cursor::new(input.as_ref().to_vec()), chunk))
}

pub fn run(args: &str, input: impl AsRef<[u8]>) -> Outcome {
    run_chunked(args, input, usize::MAX)
}

/// Also checks that reads of one byte, and of a few, give the same.
#[track_caller]
pub fn run_every_way(args: &str, input: impl AsRef<[u8]>) -> Outcome {
    let whole = run(args, &input);
    for chunk in [1, 2, 5, 23] {
        assert_eq!(run_chunked(args, &input, chunk), whole, "chunks of {chunk} of {:?}", input.as_ref().as_bstr());
    }
    whole
}

pub fn generate(args: &str) -> String {
    run(&format!("gen {args}"), "").text()
}

thread_local!(static FOLDER: TempDir = TempDir::new().unwrap());

/// The path of a new file that lasts as long as the test.
pub fn file(content: impl AsRef<[u8]>) -> String {
    let (mut file, path) = FOLDER.with(|folder| NamedTempFile::new_in(folder)).unwrap().keep().unwrap();
    file.write_all(content.as_ref()).unwrap();
    path.to_str().unwrap().to_owned()
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// CSV output, as the `csv` crate reads it.
pub fn records(text: &str) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    reader.into_deserialize().map(Result::unwrap).collect()
}
