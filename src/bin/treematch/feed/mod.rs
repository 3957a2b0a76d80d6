//! The way from files to a command's work, which every command that reads edges shares.
//!
//! One thread parses. The caller's thread screens each batch and later consumes its result, and a
//! third thread does the work between the two.

mod advisor;
mod drive;
mod job;
mod reader;
mod repeats;
mod reporter;
mod screen;
mod worker_thread;

pub use drive::{Consumer, Feed};
pub use job::{AcceptedStep, Job, RecordOutcome, Worker};
pub use screen::{Objective, Purpose, Screen};
