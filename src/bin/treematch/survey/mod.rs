//! Judges from a sample how a file should be read, for `inspect` and for the filter's advice.
//!
//! Names are a guess, but values tell: one field is unique, and the values of another turn up in it.
//! Every reading that is proposed here has been tried on the sample with the real reader.

mod delimited;
mod finding;
mod json;
mod link;
mod proposal;
mod sample;
mod table;
mod trial;
mod unfold;
mod witness;
mod words;

pub use delimited::{Record, delimiter, is_header, records};
pub use finding::Finding;
pub use sample::Sample;
pub use trial::Trial;
pub use unfold::unfold;
pub use witness::{Witness, advice_at};
pub use words::{option_words, quoted};
