//! What one line of a gateway holds.

/// The parameter group numbers (PGN) that are of use here.
pub const POSITION_RAPID: u32 = 129_025;
pub const COURSE_AND_SPEED: u32 = 129_026;
pub const GNSS_POSITION: u32 = 129_029;
pub const AIS_CLASS_A_POSITION: u32 = 129_038;
pub const AIS_CLASS_B_POSITION: u32 = 129_039;
pub const AIS_SAFETY_BROADCAST: u32 = 129_802;
pub const DSC_CALL: u32 = 129_808;

/// The bytes that one CAN frame carries.
pub const FRAME_LENGTH: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packet {
    pub pgn: u32,
    /// The sending device's address on the bus.
    pub source: u8,
    pub data: Vec<u8>,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The gateway has put a fast packet's frames together.
    Message,
    Frame,
    /// `$MXPGN`: ShipModul reverses a frame's bytes, and Actisense does not.
    FrameInEitherOrder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    AsSent,
    Reversed,
}

impl ByteOrder {
    pub const BOTH: [Self; 2] = [Self::Reversed, Self::AsSent];

    /// The bytes as they were on the bus, if they were written in this order.
    pub fn undo(self, data: &[u8]) -> Vec<u8> {
        let mut data = data.to_vec();
        if self == Self::Reversed {
            data.reverse();
        }
        data
    }
}

/// Whether it is one of ours that takes several frames.
pub fn is_fast(pgn: u32) -> bool {
    matches!(
        pgn,
        GNSS_POSITION | AIS_CLASS_A_POSITION | AIS_CLASS_B_POSITION | AIS_SAFETY_BROADCAST | DSC_CALL
    )
}
