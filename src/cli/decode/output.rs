//! A call as a line of JSON, or as text for people.

use std::path::Path;

use serde_json::{Value, json};

use super::band::SignalBand;
use crate::{modem::Decoded, store::fields};

pub fn as_json(file: &Path, band: SignalBand, call: &Decoded) -> Value {
    let mut object = json!({
        "file": file.to_string_lossy(),
        "t": call.start.as_millis() as f64 / 1000.0,
        "band": fields::name(Some(band)),
        "symbols": call.sequence.symbols,
        "expansion": call.sequence.expansion,
        "valid": call.valid,
        "snr": (f64::from(call.snr) * 10.0).round() / 10.0,
        "frequency": call.frequency,
        "centre": call.centre.round() as i32,
        "inverted": call.inverted,
    });
    for (name, value) in fields::named(&call.sequence) {
        object[name] = value;
    }
    object
}

pub fn as_text(file: &Path, band: SignalBand, call: &Decoded) -> String {
    let seconds = call.start.as_secs_f64();
    let band = <&str>::from(band).to_uppercase();
    let state = if call.valid { "valid" } else { "DAMAGED" };
    let mut lines = vec![format!(
        "{} at {seconds:.2} s: {band}, {state}, Eb/N0 {:.0} dB",
        file.display(),
        call.snr
    )];
    let sense = if call.inverted { ", inverted" } else { "" };
    let signal = [
        ("symbols".to_owned(), json!(call.sequence.to_string())),
        ("frequency".to_owned(), json!(call.frequency)),
        ("centre".to_owned(), json!(format!("{:.0} Hz{sense}", call.centre))),
    ];
    for (name, value) in fields::named(&call.sequence).into_iter().chain(signal) {
        if !value.is_null() {
            lines.push(format!("  {:<15}{}", name.replace('_', " "), plain_text(&value)));
        }
    }
    lines.join("\n") + "\n"
}

fn plain_text(value: &Value) -> String {
    let parts: Vec<String> = match value {
        Value::String(text) => return text.clone(),
        Value::Array(items) => items.iter().filter(|item| !item.is_null()).map(plain_text).collect(),
        Value::Object(parts) => parts
            .iter()
            .map(|(name, part)| format!("{name} {}", plain_text(part)))
            .collect(),
        other => return other.to_string(),
    };
    parts.join(", ")
}
