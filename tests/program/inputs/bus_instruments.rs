//! Positions and AIS beacons on NMEA 2000.

use serde_json::{Value, json};

use super::{Wired, assert_at, bus_calls::read_by_nmea2000, fed, gateways::*};
use crate::replay::replay;

fn position_after(gateway: Gateway, messages: &[Message]) -> Value {
    let lines: Vec<String> = messages.iter().flat_map(|message| message.by(gateway)).collect();
    replay(&format!("station 200000001 vhf; {}", fed(&lines))).state()["position"].clone()
}

#[test]
fn a_position_and_a_beacon_come_through_every_gateway() {
    for gateway in Gateway::ALL {
        let mut wired = Wired::start("");
        assert_at(
            &wired.send(&rapid_position(NEAR.0, NEAR.1).by(gateway))["position"],
            NEAR.0,
            NEAR.1,
        );
        let position = position_after(gateway, &[gnss_position(-33.85, 151.25, 2)]);
        assert_at(&position, -33.85, 151.25);
        assert_eq!(position["time"], "11:58");

        wired.send(&ais_text(970_000_001, "SART ACTIVE").by(gateway));
        let state = wired.send(&ais_position(970_000_001, 50.26, -4.13, 14).by(gateway));
        let beacon = &state["beacons"][0];
        assert_at(&beacon["position"], 50.26, -4.13);
        assert_eq!(
            json!([
                state["alarm"],
                beacon["mmsi"],
                beacon["active"],
                beacon["text"],
                state["lines"]["bad"]
            ]),
            json!(["warning", "970000001", true, "SART ACTIVE", 0]),
            "{gateway:?}"
        );
    }
}

#[test]
fn a_rapid_position_is_no_fix_while_its_receiver_has_none() {
    let (stale, by) = (rapid_position(50.25, -4.125), Gateway::YachtDevices);
    for method in [0, 6, 7, 8, 15] {
        let void = gnss_position(50.25, -4.125, method);
        assert_eq!(
            position_after(by, &[void, stale.clone(), stale.clone().from(9)]),
            Value::Null
        );
    }
    let void = gnss_position(50.25, -4.125, 0);
    assert_at(
        &position_after(by, &[void.clone(), rapid_position(50.3, -4.2).from(9)]),
        50.3,
        -4.2,
    );
    assert_at(
        &position_after(by, &[void, gnss_position(50.3, -4.2, 1), stale]),
        50.25,
        -4.125,
    );
    for gateway in Gateway::ALL {
        assert_eq!(
            position_after(gateway, &[no_rapid_position(), rapid_position(0.0, 0.0)]),
            Value::Null
        );
    }
}

#[test]
fn a_position_that_reads_both_ways_waits_until_the_gateway_shows_its_byte_order() {
    // Backwards it is 36.9°N 26.9°E.
    let (lat, lon) = (f64::from(0x1E00_0010) / 1e7, f64::from(0x0200_0016) / 1e7);
    let either = rapid_position(lat, lon);
    for gateway in [Gateway::ShipModul, Gateway::ActisenseMxpgn] {
        assert_eq!(position_after(gateway, &[either.clone(), either.clone()]), Value::Null);
        for evidence in [
            course_and_speed(),
            ais_text(200_000_002, "HELLO"),
            rapid_position(lat + 1e-7, lon),
        ] {
            assert_at(&position_after(gateway, &[evidence, either.clone()]), lat, lon);
        }
    }
}

#[test]
#[ignore = "needs scripts/checkers"]
fn nmea2000_finds_in_our_specimens_the_values_that_the_tests_expect() {
    let read = |message: Message, gateway| read_by_nmea2000(&message.by(gateway)).remove(0);
    let place = |fields: &Value| json!({ "lat": fields["latitude"], "lon": fields["longitude"] });
    assert_at(
        &place(&read(rapid_position(NEAR.0, NEAR.1), Gateway::ShipModul)),
        NEAR.0,
        NEAR.1,
    );
    let fix = read(gnss_position(-33.85, 151.25, 2), Gateway::YachtDevices);
    assert_at(&place(&fix), -33.85, 151.25);
    assert_eq!((&fix["method"], fix["time"].as_f64()), (&json!(2), Some(43_080.0)));
    let motion = read(course_and_speed(), Gateway::IKonvert);
    assert_at(
        &json!({ "lat": motion["cog"], "lon": motion["sog"] }),
        std::f64::consts::FRAC_PI_2 + 3.7e-6,
        2.57,
    );
    let report = read(ais_position(970_000_001, 50.26, -4.13, 14), Gateway::Actisense);
    assert_at(&place(&report), 50.26, -4.13);
    assert_eq!(
        json!([report["userId"], report["navStatus"], report["timeStamp"]]),
        json!([970_000_001, 14, 10])
    );
    let text = read(ais_text(970_000_001, "SART ACTIVE"), Gateway::SeaSmart);
    assert_eq!(
        json!([text["sourceId"], text["safetyRelatedText"]]),
        json!([970_000_001, "SART ACTIVE"])
    );
}

#[test]
fn a_beacon_that_reports_0_n_0_e_keeps_its_last_position_as_old() {
    let at = |lat, lon| ais_position(972_000_001, lat, lon, 14).by(Gateway::SeaSmart);
    let sentence = vec![crate::checked("!AIVDM,1,1,,A,1>Nv;0NP000000000000000EP000,0").replace(';', "\\;")];
    for zero in [at(0.0, 0.0), sentence] {
        let run = super::replayed(&[at(50.26, -4.13), zero].concat());
        let beacon = &run.state()["beacons"][0];
        assert_at(&beacon["position"], 50.26, -4.13);
        assert_eq!(beacon["position_old"], true);
    }
}
