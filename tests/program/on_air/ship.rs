//! A ship with one mock radio: a real terminal, a sound server of its own, and an aerial.

use std::{
    fs,
    sync::{Arc, Mutex, MutexGuard},
    thread,
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use super::{
    Air,
    aerial::Aerial,
    mock::{Protocol, Radio},
    rigctld::Rigctld,
    until, watching,
};
use crate::{replay::symbols, running::Terminal};

/// How long the terminal may take to notice what has happened to its radio.
pub const TIME_TO_NOTICE: Duration = Duration::from_secs(5);
/// The dot pattern that lets a scanning receiver find a call.
pub const LONG_DOTS: u32 = 200;

/// Settings for an MF/HF ship that watches these frequencies.
pub fn on_hf(scan: &[&str]) -> Value {
    json!({ "band": "mfhf", "radio": { "scan": scan } })
}

pub fn on_vhf() -> Value {
    json!({ "band": "vhf" })
}

/// A test call between two other stations, which needs no answer from us and sounds no alarm.
pub fn passing_call(number: u8) -> String {
    format!("120 0 20 0 0 10 108 21 10 0 {number} 0 118 126 126 126 126 126 126 126 117")
}

pub struct Ship {
    pub terminal: Terminal,
    pub aerial: Aerial,
    _daemon: Option<Rigctld>,
    radio: Arc<Mutex<Radio>>,
    pub air: Air,
}

impl Ship {
    pub fn new(protocol: Protocol, settings: Value) -> Self {
        Self::with(protocol, protocol.radio(), settings)
    }

    /// Returns once it is on watch. The settings may name `alsa_transmitter` as the output.
    pub fn with(protocol: Protocol, radio: Radio, mut settings: Value) -> Self {
        let (air, radio) = (Air::beside_others(), Arc::new(Mutex::new(radio)));
        let aerial = Aerial::new(&air, &radio);
        air.add_alsa_name("transmitter");
        let (rig, daemon) = protocol.connect(&air.path("ttyRadio"), &radio);
        if settings["radio"]["audio_out"].is_null() {
            settings["radio"]["audio_out"] = json!("transmitter");
        }
        settings["version"] = json!(1);
        fs::create_dir(air.path("ship")).unwrap();
        fs::write(air.path("ship/settings.json"), settings.to_string()).unwrap();
        let mut terminal = air.terminal("ship", &format!("--mmsi 200000001 --audio-in receiver --rig {rig}"));
        watching(terminal.say("do position position=50.25,-4.125"));
        Self {
            terminal,
            aerial,
            _daemon: daemon,
            radio,
            air,
        }
    }

    pub fn radio(&self) -> MutexGuard<'_, Radio> {
        self.radio.lock().unwrap()
    }

    /// Waits for the state or the radio to be as wanted, and says whether they came to be.
    pub fn within(&mut self, patience: Duration, wanted: impl Fn(&Value, &Radio) -> bool) -> bool {
        let began = Instant::now();
        while !wanted(&self.terminal.state(), &self.radio()) {
            if began.elapsed() > patience {
                return false;
            }
            thread::sleep(Duration::from_millis(100));
        }
        true
    }

    #[track_caller]
    pub fn expect(&mut self, what: &str, patience: Duration, wanted: impl Fn(&Value, &Radio) -> bool) {
        assert!(self.within(patience, wanted), "expected: {what}\n{}", self.describe());
    }

    pub fn describe(&mut self) -> String {
        let (state, radio) = (self.terminal.state(), self.radio());
        format!(
            "watching {}, faults {}, procedures {}; the radio is on {}/{} Hz, {:?}, keyed {:?}",
            state["watching"],
            state["faults"],
            state["procedures"],
            radio.transmits_on(),
            radio.receive_hz,
            radio.mode,
            radio.keyed
        )
    }

    /// Gives the terminal a moment, in case the call has only just ended.
    pub fn has_just_received(&mut self, call: &str) -> bool {
        let began = Instant::now();
        while !self
            .terminal
            .events_so_far("receive")
            .iter()
            .any(|event| symbols(&event["symbols"]) == call)
        {
            if began.elapsed() > Duration::from_secs(3) {
                return false;
            }
            thread::sleep(Duration::from_millis(100));
        }
        true
    }

    /// Another station makes a call. Whether the terminal received it.
    pub fn receives(&mut self, frequency: &str, dots: u32, call: &str) -> bool {
        self.aerial.play_call(&self.air, frequency, dots, call);
        until(|| !self.aerial.is_playing());
        self.has_just_received(call)
    }

    /// Begins a test call to a coast station, which is the shortest that we can make.
    pub fn call(&mut self, frequency: &str) {
        self.terminal
            .say(&format!("do call to=002000001 kind=test on={frequency}"));
    }

    pub fn press_distress(&mut self) {
        self.terminal.say("do open-cover").say("do press-distress");
    }

    /// Returns so long after the call's sound has begun to reach the radio.
    pub fn wait_into_call(&self, time: Duration) {
        until(|| self.radio().has_sound);
        thread::sleep(time);
    }

    /// Waits for the end of our call or alert. Whether it is shown as sent.
    #[track_caller]
    pub fn is_shown_as_sent(&mut self) -> bool {
        self.expect("the end of our call", Duration::from_secs(60), |state, _| {
            shown_as_sent(state).is_some()
        });
        shown_as_sent(&self.terminal.state()) == Some(true)
    }

    /// How many of our calls a station on this frequency has heard since it was last asked.
    pub fn far_end_heard(&self, frequency: &str) -> usize {
        self.aerial
            .far_end(&self.air, frequency)
            .iter()
            .filter(|call| call["from"] == "200000001")
            .count()
    }

    pub fn end_call(&mut self) {
        self.terminal
            .say("do end")
            .say("do confirm")
            .state_when(|state| state["procedures"] == json!([]));
    }
}

/// `None` until our call is over.
pub fn shown_as_sent(state: &Value) -> Option<bool> {
    match state["procedures"][0]["stage"].as_str()? {
        "waiting-for-ack" => Some(true),
        "not-sent" => Some(false),
        _ => None,
    }
}
