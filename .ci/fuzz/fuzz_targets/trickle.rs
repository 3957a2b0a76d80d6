//! Input in pieces of a chosen size.

use std::io::{self, Cursor, Read};

pub struct Trickle(Cursor<Vec<u8>>, usize);

impl Trickle {
    pub fn new(bytes: &[u8], piece: usize) -> Trickle {
        Trickle(Cursor::new(bytes.to_vec()), piece)
    }
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}
