//! Reading exercise files.

use proptest::prelude::*;

use super::{scene, seconds, source};
use crate::{
    sim::{Library, Playthrough, Results, mark},
    store::{Document, Folder},
    testing::seeded,
};

#[test]
fn a_fault_is_reported_with_its_file_line_and_cause() {
    for (line, cause) in [
        ("sail west", "no line begins with \"sail\""),
        ("ship a range=far", "range: \"far\" is not a number from 0 to 5000"),
        ("ship a range=9..2", "runs backwards"),
        ("ship a colour=red", "\"colour=red\" has no place"),
        ("ship a class=e", "does not work this exercise's band"),
        ("at 5 ghost alert", "no station \"ghost\""),
        ("at 5 own alert", "the trainee works own ship"),
        ("briefing Call {own.flag}", "no \"flag\""),
        ("goal g sent postcard: Send it", "is not one of distress-alert"),
        ("goal g silenced after=g: Hush", "no goal or cue \"g\""),
        ("hint Try harder", "belongs under a goal"),
    ] {
        let text = format!("watchkeeper-exercise 1\n\n# A remark\n{line}\ntitle T");
        let message = source(&text).exercise(0).unwrap_err().to_string();
        assert!(
            message.starts_with("trial.txt, line 4: ") && message.contains(cause),
            "{message}"
        );
    }
    assert!(
        source("watchkeeper-exercise 2")
            .exercise(0)
            .unwrap_err()
            .to_string()
            .contains("reads format 1")
    );
}

#[test]
fn a_faulty_file_leaves_the_others_to_load_in_any_encoding() {
    let home = tempfile::tempdir().unwrap();
    let place = home.path().join("training/exercises");
    std::fs::create_dir_all(&place).unwrap();
    let good = "\u{feff}watchkeeper-exercise 1\r\ntitle Brûlé\r\ngoal g silenced: Hush\r\n";
    std::fs::write(place.join("a-bad.txt"), "watchkeeper-exercise 1\nnonsense").unwrap();
    std::fs::write(place.join("b-marked.txt"), good).unwrap();
    std::fs::write(
        place.join("c-wide.TXT"),
        good.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    )
    .unwrap();
    let library = Library::load(&Folder::at(home.path()));
    assert_eq!(
        library
            .exercises
            .iter()
            .filter(|(_, exercise)| exercise.title == "Brûlé")
            .count(),
        2
    );
    assert_eq!(library.exercises.len(), Library::built_in().exercises.len() + 2);
    assert!(matches!(&library.faults[..], [fault] if fault.to_string().contains("a-bad.txt, line 2")));
}

#[test]
fn the_seed_varies_identities_places_and_times() {
    let [first, second] = [1, 2].map(|seed| scene("ship a range=2..9\nat 5..50 a alert", seed));
    assert_ne!(first.stations[0].mmsi, second.stations[0].mmsi);
    assert_ne!(first.stations[0].track, second.stations[0].track);
    assert_ne!(first.timeline[0].delay, second.timeline[0].delay);
    assert!(first.stations[0].mmsi.to_string().starts_with("200"));
}

#[test]
fn the_example_in_the_manual_can_be_passed() {
    let manual = include_str!("../../../docs/instructor.md");
    let example = manual
        .split("```")
        .find(|block| block.trim_start().starts_with("watchkeeper-exercise"))
        .unwrap();
    let exercise = source(example).exercise(1).unwrap();
    let mut run = Playthrough::new(&exercise);
    run.solve(&exercise);
    assert!(mark(&exercise, &run.panel.world_view().record).passed);
}

proptest! {
    #![proptest_config(seeded(400))]

    /// Words of a real file are swapped for others of its own, and for awkward ones.
    #[test]
    fn a_mangled_file_is_refused_by_line_or_runs(
        file: prop::sample::Index,
        swaps in prop::collection::vec(
            (any::<prop::sample::Index>(), any::<prop::sample::Index>(), prop::option::of("[-=:.{}0-9a-cé\n ]{0,6}|NaN|1e99")),
            1..3,
        ),
        seed: u64,
    ) {
        let text = file.get(&Library::built_in().exercises).0.text.to_string();
        let original: Vec<&str> = text.split_inclusive([' ', '\n', '=']).collect();
        let mut words = original.clone();
        for (place, other, awkward) in &swaps {
            *place.get_mut(&mut words) = awkward.as_deref().unwrap_or(original[other.index(original.len())]);
        }
        let text = words.concat();
        match source(&text).exercise(seed) {
            Ok(exercise) => {
                let mut run = Playthrough::new(&exercise);
                run.run_until(seconds(45));
                prop_assert!(mark(&exercise, &run.panel.world_view().record).score <= 100);
            }
            Err(fault) => {
                let named = |line| fault.to_string().starts_with(&format!("trial.txt, line {line}: "));
                prop_assert!((1..=text.lines().count()).any(named), "{fault}");
            }
        }
    }
}

#[test]
fn the_results_and_exercises_of_format_1_still_open_whole() {
    let folder = Folder::at(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/1")).training();
    let stored: serde_json::Value = serde_json::from_slice(&std::fs::read(Results::path(&folder)).unwrap()).unwrap();
    assert_eq!(
        serde_json::json!(Results::load(&folder).unwrap().attempts),
        stored["attempts"]
    );
    let exercise = source(&std::fs::read_to_string(folder.data().join("exercise.txt")).unwrap())
        .exercise(7)
        .unwrap();
    assert_eq!(exercise.title, "Test your radio");
}

#[test]
fn the_words_of_every_exercise_may_be_in_capitals_and_its_texts_keep_their_case() {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/exercises")).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let shouted: Vec<String> = text.lines().map(in_capitals).collect();
        let mut read = source(&shouted.join("\n")).exercise(1).unwrap();
        for rule in &mut read.rules {
            rule.name.make_ascii_lowercase();
        }
        assert_eq!(read, source(&text).exercise(1).unwrap());
    }
}

/// All but the free text, and in that the placeholders.
fn in_capitals(line: &str) -> String {
    let first = line.split_whitespace().next().unwrap_or_default();
    let text_starts = if ["title", "briefing", "hint", "why", "clause"].contains(&first) {
        line.find(first).unwrap() + first.len()
    } else {
        line.find(": ").unwrap_or(line.len())
    };
    let (words, text) = line.split_at(text_starts);
    let mut shouted = words.to_uppercase();
    for piece in text.split_inclusive(['{', '}']) {
        shouted += &if piece.ends_with('}') {
            piece.to_uppercase()
        } else {
            piece.to_owned()
        };
    }
    shouted
}
