//! The beacons against the figures of EN 300 338-6 and EN 304 113.

use std::{
    io::Write,
    process::{Command, Stdio},
};

use aivdm::AisMessage;

use super::{scene, seconds};
use crate::{
    controller::RadioReport,
    dsc::{Address, Call, End, Frequency, Kind, Role},
    sim::{
        Exercise, ScriptAction, SimulatedFault,
        world::{ToSeat, World},
    },
};

/// A listening ship's notes, with times in seconds.
struct BeaconWatch {
    exercise: Exercise,
    world: World,
    /// Each at its end, which is about half a second after its start.
    calls: Vec<(f64, Call)>,
    lines: Vec<(f64, String)>,
}

impl BeaconWatch {
    fn new(lines: &str, seed: u64) -> Self {
        let exercise = scene(&format!("own knots=0\n{lines}"), seed);
        let mut world = World::new(exercise.beginning(), exercise.band, exercise.own.clone(), seed);
        exercise.stations.iter().for_each(|member| world.add(member.clone()));
        exercise
            .timeline
            .iter()
            .for_each(|order| world.order(order.delay, order.who, order.action.clone()));
        Self {
            exercise,
            world,
            calls: Vec::new(),
            lines: Vec::new(),
        }
    }

    fn until(mut self, end: u64) -> Self {
        while let Some(at) = self.world.next_deadline().filter(|&at| at <= seconds(end)) {
            self.world.advance(at);
            while let Some(message) = self.world.poll() {
                match message {
                    ToSeat::Radio(RadioReport::Heard(heard)) => {
                        self.calls
                            .push((at.as_secs_f64(), Call::read(&heard.sequence).unwrap()));
                    }
                    ToSeat::Ais(.., line) => self.lines.push((at.as_secs_f64(), line.to_string())),
                    _ => {}
                }
            }
        }
        self.world.advance(seconds(end));
        self
    }

    fn acknowledge(mut self, role: Role) -> Self {
        let (own, last) = (self.exercise.own.mmsi, &self.calls.last().unwrap().1);
        let (to, end) = if role == Role::Relay {
            (Address::Station(last.from.clone()), End::Answer)
        } else {
            (Address::AllShips, End::Plain)
        };
        let ack = Call::with_distress(to, own, role, last.distress().unwrap().clone(), end);
        self.world.send(own, ack, Frequency::CHANNEL_70);
        self
    }

    fn kinds(&self) -> Vec<Kind> {
        self.calls.iter().map(|(_, call)| call.kind()).collect()
    }

    /// A text, or the navigational status of a position report.
    fn messages(&self) -> Vec<String> {
        let read = |(_, line): &(f64, String)| match aivdm::decode_line(line).unwrap() {
            AisMessage::SafetyRelatedBroadcast(message) => message.text.as_str().to_owned(),
            AisMessage::PositionReportClassA(report) => report.navigation_status.to_raw().to_string(),
            other => panic!("{other:?}"),
        };
        self.lines.iter().map(read).collect()
    }
}

fn device(keys: &str, seed: u64) -> BeaconWatch {
    BeaconWatch::new(&format!("mob d range=1 {keys}\nat 0 d switch-on"), seed)
}

#[test]
fn a_device_starts_after_the_delay_of_its_edition_and_without_a_position() {
    for (edition, low, high) in [(2026, 20.0, 40.0), (2017, 10.0, 30.0)] {
        let first = |seed| device(&format!("edition={edition}"), seed).until(45).calls.remove(0);
        let calls: Vec<(f64, Call)> = (0..40).map(first).collect();
        assert!(calls.iter().all(|(at, _)| (low..high + 0.7).contains(at)));
        assert!(calls.iter().any(|(at, _)| *at < low + 5.0) && calls.iter().any(|(at, _)| *at > high - 5.0));
        assert!(
            calls[0]
                .1
                .sequence()
                .to_string()
                .ends_with("110 99 99 99 99 99 88 88 126 127")
        );
    }
}

#[test]
fn the_loop_opens_after_12_minutes_and_slows_after_30_more() {
    for seed in 0..5 {
        let watch = device("calls=own", seed).until(2 * 3600);
        let (first, fixed) = (watch.calls[0].0, &watch.calls[1]);
        assert!(fixed.1.sequence().expansion.is_some() && (fixed.0 - watch.lines[0].0).abs() < 1.0);
        let opened = watch
            .calls
            .iter()
            .find(|(_, call)| call.kind() == Kind::DistressAlert)
            .unwrap()
            .0;
        assert!((opened - first - 720.0).abs() < 0.5);
        for (at, call) in &watch.calls {
            assert_eq!(
                call.kind(),
                if *at < opened {
                    Kind::DistressRelay
                } else {
                    Kind::DistressAlert
                }
            );
        }
        for pair in watch.calls[1..].windows(2).filter(|pair| pair[1].0 != opened) {
            let minutes = if pair[0].0 < opened + 1800.0 { 5.0 } else { 10.0 };
            assert!(
                ((pair[1].0 - pair[0].0) / 60.0 - minutes).abs() < 0.102,
                "{} to {}",
                pair[0].0,
                pair[1].0
            );
        }
        assert!(watch.calls.last().unwrap().0 > 6500.0);
    }
}

#[test]
fn an_acknowledgement_stops_dsc_but_not_ais() {
    for (keys, role) in [("calls=own", Role::Relay), ("", Role::Acknowledgement)] {
        let watch = device(keys, 1).until(120).acknowledge(role).until(3600);
        assert_eq!(watch.calls.len(), 2);
        assert!(watch.lines.last().unwrap().0 > 3500.0);
    }
}

#[test]
fn a_device_hears_only_while_its_edition_has_the_receiver_on() {
    let stopped = |watch: BeaconWatch, role| {
        let before = watch.calls.len();
        watch.acknowledge(role).until(3 * 3600).calls.len() == before
    };
    assert!(stopped(device("calls=own edition=2017", 1).until(900), Role::Relay));
    assert!(!stopped(device("calls=own", 1).until(900), Role::Relay));
    let slow_call = device("", 1).until(3600).calls.last().unwrap().0 as u64;
    assert!(stopped(device("", 1).until(slow_call + 280), Role::Acknowledgement));
    assert!(!stopped(device("", 1).until(slow_call + 320), Role::Acknowledgement));
}

#[test]
fn only_an_unacknowledged_open_loop_alert_is_cancelled_by_switching_off() {
    let off = |keys: &str, at| {
        BeaconWatch::new(
            &format!("mob d range=1 {keys}\nat 0 d switch-on\nat {at} d switch-off"),
            1,
        )
    };
    assert_eq!(off("", 15).until(900).kinds(), []);
    assert_eq!(off("calls=own", 200).until(900).kinds(), [Kind::DistressRelay; 2]);
    assert_eq!(
        off("", 200)
            .until(150)
            .acknowledge(Role::Acknowledgement)
            .until(900)
            .kinds(),
        [Kind::DistressAlert; 2]
    );
    let cancelled = off("", 200).until(900);
    assert_eq!(
        cancelled.kinds(),
        [Kind::DistressAlert, Kind::DistressAlert, Kind::DistressCancel]
    );
    assert!(cancelled.lines.last().unwrap().0 <= 200.0);
}

#[test]
fn a_device_waits_out_a_busy_channel_and_then_50_to_100_ms() {
    for seed in 0..5 {
        let due = device("", seed).until(45).calls[0].0 as u64;
        // A ship's five alerts take nearly 3 s, and begin 3 s after its button is pressed.
        let lines = format!(
            "mob d range=1\nat 0 d switch-on\nship a range=2\nat {} a alert",
            due - 4
        );
        let mut watch = BeaconWatch::new("mob d range=1\nat 0 d switch-on", seed).until(1);
        let other = BeaconWatch::new(&lines, seed).exercise;
        watch.world.add(other.stations[1].clone());
        watch.world.order(
            other.timeline[1].delay,
            other.timeline[1].who,
            other.timeline[1].action.clone(),
        );
        let watch = watch.until(due + 5);
        let [.., (ship_ends, _), (device_ends, last)] = &watch.calls[..] else {
            panic!("too few calls")
        };
        assert!(watch.calls.len() == 6 && last.from.good().unwrap().is_man_overboard());
        // An alert is 20 dots and 52 characters of 10 bits, at 1200 baud.
        assert!(
            (0.05..=0.1).contains(&(device_ends - ship_ends - 540.0 / 1200.0)),
            "{}",
            device_ends - ship_ends
        );
    }
}

#[test]
fn a_test_is_one_burst_and_then_one_test_call_unless_there_is_no_fix() {
    let watch = BeaconWatch::new("mob d range=1 calls=own\nat 0 d self-test", 1).until(1800);
    assert_eq!(
        watch.messages(),
        ["MOB TEST", "15", "15", "15", "15", "15", "15", "MOB TEST"]
    );
    assert!(watch.kinds() == [Kind::Test] && watch.calls[0].0 > watch.lines[7].0);
    let blind = "mob d range=1 calls=own\nat 0 d fault gnss on\nat 0 d self-test\nat 5:20 d fault gnss off";
    let blind = BeaconWatch::new(blind, 1).until(1800);
    assert!(blind.calls.is_empty() && blind.lines.is_empty());
}

#[test]
fn bursts_are_eight_a_minute_with_texts_in_the_first_and_fifth() {
    for (kind, first_text) in [("mob", "MOB ACTIVE"), ("epirb", "EPIRB ACTIVE")] {
        let watch = BeaconWatch::new(&format!("{kind} d range=1\nat 0 d switch-on"), 3).until(1500);
        assert!(watch.lines.len() > 128);
        for (index, message) in watch.messages().iter().enumerate() {
            match (index / 8 % 4, index % 8, kind) {
                (0, 4, _) | (0, 5, "mob") => assert_eq!(message, first_text),
                (0, 5, _) => assert!(
                    message.len() == 16 && message.starts_with('O') && u64::from_str_radix(&message[1..], 16).is_ok()
                ),
                _ => assert_eq!(message, "14"),
            }
            assert_eq!(watch.lines[index].1.split(',').nth(4), Some(["A", "B"][index % 2]));
        }
        let starts: Vec<f64> = watch.lines.iter().step_by(8).map(|(at, _)| *at).collect();
        for (burst, pair) in starts.windows(2).enumerate() {
            // 2025 to 2475 slots after the eighth, of 2250 in a minute.
            assert!((pair[1] - pair[0] - 60.0).abs() <= if burst % 8 == 7 { 6.0 } else { 1e-6 });
        }
    }
}

#[test]
fn an_epirb_is_heard_within_a_minute_and_relayed_from_the_shore_later() {
    for seed in 0..10 {
        let watch = BeaconWatch::new("coast c range=12\nepirb e range=2\nat 0 e switch-on", seed).until(600);
        assert!(watch.lines[0].0 < 60.0);
        let [(at, relay)] = &watch.calls[..] else {
            panic!("{:?}", watch.calls)
        };
        assert!(*at > 120.0 && relay.kind() == Kind::DistressRelay);
        assert!(
            watch.exercise.stations[1]
                .track
                .from
                .miles_to(relay.position().unwrap().into())
                < 0.1
        );
    }
    let test = BeaconWatch::new("coast c range=12\nepirb e range=2\nat 0 e self-test", 1).until(900);
    let messages = test.messages();
    assert!(
        messages.len() == 8 && messages[0] == "EPIRB TEST" && messages[7].starts_with('T') && test.calls.is_empty()
    );
}

/// An EPIRB that drifts, and loses its fix after five minutes.
fn drifting_epirb() -> BeaconWatch {
    let mut watch = BeaconWatch::new("epirb e range=2 knots=2 course=90\nat 0 e switch-on", 1);
    watch.world.order(
        seconds(300),
        watch.exercise.stations[0].mmsi,
        ScriptAction::Fault(SimulatedFault::Gnss, true),
    );
    watch.until(600)
}

#[test]
fn an_epirb_sends_defaults_before_its_fix_and_the_last_position_after_losing_it() {
    let watch = drifting_epirb();
    let report = |(at, line): &(f64, String)| match aivdm::decode_line(line) {
        Ok(AisMessage::PositionReportClassA(report)) => Some((*at, report)),
        _ => None,
    };
    let reports: Vec<_> = watch.lines.iter().filter_map(report).collect();
    let unfixed = aivdm::Timestamp::from_raw(63);
    assert!(reports[0].1.latitude.as_degrees().is_none() && reports[0].1.timestamp == unfixed);
    let (_, last_good) = reports.iter().rfind(|(at, _)| *at < 300.0).unwrap();
    assert!(last_good.timestamp != unfixed && last_good.longitude.as_degrees().is_some());
    let lost: Vec<_> = reports
        .iter()
        .filter(|(at, _)| *at > 300.0)
        .map(|(_, report)| report)
        .collect();
    let stands = |it: &&aivdm::message::PositionReportClassA| {
        (it.longitude, it.timestamp, it.radio_status >> 17) == (last_good.longitude, unfixed, 3)
    };
    assert!(!lost.is_empty() && lost.iter().all(stands));
}

#[test]
#[ignore = "needs gpsdecode, from Debian's gpsd-clients"]
fn gpsdecode_reads_the_beacons() {
    for (watch, text) in [
        (drifting_epirb(), "EPIRB ACTIVE"),
        (device("", 1).until(400), "MOB ACTIVE"),
    ] {
        let mut decoder = Command::new("gpsdecode")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let input: String = watch.lines.iter().map(|(_, line)| format!("{line}\r\n")).collect();
        decoder.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = String::from_utf8(decoder.wait_with_output().unwrap().stdout).unwrap();
        let read: Vec<serde_json::Value> = output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let beacon = &watch.exercise.stations[0];
        assert_eq!(read.len(), watch.lines.len());
        assert!(
            read.iter()
                .all(|message| message["mmsi"].as_u64() == beacon.mmsi.to_string().parse().ok())
        );
        assert_eq!(read[4]["text"], text);
        let (report, spot) = (&read[24], beacon.track.at(seconds(watch.lines[24].0 as u64)));
        assert_eq!((&report["type"], &report["status"]), (&1.into(), &14.into()));
        let error = |key: &str, degrees: f64| (report[key].as_f64().unwrap() - degrees).abs();
        assert!(
            error("lat", spot.lat) < 1e-4 && error("lon", spot.lon) < 1e-4,
            "{report}"
        );
    }
}
