//! PGN 129808, and fast packets.

use std::process::Command;

use serde_json::{Value, json};

use super::{Wired, assert_at, fed, gateways::*, replayed};
use crate::{
    json_lines, project,
    replay::{Run, spell, symbols, vhf},
    running::log,
    text,
};

fn received(run: &Run) -> Vec<String> {
    let call = |event: &Value| match symbols(&event["expansion"]).as_str() {
        "" => symbols(&event["symbols"]),
        expansion => format!("{} + {expansion}", symbols(&event["symbols"])),
    };
    run.events("receive").map(call).collect()
}

#[test]
fn an_alert_raises_the_alarm_through_every_gateway() {
    for gateway in Gateway::ALL {
        let mut wired = Wired::start("");
        let state = wired.send(&ALERT.message().by(gateway));
        let procedure = &state["procedures"][0];
        assert_eq!(
            json!([
                state["alarm"],
                procedure["casualty"],
                procedure["nature"],
                procedure["position_time"],
                state["lines"]["bad"]
            ]),
            json!(["two-tone", "200000002", "sinking", "11:58", 0]),
            "{gateway:?}"
        );
        assert_at(&procedure["position"], NEAR.0, NEAR.1);
    }
}

#[test]
fn each_kind_of_call_becomes_the_symbols_that_were_on_the_air() {
    let call = |codes, address, end| Dsc {
        codes,
        address,
        end,
        channel: *b"900016",
        position: None,
        ..ALERT
    };
    let relay = |format, address, first, end| Dsc {
        codes: [format, 112, first, 100],
        address,
        end,
        ..about_alert(first)
    };
    let cases = [
        (
            Dsc {
                codes: [112, 0xFF, 0xFF, 0xFF],
                position: None,
                ..ALERT
            },
            "112 SHIP 107 NOWHERE 126 127",
        ),
        (
            Dsc {
                casualty: SHIP,
                ..ALERT
            },
            "112 SHIP 105 NEAR 11 58 100 127",
        ),
        (
            Dsc {
                position: Some((50.333_332, -4.166_6)),
                ..ALERT
            },
            "112 SHIP 105 NEAR 11 58 100 127",
        ),
        (
            // A long empty number, and a list that ends in the middle of a field.
            Dsc {
                padding: 16,
                position: Some((-41.5125, 174.105)),
                expansion: b"\x64\x0a\x0175",
                ..ALERT
            },
            "112 SHIP 105 24 13 1 74 6 11 58 100 127 + 100 75 0 30 0 127",
        ),
        (
            Dsc {
                expansion: b"\x64\x0a\x0150002500\x6a\x06\x010012",
                ..ALERT
            },
            "112 SHIP 105 NEAR 11 58 100 127 + 100 50 0 25 0 106 0 12 127",
        ),
        (
            call([116, 108, 100, 126], COAST, 127),
            "116 108 COAST 100 126 90 0 16 126 126 126 127",
        ),
        (
            call([116, 112, 100, 126], COAST, 127),
            "116 112 COAST 100 126 90 0 16 126 126 126 127",
        ),
        (
            call([120, 100, 100, 126], SHIP, 117),
            "120 US 100 SHIP 100 126 90 0 16 126 126 126 117",
        ),
        (
            call([114, 100, 100, 126], SHIP, 127),
            "114 ? ? ? ? ? 100 SHIP 100 126 90 0 16 126 126 126 127",
        ),
        (
            call([114, 100, 100, 126], [2, 0, 0, 0, 10], 127),
            "114 GROUP 100 ? ? ? ? ? 100 126 90 0 16 126 126 126 127",
        ),
        (
            call([102, 110, 100, 126], [15, 20, 10, 5, 8], 127),
            "102 15 20 10 5 8 110 ? ? ? ? ? 100 126 90 0 16 126 126 126 127",
        ),
        (
            Dsc {
                codes: [120, 108, 121, 126],
                end: 122,
                ..ALERT
            },
            "120 US 108 SHIP 121 126 NEAR 126 11 58 122",
        ),
        (about_alert(105), "116 112 COAST 112 SHIP 105 NEAR 11 58 100 127"),
        (about_alert(112), "116 112 COAST 112 SHIP 107 NEAR 11 58 100 127"),
        (
            Dsc {
                casualty: [97, 20, 0, 0, 10],
                ..about_alert(110)
            },
            "116 112 COAST 112 MOB1 110 NEAR 11 58 100 127",
        ),
        (about_alert(110), "116 112 COAST ? SHIP ? NEAR 11 58 100 127"),
        (
            Dsc {
                casualty: NONE,
                ..about_alert(110)
            },
            "116 112 COAST 112 UNKNOWN 110 NEAR 11 58 100 127",
        ),
        (
            relay(112, COAST, 105, 127),
            "116 112 COAST 112 SHIP 105 NEAR 11 58 100 127",
        ),
        (
            relay(120, COAST, 110, 117),
            "120 US 112 COAST 112 SHIP 110 NEAR 11 58 100 117",
        ),
        (
            relay(116, COAST, 105, 122),
            "116 112 COAST 112 SHIP 105 NEAR 11 58 100 122",
        ),
        (
            relay(102, [15, 20, 10, 5, 8], 105, 127),
            "102 15 20 10 5 8 112 ? ? ? ? ? 112 SHIP 105 NEAR 11 58 100 127",
        ),
    ];
    for (report, on_air) in cases {
        assert_eq!(received(&replayed(&report.line())), [spell(on_air)]);
    }
}

#[test]
fn a_relay_alarms_whether_it_gives_the_nature_or_the_telecommand() {
    for first in [105, 112] {
        let mut wired = Wired::start("");
        wired.send(&about_alert(first).line());
        let state = wired.terminal.state_when(|state| state["alarm"] == "two-tone");
        assert_eq!(state["procedures"][0]["casualty"], "200000002");
    }
}

#[test]
fn what_follows_an_alert_joins_it_and_ends_it_only_if_that_is_certain() {
    let cancel = |codes| Dsc {
        codes,
        casualty: SHIP,
        ..ALERT
    };
    let overboard = Dsc {
        codes: [112, 112, 110, 100],
        ..ALERT
    };
    let names_itself = cancel(ALERT.codes);
    let waiting = replayed(&ALERT.line()).procedures()[0]["stage"].clone();
    let cases = [
        (ALERT, about_alert(110), json!("acknowledged")),
        (ALERT, cancel([116, 112, 110, 100]), json!("cancelled")),
        (ALERT, cancel([116, 112, 105, 100]), json!("cancelled")),
        (ALERT, names_itself, json!("cancelled")),
        (ALERT, about_alert(112), waiting.clone()),
        (ALERT, about_alert(105), waiting.clone()),
        (names_itself, names_itself, waiting.clone()),
        (overboard, about_alert(110), waiting),
    ];
    for (index, (first, then, stage)) in cases.into_iter().enumerate() {
        let run = vhf(&format!(
            "{} do silence; wait 20; {} wait 5",
            fed(&first.line()),
            fed(&then.line())
        ));
        let two_tones = run
            .alarms()
            .iter()
            .filter(|alarm| alarm.starts_with("two-tone"))
            .count();
        assert_eq!(
            (run.procedures().len(), &run.procedures()[0]["stage"], two_tones),
            (1, &stage, 1),
            "case {index}"
        );
    }
}

#[test]
fn an_alert_that_names_its_sender_cancels_only_the_very_alert_that_stands_and_only_once() {
    let named = Dsc {
        casualty: SHIP,
        ..ALERT
    };
    let on_fire = Dsc {
        codes: [112, 112, 100, 100],
        ..named
    };
    let elsewhere = Dsc {
        position: Some((51.0, -4.0)),
        ..named
    };
    let mut later = named.message();
    later.data[31..35].copy_from_slice(&432_000_000u32.to_le_bytes());
    let later = fed(&later.by(Gateway::SeaSmart));
    let [plain, named, on_fire, elsewhere] = [ALERT, named, on_fire, elsewhere].map(|call| fed(&call.line()));
    let sequels = [
        format!("do end; do confirm; wait 7200; {named}"),
        on_fire,
        elsewhere,
        later,
        format!("{named} wait 20; {named}"),
        format!("{named} wait 20; {named} wait 240; {named}"),
        format!("receive 116 112 SHIP 110 SHIP 105 NEAR 11 58 100 127; wait 20; {named} wait 240; {named}"),
    ];
    for (index, sequel) in sequels.iter().enumerate() {
        let run = vhf(&format!("{plain} do silence; wait 30; {sequel} wait 3"));
        assert_eq!(received(&run).last().unwrap()[..3], *"112", "case {index}");
        let is_open = |procedure: &Value| procedure["stage"] != "cancelled";
        assert!(run.procedures().iter().all(is_open), "case {index}");
    }
}

#[test]
fn a_cancel_that_two_radios_report_does_not_open_the_distress_again() {
    let by_both = |call: Dsc| {
        fed(&[4, 9]
            .map(|source| call.message().from(source).by(Gateway::SeaSmart))
            .concat())
    };
    let cancel = by_both(Dsc {
        casualty: SHIP,
        ..ALERT
    });
    let run = vhf(&format!("{} wait 30; {cancel} wait 5", by_both(ALERT)));
    assert_eq!(run.procedures()[0]["stage"], "cancelled");
}

#[test]
fn a_fragment_that_later_packets_have_overtaken_takes_no_more_frames() {
    for gateway in [Gateway::YachtDevices, Gateway::ShipModul] {
        let frames = |sequence, mmsi, lat| {
            let message = ais_position(mmsi, lat, -4.0, 14);
            Message { sequence, ..message }.by(gateway)
        };
        let (sart, ship) = (frames(1, 970_000_001, 50.0), frames(1, 200_000_009, 51.0));
        // Those between come whole, or without their first frame, or without their second.
        for lost in [None, Some(0), Some(1)] {
            let mut lines = sart[..1].to_vec();
            for sequence in [2, 3, 4, 5, 6, 7, 0] {
                let between = frames(sequence, 200_000_002, 51.0).into_iter().enumerate();
                lines.extend(
                    between
                        .filter(|(number, _)| Some(*number) != lost)
                        .map(|(_, line)| line),
                );
            }
            lines.extend_from_slice(&ship[1..]);
            assert_eq!(replayed(&lines).state()["beacons"], json!([]), "{gateway:?} {lost:?}");
        }
        let between = [2, 3].map(|sequence| frames(sequence, 200_000_002, 51.0)).concat();
        let run = replayed(&[&sart[..1], &between, &sart[1..]].concat());
        assert_at(&run.state()["beacons"][0]["position"], 50.0, -4.0);
    }
}

#[test]
fn fast_packets_are_kept_apart_by_source_pgn_and_sequence() {
    for gateway in [Gateway::YachtDevices, Gateway::ShipModul, Gateway::ActisenseMxpgn] {
        let alert = |last| {
            Dsc {
                address: [20, 0, 0, 0, last],
                ..ALERT
            }
            .message()
        };
        let messages = [
            alert(20),
            alert(30).from(9),
            Message {
                sequence: 3,
                ..alert(40)
            },
            ais_position(972_000_001, 50.26, -4.13, 14),
        ];
        let mut frames: Vec<(usize, String)> = messages
            .iter()
            .flat_map(|it| it.by(gateway).into_iter().enumerate())
            .collect();
        frames.sort_by_key(|(number, _)| *number);
        let state = Wired::start("").send(&frames.into_iter().map(|(_, line)| line).collect::<Vec<_>>());
        let mut casualties: Vec<_> = state["procedures"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["casualty"].to_string())
            .collect();
        casualties.sort();
        assert_eq!(
            casualties.concat(),
            r#""200000002""200000003""200000004""#,
            "{gateway:?}"
        );
        assert_eq!(
            (&state["beacons"][0]["active"], &state["lines"]["bad"]),
            (&json!(true), &json!(0))
        );
    }
}

#[cfg_attr(windows, ignore = "sends a Unix signal")]
#[test]
fn a_broken_fast_packet_is_counted_within_two_seconds_and_costs_no_other() {
    let good = ALERT.message().by(Gateway::YachtDevices);
    let mut broken = Dsc {
        address: [20, 0, 0, 0, 30],
        ..ALERT
    }
    .message()
    .by(Gateway::YachtDevices);
    broken.remove(4);
    let bad = |run: &Run| run.state()["lines"]["bad"].as_u64().unwrap();
    let alone = |wait| vhf(&format!("{} wait {wait}", fed(&broken)));
    assert_eq!(
        (bad(&alone(1.9)), bad(&alone(2.0)), received(&alone(9.0)).len()),
        (0, 1, 0)
    );

    let alert = [spell("112 SHIP 105 NEAR 11 58 100 127")];
    let run = replayed(&[&broken[..], &good].concat());
    assert_eq!((bad(&run), received(&run)), (1, alert.to_vec()));
    // The next one's frames must not fill the gap.
    assert_eq!(received(&replayed(&[&broken[..], &good[1..]].concat())).len(), 0);
    // A frame may come twice, or out of turn.
    let untidy = [0, 1, 1, 3, 2, 4, 5, 6, 7, 8].map(|number| good[number].clone());
    assert_eq!(received(&replayed(&untidy)), alert);

    let flood = (0..2000).map(|n: u32| {
        let message = Message {
            sequence: (n % 8) as u8,
            ..ALERT.message().from(5 + (n / 8) as u8)
        };
        message.by(Gateway::YachtDevices).remove(0)
    });
    let run = vhf(&format!(
        "{} wait 2",
        fed(&[&good[..2], &flood.collect::<Vec<_>>(), &good[2..]].concat())
    ));
    assert_eq!((bad(&run), received(&run)), (2000, alert.to_vec()));
}

/// Each line's fields by name, as PyPI's `nmea2000` reads them.
pub fn read_by_nmea2000(lines: &[String]) -> Vec<Value> {
    let script = "import json, sys\nfrom nmea2000.decoder import NMEA2000Decoder\ndecoder = NMEA2000Decoder()\n\
        for message in filter(None, map(decoder.decode, sys.argv[1:])):\n    \
        print(json.dumps({field.id: field.raw_value for field in message.fields}, default=str))";
    let python = project("target/checkers/python/bin/python");
    let output = Command::new(python).args(["-c", script]).args(lines).output().unwrap();
    assert!(output.status.success(), "{}", text(&output.stderr));
    json_lines(&output.stdout)
}

/// Has a terminal log the calls, and compares each field of each.
fn assert_read_as_nmea2000_does(lines: &[String]) {
    let mut wired = Wired::start("");
    wired.send(lines);
    wired.terminal.stop();
    let (entries, theirs) = (log(wired.folder.path()), read_by_nmea2000(lines));
    assert!(!entries.is_empty() && entries.len() == theirs.len());
    for (ours, theirs) in entries.iter().zip(theirs) {
        let either = |a: &str, b: &str| theirs.get(a).unwrap_or_else(|| &theirs[b]).clone();
        let symbols = ours["symbols"].as_array().unwrap();
        let (category, first) = match symbols[0].as_u64().unwrap() {
            112 => (0, 6),
            116 => (1, 7),
            _ => (6, 12),
        };
        assert_eq!(symbols[0], either("dscFormat", "dscFormatSymbol"));
        assert_eq!(symbols[category], either("dscCategory", "dscCategorySymbol"));
        assert_eq!(symbols[first], either("natureOfDistress", "1stTelecommand"));
        assert_eq!(symbols.last().unwrap(), &theirs["dscEosSymbol"]);
        assert_eq!(
            ours["from"],
            format!("{:09}", theirs["dscMessageAddress"].as_u64().unwrap() / 10)
        );
        if let Some(lat) = theirs["latitudeOfVesselReported"].as_f64() {
            assert_at(
                &ours["position"],
                lat,
                theirs["longitudeOfVesselReported"].as_f64().unwrap(),
            );
            let minutes = theirs["timeOfPosition"].as_f64().unwrap() as u32 / 60;
            assert_eq!(
                ours["position_time"],
                format!("{:02}:{:02}", minutes / 60, minutes % 60)
            );
        } else {
            let channel = format!("b'9000{}'", ours["channels"][0].as_str().unwrap());
            assert_eq!(
                (&ours["position"], &theirs["proposedRxFrequencyChannel"]),
                (&Value::Null, &json!(channel))
            );
        }
    }
}

#[test]
#[ignore = "needs scripts/checkers"]
fn nmea2000_reads_an_alert_from_each_gateway_as_we_do() {
    // It takes each $MXPGN for a whole message.
    for gateway in [
        Gateway::YachtDevices,
        Gateway::Actisense,
        Gateway::SeaSmart,
        Gateway::IKonvert,
        Gateway::Canboat,
    ] {
        assert_read_as_nmea2000_does(&ALERT.message().by(gateway));
    }
}

#[test]
#[ignore = "needs ../shared/data and scripts/checkers"]
fn nmea2000_reads_the_calls_of_real_radios_as_we_do() {
    let captures = std::fs::read_to_string(project("../shared/data/pgn129808.txt")).unwrap();
    assert_read_as_nmea2000_does(&captures.lines().map(str::to_owned).collect::<Vec<_>>());
}
