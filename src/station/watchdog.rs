//! The thread that sees to it that no other thread fails in silence.

use std::{collections::BTreeMap, io, sync::Arc, time::Duration};

use super::{Fault, Handle, Part, Request};
use crate::{
    audio::Speaker,
    controller::{Action, Snapshot, Sound},
    worker::{self, ThreadFault, Worker},
};

/// The name of the station's own thread.
pub const STATION: &str = "station";
/// A thread counts as stalled after a number of these: see [`worker`].
const CHECK_INTERVAL: Duration = Duration::from_secs(1);

fn describe(name: &str, fault: ThreadFault) -> String {
    match fault {
        ThreadFault::Stalled => format!("the {name} thread has stalled"),
        ThreadFault::Dead => format!("the {name} thread has died: restart Watchkeeper"),
    }
}

/// An alarm that waits for the operator goes on. The warning is the least of all the sounds.
fn sound_while_stalled(last: &Snapshot) -> Sound {
    last.alarms
        .iter()
        .filter(|alarm| alarm.until_silenced)
        .map(|alarm| alarm.sound)
        .fold(Sound::Warning, Sound::max)
}

pub fn spawn(station: Handle, speaker: Arc<Speaker>) -> io::Result<Worker> {
    Worker::spawn("watchdog", move |stop| {
        let mut known = BTreeMap::new();
        while !stop.wait(CHECK_INTERVAL) {
            let before = std::mem::replace(&mut known, worker::check_all().into_iter().collect());
            for name in before.keys().filter(|name| !known.contains_key(*name)) {
                station.mailbox.send(Request::Fault(Part::Thread(name.clone()), None));
                if name == STATION {
                    speaker.play(station.view().snapshot.sounding);
                }
            }
            for (name, &fault) in known.iter().filter(|&(name, fault)| before.get(name) != Some(fault)) {
                let detail = describe(name, fault);
                station
                    .mailbox
                    .send(Request::Fault(Part::Thread(name.clone()), Some(detail.clone())));
                station.mailbox.send(Request::Act(Action::ReportFault));
                // The station can neither show nor sound its own failure.
                if name == STATION {
                    worker::warn(&detail);
                    station.amend_view(|view| {
                        view.faults.insert(
                            0,
                            Fault {
                                part: Part::Station,
                                detail,
                            },
                        )
                    });
                    speaker.play(Some(sound_while_stalled(&station.view().snapshot)));
                }
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        controller::{Controller, Now, RadioReport, Reception, Ship},
        dsc::Frequency,
    };

    #[test]
    fn a_stalled_station_warns_but_never_in_place_of_a_two_tone() {
        let mut controller = Controller::new(Now::default(), Ship::default(), 0, 1);
        assert_eq!(sound_while_stalled(&controller.snapshot()), Sound::Warning);
        let alert = "112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127".parse().unwrap();
        controller.handle_radio(
            Now::default(),
            RadioReport::Heard(Reception::on(Frequency::CHANNEL_70, alert)),
        );
        assert_eq!(sound_while_stalled(&controller.snapshot()), Sound::TwoTone);
    }
}
