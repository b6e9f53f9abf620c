//! English, French and Spanish. `fit` checks each of them on every screen that is pictured.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use fluent_bundle::FluentResource;
use strum::IntoEnumIterator;

use super::fixture::Fixture;
use crate::{
    dsc::Band,
    store::Language,
    ui::words::{Words, sources},
};

/// Each key, with the names of its arguments.
fn keys(language: Language) -> BTreeMap<&'static str, BTreeSet<&'static str>> {
    let mut keys = BTreeMap::new();
    for source in sources(language) {
        assert!(
            FluentResource::try_new(source.to_owned()).is_ok(),
            "a file of {language:?} cannot be read"
        );
        for (key, text) in source
            .lines()
            .filter(|line| !line.starts_with('#'))
            .filter_map(|line| line.split_once(" = "))
        {
            let arguments = text
                .split('$')
                .skip(1)
                .filter_map(|rest| rest.split([' ', '}']).next())
                .collect();
            assert!(keys.insert(key, arguments).is_none(), "{language:?} has {key} twice");
        }
    }
    keys
}

#[test]
fn no_locale_lacks_a_key_or_an_argument() {
    let english = keys(Language::En);
    for language in Language::iter() {
        let theirs = keys(language);
        let differing: Vec<_> = english
            .keys()
            .chain(theirs.keys())
            .filter(|key| english.get(*key) != theirs.get(*key))
            .collect();
        assert!(differing.is_empty(), "{language:?}: {differing:?}");
        let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("locales")
            .join(<&str>::from(language));
        assert_eq!(
            fs::read_dir(folder).unwrap().count(),
            sources(language).count(),
            "every file is loaded"
        );
    }
}

#[test]
fn every_advised_step_has_its_text() {
    let english = keys(Language::En);
    for step in crate::controller::StepKind::iter() {
        let key = format!("advice-{}", <&str>::from(step));
        assert!(english.contains_key(key.as_str()), "{key}");
    }
}

#[test]
fn what_a_translation_lacks_or_garbles_is_shown_in_english() {
    let words = Words::over_english(Language::Fr, ["back = Retour\nnever = { Jamais\n"].into_iter());
    assert_eq!(
        ["back", "never", "silence"].map(|key| words.get(key)),
        ["Retour", "Never", "Silence"]
    );
}

/// This covers the screens that no picture shows, and those that mix in an exercise's own words.
#[test]
fn no_screen_has_a_sentence_written_into_its_code() {
    let mut paths = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src/ui")];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(
                fs::read_dir(path)
                    .unwrap()
                    .map(|it| it.unwrap().path())
                    .filter(|it| !it.ends_with("tests")),
            );
            continue;
        }
        for line in fs::read_to_string(&path)
            .unwrap()
            .lines()
            .filter(|line| !line.trim().starts_with("//"))
        {
            let is_prose = |text: &str| matches!(text.as_bytes(), [b'A'..=b'Z', b'a'..=b'z', ..]);
            let prose = line
                .split('"')
                .skip(1)
                .step_by(2)
                .find(|text| is_prose(text) && *text != "Watchkeeper");
            assert_eq!(prose, None, "in {}", path.display());
        }
    }
}

#[test]
fn the_language_is_the_first_of_the_systems_that_we_have() {
    let among = |locales: &[&str]| Language::among(locales.iter().map(ToString::to_string));
    assert_eq!(among(&["fr-CA", "en"]), Language::Fr);
    assert_eq!(among(&["ca-ES", "es_ES.UTF-8"]), Language::Es);
    assert_eq!(
        [among(&["C"]), among(&["fry"]), among(&[""]), among(&[])],
        [Language::En; 4]
    );
}

#[test]
fn the_language_changes_while_running_and_the_words_to_speak_do_not() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.state().app.system_language = Language::Es;
    fixture.settle().press("Ajustes").press("Pantalla").press("Français");
    assert_eq!(fixture.state().view.settings.screen.language, Some(Language::Fr));
    fixture.hold_distress().wait(4);
    assert!(fixture.shows("Notre alerte de détresse") && fixture.shows("MAYDAY, MAYDAY, MAYDAY\nTHIS IS"));
    assert!(
        fixture
            .press("Réglages")
            .press("Écran")
            .press("Celle du système")
            .shows("Idioma")
    );
}
