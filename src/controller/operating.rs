//! The way from an operator's action to the procedure that it concerns.

use super::{
    Action, Alarm, Cause, Choice, Command, Controller, Event, Id, Refusal, Sound, Warning,
    access::{Job, NotSent, Wait},
    alarm::Ends,
    procedures::{Communications, ProcedureKind, ReceivedDistress, SendingCall},
    refusal::NotDone,
    tuning::TunePolicy,
};
use crate::dsc::{Channel, Sendable, plan};

impl Controller {
    pub(super) fn operate(&mut self, action: Action) {
        let (action, confirmed) = match action {
            Action::Confirm | Action::Back if self.question.is_none() => {
                return self.shared.emit(Event::Refused(Refusal::NothingToConfirm));
            }
            Action::Confirm => self
                .question
                .take()
                .map_or((action, Vec::new()), |question| (question.action, question.warnings)),
            // Turning to something else is one way of saying no.
            Action::Back | Action::On(..) | Action::Call(_) | Action::Relay(_) | Action::Talk(_) => {
                self.dismiss_question();
                (action, Vec::new())
            }
            _ => (action, Vec::new()),
        };
        let action = self.with_target(action);
        match self.execute(&action, confirmed) {
            Ok(()) => {}
            Err(NotDone::Refuse(refusal)) => self.shared.emit(Event::Refused(refusal)),
            Err(NotDone::Ask(warnings)) => self.ask(action, warnings),
        }
    }

    /// Names the procedure and the device now, so that a confirmation cannot fall on another.
    fn with_target(&self, action: Action) -> Action {
        let Action::On(id, mut command) = action else {
            return action;
        };
        let active = self.list.active_id();
        let newest_on_hold = self
            .list
            .iter()
            .map(|procedure| procedure.id)
            .rfind(|&id| Some(id) != active);
        let id = id.or(if command == Command::Activate {
            newest_on_hold
        } else {
            active
        });
        if let Some(ProcedureKind::ManOverboard(search)) =
            id.and_then(|id| self.list.get(id)).map(|procedure| &procedure.kind)
            && let Ok(device) = search.device_for(&command, &self.shared.ship)
            && let Command::Acknowledge(answer) | Command::Relay(answer) = &mut command
        {
            answer.device = device.distress().known_casualty();
        }
        Action::On(id, command)
    }

    fn execute(&mut self, action: &Action, confirmed: Vec<Warning>) -> Result<(), NotDone> {
        let shared = &mut self.shared;
        match action {
            Action::OpenCover => self.open_cover()?,
            Action::CloseCover => self.close_cover(),
            Action::PressDistress => self.press_button()?,
            Action::ReleaseDistress => self.release_button(),
            Action::ComposeDistress(draft) => {
                self.composed = Some((shared.ship.checked_alert(draft)?, shared.now.elapsed))
            }
            Action::Call(draft) => {
                let (first, sweep) = shared.ship.compose_call(draft)?;
                self.list.may_start(shared)?;
                self.start_sending(
                    ProcedureKind::SendingCall(SendingCall::new(first.clone(), sweep)),
                    first.into(),
                );
            }
            Action::Relay(draft) => {
                let relay = shared.ship.compose_relay_for(draft)?;
                self.list.may_start(shared)?;
                if confirmed.is_empty() && !relay.call().to.is_individual() {
                    return Err(NotDone::Ask(vec![Warning::RelayToMany]));
                }
                self.start_relay(relay)?;
            }
            Action::Talk(channel) => self.talk(*channel)?,
            Action::Silence => {
                let ended = shared.alarms.silence();
                self.silenced(ended, true);
            }
            Action::SilenceOne(subject) => {
                let ended = shared.alarms.silence_one(*subject);
                self.silenced(ended, false);
            }
            Action::Mute(subject) => shared.alarms.mute(shared.now.elapsed, *subject),
            Action::TestAlarm(_) if shared.alarms.any(|alarm| alarm.cause != Cause::Test) => {
                return Err(Refusal::NotAvailable.into());
            }
            Action::TestAlarm(sound) => shared.alarm(*sound, Ends::ByItself, Cause::Test),
            Action::ReportFault => shared.alarm(Sound::Warning, Ends::ByOperator, Cause::Fault),
            Action::ForgetBeacon(mmsi) => self.forget_beacon(*mmsi),
            Action::Confirm | Action::Back => {}
            Action::EnterPosition(position, time) => shared.enter_position(*position, *time),
            Action::UseReceiver => shared.use_receiver()?,
            Action::Identify(_) if shared.ship.mmsi.is_some() => return Err(Refusal::IdentityFixed.into()),
            Action::Identify(mmsi) if !mmsi.suits_a_vessel() => return Err(Refusal::BadValue.into()),
            Action::Identify(mmsi) => {
                shared.ship.mmsi = Some(*mmsi);
                shared.alarms.clear(|alarm| alarm.cause == Cause::NoIdentity);
            }
            Action::Rename { name, call_sign } => {
                shared.ship.name.clone_from(name);
                shared.ship.call_sign.clone_from(call_sign);
            }
            Action::Setup(setup) if setup.fault().is_some() => return Err(Refusal::BadValue.into()),
            Action::Setup(setup) => shared.ship.setup = setup.clone(),
            Action::Read(entries) => {
                shared.mark_read(entries.iter().copied());
                for (procedure, _) in self.list.iter_mut() {
                    procedure.unread.retain(|entry| !entries.contains(entry));
                }
            }
            Action::On(id, command) => self.command(id.ok_or(Refusal::NoSuchProcedure)?, command, confirmed)?,
        }
        Ok(())
    }

    fn start_relay(&mut self, relay: Sendable) -> Result<(), Refusal> {
        let procedure = ReceivedDistress::for_own_relay(&relay, self.shared.now).ok_or(Refusal::IllegalCall)?;
        self.start_sending(ProcedureKind::ReceivedDistress(procedure), relay.into());
        Ok(())
    }

    fn start_sending(&mut self, kind: ProcedureKind, job: Job) {
        let id = self.list.start(kind, true, &mut self.shared);
        self.shared.transmitter.submit(id, job, self.shared.now.elapsed);
        self.list.trim(id, &mut self.shared);
    }

    fn talk(&mut self, channel: Option<Channel>) -> Result<(), Refusal> {
        let ship = &self.shared.ship;
        let channel = channel.map_or(self.shared.wanted, |channel| plan::as_meant(ship.band, channel));
        if !ship.radio.tunes {
            return Err(Refusal::CannotTune);
        }
        let channel = ship.working_channel(channel, ship.band.voice())?;
        let id = match self.list.active() {
            Some(talking) if matches!(talking.kind, ProcedureKind::Communications(_)) => talking.id,
            _ => {
                self.list.may_start(&self.shared)?;
                let id = self
                    .list
                    .start(ProcedureKind::Communications(Communications), true, &mut self.shared);
                self.list.trim(id, &mut self.shared);
                id
            }
        };
        self.back_on_watch = None;
        if let Some((procedure, active)) = self.list.get_mut(id) {
            procedure.note_activity(&mut self.shared);
            procedure
                .tuning
                .propose(channel, TunePolicy::Now, active, &mut self.shared);
        }
        Ok(())
    }

    /// Never transmits. One who silences it `here` has the active procedure before their eyes.
    fn silenced(&mut self, ended: Vec<Alarm>, here: bool) {
        for alarm in ended {
            let Some((procedure, active)) = alarm.procedure.and_then(|id| self.list.get_mut(id)) else {
                continue;
            };
            if procedure.ends_at.is_none() {
                procedure.note_activity(&mut self.shared);
            }
            if active && here {
                self.shared.mark_read(procedure.unread.drain(..));
                if !procedure.kind.is_far_or_damaged() {
                    procedure.tuning.attended(&mut self.shared);
                }
            }
            procedure.with_context(&mut self.shared, active, |behaviour, context| {
                behaviour.silenced(context)
            });
        }
    }

    /// Only what is offered is accepted.
    pub(super) fn check(&self, id: Id, command: &Command) -> Result<(), Refusal> {
        let procedure = self.list.get(id).ok_or(Refusal::NoSuchProcedure)?;
        if self
            .list
            .options(procedure, &self.shared)
            .contains(&Choice::from(command))
        {
            return Ok(());
        }
        let transmits = matches!(
            command,
            Command::Acknowledge(_) | Command::Relay(_) | Command::Comply | Command::Change(..) | Command::Refuse(_)
        );
        if *command == Command::Resend && procedure.kind.is_unacknowledged_own_distress() {
            return Err(Refusal::UseDistressButton);
        }
        if *command == Command::ByTelex {
            self.shared.ship.may_cancel_by_telex()?;
        }
        self.list.may_switch(&self.shared)?;
        if transmits {
            self.shared.ship.sender()?;
        }
        Err(Refusal::NotAvailable)
    }

    fn command(&mut self, id: Id, command: &Command, confirmed: Vec<Warning>) -> Result<(), NotDone> {
        self.check(id, command)?;
        self.back_on_watch = None;
        let has_room = !self.list.is_full(&self.shared);
        let shared = &mut self.shared;
        let (procedure, active) = self.list.get_mut(id).ok_or(Refusal::NoSuchProcedure)?;
        procedure.mark_seen(shared);
        match command {
            Command::Activate => self.list.activate(id, shared),
            Command::Hold => self.list.hold(),
            Command::Keep => {}
            Command::AcceptTuning => procedure.tuning.accept(shared),
            Command::PauseTuning => procedure.tuning.pause(),
            Command::Watch => procedure.tuning.leave_channel(),
            Command::End => self.end(id, &confirmed)?,
            _ => {
                let spawned = procedure.with_context(shared, active, |behaviour, context| {
                    context.by_operator = true;
                    context.confirmed = confirmed;
                    context.has_room = has_room;
                    behaviour.act(command, context).map(|()| context.spawned.take())
                })?;
                if let Some(relay) = spawned {
                    self.start_relay(relay)?;
                }
            }
        }
        Ok(())
    }

    fn end(&mut self, id: Id, confirmed: &[Warning]) -> Result<(), NotDone> {
        let procedure = self.list.get(id).ok_or(Refusal::NoSuchProcedure)?;
        let active = self.list.active_id() == Some(id);
        let warning = if active && self.shared.transmitter.is_waiting(id) {
            Some(Warning::EndBeforeObjective)
        } else {
            procedure
                .kind
                .warning_on_ending(active && procedure.tuning.former.is_some())
        };
        if let Some(warning) = warning
            && confirmed.is_empty()
        {
            return Err(NotDone::Ask(vec![warning]));
        }
        // 5.4.3.10, 5.4.4.8, 5.4.5.8. One on hold has no say, unless it leaves the radio in standby.
        let decides_channel = active || self.list.iter().len() == 1;
        let gives_back = decides_channel && procedure.kind.gives_channel_back();
        let former = procedure.tuning.former;
        self.withdraw(NotSent::SetAside, |owner, job| {
            owner == id && job.wait != Wait::UntilIdle
        });
        self.shared.alarms.clear(|alarm| alarm.procedure == Some(id));
        if gives_back
            && let Some(former) = former
            && !self.shared.must_stay(id, former)
        {
            self.shared.tune(former);
        }
        self.list.remove(id, &mut self.shared);
        Ok(())
    }
}
