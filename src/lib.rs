//! Say what a console program must read and write, then test any program against it.

mod diagnostic;
mod ir;
mod process;
mod semantics;
mod solve;
