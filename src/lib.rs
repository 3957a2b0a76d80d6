//! Online matching on trees and forests, with exact guarantees.
//!
//! Edges arrive one at a time. A matcher matches each at once or never, and may later dispose of a
//! matched edge.
//!
//! ```
//! use treematch::{Algorithm, LabelMatcher};
//!
//! let mut matcher = LabelMatcher::new(Algorithm::Growing23, 42);
//! for (u, v) in [("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")] {
//!     for event in matcher.push(u, v)? {
//!         println!("step {}: {:?} {},{}", event.step, event.kind, event.edge.u, event.edge.v);
//!     }
//! }
//! assert_eq!(matcher.mate("b"), Some(&"c"));
//! # Ok::<(), treematch::Refusal>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Choose an algorithm | [`Algorithm`] |
//! | Match over your own labels | [`LabelMatcher`] |
//! | Match over dense ids, at full speed | [`Matcher`], with a [`Matching`] or a [`Window`] if needed |
//! | Round a rule of your own | [`Rule`], or [`Rounder`] for fractions from elsewhere |
//! | Find a rule's worst input | [`Search`], [`Streams`] |
//! | Measure and check | [`optimum`], [`Forest`], [`Comparison`], [`Replay`], [`ShapeCheck`] |
//! | Make test trees | [`Generator`] |
//!
//! The default `cli` feature builds the `treematch` command. A library user can turn it off.
//!
//! # Diagrams
//!
//! The algorithms' pages draw a graph on one line, before and after some arrival.
//!
//! | Drawn | Is an edge between a and b |
//! | --- | --- |
//! | `a -3- b` | With a fraction of 3 parts, over the algorithm's denominator |
//! | `a =5= b` | That is held, and weighs 5 |
//! | `a === b`, `a --- b` | That is matched, or is not |

mod algorithm;
mod engine;
mod matcher;
mod model;
mod offline;
mod store;

pub use algorithm::{
    Algorithm, Floor, Forest58, ForestFloor, Gamma, Growing23, Ordinal12, Ordinal38, Thrifty, ThriftyForest,
    ThriftyWeighted, WeightedFloor,
};
pub use engine::coins::{Coins, SeededCoins};
pub use engine::rule::Rule;
pub use engine::shape_check::ShapeCheck;
pub use engine::slots::{Capacity, Unweighted, Weighted};
pub use engine::step::{OpenEdge, Share, Step};
pub use matcher::by_id::Matcher;
pub use matcher::by_label::{LabelEdge, LabelEvent, LabelEvents, LabelMatcher};
pub use matcher::matching::Matching;
pub use matcher::rounder::Rounder;
pub use model::edge::{Edge, Measure, VertexId, Weight};
pub use model::error::{Breach, Clause, ParameterError, Refusal, Refused};
pub use model::event::{Dual, Event, EventKind, Fraction, Summary};
pub use model::ratio::Probability;
pub use model::shape::Shape;
pub use offline::compare::Comparison;
pub use offline::generate::{Family, Generator};
pub use offline::optimum::{Forest, Optimum, optimum};
pub use offline::replay::{Action, Replay, Violation};
pub use offline::report::{Misfit, Point, Report, Standing};
pub use offline::streams::Streams;
pub use offline::worst::{Search, SearchError, Worst};
pub use store::table::Renumbering;
pub use store::window::Window;

/// The README's example runs as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
