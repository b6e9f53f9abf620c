//! A beacon's AIS bursts (EN 300 338-6 Annex A; EN 304 113 Annex C).

use std::time::Duration;

use aivdm::{
    AisMessage, Cog, Heading, Latitude, Longitude, ManeuverIndicator, NavigationStatus, RateOfTurn, Sog, Timestamp,
    message::{PositionReportClassA, SafetyRelatedBroadcast},
    string::FixedStr,
};
use chrono::Timelike;
use rand::RngExt;

use super::actor::{ActorContext, Emission};
use crate::{dsc::Position, instruments::Sentence};

const SLOTS_PER_MINUTE: u32 = 2250;
const MINUTE: Duration = Duration::from_secs(60);
/// Between the messages of a burst: 75 slots.
const SPACING: Duration = Duration::from_secs(2);
const MESSAGES_PER_BURST: u32 = 8;
const BURSTS_PER_CYCLE: u32 = 8;

pub struct Bursts {
    /// The two messages 14 of a burst that has them.
    texts: [String; 2],
    test: bool,
    /// When the present burst began. `None` once a test is over.
    began: Option<Duration>,
    sent: u32,
    /// Slots from the eighth burst to the next.
    increment: u32,
    last_fix: Option<Position>,
}

impl Bursts {
    pub fn new(start: Duration, test: bool, texts: [String; 2]) -> Self {
        Self {
            texts,
            test,
            began: Some(start),
            sent: 0,
            increment: SLOTS_PER_MINUTE,
            last_fix: None,
        }
    }

    pub fn deadline(&self) -> Option<Duration> {
        Some(self.began? + SPACING * (self.sent % MESSAGES_PER_BURST))
    }

    /// Sends the message that is due, if one is. `fix` is what the beacon's receiver has now.
    pub fn wake(&mut self, fix: Option<Position>, context: &mut ActorContext) {
        if !context.is_due(self.deadline()) {
            return;
        }
        self.last_fix = fix.or(self.last_fix);
        let burst = self.sent / MESSAGES_PER_BURST % BURSTS_PER_CYCLE;
        let place = self.sent % MESSAGES_PER_BURST;
        if (burst, place) == (7, 0) {
            self.increment = context.rng.random_range(2025..=2475);
        }
        let mmsi = aivdm::Mmsi::from_raw(context.me.mmsi.to_string().parse().unwrap_or_default());
        let message = match (self.test, burst, place) {
            (true, _, 0) | (false, 0 | 4, 4) => text(mmsi, &self.texts[0]),
            (true, _, 7) | (false, 0 | 4, 5) => text(mmsi, &self.texts[1]),
            _ => self.report(mmsi, burst, fix.is_some(), context),
        };
        if let Some(sentence) = sentence(&message, if place.is_multiple_of(2) { "A" } else { "B" }) {
            context.emit(Emission::Ais(self.last_fix, sentence));
        }
        self.sent += 1;
        if place == MESSAGES_PER_BURST - 1 {
            let gap = if burst == 7 {
                MINUTE * self.increment / SLOTS_PER_MINUTE
            } else {
                MINUTE
            };
            self.began = if self.test {
                None
            } else {
                self.began.map(|began| began + gap)
            };
        }
    }

    fn report(&self, mmsi: aivdm::Mmsi, burst: u32, fresh: bool, context: &ActorContext) -> AisMessage {
        let utc = context.now.utc;
        let track = context.me.track;
        let time_out = if self.test { 0 } else { 7 - burst };
        let sub_message = match time_out {
            _ if self.test => 0,
            0 => self.increment,
            1 => (utc.hour() << 9) | (utc.minute() << 2),
            2 | 4 | 6 => (utc.second() * 1000 + utc.timestamp_subsec_millis()) * SLOTS_PER_MINUTE / 60_000,
            _ => 0,
        };
        let steps = |degrees: f64| (degrees * 600_000.0).round() as i32;
        let tenths = |value: f64, unknown| {
            if self.last_fix.is_some() {
                (value * 10.0) as u16
            } else {
                unknown
            }
        };
        AisMessage::PositionReportClassA(PositionReportClassA {
            message_type: 1,
            repeat_indicator: 0,
            mmsi,
            navigation_status: NavigationStatus::from_raw(if self.test { 15 } else { 14 }),
            rate_of_turn: RateOfTurn::from_raw(i8::MIN),
            sog: Sog::from_raw(tenths(track.knots, 1023)),
            position_accuracy: false,
            longitude: Longitude::from_raw(steps(self.last_fix.map_or(181.0, Position::lon))),
            latitude: Latitude::from_raw(steps(self.last_fix.map_or(91.0, Position::lat))),
            cog: Cog::from_raw(tenths(track.course.rem_euclid(360.0), 3600)),
            heading: Heading::from_raw(511),
            timestamp: Timestamp::from_raw(if fresh { utc.second() as u8 } else { 63 }),
            maneuver_indicator: ManeuverIndicator::from_raw(0),
            raim: false,
            radio_status: (if fresh { 0 } else { 3 << 17 }) | (time_out << 14) | sub_message,
        })
    }
}

fn text(mmsi: aivdm::Mmsi, text: &str) -> AisMessage {
    let letters = std::array::from_fn(|index| text.as_bytes().get(index).copied().unwrap_or(b'@'));
    let text = FixedStr::from_raw(letters, text.len());
    AisMessage::SafetyRelatedBroadcast(SafetyRelatedBroadcast {
        repeat_indicator: 0,
        mmsi,
        text,
    })
}

fn sentence(message: &AisMessage, channel: &str) -> Option<Sentence> {
    let mut buffer = [0; 64];
    let (payload, fill) = aivdm::encode_payload(message, &mut buffer).ok()?;
    Some(Sentence::new(
        "!AIVDM",
        &["1", "1", "", channel, str::from_utf8(payload).ok()?, &fill.to_string()],
    ))
}
