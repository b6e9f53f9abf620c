//! The several names that one serial port may have.

use std::{fs, path::PathBuf};

/// Windows' programs write one port as `COM12`, `com12:` and `\\.\COM12`, and its speed as `COM12:38400`.
/// This gives `COM12` or `COM12@38400`, and leaves any other text as it is.
pub fn usual_form(text: &str) -> String {
    let name = text.trim();
    let name = name.strip_prefix(r"\\.\").unwrap_or(name);
    let (port, baud) = name.split_once([':', '@']).unwrap_or((name, ""));
    let port = port.to_ascii_uppercase();
    if !port.strip_prefix("COM").is_some_and(is_number) || name.ends_with('@') {
        return text.to_owned();
    }
    match baud.trim_start_matches('@') {
        "" => port,
        baud => format!("{port}@{baud}"),
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The same for every name of one port.
pub fn device(port: &str) -> PathBuf {
    if cfg!(windows) {
        // There `canonicalize` opens the port, which raises the lines that key a transmitter.
        port.strip_prefix(r"\\.\").unwrap_or(port).to_uppercase().into()
    } else {
        fs::canonicalize(port).unwrap_or_else(|_| port.into())
    }
}

#[cfg(test)]
mod tests {
    use crate::links::{Link, ModemLine};

    #[test]
    fn a_com_port_is_read_however_windows_programs_write_it() {
        let read = |text: &str| text.parse::<Link>().ok().map(|link| link.to_string());
        for text in ["COM12", "com12", "COM12:", r"\\.\COM12", " COM12 ", "COM12:4800"] {
            assert_eq!(read(text).as_deref(), Some("COM12"), "{text}");
        }
        for text in [
            "COM12@38400",
            "COM12:38400",
            r"\\.\com12:38400",
            r"\\.\COM12@38400",
            "COM12:@38400",
        ] {
            assert_eq!(read(text).as_deref(), Some("COM12@38400"), "{text}");
        }
        for text in ["COM12:fast", "COM12:0", "COM12@", "COM12:4800,n,8,1"] {
            assert_eq!(read(text), None, "{text}");
        }
        for text in ["/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1", "com", r"\\.\CNCA0"] {
            assert_eq!(read(text).as_deref(), Some(text));
        }
        assert_eq!(read("common:9600").as_deref(), Some("tcp://common:9600"));
    }

    #[test]
    fn the_keying_port_is_known_under_another_spelling() {
        let key = Link::of(&r"rts:\\.\com12".parse::<ModemLine>().unwrap());
        assert!(key.is_same(&"COM12:38400".parse().unwrap()));
        assert!(!key.is_same(&"COM1".parse().unwrap()));
    }
}
