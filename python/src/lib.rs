//! The compiled part of the Python package. It turns Python's nodes into ids and back, and leaves
//! every decision to the library. `_native.pyi` has its types.

#[cfg(panic = "abort")]
compile_error!("a panic must unwind, or it would end the interpreter");

mod columns;
mod errors;
mod matcher;
mod nodes;
mod objects;
mod patience;
mod stream;
mod worst;

use pyo3::prelude::*;
use treematch::Algorithm;

/// The names of all algorithms.
#[pyfunction]
fn algorithms() -> Vec<&'static str> {
    Algorithm::all().map(Algorithm::name).collect()
}

/// Whether an algorithm maximizes weight.
#[pyfunction]
fn is_weighted(spec: &str) -> PyResult<bool> {
    errors::algorithm(spec).map(Algorithm::is_weighted)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{algorithms, is_weighted, matcher::Matcher, stream::Stream};
    #[pymodule_export]
    use super::{columns::read_columns, objects::read_adjacency, objects::read_edges};
    #[pymodule_export]
    use super::{worst::worst_for_algorithm, worst::worst_for_rule};
}
