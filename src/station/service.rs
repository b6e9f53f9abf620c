//! A station on its own thread. A window that is minimised stops drawing, but an alert must still
//! repeat and an alarm still sound.

use super::{Handle, InputStatus, Observer, Resources, View};
use std::{
    io,
    sync::{Arc, Mutex},
};

use super::{Part, Request, Station, station_loop::StationLoop, watchdog};
use crate::{audio::Speaker, worker::Worker};

/// Dropping it stops the station, and returns once everything is on disk.
pub struct Service {
    handle: Handle,
    _watchdog: Worker,
    _worker: Worker,
}

impl std::ops::Deref for Service {
    type Target = Handle;

    fn deref(&self) -> &Handle {
        &self.handle
    }
}

impl Service {
    pub fn start(station: Station, resources: Resources, observer: Box<dyn Observer>) -> io::Result<Self> {
        let view = View {
            radio_status: resources.radio_status.clone(),
            channel_16: resources.channel_16.clone(),
            inputs: resources.inputs.iter().cloned().map(InputStatus::new).collect(),
            hears_channel_16: resources.hears_channel_16,
            ..View::new(&station, resources.settings.clone(), resources.directory.clone())
        };
        let handle = Handle {
            mailbox: resources.mailbox.clone(),
            clock: resources.clock.clone(),
            folder: resources.folder.clone(),
            view: Arc::new(Mutex::new(Arc::new(view))),
        };
        let speaker = Arc::new(Speaker::spawn(
            resources.alarms.clone(),
            resources.channel_16.clone(),
            handle.reporter(Part::Speaker),
        )?);
        let station_loop = StationLoop::new(station, resources, handle.clone(), Arc::clone(&speaker), observer)?;
        let worker = Worker::spawn(watchdog::STATION, move |_| station_loop.run())?;
        Ok(Self {
            _watchdog: watchdog::spawn(handle.clone(), speaker)?,
            _worker: worker,
            handle,
        })
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        self.mailbox.send(Request::Stop);
    }
}
