//! The way to every page (Part 2 4.3.3, 5.3.2), and at the foot, apart from them, the distress button.

use egui::{Align, Rect, Sense, TextFormat, Ui, UiBuilder, Vec2, text::LayoutJob, vec2};

use super::DistressButton;
use crate::ui::{
    command::UiCommand,
    context::ScreenContext,
    page::Page,
    theme::{self, GAP, ICON, Paint, TEXT, TOUCH},
    widgets::{ButtonStyle, Icon},
};

const PAGES: [(Page, Icon); 7] = [
    (Page::Watch, Icon::Eye),
    (Page::Call, Icon::Envelope),
    (Page::Voice, Icon::Microphone),
    (Page::Relay, Icon::Forward),
    (Page::Log, Icon::List),
    (Page::Directory, Icon::Book),
    (Page::Setup, Icon::Sliders),
];
/// Two digits, so that the label keeps to one line.
const MAX_UNREAD: usize = 99;
/// The pages, the palette, Compose distress and the distress button.
const ROWS: f32 = PAGES.len() as f32 + 3.0;
/// Chosen by eye.
const MAX_ROW_HEIGHT: f32 = 62.0;
/// The distress button's height, in rows.
const DISTRESS_ROWS: f32 = 1.25;
/// Close enough for two lines in the height of a touch target.
const LINE_HEIGHT: f32 = 21.0;

/// `open` is the page on show, unless a procedure is. A window that is not `wide` has the plot as a page.
pub fn rail(ui: &mut Ui, cx: &ScreenContext, open: Option<Page>, wide: bool, distress: &mut DistressButton) {
    let rail = ui.max_rect().shrink2(vec2(GAP, GAP / 2.0));
    let row = (rail.height() / (ROWS + 1.0)).clamp(TOUCH, MAX_ROW_HEIGHT).floor();
    let gap = if row > TOUCH { GAP } else { GAP / 2.0 };
    let foot = rail.bottom() - gap / 2.0;
    let button = rail.with_min_y(foot - row * DISTRESS_ROWS).with_max_y(foot);
    let compose = rail.with_max_y(button.top() - gap).with_min_y(button.top() - gap - row);

    let pages = &mut ui.new_child(UiBuilder::new().max_rect(rail.with_max_y(compose.top() - gap / 2.0)));
    pages.spacing_mut().item_spacing = vec2(GAP / 2.0, 0.0);
    cx.scrolled(pages, "rail", |ui| {
        for (page, icon) in PAGES {
            entry(ui, cx, page, Some(icon), open, row);
        }
        ui.add_space(gap - GAP / 2.0);
        ui.columns(if wide { 1 } else { 2 }, |columns| {
            let palette = cx.name("palette", cx.view.settings.palette);
            if cx
                .styled_button(&mut columns[0], &palette, ButtonStyle::Plain, true)
                .clicked()
            {
                cx.next_palette();
            }
            let style = ButtonStyle::Choice(open == Some(Page::Plot));
            if let Some(ui) = columns.get_mut(1)
                && cx.styled_button(ui, &cx.text("page-plot"), style, true).clicked()
            {
                cx.open_page(Page::Plot);
            }
        });
    });
    let place = &mut ui.new_child(UiBuilder::new().max_rect(compose));
    entry(place, cx, Page::Distress, None, open, row);
    distress.show(&mut ui.new_child(UiBuilder::new().max_rect(button)), cx);
    ui.advance_cursor_after_rect(ui.max_rect());
}

fn label(cx: &ScreenContext, page: Page) -> String {
    match (page, cx.view.log.unread()) {
        (Page::Log, unread @ 1..=MAX_UNREAD) => cx.fill("log-unread", &[("count", &unread.to_string())]),
        (Page::Log, 1..) => cx.fill("log-unread", &[("count", &format!("{MAX_UNREAD}+"))]),
        _ => cx.name("page", page),
    }
}

/// With an icon it is a row of the list, and without one a button of its own.
fn entry(ui: &mut Ui, cx: &ScreenContext, page: Page, icon: Option<Icon>, open: Option<Page>, height: f32) {
    let (tokens, label) = (&cx.tokens, label(cx, page));
    let is_open = open.map(Page::in_rail) == Some(page);
    let (paint, border) = match icon {
        _ if is_open => (tokens.selected, tokens.accent),
        Some(_) => (tokens.quiet(), tokens.section),
        None => {
            let (fill, ink) = (tokens.button, tokens.text);
            (Paint { fill, ink }, tokens.button_border)
        }
    };
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    response.widget_info(|| egui::WidgetInfo::selected(egui::Role::RadioButton, true, is_open, &label));
    cx.button_background(ui, &response, paint.fill, border);
    if !is_open {
        cx.note_control(ui, &label, rect);
    }
    let mut inside = rect.shrink2(vec2(GAP, 0.0));
    if let Some(icon) = icon {
        let place = Rect::from_center_size(inside.left_center() + vec2(ICON / 2.0, 0.0), Vec2::splat(ICON));
        icon.paint(ui.painter(), place, paint.ink);
        inside.min.x += ICON + GAP;
    }
    let format = TextFormat {
        line_height: Some(LINE_HEIGHT),
        ..TextFormat::simple(theme::regular(TEXT), paint.ink)
    };
    let mut job = LayoutJob::single_section(label, format);
    job.wrap.max_width = inside.width();
    job.halign = if icon.is_some() { Align::Min } else { Align::Center };
    let galley = ui.painter().layout_job(job);
    let x = if icon.is_some() {
        inside.left()
    } else {
        inside.center().x
    };
    let top = rect.center().y - galley.size().y / 2.0;
    ui.painter().galley(egui::pos2(x, top), galley, paint.ink);

    if response.clicked() {
        cx.issue(match page {
            Page::Watch => UiCommand::ShowProcedure(None),
            page => UiCommand::OpenPage(page),
        });
    }
}
