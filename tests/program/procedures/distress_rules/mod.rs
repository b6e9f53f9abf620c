//! The procedures in company, under the nine rules of `docs/conformance.md`. The controller's monitor
//! searches for ways to break those rules; these pin what a right result looks like.

mod acknowledgements;
mod alarms;
mod cancel;
mod emergencies;
mod list;
mod positions;
mod requests;

use super::{ACK, ALERT, SAFETY};

/// The casualty takes [`ALERT`] back.
const CANCEL: &str = "116 112 SHIP 110 SHIP 105 NEAR 11 58 100 127";
/// A coast station acknowledges our undesignated alert.
const OUR_ACK: &str = "116 112 COAST 110 US 107 HERE 12 0 100 127";
/// A device that calls this ship alone.
const OWN_CREW: &str = "120 US 112 MOB1 112 MOB1 110 NOWHERE 126 117";
