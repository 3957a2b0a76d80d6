//! Finds the columns that are the levels of a tree.

use std::borrow::Cow;
use std::collections::HashSet;

use bstr::ByteSlice;
use treematch::internal::Meaning;

use super::{Guess, Layout, Rows};
use crate::flatten::table::{Way, levels};
use crate::input::Delimiter;
use crate::input::numbers::looks_numeric;
use crate::input::signs::is_most;

/// Two columns are edges already, so it takes so many to need flattening.
const FEWEST_LEVELS: usize = 3;
const MOST_LEVELS: usize = 50;

/// One column, with those to its left.
struct Level {
    /// The different ways to a cell of this column that is not empty.
    vertices: usize,
    /// The different names among those.
    names: usize,
    /// The different ways to its vertices' parents.
    parents: usize,
    /// The different rows so far, those that have ended included.
    rows: usize,
}

impl Level {
    fn of(rows: &[Vec<Cow<'_, str>>], at: usize) -> Level {
        let filled = || rows.iter().filter(|row| !row[at].is_empty());
        Level {
            vertices: filled().map(|row| &row[..=at]).collect::<HashSet<_>>().len(),
            names: filled().map(|row| &row[at]).collect::<HashSet<_>>().len(),
            parents: filled().map(|row| &row[..at]).collect::<HashSet<_>>().len(),
            rows: rows.iter().map(|row| &row[..=at]).collect::<HashSet<_>>().len(),
        }
    }

    /// Whether most names stand under one parent only. Those of a colour or a unit do not.
    fn has_own_names(&self) -> bool {
        4 * self.names >= 3 * self.vertices
    }
}

/// `given` are the columns that the user named, and `is_told` is whether the user said that there
/// are levels.
pub(super) fn guess(rows: &Rows, given: &[usize], is_told: bool) -> Option<Guess> {
    let found = |columns, doubt| {
        Some(Guess { layout: Layout::Table(rows.table(Way::Levels(columns))), doubt })
    };
    if !given.is_empty() {
        return found(given.to_vec(), None);
    }
    let is_text = |&at: &usize| {
        let cells = rows.cells(at).filter(|cell| !cell.is_empty());
        !is_most(cells.clone().filter(|cell| looks_numeric(cell)).count(), cells.count())
    };
    let is_named = |at: usize| Meaning::Level.fits(rows.name(at));
    let start = (0..rows.width())
        .find(|&at| is_named(at) && is_named(at + 1))
        .or_else(|| (0..rows.width()).find(is_text))?;
    let mut columns: Vec<_> = (start..rows.width())
        .take_while(|at| is_text(at) || is_named(*at))
        .take(MOST_LEVELS)
        .collect();

    let mut cells: Vec<Vec<Cow<'_, str>>> = Vec::new();
    for record in &rows.all[rows.has_header.into()..] {
        let own =
            columns.iter().map(|&at| record.fields.get(at).unwrap_or_default().to_str_lossy());
        cells.push(levels(own, cells.last().map_or(&[], Vec::as_slice)));
    }
    let mut found_levels: Vec<_> = (0..columns.len()).map(|at| Level::of(&cells, at)).collect();
    // Once each row has a vertex to itself, a column whose values come again under other parents
    // only describes it.
    let describes = |at: &usize| {
        found_levels[at - 1].rows == cells.len()
            && !found_levels[*at].has_own_names()
            && !is_named(columns[*at])
    };
    let depth = (1..columns.len()).find(describes).unwrap_or(columns.len());
    columns.truncate(depth);
    found_levels.truncate(depth);
    if is_told {
        return found(columns, None);
    }

    let (top, last) = (found_levels.first()?, found_levels.last()?);
    if depth < FEWEST_LEVELS || top.vertices == cells.len() || rows.delimiter == Delimiter::Blanks {
        return None;
    }
    let has_names = columns.iter().filter(|&&at| is_named(at)).count() + 1 >= depth;
    let is_ragged = cells.iter().any(|row| row[depth - 1].is_empty());
    let is_tree = found_levels.iter().all(Level::has_own_names)
        && (last.vertices > last.parents || is_ragged);
    // A first row that shares its top with no other could be a header with unusual names.
    let is_alone =
        !rows.has_header && cells.iter().filter(|row| row[0] == cells[0][0]).count() == 1;
    let doubt = match () {
        _ if !has_names && !is_tree => {
            Some("these columns may not be levels; --columns chooses others")
        }
        _ if is_alone => {
            Some("the first row is read as a vertex, but may be a header; if so, use --header")
        }
        _ => None,
    };
    found(columns, doubt)
}
