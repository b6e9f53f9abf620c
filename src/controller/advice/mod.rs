//! What the operator should do next, and say, at each stage of each procedure. A screen only puts
//! it into words.

mod calls;
mod others_distress;
mod own_distress;
mod step;

pub use step::{Advice, SpokenMessage, Step, StepKind, StepState, Timer};

use std::time::Duration;

use super::{Choice, Controller, Procedure, procedures::ProcedureKind};

impl Controller {
    pub(super) fn advice(&self, procedure: &Procedure, options: &[Choice]) -> Advice {
        let shared = &self.shared;
        let mut advice = match &procedure.kind {
            ProcedureKind::SendingDistress(own) => own_distress::advise(procedure, own, shared),
            ProcedureKind::ReceivedDistress(received) => {
                others_distress::advise(procedure, received, &self.list, shared)
            }
            ProcedureKind::ManOverboard(search) => {
                Advice::man_overboard(&shared.ship, search, search.by_need().first().copied())
            }
            ProcedureKind::SendingCall(sent) => calls::advise_sent(procedure, sent, shared),
            ProcedureKind::ReceivedCall(received) => calls::advise_received(procedure, received, &self.list, shared),
            ProcedureKind::Communications(_) => {
                return Advice {
                    channel: procedure.tuning.channel,
                    ..Advice::default().now(StepKind::Talk)
                };
            }
        };
        if advice.channel.is_none() {
            advice.channel = procedure.traffic_channel();
        }
        // A procedure on hold has to be given the radio before any step that needs it.
        if options.contains(&Choice::Activate) && !advice.is_over() {
            advice.option = Some(Choice::Activate);
        }
        advice.option.take_if(|option| !options.contains(option));
        advice
    }

    /// When some advice next changes with nothing but the time.
    pub(super) fn advice_deadline(&self) -> Option<Duration> {
        let changes = |procedure: &Procedure| match &procedure.kind {
            ProcedureKind::SendingDistress(own) => own_distress::repeat_warning_begins(own),
            ProcedureKind::ReceivedDistress(received) => {
                others_distress::wait_for_coast_ends(received, self.shared.now)
            }
            _ => None,
        };
        let now = self.shared.now.elapsed;
        self.list.iter().filter_map(changes).filter(|&at| at > now).min()
    }
}
