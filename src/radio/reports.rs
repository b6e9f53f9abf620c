//! Whether two reports are of one call, when a radio that decodes calls itself has left things out.

use crate::{
    controller::Reception,
    dsc::{Address, Body, Call, Coded, Distress, End, Field, General, Kind, Message, Nature, Position, Symbol},
};

const NO_INFORMATION: Symbol = Some(126);
/// One route may round a position to the minute where another cuts it.
const SAME_POSITION_MILES: f64 = 1.5;

/// The symbols of all that the two say together, or `None` if they disagree.
pub fn combine(first: &Reception, later: &Reception) -> Option<Vec<Symbol>> {
    let ours = Call::read(&first.sequence).ok()?;
    let mut theirs = Call::read(&later.sequence).ok()?;
    if later.inferred {
        defer_to(&ours, &mut theirs);
    }
    let mut both = ours.clone();
    both.to = match (&ours.to, &theirs.to) {
        (Address::AllShips, Address::AllShips) => Address::AllShips,
        (Address::Station(a), Address::Station(b)) => Address::Station(field(a, b)?),
        (Address::Group(a), Address::Group(b)) => Address::Group(field(a, b)?),
        (Address::Area(a), Address::Area(b)) => Address::Area(field(a, b)?),
        _ => return None,
    };
    both.from = field(&ours.from, &theirs.from)?;
    // A report that does not give the end of sequence is taken to have the usual one.
    if ours.end.is_good() && theirs.end.is_good() && ours.end.is(End::Answer) != theirs.end.is(End::Answer) {
        return None;
    }
    both.body = match (&ours.body, &theirs.body) {
        (Body::Distress(role, a), Body::Distress(their_role, b)) => {
            Body::Distress(field(role, their_role)?, distress(a, b)?)
        }
        (Body::General(a), Body::General(b)) => Body::General(general(a, b)?),
        _ => return None,
    };
    Some(if both == ours {
        first.sequence.symbols.clone()
    } else {
        both.sequence().symbols
    })
}

/// What was only worked out gives way to what an earlier report of a relay or an acknowledgement said.
fn defer_to(ours: &Call, inferred: &mut Call) {
    let cancels = inferred.kind() == Kind::DistressCancel;
    if let (Body::Distress(role, distress), Body::Distress(their_role, their_distress)) =
        (&ours.body, &mut inferred.body)
        && ours.kind() != Kind::DistressAlert
        && distress.known_casualty() == their_distress.known_casualty()
        && cancels == (ours.kind() == Kind::DistressCancel)
    {
        inferred.to = ours.to.clone();
        *their_role = role.clone();
        if their_distress.nature.is(Nature::Undesignated) {
            their_distress.nature = distress.nature.clone();
        }
    }
}

fn distress(a: &Distress, b: &Distress) -> Option<Distress> {
    let position = match (a.known_position(), b.known_position()) {
        (Some(ours), Some(theirs)) => is_near(ours, theirs).then(|| a.position.clone())?,
        _ => optional(&a.position, &b.position)?,
    };
    let mut both = a.clone();
    both.casualty = field(&a.casualty, &b.casualty)?;
    both.nature = field(&a.nature, &b.nature)?;
    both.position = position;
    both.time = optional(&a.time, &b.time)?;
    both.mode = stated(&a.mode, &b.mode)?;
    Some(both)
}

fn general(a: &General, b: &General) -> Option<General> {
    let mut both = a.clone();
    both.category = field(&a.category, &b.category)?;
    both.purpose = stated(&a.purpose, &b.purpose)?;
    both.detail = stated(&a.detail, &b.detail)?;
    let position = |general: &General| general.message.good().and_then(Message::position);
    both.message = match (position(a), position(b)) {
        (Some(ours), Some(theirs)) => is_near(ours, theirs).then(|| a.message.clone())?,
        _ => stated(&a.message, &b.message)?,
    };
    Some(both)
}

fn is_near(a: Position, b: Position) -> bool {
    a.range_and_bearing(b).0 <= SAME_POSITION_MILES
}

fn field<T: Coded + Clone + PartialEq>(a: &Field<T>, b: &Field<T>) -> Option<Field<T>> {
    let mut both = a.agrees(b).then(|| a.clone())?;
    both.repair(b);
    Some(both)
}

/// For a value that a report may leave unknown.
fn optional<T: Clone + PartialEq>(a: &Field<Option<T>>, b: &Field<Option<T>>) -> Option<Field<Option<T>>>
where
    Option<T>: Coded,
{
    if b.is(None) {
        Some(a.clone())
    } else if a.is(None) {
        Some(b.clone())
    } else {
        field(a, b)
    }
}

/// For one in which a report may put "no information" for any symbol.
fn stated<T: Coded + Clone + PartialEq>(a: &Field<T>, b: &Field<T>) -> Option<Field<T>> {
    let (ours, theirs) = (a.symbols(), b.symbols());
    let symbol = |(&ours, &theirs): (&Symbol, &Symbol)| match (ours, theirs) {
        (_, None) => Some(ours),
        (None | NO_INFORMATION, _) => Some(theirs),
        _ => (theirs == NO_INFORMATION || ours == theirs).then_some(ours),
    };
    if ours.len() != theirs.len() {
        return None;
    }
    let both: Vec<Symbol> = ours.iter().zip(&theirs).map(symbol).collect::<Option<_>>()?;
    Some(Field::read(&both))
}
