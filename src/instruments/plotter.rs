//! A received call as DSC and DSE, for a plotter. OpenCPN takes them only from talker CD.

use super::Sentence;
use crate::dsc::{Address, Body, Call, Coded, End, Field, Kind, Message, Position};

/// A symbol above 99 by its last two digits. One that is damaged is left empty.
fn code<T: Coded + Clone + PartialEq>(field: &Field<T>) -> String {
    field
        .good()
        .and_then(|value| value.encode().first().map(|symbol| format!("{:02}", symbol % 100)))
        .unwrap_or_default()
}

fn digits<T: Coded + Clone + PartialEq>(field: &Field<T>, unknown: T) -> String {
    Field::Good(field.good().unwrap_or(unknown)).digits()
}

/// Nothing, if the call does not say for certain whom it is from, or whether it relays a distress or
/// acknowledges it: a sentence has no way to say "one or the other".
pub fn report(call: &Call) -> Vec<Sentence> {
    let (format, address) = match &call.to {
        Address::Area(area) if area.is_good() => ("02", area.digits()),
        _ if !call.from.is_good() || call.kind() == Kind::DistressUnclear => return Vec::new(),
        // A cancel goes as radios report it: an alert whose casualty field repeats its sender.
        Address::AllShips if matches!(call.kind(), Kind::DistressAlert | Kind::DistressCancel) => {
            ("12", call.from.digits())
        }
        Address::AllShips | Address::Area(_) => ("16", call.from.digits()),
        Address::Group(_) => ("14", call.from.digits()),
        Address::Station(_) => ("20", call.from.digits()),
    };
    let none = String::new;
    let middle: [String; 7] = match &call.body {
        Body::Distress(role, distress) => {
            let (position, time) = (digits(&distress.position, None), digits(&distress.time, None));
            let casualty = distress
                .known_casualty()
                .map(|mmsi| Field::Good(mmsi).digits())
                .unwrap_or_default();
            let (first, casualty, nature) = match call.kind() {
                Kind::DistressAlert => (code(&distress.nature), none(), none()),
                Kind::DistressCancel => (code(&distress.nature), casualty, none()),
                _ => (code(role), casualty, code(&distress.nature)),
            };
            // An alert has no category on the air, but plotters look for one.
            [
                "12".to_owned(),
                first,
                code(&distress.mode),
                position,
                time,
                casualty,
                nature,
            ]
        }
        Body::General(general) => {
            let (place, time) = match general.message.good() {
                Some(Message::Frequencies { receive, transmit }) => (
                    [receive, transmit]
                        .into_iter()
                        .flatten()
                        .map(|one| Field::Good(one).digits())
                        .collect(),
                    none(),
                ),
                Some(Message::Position(position)) => (Field::Good(position).digits(), none()),
                Some(Message::Report { position, time }) => {
                    (Field::Good(position).digits(), Field::Good(time).digits())
                }
                _ => (none(), none()),
            };
            [
                code(&general.category),
                code(&general.purpose),
                code(&general.detail),
                place,
                time,
                none(),
                none(),
            ]
        }
    };
    let end = match call.end.good() {
        Some(End::Request) => "R",
        Some(End::Answer) => "B",
        _ => "S",
    };
    let refinement = call.position().and_then(Position::refinement);
    let tail = [end, if refinement.is_some() { "E" } else { "" }].map(str::to_owned);
    let dsc = Sentence::new(
        "$CDDSC",
        &[&[format.to_owned(), address.clone()][..], &middle, &tail].concat(),
    );
    let dse = refinement
        .map(|(lat, lon)| Sentence::new("$CDDSE", &["1", "1", "A", &address, "00", &format!("{lat:04}{lon:04}")]));
    [dsc].into_iter().chain(dse).collect()
}
