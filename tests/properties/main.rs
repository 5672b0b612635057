//! Seeded tests of what must hold for every spec, tried on random ones.

mod random_spec;
mod solutions;
