//! How often the screen is drawn, and how long a frame takes to build. `docs/performance.md` has the figures.

use std::time::{Duration, Instant};

use egui::{Context, Pos2, RawInput, Rect, ViewportId};

use super::fixture::{Fixture, FixtureState, LARGE};
use crate::{
    controller::{Direction, Entry, RadioReport, Reception, Record, procedures::ProcedureKind},
    dsc::{Band, Frequency, Mmsi},
    sim::CallTemplate,
    station::Input,
    store::{Contact, Directory, Document, Folder},
    ui::theme,
};

const FRAMES: usize = 300;

/// Lays out and tessellates one frame, as a window would, and says when the next is wanted.
fn frame(context: &Context, state: &mut FixtureState) -> Duration {
    let input = RawInput {
        screen_rect: Some(Rect::from_min_size(Pos2::ZERO, LARGE.into())),
        time: Some(state.now.elapsed.as_secs_f64()),
        ..RawInput::default()
    };
    let mut output = context.run_ui(input, |ui| drop(state.app.show(ui, &state.view, state.now)));
    output.textures_delta.clear();
    std::hint::black_box(context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
    output.viewport_output[&ViewportId::ROOT].repaint_delay
}

fn window() -> Context {
    let context = Context::default();
    theme::install(&context);
    context
}

fn pass(state: &mut FixtureState, time: Duration) {
    state.now.elapsed += time;
    state.now.utc += time;
}

/// Over a minute of virtual time, in which a frame is drawn whenever the last one asked for it.
fn standby_frames_a_second() -> f64 {
    let (mut fixture, context) = (Fixture::terminal(Some("200000001")), window());
    let state = fixture.line("$GPGLL,5011.7000,N,00418.4000,W,120000,A,A").state();
    let mut frames = 0;
    // Each frame moves the clock on by a sixtieth of a second at least.
    while state.now.elapsed < Duration::from_secs(60) {
        let delay = frame(&context, state).max(Duration::from_secs(1) / 60);
        pass(state, delay);
        frames += 1;
    }
    f64::from(frames) / 60.0
}

#[test]
fn standby_is_drawn_often_enough_for_its_clock_and_at_most_twice_a_second() {
    let rate = standby_frames_a_second();
    assert!((1.0..=2.0).contains(&rate), "{rate}");
}

/// The clock moves half a second between frames, so every timer's text is laid out afresh.
fn time_frames(name: &str, fixture: &mut Fixture) {
    let (context, state) = (window(), fixture.state());
    let mut timed = || {
        pass(state, Duration::from_millis(500));
        let start = Instant::now();
        frame(&context, state);
        start.elapsed()
    };
    let first = timed();
    let mut times: Vec<Duration> = (0..FRAMES).map(|_| timed()).collect();
    times.sort();
    let (median, slow) = (times[FRAMES / 2], times[FRAMES * 99 / 100]);
    println!("{name}: median {median:.2?}, 99th percentile {slow:.2?}; first frame, with the fonts, {first:.2?}");
}

#[test]
#[ignore = "a benchmark"]
fn bench_directory() {
    fn timed<T>(name: &str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let outcome = work();
        println!("{name}: {:.2?}", start.elapsed());
        outcome
    }
    let home = tempfile::tempdir().unwrap();
    let (folder, sheet) = (Folder::at(home.path()), home.path().join("ships.csv"));
    let row = |n: u32| {
        format!(
            "{},NOR,Northern Star {},LA{:04},Cargo\n",
            200_000_000 + n,
            n * 7919 % 200_003,
            n % 9999
        )
    };
    std::fs::write(&sheet, (0..200_000).map(row).collect::<String>()).unwrap();
    let (directory, _) = timed("importing 200,000", || {
        Directory::default().with_imported(&sheet).unwrap()
    });
    timed("saving them", || directory.save(&folder).unwrap());
    let directory = timed("loading them", || Directory::load(&folder).unwrap());
    let edited = timed("renaming one", || {
        let mut edited = directory.clone();
        edited.put(Contact::new(Mmsi::new(200_000_005), "Puffin").unwrap());
        edited
    });
    timed("dropping the old directory", || drop(directory));
    timed("a whole search", || edited.find("star 1999", 0..200_000));
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.state().view.directory = edited.into();
    time_frames("the directory", fixture.press("Directory"));
    time_frames("the same, while it is searched", fixture.enter("Search", "star 1999"));
}

#[test]
#[ignore = "a benchmark"]
fn bench_screens() {
    println!("standby: {:.2} frames a second", standby_frames_a_second());
    time_frames("standby", &mut Fixture::simulator(Band::Vhf));

    let mut fixture = Fixture::simulator(Band::Vhf);
    for device in 0..50 {
        let alert = format!(
            "112 97 20 0 {device} 0 110 15 0 {} 4 {} 12 0 126 127",
            device % 10 * 10,
            20 + device / 10
        );
        fixture.input(Input::Radio(RadioReport::Heard(Reception::on(
            Frequency::CHANNEL_70,
            alert.parse().unwrap(),
        ))));
    }
    use CallTemplate::{Distress, Group, PositionRequest, Routine, Safety, Urgency};
    for incoming in [Routine, Group, Safety, PositionRequest, Urgency, Distress] {
        fixture.bring(incoming).wait(2);
    }
    assert!(fixture.press("Distress: Man overboard").shows("50 of 50"));
    let cards = &fixture.state().view.snapshot.cards;
    assert!(
        cards.len() == 7
            && cards
                .iter()
                .any(|card| matches!(card.procedure.kind, ProcedureKind::ManOverboard(_)))
    );
    time_frames("seven procedures and 50 MOB devices", &mut fixture);

    let mut fixture = Fixture::simulator(Band::Vhf);
    let state = fixture.state();
    for id in 1..=100_000 {
        state.station.logbook.apply(Record::Entry(Entry {
            id,
            time: state.now.utc,
            direction: Direction::Received,
            frequencies: vec![Frequency::CHANNEL_70],
            sequence: "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 6 126 126 126 117"
                .parse()
                .unwrap(),
            telex: None,
            beacon: None,
            copies: 1,
            outcome: None,
            heard: false,
            read: false,
        }));
    }
    assert!(fixture.settle().press("Log").shows("Routine call from Northern Tern"));
    time_frames("log of 100,000 entries", &mut fixture);
    time_frames("the same, while it is searched", fixture.enter("Search", "tern"));
}
