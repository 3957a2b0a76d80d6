//! Whether a reading can be trusted.

use bstr::ByteSlice;
use treematch::internal::{Meaning, named_ends};

use super::{account, other_tables};
use crate::input::signs::{is_most, is_nearly_all};
use crate::input::{EndsBasis, Options, Reading};
use crate::labels::Sides;
use crate::survey::{FEW_VALUES, NARROW, Sample, Trial, decorations};

/// The look of the labels is judged by so many rows.
pub(super) const ROWS_LOOKED_AT: usize = 1000;

#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// The ends link up or are named, and the reading accounts for nearly all of the sample.
    Sure,
    /// It may be right, but for this.
    Doubt(String),
    /// The records are not edges, but what this says.
    Misread(String),
    /// Nothing speaks for it, or it does not account for the sample. This is what was seen.
    NoGraph(String),
}

/// Whether a header or the format says which fields are the ends.
pub fn are_named(reading: &Reading) -> bool {
    match reading.basis {
        _ if reading.clues.has_two_sides => true,
        EndsBasis::Names | EndsBasis::Declaration => true,
        EndsBasis::Place => false,
        EndsBasis::Option => {
            let names = reading.ends.each_ref().map(|end| end.to_string());
            named_ends(
                names.iter().map(|name| name.rsplit('.').next().unwrap_or_default().as_bytes()),
            )
            .is_some()
        }
    }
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
    let is_plain_list = reading.basis == EndsBasis::Place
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
        _ if !is_varied && !is_most(link.edges, trial.edges.len().min(ROWS_LOOKED_AT)) => {
            Some("the ends have only a few values, as codes do")
        }
        _ if link.loops > 0 && !link.is_tree() && !link.has_text => {
            Some("some rows have the same number at both ends")
        }
        _ => (!is_borne_out).then_some("the values that the ends share may be chance"),
    }
}

impl Verdict {
    /// `given` are the options that the user chose, from which those of `trial` may differ.
    pub fn of(sample: &Sample, trial: &Trial, given: &Options) -> Verdict {
        let are_given = given.columns.is_some() && given.columns == trial.options.columns;
        let is_named = are_given
            || trial.options.sides == Sides::Two
            || trial.options.action.is_some()
            || trial.reading.as_ref().is_some_and(are_named);
        if !is_named && let Some(what) = other_tables::describe(sample, trial) {
            return Verdict::Misread(what.into());
        }
        let Some(reading) = trial.reading.as_ref().filter(|_| trial.is_usable()) else {
            return Verdict::NoGraph("found no two fields that make edges".into());
        };
        let rows = trial.rows(ROWS_LOOKED_AT);
        let is_decorated = decorations(trial).is_some();
        if !is_named && let Some(what) = account::broken_labels(&rows, is_decorated) {
            return Verdict::Misread(what);
        }

        let parents = || trial.edges.iter().map(|seen| seen.edge.ends()[trial.parent]);
        let doubt = match trial.link.hits {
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
        let mut left_over = account::lost_lines(trial, given.skip_lines);
        if !is_named {
            left_over = left_over.or_else(|| account::lost_items(sample, trial, reading));
        }
        let link = &trial.link;
        let is_clean_tree = link.is_tree() && link.loops == 0 && link.hits == link.edges;
        if !is_named && doubt.is_some() && !is_clean_tree {
            left_over = left_over.or_else(|| account::lost_fields(sample, trial, reading, &rows));
        }
        match (left_over, doubt) {
            (Some(what), _) => Verdict::NoGraph(what),
            (None, Some(doubt)) => Verdict::Doubt(doubt.into()),
            (None, None) => Verdict::Sure,
        }
    }
}
