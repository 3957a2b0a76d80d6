//! Signs that a file is a log with removals, which without `--action` would be read as arrivals.

use csv::ByteRecord;
use treematch::internal::Meaning;

use crate::input::edges::Fields;
use crate::input::{ActionWord, Batch, Column, Note};

/// A field that may say what its record does.
#[derive(Clone, Debug)]
pub struct ActionSuspect {
    pub place: usize,
    /// How `--action` would name it.
    pub column: Column,
}

impl ActionSuspect {
    /// Looks at a first record. Signs and digits are as likely to be weights, so they count only
    /// under a name such as `op`, or as a bare sign before all else.
    pub fn among(names: Option<&ByteRecord>, values: &[&[u8]]) -> Option<ActionSuspect> {
        let is_named = |place: usize| {
            names.and_then(|names| names.get(place)).is_some_and(|name| Meaning::Action.fits(name))
        };
        let is_suspect = |&place: &usize| {
            let value = values[place];
            let is_plain = value.len() > 2 || (place == 0 && matches!(value, b"+" | b"-"));
            ActionWord::parse(value).is_some() && (is_plain || is_named(place))
        };
        let place = (0..values.len()).find(is_suspect).filter(|_| values.len() > 2)?;
        // A first row such as `add,a,b` can have been taken for a header.
        let names = names
            .filter(|names| names.get(place).is_some_and(|name| ActionWord::parse(name).is_none()));
        Some(ActionSuspect { place, column: Column::naming(names, place) })
    }
}

pub enum ActionCheck {
    /// No record has come.
    Waiting,
    Watching(ActionSuspect),
    Over,
}

impl ActionCheck {
    /// It gives its note at the first removal, and gives up at the first value that is no action.
    #[cold]
    pub fn see(&mut self, fields: &dyn Fields, line: u64, batch: &mut Batch) {
        let ActionCheck::Watching(suspect) = self else { return };
        if suspect.place >= fields.count() || fields.is_blank() {
            return;
        }
        match ActionWord::parse(&fields.text(suspect.place)) {
            Some(ActionWord::Add) => return,
            Some(_) => batch.note(line, Note::Removal(suspect.column.clone())),
            None => {}
        }
        *self = ActionCheck::Over;
    }
}
