//! The `wirecheck` command.

fn main() -> std::process::ExitCode {
    wirecheck::cli::main()
}
