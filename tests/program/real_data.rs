//! Real traffic, from public collections that are not part of the project. These tests are
//! ignored unless asked for, and look for the data in `../shared/data`.

use std::fs;

use serde_json::{Value, json};

use crate::{json_lines, project, run_with_input, watchkeeper};

pub fn rows(file: &str) -> Vec<Vec<String>> {
    let table = fs::read_to_string(project(&format!("../shared/data/{file}"))).unwrap();
    table
        .lines()
        .skip(1)
        .map(|row| row.split('\t').map(str::to_owned).collect())
        .collect()
}

fn after(sentences: &[&str]) -> Vec<Value> {
    let lines: String = sentences.iter().map(|sentence| format!("nmea {sentence}\n")).collect();
    json_lines(
        &run_with_input(
            watchkeeper().args(["replay", "-"]),
            format!("station 200000001 vhf\n{lines}show\n").as_bytes(),
        )
        .stdout,
    )
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_captured_alert_is_a_distress_and_the_captured_cancel_is_a_cancel() {
    let rows = rows("nmea-dsc.tsv");
    let alert = after(&[&rows[3][0], &rows[4][0]]);
    assert_eq!(alert[1]["sound"], "two-tone");
    let procedure = &alert[2]["procedures"][0];
    assert_eq!(
        (&procedure["casualty"], &procedure["nature"]),
        (&json!("338040079"), &json!("adrift"))
    );
    let degrees = |key: &str| procedure["position"][key].as_f64().unwrap();
    assert!(
        (degrees("lat") - (42.0 + 31.4589 / 60.0)).abs() < 1e-6
            && (degrees("lon") + 83.0 + 12.4494 / 60.0).abs() < 1e-6
    );

    let cancel = after(&[&rows[5][0]]);
    assert_eq!(
        (&cancel[1]["sound"], &cancel[2]["procedures"][0]["stage"]),
        (&json!("distress-ack"), &json!("cancelled"))
    );
}
