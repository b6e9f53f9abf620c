//! Why a recording with something like a signal in it gave no call.

use std::{ops::RangeInclusive, time::Duration};

use super::band::SignalBand;
use crate::modem::{Finding, Pitch};

/// DSC's 170 Hz, as closely as the spectrum shows it.
const SHIFT_HZ: RangeInclusive<usize> = 135..=195;

/// `band` is the only one that was listened for, if one was given.
pub fn of(finding: Finding, time: Duration, band: Option<SignalBand>) -> String {
    let what = match finding {
        Finding::Carrier(hz) if !Pitch::CENTRES.contains(&(hz as u32)) => {
            format!(
                "a tone at about {hz} Hz, on the edge of the audio. If it is one of a call's two, retune the receiver"
            )
        }
        Finding::Carrier(hz) => format!("a steady tone at about {hz} Hz, which is a carrier or a whistle and no call"),
        Finding::VhfTones if band == Some(SignalBand::Hf) => {
            "what looks like VHF DSC. Try it without --band hf".to_owned()
        }
        Finding::VhfTones => "what looks like 1200-baud data, but with no DSC phasing. It may be another mode, such \
                              as packet, or a call whose start is missing or that is badly distorted"
            .to_owned(),
        Finding::TwoTones(low, high) => {
            format!(
                "a pair of tones, at about {low} and {high} Hz. {}",
                of_tones(low, high, band)
            )
        }
    };
    format!("By {} s there is {what}", time.as_secs() + 1)
}

fn of_tones(low: usize, high: usize, band: Option<SignalBand>) -> String {
    let (lowest, highest) = Pitch::CENTRES.into_inner();
    if !SHIFT_HZ.contains(&(high - low)) {
        format!(
            "They are about {} Hz apart, and those of MF/HF DSC are 170. It is another mode, or the sample rate is wrong",
            high - low
        )
    } else if band == Some(SignalBand::Vhf) {
        "That looks like MF/HF DSC. Try it without --band vhf".to_owned()
    } else if !Pitch::CENTRES.contains(&(low.midpoint(high) as u32)) {
        format!("Only centres from {lowest} to {highest} Hz are searched, so retune the receiver")
    } else {
        "That suits MF/HF DSC, but no phasing was heard. It may be NAVTEX, telex or RTTY, a call whose start is \
         missing, or a sample rate that is a little wrong"
            .to_owned()
    }
}
