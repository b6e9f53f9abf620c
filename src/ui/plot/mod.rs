//! The plot: own ship, casualties, beacons and addressed areas. Not for navigation.

mod canvas;
mod chart;
mod coastline;
mod fit;
mod labels;
mod marks;
mod projection;
mod shores;
mod symbols;
#[cfg(test)]
mod tests;

pub use canvas::Canvas;
pub use chart::Chart;
pub use fit::Subject;
pub use projection::miles_from;

use std::time::Duration;

use egui::{Pos2, Shape, Stroke, Ui};

use self::marks::PlotMark;
use super::{
    context::ScreenContext,
    theme::{self, TEXT},
};
use crate::{
    controller::Id,
    dsc::{Area, Position},
};

/// A ship that AIS has not told of for this long is not drawn.
/// Chosen by judgement: a ship at anchor reports every three minutes.
pub const SHIP_TIMEOUT: Duration = Duration::from_secs(10 * 60);
/// Past this many marks they are drawn small, and only the first is named: it would not be clear which label is whose.
/// Chosen by eye.
const MAX_LABELS: usize = 8;

#[derive(Default)]
pub struct Plot {
    chart: Chart,
    /// In the last frame: the procedure on show, and how many marks needed help.
    on_show: Option<Id>,
    live: usize,
}

/// `composing` is the area of a call that is being typed.
pub fn show(ui: &mut Ui, cx: &ScreenContext, plot: &mut Plot, on_show: Option<Id>, composing: Option<Area>) {
    let (snapshot, own) = (&cx.view.snapshot, cx.ship().position());
    // The marks that the screen is about, and the rest.
    let (mut chief, mut others) = (Vec::new(), Vec::new());
    let mut areas = Vec::from_iter(composing);
    for card in &snapshot.cards {
        if composing.is_none() && on_show.is_none_or(|id| card.procedure.id == id) {
            chief.extend(marks::of_card(cx, card));
            areas.extend(marks::area(card));
        } else {
            others.extend(marks::of_card(cx, card));
        }
    }
    for mark in snapshot.lone_beacons().filter_map(|it| marks::of_beacon(cx, it)) {
        if composing.is_none() && on_show.is_none() && mark.live {
            chief.push(mark);
        } else {
            others.push(mark);
        }
    }
    let miles_to = |mark: &PlotMark| {
        let (east, north) = own.map_or((0.0, 0.0), |own| {
            miles_from(own, mark.position.lat(), mark.position.lon())
        });
        east.hypot(north)
    };
    chief.sort_by(|a, b| b.live.cmp(&a.live).then(miles_to(a).total_cmp(&miles_to(b))));

    // A chart that was left somewhere else must not hide a new casualty.
    let live = chief.iter().chain(&others).filter(|mark| mark.live).count();
    if live > plot.live || on_show != plot.on_show {
        plot.chart.follow();
    }
    plot.live = live;
    plot.on_show = on_show;

    let corners = areas.iter().flat_map(|area| area.outline());
    let subject = Subject {
        in_sight: (own.into_iter())
            .chain(chief.iter().map(|mark| mark.position))
            .chain(corners.filter_map(|(lat, lon)| Position::new(lat, lon)))
            .collect(),
        others: others.iter().map(|mark| mark.position).collect(),
    };
    plot.chart.show(ui, cx, &subject, |canvas| {
        if let Some(own) = own {
            symbols::range_rings(canvas, cx, own);
        }
        for area in &areas {
            draw_area(canvas, cx, *area);
        }
        draw_traffic(canvas, cx);
        if let (Some(own), Some(nearest)) = (own, chief.first().filter(|mark| mark.live)) {
            symbols::line_to(canvas, cx, own, nearest.position);
        }
        draw_marks(canvas, cx, &chief.iter().chain(&others).collect::<Vec<_>>());
        if let Some(own) = own {
            symbols::own_ship(canvas, cx, own);
        }
    });
}

fn draw_area(canvas: &Canvas, cx: &ScreenContext, area: Area) {
    let outline = area
        .outline()
        .map(|(lat, lon)| canvas.projection.place_degrees(lat, lon));
    let stroke = Stroke::new(2.5, cx.tokens.accent);
    canvas.painter.add(Shape::closed_line(outline.collect(), stroke));
}

/// The ships heard by AIS, and the drift of each beacon.
fn draw_traffic(canvas: &Canvas, cx: &ScreenContext) {
    let vessels = cx.view.vessels.values();
    let current = vessels.filter(|vessel| cx.now.elapsed < vessel.heard + SHIP_TIMEOUT);
    symbols::ships(canvas, cx, current.filter_map(|vessel| vessel.position));
    for beacon in &cx.view.snapshot.beacons {
        let positions = beacon
            .track
            .iter()
            .map(|&(_, position)| position)
            .chain(beacon.position);
        let track: Vec<Pos2> = positions.map(|position| canvas.projection.place(position)).collect();
        if track.len() > 2 {
            canvas.painter.line(track, Stroke::new(1.5, cx.tokens.muted));
        }
    }
}

/// The first matters most: it is drawn on top, and is the first to be named.
fn draw_marks(canvas: &mut Canvas, cx: &ScreenContext, marks: &[&PlotMark]) {
    let is_crowded = marks.len() > MAX_LABELS;
    let radius = |index| {
        if is_crowded && index > 0 {
            symbols::SMALL_MARK
        } else {
            symbols::MARK
        }
    };
    for (index, mark) in marks.iter().enumerate().rev() {
        symbols::mark(canvas, cx, mark, radius(index));
    }
    for (index, mark) in marks.iter().enumerate() {
        let bounds = canvas.reserve(canvas.projection.place(mark.position), radius(index));
        if index == 0 || !is_crowded {
            let font = if mark.live {
                theme::bold(TEXT)
            } else {
                theme::regular(TEXT)
            };
            canvas.name(bounds, &mark.label, font);
        }
    }
}
