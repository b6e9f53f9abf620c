//! Slow work on files, done off the screen's thread.

use std::sync::{Arc, OnceLock};

use super::widgets::Widgets;

pub struct BackgroundTask<T>(Arc<OnceLock<Result<T, String>>>);

impl<T: Send + Sync + 'static> BackgroundTask<T> {
    pub fn start<E: ToString>(work: impl FnOnce() -> Result<T, E> + Send + 'static) -> Self {
        let outcome = Arc::new(OnceLock::new());
        let shared = Arc::clone(&outcome);
        let run = move || shared.set(work().map_err(|error| error.to_string())).ok();
        if let Err(error) = std::thread::Builder::new()
            .name("background-task".to_owned())
            .spawn(run)
        {
            outcome.set(Err(error.to_string())).ok();
        }
        Self(outcome)
    }

    /// What it came to. Until then, or if it failed, the screen says so.
    pub fn show(&self, ui: &mut egui::Ui, widgets: &Widgets) -> Option<&T> {
        match self.0.get() {
            None => {
                widgets.muted_text(ui, &widgets.text("background-running"));
                ui.ctx().request_repaint_after(std::time::Duration::from_millis(100));
            }
            Some(Err(cause)) => widgets.banner(
                ui,
                widgets.tokens.caution,
                &widgets.fill("background-failed", &[("cause", cause)]),
            ),
            Some(Ok(_)) => {}
        }
        self.result()
    }

    pub fn result(&self) -> Option<&T> {
        self.0.get()?.as_ref().ok()
    }
}
