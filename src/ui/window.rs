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
    station::Handle,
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
        .with_inner_size([1280.0, 800.0])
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
}

impl Window {
    pub(super) fn new(owner: StationOwner, session: Session) -> Self {
        let mut app = App::new(session.trainer, session.data_folder, &session.station.view());
        app.system_language = Language::among(sys_locale::get_locales());
        Self {
            owner,
            mode: session.mode,
            station: session.station,
            app,
            reopening: None,
        }
    }

    fn start_reopening(&mut self, context: &Context, mode: Mode) {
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
            Ok(Ok(session)) => *self = Self::new(self.owner.clone(), session),
            Ok(Err(error)) => {
                warn(&error);
                context.send_viewport_cmd(ViewportCommand::Close);
            }
            Err(TryRecvError::Disconnected) => context.send_viewport_cmd(ViewportCommand::Close),
            Err(TryRecvError::Empty) => {}
        }
    }

    pub(super) fn before_frame(&mut self, context: &Context) {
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
