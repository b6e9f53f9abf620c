//! What every thread needs: a way to be stopped and joined, to show that it lives, and to complain.

use std::{
    cell::OnceCell,
    io,
    sync::{
        Arc, Mutex, PoisonError, Weak,
        atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::Duration,
};

/// A thread that is stuck is not waited for any longer than this.
const JOIN_TIMEOUT: Duration = Duration::from_secs(10);
/// So many roll calls without a beat make a thread stalled. They are counted, and not timed,
/// because a computer that sleeps stops every thread alike.
const STALLED_AFTER: u32 = 10;

static ROLL: Mutex<Vec<Weak<Pulse>>> = Mutex::new(Vec::new());

thread_local! {
    static OWN_PULSE: OnceCell<Arc<Pulse>> = const { OnceCell::new() };
}

#[derive(Default)]
struct Pulse {
    name: String,
    missed: AtomicU32,
    dead: AtomicBool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    Stalled,
    Dead,
}

/// A worker calls this every second or two, directly or through [`Stop`].
pub fn beat() {
    OWN_PULSE.with(|pulse| pulse.get().map(|pulse| pulse.missed.store(0, Relaxed)));
}

/// The workers that are in trouble, by name.
pub fn roll_call() -> Vec<(String, Trouble)> {
    let mut roll = ROLL.lock().unwrap_or_else(PoisonError::into_inner);
    roll.retain(|pulse| pulse.strong_count() > 0);
    let trouble = |pulse: Arc<Pulse>| {
        let stalled = (pulse.missed.fetch_add(1, Relaxed) >= STALLED_AFTER).then_some(Trouble::Stalled);
        Some((
            pulse.name.clone(),
            pulse.dead.load(Relaxed).then_some(Trouble::Dead).or(stalled)?,
        ))
    };
    roll.iter().filter_map(Weak::upgrade).filter_map(trouble).collect()
}

/// A thread that is stopped and joined when its owner is dropped.
pub struct Worker {
    /// Dropping it is the signal.
    running: Option<Sender<()>>,
    ended: Mutex<Receiver<()>>,
    _pulse: Arc<Pulse>,
}

pub struct Stop(Receiver<()>);

impl Stop {
    /// Sleeps, and says whether it is time to stop.
    pub fn wait(&self, time: Duration) -> bool {
        beat();
        self.0.recv_timeout(time) == Err(RecvTimeoutError::Disconnected)
    }

    pub fn is_set(&self) -> bool {
        self.wait(Duration::ZERO)
    }
}

/// Dropped as its thread ends, however that comes about.
struct Ending(
    Arc<Pulse>,
    #[expect(dead_code, reason = "dropping it is the signal")] Sender<()>,
);

impl Drop for Ending {
    fn drop(&mut self) {
        self.0.dead.store(thread::panicking(), Relaxed);
    }
}

impl Worker {
    pub fn spawn(name: &str, work: impl FnOnce(&Stop) + Send + 'static) -> io::Result<Self> {
        let ((running, stop), (ends, ended)) = (mpsc::channel(), mpsc::channel());
        let pulse = Arc::new(Pulse {
            name: name.to_owned(),
            ..Pulse::default()
        });
        ROLL.lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(Arc::downgrade(&pulse));
        let ending = Ending(Arc::clone(&pulse), ends);
        thread::Builder::new().name(name.replace('\0', "")).spawn(move || {
            let ending = ending;
            OWN_PULSE.with(|own| own.set(Arc::clone(&ending.0)).ok());
            work(&Stop(stop));
        })?;
        Ok(Self {
            running: Some(running),
            ended: Mutex::new(ended),
            _pulse: pulse,
        })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.running = None;
        self.ended
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .recv_timeout(JOIN_TIMEOUT)
            .ok();
    }
}

/// A message on standard error. Unlike `eprintln!`, it does not panic if nobody is reading.
pub fn warn(message: &dyn std::fmt::Display) {
    use io::Write;
    writeln!(io::stderr(), "watchkeeper: {message}").ok();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_roll_call_finds_a_dead_thread_and_a_stalled_one_but_not_one_that_beats() {
        let trouble = |name: &str| {
            roll_call()
                .into_iter()
                .find(|(other, _)| other == name)
                .map(|(_, trouble)| trouble)
        };
        let dead = Worker::spawn("dies", |_| std::panic::resume_unwind(Box::new(()))).unwrap();
        dead.ended.lock().unwrap().recv().unwrap_err();
        assert_eq!(trouble("dies"), Some(Trouble::Dead));

        let ((nudge, nudges), (reply, replies)) = (mpsc::channel(), mpsc::channel());
        let work = move |_: &Stop| {
            for () in nudges {
                beat();
                reply.send(()).unwrap();
            }
        };
        let _worker = Worker::spawn("stalls", work).unwrap();
        assert!((0..=STALLED_AFTER).any(|_| trouble("stalls") == Some(Trouble::Stalled)));
        nudge.send(()).unwrap();
        replies.recv().unwrap();
        assert_eq!(trouble("stalls"), None);
        drop(nudge);
    }
}
