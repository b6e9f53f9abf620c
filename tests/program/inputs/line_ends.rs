//! Lines that have no line break, in datagrams and at the end of a connection.

use std::{
    io::Write,
    net::{SocketAddr, TcpListener, UdpSocket},
};

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use super::{
    assert_at,
    gateways::{self, Gateway, NEAR},
};
use crate::{
    checked,
    running::Terminal,
    terminal::{ALERT, FIX},
};

/// A terminal with one UDP input.
struct Listening {
    terminal: Terminal,
    address: SocketAddr,
    _folder: TempDir,
}

fn socket() -> UdpSocket {
    UdpSocket::bind("127.0.0.1:0").unwrap()
}

impl Listening {
    fn start(option: &str) -> Self {
        let (folder, address) = (tempdir().unwrap(), socket().local_addr().unwrap());
        let link = format!("udp://{address}{option}");
        let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &link]);
        // An empty line counts for nothing, and is refused until the port is open.
        terminal.state_when(|_| {
            // A new one each time, since on Windows a refusal stays with the socket.
            let prober = socket();
            prober.connect(address).unwrap();
            prober.send(b"\n").is_ok() && prober.take_error().unwrap().is_none()
        });
        Self {
            terminal,
            address,
            _folder: folder,
        }
    }

    fn send(&self, from: &UdpSocket, datagram: impl AsRef<[u8]>) {
        from.send_to(datagram.as_ref(), self.address).unwrap();
    }

    fn state_at_alarm(&mut self) -> Value {
        self.terminal.state_when(|state| state["alarm"] == "two-tone")
    }
}

#[test]
fn an_alert_in_datagrams_with_no_line_break_alarms_from_one_port_or_many() {
    let reports = Gateway::ALL.map(|gateway| gateways::ALERT.message().by(gateway));
    let mut inputs = Vec::new();
    for lines in reports.into_iter().chain([vec![ALERT.to_owned()]]) {
        for ports in [1, lines.len()] {
            let input = Listening::start("/checksum=optional");
            let sockets: Vec<UdpSocket> = (0..ports).map(|_| socket()).collect();
            for (line, from) in lines.iter().zip(sockets.iter().cycle()) {
                input.send(from, line);
            }
            inputs.push((input, lines.len()));
        }
    }
    for (mut input, count) in inputs {
        let state = input.state_at_alarm();
        assert_eq!(state["lines"], json!({ "good": count, "bad": 0 }));
        assert_at(&state["procedures"][0]["position"], NEAR.0, NEAR.1);
    }
}

#[test]
fn datagrams_that_cannot_be_used_are_a_fault() {
    let cases: [(&[u8], &str); 3] = [
        (b"\x10\x02\x93\x01\xf8\x10\x03", "binary"),
        (b"hello there", "another format"),
        (ALERT.as_bytes(), "/checksum=optional"),
    ];
    let mut inputs = Vec::new();
    for (datagram, advice) in cases {
        for ports in [1, 3] {
            let input = Listening::start("");
            let sockets: Vec<UdpSocket> = (0..ports).map(|_| socket()).collect();
            for from in sockets.iter().cycle().take(3) {
                input.send(from, datagram);
            }
            inputs.push((input, advice));
        }
    }
    for (mut input, advice) in inputs {
        input
            .terminal
            .state_when(|state| state["faults"].to_string().contains(advice));
    }
}

#[test]
fn a_cut_line_is_counted_and_is_still_read_when_its_rest_comes() {
    let (mut input, bridge) = (Listening::start("/checksum=optional"), socket());
    let (start, rest) = ALERT.split_at("$CDDSC,12,2000000020,12,05,00,15020004".len());
    input.send(&bridge, start);
    let state = input.terminal.state_when(|state| state["lines"]["bad"] == 1);
    assert_eq!(state["procedures"], json!([]));
    input.send(&bridge, format!("{rest}\r\n"));
    assert_at(&input.state_at_alarm()["procedures"][0]["position"], NEAR.0, NEAR.1);
}

#[test]
fn the_last_line_of_a_connection_needs_no_line_break() {
    let (folder, listener) = (tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    let link = format!("tcp://{}", listener.local_addr().unwrap());
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &link]);
    let alert = gateways::ALERT.message().by(Gateway::Actisense).concat();
    write!(listener.accept().unwrap().0, "{}\r\n{alert}", checked(FIX)).unwrap();
    terminal.state_when(|state| state["alarm"] == "two-tone");
}
