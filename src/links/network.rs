//! UDP and a listening TCP socket, each made to look like one stream.

use std::{
    collections::VecDeque,
    io::{self, ErrorKind, Read, Write},
    net::{SocketAddr, TcpListener, TcpStream, ToSocketAddrs, UdpSocket},
    sync::{Mutex, PoisonError},
    time::Duration,
};

use socket2::SockRef;

use super::stream::{Stream, is_quiet};

/// More than a bridge has plotters and panels.
const MAX_CLIENTS: usize = 16;
/// Adds at most this to the time from a sentence to its alarm.
const POLL: Duration = Duration::from_millis(10);

/// Far more than are sent before the first of them has come back.
const MAX_REMEMBERED: usize = 256;

/// The latest datagrams that any of our links sent, each with the port that it left from. One to a
/// group or a broadcast address comes back to our own inputs, and must not pass for a radio's.
static SENT: Mutex<VecDeque<(u16, Vec<u8>)>> = Mutex::new(VecDeque::new());

fn is_our_own(sender: SocketAddr, datagram: &[u8]) -> bool {
    let sent = SENT.lock().unwrap_or_else(PoisonError::into_inner);
    sent.iter()
        .any(|(port, bytes)| *port == sender.port() && bytes == datagram)
}

pub struct Datagrams {
    socket: UdpSocket,
    /// Where writes go. An input has nowhere, and drops them.
    to: Option<SocketAddr>,
    sender: Option<SocketAddr>,
}

impl Datagrams {
    pub fn listening_at(address: &str, timeout: Duration) -> io::Result<Self> {
        let socket = UdpSocket::bind(address)?;
        if socket.local_addr()?.ip().is_multicast() {
            return Err(io::Error::other(
                "a multicast group can be joined only by its IPv4 address",
            ));
        }
        Self::new(socket, timeout)
    }

    pub fn new(socket: UdpSocket, timeout: Duration) -> io::Result<Self> {
        socket.set_read_timeout(Some(timeout))?;
        Ok(Self {
            socket,
            to: None,
            sender: None,
        })
    }

    pub fn sending_to(address: &str, timeout: Duration) -> io::Result<Self> {
        let to = address
            .to_socket_addrs()?
            .min_by_key(SocketAddr::is_ipv6)
            .ok_or(ErrorKind::AddrNotAvailable)?;
        let from = match to.ip() {
            ip if ip.is_loopback() => SocketAddr::new(ip, 0).to_string(),
            ip => if ip.is_ipv4() { "0.0.0.0:0" } else { "[::]:0" }.to_owned(),
        };
        let sender = Self::listening_at(&from, timeout)?;
        sender.socket.set_broadcast(to.is_ipv4())?;
        Ok(Self { to: Some(to), ..sender })
    }

    pub fn socket(&self) -> SockRef<'_> {
        SockRef::from(&self.socket)
    }

    pub fn send(&self, datagram: &[u8], to: SocketAddr) -> io::Result<usize> {
        let port = self.socket.local_addr()?.port();
        let mut sent = SENT.lock().unwrap_or_else(PoisonError::into_inner);
        sent.push_front((port, datagram.to_vec()));
        sent.truncate(MAX_REMEMBERED);
        drop(sent);
        self.socket.send_to(datagram, to)
    }
}

impl Stream for Datagrams {
    fn sender(&self) -> Option<SocketAddr> {
        self.sender
    }
}

impl Read for Datagrams {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Windows does not vouch for a datagram that arrives just as a read times out. A peek takes none.
        let peeked = cfg!(windows).then(|| self.socket.peek_from(buffer));
        let received = match peeked {
            Some(Err(error)) if is_quiet(&error) => Err(error),
            _ => self.socket.recv_from(buffer),
        };
        self.sender = received.as_ref().ok().map(|(_, sender)| *sender);
        match received {
            // Neither an empty datagram nor word that nobody was listening is the end of the link.
            Ok((0, _)) => Err(ErrorKind::Interrupted.into()),
            Err(error) if error.kind() == ErrorKind::ConnectionReset => Err(ErrorKind::Interrupted.into()),
            Ok((count, sender)) if is_our_own(sender, &buffer[..count]) => Err(ErrorKind::Interrupted.into()),
            other => other.map(|(count, _)| count),
        }
    }
}

impl Write for Datagrams {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.to.map_or(Ok(bytes.len()), |to| self.send(bytes, to))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes go to every client. One that cannot keep up is dropped, and may connect again.
pub struct TcpServer {
    listener: TcpListener,
    /// The one that has been quiet for longest comes first.
    clients: Vec<TcpStream>,
    sender: Option<SocketAddr>,
}

impl TcpServer {
    pub fn listening_at(address: &str) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        listener.set_nonblocking(true)?;
        Ok(Self {
            listener,
            clients: Vec::new(),
            sender: None,
        })
    }

    fn admit(&mut self) {
        let arrivals = self
            .listener
            .incoming()
            .map_while(Result::ok)
            .filter(|client| client.set_nonblocking(true).is_ok());
        self.clients.extend(arrivals.take(MAX_CLIENTS));
        self.clients.drain(..self.clients.len().saturating_sub(MAX_CLIENTS));
    }
}

impl Stream for TcpServer {
    fn sender(&self) -> Option<SocketAddr> {
        self.sender
    }
}

impl Read for TcpServer {
    /// A client that has been read goes to the back, so that one which floods starves no other.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.admit();
        let mut index = 0;
        while let Some(client) = self.clients.get_mut(index) {
            match client.read(buffer) {
                Ok(count @ 1..) => {
                    self.sender = client.peer_addr().ok();
                    self.clients[index..].rotate_left(1);
                    return Ok(count);
                }
                Err(error) if is_quiet(&error) => index += 1,
                Ok(0) | Err(_) => drop(self.clients.remove(index)),
            }
        }
        std::thread::sleep(POLL);
        Err(ErrorKind::WouldBlock.into())
    }
}

impl Write for TcpServer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.admit();
        self.clients.retain_mut(|client| client.write_all(bytes).is_ok());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
