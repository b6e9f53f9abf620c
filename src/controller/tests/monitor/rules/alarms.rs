//! Rule 1: an alarm waits for the operator. Rule 8: the radio stays on the distress channel meanwhile.

use super::{super::step::Step, Broken};
use crate::{
    controller::{Action, Alarm, Cause, Command, PositionFault, RadioCommand, Sound},
    dsc::Channel,
};

/// For voice, then for telex.
const DISTRESS_CHANNELS: &str =
    "16 2182.0 4125.0 6215.0 8291.0 12290.0 16420.0 2174.5 4177.5 6268.0 8376.5 12520.0 16695.0";

fn rank(sound: Sound) -> u8 {
    match sound {
        Sound::Count | Sound::Steady => 5,
        Sound::TwoTone => 4,
        Sound::DistressAck => 3,
        Sound::Urgency => 2,
        Sound::UrgencyAck => 1,
        _ => 0,
    }
}

fn may_end(alarm: &Alarm, step: &Step) -> bool {
    let corrected = match alarm.cause {
        Cause::Position(PositionFault::Lost) => step.after.snapshot.position_fault != Some(PositionFault::Lost),
        // The call has now gone, or the operator has asked for it again.
        Cause::NotSent => !step.aired.is_empty() || step.action().is_some(),
        // The casualty is in distress again, and the greater alarm says so.
        Cause::Call(_) if alarm.sound == Sound::DistressAck => step.heard.is_some_and(|message| {
            !message.acknowledges()
                && step
                    .after
                    .alarms_about(message.casualty, Sound::TwoTone)
                    .any(|new| new.until_silenced)
        }),
        _ => false,
    };
    let by_operator = match step.meant() {
        // One press does not end a lesser alarm that has not had its turn.
        Some(Action::Silence) => step
            .before
            .manual_alarms()
            .all(|other| rank(other.sound) <= rank(alarm.sound) || alarm.sound == Sound::Warning),
        Some(Action::On(_, Command::End)) => alarm.procedure.is_some_and(|id| step.after.card(id).is_none()),
        _ => false,
    };
    corrected || by_operator || step.button_fired()
}

pub fn check_alarms(step: &Step, broken: &mut Broken) {
    for alarm in step.before.manual_alarms() {
        let still_there = step.after.manual_alarms().any(|other| other.sound == alarm.sound);
        broken.unless(
            still_there || may_end(alarm, step),
            "1: an alarm ended without the operator",
        );
    }
    if let Some(greatest) = step.after.manual_alarms().map(|alarm| rank(alarm.sound)).max() {
        let heard = step
            .after
            .snapshot
            .sounding
            .is_some_and(|sound| rank(sound) >= greatest);
        broken.unless(heard, "1: a lesser sound took an alarm's place");
    }
}

fn is_for_distress(channel: Channel) -> bool {
    DISTRESS_CHANNELS.split(' ').any(|name| name == channel.to_string())
}

pub fn check_channel(step: &Step, broken: &mut Broken) {
    let distress_alarm = matches!(step.after.snapshot.sounding, Some(Sound::TwoTone | Sound::DistressAck));
    if step.action().is_some() || !distress_alarm {
        return;
    }
    for command in step.commands {
        if let RadioCommand::Tune(channel) = command {
            let leaves = step.before.snapshot.channel.is_some_and(is_for_distress) && !is_for_distress(*channel);
            broken.unless(
                !leaves,
                "8: the radio left the distress channel during a distress alarm",
            );
        }
    }
}
