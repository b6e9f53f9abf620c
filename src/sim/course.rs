//! One exercise, from its briefing to its debrief and replay. It is given the time, and has no
//! screen, thread or file.

use std::time::Duration;

use chrono::{DateTime, Utc};

use super::{
    Attempt, DebriefWords, Exercise, ExerciseSource, Marks, Playthrough, Rule, SeatInput, WorldView, debrief, mark,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExerciseStage {
    Briefing,
    Running(Guidance),
    Over,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guidance {
    Hints,
    Exam,
}

/// The goal that a guided trainee is to meet next.
pub struct NextGoal<'a> {
    /// Its place among the exercise's rules.
    pub index: usize,
    pub rule: &'a Rule,
    /// Its time has come.
    pub due: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReplayOf {
    Trainee,
    /// The model solution, on the same sea.
    Model,
}

pub struct Course {
    pub source: ExerciseSource,
    pub exercise: Exercise,
    stage: ExerciseStage,
    marks: Marks,
    /// What the trainee did, and for how long, once it is over.
    moves: Vec<(Duration, SeatInput)>,
    lasted: Duration,
}

impl Course {
    pub fn new(source: ExerciseSource, exercise: Exercise) -> Self {
        Self {
            stage: ExerciseStage::Briefing,
            marks: mark(&exercise, &[]),
            moves: Vec::new(),
            lasted: Duration::ZERO,
            source,
            exercise,
        }
    }

    pub fn stage(&self) -> ExerciseStage {
        self.stage
    }

    pub fn start(&mut self, guidance: Guidance) {
        self.stage = ExerciseStage::Running(guidance);
    }

    /// Marks what has happened so far. True if it is time to finish.
    pub fn update(&mut self, world: &WorldView, elapsed: Duration) -> bool {
        if !matches!(self.stage, ExerciseStage::Running(_)) {
            return false;
        }
        self.marks = mark(&self.exercise, &world.record);
        elapsed >= self.marks.ends
    }

    pub fn next_goal(&self, elapsed: Duration) -> Option<NextGoal<'_>> {
        if self.stage != ExerciseStage::Running(Guidance::Hints) {
            return None;
        }
        let (index, opens) = self.marks.next?;
        Some(NextGoal {
            index,
            rule: self.exercise.rules.get(index)?,
            due: opens.is_some_and(|at| at <= elapsed),
        })
    }

    pub fn finish(
        &mut self,
        world: &WorldView,
        elapsed: Duration,
        finished: DateTime<Utc>,
        words: &dyn DebriefWords,
    ) -> Attempt {
        let attempt = Attempt {
            exercise: self.exercise.name.clone(),
            title: self.exercise.title.clone(),
            seed: self.exercise.seed,
            finished,
            exam: self.stage == ExerciseStage::Running(Guidance::Exam),
            score: self.marks.score,
            passed: self.marks.passed,
            debrief: debrief::lines(&self.exercise, &world.record, &self.marks, words),
        };
        self.stage = ExerciseStage::Over;
        self.moves = world.moves.clone();
        self.lasted = elapsed;
        attempt
    }

    /// An earlier result has only its words, so only this course's own can be replayed.
    pub fn ended_in(&self, attempt: &Attempt) -> bool {
        self.stage == ExerciseStage::Over
            && self.exercise.name == attempt.exercise
            && self.exercise.seed == attempt.seed
    }

    pub fn replay(&self, of: ReplayOf) -> ExerciseReplay {
        let (moves, ends) = match of {
            ReplayOf::Trainee => (self.moves.clone(), self.lasted),
            ReplayOf::Model => {
                let mut model = Playthrough::new(&self.exercise);
                model.solve(&self.exercise);
                (model.panel.world_view().moves.clone(), model.now.elapsed)
            }
        };
        ExerciseReplay {
            run: Playthrough::new(&self.exercise),
            moves,
            ends,
        }
    }
}

/// An exercise run again on a station of its own.
pub struct ExerciseReplay {
    pub run: Playthrough,
    moves: Vec<(Duration, SeatInput)>,
    ends: Duration,
}

impl ExerciseReplay {
    pub fn advance_to(&mut self, elapsed: Duration) {
        self.run.follow(&self.moves, elapsed.min(self.ends));
    }

    pub fn is_over(&self) -> bool {
        self.run.now.elapsed >= self.ends
    }
}
