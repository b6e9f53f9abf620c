//! Whole calls through the sound card, and the proof that ours were on the air.

use std::{thread, time::Duration};

use serde_json::json;

use super::{Air, rigctld::Rigctld, stage, until, watching};
use crate::running::log;

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn two_terminals_complete_a_call_an_alert_and_its_cancel_over_the_air() {
    let (air, rig) = (Air::new(), Rigctld::start());
    // The last client left the transmitter on.
    rig.ask("T 1");
    let mut a = air.terminal("a", &format!("--mmsi 200000001 --audio-in b.monitor --audio-in a.monitor=70 --audio-out a --rig rigctld:127.0.0.1:{} --ptt rig", rig.port));
    let mut b = air.terminal("b", "--mmsi 200000002 --audio-in a.monitor --audio-out b --ptt vox");
    until(|| rig.ask("t") == "0");
    a.state_when(|state| state["frequency"] == "16");
    [&mut a, &mut b].into_iter().for_each(watching);
    a.say("do position position=50.25,-4.125");

    a.say("do call to=200000002 channel=72").event("transmit");
    assert_eq!((rig.ask("t"), rig.ask("f")), ("1".to_owned(), "156525000".to_owned()));
    stage(&mut b, "waiting-to-ack");
    b.say("do comply");
    assert_eq!(a.event("tune")["frequency"], "72");
    assert_eq!((rig.ask("t"), rig.ask("f")), ("0".to_owned(), "156625000".to_owned()));
    stage(&mut b, "acknowledged");
    a.say("do end").say("do confirm");
    b.say("do end").say("do confirm");

    a.say("do open-cover").say("do press-distress");
    stage(&mut a, "waiting-for-ack");
    let state = b.state_when(|state| state["procedures"][0]["position"]["lon"] == -4.125);
    assert_eq!(
        (&state["alarm"], &state["procedures"][0]["casualty"]),
        (&json!("two-tone"), &json!("200000001"))
    );
    a.say("do cancel").say("do confirm");
    stage(&mut b, "cancelled");
    a.state_when(|state| state["procedures"][0]["options"][0] == "voice-done");
    stage(a.say("do voice-done"), "cancelled");

    // Its watch receiver heard its own transmitter all along.
    assert_eq!(
        a.state()["log"],
        json!({ "distress": 0, "received": 1, "sent": 3, "unread": 0 })
    );
    b.stop();
    assert_eq!(log(&air.path("b"))[2]["copies"], 5);

    // A signal in the middle of an alert.
    a.say("do open-cover").say("do press-distress").event("transmit");
    a.stop();
    assert_eq!(rig.ask("t"), "0");
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn a_lone_hf_receiver_scans_and_says_when_its_watch_is_away() {
    let (air, rig) = (Air::new(), Rigctld::start());
    let mut a = air.terminal(
        "a",
        &format!(
            "--mmsi 200000001 --band mfhf --audio-in b.monitor --audio-out a --rig rigctld:127.0.0.1:{}",
            rig.port
        ),
    );
    let mut b = air.terminal("b", "--mmsi 200000002 --band mfhf --audio-in a.monitor --audio-out b");
    let mut dials = std::collections::BTreeSet::new();
    a.state_when(|state| state["watching"].as_array().is_some_and(|watching| watching.len() == 6));
    until(|| dials.insert(rig.ask("f").parse::<u32>().unwrap()) && dials.len() == 6);
    assert!(
        dials
            .into_iter()
            .eq([2_185_800, 4_205_800, 6_310_300, 8_412_800, 12_575_300, 16_802_800])
    );

    watching(&mut b);
    a.say("do call to=200000002 kind=test on=8414.5").event("transmit");
    assert_eq!((rig.ask("t"), rig.ask("f")), ("1".to_owned(), "8412800".to_owned()));
    assert_eq!(a.event("receive")["frequency"], "8414.5");
    a.say("do talk channel=8195/8719")
        .state_when(|state| state["watching"] == json!([]));
    assert_eq!(
        (rig.ask("f"), rig.ask("i")),
        ("8719000".to_owned(), "8195000".to_owned())
    );
}

#[test]
#[ignore = "needs pulseaudio and ../shared/data"]
fn an_off_air_alert_played_into_the_sound_device_raises_the_alarm() {
    let air = Air::new();
    let mut terminal = air.terminal("a", "--mmsi 200000001 --audio-in a.monitor");
    watching(&mut terminal);
    let clip = crate::real_data::rows("channel70/calls.tsv")
        .into_iter()
        .find(|row| row[2] == "distress alert")
        .unwrap();
    assert!(
        air.command("paplay")
            .arg("--device=a")
            .arg(crate::project("../shared/data/channel70").join(&clip[0]))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(crate::replay::symbols(&terminal.event("receive")["symbols"]), clip[3]);
    assert_eq!(terminal.event("alarm")["sound"], "two-tone");
}

#[test]
#[ignore = "needs pulseaudio"]
fn our_call_is_shown_and_logged_as_heard_only_if_a_watch_receiver_decoded_it() {
    let air = Air::new();
    for (receiver, hears_us) in [("b", false), ("a", true)] {
        let arguments = format!("--mmsi 200000001 --audio-in {receiver}.monitor=70 --audio-out a");
        let mut terminal = air.terminal(receiver, &arguments);
        watching(&mut terminal);
        stage(terminal.say("do call to=002000001 kind=test"), "waiting-for-ack");
        thread::sleep(Duration::from_secs(3));
        assert_eq!(terminal.events_so_far("heard").len(), usize::from(hears_us));
        assert_eq!(terminal.state()["procedures"][0]["heard"] == true, hears_us);
        terminal.stop();
        let entries = log(&air.path(receiver));
        assert_eq!((entries.len(), &entries[0]["direction"]), (1, &json!("sent")));
        assert_eq!(entries[0]["heard"] == true, hears_us);
    }
}
