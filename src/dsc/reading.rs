//! From received symbols to a call. Lenient: real radios depart from the tables, and a damaged
//! call still has to be shown.

use super::{
    Address, Body, Call, Category, Coded, Distress, End, Field, General, Message, Position, Purpose, Role, Sequence,
    Symbol, TimeOfDay,
    call::TelephoneNumber,
    codes::FormatSpecifier,
    expansion, sequence,
    symbols::{TELECOMMAND_DISTRESS_ACK, TELECOMMAND_DISTRESS_RELAY},
};

/// After the sender: telecommand, casualty, nature, position, time and mode.
const RELAY_LENGTH: usize = 15;

/// Why symbols make no call at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "app", derive(strum::IntoStaticStr), strum(serialize_all = "kebab-case"))]
#[non_exhaustive]
pub enum UnreadableCall {
    /// The format specifier is damaged. Without it noise could pass for an alert (§ 4.2).
    #[error("the format specifier is damaged")]
    NoFormat,
    /// This symbol is not assigned in its place. Such a call gets no action (Table A1-3, note 1).
    #[error("symbol {0} has no meaning in that place")]
    Unassigned(u8),
    /// The call is too long or too short for its format. A distress is read whatever its length.
    #[error("the call's length fits no layout")]
    Layout,
}

/// Reads fields in turn. Past the end of a call that was cut short, every symbol is damaged.
struct Cursor<'a>(&'a [Symbol]);

impl Cursor<'_> {
    fn field<T: Coded + Clone + PartialEq>(&mut self, length: usize) -> Field<T> {
        let (head, rest) = self.0.split_at(length.min(self.0.len()));
        self.0 = rest;
        let mut symbols = head.to_vec();
        symbols.resize(length, None);
        Field::read(&symbols)
    }

    /// A one-symbol field whose value has to be in Table A1-3.
    fn code<T: Coded + Clone + PartialEq>(&mut self) -> Result<Field<T>, UnreadableCall> {
        match (self.0.first().copied().flatten(), self.field(1)) {
            (Some(symbol), Field::Damaged(_)) => Err(UnreadableCall::Unassigned(symbol)),
            (_, field) => Ok(field),
        }
    }
}

impl Call {
    /// Reads as much as the symbols tell. A field with a lost symbol is [`Field::Damaged`], and is
    /// no error. The position takes its decimals from the expansion, if that is whole.
    pub fn read(sequence: &Sequence) -> Result<Self, UnreadableCall> {
        let (body, end) = match sequence.symbols.split_last() {
            Some((&Some(last), body)) if End::from_repr(last).is_some() => (body, Field::read(&[Some(last)])),
            Some((None, body)) => (body, Field::Damaged(vec![None])),
            _ => (&sequence.symbols[..], Field::Damaged(vec![None])),
        };
        let mut cursor = Cursor(body);
        let format = cursor
            .code::<FormatSpecifier>()?
            .good()
            .ok_or(UnreadableCall::NoFormat)?;
        let to = match format {
            FormatSpecifier::Alert | FormatSpecifier::AllShips => Address::AllShips,
            FormatSpecifier::Individual | FormatSpecifier::Telephone => Address::Station(cursor.field(5)),
            FormatSpecifier::Group => Address::Group(cursor.field(5)),
            FormatSpecifier::Area => Address::Area(cursor.field(5)),
        };
        let (from, mut body) = if format == FormatSpecifier::Alert {
            let from = cursor.field(5);
            let distress = read_distress(Field::read(&from.symbols()), &mut cursor)?;
            (from, Body::Distress(Role::Alert.into(), distress))
        } else {
            let category = cursor.code()?;
            let from = cursor.field(5);
            let body = if format != FormatSpecifier::Telephone && carries_distress(&category, cursor.0) {
                read_relay_or_ack(&to, &mut cursor)?
            } else {
                Body::General(read_general(format, category, &end, &mut cursor)?)
            };
            (from, body)
        };
        if let Some(decimals) = sequence.expansion.as_deref().and_then(expansion::refinement) {
            refine(&mut body, decimals);
        }
        drop_zeros(&mut body);
        Ok(Self { to, from, body, end })
    }
}

/// Category 112 alone does not say so: in 1997 any call could have distress priority.
/// Where the telling symbols are lost, the length tells.
fn carries_distress(category: &Field<Category>, rest: &[Symbol]) -> bool {
    match rest.first().copied().flatten() {
        Some(telecommand) => {
            matches!(telecommand, TELECOMMAND_DISTRESS_ACK | TELECOMMAND_DISTRESS_RELAY)
                && category.good().is_none_or(|c| c == Category::Distress)
        }
        None => rest.len() >= RELAY_LENGTH && category.good().is_none_or(|c| c == Category::Distress),
    }
}

fn read_relay_or_ack(to: &Address, cursor: &mut Cursor) -> Result<Body, UnreadableCall> {
    let mut role = cursor.code()?;
    if !role.is_good() && *to != Address::AllShips {
        // An acknowledgement is only ever sent to all ships.
        role = Role::Relay.into();
    }
    let casualty = cursor.field(5);
    Ok(Body::Distress(role, read_distress(casualty, cursor)?))
}

fn read_distress(casualty: Field<Option<super::Mmsi>>, cursor: &mut Cursor) -> Result<Distress, UnreadableCall> {
    Ok(Distress {
        casualty,
        nature: cursor.code()?,
        position: cursor.field(5),
        time: cursor.field(2),
        mode: cursor.field(1),
    })
}

fn read_general(
    format: FormatSpecifier,
    category: Field<Category>,
    end: &Field<End>,
    cursor: &mut Cursor,
) -> Result<General, UnreadableCall> {
    let purpose = cursor.code::<Purpose>()?;
    let detail = cursor.code()?;
    let rest = cursor.0;
    let (message, telephone) = if format == FormatSpecifier::Telephone {
        let starts_number = |symbol: &Symbol| matches!(*symbol, Some(TelephoneNumber::ODD | TelephoneNumber::EVEN));
        let (message, number) = rest.split_at(rest.iter().position(starts_number).unwrap_or(rest.len()));
        let ended = purpose.is(Purpose::EndOfCall) && !end.is(End::Request);
        let message = match sequence::whole(message).as_deref() {
            Some(&[hours @ 0..100, minutes, seconds, ..]) if ended => {
                Message::Duration([hours, minutes, seconds]).into()
            }
            _ => Field::read(message),
        };
        (message, Some(Field::read(number)))
    } else if (6..=8).contains(&rest.len()) {
        (Field::read(rest), None)
    } else if end.is_good() {
        return Err(UnreadableCall::Layout);
    } else {
        (Field::Damaged(vec![None; 6]), None)
    };
    Ok(General {
        category,
        purpose,
        detail,
        message,
        telephone,
    })
}

fn refine(body: &mut Body, decimals: (u16, u16)) {
    let position: &mut Position = match body {
        Body::Distress(
            _,
            Distress {
                position: Field::Good(Some(position)),
                ..
            },
        )
        | Body::General(General {
            message:
                Field::Good(
                    Message::Position(Some(position))
                    | Message::Report {
                        position: Some(position),
                        ..
                    },
                ),
            ..
        }) => position,
        _ => return,
    };
    *position = position.refined(decimals);
}

/// A radio with no fix may send zeros for its position, with zeros or nothing for the time.
fn drop_zeros(body: &mut Body) {
    let is_no_fix = |position: Option<Position>, time: Option<TimeOfDay>| {
        position.is_some_and(|position| position.lat() == 0.0 && position.lon() == 0.0)
            && (time.is_none() || time == TimeOfDay::new(0, 0))
    };
    match body {
        Body::Distress(_, distress) if is_no_fix(distress.known_position(), distress.time.good().flatten()) => {
            distress.position = None.into();
            distress.time = None.into();
        }
        Body::General(General {
            message: Field::Good(Message::Report { position, time }),
            ..
        }) if is_no_fix(*position, *time) => {
            *position = None;
            *time = None;
        }
        _ => {}
    }
}
