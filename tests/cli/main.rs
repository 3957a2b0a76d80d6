//! The command, as its users meet it.

mod advice;
mod compare;
mod decisions;
mod dialects;
mod draw;
mod errors;
mod exports;
mod flatten;
mod flatten_cases;
mod flatten_round_trip;
mod floors;
mod generate;
mod inspect;
mod jobs;
mod json;
mod layouts;
mod live;
mod opt;
mod output;
mod paper;
#[rustfmt::skip]
mod pinned;
mod process;
mod reading;
mod rematch;
mod removals;
mod round;
mod shards;
mod spellings;
mod stopping;
mod support;
mod transcripts;
mod two_sided;
mod verify;
mod window;
mod worst;
