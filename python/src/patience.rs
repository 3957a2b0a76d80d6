//! Long work that lets other threads run, and answers Ctrl-C.

use std::ops::Range;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::memory::{headroom, no_memory};

/// The longest that a signal waits to be looked at.
pub const PAUSE: Duration = Duration::from_millis(50);
/// The items that take about so long.
const STRETCH: usize = 1 << 18;

/// Does `work` on `0..len` a stretch at a time, without the GIL. The outer error is a signal's.
pub fn in_stretches<E: Send>(
    py: Python<'_>,
    len: usize,
    mut work: impl FnMut(Range<usize>) -> Result<(), E> + Send,
) -> PyResult<Result<(), E>> {
    for start in (0..len).step_by(STRETCH) {
        if let Err(error) = py.detach(|| work(start..len.min(start + STRETCH))) {
            return Ok(Err(error));
        }
        py.check_signals()?;
    }
    Ok(Ok(()))
}

/// Does `work` that cannot be divided on a thread of its own. After a signal it is left to end
/// there.
pub fn aside<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || _ = sender.send(work())).map_err(no_memory)?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(PAUSE) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("treematch panicked"));
                }
            }
        }
    })
}

/// For a loop that holds the GIL and makes objects: looks for a signal, and at the memory, at some
/// of its `turn`s.
#[inline]
pub fn now_and_then(py: Python<'_>, turn: usize) -> PyResult<()> {
    if turn.is_multiple_of(32) { headroom().and_then(|()| py.check_signals()) } else { Ok(()) }
}

/// A list of any length, made by such a loop.
pub fn list<'py, T: IntoPyObject<'py>>(
    py: Python<'py>,
    items: impl Iterator<Item = PyResult<T>>,
) -> PyResult<Bound<'py, PyList>> {
    headroom()?;
    let list = PyList::empty(py);
    for (item, turn) in items.zip(1..) {
        list.append(item?)?;
        now_and_then(py, turn)?;
    }
    Ok(list)
}
