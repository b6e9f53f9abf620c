//! The thread that keeps a link for sentences open.

use std::{
    io,
    net::SocketAddr,
    sync::mpsc::{self, Receiver, SyncSender},
};

use super::{
    link::Link,
    stream::{RETRY_INTERVAL, is_quiet},
};
use crate::{
    instruments::{DATAGRAM_HEADER, Line, Sentence, Splitter},
    worker::{Stop, Worker},
};

/// What a slow listener has not taken beyond this is dropped.
const UNSENT: usize = 1024;

/// Several times as many as can be connected at once.
const MAX_SENDERS: usize = 64;

#[derive(Debug)]
pub enum LinkEvent {
    Open,
    /// It will be tried again.
    Down(String),
    /// With their sender, on a link that several can send on.
    Lines(Option<SocketAddr>, Vec<Line>),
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
                if stop.wait(RETRY_INTERVAL) {
                    break;
                }
                // A listener that comes back must not be told old news as new.
                unsent.try_iter().count();
            }
        })?;
        Ok(Self {
            outgoing,
            _worker: worker,
        })
    }

    /// Never waits.
    pub fn send(&self, sentence: Sentence) {
        self.outgoing.try_send(sentence).ok();
    }
}

/// One for each sender, so that half a sentence from one is never joined to another's.
#[derive(Default)]
struct Splitters(Vec<(Option<SocketAddr>, Splitter)>);

impl Splitters {
    fn of(&mut self, sender: Option<SocketAddr>) -> &mut Splitter {
        let known = self.0.iter().position(|(known, _)| *known == sender);
        let latest = known.map_or((sender, Splitter::default()), |index| self.0.remove(index));
        self.0.truncate(MAX_SENDERS - 1);
        self.0.insert(0, latest);
        &mut self.0[0].1
    }
}

fn work(
    link: &Link,
    input: bool,
    unsent: &Receiver<Sentence>,
    tell: &impl Fn(LinkEvent),
    stop: &Stop,
) -> io::Result<()> {
    let mut stream = if input {
        link.open_for_input()
    } else {
        link.open_for_output()
    }?;
    tell(LinkEvent::Open);
    let mut splitters = Splitters::default();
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
                let splitter = splitters.of(stream.sender());
                let mut lines = splitter.lines(&buffer[..count]);
                // No sentence runs on from one such datagram to the next.
                if buffer[..count].starts_with(DATAGRAM_HEADER) {
                    lines.extend(splitter.lines(b"\n"));
                }
                if input && !lines.is_empty() {
                    tell(LinkEvent::Lines(stream.sender(), lines));
                }
            }
            Err(error) if is_quiet(&error) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
