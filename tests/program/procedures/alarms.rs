use std::collections::BTreeSet;

use super::{ACK, ALERT, HF_ALERT, ROUTINE, SAFETY, URGENCY};
use crate::{
    replay::{on, replay, vhf},
    watchkeeper,
};

/// Each option, with the ends of its range.
const SETTINGS: [(&str, &[&str]); 21] = [
    ("medical_calls", &["off", "on"]),
    ("neutral_calls", &["off", "on"]),
    ("auto_ack_polling", &["off", "on"]),
    ("auto_ack_test", &["off", "on"]),
    ("auto_ack_position", &["off", "on"]),
    ("auto_ack_individual", &["off", "on"]),
    ("auto_tune", &["off", "on"]),
    ("acs", &["off", "on"]),
    ("telex_cancel", &["off", "on"]),
    ("alarm_range", &["500", "off"]),
    ("menu_timeout", &["10", "off"]),
    ("call_timeout", &["10", "off"]),
    ("distress_timeout", &["10", "off"]),
    ("voice_timeout", &["10", "600"]),
    ("max_procedures", &["7", "50"]),
    ("acs_slot", &["1", "60"]),
    ("acs_frequencies", &["2174.5"]),
    ("alert_rotation", &["8414.5"]),
    ("group", &["020000002"]),
    ("beacon_test_chime", &["on", "off"]),
    ("channel_plan", &["usa", "canada"]),
];

/// 5.2.3.
#[test]
fn no_setting_keeps_the_two_tone_or_the_urgency_alarm_from_sounding_until_silenced() {
    let folder = tempfile::tempdir().unwrap();
    assert!(
        watchkeeper()
            .args(["set-mmsi", "200000001", "200000001", "--data-dir"])
            .arg(folder.path())
            .output()
            .unwrap()
            .status
            .success()
    );
    let stored = std::fs::read(folder.path().join("settings.json")).unwrap();
    let options = &serde_json::from_slice::<serde_json::Value>(&stored).unwrap()["setup"];
    assert_eq!(
        options
            .as_object()
            .unwrap()
            .keys()
            .map(|name| name.replace("groups", "group"))
            .collect::<BTreeSet<_>>(),
        SETTINGS.iter().map(|(name, _)| name.to_string()).collect(),
        "every option is tried"
    );
    let mut setups: Vec<String> = SETTINGS
        .iter()
        .flat_map(|(name, values)| values.iter().map(move |value| format!("set {name} {value}")))
        .collect();
    setups.push(
        SETTINGS
            .map(|(name, values)| format!("set {name} {}", values[0]))
            .join(";"),
    );
    let calls = [
        ("vhf", ALERT.to_owned(), "two-tone!"),
        ("vhf", URGENCY.to_owned(), "urgency!"),
        ("mfhf", format!("8414.5: {HF_ALERT}"), "two-tone!"),
        (
            "mfhf",
            "8414.5: 120 US 110 COAST 109 126 8 29 10 8 29 10 117".to_owned(),
            "urgency!",
        ),
    ];
    for setup in &setups {
        for (band, call, sound) in &calls {
            let run = on(band, &format!("{setup}; receive {call}; wait 3600"));
            // The end of a sound is an event too, so one event means that it still sounds.
            assert_eq!(
                (run.alarms(), run.times("alarm")),
                (vec![sound.to_string()], vec![0.0]),
                "{setup}"
            );
        }
    }
}

/// D.3.
#[test]
fn the_other_events_of_table_d1_use_neither_the_two_tone_nor_the_urgency_alarm() {
    let full = (0..7).map(|n| format!("receive 120 US 100 20 0 1 {n} 0 100 126 90 0 6 126 126 126 117"));
    let runs = [
        vhf(&format!("receive {ACK}")),
        vhf(&format!("receive {ROUTINE}; wait 1000")),
        vhf(&format!("receive {SAFETY}; do silence; receive {SAFETY}")),
        vhf("do call to=002000001 category=urgency; wait 2; receive 120 US 110 COAST 100 126 90 0 67 126 126 126 122"),
        vhf("DISTRESS; wait 9; receive 116 112 COAST 110 US 107 HERE 12 0 100 127"),
        vhf("do call to=200000002; fail; wait 5"),
        vhf(&full.collect::<Vec<_>>().join(";")),
        replay("station 200000001 vhf; fix 50 -4; wait 700; do silence; wait 14000; do silence; wait 70000"),
    ];
    for alarms in runs.map(|run| run.alarms()) {
        let is_fixed = |alarm: &String| ["two-tone", "urgency"].contains(&alarm.trim_end_matches('!'));
        assert!(!alarms.is_empty() && !alarms.iter().any(is_fixed), "{alarms:?}");
    }
}
