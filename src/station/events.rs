//! Events and state as JSON lines: the public interface of `replay` and `terminal --headless`.

use crate::controller::SoundChange;
use serde_json::{Value, json};

use super::{Fault, Sleep, Station, View};
use crate::{
    audio::{Clip, VoiceStatus},
    controller::{
        Beacon, BeaconState, Card, Event, Now, Snapshot,
        procedures::{AlertState, ProcedureKind},
    },
    dsc::{Channel, Distress, StationKind},
    radio::Meter,
    store::{
        Folder, LogView, Note, RecordingId,
        fields::{self, name},
    },
};

fn line(now: Now, event: &str, fields: Value) -> Value {
    let seconds = (now.elapsed.as_secs_f64() * 1e6).round() / 1e6;
    merged(json!({ "t": seconds, "event": event }), fields)
}

fn merged(mut object: Value, more: Value) -> Value {
    if let (Some(object), Value::Object(more)) = (object.as_object_mut(), more) {
        object.extend(more);
    }
    object
}

/// On a duplex MF/HF channel, `frequency` is where we listen.
fn channel(channel: Option<Channel>) -> Value {
    json!({ "frequency": channel.map(|channel| channel.receive), "transmit_frequency": channel.map(|channel| channel.transmit) })
}

pub fn event(now: Now, event: &Event) -> Value {
    match event {
        Event::Received(heard) => line(
            now,
            "receive",
            merged(json!(heard.sequence), json!({ "frequency": heard.frequency })),
        ),
        Event::Transmitting(call) => line(
            now,
            "transmit",
            merged(
                json!(call.sequence()),
                json!({ "frequency": call.frequency(), "dots": call.dots() }),
            ),
        ),
        Event::TransmittingTelex(telex) => line(
            now,
            "telex",
            json!({ "text": telex.text(), "frequency": telex.frequency() }),
        ),
        Event::HeardOwn(frequency, sequence) => {
            line(now, "heard", merged(json!(sequence), json!({ "frequency": frequency })))
        }
        Event::Tuned(tuned) => line(now, "tune", channel(Some(*tuned))),
        Event::SoundChanged(SoundChange::Starts {
            sound,
            until_silenced: manual,
        }) => line(now, "alarm", json!({ "sound": name(Some(*sound)), "manual": manual })),
        Event::SoundChanged(SoundChange::Stops) => line(now, "alarm", json!({ "sound": "none", "manual": false })),
        Event::Warned(warnings) => {
            let reasons: Vec<Value> = warnings.iter().map(|&warning| name(Some(warning))).collect();
            line(now, "warning", json!({ "reason": reasons.first(), "reasons": reasons }))
        }
        Event::Refused(refusal) => line(now, "refused", json!({ "reason": name(Some(*refusal)) })),
    }
}

pub fn state(now: Now, station: &Station, faults: &[Fault]) -> Value {
    let (snapshot, log) = (station.snapshot(), &station.logbook);
    let position = snapshot.ship.fix.map(|fix| {
        merged(
            fields::position(Some(fix.position)),
            json!({ "source": name(Some(fix.source)), "corrects": snapshot.is_position_corrected(), "time": fix.time.to_string() }),
        )
    });
    let fault = |fault: &Fault| json!({ "part": name(Some(&fault.part)), "detail": fault.detail });
    let state = json!({
        "mmsi": snapshot.ship.mmsi,
        "position": position,
        "alarm": snapshot.sounding.map_or("none", Into::into),
        "procedures": snapshot.cards.iter().map(|card| procedure(card, &snapshot)).collect::<Vec<_>>(),
        "log": {
            "distress": log.total(LogView::Distress),
            "received": log.total(LogView::Received),
            "sent": log.total(LogView::Sent),
            "unread": log.unread(),
        },
        "beacons": snapshot.beacons.iter().map(beacon).collect::<Vec<_>>(),
        "can_transmit": snapshot.ship.sender().is_ok(),
        "watching": snapshot.ship.radio.watching,
        "lines": { "good": station.line_reader.counts.good, "bad": station.line_reader.counts.bad },
        "faults": faults.iter().map(fault).collect::<Vec<_>>(),
    });
    line(now, "state", merged(channel(snapshot.channel), state))
}

/// With what only a running terminal has.
pub fn terminal_state(now: Now, station: &Station, view: &View, folder: &Folder) -> Value {
    let status = view.voice_status();
    let channel_16 = json!({
        "received": status.is_received,
        "quiet_for": status.quiet_for.map(|time| time.as_secs()),
    });
    let recordings = view
        .recordings
        .iter()
        .map(|(&id, length)| merged(recording_fields(id, folder), json!({ "seconds": length.as_secs() })));
    let more = json!({
        "receivers": view.meters().iter().map(receiver).collect::<Vec<_>>(),
        "channel_16": merged(channel_16, voice_fields(&status)),
        "recordings": recordings.collect::<Vec<_>>(),
        "kept_awake": view.sleep.as_ref().map(|sleep| *sleep == Sleep::Inhibited),
    });
    merged(state(now, station, &view.faults), more)
}

fn receiver(meter: &Meter) -> Value {
    let other_pitch = meter
        .other_pitch
        .map(|other| json!({ "centre": other.pitch.centre, "inverted": other.pitch.inverted, "calls": other.calls }));
    let error_ppm = meter.sdr.as_ref().and_then(|sdr| sdr.error_ppm);
    json!({
        "name": meter.name,
        "open": meter.open,
        "other_pitch": other_pitch,
        "error_ppm": error_ppm.map(|ppm| (f64::from(ppm) * 10.0).round() / 10.0),
    })
}

pub fn voice(now: Now, status: &VoiceStatus) -> Value {
    line(now, "voice", voice_fields(status))
}

fn voice_fields(status: &VoiceStatus) -> Value {
    let (playing, entry) = match status.playing.map(|progress| progress.clip) {
        None => (None, None),
        Some(Clip::Replay) => (Some("replay"), None),
        Some(Clip::Recording(entry)) => (Some("recording"), Some(entry)),
    };
    json!({ "listening": status.is_listening, "playing": playing, "entry": entry })
}

pub fn note(now: Now, note: &Note) -> Value {
    line(now, "note", json!({ "note": note.note, "about": note.about }))
}

pub fn recording(now: Now, id: RecordingId, folder: &Folder) -> Value {
    line(now, "recording", recording_fields(id, folder))
}

fn recording_fields(id: RecordingId, folder: &Folder) -> Value {
    json!({ "entry": id.entry, "file": id.path(folder).to_string_lossy() })
}

fn procedure(card: &Card, snapshot: &Snapshot) -> Value {
    let procedure = &card.procedure;
    let asked = snapshot
        .question
        .as_ref()
        .is_some_and(|question| question.procedure() == Some(procedure.id));
    let options: Vec<&str> = if asked {
        vec!["confirm", "back"]
    } else {
        card.options.iter().map(|&choice| choice.into()).collect()
    };
    let kind = match procedure.kind {
        ProcedureKind::SendingDistress(_) => "sending-distress",
        ProcedureKind::ReceivedDistress(_) | ProcedureKind::ManOverboard(_) => "received-distress",
        ProcedureKind::SendingCall(_) => "sending-call",
        ProcedureKind::ReceivedCall(_) => "received-call",
        ProcedureKind::Communications(_) => "communications",
    };
    let mut object = json!({ "id": procedure.id, "active": card.active, "kind": kind, "stage": name(Some(card.stage)), "options": options });
    if let Some(failure) = &procedure.failure {
        object = merged(object, json!({ "failure": failure.to_string() }));
    }
    if !procedure.heard_on.is_empty() {
        object = merged(object, json!({ "heard": true }));
    }
    if let Some(distress) = procedure.kind.distress() {
        object = merged(
            object,
            merged(
                json!({ "casualty": fields::casualty(&distress.casualty) }),
                whereabouts(distress),
            ),
        );
    }
    if let ProcedureKind::SendingDistress(own) = &procedure.kind
        && let AlertState::Cancelling(cancel) | AlertState::Cancelled(cancel, _) = &own.state
    {
        let steps = cancel.steps.iter().map(
            |step| json!({ "frequency": step.band.dsc(), "dsc": name(Some(step.dsc)), "voice": name(Some(step.voice)) }),
        );
        object = merged(object, json!({ "cancel": steps.collect::<Vec<_>>() }));
    }
    if let ProcedureKind::ManOverboard(search) = &procedure.kind {
        let devices = search.devices.iter().map(|device| {
            let identity = json!({
                "mmsi": fields::casualty(&device.distress().casualty),
                "mode": name(Some(device.mode())),
                "acknowledged": !device.is_active(),
            });
            merged(identity, whereabouts(device.distress()))
        });
        object = merged(object, json!({ "devices": devices.collect::<Vec<_>>() }));
    }
    object
}

fn beacon(beacon: &Beacon) -> Value {
    let kind = match beacon.mmsi.kind() {
        StationKind::ManOverboard => "mob",
        StationKind::Epirb => "epirb",
        _ => "sart",
    };
    json!({
        "mmsi": beacon.mmsi,
        "kind": kind,
        "test": beacon.state == BeaconState::Test,
        "active": beacon.state == BeaconState::Active,
        "position": fields::position(beacon.position),
        "position_old": beacon.fix_lost,
        "hex_id": beacon.hex_id,
        "text": beacon.text,
        "country_digits": beacon.country_digits(),
    })
}

fn whereabouts(distress: &Distress) -> Value {
    json!({
        "nature": name(distress.nature.good()),
        "position": fields::position(distress.known_position()),
        "position_time": distress.time.good().flatten().map(|time| time.to_string()),
    })
}
