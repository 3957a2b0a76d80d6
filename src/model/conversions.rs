//! The standard traits of the plain types, where they cannot be derived.

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::hash::{Hash, Hasher};

use super::edge::Weight;
use crate::{Edge, EventKind, Fraction, Measure, ParameterError, Shape, VertexId};

macro_rules! from {
    ($($from:ty => $to:ty: |$value:pat_param| $body:expr;)*) => {$(
        impl From<$from> for $to {
            fn from($value: $from) -> $to {
                $body
            }
        }
    )*};
}

from! {
    u32 => VertexId: |id| VertexId(id);
    VertexId => u32: |v| v.0;
    VertexId => usize: |v| v.index();
    i32 => Weight: |whole| Weight(whole.into());
    u32 => Weight: |whole| Weight(whole.into());
    Weight => f64: |weight| weight.0;
    Fraction => f64: |x| f64::from(x.parts) / f64::from(x.whole);
    (u32, u32) => Edge: |(u, v)| Edge::new(VertexId(u), VertexId(v));
}

impl TryFrom<f64> for Weight {
    type Error = ParameterError;

    fn try_from(value: f64) -> Result<Weight, ParameterError> {
        Weight::new(value).ok_or_else(|| ParameterError::new("a weight must be a finite number", value))
    }
}

// A weight is never NaN or -0, so its bits and its order agree with `==`.
impl Eq for Weight {}

impl Ord for Weight {
    #[inline]
    fn cmp(&self, other: &Weight) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Weight {
    #[inline]
    fn partial_cmp(&self, other: &Weight) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Weight {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

macro_rules! display {
    ($($name:ty: |$it:ident| $shown:expr;)*) => {$(
        impl Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $it = *self;
                Display::fmt(&$shown, f)
            }
        }
    )*};
}

display! {
    VertexId: |v| v.0;
    Weight: |weight| weight.0;
    Edge: |edge| format!("{},{}", edge.u, edge.v);
    Fraction: |x| format_args!("{}/{}", x.parts, x.whole);
    Measure: |measure| match measure { Measure::Size => "size", Measure::Weight => "weight" };
    Shape: |shape| match shape { Shape::Growing => "growing", Shape::Forest => "forest", Shape::Graph => "graph" };
    EventKind: |kind| match kind { EventKind::Match => "match", EventKind::Dispose => "dispose", _ => "fraction" };
}
