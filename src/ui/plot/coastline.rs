//! The land and its shores on the screen. They are at 1:10 million, so they can be a mile out.

use std::sync::Arc;

use egui::{
    Color32, Mesh, Pos2, Rect, Shape, Stroke,
    epaint::{TessellationOptions, Tessellator},
    pos2,
};

use super::{projection::Projection, shores::SHORES};
use crate::ui::theme::Tokens;

/// Finer detail than this many pixels is left out.
const DETAIL: f64 = 1.5;
/// Enough to cover the steps between the rows of land.
const SHORE_WIDTH: f32 = 1.2;

/// The coastline as last drawn. It is worked out again only when it would move by a pixel.
pub struct CoastPicture {
    projection: Projection,
    colour: Color32,
    land: Vec<Rect>,
    pub mesh: Arc<Mesh>,
}

impl CoastPicture {
    pub fn new(projection: &Projection, tokens: &Tokens, pixels_per_point: f32) -> Self {
        let coastline = Coastline::seen(projection);
        Self {
            projection: *projection,
            colour: tokens.land,
            land: coastline.land.clone(),
            mesh: Arc::new(coastline.mesh(tokens, pixels_per_point)),
        }
    }

    pub fn serves_for(&self, projection: &Projection, tokens: &Tokens) -> bool {
        let was = &self.projection;
        let stays = |position| projection.place(position).distance(was.place(position)) < 1.0;
        // A corner as well as the centre: near a pole, a short way turns the whole picture.
        (was.rect, was.range, self.colour) == (projection.rect, projection.range, tokens.land)
            && stays(was.centre)
            && stays(was.position_at(was.rect.min))
    }

    pub fn is_land(&self, at: Pos2) -> bool {
        self.land.iter().any(|span| span.contains(at))
    }
}

pub struct Coastline {
    shores: Vec<Vec<Pos2>>,
    /// In rows of one pixel.
    pub land: Vec<Rect>,
}

/// Where a shore crosses a row or a column, and whether that leads onto land (1) or off it (-1), going right or down.
type Crossing = (f32, i32);

impl Coastline {
    /// The North Pole is at sea, and straight above the centre. The shores that are crossed on the way down from it,
    /// and then along a row, tell land from water. They are counted with their direction, so that where a lake and
    /// the sea overlap there is still water.
    pub fn seen(projection: &Projection) -> Self {
        let (rect, centre) = (projection.rect, projection.centre);
        let (reach, spacing) = (projection.reach(), DETAIL / projection.pixels_a_mile());
        let mut shores: Vec<Vec<Pos2>> = Vec::new();
        for shore in SHORES.iter() {
            if shore.lies_north_of(centre) || shore.comes_within(reach + spacing, centre) {
                let outline = shore.outline(spacing).into_iter();
                shores.push(outline.map(|(lat, lon)| projection.place_degrees(lat, lon)).collect());
            }
        }

        let middle = rect.center().x;
        let row_y = |row: usize| rect.top() + row as f32 + 0.5;
        let mut rows: Vec<Vec<Crossing>> = vec![Vec::new(); rect.height().ceil() as usize];
        let mut column: Vec<Crossing> = Vec::new();
        for edge in shores.iter().flat_map(|shore| shore.windows(2)) {
            let (a, b) = (edge[0], edge[1]);
            if (a.x < middle) != (b.x < middle) {
                let y = a.y + (b.y - a.y) * (middle - a.x) / (b.x - a.x);
                column.push((y, if b.x > a.x { 1 } else { -1 }));
            }
            let first = (a.y.min(b.y) - rect.top() - 1.0).max(0.0) as usize;
            for (row, crossings) in rows.iter_mut().enumerate().skip(first) {
                let y = row_y(row);
                if y > a.y.max(b.y) {
                    break;
                }
                if (a.y < y) != (b.y < y) {
                    let x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
                    crossings.push((x, if b.y < a.y { 1 } else { -1 }));
                }
            }
        }

        let at_pole = sum_before(&column, projection.place_degrees(90.0, centre.lon()).y);
        let mut land = Vec::new();
        for (row, mut crossings) in rows.into_iter().enumerate() {
            let y = row_y(row);
            crossings.retain(|(x, _)| rect.x_range().contains(*x));
            crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut depth = sum_before(&column, y) - at_pole - sum_before(&crossings, middle);
            let mut left = rect.left();
            for (x, change) in crossings.into_iter().chain([(rect.right(), 0)]) {
                if depth > 0 {
                    land.push(Rect::from_min_max(pos2(left, y - 0.5), pos2(x, y + 0.5)));
                }
                depth += change;
                left = x;
            }
        }

        shores.retain(|shore| {
            let bounds = Rect::from_points(shore);
            bounds.intersects(rect) && bounds.size() != egui::Vec2::ZERO
        });
        Self { shores, land }
    }

    fn mesh(self, tokens: &Tokens, pixels_per_point: f32) -> Mesh {
        let mut mesh = Mesh::default();
        for span in self.land {
            mesh.add_colored_rect(span, tokens.land);
        }
        let mut tessellator = Tessellator::new(pixels_per_point, TessellationOptions::default(), [1, 1], Vec::new());
        for shore in self.shores {
            tessellator.tessellate_shape(Shape::line(shore, Stroke::new(SHORE_WIDTH, tokens.shore)), &mut mesh);
        }
        mesh
    }
}

fn sum_before(crossings: &[Crossing], limit: f32) -> i32 {
    let before = crossings.iter().filter(|(at, _)| *at < limit);
    before.map(|(_, change)| change).sum()
}
