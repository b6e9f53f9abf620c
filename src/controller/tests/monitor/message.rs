//! The monitor's own reading of a distress call, straight from Tables A1-4.1 to A1-4.4.

pub type Symbol = Option<u8>;
pub type Identity = [Symbol; 5];

pub const US: Identity = [Some(20), Some(0), Some(0), Some(0), Some(10)];
pub const UNKNOWN: Identity = [Some(126); 5];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Alert,
    Relay,
    Ack,
    RelayAck,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum To {
    All,
    Area([Symbol; 5]),
    Group(Identity),
    Station(Identity),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message {
    /// `None` if the symbols that tell are lost or odd.
    pub role: Option<Role>,
    pub to: To,
    pub from: Identity,
    pub casualty: Identity,
    pub nature: Symbol,
    pub place: [Symbol; 5],
    pub time: [Symbol; 2],
    pub mode: Symbol,
    /// No symbol was lost.
    pub whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub lat: f64,
    pub lon: f64,
}

impl Place {
    /// By the spherical law of cosines.
    pub fn miles_to(self, other: Self) -> f64 {
        let (a, b, apart) = (
            self.lat.to_radians(),
            other.lat.to_radians(),
            (self.lon - other.lon).to_radians(),
        );
        (a.sin() * b.sin() + a.cos() * b.cos() * apart.cos())
            .min(1.0)
            .acos()
            .to_degrees()
            * 60.0
    }
}

/// Whether no symbol that both have differs.
pub fn agree(a: &[Symbol], b: &[Symbol]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_none() || b.is_none() || a == b)
}

pub fn is_device(identity: &Identity) -> bool {
    identity[0] == Some(97) && identity[1].is_some_and(|pair| pair / 10 == 2)
}

fn digits(symbols: &[Symbol]) -> Option<u64> {
    symbols.iter().try_fold(0, |sum, pair| {
        Some(sum * 100 + u64::from(pair.filter(|&pair| pair < 100)?))
    })
}

impl Message {
    /// `None` for a call that is not as long as a distress call.
    pub fn read(symbols: &[Symbol]) -> Option<Self> {
        let five = |at: usize| <[Symbol; 5]>::try_from(&symbols[at..at + 5]).unwrap();
        let (to, from_at) = match (symbols.len(), *symbols.first()?) {
            (16, Some(112)) => (To::All, 1),
            (23, Some(116)) => (To::All, 2),
            (28, Some(102)) => (To::Area(five(1)), 7),
            (28, Some(114)) => (To::Group(five(1)), 7),
            (28, Some(120)) => (To::Station(five(1)), 7),
            _ => return None,
        };
        let nature_at = symbols.len() - 10;
        let role = match (symbols[from_at - 1], symbols[from_at + 5], symbols[nature_at + 9]) {
            _ if from_at == 1 => Some(Role::Alert),
            (Some(112), Some(110), Some(127)) => Some(Role::Ack),
            (Some(112), Some(112), Some(117 | 127)) => Some(Role::Relay),
            (Some(112), Some(112), Some(122)) => Some(Role::RelayAck),
            _ => None,
        };
        // An identity that arrived whole and is no number names nobody.
        let mut casualty = five(nature_at - 5);
        let is_odd = !casualty.contains(&None) && digits(&casualty).is_none();
        // The tenth digit is no part of an MMSI (§ 5.2).
        if digits(&casualty).is_some() {
            casualty[4] = casualty[4].map(|pair| pair / 10 * 10);
        }
        Some(Self {
            role,
            to,
            from: five(from_at),
            casualty: if is_odd { UNKNOWN } else { casualty },
            nature: symbols[nature_at],
            place: five(nature_at + 1),
            time: [symbols[nature_at + 6], symbols[nature_at + 7]],
            mode: symbols[nature_at + 8],
            whole: symbols.iter().all(Option::is_some),
        })
    }

    /// Whether there can be no doubt of who sent it, and about which event.
    pub fn is_certain(&self) -> bool {
        let named = |identity: &Identity| digits(identity).is_some_and(|digits| digits % 10 == 0);
        self.role.is_some()
            && named(&self.from)
            && (named(&self.casualty) || self.casualty == UNKNOWN)
            && matches!(self.nature, Some(100..=110))
    }

    pub fn calls_for_help(&self) -> bool {
        matches!(self.role, Some(Role::Alert | Role::Relay))
    }

    pub fn acknowledges(&self) -> bool {
        matches!(self.role, Some(Role::Ack | Role::RelayAck))
    }

    pub fn could_be_about(&self, casualty: &Identity, nature: Symbol) -> bool {
        agree(&self.casualty, casualty) && agree(&[self.nature], &[nature])
    }

    pub fn is_all_zeros(&self) -> bool {
        self.place == [Some(0); 5] && self.time == [Some(0); 2]
    }

    pub fn position(&self) -> Option<Place> {
        let digits = digits(&self.place).filter(|_| !self.is_all_zeros())?;
        let (quadrant, lat, lon) = (digits / 1_000_000_000, digits / 100_000 % 10_000, digits % 100_000);
        if quadrant > 3 || lat > 9000 || lon > 18_000 || lat % 100 > 59 || lon % 100 > 59 {
            return None;
        }
        let degrees = |digits: u64, negative: bool| {
            let size = (digits / 100) as f64 + (digits % 100) as f64 / 60.0;
            if negative { -size } else { size }
        };
        Some(Place {
            lat: degrees(lat, quadrant > 1),
            lon: degrees(lon, quadrant % 2 == 1),
        })
    }

    pub fn minute_of_day(&self) -> Option<i64> {
        match self.time {
            [Some(hour @ 0..24), Some(minute @ 0..60)] => Some(i64::from(hour) * 60 + i64::from(minute)),
            _ => None,
        }
    }

    /// For an area to the north and west, which is where the searches sail.
    pub fn is_to_an_area_around(&self, own: Place) -> bool {
        let To::Area(area) = self.to else { return false };
        let Some(digits) = digits(&area).filter(|digits| digits / 1_000_000_000 == 1) else {
            return false;
        };
        let (north, west) = ((digits / 10_000_000 % 100) as f64, -((digits / 10_000 % 1000) as f64));
        let (height, width) = ((digits / 100 % 100) as f64, (digits % 100) as f64);
        let possible = north <= 90.0 && west >= -180.0;
        possible && (north - height..north).contains(&own.lat) && (west..west + width).contains(&own.lon)
    }
}
