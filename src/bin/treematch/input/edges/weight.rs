//! Reads weights, with a decimal point or a decimal comma.

use bstr::ByteSlice;

use crate::input::diagnosis::problem::BadWeight;
use crate::input::{Delimiter, Problem};
use crate::labels::Label;
use crate::shown::Shown;
use treematch::Weight;

/// Whether a number with one mark could be an integer with a thousands separator, as `1,234` could.
fn could_be_grouped(field: &[u8]) -> bool {
    let unsigned = field.trim_start_with(|c| matches!(c, '+' | '-'));
    matches!(unsigned, [b'1'..=b'9', lead @ .., b'.' | b',', a, b, c]
        if lead.len() <= 2 && lead.iter().chain([a, b, c]).all(u8::is_ascii_digit))
}

/// Reads the weights of one file.
pub struct WeightReader {
    delimiter: Delimiter,
    /// An exponent may follow a `D`, as Fortran writes it.
    is_fortran: bool,
    seen_point: bool,
    seen_comma: bool,
}

impl WeightReader {
    pub fn new(delimiter: Delimiter, is_fortran: bool) -> WeightReader {
        WeightReader { delimiter, is_fortran, seen_point: false, seen_comma: false }
    }

    pub fn read(&mut self, field: &[u8]) -> Result<Weight, Problem> {
        let weight = match Label::new(field) {
            Label::Number(integer) => Weight::new(integer as f64).ok_or(BadWeight::NotFinite),
            Label::Text(_) if self.is_fortran && field.find_byteset(b"Dd").is_some() => {
                self.read_decimal(&field.to_ascii_lowercase().replace("d", "e"))
            }
            Label::Text(_) => self.read_decimal(field.trim_ascii()),
        };
        weight.map_err(|why| Problem::Weight { text: Shown::brief(field).to_string(), why })
    }

    fn read_decimal(&mut self, field: &[u8]) -> Result<Weight, BadWeight> {
        let (point, comma) = (field.contains(&b'.'), field.contains(&b','));
        let parse = |text: &[u8]| text.to_str().ok().and_then(|text| text.parse::<f64>().ok());
        let value = if comma { parse(&field.replace(",", ".")) } else { parse(field) };
        let value =
            value.ok_or(if field.is_empty() { BadWeight::Empty } else { BadWeight::NotANumber })?;

        let ambiguous = if comma {
            let commas_are_decimal = self.seen_comma || self.delimiter == Delimiter::Byte(b';');
            self.delimiter == Delimiter::COMMA
                || self.seen_point
                || (could_be_grouped(field) && !commas_are_decimal)
        } else {
            point && self.seen_comma
        };
        if ambiguous {
            return Err(BadWeight::Ambiguous);
        }
        let mut mantissa = field.iter().take_while(|byte| !matches!(byte, b'e' | b'E'));
        if value == 0.0 && mantissa.any(|digit| matches!(digit, b'1'..=b'9')) {
            return Err(BadWeight::TooSmall);
        }
        let weight = Weight::new(value).ok_or(BadWeight::NotFinite)?;
        self.seen_point |= point;
        self.seen_comma |= comma;
        Ok(weight)
    }
}
