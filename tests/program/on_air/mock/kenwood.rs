//! A TS-590S's CAT. An order that is obeyed gets no answer.

use super::{
    port::FrontEnd,
    radio::{Input, Mode, Order, Radio},
};
use crate::text;

const MODES: [(&str, Mode); 5] = [
    ("1", Mode::Lsb),
    ("2", Mode::Usb),
    ("3", Mode::Cw),
    ("4", Mode::Fm),
    ("5", Mode::Am),
];

#[derive(Default)]
pub struct Kenwood {
    on_vfo_b: bool,
}

impl Kenwood {
    fn receives_on(&self, vfo: &str) -> bool {
        matches!(vfo, "FB" | "1") == self.on_vfo_b
    }

    fn read(&self, radio: &Radio, question: &str) -> Option<String> {
        let mode = MODES.iter().find(|(_, mode)| *mode == radio.mode).unwrap().0;
        let (keyed, vfo, split) = (
            u8::from(radio.is_transmitting()),
            u8::from(self.on_vfo_b),
            u8::from(radio.split),
        );
        Some(match question {
            "ID" => "021".to_owned(),
            "FV" => "2.04".to_owned(),
            "PS" => "1".to_owned(),
            "AI" | "RT" | "XT" => "0".to_owned(),
            "PC" => "100".to_owned(),
            "SH" => "10".to_owned(),
            "SL" => "03".to_owned(),
            "FA" | "FB" if self.receives_on(question) => format!("{:011}", radio.receive_hz),
            "FA" | "FB" => format!("{:011}", radio.transmit_hz),
            "FR" => vfo.to_string(),
            "FT" => (vfo ^ split).to_string(),
            "MD" => mode.to_owned(),
            "DA" => u8::from(radio.data_mode).to_string(),
            // The signal meter shows output power while it transmits.
            "SM0" => if radio.makes_power() { "0020" } else { "0000" }.to_owned(),
            "IF" => format!("{:011}     +000000000{keyed}{mode}{vfo}0{split}0000", radio.receive_hz),
            _ => return None,
        })
    }

    fn set(&mut self, radio: &mut Radio, order: &str) -> Option<bool> {
        let (name, value) = order.split_at_checked(2)?;
        Some(match (name, value) {
            ("FA" | "FB", _) if self.receives_on(name) => radio.obey(Order::Receive(value.parse().ok()?)),
            ("FA" | "FB", _) => radio.obey(Order::Transmit(value.parse().ok()?)),
            ("FR", _) => {
                if !self.receives_on(value) && radio.obey(Order::SwapVfos) {
                    self.on_vfo_b = !self.on_vfo_b;
                }
                radio.obey(Order::Split(false))
            }
            ("FT", _) => radio.obey(Order::Split(!self.receives_on(value))),
            ("MD", _) => radio.obey(Order::Mode(MODES.iter().find(|(code, _)| *code == value)?.1)),
            ("DA", _) => radio.obey(Order::DataMode(value == "1")),
            // The command chooses the input, whatever the mode.
            ("TX", "" | "0") => radio.obey(Order::Key(Input::Microphone)),
            ("TX", "1") => radio.obey(Order::Key(Input::Data)),
            ("RX", "") => radio.obey(Order::Unkey),
            ("AI" | "SH" | "SL" | "PS", _) => true,
            _ => false,
        })
    }
}

impl FrontEnd for Kenwood {
    const END: u8 = b';';
    const BAUD: u32 = 19_200;

    fn answer(&mut self, radio: &mut Radio, command: &[u8]) -> Vec<u8> {
        let command = text(command);
        if command == "IF" && radio.misses_question() {
            return Vec::new();
        }
        match self.read(radio, &command) {
            Some(value) => format!("{command}{value};").into_bytes(),
            None if self.set(radio, &command) == Some(true) => Vec::new(),
            None => b"?;".to_vec(),
        }
    }
}
