//! The machine's sound devices, by the names that the settings use.

use rodio::cpal::{
    self, ErrorKind,
    traits::{DeviceTrait, HostTrait},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SoundDevice {
    pub name: String,
    pub description: String,
    pub input: bool,
    pub output: bool,
}

/// Opens none of them.
pub fn list() -> Result<Vec<SoundDevice>, cpal::Error> {
    let describe = |device: cpal::Device| {
        Some(SoundDevice {
            name: device.id().ok()?.id().to_owned(),
            description: device
                .description()
                .map_or_else(|_| String::new(), |description| description.name().to_owned()),
            input: device.supports_input(),
            output: device.supports_output(),
        })
    };
    Ok(cpal::default_host().devices()?.filter_map(describe).collect())
}

/// Whether a stream has to be opened again after this.
pub fn is_fatal(error: &cpal::Error) -> bool {
    !matches!(error.kind(), ErrorKind::Xrun | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied)
}
