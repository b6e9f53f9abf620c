//! The threads that keep a link open: one for sentences, and one for an outside sounder's line.

use std::{
    io,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender},
};

use super::{
    Link, ModemLine,
    link::{DEFAULT_BAUD, RETRY, is_quiet, open_serial, set_line},
};
use crate::{
    sentences::{BadLine, Sentence, Splitter},
    worker::{Stop, Worker},
};

/// What a slow listener has not taken beyond this is dropped.
const UNSENT: usize = 1024;

#[derive(Debug)]
pub enum LinkEvent {
    Open,
    /// It will be tried again.
    Down(String),
    Lines(Vec<Result<Sentence, BadLine>>),
}

/// Works a link until it is dropped.
pub struct Port {
    outgoing: SyncSender<Sentence>,
    _worker: Worker,
}

impl Port {
    /// What arrives on a link that is no `input` is thrown away.
    pub fn spawn(link: Link, input: bool, tell: impl Fn(LinkEvent) + Send + 'static) -> io::Result<Self> {
        let (outgoing, unsent) = mpsc::sync_channel(UNSENT);
        let worker = Worker::spawn(&link.to_string(), move |stop| {
            while let Err(error) = work(&link, input, &unsent, &tell, stop) {
                tell(LinkEvent::Down(error.to_string()));
                if stop.wait(RETRY) {
                    break;
                }
                // A listener that comes back must not be told old news as new.
                unsent.try_iter().count();
            }
        })?;
        Ok(Self { outgoing, _worker: worker })
    }

    /// Never waits.
    pub fn send(&self, sentence: Sentence) {
        self.outgoing.try_send(sentence).ok();
    }
}

fn work(
    link: &Link,
    input: bool,
    unsent: &Receiver<Sentence>,
    tell: &impl Fn(LinkEvent),
    stop: &Stop,
) -> io::Result<()> {
    let mut stream = if input { link.open() } else { link.open_for_output() }?;
    tell(LinkEvent::Open);
    let mut splitter = Splitter::default();
    // Room for the largest datagram.
    let mut buffer = vec![0; 65_536];
    while !stop.is_set() {
        for sentence in unsent.try_iter().take(if input { 8 } else { UNSENT }) {
            match stream.write_all(format!("{sentence}\r\n").as_bytes()) {
                // The far end is not reading. That must not cost us what it is saying.
                Err(error) if is_quiet(&error) => break,
                other => other?,
            }
        }
        match stream.read(&mut buffer) {
            Ok(0) => return Err(io::Error::other("the other end closed the link")),
            Ok(count) => {
                let lines = splitter.feed(&buffer[..count]);
                if input && !lines.is_empty() {
                    tell(LinkEvent::Lines(lines));
                }
            }
            Err(error) if is_quiet(&error) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// RTS or DTR, raised while the distress alarm sounds (Part 2 4.4).
pub struct Sounder {
    orders: Sender<bool>,
    _worker: Worker,
}

impl Sounder {
    pub fn spawn(line: ModemLine, tell: impl Fn(Option<String>) + Send + 'static) -> io::Result<Self> {
        let (orders, ordered) = mpsc::channel();
        let open = move || {
            let (mut port, line) = (open_serial(&line.port, DEFAULT_BAUD)?, line.clone());
            Ok(move |on| set_line(port.as_mut(), &line, on))
        };
        Ok(Self { orders, _worker: Worker::spawn("sounder", move |_| follow(&ordered, open, tell))? })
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
        let outcome = line.take().map_or_else(&open, Ok).and_then(|mut set| set(on).map(|()| line = Some(set)));
        if closing {
            return;
        }
        tell(outcome.err().map(|error| error.to_string()));
        match orders.recv_timeout(RETRY) {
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
        [true, true, false, true].into_iter().for_each(|on| orders.send(on).unwrap());
        drop(orders);
        let (levels, faults) = (RefCell::new(Vec::new()), RefCell::new(Vec::new()));
        let set = |on| {
            levels.borrow_mut().push(on);
            if levels.borrow().len() == 2 { Err(io::Error::other("unplugged")) } else { Ok(()) }
        };
        follow(&ordered, || Ok(set), |fault| faults.borrow_mut().push(fault.is_some()));
        assert_eq!(levels.into_inner(), [false, true, true, false, true, false]);
        assert_eq!(faults.into_inner(), [false, true, false, false, false]);
    }
}
