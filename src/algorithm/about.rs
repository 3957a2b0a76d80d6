//! What the table says of an algorithm, and the advice that follows from it.

use super::table;
use crate::{Algorithm, Measure, ParameterError, Refusal, Shape};

/// The facts about an algorithm.
#[derive(Clone, Copy, Debug)]
pub struct About {
    pub(super) name: &'static str,
    pub(super) help: &'static str,
    pub(super) shape: Shape,
    pub(super) guarantee: f64,
    /// What it maximizes.
    pub measure: Measure,
    /// What a user can choose about it.
    pub parameter: Option<Parameter>,
    /// The most that it can report.
    pub gives: Gives,
    /// Whether the seed can change its decisions.
    pub is_random: bool,
    /// When to suggest it.
    pub role: Role,
}

/// A kind of parameter. It displays as the name of its option.
#[derive(Clone, Copy, Debug, derive_more::Display)]
#[display(rename_all = "lowercase")]
pub enum Parameter {
    /// Its guarantee, within this range.
    #[display("floor")]
    Floor(&'static str),
    /// See [`Gamma`](crate::Gamma).
    Gamma,
    /// See [`Algorithm::OneBit`].
    Bit,
}

/// What an algorithm can report. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Gives {
    /// Its decisions.
    Events,
    /// Each edge's exact chance of being matched.
    Fractions,
    /// A dual certificate.
    Duals,
}

/// When an algorithm is suggested.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It is the one to start with, for its shape and measure.
    First,
    /// It is the best for some need.
    Choice,
    /// It may go back to an earlier edge, so it plays by other rules than the rest.
    GoesBack,
    /// It is here to be compared with.
    Comparison,
}

impl About {
    /// The row of `algorithm`.
    pub fn of(algorithm: Algorithm) -> About {
        table::about(algorithm)
    }

    /// Whether it may take up an earlier edge.
    pub fn rematches(self) -> bool {
        self.role == Role::GoesBack
    }

    /// Whether its parameter has this name.
    pub fn takes(self, parameter: &str) -> bool {
        self.parameter.is_some_and(|own| own.to_string() == parameter)
    }
}

/// The algorithm to start with on a [`Shape::Forest`] or a [`Shape::Graph`].
pub fn recommended(shape: Shape, is_weighted: bool) -> Algorithm {
    with_role(Role::First, shape, is_weighted)
}

/// The algorithm for links that can still be used later.
pub fn rematching(is_weighted: bool) -> Algorithm {
    with_role(Role::GoesBack, Shape::Graph, is_weighted)
}

fn with_role(role: Role, shape: Shape, is_weighted: bool) -> Algorithm {
    let fits = |it: &Algorithm| {
        (it.shape(), it.is_weighted(), About::of(*it).role) == (shape, is_weighted, role)
    };
    Algorithm::all().find(fits).expect("the table has one for each")
}

/// `algorithm` with `text` as the value of its parameter.
///
/// # Errors
///
/// If it has no parameter, or cannot have that value.
pub fn tuned(algorithm: Algorithm, text: &str) -> Result<Algorithm, ParameterError> {
    let has_none = || {
        ParameterError::new(
            "the parameter must be one that the algorithm has",
            format!("{algorithm}:{text}"),
        )
    };
    table::set(algorithm, text).ok_or_else(has_none)?
}

/// Whether it rematches with a chosen floor, and so proves a bound on the optimum.
pub fn is_floored(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::FlooredRematch(_) | Algorithm::FlooredRematchWeighted(_))
}

/// Whether a comparison gives an algorithm this floor only if it is named. A floor that is low
/// enough for the thrifty algorithms is meant for those.
pub fn must_be_named(tuned: Algorithm) -> bool {
    is_floored(tuned) && tuned.guarantee() <= Algorithm::Rematch.guarantee()
}

/// The algorithms to suggest for an edge that `algorithm` refused, the best first.
pub fn alternatives(algorithm: Algorithm, refusal: Refusal) -> Vec<Algorithm> {
    let is_weighted = algorithm.is_weighted();
    let [for_forests, for_graphs] =
        [Shape::Forest, Shape::Graph].map(|shape| recommended(shape, is_weighted));
    match refusal {
        Refusal::Merge if is_weighted => vec![for_forests, for_graphs],
        Refusal::Merge => vec![for_forests],
        Refusal::Cycle => vec![rematching(is_weighted), for_graphs],
        _ => Vec::new(),
    }
}

/// What an edge does that gets it refused.
pub fn cause(refusal: Refusal) -> &'static str {
    match refusal {
        Refusal::SelfLoop => "is a self-loop",
        Refusal::Cycle => "closes a cycle or repeats an edge",
        Refusal::Merge => "joins two trees",
        Refusal::Overflow => "makes the total weight overflow",
        _ => "is over a limit",
    }
}

#[test]
fn the_table_says_what_each_matcher_gives() {
    for algorithm in Algorithm::all() {
        let (gives, mut matcher) =
            (About::of(algorithm).gives, crate::Matcher::new(algorithm, 0).report_fractions());
        let events = matcher.push((0, 1).into()).unwrap();
        let has_fractions =
            events.iter().any(|event| matches!(event.kind, crate::EventKind::Fraction(_)));
        assert_eq!(
            (has_fractions, matcher.duals().is_some()),
            (gives >= Gives::Fractions, gives == Gives::Duals)
        );
    }
}
