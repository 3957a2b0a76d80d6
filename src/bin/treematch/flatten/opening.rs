//! The start of a file, gathered for a guess without waiting long for a live pipe.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::input::Stream;
use crate::survey::Sample;

/// A guess is made from so many bytes, or from those that have come after so long.
pub(super) const GUESS_BYTES: usize = 256 << 10;
const PATIENCE: Duration = Duration::from_secs(1);

/// A stream that is read on a thread of its own. As a reader, it gives all of that stream.
pub struct PeekedStream {
    chunks: Receiver<io::Result<Vec<u8>>>,
    gathered: Cursor<Vec<u8>>,
    error: Option<io::Error>,
    has_ended: bool,
}

impl PeekedStream {
    pub fn new(mut stream: Stream) -> io::Result<PeekedStream> {
        let (sender, chunks) = mpsc::sync_channel(2);
        let mut buffer = vec![0; 1 << 16];
        let next = move || {
            stream
                .read(&mut buffer)
                .map(|count| (count > 0).then(|| buffer[..count].to_vec()))
                .transpose()
        };
        std::thread::Builder::new()
            .spawn(move || std::iter::from_fn(next).try_for_each(|chunk| sender.send(chunk)))?;
        Ok(PeekedStream { chunks, gathered: Cursor::default(), error: None, has_ended: false })
    }

    /// Waits for more bytes, and then a little for those after them. Returns false if there will be
    /// no more.
    pub fn gather(&mut self) -> bool {
        let mut deadline: Option<Instant> = None;
        while !self.has_ended && self.start().len() <= GUESS_BYTES {
            let wait = deadline.map_or(Duration::MAX, |deadline| {
                deadline.saturating_duration_since(Instant::now())
            });
            match self.chunks.recv_timeout(wait) {
                Ok(Ok(chunk)) => self.gathered.get_mut().extend(chunk),
                Ok(Err(error)) => (self.error, self.has_ended) = (Some(error), true),
                Err(RecvTimeoutError::Disconnected) => self.has_ended = true,
                Err(RecvTimeoutError::Timeout) => return true,
            }
            deadline.get_or_insert(Instant::now() + PATIENCE);
        }
        false
    }

    pub fn start(&self) -> &[u8] {
        self.gathered.get_ref()
    }

    /// Why the stream could not be read on, if that is known.
    pub fn take_error(&mut self) -> Option<io::Error> {
        self.error.take()
    }

    pub fn sample(&self) -> Sample {
        Sample::of_start(self.start(), self.has_ended, GUESS_BYTES)
    }
}

impl Read for PeekedStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.gathered.position() == self.start().len() as u64 {
            self.error.take().map_or(Ok(()), Err)?;
            self.gathered = Cursor::new(self.chunks.recv().unwrap_or(Ok(Vec::new()))?);
        }
        self.gathered.read(buffer)
    }
}
