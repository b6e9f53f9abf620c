//! Building a link from a kind, a port or an address, and a baud rate.

use egui::Ui;

use crate::{
    instruments::Checksum,
    links::{BAUD_RATES, Baud, InputLink, Link},
    station::Request,
    ui::{context::ScreenContext, widgets::ButtonStyle},
};

/// Registered with IANA for NMEA 0183.
const USUAL_PORT: u16 = 10110;
/// Three of the transmission groups of IEC 61162-450, each with the key of its name.
const GROUPS: [(&str, &str); 3] = [
    ("239.192.0.6:60006", "link-group-radio"),
    ("239.192.0.4:60004", "link-group-position"),
    ("239.192.0.2:60002", "link-group-ais"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum LinkKind {
    Serial,
    Tcp,
    Udp,
    Multicast,
    Listen,
}

/// What the link is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinkUse {
    Input,
    Output,
    Rig,
}

impl LinkUse {
    fn kinds(self) -> &'static [LinkKind] {
        use LinkKind::*;
        match self {
            Self::Input | Self::Output => &[Serial, Tcp, Udp, Multicast, Listen],
            Self::Rig => &[Serial, Tcp],
        }
    }
}

/// What has been typed and chosen. Trying another kind loses none of it.
pub struct LinkForm {
    purpose: LinkUse,
    pub kind: LinkKind,
    port: String,
    baud: Baud,
    address: String,
    group: String,
    /// Our own address on the group's network.
    interface: String,
    checksum: Checksum,
}

impl LinkForm {
    pub fn new(purpose: LinkUse) -> Self {
        Self {
            purpose,
            kind: LinkKind::Serial,
            port: String::new(),
            baud: if purpose == LinkUse::Input {
                Baud::Auto
            } else {
                Baud::Fixed(BAUD_RATES[0])
            },
            address: String::new(),
            group: GROUPS[0].0.to_owned(),
            interface: String::new(),
            checksum: Checksum::Required,
        }
    }

    /// `None` until what is typed makes one.
    pub fn link(&self) -> Option<InputLink> {
        let mut input: InputLink = self.text()?.parse().ok()?;
        if self.checksum == Checksum::Optional {
            input.checksum = Checksum::Optional;
        }
        Some(input)
    }

    fn text(&self) -> Option<String> {
        let typed = self.typed();
        if typed.is_empty() {
            return None;
        }
        // A whole link, as the command line takes it, is taken in any box.
        if typed.contains("://") || typed.contains('@') {
            return Some(typed.to_owned());
        }
        let text = match self.kind {
            LinkKind::Serial if matches!(typed.parse(), Ok(Link::Tcp(_))) => typed.to_owned(),
            LinkKind::Serial => format!("{typed}@{}", self.baud),
            LinkKind::Tcp => format!("tcp://{}", completed(typed, "127.0.0.1")?),
            // A multiplexer broadcasts, and only a socket on every interface hears that.
            LinkKind::Udp if self.purpose == LinkUse::Input => format!("udp://{}", completed(typed, "0.0.0.0")?),
            LinkKind::Multicast if !self.interface.trim().is_empty() => {
                format!("udp://{typed}/interface={}", self.interface.trim())
            }
            LinkKind::Multicast => format!("udp://{typed}"),
            LinkKind::Udp => format!("udp://{}", completed(typed, "127.0.0.1")?),
            LinkKind::Listen => format!("listen://{}", completed(typed, "127.0.0.1")?),
        };
        Some(text)
    }

    fn typed(&self) -> &str {
        match self.kind {
            LinkKind::Serial => self.port.trim(),
            LinkKind::Multicast => self.group.trim(),
            LinkKind::Tcp | LinkKind::Udp | LinkKind::Listen => self.address.trim(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.form_row(ui, "link-kind", |ui| {
            cx.choose(ui, "link-kind", &mut self.kind, self.purpose.kinds().iter().copied())
        });
        match self.kind {
            LinkKind::Serial => {
                serial_port(ui, cx, &mut self.port);
                self.choose_baud(ui, cx);
            }
            LinkKind::Multicast => self.choose_group(ui, cx),
            LinkKind::Udp if self.purpose == LinkUse::Input => {
                self.type_address(ui, cx, "form-udp-port", "link-udp-in")
            }
            LinkKind::Udp => self.type_address(ui, cx, "form-address", "link-udp-out"),
            LinkKind::Tcp => self.type_address(ui, cx, "form-address", "link-tcp"),
            LinkKind::Listen => self.type_address(ui, cx, "form-tcp-port", "link-listen"),
        }
        if self.purpose == LinkUse::Input
            && let Some(on) = cx.switch(ui, "link-no-checksum", self.checksum == Checksum::Optional)
        {
            self.checksum = if on { Checksum::Optional } else { Checksum::Required };
        }
        if self.checksum == Checksum::Optional {
            cx.muted_text(ui, &cx.text("link-no-checksum-explained"));
        }
        match self.link() {
            Some(link) => cx.details(ui, &[("link-result", link.to_string())]),
            None if self.typed().is_empty() => {}
            None => cx.banner(ui, cx.tokens.caution, &cx.text("link-bad")),
        }
    }

    fn type_address(&mut self, ui: &mut Ui, cx: &ScreenContext, key: &str, explanation_key: &str) {
        cx.form_row(ui, key, |ui| {
            cx.text_box(ui, key, &mut self.address);
            cx.muted_text(ui, &cx.text(explanation_key));
        });
    }

    fn choose_group(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.form_row(ui, "form-multicast", |ui| {
            cx.text_box(ui, "form-multicast", &mut self.group);
            let groups = GROUPS.map(|(address, key)| (address, cx.text(key)));
            if let Some(address) = cx.choices(ui, Some(self.group.as_str()), groups) {
                self.group = address.to_owned();
            }
        });
        cx.form_row(ui, "form-interface", |ui| {
            cx.text_box(ui, "form-interface", &mut self.interface)
        });
    }

    fn choose_baud(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let mut rates = BAUD_RATES;
        rates.sort_unstable();
        let mut offered = rates.map(|rate| (Baud::Fixed(rate), rate.to_string())).to_vec();
        if self.purpose == LinkUse::Input {
            offered.insert(0, (Baud::Auto, cx.text("link-baud-auto")));
        }
        if let Some(baud) = cx.form_row(ui, "link-baud", |ui| cx.choices(ui, Some(self.baud), offered)) {
            self.baud = baud;
        }
    }
}

/// A box for a port's name, and the ports that are listed. Some, such as a pty, never are.
pub fn serial_port(ui: &mut Ui, cx: &ScreenContext, port: &mut String) {
    cx.form_row(ui, "form-port", |ui| {
        cx.text_box(ui, "form-port", port);
        let listed = cx.view.devices.as_ref().map(|devices| &devices.serial_ports);
        ui.horizontal_wrapped(|ui| {
            for name in listed.into_iter().flatten() {
                if cx
                    .styled_button(ui, name, ButtonStyle::Choice(name == port), true)
                    .clicked()
                {
                    port.clone_from(name);
                }
            }
            if cx.button(ui, "link-look-again") {
                cx.request(Request::ListDevices);
            }
            if listed.is_some_and(Vec::is_empty) {
                cx.muted_text(ui, &cx.text("link-no-ports"));
            }
        });
    });
}

/// `HOST:PORT`, from that or from either half of it.
fn completed(typed: &str, usual_host: &str) -> Option<String> {
    if typed.contains([' ', '/', ',']) {
        return None;
    }
    let bare = typed.trim_start_matches(':');
    Some(if bare.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("{usual_host}:{bare}")
    } else if typed.contains(':') && !typed.ends_with(']') {
        typed.to_owned()
    } else {
        format!("{typed}:{USUAL_PORT}")
    })
}
