//! Two controllers, joined by a channel that loses nothing, complete every exchange.

use std::time::Duration;

use strum::IntoEnumIterator;

use super::Set;
use crate::{
    controller::{Action, Answer, CallDraft, CallKind, Command, Recipient, RelayDraft, Stage},
    dsc::{Band, Category, Mmsi, Reason},
};

const B: Recipient = Recipient::Station(Mmsi::new(200_000_002));

struct Pair {
    a: Set,
    b: Set,
    /// Everything on the air: format, category and telecommand, then the end of sequence.
    heard: Vec<String>,
}

impl Pair {
    fn new(band: Band) -> Self {
        Self {
            a: Set::new(200_000_001, band),
            b: Set::new(200_000_002, band),
            heard: Vec::new(),
        }
    }

    /// Long enough for any attempt or sweep.
    fn wait(&mut self) -> &mut Self {
        let end = self.a.now.elapsed + Duration::from_secs(70);
        while self.a.now.elapsed < end {
            let next = [self.a.deadline(), self.b.deadline(), Some(end)]
                .into_iter()
                .flatten()
                .min()
                .unwrap();
            self.a.wake(next);
            self.b.wake(next);
            for a_sends in [true, false] {
                let (from, to) = if a_sends {
                    (&mut self.a, &mut self.b)
                } else {
                    (&mut self.b, &mut self.a)
                };
                for call in std::mem::take(&mut from.aired) {
                    let symbols: Vec<u8> = call.sequence().symbols.iter().flatten().copied().collect();
                    let category = if symbols[0] == 116 { 1 } else { 6 };
                    let middle = if symbols[0] == 112 {
                        String::new()
                    } else {
                        format!(" {} {}", symbols[category], symbols[category + 6])
                    };
                    self.heard
                        .push(format!("{}{middle} {}", symbols[0], symbols.last().unwrap()));
                    to.hear(call.frequency(), call.sequence().clone());
                }
            }
        }
        self.heard.dedup();
        self
    }

    fn a(&mut self, action: Action) -> &mut Self {
        self.a.insist(action);
        self.wait()
    }

    fn b(&mut self, command: Command) -> &mut Self {
        self.b.command(command);
        self.wait()
    }

    #[track_caller]
    fn ends(&self, stages: [&[Stage]; 2], heard: &[String]) {
        assert_eq!((self.a.refusals(), self.b.refusals()), (vec![], vec![]));
        assert_eq!(
            (&self.a.stages()[..], &self.b.stages()[..], &self.heard[..]),
            (stages[0], stages[1], heard)
        );
        assert_eq!(
            self.a.controller.snapshot().channel,
            self.b.controller.snapshot().channel,
            "both are on one channel"
        );
    }
}

const DONE: [&[Stage]; 2] = [&[Stage::Acknowledged], &[Stage::Acknowledged]];

fn voice(band: Band) -> u8 {
    if band == Band::Vhf { 100 } else { 109 }
}

fn call(to: Recipient, kind: CallKind, category: Option<Category>) -> Action {
    Action::Call(CallDraft {
        to: Some(to),
        kind,
        category,
        ..CallDraft::default()
    })
}

#[test]
fn two_controllers_agree_change_and_refuse_individual_calls() {
    for band in Band::iter() {
        let mut calls = vec![(CallKind::Data, 106, Category::Routine)];
        calls.extend(
            [Category::Routine, Category::Safety, Category::Urgency]
                .map(|category| (CallKind::Voice, voice(band), category)),
        );
        calls.extend(
            [
                (CallKind::Fec, 113, Category::Routine),
                (CallKind::Arq, 115, Category::Routine),
            ]
            .into_iter()
            .filter(|_| band != Band::Vhf),
        );
        let other = if band == Band::Vhf { "77" } else { "2048" }.parse().ok();
        for (kind, mode, category) in calls {
            let heard = |answer: u8| {
                [
                    format!("120 {} {mode} 117", category as u8),
                    format!("120 {} {answer} 122", category as u8),
                ]
            };
            let action = call(B, kind, Some(category));
            Pair::new(band)
                .a(action.clone())
                .b(Command::Comply)
                .ends(DONE, &heard(mode));
            Pair::new(band)
                .a(action.clone())
                .b(Command::Change(other, None))
                .ends(DONE, &heard(mode));
            Pair::new(band)
                .a(action)
                .b(Command::Refuse(Reason::Busy))
                .ends([DONE[0], &[]], &heard(104));
        }
    }
}

#[test]
fn two_controllers_complete_tests_position_requests_and_calls_to_many() {
    for band in Band::iter() {
        Pair::new(band)
            .a(call(B, CallKind::Test, None))
            .ends([DONE[0], &[]], &["120 108 118 117".into(), "120 108 118 122".into()]);
        Pair::new(band)
            .a(call(B, CallKind::Position, None))
            .b(Command::Comply)
            .ends(DONE, &["120 108 121 117".into(), "120 108 121 122".into()]);
        let group = Recipient::Station(Mmsi::new(20_000_001));
        Pair::new(band)
            .a(call(group, CallKind::Voice, None))
            .ends(DONE, &[format!("114 100 {} 127", voice(band))]);
        let (everyone, format) = if band == Band::Vhf {
            (Recipient::AllShips, 116)
        } else {
            (Recipient::AroundUs, 102)
        };
        for (kind, category) in [
            (CallKind::Voice, 108),
            (CallKind::Medical, 110),
            (CallKind::Neutral, 110),
        ] {
            Pair::new(band)
                .a(call(everyone, kind, None))
                .ends(DONE, &[format!("{format} {category} {} 127", voice(band))]);
        }
    }
}

#[test]
fn two_controllers_connect_by_acs() {
    for band in [Band::Mf, Band::MfHf] {
        let action = Action::Call(CallDraft {
            to: Some(B),
            acs: true,
            ..CallDraft::default()
        });
        Pair::new(band)
            .a(action)
            .b(Command::Comply)
            .ends(DONE, &["120 106 109 117".into(), "120 106 109 122".into()]);
    }
}

#[test]
fn two_controllers_complete_alert_acknowledgement_cancel_and_relay() {
    for band in Band::iter() {
        let alerted = || {
            let mut pair = Pair::new(band);
            pair.a.press_distress();
            pair.wait();
            pair
        };
        let heard = ["112 127".to_owned(), "116 112 110 127".to_owned()];
        alerted()
            .b(Command::Acknowledge(Answer::default()))
            .a(Action::Silence)
            .ends(DONE, &heard);

        let mut pair = alerted();
        pair.a(Action::On(None, Command::Cancel));
        while pair.a.stages() == [Stage::Cancelling] {
            pair.a.command(Command::VoiceDone);
        }
        if band == Band::MfHf {
            pair.b(Command::AcceptTuning);
        }
        pair.ends([&[Stage::Cancelled]; 2], &heard);

        let relay = |to| {
            Action::Relay(RelayDraft {
                to: Some(to),
                ..RelayDraft::default()
            })
        };
        Pair::new(band)
            .a(relay(B))
            .b(Command::Acknowledge(Answer::default()))
            .ends(DONE, &["120 112 112 117".into(), "120 112 112 122".into()]);
        let (everyone, format) = if band == Band::Vhf {
            (Recipient::AllShips, 116)
        } else {
            (Recipient::AroundUs, 102)
        };
        Pair::new(band)
            .a(relay(everyone))
            .ends([&[Stage::WaitingForAck]; 2], &[format!("{format} 112 112 127")]);
    }
}
