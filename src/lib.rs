//! Online matching on trees and forests, with exact guarantees.
//!
//! ```
//! use treematch::{Algorithm, Edge, EventKind, Matcher, VertexId};
//!
//! let seed = 1;
//! let mut matcher = Matcher::new(Algorithm::Growing23, seed);
//! for (u, v) in [(0, 1), (1, 2), (2, 3), (3, 4)] {
//!     for event in matcher.push(Edge::new(VertexId(u), VertexId(v)))? {
//!         let verb = if event.kind == EventKind::Match { "match" } else { "dispose" };
//!         println!("step {}: {verb} {}-{}", event.step, event.edge.u.0, event.edge.v.0);
//!     }
//! }
//! // The best matching of this path has 2 edges, so the guarantee is 4/3.
//! assert_eq!(matcher.summary().expected, Some(5.0 / 3.0));
//! # Ok::<(), treematch::Refusal>(())
//! ```
//!
//! Edges arrive one at a time. A [`Matcher`] matches each at once or never, and may later dispose
//! of a matched edge. [`Algorithm`] lists the choices. The core ones are from Tianle Jiang and
//! Yuhao Zhang, "Edge Arrival Online Matching: The Power of Free Disposal on Acyclic Graphs"
//! (arXiv 2410.21727).
//!
//! To try an algorithm of your own, implement [`Rule`]: it gets the same lossless rounding, and
//! [`optimum`] gives the matching to measure it against.
//!
//! The default `cli` feature builds the `treematch` command. A library user can turn it off.

// Windows, batches and prefix optima are in the core, but only the command calls them.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod algorithm;
mod coins;
mod decider;
mod edge;
mod event;
mod fractional;
mod guard;
mod ledger;
mod matcher;
mod mates;
mod offline;
mod rounding;
mod shape;
mod sum;
mod table;
mod union_find;

// The command is in the library so that tests and the fuzzer can run it in one process.
// It is no part of the public API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod digits;
#[cfg(feature = "cli")]
mod input;
#[cfg(feature = "cli")]
mod labels;
#[cfg(feature = "cli")]
mod output;
#[cfg(feature = "cli")]
mod shown;

pub use algorithm::{Algorithm, Floor, Forest58, Gamma, Growing23, Ordinal12, ParameterError, Thrifty};
pub use coins::{Coins, SeededCoins};
pub use edge::{Edge, VertexId, Weight};
pub use event::{Dual, Event, EventKind, Fraction};
pub use fractional::{Capacity, OpenEdge, Rule, Share, Step, Unweighted, Weighted};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use input::fuzzing::transcript;
pub use ledger::Summary;
pub use matcher::Matcher;
pub use offline::optimum::optimum;
pub use shape::{Refusal, Shape};
