//! From the operator's few choices to a call that may be sent (5.2.1).
//!
//! Whatever a draft leaves out takes its factory default (M.493-16 Annex 3 5.3), so no default
//! can be left over from an earlier call.

mod call;
mod distress;
mod recipient;
mod telex;

pub use call::{CallDraft, CallKind};
pub use distress::{AlertDraft, RelayDraft};
pub use recipient::Recipient;
