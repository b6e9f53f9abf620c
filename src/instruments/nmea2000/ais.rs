//! AIS position reports and safety broadcasts.

use super::{fields, packet::AIS_CLASS_A_POSITION};
use crate::{controller::Ais, dsc::Mmsi};

/// The time stamp of a receiver that has lost its fix (ITU-R M.1371).
const FIX_LOST: u8 = 63;

fn sender(data: &[u8]) -> Option<Mmsi> {
    let digits = u32::from_le_bytes(fields::bytes(data, 1)?);
    (digits < 1_000_000_000).then(|| Mmsi::new(digits))
}

/// PGN 129038 or 129039, which begin alike.
pub fn position(pgn: u32, data: &[u8]) -> Option<Ais> {
    let status = if pgn == AIS_CLASS_A_POSITION {
        Some(data.get(25)? & 0x0F)
    } else {
        None
    };
    Some(Ais::Position {
        mmsi: sender(data)?,
        // The longitude comes first.
        position: fields::position(fields::i32_at(data, 9)?, fields::i32_at(data, 5)?),
        status,
        fix_lost: data.get(13)? >> 2 == FIX_LOST,
    })
}

/// PGN 129802.
pub fn safety_broadcast(data: &[u8]) -> Option<Ais> {
    let (text, _) = fields::string(data.get(6..)?)?;
    Some(Ais::Text(sender(data)?, text))
}
