//! What follows the telecommands in a call without distress information (§ 8.3.2).

use super::{
    Coded, Frequency, Position, TimeOfDay,
    sequence::{NO_INFORMATION, number},
};

/// Marks a position that stands in the place of frequencies (§ 8.3.2.3).
const POSITION_FOLLOWS: u8 = 55;

/// What follows the telecommands in a call without distress information (§ 8.3.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message {
    /// No information.
    Empty,
    /// Where the called station is to receive and transmit. An acknowledgement speaks of the
    /// same station, so one that agrees repeats them. One alone is a broadcast or a pair.
    Frequencies {
        /// Where the called station is to receive.
        receive: Option<Frequency>,
        /// Where the called station is to transmit.
        transmit: Option<Frequency>,
    },
    /// The caller's position, so that the other station can choose the frequencies (`Pos2`).
    Position(Option<Position>),
    /// The answer to a position request (`Pos4` and its time).
    Report {
        /// Where the ship is, if it knows.
        position: Option<Position>,
        /// When that position held.
        time: Option<TimeOfDay>,
    },
    /// A position request refused.
    Withheld,
    /// The single element of the VHF telephone service (Table A1-4.10.1).
    TelephoneChannel(Option<Frequency>),
    /// How long a telephone call lasted, as hours, minutes and seconds.
    Duration([u8; 3]),
}

impl Message {
    pub(crate) fn position(self) -> Option<Position> {
        match self {
            Self::Position(position) | Self::Report { position, .. } => position,
            _ => None,
        }
    }
}

impl Coded for Message {
    fn encode(&self) -> Vec<u8> {
        match *self {
            Self::Empty => vec![NO_INFORMATION; 6],
            Self::Frequencies { receive, transmit } => {
                let long = [receive, transmit].into_iter().flatten().any(Frequency::is_long);
                [element(receive, long), element(transmit, long)].concat()
            }
            Self::Position(position) => [vec![POSITION_FOLLOWS], position.encode()].concat(),
            Self::Report { position, time } => [position.encode(), vec![NO_INFORMATION], time.encode()].concat(),
            Self::Withheld => vec![NO_INFORMATION; 8],
            Self::TelephoneChannel(channel) => element(channel, false),
            Self::Duration(time) => time.to_vec(),
        }
    }

    fn decode(symbols: &[u8]) -> Option<Self> {
        let frequencies = |split: usize| {
            let (receive, transmit) = symbols.split_at(split);
            Some(Self::Frequencies {
                receive: read_element(receive)?,
                transmit: read_element(transmit)?,
            })
        };
        let report = |position: &[u8], time: &[u8]| {
            Some(Self::Report {
                position: Coded::decode(position)?,
                time: Coded::decode(time)?,
            })
        };
        match (symbols.len(), symbols) {
            (3, _) => read_element(symbols).map(Self::TelephoneChannel),
            (6, [126, 126, 126, 126, 126, 126]) => Some(Self::Empty),
            (6, [POSITION_FOLLOWS, position @ ..]) => Coded::decode(position).map(Self::Position),
            (6, _) => frequencies(3),
            (7 | 8, [40..=42, ..] | [126, 126, 126, 126, 40..=42, ..]) => frequencies(4),
            (7, _) => frequencies(3),
            (8, [126, 126, 126, 126, 126, 126, ..]) => Some(Self::Withheld),
            (8, [POSITION_FOLLOWS, ..]) => report(&symbols[1..6], &symbols[6..]),
            (8, _) => report(&symbols[..5], &symbols[6..]),
            _ => None,
        }
    }
}

fn element(frequency: Option<Frequency>, long: bool) -> Vec<u8> {
    match frequency {
        Some(frequency) if long => frequency.encode_long(),
        Some(frequency) => frequency.encode(),
        None => vec![NO_INFORMATION; if long { 4 } else { 3 }],
    }
}

fn read_element(symbols: &[u8]) -> Option<Option<Frequency>> {
    // Some radios fill an unused element with zeros.
    let unused = symbols.iter().all(|&symbol| symbol == NO_INFORMATION) || number(symbols) == Some(0);
    if unused {
        Some(None)
    } else {
        Frequency::decode(symbols).map(Some)
    }
}
