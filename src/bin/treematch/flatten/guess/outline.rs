//! Tells an outline from other text that has indents.

use crate::flatten::outline::{OutlineLine, OutlineStyle, plain};
use crate::input::numbers::is_number;
use crate::input::signs::{is_most, is_nearly_all};

/// With more words than this, a line is a sentence and not a name.
const MOST_WORDS_IN_NAME: usize = 8;

/// The style of the `lines`, if they are an outline. If the user `is_sure`, they are.
pub(super) fn guess(lines: &[String], is_sure: bool) -> Option<OutlineStyle> {
    let lines: Vec<_> = lines.iter().map(|line| plain(line)).collect();
    if is_drawn(&lines, is_sure) {
        return Some(OutlineStyle::Drawn);
    }
    let rows = lines.iter().map(|line| OutlineLine::indented(line));
    let rows: Vec<_> = rows.filter(|row| !row.name.is_empty()).collect();
    let has_bullets = rows.iter().all(|row| row.column == 0 || row.without_bullet().is_some());
    let style = if has_bullets { OutlineStyle::Bulleted } else { OutlineStyle::Indented };
    (is_sure || (has_even_indents(&rows) && has_names(&rows))).then_some(style)
}

/// Whether most lines from the first branch to the last have a branch.
fn is_drawn(lines: &[impl AsRef<str>], is_sure: bool) -> bool {
    let has_branch: Vec<_> =
        lines.iter().map(|line| OutlineLine::drawn(line.as_ref()).is_some()).collect();
    let branches = has_branch.iter().filter(|&&has| has).count();
    let ends = has_branch.iter().position(|&has| has).zip(has_branch.iter().rposition(|&has| has));
    let Some((first, last)) = ends else { return false };
    let between = lines[first..=last].iter().filter(|line| !line.as_ref().trim().is_empty());
    is_sure || is_most(branches, between.count())
}

/// Whether it starts at the margin, most of it is indented, and each level is one step further in.
fn has_even_indents(rows: &[OutlineLine<'_>]) -> bool {
    let Some(step) = rows.iter().map(|row| row.column).find(|&column| column > 0) else {
        return false;
    };
    let follows = |pair: &[OutlineLine<'_>]| {
        pair[1].column.is_multiple_of(step) && pair[1].column <= pair[0].column + step
    };
    let indented = rows.iter().filter(|row| row.column > 0).count();
    rows[0].column == 0 && rows.windows(2).all(follows) && 3 * indented >= rows.len()
}

/// Whether the rows hold names, and not code, sentences or columns of numbers.
fn has_names(rows: &[OutlineLine<'_>]) -> bool {
    let is_name = |row: &&OutlineLine<'_>| {
        let mut words = row.name.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let is_code =
            row.name.ends_with([':', ';', ',', '{', '}', '>']) || row.name.contains(['=', '\t']);
        !is_code
            && words.clone().count() <= MOST_WORDS_IN_NAME
            && !words.all(|word| is_number(word.as_bytes()))
    };
    is_nearly_all(rows.iter().filter(is_name).count(), rows.len())
}
