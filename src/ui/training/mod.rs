//! The screens that only the simulator has: exercises, coaching, the debrief and the instructor's chart.

mod band;
mod coach;
mod debrief;
mod exercises;
mod guide;
mod map;
mod report;
mod timeline;

use std::{path::PathBuf, sync::Arc, time::Duration};

use egui::Ui;

use super::{
    Mode,
    pages::Page,
    scene::{Scene, UiCommand},
};
use crate::{
    controller::{Action, Button, Now},
    sim::{
        Attempt, Exercise, ExerciseSource, Library, Marks, Playthrough, Results, Rule, SeatInput, WorldHandle,
        WorldView, mark,
    },
    station::{Clock, Request, View},
    store::{Document, Folder},
};

const REPLAY_SPEED: u32 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrainingPage {
    Exercises,
    Briefing,
    Debrief,
    Speak,
    Map,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Briefing,
    Guided,
    Exam,
    Over,
}

struct Lesson {
    source: ExerciseSource,
    exercise: Exercise,
    stage: Stage,
    marks: Marks,
    /// What the trainee did, and for how long, once it is over.
    played: (Vec<(Duration, SeatInput)>, Duration),
}

/// An exercise run again on a station of its own, which only the screen sees.
struct Replay {
    run: Playthrough,
    view: Arc<View>,
    moves: Vec<(Duration, SeatInput)>,
    ends: Duration,
    clock: Clock,
}

pub struct Training {
    panel: WorldHandle,
    clock: Clock,
    folder: Folder,
    library: Library,
    /// A file that cannot be read is left as it is.
    results: Result<Results, String>,
    lesson: Option<Lesson>,
    replay: Option<Replay>,
    /// The attempt on the debrief page, and where its report was saved.
    debrief: Option<(Attempt, Option<PathBuf>)>,
    /// What last called for the trainee's attention: how many alarms, and which goal was due.
    demands: (usize, Option<usize>),
    map: map::Form,
}

impl Training {
    /// `folder` is the user's own, which holds the training folder.
    pub fn new(panel: WorldHandle, clock: Clock, folder: &Folder, lesson: Option<(ExerciseSource, Exercise)>) -> Self {
        let lesson = lesson.map(|(source, exercise)| Lesson {
            marks: mark(&exercise, &[]),
            stage: Stage::Briefing,
            played: Default::default(),
            source,
            exercise,
        });
        Self {
            panel,
            clock,
            library: Library::load(folder),
            results: Results::load(&folder.training()).map_err(|error| error.to_string()),
            folder: folder.training(),
            lesson,
            replay: None,
            debrief: None,
            demands: (0, None),
            map: map::Form::default(),
        }
    }

    pub fn in_exercise(&self) -> bool {
        self.lesson.is_some()
    }

    pub fn is_replaying(&self) -> bool {
        self.replay.is_some()
    }

    /// What the screens show in place of the live station, during a replay.
    pub fn replayed(&mut self) -> Option<(Arc<View>, Now)> {
        let replay = self.replay.as_mut()?;
        replay
            .run
            .follow(&replay.moves, replay.clock.now().elapsed.min(replay.ends));
        Arc::make_mut(&mut replay.view).refresh(&replay.run.station);
        Some((Arc::clone(&replay.view), replay.run.now))
    }

    /// Once a frame, before anything is drawn.
    pub fn keep_up(&mut self, ui: &Ui, scene: &Scene) {
        if self.pace().speed() > 1 || self.replay.is_some() {
            ui.ctx().request_repaint_after(Duration::from_millis(100));
        }
        if let Some(replay) = &self.replay {
            if scene.now.elapsed >= replay.ends {
                self.end_replay(scene);
            }
            return;
        }
        let world_view = self.world_view();
        if let Some(lesson) = self
            .lesson
            .as_mut()
            .filter(|lesson| matches!(lesson.stage, Stage::Guided | Stage::Exam))
        {
            lesson.marks = mark(&lesson.exercise, &world_view.record);
            if scene.now.elapsed >= lesson.marks.ends {
                return self.finish(scene);
            }
        }
        // Nobody can answer an alarm, or time the distress button, at twenty times the speed.
        let snapshot = &scene.view.snapshot;
        let due = self.task(scene).filter(|(.., due)| *due).map(|(goal, ..)| goal);
        let (alarms, was_due) = std::mem::replace(&mut self.demands, (snapshot.alarms.len(), due));
        let called = snapshot.alarms.len() > alarms || (due.is_some() && due != was_due);
        if self.clock.speed() > 1 && (called || snapshot.button != Button::Covered) {
            self.set_speed(scene, 1);
        }
    }

    pub fn page(&mut self, ui: &mut Ui, scene: &Scene, leaf: TrainingPage) {
        match leaf {
            TrainingPage::Exercises => self.exercises(ui, scene),
            TrainingPage::Briefing => self.briefing(ui, scene),
            TrainingPage::Debrief => self.debrief(ui, scene),
            TrainingPage::Speak => coach::speak(ui, scene),
            TrainingPage::Map => self.map.show(ui, scene, &self.panel.world_view()),
        }
    }

    fn world_view(&self) -> Arc<WorldView> {
        self.replay
            .as_ref()
            .map_or(&self.panel, |replay| &replay.run.panel)
            .world_view()
    }

    fn pace(&self) -> &Clock {
        self.replay.as_ref().map_or(&self.clock, |replay| &replay.clock)
    }

    fn set_speed(&self, scene: &Scene, speed: u32) {
        self.pace().set_speed(speed);
        scene.issue(UiCommand::Station(Request::Wake));
    }

    /// In guided mode: the next goal, and whether its time has come.
    fn task(&self, scene: &Scene) -> Option<(usize, &Rule, bool)> {
        let lesson = self.lesson.as_ref().filter(|lesson| lesson.stage == Stage::Guided)?;
        let (goal, opens) = lesson.marks.next?;
        Some((
            goal,
            lesson.exercise.rules.get(goal)?,
            opens.is_some_and(|at| at <= scene.now.elapsed),
        ))
    }

    fn finish(&mut self, scene: &Scene) {
        self.set_speed(scene, 0);
        let world_view = self.world_view();
        let Some(lesson) = &mut self.lesson else { return };
        let Lesson { exercise, marks, .. } = &*lesson;
        let attempt = Attempt {
            exercise: exercise.name.clone(),
            title: exercise.title.clone(),
            seed: exercise.seed,
            finished: chrono::Utc::now(),
            exam: lesson.stage == Stage::Exam,
            score: marks.score,
            passed: marks.passed,
            debrief: timeline::lines(scene, exercise, &world_view.record, marks),
        };
        (lesson.stage, lesson.played) = (Stage::Over, (world_view.moves.clone(), scene.now.elapsed));
        if let Ok(results) = &mut self.results {
            results.add(attempt.clone());
            scene.issue(UiCommand::Station(Request::SaveFile(
                Results::path(&self.folder),
                results.to_bytes(),
            )));
        }
        self.debrief = Some((attempt, None));
        // With the clock stopped, no alarm would end by itself.
        scene.act(Action::CloseCover);
        scene.act(Action::Silence);
        scene.turn_to(Page::Training(TrainingPage::Debrief));
    }

    /// The trainee's own attempt, or else the model solution on the same sea.
    fn start_replay(&mut self, scene: &Scene, own: bool) {
        let Some(Lesson { exercise, played, .. }) = &self.lesson else {
            return;
        };
        let (moves, ends) = if own {
            played.clone()
        } else {
            let mut model = Playthrough::new(exercise);
            model.solve(exercise);
            (model.panel.world_view().moves.clone(), model.now.elapsed)
        };
        let run = Playthrough::new(exercise);
        let view = View::new(
            &run.station,
            (*scene.view.settings).clone(),
            (*scene.view.directory).clone(),
        )
        .into();
        self.replay = Some(Replay {
            run,
            view,
            moves,
            ends,
            clock: Clock::paced(exercise.start, REPLAY_SPEED),
        });
        scene.issue(UiCommand::Look(None));
    }

    fn end_replay(&mut self, scene: &Scene) {
        self.replay = None;
        scene.turn_to(Page::Training(TrainingPage::Debrief));
    }

    fn has_passed(&self, source: &ExerciseSource) -> bool {
        self.results
            .as_ref()
            .is_ok_and(|results| results.has_passed(&source.name))
    }

    /// The first that has not been passed, looking on from the present one.
    fn next_exercise(&self) -> Option<&(ExerciseSource, Exercise)> {
        let all = &self.library.exercises;
        let present = self
            .lesson
            .as_ref()
            .and_then(|it| all.iter().position(|(known, _)| known.name == it.source.name));
        let (earlier, later) = all.split_at(present.map_or(0, |index| index + 1));
        later.iter().chain(earlier).find(|(source, _)| !self.has_passed(source))
    }
}

fn begin(scene: &Scene, source: &ExerciseSource) {
    scene.issue(UiCommand::Reopen(Mode::Exercise(source.clone(), None)));
}

fn practise(ui: &mut Ui, scene: &Scene) {
    if scene.button(ui, "free-practice") {
        scene.issue(UiCommand::Reopen(Mode::Simulator(None, None)));
    }
}
