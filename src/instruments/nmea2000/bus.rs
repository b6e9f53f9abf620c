//! The NMEA 2000 traffic of one input, from packets to readings.

use std::{collections::BTreeMap, net::SocketAddr, time::Duration};

use super::{
    ais,
    byte_order::OrderFinder,
    call::Radios,
    fast_packet::{FastPackets, Key},
    gnss::Receivers,
    packet::*,
};
use crate::{
    controller::Ais,
    instruments::{Known, Origin, Reading, Unusable},
};

/// Far more than share one link. Past it their byte orders are learnt again.
const MAX_GATEWAYS: usize = 64;
/// Bounds the memory, if a gateway never finishes a packet.
const MAX_UNCOUNTED: usize = 16;

type Outcome = Result<Option<Reading>, Unusable>;

#[derive(Default)]
pub struct Bus {
    fast_packets: FastPackets,
    orders: BTreeMap<Option<SocketAddr>, OrderFinder>,
    receivers: Receivers,
    radios: Radios,
}

impl Bus {
    pub fn take(&mut self, now: Duration, origin: &Origin, packet: Packet, known: Known) -> Outcome {
        if !is_fast(packet.pgn) && !matches!(packet.pgn, POSITION_RAPID | COURSE_AND_SPEED) {
            return Ok(None);
        }
        let key = Key {
            sender: origin.sender,
            source: packet.source,
            pgn: packet.pgn,
            tried_as: None,
        };
        match packet.form {
            Form::Frame if is_fast(packet.pgn) => self.take_frame(now, origin, key, &packet.data, known),
            Form::Frame | Form::Message => self.read(now, origin, key, &packet.data, known),
            Form::FrameInEitherOrder if is_fast(packet.pgn) => {
                self.try_both_orders(now, origin, key, &packet.data, known)
            }
            Form::FrameInEitherOrder => {
                let order = self.order_finder(origin).learn(&packet).ok_or(Unusable::ByteOrder)?;
                self.read(now, origin, key, &order.undo(&packet.data), known)
            }
        }
    }

    fn take_frame(&mut self, now: Duration, origin: &Origin, key: Key, frame: &[u8], known: Known) -> Outcome {
        match self.fast_packets.take(now, key, frame)? {
            Some(message) => self.read(now, origin, key, &message, known),
            None => Ok(None),
        }
    }

    /// Only in the right order do frames count up to a whole message. Both are always tried, so
    /// that no call depends on what was learnt before.
    fn try_both_orders(&mut self, now: Duration, origin: &Origin, key: Key, frame: &[u8], known: Known) -> Outcome {
        let mut outcome = Err(Unusable::Field("first frame"));
        for order in ByteOrder::BOTH {
            let key = Key {
                tried_as: Some(order),
                ..key
            };
            match self.fast_packets.take(now, key, &order.undo(frame)) {
                Ok(Some(message)) => {
                    outcome = self.read(now, origin, key, &message, known);
                    if matches!(outcome, Ok(_) | Err(Unusable::NoFix)) {
                        self.order_finder(origin).order = Some(order);
                        break;
                    }
                }
                Ok(None) => outcome = Ok(None),
                Err(_) => {}
            }
        }
        outcome
    }

    fn order_finder(&mut self, origin: &Origin) -> &mut OrderFinder {
        if self.orders.len() > MAX_GATEWAYS {
            self.orders.clear();
        }
        self.orders.entry(origin.sender).or_default()
    }

    fn read(
        &mut self,
        now: Duration,
        origin: &Origin,
        Key { source, pgn, .. }: Key,
        data: &[u8],
        known: Known,
    ) -> Outcome {
        let reading = match pgn {
            POSITION_RAPID => Reading::Fix(self.receivers.rapid_position(source, data)?),
            COURSE_AND_SPEED => Reading::Motion(self.receivers.motion(source, data)?),
            GNSS_POSITION => Reading::Fix(self.receivers.position(source, data)?),
            AIS_SAFETY_BROADCAST => Reading::Ais(ais::safety_broadcast(data).ok_or(Unusable::Field("AIS text"))?),
            DSC_CALL => Reading::BusCall(self.radios.call(now, source, origin.route(Some(source)), data, known)?),
            _ => match ais::position(pgn, data).ok_or(Unusable::Field("AIS report"))? {
                // A transponder puts its own reports on the bus too.
                Ais::Position { mmsi, .. } if Some(mmsi) == known.own => return Ok(None),
                report => Reading::Ais(report),
            },
        };
        Ok(Some(reading))
    }

    /// How many fast packets have been given up on since the last time of asking.
    pub fn take_dropped(&mut self, now: Duration) -> u64 {
        self.fast_packets.expire(now);
        // What was begun from frames read the wrong way round was never a packet. So until the
        // order is known, counting waits for the packets that may yet show it.
        let may_wait = self.deadline().is_some() && self.fast_packets.dropped.len() < MAX_UNCOUNTED;
        let mut count = 0;
        self.fast_packets.dropped.retain(|key| {
            let order = self.orders.get(&key.sender).and_then(|finder| finder.order);
            match (key.tried_as, order) {
                (Some(_), None) if may_wait => return true,
                (Some(tried), Some(right)) if tried != right => {}
                _ => count += 1,
            }
            false
        });
        count
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.fast_packets.deadline()
    }
}
