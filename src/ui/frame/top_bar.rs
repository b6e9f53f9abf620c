//! Who and where we are, the time, and the state of the watch (Part 2 5.3.2).

use egui::{Align, Layout, Ui, vec2};

use crate::{
    dsc::DistressBand,
    station::Part,
    ui::{
        context::ScreenContext,
        page::Page,
        theme::{self, GAP, LINE, PAD, Paint, TEXT},
        widgets::{ButtonStyle, write_line},
    },
};

const HEIGHT: f32 = 2.0 * LINE + GAP;

pub fn top_bar(ui: &mut Ui, cx: &ScreenContext) {
    let (snapshot, ship) = (&cx.view.snapshot, cx.ship());
    let caution_if = |wrong: bool| if wrong { Some(cx.tokens.caution) } else { None };
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), HEIGHT),
        Layout::right_to_left(Align::Center),
        |ui| {
            ui.spacing_mut().item_spacing.x = GAP / 2.0;
            let palette = cx.view.settings.palette;
            let palette_key =
                |ui: &mut Ui| cx.styled_button(ui, &cx.name("palette", palette), ButtonStyle::Plain, true);
            if ui
                .allocate_ui_with_layout(
                    vec2(84.0, theme::TOUCH),
                    Layout::top_down_justified(Align::Center),
                    palette_key,
                )
                .inner
                .clicked()
            {
                cx.next_palette();
            }
            cell(
                ui,
                cx,
                112.0,
                [cx.text("top-utc"), cx.now.utc.format("%H:%M:%S").to_string()],
                None,
                None,
            );
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let spare = ((ui.available_width() - 795.0) / 4.0).clamp(0.0, 60.0);
                let mmsi = ship
                    .mmsi
                    .map_or_else(|| cx.text("top-no-mmsi"), |mmsi| mmsi.to_string());
                let unset = ship.mmsi.is_none();
                cell(
                    ui,
                    cx,
                    126.0 + spare,
                    [cx.text("top-mmsi"), mmsi],
                    caution_if(unset),
                    if unset { Some(Page::Identity) } else { None },
                );

                let position = match ship.fix {
                    Some(fix) => [
                        cx.fill(
                            "top-fix",
                            &[
                                ("source", &cx.name("source", fix.source)),
                                ("time", &fix.time.to_string()),
                            ],
                        ),
                        fix.position.to_string(),
                    ],
                    None => [cx.text("top-position"), cx.text("top-no-position")],
                };
                let doubtful = snapshot.position_fault.is_some() || ship.fix.is_none();
                cell(
                    ui,
                    cx,
                    306.0 + spare,
                    position,
                    caution_if(doubtful),
                    Some(Page::Position),
                );

                let channel = match snapshot.channel {
                    _ if ship.radio.on_watch => cx.text("top-on-watch"),
                    Some(channel) => cx.frequency(channel.receive),
                    None => cx.text("top-on-radio"),
                };
                let label = if ship.radio.tunes && !ship.setup.auto_tune {
                    "top-channel-manual"
                } else {
                    "top-channel"
                };
                cell(ui, cx, 150.0 + spare, [cx.text(label), channel], None, None);

                let (watch, deaf) = watch(cx);
                let label = if !ship.radio.transmits {
                    "top-receive-only"
                } else if !ship.is_vhf() && ship.setup.acs {
                    "top-watch-acs"
                } else {
                    "top-watch"
                };
                cell(
                    ui,
                    cx,
                    ui.available_width().min(300.0),
                    [cx.text(label), watch],
                    caution_if(deaf),
                    None,
                );
            });
        },
    );
}

/// What is really being watched, and whether that is a fault.
fn watch(cx: &ScreenContext) -> (String, bool) {
    let broken = |is: fn(&Part) -> bool| cx.view.faults.iter().any(|fault| is(&fault.part));
    let radio = &cx.ship().radio;
    let Some(watching) = &radio.watching else {
        return match () {
            _ if broken(|part| matches!(part, Part::NoRadio | Part::Wiring)) => (cx.text("watch-no-radio"), true),
            _ if broken(|part| matches!(part, Part::Link(_))) => (cx.text("watch-link-down"), true),
            _ if broken(|part| matches!(part, Part::Input(..))) => (cx.text("watch-link-unusable"), true),
            _ if broken(|part| matches!(part, Part::Baud(_))) => (cx.text("watch-baud-unknown"), true),
            _ => (cx.text("watch-link-open"), false),
        };
    };
    let text = match watching[..] {
        [] => cx.text("watch-away"),
        [one] => cx.frequency(one),
        _ => cx.fill("watch-count", &[("count", &watching.len().to_string())]),
    };
    (
        text,
        !watching.iter().any(|&frequency| DistressBand::of(frequency).is_some()),
    )
}

fn cell(
    ui: &mut Ui,
    cx: &ScreenContext,
    width: f32,
    [label, value]: [String; 2],
    fault: Option<Paint>,
    leads_to: Option<Page>,
) {
    let tokens = &cx.tokens;
    let Paint { fill, ink } = fault.unwrap_or(Paint {
        fill: tokens.bar,
        ink: tokens.text,
    });
    let lines = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        write_line(
            ui,
            &label,
            theme::regular(TEXT),
            fault.map_or(tokens.muted, |paint| paint.ink),
        );
        write_line(ui, &value, theme::bold(TEXT), ink);
    };
    let size = vec2(width, HEIGHT);
    if let Some(page) = leads_to {
        if cx
            .tile(ui, &cx.name("page", page), size, (fill, tokens.outline), lines)
            .clicked()
        {
            cx.open_page(page);
        }
    } else {
        let (rect, _) = ui.allocate_exact_size(size, egui::Sense::hover());
        ui.painter().rect_filled(rect, theme::ROUND, fill);
        lines(
            &mut ui.new_child(
                egui::UiBuilder::new()
                    .max_rect(rect.shrink2(vec2(PAD, GAP / 2.0)))
                    .layout(Layout::top_down(Align::Min)),
            ),
        );
    }
}
