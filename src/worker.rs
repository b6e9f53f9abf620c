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
/// So many checks without a beat make a thread stalled. They are counted, and not timed,
/// because a computer that sleeps stops every thread alike.
const STALLED_AFTER: u32 = 10;

static WORKERS: Mutex<Vec<Weak<Heartbeat>>> = Mutex::new(Vec::new());

thread_local! {
    static OWN_HEARTBEAT: OnceCell<Arc<Heartbeat>> = const { OnceCell::new() };
}

#[derive(Default)]
struct Heartbeat {
    name: String,
    missed: AtomicU32,
    dead: AtomicBool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThreadFault {
    Stalled,
    Dead,
}

/// A worker calls this every second or two, directly or through [`Stop`].
pub fn beat() {
    OWN_HEARTBEAT.with(|heartbeat| heartbeat.get().map(|heartbeat| heartbeat.missed.store(0, Relaxed)));
}

/// The workers that are in trouble, by name.
pub fn check_all() -> Vec<(String, ThreadFault)> {
    let mut workers = WORKERS.lock().unwrap_or_else(PoisonError::into_inner);
    workers.retain(|heartbeat| heartbeat.strong_count() > 0);
    let mut faults = Vec::new();
    for heartbeat in workers.iter().filter_map(Weak::upgrade) {
        let missed = heartbeat.missed.fetch_add(1, Relaxed);
        if heartbeat.dead.load(Relaxed) {
            faults.push((heartbeat.name.clone(), ThreadFault::Dead));
        } else if missed >= STALLED_AFTER {
            faults.push((heartbeat.name.clone(), ThreadFault::Stalled));
        }
    }
    faults
}

/// A thread that is stopped and joined when its owner is dropped.
pub struct Worker {
    /// Dropping it is the signal.
    running: Option<Sender<()>>,
    ended: Mutex<Receiver<()>>,
    _pulse: Arc<Heartbeat>,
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
struct ExitGuard(
    Arc<Heartbeat>,
    #[expect(dead_code, reason = "dropping it is the signal")] Sender<()>,
);

impl Drop for ExitGuard {
    fn drop(&mut self) {
        self.0.dead.store(thread::panicking(), Relaxed);
    }
}

impl Worker {
    pub fn spawn(name: &str, work: impl FnOnce(&Stop) + Send + 'static) -> io::Result<Self> {
        let ((running, stop), (ends, ended)) = (mpsc::channel(), mpsc::channel());
        let heartbeat = Arc::new(Heartbeat {
            name: name.to_owned(),
            ..Heartbeat::default()
        });
        WORKERS
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(Arc::downgrade(&heartbeat));
        let exit_guard = ExitGuard(Arc::clone(&heartbeat), ends);
        thread::Builder::new().name(name.replace('\0', "")).spawn(move || {
            let exit_guard = exit_guard;
            OWN_HEARTBEAT.with(|own| own.set(Arc::clone(&exit_guard.0)).ok());
            work(&Stop(stop));
        })?;
        Ok(Self {
            running: Some(running),
            ended: Mutex::new(ended),
            _pulse: heartbeat,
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
    fn a_check_finds_a_dead_thread_and_a_stalled_one_but_not_one_that_beats() {
        let fault = |name: &str| {
            check_all()
                .into_iter()
                .find(|(other, _)| other == name)
                .map(|(_, fault)| fault)
        };
        let dead = Worker::spawn("dies", |_| std::panic::resume_unwind(Box::new(()))).unwrap();
        dead.ended.lock().unwrap().recv().unwrap_err();
        assert_eq!(fault("dies"), Some(ThreadFault::Dead));

        let ((nudge, nudges), (reply, replies)) = (mpsc::channel(), mpsc::channel());
        let work = move |_: &Stop| {
            for () in nudges {
                beat();
                reply.send(()).unwrap();
            }
        };
        let _worker = Worker::spawn("stalls", work).unwrap();
        assert!((0..=STALLED_AFTER).any(|_| fault("stalls") == Some(ThreadFault::Stalled)));
        nudge.send(()).unwrap();
        replies.recv().unwrap();
        assert_eq!(fault("stalls"), None);
        drop(nudge);
    }
}
