//! Whether a reading can be trusted.

use bstr::ByteSlice;
use treematch::internal::{Meaning, named_ends};

use crate::input::numbers::is_number;
use crate::input::signs::{is_most, is_nearly_all};
use crate::input::{Basis, Format, Reading};
use crate::shown::Shown;
use crate::survey::{FEW_VALUES, NARROW, Sample, Trial, decorations, records};

/// So many lines before the data are titles, and do not count against a reading.
const TITLES: usize = 5;
/// The look of the labels is judged by so many rows.
pub(super) const LOOKED_AT: usize = 1000;

#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// The ends link up or are named, and the reading accounts for nearly all of the sample.
    Sure,
    /// It may be right, but for this.
    Doubt(String),
    /// The records are not edges, but what this says.
    Misread(String),
    /// Nothing speaks for it, and this is what was seen.
    NoGraph(String),
}

/// Whether a header or the format says which fields are the ends.
pub fn are_named(reading: &Reading) -> bool {
    match reading.basis {
        Basis::Names | Basis::Declaration => true,
        Basis::Place => false,
        Basis::Option => {
            let names = reading.ends.each_ref().map(|end| end.to_string());
            named_ends(
                names.iter().map(|name| name.rsplit('.').next().unwrap_or_default().as_bytes()),
            )
            .is_some()
        }
    }
}

/// Whether the sample is a square table of numbers with a row and a column for each vertex.
fn is_matrix(sample: &Sample, trial: &Trial, reading: &Reading) -> bool {
    let Format::Delimited { delimiter, .. } = reading.format else { return false };
    if reading.width < NARROW || sample.content(&trial.options).nth(reading.width + 1).is_some() {
        return false;
    }
    let all = records(sample, delimiter, &trial.options);
    // With or without names above the columns, and before the rows.
    [(0, 0), (1, 0), (1, 1), (0, 1)].into_iter().any(|(top, left)| {
        let (rows, size) = (all.get(top..).unwrap_or_default(), reading.width - left);
        let cell = |row: usize, column: usize| rows[row].fields.get(left + column).unwrap_or(b"x");
        let is_zero = |cell: &[u8]| cell.iter().all(|byte| b"0.".contains(byte));
        let is_square = size >= NARROW
            && (rows.len() == size || (!sample.is_whole && (2..size).contains(&rows.len())));
        let cells =
            || (0..rows.len()).flat_map(|row| (0..rows.len()).map(move |column| (row, column)));
        let is_symmetric = || cells().all(|(row, column)| cell(row, column) == cell(column, row));
        is_square
            && cells()
                .all(|(row, column)| is_number(cell(row, column)) || cell(row, column).is_empty())
            && ((0..rows.len()).all(|at| is_zero(cell(at, at)))
                || (reading.width > NARROW && size > NARROW && is_symmetric()))
    })
}

/// A label that opens more brackets than it closes, or fewer, if most rows have one.
pub(super) fn cut_label(rows: &[[Vec<u8>; 2]]) -> Option<&[u8]> {
    let is_cut = |label: &&Vec<u8>| {
        [b"()", b"[]", b"{}"].iter().any(|[open, close]| {
            let count = |bracket: &u8| label.iter().filter(|&byte| byte == bracket).count();
            count(open) != count(close) || label.find_byte(*close) < label.find_byte(*open)
        })
    };
    let cut: Vec<_> = rows.iter().filter_map(|row| row.iter().find(is_cut)).collect();
    cut.first().filter(|_| is_nearly_all(cut.len(), rows.len())).map(|label| &label[..])
}

/// Why the values that the ends share may be chance, as small numbers and the codes of a table are.
fn chance(trial: &Trial, reading: &Reading, rows: &[[Vec<u8>; 2]]) -> Option<&'static str> {
    let link = &trial.link;
    let has_fractions = |end: usize| {
        let is_fraction = |label: &[u8]| {
            label.to_str_lossy().parse::<f64>().is_ok_and(|number| number.fract() != 0.0)
        };
        is_most(rows.iter().filter(|row| is_fraction(&row[end])).count(), rows.len())
    };
    let [a, b] = reading.ends.each_ref().map(|end| end.to_string().into_bytes());
    // Such as `bus1` and `bus2`. R's `V1` and `V2` say no more than the places do.
    let are_twins = a.split_last().zip(b.split_last()).is_some_and(|(a, b)| a.1 == b.1)
        && Meaning::Column.fits(&a);
    let is_plain_list = reading.basis == Basis::Place
        && reading.width <= NARROW
        && (!reading.has_header() || are_twins);
    let has_hint =
        (are_twins && a.len() > 2) || Meaning::ParentHint.fits(&a) || Meaning::ParentHint.fits(&b);
    let is_varied = link.shared > FEW_VALUES;
    let is_borne_out = if is_plain_list {
        link.has_text || link.is_convincing(false)
    } else if link.has_text || has_hint {
        link.is_tree() || (is_varied && link.is_convincing(false))
    } else {
        link.is_tree() && is_varied && is_nearly_all(link.hits, link.edges)
    };
    match () {
        _ if has_fractions(0) || has_fractions(1) => {
            Some("the ends look like measurements, not like names")
        }
        _ if !is_varied && !is_most(link.edges, trial.edges.len().min(LOOKED_AT)) => {
            Some("the ends have only a few values, as codes do")
        }
        _ if link.loops > 0 && !link.is_tree() && !link.has_text => {
            Some("some rows have the same number at both ends")
        }
        _ => (!is_borne_out).then_some("the values that the ends share may be chance"),
    }
}

impl Verdict {
    /// `are_given` if the user chose the ends.
    pub fn of(sample: &Sample, trial: &Trial, are_given: bool) -> Verdict {
        let Some(reading) = trial.reading.as_ref().filter(|_| trial.is_usable()) else {
            return Verdict::NoGraph("found no two fields that make edges".into());
        };
        let (rows, link) = (trial.rows(LOOKED_AT), &trial.link);
        let is_named = are_given || are_named(reading);
        let is_decorated = decorations(trial).is_some();
        if !is_named && is_matrix(sample, trial, reading) {
            return Verdict::Misread("this is an adjacency matrix, with a row and a column for each vertex; write a line u,v,w for each entry".into());
        }
        if let Some(label) = cut_label(&rows).filter(|_| !is_named && !is_decorated) {
            return Verdict::Misread(format!(
                "the fields are cut inside brackets, as in {}; put a tab between the ends, or quote them",
                Shown::brief(label)
            ));
        }

        let taken = trial.edges.len() + trial.roots as usize;
        let passed = trial.invalid + (trial.options.skip_lines as usize).saturating_sub(TITLES);
        let accounts = passed <= 1 || is_nearly_all(taken, taken + passed);
        let share = format!("only {taken} of {} records fit this reading", taken + passed);
        if !is_named && link.hits == 0 && !is_most(taken, taken + passed) {
            return Verdict::NoGraph(share);
        }
        // Two columns of numbers and then two more are the usual form of a bipartite graph with
        // times.
        let is_usual = reading.width <= NARROW
            || (reading.width == NARROW + 1 && rows.as_flattened().iter().all(|it| is_number(it)));
        if !is_named && link.hits == 0 && !is_usual {
            return Verdict::NoGraph(format!(
                "found {} {}, of which no two are named as ends or refer to each other; --columns chooses two",
                reading.width, reading.format
            ));
        }
        let parents = || trial.edges.iter().map(|seen| seen.edge.ends()[trial.parent]);
        let doubt = match link.hits {
            _ if is_decorated => Some("ids meet their parents only without the marks around them"),
            // One parent that is not an id is a root without a row.
            0 if reading.has_ids && parents().min() != parents().max() => {
                Some("no parent turns up as an id")
            }
            _ if is_named => None,
            0 => Some(
                "the ends share no value and no header names them, so this is a star, a bipartite graph, or no graph",
            ),
            _ => chance(trial, reading, &rows),
        };
        doubt
            .map(String::from)
            .or((!accounts).then_some(share))
            .map_or(Verdict::Sure, Verdict::Doubt)
    }
}
