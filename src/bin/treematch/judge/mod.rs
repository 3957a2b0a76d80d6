//! The one judge of a reading, for `inspect` and for the filter's notes and errors. It can say no.

mod account;
mod flattened;
mod other_tables;
mod verdict;
mod watcher;
mod words;

pub use flattened::Flattened;
pub use verdict::{Verdict, are_named};
pub use watcher::{AdviceWatcher, advice_at};
pub use words::{option_words, quoted};
