//! The real window, and the station behind it.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use egui::{Context, ViewportBuilder, ViewportCommand};

use super::{app::App, emblem, scene::UiCommand, theme, training::Training, viewport};
use crate::{
    controller::{Action, Choice, Command},
    dsc::Band,
    sim::{self, ExerciseSource},
    station::{Handle, Observer, OpenError, Overrides, Request, Service, open_terminal},
    store::{Folder, Language},
    worker::warn,
};

#[derive(Clone, Debug)]
pub enum Mode {
    Terminal(Overrides),
    /// Free practice. Without a seed, here or below, each run has a new one.
    Simulator(Option<Band>, Option<u64>),
    Exercise(ExerciseSource, Option<u64>),
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Station(#[from] OpenError),
    #[error(transparent)]
    Exercise(#[from] sim::BadExercise),
    #[error("cannot open a window ({0}); without a display, use `watchkeeper terminal --headless`")]
    Window(String),
}

/// The station starts first, so the watch is kept while the window is still coming up.
pub fn open(folder: Folder, mode: Mode) -> Result<(), Error> {
    let repaint = Repaint::default();
    let running = Running::default();
    // Whether by a signal, a panic or the window closing, the transmitter is unkeyed and the log
    // written before the program ends.
    let on_signal = running.clone();
    ctrlc::set_handler(move || {
        on_signal.stop();
        std::process::exit(0);
    })
    .unwrap_or_else(|error| warn(&error));
    let _stop_at_end = StopOnDrop(running.clone());
    let seat = Seat::open(&folder, mode, &repaint, &running)?;
    let viewport = ViewportBuilder::default()
        .with_title("Watchkeeper")
        .with_app_id("watchkeeper")
        .with_inner_size([1280.0, 800.0])
        .with_min_inner_size(viewport::SMALLEST)
        .with_icon(emblem::icon());
    let create = |creation: &eframe::CreationContext| {
        theme::install(&creation.egui_ctx);
        repaint.0.get_or_init(|| creation.egui_ctx.clone());
        Ok(Box::new(Window {
            folder,
            repaint,
            running,
            seat: Some(seat),
        }) as Box<dyn eframe::App>)
    };
    let options = eframe::NativeOptions {
        viewport,
        ..Default::default()
    };
    eframe::run_native("Watchkeeper", options, Box::new(create)).map_err(|error| Error::Window(error.to_string()))
}

#[derive(Clone, Default)]
struct Repaint(Arc<OnceLock<Context>>);

impl Observer for Repaint {
    fn changed(&mut self, pressing: bool) {
        if let Some(context) = self.0.get().filter(|_| pressing) {
            context.request_repaint();
        }
    }

    fn fault(&mut self, _: &crate::station::Part, detail: Option<&str>) {
        detail.iter().for_each(|detail| warn(detail));
    }
}

/// The station, held where a signal handler can stop it.
#[derive(Clone, Default)]
struct Running(Arc<Mutex<Option<Service>>>);

impl Running {
    fn lock(&self) -> MutexGuard<'_, Option<Service>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn stop(&self) {
        *self.lock() = None;
    }
}

struct StopOnDrop(Running);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.stop();
    }
}

/// A running station and its screen.
struct Seat {
    mode: Mode,
    service: Handle,
    panel: Option<sim::WorldHandle>,
    app: App,
}

impl Seat {
    fn open(folder: &Folder, mode: Mode, repaint: &Repaint, running: &Running) -> Result<Self, Error> {
        let observer = Box::new(repaint.clone());
        let mut lesson = None;
        let (service, panel) = match &mode {
            Mode::Terminal(overrides) => (open_terminal(folder.clone(), overrides, observer)?, None),
            Mode::Simulator(band, seed) => {
                sim::open(folder, *band, *seed, observer).map(|(service, panel)| (service, Some(panel)))?
            }
            Mode::Exercise(source, seed) => {
                // Short enough to read off the screen and type again.
                let seed = seed.unwrap_or_else(|| u64::from(chrono::Utc::now().timestamp_subsec_micros()));
                let (_, exercise) = lesson.insert((source.clone(), source.exercise(seed)?));
                exercise
                    .open(folder, observer)
                    .map(|(service, panel)| (service, Some(panel)))?
            }
        };
        let training = panel
            .clone()
            .map(|panel| Training::new(panel, service.clock.clone(), folder, lesson));
        let data = if panel.is_some() {
            folder.training()
        } else {
            service.folder.clone()
        };
        let mut app = App::new(training, data.data().to_owned(), &service.view());
        app.system_language = Language::among(sys_locale::get_locales());
        let handle = Handle::clone(&service);
        *running.lock() = Some(service);
        Ok(Self {
            mode,
            service: handle,
            panel,
            app,
        })
    }
}

struct Window {
    folder: Folder,
    repaint: Repaint,
    running: Running,
    seat: Option<Seat>,
}

impl Window {
    /// The old station goes first, to free its ports. If the new one will not open, it comes back.
    fn reopen(&mut self, mode: Mode) {
        let Some(former) = self.seat.take().map(|seat| seat.mode) else {
            return;
        };
        self.running.stop();
        self.seat = match Seat::open(&self.folder, mode, &self.repaint, &self.running) {
            Ok(seat) => Some(seat),
            Err(error) => Seat::open(&self.folder, former, &self.repaint, &self.running)
                .inspect_err(|error| warn(error))
                .ok()
                .inspect(|seat| {
                    seat.service.mailbox.send(Request::Fault(
                        crate::station::Part::File("reopen".to_owned()),
                        Some(error.to_string()),
                    ));
                }),
        };
    }
}

impl eframe::App for Window {
    /// Runs even while the window is hidden.
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        let Some(seat) = &mut self.seat else {
            return context.send_viewport_cmd(ViewportCommand::Close);
        };
        seat.app
            .viewport
            .call_attention(context, !seat.service.view().snapshot.alarms.is_empty());
        // M.493-16 § 12.12: switching off with an alert unanswered leads through its cancel.
        if context.input(|input| input.viewport().close_requested())
            && !matches!(seat.mode, Mode::Exercise(..))
            && let Some(alert) = seat.service.view().snapshot.open_alert()
        {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
            seat.app.closing = true;
            seat.service.clock.set_speed(1);
            if alert.options.contains(&Choice::Cancel) {
                seat.service
                    .mailbox
                    .send(Request::Act(Action::On(Some(alert.procedure.id), Command::Cancel)));
            }
        }
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        let Some(seat) = &mut self.seat else { return };
        for issue in seat.app.show(ui, &seat.service.view(), seat.service.clock.now()) {
            match issue {
                UiCommand::Station(request) => seat.service.mailbox.send(request),
                UiCommand::Instruct(instruction) => {
                    seat.panel.iter().for_each(|panel| panel.send(instruction.clone()));
                    seat.service.mailbox.send(Request::Wake);
                }
                UiCommand::Reopen(mode) => return self.reopen(mode),
                UiCommand::Turn(_) | UiCommand::Look(_) | UiCommand::Outline(_) => {}
            }
        }
    }
}
