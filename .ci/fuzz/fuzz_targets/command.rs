//! Any bytes, under any options: no panic, no control character in a message, and one result
//! however the bytes are chunked. The first byte picks the command and the second the options.

#![no_main]

mod trickle;

use trickle::Trickle;

const COMMANDS: [&str; 8] = [
    "--seed 1",
    "--seed 1 -a greedy --emit fractions",
    "--seed 1 -a ordinal12 --format jsonl",
    "--seed 1 --window 2 --emit matching --escape-formulas --stats",
    "draw --seed 1",
    "opt",
    "compare",
    concat!("verify ", env!("CARGO_MANIFEST_DIR"), "/../samples/weighted.csv -"),
];

/// One for each bit of the second byte.
const OPTIONS: [&str; 8] = [
    "--skip-invalid",
    "--header",
    "--columns 2,1",
    "-d space",
    "--skip-lines 1",
    "--null 0",
    "--comment /",
    "--encoding shift_jis",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [command, options, input @ ..] = data else { return };
    let chosen = (0..8).filter(|bit| options >> bit & 1 == 1).map(|bit| OPTIONS[bit]);
    let words = ["treematch", COMMANDS[usize::from(command % 8)]].into_iter().chain(chosen);
    let args: Vec<&str> = words.flat_map(str::split_whitespace).collect();
    let [whole, chunked] = [usize::MAX, 1 + usize::from(command / 8)].map(|chunk| {
        let (mut out, mut err) = (Vec::new(), Vec::new());
        let status = treematch::cli::run(&args, Trickle::new(input, chunk), &mut out, &mut err);
        (status, out.escape_ascii().to_string(), String::from_utf8(err).unwrap())
    });
    assert!(whole.0 <= 1 && !whole.2.contains(|c: char| c.is_control() && c != '\n'));
    assert_eq!(whole, chunked, "{args:?}");
});
