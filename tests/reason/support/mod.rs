//! What all tests share.

pub mod library;
pub mod program;
pub mod random;
pub mod readers;
pub mod reports;
pub mod text;

/// The seeds of a property test. `REASON_TEST_SCALE=100` runs a hundred times as many.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("REASON_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}
