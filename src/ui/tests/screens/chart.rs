//! The plot: its labels, and moving it by keys.

use egui::{Key, Pos2, Rect, Role, Shape};
use egui_kittest::kittest::{NodeT, Queryable};

use super::*;
use crate::ui::{tests::fit::texts, theme::Tokens};

/// Own ship is in Lake St Clair, heading north-east.
fn on_the_lake() -> Fixture {
    let mut fixture = Fixture::terminal(Some("200000001"));
    fixture.prefix = "chart".to_owned();
    fixture.line("$GPRMC,120000,A,4223.0000,N,08250.0000,W,8.0,20.0,010126,,,A");
    fixture
}

fn alert(fixture: &mut Fixture, ship: u8, position: &str) {
    fixture.line(&format!("$CDDSC,12,2000000{ship}0,12,06,00,{position},1159,,,S,"));
}

impl Fixture {
    fn chart(&self) -> egui_kittest::Node<'_> {
        self.harness.get_by_role_and_label(Role::Image, "Plot")
    }

    fn chart_has_focus(&self) -> bool {
        self.chart().accesskit_node().is_focused()
    }

    fn tab_to_chart(&mut self) -> &mut Self {
        assert!((0..80).any(|_| self.stroke(Key::Tab).chart_has_focus()));
        self
    }

    /// The red discs on the chart.
    fn casualties(&self) -> Vec<Pos2> {
        let (red, chart) = (Tokens::of(Palette::Day).alarm.fill, self.chart().rect());
        let centre = |shape: &Shape| match shape {
            Shape::Circle(disc) if disc.fill == red && chart.contains(disc.center) => Some(disc.center),
            _ => None,
        };
        self.harness
            .output()
            .shapes
            .iter()
            .filter_map(|it| centre(&it.shape))
            .collect()
    }
}

#[test]
fn casualties_close_together_are_each_named_clear_of_marks_and_buttons() {
    let mut fixture = on_the_lake();
    for (ship, position) in [(71, "1422808241"), (72, "1422808242"), (73, "1422208238")] {
        alert(&mut fixture, ship, position);
    }
    fixture.press("Silence").stroke(Key::F8).shot("casualties");
    let chart = fixture.chart().rect();
    let marks = fixture
        .casualties()
        .into_iter()
        .map(|at| Rect::from_center_size(at, [28.0; 2].into()));
    let taken: Vec<Rect> = marks
        .chain(["Zoom in", "Zoom out"].map(|it| fixture.place(it)))
        .collect();
    let mut labels = texts(&fixture.harness.output().shapes);
    labels.retain(|text| chart.contains(text.rect.center()));
    assert_eq!(taken.len(), 5);
    assert_eq!(
        labels
            .iter()
            .filter(|it| it.galley.text().starts_with("2000000"))
            .count(),
        3
    );
    for (index, place) in taken.iter().enumerate() {
        assert!(!labels.iter().any(|label| label.rect.intersects(*place)));
        assert!(index >= 3 || !taken[3..].iter().any(|button| button.intersects(*place)));
    }
}

#[test]
fn keys_move_and_zoom_the_chart_and_bring_it_back() {
    let mut fixture = on_the_lake();
    alert(&mut fixture, 71, "1422808241");
    let fitted = fixture.stroke(Key::Escape).casualties()[0];
    let moved = fixture
        .tab_to_chart()
        .stroke(Key::ArrowRight)
        .stroke(Key::ArrowUp)
        .casualties()[0];
    assert!(moved.x < fitted.x - 40.0 && moved.y > fitted.y + 40.0 && fixture.chart_has_focus());
    assert_eq!(fixture.shot("keys").stroke(Key::Home).casualties(), [fitted]);

    let centre = fixture.chart().rect().center();
    assert!(fixture.stroke(Key::Minus).casualties()[0].distance(centre) < fitted.distance(centre));
    assert_eq!(fixture.stroke(Key::Plus).casualties(), [fitted]);
    assert!(!fixture.stroke(Key::Tab).chart_has_focus());
}

#[test]
fn arrows_that_bring_the_focus_to_the_chart_take_it_away_again() {
    let mut fixture = on_the_lake();
    fixture.control("Silence").focus();
    assert!((0..3).any(|_| fixture.settle().stroke(Key::ArrowDown).chart_has_focus()));
    assert!(!fixture.stroke(Key::ArrowUp).chart_has_focus());
}

#[test]
fn a_new_casualty_brings_back_a_chart_that_was_left_elsewhere() {
    let mut fixture = on_the_lake();
    fixture.tab_to_chart();
    for _ in 0..12 {
        fixture.stroke(Key::ArrowDown);
    }
    alert(&mut fixture, 71, "1422808241");
    assert_eq!(fixture.casualties().len(), 1);
}
