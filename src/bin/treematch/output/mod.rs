//! Everything that is written for other programs or for people to read.

pub mod dot;
mod earlier;
mod events;
mod final_matching;
pub mod formula;
mod recent_ends;
pub mod report;
mod resume;
mod rows;
pub mod svg;
mod unmatched;

pub use earlier::EarlierFields;
pub use events::Log;
pub use final_matching::FinalMatching;
pub use resume::Resumed;
pub use rows::{OutputFormat, RowWriter, Style};
pub use unmatched::Unmatched;
