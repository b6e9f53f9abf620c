//! Names for raw symbols (Table A1-3), for code that matches on a call too damaged to read.

pub const FORMAT_AREA: u8 = 102;
pub const FORMAT_ALERT: u8 = 112;
pub const FORMAT_GROUP: u8 = 114;
pub const FORMAT_ALL_SHIPS: u8 = 116;
pub const FORMAT_INDIVIDUAL: u8 = 120;
pub const FORMAT_TELEPHONE: u8 = 123;

pub const CATEGORY_DISTRESS: u8 = 112;

pub const TELECOMMAND_DISTRESS_ACK: u8 = 110;
pub const TELECOMMAND_DISTRESS_RELAY: u8 = 112;
pub const TELECOMMAND_POSITION: u8 = 121;

pub const NATURE_UNDESIGNATED: u8 = 107;

pub const END_REQUEST: u8 = 117;
pub const END_ANSWER: u8 = 122;
pub const END_PLAIN: u8 = 127;
