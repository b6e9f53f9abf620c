//! An IC-M802's remote protocol. It repeats an order that it takes, and else gives the old value.

use super::{
    port::{FrontEnd, fields, sentence},
    radio::{Input, Mode, Order, Radio},
};

const MODES: [(&str, Mode); 5] = [
    ("LSB", Mode::Lsb),
    ("USB", Mode::Usb),
    ("AM", Mode::Am),
    ("CW", Mode::Cw),
    ("FM", Mode::Fm),
];

pub struct Picoa;

fn read(radio: &Radio, name: &str) -> String {
    let megahertz = |hz: u32| format!("{:.6}", f64::from(hz) / 1e6);
    match name {
        "RXF" => megahertz(radio.receive_hz),
        "TXF" => megahertz(radio.transmit_hz),
        "MODE" => MODES.iter().find(|(_, mode)| *mode == radio.mode).unwrap().0.to_owned(),
        "TRX" => if radio.is_transmitting() { "TX" } else { "RX" }.to_owned(),
        "POM" => if radio.makes_power() { "6" } else { "0" }.to_owned(),
        "SIGM" => "0".to_owned(),
        _ => String::new(),
    }
}

fn order(name: &str, value: &str) -> Option<Order> {
    let hertz = value
        .parse::<f64>()
        .ok()
        .map(|megahertz| (megahertz * 1e6).round() as u32);
    match (name, value) {
        ("RXF", _) => hertz.map(Order::Receive),
        ("TXF", _) => hertz.map(Order::Transmit),
        ("MODE", _) => MODES
            .iter()
            .find(|(word, _)| *word == value)
            .map(|&(_, mode)| Order::Mode(mode)),
        // Its menu has chosen the accessory socket.
        ("TRX", "TX") => Some(Order::Key(Input::Data)),
        ("TRX", "RX") => Some(Order::Unkey),
        _ => None,
    }
}

impl FrontEnd for Picoa {
    const END: u8 = b'\n';
    const BAUD: u32 = 4800;

    fn answer(&mut self, radio: &mut Radio, command: &[u8]) -> Vec<u8> {
        let ["$PICOA", "90", "08" | "00", name, ref rest @ ..] = fields(command)[..] else {
            return Vec::new();
        };
        let value = match *rest {
            [] if name == "TRX" && radio.misses_question() => return Vec::new(),
            [value] if name == "REMOTE" || order(name, value).is_some_and(|order| radio.obey(order)) => {
                value.to_owned()
            }
            _ => read(radio, name),
        };
        sentence(&format!("$PICOA,08,90,{name},{value}"))
    }
}
