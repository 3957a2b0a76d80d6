//! The names that people give to columns.

use std::collections::HashMap;

use bstr::ByteSlice;
use csv::ByteRecord;

/// Names for the two ends, in either order.
const END_NAMES: [[&str; 2]; 9] = [
    ["u", "v"],
    ["source", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["from", "to"],
    ["parent", "child"],
];
/// Words that may follow those, as in `source_node_id`.
const SUFFIXES: [&str; 4] = ["id", "name", "node", "vertex"];
/// Whole names for the ends, which count only where none of those do.
const FURTHER_END_NAMES: [[&str; 2]; 6] = [
    ["pid", "ppid"],
    ["startid", "endid"],
    ["startnode", "endnode"],
    ["startnodeid", "endnodeid"],
    ["startvertex", "endvertex"],
    ["origin", "destination"],
];
/// Names that could as well be vertices. They choose the ends in a header, but do not make one.
const WEAK_END_NAMES: [[&str; 2]; 9] = [
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["head", "tail"],
    ["employee", "manager"],
    ["employeeid", "managerid"],
    ["sender", "receiver"],
    ["sender", "recipient"],
];
/// Put before or after one word, these make the names of the ends, as in `taxid,parent_taxid`. They
/// are weak unless that word ends in `id`.
const AFFIXES: [[&str; 2]; 6] =
    [["parent", ""], ["parent", "child"], ["from", "to"], ["source", "target"], ["src", "dst"], ["to", ""]];
/// With these the affixes give a span, as in `from_date,to_date`.
const TIME_WORDS: [&str; 6] = ["date", "time", "day", "year", "timestamp", "valid"];
/// Besides names that begin or end in `parent`.
const PARENT_NAMES: [&str; 2] = ["ppid", "tocomid"];
/// What a reply can be said to answer, as in `in_reply_to_status_id`. A user or an account is no parent.
const ANSWERED: [&str; 7] = ["", "status", "post", "message", "msg", "comment", "tweet"];
/// These mark the weight wherever they stand.
pub const WEIGHT_NAMES: [&str; 6] = ["weight", "weights", "edgeweight", "w", "wt", "cost"];
/// These raise no doubt as the third of three columns.
const LIKELY_WEIGHT_NAMES: [&str; 6] = ["length", "distance", "value", "score", "capacity", "strength"];
/// Numbers under these names only count the rows.
const INDEX_NAMES: [&str; 7] = ["edge", "index", "row", "key", "no", "n", "unnamed0"];
/// Names of further columns that are seldom values in them, as `manager` is in a column of relations.
const ATTRIBUTE_NAMES: [&str; 9] = ["name", "label", "type", "kind", "class", "category", "time", "date", "timestamp"];
/// Words that name a column more often than a vertex, also with a number or `a` or `b` after them.
const COLUMN_WORDS: &str = "account ancestor author boss bus category child class col column dependency descendant \
    dest destination downstream edge employee end field first follower followee from gene head id item label manager \
    mentee mentor name node origin package parent person protein receiver recipient referee referred referrer reply \
    replyto reportsto second sender source start subject object supervisor tail target time to type upstream user var \
    vertex";

/// Lower case, letters and digits only, and without Neo4j's types, as in `:START_ID(B)` and `weight:int`.
pub fn normal(name: &[u8]) -> String {
    let plain = |name: &[u8]| name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    let Some((own, kind)) = name.rsplit_once_str(":") else { return plain(name) };
    let kind: String = plain(kind.split_once_str("(").map_or(kind, |(kind, _)| kind));
    match kind.as_str() {
        "startid" | "endid" => kind,
        "int" | "long" | "float" | "double" | "string" => plain(own),
        _ => plain(name),
    }
}

fn stem(name: &str) -> &str {
    SUFFIXES.iter().fold(name, |name, suffix| name.strip_suffix(suffix).unwrap_or(name))
}

pub fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// How sure names make it that their record is a header.
#[derive(Clone, Copy, PartialEq)]
pub enum Sureness {
    Sure,
    Weak,
}

/// The columns whose names make them the ends, in the file's order, if there is just one such pair.
pub fn named_ends(fields: &ByteRecord) -> Option<([usize; 2], Sureness)> {
    let names: Vec<String> = fields.iter().map(normal).collect();
    let column = |test: &dyn Fn(&str) -> bool| only((0..names.len()).filter(|&i| test(&names[i])));
    let pair = |words: &[&str; 2]| Some([column(&|n| stem(n) == words[0])?, column(&|n| stem(n) == words[1])?]);
    let whole = |words: &[&str; 2]| Some([column(&|n| n == words[0])?, column(&|n| n == words[1])?]);
    // A table of rows that each point to their parent, such as `categoryid,parentid`.
    let row_and = |is_parent: fn(&str) -> bool| {
        let parent = column(&is_parent)?;
        let other_id = || column(&|name| name.ends_with("id") && name != names[parent]);
        let row = column(&|name| name == "id")
            .or_else(|| other_id().filter(|_| names[parent].ends_with("id")))
            .or_else(|| column(&|name| !name.is_empty() && stem(name).is_empty()))?;
        Some([row, parent])
    };
    let further = |table: &[[&str; 2]], sureness| {
        let pairs = table.iter().filter_map(whole).chain(affixed(&names, sureness));
        only(pairs).map(|pair| (pair, sureness))
    };

    let pairs: Vec<_> = END_NAMES.iter().filter_map(pair).collect();
    let ([a, b], sureness) = match pairs[..] {
        [pair] => (pair, Sureness::Sure),
        [] => (row_and(|name| stem(name) == "parent").map(|pair| (pair, Sureness::Sure)))
            .or_else(|| further(&FURTHER_END_NAMES, Sureness::Sure))
            .or_else(|| further(&WEAK_END_NAMES, Sureness::Weak))
            .or_else(|| row_and(is_reply).map(|pair| (pair, Sureness::Sure)))?,
        _ => return None,
    };
    Some(([a.min(b), a.max(b)], sureness))
}

/// The pairs of columns that [`AFFIXES`] make of one word.
fn affixed(names: &[String], sureness: Sureness) -> Vec<[usize; 2]> {
    let columns: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let fits = |word: &&str, affix: &str| match sureness {
        Sureness::Sure => word.ends_with("id"),
        Sureness::Weak => affix != "to" && word.len() > 2 && word.bytes().all(|b| b.is_ascii_alphabetic()),
    } && !TIME_WORDS.contains(word);
    let mut pairs = Vec::new();
    for (index, name) in names.iter().enumerate() {
        for [affix, other] in AFFIXES {
            let before = name.strip_prefix(affix).filter(|word| fits(word, affix)).map(|word| [other, word]);
            let after = name.strip_suffix(affix).filter(|word| fits(word, affix)).map(|word| [word, other]);
            let partner = before.or(after).and_then(|parts| columns.get(parts.concat().as_str()));
            pairs.extend(partner.map(|&partner| [index, partner]));
        }
    }
    pairs
}

pub fn is_weight_name(name: &[u8]) -> bool {
    WEIGHT_NAMES.iter().chain(&LIKELY_WEIGHT_NAMES).any(|known| *known == normal(name))
}

pub fn is_parent_name(name: &[u8]) -> bool {
    let name = normal(name);
    name.starts_with("parent") || stem(&name).ends_with("parent") || PARENT_NAMES.contains(&name.as_str())
}

fn is_reply(name: &str) -> bool {
    let name = name.strip_prefix("in").unwrap_or(name);
    let answered = ["replyto", "repliesto", "repliedto"].iter().find_map(|start| name.strip_prefix(start));
    answered.is_some_and(|rest| ANSWERED.contains(&rest.strip_suffix("id").unwrap_or(rest)))
}

/// Whether a name hints at a reference to another record. Values must bear it out.
pub fn suggests_parent(name: &[u8]) -> bool {
    let hints =
        ["parent", "repl", "manager", "boss", "reportsto", "supervisor", "referr", "invitedby", "prev", "cause"];
    is_parent_name(name) || hints.iter().any(|hint| normal(name).contains(hint))
}

/// Whether a field of this name is a weight more surely than any other, as `lengthkm` is.
pub fn is_measure_name(name: &[u8]) -> bool {
    let name = normal(name);
    WEIGHT_NAMES.contains(&name.as_str())
        || ["weight", "length", "distance"].iter().any(|start| name.starts_with(start))
}

pub fn is_reply_name(name: &[u8]) -> bool {
    is_reply(&normal(name))
}

pub fn is_child_name(name: &[u8]) -> bool {
    normal(name).starts_with("child")
}

/// `id`, `user_id` or `userId`, but not `Madrid`.
pub fn is_id_name(name: &[u8]) -> bool {
    let endings = ["_id", " id", ".id", "-id", "Id", "ID"];
    name.eq_ignore_ascii_case(b"id") || endings.iter().any(|ending| name.ends_with_str(ending))
}

/// Whether the numbers in a column of this name are no measure of anything.
pub fn is_index_name(name: &[u8]) -> bool {
    let plain = normal(name);
    plain.is_empty() || plain.ends_with("id") || INDEX_NAMES.contains(&plain.as_str())
}

/// Whether a field of this name could hold a record's own id, as one end of an edge.
pub fn is_own_end_name(name: &[u8]) -> bool {
    let plain = normal(name);
    plain.ends_with("id") || stem(&plain).is_empty() || END_NAMES.as_flattened().contains(&stem(&plain))
}

pub fn is_attribute_name(name: &[u8]) -> bool {
    is_id_name(name) || ATTRIBUTE_NAMES.contains(&normal(name).as_str())
}

/// Whether a field looks like the name of a column.
pub fn is_column_name(name: &[u8]) -> bool {
    let plain = normal(name);
    let word = plain.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_listed = |word: &str| COLUMN_WORDS.split(' ').any(|listed| listed == word);
    // R names its columns V1, V2 or X1, X2.
    let is_from_r = matches!(name, [b'V' | b'X', b'1'..=b'9']);
    is_from_r
        || is_id_name(name)
        || is_listed(word)
        || is_listed(stem(word))
        || word.strip_suffix(['a', 'b']).is_some_and(is_listed)
}
