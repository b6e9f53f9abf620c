//! All that training keeps beside the station: the exercises, the results, the course in hand and
//! the speed of the clock.
//!
//! It needs no screen or thread. Call [`Trainer::update`] as time passes, and after any call hand
//! the station what [`Trainer::take_requests`] gives.

use std::{path::PathBuf, sync::Arc, time::Duration};

use super::{
    Attempt, Course, DebriefWords, Exercise, ExerciseReplay, ExerciseSource, Guidance, Instruction, Library, NextGoal,
    ReplayOf, Results, WorldHandle, WorldView,
};
use crate::{
    controller::{Action, Button, Now, Snapshot},
    station::{Clock, Request, View},
    store::{Document, Folder},
};

/// Chosen by judgement: quick enough to skip the waits, and slow enough to follow.
const REPLAY_SPEED: u32 = 5;

/// What has come to an end, so that the debrief is due.
#[derive(Debug)]
pub enum Finished {
    Exercise(Attempt),
    Replay,
}

/// A replay, with the view and the clock that stand in for the live station's.
struct ShownReplay {
    replay: ExerciseReplay,
    view: Arc<View>,
    clock: Clock,
}

pub struct Trainer {
    pub library: Library,
    /// A file that cannot be read is left as it is.
    results: Result<Results, String>,
    world: WorldHandle,
    clock: Clock,
    folder: Folder,
    /// `None` in free practice.
    course: Option<Course>,
    replay: Option<ShownReplay>,
    /// As they were at the last update.
    alarm_count: usize,
    due_goal: Option<usize>,
    requests: Vec<Request>,
}

impl Trainer {
    /// Reads the exercises and results. `folder` is the user's own, which holds the training folder.
    pub fn open(world: WorldHandle, clock: Clock, folder: &Folder, course: Option<Course>) -> Self {
        Self {
            library: Library::load(folder),
            results: Results::load(&folder.training()).map_err(|error| error.to_string()),
            world,
            clock,
            folder: folder.training(),
            course,
            replay: None,
            alarm_count: 0,
            due_goal: None,
            requests: Vec::new(),
        }
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub fn course(&self) -> Option<&Course> {
        self.course.as_ref()
    }

    pub fn results(&self) -> Result<&Results, &str> {
        self.results.as_ref().map_err(String::as_str)
    }

    /// The replay's, during one.
    pub fn world_view(&self) -> Arc<WorldView> {
        match &self.replay {
            Some(shown) => shown.replay.run.panel.world_view(),
            None => self.live_world_view(),
        }
    }

    pub fn live_world_view(&self) -> Arc<WorldView> {
        self.world.world_view()
    }

    /// It is carried out when the station next wakes.
    pub fn instruct(&self, instruction: Instruction) {
        self.world.send(instruction);
    }

    fn clock_on_show(&self) -> &Clock {
        match &self.replay {
            Some(shown) => &shown.clock,
            None => &self.clock,
        }
    }

    pub fn speed(&self) -> u32 {
        self.clock_on_show().speed()
    }

    /// 0 stops the clock.
    pub fn set_speed(&mut self, speed: u32) {
        self.clock_on_show().set_speed(speed);
        self.requests.push(Request::Wake);
    }

    /// Ends the briefing.
    pub fn start(&mut self, guidance: Guidance) {
        if let Some(course) = &mut self.course {
            course.start(guidance);
            self.set_speed(1);
        }
    }

    pub fn next_goal(&self, elapsed: Duration) -> Option<NextGoal<'_>> {
        self.course.as_ref()?.next_goal(elapsed)
    }

    pub fn update(&mut self, elapsed: Duration, snapshot: &Snapshot, words: &dyn DebriefWords) -> Option<Finished> {
        if let Some(shown) = &self.replay {
            if !shown.replay.is_over() {
                return None;
            }
            self.end_replay();
            return Some(Finished::Replay);
        }
        if let Some(course) = &mut self.course
            && course.update(&self.world.world_view(), elapsed)
        {
            return self.finish(elapsed, words).map(Finished::Exercise);
        }
        self.slow_down_if_needed(elapsed, snapshot);
        None
    }

    /// Nobody can answer an alarm, or time the distress button, at twenty times the speed.
    fn slow_down_if_needed(&mut self, elapsed: Duration, snapshot: &Snapshot) {
        let due_goal = self.next_goal(elapsed).filter(|goal| goal.due).map(|goal| goal.index);
        let new_alarm = snapshot.alarms.len() > self.alarm_count;
        let new_goal = due_goal.is_some() && due_goal != self.due_goal;
        self.alarm_count = snapshot.alarms.len();
        self.due_goal = due_goal;
        if self.clock.speed() > 1 && (new_alarm || new_goal || snapshot.button != Button::Covered) {
            self.set_speed(1);
        }
    }

    /// Stops the exercise where it is, and saves the result.
    pub fn finish(&mut self, elapsed: Duration, words: &dyn DebriefWords) -> Option<Attempt> {
        self.set_speed(0);
        let world = self.world_view();
        let attempt = self.course.as_mut()?.finish(&world, elapsed, chrono::Utc::now(), words);
        if let Ok(results) = &mut self.results {
            results.add(attempt.clone());
            self.requests
                .push(Request::SaveFile(Results::path(&self.folder), results.to_bytes()));
        }
        // With the clock stopped, no alarm would end by itself.
        self.requests.push(Request::Act(Action::CloseCover));
        self.requests.push(Request::Act(Action::Silence));
        Some(attempt)
    }

    /// Gives back where the page goes.
    pub fn save_report(&mut self, attempt: &Attempt, html: String) -> PathBuf {
        let name = format!("{}.html", attempt.finished.format("%Y-%m-%d-%H%M%S"));
        let path = self.folder.data().join("reports").join(name);
        self.requests.push(Request::SaveFile(path.clone(), html.into_bytes()));
        path
    }

    /// The replay borrows its settings and directory from the `live` view.
    pub fn start_replay(&mut self, of: ReplayOf, live: &View) {
        let Some(course) = &self.course else { return };
        let replay = course.replay(of);
        let view = View::new(&replay.run.station, (*live.settings).clone(), (*live.directory).clone());
        self.replay = Some(ShownReplay {
            replay,
            view: Arc::new(view),
            clock: Clock::paced(course.exercise.start, REPLAY_SPEED),
        });
    }

    pub fn is_replaying(&self) -> bool {
        self.replay.is_some()
    }

    /// Brings a replay up to its clock, and gives what to show in place of the live station.
    pub fn advance_replay(&mut self) -> Option<(Arc<View>, Now)> {
        let shown = self.replay.as_mut()?;
        shown.replay.advance_to(shown.clock.now().elapsed);
        Arc::make_mut(&mut shown.view).refresh(&shown.replay.run.station);
        Some((Arc::clone(&shown.view), shown.replay.run.now))
    }

    pub fn end_replay(&mut self) {
        self.replay = None;
    }

    pub fn has_passed(&self, source: &ExerciseSource) -> bool {
        self.results().is_ok_and(|results| results.has_passed(&source.name))
    }

    /// The first that has not been passed, looking on from the present one.
    pub fn next_exercise(&self) -> Option<&(ExerciseSource, Exercise)> {
        let all = &self.library.exercises;
        let present = self
            .course()
            .and_then(|course| all.iter().position(|(known, _)| known.name == course.source.name));
        let (earlier, later) = all.split_at(present.map_or(0, |index| index + 1));
        later.iter().chain(earlier).find(|(source, _)| !self.has_passed(source))
    }
}
