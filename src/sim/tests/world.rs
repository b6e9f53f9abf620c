//! Range, collisions, classes of equipment and faults.

use std::time::Instant;

use super::{scene, seconds};
use crate::{
    controller::Stage,
    dsc::{Call, Frequency, Kind},
    sim::{
        Exercise, Instruction, LatLon, Phrase, Playthrough, ScriptAction, SeatEvent, SeatInput,
        world::{
            World,
            propagation::{self, Antenna},
        },
    },
};

/// What the trainee's radio receives in the first minutes, after doing the `model` lines of the first rule.
fn heard(lines: &str) -> Vec<Call> {
    let exercise = scene(lines, 1);
    let mut run = Playthrough::new(&exercise);
    exercise.rules[0]
        .model
        .iter()
        .for_each(|action| run.perform(action, exercise.limit));
    run.run_until(seconds(150));
    let calls = |what: &SeatEvent| what.call().filter(|_| matches!(what, SeatEvent::Heard(..))).cloned();
    run.panel
        .world_view()
        .record
        .iter()
        .filter_map(|entry| calls(&entry.what))
        .collect()
}

fn whole(calls: &[Call]) -> usize {
    calls.iter().filter(|call| call.sequence().is_whole()).count()
}

#[test]
fn vhf_reaches_the_radio_horizon_and_is_damaged_at_its_edge() {
    // Two antennas of 15 m see each other over 4.12 × 2√15 km, which is 17.2 miles.
    let alerts = |place: &str| heard(&format!("own knots=0\nship a {place}\nat 1 a alert"));
    assert_eq!(whole(&alerts("range=14")), 5);
    let edge = alerts("range=17.2");
    assert!(!edge.is_empty() && whole(&edge) < 5);
    assert!(alerts("range=22").is_empty());
    assert_eq!(whole(&alerts("range=22 height=100")), 5);
}

#[test]
fn low_bands_carry_far_by_night_and_high_bands_by_day() {
    let carries = |miles: f64, khz, hour| {
        let at = |lat| Antenna {
            spot: LatLon { lat, lon: 0.0 },
            height: 15.0,
        };
        propagation::margin(at(35.0), at(35.0 + miles / 60.0), Frequency::khz(khz), hour) > 0.0
    };
    assert!(carries(150.0, 2187.5, 12.0) && !carries(600.0, 2187.5, 12.0) && carries(600.0, 2187.5, 0.0));
    assert!(carries(1200.0, 16804.5, 12.0) && !carries(1200.0, 16804.5, 0.0));
    assert!(!carries(300.0, 16804.5, 12.0), "the skip zone");
    assert!(carries(900.0, 8414.5, 12.0) && carries(900.0, 8414.5, 0.0));
}

#[test]
fn stations_hidden_from_each_other_collide_and_others_wait() {
    let calls = |a: &str, b: &str| {
        let orders = "at 1 a call to=own channel=6\nat 1 b call to=own channel=8";
        whole(&heard(&format!("own knots=0\nship a {a}\nship b {b}\n{orders}")))
    };
    assert_eq!(calls("range=12 bearing=0", "range=12 bearing=180"), 0);
    assert_eq!(calls("range=12 bearing=0", "range=12 bearing=10"), 2);
    assert_eq!(
        calls("range=7 bearing=0 height=1", "range=12 bearing=180"),
        0,
        "about as strong"
    );
    assert_eq!(
        calls("range=2 bearing=0 height=1", "range=14 bearing=180"),
        1,
        "the stronger is captured"
    );
}

#[test]
fn lesser_equipment_does_only_what_annex_2_gives_it() {
    let answers = |class: &str, call: &str| {
        heard(&format!(
            "ship a range=3 class={class}\ncue c read-log\nmodel call to=a {call}"
        ))
        .len()
    };
    assert_eq!(["a", "b", "d", "f"].map(|class| answers(class, "")), [1, 1, 1, 0]);
    assert_eq!(
        ["a", "b", "d", "f"].map(|class| answers(class, "kind=test")),
        [1, 0, 0, 0]
    );
    assert_eq!(
        ["a", "b", "d", "f"].map(|class| answers(class, "kind=position")),
        [1, 0, 0, 0]
    );
    let nature = |class: &str| {
        heard(&format!("ship a range=3 class={class}\nat 1 a alert nature=fire"))[0]
            .distress()
            .unwrap()
            .nature
            .symbols()
    };
    assert_eq!(["d", "f"].map(nature), [[Some(100)], [Some(107)]]);
    let relays = |class: &str| heard(&format!("ship a range=3 class={class}\nat 1 a relay to=all")).len();
    assert_eq!(["b", "d"].map(relays), [1, 0]);
}

#[test]
fn a_coast_station_acknowledges_once_and_relays_if_told_to() {
    let kinds = |coast: &str| {
        let calls = heard(&format!("coast c range=9 {coast}\nship a range=3\nat 1 a alert"));
        calls
            .iter()
            .map(Call::kind)
            .filter(|&kind| kind != Kind::DistressAlert)
            .collect::<Vec<_>>()
    };
    assert_eq!(kinds(""), [Kind::DistressAck]);
    assert_eq!(kinds("relays=yes"), [Kind::DistressAck, Kind::DistressRelay]);
    assert_eq!(kinds("answers=no"), []);
}

#[test]
fn a_coast_station_acknowledges_on_the_frequency_that_it_is_told() {
    let acknowledged_on = |key: &str| {
        let lines = format!(
            "radio mfhf\ncoast c range=9 answers=no\nship a range=3\nat 1 a alert on=2187.5\n\
             at 60 c acknowledge casualty=a {key}"
        );
        let mut run = Playthrough::new(&scene(&lines, 1));
        run.run_until(seconds(90));
        let world = run.panel.world_view();
        world.record.iter().find_map(|entry| match &entry.what {
            SeatEvent::Heard(call, on) if call.kind() == Kind::DistressAck => Some(*on),
            _ => None,
        })
    };
    assert_eq!(acknowledged_on(""), Some(Frequency::khz(2187.5)));
    assert_eq!(acknowledged_on("on=4207.5"), Some(Frequency::khz(4207.5)));
}

#[test]
fn faults_show_at_the_trainees_station() {
    let stage = |fault: &str| {
        let lines = format!("coast c range=9\nat 0 own fault {fault}\ncue c read-log\nmodel call to=c kind=test");
        let (exercise, limit) = (scene(&lines, 1), seconds(40));
        let mut run = Playthrough::new(&exercise);
        run.perform(&exercise.rules[0].model[0], limit);
        run.run_until(limit);
        let snapshot = run.station.snapshot();
        (snapshot.cards[0].stage, snapshot.ship.fix.is_some())
    };
    assert_eq!(stage("gnss off"), (Stage::Acknowledged, true));
    assert_eq!(stage("gnss on"), (Stage::Acknowledged, false));
    assert_eq!(stage("transmitter on"), (Stage::NotSent, true));
    assert_eq!(stage("busy on"), (Stage::WaitingForChannel, true));
    assert!(whole(&heard("ship a range=3\nat 0 own fault noise on\nat 1 a alert")) < 5);
}

#[test]
fn voice_is_heard_only_on_its_channel_and_within_range() {
    let exercise = scene(
        "coast c range=9\nship far range=40\nat 1 c say 16: A\nat 1 c say 12: B\nat 1 far say 16: C",
        1,
    );
    let mut run = Playthrough::new(&exercise);
    run.run_until(seconds(5));
    run.make(SeatInput::Instruct(Instruction::Speak(Phrase::Mayday)));
    run.perform(&ScriptAction::Silence, exercise.limit);
    let words = |what: &SeatEvent| {
        if let SeatEvent::Told(.., words) = what {
            Some(words.clone())
        } else {
            None
        }
    };
    let told: Vec<String> = run
        .panel
        .world_view()
        .record
        .iter()
        .filter_map(|entry| words(&entry.what))
        .collect();
    assert!(
        matches!(&told[..], [first, reply] if first == "A" && reply.contains("RECEIVED MAYDAY")),
        "{told:?}"
    );
}

/// `docs/instructor.md` has the command and the figures.
#[test]
#[ignore = "a benchmark"]
fn bench_an_hour_of_traffic() {
    for (band, radius) in [("vhf", 25), ("mfhf", 1000)] {
        for count in [200, 2000] {
            let lines = format!(
                "radio {band}\ncoast c range=9\nship a range=5\nat 10:00 a alert\ntraffic {} range={radius}",
                count - 3
            );
            let exercise: Exercise = scene(&lines, 1);
            let started = Instant::now();
            let mut run = Playthrough::new(&exercise);
            run.run_until(seconds(3600));
            let took = started.elapsed();
            let mut world = World::new(exercise.beginning(), exercise.band, exercise.own.clone(), 1);
            exercise.stations.iter().for_each(|member| world.add(member.clone()));
            exercise
                .timeline
                .iter()
                .for_each(|order| world.order(order.delay, order.who, order.action.clone()));
            world.advance(seconds(3600));
            println!(
                "{band}, {count} stations within {radius} miles: {} calls in {took:.2?}",
                world.calls_made
            );
        }
    }
}
