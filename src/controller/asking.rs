//! Putting a question to the operator, and dropping it when its facts change.

use super::{
    Action, Command, Controller, Event, Id, Moment, Warning,
    procedures::{AlarmGiven, Emergency, ProcedureKind, Resolution, WAIT_FOR_COAST_STATION},
};
use super::{Question, question::QuestionFacts};
use crate::dsc::Mmsi;
use std::time::Duration;

/// The question about cancelling holds up our alert, so it may not stand unanswered for long.
const CANCEL_QUESTION_STANDS: Duration = Duration::from_secs(60);
impl Controller {
    pub(super) fn ask(&mut self, action: Action, warnings: Vec<Warning>) {
        // Any other is forgotten like a menu (5.3.3 h).
        let stands = if warnings.contains(&Warning::CancelDistress) {
            Some(CANCEL_QUESTION_STANDS)
        } else {
            self.shared.ship.setup.menu_timeout()
        };
        let until = stands.map(|time| self.shared.now.elapsed + time);
        self.shared.emit(Event::Warned(warnings.clone()));
        self.question = Some(Question {
            facts: self.facts(&action),
            early_until: if warnings.contains(&Warning::EarlyRelay) {
                self.relay_is_early_until(&action)
            } else {
                None
            },
            warnings,
            action,
            until,
        });
    }

    fn relay_is_early_until(&self, action: &Action) -> Option<Duration> {
        let Action::On(Some(id), command) = action else {
            return None;
        };
        let emergencies = self.list.get(*id)?.kind.emergencies();
        let is_named = |emergency: &&Emergency| {
            command.device().is_none() || emergency.distress.known_casualty() == command.device()
        };
        let began = emergencies.into_iter().filter(is_named).map(|it| it.began).max()?;
        let now = self.shared.now;
        Some(now.elapsed + WAIT_FOR_COAST_STATION.saturating_sub(now.moment().since(began)))
    }

    pub(super) fn dismiss_question(&mut self) {
        let about = self.question.take().and_then(|question| question.procedure());
        if let Some((procedure, active)) = about.and_then(|id| self.list.get_mut(id)) {
            procedure.with_context(&mut self.shared, active, |behaviour, context| {
                behaviour.go_back(context)
            });
        }
    }

    pub(super) fn drop_stale_question(&mut self) {
        let Some(question) = &self.question else { return };
        let possible = match &question.action {
            Action::On(Some(id), command) => self.check(*id, command).is_ok(),
            _ => self.list.may_start(&self.shared).is_ok(),
        };
        if !possible || question.facts != self.facts(&question.action) {
            self.dismiss_question();
        }
    }

    fn facts(&self, action: &Action) -> QuestionFacts {
        match action {
            Action::On(Some(id), command) => self.facts_of_procedure(*id, command),
            Action::Relay(draft) => QuestionFacts {
                emergencies: self.records_of(None, draft.casualty),
                ..QuestionFacts::default()
            },
            _ => QuestionFacts::default(),
        }
    }

    fn facts_of_procedure(&self, id: Id, command: &Command) -> QuestionFacts {
        let Some(procedure) = self.list.get(id) else {
            return QuestionFacts::default();
        };
        match &procedure.kind {
            ProcedureKind::ManOverboard(_) if command.device().is_some() => QuestionFacts {
                emergencies: self.records_of(None, command.device()),
                ..QuestionFacts::default()
            },
            ProcedureKind::SendingDistress(own) => QuestionFacts {
                acknowledgements: own.acknowledgements.len(),
                ..QuestionFacts::default()
            },
            kind => QuestionFacts {
                acknowledged: procedure.behaviour().acknowledged_at(),
                emergencies: self.records_of(Some(id), kind.distress().and_then(|distress| distress.known_casualty())),
                ..QuestionFacts::default()
            },
        }
    }

    /// Those in one procedure, and those of one casualty in any.
    fn records_of(&self, id: Option<Id>, casualty: Option<Mmsi>) -> Vec<(Moment, AlarmGiven, Option<Resolution>)> {
        let is_of_casualty =
            |emergency: &Emergency| casualty.is_some() && emergency.distress.known_casualty() == casualty;
        let mut records = Vec::new();
        for procedure in self.list.iter() {
            for emergency in procedure.kind.emergencies() {
                if Some(procedure.id) == id || is_of_casualty(emergency) {
                    records.push((emergency.began, emergency.announced, emergency.resolution));
                }
            }
        }
        records
    }
}
