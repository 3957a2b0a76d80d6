//! Runs every `console` block in the README and the docs. `$ ` starts a command and `> ` goes on
//! with it; the other lines are what it prints.

#![cfg(unix)]

use std::fs;
use std::process::Command;

/// Standard output and standard error, as a terminal would show them.
fn shell(script: &str) -> String {
    let path = crate::support::path_to_command();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1\n{script}")])
        .env("PATH", path)
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.success(), !text.contains("treematch: "), "{script}\n{text}");
    text
}

#[test]
fn the_documented_commands_print_what_is_shown() {
    let docs = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in docs
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain(["README.md".into()])
    {
        for block in fs::read_to_string(&page).unwrap().split("```console").skip(1) {
            for exchange in block.split("```").next().unwrap().split("\n$ ").skip(1) {
                let length =
                    1 + exchange.lines().skip(1).take_while(|line| line.starts_with("> ")).count();
                let script = exchange
                    .lines()
                    .take(length)
                    .collect::<Vec<_>>()
                    .join("\n")
                    .replace("\n> ", "\n");
                let shown: Vec<_> = exchange.lines().skip(length).collect();
                if script.contains("python3") && !crate::support::has("python3") {
                    continue;
                }
                assert_eq!(
                    shell(&script).lines().collect::<Vec<_>>(),
                    shown,
                    "{}: {script}",
                    page.display()
                );
                commands += 1;
            }
        }
    }
    assert!(commands >= 15);
}

#[test]
fn the_readme_s_plot_is_current() {
    const ALGORITHMS: &str = "greedy,thrifty-forest,forest711,growing23,rematch";
    let path = crate::support::file("");
    shell(&format!(
        "treematch gen comb -n 1000 | treematch compare --alg {ALGORITHMS} --plot {path}"
    ));
    assert!(
        fs::read(path).unwrap() == fs::read("docs/comb.svg").unwrap(),
        "draw docs/comb.svg again"
    );
}
