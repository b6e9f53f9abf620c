//! Asking a rig something and waiting for its answer.

use std::{
    collections::VecDeque,
    io,
    time::{Duration, Instant},
};

use crate::{
    instruments::{Sentence, Splitter},
    links::{Stream, is_quiet},
};

pub fn write(stream: &mut dyn Stream, text: &str) -> io::Result<()> {
    tracing::debug!("> {}", text.trim_end());
    stream.write_all(text.as_bytes())
}

/// Reads until the deadline, giving nothing if the line is quiet for a moment.
pub fn read_some(stream: &mut dyn Stream, deadline: Instant) -> io::Result<Vec<u8>> {
    if Instant::now() >= deadline {
        tracing::debug!("no answer");
        return Err(io::Error::new(io::ErrorKind::TimedOut, "the radio does not answer"));
    }
    let mut buffer = [0; 512];
    match stream.read(&mut buffer) {
        Ok(0) => Err(io::Error::other("the other end closed the link")),
        Ok(count) => Ok(buffer[..count].to_vec()),
        Err(error) if is_quiet(&error) => Ok(Vec::new()),
        Err(error) => Err(error),
    }
}

/// A link that carries sentences both ways.
pub struct Wire {
    stream: Box<dyn Stream>,
    splitter: Splitter,
    heard: VecDeque<Sentence>,
}

impl Wire {
    /// An exchange takes 125 ms at 4800 baud.
    const REPLY_TIMEOUT: Duration = Duration::from_millis(700);

    pub fn new(stream: Box<dyn Stream>) -> Self {
        Self {
            stream,
            splitter: Splitter::default(),
            heard: VecDeque::new(),
        }
    }

    pub fn say(&mut self, sentence: &Sentence) -> io::Result<()> {
        self.heard.clear();
        write(self.stream.as_mut(), &format!("{sentence}\r\n"))
    }

    /// Throws away what has been said so far.
    pub fn drain(&mut self) -> io::Result<()> {
        let deadline = Instant::now() + Self::REPLY_TIMEOUT;
        while Instant::now() + Self::REPLY_TIMEOUT / 4 < deadline
            && !read_some(self.stream.as_mut(), deadline)?.is_empty()
        {}
        Ok(())
    }

    /// The first sentence that `pick` finds something in.
    pub fn hear<T>(&mut self, pick: impl FnMut(&Sentence) -> Option<T>) -> io::Result<T> {
        self.hear_until(Instant::now() + Self::REPLY_TIMEOUT, pick)
    }

    pub fn hear_until<T>(&mut self, deadline: Instant, mut pick: impl FnMut(&Sentence) -> Option<T>) -> io::Result<T> {
        loop {
            while let Some(sentence) = self.heard.pop_front() {
                if let Some(found) = pick(&sentence) {
                    return Ok(found);
                }
            }
            let bytes = read_some(self.stream.as_mut(), deadline)?;
            for line in self.splitter.feed(&bytes) {
                match line {
                    Ok(sentence) => {
                        tracing::debug!("< {sentence}");
                        self.heard.push_back(sentence);
                    }
                    Err(bad) => tracing::debug!("< {bad}, in {}", bytes.escape_ascii()),
                }
            }
        }
    }
}
