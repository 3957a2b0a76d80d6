//! Any bytes, under any input options: no panic, and the same edges and notes however the bytes
//! are chunked. Small pieces never take a fast path, so this compares those with the general one.

#![no_main]

mod trickle;

use trickle::Trickle;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [low, middle, high, highest, input @ ..] = data else { return };
    let read = |piece| {
        treematch_command::fuzzing::transcript(
            u32::from_le_bytes([*low, *middle, *high, *highest]),
            Trickle::new(input, piece),
        )
    };
    assert_eq!(read(usize::MAX), read(1 + usize::from(high >> 4)));
});
