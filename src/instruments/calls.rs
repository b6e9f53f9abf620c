//! A radio's report of a call (DSC) and of its expansion (DSE), turned back into symbols.
//!
//! What a report cannot say, such as the sender of an area call, becomes damaged symbols.

use super::{Sentence, Unusable};
use crate::dsc::{Coded, Mmsi, Symbol, symbols::*};

const NO_INFORMATION: Symbol = Some(126);

#[derive(Clone, Debug, PartialEq)]
pub struct CallReport {
    pub symbols: Vec<Symbol>,
    pub expansion_follows: bool,
    pub talker: String,
    /// A DSE names the sender or, with some radios, the casualty.
    parties: [Vec<Symbol>; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub struct ExpansionReport {
    /// Specifiers and their data, without the end of sequence.
    pub symbols: Vec<Symbol>,
    pub is_last: bool,
    pub talker: String,
    party: Vec<Symbol>,
}

impl CallReport {
    pub fn read(sentence: &Sentence, own: Option<Mmsi>) -> Result<Self, Unusable> {
        let field = |number| sentence.field(number);
        let format = code(field(1)).ok_or(Unusable::Field("format specifier"))?;
        let caller = if format == FORMAT_AREA {
            pairs_or(field(2), 5, 99)
        } else {
            identity(field(2))
        };
        let casualty = Some(field(8))
            .filter(|digits| digits.contains(|c| c != '0'))
            .map(identity);
        let or = |text: &str, absent: u8| if text.is_empty() { Some(absent) } else { code(text) };
        let distress = |nature: &str| {
            [
                vec![or(nature, NATURE_UNDESIGNATED)],
                pairs_or(field(6), 5, 99),
                pairs_or(field(7), 2, 88),
                vec![or(field(5), 126)],
            ]
            .concat()
        };
        let (address, sender) = match format {
            FORMAT_AREA => (caller.clone(), vec![None; 5]),
            FORMAT_ALERT | FORMAT_ALL_SHIPS => (Vec::new(), caller.clone()),
            FORMAT_GROUP => (vec![None; 5], caller.clone()),
            _ => (
                own.map_or(vec![None; 5], |own| own.encode().into_iter().map(Some).collect()),
                caller.clone(),
            ),
        };
        let end = match field(10).to_ascii_uppercase().as_str() {
            "R" => END_REQUEST,
            "B" => END_ANSWER,
            "" if format == FORMAT_INDIVIDUAL => END_REQUEST,
            _ => END_PLAIN,
        };
        let symbols = match (format, &casualty, code(field(4))) {
            (FORMAT_ALERT, None, _) => [
                vec![Some(FORMAT_ALERT)],
                sender,
                distress(field(4)),
                vec![Some(END_PLAIN)],
            ]
            .concat(),
            // A cancel is reported as an alert whose casualty field repeats its sender.
            (FORMAT_ALERT, Some(casualty), _) => {
                let role = if *casualty == sender {
                    TELECOMMAND_DISTRESS_ACK
                } else {
                    TELECOMMAND_DISTRESS_RELAY
                };
                let nature = if field(9).is_empty() { field(4) } else { field(9) };
                [
                    vec![Some(FORMAT_ALL_SHIPS), Some(CATEGORY_DISTRESS)],
                    sender,
                    vec![Some(role)],
                    casualty.clone(),
                    distress(nature),
                    vec![Some(END_PLAIN)],
                ]
                .concat()
            }
            (_, _, role @ Some(TELECOMMAND_DISTRESS_ACK | TELECOMMAND_DISTRESS_RELAY)) => {
                let casualty = casualty.clone().unwrap_or(vec![NO_INFORMATION; 5]);
                [
                    vec![Some(format)],
                    address,
                    vec![or(field(3), CATEGORY_DISTRESS)],
                    sender,
                    vec![role],
                    casualty,
                    distress(field(9)),
                    vec![Some(end)],
                ]
                .concat()
            }
            (_, _, purpose) => {
                let head = [
                    vec![Some(format)],
                    address,
                    vec![code(field(3))],
                    sender,
                    vec![or(field(4), 126), or(field(5), 126)],
                ];
                let message = match (purpose, field(6)) {
                    (Some(TELECOMMAND_POSITION), "") if end == END_ANSWER => vec![NO_INFORMATION; 8],
                    (Some(TELECOMMAND_POSITION), digits) if !digits.is_empty() && end != END_REQUEST => {
                        [pairs_or(digits, 5, 99), vec![NO_INFORMATION], pairs_or(field(7), 2, 88)].concat()
                    }
                    (Some(TELECOMMAND_POSITION), _) => vec![NO_INFORMATION; 6],
                    (_, digits) => frequencies(digits),
                };
                [head.concat(), message, vec![Some(end)]].concat()
            }
        };
        Ok(Self {
            symbols,
            expansion_follows: field(11).eq_ignore_ascii_case("E"),
            talker: sentence.talker().to_owned(),
            parties: [caller, casualty.unwrap_or_default()],
        })
    }

    pub fn is_expanded_by(&self, expansion: &ExpansionReport) -> bool {
        self.parties.contains(&expansion.party)
    }
}

impl ExpansionReport {
    pub fn read(sentence: &Sentence) -> Result<Self, Unusable> {
        let mut symbols = Vec::new();
        for number in (5..sentence.field_count())
            .step_by(2)
            .filter(|&number| !sentence.field(number).is_empty())
        {
            let specifier = code(sentence.field(number)).ok_or(Unusable::Field("expansion code"))?;
            symbols.extend(expansion_field(specifier, sentence.field(number + 1)));
        }
        if symbols.is_empty() {
            return Err(Unusable::Field("expansion data"));
        }
        let part = |number| sentence.field(number).parse::<u8>().unwrap_or(1);
        Ok(Self {
            symbols,
            is_last: part(2) >= part(1),
            talker: sentence.talker().to_owned(),
            party: identity(sentence.field(4)),
        })
    }
}

/// A specifier and its data.
pub(super) fn expansion_field(specifier: u8, data: &str) -> Vec<Symbol> {
    // The position's refinement has eight digits. Speed, course and persons have four.
    let digits = match specifier {
        100 => 8,
        102 | 103 | 106 => 4,
        _ => 0,
    };
    let data = match data.strip_prefix('C') {
        // C10 asks for the data and C26 says that there is none.
        Some(command) => vec![code(command)],
        None if data.len() < digits / 2 => pairs(data),
        None => pairs(&format!("{data:0>digits$}")),
    };
    [vec![Some(specifier)], data].concat()
}

/// A symbol above 99 is written as its last two digits, or now and then in full.
fn code(text: &str) -> Symbol {
    code_of(text.parse().ok()?)
}

pub(super) fn code_of(number: u8) -> Symbol {
    match number {
        last_two @ 0..28 => Some(100 + last_two),
        whole @ 100..128 => Some(whole),
        _ => None,
    }
}

fn pairs(digits: &str) -> Vec<Symbol> {
    let pair = |chunk: &[u8]| match *chunk {
        [tens @ b'0'..=b'9', units @ b'0'..=b'9'] => Some((tens - b'0') * 10 + units - b'0'),
        _ => None,
    };
    digits.as_bytes().chunks(2).map(pair).collect()
}

/// Exactly `count` symbols: `unknown` for an empty field, damaged for one of the wrong length.
fn pairs_or(digits: &str, count: usize, unknown: u8) -> Vec<Symbol> {
    match digits.len() {
        0 => vec![Some(unknown); count],
        // Leading zeros may be left out. A position with no digit of latitude is taken to be cut short.
        length if length <= 2 * count && length + 4 >= 2 * count => pairs(&format!("{digits:0>0$}", 2 * count)),
        _ => vec![None; count],
    }
}

fn identity(digits: &str) -> Vec<Symbol> {
    match digits.len() {
        // Seven and eight digits are a coast station's nine and ten, without their leading zeros.
        7 | 9 => pairs(&format!("{digits:0>9}0")),
        8 if digits.ends_with('0') => pairs(&format!("00{digits}")),
        10 => pairs(digits),
        _ => vec![None; 5],
    }
}

pub(super) fn frequencies(digits: &str) -> Vec<Symbol> {
    let element = |symbols: &[Symbol]| {
        if symbols.iter().all(|&symbol| symbol == Some(26)) {
            vec![NO_INFORMATION; symbols.len()]
        } else {
            symbols.to_vec()
        }
    };
    let symbols = pairs(digits);
    match digits.len() {
        0 => vec![NO_INFORMATION; 6],
        1..=4 => frequencies(&format!("90{digits:0>4}")),
        5 | 9 | 11 => frequencies(&format!("0{digits}")),
        6 | 8 => [element(&symbols), vec![NO_INFORMATION; symbols.len()]].concat(),
        10 => [vec![Some(55)], symbols].concat(),
        12 | 16 => symbols.chunks(symbols.len() / 2).flat_map(element).collect(),
        _ => vec![None; 6],
    }
}
