//! An MF/HF radio that takes IEC 61162 FSI, and reports after each command and on a query.

use super::{
    port::{FrontEnd, fields, sentence},
    radio::{Mode, Order, Radio},
};

const MODES: [(&str, Mode); 3] = [("m", Mode::Usb), ("o", Mode::Am), ("x", Mode::Cw)];

pub struct Fsi;

/// Frequencies are in hundreds of hertz.
fn set(radio: &mut Radio, transmit: &str, receive: &str, mode: &str) -> Option<bool> {
    let orders = [
        Order::Transmit(transmit.parse::<u32>().ok()? * 100),
        Order::Receive(receive.parse::<u32>().ok()? * 100),
        Order::Mode(MODES.iter().find(|(letter, _)| *letter == mode)?.1),
    ];
    Some(orders.into_iter().all(|order| radio.obey(order)))
}

impl FrontEnd for Fsi {
    const END: u8 = b'\n';
    const BAUD: u32 = 4800;

    fn answer(&mut self, radio: &mut Radio, command: &[u8]) -> Vec<u8> {
        match fields(command)[..] {
            [start, transmit, receive, mode, _, "C"] if start.ends_with("FSI") => {
                if set(radio, transmit, receive, mode) == Some(true) {
                    return sentence(&format!("$CTFSI,{transmit},{receive},{mode},0,R"));
                }
            }
            [start, "FSI"] if start.ends_with("CTQ") => {}
            _ => return Vec::new(),
        }
        let mode = MODES.iter().find(|(_, mode)| *mode == radio.mode).unwrap().0;
        sentence(&format!(
            "$CTFSI,{:06},{:06},{mode},0,R",
            radio.transmit_hz / 100,
            radio.receive_hz / 100
        ))
    }
}
