//! A call that comes by two routes is one call.

use serde_json::{Value, json};
use tempfile::tempdir;

use super::{assert_at, fed, gateways::*, replayed};
use crate::{
    checked,
    replay::vhf,
    running::{Cable, Terminal, log},
    terminal,
};
use std::io::Write;

/// The log, after each batch of lines has come by an input of its own.
fn logged(batches: [&[String]; 2]) -> Vec<Value> {
    let (folder, mut cables) = (tempdir().unwrap(), [Cable::new(), Cable::new()]);
    let arguments = [
        "--mmsi",
        "200000001",
        "--nmea",
        &cables[0].name,
        "--nmea",
        &cables[1].name,
    ];
    let mut terminal = Terminal::start(folder.path(), &arguments);
    terminal.state();
    let mut sent = 0;
    for (cable, lines) in cables.iter_mut().zip(batches) {
        writeln!(cable.end, "{}", lines.join("\r\n")).unwrap();
        sent += lines.len();
        terminal.state_when(|state| state["lines"]["good"] == sent);
    }
    terminal.stop();
    log(folder.path())
}

#[cfg_attr(windows, ignore = "sends a Unix signal")]
#[test]
fn an_alert_by_two_links_is_logged_once_with_all_that_either_said() {
    let fine = Dsc {
        position: Some((50.341_666_7, -4.170_833_3)),
        ..ALERT
    }
    .message();
    let routes = [
        fine.by(Gateway::YachtDevices),
        fine.by(Gateway::IKonvert),
        vec![checked(terminal::ALERT)],
        vec![checked("$CDDSC,12,2000000020,,05,,,,,,R,")],
        vec![
            checked(&format!("{}E", terminal::ALERT)),
            checked("$CDDSE,1,1,A,2000000020,00,50002500"),
        ],
    ];
    for (first, second) in [(0, 1), (0, 2), (2, 0), (0, 3), (3, 0), (0, 4), (4, 0), (4, 4), (3, 4)] {
        let entries = logged([&routes[first], &routes[second]]);
        assert_eq!(
            (entries.len(), &entries[0]["copies"], &entries[0]["mode"]),
            (1, &json!(1), &json!("voice")),
            "{first} {second}"
        );
        assert_at(&entries[0]["position"], 50.341_666_7, -4.170_833_3);
    }
}

#[test]
fn other_calls_are_one_call_too_whichever_route_is_first() {
    let call = |format, address| Dsc {
        codes: [format, 108, 100, 126],
        address,
        channel: *b"900016",
        position: None,
        ..ALERT
    };
    let cases = [
        (
            about_alert(112),
            "16,0020000010,12,12,00,1502000410,1158,2000000020,05,S,",
        ),
        (
            about_alert(105),
            "16,0020000010,12,10,00,1502000410,1158,2000000020,05,S,",
        ),
        (call(116, COAST), "16,0020000010,08,00,26,,,,,S,"),
        (call(114, [2, 0, 0, 0, 10]), "14,0020000010,08,00,26,900016,,,,S,"),
    ];
    for (report, sentence) in cases {
        let (bus, sentence) = (report.line(), [checked(&format!("$CDDSC,{sentence}"))]);
        for order in [[&bus[..], &sentence], [&sentence, &bus]] {
            let run = replayed(&order.concat());
            assert_eq!(
                (run.events("receive").count(), run.procedures().len()),
                (1, 1),
                "{order:?}"
            );
        }
    }
}

#[test]
fn different_calls_and_a_real_repeat_are_not_taken_for_one() {
    let sentence = vec![checked(terminal::ALERT)];
    let others = [
        Dsc {
            address: [20, 0, 0, 0, 30],
            ..ALERT
        },
        Dsc {
            codes: [112, 112, 100, 100],
            ..ALERT
        },
        Dsc {
            codes: [116, 112, 110, 100],
            casualty: SHIP,
            ..ALERT
        },
        about_alert(110),
    ];
    for other in others {
        assert_eq!(
            replayed(&[sentence.clone(), other.line()].concat())
                .events("receive")
                .count(),
            2
        );
    }
    assert_eq!(
        replayed(&[ALERT.line(), ALERT.line()].concat())
            .events("receive")
            .count(),
        2
    );
    let later = vhf(&format!("{} wait 4; {}", fed(&sentence), fed(&ALERT.line())));
    assert_eq!(later.events("receive").count(), 2);
}
