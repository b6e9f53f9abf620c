use std::time::Instant;

use egui::{Rect, Vec2, pos2, vec2};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::{
    coastline::{CoastPicture, Coastline},
    fit::Subject,
    labels::LabelSpace,
    projection::Projection,
};
use crate::{dsc::Position, store::Palette, ui::theme::Tokens};

const CHART: Rect = Rect::from_min_max(pos2(10.0, 20.0), pos2(350.0, 420.0));
const NOTICE: Rect = Rect::from_min_max(pos2(18.0, 28.0), pos2(250.0, 58.0));
const BUTTONS: Rect = Rect::from_min_max(pos2(182.0, 364.0), CHART.max);

/// Each is at least so many miles from the nearest shore, by any atlas.
const LAND: [(&str, f64, f64, f64); 12] = [
    ("Paris", 48.85, 2.35, 60.0),
    ("Dartmoor", 50.57, -3.92, 10.0),
    ("north of Detroit", 42.524, -83.207, 10.0),
    ("Isle of Wight", 50.67, -1.32, 3.0),
    ("Isle Royale", 48.0, -88.85, 1.0),
    ("Chukotka, west of 180°", 67.0, 179.9, 30.0),
    ("Chukotka, on 180°", 67.5, 180.0, 30.0),
    ("Wrangel Island, east of 180°", 71.25, -179.9, 10.0),
    ("Viti Levu", -17.8, 178.0, 15.0),
    ("Greenland", 75.0, -40.0, 150.0),
    ("the South Pole", -90.0, 0.0, 200.0),
    ("near it", -88.0, 179.0, 100.0),
];
const WATER: [(&str, f64, f64, f64); 17] = [
    ("off Plymouth", 50.1, -4.3, 10.0),
    ("Dover Strait", 51.0, 1.5, 5.0),
    ("Strait of Gibraltar", 35.96, -5.5, 2.0),
    ("Lake St Clair", 42.474, -82.691, 2.0),
    ("Lake Erie", 42.2, -81.2, 15.0),
    ("Lake Ontario", 43.65, -77.8, 15.0),
    ("Lake Huron", 44.8, -82.4, 20.0),
    ("Lake Michigan", 43.5, -87.1, 20.0),
    ("Lake Superior", 47.6, -86.8, 20.0),
    ("Lake Victoria", -1.2, 33.0, 20.0),
    ("Lake Ladoga", 60.8, 31.5, 15.0),
    ("the Caspian", 42.0, 50.5, 40.0),
    ("the equator, on 180°", 0.0, 180.0, 150.0),
    ("Bering Sea", 60.0, -179.9, 100.0),
    ("Ross Sea", -75.0, -180.0, 100.0),
    ("the North Pole", 90.0, 0.0, 300.0),
    ("near it", 89.0, 120.0, 300.0),
];

fn position(lat: f64, lon: f64) -> Position {
    Position::new(lat, lon).unwrap()
}

#[test]
fn known_places_are_land_or_water_from_every_side_and_at_every_scale() {
    let places = LAND.map(|it| (it, true)).into_iter().chain(WATER.map(|it| (it, false)));
    for ((name, lat, lon, clear_miles), is_land) in places {
        // Up to the scale at which the shore is three pixels away.
        for range in [0.25, 6.0, 50.0, 400.0, 2880.0]
            .into_iter()
            .filter(|range| range / 170.0 * 3.0 < clear_miles)
        {
            let place = position(lat, lon);
            let around = [20.0, 140.0, 260.0].map(|bearing| place.moved(bearing, range * 0.8));
            for centre in around.into_iter().chain([place]) {
                let projection = Projection {
                    centre,
                    range,
                    rect: CHART,
                };
                let land = Coastline::seen(&projection).land;
                let is_drawn_as_land = land.iter().any(|span| span.contains(projection.place(place)));
                assert_eq!(is_drawn_as_land, is_land, "{name}, at {range} miles from {centre}");
            }
        }
    }
}

/// A shore that did not join up would leave a stripe from it to the edge.
#[test]
fn the_open_sea_has_no_land_and_a_continent_no_water_beside_the_date_line() {
    let area_of_land = |lat, lon, range| {
        let (centre, rect) = (position(lat, lon), CHART);
        let land = Coastline::seen(&Projection { centre, range, rect }).land;
        land.iter().map(Rect::area).sum::<f32>() / CHART.area()
    };
    for lon in [179.99, 180.0, -180.0, -179.99] {
        for lat in [73.5, 61.0, -10.0, -22.5, -75.0] {
            assert_eq!(area_of_land(lat, lon, 12.0), 0.0, "{lat} {lon}");
        }
        for lat in [67.5, -87.0] {
            assert!(area_of_land(lat, lon, 12.0) > 0.999, "{lat} {lon}");
        }
    }
}

#[test]
fn the_coast_is_drawn_afresh_only_when_it_would_look_different() {
    let (day, night) = (Tokens::of(Palette::Day), Tokens::of(Palette::Night));
    let view = |lat, lon, range| Projection {
        centre: position(lat, lon),
        range,
        rect: CHART,
    };
    for range in [0.24, 24.0, 2880.0] {
        let picture = CoastPicture::new(&view(50.0, -4.0, range), &day, 1.0);
        let pixel = range / 170.0 / 60.0;
        assert!(
            picture.serves_for(&view(50.0 + pixel / 3.0, -4.0, range), &day),
            "{range}"
        );
        assert!(!picture.serves_for(&view(50.0 + pixel * 2.0, -4.0, range), &day));
        assert!(!picture.serves_for(&view(50.0, -4.0, range), &night));
    }
    let at_the_pole = CoastPicture::new(&view(89.99, 0.0, 1200.0), &day, 1.0);
    assert!(!at_the_pole.serves_for(&view(89.99, 90.0, 1200.0), &day));
}

#[test]
fn a_fitted_view_shows_everything_and_nothing_under_a_button() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..500 {
        let own = position(rng.random_range(-90.0..90.0), rng.random_range(-180.0..180.0));
        let miles = 10f64.powf(rng.random_range(-1.5..3.2));
        let mut near = |miles| own.moved(rng.random_range(0.0..360.0), rng.random_range(0.0..miles));
        let subject = Subject {
            in_sight: vec![own, near(miles), near(miles)],
            others: vec![near(miles.min(300.0) * 2.0)],
        };
        let (centre, scale) = subject.fit(CHART, &[NOTICE, BUTTONS]).unwrap();
        let projection = scale.projection(centre, CHART);
        let mark = |&it: &Position| Rect::from_center_size(projection.place(it), Vec2::splat(32.0));
        assert!(subject.in_sight.iter().all(|it| CHART.contains_rect(mark(it))));
        for mark in subject.in_sight.iter().chain(&subject.others).map(mark) {
            assert!(!mark.intersects(BUTTONS) && !mark.intersects(NOTICE), "{own} {miles}");
        }
    }
}

#[test]
fn a_casualty_across_an_ocean_is_shown_by_leaving_the_centre() {
    let subject = Subject {
        in_sight: vec![position(50.0, -5.0), position(25.0, -79.0)],
        others: Vec::new(),
    };
    let (centre, scale) = subject.fit(CHART, &[NOTICE, BUTTONS]).unwrap();
    let projection = scale.projection(centre, CHART);
    assert!(subject.in_sight.iter().all(|&it| CHART.contains(projection.place(it))));
}

#[test]
fn labels_keep_off_each_other_the_marks_and_the_buttons() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut placed = 0;
    for _ in 0..300 {
        let spread = rng.random_range(1.0..150.0);
        let mut offset = || rng.random_range(-spread..spread);
        let marks =
            [(); 5].map(|()| Rect::from_center_size(CHART.center() + vec2(offset(), offset()), Vec2::splat(32.0)));
        let mut taken = [&marks[..], &[NOTICE, BUTTONS]].concat();
        let mut space = LabelSpace::new(CHART);
        taken.iter().for_each(|&place| space.reserve(place));
        for mark in marks {
            if let Some(label) = space.place_beside(mark, vec2(rng.random_range(40.0..180.0), 26.0)) {
                assert!(CHART.contains_rect(label) && !taken.iter().any(|other| other.intersects(label)));
                taken.push(label);
                placed += 1;
            }
        }
    }
    // Leaving every label out would collide with nothing too.
    assert!(placed > 1400, "{placed} of 1500");
}

#[test]
fn the_line_to_a_distant_label_passes_through_no_other() {
    let mark = Rect::from_center_size(CHART.center(), Vec2::splat(32.0));
    let mut space = LabelSpace::new(CHART);
    space.reserve(mark);
    let mut labels: Vec<Rect> = Vec::new();
    while let Some(label) = space.place_beside(mark, vec2(110.0, 26.0)) {
        let [start, end] = super::labels::leader(mark, label);
        let mut along = (0..20u8).map(|step| start.lerp(end, f32::from(step) / 20.0));
        assert!(!along.any(|at| labels.iter().any(|other| other.contains(at))));
        labels.push(label);
    }
    assert!(labels.len() >= 4);
}

#[test]
fn a_label_keeps_off_a_line_if_it_can() {
    let mark = Rect::from_center_size(CHART.center(), Vec2::splat(32.0));
    let mut space = LabelSpace::new(CHART);
    space.avoid(&[mark.center(), CHART.center_bottom()]);
    assert!(space.place_beside(mark, vec2(100.0, 26.0)).unwrap().bottom() < mark.top());
}

#[test]
#[ignore = "a benchmark"]
fn bench_coastline() {
    let rect = Rect::from_min_size(pos2(0.0, 0.0), vec2(600.0, 728.0));
    let began = Instant::now();
    println!(
        "reading {} pieces: {:.1?}",
        super::shores::SHORES.len(),
        began.elapsed()
    );
    let tokens = Tokens::of(Palette::Day);
    // The coast of Norway, which is as intricate as any.
    for range in [1.0, 24.0, 240.0, 1200.0, 2880.0] {
        let (centre, began) = (position(62.0, 5.0), Instant::now());
        for _ in 0..20 {
            std::hint::black_box(CoastPicture::new(&Projection { centre, range, rect }, &tokens, 1.0));
        }
        println!("{range} miles to the edge: {:.1?}", began.elapsed() / 20);
    }
}
