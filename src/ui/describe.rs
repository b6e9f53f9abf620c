//! Calls in plain words (M.493-16 Annex 3 4). A digit that was lost shows as `?`.

use super::{context::ScreenContext, widgets::Figure};
use crate::{
    controller::{Beacon, Card, NotSent, Stage, procedures::ProcedureKind},
    dsc::{
        Address, Body, Call, Category, Channel, Coded, Detail, Distress, End, Field, Frequency, General, Kind, Message,
        Mmsi, Position, Purpose, TimeOfDay,
    },
    store::fields::identity,
};

/// Until the operator sets a speed. Chosen by judgement, as that of a slow merchant ship.
pub const DEFAULT_KNOTS: u32 = 12;

/// Each as the key of its label, and its value.
pub type Details = Vec<(&'static str, String)>;

impl ScreenContext<'_> {
    /// The name if there is one, or else the number.
    pub fn short_name(&self, mmsi: Mmsi) -> String {
        self.known_name(mmsi).unwrap_or_else(|| mmsi.to_string())
    }

    /// The directory's name for it, or else its own by AIS.
    fn known_name(&self, mmsi: Mmsi) -> Option<String> {
        self.view
            .directory
            .name(mmsi)
            .map(str::to_owned)
            .or_else(|| self.view.vessels.get(&mmsi)?.name.clone())
    }

    pub fn who(&self, mmsi: &Field<Mmsi>) -> String {
        mmsi.good().map_or_else(|| identity(mmsi), |mmsi| self.short_name(mmsi))
    }

    /// The number, with all that is known of the station.
    pub fn station(&self, mmsi: &Field<Mmsi>) -> String {
        let Some(mmsi) = mmsi.good() else {
            return self.damaged(&identity(mmsi));
        };
        let known = [
            Some(mmsi.to_string()),
            self.known_name(mmsi),
            mmsi.country_digits().and_then(|digits| self.words.country(digits)),
            Some(self.name("station", mmsi.kind())),
        ];
        known.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    pub fn casualty(&self, distress: &Distress) -> String {
        if distress.casualty.is(None) {
            self.text("unknown-vessel")
        } else {
            self.who(&Field::read(&distress.casualty.symbols()))
        }
    }

    fn damaged(&self, digits: &str) -> String {
        self.fill("damaged-digits", &[("digits", digits)])
    }

    pub fn code<T: Coded + Copy + PartialEq + Into<&'static str>>(&self, kind: &str, field: &Field<T>) -> String {
        field
            .good()
            .map_or_else(|| self.text("damaged"), |value| self.name(kind, value))
    }

    pub fn frequency(&self, frequency: Frequency) -> String {
        self.channel(frequency.into())
    }

    pub fn channel(&self, channel: Channel) -> String {
        let key = if matches!(channel.receive, Frequency::Hz(_)) {
            "kilohertz"
        } else {
            "channel-number"
        };
        let number = match self.ship().plan().letter_name(channel) {
            Some(name) => format!("{channel} ({name})"),
            None => channel.to_string(),
        };
        self.fill(key, &[("number", &number)])
    }

    pub fn frequencies(&self, frequencies: impl IntoIterator<Item = Frequency>) -> String {
        let all: Vec<Frequency> = frequencies.into_iter().collect();
        match all[..] {
            [] => self.text("unknown"),
            [one] => self.frequency(one),
            _ => self.fill(
                "kilohertz",
                &[(
                    "number",
                    &all.iter().map(Frequency::to_string).collect::<Vec<_>>().join(", "),
                )],
            ),
        }
    }

    /// Miles and degrees, as they are written.
    fn miles_and_bearing(&self, position: Position) -> Option<(String, String)> {
        let (miles, bearing) = self.ship().position()?.range_and_bearing(position);
        let decimals = if miles < 1.0 { 2 } else { usize::from(miles < 100.0) };
        Some((
            format!("{miles:.decimals$}"),
            format!("{:03.0}", bearing.round() % 360.0),
        ))
    }

    pub fn range_and_bearing(&self, position: Position) -> Option<String> {
        let (miles, bearing) = self.miles_and_bearing(position)?;
        Some(self.fill("range-and-bearing", &[("miles", &miles), ("bearing", &bearing)]))
    }

    /// Range, bearing and the time to get there, each under its label. The time is at our speed now,
    /// or if we are all but stopped, at the speed in the settings.
    pub fn way_to(&self, position: Position) -> Option<[(String, Figure); 3]> {
        let usual = f64::from(self.view.settings.service_speed.unwrap_or(DEFAULT_KNOTS).max(1));
        let knots = self
            .view
            .motion
            .map(|motion| motion.knots)
            .filter(|&knots| knots >= 2.0)
            .unwrap_or(usual);
        let minutes = (self.ship().position()?.range_and_bearing(position).0 / knots * 60.0).ceil() as u64;
        let figure = |key, number: String| Figure::within(self.fill(key, &[("number", &number)]), &number);
        let time = if minutes < 100 {
            figure("minutes", minutes.to_string())
        } else {
            figure("hours", format!("{:.1}", minutes as f64 / 60.0))
        };
        let (miles, bearing) = self.miles_and_bearing(position)?;
        Some([
            (self.text("way-range"), figure("miles", miles)),
            (self.text("way-bearing"), Figure::whole(format!("{bearing}°"))),
            (self.fill("way-time", &[("knots", &format!("{knots:.0}"))]), time),
        ])
    }

    pub fn position(&self, position: &Field<Option<Position>>, time: &Field<Option<TimeOfDay>>) -> String {
        let place = match position.good() {
            Some(Some(position)) => position.to_string(),
            Some(None) => return self.text("unknown"),
            None => {
                let digits = position.digits();
                let part = |range| digits.get(range).unwrap_or("??");
                let (north, east) = [("N", "E"), ("N", "W"), ("S", "E"), ("S", "W")]
                    .get(part(0..1).parse().unwrap_or(9))
                    .copied()
                    .unwrap_or(("?", "?"));
                self.damaged(&format!(
                    "{}°{}'{north} {}°{}'{east}",
                    part(1..3),
                    part(3..5),
                    part(5..8),
                    part(8..10)
                ))
            }
        };
        match time.good() {
            Some(None) => self.fill("position-no-time", &[("position", &place)]),
            _ => {
                let digits = time.digits();
                let (hour, minute) = digits.split_at(2.min(digits.len()));
                self.fill(
                    "position-at",
                    &[("position", &place), ("time", &format!("{hour}:{minute}"))],
                )
            }
        }
    }

    pub fn address(&self, to: &Address) -> String {
        match to {
            Address::AllShips => self.text("all-ships"),
            Address::Station(mmsi) if mmsi.good().is_some() && mmsi.good() == self.ship().mmsi => {
                self.text("this-ship")
            }
            Address::Group(group) if group.symbols().iter().all(Option::is_none) => self.text("a-group"),
            Address::Station(mmsi) | Address::Group(mmsi) => self.who(mmsi),
            Address::Area(area) => self.fill(
                "ships-in-area",
                &[(
                    "area",
                    &area
                        .good()
                        .map_or_else(|| self.damaged(&area.digits()), |area| area.to_string()),
                )],
            ),
        }
    }

    /// "Distress relay", "Urgency call".
    pub fn kind(&self, call: &Call) -> String {
        let detail = call.general().and_then(|general| general.detail.good());
        match (call.kind(), detail) {
            (Kind::Call, Some(Detail::MedicalTransport)) => self.text("kind-medical"),
            (Kind::Call, Some(Detail::NeutralCraft)) => self.text("kind-neutral"),
            (Kind::Call, _) if self.is_acs(call) => self.text("kind-acs"),
            (Kind::Call, _) => call
                .category()
                .map_or_else(|| self.name("kind", Kind::Call), |category| self.name("call", category)),
            (kind, _) => self.name("kind", kind),
        }
    }

    fn is_acs(&self, call: &Call) -> bool {
        !self.ship().is_vhf() && call.general().is_some_and(|general| general.is_acs(&call.end))
    }

    /// One line: what it is, and who the other party is.
    pub fn headline(&self, call: &Call, sent: bool) -> String {
        let (key, party) = if sent {
            ("call-to", self.address(&call.to))
        } else {
            ("call-from", self.who(&call.from))
        };
        self.fill(key, &[("kind", &self.kind(call)), ("party", &party)])
    }

    /// The other party of a procedure, in a word or two.
    pub fn party(&self, card: &Card) -> String {
        match &card.procedure.kind {
            ProcedureKind::SendingDistress(_) => self.text("our-alert"),
            ProcedureKind::ReceivedDistress(received) => self.casualty(received.distress()),
            ProcedureKind::ManOverboard(search) => {
                self.fill("overboard-count", &[("count", &search.devices.len().to_string())])
            }
            ProcedureKind::SendingCall(sent) => self.fill("card-to", &[("party", &self.address(&sent.call.to))]),
            ProcedureKind::ReceivedCall(received) => self.who(&received.call.from),
            ProcedureKind::Communications(_) => card
                .procedure
                .tuning
                .channel
                .map(|channel| self.channel(channel))
                .unwrap_or_default(),
        }
    }

    pub fn beacon_headline(&self, beacon: &Beacon) -> String {
        let values = [
            ("kind", self.name("beacon", beacon.mmsi.kind())),
            ("mmsi", self.short_name(beacon.mmsi)),
        ];
        self.fill(
            &format!("beacon-is-{}", <&str>::from(beacon.state)),
            &values.each_ref().map(|(name, value)| (*name, value.as_str())),
        )
    }

    pub fn not_sent(&self, why: &NotSent) -> String {
        let cause = match why {
            NotSent::Radio(cause) => cause.clone(),
            why => self.name("not-sent", why),
        };
        self.fill("announce-failure", &[("cause", &cause)])
    }

    /// A call that asks for no answer is simply sent or received; nobody acknowledged it.
    pub fn stage(&self, card: &Card) -> String {
        match (&card.procedure.kind, card.stage) {
            (ProcedureKind::SendingCall(sent), Stage::Acknowledged) if sent.answer.is_none() => self.text("stage-sent"),
            (ProcedureKind::ReceivedCall(received), _) if received.damaged => self.text("stage-damaged"),
            (ProcedureKind::ReceivedCall(received), _) if !received.call.end.is(End::Request) => {
                self.text("stage-received")
            }
            (_, stage) => self.name("stage", stage),
        }
    }

    /// Where the channel is not known, it is named by its use.
    pub fn traffic_channel(&self, channel: Option<Channel>) -> String {
        match channel {
            Some(channel) => self.channel(channel),
            None => self.text("the-distress-channel"),
        }
    }

    /// Where the casualty is, unless it is this ship.
    pub fn position_of_another(&self, distress: &Distress) -> Option<Position> {
        let is_ours = self.ship().mmsi.is_some() && distress.known_casualty() == self.ship().mmsi;
        if is_ours { None } else { distress.known_position() }
    }

    pub fn distress_details(&self, distress: &Distress) -> Details {
        let casualty = if distress.casualty.is(None) {
            self.text("unknown")
        } else {
            self.station(&Field::read(&distress.casualty.symbols()))
        };
        let mut details = vec![
            ("fact-casualty", casualty),
            ("fact-nature", self.code("nature", &distress.nature)),
            ("fact-position", self.position(&distress.position, &distress.time)),
        ];
        details.push((
            "fact-traffic",
            distress
                .mode
                .good()
                .map_or_else(|| self.text("mode-damaged"), |mode| self.name("mode", mode)),
        ));
        details
    }

    /// Everything that a call says.
    pub fn call_details(&self, call: &Call) -> Details {
        let to = match &call.to {
            Address::Station(mmsi) | Address::Group(mmsi) if mmsi.is_good() && mmsi.good() != self.ship().mmsi => {
                self.station(mmsi)
            }
            other => self.address(other),
        };
        let mut details = vec![("fact-from", self.station(&call.from)), ("fact-to", to)];
        match &call.body {
            Body::Distress(_, distress) => {
                details.extend(self.distress_details(distress));
                if let Some(position) = self.position_of_another(distress)
                    && let Some(range) = self.range_and_bearing(position)
                {
                    details.push(("fact-range", range));
                }
            }
            Body::General(general) => {
                let category = if self.is_acs(call) {
                    self.name("category", Category::Routine)
                } else {
                    self.code("category", &general.category)
                };
                details.push(("fact-priority", category));
                details.extend(self.general_details(general));
                if !call.end.is(End::Answer) {
                    details.push(("fact-answer", self.code("end", &call.end)));
                }
            }
        }
        details
    }

    pub fn general_details(&self, general: &General) -> Details {
        let mut details = vec![("fact-purpose", self.code("mode", &general.purpose))];
        if let (Some(Detail::Because(reason)), true) = (general.detail.good(), general.purpose.is(Purpose::Unable)) {
            details.push(("fact-reason", self.name("reason", reason)));
        }
        let position = general.message.good().and_then(Message::position);
        match general.message.good() {
            Some(Message::Frequencies {
                receive: Some(receive),
                transmit: Some(transmit),
            }) if receive != transmit && !receive.is_vhf() => {
                details.push(("fact-channel", self.frequencies([receive, transmit])));
            }
            Some(Message::Frequencies { receive, transmit }) => {
                details.extend(receive.or(transmit).map(|one| ("fact-channel", self.frequency(one))))
            }
            Some(Message::TelephoneChannel(Some(channel))) => details.push(("fact-channel", self.frequency(channel))),
            Some(Message::Position(position)) => details.push((
                "fact-position",
                position.map_or_else(|| self.text("unknown"), |position| position.to_string()),
            )),
            Some(Message::Report { position, time }) => {
                details.push(("fact-position", self.position(&position.into(), &time.into())))
            }
            Some(Message::Withheld) => details.push(("fact-position", self.text("withheld"))),
            Some(Message::Empty | Message::TelephoneChannel(None) | Message::Duration(_)) => {}
            None => details.push((
                if general.purpose.is(Purpose::Position) {
                    "fact-position"
                } else {
                    "fact-channel"
                },
                self.damaged(&general.message.digits()),
            )),
        }
        if let Some(position) = position
            && let Some(range) = self.range_and_bearing(position)
        {
            details.push(("fact-range", range));
        }
        details.extend(
            general
                .telephone
                .iter()
                .filter_map(Field::good)
                .map(|number| ("fact-telephone", number.0)),
        );
        details
    }
}
