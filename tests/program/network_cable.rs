//! Windows has no pseudo-terminals, so there a test's cable is a TCP connection.

use std::{
    io::{self, Write},
    net::{Shutdown, TcpListener, TcpStream},
    thread,
    time::Duration,
};

use crate::checked;

/// Our end, and the name of the other.
pub struct Cable {
    pub end: TcpStream,
    pub name: String,
}

impl Cable {
    /// What we write waits for the terminal to connect.
    pub fn new() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let end = TcpStream::connect(address).unwrap();
        let ours = listener.accept().unwrap().0;
        thread::spawn(move || {
            let theirs = listener.accept().unwrap().0;
            drop(listener);
            thread::scope(|scope| {
                scope.spawn(|| io::copy(&mut &theirs, &mut &ours));
                io::copy(&mut &ours, &mut &theirs).ok();
                theirs.shutdown(Shutdown::Both).ok();
            });
        });
        Self {
            end,
            name: format!("tcp://{address}"),
        }
    }

    pub fn send(&mut self, body: &str) {
        self.end.write_all(format!("{}\r\n", checked(body)).as_bytes()).unwrap();
    }

    pub fn reader(&self, timeout: Duration) -> TcpStream {
        let reader = self.end.try_clone().unwrap();
        reader.set_read_timeout(Some(timeout)).unwrap();
        reader
    }
}
