//! Serial, TCP and UDP links: their names, and opening them.

use std::{
    fmt,
    io::{self, ErrorKind, Read, Write},
    net::{SocketAddr, TcpStream, ToSocketAddrs},
    str::FromStr,
    time::Duration,
};

use serde::{Deserialize, Serialize};
use socket2::{SockRef, TcpKeepalive};

use super::network::{Datagrams, Server};

/// IEC 61162-1's rate.
pub const DEFAULT_BAUD: u32 = 4800;
/// How long a read waits before the thread looks up to see whether it should stop.
const READ_TIMEOUT: Duration = Duration::from_millis(100);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(2);
const KEEPALIVE: Duration = Duration::from_secs(4);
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
    /// Others connect to us at this one.
    Listen(String),
    /// An input listens at this one, and an output sends to it.
    Udp(String),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{0}\" is not a link: write PORT, PORT@BAUD, tcp://HOST:PORT, udp://HOST:PORT or listen://:PORT")]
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
                // A peer that lost power never closes the link, and would pass for a quiet one.
                let probes = TcpKeepalive::new().with_time(KEEPALIVE).with_interval(KEEPALIVE / 2);
                SockRef::from(&stream).set_tcp_keepalive(&probes)?;
                Ok(Box::new(stream))
            }
            Self::Listen(address) => Ok(Box::new(Server::listening_at(address)?)),
            Self::Udp(address) => Ok(Box::new(Datagrams::listening_at(address, READ_TIMEOUT)?)),
        }
    }

    /// For UDP the address is then where to send, and not where to listen.
    pub fn open_for_output(&self) -> io::Result<Box<dyn Stream>> {
        if let Self::Udp(address) = self {
            Ok(Box::new(Datagrams::sending_to(address, READ_TIMEOUT)?))
        } else {
            self.open()
        }
    }

    /// Whether both lead to one place, under whatever names.
    pub fn is_same(&self, other: &Self) -> bool {
        let device = |port: &str| std::fs::canonicalize(port).unwrap_or_else(|_| port.into());
        let plain = |address: &str| {
            address.to_lowercase().replace("localhost:", "127.0.0.1:").replace("0.0.0.0:", "127.0.0.1:")
        };
        match (self, other) {
            (Self::Serial { port: a, .. }, Self::Serial { port: b, .. }) => device(a) == device(b),
            (Self::Udp(a), Self::Udp(b)) | (Self::Tcp(a) | Self::Listen(a), Self::Tcp(b) | Self::Listen(b)) => {
                plain(a) == plain(b)
            }
            _ => false,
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
    // On Unix the system's own "timed out" is a TCP peer that no longer answers.
    let waited = error.kind() == ErrorKind::TimedOut && (cfg!(windows) || error.raw_os_error().is_none());
    waited || matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

impl FromStr for Link {
    type Err = BadLink;

    fn from_str(text: &str) -> Result<Self, BadLink> {
        let link = match text.trim().split_once("://") {
            Some((scheme, address)) => {
                address.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).and_then(|(host, port)| {
                    // With no host named, only this machine is served.
                    let address = format!("{}:{port}", if host.is_empty() { "127.0.0.1" } else { host });
                    match (scheme.to_lowercase().as_str(), host) {
                        ("listen", _) | ("tcp", "" | "0.0.0.0" | "[::]") => Some(Self::Listen(address)),
                        ("tcp", _) => Some(Self::Tcp(address)),
                        ("udp", _) => Some(Self::Udp(address)),
                        _ => None,
                    }
                })
            }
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
            Self::Listen(address) => write!(f, "listen://{address}"),
            Self::Udp(address) => write!(f, "udp://{address}"),
        }
    }
}
