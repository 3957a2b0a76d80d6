//! Delimited text and its notations: from lines to the fields of records.

pub mod body;
mod comments;
pub mod declaration;
pub mod guess;
pub mod layout;
pub mod notation;
mod opening;
pub mod plain;
pub mod preamble;
pub mod record;
