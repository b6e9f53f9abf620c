//! Random calls, actions, faults and waits, and what must hold through all of them.

use std::time::Duration;

use proptest::prelude::*;
use strum::IntoEnumIterator;

use super::Set;
use crate::{
    controller::*,
    dsc::{self, Band, Category, Frequency, Mmsi, Nature, Reason, Sequence},
    testing::seeded,
};

/// `U` is us, `S` one of a few ships, `M` a man-overboard device, `I` distress information, and
/// `V` and `F` the band's voice telecommand and a frequency.
const CALLS: [&str; 22] = [
    "112 S I 127",
    "116 112 C 110 S I 127",
    "116 112 S 110 S I 127",
    "116 112 C 112 S I 127",
    "120 U 112 C 112 S I 117",
    "120 U 112 C 112 S I 122",
    "116 112 C 110 U 107 15 1 50 4 7 0 0 V 127",
    "112 M 110 15 1 50 4 7 0 0 126 127",
    "120 U 112 M 112 M 110 15 1 50 4 7 0 0 126 117",
    "114 2 0 0 0 10 112 M 112 M 110 15 1 50 4 7 0 0 126 127",
    "120 U 100 S V 126 F 117",
    "120 U 110 S V 126 F 117",
    "120 U 100 S V 126 F 122",
    "120 U 100 S 104 102 F 122",
    "120 U 100 S V 126 90 0 99 126 126 126 117",
    "116 110 S V 126 F 127",
    "114 2 0 0 0 10 100 S V 126 F 127",
    "120 U 108 S 118 126 N 117",
    "120 U 108 S 121 126 N 117",
    "120 U 100 C 103 126 N 117",
    "120 U 106 S V 122 F 117",
    "102 15 20 10 5 8 108 C V 126 F 127",
];

#[derive(Clone, Debug)]
enum Step {
    Hear {
        call: usize,
        who: u8,
        band: usize,
        damage: Option<(usize, Option<u8>)>,
    },
    /// One of the options on offer.
    Offered(usize),
    /// Any option, offered or not.
    Blind(Id, usize),
    Act(Action),
    Distress,
    Busy(bool),
    /// The radio fails in the middle of a burst.
    Fail,
    Wait(u64),
}

fn step() -> impl Strategy<Value = Step> {
    let to = prop::sample::select(vec![2_000_001, 20_000_001, 200_000_002, 200_000_003])
        .prop_map(|mmsi| Recipient::Station(Mmsi::new(mmsi)));
    let to = prop_oneof![4 => to, 1 => Just(Recipient::AllShips), 1 => Just(Recipient::AroundUs)];
    let category = prop::option::weighted(0.3, prop::sample::select(Category::iter().collect::<Vec<_>>()));
    let call =
        (to.clone(), prop::sample::select(CallKind::iter().collect::<Vec<_>>()), category, prop::bool::weighted(0.1));
    let simple = vec![
        Action::OpenCover,
        Action::CloseCover,
        Action::PressDistress,
        Action::ReleaseDistress,
        Action::Silence,
        Action::Silence,
        Action::Back,
        Action::Talk(None),
        Action::ComposeDistress(AlertDraft { nature: Some(Nature::Fire), frequencies: vec![Frequency::khz(8414.5)] }),
    ];
    let damage = prop::option::weighted(0.25, (0..28usize, prop::option::weighted(0.3, 0..128u8)));
    prop_oneof![
        12 => (0..CALLS.len(), 2..5u8, 0..6usize, damage).prop_map(|(call, who, band, damage)| Step::Hear { call, who, band, damage }),
        12 => (0..100usize).prop_map(Step::Offered),
        5 => Just(Step::Act(Action::Confirm)),
        2 => (1..9u32, 0..100usize).prop_map(|(id, choice)| Step::Blind(id, choice)),
        5 => prop::sample::select(simple).prop_map(Step::Act),
        3 => call.prop_map(|(to, kind, category, acs)| Step::Act(Action::Call(CallDraft { to: Some(to), kind, category, acs, ..CallDraft::default() }))),
        1 => to.prop_map(|to| Step::Act(Action::Relay(RelayDraft { to: Some(to), ..RelayDraft::default() }))),
        1 => Just(Step::Distress),
        2 => prop::bool::weighted(0.3).prop_map(Step::Busy),
        1 => Just(Step::Fail),
        10 => prop::sample::select(vec![100, 500, 2_900, 3_000, 12_000, 70_000, 300_000, 1_000_000]).prop_map(Step::Wait),
    ]
}

fn command(choice: Choice) -> Command {
    match choice {
        Choice::Activate => Command::Activate,
        Choice::Hold => Command::Hold,
        Choice::End => Command::End,
        Choice::Keep => Command::Keep,
        Choice::Pause => Command::Pause,
        Choice::Resume => Command::Resume,
        Choice::Resend => Command::Resend,
        Choice::Cancel => Command::Cancel,
        Choice::VoiceDone => Command::VoiceDone,
        Choice::Acknowledge => Command::Acknowledge(Answer::default()),
        Choice::Relay => {
            Command::Relay(Answer { to: Some(Recipient::Station(Mmsi::new(2_000_001))), ..Answer::default() })
        }
        Choice::Comply => Command::Comply,
        Choice::Change => Command::Change(None, None),
        Choice::Refuse => Command::Refuse(Reason::Busy),
        Choice::AcceptTuning => Command::AcceptTuning,
        Choice::PauseTuning => Command::PauseTuning,
        Choice::Tune => Command::Tune(None),
    }
}

/// The Class A transmit rows of M.493-16, written out apart from the code that enforces them:
/// format, category, telecommands, length and end of sequence.
fn is_legal(symbols: &[u8], vhf: bool) -> bool {
    let (voice, many, end) = (if vhf { 100 } else { 109 }, if vhf { 116 } else { 102 }, symbols[symbols.len() - 1]);
    if symbols[0] == 112 {
        return symbols.len() == 16 && (100..=110).contains(&symbols[6]) && symbols[14..] == [voice, 127];
    }
    let body = &symbols[if symbols[0] == 116 { 1 } else { 6 }..symbols.len() - 1];
    let (format, category, first, second, message) = (symbols[0], body[0], body[6], body[7], &body[8..]);
    if category == 112 {
        let (nature, mode) = (body[12], body[20]);
        let ship = mode == voice && nature <= 110;
        let beacon = vhf && mode == 126;
        return body.len() == 21
            && match (format, first, end) {
                (116, 110, 127) => ship || (beacon && matches!(nature, 110 | 112)),
                (120, 112, 117) | (116, 112, 122) => ship,
                (120, 112, 122) => ship || (beacon && nature == 110),
                (114, 112, 122) => beacon && nature == 110,
                (format, 112, 127) => ship && format == many,
                _ => false,
            };
    }
    let data = first == 106 || (!vhf && matches!(first, 113 | 115));
    match (format, category, first, second, end) {
        (120, 108, 118, 126, 117 | 122) | (120, 108, 121, 126, 117) | (120, 100, 103, 126, 122) => message == [126; 6],
        (120, 108, 121, 126, 122) => message.len() == 8,
        (120, 100 | 108 | 110, 104, 100 | 102..=109, 122) => true,
        (120, 106, 104, 100 | 102..=109, 122) => !vhf,
        (120, 106, _, 120..=125, 117) | (120, 106, _, 126, 122) => !vhf && (first == voice || data),
        (120, 100, _, 126, 117 | 122) => (first == voice || data) && message[..3] != [90, 0, 16],
        (120, 108 | 110, _, 126, 117 | 122) => first == voice,
        (114, 100, _, 126, 127) => first == voice || (!vhf && first == 113),
        (_, 108, _, 126, 127) | (_, 110, _, 110 | 111 | 126, 127) => format == many && first == voice,
        _ => false,
    }
}

struct Watch {
    set: Set,
    /// The test's own account of the button.
    cover_open: bool,
    pressed: Option<Duration>,
    alert_allowed: bool,
}

impl Watch {
    /// Gives the controller one input, and checks all that it did.
    fn check(&mut self, input: impl FnOnce(&mut Set)) {
        let before = self.set.controller.snapshot();
        (self.set.events, self.set.commands) = Default::default();
        input(&mut self.set);
        let after = self.set.controller.snapshot();
        if self.pressed.take_if(|at| *at + Duration::from_secs(3) <= self.set.now.elapsed).is_some() {
            (self.alert_allowed, self.cover_open) = (true, false);
        }

        assert!(after.cards.iter().filter(|card| card.active).count() <= 1);
        assert!(after.cards.len() <= after.ship.setup.max_procedures);
        assert!(self.set.deadline().is_none_or(|deadline| deadline >= self.set.now.elapsed));
        let active = |snapshot: &Snapshot| snapshot.cards.iter().find(|card| card.active).cloned();
        for command in &self.set.commands {
            match command {
                RadioCommand::Tune(channel) => {
                    let wants = |card: Card| {
                        [card.procedure.tuning.channel, card.procedure.tuning.former].contains(&Some(*channel))
                    };
                    let back_to_standby = after.cards.is_empty();
                    assert!(
                        back_to_standby || active(&before).is_some_and(wants) || active(&after).is_some_and(wants),
                        "only the active procedure tunes"
                    );
                }
                RadioCommand::Transmit(burst) => {
                    let kind = burst.calls[0].call().kind();
                    let automatic =
                        matches!(kind, dsc::Kind::TestAck | dsc::Kind::PollingAck | dsc::Kind::PositionReport);
                    assert!(
                        active(&after).map_or(automatic, |card| card.sending),
                        "only the active procedure transmits"
                    );
                    assert!(kind != dsc::Kind::DistressAlert || self.alert_allowed, "an alert without the button");
                    for call in &burst.calls {
                        let symbols: Vec<u8> = call.sequence().symbols.iter().map(|symbol| symbol.unwrap()).collect();
                        assert!(is_legal(&symbols, after.ship.is_vhf()), "{symbols:?}");
                    }
                }
                _ => {}
            }
        }
        if let Some(open) = before.open_alert() {
            assert!(
                after.cards.iter().any(|card| card.procedure.id == open.procedure.id && card.active),
                "our alert was dropped"
            );
        }
        match after.open_alert().and_then(|card| Some((card, card.procedure.kind.open_alert()?))) {
            Some((card, own)) => {
                let idle = matches!(own.state, procedures::AlertState::Sending(_))
                    && !card.sending
                    && after.question.is_none();
                assert!(!idle, "our alert has stalled");
            }
            None => self.alert_allowed = false,
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::OpenCover => self.cover_open = true,
            Action::CloseCover => (self.cover_open, self.pressed) = (false, None),
            Action::PressDistress if self.cover_open => self.pressed = self.pressed.or(Some(self.set.now.elapsed)),
            Action::ReleaseDistress => self.pressed = None,
            _ => {}
        }
        let silence = action == Action::Silence;
        self.check(|set| set.act(action));
        assert!(
            !(silence && self.set.commands.iter().any(|command| matches!(command, RadioCommand::Transmit(_)))),
            "Silence transmitted"
        );
    }

    fn wait(&mut self, millis: u64) {
        let end = self.set.now.elapsed + Duration::from_millis(millis);
        for _ in 0..10_000 {
            let next = self.set.deadline().map_or(end, |deadline| deadline.min(end));
            self.check(|set| set.wake(next));
            if next == end {
                return;
            }
        }
        panic!("time does not move on");
    }

    fn take(&mut self, step: Step) {
        let band = self.set.controller.ship().band;
        match step {
            Step::Hear { call, who, band: index, damage } => {
                let (voice, frequency) =
                    if band == Band::Vhf { ("100", "90 0 72 126 126 126") } else { ("109", "2 4 80 2 4 80") };
                let words = [
                    ("I", "105 15 2 0 4 10 0 0 V".to_owned()),
                    ("U", "20 0 0 0 10".into()),
                    ("S", format!("20 0 0 0 {who}0")),
                    ("C", "0 20 0 0 10".into()),
                    ("M", format!("97 20 0 0 {who}0")),
                    ("V", voice.into()),
                    ("F", frequency.into()),
                    ("N", "126 ".repeat(6)),
                ];
                let mut sequence: Sequence = words
                    .iter()
                    .fold(CALLS[call].to_owned(), |text, (word, symbols)| text.replace(word, symbols))
                    .parse()
                    .unwrap();
                if let Some((symbol, instead)) =
                    damage.and_then(|(place, instead)| Some((sequence.symbols.get_mut(place)?, instead)))
                {
                    *symbol = instead;
                }
                let bands = band.distress_bands();
                self.check(|set| set.hear(bands[index % bands.len()].dsc(), sequence));
            }
            Step::Offered(index) => {
                let cards = self.set.controller.snapshot().cards;
                let weighted = cards.iter().flat_map(|card| std::iter::repeat_n(card, if card.active { 4 } else { 1 }));
                let offered: Vec<_> =
                    weighted.flat_map(|card| card.options.iter().map(|&choice| (card.procedure.id, choice))).collect();
                if let Some(&(id, choice)) = offered.get(index % offered.len().max(1)) {
                    self.act(Action::On(Some(id), command(choice)));
                    assert_eq!(self.set.refusals(), [], "{choice:?} was offered");
                }
            }
            Step::Blind(id, index) => {
                self.act(Action::On(Some(id), command(Choice::iter().cycle().nth(index).unwrap())))
            }
            Step::Act(action) => self.act(action),
            Step::Distress => {
                [Action::OpenCover, Action::PressDistress].into_iter().for_each(|action| self.act(action))
            }
            Step::Busy(busy) => self.check(|set| set.report(RadioReport::Busy(None, busy))),
            Step::Fail => self.check(|set| {
                crate::radio::RadioTransport::command(&mut set.radio, set.now, RadioCommand::Abort);
                set.pump();
            }),
            Step::Wait(millis) => self.wait(millis),
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_invariants_hold_whatever_happens(band in prop::sample::select(Band::iter().collect::<Vec<_>>()), steps in prop::collection::vec(step(), 1..120)) {
        let mut watch = Watch { set: Set::new(200_000_001, band), cover_open: false, pressed: None, alert_allowed: false };
        steps.into_iter().for_each(|step| watch.take(step));
    }
}
