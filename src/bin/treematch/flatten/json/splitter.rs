//! Finds where each JSON value of a stream ends, as soon as it does. A parser has the last word on
//! each.

use crate::flatten::writer::{FlattenError, RecordWriter};
use crate::flatten::{count_lines, read_more};
use crate::input::Stream;
use crate::input::bytes::lines;

pub(super) struct ValueSplitter {
    stream: Stream,
    buffer: Vec<u8>,
    /// The bytes before this are dealt with, and `line` is the one that it is on.
    start: usize,
    line: u64,
    /// The last value that was sound, if any: whether it kept to one line, and the line that it
    /// ended on.
    was_on_one_line: bool,
    last_line: u64,
    has_ended: bool,
    /// Two values stood on one line.
    pub has_shared_line: bool,
}

/// Follows the brackets of one value.
#[derive(Default)]
struct BracketScanner {
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
    /// The last byte outside a string that was not blank.
    last: u8,
    /// The last closing bracket had a comma after it, as between the records of a list.
    is_between_items: bool,
    /// The next byte is the first of a line.
    is_at_margin: bool,
    /// A line of the value began with a blank, so it is meant to take several.
    is_indented: bool,
}

impl BracketScanner {
    /// If the value ends at `byte`, even in a fault, whether that byte is part of it. In JSON Lines
    /// a broken record must not swallow the next.
    fn ends_at(&mut self, byte: u8, is_json_lines: bool) -> Option<bool> {
        let is_line_end = lines::is_line_end(byte);
        if self.is_in_string {
            self.is_in_string = self.is_escaped || byte != b'"';
            self.is_escaped = !self.is_escaped && byte == b'\\';
            return is_line_end.then_some(false);
        }
        let is_at_margin = std::mem::replace(&mut self.is_at_margin, is_line_end);
        self.is_indented |= is_at_margin && matches!(byte, b' ' | b'\t');
        let could_be_next_record = is_json_lines && is_at_margin && !self.is_indented;
        let is_expected = b"[{".contains(&self.last) || (self.depth == 1 && self.is_between_items);
        match byte {
            // Text that is not an object or an array runs to the end of its line.
            _ if self.depth == 0 && self.last != 0 => return is_line_end.then_some(false),
            b'[' | b'{' if could_be_next_record && !is_expected => return Some(false),
            _ if byte.is_ascii_whitespace() => return None,
            b'[' | b'{' if self.depth > 0 && !b"[,:".contains(&self.last) => return Some(false),
            b'[' | b'{' => self.depth += 1,
            b']' | b'}' if self.depth == 1 => return Some(true),
            b']' | b'}' => self.depth = self.depth.saturating_sub(1),
            b'"' => self.is_in_string = self.depth > 0,
            _ => {}
        }
        self.is_between_items = byte == b',' && b"]}".contains(&self.last);
        self.last = byte.max(1);
        None
    }
}

impl ValueSplitter {
    pub fn new(stream: Stream) -> ValueSplitter {
        let (buffer, has_shared_line) = (Vec::new(), false);
        ValueSplitter {
            stream,
            buffer,
            start: 0,
            line: 1,
            was_on_one_line: false,
            last_line: 0,
            has_ended: false,
            has_shared_line,
        }
    }

    /// The byte so far past `start`, which may have to be read.
    fn byte(
        &mut self,
        offset: usize,
        out: &mut RecordWriter<'_>,
    ) -> Result<Option<u8>, FlattenError> {
        while self.start + offset >= self.buffer.len() && !self.has_ended {
            self.buffer.drain(..std::mem::take(&mut self.start));
            self.has_ended = !read_more(&mut self.stream, &mut self.buffer, self.line, out)?;
        }
        Ok(self.buffer.get(self.start + offset).copied())
    }

    /// The next value, and its first line.
    pub fn next(
        &mut self,
        out: &mut RecordWriter<'_>,
    ) -> Result<Option<(&[u8], u64)>, FlattenError> {
        // Between values there may be blanks, commas and byte-order marks.
        while let Some(byte) = self
            .byte(0, out)?
            .filter(|it| it.is_ascii_whitespace() || b",\xef\xbb\xbf".contains(it))
        {
            self.line += u64::from(byte == b'\n');
            self.start += 1;
        }
        let (mut scan, mut length, mut is_closed) = (BracketScanner::default(), 0, false);
        while let Some(byte) = self.byte(length, out)? {
            if let Some(is_part) = scan.ends_at(byte, self.was_on_one_line) {
                (length, is_closed) = (length + usize::from(is_part), is_part);
                break;
            }
            length += 1;
        }
        let (value, line) = (&self.buffer[self.start..][..length], self.line);
        (self.start, self.line) = (self.start + length, line + count_lines(value));
        if is_closed {
            self.has_shared_line |= line == self.last_line;
            (self.was_on_one_line, self.last_line) = (line == self.line, self.line);
        }
        Ok((length > 0).then_some((value, line)))
    }
}
