//! Where a software radio is tuned, and how wide, so that it holds the wanted frequencies.

use crate::{
    dsc::{Band, DistressBand, Frequency, plan},
    modem::IqReceiver,
};

/// The lower is enough for one band. The higher is the most that a dongle gives without losing samples.
const SAMPLE_RATES: [u32; 2] = [1_024_000, 2_400_000];
/// Between channels 70 and 16, and off their midpoint so that neither lies on the other's mirror image.
const VHF_CENTRE_HZ: u32 = 156_687_500;
/// From a dongle's spike at the centre, and from the mirror image of another wanted frequency. Assumed.
const CLEARANCE_HZ: u32 = 25_000;
/// Beyond this share of the span, a dongle's filter lets other signals fold in. Assumed.
const USABLE_PERCENT: u32 = 92;
/// Every centre is a multiple of this.
const STEP_HZ: u32 = 5000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub centre_hz: u32,
    pub sample_rate: u32,
    /// Those wanted, then the others within it on which a ship is called.
    pub frequencies: Vec<Frequency>,
}

impl Span {
    /// The narrowest that holds them all.
    pub fn holding(band: Band, wanted: &[Frequency]) -> Result<Self, String> {
        if let Some(other) = wanted.iter().find(|&&it| it.is_vhf() && it != Frequency::CHANNEL_70) {
            return Err(format!("channel {other} carries no DSC: only channel 70 does"));
        }
        if wanted == [Frequency::CHANNEL_70] {
            return Ok(Self::at(band, VHF_CENTRE_HZ, SAMPLE_RATES[0], wanted));
        }
        let hertz: Vec<u32> = wanted.iter().filter_map(|&frequency| hertz(frequency)).collect();
        let (Some(&lowest), Some(&highest)) = (hertz.iter().min(), hertz.iter().max()) else {
            return Err("it has no frequency to watch".to_owned());
        };
        for sample_rate in SAMPLE_RATES {
            let holds_all = |centre| wanted.iter().all(|&it| holds(centre, sample_rate, it));
            let best = (lowest.saturating_sub(sample_rate / 2) / STEP_HZ..=(highest + sample_rate / 2) / STEP_HZ)
                .map(|step| step * STEP_HZ)
                .filter(|&centre| is_clear(centre, &hertz) && holds_all(centre))
                .min_by_key(|centre| centre.abs_diff(lowest.midpoint(highest)));
            if let Some(centre) = best {
                return Ok(Self::at(band, centre, sample_rate, wanted));
            }
        }
        Err(format!(
            "{} and {} kHz are too far apart for one software radio, which spans about 2 MHz: give each its own",
            Frequency::Hz(lowest),
            Frequency::Hz(highest)
        ))
    }

    fn at(band: Band, centre_hz: u32, sample_rate: u32, wanted: &[Frequency]) -> Self {
        let distress = band.distress_bands().into_iter().map(DistressBand::dsc);
        let routine = plan::calling_frequencies(band)
            .into_iter()
            .map(|ship| plan::coast_side(ship).unwrap_or(ship));
        let mut frequencies = wanted.to_vec();
        for frequency in distress.chain(routine) {
            if !frequencies.contains(&frequency) && holds(centre_hz, sample_rate, frequency) {
                frequencies.push(frequency);
            }
        }
        Self {
            centre_hz,
            sample_rate,
            frequencies,
        }
    }
}

fn holds(centre_hz: u32, sample_rate: u32, frequency: Frequency) -> bool {
    IqReceiver::holds(centre_hz, sample_rate / 100 * USABLE_PERCENT, frequency)
}

fn hertz(frequency: Frequency) -> Option<u32> {
    match frequency {
        Frequency::Hz(hertz) => Some(hertz),
        _ => None,
    }
}

/// A frequency's mirror image lies as far on the other side of the centre. Its own image counts too, which keeps
/// it off the centre.
fn is_clear(centre: u32, wanted: &[u32]) -> bool {
    wanted.iter().all(|one| {
        wanted
            .iter()
            .all(|other| (one + other).abs_diff(2 * centre) >= 2 * CLEARANCE_HZ)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(list: &[f64]) -> Result<Span, String> {
        let wanted: Vec<Frequency> = list.iter().map(|&khz| Frequency::khz(khz)).collect();
        Span::holding(Band::MfHf, &wanted)
    }

    #[test]
    fn on_vhf_it_holds_channel_16_too() {
        let span = Span::holding(Band::Vhf, &[Frequency::CHANNEL_70]).unwrap();
        for hertz in [156_525_000_u32, 156_800_000] {
            assert!((25_000..400_000).contains(&hertz.abs_diff(span.centre_hz)));
        }
        assert!(Span::holding(Band::Vhf, &[Frequency::Vhf(16)]).is_err());
    }

    #[test]
    fn neighbouring_distress_frequencies_share_a_span_and_none_is_at_its_centre() {
        for (list, rate) in [
            (&[2187.5][..], 1_024_000),
            (&[16804.5], 1_024_000),
            (&[2187.5, 4207.5], 2_400_000),
            (&[4207.5, 6312.0], 2_400_000),
            (&[6312.0, 8414.5], 2_400_000),
        ] {
            let span = span(list).unwrap();
            assert_eq!(span.sample_rate, rate);
            for khz in list {
                assert!((20_000..rate / 2).contains(&span.centre_hz.abs_diff((khz * 1000.0) as u32)));
            }
        }
    }

    #[test]
    fn the_routine_frequency_beside_2187_5_is_heard_as_well() {
        assert_eq!(
            span(&[2187.5]).unwrap().frequencies,
            [2187.5, 2177.0].map(Frequency::khz)
        );
    }

    #[test]
    fn frequencies_that_no_span_holds_are_named() {
        let error = span(&[4207.5, 8414.5, 2187.5]).unwrap_err();
        assert!(error.starts_with("2187.5 and 8414.5 kHz are too far apart"), "{error}");
    }
}
