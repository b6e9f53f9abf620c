//! Finding out which way round a gateway writes `$MXPGN`.
//!
//! About one position in three is also a position when it is read backwards, so none is used on a guess.

use super::{
    fields,
    packet::{ByteOrder, COURSE_AND_SPEED, Packet},
};

/// In 1e-7 degree: a kilometre, more than a ship moves between two updates.
const NEARBY: u32 = 100_000;

#[derive(Default)]
pub struct OrderFinder {
    pub order: Option<ByteOrder>,
    last_position: Option<Packet>,
}

impl OrderFinder {
    /// Learns what it can from PGN 129025 or 129026.
    pub fn learn(&mut self, packet: &Packet) -> Option<ByteOrder> {
        let only = |fits: &dyn Fn(ByteOrder) -> bool| match ByteOrder::BOTH.map(fits) {
            [true, false] => Some(ByteOrder::BOTH[0]),
            [false, true] => Some(ByteOrder::BOTH[1]),
            _ => None,
        };
        if packet.pgn == COURSE_AND_SPEED {
            // Its reserved bits are ones.
            let shown = only(&|order| matches!(order.undo(&packet.data)[..], [_, 0xFC..=0xFF, _, _, _, _, 0xFF, 0xFF]));
            self.order = shown.or(self.order);
            return self.order;
        }
        let angles = |packet: &Packet, order: ByteOrder| {
            let data = order.undo(&packet.data);
            fields::i32_at(&data, 0).zip(fields::i32_at(&data, 4))
        };
        // "Not available", read backwards, is a place just off 0°N 0°E.
        let says_none = only(&|order| angles(packet, order).is_some_and(|both| both == (i32::MAX, i32::MAX)));
        let is_possible =
            only(&|order| angles(packet, order).is_some_and(|(lat, lon)| fields::position(lat, lon).is_some()));
        let last = self.last_position.replace(packet.clone());
        let moves_little = only(&|order| {
            let before = last.as_ref().and_then(|last| angles(last, order));
            before
                .zip(angles(packet, order))
                .is_some_and(|(before, now)| before.0.abs_diff(now.0).max(before.1.abs_diff(now.1)) < NEARBY)
        });
        self.order = says_none.or(self.order).or(is_possible).or(moves_little);
        self.order
    }
}
