//! How a radio is connected, as the settings and the command line say it.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::sdr::{Sdr, Span};
use crate::{
    dsc::{Band, Frequency},
    links::{Baud, Link, ModemLine},
    modem::Pitch,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Wiring {
    pub audio_in: Vec<AudioIn>,
    pub sdr: Vec<Sdr>,
    pub audio_out: Option<String>,
    pub rig: Option<RigLink>,
    /// If none is given: by the rig if it can, and otherwise by VOX.
    pub ptt: Option<Ptt>,
    pub data_mode: DataMode,
    pub key_input: KeyInput,
    /// A call fails if the rig's meter shows no power.
    pub check_power: bool,
    /// Where a radio that we cannot tune has been left. By default, channel 70 or 2187.5 kHz.
    pub fixed_on: Option<Frequency>,
    /// What a lone receiver watches. By default, the distress frequencies.
    pub scan: Vec<Frequency>,
    /// How far below a DSC frequency the dial is set, in Hz. Upper sideband needs the pitch.
    pub dial_offset: i32,
    /// The Hz midway between the MF/HF tones, from the radio and to it.
    pub pitch: u32,
    /// The tones change places, as on lower sideband.
    pub inverted: bool,
    /// The same for the watch receivers' sound, where that differs from the radio's.
    pub watch_pitch: Option<u32>,
    pub watch_inverted: Option<bool>,
    /// Found by asking, if none is given.
    pub icom_id: Option<u8>,
    pub lead_in_ms: u32,
    pub tail_ms: u32,
    pub dwell_ms: u32,
    pub max_key_down_s: u32,
    /// Of full scale.
    pub level_percent: u32,
}

impl Default for Wiring {
    fn default() -> Self {
        Self {
            audio_in: Vec::new(),
            sdr: Vec::new(),
            audio_out: None,
            rig: None,
            ptt: None,
            data_mode: DataMode::Keep,
            key_input: KeyInput::Auto,
            check_power: true,
            fixed_on: None,
            scan: Vec::new(),
            dial_offset: 1700,
            pitch: Pitch::STANDARD.centre,
            inverted: false,
            watch_pitch: None,
            watch_inverted: None,
            icom_id: None,
            lead_in_ms: 150,
            tail_ms: 60,
            dwell_ms: 300,
            max_key_down_s: 60,
            level_percent: 50,
        }
    }
}

impl Wiring {
    pub fn is_used(&self) -> bool {
        self.has_receiver() || self.audio_out.is_some() || self.rig.is_some()
    }

    pub fn has_receiver(&self) -> bool {
        !self.audio_in.is_empty() || !self.sdr.is_empty()
    }

    /// Of MF/HF sound, both ways: a sideband radio sends on the frequency that it hears at the same pitch.
    pub fn radio_pitch(&self) -> Pitch {
        Pitch {
            centre: self.pitch,
            inverted: self.inverted,
        }
    }

    pub fn watch_receiver_pitch(&self) -> Pitch {
        Pitch {
            centre: self.watch_pitch.unwrap_or(self.pitch),
            inverted: self.watch_inverted.unwrap_or(self.inverted),
        }
    }

    /// A dial that was set for the old pitch moves too, so that calls stay on their frequency.
    pub fn set_pitch(&mut self, pitch: u32) {
        if self.dial_offset == self.pitch.cast_signed() {
            self.dial_offset = pitch.cast_signed();
        }
        self.pitch = pitch;
    }

    /// The place in `audio_in` of the radio's own receiver.
    pub fn own_input(&self) -> Option<usize> {
        self.audio_in.iter().position(|input| input.watch.is_none())
    }

    pub fn keying(&self) -> Ptt {
        let by_rig = matches!(self.rig, Some(RigLink::Icom(_) | RigLink::Rigctld(_)));
        self.ptt.clone().unwrap_or(if by_rig { Ptt::Rig } else { Ptt::Vox })
    }

    /// The one frequency of a radio with no rig control.
    pub fn fixed_frequency(&self, band: Band) -> Option<Frequency> {
        let only_watches = self
            .audio_in
            .iter()
            .map(|input| input.watch)
            .chain(self.sdr.iter().flat_map(|sdr| sdr.watches(band)).map(Some))
            .collect::<Option<Vec<_>>>()
            .and_then(|all| all.first().copied());
        if self.rig.is_some() {
            return None;
        }
        Some(self.fixed_on.or(only_watches).unwrap_or(band.home().dsc()))
    }

    pub fn keys_on(&self, link: &Link) -> bool {
        matches!(&self.ptt, Some(Ptt::Line(line)) if Link::of(line).is_same(link))
    }

    /// Whether the link is the rig's control port, or keys the transmitter.
    pub fn leads_to_radio(&self, link: &Link) -> bool {
        self.keys_on(link) || self.rig.as_ref().is_some_and(|rig| rig.link().is_same(link))
    }

    /// The first thing that cannot work.
    pub fn fault(&self, band: Band) -> Option<String> {
        let named = self
            .audio_in
            .iter()
            .filter_map(|input| input.watch)
            .chain(self.sdr.iter().flat_map(|sdr| sdr.watches(band)))
            .chain(self.fixed_on)
            .chain(self.scan.iter().copied());
        let unreachable = named.into_iter().find(|&frequency| !band.reaches(frequency));
        // We put a rig on upper sideband. Only one that places the tones itself can give them otherwise.
        let we_place_tones = band != Band::Vhf && self.rig.is_some() && self.dial_offset != 0;
        let checks = [
            (
                self.keying() == Ptt::Rig && !matches!(self.rig, Some(RigLink::Icom(_) | RigLink::Rigctld(_))),
                "keying by the rig needs an icom: or rigctld: rig",
            ),
            (
                self.ptt.is_some() && self.audio_out.is_none(),
                "keying needs an audio output",
            ),
            (
                self.audio_in.iter().filter(|input| input.watch.is_none()).count() > 1,
                "only one audio input can be the radio's own: give each other one its =KHZ",
            ),
            // Five alerts on MF/HF take 38 s.
            (
                !(45..=300).contains(&self.max_key_down_s),
                "max_key_down_s must be 45 to 300",
            ),
            (
                self.lead_in_ms.max(self.tail_ms) > 2000,
                "lead_in_ms and tail_ms must be at most 2000",
            ),
            (!(50..=5000).contains(&self.dwell_ms), "dwell_ms must be 50 to 5000"),
            (
                !(1..=100).contains(&self.level_percent),
                "level_percent must be 1 to 100",
            ),
            (
                self.dial_offset.unsigned_abs() > 3000,
                "dial_offset must be within 3000 Hz",
            ),
            (
                !Pitch::CENTRES.contains(&self.pitch) || !Pitch::CENTRES.contains(&self.watch_receiver_pitch().centre),
                "pitch and watch_pitch must be 400 to 2600 Hz",
            ),
            (
                we_place_tones && self.pitch != Pitch::STANDARD.centre && self.dial_offset != self.pitch.cast_signed(),
                "dial_offset must equal the pitch, or be 0: calls would go out off frequency",
            ),
            (
                we_place_tones && self.inverted,
                "a rig is tuned on upper sideband, so its tones are not inverted unless dial_offset is 0",
            ),
        ];
        let first = checks
            .into_iter()
            .find(|(wrong, _)| *wrong)
            .map(|(_, cause)| cause.to_owned());
        first
            .or(unreachable.map(|frequency| format!("a {} radio cannot be on {frequency}", <&str>::from(band))))
            .or_else(|| self.sdr_fault(band))
    }

    fn sdr_fault(&self, band: Band) -> Option<String> {
        for (index, sdr) in self.sdr.iter().enumerate() {
            if let Err(cause) = Span::holding(band, &sdr.watches(band)) {
                return Some(format!("{}: {cause}", sdr.name()));
            }
            if self.sdr[..index].iter().any(|other| other.link().is_same(&sdr.link())) {
                return Some(format!(
                    "{} is named twice, but serves one client: list its frequencies together",
                    sdr.name()
                ));
            }
        }
        None
    }
}

/// A sound input. With a frequency it is a watch receiver that stays there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct AudioIn {
    pub device: String,
    pub watch: Option<Frequency>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum RigLink {
    Icom(Link),
    Fsi(Link),
    Rigctld(Link),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Ptt {
    Rig,
    Vox,
    Line(ModemLine),
}

/// Whether DSC goes in the radio's data mode. Only `rigctld` has one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum DataMode {
    /// If the radio is found in it.
    #[default]
    Keep,
    On,
    Off,
}

/// Which input `rigctld` keys, on a radio that tells them apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum KeyInput {
    /// The data input, unless that is refused.
    #[default]
    Auto,
    Data,
    Microphone,
}

impl RigLink {
    pub fn link(&self) -> &Link {
        let (Self::Icom(link) | Self::Fsi(link) | Self::Rigctld(link)) = self;
        link
    }
}

impl FromStr for AudioIn {
    type Err = &'static str;

    /// An ALSA name can itself end in `DEV=0`, which is no frequency.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let split = text
            .rsplit_once('=')
            .filter(|(device, _)| !["CARD", "DEV", "DEVICE"].iter().any(|key| device.ends_with(key)));
        let watch = split
            .map(|(_, khz)| khz.parse())
            .transpose()
            .map_err(|_| "write DEVICE, or DEVICE=KHZ")?;
        let device = split.map_or(text, |(device, _)| device).to_owned();
        if device.is_empty() {
            Err("the device has no name")
        } else {
            Ok(Self { device, watch })
        }
    }
}

impl FromStr for RigLink {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let two_way = |link: &str| {
            link.parse().ok().filter(|link| {
                matches!(
                    link,
                    Link::Serial {
                        baud: Baud::Fixed(_),
                        ..
                    } | Link::Tcp(_)
                )
            })
        };
        let rig = match text.split_once(':') {
            Some(("icom", link)) => two_way(link).map(Self::Icom),
            Some(("fsi", link)) => two_way(link).map(Self::Fsi),
            Some(("rigctld", address)) => two_way(&format!("tcp://{address}")).map(Self::Rigctld),
            _ => None,
        };
        rig.ok_or("write icom:LINK, fsi:LINK or rigctld:HOST:PORT, where LINK is a serial port at a fixed rate or tcp://HOST:PORT")
    }
}

impl FromStr for Ptt {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "rig" => Ok(Self::Rig),
            "vox" => Ok(Self::Vox),
            _ => text
                .parse()
                .map(Self::Line)
                .map_err(|_| "write rig, vox, rts:PORT or dtr:PORT"),
        }
    }
}

impl fmt::Display for AudioIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.device)?;
        match self.watch {
            Some(watch) => write!(f, "={watch}"),
            None => Ok(()),
        }
    }
}

impl fmt::Display for RigLink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Icom(link) => write!(f, "icom:{link}"),
            Self::Fsi(link) => write!(f, "fsi:{link}"),
            Self::Rigctld(link) => write!(f, "rigctld:{}", link.to_string().trim_start_matches("tcp://")),
        }
    }
}

impl fmt::Display for Ptt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rig => f.write_str("rig"),
            Self::Vox => f.write_str("vox"),
            Self::Line(line) => line.fmt(f),
        }
    }
}

crate::stored_as_text!(AudioIn, RigLink, Ptt);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pitch_that_would_put_a_rigs_calls_off_frequency_is_refused() {
        let mut wiring = Wiring {
            rig: "rigctld:127.0.0.1:4532".parse().ok(),
            ..Wiring::default()
        };
        wiring.set_pitch(1500);
        assert_eq!((wiring.dial_offset, wiring.fault(Band::MfHf)), (1500, None));
        for (dial_offset, inverted, works) in [(1700, false, false), (1500, true, false), (0, true, true)] {
            let wiring = Wiring {
                dial_offset,
                inverted,
                ..wiring.clone()
            };
            assert_eq!(wiring.fault(Band::MfHf).is_none(), works, "{wiring:?}");
            assert_eq!(wiring.fault(Band::Vhf), None);
        }
    }
}
