//! A software radio, as the settings and the command line name it.

use std::{fmt, ops::RangeInclusive, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::{
    dsc::{Band, Frequency},
    links::Link,
};

const USAGE: &str = "write rtl_tcp:HOST:PORT[=KHZ,...], then any of /gain=DB, /ppm=ERROR and /direct=off|i|q";

/// Written as `rtl_tcp:HOST:PORT[=KHZ,...][/gain=DB][/ppm=ERROR][/direct=off|i|q]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Sdr {
    /// `HOST:PORT`.
    pub address: String,
    /// Empty for the band's own distress frequency.
    pub frequencies: Vec<Frequency>,
    /// Each is found by the receiver, if none is given.
    pub gain_db: Option<f32>,
    pub error_ppm: Option<f32>,
    pub direct_sampling: DirectSampling,
}

/// Most dongles' tuners stop at 24 MHz. Below that, the aerial goes straight to one of the two converters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum DirectSampling {
    /// By the kind of tuner.
    #[default]
    Auto,
    Off,
    I,
    Q,
}

impl Sdr {
    /// Wider than any tuner that librtlsdr drives.
    pub const GAINS_DB: RangeInclusive<f32> = -10.0..=60.0;
    /// Twice what the worst crystals are said to be off.
    pub const ERRORS_PPM: RangeInclusive<f32> = -200.0..=200.0;

    pub fn name(&self) -> String {
        format!("rtl_tcp:{}", self.address)
    }

    pub fn link(&self) -> Link {
        Link::Tcp(self.address.clone())
    }

    pub fn watches(&self, band: Band) -> Vec<Frequency> {
        if self.frequencies.is_empty() {
            vec![band.home().dsc()]
        } else {
            self.frequencies.clone()
        }
    }

    fn set_option(&mut self, option: &str) -> Result<(), &'static str> {
        let within = |text: &str, range: RangeInclusive<f32>| text.parse().ok().filter(|value| range.contains(value));
        match option.split_once('=').ok_or(USAGE)? {
            ("gain", "auto") => self.gain_db = None,
            ("gain", text) => self.gain_db = Some(within(text, Self::GAINS_DB).ok_or("gain must be -10 to 60 dB")?),
            ("ppm", "auto") => self.error_ppm = None,
            ("ppm", text) => self.error_ppm = Some(within(text, Self::ERRORS_PPM).ok_or("ppm must be -200 to 200")?),
            ("direct", text) => self.direct_sampling = text.parse().map_err(|_| USAGE)?,
            _ => return Err(USAGE),
        }
        Ok(())
    }
}

fn frequency(text: &str) -> Result<Frequency, &'static str> {
    match text.trim() {
        // A software radio's user thinks in kHz, even on VHF.
        "156525" | "156525.0" => Ok(Frequency::CHANNEL_70),
        text => text
            .parse()
            .map_err(|_| "after the = write 70, or frequencies in kHz with commas between"),
    }
}

impl FromStr for Sdr {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut parts = text.trim().strip_prefix("rtl_tcp:").ok_or(USAGE)?.split('/');
        let first = parts.next().unwrap_or_default();
        let (address, list) = first.split_once('=').map_or((first, None), |(a, b)| (a, Some(b)));
        let Ok(Link::Tcp(address)) = format!("tcp://{address}").parse() else {
            return Err(USAGE);
        };
        let mut sdr = Self {
            address,
            frequencies: Vec::new(),
            gain_db: None,
            error_ppm: None,
            direct_sampling: DirectSampling::Auto,
        };
        for text in list.into_iter().flat_map(|list| list.split(',')) {
            let frequency = frequency(text)?;
            if !sdr.frequencies.contains(&frequency) {
                sdr.frequencies.push(frequency);
            }
        }
        for option in parts {
            sdr.set_option(option)?;
        }
        Ok(sdr)
    }
}

impl fmt::Display for Sdr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())?;
        for (index, frequency) in self.frequencies.iter().enumerate() {
            write!(f, "{}{frequency}", if index == 0 { '=' } else { ',' })?;
        }
        if let Some(gain) = self.gain_db {
            write!(f, "/gain={gain}")?;
        }
        if let Some(error) = self.error_ppm {
            write!(f, "/ppm={error}")?;
        }
        if self.direct_sampling != DirectSampling::Auto {
            write!(f, "/direct={}", <&str>::from(self.direct_sampling))?;
        }
        Ok(())
    }
}

crate::stored_as_text!(Sdr);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_stored_reads_back_the_same() {
        for text in [
            "rtl_tcp:127.0.0.1:1234",
            "rtl_tcp:[::1]:1234=70/ppm=-48.5",
            "rtl_tcp:mast:1234=2187.5,4207.5/gain=28/ppm=3/direct=q",
        ] {
            assert_eq!(text.parse::<Sdr>().unwrap().to_string(), text);
        }
        let in_khz: Sdr = "rtl_tcp:mast:1234=156525,70/gain=auto".parse().unwrap();
        assert_eq!(in_khz.to_string(), "rtl_tcp:mast:1234=70");
    }

    #[test]
    fn a_slip_is_refused() {
        for text in ["", "mast:1234", "rtl_tcp:mast", "rtl_tcp::1234", "rtl_tcp:mast:99999"] {
            assert!(text.parse::<Sdr>().is_err(), "{text}");
        }
        for tail in [
            "=",
            "=2187.5,",
            "=x",
            "/",
            "/gain=99",
            "/ppm=nan",
            "/direct=2",
            "/bias=on",
        ] {
            assert!(format!("rtl_tcp:mast:1234{tail}").parse::<Sdr>().is_err(), "{tail}");
        }
    }
}
