//! What each input has really given, and its latest lines with what was made of them.

use egui::Ui;

use crate::{
    instruments::Outcome,
    links::{BaudEvidence, BaudStatus},
    station::{InputStatus, Part, SeenLine},
    ui::{context::ScreenContext, theme::LINE},
};

#[derive(Default)]
pub struct InputsPanel {
    /// The input whose lines are on show.
    chosen: usize,
    /// The lines as they were, while they are being read.
    paused: Option<Vec<SeenLine>>,
}

impl InputsPanel {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let inputs = &cx.view.inputs;
        let Some(last) = inputs.len().checked_sub(1) else {
            return;
        };
        for input in inputs {
            cx.block(ui, cx.tokens.section, |ui| summary(ui, cx, input));
        }
        cx.heading(ui, &cx.text("input-latest"));
        let names = inputs.iter().map(|input| input.link.to_string()).enumerate();
        if last > 0
            && let Some(chosen) = cx.choices(ui, Some(self.chosen), names)
        {
            *self = Self { chosen, paused: None };
        }
        let live = || Vec::from(inputs[self.chosen.min(last)].lines.clone());
        let lines = self.paused.clone().unwrap_or_else(live);
        if lines.is_empty() {
            return cx.muted_text(ui, &cx.text("input-no-lines"));
        }
        if let Some(on) = cx.switch(ui, "input-pause", self.paused.is_some()) {
            self.paused = on.then(|| lines.clone());
        }
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for line in &lines {
                show_line(ui, cx, line);
            }
        });
    }
}

fn summary(ui: &mut Ui, cx: &ScreenContext, input: &InputStatus) {
    let name = input.link.to_string();
    cx.body(ui, &name);
    let counts = input.counts;
    let good = counts.calls + counts.positions + counts.ais + counts.other;
    if !input.is_open {
        let part = Part::Link(name.clone());
        match cx.view.faults.iter().find(|fault| fault.part == part) {
            Some(fault) => {
                cx.banner(ui, cx.tokens.caution, &cx.text("input-down"));
                cx.muted_text(ui, &fault.detail);
            }
            None => cx.muted_text(ui, &cx.text("input-opening")),
        }
    } else if let Some(status) = input.baud {
        show_baud(ui, cx, status);
    } else if good == 0 && counts.unusable > 0 {
        cx.body(ui, &cx.text("input-unreadable"));
    } else if good == 0 {
        cx.body(ui, &cx.text("input-silent"));
    } else {
        cx.body(ui, &cx.text("input-readable"));
    }
    let is_searching = input.baud.is_some_and(|baud| baud.evidence == BaudEvidence::Searching);
    for fault in &cx.view.faults {
        if let Part::Input(link, cause) = &fault.part
            && *link == name
            && !is_searching
        {
            let key = format!("fault-input-{}", <&str>::from(cause));
            cx.banner(ui, cx.tokens.caution, &cx.fill(&key, &[("link", link)]));
        }
    }
    let Some(latest) = input.lines.front() else { return };
    let values = [
        ("calls", counts.calls.to_string()),
        ("positions", counts.positions.to_string()),
        ("ais", counts.ais.to_string()),
        ("other", counts.other.to_string()),
        ("unusable", counts.unusable.to_string()),
        ("age", cx.since(latest.at)),
    ];
    let values = values.each_ref().map(|(name, value)| (*name, value.as_str()));
    cx.muted_text(ui, &cx.fill("input-counts", &values));
    if let Some(call) = &input.last_call {
        show_line(ui, cx, call);
    }
}

fn show_baud(ui: &mut Ui, cx: &ScreenContext, status: BaudStatus) {
    let key = format!("baud-{}", <&str>::from(status.evidence));
    let text = cx.fill(&key, &[("rate", &status.rate.to_string())]);
    match status.evidence {
        BaudEvidence::Found | BaudEvidence::Remembered => cx.body(ui, &text),
        BaudEvidence::Searching => cx.banner(ui, cx.tokens.caution, &text),
        BaudEvidence::Unheard | BaudEvidence::Garbled => {
            cx.banner(ui, cx.tokens.caution, &text);
            cx.muted_text(ui, &cx.text("baud-advice"));
        }
    }
}

fn show_line(ui: &mut Ui, cx: &ScreenContext, line: &SeenLine) {
    cx.row(ui, &cx.name("outcome", line.outcome), LINE, |ui| {
        cx.body(ui, &line.text);
        if let Outcome::Unusable(cause) = &line.outcome {
            cx.muted_text(ui, &cause.to_string());
        }
    });
}
