//! The channel plans of Radio Regulations Appendices 17 and 18, and of the USA and Canada, read from `assets/`.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use strum::IntoEnumIterator;

use super::{Band, Channel, DistressBand, Frequency, Purpose};

/// Which VHF channels there are. A channel has the same frequencies in every plan that has it, and MF/HF is alike
/// in all.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::EnumIter,
)]
#[serde(rename_all = "kebab-case")]
#[strum(ascii_case_insensitive)]
pub enum ChannelPlan {
    #[default]
    #[serde(alias = "int")]
    #[strum(to_string = "international", serialize = "int")]
    International,
    #[serde(alias = "us")]
    #[strum(to_string = "usa", serialize = "us")]
    Usa,
    #[serde(alias = "can", alias = "ca")]
    #[strum(to_string = "canada", serialize = "can", serialize = "ca")]
    Canada,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum ChannelUse {
    Intership,
    Simplex,
    Duplex,
    FormerDuplex,
    ReceiveOnly,
    Distress,
    Data,
    Telex,
    Calling,
    Band,
}

#[derive(Deserialize)]
struct VhfRow(ChannelUse, u16, u16);

#[derive(Deserialize)]
struct HfRow(ChannelUse, f64, f64, f64, u32, Option<u32>);

struct PlannedChannel {
    usage: ChannelUse,
    ship: Frequency,
    coast: Frequency,
    number: Option<u32>,
}

static INTERNATIONAL: LazyLock<Vec<PlannedChannel>> =
    LazyLock::new(|| read(include_str!("../../assets/channels-vhf.csv")));
static USA: LazyLock<Vec<PlannedChannel>> = LazyLock::new(|| read(include_str!("../../assets/channels-vhf-usa.csv")));
static CANADA: LazyLock<Vec<PlannedChannel>> =
    LazyLock::new(|| read(include_str!("../../assets/channels-vhf-canada.csv")));

fn read(vhf_table: &'static str) -> Vec<PlannedChannel> {
    let vhf = rows(vhf_table).flat_map(|VhfRow(usage, first, last)| {
        (first..=last).map(Frequency::Vhf).map(move |ship| PlannedChannel {
            usage,
            ship,
            coast: ship,
            number: None,
        })
    });
    let hf = rows(include_str!("../../assets/channels-mfhf.csv")).flat_map(
        |HfRow(usage, ship, coast, step, count, first)| {
            (0..count).map(move |i| PlannedChannel {
                usage,
                ship: Frequency::khz(ship + step * f64::from(i)),
                coast: Frequency::khz(coast + step * f64::from(i)),
                number: first.map(|first| first + i),
            })
        },
    );
    vhf.chain(hf).collect()
}

/// A row that cannot be read ends the list, which the tests of the last rows then show.
fn rows<T: DeserializeOwned>(text: &'static str) -> impl Iterator<Item = T> {
    csv::ReaderBuilder::new()
        .comment(Some(b'#'))
        .from_reader(text.as_bytes())
        .into_deserialize()
        .map_while(Result::ok)
}

fn entries(usage: ChannelUse) -> impl Iterator<Item = &'static PlannedChannel> {
    INTERNATIONAL.iter().filter(move |entry| entry.usage == usage)
}

/// The lower edge of the maritime band that holds an MF/HF frequency.
fn band_of(frequency: Frequency) -> Option<Frequency> {
    entries(ChannelUse::Band)
        .find(|band| (band.ship..=band.coast).contains(&frequency))
        .map(|band| band.ship)
}

/// Whether it is kept for distress and safety traffic.
pub fn is_distress(channel: Channel) -> bool {
    channel.receive.is_distress() || channel.transmit.is_distress()
}

/// A bare number was read as a VHF channel. On MF/HF it is a duplex channel's number, or kHz.
/// One such as 2021 was read as kHz, and on VHF is a channel.
pub fn as_meant(band: Band, channel: Channel) -> Channel {
    match channel.receive {
        Frequency::Vhf(number) if band != Band::Vhf => {
            duplex(Frequency::Numbered(number.into())).unwrap_or(Frequency::khz(number.into()).into())
        }
        on @ Frequency::Hz(hz @ 2_001_000..2_100_000)
            if band == Band::Vhf && hz % 1000 == 0 && channel.transmit == on =>
        {
            Frequency::Vhf((hz / 1000) as u16).into()
        }
        // 1201 can only be a channel, but 2201 is a frequency unless it is written ch2201.
        on @ Frequency::Hz(hz) if hz % 1000 == 0 && band_of(on).is_none() && channel.transmit == on => {
            duplex(Frequency::Numbered(hz / 1000)).unwrap_or(channel)
        }
        _ => channel,
    }
}

impl ChannelPlan {
    fn channels(self) -> &'static [PlannedChannel] {
        match self {
            Self::International => &INTERNATIONAL,
            Self::Usa => &USA,
            Self::Canada => &CANADA,
        }
    }

    fn vhf_use(self, number: u16) -> Option<ChannelUse> {
        let entry = self
            .channels()
            .iter()
            .find(|entry| entry.ship == Frequency::Vhf(number));
        entry.map(|entry| entry.usage)
    }

    /// The channel that is meant here. In North America, 22 is said for 1022, and 88A for 88.
    pub fn local(self, channel: Channel) -> Channel {
        let Frequency::Vhf(number) = channel.receive else {
            return channel;
        };
        if self == Self::International || channel.transmit != channel.receive || self.vhf_use(number).is_some() {
            return channel;
        }
        let other = match number {
            ..100 => number + 1000,
            1000..1100 => number - 1000,
            _ => return channel,
        };
        match self.vhf_use(other) {
            Some(ChannelUse::Simplex | ChannelUse::Intership) => Frequency::Vhf(other).into(),
            _ => channel,
        }
    }

    /// The older name that North America still uses for a four-digit channel, such as `22A`.
    pub fn letter_name(self, channel: Channel) -> Option<String> {
        match self.local(channel).receive {
            _ if self == Self::International => None,
            Frequency::Vhf(number @ 1001..1100) => Some(format!("{:02}A", number - 1000)),
            Frequency::Vhf(number @ 2001..2100) => Some(format!("{:02}B", number - 2000)),
            _ => None,
        }
    }

    /// Whether it carries a coast station's broadcasts, and no ship may transmit on it.
    pub fn is_receive_only(self, channel: Channel) -> bool {
        matches!(channel.receive, Frequency::Vhf(number) if self.vhf_use(number) == Some(ChannelUse::ReceiveOnly))
    }

    /// Whether a radio of this kind can carry traffic of this `mode` on `channel`, both ways.
    pub fn is_workable(self, band: Band, channel: Channel, mode: Purpose) -> bool {
        let channel = self.local(channel);
        [channel.receive, channel.transmit].into_iter().all(|frequency| {
            let allowed = match frequency {
                Frequency::Vhf(_) if channel.receive != channel.transmit => false,
                Frequency::Vhf(number) => match self.vhf_use(number) {
                    None | Some(ChannelUse::ReceiveOnly) => false,
                    Some(ChannelUse::Data) => mode.is_data(),
                    Some(_) => true,
                },
                _ => band_of(frequency).is_some() && !is_dsc(frequency) && (mode.is_data() || !frequency.is_long()),
            };
            allowed && band.reaches(frequency)
        })
    }

    /// Simplex channels for talking to ships, best first, in the band of the call (Part 2 Annex C).
    pub fn proposals(self, dsc: Frequency, mode: Purpose) -> Vec<Frequency> {
        let usage = match dsc {
            Frequency::Vhf(_) => ChannelUse::Intership,
            _ if mode.is_data() => ChannelUse::Telex,
            _ => ChannelUse::Simplex,
        };
        self.channels()
            .iter()
            .filter(|entry| entry.usage == usage && band_of(entry.ship) == band_of(dsc))
            .map(|entry| entry.ship)
            .collect()
    }
}

/// Channel 70, and the MF and HF frequencies for distress and for calling.
pub fn dsc_frequencies() -> Vec<Frequency> {
    let calling = entries(ChannelUse::Calling).flat_map(|pair| [pair.ship, pair.coast]);
    let mut frequencies: Vec<Frequency> = DistressBand::iter().map(DistressBand::dsc).chain(calling).collect();
    frequencies.sort();
    frequencies.dedup();
    frequencies
}

fn is_dsc(frequency: Frequency) -> bool {
    DistressBand::of(frequency).is_some()
        || entries(ChannelUse::Calling).any(|pair| pair.ship == frequency || pair.coast == frequency)
}

/// The frequencies on which a ship may start a routine call.
pub fn calling_frequencies(band: Band) -> Vec<Frequency> {
    let all = entries(ChannelUse::Calling)
        .map(|pair| pair.ship)
        .chain([Frequency::CHANNEL_70]);
    all.filter(|&frequency| band.reaches(frequency)).collect()
}

/// Where a coast station answers a call made on `ship`, if that is a duplex calling channel.
pub fn coast_side(ship: Frequency) -> Option<Frequency> {
    entries(ChannelUse::Calling)
        .find(|pair| pair.ship == ship && pair.coast != ship)
        .map(|pair| pair.coast)
}

/// Where a ship answers a coast station's call heard on `coast`, if that is a duplex channel.
pub fn ship_side(coast: Frequency) -> Option<Frequency> {
    entries(ChannelUse::Calling)
        .find(|pair| pair.coast == coast && pair.ship != coast)
        .map(|pair| pair.ship)
}

/// The duplex telephone channel with this number, or with this frequency as either half.
pub fn duplex(frequency: Frequency) -> Option<Channel> {
    entries(ChannelUse::Duplex)
        .find(|entry| {
            [
                Some(entry.ship),
                Some(entry.coast),
                entry.number.map(Frequency::Numbered),
            ]
            .contains(&Some(frequency))
        })
        .map(|entry| Channel {
            receive: entry.coast,
            transmit: entry.ship,
        })
}

/// Whether the frequency is one for telex, which is named by its centre and not its carrier.
pub fn is_telex(frequency: Frequency) -> bool {
    let distress = DistressBand::iter().any(|band| band.telex() == frequency);
    !frequency.is_vhf()
        && (distress || frequency.is_long() || entries(ChannelUse::Telex).any(|entry| entry.ship == frequency))
}

/// Where a ship receives and transmits on a VHF channel. A 2xxx channel is for listening, but a microphone can
/// always be pressed: the transmitter is kept off the coast station's frequency.
pub fn vhf_hertz(channel: u16) -> Option<(u32, u32)> {
    let ship = match u32::from(channel % 1000) {
        number @ 1..=28 => 156_000_000 + 50_000 * number,
        number @ 60..=88 => 156_025_000 + 50_000 * (number - 60),
        _ => return None,
    };
    let duplex = entries(ChannelUse::Duplex)
        .chain(entries(ChannelUse::FormerDuplex))
        .any(|entry| entry.ship == Frequency::Vhf(channel));
    Some((
        if duplex || channel / 1000 == 2 {
            ship + 4_600_000
        } else {
            ship
        },
        ship,
    ))
}
