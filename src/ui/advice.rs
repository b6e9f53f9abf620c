//! The controller's advice as numbered steps, with the message to speak filled in (Radio Regulations Articles 32 and 33).

use egui::Ui;

use super::{
    context::{ScreenContext, minutes_and_seconds},
    widgets::{Figure, Marker},
};
use crate::{
    controller::{Advice, SpokenMessage, Step, StepKind, StepState, Timer},
    dsc::{Address, Category, Channel, Distress, Mmsi, Position},
};

impl ScreenContext<'_> {
    pub fn show_advice(&self, ui: &mut Ui, advice: &Advice) {
        for (index, step) in advice.steps.iter().enumerate() {
            self.show_step(ui, index + 1, step, advice.channel);
            if let Some(message) = &step.spoken {
                self.words_to_speak(ui, &self.spoken(message));
            }
        }
    }

    fn show_step(&self, ui: &mut Ui, number: usize, step: &Step, channel: Option<Channel>) {
        let channel = match (step.kind, channel) {
            (StepKind::Talk, None) => String::new(),
            _ => self.traffic_channel(channel),
        };
        let (seconds, run) = match step.timer {
            Some(Timer::Running { ends, length }) => {
                let left = ends.saturating_sub(self.now.elapsed);
                (self.seconds_until(ends), Some(1.0 - left.div_duration_f32(length)))
            }
            Some(Timer::Paused { left }) => (left.as_secs(), None),
            None => (0, None),
        };
        let time = minutes_and_seconds(seconds);
        let key = format!("advice-{}", <&str>::from(step.kind));
        let text = self.fill(&key, &[("channel", &channel), ("time", &time)]);
        let marker = match step.state {
            StepState::Done => Marker::Done,
            StepState::Caution => Marker::Caution(number),
            StepState::Now => Marker::Now(number),
            StepState::Later => Marker::Later(number),
        };
        self.step(ui, marker, Figure::within(text, &time), run);
    }

    fn spoken(&self, message: &SpokenMessage) -> String {
        let own_position = self.ship().position();
        match message {
            SpokenMessage::Mayday(distress) => {
                self.say_distress("say-mayday", &Address::AllShips, distress, own_position)
            }
            SpokenMessage::ReceivedMayday(distress) => {
                self.say_distress("say-received-mayday", &Address::AllShips, distress, None)
            }
            SpokenMessage::MaydayRelay(to, distress) => {
                self.say_distress("say-mayday-relay", to, distress, distress.known_position())
            }
            SpokenMessage::Cancel(alert_time) => {
                let time = alert_time.format("%H:%M").to_string();
                self.say(
                    "say-cancel",
                    &[("time", &time), ("position", &self.say_position(own_position))],
                )
            }
            SpokenMessage::Call(to, category) => {
                let key = match category {
                    Category::Urgency | Category::Distress => "say-pan-pan",
                    Category::Safety => "say-securite",
                    Category::Routine | Category::Business => "say-call",
                };
                self.say(
                    key,
                    &[("to", &self.say_to(to)), ("position", &self.say_position(own_position))],
                )
            }
            SpokenMessage::Answer(caller) => self.say("say-answer", &[("to", &self.say_who(caller.good()))]),
        }
    }

    fn say(&self, key: &str, more: &[(&str, &str)]) -> String {
        let settings = &self.view.settings;
        let mmsi = self.ship().mmsi.map(|mmsi| mmsi.to_string()).unwrap_or_default();
        let name = match settings.ship_name.trim() {
            "" => self.text("say-no-name"),
            name => name.to_uppercase(),
        };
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
}
