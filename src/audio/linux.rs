//! Linux has two sound layers, ALSA and a sound server, and each can lead to the other.

use std::{collections::BTreeMap, sync::Mutex};

use super::{
    device::{DEFAULT, Direction, Fault, Input, Playback, SoundDevice, Stream, lock},
    server::{Device, Server, ServerStream},
    sound_card::{self, SoundCard},
    system,
};

/// ALSA's names for whatever the server's default is.
const DEFAULT_NAMES: [&str; 3] = [DEFAULT, "pulse", "pipewire"];

/// Streams are opened one at a time, so that a new one of ours on the server is the one just opened.
static OPENING: Mutex<()> = Mutex::new(());
/// The device that the default stood for when all was last well.
static USUAL_DEFAULT: Mutex<BTreeMap<Direction, String>> = Mutex::new(BTreeMap::new());

/// ALSA's, then the server's. Opens none of them.
pub fn list() -> Vec<SoundDevice> {
    let mut devices = system::list();
    for direction in [Direction::Output, Direction::Input] {
        for Device { name, description, .. } in server_devices(direction) {
            let input = direction == Direction::Input;
            devices.push(SoundDevice { name, description, input, output: !input });
        }
    }
    devices
}

fn server_devices(direction: Direction) -> Vec<Device> {
    Server::shared().and_then(|server| server.devices(direction)).unwrap_or_default()
}

pub fn sockets_in_name(name: &str) -> Vec<String> {
    [name.to_owned()].into_iter().chain(sound_card::socket_in_name(name)).collect()
}

pub fn open_input(name: &str) -> Result<Input, String> {
    let (input, extra) = open(name, Direction::Input, system::open_input, Server::record)?;
    Ok(Input { stream: Box::new(Checked { stream: input.stream, extra }), ..input })
}

pub fn open_output(name: &str) -> Result<Playback, String> {
    let (playback, extra) = open(name, Direction::Output, system::open_output, Server::play)?;
    Ok(Playback { stream: Box::new(Checked { stream: playback.stream, extra }), ..playback })
}

/// A name is looked for among ALSA's and the server's, and then among their descriptions.
fn open<T>(
    name: &str,
    direction: Direction,
    by_alsa: fn(&str) -> Result<T, String>,
    by_server: fn(&Server, &Device) -> Result<T, String>,
) -> Result<(T, Extra), String> {
    let _one_at_a_time = lock(&OPENING);
    let mut extra = Extra { direction, card: None, on_server: None, default: None };
    let server = Server::shared().ok();
    let mut alsa_devices = system::list();
    alsa_devices.retain(|device| if direction == Direction::Input { device.input } else { device.output });
    let mut alsa_name = name;
    if name != DEFAULT && !alsa_devices.iter().any(|device| device.name == name) {
        if let Some(server) = &server {
            let devices = server.devices(direction)?;
            let by_name = devices.iter().find(|device| device.name == name);
            if let Some(device) = by_name.or(devices.iter().find(|device| device.description == name)) {
                return Ok((by_server(server, device)?, extra));
            }
        }
        let described = alsa_devices.iter().find(|device| device.description == name);
        alsa_name = &described.ok_or_else(|| direction.no_such_device())?.name;
    }

    extra.card = SoundCard::behind(alsa_name, direction);
    let Some(server) = server else { return Ok((by_alsa(alsa_name)?, extra)) };
    let before = server.own_streams(direction).unwrap_or_default();
    let opened = by_alsa(alsa_name)?;
    let after = server.own_streams(direction).unwrap_or_default();
    extra.on_server = after.into_iter().find(|stream| !before.iter().any(|old| old.is_same(stream)));
    // The server would move ALSA's stream to any other device, the radio's included, if its own went.
    // A stream of ours stays put.
    if DEFAULT_NAMES.contains(&alsa_name)
        && let Some(stream) = extra.on_server.take()
    {
        let device = stream.device().map_err(|fault| fault.to_string())?;
        let reopened = by_server(&server, &device)?;
        let servers_choice = server.default_name(direction)?;
        extra.default = Some(FollowedDefault { server, servers_choice, device: device.name });
        return Ok((reopened, extra));
    }
    Ok((opened, extra))
}

/// What more can be known of a stream that was opened by an ALSA name.
struct Extra {
    direction: Direction,
    card: Option<SoundCard>,
    on_server: Option<ServerStream>,
    default: Option<FollowedDefault>,
}

struct FollowedDefault {
    server: Server,
    servers_choice: Option<String>,
    device: String,
}

impl FollowedDefault {
    fn check(&self, direction: Direction) -> Result<(), Fault> {
        if self.server.default_name(direction).map_err(Fault::Lost)? != self.servers_choice {
            return Err(Fault::Lost("the default device has changed".to_owned()));
        }
        // When a device is unplugged the server makes another the default, which nobody chose.
        let usual = lock(&USUAL_DEFAULT).get(&direction).cloned();
        if let Some(usual) = usual.filter(|usual| *usual != self.device)
            && !self.server.devices(direction).map_err(Fault::Lost)?.iter().any(|device| device.name == usual)
        {
            return Err(Fault::Silent(format!("{usual} has gone, and the default is now {}", self.device)));
        }
        lock(&USUAL_DEFAULT).insert(direction, self.device.clone());
        Ok(())
    }
}

struct Checked {
    stream: Box<dyn Stream>,
    extra: Extra,
}

impl Stream for Checked {
    fn check(&self) -> Result<(), Fault> {
        let Extra { direction, card, on_server, default } = &self.extra;
        let own = self.stream.check();
        if matches!(own, Err(Fault::Lost(_))) {
            return own;
        }
        if let Some(default) = default {
            let followed = default.check(*direction);
            if own.is_ok() || matches!(followed, Err(Fault::Lost(_))) {
                followed?;
            }
        }
        if let Some(stream) = on_server {
            stream.check()?;
        }
        if card.is_some_and(|card| card.is_muted(*direction)) {
            return Err(Fault::Silent("it is muted".to_owned()));
        }
        own
    }

    fn sockets(&self) -> Vec<String> {
        let mut sockets = self.stream.sockets();
        sockets.extend(self.extra.on_server.iter().flat_map(ServerStream::sockets));
        sockets.extend(self.extra.card.map(SoundCard::socket));
        sockets
    }

    fn played(&self) -> Result<u64, Fault> {
        self.stream.played()
    }
}
