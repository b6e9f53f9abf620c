//! Serial, TCP and UDP links, and the thread that keeps one open and reads its sentences.

use std::{
    fmt,
    io::{self, ErrorKind, Read, Write},
    net::{SocketAddr, TcpStream, ToSocketAddrs, UdpSocket},
    str::FromStr,
    time::Duration,
};

use serde::{Deserialize, Serialize};

use crate::{
    sentences::{BadLine, Sentence, Splitter},
    worker::{Stop, Worker},
};

/// IEC 61162-1's rate.
pub const DEFAULT_BAUD: u32 = 4800;
/// How long a read waits before the thread looks up to see whether it should stop.
const READ_TIMEOUT: Duration = Duration::from_millis(100);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(2);
pub const RETRY: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Link {
    Serial {
        port: String,
        baud: u32,
    },
    /// We connect to this `HOST:PORT`.
    Tcp(String),
    /// We listen at this `HOST:PORT`.
    Udp(String),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{0}\" is not a link: write PORT, PORT@BAUD, tcp://HOST:PORT or udp://HOST:PORT")]
pub struct BadLink(String);

pub trait Stream: Read + Write + Send {}
impl<T: Read + Write + Send> Stream for T {}

impl Link {
    /// Reads from the stream time out: see [`is_quiet`].
    pub fn open(&self) -> io::Result<Box<dyn Stream>> {
        match self {
            Self::Serial { port, baud } => Ok(Box::new(open_serial(port, *baud)?)),
            Self::Tcp(address) => {
                let mut attempts = address
                    .to_socket_addrs()?
                    .map(|address: SocketAddr| TcpStream::connect_timeout(&address, CONNECT_TIMEOUT));
                let first = attempts.next().unwrap_or_else(|| Err(ErrorKind::AddrNotAvailable.into()));
                let stream = first.or_else(|error| attempts.find(Result::is_ok).unwrap_or(Err(error)))?;
                stream.set_read_timeout(Some(READ_TIMEOUT))?;
                stream.set_write_timeout(Some(CONNECT_TIMEOUT))?;
                stream.set_nodelay(true)?;
                Ok(Box::new(stream))
            }
            Self::Udp(address) => {
                let socket = UdpSocket::bind(address.as_str())?;
                socket.set_read_timeout(Some(READ_TIMEOUT))?;
                Ok(Box::new(Datagrams(socket)))
            }
        }
    }
}

/// Opening a port raises RTS and DTR, and either may be wired to key a transmitter.
pub fn open_serial(port: &str, baud: u32) -> io::Result<Box<dyn serialport::SerialPort>> {
    let mut opened = serialport::new(port, baud).timeout(READ_TIMEOUT).open().map_err(|error| match error.kind() {
        serialport::ErrorKind::Io(ErrorKind::PermissionDenied) if cfg!(target_os = "linux") => io::Error::other(
            "permission denied: add your user to the group that owns the port (sudo usermod -aG dialout $USER), then log in again",
        ),
        _ => error.into(),
    })?;
    // A port without modem lines refuses these, and has nothing to lower.
    opened.write_request_to_send(false).ok();
    opened.write_data_terminal_ready(false).ok();
    Ok(opened)
}

pub fn set_line(port: &mut dyn serialport::SerialPort, line: &super::ModemLine, on: bool) -> io::Result<()> {
    Ok(if line.dtr { port.write_data_terminal_ready(on) } else { port.write_request_to_send(on) }?)
}

/// Whether a read failed only because nothing came, which is no fault.
pub fn is_quiet(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

struct Datagrams(UdpSocket);

impl Read for Datagrams {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // An empty datagram is not the end of the stream.
        self.0.recv(buffer).and_then(|count| if count == 0 { Err(ErrorKind::Interrupted.into()) } else { Ok(count) })
    }
}

impl Write for Datagrams {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl FromStr for Link {
    type Err = BadLink;

    fn from_str(text: &str) -> Result<Self, BadLink> {
        let has_port = |address: &str| {
            address.rsplit_once(':').is_some_and(|(host, port)| !host.is_empty() && port.parse::<u16>().is_ok())
        };
        let link = match text.trim().split_once("://") {
            Some((scheme, address)) if scheme.eq_ignore_ascii_case("tcp") && has_port(address) => {
                Some(Self::Tcp(address.to_owned()))
            }
            Some((scheme, address)) if scheme.eq_ignore_ascii_case("udp") && has_port(address) => {
                Some(Self::Udp(address.to_owned()))
            }
            Some(_) => None,
            None => {
                let (port, baud) = text
                    .trim()
                    .rsplit_once('@')
                    .map_or((text.trim(), Some(DEFAULT_BAUD)), |(port, baud)| (port, baud.parse().ok()));
                baud.filter(|&baud| baud > 0 && !port.is_empty())
                    .map(|baud| Self::Serial { port: port.to_owned(), baud })
            }
        };
        link.ok_or_else(|| BadLink(text.to_owned()))
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial { port, baud: DEFAULT_BAUD } => f.write_str(port),
            Self::Serial { port, baud } => write!(f, "{port}@{baud}"),
            Self::Tcp(address) => write!(f, "tcp://{address}"),
            Self::Udp(address) => write!(f, "udp://{address}"),
        }
    }
}

#[derive(Debug)]
pub enum LinkEvent {
    Open,
    /// It will be tried again.
    Down(String),
    Lines(Vec<Result<Sentence, BadLine>>),
}

/// Reads a link until it is dropped.
pub struct Reader {
    _worker: Worker,
}

impl Reader {
    pub fn spawn(link: Link, tell: impl Fn(LinkEvent) + Send + 'static) -> io::Result<Self> {
        let worker = Worker::spawn(&link.to_string(), move |stop| {
            while let Err(error) = read_until_failure(&link, &tell, stop) {
                tell(LinkEvent::Down(error.to_string()));
                if stop.wait(RETRY) {
                    break;
                }
            }
        })?;
        Ok(Self { _worker: worker })
    }
}

fn read_until_failure(link: &Link, tell: &impl Fn(LinkEvent), stop: &Stop) -> io::Result<()> {
    let mut stream = link.open()?;
    tell(LinkEvent::Open);
    let mut splitter = Splitter::default();
    // Room for the largest datagram.
    let mut buffer = vec![0; 65_536];
    while !stop.is_set() {
        match stream.read(&mut buffer) {
            Ok(0) => return Err(io::Error::other("the other end closed the link")),
            Ok(count) => {
                let lines = splitter.feed(&buffer[..count]);
                if !lines.is_empty() {
                    tell(LinkEvent::Lines(lines));
                }
            }
            Err(error) if is_quiet(&error) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
