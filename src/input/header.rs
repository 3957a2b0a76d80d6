//! Decides whether a first record is a header, and which columns hold the edge.

use bstr::ByteSlice;
use csv::ByteRecord;

use super::options::Column;
use super::weight::looks_numeric;
use super::{Options, Problem};
use crate::shown::Shown;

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
/// These mark the weight wherever they stand.
const WEIGHT_NAMES: [&str; 6] = ["weight", "weights", "edgeweight", "w", "wt", "cost"];
/// These raise no doubt as the third of three columns.
const LIKELY_WEIGHT_NAMES: [&str; 6] = ["length", "distance", "value", "score", "capacity", "strength"];

/// Where an edge is in a record. Columns count from 0.
#[derive(Clone, Debug)]
pub(super) struct Selection {
    pub u: usize,
    pub v: usize,
    pub weight: Option<usize>,
    /// The name of a weight column that was chosen only by its place.
    pub doubtful_weight: Option<String>,
}

/// Why a record is taken for a header.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Evidence {
    /// An option says so.
    Told,
    KnownNames,
    /// There is text where a number would be.
    Shape,
}

/// Lower case, letters and digits only.
fn normal(name: &[u8]) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn stem(name: &str) -> &str {
    SUFFIXES.iter().fold(name, |name, suffix| name.strip_suffix(suffix).unwrap_or(name))
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// The columns whose names make them the ends, in the file's order, if there is just one such pair.
fn named_ends(fields: &ByteRecord) -> Option<[usize; 2]> {
    let names: Vec<String> = fields.iter().map(normal).collect();
    let column = |test: &dyn Fn(&str) -> bool| only((0..names.len()).filter(|&i| test(&names[i])));
    let pair = |words: &[&str; 2]| Some([column(&|n| stem(n) == words[0])?, column(&|n| stem(n) == words[1])?]);
    // A table of rows that each point to their parent, such as `categoryid,parentid`.
    let row_and_parent = || {
        let parent = column(&|name| stem(name) == "parent")?;
        let other_id = || column(&|name| name.ends_with("id") && name != names[parent]);
        let row = column(&|name| name == "id")
            .or_else(|| other_id().filter(|_| names[parent].ends_with("id")))
            .or_else(|| column(&|name| !name.is_empty() && stem(name).is_empty()))?;
        Some([row, parent])
    };
    let pairs: Vec<_> = END_NAMES.iter().filter_map(pair).collect();
    let [a, b] = if pairs.is_empty() { row_and_parent() } else { only(pairs.into_iter()) }?;
    Some([a.min(b), a.max(b)])
}

/// Whether a record has the usual names for the ends. `u,v,5` is an edge.
pub(super) fn names_the_ends(fields: &ByteRecord) -> bool {
    !(fields.len() == 3 && looks_numeric(&fields[2])) && named_ends(fields).is_some()
}

pub(super) fn is_weight_name(name: &[u8]) -> bool {
    WEIGHT_NAMES.iter().chain(&LIKELY_WEIGHT_NAMES).any(|known| *known == normal(name))
}

/// Why a file's first record is a header, or `None` if it is an edge.
pub(super) fn evidence(fields: &ByteRecord, options: &Options) -> Option<Evidence> {
    let named = options.columns.as_ref().is_some_and(|columns| columns.has_names());
    if let Some(told) = options.header.or(named.then_some(true)) {
        return told.then_some(Evidence::Told);
    }
    if names_the_ends(fields) {
        return Some(Evidence::KnownNames);
    }
    let is_word = |field: &[u8]| !options.is_null(field) && !looks_numeric(field);
    let after_unnamed_index = fields.len() > 2 && fields[0].is_empty() && fields.iter().skip(1).all(is_word);
    let weight_is_a_word = fields.len() > 2
        && select(fields, false, options).is_ok_and(|Selection { u, v, weight, .. }| {
            let ends = [&fields[u], &fields[v]];
            weight.is_some_and(|weight| is_word(&fields[weight]))
                && ends.into_iter().any(is_word)
                && !ends.into_iter().any(|end| options.is_null(end))
        });
    (after_unnamed_index || weight_is_a_word).then_some(Evidence::Shape)
}

/// Finds the edge's columns from a file's first record.
pub(super) fn select(fields: &ByteRecord, is_header: bool, options: &Options) -> Result<Selection, Problem> {
    let at = |columns: &[usize]| Selection {
        u: columns[0],
        v: columns[1],
        weight: columns.get(2).copied(),
        doubtful_weight: None,
    };
    if let Some(columns) = &options.columns {
        return Ok(at(&columns.0.iter().map(|column| find(column, fields)).collect::<Result<Vec<_>, _>>()?));
    }
    if !is_header {
        return Ok(at(&[0, 1, 2][..fields.len().clamp(2, 3)]));
    }

    let named: Vec<usize> = (0..fields.len()).filter(|&i| !fields[i].is_empty()).collect();
    let Some([u, v]) = named_ends(fields) else {
        return if (2..=3).contains(&named.len()) {
            Ok(at(&named))
        } else {
            Err(Problem::UnclearColumns(list(fields)))
        };
    };
    let others = || named.iter().copied().filter(|&i| i != u && i != v);
    let by_name = WEIGHT_NAMES.iter().find_map(|name| others().find(|&i| normal(&fields[i]) == *name));
    let weight = by_name.or(only(others()).filter(|&third| third > v));
    let doubtful = weight.map(|i| &fields[i]).filter(|name| !is_weight_name(name));
    Ok(Selection { u, v, weight, doubtful_weight: doubtful.map(|name| Shown::brief(name).to_string()) })
}

/// A name matches exactly or, failing that, in any letter case.
fn find(column: &Column, fields: &ByteRecord) -> Result<usize, Problem> {
    let (found, wanted) = match column {
        Column::Index(index) => ((*index < fields.len()).then_some(*index), (index + 1).to_string()),
        Column::Name(name) => {
            let matching = |test: &dyn Fn(&[u8]) -> bool| only((0..fields.len()).filter(|&i| test(&fields[i])));
            let exact = matching(&|field| field == name.as_bytes());
            let found = exact.or_else(|| matching(&|field| field.to_lowercase() == name.to_lowercase().as_bytes()));
            (found, Shown::brief(name.as_bytes()).to_string())
        }
    };
    found.ok_or_else(|| Problem::NoSuchColumn { wanted, columns: list(fields) })
}

fn list(fields: &ByteRecord) -> String {
    const MOST: usize = 40;
    let shown = fields.iter().take(MOST).map(|name| Shown::brief(name).to_string());
    shown.chain((fields.len() > MOST).then(|| "...".to_owned())).collect::<Vec<_>>().join(", ")
}
