//! The expansion sequence of ITU-R M.821, which follows a call and adds to it.
//!
//! Only the position refinement is laid out in M.493-16 (Table A1-4.11). The other fields are
//! as open implementations have them; M.821 itself was not available.

use super::{
    End,
    sequence::{self, Symbol, number, pairs},
};

const REFINEMENT: u8 = 100;
const ALPHABET: &[u8; 42] = b"0123456789?ABCDEFGHIJKLMNOPQRSTUVWXYZ.,-/ ";

#[derive(Clone, Debug, PartialEq)]
pub enum Extra {
    /// Four more decimals of the minutes of latitude and of longitude.
    Refinement(u16, u16),
    Knots(f64),
    Course(f64),
    Name(String),
    Persons(u16),
}

impl Extra {
    /// The fields that are whole and understood. Requests and "not available" give none.
    pub fn read(expansion: &[Symbol]) -> Vec<Self> {
        let body = expansion.split_last().map_or(expansion, |(_, body)| body);
        body.chunk_by(|_, next| !matches!(next, Some(100..=106)))
            .filter_map(|field| Self::field(&sequence::whole(field)?))
            .collect()
    }

    fn field(symbols: &[u8]) -> Option<Self> {
        let four_digits = |data: &[u8]| number(data).map(|n| n as u16);
        match symbols.split_first()? {
            (&REFINEMENT, data @ [_, _, _, _]) => {
                Some(Self::Refinement(four_digits(&data[..2])?, four_digits(&data[2..])?))
            }
            (102, data @ [_, _]) => Some(Self::Knots(f64::from(four_digits(data)?) / 10.0)),
            (103, data @ [_, _]) => Some(Self::Course(f64::from(four_digits(data)?) / 10.0)),
            (104, data @ [_, ..]) => {
                let letter = |&code: &u8| ALPHABET.get(usize::from(code)).copied().map(char::from);
                data.iter().map(letter).collect::<Option<String>>().map(Self::Name)
            }
            (106, data @ [_, _]) => four_digits(data).map(Self::Persons),
            _ => None,
        }
    }
}

pub fn refinement(expansion: &[Symbol]) -> Option<(u16, u16)> {
    Extra::read(expansion).into_iter().find_map(|extra| match extra {
        Extra::Refinement(lat, lon) => Some((lat, lon)),
        _ => None,
    })
}

/// An expansion ends as its call does.
pub fn refining((lat, lon): (u16, u16), end: End) -> Vec<Symbol> {
    let symbols = [
        vec![REFINEMENT],
        pairs(lat.into(), 2),
        pairs(lon.into(), 2),
        vec![end as u8],
    ];
    symbols.concat().into_iter().map(Some).collect()
}
