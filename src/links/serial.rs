//! Serial ports, and their RTS and DTR lines.

use std::{fmt, io, str::FromStr};

use serde::{Deserialize, Serialize};
use serialport::{SerialPort, SerialPortBuilder};

use super::{port_name::usual_form, stream::READ_TIMEOUT};

/// IEC 61162-1's rate.
pub const DEFAULT_BAUD: u32 = 4800;

pub struct SerialDevice {
    pub name: String,
    pub description: String,
}

/// Opens none of them.
pub fn serial_devices() -> io::Result<Vec<SerialDevice>> {
    let describe = |port: serialport::SerialPortInfo| {
        let description = match port.port_type {
            serialport::SerialPortType::UsbPort(usb) => usb.product.unwrap_or_else(|| "USB".to_owned()),
            _ => String::new(),
        };
        SerialDevice {
            name: port.port_name,
            description,
        }
    };
    Ok(serialport::available_ports()?.into_iter().map(describe).collect())
}

/// What to do with DTR on opening a port.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dtr {
    /// On a radio's port, where it may key the transmitter.
    Low,
    /// Some USB instruments say nothing without it.
    High,
}

/// Opening a port raises RTS and DTR, and RTS is how most interfaces key a transmitter.
pub fn open(port: &str, baud: u32, dtr: Dtr) -> io::Result<Box<dyn SerialPort>> {
    open_with(serialport::new(port, baud), dtr)
}

fn open_with(builder: SerialPortBuilder, dtr: Dtr) -> io::Result<Box<dyn SerialPort>> {
    let mut opened = builder
        .timeout(READ_TIMEOUT)
        .open()
        .map_err(|error| explained(error.into()))?;
    // A port without modem lines refuses these, and has nothing to set.
    opened.write_request_to_send(false).ok();
    opened.write_data_terminal_ready(dtr == Dtr::High).ok();
    Ok(opened)
}

fn explained(error: io::Error) -> io::Error {
    if error.kind() == io::ErrorKind::PermissionDenied && cfg!(target_os = "linux") {
        return io::Error::other(
            "permission denied: add your user to the group that owns the port (sudo usermod -aG dialout $USER), then log in again",
        );
    }
    error
}

/// RTS or DTR of a serial port.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct ModemLine {
    pub port: String,
    pub dtr: bool,
}

impl ModemLine {
    /// For the line alone. Another program, such as rigctld, may be talking on the same port, so
    /// that is not locked and keeps its speed and framing.
    #[cfg(target_os = "linux")]
    pub fn open(&self) -> io::Result<Box<dyn SerialPort>> {
        use rustix::{
            fs::{Mode, OFlags},
            termios,
        };
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        let file = rustix::fs::open(&self.port, flags, Mode::empty()).map_err(|error| explained(error.into()))?;
        let settings = termios::tcgetattr(&file)?;
        let opened = open_with(
            serialport::new(&self.port, settings.output_speed()).exclusive(false),
            Dtr::Low,
        );
        termios::tcsetattr(&file, termios::OptionalActions::Now, &without_flow_control(settings))?;
        opened
    }

    #[cfg(not(target_os = "linux"))]
    pub fn open(&self) -> io::Result<Box<dyn SerialPort>> {
        open(&self.port, DEFAULT_BAUD, Dtr::Low)
    }

    /// For the line and the data together.
    pub fn open_at(&self, baud: u32) -> io::Result<Box<dyn SerialPort>> {
        open(&self.port, baud, Dtr::Low)
    }

    pub fn set(&self, port: &mut dyn SerialPort, on: bool) -> io::Result<()> {
        Ok(if self.dtr {
            port.write_data_terminal_ready(on)
        } else {
            port.write_request_to_send(on)
        }?)
    }
}

/// With flow control the driver would work RTS itself.
#[cfg(target_os = "linux")]
fn without_flow_control(mut settings: rustix::termios::Termios) -> rustix::termios::Termios {
    settings.control_modes.remove(rustix::termios::ControlModes::CRTSCTS);
    settings
}

impl FromStr for ModemLine {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once(':') {
            Some((line @ ("rts" | "dtr"), port)) if !port.is_empty() => Ok(Self {
                port: usual_form(port),
                dtr: line == "dtr",
            }),
            _ => Err("write rts:PORT or dtr:PORT"),
        }
    }
}

impl fmt::Display for ModemLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", if self.dtr { "dtr" } else { "rts" }, self.port)
    }
}

crate::stored_as_text!(ModemLine);
