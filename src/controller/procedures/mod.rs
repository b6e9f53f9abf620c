//! One module for each automated procedure of clause 5.4.

mod aired;
mod cancel;
mod communications;
mod emergency;
mod kind;
mod man_overboard;
mod options;
mod received_call;
mod received_distress;
mod relay;
mod reply;
mod sending_call;
mod sending_distress;
mod standing;

pub use cancel::{Cancel, CancelStep, DscCancel, VoiceCancel};
pub use communications::Communications;
pub use emergency::{AlarmGiven, Emergency, Resolution};
pub use kind::ProcedureKind;
pub use man_overboard::{ManOverboard, MobDevice};
pub use options::offered;
use options::{chosen_band, may_choose_band};
pub use received_call::ReceivedCall;
pub use received_distress::ReceivedDistress;
pub use relay::WAIT_FOR_COAST_STATION;
pub use sending_call::SendingCall;
pub use sending_distress::{AlertState, MAX_REPEAT, REPEAT_WARNING_SECONDS, RETRY, SendingDistress};
