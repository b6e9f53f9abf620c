//! A warning that waits for yes or no, and lapses when what it was asked about changes.

use std::time::Duration;

use super::{
    Action, Command, Controller, Event, Id, Moment, Warning,
    procedures::{Announced, Emergency, Ending, Kind},
};
use crate::dsc::Mmsi;

/// The question about cancelling holds up our alert, so it may not stand unanswered for long.
const CANCEL_QUESTION_STANDS: Duration = Duration::from_secs(60);

/// An action that waits for the operator to confirm it or go back.
#[derive(Clone, Debug)]
pub struct Question {
    pub warnings: Vec<Warning>,
    pub action: Action,
    /// When it will be taken as "no".
    pub until: Option<Duration>,
    facts: Facts,
}

/// What the operator knew in answering. A newer position is not among them: it would be sent.
#[derive(Clone, Debug, Default, PartialEq)]
struct Facts {
    acknowledged: Option<Duration>,
    /// Of our own alert.
    acknowledgements: usize,
    /// Each record of the casualties concerned, in any procedure.
    emergencies: Vec<(Moment, Announced, Option<Ending>)>,
}

impl Question {
    pub fn procedure(&self) -> Option<Id> {
        match self.action {
            Action::On(id, _) => id,
            _ => None,
        }
    }
}

impl Controller {
    pub(super) fn ask(&mut self, action: Action, warnings: Vec<Warning>) {
        // Any other is forgotten like a menu (5.3.3 h).
        let stands = if warnings.contains(&Warning::CancelDistress) {
            Some(CANCEL_QUESTION_STANDS)
        } else {
            self.desk.ship.setup.menu_timeout()
        };
        let until = stands.map(|time| self.desk.now.elapsed + time);
        self.desk.tell(Event::Warned(warnings.clone()));
        self.question = Some(Question { facts: self.facts(&action), warnings, action, until });
    }

    pub(super) fn dismiss_question(&mut self) {
        let about = self.question.take().and_then(|question| question.procedure());
        if let Some((procedure, active)) = about.and_then(|id| self.list.get_mut(id)) {
            procedure.with_turn(&mut self.desk, active, |steps, turn| steps.go_back(turn));
        }
    }

    pub(super) fn drop_stale_question(&mut self) {
        let Some(question) = &self.question else { return };
        let possible = match &question.action {
            Action::On(Some(id), command) => self.check(*id, command).is_ok(),
            _ => self.list.may_start(&self.desk).is_ok(),
        };
        if !possible || question.facts != self.facts(&question.action) {
            self.dismiss_question();
        }
    }

    fn facts(&self, action: &Action) -> Facts {
        match action {
            Action::On(Some(id), command) => self.facts_of_procedure(*id, command),
            Action::Relay(draft) => Facts { emergencies: self.records_of(None, draft.casualty), ..Facts::default() },
            _ => Facts::default(),
        }
    }

    fn facts_of_procedure(&self, id: Id, command: &Command) -> Facts {
        let Some(procedure) = self.list.get(id) else { return Facts::default() };
        match &procedure.kind {
            Kind::ManOverboard(_) if command.device().is_some() => {
                Facts { emergencies: self.records_of(None, command.device()), ..Facts::default() }
            }
            Kind::SendingDistress(own) => Facts { acknowledgements: own.acknowledgements.len(), ..Facts::default() },
            kind => Facts {
                acknowledged: procedure.steps().acknowledged_at(),
                emergencies: self.records_of(Some(id), kind.distress().and_then(|distress| distress.known_casualty())),
                ..Facts::default()
            },
        }
    }

    /// Those in one procedure, and those of one casualty in any.
    fn records_of(&self, id: Option<Id>, casualty: Option<Mmsi>) -> Vec<(Moment, Announced, Option<Ending>)> {
        let is_of_casualty =
            |emergency: &Emergency| casualty.is_some() && emergency.distress.known_casualty() == casualty;
        let mut records = Vec::new();
        for procedure in self.list.iter() {
            for emergency in procedure.kind.emergencies() {
                if Some(procedure.id) == id || is_of_casualty(emergency) {
                    records.push((emergency.began, emergency.announced, emergency.ending));
                }
            }
        }
        records
    }
}
