//! What a course needs beyond one verdict: grading a class, the reports on it, and autograders.

pub mod class;
pub mod export;
pub mod report;
