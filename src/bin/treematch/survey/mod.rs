//! Works out from a sample how a file could be read.
//!
//! Names are a guess, but values tell: one field is unique, and the values of another turn up in
//! it. Every reading that is proposed here has been tried on the sample with the real reader.

mod decoration;
mod delimited;
mod finding;
mod job;
mod json;
mod linkage;
mod proposal;
mod removals;
mod sample;
mod table;
mod trial;

pub use decoration::decorations;
pub use delimited::{SampleRecord, delimiter, is_header, records};
pub use finding::Finding;
pub use job::job_reading;
pub use proposal::{FEW_VALUES, NARROW};
pub use removals::{removal_reading, with_leading_action};
pub use sample::{SAMPLE_BYTES, Sample, SampledFile};
pub use trial::Trial;
