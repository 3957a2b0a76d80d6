//! `treematch flatten`: a tree in another layout, as records that the filter reads.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::NonEmptyStringValueParser;
use encoding_rs::Encoding;

use crate::args::input::encoding;
use crate::console::Console;
use crate::failure::Failure;
use crate::flatten::{
    FlattenError, JsonKeys, LayoutGuess, LayoutHints, LayoutKind, PeekedStream, RecordWriter,
    convert, guess,
};
use crate::input::bytes::decode::{decode, unmarked_utf16};
use crate::input::{ColumnList, Delimiter, Place, Problem, Source};

#[derive(clap::Args)]
pub struct FlattenArgs {
    /// The files, each in its own layout; none, or -, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The layout [default: guessed]
    #[arg(long, value_name = "LAYOUT")]
    from: Option<LayoutKind>,
    /// What stands between the steps of a path [default: guessed]
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), allow_hyphen_values = true)]
    separator: Option<String>,
    /// The column of the paths, or those of the levels, by name or number
    #[arg(long, value_name = "COLUMN,...")]
    columns: Vec<ColumnList>,
    /// Put all paths or levels under a root of this name; '' for none
    #[arg(long, value_name = "NAME")]
    root: Option<String>,
    /// In JSON, the key under which a record has its children
    #[arg(long, value_name = "KEY", conflicts_with = "records")]
    children: Option<String>,
    /// In JSON, the key of the list of flat records
    #[arg(long, value_name = "KEY")]
    records: Option<String>,
    /// The field separator of a table: one character, tab, or space [default: guessed]
    #[arg(short, long, value_name = "CHAR", hide_short_help = true)]
    delimiter: Option<Delimiter>,
    /// The first row names the columns [default: guessed]
    #[arg(long, overrides_with = "no_header", hide_short_help = true)]
    header: bool,
    /// The first row is a vertex
    #[arg(long, hide_short_help = true)]
    no_header: bool,
    /// The text encoding, such as latin1, windows-1251 or utf-16le
    #[arg(long, value_name = "NAME", value_parser = encoding, hide_short_help = true)]
    encoding: Option<&'static Encoding>,
    /// Go on past invalid lines, values and trees
    #[arg(long, hide_short_help = true)]
    skip_invalid: bool,
    /// Give no notes
    #[arg(short, long, hide_short_help = true)]
    quiet: bool,
}

impl FlattenArgs {
    fn hints(&self) -> Result<LayoutHints, Failure> {
        let columns = ColumnList::joined(&self.columns);
        let is_for_table = !self.columns.is_empty()
            || self.root.is_some()
            || self.delimiter.is_some()
            || self.header;
        let is_for_json = self.children.is_some() || self.records.is_some();
        let is_for_paths = self.separator.is_some();
        let fits = match self.from {
            Some(LayoutKind::Paths) => !is_for_json && columns.len() <= 1,
            Some(LayoutKind::Levels) => !is_for_json && !is_for_paths,
            Some(LayoutKind::Matrix) => {
                let is_for_tree = !columns.is_empty() || self.root.is_some() || self.no_header;
                !(is_for_tree || is_for_json || is_for_paths)
            }
            Some(LayoutKind::Json) => !is_for_table && !is_for_paths,
            Some(LayoutKind::Logfmt | LayoutKind::Newick | LayoutKind::Outline) => {
                !(is_for_table || is_for_json || is_for_paths)
            }
            None => {
                !(is_for_json && (is_for_table || is_for_paths))
                    && !(is_for_paths && columns.len() > 1)
            }
        };
        if !fits {
            return Err(Failure::Usage(
                "these options are not all for one layout; treematch help flatten says which are"
                    .into(),
            ));
        }
        Ok(LayoutHints {
            kind: self.from,
            separator: self.separator.clone(),
            delimiter: self.delimiter,
            header: (self.header || self.no_header).then_some(self.header),
            columns,
            root: self.root.clone(),
            keys: JsonKeys { children: self.children.clone(), records: self.records.clone() },
        })
    }
}

fn unreadable(error: std::io::Error) -> FlattenError {
    FlattenError::Input { line: None, why: Problem::Unreadable(error).to_string() }
}

/// Decodes a file, and reads as much of it as a guess needs. The guess is `None` if the file is
/// blank.
fn open(
    source: Source,
    encoding: Option<&'static Encoding>,
    hints: &LayoutHints,
) -> Result<(PeekedStream, Option<LayoutGuess>), FlattenError> {
    let start =
        |stream, encoding| decode(stream, encoding).and_then(PeekedStream::new).map_err(unreadable);
    let mut opening = start(source.open().map_err(unreadable)?, encoding)?;
    let mut has_more = opening.gather();
    if let Some(utf16) = unmarked_utf16(opening.start()).filter(|_| encoding.is_none()) {
        opening = start(Box::new(opening), Some(utf16))?;
        has_more = opening.gather();
    }
    loop {
        let sample = opening.sample();
        let guessed = if sample.text.trim_ascii().is_empty() {
            Ok(None)
        } else {
            guess(&sample, hints).map(Some)
        };
        match guessed {
            Ok(Some(guess)) => return Ok((opening, Some(guess))),
            _ if has_more => has_more = opening.gather(),
            outcome => {
                opening.take_error().map_or(Ok(()), |error| Err(unreadable(error)))?;
                let why = outcome
                    .err()
                    .or((!sample.is_whole).then(|| "it starts with too many blanks".into()));
                return why.map_or(Ok((opening, None)), |why| {
                    Err(FlattenError::Input { line: None, why })
                });
            }
        }
    }
}

pub fn run(args: FlattenArgs, console: &mut Console) -> Result<(), Failure> {
    let hints = args.hints()?;
    console.messages.quiet = args.quiet;
    let paths = args
        .files
        .iter()
        .map(PathBuf::as_path)
        .chain(args.files.is_empty().then_some(Path::new("-")));
    let sources: Vec<_> =
        paths.map(|path| console.source(path, "a tree, such as one path")).collect();

    let (file, messages) =
        (RefCell::new(Arc::<str>::from("")), RefCell::new(&mut console.messages));
    let place = |line| Place { file: file.borrow().clone(), line };
    let mut tell = |line, note| {
        messages.borrow_mut().note(format_args!("{}: note: {note}", place(Some(line))))
    };
    let mut out = RecordWriter::new(&mut console.out, &mut tell, args.skip_invalid);
    for source in sources {
        file.replace(source.name());
        out.begin_file();
        let outcome = open(source, args.encoding, &hints).and_then(|(opening, guess)| {
            let Some(LayoutGuess { layout, doubt }) = guess else { return Ok(()) };
            if let Some(doubt) = doubt {
                messages
                    .borrow_mut()
                    .note(format_args!("{}: note: read as {layout}; {doubt}", place(None)));
            }
            convert(Box::new(opening), &layout, &mut out)
        });
        outcome.map_err(|stop| match stop {
            FlattenError::Input { line, why } => Failure::at(&place(line), why),
            FlattenError::Write(error) => Failure::Write(error),
        })?;
    }
    Ok(())
}
