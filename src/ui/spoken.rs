//! The words to speak, filled in (Radio Regulations Articles 32 and 33).

use super::scene::Scene;
use crate::dsc::{Address, Category, Distress, Field, Mmsi, Position};

impl Scene<'_> {
    fn say(&self, key: &str, more: &[(&str, &str)]) -> String {
        let settings = &self.view.settings;
        let mmsi = self.ship().mmsi.map(|mmsi| mmsi.to_string()).unwrap_or_default();
        let name = Some(settings.ship_name.trim())
            .filter(|name| !name.is_empty())
            .map_or_else(|| self.text("say-no-name"), str::to_uppercase);
        let identity = match settings.call_sign.trim() {
            "" => self.fill("say-identity-short", &[("mmsi", &mmsi)]),
            call_sign => self.fill("say-identity", &[("mmsi", &mmsi), ("sign", &call_sign.to_uppercase())]),
        };
        self.fill(
            key,
            &[&[("name", name.as_str()), ("identity", &identity)], more].concat(),
        )
    }

    /// To a tenth of a minute, which is as much as anyone can write down.
    fn say_position(&self, position: Option<Position>) -> String {
        let Some(position) = position else {
            return self.text("say-no-position");
        };
        let angle = |degrees: f64, width: usize, sides: [&str; 2]| {
            let tenths = (degrees.abs() * 600.0).round() as u32;
            format!(
                "{:0width$}°{:02}.{}' {}",
                tenths / 600,
                tenths % 600 / 10,
                tenths % 10,
                self.text(sides[usize::from(degrees < 0.0)])
            )
        };
        format!(
            "{} {}",
            angle(position.lat(), 2, ["say-north", "say-south"]),
            angle(position.lon(), 3, ["say-east", "say-west"])
        )
    }

    fn say_who(&self, mmsi: Option<Mmsi>) -> String {
        mmsi.map_or_else(
            || self.text("say-unknown-vessel"),
            |mmsi| self.short_name(mmsi).to_uppercase(),
        )
    }

    fn say_to(&self, to: &Address) -> String {
        match to {
            Address::Station(mmsi) | Address::Group(mmsi) if mmsi.is_good() => self.say_who(mmsi.good()),
            _ => self.text("say-all-stations"),
        }
    }

    fn say_distress(&self, key: &str, to: &Address, distress: &Distress, position: Option<Position>) -> String {
        let nature = distress.nature.good().map_or_else(
            || self.text("say-nature-undesignated"),
            |nature| self.name("say-nature", nature),
        );
        let values = [
            ("to", self.say_to(to)),
            ("casualty", self.say_who(distress.known_casualty())),
            ("position", self.say_position(position)),
            ("nature", nature),
        ];
        self.say(key, &values.each_ref().map(|(name, value)| (*name, value.as_str())))
    }

    pub fn say_mayday(&self, distress: &Distress) -> String {
        self.say_distress("say-mayday", &Address::AllShips, distress, self.ship().position())
    }

    pub fn say_received_mayday(&self, distress: &Distress) -> String {
        self.say_distress("say-received-mayday", &Address::AllShips, distress, None)
    }

    pub fn say_mayday_relay(&self, to: &Address, distress: &Distress) -> String {
        self.say_distress("say-mayday-relay", to, distress, distress.known_position())
    }

    pub fn say_cancel(&self, alert_time: &str) -> String {
        self.say(
            "say-cancel",
            &[
                ("time", alert_time),
                ("position", &self.say_position(self.ship().position())),
            ],
        )
    }

    pub fn say_call(&self, to: &Address, category: Category) -> String {
        let key = match category {
            Category::Urgency | Category::Distress => "say-pan-pan",
            Category::Safety => "say-securite",
            Category::Routine | Category::Business => "say-call",
        };
        self.say(
            key,
            &[
                ("to", &self.say_to(to)),
                ("position", &self.say_position(self.ship().position())),
            ],
        )
    }

    pub fn say_answer(&self, caller: &Field<Mmsi>) -> String {
        self.say("say-answer", &[("to", &self.say_who(caller.good()))])
    }
}
