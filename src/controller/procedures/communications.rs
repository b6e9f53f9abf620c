//! Voice traffic that no DSC call set up (5.4.6).
//!
//! It does nothing but hold the radio, so that a received call waits on hold and does not retune.

use std::time::Duration;

use crate::{
    controller::{
        Choice, Command, Refusal, Setup, Ship, Stage,
        behaviour::{Behaviour, Context},
        refusal::NotDone,
        setup::seconds,
    },
    dsc::Category,
};

#[derive(Clone, Debug)]
pub struct Communications;

impl Behaviour for Communications {
    fn stage(&self) -> Stage {
        Stage::Talking
    }

    fn priority(&self) -> Category {
        Category::Routine
    }

    fn acknowledged_at(&self) -> Option<Duration> {
        None
    }

    fn timeout(&self, setup: &Setup) -> Option<Duration> {
        Some(seconds(setup.voice_timeout))
    }

    fn options(&self, _: &Ship, _: bool) -> Vec<Choice> {
        Vec::new()
    }

    fn act(&mut self, _: &Command, _: &mut Context) -> Result<(), NotDone> {
        Err(Refusal::NotAvailable.into())
    }
}
