//! The `treematch` command.

fn main() -> std::process::ExitCode {
    treematch::cli::main()
}
