//! What a cell holds, to judge by its looks.

use super::countries;
use crate::store::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// Or a date in figures, or half of a position.
    Number,
    /// A date in words, a measure with its unit, a status, or an internet address.
    Detail,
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

const DATE_WORDS: &str = "\
    jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july august september \
    october november december janv janvier fev fevr fevrier mars avr avril mai juin juil juillet aout septembre \
    octobre novembre decembre ene enero febrero marzo abr abril mayo junio julio ago agosto septiembre octubre \
    noviembre dic diciembre mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday st \
    nd rd th er de of at a am pm h t z utc gmt lt";

const UNIT_WORDS: &str = "\
    ago hace il y a s sec min mins minute minutes minutos h hr hrs hour hours heure heures hora horas d day days \
    jour jours dia dias week weeks month months year years kn kt kts knots nm km m ft t gt dwt khz mhz";

const STATUSES: &str = "\
    moored, anchored, at anchor, aground, underway, under way, under way using engine, underway using engine, under \
    way sailing, underway sailing, not under command, restricted manoeuvrability, restricted maneuverability, \
    constrained by her draught, engaged in fishing, in port, at sea, berthed, alongside, ashore, stopped, laid up, \
    in service, out of service, active, inactive, online, offline, sold, scrapped, valid, expired, pending, \
    cancelled, undefined, not defined, none, null, n/a, tbc, today, yesterday, never, amarre, a quai, au mouillage, \
    au port, en mer, en route, echoue, actif, inactif, hier, amarrado, atracado, fondeado, navegando, en navegacion, \
    en puerto, varado, activo, inactivo, hoy, ayer";

impl Content {
    pub fn of(cell: &str) -> Self {
        let capitals = cell.bytes().filter(u8::is_ascii_uppercase).count();
        let digits = cell.bytes().filter(u8::is_ascii_digit).count();
        if is_number(cell) {
            Self::Number
        } else if countries::is_name(cell) {
            Self::Country
        } else if is_station_type(cell) {
            Self::StationType
        } else if is_detail(cell) {
            Self::Detail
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

fn is_detail(cell: &str) -> bool {
    let cell = text::folded(cell);
    let digits = cell.bytes().filter(u8::is_ascii_digit).count();
    let words = || cell.split(|it: char| !it.is_alphabetic()).filter(|it| !it.is_empty());
    let is_made_of = |list: &str| words().all(|word| list.split(' ').any(|known| known == word));
    // `May 2` and `M 2` may be names.
    let begins_with_digit = cell.starts_with(|it: char| it.is_ascii_digit());
    let is_date = (begins_with_digit || digits > 3) && is_made_of(DATE_WORDS);
    let is_measure = (begins_with_digit || (digits > 0 && words().count() > 1)) && is_made_of(UNIT_WORDS);
    let is_address = cell.contains("://") || (cell.contains('@') && cell.contains('.') && !cell.contains(' '));
    is_date || is_measure || is_address || STATUSES.split(", ").any(|status| status == cell)
}

/// Whether a few capitals can be spoken as a word, as `ARGO` and `SWAN` can, and most call signs cannot.
pub fn is_pronounceable(capitals: &str) -> bool {
    const STARTS: &str = "BL BR CH CL CR DR FL FR GL GR KL KR PH PL PR SC SH SK SL SM SN SP ST SW TH TR TW WH WR";
    const ENDS: &str = "CH CK FF FT LD LF LK LL LM LT MP ND NG NK NN NS NT NX RD RK RL RM RN RS RT SH SK SP SS ST TH \
        TT WK WL WN";
    let fits = |run: &str, pairs: &str| run.len() < 2 || pairs.split(' ').any(|pair| pair == run);
    let consonants: Vec<&str> = capitals.split(['A', 'E', 'I', 'O', 'U', 'Y']).collect();
    matches!(consonants[..], [start, .., end] if fits(start, STARTS) && fits(end, ENDS))
}

fn is_station_type(cell: &str) -> bool {
    let cell = text::folded(cell);
    let mut words = cell.split([' ', '-', '/']).filter(|word| !word.is_empty()).peekable();
    words.peek().is_some() && words.all(|word| TYPE_WORDS.split(' ').any(|known| known == word))
}
