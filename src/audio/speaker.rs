//! The thread that plays the alarms, and channel 16 under them.

use std::{
    io,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    time::{Duration, Instant},
};

use rodio::SampleRate;

use super::{
    device::{DEFAULT, StreamFault},
    mix::Mix,
    output::AudioOutput,
    tone::Tone,
    voice::Voice,
};
use crate::{controller::Sound, worker::Worker};

/// Often enough that an alarm which has lost its device goes on with no noticeable break.
const CHECK_INTERVAL: Duration = Duration::from_millis(200);
/// Each try lists the devices, and a missing one may stay missing for weeks.
const RETRY_INTERVAL: Duration = Duration::from_secs(2);

/// Where the alarms go, and where they must not.
#[derive(Clone, Debug, Default)]
pub struct Route {
    /// The system's default if `None`.
    pub device: Option<String>,
    /// The radio's audio output. Anything played there would go on the air.
    pub radio: Option<String>,
}

impl Route {
    fn name(&self) -> &str {
        self.device.as_deref().unwrap_or(DEFAULT)
    }

    fn refusal(&self) -> String {
        format!(
            "\"{}\" is the radio's output: choose another for alarms, in Setup or with --alarm-out",
            self.name()
        )
    }

    /// No other device is ever tried, in case it is the radio's.
    fn open(&self) -> Result<AudioOutput, String> {
        if self.radio.as_deref() == Some(self.name()) {
            return Err(self.refusal());
        }
        let output = AudioOutput::open_pinned(self.name()).map_err(|cause| format!("{}: {cause}", self.name()))?;
        if self.leads_to_radio(&output) {
            Err(self.refusal())
        } else {
            Ok(output)
        }
    }

    fn leads_to_radio(&self, output: &AudioOutput) -> bool {
        self.radio
            .as_ref()
            .is_some_and(|radio| output.shares_socket_with(radio))
    }
}

pub struct Speaker {
    orders: Sender<Option<Sound>>,
    _worker: Worker,
}

impl Speaker {
    /// `tell` hears why the alarms cannot be heard, and with `None` that they can.
    pub fn spawn(route: Route, voice: Voice, tell: impl Fn(Option<String>) + Send + 'static) -> io::Result<Self> {
        let (orders, received) = mpsc::channel();
        Ok(Self {
            orders,
            _worker: Worker::spawn("speaker", move |_| run(route, voice, &received, &tell))?,
        })
    }

    pub fn play(&self, sound: Option<Sound>) {
        self.orders.send(sound).ok();
    }
}

struct Player {
    route: Route,
    voice: Voice,
    output: Option<AudioOutput>,
    sound: Option<Sound>,
    /// Why the output would not open, and when to try again.
    failure: Option<(String, Instant)>,
}

impl Player {
    fn start_sound(&self) {
        let Some(output) = &self.output else { return };
        let alarm = self.sound.zip(SampleRate::new(output.rate()));
        let alarm = alarm.map(|(sound, rate)| Tone::new(sound, rate));
        output.play(Mix::new(alarm, self.voice.clone(), output.rate()));
    }

    /// Keeps the output open, and says why it cannot be heard.
    fn keep_open(&mut self) -> Option<String> {
        if let Some(output) = &self.output {
            match output.check() {
                _ if self.route.leads_to_radio(output) => self.output = None,
                Ok(()) => return None,
                Err(StreamFault::Silent(cause)) => return Some(format!("{}: {cause}", self.route.name())),
                Err(StreamFault::Lost(cause)) => {
                    tracing::warn!("the alarms' output is lost: {cause}");
                    self.output = None;
                }
            }
        }
        if self
            .failure
            .as_ref()
            .is_none_or(|(_, retry_at)| *retry_at <= Instant::now())
        {
            let opened = self.route.open();
            self.failure = opened
                .as_ref()
                .err()
                .map(|cause| (cause.clone(), Instant::now() + RETRY_INTERVAL));
            self.output = opened.ok();
            self.start_sound();
        }
        match &self.output {
            Some(output) => output
                .check()
                .err()
                .map(|fault| format!("{}: {fault}", self.route.name())),
            None => self.failure.as_ref().map(|(cause, _)| cause.clone()),
        }
    }
}

fn run(route: Route, voice: Voice, orders: &Receiver<Option<Sound>>, tell: &impl Fn(Option<String>)) {
    let mut player = Player {
        route,
        voice,
        output: None,
        sound: None,
        failure: None,
    };
    let mut told = None;
    loop {
        crate::worker::beat();
        let fault = player.keep_open();
        if told.as_ref() != Some(&fault) {
            tell(fault.clone());
            told = Some(fault);
        }
        match orders.recv_timeout(CHECK_INTERVAL) {
            // A second distress must not take an unanswered alarm back to its soft beginning.
            Ok(sound @ Some(Sound::TwoTone | Sound::Urgency)) if sound == player.sound => {}
            Ok(sound) => {
                player.sound = sound;
                player.start_sound();
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}
