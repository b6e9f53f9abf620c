//! The right of the screen: the standing faults, the plot and, in training, the task and the handset.

use egui::{Frame, Margin, Panel, Ui};

use super::{
    context::ScreenContext,
    frame,
    pages::{self, PageStates},
    plot,
    theme::GAP,
};
use crate::{controller::Id, dsc::Area};

/// Of the height, beside a plot. Chosen by eye, for a task and a caption.
const TRAINING_SHARE: f32 = 0.58;

#[derive(Clone, Copy)]
pub struct Side {
    pub has_notices: bool,
    pub has_plot: bool,
    /// The coach or the other stations, which the pages that need the width make needless.
    pub has_aids: bool,
    pub on_show: Option<Id>,
    pub composing: Option<Area>,
}

impl Side {
    pub fn show(self, ui: &mut Ui, cx: &ScreenContext, states: &mut PageStates) {
        if cx.training && self.has_plot {
            Panel::bottom("training")
                .frame(Frame::new())
                .resizable(false)
                .exact_size((ui.available_height() * TRAINING_SHARE).round())
                .show(ui, |ui| self.training(ui, cx, states));
        }
        let spacing = std::mem::take(&mut ui.spacing_mut().item_spacing.y);
        ui.scope(|ui| {
            if self.has_notices {
                frame::show_notices(ui, cx);
            }
        });
        ui.spacing_mut().item_spacing.y = spacing;
        if self.has_plot {
            plot::show(ui, cx, &mut states.chart, self.on_show, self.composing);
        } else {
            self.training(ui, cx, states);
        }
    }

    /// The buttons are at the foot, where a longer task does not move them.
    fn training(self, ui: &mut Ui, cx: &ScreenContext, states: &mut PageStates) {
        let Some(training) = &mut states.training else { return };
        training.heading(ui, cx);
        let margin = Margin {
            top: 0,
            ..Margin::same(GAP as i8)
        };
        Frame::new().inner_margin(margin).show(ui, |ui| {
            if let Some(training) = &mut states.training {
                cx.footer(ui, "training", |ui| {
                    ui.spacing_mut().item_spacing = egui::Vec2::splat(GAP / 2.0);
                    training.buttons(ui, cx);
                });
            }
            if self.has_aids {
                pages::instructor(ui, cx, states);
            }
        });
    }
}
