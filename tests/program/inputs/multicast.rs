//! IEC 61162-450. Each test runs itself again in a network namespace that has only loopback.

use std::{
    net::{Ipv4Addr, UdpSocket},
    process::Command,
    time::Duration,
};

use serde_json::json;
use tempfile::tempdir;

use crate::{
    checked,
    running::{Cable, Terminal},
    terminal::{ALERT, FIX},
    text,
};

/// False outside, once the test has passed inside.
fn is_in_private_network() -> bool {
    const MARK: &str = "WATCHKEEPER_TEST_IN_PRIVATE_NETWORK";
    if std::env::var_os(MARK).is_some() {
        ip("link set lo up");
        return true;
    }
    let output = Command::new("unshare")
        .args(["--map-root-user", "--net"])
        .arg(std::env::current_exe().unwrap())
        .args(["--ignored", "--exact", std::thread::current().name().unwrap()])
        .env(MARK, "1")
        .output()
        .unwrap();
    assert!(
        text(&output.stdout).contains("1 passed"),
        "{}{}",
        text(&output.stdout),
        text(&output.stderr)
    );
    false
}

fn ip(arguments: &str) {
    assert!(
        Command::new("ip")
            .args(arguments.split(' '))
            .status()
            .unwrap()
            .success()
    );
}

fn tagged(tags: &str, sentence: &str) -> String {
    format!("{}\\{}\r\n", checked(&format!("\\{tags}")), checked(sentence))
}

#[test]
#[ignore = "needs unshare and ip"]
fn a_group_is_a_fault_until_it_is_joined_and_then_gives_its_sentences() {
    if !is_in_private_network() {
        return;
    }
    let folder = tempdir().unwrap();
    let links = ["udp://239.192.0.6:60006", "udp://239.192.0.4:60004/interface=192.0.2.1"];
    let mut terminal = Terminal::start(folder.path(), &["--nmea", links[0], "--nmea", links[1]]);
    terminal.state_when(|state| state["faults"].to_string().matches("cannot join").count() == 2);
    ip("route add 224.0.0.0/4 dev lo");
    terminal.message("60006 is open");

    let datagram = format!(
        "UdPbC\0{}{}",
        tagged("s:GP0001,n:7", FIX),
        tagged("s:CV0001,n:8", ALERT)
    );
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.send_to(datagram.as_bytes(), "239.192.0.6:60006").unwrap();
    let state = terminal.state_when(|state| state["alarm"] == "two-tone");
    assert_eq!(
        (&state["lines"], &state["position"]["lat"]),
        (&json!({ "good": 2, "bad": 0 }), &json!(50.25))
    );
    assert!(state["faults"].to_string().contains("192.0.2.1"));
}

#[test]
#[ignore = "needs unshare and ip"]
fn our_datagrams_are_numbered_and_are_never_heard_as_a_call() {
    if !is_in_private_network() {
        return;
    }
    ip("route add 224.0.0.0/4 dev lo");
    let plotter = socket2::Socket::new(socket2::Domain::IPV4, socket2::Type::DGRAM, None).unwrap();
    plotter.set_reuse_address(true).unwrap();
    plotter
        .bind(&std::net::SocketAddr::from(([0; 4], 60006)).into())
        .unwrap();
    plotter
        .join_multicast_v4(&Ipv4Addr::new(239, 192, 0, 6), &Ipv4Addr::LOCALHOST)
        .unwrap();
    plotter.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
    let plotter = UdpSocket::from(plotter);

    // Under two names the group is two links, so that calls do go out on it.
    let (input, output) = (
        "udp://239.192.0.6:60006",
        "udp://239.192.0.6:60006/interface=127.0.0.1/source=CD0007",
    );
    let (folder, mut radio) = (tempdir().unwrap(), Cable::new());
    let mut terminal = Terminal::start(
        folder.path(),
        &["--nmea", &radio.name, "--nmea", input, "--nmea-out", output],
    );
    // A probe that is read shows that the group has been joined.
    let prober = UdpSocket::bind("127.0.0.1:0").unwrap();
    terminal.state_when(|state| prober.send_to(b"probe\n", "239.192.0.6:60006").is_ok() && state["lines"]["bad"] != 0);
    radio.send(ALERT);
    let mut heard = Vec::new();
    while heard.len() < 5 {
        let mut buffer = [0; 1500];
        let count = plotter.recv(&mut buffer).unwrap();
        heard.extend(Some(text(&buffer[..count])).filter(|datagram| datagram != "probe\n"));
    }
    assert_eq!(heard[0], format!("UdPbC\0{}", tagged("s:CD0007,n:1", "$CDHBT,30,A,0")));
    for (index, datagram) in heard.iter().enumerate() {
        assert!(datagram.contains(&format!("s:CD0007,n:{}*", index + 1)), "{datagram}");
    }
    assert!(
        [ALERT, "\\g:1-2-1,", "\\g:2-2-1,"]
            .iter()
            .all(|part| heard.concat().contains(part)),
        "{heard:?}"
    );

    // This comes after all of ours.
    plotter.send_to(checked(FIX).as_bytes(), "239.192.0.6:60006").unwrap();
    let state = terminal.state_when(|state| state["position"]["lat"] == 50.25);
    assert_eq!(
        (&state["lines"]["good"], terminal.events_so_far("receive").len()),
        (&json!(2), 1)
    );
}
