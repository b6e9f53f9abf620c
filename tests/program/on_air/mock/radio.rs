//! What a radio really does, whichever protocol is spoken to it.

use std::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Lsb,
    Usb,
    Am,
    Cw,
    Fm,
}

/// Where a transmitter takes its sound from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    Microphone,
    Data,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Receive(u32),
    Transmit(u32),
    Split(bool),
    SwapVfos,
    Mode(Mode),
    DataMode(bool),
    Key(Input),
    Unkey,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// It says no to every order, and answers questions.
    Refuses,
    /// It neither obeys nor answers.
    Stalls,
    /// It says yes to every order and does nothing. Questions get true answers, or nobody could tell.
    Lies,
    /// Its control port is unplugged.
    Vanishes,
    /// Its sound device is muted, which the radio itself knows nothing of.
    Muted,
}

/// Picks out some orders.
pub type Which = fn(&Radio, Order) -> bool;

#[derive(Debug)]
pub struct Radio {
    pub receive_hz: u32,
    /// Used only in split, which a marine radio is always in.
    pub transmit_hz: u32,
    pub split: bool,
    pub mode: Mode,
    pub data_mode: bool,
    pub keyed: Option<Input>,
    pub hand_microphone: bool,
    pub vox: bool,
    /// Where the terminal's sound output is plugged in.
    pub wired_to: Input,
    /// Sound is arriving there now.
    pub has_sound: bool,
    pub amplifier_works: bool,
    /// Orders that it turns down even when it has no fault.
    pub refuses: Which,
    /// So many questions about the key go unanswered while it is keyed.
    pub questions_to_miss: u32,
    /// The fault, and when it began.
    pub fault: Option<(Fault, Instant)>,
    /// A fault that begins with a certain order.
    pub fault_on: Option<(Fault, Which)>,
    /// The order with which the fault ends.
    pub mended_by: Option<Order>,
    pub told: Vec<Order>,
    /// The dial of each keying.
    pub keyed_on: Vec<u32>,
}

impl Radio {
    /// As its last user left it, on no frequency that a test uses.
    pub fn new() -> Self {
        Self {
            receive_hz: 3_500_000,
            transmit_hz: 3_500_000,
            split: false,
            mode: Mode::Usb,
            data_mode: false,
            keyed: None,
            hand_microphone: false,
            vox: false,
            wired_to: Input::Data,
            has_sound: false,
            amplifier_works: true,
            refuses: |_, _| false,
            questions_to_miss: 0,
            fault: None,
            fault_on: None,
            mended_by: None,
            told: Vec::new(),
            keyed_on: Vec::new(),
        }
    }

    pub fn begin(&mut self, fault: Fault) {
        self.fault = Some((fault, Instant::now()));
    }

    pub fn has(&self, fault: Fault) -> bool {
        self.fault.is_some_and(|(present, _)| present == fault)
    }

    pub fn is_silent(&self) -> bool {
        self.has(Fault::Stalls) || self.has(Fault::Vanishes)
    }

    /// Whether it says yes.
    pub fn obey(&mut self, order: Order) -> bool {
        self.told.push(order);
        if self.mended_by == Some(order) {
            self.fault = None;
        }
        if let Some((fault, begins)) = self.fault_on
            && begins(self, order)
        {
            self.fault_on = None;
            self.begin(fault);
        }
        if self.is_silent() || self.has(Fault::Refuses) || (self.refuses)(self, order) {
            return false;
        }
        if self.has(Fault::Lies) {
            return true;
        }
        match order {
            Order::Receive(hz) => self.receive_hz = hz,
            Order::Transmit(hz) => self.transmit_hz = hz,
            Order::Split(on) => self.split = on,
            Order::SwapVfos => std::mem::swap(&mut self.receive_hz, &mut self.transmit_hz),
            Order::Mode(mode) => self.mode = mode,
            Order::DataMode(on) => self.data_mode = on,
            Order::Key(input) => {
                self.keyed = Some(input);
                self.keyed_on.push(self.transmits_on());
            }
            Order::Unkey => self.keyed = None,
        }
        true
    }

    pub fn transmits_on(&self) -> u32 {
        if self.split { self.transmit_hz } else { self.receive_hz }
    }

    pub fn is_transmitting(&self) -> bool {
        self.keyed.is_some() || self.hand_microphone || (self.vox && self.has_sound)
    }

    /// Whether a question about the key, asked now, gets no answer.
    pub fn misses_question(&mut self) -> bool {
        let missed = self.keyed.is_some() && self.has_sound && self.questions_to_miss > 0;
        if missed {
            self.questions_to_miss -= 1;
        }
        missed
    }

    fn mode_suits(&self, hz: u32) -> bool {
        self.mode == if hz > 30_000_000 { Mode::Fm } else { Mode::Usb }
    }

    pub fn hears(&self, hz: u32) -> bool {
        self.receive_hz == hz && self.mode_suits(hz) && !self.is_transmitting()
    }

    /// The dial on which the terminal's sound is going out, if it is.
    pub fn radiates(&self) -> Option<u32> {
        let takes_our_sound = !self.hand_microphone && (self.vox || self.keyed == Some(self.wired_to));
        let hz = self.transmits_on();
        (takes_our_sound && self.amplifier_works && self.mode_suits(hz)).then_some(hz)
    }

    /// What its meter shows. Single sideband makes no power without sound.
    pub fn makes_power(&self) -> bool {
        let driven = self.mode == Mode::Fm || self.hand_microphone || (self.has_sound && self.radiates().is_some());
        self.is_transmitting() && self.amplifier_works && driven
    }
}
