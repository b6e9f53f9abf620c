//! The words of the voice cancel, as a telex (5.4.2.11.1).

use chrono::{DateTime, Utc};

use crate::{
    controller::{Refusal, Ship},
    dsc::{DistressBand, Position},
    modem::Telex,
};

/// With these the longest cancel takes no longer than five alerts, which every key-down limit allows.
const MAX_NAME: usize = 30;
const MAX_CALL_SIGN: usize = 10;

impl Ship {
    pub fn may_cancel_by_telex(&self) -> Result<(), Refusal> {
        self.sender()?;
        if self.is_vhf() {
            Err(Refusal::NotAvailable)
        } else if !self.setup.telex_cancel {
            Err(Refusal::SwitchedOff)
        } else if !self.radio.tunes {
            Err(Refusal::CannotTune)
        } else {
            Ok(())
        }
    }

    pub fn compose_telex_cancel(&self, alert_time: DateTime<Utc>, band: DistressBand) -> Telex {
        let mut identity = vec![
            shortened(&self.name, MAX_NAME),
            shortened(&self.call_sign, MAX_CALL_SIGN),
        ];
        identity.extend(self.mmsi.map(|mmsi| format!("MMSI {mmsi}")));
        let mut lines = vec!["ALL STATIONS".to_owned(), format!("THIS IS {}", identity.join(" "))];
        lines.extend(self.position().map(position_line));
        lines.push(format!(
            "PLEASE CANCEL MY DISTRESS ALERT OF {} UTC",
            alert_time.format("%H:%M")
        ));
        lines.push("NNNN".to_owned());
        Telex::new(band.telex(), &lines.join("\n"))
    }
}

fn shortened(name: &str, length: usize) -> String {
    Telex::printable(name).chars().take(length).collect()
}

/// To a tenth of a minute, as it is spoken.
fn position_line(position: Position) -> String {
    let angle = |degrees: f64, width: usize, [positive, negative]: [char; 2]| {
        let tenths = (degrees.abs() * 600.0).round() as u32;
        let side = if degrees < 0.0 { negative } else { positive };
        format!(
            "{:0width$}-{:02}.{}{side}",
            tenths / 600,
            tenths % 600 / 10,
            tenths % 10
        )
    };
    format!(
        "POSITION {} {}",
        angle(position.lat(), 2, ['N', 'S']),
        angle(position.lon(), 3, ['E', 'W'])
    )
}
