//! The ship's instruments: IEC 61162-1 ("NMEA 0183") lines to typed values and back, and NMEA 2000
//! by way of gateways. Neither standard was available: layouts are from makers' manuals, canboat and
//! captured traffic.

mod ais;
mod alerts;
mod calls;
mod health;
mod line;
mod line_reader;
mod meaning;
mod nmea2000;
mod origin;
mod outcome;
mod plotter;
mod position;
mod reading;
mod sender_lines;
mod unusable;

#[cfg(test)]
mod tests;

pub use alerts::{Alert, AlertCommand, PanelState, alert_list, heartbeat};
pub use calls::{CallReport, ExpansionReport};
pub use health::{InputFault, LikelyCause};
pub use line::{DATAGRAM_HEADER, Line, Sentence, Splitter};
pub use line_reader::{LineCounts, LineReader, is_legible};
#[cfg(test)]
pub use meaning::Meaning;
pub use origin::{Checksum, Origin, ROUTES_AGREE_WITHIN};
pub use outcome::Outcome;
pub use plotter::report;
pub use position::{GnssFix, Motion};
pub use reading::{BusCall, Known, Reading};
pub use sender_lines::{Delivery, SenderLines};
pub use unusable::Unusable;
