//! Which device of a man-overboard search its page, and the line on the plot, are about.

use egui::{Context, Id};

use crate::controller::{
    Card,
    procedures::{ManOverboard, MobDevice},
};

/// Where the operator's choice is kept, as the device's place in the search. No device ever leaves one,
/// and a new device ends the choice.
fn id(card: &Card, search: &ManOverboard) -> Id {
    Id::unique(("device", card.procedure.id, search.devices.len()))
}

/// The one that the operator chose, or else the one most in need.
pub fn get<'a>(context: &Context, card: &Card, search: &'a ManOverboard) -> Option<&'a MobDevice> {
    match context.data(|data| data.get_temp::<usize>(id(card, search))) {
        Some(index) => search.devices.get(index),
        None => search.by_need().first().copied(),
    }
}

pub fn set(context: &Context, card: &Card, search: &ManOverboard, device: &MobDevice) {
    if let Some(index) = search.devices.iter().position(|it| std::ptr::eq(it, device)) {
        context.data_mut(|data| data.insert_temp(id(card, search), index));
        context.request_repaint();
    }
}
