//! NMEA 2000, as gateways write it in text. The layouts are canboat's.

mod ais;
mod bus;
mod byte_order;
mod call;
mod fast_packet;
mod fields;
mod gateway;
mod gnss;
mod packet;

#[cfg(test)]
mod tests;

pub use bus::Bus;
pub use gateway::{is_part_of_frame, never_has_checksum, read_sentence, read_text};
