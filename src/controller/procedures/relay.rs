//! Passing on another's distress (5.4.3.9).

use crate::{
    controller::{Warning, behaviour::Context, refusal::NotDone},
    dsc::Sendable,
};
use std::time::Duration;

/// The time that a coast station is left to answer before a ship relays (Annex 4 3.4).
pub const WAIT_FOR_COAST_STATION: Duration = Duration::from_secs(3 * 60);
/// Sends a relay after its warnings. One to a single station is a procedure of its own
/// (Annex 4 3.2.3.6), unless the list is full: the option has to stay open (3.2.3.2).
pub fn send_relay(relay: Sendable, early: bool, objective_met: bool, context: &mut Context) -> Result<(), NotDone> {
    let individual = relay.call().to.is_individual();
    context.warn(&[
        (early, Warning::EarlyRelay),
        (!individual, Warning::RelayToMany),
        (objective_met, Warning::SendAfterObjective),
    ])?;
    if individual && context.has_room {
        context.spawned = Some(relay);
    } else {
        context.send(relay);
    }
    Ok(())
}
