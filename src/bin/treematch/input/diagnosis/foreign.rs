//! Formats that are no edge lists, and how to make one of them.

use bstr::ByteSlice;

use crate::input::numbers::looks_numeric;

#[derive(Debug)]
pub struct Foreign {
    pub name: &'static str,
    pub way_out: &'static str,
    /// On a line before the first edge, without the blanks around it.
    is_start: fn(&[u8]) -> bool,
}

impl Foreign {
    /// Whether some options could still make edges of its lines.
    pub fn may_hold_records(&self) -> bool {
        [OPEN_JSON.name, PREFIXED_JSON.name, SWC.name].contains(&self.name)
    }

    /// Whether it may be JSON that does not keep to one record on a line.
    pub fn is_spread_json(&self) -> bool {
        [OPEN_JSON.name, JSON_DOCUMENT.name].contains(&self.name)
    }
}

macro_rules! by_networkx {
    ($reader:literal) => {
        concat!("convert it, as with networkx: write_edgelist(", $reader, "(FILE), 'edges.txt')")
    };
}

pub const JSON_DOCUMENT: Foreign = Foreign {
    name: "a whole JSON document, not JSON Lines",
    way_out: "put each edge on a line, as with jq -c '.[]' or jq -c '.links[]'; treematch inspect gives the whole command",
    is_start: |_| false,
};

pub const OPEN_JSON: Foreign = Foreign {
    name: "a JSON document or record that goes on past its first line",
    way_out: "put each record on one line with jq -c . or, if only this line is broken, use --input-format jsonl --skip-invalid; treematch inspect tells which",
    is_start: |_| false,
};

pub const GML: Foreign = Foreign {
    name: "GML",
    way_out: by_networkx!("read_gml"),
    is_start: |line| after(line, "graph").is_some_and(|rest| rest.starts_with(b"[")) || line.starts_with(b"Creator \""),
};

pub const NEWICK: Foreign = Foreign {
    name: "a Newick tree",
    way_out: "convert it, as with R's ape: write.csv(read.tree(FILE)$edge, row.names = FALSE)",
    is_start: is_newick,
};

pub const DOT: Foreign = Foreign {
    name: "Graphviz DOT",
    way_out: "convert it, as with gvpr 'E { print(tail.name, \",\", head.name) }'",
    is_start: is_dot,
};

static FORMATS: [Foreign; 15] = [
    NEWICK,
    GML,
    DOT,
    Foreign { name: "a NEXUS file", way_out: NEWICK.way_out, is_start: |line| line.eq_ignore_ascii_case(b"#nexus") },
    Foreign {
        name: "Pajek",
        way_out: by_networkx!("read_pajek"),
        is_start: |line| {
            let is_count = |rest: &[u8]| rest.first().is_some_and(u8::is_ascii_digit);
            after(line, "*vertices").is_some_and(is_count) || after(line, "*network ").is_some()
        },
    },
    Foreign {
        name: "XML, such as GraphML or GEXF",
        way_out: by_networkx!("read_graphml"),
        is_start: |line| ["<?xml", "<graphml", "<gexf", "<!doctype"].iter().any(|start| after(line, start).is_some()),
    },
    Foreign {
        name: "a list from Python",
        way_out: "print each edge on a line of its own",
        is_start: |line| {
            line.starts_with(b"[(") && line.contains_str(", ") && line.last_byte().is_some_and(|b| b",]".contains(&b))
        },
    },
    Foreign {
        name: "a table drawn with box characters",
        way_out: "export it as CSV",
        is_start: |line| line.starts_with_str("\u{250c}\u{2500}") || line.starts_with_str("\u{256d}\u{2500}"),
    },
    Foreign {
        name: "Parquet",
        way_out: "convert it, as with duckdb -csv -c \"from 'FILE'\"",
        is_start: |line| matches!(line, [b'P', b'A', b'R', b'1', 0..=8 | 14..=31, ..]),
    },
    Foreign {
        name: "Arrow or Feather",
        way_out: "convert it, as with pandas: read_feather(FILE).to_csv('edges.csv')",
        is_start: |line| line.starts_with(b"ARROW1\0"),
    },
    Foreign {
        name: "compressed with bzip2",
        way_out: "pipe it through bzcat",
        is_start: |line| matches!(line, [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P")),
    },
    Foreign {
        name: "an SQLite database",
        way_out: "export the edges with sqlite3 -csv -header",
        is_start: |line| line.starts_with(b"SQLite format 3\0"),
    },
    Foreign {
        name: "a binary spreadsheet",
        way_out: "save it as CSV",
        is_start: |line| line.starts_with(b"\xd0\xcf\x11\xe0\xa1\xb1"),
    },
    Foreign {
        name: "a binary dBASE table, as in a shapefile",
        way_out: "convert it, as with ogr2ogr -f CSV edges.csv FILE",
        // A version and a date, in which a byte may pass for a line end.
        is_start: |line| match line {
            [0x03 | 0x30..=0x32 | 0x83 | 0x8b | 0xf5, _, 1..=12, 1..=31, rest @ ..] => rest.contains(&0),
            _ => matches!(line, [0x03, _] | [0x03, _, 1..=12]),
        },
    },
    Foreign {
        name: "compressed with lz4 or 7-Zip",
        way_out: "unpack it first",
        is_start: |line| line.starts_with(b"\x04\x22\x4d\x18") || line.starts_with(b"7z\xbc\xaf\x27\x1c"),
    },
];

pub const BINARY: Foreign = Foreign {
    name: "binary, or else UTF-32",
    way_out: "convert it to CSV in UTF-8",
    is_start: |line| line.contains_str("\0\0\0"),
};

pub const PREFIXED_JSON: Foreign = Foreign {
    name: "JSON Lines with a prefix before each record",
    way_out: "--input-format prefixed-jsonl drops the prefix",
    is_start: |_| false,
};

pub fn of_line(line: &[u8]) -> Option<&'static Foreign> {
    FORMATS.iter().chain([&BINARY]).find(|format| (format.is_start)(line.trim_ascii()))
}

/// From the first bytes of a line that is too long to be a record.
pub fn of_long_line(head: &[u8]) -> Option<&'static Foreign> {
    of_line(head).or(match head.trim_ascii_start() {
        [b'[' | b'{', ..] => Some(&JSON_DOCUMENT),
        [b'(', ..] => Some(&NEWICK),
        _ => None,
    })
}

/// What follows `start`, which may be in any letter case, and any blanks.
fn after<'a>(line: &'a [u8], start: &str) -> Option<&'a [u8]> {
    let (head, rest) = line.split_at_checked(start.len())?;
    head.eq_ignore_ascii_case(start.as_bytes()).then(|| rest.trim_ascii_start())
}

fn is_dot(line: &[u8]) -> bool {
    let line = after(line, "strict ").unwrap_or(line);
    let opens = |rest: &[u8]| {
        let name = rest.split_once_str("{").map(|(name, _)| name.trim_ascii());
        name.is_some_and(|name| name.starts_with(b"\"") || name.iter().all(|&b| b.is_ascii_alphanumeric() || b == b'_'))
    };
    let is_bare = |rest: &[u8]| !rest.is_empty() && rest.iter().all(u8::is_ascii_alphanumeric) && !looks_numeric(rest);
    ["graph", "digraph"].iter().any(|word| after(line, word).is_some_and(opens))
        || after(line, "digraph ").is_some_and(is_bare)
}

/// A whole tree ends in `;`, and the first of its lines leaves a bracket open.
fn is_newick(line: &[u8]) -> bool {
    let line = line.strip_prefix(b"[").and_then(|rest| Some(rest.split_once_str("]")?.1.trim_ascii())).unwrap_or(line);
    if !line.starts_with(b"(") {
        return false;
    }
    let mut depth = 0_isize;
    let closed_at = line.iter().position(|&byte| {
        depth += isize::from(byte == b'(') - isize::from(byte == b')');
        depth == 0
    });
    match closed_at.map(|at| line.split_at(at)) {
        Some((tree, rest)) => {
            tree.contains(&b',') && rest.ends_with(b";") && (rest.len() < 3 || !rest[..2].ends_with(b";"))
        }
        None => line == b"(" || line.starts_with(b"((") || line.ends_with(b",") || line.contains_str(":0."),
    }
}

/// Neurons in SWC: an id, a type, three coordinates, a radius and a parent, which is -1 at the root.
pub fn is_swc(fields: &csv::ByteRecord) -> bool {
    let is_integer = |field: &[u8]| field.iter().all(u8::is_ascii_digit);
    fields.len() == 7
        && &fields[6] == b"-1"
        && fields.iter().all(looks_numeric)
        && fields.iter().take(2).all(is_integer)
}

pub const SWC: Foreign = Foreign {
    name: "a neuron in SWC, whose edges are not in its first two columns",
    way_out: "use --columns 1,7 --null -1",
    is_start: |_| false,
};

/// In UTF-16 each delimiter and line end has a zero byte beside it, whatever the script. But
/// no text has three zero bytes in a row.
pub fn is_utf16(line: &[u8], is_first: bool) -> bool {
    let is_delimiter = |byte: u8| b",;|\t ".contains(&byte);
    let is_mostly_zeros = line.len() > 1 && 3 * line.iter().filter(|&&byte| byte == 0).count() >= line.len();
    let has_wide_delimiter = line.windows(2).any(|pair| matches!(*pair, [0, byte] | [byte, 0] if is_delimiter(byte)));
    (has_wide_delimiter || (is_first && is_mostly_zeros)) && !(BINARY.is_start)(line)
}
