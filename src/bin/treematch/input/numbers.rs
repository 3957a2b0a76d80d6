//! Whether a field is a number.

use bstr::ByteSlice;

/// Whether a field was meant as a number, even if it is not a valid weight.
pub fn looks_numeric(field: &[u8]) -> bool {
    let unsigned = field.trim().trim_start_with(|c| matches!(c, '+' | '-' | '\u{2212}'));
    matches!(unsigned, [b'0'..=b'9', ..] | [b'.' | b',', b'0'..=b'9', ..])
        || ["nan", "inf", "infinity"]
            .iter()
            .any(|word| unsigned.eq_ignore_ascii_case(word.as_bytes()))
}

/// Whether a field is the word for a positive infinity, as programs write it.
pub fn is_infinity(field: &[u8]) -> bool {
    let field = field.trim();
    let word = field.strip_prefix(b"+").unwrap_or(field);
    word.eq_ignore_ascii_case(b"inf") || word.eq_ignore_ascii_case(b"infinity")
}

/// Whether a field is all one finite number.
pub fn is_number(field: &[u8]) -> bool {
    let parses =
        |field: &[u8]| field.to_str().is_ok_and(|text| text.parse().is_ok_and(f64::is_finite));
    parses(field) || (field.contains(&b',') && parses(&field.replace(",", ".")))
}
