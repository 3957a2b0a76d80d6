//! The options of every command that reads edges.

use encoding_rs::Encoding;

use super::Failure;
use crate::input::{Columns, Delimiter, Options, Weights};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputArgs {
    /// The field separator: one character, tab, or space for runs of blanks [default: guessed]
    #[arg(short, long, value_name = "CHAR", hide_short_help = true)]
    delimiter: Option<Delimiter>,
    /// The first record names the columns [default: guessed]
    #[arg(long, overrides_with = "no_header", hide_short_help = true)]
    header: bool,
    /// The first record is an edge
    #[arg(long, hide_short_help = true)]
    no_header: bool,
    /// The columns of the ends and of the weight, by name or by number from 1
    #[arg(long, value_name = "U,V[,W]", hide_short_help = true)]
    columns: Option<Columns>,
    /// Skip this many lines at the start of each file
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, hide_short_help = true)]
    skip_lines: u64,
    /// The characters that start a comment line; '' for none
    #[arg(long, value_name = "CHARS", default_value = "#%", value_parser = comment, hide_short_help = true)]
    comment: String,
    /// An end that marks a root, as an empty one does; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, hide_short_help = true)]
    null: Vec<String>,
    /// The text encoding, such as latin1, windows-1251 or utf-16le; the output is then UTF-8
    #[arg(long, value_name = "NAME", value_parser = encoding, hide_short_help = true)]
    encoding: Option<&'static Encoding>,
    /// Go on past invalid lines, reporting the first ten
    #[arg(long, hide_short_help = true)]
    pub skip_invalid: bool,
    /// Give no notes and no progress bar
    #[arg(short, long, hide_short_help = true)]
    pub quiet: bool,
}

fn comment(characters: &str) -> Result<String, &'static str> {
    let allowed = characters.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'"');
    allowed.then(|| characters.to_owned()).ok_or("give visible ASCII characters other than a quote")
}

/// Takes the web's names, and the spellings that other tools use for them.
fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let spellings =
        [name.to_owned(), name.replace('_', "-"), name.replace(['-', '_'], ""), name.replace("utf16", "utf-16")];
    let known = spellings.iter().find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes()));
    known.ok_or("unknown encoding; try utf-8, latin1, windows-1251, utf-16le, shift_jis or gbk")
}

impl InputArgs {
    pub fn options(&self, weights: Weights, utf8_only: bool) -> Result<Options, Failure> {
        if self.no_header && self.columns.as_ref().is_some_and(Columns::has_names) {
            return Err(Failure::Usage("--columns needs a header to find names; with --no-header give numbers".into()));
        }
        Ok(Options {
            delimiter: self.delimiter,
            header: (self.header || self.no_header).then_some(self.header),
            columns: self.columns.clone(),
            skip_lines: self.skip_lines,
            comment: self.comment.clone().into_bytes(),
            nulls: self.null.iter().map(|null| null.clone().into_bytes()).collect(),
            encoding: self.encoding,
            weights,
            utf8_only,
        })
    }
}
