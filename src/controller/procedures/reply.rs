//! Reading the channel out of a call, and composing the answer to it (5.4.5.7; § 8.3.2).

use crate::{
    controller::{Refusal, Ship},
    dsc::{
        Address, Call, Category, Channel, Detail, End, Frequency, General, Message, Purpose, Reason, Sendable, plan,
    },
};

/// Ship's business, and a category that was lost, rank as routine (Table D.1).
pub fn priority(call: &Call) -> Category {
    call.category()
        .filter(|&category| category != Category::Business)
        .unwrap_or(Category::Routine)
}

/// Whether a symbol that is needed in order to act is damaged (Annex 4 2.5). A radio that has
/// `prefiltered` the call need not give its address.
pub fn has_critical_errors(call: &Call, prefiltered: bool) -> bool {
    let Some(general) = call.general() else { return false };
    let needs_message = match general.purpose.good() {
        Some(Purpose::Test | Purpose::Polling | Purpose::Unable) => false,
        Some(Purpose::Position) => !call.end.is(End::Request),
        _ => true,
    };
    let needs_sender = !call.end.is(End::Plain);
    let arrived = |symbols: Vec<Option<u8>>| symbols.iter().all(Option::is_some);
    let needed = [
        call.to.is_good() || prefiltered,
        call.end.is_good(),
        general.category.is_good(),
        general.purpose.is_good(),
        call.from.is_good() || !needs_sender,
        // A frequency that arrived whole but makes no sense can still be refused.
        arrived(general.message.symbols()) || !needs_message,
    ];
    needed.contains(&false)
}

/// The working channel in a call or its answer, as the called station uses it.
pub fn named_channel(call: &Call) -> Option<Channel> {
    let Message::Frequencies { receive, transmit } = call.general()?.message.good()? else {
        return None;
    };
    let first = receive.or(transmit)?;
    Some(
        match (first, transmit.filter(|second| receive.is_some() && !second.is_vhf())) {
            (Frequency::Vhf(_), _) => first.into(),
            (Frequency::Numbered(_), _) => plan::duplex(first).unwrap_or(first.into()),
            (_, Some(second)) => Channel {
                receive: first,
                transmit: second,
            },
            // From a coast station to one ship, one frequency stands for its duplex pair.
            (_, None) if call.to.is_individual() && call.from.good().is_some_and(|from| from.is_coast()) => {
                let paired = plan::duplex(first).filter(|&pair| !plan::is_distress(pair));
                paired.map_or(
                    first.into(),
                    |pair| if pair.receive == first { pair } else { swapped(pair) },
                )
            }
            (_, None) => first.into(),
        },
    )
}

/// The caller's side of the called station's channel. A channel number is the same from both.
pub fn other_side(theirs: Channel, answer: &Call) -> Channel {
    let numbered = matches!(
        answer.general().and_then(|general| general.message.good()),
        Some(Message::Frequencies {
            receive: Some(Frequency::Numbered(_)),
            ..
        })
    );
    if numbered { theirs } else { swapped(theirs) }
}

fn swapped(channel: Channel) -> Channel {
    Channel {
        receive: channel.transmit,
        transmit: channel.receive,
    }
}

/// The answers that one received call can be given.
pub struct Reply<'a> {
    pub ship: &'a Ship,
    pub call: &'a Call,
    pub general: &'a General,
    /// Where it was heard.
    pub on: Frequency,
}

impl Reply<'_> {
    pub fn is_acs(&self) -> bool {
        !self.ship.is_vhf() && self.call.to.is_individual() && self.general.is_acs(&self.call.end)
    }

    /// Withdrawn categories are answered in the nearest one that may still be sent.
    fn category(&self) -> Category {
        match priority(self.call) {
            _ if self.is_acs() => Category::Business,
            Category::Distress => Category::Urgency,
            category => category,
        }
    }

    /// Duplex voice is agreed to as plain voice (§ 8.3.1).
    fn mode(&self) -> Option<Purpose> {
        self.general.purpose.good().map(|mode| {
            if mode == Purpose::DuplexVoice {
                Purpose::Voice
            } else {
                mode
            }
        })
    }

    /// The call names a channel, and this radio does not have it.
    pub fn names_missing_channel(&self) -> bool {
        let missing = |(channel, mode)| {
            if self.call.end.is(End::Request) {
                self.ship.working_channel(channel, mode).is_err()
            } else {
                !self.ship.can_listen_on(channel, mode)
            }
        };
        self.mode().is_some_and(|mode| !mode.is_query())
            && named_channel(self.call).zip(self.mode()).is_some_and(missing)
    }

    pub fn comply(&self) -> Result<Sendable, Refusal> {
        match self.mode().ok_or(Refusal::DamagedCall)? {
            Purpose::Test => self.answer(Category::Safety, Purpose::Test, Detail::Unstated, Message::Empty),
            Purpose::Polling => self.answer(Category::Routine, Purpose::Polling, Detail::Unstated, Message::Empty),
            Purpose::Position => {
                let report = Message::Report {
                    position: self.ship.position(),
                    time: self.ship.fix.map(|fix| fix.time),
                };
                self.answer(Category::Safety, Purpose::Position, Detail::Unstated, report)
            }
            mode => {
                let channel = self
                    .ship
                    .checked_channel(named_channel(self.call), self.category(), mode)?;
                // Agreeing repeats the frequencies as they came, where they may be sent so.
                let repeated = self
                    .general
                    .message
                    .good()
                    .map(|message| self.answer(self.category(), mode, Detail::Unstated, message));
                repeated
                    .and_then(Result::ok)
                    .map_or_else(|| self.change(Some(channel), Some(mode)), Ok)
            }
        }
    }

    pub fn change(&self, channel: Option<Channel>, mode: Option<Purpose>) -> Result<Sendable, Refusal> {
        let asked = self
            .mode()
            .filter(|mode| !mode.is_query())
            .ok_or(Refusal::NotAvailable)?;
        let channel = channel.map(|channel| plan::as_meant(self.ship.band, channel));
        let in_mode = |mode: Purpose| {
            let proposed = self
                .ship
                .plan()
                .proposals(self.on, mode)
                .first()
                .copied()
                .map(Channel::from);
            let channel = self.ship.checked_channel(channel.or(proposed), self.category(), mode)?;
            let transmit = if self.ship.is_vhf() {
                None
            } else {
                Some(channel.transmit)
            };
            self.answer(
                self.category(),
                mode,
                Detail::Unstated,
                Message::Frequencies {
                    receive: Some(channel.receive),
                    transmit,
                },
            )
        };
        match mode {
            Some(mode) => in_mode(mode),
            None => in_mode(asked).or_else(|_| in_mode(self.ship.band.voice())),
        }
    }

    pub fn refuse(&self, reason: Reason) -> Result<Sendable, Refusal> {
        let unable = |message| self.answer(self.category(), Purpose::Unable, Detail::Because(reason), message);
        match self.mode() {
            Some(Purpose::Position) => {
                self.answer(Category::Safety, Purpose::Position, Detail::Unstated, Message::Withheld)
            }
            Some(Purpose::Test | Purpose::Polling) | None => Err(Refusal::NotAvailable),
            Some(_) if self.is_acs() => unable(Message::Empty),
            Some(_) => {
                unable(self.general.message.good().unwrap_or(Message::Empty)).or_else(|_| unable(Message::Empty))
            }
        }
    }

    /// A coast station that called on its half of a duplex channel listens on the other (5.4.5.6).
    fn answer(
        &self,
        category: Category,
        purpose: Purpose,
        detail: Detail,
        message: Message,
    ) -> Result<Sendable, Refusal> {
        let caller = self.call.from.good().ok_or(Refusal::DamagedCall)?;
        let on = if caller.is_coast() {
            plan::ship_side(self.on).unwrap_or(self.on)
        } else {
            self.on
        };
        let general = General::new(category, purpose, detail, message);
        Ok(Sendable::new(
            Call::with_general(
                Address::Station(caller.into()),
                self.ship.sender()?,
                general,
                End::Answer,
            ),
            on,
        )?)
    }
}
