//! A call's fields by name, as JSON and CSV give them to other programs.

use serde_json::{Map, Value, json};

use crate::{
    controller::{BeaconRecord, Entry},
    dsc::{Address, Body, Call, Coded, Detail, Extra, Field, Message, Mmsi, Position, Sequence},
};

/// Those of a log entry, which may be a telex or a beacon and not a call.
pub fn of_entry(entry: &Entry) -> Map<String, Value> {
    if let Some(beacon) = &entry.beacon {
        return of_beacon(beacon);
    }
    match entry.telex {
        Some(_) => Map::from_iter([("kind".to_owned(), json!("telex"))]),
        None => named(&entry.sequence),
    }
}

fn of_beacon(beacon: &BeaconRecord) -> Map<String, Value> {
    let kind = if beacon.end.is_some() {
        "beacon-end"
    } else {
        "beacon-start"
    };
    let fields = [
        ("kind", json!(kind)),
        ("category", name(Some(beacon.state))),
        ("from", json!(beacon.mmsi)),
        ("position", position(beacon.position())),
        ("position_time", json!(beacon.position_time)),
        ("reason", name(beacon.end)),
        ("text", json!(beacon.text)),
    ];
    fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

/// A damaged field is `null`, except that an identity keeps the digits that did arrive.
pub fn named(sequence: &Sequence) -> Map<String, Value> {
    let mut fields = Map::new();
    let mut put = |key: &str, value: Value| {
        fields.insert(key.to_owned(), value);
    };
    let call = match Call::read(sequence) {
        Ok(call) => call,
        Err(unreadable) => {
            put("kind", json!("unreadable"));
            put("problem", json!(unreadable.to_string()));
            return fields;
        }
    };
    put("kind", name(Some(call.kind())));
    put("category", name(call.category()));
    put("from", json!(identity(&call.from)));
    put(
        "to",
        match &call.to {
            Address::AllShips => json!("all"),
            Address::Station(mmsi) | Address::Group(mmsi) => json!(identity(mmsi)),
            Address::Area(area) => json!(area.good().map(|area| area.to_string())),
        },
    );
    put("end", name(call.end.good()));
    put("position", position(call.position()));
    match &call.body {
        Body::Distress(_, distress) => {
            put("casualty", casualty(&distress.casualty));
            put("nature", name(distress.nature.good()));
            put(
                "position_time",
                json!(distress.time.good().flatten().map(|time| time.to_string())),
            );
            put("mode", name(distress.mode.good()));
        }
        Body::General(general) => {
            put("mode", name(general.purpose.good()));
            match general.detail.good() {
                Some(Detail::Because(reason)) => put("reason", name(Some(reason))),
                Some(Detail::MedicalTransport) => put("special", json!("medical")),
                Some(Detail::NeutralCraft) => put("special", json!("neutral")),
                _ => {}
            }
            match general.message.good() {
                Some(Message::Frequencies { receive, transmit }) => put("channels", json!([receive, transmit])),
                Some(Message::Report { time, .. }) => put("position_time", json!(time.map(|time| time.to_string()))),
                _ => {}
            }
        }
    }
    for extra in sequence.expansion.as_deref().map(Extra::read).unwrap_or_default() {
        match extra {
            Extra::Refinement(..) => {}
            Extra::Knots(knots) => put("speed", json!(knots)),
            Extra::Course(course) => put("course", json!(course)),
            Extra::Name(name) => put("name", json!(name)),
            Extra::Persons(persons) => put("persons", json!(persons)),
        }
    }
    fields
}

pub fn name(value: Option<impl Into<&'static str>>) -> Value {
    json!(value.map(Into::into))
}

pub fn identity<T: Coded + Clone + PartialEq>(mmsi: &Field<T>) -> String {
    mmsi.digits().chars().take(9).collect()
}

pub fn casualty(casualty: &Field<Option<Mmsi>>) -> Value {
    if casualty.is(None) {
        Value::Null
    } else {
        json!(identity(casualty))
    }
}

/// Decimal degrees, to a centimetre.
pub fn position(position: Option<Position>) -> Value {
    let rounded = |degrees: f64| (degrees * 1e7).round() / 1e7;
    position.map_or(
        Value::Null,
        |position| json!({ "lat": rounded(position.lat()), "lon": rounded(position.lon()) }),
    )
}
