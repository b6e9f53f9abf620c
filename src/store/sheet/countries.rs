//! Countries, as lists name them.

use std::{
    collections::{HashMap, HashSet},
    sync::LazyLock,
};

use crate::{dsc::Mmsi, store::text};

/// What seafaring countries call themselves, and other names that our tables lack. Written by a model.
const OTHER_NAMES: &str = "\
    Great Britain, England, Scotland, Wales, Northern Ireland, Holland, Korea, Shqipëria, \
    Österreich, België, Belgique, Беларусь, България, Κύπρος, Deutschland, საქართველო, Danmark, \
    Suomi, Føroyar, Ελλάδα, Ελλάς, Hellas, Magyarország, Nederland, Italia, Éire, Ísland, \
    Lëtzebuerg, Norge, Noreg, Polska, Crna Gora, România, Sverige, Slovensko, Schweiz, Svizzera, \
    Česko, Türkiye, Україна, Россия, Latvija, Eesti, Lietuva, Slovenija, Srbija, Hrvatska, Cymru, \
    Kalaallit Nunaat, Grønland, Brasil, Aotearoa, Pilipinas, Việt Nam, 中国, 中國, 台灣, 香港, 日本, 대한민국, 한국, \
    ประเทศไทย, भारत, ישראל, ایران, مصر, المغرب, الجزائر, تونس, السعودية, الإمارات";

/// ISO 3166-1, and after `ZWE` some others that are in use.
const THREE_LETTER_CODES: &str = "\
    ABW AFG AGO AIA ALA ALB AND ARE ARG ARM ASM ATA ATF ATG AUS AUT AZE BDI BEL BEN BES BFA BGD BGR BHR BHS BIH BLM \
    BLR BLZ BMU BOL BRA BRB BRN BTN BVT BWA CAF CAN CCK CHE CHL CHN CIV CMR COD COG COK COL COM CPV CRI CUB CUW CXR \
    CYM CYP CZE DEU DJI DMA DNK DOM DZA ECU EGY ERI ESH ESP EST ETH FIN FJI FLK FRA FRO FSM GAB GBR GEO GGY GHA GIB \
    GIN GLP GMB GNB GNQ GRC GRD GRL GTM GUF GUM GUY HKG HMD HND HRV HTI HUN IDN IMN IND IOT IRL IRN IRQ ISL ISR ITA \
    JAM JEY JOR JPN KAZ KEN KGZ KHM KIR KNA KOR KWT LAO LBN LBR LBY LCA LIE LKA LSO LTU LUX LVA MAC MAF MAR MCO MDA \
    MDG MDV MEX MHL MKD MLI MLT MMR MNE MNG MNP MOZ MRT MSR MTQ MUS MWI MYS MYT NAM NCL NER NFK NGA NIC NIU NLD NOR \
    NPL NRU NZL OMN PAK PAN PCN PER PHL PLW PNG POL PRI PRK PRT PRY PSE PYF QAT REU ROU RUS RWA SAU SDN SEN SGP SGS \
    SHN SJM SLB SLE SLV SMR SOM SPM SRB SSD STP SUR SVK SVN SWE SWZ SXM SYC SYR TCA TCD TGO THA TJK TKL TKM TLS TON \
    TTO TUN TUR TUV TWN TZA UGA UKR UMI URY USA UZB VAT VCT VEN VGB VIR VNM VUT WLF WSM YEM ZAF ZMB ZWE HOL GER DEN \
    NED POR GRE SUI CRO ENG SCO UAE RSA";

/// The names in our three languages, by maritime identification digits.
static BY_DIGITS: LazyLock<HashMap<u16, Vec<String>>> = LazyLock::new(|| {
    let tables = [
        include_str!("../../../locales/en/countries.ftl"),
        include_str!("../../../locales/es/countries.ftl"),
        include_str!("../../../locales/fr/countries.ftl"),
    ];
    let mut names: HashMap<u16, Vec<String>> = HashMap::new();
    for line in tables.into_iter().flat_map(str::lines) {
        if let Some((digits, name)) = line.trim_start_matches("country-").split_once(" = ")
            && let Ok(digits) = digits.parse()
        {
            names.entry(digits).or_default().push(key(name));
        }
    }
    names
});

static NAMES: LazyLock<HashSet<String>> = LazyLock::new(|| {
    let ours = BY_DIGITS.values().flatten().cloned();
    ours.chain(OTHER_NAMES.split(", ").map(key)).collect()
});

/// Lists add to a name in their own ways: `Azores (Portugal)`, `Korea, Republic of`.
fn key(name: &str) -> String {
    let name = text::folded(name.split(['(', ',']).next().unwrap_or_default());
    let name = name.trim().trim_start_matches("the ");
    name.trim_end_matches(" of america").to_owned()
}

pub fn is_name(cell: &str) -> bool {
    NAMES.contains(&key(cell))
}

pub fn is_three_letter_code(cell: &str) -> bool {
    THREE_LETTER_CODES.split(' ').any(|code| code == cell)
}

fn flag_names(mmsi: Mmsi) -> Option<&'static Vec<String>> {
    BY_DIGITS.get(&mmsi.country_digits()?)
}

pub fn has_assigned_digits(mmsi: Mmsi) -> bool {
    flag_names(mmsi).is_some()
}

/// Whether it is known to be another country than the station's own, as for a British yacht named Georgia.
pub fn is_foreign_to(mmsi: Mmsi, cell: &str) -> bool {
    let name = key(cell);
    flag_names(mmsi).is_some_and(|own| !own.contains(&name)) && BY_DIGITS.values().flatten().any(|it| *it == name)
}
