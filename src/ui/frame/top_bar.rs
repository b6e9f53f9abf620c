//! The working channel, who and where we are, the watch and the time (Part 2 5.3.2). An alarm takes over
//! its middle. Silence never moves, nothing ever covers it, and nothing in this bar transmits.

use std::time::Duration;

use egui::{Align, Label, Layout, Rect, Ui, UiBuilder, text::LayoutJob, vec2};

use super::alarm_band::alarm_band;
use crate::{
    controller::{Action, Id},
    dsc::DistressBand,
    station::Part,
    ui::{
        context::ScreenContext,
        page::Page,
        theme::{self, FIGURE, GAP, LARGE, LINE, MARGIN, Paint, TEXT, TITLE, TOUCH},
        widgets::{ButtonStyle, Figure, write_line},
    },
};

pub const HEIGHT: f32 = 2.0 * LINE + 1.5 * GAP;
// Each is the least that holds its text in every language.
const POSITION_WIDTH: f32 = 296.0;
const MMSI_WIDTH: f32 = 114.0;
const WATCH_WIDTH: f32 = 164.0;
const SILENCE_WIDTH: f32 = 148.0;
const UTC_WIDTH: f32 = 94.0;
/// The most that a cell is widened to use up the bar. Chosen by eye.
const MAX_SPARE: f32 = 60.0;
/// The channel has the largest that fits: a frequency has up to seven characters.
const CHANNEL_SIZES: [f32; 4] = [FIGURE, 32.0, TITLE, LARGE];

/// The channel stands above the rail, and is as wide.
pub fn top_bar(ui: &mut Ui, cx: &ScreenContext, rail_width: f32, on_show: Option<Id>, silenced: Option<Duration>) {
    let bar = ui.max_rect();
    let (left, rest) = bar.split_left_right_at_x(bar.left() + rail_width);
    let (rest, clock) = rest.split_left_right_at_x(rest.right() - UTC_WIDTH);
    let (middle, silence) = rest.split_left_right_at_x(rest.right() - SILENCE_WIDTH);
    channel(ui, cx, left);

    let button = Rect::from_center_size(silence.center(), vec2(SILENCE_WIDTH - GAP, TOUCH));
    let layout = Layout::top_down_justified(Align::Center);
    let mut place = ui.new_child(UiBuilder::new().max_rect(button).layout(layout));
    let style = ButtonStyle::Silence(!cx.view.snapshot.alarms.is_empty());
    if cx.styled_button(&mut place, &cx.text("silence"), style, true).clicked() {
        cx.act(Action::Silence);
    }
    match alarm_band(cx, on_show, silenced) {
        Some((text, paint)) => band(ui, middle, &text, paint),
        None => status(ui, cx, middle),
    }
    let time = cx.now.utc.format("%H:%M:%S").to_string();
    cell(ui, cx, clock, [cx.text("top-utc"), time], false);
    ui.advance_cursor_after_rect(bar);
}

fn channel(ui: &mut Ui, cx: &ScreenContext, place: Rect) {
    let (ship, tokens) = (cx.ship(), &cx.tokens);
    let is_manual = ship.radio.tunes && !ship.setup.auto_tune;
    let label = cx.text(if is_manual { "top-channel-manual" } else { "top-channel" });
    let frequency = match cx.view.snapshot.channel {
        _ if ship.radio.on_watch => return cell(ui, cx, place, [label, cx.text("top-on-watch")], false),
        None => return cell(ui, cx, place, [label, cx.text("top-on-radio")], false),
        Some(channel) => channel.receive,
    };
    let figure = Figure::within(cx.frequency(frequency), &frequency.to_string());
    let in_size = |size| {
        let job = figure.job(size, tokens.text, theme::regular(TEXT), tokens.muted);
        ui.painter().layout_job(job)
    };
    // The label of manual tuning leaves no height for the two largest.
    let sizes = CHANNEL_SIZES.into_iter().filter(|&size| !is_manual || size <= TITLE);
    let fitting = sizes.map(in_size).find(|galley| galley.size().x <= place.width() - GAP);
    let galley = fitting.unwrap_or_else(|| in_size(TEXT));
    let figure = Label::new(galley);
    if is_manual {
        let (above, below) = place.split_top_bottom_at_y(place.top() + LINE + GAP / 2.0);
        ui.place(above, Label::new(egui::RichText::new(label).color(tokens.muted)));
        ui.place(below, figure);
    } else {
        ui.place(place, figure);
    }
}

/// In the largest letters that leave it on one line, or else on two.
fn band(ui: &mut Ui, place: Rect, text: &str, paint: Paint) {
    ui.painter().rect_filled(place, 0, paint.fill);
    let inside = place.shrink2(vec2(MARGIN, 0.0));
    let in_size = |size| {
        let mut job = LayoutJob::simple(text.to_owned(), theme::bold(size), paint.ink, inside.width());
        job.wrap.max_rows = 2;
        ui.painter().layout_job(job)
    };
    let mut larger = [TITLE, LARGE].into_iter().map(in_size);
    let galley = larger
        .find(|galley| galley.rows.len() == 1)
        .unwrap_or_else(|| in_size(TEXT));
    let layout = Layout::left_to_right(Align::Center);
    ui.new_child(UiBuilder::new().max_rect(inside).layout(layout))
        .add(Label::new(galley));
}

fn status(ui: &mut Ui, cx: &ScreenContext, place: Rect) {
    let ship = cx.ship();
    let spare = ((place.width() - POSITION_WIDTH - MMSI_WIDTH - WATCH_WIDTH) / 3.0).clamp(0.0, MAX_SPARE);
    let (position_place, rest) = place.split_left_right_at_x(place.left() + POSITION_WIDTH + spare);
    let (mmsi_place, rest) = rest.split_left_right_at_x(rest.left() + MMSI_WIDTH + spare);
    let watch_place = rest.with_max_x(rest.right().min(rest.left() + WATCH_WIDTH + spare));

    let position = match ship.fix {
        Some(fix) => {
            let (source, time) = (cx.name("source", fix.source), fix.time.to_string());
            let label = cx.fill("top-fix", &[("source", &source), ("time", &time)]);
            [label, fix.position.to_string()]
        }
        None => [cx.text("top-position"), cx.text("top-no-position")],
    };
    let is_doubtful = cx.view.snapshot.position_fault.is_some() || ship.fix.is_none();
    cell(ui, cx, position_place, position, is_doubtful);
    leads_to(ui, cx, position_place, Page::Position);

    let mmsi = ship
        .mmsi
        .map_or_else(|| cx.text("top-no-mmsi"), |mmsi| mmsi.to_string());
    cell(ui, cx, mmsi_place, [cx.text("top-mmsi"), mmsi], ship.mmsi.is_none());
    if ship.mmsi.is_none() {
        leads_to(ui, cx, mmsi_place, Page::Identity);
    }

    let label = if !ship.radio.transmits {
        "top-receive-only"
    } else if !ship.is_vhf() && ship.setup.acs {
        "top-watch-acs"
    } else {
        "top-watch"
    };
    let (watch, is_deaf) = watch(cx);
    cell(ui, cx, watch_place, [cx.text(label), watch], is_deaf);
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

/// What a cell's fill and outline keep clear of its place.
fn ground(place: Rect) -> Rect {
    place.shrink2(vec2(1.0, GAP / 2.0 + 1.0))
}

fn cell(ui: &mut Ui, cx: &ScreenContext, place: Rect, [label, value]: [String; 2], is_faulty: bool) {
    let tokens = &cx.tokens;
    let (mut label_ink, mut ink) = (tokens.muted, tokens.text);
    if is_faulty {
        ui.painter()
            .rect_filled(ground(place), theme::ROUND, tokens.caution.fill);
        label_ink = tokens.caution.ink;
        ink = tokens.caution.ink;
    }
    let inside = place.shrink2(vec2(GAP - 1.0, (HEIGHT - 2.0 * LINE) / 2.0));
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(inside).layout(Layout::top_down(Align::Min)));
    ui.spacing_mut().item_spacing.y = 0.0;
    write_line(ui, &label, theme::regular(TEXT), label_ink);
    write_line(ui, &value, theme::bold(TEXT), ink);
}

/// Makes a cell a button.
fn leads_to(ui: &mut Ui, cx: &ScreenContext, place: Rect, page: Page) {
    let colours = (egui::Color32::TRANSPARENT, cx.tokens.outline);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(ground(place)));
    if cx
        .tile(ui, &cx.name("page", page), ground(place).size(), colours, |_| {})
        .clicked()
    {
        cx.open_page(page);
    }
}
