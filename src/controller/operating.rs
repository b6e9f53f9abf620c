//! The way from an operator's action to the procedure that it concerns.

use super::{
    Action, Alarm, Cause, Choice, Command, Controller, Event, Id, Refusal, Sound, Warning,
    access::{Job, NotSent, Wait},
    action::Stop,
    alarm::Ends,
    procedures::{Communications, Kind, ReceivedDistress, SendingCall},
    tuning::How,
};
use crate::dsc::{Channel, plan};

impl Controller {
    pub(super) fn operate(&mut self, action: Action) {
        let (action, confirmed) = match action {
            Action::Confirm | Action::Back if self.question.is_none() => {
                return self.desk.tell(Event::Refused(Refusal::NothingToConfirm));
            }
            Action::Confirm => {
                self.question.take().map_or((action, Vec::new()), |question| (question.action, question.warnings))
            }
            // Turning to something else is one way of saying no.
            Action::Back | Action::On(..) | Action::Call(_) | Action::Relay(_) | Action::Talk(_) => {
                self.dismiss_question();
                (action, Vec::new())
            }
            _ => (action, Vec::new()),
        };
        let action = self.aimed(action);
        match self.carry_out(&action, confirmed) {
            Ok(()) => {}
            Err(Stop::Refuse(refusal)) => self.desk.tell(Event::Refused(refusal)),
            Err(Stop::Ask(warnings)) => self.ask(action, warnings),
        }
    }

    /// Names the procedure and the device now, so that a confirmation cannot fall on another.
    fn aimed(&self, action: Action) -> Action {
        let Action::On(id, mut command) = action else { return action };
        let active = self.list.active_id();
        let newest_on_hold = self.list.iter().map(|procedure| procedure.id).rfind(|&id| Some(id) != active);
        let id = id.or(if command == Command::Activate { newest_on_hold } else { active });
        if let Some(Kind::ManOverboard(search)) = id.and_then(|id| self.list.get(id)).map(|procedure| &procedure.kind)
            && let Ok(device) = search.device_for(&command, &self.desk.ship)
            && let Command::Acknowledge(answer) | Command::Relay(answer) = &mut command
        {
            answer.device = device.distress().known_casualty();
        }
        Action::On(id, command)
    }

    fn carry_out(&mut self, action: &Action, confirmed: Vec<Warning>) -> Result<(), Stop> {
        let desk = &mut self.desk;
        match action {
            Action::OpenCover => self.open_cover()?,
            Action::CloseCover => self.close_cover(),
            Action::PressDistress => self.press_button()?,
            Action::ReleaseDistress => self.release_button(),
            Action::ComposeDistress(draft) => self.composed = Some((desk.ship.checked_alert(draft)?, desk.now.elapsed)),
            Action::Call(draft) => {
                let (first, sweep) = desk.ship.compose_call(draft)?;
                self.list.may_start(desk)?;
                self.start_sending(Kind::SendingCall(SendingCall::new(first.clone(), sweep)), first.into());
            }
            Action::Relay(draft) => {
                let relay = desk.ship.compose_relay_for(draft)?;
                self.list.may_start(desk)?;
                if confirmed.is_empty() && !relay.call().to.is_individual() {
                    return Err(Stop::Ask(vec![Warning::RelayToMany]));
                }
                let procedure = ReceivedDistress::for_own_relay(&relay, desk.now).ok_or(Refusal::IllegalCall)?;
                self.start_sending(Kind::ReceivedDistress(procedure), relay.into());
            }
            Action::Talk(channel) => self.talk(*channel)?,
            Action::Silence => {
                let ended = desk.alarms.silence();
                self.silenced(ended, true);
            }
            Action::SilenceOne(subject) => {
                let ended = desk.alarms.silence_one(*subject);
                self.silenced(ended, false);
            }
            Action::Mute(subject) => desk.alarms.mute(desk.now.elapsed, *subject),
            Action::TestAlarm(_) if desk.alarms.any(|alarm| alarm.cause != Cause::Test) => {
                return Err(Refusal::NotAvailable.into());
            }
            Action::TestAlarm(sound) => desk.alarm(*sound, Ends::ByItself, Cause::Test),
            Action::ReportFault => desk.alarm(Sound::Warning, Ends::ByOperator, Cause::Fault),
            Action::ForgetBeacon(mmsi) => self.forget_beacon(*mmsi),
            Action::Confirm | Action::Back => {}
            Action::EnterPosition(position, time) => desk.enter_position(*position, *time),
            Action::UseReceiver => desk.use_receiver()?,
            Action::Identify(_) if desk.ship.mmsi.is_some() => return Err(Refusal::IdentityFixed.into()),
            Action::Identify(mmsi) if !mmsi.suits_a_vessel() => return Err(Refusal::BadValue.into()),
            Action::Identify(mmsi) => {
                desk.ship.mmsi = Some(*mmsi);
                desk.alarms.clear(|alarm| alarm.cause == Cause::NoIdentity);
            }
            Action::Setup(setup) if setup.fault().is_some() => return Err(Refusal::BadValue.into()),
            Action::Setup(setup) => desk.ship.setup = setup.clone(),
            Action::Read(entries) => {
                desk.mark_read(entries.iter().copied());
                self.list
                    .iter_mut()
                    .for_each(|(procedure, _)| procedure.unread.retain(|entry| !entries.contains(entry)));
            }
            Action::On(id, command) => self.command(id.ok_or(Refusal::NoSuchProcedure)?, command, confirmed)?,
        }
        Ok(())
    }

    fn start_sending(&mut self, kind: Kind, job: Job) {
        let id = self.list.start(kind, true, &mut self.desk);
        self.desk.transmitter.submit(id, job, self.desk.now.elapsed);
        self.list.trim(id, &mut self.desk);
    }

    fn talk(&mut self, channel: Option<Channel>) -> Result<(), Refusal> {
        let ship = &self.desk.ship;
        let channel = channel.map_or(self.desk.wanted, |channel| plan::as_meant(ship.band, channel));
        if !ship.radio.tunes {
            return Err(Refusal::CannotTune);
        }
        if !plan::is_workable(ship.band, channel, ship.band.voice()) {
            return Err(Refusal::BadChannel);
        }
        let id = match self.list.active() {
            Some(talking) if matches!(talking.kind, Kind::Communications(_)) => talking.id,
            _ => {
                self.list.may_start(&self.desk)?;
                let id = self.list.start(Kind::Communications(Communications), true, &mut self.desk);
                self.list.trim(id, &mut self.desk);
                id
            }
        };
        self.back_on_watch = None;
        if let Some((procedure, active)) = self.list.get_mut(id) {
            procedure.touch(&mut self.desk);
            procedure.tuning.propose(channel, How::Now, active, &mut self.desk);
        }
        Ok(())
    }

    /// Never transmits. One who silences it `here` has the active procedure before their eyes.
    fn silenced(&mut self, ended: Vec<Alarm>, here: bool) {
        for alarm in ended {
            let Some((procedure, active)) = alarm.procedure.and_then(|id| self.list.get_mut(id)) else { continue };
            if procedure.ends_at.is_none() {
                procedure.touch(&mut self.desk);
            }
            if active && here {
                self.desk.mark_read(procedure.unread.drain(..));
                if !procedure.kind.is_far_or_damaged() {
                    procedure.tuning.attended(&mut self.desk);
                }
            }
            procedure.with_turn(&mut self.desk, active, |steps, turn| steps.silenced(turn));
        }
    }

    /// Only what is offered is accepted.
    pub(super) fn check(&self, id: Id, command: &Command) -> Result<(), Refusal> {
        let procedure = self.list.get(id).ok_or(Refusal::NoSuchProcedure)?;
        if self.list.options(procedure, &self.desk).contains(&Choice::from(command)) {
            return Ok(());
        }
        let transmits = matches!(
            command,
            Command::Acknowledge(_) | Command::Relay(_) | Command::Comply | Command::Change(..) | Command::Refuse(_)
        );
        if *command == Command::Resend && procedure.kind.is_unacknowledged_own_distress() {
            return Err(Refusal::UseDistressButton);
        }
        self.list.may_switch(&self.desk)?;
        if transmits {
            self.desk.ship.sender()?;
        }
        Err(Refusal::NotAvailable)
    }

    fn command(&mut self, id: Id, command: &Command, confirmed: Vec<Warning>) -> Result<(), Stop> {
        self.check(id, command)?;
        self.back_on_watch = None;
        let has_room = !self.list.is_full(&self.desk);
        let desk = &mut self.desk;
        let (procedure, active) = self.list.get_mut(id).ok_or(Refusal::NoSuchProcedure)?;
        procedure.seen(desk);
        match command {
            Command::Activate => self.list.activate(id, desk),
            Command::Hold => self.list.hold(),
            Command::Keep => {}
            Command::AcceptTuning => procedure.tuning.accept(desk),
            Command::PauseTuning => procedure.tuning.pause(),
            Command::Watch => procedure.tuning.leave_channel(),
            Command::End => self.end(id, &confirmed)?,
            _ => {
                let offspring = procedure.with_turn(desk, active, |steps, turn| {
                    turn.by_operator = true;
                    turn.confirmed = confirmed;
                    turn.has_room = has_room;
                    steps.act(command, turn).map(|()| turn.offspring.take())
                })?;
                if let Some((kind, job)) = offspring {
                    self.start_sending(kind, job);
                }
            }
        }
        Ok(())
    }

    fn end(&mut self, id: Id, confirmed: &[Warning]) -> Result<(), Stop> {
        let procedure = self.list.get(id).ok_or(Refusal::NoSuchProcedure)?;
        let active = self.list.active_id() == Some(id);
        let warning = if active && self.desk.transmitter.is_waiting(id) {
            Some(Warning::EndBeforeObjective)
        } else {
            procedure.kind.warning_on_ending(active && procedure.tuning.former.is_some())
        };
        if let Some(warning) = warning
            && confirmed.is_empty()
        {
            return Err(Stop::Ask(vec![warning]));
        }
        // 5.4.3.10, 5.4.4.8, 5.4.5.8. One on hold has no say, unless it leaves the radio in standby.
        let has_say = active || self.list.iter().len() == 1;
        let former = procedure.tuning.former.filter(|_| has_say && procedure.kind.gives_channel_back());
        self.withdraw(NotSent::SetAside, |owner, job| owner == id && job.wait != Wait::UntilIdle);
        self.desk.alarms.clear(|alarm| alarm.procedure == Some(id));
        if let Some(former) = former
            && !self.desk.must_stay(id, former)
        {
            self.desk.tune(former);
        }
        self.list.remove(id, &mut self.desk);
        Ok(())
    }
}
