//! What the calls in hand put on the plot.

use crate::{
    controller::{Beacon, BeaconState, Card, procedures::ProcedureKind},
    dsc::{Address, Area, Call, Distress, Position},
    ui::context::ScreenContext,
};

pub struct PlotMark {
    pub position: Position,
    pub label: String,
    pub kind: MarkKind,
    /// It still needs help, as opposed to being answered or a test.
    pub live: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MarkKind {
    Casualty,
    Beacon,
    Station,
}

pub fn of_beacon(cx: &ScreenContext, beacon: &Beacon) -> Option<PlotMark> {
    Some(PlotMark {
        position: beacon.position?,
        label: cx.name("beacon", beacon.mmsi.kind()),
        kind: MarkKind::Beacon,
        live: beacon.state == BeaconState::Active,
    })
}

fn calls(card: &Card) -> impl Iterator<Item = &Call> {
    let own = match &card.procedure.kind {
        ProcedureKind::SendingCall(sent) => Some(&sent.call),
        ProcedureKind::ReceivedDistress(received) => received.own_relay().map(|relay| relay.call()),
        _ => None,
    };
    card.procedure
        .history
        .iter()
        .rev()
        .map(|exchange| &exchange.call)
        .chain(own)
}

pub fn area(card: &Card) -> Option<Area> {
    calls(card).find_map(|call| {
        if let Address::Area(area) = &call.to {
            area.good()
        } else {
            None
        }
    })
}

pub fn of_card(cx: &ScreenContext, card: &Card) -> Vec<PlotMark> {
    let casualty = |distress: &Distress, label: String, live| {
        Some(PlotMark {
            position: distress.known_position()?,
            label,
            kind: MarkKind::Casualty,
            live,
        })
    };
    match &card.procedure.kind {
        ProcedureKind::ReceivedDistress(received) => casualty(
            received.distress(),
            cx.casualty(received.distress()),
            !received
                .emergency
                .resolution
                .is_some_and(|resolution| resolution.cancelled),
        )
        .into_iter()
        .collect(),
        // By the last digits, which are what tell one ship's devices apart.
        ProcedureKind::ManOverboard(search) => {
            let tail = |distress: &Distress| distress.casualty.digits().chars().skip(6).take(3).collect();
            search
                .devices
                .iter()
                .filter_map(|device| casualty(device.distress(), tail(device.distress()), device.is_active()))
                .collect()
        }
        ProcedureKind::SendingCall(_) | ProcedureKind::ReceivedCall(_) => {
            let theirs = calls(card).filter(|call| call.from.good() != cx.ship().mmsi);
            theirs
                .filter_map(|call| {
                    Some(PlotMark {
                        position: call.position()?,
                        label: cx.who(&call.from),
                        kind: MarkKind::Station,
                        live: false,
                    })
                })
                .take(1)
                .collect()
        }
        ProcedureKind::SendingDistress(_) | ProcedureKind::Communications(_) => Vec::new(),
    }
}
