//! The `iospec` command.

fn main() -> std::process::ExitCode {
    iospec::run_cli()
}
