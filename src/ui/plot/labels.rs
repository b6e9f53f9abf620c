//! Finding a free place for each label.

use egui::{Pos2, Rect, Vec2, vec2};

/// Between a label and anything else. Chosen by eye, as are the distances below.
const CLEARANCE: f32 = 3.0;
/// How much further out a label is tried, when there is no room beside its mark.
const DISTANCES: [f32; 3] = [0.0, 22.0, 48.0];
const SIDES: [(f32, f32); 8] = [
    (0.0, 1.0),
    (0.0, -1.0),
    (1.0, 0.0),
    (-1.0, 0.0),
    (1.0, 1.0),
    (-1.0, 1.0),
    (1.0, -1.0),
    (-1.0, -1.0),
];

pub struct LabelSpace {
    bounds: Rect,
    /// Buttons and marks.
    taken: Vec<Rect>,
    labels: Vec<Rect>,
    /// A label covers one of these only if it has no other place.
    lines: Vec<[Pos2; 2]>,
}

impl LabelSpace {
    pub fn new(bounds: Rect) -> Self {
        Self {
            bounds: bounds.shrink(CLEARANCE),
            taken: Vec::new(),
            labels: Vec::new(),
            lines: Vec::new(),
        }
    }

    pub fn reserve(&mut self, place: Rect) {
        self.taken.push(place);
    }

    pub fn avoid(&mut self, line: &[Pos2]) {
        self.lines.extend(line.windows(2).map(|pair| [pair[0], pair[1]]));
    }

    /// As near to the mark as there is room, and by choice on its side away from the centre.
    pub fn place_beside(&mut self, mark: Rect, size: Vec2) -> Option<Rect> {
        if !self.bounds.contains(mark.center()) {
            return None;
        }
        let outward = if mark.center().y < self.bounds.center().y - 1.0 {
            -1.0
        } else {
            1.0
        };
        let mut places = Vec::new();
        for distance in DISTANCES {
            let reach = (mark.size() + size) / 2.0 + Vec2::splat(CLEARANCE + 1.0 + distance);
            for (x, y) in SIDES {
                let place = Rect::from_center_size(mark.center() + vec2(x, y * outward) * reach, size);
                let inward =
                    (self.bounds.left() - place.left()).max(0.0) + (self.bounds.right() - place.right()).min(0.0);
                places.push(place.translate(vec2(inward, 0.0)));
            }
        }
        places.retain(|&place| !self.labels.iter().any(|&other| crosses(leader(mark, place), other)));
        let place = self.place_among(&places)?;
        self.lines.push(leader(mark, place));
        Some(place)
    }

    /// Takes the first that is free.
    pub fn place_among(&mut self, places: &[Rect]) -> Option<Rect> {
        let mut free = places.iter().copied().filter(|&place| self.is_free(place));
        let found = free.clone().find(|&place| !self.covers_a_line(place)).or(free.next())?;
        self.labels.push(found);
        Some(found)
    }

    fn is_free(&self, place: Rect) -> bool {
        self.bounds.expand(0.5).contains_rect(place)
            && !self
                .taken
                .iter()
                .chain(&self.labels)
                .any(|taken| taken.intersects(place.expand(CLEARANCE)))
    }

    fn covers_a_line(&self, place: Rect) -> bool {
        self.lines.iter().any(|&line| crosses(line, place))
    }
}

/// From a mark to the nearest point of its label.
pub fn leader(mark: Rect, label: Rect) -> [Pos2; 2] {
    let end = label.clamp(mark.center());
    [
        mark.center() + (end - mark.center()).normalized() * mark.width() / 2.0,
        end,
    ]
}

fn crosses([a, b]: [Pos2; 2], place: Rect) -> bool {
    let corners = [
        place.left_top(),
        place.right_top(),
        place.left_bottom(),
        place.right_bottom(),
    ];
    let sides = corners.map(|corner| (b - a).rot90().dot(corner - a) > 0.0);
    Rect::from_two_pos(a, b).intersects(place) && sides.contains(&true) && sides.contains(&false)
}
