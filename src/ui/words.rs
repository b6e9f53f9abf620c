//! The text of the screens, from `locales/`.

use fluent_bundle::{FluentArgs, FluentBundle, FluentResource};

use crate::store::Language;

macro_rules! in_each_language {
    ($($file:literal),*) => {
        &[$([
            include_str!(concat!("../../locales/en/", $file)),
            include_str!(concat!("../../locales/fr/", $file)),
            include_str!(concat!("../../locales/es/", $file)),
        ]),*]
    };
}

/// Each file, in the order of [`Language`].
const FILES: &[[&str; 3]] = in_each_language!(
    "screens.ftl",
    "training.ftl",
    "upkeep.ftl",
    "receivers.ftl",
    "inputs.ftl",
    "standby.ftl",
    "setup.ftl",
    "files.ftl",
    "countries.ftl"
);
/// The words of the Radio Regulations, which are not translated.
const SPOKEN: &str = include_str!("../../locales/spoken.ftl");

pub fn sources(language: Language) -> impl Iterator<Item = &'static str> {
    FILES.iter().map(move |file| file[language as usize])
}

pub struct Words {
    pub language: Language,
    pub(super) bundle: FluentBundle<FluentResource>,
}

impl Words {
    pub fn new(language: Language) -> Self {
        match language {
            Language::En => Self::over_english(language, std::iter::empty()),
            _ => Self::over_english(language, sources(language)),
        }
    }

    /// Whatever the translation lacks stays English.
    pub fn over_english(language: Language, translation: impl Iterator<Item = &'static str>) -> Self {
        let mut bundle = FluentBundle::new(<&str>::from(language).parse().into_iter().collect());
        bundle.set_use_isolating(false);
        for source in sources(Language::En).chain(translation).chain([SPOKEN]) {
            bundle.add_resource_overriding(
                FluentResource::try_new(source.to_owned()).unwrap_or_else(|(sound_part, _)| sound_part),
            );
        }
        Self { language, bundle }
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
        let key = format!("country-{digits}");
        if self.bundle.has_message(&key) {
            Some(self.get(&key))
        } else {
            None
        }
    }

    /// A key that is missing even in English shows as itself, and fails the tests.
    pub fn fill(&self, key: &str, values: &[(&str, &str)]) -> String {
        let pattern = self.bundle.get_message(key).and_then(|message| message.value());
        let arguments: FluentArgs = values.iter().copied().collect();
        let mut errors = Vec::new();
        let text = pattern.map(|pattern| {
            self.bundle
                .format_pattern(pattern, Some(&arguments), &mut errors)
                .into_owned()
        });
        #[cfg(test)]
        assert!(text.is_some() && errors.is_empty(), "no text for {key}: {errors:?}");
        text.unwrap_or_else(|| key.to_owned())
    }
}
