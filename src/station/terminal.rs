//! Putting the bridge terminal together from its settings.

use std::{
    hash::{BuildHasher, RandomState},
    io,
};

use super::{Observer, Part, Request, Resources, Service, Station, keep_awake, recorder::Recorder, resources::Outlet};
use crate::{
    audio::Route,
    controller::{Setup, Ship},
    diagnostics::Diagnostics,
    dsc::{Band, ChannelPlan, Mmsi},
    links::{InputLink, Link, LinkEvent, ModemLine, Port, Sounder},
    radio::{AudioIn, Notice, Ptt, RadioTransport, RigLink, Sdr, SoundCardRadio, Wiring},
    store::{self, Folder, Settings},
};

/// What the command line sets for one run, over the saved settings.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Stored if none is.
    pub mmsi: Option<Mmsi>,
    pub band: Option<Band>,
    pub channel_plan: Option<ChannelPlan>,
    pub nmea: Vec<InputLink>,
    pub nmea_out: Vec<Link>,
    pub sounder: Option<ModemLine>,
    pub audio_in: Vec<AudioIn>,
    pub sdr: Vec<Sdr>,
    pub pitch: Option<u32>,
    pub inverted: bool,
    pub audio_out: Option<String>,
    pub rig: Option<RigLink>,
    pub ptt: Option<Ptt>,
    pub alarm_out: Option<String>,
}

impl Overrides {
    pub fn applied_to(&self, saved: &Settings) -> Settings {
        fn or<T: Clone>(given: &[T], saved: &[T]) -> Vec<T> {
            if given.is_empty() { saved } else { given }.to_vec()
        }
        let mut radio = Wiring {
            audio_in: or(&self.audio_in, &saved.radio.audio_in),
            sdr: or(&self.sdr, &saved.radio.sdr),
            inverted: self.inverted || saved.radio.inverted,
            audio_out: self.audio_out.clone().or(saved.radio.audio_out.clone()),
            rig: self.rig.clone().or(saved.radio.rig.clone()),
            ptt: self.ptt.clone().or(saved.radio.ptt.clone()),
            ..saved.radio.clone()
        };
        if let Some(pitch) = self.pitch {
            radio.set_pitch(pitch);
        }
        Settings {
            band: self.band.unwrap_or(saved.band),
            nmea: or(&self.nmea, &saved.nmea),
            nmea_out: or(&self.nmea_out, &saved.nmea_out),
            sounder: self.sounder.clone().or(saved.sounder.clone()),
            alarm_out: self.alarm_out.clone().or(saved.alarm_out.clone()),
            radio,
            ..saved.clone()
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error("this station's MMSI is {stored}, not {given}; only the installer's command, set-mmsi, changes it")]
    AnotherIdentity { stored: Mmsi, given: Mmsi },
    #[error("the radio cannot work as it is set up: {0}")]
    Wiring(String),
    #[error("cannot start a thread: {0}")]
    Thread(#[from] io::Error),
}

impl Resources {
    /// A seed that differs from run to run and from ship to ship, so that their waits do too.
    pub fn fresh_seed(&self) -> u64 {
        RandomState::new().hash_one(self.clock.now().utc)
    }
}

pub fn open_terminal(folder: Folder, overrides: &Overrides, observer: Box<dyn Observer>) -> Result<Service, Error> {
    let mut resources = Resources::open(folder)?;
    match (resources.settings.mmsi, overrides.mmsi) {
        (Some(stored), Some(given)) if stored != given => return Err(Error::AnotherIdentity { stored, given }),
        (None, Some(given)) => {
            resources.settings.mmsi = Some(given);
            resources
                .mailbox
                .send(Request::SaveSettings(Box::new(resources.settings.clone())));
        }
        _ => {}
    }
    let settings = overrides.applied_to(&resources.settings);
    let (links, fault) = (&settings.nmea, settings.wiring_fault());
    // A mistake on the command line is for whoever typed it. One in the saved settings has to be
    // mended on the setup screen, so the window must open.
    if settings != resources.settings
        && let Some(fault) = fault
    {
        return Err(Error::Wiring(fault));
    }
    resources
        .attachments
        .push(Box::new(Diagnostics::start(resources.folder.data())?));
    tracing::info!(
        "Watchkeeper {} starts, with {}",
        env!("CARGO_PKG_VERSION"),
        serde_json::json!(settings)
    );
    resources.mailbox.send(Request::Fault(Part::Wiring, fault));
    resources.alarms = Route {
        device: settings.alarm_out.clone(),
        radio: settings.radio.audio_out.clone(),
    };
    let ship = Ship {
        mmsi: settings.mmsi,
        name: settings.ship_name.clone(),
        call_sign: settings.call_sign.clone(),
        band: settings.band,
        setup: Setup {
            channel_plan: overrides.channel_plan.unwrap_or(settings.setup.channel_plan),
            ..settings.setup.clone()
        },
        expects_fixes: !links.is_empty(),
        ..Ship::default()
    };
    if !settings.has_radio() {
        resources.mailbox.send(Request::Fault(
            Part::NoRadio,
            Some("no radio is set up, so no call can be received".to_owned()),
        ));
    }
    open_links(&mut resources, &settings)?;
    let mailbox = resources.mailbox.clone();
    let notify = move |notice| match notice {
        Notice::Wake => mailbox.send(Request::Wake),
        Notice::Fault(name, detail) => mailbox.send(Request::Fault(Part::Radio(name), detail)),
    };
    let mut transceiver: Option<Box<dyn RadioTransport>> = None;
    if settings.radio.is_used() && settings.radio.fault(settings.band).is_none() {
        transceiver = Some(Box::new(SoundCardRadio::start(
            settings.band,
            settings.radio.clone(),
            resources.radio_status.clone(),
            &resources.channel_16,
            notify,
        )?));
    }
    resources.hears_channel_16 = transceiver.is_some() && settings.band == Band::Vhf && !settings.radio.sdr.is_empty();
    resources.recorder = Some(Recorder::spawn(
        resources.folder.clone(),
        resources.channel_16.clone(),
        resources.mailbox.clone(),
    )?);
    let mut station = Station::new(
        resources.clock.now(),
        ship,
        transceiver,
        std::mem::take(&mut resources.logbook),
        resources.fresh_seed(),
    );
    station.restore(resources.clock.now(), &resources.watch, &resources.position);
    resources.keeps_watch = true;
    // A unit test must not reach the machine's own bus.
    if !cfg!(test) {
        let mailbox = resources.mailbox.clone();
        let worker = keep_awake::spawn(move |sleep| mailbox.send(Request::Sleep(sleep)))?;
        resources.attachments.push(Box::new(worker));
    }
    if !resources.outlets.is_empty() {
        station.start_heartbeat(settings.alert_category);
    }
    Ok(Service::start(station, resources, observer)?)
}

/// A link that is both an input and an output is opened once.
fn open_links(resources: &mut Resources, settings: &Settings) -> io::Result<()> {
    let outputs = &settings.nmea_out;
    let only_outputs = outputs.iter().filter(|link| {
        !settings.nmea.iter().any(|input| input.link.is_same(link)) && !settings.radio.leads_to_radio(link)
    });
    // Opening an input raises DTR, which must never happen on the keying port.
    let safe_inputs = settings
        .nmea
        .iter()
        .filter(|input| !settings.radio.keys_on(&input.link));
    for (link, checksum) in safe_inputs
        .map(|input| (&input.link, Some(input.checksum)))
        .chain(only_outputs.map(|link| (link, None)))
    {
        let input = checksum.is_some();
        let output = outputs.iter().find(|output| output.is_same(link));
        // It is the output's text that gives our name in the group.
        let link = output
            .filter(|output| matches!(output, Link::Multicast(_)))
            .unwrap_or(link);
        let (mailbox, name) = (resources.mailbox.clone(), link.to_string());
        let index = resources.inputs.len();
        if let Some(checksum) = checksum {
            resources.inputs.push(InputLink {
                link: link.clone(),
                checksum,
            });
        }
        let tell = move |event| {
            let report = |detail| mailbox.send(Request::Fault(Part::Link(name.clone()), detail));
            match &event {
                LinkEvent::Open => report(None),
                LinkEvent::Down(cause) => report(Some(format!("{name}: {cause}"))),
                LinkEvent::Lines(..) | LinkEvent::Baud(_) => {}
            }
            if input {
                mailbox.queue(Request::Input(index, event));
            }
        };
        let found_baud = link
            .auto_baud_port()
            .and_then(|port| resources.found_bauds.ports.get(port));
        let port = Port::spawn(link.clone(), input, found_baud.copied(), tell)?;
        if output.is_some() {
            resources.outlets.push(Outlet {
                port,
                takes_calls: !input,
            });
        } else {
            resources.attachments.push(Box::new(port));
        }
    }
    if let Some(line) = settings
        .sounder
        .clone()
        .filter(|line| !settings.radio.leads_to_radio(&Link::of(line)))
    {
        let (mailbox, name) = (resources.mailbox.clone(), line.to_string());
        let tell = move |cause: Option<String>| {
            mailbox.send(Request::Fault(
                Part::Link(name.clone()),
                cause.map(|cause| format!("{name}: {cause}")),
            ))
        };
        resources.sounder = Some(Sounder::spawn(line, tell)?);
    }
    Ok(())
}
