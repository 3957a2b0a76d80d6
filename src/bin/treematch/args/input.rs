//! The options of every command that reads edges.

use encoding_rs::Encoding;

use crate::failure::Failure;
use crate::input::{COMMENT, Column, Columns, Delimiter, Demands, InputFormat, Options};
use crate::labels::Sides;

/// The options that only a file of edges has a use for, and a log has not.
pub const FOR_EDGE_FILES: [&str; 17] = [
    "input_format",
    "delimiter",
    "header",
    "no_header",
    "columns",
    "action",
    "skip_lines",
    "comment",
    "null",
    "self_roots",
    "numeric_ids",
    "strip_prefix",
    "encoding",
    "whole_lines",
    "dedupe",
    "strict",
    "skip_invalid",
];

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// The format: csv, which is any delimited text, jsonl, or prefixed-jsonl, which drops whatever
    /// stands before the record on each line [default: guessed]
    #[arg(long, value_name = "NAME", hide_possible_values = true, hide_short_help = true)]
    input_format: Option<InputFormat>,
    /// The field separator: one character, tab, or space for runs of blanks [default: guessed]
    #[arg(short, long, value_name = "CHAR", hide_short_help = true)]
    delimiter: Option<Delimiter>,
    /// The first record names the columns [default: guessed]
    #[arg(long, overrides_with = "no_header", hide_short_help = true)]
    header: bool,
    /// The first record is an edge
    #[arg(long, hide_short_help = true)]
    no_header: bool,
    /// The columns of the ends and weight, by name or number
    #[arg(long, value_name = "U,V[,W]")]
    #[arg(
        long_help = "The columns of the ends and of the weight, by name, by number from 1, or in JSON by dotted path"
    )]
    columns: Option<Columns>,
    /// The field that says whether a record is an add, a remove or a leave; only rematch and
    /// rematch-weighted take removals, with a --floor of 0.99 by default
    #[arg(long, value_name = "FIELD", hide_short_help = true)]
    action: Option<Column>,
    /// The ends come from two sets, as users and items
    #[arg(long, conflicts_with = "self_roots")]
    #[arg(long_help = "The two ends come from different sets, such as users and items, so equal \
                       labels in them are different vertices")]
    pub two_sided: bool,
    /// Skip this many lines at the start of each file
    #[arg(
        long,
        value_name = "N",
        default_value_t = 0,
        hide_default_value = true,
        hide_short_help = true
    )]
    skip_lines: u64,
    /// The characters that start a comment line; '' for none
    #[arg(long, value_name = "CHARS", default_value = COMMENT, value_parser = comment, hide_short_help = true)]
    comment: String,
    /// Skip rows with this as an end, as rows with an empty end are: they are roots, which have no
    /// parent; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, hide_short_help = true)]
    null: Vec<String>,
    /// Skip rows whose ends are the same, as roots
    #[arg(long, hide_short_help = true)]
    self_roots: bool,
    /// Spellings of one integer, such as 2, 02 and 2.0, are one vertex
    #[arg(long, hide_short_help = true)]
    numeric_ids: bool,
    /// Drop this from the start of each label; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, hide_short_help = true)]
    strip_prefix: Vec<String>,
    /// The text encoding, such as latin1, windows-1251 or utf-16le; the output is then UTF-8
    #[arg(long, value_name = "NAME", value_parser = encoding, hide_short_help = true)]
    encoding: Option<&'static Encoding>,
    /// Leave out a last line that has no line end, since its writer may have died in the middle of
    /// it
    #[arg(long, hide_short_help = true)]
    whole_lines: bool,
    /// Skip an edge that came before, in either direction
    #[arg(long, hide_short_help = true)]
    pub dedupe: bool,
    /// Make a doubtful guess an error, and not a note
    #[arg(long, hide_short_help = true)]
    pub strict: bool,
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
pub fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let spellings = [
        name.to_owned(),
        name.replace('_', "-"),
        name.replace(['-', '_'], ""),
        name.replace("utf16", "utf-16"),
    ];
    let known = spellings
        .iter()
        .find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes()));
    known.ok_or("unknown encoding; try utf-8, latin1, windows-1251, utf-16le, shift_jis or gbk")
}

impl InputArgs {
    pub fn sides(&self) -> Sides {
        Sides::new(self.two_sided)
    }
    pub fn has_removals(&self) -> bool {
        self.action.is_some()
    }

    /// For a command that takes only arrivals.
    pub fn refuse_removals(&self, command: &str) -> Result<(), Failure> {
        if !self.has_removals() {
            return Ok(());
        }
        Err(Failure::Usage(format!(
            "{command} has no use for --action, which is for opt, verify, and the filter under \
             rematch or rematch-weighted"
        )))
    }

    pub fn options(&self, demands: Demands) -> Result<Options, Failure> {
        let bytes = |texts: &[String]| texts.iter().map(|text| text.clone().into_bytes()).collect();
        let options = Options {
            format: self.input_format,
            delimiter: self.delimiter,
            header: (self.header || self.no_header).then_some(self.header),
            columns: self.columns.clone(),
            action: self.action.clone(),
            skip_lines: self.skip_lines,
            comment: self.comment.clone().into_bytes(),
            nulls: bytes(&self.null),
            encoding: self.encoding,
            numeric_ids: self.numeric_ids,
            prefixes: bytes(&self.strip_prefix),
            self_roots: self.self_roots,
            whole_lines: self.whole_lines,
            sides: self.sides(),
            demands,
        };
        if self.no_header && options.names_a_column() && !options.is_jsonl() {
            return Err(Failure::Usage(
                "--columns, --action and --keep need a header to find names; with --no-header give numbers"
                    .into(),
            ));
        }
        if options.columns.iter().flat_map(|it| &it.0).any(|it| Some(it) == self.action.as_ref()) {
            return Err(Failure::Usage(
                "--action needs a field that --columns does not name".into(),
            ));
        }
        Ok(options)
    }
}
