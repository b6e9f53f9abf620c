//! What the user has said of a recording, or its name says.

use std::path::Path;

use clap::ValueEnum;

use super::format::IqFormat;
use crate::{dsc::plan, modem::IqReceiver};

/// A smaller figure in a name is a sample rate or a bandwidth: the lowest marine band begins above 400 kHz.
const MIN_CENTRE_HZ: u32 = 400_000;

/// The options that describe a recording.
#[derive(Clone, Copy, Default)]
pub struct Description {
    pub format: Option<IqFormat>,
    pub sample_rate: Option<u32>,
    pub centre_hz: Option<u32>,
}

/// Such as `8414500`, `8414.5k` or `156.525MHz`.
pub fn hertz(text: &str) -> Option<u32> {
    let text = text.trim().to_ascii_lowercase();
    let text = text.strip_suffix("hz").unwrap_or(&text);
    let (number, unit) = match (text.strip_suffix('k'), text.strip_suffix('m')) {
        (Some(number), _) => (number, 1e3),
        (_, Some(number)) => (number, 1e6),
        _ => (text, 1.0),
    };
    whole_hertz(number.trim_end().parse::<f64>().ok()? * unit)
}

pub fn whole_hertz(hz: f64) -> Option<u32> {
    (0.0..=f64::from(u32::MAX)).contains(&hz).then(|| hz.round() as u32)
}

/// A file's name, in lower case.
#[derive(Default)]
pub struct Name(String);

impl Name {
    pub fn of(path: &Path) -> Self {
        Self(path.file_name().unwrap_or_default().to_string_lossy().to_lowercase())
    }

    /// That of a raw file, by its extension.
    pub fn format(&self) -> Option<IqFormat> {
        IqFormat::from_str(self.0.rsplit_once('.')?.1, false).ok()
    }

    pub fn says_iq(&self) -> bool {
        self.0
            .split(|c: char| !c.is_ascii_alphabetic())
            .any(|word| word == "iq")
    }

    /// As in `1024ksps`.
    pub fn sample_rate(&self) -> Option<u32> {
        self.figures("sps").next()
    }

    /// Of several frequencies, one that has a DSC frequency in its span.
    pub fn centre_hz(&self, sample_rate: u32) -> Option<u32> {
        let mut figures: Vec<u32> = self.figures("hz").chain(self.kiwi_frequency()).collect();
        figures.retain(|&hz| hz >= MIN_CENTRE_HZ);
        let holds_dsc = |&centre_hz: &u32| {
            plan::dsc_frequencies()
                .into_iter()
                .any(|frequency| IqReceiver::holds(centre_hz, sample_rate, frequency))
        };
        figures.iter().copied().find(holds_dsc).or(figures.first().copied())
    }

    /// Each number that has this unit after it, with or without `k` or `m`.
    fn figures<'a>(&'a self, unit: &'a str) -> impl Iterator<Item = u32> + 'a {
        self.0.match_indices(unit).filter_map(|(end, _)| {
            let before = &self.0[..end];
            let number = before.strip_suffix(['k', 'm']).unwrap_or(before).trim_end();
            let start = number.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').len();
            hertz(before[start..].trim_start_matches('.'))
        })
    }

    /// A KiwiSDR gives no unit. Its figure follows the time: in kHz if it has a point, and otherwise in Hz.
    fn kiwi_frequency(&self) -> Option<u32> {
        let (_, after_time) = self.0.strip_suffix("_iq.wav")?.split_once("z_")?;
        let figure = after_time.split('_').next()?;
        let unit = if figure.contains('.') { 1e3 } else { 1.0 };
        whole_hertz(figure.parse::<f64>().ok()? * unit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_gives_the_centre_and_not_the_rate_or_the_date() {
        for (name, centre_hz) in [
            ("SDRSharp_20260101_120000Z_156500000Hz_IQ.wav", Some(156_500_000)),
            ("HDSDR_20260101_120000Z_8414kHz_RF.wav", Some(8_414_000)),
            ("1024kHz wide.8414.5 kHz.cu8", Some(8_414_500)),
            ("été156.525MHz.cf32", Some(156_525_000)),
            ("20260101T120000Z_2187500_north_iq.wav", Some(2_187_500)),
            ("kiwi.example_2026-01-01T12_00_00Z_2187.50_iq.wav", Some(2_187_500)),
            ("7100kHz.wav", Some(7_100_000)),
            ("watch_48kHz_20260101.wav", None),
            ("hz.khz.99999999MHz.wav", None),
        ] {
            assert_eq!(Name::of(Path::new(name)).centre_hz(96_000), centre_hz, "{name}");
        }
    }
}
