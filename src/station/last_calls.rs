//! When each receiver last gave a call. Any call counts, whoever it was for: it shows that the receiver works.

use std::{collections::BTreeMap, time::Duration};

use crate::{
    controller::Reception,
    dsc::{Call, Frequency},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LastCall {
    pub at: Duration,
    /// Signal to noise ratio in dB, if it was measured.
    pub quality: Option<f32>,
}

#[derive(Clone, Debug, Default)]
pub struct LastCalls {
    pub by_sentence: Option<LastCall>,
    /// By [`Reception::receiver`] and frequency.
    by_receiver: BTreeMap<(usize, Option<Frequency>), LastCall>,
}

impl LastCalls {
    pub fn note(&mut self, now: Duration, reception: &Reception) {
        if Call::read(&reception.sequence).is_err() {
            return;
        }
        let call = LastCall {
            at: now,
            quality: reception.quality,
        };
        if reception.prefiltered {
            self.by_sentence = Some(call);
        } else {
            self.by_receiver.insert((reception.receiver, reception.frequency), call);
        }
    }

    /// With `None` for either, the latest of any.
    pub fn latest(&self, receiver: Option<usize>, frequency: Option<Frequency>) -> Option<LastCall> {
        let fitting = self.by_receiver.iter().filter(|((by, on), _)| {
            receiver.is_none_or(|receiver| receiver == *by) && (frequency.is_none() || frequency == *on)
        });
        fitting.map(|(_, call)| *call).max_by_key(|call| call.at)
    }
}
