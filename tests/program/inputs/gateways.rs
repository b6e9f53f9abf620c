//! NMEA 2000 messages laid out after canboat, and written as each gateway writes them.

use base64::{Engine, engine::general_purpose::STANDARD};

use crate::checked;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gateway {
    YachtDevices,
    Actisense,
    SeaSmart,
    IKonvert,
    ShipModul,
    ActisenseMxpgn,
    Canboat,
}

impl Gateway {
    pub const ALL: [Self; 7] = [
        Self::YachtDevices,
        Self::Actisense,
        Self::SeaSmart,
        Self::IKonvert,
        Self::ShipModul,
        Self::ActisenseMxpgn,
        Self::Canboat,
    ];
}

#[derive(Clone)]
pub struct Message {
    pub pgn: u32,
    pub source: u8,
    pub sequence: u8,
    pub data: Vec<u8>,
}

fn hex(bytes: &[u8], gap: &str) -> String {
    bytes
        .iter()
        .map(|byte| format!("{byte:02X}"))
        .collect::<Vec<_>>()
        .join(gap)
}

impl Message {
    fn new(pgn: u32, parts: &[&[u8]]) -> Self {
        Self {
            pgn,
            source: 4,
            sequence: 2,
            data: parts.concat(),
        }
    }

    pub fn from(self, source: u8) -> Self {
        Self { source, ..self }
    }

    fn frames(&self) -> Vec<Vec<u8>> {
        if self.data.len() <= 8 {
            return vec![self.data.clone()];
        }
        let stream = [&[self.data.len() as u8], &self.data[..]].concat();
        let frame = |(number, part): (usize, &[u8])| {
            let mut frame = [&[self.sequence << 5 | number as u8], part].concat();
            frame.resize(8, 0xFF);
            frame
        };
        stream.chunks(7).enumerate().map(frame).collect()
    }

    pub fn by(&self, gateway: Gateway) -> Vec<String> {
        let Self { pgn, source, data, .. } = self;
        let frame = |mut frame: Vec<u8>| {
            if gateway == Gateway::YachtDevices {
                let identifier = 3 << 26 | pgn << 8 | u32::from(*source);
                return format!("12:00:00.000 R {identifier:08X} {}", hex(&frame, " "));
            }
            if gateway == Gateway::ShipModul {
                frame.reverse();
            }
            checked(&format!("$MXPGN,{pgn:06X},38{source:02X},{}", hex(&frame, "")))
        };
        vec![match gateway {
            Gateway::Actisense => format!("A120000.000 {source:02X}FF3 {pgn:05X} {}", hex(data, "")),
            Gateway::SeaSmart => checked(&format!("$PCDIN,{pgn:06X},00000000,{source:02X},{}", hex(data, ""))),
            Gateway::IKonvert => format!("!PDGY,{pgn},3,{source},255,0.563,{}", STANDARD.encode(data)),
            Gateway::Canboat => {
                let bytes = hex(data, ",").to_lowercase();
                format!("2026-01-01-12:00:00.000,3,{pgn},{source},255,{},{bytes}", data.len())
            }
            _ => return self.frames().into_iter().map(frame).collect(),
        }]
    }
}

fn angle(degrees: f64) -> [u8; 4] {
    ((degrees * 1e7).round() as i32).to_le_bytes()
}

/// 11:58.
const TIME: [u8; 4] = 430_800_000u32.to_le_bytes();
pub const SHIP: [u8; 5] = [20, 0, 0, 0, 20];
pub const COAST: [u8; 5] = [0, 20, 0, 0, 10];
pub const NONE: [u8; 5] = [0xFF; 5];
/// 50°20'N 004°10'W.
pub const NEAR: (f64, f64) = (50.333_333_3, -4.166_666_7);

/// PGN 129808.
#[derive(Clone, Copy)]
pub struct Dsc {
    /// Format, category, and the two symbols after the address.
    pub codes: [u8; 4],
    pub address: [u8; 5],
    pub channel: [u8; 6],
    /// How many bytes of padding the empty telephone number has.
    pub padding: u8,
    pub position: Option<(f64, f64)>,
    pub casualty: [u8; 5],
    pub end: u8,
    pub expansion: &'static [u8],
}

pub const ALERT: Dsc = Dsc {
    codes: [112, 112, 105, 100],
    address: SHIP,
    channel: [0xFF; 6],
    padding: 0,
    position: Some(NEAR),
    casualty: NONE,
    end: 127,
    expansion: &[],
};

/// From the coast station to all ships, about that alert.
pub const fn about_alert(first: u8) -> Dsc {
    Dsc {
        codes: [116, 112, first, 100],
        address: COAST,
        casualty: SHIP,
        ..ALERT
    }
}

impl Dsc {
    pub fn message(self) -> Message {
        let none = i32::MAX.to_le_bytes();
        let place = self
            .position
            .map_or([none, none, [0xFF; 4]], |(lat, lon)| [angle(lat), angle(lon), TIME]);
        let parts: [&[u8]; 12] = [
            &self.codes[..2],
            &self.address,
            &self.codes[2..],
            &self.channel,
            &[0xFF; 6],
            &[self.padding + 2, 1],
            &vec![0xFF; self.padding.into()],
            place.as_flattened(),
            &self.casualty,
            &[self.end, 0xFC | u8::from(!self.expansion.is_empty())],
            &[0xFF; 20],
            self.expansion,
        ];
        Message::new(129_808, &parts)
    }

    pub fn line(self) -> Vec<String> {
        self.message().by(Gateway::SeaSmart)
    }
}

pub fn rapid_position(lat: f64, lon: f64) -> Message {
    Message::new(129_025, &[&angle(lat), &angle(lon)])
}

pub fn no_rapid_position() -> Message {
    Message::new(129_025, &[&i32::MAX.to_le_bytes(), &i32::MAX.to_le_bytes()])
}

/// 90° true at 2.57 m/s.
pub fn course_and_speed() -> Message {
    Message::new(
        129_026,
        &[&[7, 0xFC], &15_708u16.to_le_bytes(), &257u16.to_le_bytes(), &[0xFF; 2]],
    )
}

pub fn gnss_position(lat: f64, lon: f64, method: u8) -> Message {
    let fine = |degrees: f64| ((degrees * 1e16) as i64).to_le_bytes();
    let rest = [0xFC, 8, 90, 0, 150, 0, 0, 0, 0, 0, 0];
    Message::new(
        129_029,
        &[
            &[7, 0xE6, 0x4F],
            &TIME,
            &fine(lat),
            &fine(lon),
            &[0; 8],
            &[method << 4],
            &rest,
        ],
    )
}

pub fn ais_position(mmsi: u32, lat: f64, lon: f64, status: u8) -> Message {
    let middle = [10 << 2, 0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0x7F];
    Message::new(
        129_038,
        &[
            &[1],
            &mmsi.to_le_bytes(),
            &angle(lon),
            &angle(lat),
            &middle,
            &[0xC0 | status, 0xF8, 0xFF],
        ],
    )
}

pub fn ais_text(mmsi: u32, text: &str) -> Message {
    Message::new(
        129_802,
        &[
            &[14],
            &mmsi.to_le_bytes(),
            &[0xE1, text.len() as u8 + 2, 1],
            text.as_bytes(),
        ],
    )
}
