//! The options of every command that writes rows.

use crate::output::{Format, Style};

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write csv (the default) or jsonl
    #[arg(
        long,
        value_name = "NAME",
        default_value = "csv",
        hide_default_value = true,
        hide_possible_values = true
    )]
    format: Format,
    /// Start CSV output with the names of its columns
    #[arg(long, hide_short_help = true)]
    output_header: bool,
    /// In CSV output, put ' before labels that a spreadsheet would run
    #[arg(long, hide_short_help = true)]
    escape_formulas: bool,
}

impl OutputArgs {
    pub fn style(&self) -> Style {
        Style {
            format: self.format,
            header: self.output_header,
            escape_formulas: self.escape_formulas,
        }
    }

    pub fn is_json(&self) -> bool {
        self.format == Format::Jsonl
    }
}
