//! An IC-7300's CI-V, with the echo off.

use super::{
    port::FrontEnd,
    radio::{Input, Mode, Order, Radio},
};

const GOOD: u8 = 0xFB;
const NO_GOOD: u8 = 0xFA;
const MODES: [(u8, Mode); 5] = [
    (0, Mode::Lsb),
    (1, Mode::Usb),
    (2, Mode::Am),
    (3, Mode::Cw),
    (5, Mode::Fm),
];

#[derive(Default)]
pub struct Civ {
    on_vfo_b: bool,
}

/// Two decimal digits to a byte, the lowest first.
fn digits(hz: u32) -> Vec<u8> {
    (0..5)
        .map(|place| (hz / 100_u32.pow(place) % 100) as u8)
        .map(|pair| pair / 10 * 16 + pair % 10)
        .collect()
}

fn hertz(digits: &[u8]) -> u32 {
    digits
        .iter()
        .rev()
        .fold(0, |hz, byte| hz * 100 + u32::from(byte / 16 * 10 + byte % 16))
}

fn set_mode(radio: &mut Radio, code: u8, data: bool) -> bool {
    let Some(&(_, mode)) = MODES.iter().find(|(known, _)| *known == code) else {
        return false;
    };
    radio.obey(Order::Mode(mode)) && radio.obey(Order::DataMode(data))
}

fn read(radio: &Radio, question: &[u8]) -> Option<Vec<u8>> {
    let mode = MODES.iter().find(|(_, mode)| *mode == radio.mode).unwrap().0;
    let data = u8::from(radio.data_mode);
    Some(match question {
        [0x03] | [0x25, 0] => digits(radio.receive_hz),
        [0x25, 1] => digits(radio.transmit_hz),
        [0x1C, 3] => digits(radio.transmits_on()),
        [0x04] => vec![mode, 1],
        [0x26, _] => vec![mode, data, 1],
        [0x1A, 6] => vec![data, data],
        // The filter's width: 2.4 kHz.
        [0x1A, 3] => vec![0x28],
        [0x0F] => vec![u8::from(radio.split)],
        [0x1C, 0] => vec![u8::from(radio.is_transmitting())],
        // 143 is half power.
        [0x15, 0x11] if radio.makes_power() => vec![0x01, 0x43],
        [0x15, _] => vec![0, 0],
        [0x19, 0] => vec![0x94],
        _ => return None,
    })
}

impl Civ {
    fn set(&mut self, radio: &mut Radio, order: &[u8]) -> bool {
        match order {
            [0x05, hz @ ..] | [0x25, 0, hz @ ..] => radio.obey(Order::Receive(hertz(hz))),
            [0x25, 1, hz @ ..] => radio.obey(Order::Transmit(hertz(hz))),
            // The plain command for a mode turns data mode off.
            [0x06, mode, ..] | [0x26, 0, mode] => set_mode(radio, *mode, false),
            [0x26, 0, mode, data, ..] => set_mode(radio, *mode, *data != 0),
            [0x1A, 6, data, ..] => radio.obey(Order::DataMode(*data != 0)),
            // The other VFO's mode and the filter's width are not modelled.
            [0x26, 1, ..] | [0x1A, 3, _] => true,
            [0x0F, on] => radio.obey(Order::Split(*on == 1)),
            [0x07, vfo @ (0 | 1)] => {
                let wants_b = *vfo == 1;
                let done = wants_b == self.on_vfo_b || radio.obey(Order::SwapVfos);
                if done {
                    self.on_vfo_b = wants_b;
                }
                done
            }
            [0x1C, 0, 0] => radio.obey(Order::Unkey),
            // It has one way to key, and data mode decides which input is live.
            [0x1C, 0, 1] => radio.obey(Order::Key(if radio.data_mode {
                Input::Data
            } else {
                Input::Microphone
            })),
            _ => false,
        }
    }
}

impl FrontEnd for Civ {
    const END: u8 = 0xFD;
    const BAUD: u32 = 19_200;

    fn answer(&mut self, radio: &mut Radio, command: &[u8]) -> Vec<u8> {
        let [0xFE, 0xFE, 0x94, computer, body @ ..] = command else {
            return Vec::new();
        };
        if body == [0x1C, 0] && radio.misses_question() {
            return Vec::new();
        }
        let reply = match read(radio, body) {
            Some(value) => [body, &value].concat(),
            None if self.set(radio, body) => vec![GOOD],
            None => vec![NO_GOOD],
        };
        [&[0xFE, 0xFE, *computer, 0x94], &reply[..], &[Self::END]].concat()
    }
}
