//! Decides whether a first record is a header, and which columns hold the edge.

use bstr::ByteSlice;
use csv::ByteRecord;
use treematch::internal::{
    Meaning, Sureness, name_partners, named_ends, only, score_among, sided_ends,
};

use crate::input::column_names::Column;
use crate::input::edges::checks::ActionSuspect;
use crate::input::numbers::looks_numeric;
use crate::input::signs::could_be_weights;
use crate::input::{ActionWord, JobClues, Options, Problem};
use crate::labels::Sides;
use crate::shown::Shown;

/// Where an edge is in a record. Columns count from 0.
#[derive(Clone, Debug, Default)]
pub struct ColumnSelection {
    pub ends: [usize; 2],
    pub weight: Option<usize>,
    /// The name of a weight column that was chosen only by its place.
    pub doubtful_weight: Option<String>,
    /// Which of the two ends a header names as the parent.
    pub parent: Option<usize>,
    /// Besides that, the other end is its row's id, so every vertex should have a row.
    pub has_ids: bool,
    /// Neither names nor an option say which columns are the ends.
    pub by_place: bool,
    /// They are the keys `id` and `parent` of JSON, as `flatten` writes them.
    pub is_flattened: bool,
    /// `--columns` says which they are.
    pub is_given: bool,
    /// The columns that a user could have meant as the weight, where none is taken.
    pub left_out: Vec<(usize, String)>,
    /// A column of ids, where one of names was taken as the row's own end. The first edge chooses
    /// between them.
    pub rival_id: Option<usize>,
    pub clues: JobClues,
    /// For `--keep`.
    pub kept: Vec<usize>,
    /// For `--action`.
    pub action: Option<usize>,
    /// Without that option, a field that its format suggests for it.
    pub action_suspect: Option<ActionSuspect>,
}

impl ColumnSelection {
    /// The ends, and the weight if there is a third column.
    pub fn at(columns: &[usize]) -> ColumnSelection {
        ColumnSelection {
            ends: [columns[0], columns[1]],
            weight: columns.get(2).copied(),
            ..ColumnSelection::default()
        }
    }

    /// The first two columns that are not the `action`, and the next as the weight if a record of
    /// this `width` has it. In `u v +1 1700000000` that is the action, so there is no weight.
    pub fn by_place(width: usize, action: Option<usize>) -> ColumnSelection {
        let other = |nth: usize| nth + usize::from(action.is_some_and(|action| action <= nth));
        let ends = [other(0), other(1)];
        let weight = Some(ends[1] + 1).filter(|&next| next < width && Some(next) != action);
        ColumnSelection { ends, weight, by_place: true, ..ColumnSelection::default() }
    }

    /// With room for one more column before all others.
    pub fn shifted(mut self) -> ColumnSelection {
        let left_out = self.left_out.iter_mut().map(|(column, _)| column);
        self.ends
            .iter_mut()
            .chain(&mut self.weight)
            .chain(&mut self.rival_id)
            .chain(&mut self.kept)
            .chain(&mut self.action)
            .chain(left_out)
            .for_each(|at| *at += 1);
        self
    }

    /// Takes the rival as the row's own end if, in the first edge, the parent looks like it and not
    /// like the name.
    pub fn settle_id<'a>(&mut self, field: impl Fn(usize) -> &'a [u8]) {
        let Some((rival, parent)) =
            self.rival_id.take().zip(self.parent.map(|parent| self.ends[parent]))
        else {
            return;
        };
        let has_digit = |at: usize| field(at).iter().any(u8::is_ascii_digit);
        let letters = |at: usize| field(at).iter().filter(|byte| !byte.is_ascii_digit());
        let is_alike =
            field(rival).len() == field(parent).len() || letters(rival).eq(letters(parent));
        if is_alike
            && has_digit(rival)
            && has_digit(parent)
            && !has_digit(self.ends[0] + self.ends[1] - parent)
        {
            (self.ends, self.parent) =
                ([rival.min(parent), rival.max(parent)], Some(usize::from(parent > rival)));
            self.weight.take_if(|&mut weight| weight == rival);
        }
    }

    /// Learns from the names of the ends whether they are two sides, or one is a parent.
    pub fn name_ends(&mut self, ends: [&[u8]; 2], options: &Options) {
        self.clues.has_two_sides = sided_ends(ends).is_some();
        if options.sides == Sides::Two {
            return;
        }
        let is_parent = |name| {
            Meaning::Parent.fits(name) || (options.columns.is_none() && Meaning::Reply.fits(name))
        };
        self.parent = only((0..2).filter(|&end| is_parent(ends[end])));
        self.has_ids = self.parent.is_some_and(|parent| !Meaning::Child.fits(ends[1 - parent]));
    }
}

/// A record that names the columns.
#[derive(Clone)]
pub struct Header {
    pub line: u64,
    pub names: ByteRecord,
    pub is_quoted: bool,
    /// It could have been an edge.
    pub is_guessed: bool,
    /// Its names could not be an edge, so a record that repeats them is none.
    pub can_repeat: bool,
}

impl Header {
    /// The names of the two ends.
    pub fn ends(&self, columns: &ColumnSelection) -> [Vec<u8>; 2] {
        columns.ends.map(|end| self.names[end].to_vec())
    }
}

/// Why a record is taken for a header.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HeaderEvidence {
    /// An option says so.
    Told,
    KnownNames,
    /// There is text where a number would be.
    Shape,
    /// pandas numbers columns that have no names, after one for the index: `,0,1`.
    Numbered,
}

/// pandas calls a column without a name `Unnamed: 0` when it reads it back.
fn is_unnamed(name: &[u8]) -> bool {
    name.is_empty() || name == b"Unnamed: 0"
}

/// Whether a record has the usual names for the ends. `u,v,5` is an edge.
pub fn names_the_ends(fields: &ByteRecord) -> bool {
    !(fields.len() == 3 && looks_numeric(&fields[2]))
        && matches!(named_ends(fields), Some((_, Sureness::Sure)))
}

/// Why a file's first record is a header, or `None` if it is an edge.
pub fn evidence(fields: &ByteRecord, options: &Options) -> Option<HeaderEvidence> {
    if let Some(told) = options.header.or(options.names_a_column().then_some(true)) {
        return told.then_some(HeaderEvidence::Told);
    }
    let action = options.action_index().and_then(|at| fields.get(at));
    if action.is_some_and(|action| ActionWord::parse(action).is_some()) {
        return None;
    }
    if names_the_ends(fields) || action.is_some_and(|name| Meaning::Action.fits(name)) {
        return Some(HeaderEvidence::KnownNames);
    }
    let has_sides = options.sides == Sides::Two && sided_ends(fields).is_some();
    let are_partners = fields.len() == 2 && name_partners([&fields[0], &fields[1]]);
    if (has_sides && !fields.iter().any(looks_numeric)) || are_partners {
        return Some(HeaderEvidence::KnownNames);
    }
    let is_counted = fields
        .iter()
        .skip(1)
        .zip(0_u32..)
        .all(|(field, number)| field == number.to_string().as_bytes());
    if fields.len() > 2 && is_unnamed(&fields[0]) && is_counted {
        return Some(HeaderEvidence::Numbered);
    }
    let is_word = |field: &[u8]| !options.is_null(field) && !looks_numeric(field);
    let after_unnamed_index =
        fields.len() > 2 && fields[0].is_empty() && fields.iter().skip(1).all(is_word);
    let chosen = choose(fields, false, options).ok().filter(|_| fields.len() > 2);
    let weight_is_a_word =
        chosen.as_ref().is_some_and(|ColumnSelection { ends, weight, .. }| {
            let ends = ends.map(|end| &fields[end]);
            weight.is_some_and(|weight| is_word(&fields[weight]))
                && ends.into_iter().any(is_word)
                && !ends.into_iter().any(|end| options.is_null(end))
        });
    if after_unnamed_index || weight_is_a_word {
        return Some(HeaderEvidence::Shape);
    }
    // The columns that --columns leaves out can tell too, as in `x,y,cost`.
    let has_usual_names = chosen.filter(|_| fields.iter().all(is_word)).is_some_and(
        |ColumnSelection { ends, .. }| {
            let mut others = (0..fields.len()).filter(|i| !ends.contains(i)).map(|i| &fields[i]);
            let is_one_of_several =
                || fields.iter().filter(|name| Meaning::Column.fits(name)).count() > 1;
            others.clone().any(|name| Meaning::LikelyWeight.fits(name))
                || (others.any(|name| Meaning::Attribute.fits(name)) && is_one_of_several())
        },
    );
    has_usual_names.then_some(HeaderEvidence::KnownNames)
}

/// Finds all the columns that are read, from a file's first record.
pub fn select(
    fields: &ByteRecord,
    is_header: bool,
    options: &Options,
) -> Result<ColumnSelection, Problem> {
    let mut selection = choose(fields, is_header, options)?;
    selection.kept = options
        .demands
        .keep
        .iter()
        .map(|column| find(column, fields, "--keep"))
        .collect::<Result<_, _>>()?;
    let action = options.action.as_ref().map(|column| find(column, fields, "--action"));
    selection.action = action.transpose()?;
    selection.left_out.retain(|(column, _)| !selection.kept.contains(column));
    if is_header {
        selection.name_ends(selection.ends.map(|end| &fields[end]), options);
        if let Some(weight) = selection.weight {
            selection.clues.hear_weight(&fields[weight]);
        }
    }
    Ok(selection)
}

/// Finds those of the edge.
pub fn choose(
    fields: &ByteRecord,
    is_header: bool,
    options: &Options,
) -> Result<ColumnSelection, Problem> {
    if let Some(columns) = &options.columns {
        let found: Result<Vec<_>, _> =
            columns.0.iter().map(|column| find(column, fields, "--columns")).collect();
        return Ok(ColumnSelection { is_given: true, ..ColumnSelection::at(&found?) });
    }
    let action = options.action.as_ref().and_then(|column| find(column, fields, "--action").ok());
    if !is_header {
        let mut placed = ColumnSelection::by_place(fields.len(), action);
        if action == Some(2)
            && fields.get(3).is_some_and(|next| could_be_weights(b"", [next].into_iter()))
        {
            placed.left_out.push((3, "column 4".into()));
        }
        return Ok(placed);
    }

    let is_candidate = |&at: &usize| !is_unnamed(&fields[at]) && Some(at) != action;
    let named: Vec<usize> = (0..fields.len()).filter(is_candidate).collect();
    let (ends, by_place) =
        ((2..=3).contains(&named.len()).then(|| ColumnSelection::at(&named)), true);
    // Released readings stay, so the names of sides do not overrule the places unless asked to.
    let may_move = ends.is_none() || options.sides == Sides::Two;
    let sided = sided_ends(fields).filter(|_| may_move && named_ends(fields).is_none());
    if let Some(sided) = sided {
        return Ok(of_sides(fields, sided, &named));
    }
    let [u, v] = match (named_ends(fields), ends) {
        (Some((named, Sureness::Weak)), Some(placed)) if named == placed.ends => return Ok(placed),
        (Some((named, _)), _) => named,
        (None, Some(placed)) => return Ok(ColumnSelection { by_place, ..placed }),
        (None, None) => return Err(Problem::UnclearColumns(list(fields))),
    };
    let others = || named.iter().copied().filter(|&i| i != u && i != v);
    let by_name = Meaning::Weight.best(others(), |i| &fields[i]);
    let weight = by_name.or(only(others()).filter(|&third| third > v));
    let shown = |i: usize| Shown::brief(&fields[i]).to_string();
    let left_out =
        others().filter(|&i| !Meaning::Index.fits(&fields[i])).map(|i| (i, shown(i))).collect();
    let doubtful_weight = weight.filter(|&i| !Meaning::LikelyWeight.fits(&fields[i])).map(shown);
    let is_by_name = [u, v].iter().any(|&end| Meaning::Name.fits(&fields[end]));
    let rival_id = only(others().filter(|&i| is_by_name && Meaning::Id.fits(&fields[i])));
    Ok(ColumnSelection {
        ends: [u, v],
        weight,
        rival_id,
        doubtful_weight,
        left_out,
        ..ColumnSelection::default()
    })
}

/// The `ends` with the weight that its name suggests, or else the last of three `candidates`.
fn of_sides(fields: &ByteRecord, ends: [usize; 2], candidates: &[usize]) -> ColumnSelection {
    let others = || candidates.iter().copied().filter(|at| !ends.contains(at));
    let by_name = score_among(others(), |at| &fields[at]);
    let by_place = only(others()).filter(|&at| by_name.is_none() && at > ends[1]);
    ColumnSelection {
        ends,
        weight: by_name.or(by_place),
        doubtful_weight: by_place.map(|at| Shown::brief(&fields[at]).to_string()),
        ..ColumnSelection::default()
    }
}

/// A name matches exactly or, failing that, in any letter case.
pub fn find(column: &Column, fields: &ByteRecord, option: &'static str) -> Result<usize, Problem> {
    let found = match column {
        Column::Index(index) => (*index < fields.len()).then_some(*index),
        Column::Name(name) => {
            let matching = |test: &dyn Fn(&[u8]) -> bool| {
                only((0..fields.len()).filter(|&i| test(&fields[i])))
            };
            let exact = matching(&|field| field == name.as_bytes());
            exact.or_else(|| {
                matching(&|field| field.to_lowercase() == name.to_lowercase().as_bytes())
            })
        }
    };
    let wanted = || Shown::brief(column.to_string().as_bytes()).to_string();
    found.ok_or_else(|| Problem::NoSuchColumn { wanted: wanted(), columns: list(fields), option })
}

pub fn list<'a>(names: impl IntoIterator<Item = &'a [u8]>) -> String {
    const MOST: usize = 40;
    let shown = |(index, name)| {
        if index < MOST { Shown::brief(name).to_string() } else { "...".to_owned() }
    };
    names.into_iter().take(MOST + 1).enumerate().map(shown).collect::<Vec<_>>().join(", ")
}
