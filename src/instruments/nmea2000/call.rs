//! PGN 129808, a radio's report of a DSC call, turned back into symbols.
//!
//! The captures are of an alert, an all-ships call and a position report. All else is inferred, and
//! wherever the message can be read two ways, it is read so that a distress stays open.

use std::{collections::VecDeque, time::Duration};

use super::fields;
use crate::{
    dsc::{Area, Coded, Field, Mmsi, Nature, Position, Sequence, StationKind, Symbol, TimeOfDay, symbols::*},
    instruments::{
        BusCall, Known, ROUTES_AGREE_WITHIN, Unusable,
        calls::{code_of, expansion_field, frequencies},
    },
};

const NO_INFORMATION: u8 = 126;
const REFINEMENT: u8 = 100;
/// In minutes. A radio that works to four decimals of a degree misses a whole minute by less.
const ROUNDING: f64 = 0.007;
/// More casualties than are ever in range.
const MAX_ALERTS: usize = 64;

/// The radios on one bus.
#[derive(Default)]
pub struct Radios {
    /// Each ship's latest alert from each radio, if it came with no "MMSI of ship in distress".
    plain_alerts: VecDeque<PlainAlert>,
}

struct PlainAlert {
    source: u8,
    sender: Vec<Symbol>,
    /// Its nature, position and time.
    distress: Vec<Symbol>,
    /// When its cancel came, and by which routes.
    cancel: Option<(Duration, Vec<u64>)>,
}

impl PlainAlert {
    /// False if it has had its cancel, unless this is that same call through another gateway.
    fn take_cancel(&mut self, now: Duration, route: u64) -> bool {
        let (at, routes) = self.cancel.get_or_insert((now, Vec::new()));
        let is_first = now <= *at + ROUTES_AGREE_WITHIN && !routes.contains(&route);
        routes.push(route);
        is_first
    }
}

/// The fields of the message.
struct Report {
    format: u8,
    category: Symbol,
    address: Vec<Symbol>,
    /// The nature of distress, or the first telecommand.
    first: Symbol,
    /// The mode of communication, or the second telecommand.
    second: u8,
    /// Proposed, to receive and to transmit.
    channels: [String; 2],
    position: Option<Position>,
    time: Option<TimeOfDay>,
    casualty: Option<Mmsi>,
    end: Symbol,
    /// Specifiers and their data, without the end of sequence.
    expansion: Vec<Symbol>,
}

impl Radios {
    pub fn call(
        &mut self,
        now: Duration,
        source: u8,
        route: u64,
        data: &[u8],
        known: Known,
    ) -> Result<BusCall, Unusable> {
        let report = Report::read(data)?;
        let (symbols, inferred) = if report.format == FORMAT_ALERT {
            if self.is_cancel(now, source, route, &report, known) {
                (report.to_all_ships(TELECOMMAND_DISTRESS_ACK), false)
            } else if report.names_another() {
                (report.to_all_ships(TELECOMMAND_DISTRESS_RELAY), true)
            } else {
                (report.alert(), false)
            }
        } else if report.carries_distress() {
            report.relay_or_acknowledgement(known)
        } else {
            (report.general(known), false)
        };
        let ended = report.expansion.iter().chain(symbols.last()).copied().collect();
        let expansion = (!report.expansion.is_empty()).then_some(ended);
        Ok(BusCall {
            sequence: Sequence::new(symbols, expansion),
            route,
            inferred,
        })
    }

    /// In a sentence, an alert that names its sender as the casualty is a cancel. But a radio might
    /// fill that field in an alert too, so here it is one only of the very alert that came without.
    fn is_cancel(&mut self, now: Duration, source: u8, route: u64, report: &Report, known: Known) -> bool {
        if report.names_another() {
            return false;
        }
        let nature = report.nature_of_alert();
        let distress = whole([vec![nature as u8], report.position.encode(), report.time.encode()].concat());
        let is_same_ship = |alert: &PlainAlert| alert.source == source && alert.sender == report.address;
        if let Some(casualty) = report.casualty
            && let Some(alert) = self.plain_alerts.iter_mut().find(|alert| is_same_ship(alert))
            && alert.distress == distress
            && (known.can_be_cancelled)(casualty, nature)
            && alert.take_cancel(now, route)
        {
            return true;
        }
        self.plain_alerts.retain(|alert| !is_same_ship(alert));
        if report.casualty.is_none() {
            self.plain_alerts.push_front(PlainAlert {
                source,
                sender: report.address.clone(),
                distress,
                cancel: None,
            });
            self.plain_alerts.truncate(MAX_ALERTS);
        }
        false
    }
}

impl Report {
    fn read(data: &[u8]) -> Result<Self, Unusable> {
        let Some([format, category, address @ .., first, second]) = fields::bytes::<9>(data, 0) else {
            return Err(Unusable::Field("address"));
        };
        let format = match code_of(format) {
            Some(format @ (FORMAT_AREA | FORMAT_ALERT | FORMAT_GROUP | FORMAT_ALL_SHIPS)) => format,
            Some(FORMAT_INDIVIDUAL | FORMAT_TELEPHONE) => FORMAT_INDIVIDUAL,
            _ => return Err(Unusable::Field("format specifier")),
        };
        // The rest follows the telephone number. Where a cut would leave a cancel looking like an
        // alert, or a relay without its casualty, the message is refused.
        let after_number = |data: &'_ [u8]| match data.get(21..)? {
            [0xFF, 0xFF, rest @ ..] => Some(rest.to_vec()),
            number => Some(fields::string(number)?.1.to_vec()),
        };
        let rest = after_number(data).unwrap_or_default();
        let (Some(lat), Some(lon), Some([casualty @ .., end])) = (
            fields::i32_at(&rest, 0),
            fields::i32_at(&rest, 4),
            fields::bytes::<6>(&rest, 12),
        ) else {
            return Err(Unusable::Field("end of sequence"));
        };
        let is_expanded = rest.get(18).is_some_and(|flags| flags & 3 == 1);
        let position = fields::position(lat, lon).map(|it| if is_expanded { it } else { unrounded(it) });
        Ok(Self {
            format,
            category: code_of(category),
            // Each byte is two decimal digits, as on the air.
            address: address.iter().map(|&pair| (pair < 100).then_some(pair)).collect(),
            first: code_of(first),
            second: code_of(second).unwrap_or(NO_INFORMATION),
            channels: [9, 15].map(|at| fields::ascii(data.get(at..at + 6).unwrap_or_default())),
            position,
            time: fields::time_of_day(&rest, 8),
            casualty: Mmsi::decode(&casualty).filter(|_| casualty != [0; 5]),
            end: code_of(end).filter(|end| [END_REQUEST, END_ANSWER, END_PLAIN].contains(end)),
            expansion: expansion(position, rest.get(39..).unwrap_or_default()),
        })
    }

    fn station(&self) -> Option<Mmsi> {
        Field::read(&self.address).good()
    }

    fn nature(&self) -> Option<Nature> {
        Nature::from_repr(self.first?)
    }

    fn nature_of_alert(&self) -> Nature {
        self.nature().unwrap_or(Nature::Undesignated)
    }

    fn names_another(&self) -> bool {
        self.casualty.is_some() && self.casualty != self.station()
    }

    fn alert(&self) -> Vec<Symbol> {
        let distress = self.distress(Some(self.nature_of_alert()));
        [&[Some(FORMAT_ALERT)], &self.address[..], &distress, &[Some(END_PLAIN)]].concat()
    }

    /// The cancel or the relay that was reported in the format of an alert.
    fn to_all_ships(&self, role: u8) -> Vec<Symbol> {
        [
            whole([FORMAT_ALL_SHIPS, CATEGORY_DISTRESS]),
            self.address.clone(),
            vec![Some(role)],
            whole(self.casualty.encode()),
            self.distress(Some(self.nature_of_alert())),
            vec![Some(END_PLAIN)],
        ]
        .concat()
    }

    /// An older radio can give any call the category of distress, but then proposes a channel.
    fn carries_distress(&self) -> bool {
        let has_role = matches!(self.first, Some(TELECOMMAND_DISTRESS_ACK | TELECOMMAND_DISTRESS_RELAY));
        let names_distress = has_role || self.casualty.is_some();
        match self.category {
            Some(CATEGORY_DISTRESS) => names_distress || self.position.is_some() || self.channels[0].is_empty(),
            Some(_) => false,
            None => names_distress,
        }
    }

    /// From the format specifier to the sender. The one address is the caller's, unless it can be
    /// the group or the area that was called.
    fn head(&self, category: Symbol, known: Known) -> Vec<Symbol> {
        let (given, unknown) = (self.address.clone(), vec![None; 5]);
        let (to, from) = match self.format {
            FORMAT_AREA if Field::<Area>::read(&given).is_good() => (given, unknown),
            FORMAT_GROUP if self.station().is_some_and(Mmsi::is_group) => (given, unknown),
            FORMAT_AREA | FORMAT_GROUP => (unknown, given),
            FORMAT_ALL_SHIPS => (Vec::new(), given),
            _ => (known.own.map_or(unknown, |own| whole(own.encode())), given),
        };
        [vec![Some(self.format)], to, vec![category], from].concat()
    }

    fn distress(&self, nature: Option<Nature>) -> Vec<Symbol> {
        let rest = [self.position.encode(), self.time.encode(), vec![self.second]].concat();
        [vec![nature.map(|nature| nature as u8)], whole(rest)].concat()
    }

    fn end(&self) -> u8 {
        let usual = if self.format == FORMAT_INDIVIDUAL {
            END_REQUEST
        } else {
            END_PLAIN
        };
        self.end.unwrap_or(usual)
    }

    /// One byte has to do for the telecommand and the nature, and their codes overlap: 110 is an
    /// acknowledgement or a man overboard, and 112 a relay or an EPIRB.
    fn relay_or_acknowledgement(&self, known: Known) -> (Vec<Symbol>, bool) {
        const ACK: Symbol = Some(TELECOMMAND_DISTRESS_ACK);
        const RELAY: Symbol = Some(TELECOMMAND_DISTRESS_RELAY);
        let listed = self.casualty.and_then(known.nature_of);
        let by_identity = match self.casualty.map(Mmsi::kind) {
            Some(StationKind::ManOverboard) => Some(Nature::ManOverboard),
            Some(StationKind::Epirb) => Some(Nature::Epirb),
            _ => None,
        };
        let expected = listed.or(by_identity);
        let or_expected = |nature: Option<Nature>| nature.or(expected).or(Some(Nature::Undesignated));
        let surely_nature = self.nature().filter(|_| self.first != ACK && self.first != RELAY);
        // An acknowledgement goes to all ships, names its casualty and ends plainly (Table A1-4.2).
        let could_acknowledge = self.format == FORMAT_ALL_SHIPS && self.casualty.is_some() && self.end() == END_PLAIN;
        let (role, nature) = match self.first {
            RELAY if self.casualty == self.station() => (RELAY, or_expected(None)),
            _ if could_acknowledge && self.casualty == self.station() => (ACK, or_expected(surely_nature)),
            ACK if !could_acknowledge => (RELAY, Some(Nature::ManOverboard)),
            ACK if listed.is_some_and(|nature| nature != Nature::ManOverboard) => (ACK, listed),
            // Either way someone is in the water, and we had not heard of it.
            ACK if listed.is_none() && by_identity == Some(Nature::ManOverboard) => (RELAY, by_identity),
            // There is no telling, and the operator is shown so.
            ACK => (None, expected),
            _ => (RELAY, or_expected(surely_nature)),
        };
        let symbols = [
            self.head(Some(CATEGORY_DISTRESS), known),
            vec![role],
            whole(self.casualty.encode()),
            self.distress(nature),
            vec![Some(self.end())],
        ];
        (symbols.concat(), true)
    }

    fn general(&self, known: Known) -> Vec<Symbol> {
        let nothing = |count| vec![Some(NO_INFORMATION); count];
        let is_position = self.first == Some(TELECOMMAND_POSITION);
        let message = match self.position {
            Some(_) if is_position && self.end() != END_REQUEST => {
                whole([self.position.encode(), vec![NO_INFORMATION], self.time.encode()].concat())
            }
            _ if is_position => nothing(if self.end() == END_ANSWER { 8 } else { 6 }),
            // The caller gives its position, so that we can choose the frequencies (§ 8.3.2.3).
            Some(_) if self.channels.iter().all(String::is_empty) => whole([vec![55], self.position.encode()].concat()),
            _ => {
                let element = |digits: &String| frequencies(digits).into_iter().take(3);
                self.channels.iter().flat_map(element).collect()
            }
        };
        let telecommands = whole([self.first.unwrap_or(NO_INFORMATION), self.second]);
        [
            self.head(self.category, known),
            telecommands,
            message,
            vec![Some(self.end())],
        ]
        .concat()
    }
}

fn whole(symbols: impl IntoIterator<Item = u8>) -> Vec<Symbol> {
    symbols.into_iter().map(Some).collect()
}

/// The whole minutes that were on the air, if the position is those but for rounding.
fn unrounded(position: Position) -> Position {
    let [lat, lon] = [position.lat(), position.lon()].map(|degrees| degrees * 60.0);
    if (lat - lat.round()).abs().max((lon - lon.round()).abs()) > ROUNDING {
        return position;
    }
    Position::new(lat.round() / 60.0, lon.round() / 60.0).unwrap_or(position)
}

/// The position's decimals of a minute, and each whole field of the list. In the captured alert
/// the position is refined already, and the list is cut short.
fn expansion(position: Option<Position>, mut list: &[u8]) -> Vec<Symbol> {
    let decimals = position
        .and_then(Position::refinement)
        .filter(|&decimals| decimals != (0, 0));
    let mut symbols = decimals.map_or(Vec::new(), |(lat, lon)| {
        expansion_field(REFINEMENT, &format!("{lat:04}{lon:04}"))
    });
    while let Some((&specifier, rest)) = list.split_first()
        && let Some(specifier @ 100..=106) = code_of(specifier)
        && let Some((data, rest)) = fields::string(rest)
    {
        let is_spare = specifier == REFINEMENT && (decimals.is_some() || data.len() != 8);
        if !is_spare && !data.is_empty() {
            symbols.extend(expansion_field(specifier, &data));
        }
        list = rest;
    }
    symbols
}
