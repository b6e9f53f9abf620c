//! One text with all that is needed to see what happened on a station.

use crate::{audio, diagnostics, links, store::Folder};

/// It names no call: those are in the log, which the owner may send as well.
pub fn bug_report(folder: &Folder, settings: &str) -> String {
    let system = std::fs::read_to_string("/proc/version").unwrap_or_default();
    let versions = format!(
        "Watchkeeper {} on {} {}\n{system}Written {}\n",
        env!("CARGO_PKG_VERSION"),
        std::env::consts::OS,
        std::env::consts::ARCH,
        chrono::Utc::now().format("%Y-%m-%dT%H:%M:%SZ"),
    );
    let mut sections = vec![
        ("Versions", versions),
        ("Settings", format!("{}\n", settings.trim())),
        ("Devices", devices()),
    ];
    sections.extend(diagnostics::read(folder.data()));
    sections
        .iter()
        .map(|(title, text)| format!("== {title} ==\n{text}\n"))
        .collect()
}

/// One a line: its kind, the name to give in an option, and what it is, with tabs between.
pub fn devices() -> String {
    let mut lines = String::new();
    for port in links::serial_devices().unwrap_or_default() {
        lines += &format!("serial\t{}\t{}\n", port.name, port.description);
    }
    for device in audio::list() {
        for (kind, has) in [("audio-in", device.input), ("audio-out", device.output)] {
            if has {
                lines += &format!("{kind}\t{}\t{}\n", device.name, device.description);
            }
        }
    }
    lines
}
