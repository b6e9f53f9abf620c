//! What every thread needs: a way to be stopped and joined, and a way to complain.

use std::{
    io,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread::{self, JoinHandle},
    time::Duration,
};

/// A thread that is stopped and joined when its owner is dropped.
pub struct Worker {
    /// Dropping it is the signal.
    running: Option<Sender<()>>,
    thread: Option<JoinHandle<()>>,
}

pub struct Stop(Receiver<()>);

impl Stop {
    /// Sleeps, and says whether it is time to stop.
    pub fn wait(&self, time: Duration) -> bool {
        self.0.recv_timeout(time) == Err(RecvTimeoutError::Disconnected)
    }

    pub fn is_set(&self) -> bool {
        self.wait(Duration::ZERO)
    }
}

impl Worker {
    pub fn spawn(name: &str, work: impl FnOnce(&Stop) + Send + 'static) -> io::Result<Self> {
        let (running, stop) = mpsc::channel();
        let thread = thread::Builder::new().name(name.replace('\0', "")).spawn(move || work(&Stop(stop)))?;
        Ok(Self { running: Some(running), thread: Some(thread) })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.running = None;
        // A thread that panicked has already said so.
        self.thread.take().map(JoinHandle::join);
    }
}

/// A message on standard error. Unlike `eprintln!`, it does not panic if nobody is reading.
pub fn complain(message: &dyn std::fmt::Display) {
    use io::Write;
    writeln!(io::stderr(), "watchkeeper: {message}").ok();
}
