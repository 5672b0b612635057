//! The `iospec` command.

fn main() {}
