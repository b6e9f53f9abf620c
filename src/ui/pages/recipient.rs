//! Choosing whom a call is for: one station, everyone, or an area (Part 2 4.3.4, 5.2.1.1 c).

use egui::Ui;

use crate::{
    controller::{Recipient, Refusal},
    dsc::{Area, BadText, Mmsi, Position},
    ui::{command::UiCommand, context::ScreenContext, directory_search::DirectorySearch, plot},
};

/// From the directory, and as many again from AIS. Chosen by eye, for the smallest window.
const SUGGESTIONS: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum AddressKind {
    #[default]
    Station,
    Group,
    AllShips,
    Circle,
    Box,
}

#[derive(Default)]
pub struct RecipientPicker {
    pub reach: AddressKind,
    pub mmsi: String,
    point: String,
    radius: String,
    height: String,
    width: String,
    focused: bool,
    search: DirectorySearch,
}

impl RecipientPicker {
    pub fn to(mmsi: Mmsi) -> Self {
        Self {
            reach: if mmsi.is_group() {
                AddressKind::Group
            } else {
                AddressKind::Station
            },
            mmsi: mmsi.to_string(),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext, groups: bool) -> Result<Recipient, Refusal> {
        let mut offered = vec![AddressKind::Station];
        if groups {
            offered.push(AddressKind::Group);
        }
        if cx.ship().is_vhf() {
            offered.push(AddressKind::AllShips);
        } else {
            offered.extend([AddressKind::Circle, AddressKind::Box]);
        }
        cx.form_row(ui, "form-to", |ui| cx.choose(ui, "reach", &mut self.reach, offered));
        let size = |limit: f64| {
            move |text: &str| {
                text.replace(',', ".")
                    .parse()
                    .ok()
                    .filter(|&size| size > 0.0 && size <= limit)
                    .ok_or(BadText::Area)
            }
        };
        let area = match self.reach {
            AddressKind::Station | AddressKind::Group => return self.station(ui, cx),
            AddressKind::AllShips => return Ok(Recipient::AllShips),
            AddressKind::Circle => {
                let centre = cx.entry::<Position>(ui, "form-centre", &mut self.point);
                let radius = cx.entry_with(ui, "form-radius", &mut self.radius, size(10_800.0));
                let centre = centre
                    .map_err(|_| Refusal::BadAddress)?
                    .or(cx.ship().position())
                    .ok_or(Refusal::PositionNeeded)?;
                radius.and_then(|radius| Area::around(centre, radius.unwrap_or(500.0)))
            }
            AddressKind::Box => {
                let corner = cx.entry::<Position>(ui, "form-corner", &mut self.point);
                let height = cx.entry_with(ui, "form-height", &mut self.height, size(180.0));
                let width = cx.entry_with(ui, "form-width", &mut self.width, size(360.0));
                let (Ok(Some(corner)), Ok(Some(height)), Ok(Some(width))) = (corner, height, width) else {
                    return Err(Refusal::AddressNeeded);
                };
                Area::covering(corner.lat(), corner.lon(), height, width)
            }
        };
        let area = area.map_err(|_| Refusal::BadAddress)?;
        cx.details(ui, &[("fact-area", area.to_string())]);
        cx.issue(UiCommand::OutlineArea(area));
        Ok(Recipient::Area(area))
    }

    /// The box takes digits, or part of a name to narrow the directory's suggestions.
    fn station(&mut self, ui: &mut Ui, cx: &ScreenContext) -> Result<Recipient, Refusal> {
        cx.form_row(ui, "form-mmsi", |ui| {
            let entry = cx.text_box(ui, "form-mmsi", &mut self.mmsi);
            if !std::mem::replace(&mut self.focused, true) && self.mmsi.is_empty() {
                entry.request_focus();
            }
            if let Ok(mmsi) = self.mmsi.parse::<Mmsi>() {
                cx.body(ui, &cx.station(&mmsi.into()));
                return Ok(Recipient::Station(mmsi));
            }
            let typed = self.mmsi.trim().to_lowercase();
            let finished = self.search.advance(ui, &cx.view.directory, &typed);
            let mut fitting: Vec<_> = self
                .search
                .found
                .iter()
                .filter(|mmsi| mmsi.is_group() == (self.reach == AddressKind::Group))
                .take(SUGGESTIONS)
                .map(|&mmsi| (mmsi, cx.short_name(mmsi)))
                .collect();
            if self.reach == AddressKind::Station {
                fitting.extend(nearby(cx, &typed));
            }
            if finished && fitting.is_empty() && !typed.is_empty() {
                cx.muted_text(ui, &cx.name("bad", BadText::Mmsi));
            } else if !fitting.is_empty()
                && let Some(mmsi) = cx.choices(ui, None, fitting)
            {
                self.mmsi = mmsi.to_string();
            }
            Err(Refusal::AddressNeeded)
        })
    }
}

/// The nearest ships that AIS tells of, whose names or numbers fit what is typed.
fn nearby(cx: &ScreenContext, typed: &str) -> Vec<(Mmsi, String)> {
    let Some(own) = cx.ship().position() else {
        return Vec::new();
    };
    let current =
        cx.view.vessels.iter().filter(|(mmsi, vessel)| {
            cx.now.elapsed < vessel.heard + plot::SHIP_TIMEOUT && Some(**mmsi) != cx.ship().mmsi
        });
    let fitting = current.filter(|(mmsi, vessel)| {
        typed.is_empty()
            || mmsi.to_string().starts_with(typed)
            || vessel
                .name
                .as_ref()
                .is_some_and(|name| name.to_lowercase().contains(typed))
    });
    let miles = |position: Position| plot::miles_from(own, position.lat(), position.lon());
    let mut ships: Vec<(f64, Mmsi)> = fitting
        .filter_map(|(mmsi, vessel)| {
            vessel
                .position
                .map(miles)
                .map(|(east, north)| (east.hypot(north), *mmsi))
        })
        .collect();
    ships.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let label = |(miles, mmsi)| {
        (
            mmsi,
            format!(
                "{} · {}",
                cx.short_name(mmsi),
                cx.fill("miles", &[("number", &format!("{miles:.1}"))])
            ),
        )
    };
    ships.into_iter().take(SUGGESTIONS).map(label).collect()
}
