//! The rules, numbered as in `docs/conformance.md`. Each is shown every step, and keeps its own notes.

mod acknowledgements;
mod alarms;
mod basics;
mod cancel;
mod emergencies;
mod list;
mod positions;
mod requests;
mod telex;

use super::step::Step;

/// The rules that a step has broken, each in a line.
#[derive(Default)]
pub struct Broken(pub Vec<&'static str>);

impl Broken {
    fn unless(&mut self, holds: bool, rule: &'static str) {
        if !holds {
            self.0.push(rule);
        }
    }
}

#[derive(Clone, Default)]
pub struct Monitor {
    basics: basics::Basics,
    emergencies: emergencies::Emergencies,
    acknowledgements: acknowledgements::Acknowledgements,
    cancel: cancel::Cancel,
    telex: telex::Telex,
    requests: requests::Requests,
    casualty_positions: positions::CasualtyPositions,
    own_position: positions::OwnPosition,
}

impl Monitor {
    pub fn check(&mut self, step: &Step, broken: &mut Broken) {
        self.basics.check(step, broken);
        alarms::check_alarms(step, broken);
        alarms::check_channel(step, broken);
        self.emergencies.check(step, broken);
        self.acknowledgements.check(step, broken);
        self.cancel.check(step, broken);
        self.telex.check(step, broken);
        self.requests.check(step, broken);
        self.casualty_positions.check(step, broken);
        self.own_position.check(step, broken);
        list::check(step, broken);
    }
}
