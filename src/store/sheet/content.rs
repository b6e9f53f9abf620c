//! What a cell holds, to judge by its looks.

use std::{collections::HashSet, sync::LazyLock};

use crate::store::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// Or a date, or half of a position.
    Number,
    /// Two or three capitals, as for a country.
    Code,
    CallSign,
    /// `GBTT` is a call sign and `ANNA` a name.
    FourCapitals,
    Country,
    StationType,
    Words,
}

/// The words that the types of ships and stations are made of, in our three languages.
const TYPE_WORDS: &str = "ship vessel boat craft coast coastal station group cargo general container bulk carrier \
    tanker oil chemical passenger ferry cruise fishing trawler tug towing pilot pleasure sailing sail sailboat yacht \
    motor dredger military sar hsc ro other unknown base aton mrcc mrsc jrcc vts yes no true false navire bateau \
    cotiere groupe peche plaisance voilier remorqueur petrolier passagers buque barco costera estacion grupo carga \
    pesca pesquero recreo velero remolcador petrolero pasaje";

static COUNTRIES: LazyLock<HashSet<String>> = LazyLock::new(|| {
    let tables = [
        include_str!("../../../locales/en/countries.ftl"),
        include_str!("../../../locales/es/countries.ftl"),
        include_str!("../../../locales/fr/countries.ftl"),
    ];
    let lines = tables.into_iter().flat_map(str::lines);
    let names = lines.filter_map(|line| line.split_once(" = ")).map(|(_, name)| name);
    let also = ["Great Britain", "England", "Scotland", "Wales", "Holland", "Korea"];
    names.chain(also).map(country_key).collect()
});

/// Lists add to a name in their own ways: `Azores (Portugal)`, `Korea, Republic of`.
fn country_key(name: &str) -> String {
    let name = text::folded(name.split(['(', ',']).next().unwrap_or_default());
    let name = name.trim().trim_start_matches("the ");
    name.trim_end_matches(" of america").to_owned()
}

impl Content {
    pub fn of(cell: &str) -> Self {
        let capitals = cell.bytes().filter(u8::is_ascii_uppercase).count();
        let digits = cell.bytes().filter(u8::is_ascii_digit).count();
        if is_number(cell) {
            Self::Number
        } else if COUNTRIES.contains(&country_key(cell)) {
            Self::Country
        } else if is_station_type(cell) {
            Self::StationType
        } else if capitals + digits != cell.len() {
            Self::Words
        } else {
            // The forms of Radio Regulations Article 19, such as MABC7, 9HA1234 and WDC1234.
            match (capitals, digits) {
                (2 | 3, 0) => Self::Code,
                (4, 0) => Self::FourCapitals,
                (1..=3, 1..=5) | (4, 1) => Self::CallSign,
                _ => Self::Words,
            }
        }
    }
}

fn is_number(cell: &str) -> bool {
    let is_mark = |letter: char| letter.is_ascii_digit() || " +-.,:/()%'\"′″’°ºNSEWOTZ".contains(letter);
    let digits = cell.bytes().filter(u8::is_ascii_digit).count();
    let letters = cell.bytes().filter(u8::is_ascii_alphabetic).count();
    digits > letters && cell.trim_start_matches("IMO").chars().all(is_mark)
}

fn is_station_type(cell: &str) -> bool {
    let cell = text::folded(cell);
    let mut words = cell.split([' ', '-', '/']).filter(|word| !word.is_empty()).peekable();
    words.peek().is_some() && words.all(|word| TYPE_WORDS.split(' ').any(|known| known == word))
}
