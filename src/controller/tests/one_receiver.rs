//! A radio whose only receiver serves for both voice and the watch.

use super::*;
use crate::dsc::{DistressBand, Frequency};

const ALERT: &str = "112 20 0 0 0 20 105 15 2 0 4 10 11 58 109 127";
const OUR_ACK: &str = "116 112 0 20 0 0 10 110 20 0 0 0 10 107 15 1 50 4 7 12 0 109 127";

fn with_watch_receivers(band: Band, watch_receivers: &[Frequency]) -> Set {
    let mut set = Set::new(200_000_001, band);
    let abilities = Abilities {
        shares_receiver: true,
        watch_receivers: watch_receivers.to_vec(),
        ..set.radio.abilities()
    };
    set.report(RadioReport::Abilities(abilities));
    set
}

impl Set {
    fn duty(&self) -> Duty {
        let mut duties = self.commands.iter().filter_map(|command| match command {
            RadioCommand::Duty(duty) => Some(duty.clone()),
            _ => None,
        });
        duties.next_back().unwrap_or_default()
    }

    fn channel(&self) -> String {
        self.controller.snapshot().channel.unwrap().to_string()
    }
}

#[test]
fn after_our_alert_it_stays_on_the_frequencies_used_and_goes_to_voice_on_the_acknowledgement() {
    for (band, answered_on, voice) in [
        (Band::Vhf, DistressBand::Vhf, "16"),
        (Band::MfHf, DistressBand::Mhz12, "12290.0"),
    ] {
        let mut set = with_watch_receivers(band, &[]);
        set.press_distress();
        set.wait(100);
        assert_eq!(
            set.duty(),
            Duty::Listen(band.distress_bands().into_iter().map(DistressBand::dsc).collect())
        );
        set.hear(answered_on.dsc(), OUR_ACK.parse().unwrap());
        assert_eq!((set.duty(), set.channel().as_str()), (Duty::Traffic, voice));
    }
}

#[test]
fn voice_is_one_press_away_and_is_left_after_30_quiet_seconds() {
    let mut set = with_watch_receivers(Band::Vhf, &[]);
    set.press_distress();
    set.wait(10);
    let listening = set.duty();
    set.command(Command::AcceptTuning);
    set.wait(29);
    set.report(RadioReport::Voice);
    set.wait(29);
    assert_eq!(set.duty(), Duty::Traffic);
    set.wait(1);
    assert_eq!(set.duty(), listening);
    set.command(Command::AcceptTuning);
    set.command(Command::Watch);
    assert_eq!((set.duty(), set.refusals()), (listening, vec![]));
}

#[test]
fn a_watch_receiver_frees_it_only_if_that_covers_every_frequency_used() {
    for (band, stays) in [(Band::Mf, false), (Band::MfHf, true)] {
        let mut set = with_watch_receivers(band, &[DistressBand::Mhz2.dsc()]);
        set.press_distress();
        set.wait(150);
        assert_eq!(set.duty() != Duty::Traffic, stays);
    }
}

#[test]
fn another_ships_distress_takes_it_from_the_watch_only_once_someone_attends() {
    for band in [Band::Vhf, Band::MfHf] {
        let mut set = with_watch_receivers(band, &[]);
        set.hear(band.home().dsc(), ALERT.parse().unwrap());
        set.wait(600);
        set.act(Action::SilenceOne(Subject::Position));
        assert_eq!(set.duty(), Duty::Watch);
        set.act(Action::Silence);
        assert_eq!(set.duty(), Duty::Traffic);
        set.wait(30);
        assert_eq!(set.duty(), Duty::Watch);
    }
}

#[test]
fn a_far_distress_or_a_safety_call_never_takes_it_from_the_watch_unasked() {
    for call in [
        "112 20 0 0 0 20 105 10 50 0 3 0 11 58 109 127",
        "116 108 0 20 0 0 10 109 126 2 4 80 2 4 80 127",
    ] {
        let mut set = with_watch_receivers(Band::MfHf, &[]);
        set.hear(DistressBand::Mhz8.dsc(), call.parse().unwrap());
        set.wait(600);
        assert_eq!((set.duty(), set.stages().len()), (Duty::Watch, 1));
        set.command(Command::AcceptTuning);
        assert_eq!(set.duty(), Duty::Traffic);
    }
}
