//! A warning that waits for yes or no, and lapses when what it was asked about changes.

use std::time::Duration;

use super::{
    Action, Id, Moment, Warning,
    procedures::{AlarmGiven, Resolution},
};

/// An action that waits for the operator to confirm it or go back.
#[derive(Clone, Debug)]
pub struct Question {
    pub warnings: Vec<Warning>,
    pub action: Action,
    /// When it will be taken as "no".
    pub until: Option<Duration>,
    /// When [`Warning::EarlyRelay`] stops being true.
    pub(super) early_until: Option<Duration>,
    pub(super) facts: QuestionFacts,
}

/// What the operator knew in answering. A newer position is not among them: it would be sent.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct QuestionFacts {
    pub acknowledged: Option<Duration>,
    /// Of our own alert.
    pub acknowledgements: usize,
    /// Each record of the casualties concerned, in any procedure.
    pub emergencies: Vec<(Moment, AlarmGiven, Option<Resolution>)>,
}

impl Question {
    /// The question still stands without its warning: only the operator sends a relay.
    pub(super) fn age(&mut self, now: Duration) {
        if self.early_until.take_if(|until| *until <= now).is_some() {
            self.warnings.retain(|&warning| warning != Warning::EarlyRelay);
        }
    }

    pub fn procedure(&self) -> Option<Id> {
        match self.action {
            Action::On(id, _) => id,
            _ => None,
        }
    }
}
