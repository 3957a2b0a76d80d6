//! Delimited text and its notations: from lines to the fields of records.

pub mod body;
mod comments;
pub mod declaration;
mod first_two;
pub mod guess;
pub mod layout;
pub mod notation;
pub mod plain;
pub mod preamble;
pub mod record;
