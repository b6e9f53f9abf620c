//! Software radios, channel 16, and the pitch of the MF/HF tones.

use std::time::{Duration, Instant};

use egui_kittest::kittest::NodeT;

use super::*;
use crate::{
    dsc::Frequency,
    modem::Pitch,
    radio::{Meter, OtherPitch, SdrReading},
    script::VoiceAction,
    store::RecordingId,
};

fn terminal(prefix: &str) -> Fixture {
    let mut fixture = Fixture::terminal(Some("200000001"));
    fixture.prefix = prefix.to_owned();
    fixture.line("$GPGLL,4223.0000,N,08250.0000,W,120000,A,A");
    fixture
}

fn is_disabled(fixture: &Fixture, label: &str) -> bool {
    fixture.control(label).accesskit_node().is_disabled()
}

#[test]
fn setting_up_a_software_radio() {
    let mut fixture = terminal("sdr");
    fixture.press("Setup").press("Radio").press("Add a software radio");
    assert!(is_disabled(
        fixture.enter("Gain, dB", "9").enter("Gain, dB", "9"),
        "Use this"
    ));
    fixture.press("Back").press("Add a software radio").press("Use this");
    fixture.state().view.radio_status.lock().meters = vec![Meter {
        open: true,
        level: 0.2,
        sdr: Some(SdrReading {
            frequencies: vec![Frequency::CHANNEL_70],
            level: 0.005,
            gain_step: Some((20, 29)),
            error_ppm: Some(48.7),
        }),
        ..Meter::named("rtl_tcp:127.0.0.1:1234".to_owned())
    }];
    fixture.press("Check").shot("check").press("Radio").press("Change…");
    fixture.press("Use the measured").shot("setup-vhf").press("Use this");
    assert_eq!(
        fixture.state().view.settings.radio.sdr[0].to_string(),
        "rtl_tcp:127.0.0.1:1234/ppm=49"
    );

    fixture.press("MF/HF").press("Add a software radio");
    fixture
        .enter("Server", "127.0.0.1:1235")
        .press("6312.0")
        .press("12577.0");
    assert!(fixture.shows("too far apart") && is_disabled(&fixture, "Use this"));
    fixture
        .press("12577.0")
        .press("8414.5")
        .shot("setup-mfhf")
        .press("Use this");
    assert_eq!(
        fixture.state().view.settings.radio.sdr[1].to_string(),
        "rtl_tcp:127.0.0.1:1235=6312.0,8414.5"
    );
}

#[test]
fn calls_at_another_pitch_and_the_setting_for_them() {
    let mut fixture = terminal("pitch");
    let pitch = Pitch {
        centre: 810,
        inverted: true,
    };
    fixture.state().view.radio_status.lock().meters = vec![Meter {
        open: true,
        level: 0.3,
        other_pitch: Some(OtherPitch { pitch, calls: 3 }),
        ..Meter::named("plughw:CARD=Radio,DEV=0".to_owned())
    }];
    fixture.press("Setup").press("Check").shot("check");
    fixture
        .press("Radio")
        .press("MF/HF")
        .press("800")
        .press("+10")
        .press("Inverted");
    fixture.shot("setup");
    let wiring = &fixture.state().view.settings.radio;
    assert_eq!((wiring.radio_pitch(), wiring.dial_offset), (pitch, 810));
}

#[test]
fn listening_to_channel_16_and_playing_it_back() {
    let mut fixture = terminal("channel16");
    fixture.state().view.hears_channel_16 = true;
    assert!(fixture.press("Voice").shows("Not being received") && is_disabled(&fixture, "Replay 4:00"));
    // Ahead of the real clock, so that it counts as received however slowly the test runs.
    let (voice, at) = (
        fixture.state().view.channel_16.clone(),
        Instant::now() + Duration::from_secs(3600),
    );
    voice.hear(0, at, &[0.5; 8000]);
    voice.hear(0, at, &vec![0.0; 45 * 8000]);
    fixture.press("Listen");
    voice.listen();
    assert!(is_disabled(fixture.settle().shot("voice"), "Replay 0:30"));
    fixture.press("Replay 2:00");

    fixture.line("$CDDSC,12,2000000790,12,06,00,1422808241,1159,,,S,");
    fixture.press("Silence").shot("distress");
    let id = RecordingId::of(&fixture.state().view.log.entries()[0].entry);
    fixture.state().view.recordings = std::sync::Arc::new([(id, Duration::from_secs(95))].into());
    assert!(fixture.press("Log").shows("With voice"));
    fixture.press("Distress alert").shot("log").press("Play channel 16");
    assert_eq!(
        fixture.state().voice_actions,
        [
            VoiceAction::Listen,
            VoiceAction::Replay(Some(Duration::from_secs(120))),
            VoiceAction::Play(1)
        ]
    );

    fixture.state().view.faults.push(Fault {
        part: Part::Speaker,
        detail: "no output device was found".to_owned(),
    });
    assert!(is_disabled(fixture.settle(), "Play channel 16"));
    assert!(fixture.press("Standby").shows("No loudspeaker") && !fixture.shows("On the loudspeaker"));
}
