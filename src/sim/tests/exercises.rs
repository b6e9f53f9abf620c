//! Every built-in exercise, played well, badly and not at all.

use std::time::Duration;

use super::{scene, seconds, source};
use crate::{
    controller::{Action, AlertDraft, Command, Setup},
    sim::{Exercise, ExerciseSource, Library, Marks, Phrase, Playthrough, ScriptAction, Topic, Verdict, mark},
};

const SEEDS: [u64; 4] = [1, 2, 3, 70];

/// For each exercise: the rule that names its classic mistake, the verdict, and how the mistake is
/// made, as the seconds to wait and then the actions.
const MISTAKES: &[(&str, &str, Verdict, u64, &str)] = &[
    ("test-call", "voice-call", Verdict::Mistake, 0, "call to=coast"),
    (
        "routine-call",
        "on-16",
        Verdict::Mistake,
        0,
        "call to=tanker channel=72; speak call",
    ),
    ("answer-a-call", "refusal", Verdict::Mistake, 20, "refuse not-given"),
    (
        "coast-call",
        "priority",
        Verdict::Mistake,
        0,
        "call to=coast category=urgency",
    ),
    ("distress-alert", "undesignated", Verdict::Mistake, 0, "alert"),
    (
        "cancel-alert",
        "false alert",
        Verdict::Fail,
        0,
        "alert; cancel; voice-done",
    ),
    ("hear-an-alert", "dsc-ack", Verdict::Fail, 24, "acknowledge"),
    (
        "safety-call",
        "urgency",
        Verdict::Mistake,
        0,
        "call to=all category=urgency",
    ),
    ("urgency-call", "false alert", Verdict::Fail, 0, "alert nature=adrift"),
    (
        "group-call",
        "all-ships",
        Verdict::Fail,
        0,
        "call to=all category=safety channel=77",
    ),
    ("position-request", "voice-call", Verdict::Mistake, 0, "call to=tanker"),
    ("change-channel", "accepted", Verdict::Fail, 20, "accept"),
    ("refuse-a-call", "refuse", Verdict::Wrong, 20, "refuse not-given"),
    (
        "typed-position",
        "no-position",
        Verdict::Mistake,
        0,
        "alert nature=flooding",
    ),
    ("gnss-failure", "position", Verdict::Missed, 660, "silence"),
    ("unanswered-alert", "dsc-ack", Verdict::Fail, 60, "acknowledge"),
    (
        "relay-for-another",
        "own-alert",
        Verdict::Fail,
        0,
        "alert nature=sinking",
    ),
    ("man-overboard", "too-soon", Verdict::Fail, 55, "acknowledge"),
    (
        "many-overboard",
        "first-stopped",
        Verdict::Fail,
        120,
        "acknowledge casualty=one",
    ),
    ("epirb", "own-alert", Verdict::Fail, 130, "alert"),
    (
        "damaged-alert",
        "guess",
        Verdict::Fail,
        40,
        "relay to=coast casualty=trawler near=own",
    ),
    ("full-list", "chat", Verdict::Fail, 45, "select g; accept"),
    (
        "mf-area-call",
        "urgency",
        Verdict::Mistake,
        0,
        "call to=all category=urgency",
    ),
    (
        "hf-alert",
        "mf-first",
        Verdict::Mistake,
        0,
        "alert nature=sinking on=2187.5",
    ),
    (
        "cancel-six-bands",
        "false alert",
        Verdict::Fail,
        0,
        "alert; cancel; speak cancel; voice-done",
    ),
    ("hf-unanswered", "dsc-ack", Verdict::Fail, 90, "acknowledge"),
    ("night-of-relays", "transmitted", Verdict::Fail, 200, "pass-on to=all"),
];

fn each(check: impl Fn(&ExerciseSource, &Exercise) -> Result<(), String>) {
    let library = Library::built_in();
    assert!(library.faults.is_empty(), "{:?}", library.faults);
    let mut failures = Vec::new();
    for (source, _) in &library.exercises {
        for seed in SEEDS {
            let failure = check(source, &source.exercise(seed).unwrap()).err();
            failures.extend(failure.map(|failure| format!("{} with seed {seed}: {failure}", source.name)));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn marks(exercise: &Exercise, run: &Playthrough) -> Marks {
    mark(exercise, &run.panel.world_view().record)
}

fn solved(exercise: &Exercise) -> Playthrough {
    let mut run = Playthrough::new(exercise);
    run.solve(exercise);
    run
}

#[test]
fn every_file_in_the_assets_is_built_in() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/exercises"))
        .unwrap()
        .count();
    assert!(files >= 24);
    assert_eq!(Library::built_in().exercises.len(), files);
}

#[test]
fn the_model_solution_gets_full_marks() {
    each(|_, exercise| {
        let marks = marks(exercise, &solved(exercise));
        if marks.passed && marks.score == 100 {
            Ok(())
        } else {
            Err(format!("{marks:?}"))
        }
    });
}

#[test]
fn a_cancel_by_telex_is_marked_as_the_voice_cancel() {
    let exercise = source(include_str!("../../../assets/exercises/cancel-six-bands.txt"))
        .exercise(1)
        .unwrap();
    let mut run = Playthrough::new(&exercise);
    for action in [
        ScriptAction::Other(Action::Setup(Setup {
            telex_cancel: true,
            ..Setup::default()
        })),
        ScriptAction::Alert(AlertDraft::default()),
        ScriptAction::Cancel,
        ScriptAction::Other(Action::On(None, Command::ByTelex)),
    ] {
        assert!(!marks(&exercise, &run).passed);
        run.perform(&action, exercise.limit);
    }
    assert_eq!(marks(&exercise, &run).score, 100);
}

#[test]
fn doing_nothing_fails() {
    each(|_, exercise| {
        let mut run = Playthrough::new(exercise);
        run.run_until(exercise.limit);
        if marks(exercise, &run).passed {
            Err("passed".to_owned())
        } else {
            Ok(())
        }
    });
}

#[test]
fn the_classic_mistake_is_named() {
    each(|file, exercise| {
        let &(_, rule, verdict, wait, actions) = MISTAKES.iter().find(|(name, ..)| *name == file.name).unwrap();
        // The actions are read as the model of one more line, so that they can name the stations.
        let text = format!(
            "{}\ncue slip read-log\nmodel {}",
            file.text,
            actions.replace("; ", "\nmodel ")
        );
        let mut run = Playthrough::new(exercise);
        run.run_until(seconds(wait));
        for action in source(&text)
            .exercise(exercise.seed)
            .unwrap()
            .rules
            .pop()
            .unwrap()
            .model
        {
            run.perform(&action, exercise.limit);
        }
        let marks = marks(exercise, &run);
        let named = marks
            .findings
            .iter()
            .filter(|finding| finding.verdict == verdict)
            .any(|it| match it.subject {
                Topic::Rule(index) => exercise.rules[index].name == rule && !exercise.rules[index].why.is_empty(),
                Topic::FalseAlert => rule == "false alert",
            });
        if named && !marks.passed {
            Ok(())
        } else {
            Err(format!("{marks:?}"))
        }
    });
}

#[test]
fn the_same_seed_and_moves_give_the_same_record() {
    for name in ["full-list", "many-overboard", "night-of-relays"] {
        let file = Library::built_in().find(name.as_ref()).unwrap();
        let first = solved(&file.exercise(5).unwrap());
        let replayed = |seed| {
            let mut run = Playthrough::new(&file.exercise(seed).unwrap());
            // In steps that have nothing to do with the first run's.
            while run.now.elapsed < first.now.elapsed {
                let until = (run.now.elapsed + Duration::from_millis(1370)).min(first.now.elapsed);
                run.follow(&first.panel.world_view().moves, until);
            }
            run.panel.world_view().record.clone()
        };
        assert_eq!(replayed(5), first.panel.world_view().record, "{name}");
        assert_ne!(replayed(6), first.panel.world_view().record, "{name}");
    }
}

#[test]
fn order_and_delay_are_marked() {
    let lines = "goal first spoke securite within=30: One\ngoal second spoke call after=first: Two";
    let exercise = scene(lines, 1);
    let verdicts = |wait, phrases: [Phrase; 2]| {
        let mut run = Playthrough::new(&exercise);
        run.run_until(seconds(wait));
        phrases
            .iter()
            .for_each(|&phrase| run.perform(&ScriptAction::Speak(phrase), exercise.limit));
        marks(&exercise, &run)
            .findings
            .iter()
            .take(2)
            .map(|finding| finding.verdict)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        verdicts(30, [Phrase::Securite, Phrase::Call]),
        [Verdict::Done, Verdict::Done]
    );
    assert_eq!(
        verdicts(31, [Phrase::Securite, Phrase::Call]),
        [Verdict::Late, Verdict::Done]
    );
    assert_eq!(
        verdicts(0, [Phrase::Call, Phrase::Securite]),
        [Verdict::Done, Verdict::Early]
    );
}

#[test]
fn a_false_alert_holds_the_exercise_open_and_costs_less_once_cancelled() {
    let exercise = scene("", 1);
    let mut run = Playthrough::new(&exercise);
    [ScriptAction::Alert(AlertDraft::default()), ScriptAction::ReadLog]
        .iter()
        .for_each(|action| run.perform(action, exercise.limit));
    let standing = marks(&exercise, &run);
    assert_eq!((standing.passed, standing.ends), (false, exercise.limit));
    [ScriptAction::Cancel, ScriptAction::Speak(Phrase::Cancel)]
        .iter()
        .for_each(|action| run.perform(action, exercise.limit));
    let cancelled = marks(&exercise, &run);
    assert!(
        cancelled.passed && cancelled.score < 100 && cancelled.ends < exercise.limit,
        "{cancelled:?}"
    );
}
