//! The transmitter is keyed only where it should be, and is always unkeyed.

use std::{
    io::{self, BufRead, BufReader, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
};

use serialport::SerialPort;

use super::{
    Air,
    aerial::dial,
    has_fault,
    mock::{Order, Protocol},
    rigctld::Rigctld,
    ship::{Ship, on_hf, shown_as_sent},
    stage, until,
};
use crate::running::Cable;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Misbehaviour {
    RefusesFrequency,
    PretendsToTune,
    RefusesToKey,
    StallsOnKeying,
    StallsInMidCall,
    MissesFirstKeying,
}

/// What a mock Icom was told: each change of key, with where its transmitter then was.
fn mock_icom(cable: Cable, mut misbehaviour: Option<Misbehaviour>) -> Arc<Mutex<Vec<String>>> {
    use Misbehaviour::*;
    let keyings: Arc<Mutex<Vec<String>>> = Arc::default();
    let seen = Arc::downgrade(&keyings);
    thread::spawn(move || {
        let mut cable = cable;
        let mut state = std::collections::HashMap::from([("TXF".to_owned(), "2.182000".to_owned())]);
        let (mut reader, mut line, mut stalled) = (
            BufReader::new(cable.end.try_clone_native().unwrap()),
            String::new(),
            false,
        );
        while let Some(seen) = seen.upgrade() {
            if reader.read_line(&mut line).is_err() {
                continue;
            }
            let said = std::mem::take(&mut line);
            let words: Vec<&str> = said.split('*').next().unwrap().split(',').skip(3).collect();
            let mut reply = words.get(1).map(|value| (*value).to_owned());
            if let ["TRX", key] = words[..] {
                seen.lock().unwrap().push(format!("{key} {}", state["TXF"]));
            }
            match (&words[..], misbehaviour) {
                (["TXF", "2.185800"], Some(RefusesFrequency)) | (["TRX", "TX"], Some(RefusesToKey)) => reply = None,
                (["TXF", "2.185800"], Some(PretendsToTune)) => {}
                (["TRX", "TX"], Some(MissesFirstKeying)) => {
                    misbehaviour = None;
                    continue;
                }
                (["TRX", "TX"], Some(StallsOnKeying)) | (["TRX"], Some(StallsInMidCall)) => stalled = true,
                ([name, value], _) => drop(state.insert((*name).to_owned(), (*value).to_owned())),
                _ => {}
            }
            if !stalled {
                cable.send(&format!(
                    "$PICOA,08,90,{},{}",
                    words[0],
                    reply.or(state.get(words[0]).cloned()).unwrap_or_default()
                ));
            }
        }
    });
    keyings
}

#[test]
#[ignore = "needs pulseaudio"]
fn with_an_icom_that_misbehaves_we_never_key_on_a_wrong_frequency_and_always_try_to_unkey() {
    use Misbehaviour::*;
    let air = Air::new();
    for misbehaviour in [
        None,
        Some(RefusesFrequency),
        Some(PretendsToTune),
        Some(RefusesToKey),
        Some(StallsOnKeying),
        Some(StallsInMidCall),
    ] {
        let cable = Cable::new();
        let arguments = format!("--mmsi 200000001 --band mf --audio-out a --rig icom:{}", cable.name);
        let keyings = mock_icom(cable, misbehaviour);
        let mut terminal = air.terminal(&format!("{misbehaviour:?}"), &arguments);
        terminal.state_when(|state| state["frequency"] == "2182.0");
        stage(
            terminal.say("do call to=002000001 kind=test"),
            if misbehaviour.is_some() {
                "not-sent"
            } else {
                "waiting-for-ack"
            },
        );
        let keyings = keyings.lock().unwrap().clone();
        let keyed: Vec<&String> = keyings.iter().filter(|keying| keying.starts_with("TX")).collect();
        let expected: &[&str] = if matches!(misbehaviour, Some(RefusesFrequency | PretendsToTune)) {
            &[]
        } else {
            &["TX 2.185800"]
        };
        assert_eq!(keyed, expected, "{misbehaviour:?}");
        assert!(
            keyings.last().unwrap().starts_with("RX"),
            "{misbehaviour:?}: {keyings:?}"
        );
    }
}

#[test]
#[ignore = "needs pulseaudio"]
fn an_order_to_key_that_an_icom_misses_does_not_cost_the_call() {
    let air = Air::new();
    let cable = Cable::new();
    let arguments = format!("--mmsi 200000001 --band mf --audio-out a --rig icom:{}", cable.name);
    let keyings = mock_icom(cable, Some(Misbehaviour::MissesFirstKeying));
    let mut terminal = air.terminal("a", &arguments);
    terminal.state_when(|state| state["frequency"] == "2182.0");
    stage(terminal.say("do call to=002000001 kind=test"), "waiting-for-ack");
    let keyings = keyings.lock().unwrap();
    assert_eq!(keyings[1..], ["TX 2.185800", "TX 2.185800", "RX 2.185800"]);
}

#[test]
#[ignore = "needs pulseaudio"]
fn an_icom_that_vanishes_in_mid_call_is_unkeyed_first_thing_when_it_returns() {
    let air = Air::new();
    let port = air.path("ttyIcom");
    let plug_in = || {
        let cable = Cable::new();
        std::fs::remove_file(&port).ok();
        std::os::unix::fs::symlink(&cable.name, &port).unwrap();
        mock_icom(cable, None)
    };
    let first = plug_in();
    let mut terminal = air.terminal(
        "a",
        &format!("--mmsi 200000001 --band mf --audio-out a --rig icom:{}", port.display()),
    );
    terminal.say("do open-cover").say("do press-distress").event("transmit");
    std::fs::remove_file(&port).unwrap();
    drop(first);
    terminal.message("may still be keyed");
    stage(&mut terminal, "not-sent");
    let second = plug_in();
    // The alert is tried again.
    until(|| second.lock().unwrap().iter().any(|keying| keying == "TX 2.185800"));
    assert!(second.lock().unwrap()[0].starts_with("RX"));
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn an_ic_m802_behind_rigctld_that_refuses_its_transmit_frequency_is_not_keyed_on_the_old_one() {
    let mut ship = Ship::new(Protocol::IcM802, on_hf(&["8414.5"]));
    ship.radio().refuses = |_, order| order == Order::Transmit(dial("4207.5"));
    ship.call("4207.5");
    let sent = ship.is_shown_as_sent();
    let radio = ship.radio();
    assert!(radio.told.contains(&Order::Transmit(dial("4207.5"))));
    assert!(radio.keyed_on.is_empty(), "it was keyed on {:?}", radio.keyed_on);
    assert!(!sent);
}

/// Stands before a real daemon, and answers `t` as Hamlib 4.6 does when it has no means of keying.
fn rigctld_with_no_key(real_port: u16) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let serve = move |mut client: TcpStream| -> io::Result<()> {
        let mut real = TcpStream::connect(("127.0.0.1", real_port))?;
        let (mut replies, mut back) = (real.try_clone()?, client.try_clone()?);
        thread::spawn(move || io::copy(&mut replies, &mut back));
        for line in BufReader::new(client.try_clone()?).lines() {
            match line?.as_str() {
                "t" | "\\get_ptt" => client.write_all(b"RPRT -11\n")?,
                "+t" | "+\\get_ptt" => client.write_all(b"get_ptt:\nRPRT -11\n")?,
                other => real.write_all(format!("{other}\n").as_bytes())?,
            }
        }
        Ok(())
    };
    thread::spawn(move || {
        for client in listener.incoming().flatten() {
            thread::spawn(move || serve(client));
        }
    });
    port
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn a_call_is_not_sent_if_rigctld_takes_the_order_to_key_but_has_no_key() {
    let (air, real) = (Air::new(), Rigctld::start());
    for (port, sent) in [(real.port, true), (rigctld_with_no_key(real.port), false)] {
        let arguments = format!("--mmsi 200000001 --audio-out a --rig rigctld:127.0.0.1:{port}");
        let mut terminal = air.terminal(&port.to_string(), &arguments);
        terminal.state_when(|state| state["frequency"] == "16" || has_fault(state, "link"));
        let state = terminal
            .say("do call to=002000001 kind=test")
            .state_when(|state| shown_as_sent(state).is_some());
        assert_eq!(shown_as_sent(&state), Some(sent));
    }
}

#[test]
#[ignore = "needs pulseaudio"]
fn keying_by_a_line_leaves_the_speed_of_its_port_alone() {
    let (air, mut cable) = (Air::new(), Cable::new());
    // As rigctld would have set it.
    cable.end.set_baud_rate(19_200).unwrap();
    let mut terminal = air.terminal("a", &format!("--mmsi 200000001 --audio-out a --ptt rts:{}", cable.name));
    // A pseudo-terminal has no RTS, so the fault shows that the port has been opened.
    terminal.state_when(|state| state["faults"].to_string().contains(&cable.name));
    assert_eq!(cable.end.baud_rate().unwrap(), 19_200);
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn rit_and_xit_are_turned_off_before_a_call() {
    let air = Air::new();
    let rigctld = Rigctld::start();
    let arguments = format!(
        "--mmsi 200000001 --band mf --audio-out a --rig rigctld:127.0.0.1:{}",
        rigctld.port
    );
    let mut terminal = air.terminal("a", &arguments);
    terminal.state_when(|state| state["frequency"] == "2182.0");
    for order in ["U RIT 1", "U XIT 1"] {
        rigctld.ask(order);
    }
    assert_eq!(rigctld.ask("u XIT").trim(), "1");
    stage(terminal.say("do call to=002000001 kind=test"), "waiting-for-ack");
    assert_eq!([rigctld.ask("u RIT").trim(), rigctld.ask("u XIT").trim()], ["0", "0"]);
}
