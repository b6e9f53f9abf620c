//! Linux has two sound layers, ALSA and a sound server, and each can lead to the other.

use std::{collections::BTreeMap, sync::Mutex};

use super::{
    device::{AudioInput, AudioStream, DEFAULT, Playback, SoundDevice, StreamDirection, StreamFault, lock},
    server::{ServerDevice, ServerStream, SoundServer},
    sound_card::{self, SoundCard},
    system,
};

/// ALSA's names for whatever the server's default is.
const DEFAULT_NAMES: [&str; 3] = [DEFAULT, "pulse", "pipewire"];

/// Streams are opened one at a time, so that a new one of ours on the server is the one just opened.
static OPENING: Mutex<()> = Mutex::new(());
/// The device that the default stood for when all was last well.
static USUAL_DEFAULT: Mutex<BTreeMap<StreamDirection, String>> = Mutex::new(BTreeMap::new());

/// ALSA's, then the server's. Opens none of them.
pub fn list() -> Vec<SoundDevice> {
    let mut devices = system::list();
    for direction in [StreamDirection::Output, StreamDirection::Input] {
        for ServerDevice { name, description, .. } in server_devices(direction) {
            let input = direction == StreamDirection::Input;
            devices.push(SoundDevice {
                name,
                description,
                input,
                output: !input,
            });
        }
    }
    devices
}

fn server_devices(direction: StreamDirection) -> Vec<ServerDevice> {
    SoundServer::shared()
        .and_then(|server| server.devices(direction))
        .unwrap_or_default()
}

pub fn sockets_in_name(name: &str) -> Vec<String> {
    [name.to_owned()]
        .into_iter()
        .chain(sound_card::socket_in_name(name))
        .collect()
}

pub fn open_input(name: &str) -> Result<AudioInput, String> {
    let (input, route) = open(
        name,
        false,
        StreamDirection::Input,
        system::open_input,
        SoundServer::record,
    )?;
    Ok(AudioInput {
        stream: Box::new(Checked {
            stream: input.stream,
            route,
        }),
        ..input
    })
}

/// The server moves a stream of ALSA's to any other device, the radio's included, if its own goes.
/// One that is `pinned` is replaced by a stream of ours, which stays put but bypasses any ALSA plugins.
pub fn open_output(name: &str, pinned: bool) -> Result<Playback, String> {
    let (playback, route) = open(
        name,
        pinned,
        StreamDirection::Output,
        |name| system::open_output(name, false),
        SoundServer::play,
    )?;
    Ok(Playback {
        stream: Box::new(Checked {
            stream: playback.stream,
            route,
        }),
        ..playback
    })
}

/// A name is looked for among ALSA's and the server's, and then among their descriptions.
fn open<T>(
    name: &str,
    pinned: bool,
    direction: StreamDirection,
    by_alsa: fn(&str) -> Result<T, String>,
    by_server: fn(&SoundServer, &ServerDevice) -> Result<T, String>,
) -> Result<(T, AlsaRoute), String> {
    let _one_at_a_time = lock(&OPENING);
    let mut route = AlsaRoute {
        direction,
        card: None,
        on_server: None,
        default: None,
    };
    let server = SoundServer::shared().ok();
    let mut alsa_devices = system::list();
    alsa_devices.retain(|device| {
        if direction == StreamDirection::Input {
            device.input
        } else {
            device.output
        }
    });
    let mut alsa_name = name;
    if name != DEFAULT && !alsa_devices.iter().any(|device| device.name == name) {
        if let Some(server) = &server {
            let devices = server.devices(direction)?;
            let by_name = devices.iter().find(|device| device.name == name);
            if let Some(device) = by_name.or(devices.iter().find(|device| device.description == name)) {
                return Ok((by_server(server, device)?, route));
            }
        }
        let described = alsa_devices.iter().find(|device| device.description == name);
        alsa_name = &described.ok_or_else(|| direction.no_such_device())?.name;
    }

    route.card = SoundCard::behind(alsa_name, direction);
    let Some(server) = server else {
        return Ok((by_alsa(alsa_name)?, route));
    };
    let before = server.own_streams(direction).unwrap_or_default();
    let opened = by_alsa(alsa_name)?;
    let after = server.own_streams(direction).unwrap_or_default();
    route.on_server = after
        .into_iter()
        .find(|stream| !before.iter().any(|old| old.is_same(stream)));
    if (pinned || DEFAULT_NAMES.contains(&alsa_name))
        && let Some(stream) = route.on_server.take()
    {
        let device = stream.device().map_err(|fault| fault.to_string())?;
        let reopened = by_server(&server, &device)?;
        if DEFAULT_NAMES.contains(&alsa_name) {
            let servers_choice = server.default_name(direction)?;
            route.default = Some(FollowedDefault {
                server,
                servers_choice,
                device: device.name,
            });
        }
        return Ok((reopened, route));
    }
    Ok((opened, route))
}

/// What more can be known of a stream that was opened by an ALSA name.
struct AlsaRoute {
    direction: StreamDirection,
    card: Option<SoundCard>,
    on_server: Option<ServerStream>,
    default: Option<FollowedDefault>,
}

struct FollowedDefault {
    server: SoundServer,
    servers_choice: Option<String>,
    device: String,
}

impl FollowedDefault {
    fn check(&self, direction: StreamDirection) -> Result<(), StreamFault> {
        if self.server.default_name(direction).map_err(StreamFault::Lost)? != self.servers_choice {
            return Err(StreamFault::Lost("the default device has changed".to_owned()));
        }
        // When a device is unplugged the server makes another the default, which nobody chose.
        let usual = lock(&USUAL_DEFAULT).get(&direction).cloned();
        if let Some(usual) = usual.filter(|usual| *usual != self.device)
            && !self
                .server
                .devices(direction)
                .map_err(StreamFault::Lost)?
                .iter()
                .any(|device| device.name == usual)
        {
            return Err(StreamFault::Silent(format!(
                "{usual} has gone, and the default is now {}",
                self.device
            )));
        }
        lock(&USUAL_DEFAULT).insert(direction, self.device.clone());
        Ok(())
    }
}

struct Checked {
    stream: Box<dyn AudioStream>,
    route: AlsaRoute,
}

impl AudioStream for Checked {
    fn check(&self) -> Result<(), StreamFault> {
        let AlsaRoute {
            direction,
            card,
            on_server,
            default,
        } = &self.route;
        let own = self.stream.check();
        if matches!(own, Err(StreamFault::Lost(_))) {
            return own;
        }
        if let Some(default) = default {
            let followed = default.check(*direction);
            if own.is_ok() || matches!(followed, Err(StreamFault::Lost(_))) {
                followed?;
            }
        }
        if let Some(stream) = on_server {
            stream.check()?;
        }
        if card.is_some_and(|card| card.is_muted(*direction)) {
            return Err(StreamFault::Silent("it is muted".to_owned()));
        }
        own
    }

    fn sockets(&self) -> Vec<String> {
        let mut sockets = self.stream.sockets();
        sockets.extend(self.route.on_server.iter().flat_map(ServerStream::sockets));
        sockets.extend(self.route.card.map(SoundCard::socket));
        sockets
    }

    fn played(&self) -> Result<u64, StreamFault> {
        self.stream.played()
    }
}
