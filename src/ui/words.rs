//! The text of the screens, from `locales/`.

use fluent_bundle::{FluentArgs, FluentBundle, FluentResource};

const ENGLISH: [&str; 3] = [
    include_str!("../../locales/en/training.ftl"),
    include_str!("../../locales/en/screens.ftl"),
    include_str!("../../locales/en/countries.ftl"),
];
/// The words of the Radio Regulations, which are not translated.
const SPOKEN: &str = include_str!("../../locales/spoken.ftl");

pub struct Words(FluentBundle<FluentResource>);

impl Words {
    pub fn new() -> Self {
        let mut bundle = FluentBundle::new("en".parse().into_iter().collect());
        bundle.set_use_isolating(false);
        for source in ENGLISH.into_iter().chain([SPOKEN]) {
            bundle.add_resource_overriding(
                FluentResource::try_new(source.to_owned()).unwrap_or_else(|(sound_part, _)| sound_part),
            );
        }
        Self(bundle)
    }

    pub fn get(&self, key: &str) -> String {
        self.fill(key, &[])
    }

    /// The text for one value of an enum: `name("nature", Nature::Fire)` is `nature-fire`.
    pub fn name(&self, kind: &str, value: impl Into<&'static str>) -> String {
        self.get(&format!("{kind}-{}", value.into()))
    }

    /// The flag state with these maritime identification digits, if they are anyone's.
    pub fn country(&self, digits: u16) -> Option<String> {
        Some(format!("country-{digits}")).filter(|key| self.0.has_message(key)).map(|key| self.get(&key))
    }

    /// A key that is missing shows as itself, and fails the tests.
    pub fn fill(&self, key: &str, values: &[(&str, &str)]) -> String {
        let pattern = self.0.get_message(key).and_then(|message| message.value());
        let arguments: FluentArgs = values.iter().copied().collect();
        let mut errors = Vec::new();
        let text = pattern.map(|pattern| self.0.format_pattern(pattern, Some(&arguments), &mut errors).into_owned());
        #[cfg(test)]
        assert!(text.is_some() && errors.is_empty(), "no text for {key}: {errors:?}");
        text.unwrap_or_else(|| key.to_owned())
    }
}
