//! The thread that owns the output device.

use std::{
    io,
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    time::{Duration, Instant},
};

use rodio::{DeviceSinkBuilder, MixerDeviceSink, Player, Source, cpal, source::Zero};

use super::tone::Tone;
use crate::{
    controller::Sound,
    radio::devices::{self, Devices},
    worker::Worker,
};

const CHECK: Duration = Duration::from_secs(1);
const STALLED: Duration = Duration::from_secs(5);
const RETRY: Duration = Duration::from_secs(3);

/// Where the alarms go, and where they must not.
#[derive(Clone, Debug, Default)]
pub struct Route {
    /// The system's default if `None`.
    pub device: Option<String>,
    /// The radio's audio output. An alarm played there would go on the air.
    pub radio: Option<String>,
}

impl Route {
    /// No other device is ever tried, for the same reason.
    fn find(&self, devices: &Devices) -> Result<cpal::Device, String> {
        let name = self.device.as_deref().unwrap_or(devices::DEFAULT);
        if self.radio.as_ref().is_some_and(|radio| devices.same_output(name, radio)) {
            return Err(format!(
                "\"{name}\" is the radio's output: choose another for alarms, in Setup or with --alarm-out"
            ));
        }
        devices.find(name, false).map_err(|cause| format!("{name}: {cause}"))
    }
}

pub struct Speaker {
    orders: Sender<Option<Sound>>,
    _worker: Worker,
}

impl Speaker {
    /// `tell` hears why there is no sound, and with `None` that there is.
    pub fn spawn(route: Route, tell: impl Fn(Option<String>) + Send + 'static) -> io::Result<Self> {
        let (orders, received) = mpsc::channel();
        Ok(Self { orders, _worker: Worker::spawn("speaker", move |_| run(&route, &received, &tell))? })
    }

    pub fn play(&self, sound: Option<Sound>) {
        self.orders.send(sound).ok();
    }
}

struct Output {
    sink: MixerDeviceSink,
    devices: Devices,
    /// Dropping it ends the sound.
    player: Option<Player>,
    failure: Arc<Mutex<Option<String>>>,
    /// When the device last took samples.
    pulse: Arc<Mutex<Instant>>,
}

impl Output {
    fn open(route: &Route) -> Result<Self, String> {
        let devices = Devices::connect();
        let failure = Arc::new(Mutex::new(None));
        let noted = Arc::clone(&failure);
        let on_error = move |error: cpal::Error| {
            if let (true, Ok(mut failure)) = (devices::is_fatal(&error), noted.lock()) {
                *failure = Some(error.to_string());
            }
        };
        let opened = DeviceSinkBuilder::from_device(route.find(&devices)?)
            .and_then(|builder| builder.with_error_callback(on_error).open_sink_or_fallback());
        let mut sink = opened.map_err(|error| error.to_string())?;
        sink.log_on_drop(false);
        let pulse = Arc::new(Mutex::new(Instant::now()));
        let beat = Arc::clone(&pulse);
        let silence = Zero::new(sink.config().channel_count(), sink.config().sample_rate());
        sink.mixer().add(
            silence
                .periodic_access(CHECK / 4, move |_| beat.lock().iter_mut().for_each(|beat| **beat = Instant::now())),
        );
        Ok(Self { sink, devices, player: None, failure, pulse })
    }

    fn failure(&self, route: &Route) -> Option<String> {
        let stalled = self
            .pulse
            .lock()
            .is_ok_and(|pulse| pulse.elapsed() > STALLED)
            .then(|| "the device has stopped playing".to_owned());
        // The system's default can change under us, to the radio's device of all things.
        let misrouted = || route.radio.as_ref().and_then(|_| route.find(&self.devices).err());
        self.failure.lock().ok()?.take().or(stalled).or_else(misrouted)
    }

    fn play(&mut self, sound: Option<Sound>) {
        self.player = sound.map(|sound| {
            let player = Player::connect_new(self.sink.mixer());
            player.append(Tone::new(sound, self.sink.config().sample_rate()));
            player
        });
    }
}

fn run(route: &Route, orders: &Receiver<Option<Sound>>, tell: &impl Fn(Option<String>)) {
    let (mut output, mut wanted) = (None::<Output>, None);
    let mut next_try = Instant::now();
    loop {
        crate::worker::beat();
        if output.is_none() && next_try <= Instant::now() {
            next_try = Instant::now() + RETRY;
            let opened = Output::open(route);
            tell(opened.as_ref().err().cloned());
            output = opened.ok();
            output.iter_mut().for_each(|output| output.play(wanted));
        }
        let order = orders.recv_timeout(CHECK);
        let failure = output.as_ref().and_then(|output| output.failure(route));
        if failure.is_some() {
            tell(failure);
            output = None;
        }
        match order {
            // A second distress must not take an unanswered alarm back to its soft beginning.
            Ok(sound @ Some(Sound::TwoTone | Sound::Urgency)) if sound == wanted => {}
            Ok(sound) => {
                wanted = sound;
                output.iter_mut().for_each(|output| output.play(sound));
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}
