//! What the tests of several modules share.

use std::path::PathBuf;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(70),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Public test data, which is kept beside the project and not in it.
pub fn shared(file: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../shared/data", file].iter().collect()
}

pub fn shared_rows(file: &str) -> Vec<Vec<String>> {
    let table = std::fs::read_to_string(shared(file)).unwrap();
    table
        .lines()
        .skip(1)
        .map(|row| row.split('\t').map(str::to_owned).collect())
        .collect()
}
