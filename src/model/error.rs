//! What can go wrong.

use std::collections::TryReserveError;
use std::error::Error;
use std::fmt;

use arrayvec::ArrayString;

use crate::{Edge, VertexId};

/// Why an edge was not taken. Except for [`BrokenRule`](Self::BrokenRule), nothing has changed
/// and the next edge may follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Refusal {
    /// Both ends are the same vertex.
    SelfLoop,
    /// The edge closes a cycle or repeats an earlier one.
    Cycle,
    /// The edge joins two trees, in a stream that must be growing.
    Merge,
    /// The positive weights would add up to more than an `f64` holds.
    Overflow,
    /// An id is not below [`VertexId::LIMIT`].
    IdTooLarge,
    /// A [`Rule`](crate::Rule) broke its contract. The matching stands as it was, and every later
    /// edge is refused too. [`Matcher::breach`](crate::Matcher::breach) tells how.
    BrokenRule,
    /// The system refused the memory. See [`VertexId`] for what a large id costs.
    OutOfMemory,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Refusal::SelfLoop => "the edge is a self-loop",
            Refusal::Cycle => "the edge closes a cycle or repeats an edge",
            Refusal::Merge => "the edge joins two trees",
            Refusal::Overflow => "the total weight overflows",
            Refusal::IdTooLarge => "a vertex id is 2^31 or more",
            Refusal::BrokenRule => "the rule made a change that cannot be rounded",
            Refusal::OutOfMemory => "out of memory",
        })
    }
}

impl Error for Refusal {}

impl From<TryReserveError> for Refusal {
    fn from(_: TryReserveError) -> Refusal {
        Refusal::OutOfMemory
    }
}

/// Which of several edges was refused, and why. Those before it were taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Refused {
    /// Its place among them, from 0.
    pub index: usize,
    /// The edge.
    pub edge: Edge,
    /// Why.
    pub refusal: Refusal,
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "edge {} at index {}: {}", self.edge, self.index, self.refusal)
    }
}

impl Error for Refused {}

/// A part of the contract of a [`Rule`](crate::Rule). It displays as what was done against it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Clause {
    /// A fraction only falls after its edge's arrival.
    OnlyFalls,
    /// Only an open edge is lowered.
    OnlyOpen,
    /// No load exceeds the whole.
    Load,
    /// No vertex has more open edges than the rule declared.
    Capacity,
    /// An edge that merges two trees gets no more than the rounding can give it.
    Merge,
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Clause::OnlyFalls => "a fraction rises, but may only fall",
            Clause::OnlyOpen => "an edge that is not open is lowered",
            Clause::Load => "the load exceeds 1",
            Clause::Capacity => "there are more open edges than the rule declared",
            Clause::Merge => {
                "an edge that merges two trees gets more than (1 - load(u)) (1 - load(v)), and more than swaps with falling edges allow"
            },
        })
    }
}

/// How a rule broke its contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Breach {
    /// The part that it broke.
    pub clause: Clause,
    /// Where. For a merge, the end with the higher load.
    pub vertex: VertexId,
    /// The edge whose fraction was being set or lowered.
    pub edge: Edge,
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at vertex {} of edge {}, {}", self.vertex, self.edge, self.clause)
    }
}

impl Error for Breach {}

/// A name or a parameter, such as a [`Floor`](crate::Floor), that is out of range or cannot be read.
/// It displays with the value that was refused. Two are equal if their reasons are.
#[derive(Clone, Copy, Debug, Eq)]
pub struct ParameterError {
    reason: &'static str,
    /// Its start, if it is long.
    value: ArrayString<44>,
}

impl ParameterError {
    pub(crate) fn new(reason: &'static str, value: impl fmt::Display) -> ParameterError {
        let (text, mut value) = (value.to_string(), ArrayString::new());
        if !text.chars().all(|c| value.len() + c.len_utf8() <= 41 && value.try_push(c).is_ok()) {
            value.push_str("...");
        }
        ParameterError { reason, value }
    }

    /// What was wrong, without the value.
    pub fn reason(&self) -> &'static str {
        self.reason
    }
}

impl PartialEq for ParameterError {
    fn eq(&self, other: &ParameterError) -> bool {
        self.reason == other.reason
    }
}

impl fmt::Display for ParameterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, but got {:?}", self.reason, self.value)
    }
}

impl Error for ParameterError {}
