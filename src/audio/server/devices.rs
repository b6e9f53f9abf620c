//! What the server says of its devices, and of our streams on them.

use std::ffi::CStr;

use pulseaudio::protocol::{
    self, ChannelVolume, Command, GetSinkInfo, GetSourceInfo, Props, SinkInfo, SinkInputInfo, SourceInfo,
    SourceOutputInfo,
    port_info::{PortAvailable, PortInfo},
};

use super::connection::SoundServer;
use crate::audio::{
    device::{StreamDirection, StreamFault},
    sound_card,
};

/// 60 dB down, a tenth of the way up a volume slider. Nothing quieter is heard, or modulates.
const MIN_GAIN: f32 = 0.001;
/// The sink that the server makes up when it has no real one.
const DUMMY_SINK: &str = "auto_null";
/// Virtual devices can be stacked. Nobody stacks more than this, and a loop must end.
const MAX_STACKED: usize = 8;

#[derive(Clone, Debug)]
pub struct ServerDevice {
    pub index: u32,
    pub name: String,
    pub description: String,
    pub rate: u32,
    gain: f32,
    unplugged: bool,
    /// The devices that a virtual one passes its sound to or takes it from.
    masters: Vec<(StreamDirection, String)>,
    card_sockets: Vec<String>,
}

fn text(text: &CStr) -> String {
    text.to_string_lossy().into_owned()
}

fn property(props: &Props, key: &CStr) -> Option<String> {
    Some(text(CStr::from_bytes_until_nul(props.get_bytes(key)?).ok()?))
}

/// Of the loudest channel.
fn gain(muted: bool, volume: &ChannelVolume) -> f32 {
    let loudest = volume
        .channels()
        .iter()
        .map(|channel| channel.to_linear())
        .reduce(f32::max);
    if muted { 0.0 } else { loudest.unwrap_or(1.0) }
}

fn is_unplugged(ports: &[PortInfo], active: usize) -> bool {
    ports
        .get(active)
        .is_some_and(|port| port.available == PortAvailable::No)
}

fn masters(props: &Props, direction: StreamDirection) -> Vec<(StreamDirection, String)> {
    let named = property(props, c"device.master_device").or_else(|| property(props, c"combine.slaves"));
    named
        .iter()
        .flat_map(|names| names.split(','))
        .map(|name| (direction, name.to_owned()))
        .collect()
}

fn card_sockets(props: &Props) -> Vec<String> {
    let device = property(props, c"alsa.device").unwrap_or("0".to_owned());
    let cards = [c"alsa.card", c"alsa.id"]
        .into_iter()
        .filter_map(|key| property(props, key));
    let mut sockets: Vec<String> = cards.map(|card| sound_card::socket(&card, &device)).collect();
    sockets.extend(property(props, c"device.string").and_then(|name| sound_card::socket_in_name(&name)));
    sockets
}

impl From<SinkInfo> for ServerDevice {
    fn from(sink: SinkInfo) -> Self {
        Self {
            index: sink.index,
            name: text(&sink.name),
            description: text(sink.description.as_ref().unwrap_or(&sink.name)),
            rate: sink.sample_spec.sample_rate,
            gain: gain(sink.muted, &sink.cvolume),
            unplugged: is_unplugged(&sink.ports, sink.active_port) || text(&sink.name) == DUMMY_SINK,
            masters: masters(&sink.props, StreamDirection::Output),
            card_sockets: card_sockets(&sink.props),
        }
    }
}

impl From<SourceInfo> for ServerDevice {
    fn from(source: SourceInfo) -> Self {
        let mut masters = masters(&source.props, StreamDirection::Input);
        masters.extend(
            source
                .monitor_of_sink_name
                .as_deref()
                .map(|sink| (StreamDirection::Output, text(sink))),
        );
        Self {
            index: source.index,
            name: text(&source.name),
            description: text(source.description.as_ref().unwrap_or(&source.name)),
            rate: source.sample_spec.sample_rate,
            gain: gain(source.muted, &source.cvolume),
            unplugged: is_unplugged(&source.ports, source.active_port),
            masters,
            card_sockets: card_sockets(&source.props),
        }
    }
}

impl SoundServer {
    pub fn devices(&self, direction: StreamDirection) -> Result<Vec<ServerDevice>, String> {
        Ok(match direction {
            StreamDirection::Input => self
                .ask::<Vec<SourceInfo>>(&Command::GetSourceInfoList)?
                .into_iter()
                .map(ServerDevice::from)
                .collect(),
            StreamDirection::Output => self
                .ask::<Vec<SinkInfo>>(&Command::GetSinkInfoList)?
                .into_iter()
                .map(ServerDevice::from)
                .collect(),
        })
    }

    fn device(&self, direction: StreamDirection, index: u32) -> Result<ServerDevice, String> {
        let index = Some(index);
        match direction {
            StreamDirection::Input => self
                .ask::<SourceInfo>(&Command::GetSourceInfo(GetSourceInfo { index, name: None }))
                .map(ServerDevice::from),
            StreamDirection::Output => self
                .ask::<SinkInfo>(&Command::GetSinkInfo(GetSinkInfo { index, name: None }))
                .map(ServerDevice::from),
        }
    }

    /// The device, and every one that it stands on.
    fn with_masters(&self, device: ServerDevice) -> Result<Vec<ServerDevice>, String> {
        let mut wanted = device.masters.clone();
        let mut stack = vec![device];
        while stack.len() < MAX_STACKED
            && let Some((direction, name)) = wanted.pop()
        {
            if let Some(master) = self.devices(direction)?.into_iter().find(|device| device.name == name) {
                wanted.extend(master.masters.iter().cloned());
                stack.push(master);
            }
        }
        Ok(stack)
    }

    pub fn default_name(&self, direction: StreamDirection) -> Result<Option<String>, String> {
        let info: protocol::ServerInfo = self.ask(&Command::GetServerInfo)?;
        let name = if direction == StreamDirection::Input {
            info.default_source_name
        } else {
            info.default_sink_name
        };
        Ok(name.as_deref().map(text))
    }

    /// Every stream of this process, however it was opened.
    pub fn own_streams(&self, direction: StreamDirection) -> Result<Vec<ServerStream>, String> {
        let all: Vec<(u32, u32, Props)> = match direction {
            StreamDirection::Input => {
                let streams: Vec<SourceOutputInfo> = self.ask(&Command::GetSourceOutputInfoList)?;
                streams
                    .into_iter()
                    .map(|stream| (stream.index, stream.source_index, stream.props))
                    .collect()
            }
            StreamDirection::Output => {
                let streams: Vec<SinkInputInfo> = self.ask(&Command::GetSinkInputInfoList)?;
                streams
                    .into_iter()
                    .map(|stream| (stream.index, stream.sink_index, stream.props))
                    .collect()
            }
        };
        let process = Some(std::process::id().to_string());
        let own = all
            .into_iter()
            .filter(|(.., props)| property(props, c"application.process.id") == process);
        Ok(own
            .map(|(index, device, _)| ServerStream {
                server: self.clone(),
                direction,
                index,
                device,
            })
            .collect())
    }
}

/// One of our streams, as the server sees it.
pub struct ServerStream {
    pub(super) server: SoundServer,
    pub(super) direction: StreamDirection,
    pub(super) index: u32,
    /// The device that it was opened on.
    pub(super) device: u32,
}

impl ServerStream {
    pub fn is_same(&self, other: &Self) -> bool {
        self.index == other.index
    }

    pub fn device(&self) -> Result<ServerDevice, StreamFault> {
        self.server
            .device(self.direction, self.device)
            .map_err(StreamFault::Lost)
    }

    pub fn check(&self) -> Result<(), StreamFault> {
        let (device, stream_gain) = match self.direction {
            StreamDirection::Input => {
                let stream: SourceOutputInfo = self
                    .server
                    .ask(&Command::GetSourceOutputInfo(self.index))
                    .map_err(StreamFault::Lost)?;
                (stream.source_index, gain(stream.muted, &stream.cvolume))
            }
            StreamDirection::Output => {
                let stream: SinkInputInfo = self
                    .server
                    .ask(&Command::GetSinkInputInfo(self.index))
                    .map_err(StreamFault::Lost)?;
                (stream.sink_index, gain(stream.muted, &stream.cvolume))
            }
        };
        if device != self.device {
            return Err(StreamFault::Lost(
                "the sound server moved it to another device".to_owned(),
            ));
        }
        let stack = self.server.with_masters(self.device()?).map_err(StreamFault::Lost)?;
        if stack.iter().any(|device| device.unplugged) {
            return Err(StreamFault::Silent("nothing is plugged into it".to_owned()));
        }
        if stream_gain < MIN_GAIN || stack.iter().any(|device| device.gain < MIN_GAIN) {
            return Err(StreamFault::Silent("it is muted, or turned right down".to_owned()));
        }
        Ok(())
    }

    pub fn sockets(&self) -> Vec<String> {
        let stack = self
            .device()
            .ok()
            .and_then(|device| self.server.with_masters(device).ok());
        let mut sockets = Vec::new();
        for device in stack.unwrap_or_default() {
            sockets.push(device.name);
            sockets.extend(device.card_sockets);
        }
        sockets
    }
}
