//! The options of every command that writes rows.

use crate::output::{Format, Style};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum FormatName {
    Csv,
    Jsonl,
}

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write csv (the default) or jsonl
    #[arg(long, value_name = "NAME", default_value = "csv", hide_default_value = true, hide_possible_values = true)]
    format: FormatName,
    /// Start CSV output with the names of its columns
    #[arg(long, hide_short_help = true)]
    output_header: bool,
    /// In CSV output, put ' before labels that a spreadsheet would run
    #[arg(long, hide_short_help = true)]
    escape_formulas: bool,
}

impl FormatName {
    pub fn style(self, header: bool) -> Style {
        let format = if self == FormatName::Csv { Format::Csv } else { Format::JsonLines };
        Style { format, header, escape_formulas: false }
    }
}

impl OutputArgs {
    pub fn style(&self) -> Style {
        Style { escape_formulas: self.escape_formulas, ..self.format.style(self.output_header) }
    }

    pub fn is_json(&self) -> bool {
        self.format == FormatName::Jsonl
    }
}
