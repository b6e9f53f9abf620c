//! The thread that owns the output device.

use std::{
    io,
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    time::{Duration, Instant},
};

use rodio::{DeviceSinkBuilder, MixerDeviceSink, Player, cpal};

use super::tone::Tone;
use crate::{controller::Sound, worker::Worker};

const CHECK: Duration = Duration::from_millis(250);
const RETRY: Duration = Duration::from_secs(5);

pub struct Speaker {
    orders: Sender<Option<Sound>>,
    _worker: Worker,
}

impl Speaker {
    /// `tell` hears why there is no sound, and with `None` that there is.
    pub fn spawn(tell: impl Fn(Option<String>) + Send + 'static) -> io::Result<Self> {
        let (orders, received) = mpsc::channel();
        Ok(Self { orders, _worker: Worker::spawn("speaker", move |_| run(&received, &tell))? })
    }

    pub fn play(&self, sound: Option<Sound>) {
        self.orders.send(sound).ok();
    }
}

struct Output {
    sink: MixerDeviceSink,
    /// Dropping it ends the sound.
    player: Option<Player>,
    failure: Arc<Mutex<Option<String>>>,
}

impl Output {
    /// Only the default device is tried: another might be the radio's, and go on the air.
    fn open() -> Result<Self, String> {
        let failure = Arc::new(Mutex::new(None));
        let noted = Arc::clone(&failure);
        let on_error = move |error: cpal::Error| {
            if let (true, Ok(mut failure)) = (super::devices::is_fatal(&error), noted.lock()) {
                *failure = Some(error.to_string());
            }
        };
        let opened = DeviceSinkBuilder::from_default_device()
            .and_then(|builder| builder.with_error_callback(on_error).open_sink_or_fallback());
        let mut sink = opened.map_err(|error| error.to_string())?;
        sink.log_on_drop(false);
        Ok(Self { sink, player: None, failure })
    }

    fn play(&mut self, sound: Option<Sound>) {
        self.player = sound.map(|sound| {
            let player = Player::connect_new(self.sink.mixer());
            player.append(Tone::new(sound, self.sink.config().sample_rate()));
            player
        });
    }
}

fn run(orders: &Receiver<Option<Sound>>, tell: &impl Fn(Option<String>)) {
    let (mut output, mut wanted) = (None::<Output>, None);
    let mut next_try = Instant::now();
    loop {
        if output.is_none() && next_try <= Instant::now() {
            next_try = Instant::now() + RETRY;
            let opened = Output::open();
            tell(opened.as_ref().err().cloned());
            output = opened.ok();
            output.iter_mut().for_each(|output| output.play(wanted));
        }
        match orders.recv_timeout(CHECK) {
            // A second distress must not take an unanswered alarm back to its soft beginning.
            Ok(sound @ Some(Sound::TwoTone | Sound::Urgency)) if sound == wanted => {}
            Ok(sound) => {
                wanted = sound;
                output.iter_mut().for_each(|output| output.play(sound));
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        if let Some(failure) = output.as_ref().and_then(|output| output.failure.lock().ok()?.take()) {
            tell(Some(failure));
            output = None;
        }
    }
}
