//! Whether the program may close. Switching off with our alert unanswered leads through its cancel
//! (M.493-16 § 12.12).

use super::{Action, Button, Choice, Command, Snapshot};

#[derive(Clone, Debug, PartialEq)]
pub enum Closing {
    Allowed,
    /// Our alert stands, or could begin while the program is ending. `instead` asks the operator to
    /// cancel it, unless that cannot be begun now.
    Refused {
        instead: Option<Action>,
    },
}

impl Snapshot {
    pub fn closing(&self) -> Closing {
        if matches!(self.button, Button::Held { .. }) {
            return Closing::Refused { instead: None };
        }
        match self.open_alert() {
            None => Closing::Allowed,
            Some(alert) if alert.options.contains(&Choice::Cancel) => Closing::Refused {
                instead: Some(Action::On(Some(alert.procedure.id), Command::Cancel)),
            },
            Some(_) => Closing::Refused { instead: None },
        }
    }
}
