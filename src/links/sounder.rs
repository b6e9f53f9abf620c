//! The line that drives an outside sounder.

use std::{
    io,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
};

use super::{serial::ModemLine, stream::RETRY_INTERVAL};
use crate::worker::Worker;

/// RTS or DTR, raised while the distress alarm sounds (Part 2 4.4).
pub struct Sounder {
    orders: Sender<bool>,
    _worker: Worker,
}

impl Sounder {
    pub fn spawn(line: ModemLine, tell: impl Fn(Option<String>) + Send + 'static) -> io::Result<Self> {
        let (orders, ordered) = mpsc::channel();
        let open = move || {
            let (mut port, line) = (line.open()?, line.clone());
            Ok(move |on| line.set(port.as_mut(), on))
        };
        Ok(Self {
            orders,
            _worker: Worker::spawn("sounder", move |_| follow(&ordered, open, tell))?,
        })
    }

    pub fn set(&self, on: bool) {
        self.orders.send(on).ok();
    }
}

/// The line is set again each second, which also shows that the port is still there.
fn follow<L: FnMut(bool) -> io::Result<()>>(
    orders: &Receiver<bool>,
    open: impl Fn() -> io::Result<L>,
    tell: impl Fn(Option<String>),
) {
    let (mut line, mut on, mut closing) = (None, false, false);
    loop {
        crate::worker::beat();
        let outcome = line
            .take()
            .map_or_else(&open, Ok)
            .and_then(|mut set| set(on).map(|()| line = Some(set)));
        if closing {
            return;
        }
        tell(outcome.err().map(|error| error.to_string()));
        match orders.recv_timeout(RETRY_INTERVAL) {
            Ok(order) => on = order,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => (on, closing) = (false, true),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    #[test]
    fn the_sounders_line_follows_the_alarm_is_reopened_and_is_left_low() {
        let (orders, ordered) = mpsc::channel();
        [true, true, false, true]
            .into_iter()
            .for_each(|on| orders.send(on).unwrap());
        drop(orders);
        let (levels, faults) = (RefCell::new(Vec::new()), RefCell::new(Vec::new()));
        let set = |on| {
            levels.borrow_mut().push(on);
            if levels.borrow().len() == 2 {
                Err(io::Error::other("unplugged"))
            } else {
                Ok(())
            }
        };
        follow(&ordered, || Ok(set), |fault| faults.borrow_mut().push(fault.is_some()));
        assert_eq!(levels.into_inner(), [false, true, true, false, true, false]);
        assert_eq!(faults.into_inner(), [false, true, false, false, false]);
    }
}
