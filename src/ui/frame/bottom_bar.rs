//! The way to every page (Part 2 4.3.3, 5.3.2), and apart from them the distress button.

use egui::{Align, Layout, Rect, Ui, UiBuilder, vec2};

use super::{DistressButton, Keypad, distress_button, keypad};
use crate::ui::{
    context::ScreenContext,
    page::{PAGES, Page},
    theme::{self, GAP, PAD, TEXT},
    widgets::ButtonStyle,
};

const SPACING: f32 = GAP / 2.0;
/// Two digits, so that the button can keep one width.
const MAX_UNREAD: usize = 99;
/// The most that a button is widened to use up the bar.
/// Chosen by eye.
const MAX_SPARE: f32 = 40.0;

pub fn bottom_bar_height(keypad: bool) -> f32 {
    2.0 * GAP
        + if keypad {
            keypad::HEIGHT
        } else {
            distress_button::SIZE.y
        }
}

pub fn bottom_bar(
    ui: &mut Ui,
    cx: &ScreenContext,
    open: Page,
    keypad: Option<&mut Keypad>,
    distress: &mut DistressButton,
) {
    let bar = ui.max_rect();
    let corner = Rect::from_min_max(bar.max - distress_button::SIZE, bar.max);
    let rest = &mut ui.new_child(UiBuilder::new().max_rect(bar.with_max_x(corner.left() - 2.0 * GAP)));
    match keypad {
        Some(keypad) => keypad.show(&mut rest.new_child(UiBuilder::new().id_salt("keypad")), cx),
        None => pages(rest, cx, open),
    }
    distress.show(&mut ui.new_child(UiBuilder::new().max_rect(corner)), cx);
    ui.advance_cursor_after_rect(bar);
}

fn label(cx: &ScreenContext, page: Page, unread: usize) -> String {
    match (page, unread) {
        (Page::Log, 1..=MAX_UNREAD) => cx.fill("log-unread", &[("count", &unread.to_string())]),
        (Page::Log, 1..) => cx.fill("log-unread", &[("count", &format!("{MAX_UNREAD}+"))]),
        _ => cx.name("page", page),
    }
}

/// Each button has room for its longest label, so none moves as calls come in. Where one line each
/// is too wide, the labels take two.
fn pages(ui: &mut Ui, cx: &ScreenContext, open: Page) {
    let room = ui.max_rect();
    let width = |text: &str| {
        ui.painter()
            .layout_no_wrap(text.to_owned(), theme::regular(TEXT), cx.tokens.text)
            .size()
            .x
            .ceil()
            + 2.0 * PAD
            + 1.0
    };
    let spare = |widths: &[f32]| (room.width() - widths.iter().sum::<f32>()) / PAGES.len() as f32 - SPACING;
    let longest = PAGES.map(|page| label(cx, page, usize::MAX));
    let mut widths = longest.each_ref().map(|label| width(label));
    if spare(&widths) < 0.0 {
        let halves = |label: &String| {
            label
                .rsplit_once(' ')
                .map(|(first, last)| width(first).max(width(last)))
        };
        widths = longest
            .each_ref()
            .map(|label| halves(label).unwrap_or_else(|| width(label)));
    }
    let (spare, mut left) = (spare(&widths).clamp(0.0, MAX_SPARE).floor(), room.left());
    for (page, width) in PAGES.into_iter().zip(widths) {
        let place = Rect::from_min_size(room.min, vec2(width + spare, room.height()));
        let place = UiBuilder::new()
            .max_rect(place.translate(vec2(left - room.left(), 0.0)))
            .layout(Layout::top_down_justified(Align::Center).with_main_justify(true));
        let label = label(cx, page, cx.view.log.unread());
        if cx
            .styled_button(
                &mut ui.new_child(place),
                &label,
                ButtonStyle::Choice(page == open),
                true,
            )
            .clicked()
        {
            cx.open_page(page);
        }
        left += width + spare + SPACING;
    }
}
