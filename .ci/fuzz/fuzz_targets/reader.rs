//! Any bytes, under any input options: no panic, and the same edges and notices however the bytes
//! are chunked. Small pieces never take a fast path, so this compares those with the general one.

#![no_main]

mod trickle;

use trickle::Trickle;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [low, high, input @ ..] = data else { return };
    let read = |piece| treematch::transcript(u16::from_le_bytes([*low, *high]), Trickle::new(input, piece));
    assert_eq!(read(usize::MAX), read(1 + usize::from(high >> 4)));
});
