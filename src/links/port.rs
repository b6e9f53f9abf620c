//! The thread that keeps a link for sentences open.

use std::{
    io,
    net::SocketAddr,
    sync::mpsc::{self, Receiver, SyncSender},
    time::{Duration, Instant},
};

use super::{
    baud::{BaudSearch, BaudStatus},
    link::Link,
    stream::{RETRY_INTERVAL, Stream, is_quiet},
};
use crate::{
    instruments::{Delivery, Line, SenderLines, Sentence, is_legible},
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
    /// From an input whose rate is found automatically: on opening, and at every change.
    Baud(BaudStatus),
}

/// Works a link until it is dropped.
pub struct Port {
    outgoing: SyncSender<Sentence>,
    _worker: Worker,
}

impl Port {
    /// What arrives on a link that is no `input` is thrown away. `found_baud` is the rate that an
    /// earlier run found for it.
    pub fn spawn(
        link: Link,
        input: bool,
        found_baud: Option<u32>,
        tell: impl Fn(LinkEvent) + Send + 'static,
    ) -> io::Result<Self> {
        let (outgoing, unsent) = mpsc::sync_channel(UNSENT);
        let worker = Worker::spawn(&link.to_string(), move |stop| {
            let mut search = (input && link.auto_baud_port().is_some()).then(|| BaudSearch::new(found_baud));
            while let Err(error) = work(&link, input, search.as_mut(), &unsent, &tell, stop) {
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

/// Kept apart, so that half a sentence from one is never joined to another's. The one that has been
/// quiet for longest comes first.
#[derive(Default)]
struct Senders(Vec<(Option<SocketAddr>, SenderLines)>);

impl Senders {
    fn of(&mut self, sender: Option<SocketAddr>) -> &mut SenderLines {
        let known = self.0.iter().position(|(known, _)| *known == sender);
        let latest = known.map_or((sender, SenderLines::default()), |index| self.0.remove(index));
        let index = self.0.len();
        self.0.push(latest);
        &mut self.0[index].1
    }

    /// Tells of the unfinished lines of those that have fallen quiet, and of any that there is no room for.
    fn poll(&mut self, now: Duration, tell: impl Fn(Option<SocketAddr>, Vec<Line>)) {
        self.keep_only(MAX_SENDERS, &tell);
        for (sender, lines) in &mut self.0 {
            tell(*sender, Vec::from_iter(lines.poll(now)));
        }
    }

    fn keep_only(&mut self, count: usize, tell: impl Fn(Option<SocketAddr>, Vec<Line>)) {
        for (sender, mut lines) in self.0.drain(..self.0.len().saturating_sub(count)) {
            tell(sender, Vec::from_iter(lines.end()));
        }
    }
}

fn work(
    link: &Link,
    input: bool,
    mut search: Option<&mut BaudSearch>,
    unsent: &Receiver<Sentence>,
    tell: &impl Fn(LinkEvent),
    stop: &Stop,
) -> io::Result<()> {
    let mut stream = if input {
        link.open_for_input()
    } else {
        link.open_for_output()
    }?;
    if let Some(search) = &mut search {
        search.restart();
        stream.set_baud(search.status().rate)?;
        search.has_backlog = stream.has_backlog();
        tell(LinkEvent::Baud(search.status()));
    }
    tell(LinkEvent::Open);
    let tell_lines = |sender, lines: Vec<Line>| {
        if input && !lines.is_empty() {
            tell(LinkEvent::Lines(sender, lines));
        }
    };
    let delivery = match link {
        Link::Udp(_) | Link::Multicast(_) => Delivery::Datagrams,
        _ => Delivery::Stream,
    };
    let (opened, mut senders) = (Instant::now(), Senders::default());
    // Room for the largest datagram.
    let mut buffer = vec![0; 65_536];
    while !stop.is_set() {
        let outgoing = unsent.try_iter().take(if input { 8 } else { UNSENT });
        let count =
            write_and_read(stream.as_mut(), outgoing, &mut buffer).inspect_err(|_| senders.keep_only(0, tell_lines))?;
        let sender = senders.of(stream.sender());
        let lines = if count == 0 {
            Vec::from_iter(sender.end_noise())
        } else {
            sender.take(opened.elapsed(), delivery, &buffer[..count])
        };
        if let Some(search) = &mut search
            && let Some(status) = advance_search(search, stream.as_mut(), count, &lines)?
        {
            tell(LinkEvent::Baud(status));
        }
        senders.poll(opened.elapsed(), tell_lines);
        tell_lines(stream.sender(), lines);
    }
    Ok(())
}

/// How many bytes came, which is none if the link is quiet.
fn write_and_read(
    stream: &mut dyn Stream,
    outgoing: impl Iterator<Item = Sentence>,
    buffer: &mut [u8],
) -> io::Result<usize> {
    for sentence in outgoing {
        match stream.write_all(format!("{sentence}\r\n").as_bytes()) {
            // The far end is not reading. That must not cost us what it is saying.
            Err(error) if is_quiet(&error) => break,
            other => other?,
        }
    }
    match stream.read(buffer) {
        Ok(0) => Err(io::Error::other("the other end closed the link")),
        Err(error) if is_quiet(&error) => Ok(0),
        other => other,
    }
}

/// After a read of `count` bytes that ended these lines. Gives the status, if that has changed.
fn advance_search(
    search: &mut BaudSearch,
    stream: &mut dyn Stream,
    count: usize,
    lines: &[Line],
) -> io::Result<Option<BaudStatus>> {
    if search.has_backlog {
        search.has_backlog = stream.has_backlog();
        return Ok(None);
    }
    let before = search.status();
    if lines.iter().any(is_legible) {
        search.lock();
    }
    search.advance(Instant::now(), count);
    let status = search.status();
    if status.rate != before.rate {
        stream.set_baud(status.rate)?;
        search.has_backlog = stream.has_backlog();
    }
    Ok((status != before).then_some(status))
}
