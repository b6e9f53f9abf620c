//! An exercise on virtual time: for a replay, and for the model solution.

use std::time::Duration;

use super::{Exercise, Instruction, ScriptAction, SeatInput, WorldHandle, mark};
use crate::{
    controller::{Action, Button, Now},
    station::{Input, Station},
};

/// How long the model operator takes over each step. Chosen so that a trainee can follow it on the screen.
const REACTION: Duration = Duration::from_secs(4);

pub struct Playthrough {
    pub station: Station,
    pub panel: WorldHandle,
    pub now: Now,
}

impl Playthrough {
    pub fn new(exercise: &Exercise) -> Self {
        let (station, panel) = exercise.station();
        Self {
            station,
            panel,
            now: exercise.beginning(),
        }
    }

    pub fn run_until(&mut self, until: Duration) {
        self.now = self.station.run_until(self.now, until.max(self.now.elapsed));
        while self.station.poll_output().is_some() {}
    }

    pub fn make(&mut self, step: SeatInput) {
        match step {
            SeatInput::Act(action) => self.station.handle(self.now, Input::Action(action)),
            SeatInput::Instruct(instruction) => {
                self.panel.send(instruction);
                self.station.handle(self.now, Input::Wake);
            }
        }
    }

    /// Goes on to `until`, making at its own time each of the moves that has not been made.
    pub fn follow(&mut self, moves: &[(Duration, SeatInput)], until: Duration) {
        let made = self.panel.world_view().moves.len();
        for (at, step) in moves.iter().skip(made).take_while(|(at, _)| *at <= until) {
            self.run_until(*at);
            self.make(step.clone());
        }
        self.run_until(until);
    }

    /// Does it as an operator would, confirming any warning, and waits until the radio is free.
    pub fn perform(&mut self, script_action: &ScriptAction, limit: Duration) {
        if let ScriptAction::Speak(phrase) = *script_action {
            self.make(SeatInput::Instruct(Instruction::Speak(phrase)));
        }
        for action in script_action.actions(&self.station.snapshot()) {
            self.make(SeatInput::Act(action));
        }
        loop {
            self.run_until(self.now.elapsed + REACTION);
            let snapshot = self.station.snapshot();
            let busy = snapshot.cards.iter().any(|card| card.sending) || matches!(snapshot.button, Button::Held { .. });
            if snapshot.question.is_some() {
                self.make(SeatInput::Act(Action::Confirm));
            } else if !busy || self.now.elapsed >= limit {
                return;
            }
        }
    }

    /// Works each goal's `model` lines when its time comes, until the exercise is over.
    pub fn solve(&mut self, exercise: &Exercise) {
        let mut tries = vec![0; exercise.rules.len()];
        loop {
            let marks = mark(exercise, &self.panel.world_view().record);
            if self.now.elapsed >= marks.ends {
                return;
            }
            let due = marks
                .next
                .filter(|(_, opens)| opens.is_some_and(|at| at <= self.now.elapsed));
            self.run_until(self.now.elapsed + REACTION);
            if let Some((goal, _)) = due.filter(|&(goal, _)| tries[goal] < exercise.rules[goal].bands) {
                tries[goal] += 1;
                for script_action in &exercise.rules[goal].model {
                    self.perform(script_action, exercise.limit);
                }
            }
        }
    }
}
