//! The real screens over a station on virtual time, and the ways to work them.

use std::time::Duration;

use chrono::DateTime;
use egui::{Event, PointerButton, Pos2, Rect, Role, ViewportCommand, ViewportEvent, ViewportId, vec2};
use egui_kittest::{
    Harness, Node,
    kittest::{By, NodeT, Queryable},
};

use super::fit::{self, SecondWindow};
use crate::{
    controller::{self, Now, Ship},
    dsc::Band,
    instruments::{Origin, Splitter},
    script::VoiceAction,
    sim::{self, CallTemplate, Instruction, Trainer},
    station::{Clock, Input, InputStatus, Request, Station, StationOutput, View},
    store::{Directory, Folder, Logbook, Note, Settings},
    ui::{app::App, command::UiCommand, dispatch, theme},
};

pub const LARGE: [f32; 2] = [1280.0, 800.0];
pub const SMALLEST: [f32; 2] = [1024.0, 600.0];
pub const FOUR_K: [f32; 2] = [3840.0, 2160.0];
#[cfg(target_os = "linux")]
pub const PICTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/screenshots");
/// kittest's default, in its measure of colour distance: one step of grey passes, and two fail.
#[cfg(target_os = "linux")]
pub const THRESHOLD: f32 = 0.6;
/// Far more than any one step gives, so that a station that never falls silent fails its test.
const MAX_OUTPUTS: usize = 100_000;

pub struct FixtureState {
    pub app: App,
    pub station: Station,
    pub view: View,
    pub now: Now,
    /// The symbols of every call that went on the air.
    pub sent: Vec<String>,
    /// Presses of any control, to count an operator's actions.
    pub presses: usize,
    /// Files that it was asked to write, and the exercise that it was asked to open.
    pub saved: Vec<(std::path::PathBuf, Vec<u8>)>,
    pub reopened: Option<crate::ui::Mode>,
    pub voice_actions: Vec<VoiceAction>,
}

impl FixtureState {
    /// One frame, as the window makes it.
    fn frame(&mut self, ui: &mut egui::Ui) {
        let mut requests = Vec::new();
        dispatch::window_events(ui.ctx(), &mut self.app, &self.view, |request| requests.push(request));
        self.serve(requests);
        let commands = self.app.show(ui, &self.view, self.now);
        self.dispatch(commands);
    }

    fn dispatch(&mut self, commands: Vec<UiCommand>) {
        let mut requests = Vec::new();
        if let Some(mode) = dispatch::commands(&mut self.app, commands, |request| requests.push(request)) {
            self.reopened = Some(mode);
        }
        self.serve(requests);
    }

    /// Stands in for the station's thread, on virtual time and with no disk or devices.
    fn serve(&mut self, requests: Vec<Request>) {
        for request in requests {
            match request {
                Request::Act(action) => self.station.handle(self.now, Input::Action(action)),
                Request::SaveSettings(settings) => self.view.adopt(*settings, &mut self.station, self.now),
                Request::SaveDirectory(directory) => self.view.directory = directory,
                Request::Note { text, about } => self.station.logbook.add_note(Note::typed(self.now.utc, text, about)),
                Request::SaveFile(path, bytes) => self.saved.push((path, bytes)),
                Request::Voice(action) => self.voice_actions.push(action),
                _ => {}
            }
            self.station.handle(self.now, Input::Wake);
            self.refresh();
        }
    }

    fn refresh(&mut self) {
        for _ in 0..MAX_OUTPUTS {
            let Some(output) = self.station.poll_output() else {
                return self.view.refresh(&self.station);
            };
            match output {
                StationOutput::Event(_, controller::Event::Transmitting(call)) => {
                    self.sent.push(call.sequence().to_string())
                }
                StationOutput::Event(now, controller::Event::Refused(refusal)) => {
                    self.view.refusal = Some((refusal, now.elapsed))
                }
                _ => {}
            }
        }
        panic!("the station's outputs do not end");
    }
}

pub struct Fixture {
    pub harness: Harness<'static, FixtureState>,
    /// It begins the names of its pictures.
    pub prefix: String,
    pub second_window: SecondWindow,
}

/// Nothing is there, and nothing is written: the fixture only collects what would be saved.
pub fn no_folder() -> Folder {
    Folder::at("data".as_ref())
}

fn start() -> Now {
    Now {
        elapsed: Duration::ZERO,
        utc: DateTime::parse_from_rfc3339("2026-01-01T12:00:00Z").unwrap().to_utc(),
    }
}

impl Fixture {
    pub fn simulator(band: Band) -> Self {
        Self::simulator_with(
            Settings {
                band,
                ..Settings::default()
            },
            LARGE,
            band.into(),
        )
    }

    /// `prefix` begins the names of its pictures.
    pub fn simulator_with(mut settings: Settings, size: [f32; 2], prefix: &str) -> Self {
        let mut directory = Directory::default();
        sim::fill_in_for_training(&mut settings, &mut directory);
        let (station, panel) = sim::station(start(), &settings, Logbook::default(), 1);
        Self::new(station, settings, directory, Some(panel), size, prefix)
    }

    /// A terminal on a radio that only reports calls.
    pub fn terminal(mmsi: Option<&str>) -> Self {
        Self::terminal_on(Band::Vhf, mmsi)
    }

    pub fn terminal_on(band: Band, mmsi: Option<&str>) -> Self {
        let settings = Settings {
            mmsi: mmsi.map(|mmsi| mmsi.parse().unwrap()),
            band,
            ..Settings::default()
        };
        let station = Station::new(
            start(),
            Ship {
                mmsi: settings.mmsi,
                band,
                ..Ship::default()
            },
            None,
            Logbook::default(),
            1,
        );
        let mut view = View::new(&station, settings, Directory::default());
        view.inputs = vec![InputStatus {
            is_open: true,
            ..InputStatus::new("/dev/ttyUSB0".parse().unwrap())
        }];
        view.links = vec!["/dev/ttyUSB0".to_owned()];
        Self::with(station, view, None, LARGE, "terminal")
    }

    pub fn new(
        station: Station,
        settings: Settings,
        directory: Directory,
        panel: Option<sim::WorldHandle>,
        size: [f32; 2],
        prefix: &str,
    ) -> Self {
        let view = View::new(&station, settings, directory);
        let trainer = panel.map(|panel| Trainer::open(panel, Clock::paced(start().utc, 1), &no_folder(), None));
        Self::with(station, view, trainer, size, prefix)
    }

    pub fn with(station: Station, view: View, trainer: Option<Trainer>, size: [f32; 2], prefix: &str) -> Self {
        let app = App::new(trainer, "data".into(), &view);
        let state = FixtureState {
            app,
            station,
            view,
            now: start(),
            sent: Vec::new(),
            presses: 0,
            saved: Vec::new(),
            reopened: None,
            voice_actions: Vec::new(),
        };
        let draw = |ui: &mut egui::Ui, state: &mut FixtureState| {
            // The harness keeps a margin that the real window does not have.
            let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(ui.ctx().content_rect()));
            ui.set_clip_rect(ui.max_rect());
            state.frame(&mut ui);
        };
        let builder = Harness::builder().with_size(size).with_context_setup(theme::install);
        #[cfg(target_os = "linux")]
        let builder = builder.with_render_cursor(false);
        let mut fixture = Self {
            harness: builder.build_ui_state(draw, state),
            prefix: prefix.to_owned(),
            second_window: SecondWindow::new(),
        };
        fixture.settle();
        fixture
    }

    pub fn state(&mut self) -> &mut FixtureState {
        self.harness.state_mut()
    }

    pub fn settle(&mut self) -> &mut Self {
        self.state().refresh();
        self.harness.run_steps(3);
        self
    }

    pub fn wait(&mut self, seconds: u64) -> &mut Self {
        let state = self.state();
        state.now = state
            .station
            .run_until(state.now, state.now.elapsed + Duration::from_secs(seconds));
        self.settle()
    }

    /// In steps of ten seconds, for ten minutes at most.
    #[track_caller]
    pub fn wait_until_shown(&mut self, text: &str) -> &mut Self {
        assert!((0..60).any(|_| self.wait(10).shows(text)), "\"{text}\" never came");
        self
    }

    /// In real time, for half a minute at most.
    #[track_caller]
    pub fn wait_for_background_task(&mut self) -> &mut Self {
        for _ in 0..3000 {
            if !self.settle().shows("Working…") {
                return self;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("the task did not end");
    }

    /// Asks the window to close, as the window manager does. True if it would.
    pub fn request_close(&mut self) -> bool {
        let viewport = self.harness.input_mut().viewports.entry(ViewportId::ROOT).or_default();
        viewport.events.push(ViewportEvent::Close);
        self.harness.step();
        let commands = &self.harness.output().viewport_output[&ViewportId::ROOT].commands;
        let refused = commands.contains(&ViewportCommand::CancelClose);
        self.settle();
        !refused
    }

    pub fn bring(&mut self, incoming: CallTemplate) -> &mut Self {
        self.instruct(Instruction::Deliver(incoming))
    }

    pub fn instruct(&mut self, instruction: Instruction) -> &mut Self {
        self.state().dispatch(vec![UiCommand::Instruct(instruction)]);
        self.settle()
    }

    pub fn input(&mut self, input: Input) -> &mut Self {
        let state = self.state();
        state.station.handle(state.now, input);
        self.settle()
    }

    /// A sentence, without its checksum, arrives on an input.
    pub fn line(&mut self, body: &str) -> &mut Self {
        let checksum = body.bytes().skip(1).fold(0, |sum, byte| sum ^ byte);
        let line = Splitter::default()
            .lines(format!("{body}*{checksum:02X}").as_bytes())
            .remove(0);
        self.input(Input::Line(Origin::default(), line))
    }

    pub fn controls(&self) -> Vec<Node<'_>> {
        let pressable = |role| {
            matches!(
                role,
                Role::Button | Role::RadioButton | Role::CheckBox | Role::TextInput
            )
        };
        self.harness
            .query_all(By::new().predicate(move |node| pressable(node.role())))
            .collect()
    }

    /// The first control with this label, or failing that the first whose label begins so.
    pub fn control(&self, label: &str) -> Node<'_> {
        let name = |node: &Node| node.accesskit_node().label().unwrap_or_default();
        let mut controls = self.controls();
        let index = controls
            .iter()
            .position(|node| name(node) == label)
            .or_else(|| controls.iter().position(|node| name(node).starts_with(label)));
        let index = index.unwrap_or_else(|| {
            panic!(
                "no control \"{label}\" among {:?}",
                controls.iter().map(name).collect::<Vec<_>>()
            )
        });
        controls.swap_remove(index)
    }

    pub fn place(&self, label: &str) -> Rect {
        self.control(label).rect()
    }

    /// The text for a key, in the language on the screen.
    pub fn label_for(&self, key: &str) -> String {
        self.harness.state().app.words.get(key)
    }

    pub fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    pub fn pointer(&mut self, at: Pos2, pressed: bool) -> &mut Self {
        self.harness.event(Event::PointerMoved(at));
        self.harness.event(Event::PointerButton {
            pos: at,
            button: PointerButton::Primary,
            pressed,
            modifiers: egui::Modifiers::NONE,
        });
        self.harness.step();
        self.settle()
    }

    /// A real click where the control is, so one that is covered or off the screen fails.
    pub fn press(&mut self, label: &str) -> &mut Self {
        self.control(label).scroll_to_me();
        self.settle();
        assert!(
            !self.control(label).accesskit_node().is_disabled(),
            "\"{label}\" is disabled"
        );
        self.control(label).click();
        self.state().presses += 1;
        self.harness.step();
        self.settle()
    }

    pub fn enter(&mut self, label: &str, text: &str) -> &mut Self {
        self.harness.get_by_role_and_label(Role::TextInput, label).focus();
        self.settle();
        self.harness.event(Event::Text(text.to_owned()));
        self.harness.step();
        self.settle()
    }

    pub fn hold_distress(&mut self) -> &mut Self {
        let button = self.place("DISTRESS").center() + vec2(0.0, 1.0);
        self.press("DISTRESS")
            .pointer(button, true)
            .wait(3)
            .pointer(button, false)
    }

    /// Compares the screen with its picture, and checks the rules that hold on every screen.
    pub fn shot(&mut self, name: &str) -> &mut Self {
        super::rules::hold_on_every_screen(self);
        let mut faults = fit::misfits(&fit::texts(&self.harness.output().shapes));
        faults.extend(self.second_window.misfits(self.harness.state_mut()));
        faults.extend(self.out_of_sight());
        // An exercise brings words of its own.
        if self.prefix != "training" {
            let words = self.second_window.words_from_elsewhere(self.harness.state_mut());
            faults.extend(words.iter().map(|word| format!("\"{word}\" is not from the locales")));
        }
        assert!(faults.is_empty(), "{name}: {faults:#?}");
        // The pictures are drawn by Mesa.
        #[cfg(target_os = "linux")]
        if let Err(difference) = self.harness.try_snapshot_options(
            format!("{}-{name}", self.prefix),
            &egui_kittest::SnapshotOptions::new()
                .output_path(PICTURES)
                .threshold(THRESHOLD),
        ) {
            panic!("{difference}");
        }
        self
    }
}
