//! Choosing the centre and the scale that show what matters.

use egui::{Pos2, Rect};

use super::projection::Projection;
use crate::dsc::Position;

/// Each scale, as the nautical miles between its range rings. Round figures, as on a radar.
const RING_MILES: [f64; 18] = [
    0.1, 0.2, 0.3, 0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 30.0, 50.0, 100.0, 200.0, 300.0, 500.0, 800.0, 1200.0,
];
/// From the centre to the nearer edge: two rings, and room for a mark on the second.
const RINGS_TO_EDGE: f64 = 2.4;
/// From the middle of a mark to an edge or a button: more than the largest mark.
const MARGIN: f32 = 24.0;

/// A place in [`RING_MILES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale(usize);

impl Scale {
    /// With only own ship to show: 24 miles to the edge, which is about the range of VHF.
    const DEFAULT: Self = Self(8);
    const WIDEST: Self = Self(RING_MILES.len() - 1);

    pub fn ring_miles(self) -> f64 {
        RING_MILES[self.0]
    }

    pub fn closer(self) -> Self {
        Self(self.0.saturating_sub(1))
    }

    pub fn wider(self) -> Self {
        Self((self.0 + 1).min(Self::WIDEST.0))
    }

    pub fn projection(self, centre: Position, rect: Rect) -> Projection {
        Projection {
            centre,
            range: self.ring_miles() * RINGS_TO_EDGE,
            rect,
        }
    }
}

/// What a chart has to show.
#[derive(Default)]
pub struct Subject {
    /// The first is the centre, unless the rest are too far from it.
    pub in_sight: Vec<Position>,
    /// Marks that may be off the chart, but not under a button.
    pub others: Vec<Position>,
}

impl Subject {
    /// The closest view with nothing under the `covered` places. `None` with nothing to show.
    pub fn fit(&self, rect: Rect, covered: &[Rect]) -> Option<(Position, Scale)> {
        let first = *self.in_sight.first()?;
        let is_covered = |at: Pos2| covered.iter().any(|place| place.expand(MARGIN).contains(at));
        let shows_all = |&(centre, scale): &(Position, Scale)| {
            let projection = scale.projection(centre, rect);
            let mut places = self.in_sight.iter().map(|&position| projection.place(position));
            places.all(|at| rect.shrink(MARGIN).contains(at) && !is_covered(at))
        };
        let hides_none = |&(centre, scale): &(Position, Scale)| {
            let projection = scale.projection(centre, rect);
            !self.others.iter().any(|&other| is_covered(projection.place(other)))
        };
        let closest = if self.in_sight.len() == 1 { Scale::DEFAULT.0 } else { 0 };
        let views = (closest..RING_MILES.len()).map(|index| (first, Scale(index)));
        let mut fitting = views
            .chain([(self.middle(first, rect), Scale::WIDEST)])
            .filter(shows_all);
        let best = fitting.clone().find(hides_none).or(fitting.next());
        Some(best.unwrap_or((first, Scale::WIDEST)))
    }

    fn middle(&self, first: Position, rect: Rect) -> Position {
        let projection = Scale::WIDEST.projection(first, rect);
        let places: Vec<Pos2> = self.in_sight.iter().map(|&it| projection.place(it)).collect();
        projection.position_at(Rect::from_points(&places).center())
    }
}
