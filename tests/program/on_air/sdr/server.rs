//! A mock rtl_tcp server, which misbehaves when it is told to.

use std::{
    collections::VecDeque,
    io::{self, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex, MutexGuard, Weak},
    thread,
    time::{Duration, Instant},
};

use super::signals::Stream;

/// Odd, so that an I is parted from its Q.
const BLOCK_BYTES: usize = 100_001;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Conduct {
    #[default]
    Proper,
    Stalls,
    LosesAQuarter,
    HangsUp,
    SendsAConstant,
    SpeaksHttp,
    SaysNothing,
}

#[derive(Default)]
pub struct State {
    pub conduct: Conduct,
    pub connections: usize,
    /// Each with its value, oldest first.
    pub commands: Vec<(u8, u32)>,
    /// To be sent in place of noise.
    pub waiting: VecDeque<u8>,
}

impl State {
    pub fn last(&self, command: u8) -> Option<u32> {
        self.commands.iter().rfind(|it| it.0 == command).map(|it| it.1)
    }
}

pub struct Server {
    pub name: String,
    state: Arc<Mutex<State>>,
}

impl Server {
    pub fn new(conduct: Conduct) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            name: format!("rtl_tcp:{}", listener.local_addr().unwrap()),
            state: Arc::default(),
        };
        server.state().conduct = conduct;
        let state = Arc::downgrade(&server.state);
        thread::spawn(move || {
            for client in listener.incoming() {
                serve(client.unwrap(), &state).ok();
            }
        });
        server
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    /// An empty stretch of the stream, as the terminal has tuned it.
    pub fn stream(&self, error_ppm: f64, seconds: f64) -> Stream {
        let state = self.state();
        Stream::new(state.last(1).unwrap(), state.last(2).unwrap(), error_ppm, seconds)
    }

    pub fn play(&self, stream: &Stream) {
        let bytes = stream.bytes();
        self.state().waiting = bytes.into();
    }
}

fn serve(mut client: TcpStream, state: &Weak<Mutex<State>>) -> io::Result<()> {
    let Some(state) = state.upgrade() else { return Ok(()) };
    state.lock().unwrap().connections += 1;
    let conduct = state.lock().unwrap().conduct;
    match conduct {
        Conduct::SpeaksHttp => client.write_all(b"HTTP/1.1 400 Bad Request\r\n\r\n")?,
        Conduct::SaysNothing => {}
        // An R820T, with 29 steps of gain.
        _ => client.write_all(b"RTL0\0\0\0\x05\0\0\0\x1d")?,
    }
    let (mut commands, its_state) = (client.try_clone()?, Arc::clone(&state));
    let reader = thread::spawn(move || {
        let mut bytes = [0; 5];
        while commands.read_exact(&mut bytes).is_ok() {
            let [command, value @ ..] = bytes;
            its_state
                .lock()
                .unwrap()
                .commands
                .push((command, u32::from_be_bytes(value)));
        }
    });
    let is_streaming = !matches!(conduct, Conduct::SpeaksHttp | Conduct::SaysNothing);
    let noise = Stream::new(0, BLOCK_BYTES as u32, 0.0, 1.0).bytes();
    let mut due = Instant::now();
    for count in 0.. {
        let mut state = state.lock().unwrap();
        // An even number from the clip at a time keeps its I and Q in their places.
        let length = (2 * BLOCK_BYTES).min(state.waiting.len());
        let mut pair_of_blocks: Vec<u8> = state.waiting.drain(..length).collect();
        pair_of_blocks.extend_from_slice(&noise[length..]);
        let (conduct, rate) = (state.conduct, state.last(2).unwrap_or(2_048_000));
        drop(state);
        if conduct == Conduct::SendsAConstant {
            pair_of_blocks.fill(127);
        }
        if reader.is_finished() || conduct == Conduct::HangsUp {
            break;
        }
        for block in pair_of_blocks.chunks(BLOCK_BYTES) {
            due += Duration::from_secs(BLOCK_BYTES as u64) / (2 * rate);
            thread::sleep(due.saturating_duration_since(Instant::now()));
            let is_lost = conduct == Conduct::Stalls || (conduct == Conduct::LosesAQuarter && count % 4 == 0);
            if is_streaming && !is_lost {
                client.write_all(block)?;
            }
        }
    }
    client.shutdown(std::net::Shutdown::Both)
}
