//! The real window.

use std::{
    sync::mpsc::{self, Receiver, TryRecvError},
    thread,
};

use egui::{Context, ViewportBuilder, ViewportCommand};

use super::{
    app::App,
    command::Mode,
    dispatch,
    session::{Error, Session, StationOwner},
    theme, viewport, window_icon,
};
use crate::{
    station::{Handle, Overrides},
    store::{Folder, Language},
    worker::warn,
};

/// The station starts first, so the watch is kept while the window is still coming up.
pub fn open(folder: Folder, mode: Mode) -> Result<(), Error> {
    let owner = StationOwner::new(folder);
    // Whether by a signal, a panic or the window closing, the transmitter is unkeyed and the log
    // written before the program ends.
    let on_signal = owner.clone();
    ctrlc::set_handler(move || {
        on_signal.stop();
        std::process::exit(0);
    })
    .unwrap_or_else(|error| warn(&error));
    let _stop_at_end = StopOnDrop(owner.clone());
    let window = Window::new(owner.clone(), owner.open(mode)?);
    let viewport = ViewportBuilder::default()
        .with_title("Watchkeeper")
        .with_app_id("watchkeeper")
        .with_inner_size(viewport::USUAL)
        .with_min_inner_size(viewport::SMALLEST)
        .with_icon(window_icon::icon());
    let create = |creation: &eframe::CreationContext| {
        theme::install(&creation.egui_ctx);
        owner.repaint_on_change(&creation.egui_ctx);
        Ok(Box::new(window) as Box<dyn eframe::App>)
    };
    let options = eframe::NativeOptions {
        viewport,
        ..Default::default()
    };
    eframe::run_native("Watchkeeper", options, Box::new(create)).map_err(|error| Error::Window(error.to_string()))
}

struct StopOnDrop(StationOwner);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.stop();
    }
}

pub(super) struct Window {
    owner: StationOwner,
    mode: Mode,
    station: Handle,
    app: App,
    /// While another station is being opened in this one's place.
    reopening: Option<Receiver<Result<Session, Error>>>,
    /// Closing was asked for meanwhile, and is for the new station to answer.
    close_waits: bool,
    /// Those of the last terminal, so that it has its radio again after a time in training.
    overrides: Overrides,
    is_fitted: bool,
}

impl Window {
    pub(super) fn new(owner: StationOwner, session: Session) -> Self {
        let mut app = App::new(session.trainer, session.data_folder, &session.station.view());
        app.system_language = Language::among(sys_locale::get_locales());
        if session.needs_setting_up {
            app.start_first_run(&session.station.view());
        }
        let overrides = match &session.mode {
            Mode::Terminal(overrides) => overrides.clone(),
            Mode::Simulator(..) | Mode::Exercise(..) => Overrides::default(),
        };
        Self {
            owner,
            mode: session.mode,
            station: session.station,
            app,
            reopening: None,
            close_waits: false,
            overrides,
            is_fitted: false,
        }
    }

    fn start_reopening(&mut self, context: &Context, mode: Mode) {
        let mode = match mode {
            Mode::Terminal(_) if self.app.trainer().is_some() => Mode::Terminal(self.overrides.clone()),
            mode => mode,
        };
        let (sender, receiver) = mpsc::channel();
        let owner = self.owner.clone();
        let former = self.mode.clone();
        let context = context.clone();
        let reopen = move || {
            sender.send(owner.reopen(mode, former)).ok();
            context.request_repaint();
        };
        match thread::Builder::new().name("reopen".to_owned()).spawn(reopen) {
            Ok(_) => self.reopening = Some(receiver),
            Err(error) => warn(&error),
        }
    }

    /// With no station left to show, the window closes.
    fn finish_reopening(&mut self, context: &Context) {
        let Some(reopening) = &self.reopening else { return };
        match reopening.try_recv() {
            Ok(Ok(session)) => self.change_to(context, session),
            Ok(Err(error)) => {
                warn(&error);
                context.send_viewport_cmd(ViewportCommand::Close);
            }
            Err(TryRecvError::Disconnected) => context.send_viewport_cmd(ViewportCommand::Close),
            Err(TryRecvError::Empty) => {
                if context.input(|input| input.viewport().close_requested()) {
                    context.send_viewport_cmd(ViewportCommand::CancelClose);
                    self.close_waits = true;
                }
            }
        }
    }

    fn change_to(&mut self, context: &Context, session: Session) {
        let mut former = std::mem::replace(self, Self::new(self.owner.clone(), session));
        self.app.continue_first_run(&mut former.app);
        self.is_fitted = former.is_fitted;
        if self.app.trainer().is_some() {
            self.overrides = former.overrides;
        }
        if former.close_waits {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    pub(super) fn before_frame(&mut self, context: &Context) {
        if !self.is_fitted {
            self.is_fitted = viewport::fit_to_monitor(context);
        }
        self.finish_reopening(context);
        if self.reopening.is_none() {
            let send = |request| self.station.mailbox.send(request);
            dispatch::window_events(context, &mut self.app, &self.station.view(), send);
        }
    }

    pub(super) fn show(&mut self, ui: &mut egui::Ui) {
        if self.reopening.is_some() {
            // No station is listening, so the last screen is greyed and takes no presses.
            ui.disable();
            self.app.show(ui, &self.station.view(), self.station.clock.now());
            return;
        }
        let commands = self.app.show(ui, &self.station.view(), self.station.clock.now());
        let send = |request| self.station.mailbox.send(request);
        if let Some(mode) = dispatch::commands(&mut self.app, commands, send) {
            self.start_reopening(ui.ctx(), mode);
        }
    }
}

impl eframe::App for Window {
    /// Runs even while the window is hidden.
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        self.before_frame(context);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
