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
    baud::Baud,
    multicast::{Group, Multicast},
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
        baud: Baud,
    },
    /// We connect to this `HOST:PORT`.
    Tcp(String),
    /// Others connect to us at this one.
    Listen(String),
    /// An input listens at this one, and an output sends to it.
    Udp(String),
    /// An input joins it.
    Multicast(Group),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "\"{0}\" is not a link: write PORT, PORT@BAUD, PORT@auto, HOST:PORT, tcp://HOST:PORT, udp://HOST:PORT or listen://:PORT. A multicast group may end in /interface=ADDRESS and /source=CD0001, and an input in /checksum=optional"
)]
pub struct BadLink(String);

impl Link {
    /// The port that has this line.
    pub fn of(line: &ModemLine) -> Self {
        Self::Serial {
            port: line.port.clone(),
            baud: Baud::Fixed(DEFAULT_BAUD),
        }
    }

    /// The port's name, if its rate is to be found automatically.
    pub fn auto_baud_port(&self) -> Option<&str> {
        match self {
            Self::Serial { port, baud: Baud::Auto } => Some(port),
            _ => None,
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
            Self::Serial { port, baud } => Ok(Box::new(serial::open(port, baud.first(), dtr)?)),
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
            Self::Multicast(group) => Ok(Box::new(Multicast::joining(group)?)),
        }
    }

    /// For UDP the address is then where to send, and not where to listen.
    pub fn open_for_output(&self) -> io::Result<Box<dyn Stream>> {
        match self {
            Self::Udp(address) => Ok(Box::new(Datagrams::sending_to(address, READ_TIMEOUT)?)),
            Self::Multicast(group) => Ok(Box::new(Multicast::sending_to(group)?)),
            _ => self.open(Dtr::High),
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
            (Self::Multicast(a), Self::Multicast(b)) => (a.address, a.interface) == (b.address, b.interface),
            _ => false,
        }
    }
}

impl FromStr for Link {
    type Err = BadLink;

    fn from_str(text: &str) -> Result<Self, BadLink> {
        let link = match text.trim().split_once("://") {
            Some((scheme, address))
                if scheme.eq_ignore_ascii_case("udp")
                    && let Some(group) = Group::parse(address) =>
            {
                Some(Self::Multicast(group))
            }
            // A mistyped option must not pass for part of a port's name.
            None if text.contains("/checksum") => None,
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
            None if is_host_and_port(usual_form(text).trim()) => format!("tcp://{}", text.trim()).parse().ok(),
            None => {
                let text = usual_form(text);
                let (port, baud) = text
                    .trim()
                    .rsplit_once('@')
                    .map_or((text.trim(), Some(Baud::Fixed(DEFAULT_BAUD))), |(port, baud)| {
                        (port, baud.parse().ok())
                    });
                baud.filter(|_| !port.is_empty()).map(|baud| Self::Serial {
                    port: port.to_owned(),
                    baud,
                })
            }
        };
        link.ok_or_else(|| BadLink(text.to_owned()))
    }
}

/// A serial port's path may end in a colon and a number too, but it has a slash or is a file here.
fn is_host_and_port(text: &str) -> bool {
    let Some((host, port)) = text.rsplit_once(':') else {
        return false;
    };
    let is_name = host.chars().all(|c| c.is_ascii_alphanumeric() || ".-_".contains(c));
    let is_ipv6 = host.starts_with('[') && host.ends_with(']');
    (is_name || is_ipv6) && port.parse::<u16>().is_ok() && std::fs::symlink_metadata(text).is_err()
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial {
                port,
                baud: Baud::Fixed(DEFAULT_BAUD),
            } if !is_host_and_port(port) => f.write_str(port),
            Self::Serial { port, baud } => write!(f, "{port}@{baud}"),
            Self::Tcp(address) => write!(f, "tcp://{address}"),
            Self::Listen(address) => write!(f, "listen://{address}"),
            Self::Udp(address) => write!(f, "udp://{address}"),
            Self::Multicast(group) => write!(f, "udp://{group}"),
        }
    }
}

crate::stored_as_text!(Link);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_host_and_port_is_tcp_and_every_name_of_a_serial_port_stays_one() {
        let by_path = "/dev/serial/by-path/pci-0000:00:14.0-usb-0:1";
        for (text, port, baud) in [
            (by_path, by_path, Baud::Fixed(4800)),
            ("COM3", "COM3", Baud::Fixed(4800)),
            ("COM3:", "COM3", Baud::Fixed(4800)),
            ("radio:1@4800", "radio:1", Baud::Fixed(4800)),
            ("/dev/ttyS0@AUTO", "/dev/ttyS0", Baud::Auto),
        ] {
            let link = Link::Serial {
                port: port.to_owned(),
                baud,
            };
            assert_eq!(text.parse(), Ok(link.clone()));
            assert_eq!(link.to_string().parse(), Ok(link));
        }
        for address in ["127.0.0.1:10110", "bridge-mux.local:2000", "[::1]:10110"] {
            assert_eq!(address.parse(), Ok(Link::Tcp(address.to_owned())));
        }
        for text in ["/dev/ttyS0@0", "/dev/ttyS0@fast", "@auto"] {
            assert!(text.parse::<Link>().is_err(), "{text}");
        }
    }
}
