//! Parses on a thread of its own, a few batches ahead.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use crate::cli::Failure;
use crate::input::{self, Batch, Options, Source};

/// How many batches the parser may be ahead.
const DEPTH: usize = 4;

/// Dropping it does not wait for the thread, which may be blocked on a read. That thread ends
/// after its next read, or with the process.
pub(super) struct Reader {
    full: Receiver<Batch>,
    empty: Sender<Batch>,
    thread: Option<JoinHandle<()>>,
    bytes_read: Arc<AtomicU64>,
    total_bytes: Option<u64>,
}

impl Reader {
    pub fn start(sources: Vec<Source>, options: Options) -> Result<Reader, Failure> {
        let (bytes_read, total_bytes) = (Arc::default(), sources.iter().map(Source::size).sum());
        let sources = sources.into_iter().map(|source| source.counted(&bytes_read)).collect();
        let ((send_full, full), (empty, take_empty)) = (mpsc::sync_channel(DEPTH), mpsc::channel());
        let deliver = move |batch| send_full.send(batch).ok().map(|()| take_empty.try_recv().unwrap_or_default());
        let thread = thread::Builder::new().spawn(move || input::read(sources, options, deliver));
        let thread = thread.map_err(Failure::no_thread)?;
        Ok(Reader { full, empty, thread: Some(thread), bytes_read, total_bytes })
    }

    /// Waits for the next batch. `None` at the end of the input.
    pub fn next(&mut self) -> Option<Batch> {
        let batch = self.full.recv().ok();
        // A thread that died must not pass for the end of the input.
        if let Some(Err(panic)) = self.thread.take_if(|_| batch.is_none()).map(JoinHandle::join) {
            std::panic::resume_unwind(panic);
        }
        batch
    }

    pub fn next_if_ready(&self) -> Option<Batch> {
        self.full.try_recv().ok()
    }

    /// Hands a batch back, to be filled again.
    pub fn recycle(&self, batch: Batch) {
        _ = self.empty.send(batch);
    }

    /// The share of the input that has been read, if its size is known.
    pub fn share(&self) -> Option<f64> {
        self.total_bytes.map(|total| self.bytes_read.load(Ordering::Relaxed) as f64 / total.max(1) as f64)
    }
}
