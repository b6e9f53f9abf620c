//! An open link of any kind.

use std::{
    io::{self, ErrorKind, Read, Write},
    net::{SocketAddr, TcpStream},
    time::Duration,
};

/// How long a read waits before the thread looks up to see whether it should stop.
pub const READ_TIMEOUT: Duration = Duration::from_millis(100);
/// Between attempts to open a link. Soon enough to seem at once to whoever plugs it in.
pub const RETRY_INTERVAL: Duration = Duration::from_secs(1);

/// Reads from it time out: see [`is_quiet`].
pub trait Stream: Read + Write + Send {
    /// Who sent the bytes that were last read, on a link that several can send on.
    fn sender(&self) -> Option<SocketAddr> {
        None
    }

    /// Only a serial port has a rate.
    fn set_baud(&mut self, _rate: u32) -> io::Result<()> {
        Ok(())
    }

    /// Whether a serial port holds bytes that have not been read.
    fn has_backlog(&self) -> bool {
        false
    }
}

impl Stream for Connection {}

impl Stream for Box<dyn serialport::SerialPort> {
    fn set_baud(&mut self, rate: u32) -> io::Result<()> {
        Ok(self.set_baud_rate(rate)?)
    }

    fn has_backlog(&self) -> bool {
        self.bytes_to_read().is_ok_and(|count| count > 0)
    }
}

/// A TCP connection that we made, with a timeout on its reads.
pub struct Connection(pub TcpStream);

impl Read for Connection {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Windows does not vouch for bytes that arrive just as a read times out. A peek takes none.
        if cfg!(windows) {
            self.0.peek(&mut [0])?;
        }
        self.0.read(buffer)
    }
}

impl Write for Connection {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Whether a read failed only because nothing came, which is no fault.
pub fn is_quiet(error: &io::Error) -> bool {
    // On Unix the system's own "timed out" is a TCP peer that no longer answers.
    let waited = error.kind() == ErrorKind::TimedOut && (cfg!(windows) || error.raw_os_error().is_none());
    // On Windows a write to a serial port times out by writing nothing.
    let wrote_nothing = error.kind() == ErrorKind::WriteZero && cfg!(windows);
    waited || wrote_nothing || matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}
