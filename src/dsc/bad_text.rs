//! Why typed text was refused.

/// Typed text that is not the value it should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(
    feature = "app",
    derive(strum::IntoStaticStr, strum::EnumIter),
    strum(serialize_all = "kebab-case")
)]
#[non_exhaustive]
pub enum BadText {
    /// Not an MMSI.
    #[error("an MMSI has nine digits, not all of them zero")]
    Mmsi,
    /// An MMSI, but not a group's.
    #[error("a group's MMSI begins with one zero")]
    Group,
    /// Not a position.
    #[error("a position is written like 50 15.2N 4 7.5W or 50.25,-4.125")]
    Position,
    /// A position with a number out of range.
    #[error("a latitude is at most 90 degrees, a longitude at most 180, and minutes are under 60")]
    PositionRange,
    /// Not a time of day.
    #[error("a time is written like 14:05")]
    Time,
    /// Neither a channel nor a frequency.
    #[error("a channel is a VHF channel number, or a frequency in kHz or MHz")]
    Frequency,
    /// Not an area.
    #[error("an area is 1 to 99 degrees high and wide, or has a radius above zero")]
    Area,
    /// Not a list of symbols.
    #[error("a symbol is a number from 0 to 127, or ? if it is damaged")]
    Symbol,
}
