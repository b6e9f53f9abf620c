//! What is wrong, in words.

use super::context::ScreenContext;
use crate::station::{Part, Trouble};

/// One line, and any detail.
pub fn describe(cx: &ScreenContext, trouble: &Trouble) -> (String, Option<String>) {
    let key = match trouble {
        Trouble::Fault(fault) => {
            return match &fault.part {
                Part::Link(name) | Part::Radio(name) => {
                    (cx.fill("fault-link", &[("link", name)]), Some(fault.detail.clone()))
                }
                Part::Input(name, cause) => {
                    let key = format!("fault-input-{}", <&str>::from(cause));
                    (cx.fill(&key, &[("link", name)]), Some(fault.detail.clone()))
                }
                Part::NoRadio => (cx.name("fault", &fault.part), None),
                part => (cx.name("fault", part), Some(fault.detail.clone())),
            };
        }
        Trouble::Position(fault) => return (cx.name("position-fault", *fault), None),
        Trouble::NoIdentity => "notice-no-mmsi",
        Trouble::WatchAway => "notice-watch-away",
        Trouble::ListFull => "notice-list-full",
        Trouble::PositionCorrected => "notice-position-corrected",
        Trouble::NoDistressFrequency => "standby-no-distress-frequency",
        Trouble::ReceiverDown => "standby-receiver-down",
        Trouble::NoPosition => "standby-no-position",
    };
    (cx.text(key), None)
}
