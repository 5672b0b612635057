//! Helps to write exercises: the task statement, the difference between two specs, and new
//! exercises. Knows nothing of processes.

pub mod compare;
pub mod describe;
pub mod task;
