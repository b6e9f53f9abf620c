//! `watchkeeper devices`.

use std::io::{self, Write};

use anyhow::Result;

use crate::{radio::devices::Devices, worker::complain};

/// One a line: its kind, the name to give in an option, and what it is, with tabs between.
pub fn print() -> Result<()> {
    let mut out = io::stdout().lock();
    let ports = serialport::available_ports()
        .inspect_err(|error| complain(&format!("serial ports: {error}")))
        .unwrap_or_default();
    for port in &ports {
        let description = match &port.port_type {
            serialport::SerialPortType::UsbPort(usb) => usb.product.clone().unwrap_or_else(|| "USB".to_owned()),
            _ => String::new(),
        };
        writeln!(out, "serial\t{}\t{description}", port.port_name)?;
    }
    let sound = Devices::connect().list();
    for device in &sound {
        for (kind, _) in [("audio-in", device.input), ("audio-out", device.output)].into_iter().filter(|(_, has)| *has)
        {
            writeln!(out, "{kind}\t{}\t{}", device.name, device.description)?;
        }
    }
    for (kind, _) in
        [("serial ports", ports.is_empty()), ("sound devices", sound.is_empty())].into_iter().filter(|(_, none)| *none)
    {
        complain(&format!("no {kind} were found"));
    }
    Ok(())
}
