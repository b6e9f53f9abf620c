//! The machine's sound devices, by the names that the settings use.

use rodio::cpal::{
    self, Device, ErrorKind, Host,
    traits::{DeviceTrait, HostTrait},
};

pub const DEFAULT: &str = "default";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SoundDevice {
    pub name: String,
    pub description: String,
    pub input: bool,
    pub output: bool,
}

/// The system's sound layers: on Linux, ALSA and then any sound server.
pub struct Devices(Vec<Host>);

impl Devices {
    pub fn connect() -> Self {
        let mut hosts = cpal::available_hosts();
        hosts.sort_by_key(|host| host.name() != "ALSA");
        Self(hosts.into_iter().filter_map(|host| cpal::host_from_id(host).ok()).collect())
    }

    fn all(&self) -> impl Iterator<Item = (Device, SoundDevice)> {
        self.0.iter().filter_map(|host| host.devices().ok()).flatten().filter_map(|device| {
            let described = SoundDevice {
                name: device.id().ok()?.id().to_owned(),
                description: device
                    .description()
                    .map_or_else(|_| String::new(), |description| description.name().to_owned()),
                input: device.supports_input(),
                output: device.supports_output(),
            };
            Some((device, described))
        })
    }

    /// Opens none of them.
    pub fn list(&self) -> Vec<SoundDevice> {
        self.all().map(|(_, described)| described).collect()
    }

    /// By its name, or else by its description.
    pub fn find(&self, name: &str, input: bool) -> Result<Device, String> {
        let suits = |described: &SoundDevice| if input { described.input } else { described.output };
        let found = if name == DEFAULT {
            self.0
                .first()
                .and_then(|host| if input { host.default_input_device() } else { host.default_output_device() })
        } else {
            let by = |key: fn(&SoundDevice) -> &String| {
                self.all().find(|(_, described)| suits(described) && key(described) == name)
            };
            by(|described| &described.name).or_else(|| by(|described| &described.description)).map(|(device, _)| device)
        };
        found.ok_or_else(|| {
            format!(
                "there is no such sound {}; `watchkeeper devices` lists them",
                if input { "input" } else { "output" }
            )
        })
    }

    /// Whether sound sent to the two names comes out of one socket, as far as can be told.
    pub fn same_output(&self, a: &str, b: &str) -> bool {
        self.destination(a) == self.destination(b)
    }

    fn destination(&self, name: &str) -> String {
        let id = |device: Device| Some(device.id().ok()?.id().to_owned());
        let name = self.find(name, false).ok().and_then(id).unwrap_or_else(|| name.to_owned());
        // ALSA has many names for one card, and by default hands sound to the server if one runs.
        let card = |card: &str| {
            std::fs::read_to_string(format!("/proc/asound/card{card}/id"))
                .map_or(card.to_owned(), |id| id.trim().to_owned())
        };
        if matches!(name.as_str(), DEFAULT | "pulse" | "pipewire") {
            let servers = self
                .0
                .get(1)
                .and_then(|server| std::env::var("PULSE_SINK").ok().or_else(|| id(server.default_output_device()?)));
            return servers.unwrap_or_else(|| card("0"));
        }
        match name.split_once("CARD=") {
            Some((_, rest)) => card(rest.split(',').next().unwrap_or(rest)),
            None if name == "sysdefault" => card("0"),
            None => name,
        }
    }
}

/// Whether a stream has to be opened again after this. Backends report many errors that they get
/// over, so for the rest a stream is judged by whether its samples keep moving.
pub fn is_fatal(error: &cpal::Error) -> bool {
    matches!(error.kind(), ErrorKind::DeviceNotAvailable | ErrorKind::HostUnavailable | ErrorKind::StreamInvalidated)
}
