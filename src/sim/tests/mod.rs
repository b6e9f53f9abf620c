mod beacons;
mod course;
mod exercises;
mod format;
mod world;

use std::time::Duration;

use super::{Exercise, ExerciseSource};

fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}

fn source(text: &str) -> ExerciseSource {
    ExerciseSource {
        name: "trial".to_owned(),
        file: "trial.txt".to_owned(),
        text: text.to_owned().into(),
    }
}

/// An exercise of these lines, with the least that a file must have around them.
fn scene(lines: &str, seed: u64) -> Exercise {
    let text = format!("watchkeeper-exercise 1\ntitle Trial\n{lines}\ngoal last read-log: Read the log.");
    source(&text).exercise(seed).unwrap()
}
