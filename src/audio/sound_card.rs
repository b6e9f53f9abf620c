//! What ALSA says of a sound card: which one a name leads to, and whether its mixer is muted.

use alsa::{
    PCM,
    mixer::{Mixer, Selem, SelemChannelId},
};

use super::device::StreamDirection;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SoundCard {
    number: i32,
    device: u32,
}

impl SoundCard {
    /// Opens the device for a moment. `None` if it is busy, or is not on a card.
    pub fn behind(name: &str, direction: StreamDirection) -> Option<Self> {
        let direction = if direction == StreamDirection::Input {
            alsa::Direction::Capture
        } else {
            alsa::Direction::Playback
        };
        if name.contains('\0') {
            return None;
        }
        let info = PCM::new(name, direction, true).ok()?.info().ok()?;
        (info.get_card() >= 0).then(|| Self {
            number: info.get_card(),
            device: info.get_device(),
        })
    }

    pub fn socket(self) -> String {
        socket(&self.number.to_string(), &self.device.to_string())
    }

    /// A mixer that cannot be read says nothing.
    pub fn is_muted(self, direction: StreamDirection) -> bool {
        let Ok(mixer) = Mixer::new(&format!("hw:{}", self.number), false) else {
            return false;
        };
        let mut switches = Vec::new();
        for control in mixer.iter().filter_map(Selem::new) {
            let on = match direction {
                StreamDirection::Input if control.has_capture_switch() => {
                    control.get_capture_switch(SelemChannelId::mono())
                }
                StreamDirection::Output if control.has_playback_switch() => {
                    control.get_playback_switch(SelemChannelId::mono())
                }
                _ => continue,
            };
            if let (Ok(name), Ok(on)) = (control.get_id().get_name(), on) {
                switches.push((name.to_owned(), on != 0));
            }
        }
        // The mixer's usual controls are for the card's first device, and not for its HDMI.
        self.device == 0 && switches_mute(&switches, direction)
    }
}

/// Master and PCM are in series with everything. Of the sockets, one that is on is enough.
fn switches_mute(switches: &[(String, bool)], direction: StreamDirection) -> bool {
    let all_off = |counts: &dyn Fn(&str) -> bool| {
        let mut counted = switches.iter().filter(|(name, _)| counts(name)).peekable();
        counted.peek().is_some() && counted.all(|(_, on)| !on)
    };
    match direction {
        StreamDirection::Input => all_off(&|_| true),
        StreamDirection::Output => {
            all_off(&|name| name == "Master")
                || all_off(&|name| name == "PCM")
                || all_off(&|name| ["Speaker", "Headphone", "Line Out", "Front"].contains(&name))
        }
    }
}

/// A card is given by its number or by its name.
pub fn socket(card: &str, device: &str) -> String {
    let number = std::fs::read_link(format!("/proc/asound/{card}")).ok();
    let number = number.as_ref().and_then(|path| path.to_str()?.strip_prefix("card"));
    format!("card {} device {device}", number.unwrap_or(card))
}

/// From a name such as `plughw:CARD=CODEC,DEV=0` or `hw:1,0`.
pub fn socket_in_name(name: &str) -> Option<String> {
    let (_, arguments) = name.split_once(':')?;
    let mut arguments = arguments.split(',');
    let card = arguments.next()?.trim_start_matches("CARD=");
    let device = arguments.next().map_or("0", |device| device.trim_start_matches("DEV="));
    Some(socket(card, device))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alsas_names_for_one_socket_agree() {
        let names = [
            "hw:CARD=Radio9,DEV=0",
            "plughw:Radio9,0",
            "sysdefault:CARD=Radio9",
            "dmix:CARD=Radio9,DEV=0",
        ];
        assert!(
            names
                .iter()
                .all(|name| socket_in_name(name) == Some(socket("Radio9", "0")))
        );
        assert_ne!(socket_in_name("hw:CARD=Radio9,DEV=3"), socket_in_name(names[0]));
        assert_eq!(socket_in_name("default"), None);
    }

    #[test]
    fn a_card_is_muted_by_its_master_or_by_all_of_its_sockets() {
        let muted = |switches: &[(&str, bool)], direction| {
            switches_mute(
                &switches
                    .iter()
                    .map(|(name, on)| ((*name).to_owned(), *on))
                    .collect::<Vec<_>>(),
                direction,
            )
        };
        assert!(muted(&[("Master", false), ("Speaker", true)], StreamDirection::Output));
        assert!(muted(
            &[("Master", true), ("Speaker", false), ("Headphone", false)],
            StreamDirection::Output
        ));
        assert!(!muted(
            &[("Speaker", false), ("Headphone", true), ("Mic", false)],
            StreamDirection::Output
        ));
        assert!(muted(&[("Mic", false)], StreamDirection::Input));
        assert!(
            !muted(&[("Mic", false), ("Line", true)], StreamDirection::Input) && !muted(&[], StreamDirection::Input)
        );
    }
}
