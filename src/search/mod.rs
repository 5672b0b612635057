//! Searches the runs of a spec: for inputs that find mistakes in programs, and for mistakes in the
//! spec itself. Pure and seeded; knows nothing of processes.

pub mod generate;
pub mod lint;
pub mod paths;
mod solve;
