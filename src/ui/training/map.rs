//! The instructor's chart: every station where it really is, and the means to make it act.

use std::collections::BTreeSet;

use egui::{Frame, Margin, Panel, Pos2, Rect, Stroke, Ui, Vec2};
use strum::IntoEnumIterator;

use crate::{
    dsc::{Band, Kind, Position},
    sim::{ActorKind, ActorSpec, CallTemplate, Instruction, ScriptAction, SimulatedFault, WorldView},
    ui::{
        command::UiCommand,
        context::ScreenContext,
        plot::{Canvas, Chart, Subject},
        theme::{self, GAP, TEXT, TOUCH},
        widgets::ButtonStyle,
    },
};

/// Past this many, only the chosen station is named.
/// Chosen by eye.
const MAX_NAMED: usize = 12;
const CHOSEN_RING: f32 = 11.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tool {
    #[default]
    Choose,
    Move,
    Place(ActorKind),
}

#[derive(Default)]
pub struct MapPage {
    chart: Chart,
    tool: Tool,
    /// By its place in the list, where own ship is first.
    chosen: usize,
}

impl MapPage {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext, world_view: &WorldView) {
        let frame = Frame::new().inner_margin(Margin {
            left: GAP as i8,
            ..Margin::ZERO
        });
        let side = Panel::right("orders")
            .frame(frame)
            .resizable(false)
            .show_separator_line(false);
        side.exact_size(ui.available_width() * 0.42).show(ui, |ui| {
            cx.scrolled(ui, "orders", |ui| {
                self.tools(ui, cx);
                if let Some((member, faults)) = world_view.stations.get(self.chosen) {
                    orders(ui, cx, member, faults, self.chosen == 0);
                }
            });
        });
        self.draw(ui, cx, world_view);
    }

    fn tools(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.heading(ui, &cx.text("map-tools"));
        let sorts = ActorKind::iter().filter(|&kind| kind != ActorKind::Mob || cx.ship().band == Band::Vhf);
        let tools = [(Tool::Choose, cx.text("map-choose")), (Tool::Move, cx.text("map-move"))];
        let tools = tools
            .into_iter()
            .chain(sorts.map(|kind| (Tool::Place(kind), cx.name("map-place", kind))));
        self.tool = cx.choices(ui, Some(self.tool), tools).unwrap_or(self.tool);
    }

    fn draw(&mut self, ui: &mut Ui, cx: &ScreenContext, world_view: &WorldView) {
        let positions: Vec<Position> = world_view
            .stations
            .iter()
            .filter_map(|(member, _)| member.track.at(cx.now.elapsed).position())
            .collect();
        let mut projection = None;
        let subject = Subject {
            in_sight: positions.clone(),
            ..Subject::default()
        };
        let response = self.chart.show(ui, cx, &subject, |canvas| {
            projection = Some(canvas.projection);
            let mut others = Vec::new();
            for (index, ((member, _), &position)) in world_view.stations.iter().zip(&positions).enumerate() {
                let (at, chosen) = (canvas.projection.place(position), index == self.chosen);
                draw_station(canvas, cx, member.kind, at, chosen);
                let mark = canvas.reserve(at, if chosen { CHOSEN_RING + 2.0 } else { 7.0 });
                if chosen {
                    canvas.name(mark, &member.name, theme::bold(TEXT));
                } else if positions.len() <= MAX_NAMED {
                    others.push((mark, &member.name));
                }
            }
            for (mark, name) in others {
                canvas.name(mark, name, theme::regular(TEXT));
            }
        });
        if !response.clicked() {
            return;
        }
        let (Some(projection), Some(at)) = (projection, response.interact_pointer_pos()) else {
            return;
        };
        let spot = projection.position_at(at).into();
        match std::mem::take(&mut self.tool) {
            Tool::Choose => {
                let distances = positions
                    .iter()
                    .map(|&position| projection.place(position).distance(at))
                    .enumerate();
                let nearest = distances
                    .filter(|(_, away)| *away < TOUCH)
                    .min_by(|a, b| a.1.total_cmp(&b.1));
                self.chosen = nearest.map_or(self.chosen, |(index, _)| index);
            }
            Tool::Move => {
                if let Some((member, _)) = world_view.stations.get(self.chosen) {
                    cx.issue(UiCommand::Instruct(Instruction::Move(member.mmsi, spot)));
                }
            }
            Tool::Place(kind) => {
                cx.issue(UiCommand::Instruct(Instruction::Place(kind, spot)));
                self.chosen = world_view.stations.len();
            }
        }
    }
}

fn draw_station(canvas: &Canvas, cx: &ScreenContext, kind: ActorKind, at: Pos2, chosen: bool) {
    let (painter, tokens) = (&canvas.painter, &cx.tokens);
    match kind {
        ActorKind::Ship => painter.circle_filled(at, 5.0, tokens.text),
        ActorKind::Coast => painter.rect_filled(Rect::from_center_size(at, Vec2::splat(11.0)), 0.0, tokens.accent),
        ActorKind::Mob | ActorKind::Epirb => painter.circle_stroke(at, 5.0, Stroke::new(2.5, tokens.alarm.fill)),
    };
    if chosen {
        painter.circle_stroke(at, CHOSEN_RING, Stroke::new(2.0, tokens.focus));
    }
}

fn orders(ui: &mut Ui, cx: &ScreenContext, member: &ActorSpec, faults: &BTreeSet<SimulatedFault>, own: bool) {
    let who = member.mmsi;
    let instruct = |instruction| cx.issue(UiCommand::Instruct(instruction));
    cx.heading(ui, &cx.station(&who.into()));
    ui.horizontal_wrapped(|ui| {
        if member.kind.is_beacon() {
            for (key, action) in [
                ("order-on", ScriptAction::SwitchOn),
                ("order-test", ScriptAction::SelfTest),
                ("order-off", ScriptAction::SwitchOff),
            ] {
                if cx.button(ui, key) {
                    instruct(Instruction::Order(who, action));
                }
            }
        }
        let calls =
            CallTemplate::iter().filter(|call| !own && call.suits(cx.ship().band) && call.suits_sender(member.kind));
        for call in calls {
            let label = match call {
                CallTemplate::Distress => cx.name("kind", Kind::DistressAlert),
                CallTemplate::DistressAck => cx.name("kind", Kind::DistressAck),
                CallTemplate::DistressCancel => cx.name("kind", Kind::DistressCancel),
                _ => cx.name("incoming", call),
            };
            if cx.styled_button(ui, &label, ButtonStyle::Plain, true).clicked() {
                instruct(Instruction::Send(who, call));
            }
        }
    });
    cx.heading(ui, &cx.text("map-faults"));
    ui.horizontal_wrapped(|ui| {
        for fault in SimulatedFault::iter() {
            let on = faults.contains(&fault);
            if cx
                .styled_button(ui, &cx.name("trouble", fault), ButtonStyle::Switch(on), true)
                .clicked()
            {
                instruct(Instruction::Order(who, ScriptAction::Fault(fault, !on)));
            }
        }
    });
}
