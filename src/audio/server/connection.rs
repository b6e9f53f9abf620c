//! The one connection to the server, which every stream and question shares.

use std::{
    collections::BTreeMap,
    ffi::CString,
    io::{self, BufReader, Read, Write},
    net::Shutdown,
    os::unix::net::UnixStream,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, SyncSender},
    },
    thread,
    time::{Duration, Instant},
};

use pulseaudio::protocol::{self, Command, CommandReply, DESCRIPTOR_SIZE, Prop, Props, ProtocolError};

use crate::audio::device::{SharedFeed, StreamDirection, lock};

/// A server answers within milliseconds. One that takes this long has hung.
const REPLY_TIMEOUT: Duration = Duration::from_secs(2);
/// The server's own limit.
const MAX_MESSAGE_BYTES: u32 = 16 << 20;
/// Every stream is of mono 32-bit floats.
pub const SAMPLE_BYTES: u32 = 4;

static SHARED: Mutex<Option<SoundServer>> = Mutex::new(None);

/// Where a stream's samples come from, or go.
pub enum Samples {
    From(SharedFeed),
    To(SyncSender<Vec<f32>>),
}

struct Waiting {
    reply: SyncSender<Vec<u8>>,
    /// If the request opens a stream. The reader routes it, before any of its samples can arrive.
    samples: Option<Samples>,
}

#[derive(Default)]
struct Routes {
    last_request: u32,
    waiting: BTreeMap<u32, Waiting>,
    /// By channel, each with its index.
    streams: BTreeMap<(StreamDirection, u32), (u32, Samples)>,
}

struct Connection {
    socket: UnixStream,
    /// Held while a message is written.
    writing: Mutex<()>,
    version: u16,
    routes: Mutex<Routes>,
    closed: AtomicBool,
}

#[derive(Clone)]
pub struct SoundServer(Arc<Connection>);

impl SoundServer {
    /// Connects only if there is no connection that works.
    pub fn shared() -> Result<Self, String> {
        let mut shared = lock(&SHARED);
        if let Some(server) = shared.as_ref().filter(|server| !server.0.closed.load(Relaxed)) {
            return Ok(server.clone());
        }
        *shared = None;
        let server = Self::connect().map_err(|error| format!("the sound server cannot be reached: {error}"))?;
        tracing::info!(
            "connected to the sound server, with protocol version {}",
            server.0.version
        );
        Ok(shared.insert(server).clone())
    }

    fn connect() -> Result<Self, ProtocolError> {
        let path = pulseaudio::socket_path_from_env().ok_or(io::Error::from(io::ErrorKind::NotFound))?;
        let mut socket = UnixStream::connect(path)?;
        socket.set_read_timeout(Some(REPLY_TIMEOUT))?;
        socket.set_write_timeout(Some(REPLY_TIMEOUT))?;
        let mut reader = BufReader::new(socket.try_clone()?);

        let cookie = pulseaudio::cookie_path_from_env().and_then(|path| std::fs::read(path).ok());
        let cookie = cookie.unwrap_or_else(|| vec![0; 256]);
        let newest = protocol::MAX_VERSION;
        let login = protocol::AuthParams {
            version: newest,
            supports_shm: false,
            supports_memfd: false,
            cookie,
        };
        protocol::write_command_message(&mut socket, 0, &Command::Auth(login), newest)?;
        let version = protocol::read_reply_message::<protocol::AuthReply>(&mut reader, newest)?
            .1
            .version
            .min(newest);

        let mut identity = Props::new();
        identity.set(Prop::ApplicationName, c"Watchkeeper");
        identity.set(
            Prop::ApplicationProcessId,
            CString::new(std::process::id().to_string()).unwrap_or_default(),
        );
        protocol::write_command_message(&mut socket, 0, &Command::SetClientName(identity), version)?;
        protocol::read_reply_message::<protocol::SetClientNameReply>(&mut reader, version)?;

        socket.set_read_timeout(None)?;
        let connection = Connection {
            socket,
            writing: Mutex::default(),
            version,
            routes: Mutex::default(),
            closed: false.into(),
        };
        let server = Self(Arc::new(connection));
        let for_reader = server.clone();
        thread::Builder::new()
            .name("sound server".to_owned())
            .spawn(move || for_reader.read_until_closed(reader))?;
        Ok(server)
    }

    pub fn ask<T: CommandReply>(&self, command: &Command) -> Result<T, String> {
        self.request(command, None)
    }

    pub fn request<T: CommandReply>(&self, command: &Command, samples: Option<Samples>) -> Result<T, String> {
        let (reply, replies) = mpsc::sync_channel(1);
        self.send(command, Some(Waiting { reply, samples }));
        let Ok(message) = replies.recv_timeout(REPLY_TIMEOUT) else {
            self.close();
            return Err("the sound server does not answer".to_owned());
        };
        match protocol::read_reply_message(&mut message.as_slice(), self.0.version) {
            Ok((_, reply)) => Ok(reply),
            Err(ProtocolError::ServerError(protocol::PulseError::NoEntity)) => Err("it has gone".to_owned()),
            Err(error) => Err(format!("the sound server says: {error}")),
        }
    }

    /// If the server has ended the stream, its channel may be another's by now. Its index never is.
    pub fn close_stream(&self, direction: StreamDirection, channel: u32, index: u32) {
        let mut routes = lock(&self.0.routes);
        if routes
            .streams
            .get(&(direction, channel))
            .is_none_or(|(routed, _)| *routed != index)
        {
            return;
        }
        routes.streams.remove(&(direction, channel));
        drop(routes);
        match direction {
            StreamDirection::Input => self.send(&Command::DeleteRecordStream(channel), None),
            StreamDirection::Output => self.send(&Command::DeletePlaybackStream(channel), None),
        }
    }

    fn send(&self, command: &Command, waiting: Option<Waiting>) {
        let mut routes = lock(&self.0.routes);
        // The highest number marks a message that is no reply.
        routes.last_request = routes.last_request % (u32::MAX - 1) + 1;
        let number = routes.last_request;
        routes.waiting.extend(waiting.map(|waiting| (number, waiting)));
        drop(routes);
        let mut message = Vec::new();
        if protocol::write_command_message(&mut message, number, command, self.0.version).is_ok() {
            self.write(&message);
        }
    }

    fn write(&self, message: &[u8]) {
        let _writing = lock(&self.0.writing);
        if (&self.0.socket).write_all(message).is_err() {
            self.close();
        }
    }

    /// Ends the reader's thread, and fails whatever waits for it.
    fn close(&self) {
        self.0.closed.store(true, Relaxed);
        self.0.socket.shutdown(Shutdown::Both).ok();
        lock(&self.0.routes).waiting.clear();
    }

    fn read_until_closed(&self, mut reader: impl Read) {
        let error = loop {
            if let Err(error) = self.read_message(&mut reader) {
                break error;
            }
        };
        tracing::warn!("the connection to the sound server has ended: {error}");
        self.close();
    }

    fn read_message(&self, reader: &mut impl Read) -> Result<(), ProtocolError> {
        let mut message = vec![0; DESCRIPTOR_SIZE];
        reader.read_exact(&mut message)?;
        let descriptor = protocol::read_descriptor(&mut message.as_slice())?;
        reader
            .take(descriptor.length.min(MAX_MESSAGE_BYTES).into())
            .read_to_end(&mut message)?;
        let mut body = &message[DESCRIPTOR_SIZE..];
        if descriptor.channel != u32::MAX {
            if let Some((_, Samples::To(blocks))) = lock(&self.0.routes)
                .streams
                .get(&(StreamDirection::Input, descriptor.channel))
            {
                let samples = body.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
                blocks.try_send(samples.collect()).ok();
            }
            return Ok(());
        }
        let feed = |channel| match lock(&self.0.routes).streams.get(&(StreamDirection::Output, channel)) {
            Some((_, Samples::From(feed))) => Some(feed.clone()),
            _ => None,
        };
        match Command::read_tag_prefixed(&mut body, self.0.version) {
            Ok((number, Command::Reply | Command::Error(_))) => self.deliver(number, message),
            Ok((_, Command::Request(request))) => {
                if let Some(feed) = feed(request.channel) {
                    self.supply(request.channel, &feed, request.length);
                }
            }
            Ok((_, Command::Underflow(dry))) => {
                if let Some(feed) = feed(dry.channel) {
                    feed.lock()
                        .note_gap(dry.offset.unsigned_abs() / u64::from(SAMPLE_BYTES));
                }
            }
            Ok((_, Command::PlaybackStreamSuspended(stream))) => {
                // The field holds the channel, whatever its name.
                if let Some(feed) = feed(stream.stream_index) {
                    let mut feed = feed.lock();
                    let start = feed.start;
                    feed.note_gap(start + 1);
                }
            }
            Ok((_, Command::PlaybackStreamKilled(channel))) => {
                lock(&self.0.routes).streams.remove(&(StreamDirection::Output, channel));
            }
            Ok((_, Command::RecordStreamKilled(channel))) => {
                lock(&self.0.routes).streams.remove(&(StreamDirection::Input, channel));
            }
            _ => {}
        }
        Ok(())
    }

    fn deliver(&self, number: u32, message: Vec<u8>) {
        let Some(waiting) = lock(&self.0.routes).waiting.remove(&number) else {
            return;
        };
        let (mut reply, version) = (message.as_slice(), self.0.version);
        match waiting.samples {
            Some(Samples::From(feed)) => {
                if let Ok((_, stream)) =
                    protocol::read_reply_message::<protocol::CreatePlaybackStreamReply>(&mut reply, version)
                {
                    let route = (stream.stream_index, Samples::From(feed.clone()));
                    lock(&self.0.routes)
                        .streams
                        .insert((StreamDirection::Output, stream.channel), route);
                    self.supply(stream.channel, &feed, stream.requested_bytes);
                }
            }
            Some(Samples::To(blocks)) => {
                if let Ok((_, stream)) =
                    protocol::read_reply_message::<protocol::CreateRecordStreamReply>(&mut reply, version)
                {
                    let route = (stream.stream_index, Samples::To(blocks));
                    lock(&self.0.routes)
                        .streams
                        .insert((StreamDirection::Input, stream.channel), route);
                }
            }
            None => {}
        }
        waiting.reply.try_send(message).ok();
    }

    fn supply(&self, channel: u32, feed: &SharedFeed, bytes: u32) {
        let mut feed = feed.lock();
        let samples: Vec<u8> = (0..bytes / SAMPLE_BYTES)
            .flat_map(|_| feed.take().to_le_bytes())
            .collect();
        feed.last_taken = Instant::now();
        drop(feed);
        let mut message = Vec::new();
        if !samples.is_empty() && protocol::write_memblock(&mut message, channel, &samples, 0).is_ok() {
            self.write(&message);
        }
    }
}
