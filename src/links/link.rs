//! Serial, TCP and UDP links: their names, and opening them.

use std::{
    fmt,
    io::{self, ErrorKind},
    net::{SocketAddr, TcpStream, ToSocketAddrs},
    str::FromStr,
    time::Duration,
};

use serde::{Deserialize, Serialize};
use socket2::{SockRef, TcpKeepalive};

use super::{
    network::{Datagrams, TcpServer},
    port_name::{device, usual_form},
    serial::{self, DEFAULT_BAUD, Dtr, ModemLine},
    stream::{Connection, READ_TIMEOUT, Stream},
};

/// The far end is on the ship's own network.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(2);
/// With Linux's nine probes, a dead peer is found in about 20 s.
const KEEPALIVE: Duration = Duration::from_secs(4);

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

impl Link {
    /// The port that has this line.
    pub fn of(line: &ModemLine) -> Self {
        Self::Serial {
            port: line.port.clone(),
            baud: DEFAULT_BAUD,
        }
    }

    pub fn open_for_input(&self) -> io::Result<Box<dyn Stream>> {
        self.open(Dtr::High)
    }

    pub fn open_to_radio(&self) -> io::Result<Box<dyn Stream>> {
        self.open(Dtr::Low)
    }

    fn open(&self, dtr: Dtr) -> io::Result<Box<dyn Stream>> {
        match self {
            Self::Serial { port, baud } => Ok(Box::new(serial::open(port, *baud, dtr)?)),
            Self::Tcp(address) => {
                let mut attempts = address
                    .to_socket_addrs()?
                    .map(|address: SocketAddr| TcpStream::connect_timeout(&address, CONNECT_TIMEOUT));
                let first = attempts
                    .next()
                    .unwrap_or_else(|| Err(ErrorKind::AddrNotAvailable.into()));
                let stream = first.or_else(|error| attempts.find(Result::is_ok).unwrap_or(Err(error)))?;
                stream.set_read_timeout(Some(READ_TIMEOUT))?;
                stream.set_write_timeout(Some(CONNECT_TIMEOUT))?;
                stream.set_nodelay(true)?;
                // A peer that lost power never closes the link, and would pass for a quiet one.
                let probes = TcpKeepalive::new().with_time(KEEPALIVE).with_interval(KEEPALIVE / 2);
                SockRef::from(&stream).set_tcp_keepalive(&probes)?;
                Ok(Box::new(Connection(stream)))
            }
            Self::Listen(address) => Ok(Box::new(TcpServer::listening_at(address)?)),
            Self::Udp(address) => Ok(Box::new(Datagrams::listening_at(address, READ_TIMEOUT)?)),
        }
    }

    /// For UDP the address is then where to send, and not where to listen.
    pub fn open_for_output(&self) -> io::Result<Box<dyn Stream>> {
        if let Self::Udp(address) = self {
            Ok(Box::new(Datagrams::sending_to(address, READ_TIMEOUT)?))
        } else {
            self.open(Dtr::High)
        }
    }

    /// Whether both lead to one place, under whatever names.
    pub fn is_same(&self, other: &Self) -> bool {
        let plain = |address: &str| {
            address
                .to_lowercase()
                .replace("localhost:", "127.0.0.1:")
                .replace("0.0.0.0:", "127.0.0.1:")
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

impl FromStr for Link {
    type Err = BadLink;

    fn from_str(text: &str) -> Result<Self, BadLink> {
        let link = match text.trim().split_once("://") {
            Some((scheme, address)) => {
                address
                    .rsplit_once(':')
                    .filter(|(_, port)| port.parse::<u16>().is_ok())
                    .and_then(|(host, port)| {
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
                let text = usual_form(text);
                let (port, baud) = text
                    .trim()
                    .rsplit_once('@')
                    .map_or((text.trim(), Some(DEFAULT_BAUD)), |(port, baud)| {
                        (port, baud.parse().ok())
                    });
                baud.filter(|&baud| baud > 0 && !port.is_empty())
                    .map(|baud| Self::Serial {
                        port: port.to_owned(),
                        baud,
                    })
            }
        };
        link.ok_or_else(|| BadLink(text.to_owned()))
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial {
                port,
                baud: DEFAULT_BAUD,
            } => f.write_str(port),
            Self::Serial { port, baud } => write!(f, "{port}@{baud}"),
            Self::Tcp(address) => write!(f, "tcp://{address}"),
            Self::Listen(address) => write!(f, "listen://{address}"),
            Self::Udp(address) => write!(f, "udp://{address}"),
        }
    }
}

crate::stored_as_text!(Link);
