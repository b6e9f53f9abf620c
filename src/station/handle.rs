//! The way to talk to a running station and to see it, from any thread.

use super::View;
use super::{Clock, Mailbox, Part, Request};
use crate::store::Folder;
use serde_json::Value;
use std::sync::{Arc, Mutex, PoisonError};

/// Whoever watches the station. No method may block.
pub trait Observer: Send {
    fn event(&mut self, _line: Value) {}
    fn fault(&mut self, _part: &Part, _detail: Option<&str>) {}
    /// There is a new [`View`]. `publish_now` is set if more than the position has changed.
    fn changed(&mut self, _publish_now: bool) {}
}

/// The way to talk to a running station and to see it.
#[derive(Clone)]
pub struct Handle {
    pub mailbox: Mailbox,
    pub clock: Clock,
    pub folder: Folder,
    pub(super) view: Arc<Mutex<Arc<View>>>,
}

impl Handle {
    pub fn view(&self) -> Arc<View> {
        Arc::clone(&self.view.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn publish(&self, view: View) {
        *self.view.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(view);
    }

    pub(super) fn amend_view(&self, change: impl FnOnce(&mut View)) {
        change(Arc::make_mut(
            &mut self.view.lock().unwrap_or_else(PoisonError::into_inner),
        ));
    }

    /// How a part says that it has failed, or with `None` that it works.
    pub(super) fn reporter(&self, part: Part) -> impl Fn(Option<String>) + use<> {
        let mailbox = self.mailbox.clone();
        move |detail| mailbox.send(Request::Fault(part.clone(), detail))
    }
}
