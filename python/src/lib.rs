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
use treematch::internal::{self, About};
use treematch::{Algorithm, Shape};

/// The names of all algorithms, or of those that have this parameter.
#[pyfunction]
#[pyo3(signature = (parameter = None))]
fn algorithms(parameter: Option<&str>) -> Vec<&'static str> {
    Algorithm::all().filter(|&it| parameter.is_none_or(|name| About::of(it).takes(name))).map(Algorithm::name).collect()
}

/// The algorithm to start with.
#[pyfunction]
fn recommended(is_weighted: bool) -> &'static str {
    internal::recommended(Shape::Forest, is_weighted).name()
}

/// Whether an algorithm maximizes weight.
#[pyfunction]
fn is_weighted(spec: &str) -> PyResult<bool> {
    errors::algorithm(spec).map(Algorithm::is_weighted)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{algorithms, is_weighted, matcher::Matcher, recommended, stream::Stream};
    #[pymodule_export]
    use super::{columns::read_columns, objects::read_adjacency, objects::read_edges};
    #[pymodule_export]
    use super::{worst::worst_for_algorithm, worst::worst_for_rule};
}
