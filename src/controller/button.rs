//! The dedicated distress button: lift the cover, then hold for three seconds (5.4.2.4).

use std::time::Duration;

use super::{
    Cause, Controller, RadioCommand, Refusal, Sound,
    alarm::Ends,
    procedures::{Kind, SendingDistress},
};

const HOLD: Duration = Duration::from_secs(3);
/// The cover is sprung (§ 11.2): left alone, it falls shut.
const COVER_STAYS_OPEN: Duration = Duration::from_secs(30);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Covered,
    Open { closes: Duration },
    Held { sends: Duration },
}

impl Button {
    pub fn deadline(self) -> Option<Duration> {
        match self {
            Self::Covered => None,
            Self::Open { closes: at } | Self::Held { sends: at } => Some(at),
        }
    }
}

impl Controller {
    pub(super) fn open_cover(&mut self) -> Result<(), Refusal> {
        self.desk.ship.sender()?;
        if !matches!(self.button, Button::Held { .. }) {
            self.button = Button::Open { closes: self.desk.now.elapsed + COVER_STAYS_OPEN };
        }
        Ok(())
    }

    pub(super) fn close_cover(&mut self) {
        self.release_button();
        self.button = Button::Covered;
    }

    pub(super) fn press_button(&mut self) -> Result<(), Refusal> {
        self.desk.ship.sender()?;
        match self.button {
            Button::Covered => return Err(Refusal::CoverClosed),
            Button::Held { .. } => {}
            Button::Open { .. } => {
                self.button = Button::Held { sends: self.desk.now.elapsed + HOLD };
                self.desk.alarm(Sound::Count, Ends::ByItself, Cause::Button);
            }
        }
        Ok(())
    }

    pub(super) fn release_button(&mut self) {
        if matches!(self.button, Button::Held { .. }) {
            self.button = Button::Open { closes: self.desk.now.elapsed + COVER_STAYS_OPEN };
            self.desk.alarms.clear(|alarm| alarm.sound == Sound::Count);
        }
    }

    /// An acknowledgement that comes while the button is held for a resend makes it needless,
    /// and must not be wiped out by what would be a new alert. One with another nature is still wanted.
    pub(super) fn let_go_if_answered(&mut self, was_in_distress: bool) {
        let answered = self.own_distress().and_then(|own| own.kind.distress()).and_then(|own| own.nature.good());
        let another_event = self.composed.as_ref().is_some_and(|(draft, _)| Some(draft.nature()) != answered);
        if was_in_distress && !self.list.is_in_distress() && !another_event {
            self.close_cover();
        }
    }

    pub(super) fn button_timeout(&mut self) {
        if matches!(std::mem::replace(&mut self.button, Button::Covered), Button::Held { .. }) {
            self.send_distress();
        }
    }

    /// The alert comes before everything else (M.493-16 Annex 3 3.1).
    fn send_distress(&mut self) {
        let Ok(mmsi) = self.desk.ship.sender() else { return };
        self.question = None;
        let id = match self.own_distress().map(|own| (own.id, own.kind.is_unacknowledged_own_distress())) {
            Some((id, true)) => id,
            over => {
                if let Some((id, _)) = over {
                    self.list.remove(id, &mut self.desk);
                }
                if self.desk.transmitter.on_air().is_some() {
                    self.desk.command(RadioCommand::Abort);
                }
                let kind = Kind::SendingDistress(SendingDistress::new(mmsi, &self.desk.ship));
                self.list.start(kind, true, &mut self.desk)
            }
        };
        self.list.trim(id, &mut self.desk);
        // The operator has answered what was sounding. An alarm that nobody has heard yet waits.
        self.desk.alarms.clear(|alarm| (alarm.heard || !alarm.manual) && !matches!(alarm.cause, Cause::Position(_)));
        self.desk.alarm(Sound::Steady, Ends::ByItself, Cause::Button);
        let draft = self.composed.take().map(|(draft, _)| draft);
        if let Some((procedure, _)) = self.list.get_mut(id) {
            procedure.with_own_distress(&mut self.desk, |own, turn| own.button_held(draft, turn));
        }
    }
}
