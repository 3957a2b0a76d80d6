//! Marks around labels that keep ids from meeting their parents, as in `** 20` or after a
//! terminal's escape.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use bstr::ByteSlice;

use super::Trial;
use super::linkage::MOST_ROWS;
use crate::input::numbers::is_number;
use crate::input::signs::is_most;

/// Where a label is without its escape sequences and the other marks at its ends.
fn core(label: &[u8]) -> Range<usize> {
    let (mut words, mut is_in_escape) = (None::<Range<usize>>, false);
    for (start, end, c) in label.char_indices() {
        if is_in_escape || c == '\x1b' {
            is_in_escape = !c.is_ascii_alphabetic();
        } else if c.is_alphanumeric() {
            words.get_or_insert(start..end).end = end;
        }
    }
    // A sign is part of its number.
    words.filter(|_| !is_number(label)).unwrap_or(0..label.len())
}

/// What stands before the labels, if most ends meet without their marks and far fewer with them.
/// The set is empty if the marks all stand behind.
pub fn decorations(trial: &Trial) -> Option<BTreeSet<Vec<u8>>> {
    let rows = trial.rows(MOST_ROWS);
    let hits = |strip: fn(&[u8]) -> &[u8]| {
        let meeting = |end: usize| {
            let ids: HashSet<_> = rows.iter().map(|row| strip(&row[1 - end])).collect();
            rows.iter()
                .filter(|row| {
                    !row[end].is_empty()
                        && strip(&row[0]) != strip(&row[1])
                        && ids.contains(strip(&row[end]))
                })
                .count()
        };
        meeting(0).max(meeting(1))
    };
    let marked =
        || rows.iter().flat_map(|row| row.iter()).filter(|label| core(label).len() < label.len());
    marked().next()?;
    let (plain, stripped) = (hits(|label| label), hits(|label| &label[core(label)]));
    let prefixes = marked()
        .map(|label| label[..core(label).start].to_vec())
        .filter(|prefix| !prefix.is_empty());
    (stripped > 1 && stripped > 2 * plain && is_most(stripped, trial.edges.len().min(MOST_ROWS)))
        .then(|| prefixes.collect())
}
