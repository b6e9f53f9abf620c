//! Working the distress button, and starting our alert (5.4.2.4).

use super::Button;
use super::{
    Cause, Controller, RadioCommand, Refusal, Sound,
    alarm::Ends,
    procedures::{ProcedureKind, SendingDistress},
};
use std::time::Duration;

/// 5.4.2.4.
const HOLD: Duration = Duration::from_secs(3);
/// The cover is sprung (§ 11.2): left alone, it falls shut.
const COVER_STAYS_OPEN: Duration = Duration::from_secs(30);
impl Controller {
    pub(super) fn open_cover(&mut self) -> Result<(), Refusal> {
        self.shared.ship.sender()?;
        if !matches!(self.button, Button::Held { .. }) {
            self.button = Button::Open {
                closes: self.shared.now.elapsed + COVER_STAYS_OPEN,
            };
        }
        Ok(())
    }

    pub(super) fn close_cover(&mut self) {
        self.release_button();
        self.button = Button::Covered;
    }

    pub(super) fn press_button(&mut self) -> Result<(), Refusal> {
        self.shared.ship.sender()?;
        match self.button {
            Button::Covered => return Err(Refusal::CoverClosed),
            Button::Held { .. } => {}
            Button::Open { .. } => {
                self.button = Button::Held {
                    sends: self.shared.now.elapsed + HOLD,
                };
                self.shared.alarm(Sound::Count, Ends::ByItself, Cause::Button);
            }
        }
        Ok(())
    }

    pub(super) fn release_button(&mut self) {
        if matches!(self.button, Button::Held { .. }) {
            self.button = Button::Open {
                closes: self.shared.now.elapsed + COVER_STAYS_OPEN,
            };
            self.shared.alarms.clear(|alarm| alarm.sound == Sound::Count);
        }
    }

    /// An acknowledgement that comes while the button is held for a resend makes it needless,
    /// and must not be wiped out by what would be a new alert. One with another nature is still wanted.
    pub(super) fn release_button_if_answered(&mut self, was_in_distress: bool) {
        let answered = self
            .own_distress()
            .and_then(|own| own.kind.distress())
            .and_then(|own| own.nature.good());
        let another_event = self
            .composed
            .as_ref()
            .is_some_and(|(draft, _)| Some(draft.nature()) != answered);
        if was_in_distress && !self.list.is_in_distress() && !another_event {
            self.close_cover();
        }
    }

    pub(super) fn button_timeout(&mut self) {
        if matches!(
            std::mem::replace(&mut self.button, Button::Covered),
            Button::Held { .. }
        ) {
            self.send_distress();
        }
    }

    /// The alert comes before everything else (M.493-16 Annex 3 3.1).
    fn send_distress(&mut self) {
        let Ok(mmsi) = self.shared.ship.sender() else { return };
        self.question = None;
        let id = match self
            .own_distress()
            .map(|own| (own.id, own.kind.is_unacknowledged_own_distress()))
        {
            Some((id, true)) => id,
            over => {
                if let Some((id, _)) = over {
                    self.list.remove(id, &mut self.shared);
                }
                if self.shared.transmitter.on_air().is_some() {
                    self.shared.command(RadioCommand::Abort);
                }
                let kind =
                    ProcedureKind::SendingDistress(SendingDistress::new(mmsi, &self.shared.ship, self.shared.now.utc));
                self.list.start(kind, true, &mut self.shared)
            }
        };
        self.list.trim(id, &mut self.shared);
        // The operator has answered what was sounding. An alarm that nobody has heard yet waits.
        self.shared
            .alarms
            .clear(|alarm| (alarm.has_sounded || !alarm.until_silenced) && !matches!(alarm.cause, Cause::Position(_)));
        self.shared.alarm(Sound::Steady, Ends::ByItself, Cause::Button);
        let draft = self.composed.take().map(|(draft, _)| draft);
        if let Some((procedure, _)) = self.list.get_mut(id) {
            procedure.with_own_distress(&mut self.shared, |own, context| own.button_held(draft, context));
        }
    }
}
