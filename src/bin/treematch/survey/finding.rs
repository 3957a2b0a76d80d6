//! The best reading of a sample: the reader's own, or one that the values show to be better.

use std::collections::BTreeSet;

use bstr::ByteSlice;

use super::proposal::Proposal;
use super::table::SampleTable;
use super::{Sample, Trial, decorations, delimited, json};
use crate::input::edges::checks::is_zero;
use crate::input::signs::is_nearly_all;
use crate::input::{Column, Columns, EndsBasis, InputFormat, Note, Options, Problem};
use crate::shown::is_unprintable;

/// So many proposals are tried with the reader, which may see a file otherwise than its table does.
const MOST_TRIED: usize = 3;
/// So many different prefixes, such as `t1_`, are proposed for dropping, and so many marks such as
/// `** `.
const MOST_PREFIXES: usize = 4;
const MOST_MARKS: usize = 32;

pub(super) fn tables(sample: &Sample, own: &Trial) -> Vec<SampleTable> {
    if matches!(own.fatal.as_ref().map(|it| &it.problem), Some(Problem::Foreign(format)) if !format.may_hold_records)
    {
        return Vec::new();
    }
    let given = &own.options;
    let json =
        if given.format == Some(InputFormat::Csv) { None } else { json::table(sample, given) };
    let bare_records = json
        .iter()
        .filter(|it| it.options.format == Some(InputFormat::Jsonl))
        .map(|it| it.lines.len())
        .sum::<usize>();
    let is_json = given.is_jsonl() || sample.content(given).nth(2 * bare_records).is_none();
    json.into_iter().chain(if is_json { None } else { delimited::table(sample, given) }).collect()
}

/// A reading of other fields or lines than `own`, if one is clearly better.
fn other_fields(sample: &Sample, own: &Trial, proposals: &[Proposal<'_>]) -> Option<Trial> {
    let working = own.reading.as_ref().filter(|_| own.works() && own.invalid < own.edges.len());
    let worthy =
        proposals.iter().filter(|it| working.is_none_or(|reading| it.displaces(own, reading)));
    let mut trials = worthy.take(MOST_TRIED).map(|proposal| proposal.try_on(sample, &own.options));
    let best = trials.find(|trial| {
        trial.works() && (working.is_some() || trial.edges.len() >= own.edges.len())
    })?;
    let ends = |trial: &Trial| trial.reading.as_ref().map(|reading| reading.ends.clone());
    let only_drops_weights = own.has_misspelled_weights() && ends(&best) == ends(own);
    let is_other = (!best.has_the_edges_of(own) || !own.works()) && !only_drops_weights;
    is_other.then_some(best)
}

/// The same fields with their labels spelled alike, if no parent turns up as an id and some then
/// do.
fn respelled(sample: &Sample, own: &Trial) -> Option<Trial> {
    if let Some(marks) = decorations(own).filter(|marks| (1..=MOST_MARKS).contains(&marks.len())) {
        let prefixes = own.options.prefixes.iter().cloned().chain(marks).collect();
        let trial = Trial::run(sample, Options { prefixes, ..own.options.clone() });
        return Some(trial).filter(|trial| trial.works() && trial.link.hits > own.link.hits);
    }
    own.reading.as_ref().filter(|reading| reading.has_ids && own.link.hits == 0)?;
    let prefixes = |end: usize| {
        let labels = own.edges.iter().map(|seen| own.labels().get(seen.edge.ends()[end]).to_vec());
        let prefix = |label: Vec<u8>| {
            let length = label
                .rfind_byteset(b"_:/#-.")
                .map(|at| at + 1)
                .or_else(|| label.find_byteset(b"0123456789"))?;
            let text = label[..length]
                .to_str()
                .ok()
                .filter(|text| !text.is_empty() && !text.contains(is_unprintable))?;
            Some(text.as_bytes().to_vec())
        };
        Some(labels.filter_map(prefix).collect::<BTreeSet<_>>())
            .filter(|all| (1..=MOST_PREFIXES).contains(&all.len()))
    };
    let stripped = [own.parent, 1 - own.parent].into_iter().filter_map(prefixes);
    let stripped = stripped.map(|found| Options {
        prefixes: own.options.prefixes.iter().cloned().chain(found).collect(),
        ..own.options.clone()
    });
    let spellings =
        [Options { numeric_ids: true, ..own.options.clone() }].into_iter().chain(stripped);
    spellings
        .map(|options| Trial::run(sample, options))
        .find(|trial| trial.works() && trial.link.is_convincing(true))
}

/// The options that a note or an invalid line of `trial` calls for, if any.
fn mended(sample: &Sample, trial: &Trial, proposals: &[Proposal<'_>]) -> Option<Options> {
    let (mut options, reading) = (trial.options.clone(), trial.reading.as_ref()?);
    for note in &trial.notes {
        match *note {
            Note::TwoSpellings(_) => options.numeric_ids = true,
            Note::LooksLikeHeader(line) | Note::MayBeHeader(line) => {
                (options.header, options.skip_lines) = (Some(true), line - 1)
            }
            Note::HeaderNameIsVertex { .. } if reading.basis == EndsBasis::Place => {
                options.header = Some(false)
            }
            _ => continue,
        }
        return Some(options);
    }

    // In a plain list of edges, 0 is as likely to be the first vertex.
    let has_rows =
        reading.has_ids || (trial.parent == 1 && (reading.width > 3 || reading.is_json()));
    let markers = trial
        .link
        .markers
        .iter()
        .filter(|marker| trial.link.is_key && (has_rows || !is_zero(marker)));
    let is_label = |marker: &&Vec<u8>| {
        trial
            .edges
            .iter()
            .any(|it| trial.labels().get(it.edge.ends()[trial.parent]).to_vec() == **marker)
    };
    if let Some(marker) = markers.filter(|marker| !options.nulls.contains(marker)).find(is_label) {
        options.nulls.push(marker.clone());
        return Some(options);
    }
    if !options.self_roots && trial.edges.iter().any(|seen| seen.edge.u == seen.edge.v) {
        return Some(Options { self_roots: true, ..options });
    }

    let own = proposals.iter().find(|it| it.is_read_by(reading));
    if let Some(weight) = reading.weight.as_ref().filter(|_| !trial.has_misspelled_weights()) {
        let has_many_gaps = trial.bad_weights > 1
            && !is_nearly_all(trial.edges.len(), trial.edges.len() + trial.bad_weights);
        let is_doubted = |note: &Note| match note {
            Note::TimesAsWeights(_) => true,
            // A wide table with a row for each root describes vertices, and its third column is
            // just one more.
            Note::ExtraColumns(_) => trial.roots > 0,
            _ => false,
        };
        let is_other = options.columns.is_none()
            && own.and_then(|it| it.has_weights_in(weight)) == Some(false);
        if has_many_gaps
            || trial.bad_weights > trial.edges.len() / 2
            || is_other
            || trial.notes.iter().any(is_doubted)
        {
            return Some(Options { columns: Some(Columns(reading.ends.to_vec())), ..options });
        }
    }
    let columns = own?.columns(true);
    if trial.is_weighted
        || options.columns.is_some()
        || !matches!(columns.0.get(2), Some(Column::Name(_)))
    {
        return None;
    }
    options.columns = Some(columns);
    Some(options).filter(|options| Trial::run(sample, options.clone()).has_the_edges_of(trial))
}

pub struct Finding {
    pub trial: Trial,
    /// Other ends, for which the values speak as much.
    pub rival: Option<Columns>,
}

impl Finding {
    /// A reading that is clearly better than `own`, if there is one.
    pub fn better_than(sample: &Sample, own: &Trial) -> Option<Trial> {
        let tables = tables(sample, own);
        let mut proposals = Proposal::all(&tables);
        proposals.retain(Proposal::is_borne_out);
        other_fields(sample, own, &proposals).or_else(|| respelled(sample, own))
    }

    /// The best reading, with all the options that it calls for.
    pub fn of(sample: &Sample, own: Trial) -> Finding {
        let tables = tables(sample, &own);
        let proposals = Proposal::all(&tables);
        let mut trial = other_fields(sample, &own, &proposals).unwrap_or(own);
        // Each mend sets one option for good, so few rounds are needed.
        for _ in 0..10 {
            let mended =
                mended(sample, &trial, &proposals).map(|options| Trial::run(sample, options));
            let Some(next) = mended.filter(Trial::is_usable).or_else(|| respelled(sample, &trial))
            else {
                break;
            };
            trial = next;
        }
        let (chosen, others): (Vec<_>, Vec<_>) = proposals
            .iter()
            .partition(|it| trial.reading.as_ref().is_some_and(|reading| it.is_read_by(reading)));
        let is_told =
            trial.reading.as_ref().is_some_and(|reading| reading.basis == EndsBasis::Declaration);
        let rival = chosen
            .first()
            .filter(|_| !is_told)
            .and_then(|chosen| others.into_iter().find(|other| other.rivals(chosen)));
        Finding { rival: rival.map(|rival| rival.columns(false)), trial }
    }
}
