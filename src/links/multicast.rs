//! UDP multicast, and the datagrams of IEC 61162-450. That standard was not available: the layout
//! is as other programs have it.

use std::{
    fmt,
    io::{self, ErrorKind, Read, Write},
    net::{Ipv4Addr, SocketAddr, SocketAddrV4, UdpSocket},
    time::{Duration, Instant},
};

use socket2::{Domain, Socket, Type};

use super::{
    network::Datagrams,
    stream::{READ_TIMEOUT, Stream},
};
use crate::instruments::DATAGRAM_HEADER;

/// Our talker, and the first of its kind on the ship.
const DEFAULT_SOURCE: &str = "CD0001";
/// The system forgets a membership, without a word, when its interface is unplugged.
const REJOIN_INTERVAL: Duration = Duration::from_secs(5);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub address: SocketAddrV4,
    /// Our own address on the network to use. With none, the system's routes choose.
    pub interface: Option<Ipv4Addr>,
    /// Our name in the TAG blocks that we send.
    pub source: Option<String>,
}

impl Group {
    /// From `ADDRESS:PORT[/interface=ADDRESS][/source=NAME]`. `None` unless the address is a group's.
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split('/');
        let mut group = Self {
            address: parts.next()?.parse().ok()?,
            interface: None,
            source: None,
        };
        for option in parts {
            match option.split_once('=')? {
                ("interface", address) => group.interface = Some(address.parse().ok()?),
                ("source", name) if is_source(name) => group.source = Some(name.to_owned()),
                _ => return None,
            }
        }
        group.address.ip().is_multicast().then_some(group)
    }

    /// Other groups carry bare sentences.
    fn is_of_iec_61162_450(&self) -> bool {
        matches!(self.address.ip().octets(), [239, 192, 0, 1..=64])
    }

    fn join(&self, socket: &Socket) -> io::Result<()> {
        socket
            .join_multicast_v4(self.address.ip(), &self.interface.unwrap_or(Ipv4Addr::UNSPECIFIED))
            .map_err(|error| self.explained("join the multicast group", &error))
    }

    fn explained(&self, action: &str, error: &io::Error) -> io::Error {
        let advice = match self.interface {
            Some(interface) => format!("check that this computer has the address {interface}"),
            None => "check the network, or add /interface= and this computer's address on it".to_owned(),
        };
        io::Error::other(format!("cannot {action} ({error}): {advice}"))
    }

    fn sender(&self) -> io::Result<UdpSocket> {
        // This fails at once if there is no way to the group.
        self.sending_socket()?.connect(&self.address.into())?;
        let socket = self.sending_socket()?;
        socket.bind(&SocketAddrV4::new(Ipv4Addr::UNSPECIFIED, 0).into())?;
        Ok(socket.into())
    }

    fn sending_socket(&self) -> io::Result<Socket> {
        let socket = Socket::new(Domain::IPV4, Type::DGRAM, None)?;
        if let Some(interface) = &self.interface {
            socket.set_multicast_if_v4(interface)?;
        }
        Ok(socket)
    }
}

/// A talker and four digits.
fn is_source(name: &str) -> bool {
    matches!(name.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z' | b'0'..=b'9', digits @ ..]
        if digits.len() == 4 && digits.iter().all(u8::is_ascii_digit))
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.address)?;
        if let Some(interface) = self.interface {
            write!(f, "/interface={interface}")?;
        }
        if let Some(source) = &self.source {
            write!(f, "/source={source}")?;
        }
        Ok(())
    }
}

/// An open group. Each write must be one whole sentence.
pub struct Multicast {
    group: Group,
    outgoing: Datagrams,
    /// Only an input is a member, with when it last joined.
    member: Option<(Datagrams, Instant)>,
    /// The `n:` of the last datagram, from 1 to 999.
    line_count: u16,
    /// The number in the `g:` of the last message of several sentences, from 1 to 99.
    message_count: u8,
}

impl Multicast {
    pub fn sending_to(group: &Group) -> io::Result<Self> {
        let sender = group
            .sender()
            .map_err(|error| group.explained("send to the multicast group", &error))?;
        Ok(Self {
            group: group.clone(),
            outgoing: Datagrams::new(sender, READ_TIMEOUT)?,
            member: None,
            line_count: 0,
            message_count: 0,
        })
    }

    pub fn joining(group: &Group) -> io::Result<Self> {
        let socket = Socket::new(Domain::IPV4, Type::DGRAM, None)?;
        // Other programs on this computer may listen to the same group.
        socket.set_reuse_address(true)?;
        // Binding to the group keeps other groups out, but Windows does not allow it.
        let host = if cfg!(windows) {
            Ipv4Addr::UNSPECIFIED
        } else {
            *group.address.ip()
        };
        socket.bind(&SocketAddrV4::new(host, group.address.port()).into())?;
        group.join(&socket)?;
        Ok(Self {
            member: Some((Datagrams::new(socket.into(), READ_TIMEOUT)?, Instant::now())),
            ..Self::sending_to(group)?
        })
    }

    fn datagram(&mut self, sentence: &[u8]) -> Vec<u8> {
        self.line_count = self.line_count % 999 + 1;
        let source = self.group.source.as_deref().unwrap_or(DEFAULT_SOURCE);
        let mut tags = format!("s:{source},n:{}", self.line_count);
        if let Some((number, total @ 2..)) = place_in_message(sentence) {
            if number == 1 {
                self.message_count = self.message_count % 99 + 1;
            }
            tags = format!("g:{number}-{total}-{},{tags}", self.message_count);
        }
        let checksum = tags.bytes().fold(0, |sum, byte| sum ^ byte);
        [
            DATAGRAM_HEADER,
            format!("\\{tags}*{checksum:02X}\\").as_bytes(),
            sentence,
        ]
        .concat()
    }
}

/// Its number, and how many sentences the message has.
fn place_in_message(sentence: &[u8]) -> Option<(u8, u8)> {
    match str::from_utf8(sentence).ok()?.split(',').collect::<Vec<_>>()[..] {
        ["$CDALF" | "$CDALC", total, number, ..] => Some((number.parse().ok()?, total.parse().ok()?)),
        _ => None,
    }
}

impl Stream for Multicast {
    fn sender(&self) -> Option<SocketAddr> {
        self.member.as_ref()?.0.sender()
    }
}

impl Read for Multicast {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some((incoming, joined)) = &mut self.member else {
            std::thread::sleep(READ_TIMEOUT);
            return Err(ErrorKind::WouldBlock.into());
        };
        if joined.elapsed() >= REJOIN_INTERVAL {
            *joined = Instant::now();
            // A spare socket shows whether it can be done. Our own refuses while it is still a member.
            self.group.join(&Socket::new(Domain::IPV4, Type::DGRAM, None)?)?;
            self.group.join(&incoming.socket()).ok();
        }
        incoming.read(buffer)
    }
}

impl Write for Multicast {
    fn write(&mut self, sentence: &[u8]) -> io::Result<usize> {
        let datagram = if self.group.is_of_iec_61162_450() {
            self.datagram(sentence)
        } else {
            sentence.to_vec()
        };
        self.outgoing.send(&datagram, self.group.address.into())?;
        Ok(sentence.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
