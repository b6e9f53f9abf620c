//! The coastline, and the land inside it. It is at 1:50 million, so it can be a mile or two out.

use std::sync::LazyLock;

use egui::{Pos2, Rect, pos2};

use super::projection::{Projection, miles_from};
use crate::dsc::Position;

/// Points in a segment of shore, which is drawn or passed over as one.
/// Chosen by judgement.
const SEGMENT_POINTS: usize = 48;
/// The land is filled in rows of this many pixels.
const ROW: f32 = 1.0;

struct ShoreSegment {
    /// Latitude and longitude.
    points: Vec<(f64, f64)>,
    /// No point is further than this from the first.
    miles: f64,
}

/// `scripts/convert-data.py` describes the file.
static SHORES: LazyLock<Vec<ShoreSegment>> = LazyLock::new(|| {
    let (numbers, _) = include_bytes!("../../../assets/coastline.bin").as_chunks::<4>();
    let numbers: Vec<[i16; 2]> = numbers
        .iter()
        .map(|&[a, b, c, d]| [i16::from_le_bytes([a, b]), i16::from_le_bytes([c, d])])
        .collect();
    let degrees = |number: i16| f64::from(number) * 180.0 / 32767.0;
    let segment = |points: &[[i16; 2]]| {
        let points: Vec<(f64, f64)> = points.iter().map(|&[lon, lat]| (degrees(lat), degrees(lon))).collect();
        let first = Position::new(points.first()?.0, points.first()?.1)?;
        let miles = points
            .iter()
            .map(|&(lat, lon)| miles_from(first, lat, lon))
            .map(|(east, north)| east.hypot(north))
            .fold(0.0, f64::max);
        Some(ShoreSegment { points, miles })
    };
    let rings = numbers.split(|[lon, _]| *lon == i16::MIN);
    // Each segment ends where the next begins.
    rings
        .flat_map(|ring| {
            (0..ring.len())
                .step_by(SEGMENT_POINTS)
                .map(move |start| &ring[start..ring.len().min(start + SEGMENT_POINTS + 1)])
        })
        .filter_map(segment)
        .collect()
});

/// The North Pole is at sea, so a place is ashore if the way there crosses an odd number of shores.
pub fn is_ashore(position: Position) -> bool {
    // Never exactly on a point of the shore.
    let east_of = |lon: f64| (lon - position.lon() + 1e-7 + 180.0).rem_euclid(360.0) - 180.0;
    let crosses = |pair: &&[(f64, f64)]| {
        let [(lat_a, a), (lat_b, b)] = [pair[0], pair[1]].map(|(lat, lon)| (lat, east_of(lon)));
        (a < 0.0) != (b < 0.0) && (a - b).abs() < 180.0 && lat_a + (lat_b - lat_a) * a / (a - b) > position.lat()
    };
    SHORES
        .iter()
        .flat_map(|segment| segment.points.windows(2))
        .filter(crosses)
        .count()
        % 2
        == 1
}

#[derive(Default)]
pub struct Coastline {
    pub shores: Vec<Vec<Pos2>>,
    pub land: Vec<Rect>,
}

impl Coastline {
    /// Land and sea change places at each shore, so the centre's being one or the other settles all.
    pub fn seen(projection: &Projection) -> Self {
        let in_reach = |segment: &&ShoreSegment| {
            let (east, north) = miles_from(projection.centre, segment.points[0].0, segment.points[0].1);
            east.hypot(north) <= projection.reach() + segment.miles
        };
        // Long edges bend in this projection, which matters when the centre is close to one.
        let place = |pair: &[(f64, f64)]| {
            let (lat, east) = (
                pair[1].0 - pair[0].0,
                (pair[1].1 - pair[0].1 + 180.0).rem_euclid(360.0) - 180.0,
            );
            let steps = if projection.range < 300.0 { 4 } else { 1 };
            let start = pair[0];
            (0..steps)
                .map(move |step| f64::from(step) / f64::from(steps))
                .map(move |part| projection.place_degrees(start.0 + lat * part, start.1 + east * part))
        };
        let line = |segment: &ShoreSegment| {
            segment
                .points
                .windows(2)
                .flat_map(place)
                .chain(
                    segment
                        .points
                        .last()
                        .map(|&(lat, lon)| projection.place_degrees(lat, lon)),
                )
                .collect()
        };
        let shores: Vec<Vec<Pos2>> = SHORES.iter().filter(in_reach).map(line).collect();

        let (rect, middle) = (projection.rect, projection.rect.center());
        let row_y = |row: usize| rect.top() + (row as f32 + 0.5) * ROW;
        let mut crossings = vec![Vec::new(); (rect.height() / ROW) as usize];
        let mut down_the_middle = Vec::new();
        for [a, b] in shores
            .iter()
            .flat_map(|shore| shore.windows(2))
            .map(|pair| [pair[0], pair[1]])
        {
            if (a.x < middle.x) != (b.x < middle.x) {
                down_the_middle.push(a.y + (b.y - a.y) * (middle.x - a.x) / (b.x - a.x));
            }
            let first = ((a.y.min(b.y) - rect.top()) / ROW - 1.0).max(0.0) as usize;
            for (row, found) in crossings
                .iter_mut()
                .enumerate()
                .skip(first)
                .take_while(|(row, _)| row_y(*row) <= a.y.max(b.y))
            {
                if (a.y < row_y(row)) != (b.y < row_y(row)) {
                    found.push(a.x + (b.x - a.x) * (row_y(row) - a.y) / (b.y - a.y));
                }
            }
        }
        let (centre_ashore, mut land) = (is_ashore(projection.centre), Vec::new());
        for (row, mut edges) in crossings.into_iter().enumerate() {
            let y = row_y(row);
            edges.retain(|x| rect.x_range().contains(*x));
            edges.sort_by(f32::total_cmp);
            let changes = down_the_middle
                .iter()
                .filter(|&&at| (at < y) != (at < middle.y))
                .count()
                + edges.partition_point(|&x| x < middle.x);
            let left_ashore = centre_ashore != (changes % 2 == 1);
            let mut bounds = Vec::new();
            if left_ashore {
                bounds.push(rect.left());
            }
            bounds.extend(edges);
            bounds.push(rect.right());
            land.extend(
                bounds
                    .chunks_exact(2)
                    .map(|span| Rect::from_min_max(pos2(span[0], y - ROW / 2.0), pos2(span[1], y + ROW / 2.0))),
            );
        }
        Self { shores, land }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn land_and_sea_are_told_apart_across_the_date_line_and_at_the_poles() {
        let ashore = |(lat, lon)| is_ashore(Position::new(lat, lon).unwrap());
        // Paris, Chukotka on each side of 180°, Viti Levu, Greenland and the South Pole.
        assert!(
            [
                (48.85, 2.35),
                (67.0, 179.5),
                (67.0, -179.5),
                (-17.8, 178.0),
                (75.0, -40.0),
                (-89.9, 0.0),
                (-88.0, 179.0)
            ]
            .into_iter()
            .all(ashore)
        );
        assert!(
            ![
                (50.0, -4.5),
                (0.0, 180.0),
                (60.0, -179.9),
                (89.9, 10.0),
                (-60.0, 0.0),
                (35.0, 18.0)
            ]
            .into_iter()
            .any(ashore)
        );
    }

    #[test]
    fn the_fill_agrees_with_the_globe_wherever_the_plot_is() {
        for (lat, lon, range) in [
            (50.1, -4.4, 60.0),
            (66.0, 180.0, 400.0),
            (89.0, 0.0, 1200.0),
            (-89.0, 50.0, 1500.0),
            (-17.0, -179.9, 200.0),
        ] {
            let projection = Projection {
                centre: Position::new(lat, lon).unwrap(),
                range,
                rect: Rect::from_min_max(pos2(10.0, 20.0), pos2(310.0, 420.0)),
            };
            let coastline = Coastline::seen(&projection);
            let places = (0..100).map(|n| pos2(25.2 + 30.0 * (n % 10) as f32, 40.3 + 40.0 * (n / 10) as f32));
            let wrong = places
                .filter(|&place| {
                    coastline.land.iter().any(|land| land.contains(place)) != is_ashore(projection.position_at(place))
                })
                .count();
            // A place right on a shore can fall either way.
            assert!(
                wrong <= 3 && !coastline.land.is_empty(),
                "{wrong} wrong about {lat} {lon}"
            );
        }
    }
}
