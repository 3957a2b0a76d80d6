//! The command, as its users meet it.

mod compare;
mod dialects;
mod draw;
mod errors;
mod generate;
mod opt;
mod output;
mod paper;
mod pinned;
mod process;
mod reading;
mod support;
mod transcripts;
mod verify;
mod window;
