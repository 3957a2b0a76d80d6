//! Lines in which a file declares its own format.

use bstr::ByteSlice;
use csv::ByteRecord;

use crate::input::Delimiter;

/// Excel's `sep=;` line, which it may have quoted or padded with more delimiters.
pub fn delimiter(line: &[u8]) -> Option<Delimiter> {
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    let (&byte, rest) =
        line.get(4..).filter(|_| line[..4].eq_ignore_ascii_case(b"sep="))?.split_first()?;
    let delimiter = [byte].to_str().ok()?.parse().ok();
    delimiter.filter(|_| rest.iter().all(|&other| other == byte || other == b'"'))
}

/// If `line` is a Matrix Market banner, the number of fields in each entry.
pub fn matrix_width(line: &[u8]) -> Result<Option<usize>, &'static str> {
    let line = line.to_ascii_lowercase();
    // printf makes one percent sign of the two.
    let Some(line) = line.trim_ascii_start().strip_prefix(b"%") else { return Ok(None) };
    match line.fields().take(4).collect::<Vec<_>>()[..] {
        [b"%matrixmarket" | b"matrixmarket", b"matrix", b"coordinate", b"pattern"] => Ok(Some(2)),
        [
            b"%matrixmarket" | b"matrixmarket",
            b"matrix",
            b"coordinate",
            b"real" | b"double" | b"integer",
        ] => Ok(Some(3)),
        [b"%matrixmarket", ..] | [b"matrixmarket", b"matrix", b"array" | b"coordinate", ..] => Err(
            "only real, integer and pattern matrices in coordinate form are edge lists; convert it",
        ),
        _ => Ok(None),
    }
}

/// What the size line of a Matrix Market file, or the problem line of DIMACS, declares.
pub struct Matrix {
    pub size: u64,
    pub entries: u64,
}

impl Matrix {
    pub fn of(fields: &ByteRecord) -> Result<Matrix, &'static str> {
        let numbers: Option<Vec<u64>> =
            fields.iter().map(|field| field.to_str().ok()?.parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[size, columns, entries]) if size == columns => Ok(Matrix { size, entries }),
            Some([_, _, _]) => Err(
                "it is not square, so rows and columns are different vertices; give them different labels",
            ),
            _ => Err("the size line must hold the numbers of rows, columns and entries; add it"),
        }
    }
}
