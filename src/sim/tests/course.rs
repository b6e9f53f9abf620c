//! An exercise from its briefing to its replay, with no screen or thread.

use std::time::Duration;

use crate::{
    sim::{
        Attempt, Course, DebriefWords, ExerciseStage, Finished, Guidance, Library, Playthrough, ReplayOf, ResultLine,
        Results, Rule, SeatEvent, SeatInput, Trainer, Verdict,
    },
    station::{Clock, Request},
    store::{Document, Folder},
};

struct DebugWords;

impl DebriefWords for DebugWords {
    fn happened(&self, event: &SeatEvent) -> String {
        format!("{event:?}")
    }

    fn verdict(&self, verdict: Verdict) -> String {
        format!("{verdict:?}")
    }

    fn late(&self, rule: &Rule, _: u64) -> String {
        rule.text.clone()
    }

    fn false_alert(&self, _: bool, _: &mut ResultLine) {}
}

fn open(folder: &Folder) -> (Trainer, Playthrough) {
    let source = Library::built_in().find("test-call".as_ref()).unwrap();
    let exercise = source.exercise(7).unwrap();
    let run = Playthrough::new(&exercise);
    let clock = Clock::paced(exercise.start, 0);
    (
        Trainer::open(run.panel.clone(), clock, folder, Some(Course::new(source, exercise))),
        run,
    )
}

/// Does what each hint says, if there are hints, and carries out the requests at the end.
fn play(trainer: &mut Trainer, run: &mut Playthrough) -> Attempt {
    let limit = trainer.course().unwrap().exercise.limit;
    for _ in 0..=limit.as_secs() {
        run.run_until(run.now.elapsed + Duration::from_secs(1));
        if let Some(Finished::Exercise(attempt)) = trainer.update(run.now.elapsed, &run.station.snapshot(), &DebugWords)
        {
            for request in trainer.take_requests() {
                match request {
                    Request::Act(action) => run.make(SeatInput::Act(action)),
                    Request::SaveFile(path, bytes) => {
                        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
                        std::fs::write(path, bytes).unwrap();
                    }
                    _ => {}
                }
            }
            return attempt;
        }
        if let Some(goal) = trainer.next_goal(run.now.elapsed).filter(|goal| goal.due) {
            for action in &goal.rule.model {
                run.perform(action, limit);
            }
        }
    }
    panic!("the exercise outlasted its limit");
}

#[test]
fn a_guided_exercise_is_marked_saved_and_replayed() {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::at(home.path());
    let (mut trainer, mut run) = open(&folder);
    assert_eq!(trainer.course().unwrap().stage(), ExerciseStage::Briefing);
    assert!(
        trainer
            .update(Duration::MAX, &run.station.snapshot(), &DebugWords)
            .is_none()
    );

    trainer.start(Guidance::Hints);
    assert_eq!(trainer.speed(), 1);
    let attempt = play(&mut trainer, &mut run);
    assert!(attempt.passed && !attempt.exam && attempt.debrief.iter().any(|line| line.good));
    assert_eq!(trainer.speed(), 0);
    assert_eq!(
        Results::load(&folder.training()).unwrap().attempts,
        std::slice::from_ref(&attempt)
    );
    assert_ne!(open(&folder).0.next_exercise().unwrap().0.name, "test-call");

    let course = trainer.course().unwrap();
    assert!(course.ended_in(&attempt));
    let mut replay = course.replay(ReplayOf::Trainee);
    replay.advance_to(Duration::MAX);
    assert!(replay.is_over());
    let replayed = &replay.run.panel.world_view().record;
    assert!(!replayed.is_empty() && run.panel.world_view().record.starts_with(replayed));
}

#[test]
fn an_exam_left_alone_ends_at_its_limit_and_spares_results_that_cannot_be_read() {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::at(home.path());
    let path = Results::path(&folder.training());
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, "damaged").unwrap();
    let (mut trainer, mut run) = open(&folder);
    trainer.start(Guidance::Exam);
    let attempt = play(&mut trainer, &mut run);
    assert!(attempt.exam && !attempt.passed);
    assert_eq!(run.now.elapsed, trainer.course().unwrap().exercise.limit);
    assert_eq!(std::fs::read_to_string(path).unwrap(), "damaged");
}
