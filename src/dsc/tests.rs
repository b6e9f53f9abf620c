use proptest::prelude::*;

use super::{UnreadableCall as Unreadable, *};
use crate::testing::{seeded, shared_rows};

fn read(symbols: &str) -> Call {
    Call::read(&symbols.parse().unwrap()).unwrap()
}

/// One call of each row shape in Tables A1-4.1 to A1-4.10.2, and whether a Class A ship may send
/// it on VHF and on MF. `M` is an identity and `P` a position with its time.
const TABLES: [(&str, Kind, bool, bool); 38] = [
    ("112 M 100 P 100 127", Kind::DistressAlert, true, false),
    ("112 M 110 P 109 127", Kind::DistressAlert, false, true),
    ("112 M 110 P 126 127", Kind::DistressAlert, false, false),
    ("112 M 105 P 113 127", Kind::DistressAlert, false, false),
    (
        "116 112 M 110 20 0 0 0 30 105 P 100 127",
        Kind::DistressAck,
        true,
        false,
    ),
    (
        "116 112 M 110 20 0 0 0 30 112 P 126 127",
        Kind::DistressAck,
        true,
        false,
    ),
    ("116 112 M 110 M 105 P 109 127", Kind::DistressCancel, false, true),
    (
        "120 M 112 M 112 126 126 126 126 126 107 P 100 117",
        Kind::DistressRelay,
        true,
        false,
    ),
    ("120 M 112 M 112 M 110 P 126 117", Kind::DistressRelay, false, false),
    ("114 M 112 M 112 M 110 P 126 127", Kind::DistressRelay, false, false),
    ("116 112 M 112 M 105 P 100 127", Kind::DistressRelay, true, false),
    ("116 112 M 112 M 105 P 109 127", Kind::DistressRelay, false, false),
    (
        "102 15 20 10 5 8 112 M 112 M 105 P 109 127",
        Kind::DistressRelay,
        false,
        true,
    ),
    (
        "102 15 20 10 5 8 112 M 112 M 105 P 100 127",
        Kind::DistressRelay,
        false,
        false,
    ),
    ("120 M 112 M 112 M 105 P 109 122", Kind::DistressRelayAck, false, true),
    ("114 M 112 M 112 M 110 P 126 122", Kind::DistressRelayAck, true, false),
    ("116 110 M 100 111 90 0 16 126 126 126 127", Kind::Call, true, false),
    ("116 108 M 101 126 90 0 23 126 126 126 127", Kind::Call, false, false),
    ("116 108 M 109 126 2 18 20 2 18 20 127", Kind::Call, false, false),
    (
        "102 15 20 10 5 8 108 M 109 126 2 18 20 126 126 126 127",
        Kind::Call,
        false,
        true,
    ),
    (
        "102 15 20 10 5 8 108 M 113 126 2 17 45 126 126 126 127",
        Kind::Call,
        false,
        false,
    ),
    ("120 M 110 M 109 126 55 15 2 0 4 10 117", Kind::Call, false, true),
    (
        "120 M 100 M 115 126 41 25 21 65 126 126 126 126 117",
        Kind::Call,
        false,
        true,
    ),
    ("120 M 100 M 109 126 30 4 1 126 126 126 117", Kind::Call, false, false),
    (
        "120 M 100 M 106 126 90 10 78 126 126 126 122",
        Kind::CallAck,
        true,
        false,
    ),
    ("120 M 108 M 104 109 90 0 6 126 126 126 122", Kind::Unable, true, false),
    (
        "120 M 108 M 121 126 126 126 126 126 126 126 117",
        Kind::PositionRequest,
        true,
        true,
    ),
    (
        "120 M 108 M 121 126 15 2 0 4 10 126 11 58 122",
        Kind::PositionReport,
        true,
        true,
    ),
    (
        "120 M 108 M 118 126 126 126 126 126 126 126 122",
        Kind::TestAck,
        true,
        true,
    ),
    ("114 M 100 M 113 126 8 39 65 126 126 126 127", Kind::Call, false, true),
    (
        "120 M 100 M 103 126 126 126 126 126 126 126 117",
        Kind::Polling,
        false,
        false,
    ),
    (
        "120 M 100 M 103 126 126 126 126 126 126 126 122",
        Kind::PollingAck,
        true,
        true,
    ),
    ("120 M 106 M 109 122 8 29 40 8 29 40 117", Kind::Call, false, true),
    ("120 M 106 M 104 102 55 15 2 0 4 10 122", Kind::Unable, false, true),
    ("120 M 106 M 100 126 90 0 6 126 126 126 117", Kind::Call, false, false),
    (
        "123 M 100 M 101 126 90 0 23 105 0 1 23 45 117",
        Kind::Call,
        false,
        false,
    ),
    (
        "123 M 100 M 109 126 55 15 2 0 4 10 106 0 12 34 56 117",
        Kind::Call,
        false,
        false,
    ),
    (
        "123 M 100 M 105 126 0 6 50 106 0 12 34 56 122",
        Kind::CallAck,
        false,
        false,
    ),
];

fn table_row(layout: &str) -> Sequence {
    layout
        .replace('M', "20 0 0 0 20")
        .replace('P', "15 2 0 4 10 11 58")
        .parse()
        .unwrap()
}

#[test]
fn every_layout_is_read_spelt_back_and_sent_only_where_the_tables_allow() {
    for (layout, kind, vhf, mf) in TABLES {
        let call = Call::read(&table_row(layout)).unwrap();
        assert_eq!((call.kind(), call.sequence()), (kind, table_row(layout)), "{layout}");
        let allowed = [Frequency::CHANNEL_70, Frequency::khz(2187.5)].map(|on| Sendable::new(call.clone(), on).is_ok());
        assert_eq!(allowed, [vhf, mf], "{layout}");
    }
}

#[test]
fn a_damaged_symbol_anywhere_is_kept_as_such_and_the_call_cannot_be_sent() {
    for (layout, ..) in TABLES.into_iter().filter(|(layout, ..)| !layout.starts_with("123")) {
        for place in 1..table_row(layout).symbols.len() {
            let mut sequence = table_row(layout);
            sequence.symbols[place] = None;
            let call = Call::read(&sequence).unwrap();
            // A distress call's category and role follow from the rest of it.
            if call.sequence() != table_row(layout) {
                assert_eq!(call.sequence(), sequence);
                assert_eq!(Sendable::new(call, Frequency::CHANNEL_70), Err(Forbidden::Damaged));
            }
        }
    }
}

#[test]
fn unreadable_calls_say_why() {
    let why = |layout| Call::read(&table_row(layout)).unwrap_err();
    assert_eq!(why("? M 105 P 100 127"), Unreadable::NoFormat);
    assert_eq!(why("112 M 111 P 100 127"), Unreadable::Unassigned(111));
    assert_eq!(why("120 M 100 M 100 126 90 117"), Unreadable::Layout);
}

#[test]
fn the_telephone_numbers_are_those_of_the_standards_example() {
    let number = |symbols| {
        read(&format!(
            "123 0 20 0 0 10 100 20 0 0 0 20 100 126 90 0 23 {symbols} 117"
        ))
        .general()
        .unwrap()
        .telephone
        .clone()
        .unwrap()
        .good()
        .unwrap()
        .0
    };
    assert_eq!(
        [number("105 0 1 23 45"), number("106 0 12 34 56")],
        ["0012345", "00123456"]
    );
}

#[test]
fn an_expansion_adds_to_the_size_of_the_position_in_every_quadrant() {
    let position = |symbols| {
        read(&format!(
            "112 20 0 0 0 20 105 {symbols} 11 58 100 127 + 100 45 89 0 7 127"
        ))
        .position()
        .unwrap()
        .to_string()
    };
    assert_eq!(position("4 23 10 83 12"), "42°31.4589'N 083°12.0007'E");
    assert_eq!(position("30 0 0 0 0"), "00°00.4589'S 000°00.0007'W");
    assert_eq!(position("29 0 1 80 0"), "90°00.0000'S 180°00.0000'E");
}

#[test]
fn other_expansion_fields_are_not_taken_for_a_position() {
    let sequence: Sequence =
        "112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127 + 104 19 25 24 11 102 1 25 106 0 12 100 126 127"
            .parse()
            .unwrap();
    assert_eq!(
        Extra::read(sequence.expansion.as_ref().unwrap()),
        [Extra::Name("IONA".to_owned()), Extra::Knots(12.5), Extra::Persons(12)]
    );
    assert_eq!(
        Call::read(&sequence).unwrap().position().unwrap().to_string(),
        "50°20'N 004°10'W"
    );
}

#[test]
fn characters_and_slots_are_as_the_standard_draws_them() {
    let bits = |symbol| {
        framing::character(symbol)
            .map(|bit| if bit { 'Y' } else { 'B' })
            .iter()
            .collect::<String>()
    };
    // Table A1-1.
    assert_eq!(
        [0, 1, 112, 125, 127].map(bits),
        ["BBBBBBBYYY", "YBBBBBBYYB", "BBBBYYYYBB", "YBYYYYYBBY", "YYYYYYYBBB"]
    );
    let slots = framing::slots(&[116, 1, 127], Some(&[100, 2, 127]));
    let stream = |first| slots.iter().copied().skip(first).step_by(2).collect::<Vec<u8>>();
    assert_eq!(
        stream(0),
        [
            125, 125, 125, 125, 125, 125, 116, 116, 1, 127, 10, 127, 127, 100, 2, 127, 25, 127, 127
        ]
    );
    assert_eq!(
        stream(1),
        [
            111, 110, 109, 108, 107, 106, 105, 104, 116, 116, 1, 127, 10, 126, 126, 100, 2, 127, 25
        ]
    );
}

#[test]
fn identities_tell_their_kind() {
    use StationKind::*;
    let kinds = [
        "200 000 001",
        "020000001",
        "002000001",
        "111200001",
        "820000001",
        "982000001",
        "992000001",
        "970000001",
        "972000001",
        "974000001",
    ];
    assert_eq!(
        kinds.map(|text| text.parse::<Mmsi>().unwrap().kind()),
        [
            Ship,
            Group,
            Coast,
            Aircraft,
            Handheld,
            Tender,
            AidToNavigation,
            Sart,
            ManOverboard,
            Epirb
        ]
    );
    assert_eq!(
        kinds.map(|text| text.parse::<Mmsi>().unwrap().country_digits()),
        std::array::from_fn(|index| (index < 7).then_some(200))
    );
    assert!(
        ["20000001", "2000000010", "+20000001", "000000000", "20000000l"]
            .iter()
            .all(|text| text.parse::<Mmsi>().is_err())
    );
}

#[test]
fn positions_are_read_as_people_type_them() {
    for text in [
        "50 15.2N 4 7.5W",
        "50 15,2 n, 4 7,5 w",
        "50°15'12\"N 4°7'30\"W",
        "N50°15.2' W004°07.5'",
        "50.2533333 -4.125",
        "50,2533333; -4,125",
        "50.2533333,-4.125",
        "50.2533333N 4.125W",
    ] {
        assert_eq!(
            text.parse::<Position>().map(|position| position.to_string()).as_deref(),
            Ok("50°15.2000'N 004°07.5000'W"),
            "{text}"
        );
    }
    for text in [
        "",
        "50",
        "50,25,4,125",
        "91 0",
        "0 181",
        "50 60N 4W",
        "4W 50N",
        "-50N 4W",
        "50.5 15N 4W",
        "nan inf",
        "50 15 4 7",
    ] {
        assert!(text.parse::<Position>().is_err(), "{text}");
    }
}

#[test]
fn channels_are_read_as_people_type_them() {
    let read = |text: &str| text.parse::<Frequency>().map(|frequency| frequency.to_string()).ok();
    let texts = [
        "6",
        "06",
        "Ch 1078",
        "2045",
        "8414,5 kHz",
        "8.291",
        "8.291 MHz",
        "12 MHz",
        "12521.65",
    ];
    assert_eq!(
        texts.map(|text| read(text).unwrap()),
        [
            "6", "6", "1078", "2045.0", "8414.5", "8291.0", "8291.0", "12000.0", "12521.65"
        ]
    );
    assert!(
        ["", "0", "-6", "six", "156.8 MHz", "inf"]
            .iter()
            .all(|text| read(text).is_none())
    );
}

#[test]
fn the_channel_plans_are_read_to_their_last_rows() {
    let workable = |band, text: &str, mode| ChannelPlan::International.is_workable(band, text.parse().unwrap(), mode);
    assert!(workable(Band::Vhf, "1086", Purpose::Data) && !workable(Band::Vhf, "1086", Purpose::Voice));
    assert!(ChannelPlan::Usa.is_workable(Band::Vhf, "61A".parse().unwrap(), Purpose::Voice));
    assert!(ChannelPlan::Canada.is_receive_only("25B".parse().unwrap()));
    assert!(workable(Band::MfHf, "25100", Purpose::SsbVoice) && !workable(Band::Mf, "4146", Purpose::SsbVoice));
    assert_eq!(
        plan::duplex(Frequency::Numbered(1221)).unwrap().to_string(),
        "12290.0/13137.0"
    );
    for on in plan::calling_frequencies(Band::MfHf)
        .into_iter()
        .chain([Frequency::CHANNEL_70])
    {
        for mode in [Purpose::SsbVoice, Purpose::Fec] {
            let proposals = ChannelPlan::International.proposals(on, mode);
            assert!(
                !proposals.is_empty() && !proposals.iter().any(|&channel| plan::is_distress(channel.into())),
                "{on}"
            );
        }
    }
}

#[test]
fn range_and_bearing_go_the_short_way_across_the_date_line() {
    // A degree of the equator is 111.319 km on WGS 84.
    let (miles, bearing) = Position::new(0.0, 179.5)
        .unwrap()
        .range_and_bearing(Position::new(0.0, -179.5).unwrap());
    assert!((miles - 111_319.49 / 1852.0).abs() < 1e-3 && (bearing - 90.0).abs() < 1e-6);
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_symbols_are_read_or_refused_and_what_is_read_spells_itself(
        row in 0..TABLES.len(),
        changes in prop::collection::vec((0..40usize, prop::option::of(0..128u8)), 0..6),
        length in 0..60usize,
        expansion in prop::option::of(prop::collection::vec(prop::option::of(0..128u8), 0..12)),
    ) {
        let mut sequence = Sequence { expansion, ..table_row(TABLES[row].0) };
        sequence.symbols.truncate(length);
        for (place, symbol) in changes {
            if let Some(old) = sequence.symbols.get_mut(place) {
                *old = symbol;
            }
        }
        if let Ok(call) = Call::read(&sequence) && let Ok(sendable) = Sendable::new(call.clone(), Frequency::CHANNEL_70) {
            prop_assert_eq!(Call::read(sendable.sequence()).unwrap().sequence(), call.sequence());
        }
    }

    #[test]
    fn a_position_survives_the_air_and_its_own_display(lat in -90.0..=90.0f64, lon in -180.0..=180.0f64) {
        let (position, mmsi) = (Position::new(lat, lon).unwrap(), Mmsi::new(200_000_001));
        let distress = Distress::new(Some(mmsi), Nature::Fire, Some(position), None, Purpose::Voice);
        let heard = Call::read(&Call::with_distress(Address::AllShips, mmsi, Role::Alert, distress, End::Plain).sequence()).unwrap();
        for copy in [heard.position().unwrap(), position.to_string().parse().unwrap()] {
            prop_assert!((copy.lat() - lat).abs() < 1e-6 && (copy.lon() - lon).abs() < 1e-6);
        }
    }

    #[test]
    fn typed_text_gives_a_value_in_range_or_an_error(text in "[-0-9 .,:;/°'\"NSEWkMHzché]{0,24}") {
        prop_assert!(text.parse::<Position>().is_ok_and(|p| p.lat().abs() <= 90.0 && p.lon().abs() <= 180.0) == text.parse::<Position>().is_ok());
        if let Ok(frequency) = text.parse::<Frequency>() {
            prop_assert_eq!(frequency.to_string().parse(), Ok(frequency));
        }
        if let Ok(time) = text.parse::<TimeOfDay>() {
            prop_assert_eq!(time.to_string().parse(), Ok(time));
        }
    }

    #[test]
    fn an_area_holds_its_whole_circle(lat in -70.0..70.0f64, lon in -180.0..180.0f64, miles in 1.0..300.0f64, bearing in 0.0..360.0f64) {
        let centre = Position::new(lat, lon).unwrap();
        // Annex B takes the width at the centre's latitude, which is right to a few percent.
        prop_assert!(Area::around(centre, miles).unwrap().contains(centre.moved(bearing, miles * 0.95)));
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_off_air_vhf_call_is_read_as_its_stated_kind() {
    let rows = shared_rows("channel70/calls.tsv");
    assert_eq!(rows.len(), 257);
    for row in rows {
        let call = read(&if row[4].is_empty() {
            row[3].clone()
        } else {
            format!("{} + {}", row[3], row[4])
        });
        let kind = match (call.kind(), &call.to) {
            (Kind::DistressAlert, _) => "distress alert",
            (Kind::DistressAck, _) => "distress ack",
            (Kind::DistressRelay | Kind::DistressRelayAck, _) => "distress relay",
            (Kind::Test | Kind::TestAck, _) => "test",
            (Kind::Polling | Kind::PollingAck, _) => "polling",
            (Kind::PositionRequest, _) => "position request",
            (_, Address::AllShips) => "all ships",
            _ => "individual",
        };
        assert_eq!(kind, row[2], "{}", row[3]);
        let whole = call
            .distress()
            .map_or_else(|| call.general().unwrap().message.is_good(), Distress::is_complete);
        assert!(whole && call.from.is_good() && call.to.is_good(), "{}", row[3]);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_off_air_hf_call_is_read_to_its_published_meaning() {
    for row in shared_rows("hf-calls.tsv") {
        let (sequence, meaning): (Sequence, _) = (row[0].parse().unwrap(), &row[3]);
        let call = Call::read(&sequence).unwrap();
        let Some(symbols) = sequence::whole(&sequence.symbols) else {
            continue;
        };
        assert_eq!(
            framing::ecc(&symbols).to_string() == row[1],
            row[2] == "yes",
            "{meaning}"
        );
        if row[2] != "yes" {
            continue;
        }
        let field = |name: &str| {
            meaning
                .rsplit_once(name)
                .map(|(_, rest)| rest.split(';').next().unwrap())
        };
        assert!(
            field("FROM: ")
                .unwrap()
                .contains(&call.from.good().unwrap().to_string()),
            "{meaning}"
        );
        let category = ["RTN", "SAF", "DIS"]
            .into_iter()
            .zip([Category::Routine, Category::Safety, Category::Distress])
            .find(|(name, _)| field("CAT: ") == Some(name));
        assert_eq!(call.category(), category.map(|(_, category)| category));
        assert_eq!(
            field("; EOS: "),
            Some(match call.end.good().unwrap() {
                End::Request => "REQ",
                End::Answer => "ACK",
                End::Plain => "EOS",
            })
        );
        match (&call.to, field("TO: ")) {
            (Address::Station(to), Some(stated)) => assert!(stated.contains(&to.good().unwrap().to_string())),
            (Address::Area(area), Some(stated)) => {
                assert!(
                    area.good().unwrap().to_string().starts_with(&stated[5..10]),
                    "{meaning}"
                )
            }
            (to, stated) => assert!(*to == Address::AllShips && stated.is_none_or(|stated| stated == "ALL SHIPS")),
        }
        if let Some(stated) = field("POS: ") {
            let ours = call
                .position()
                .unwrap()
                .to_string()
                .replace('°', ".")
                .replace('\'', "°");
            assert_eq!(ours, stated);
        }
        if let (Some(stated), Some(general)) = (meaning.split("; FREQ: ").nth(1), call.general()) {
            let Some(Message::Frequencies { receive, transmit }) = general.message.good() else {
                panic!("{meaning}")
            };
            // The publisher drops the thousands digit of a channel number.
            let ours = |frequency: Frequency| {
                if let Frequency::Vhf(n) = frequency {
                    format!("CH{}", n % 1000)
                } else {
                    format!("{:0>7}", frequency.to_string())
                }
            };
            assert!(
                stated.starts_with(
                    &[receive, transmit]
                        .into_iter()
                        .flatten()
                        .map(ours)
                        .collect::<Vec<_>>()
                        .join("/")
                ),
                "{meaning}"
            );
        }
    }
}

#[test]
fn a_duplex_channel_is_found_by_its_number_on_every_band() {
    // Radio Regulations Appendix 17, the ship's frequency of each band's first channel.
    let meant = |text: &str| plan::as_meant(Band::MfHf, text.parse().unwrap()).transmit.to_string();
    let expected = ["4065.0", "12230.0", "16360.0", "22000.0", "2201.0"];
    assert_eq!(["401", "1201", "ch1601", "ch2201", "2201"].map(meant), expected);
}

#[test]
fn a_frequency_of_zero_is_never_sent_since_it_would_read_as_none() {
    let heard: Sequence = "120 20 0 0 0 10 100 20 0 1 0 20 109 126 0 0 50 40 0 0 0 117"
        .parse()
        .unwrap();
    assert_eq!(
        Sendable::new(Call::read(&heard).unwrap(), Frequency::khz(2177.0)),
        Err(Forbidden::NotInTables)
    );
}

#[test]
fn no_call_proposes_a_dsc_distress_frequency_and_no_routine_call_a_distress_channel() {
    let (from, to) = (Mmsi::new(200_000_001), Mmsi::new(200_000_002));
    let routine = |working, on| Sendable::routine_call(from, to, working, on).is_ok();
    let on_vhf = [6, 16, 70, 0].map(|channel| routine(Frequency::Vhf(channel), Frequency::CHANNEL_70));
    assert_eq!(on_vhf, [true, false, false, false]);
    let on_mf = [2045.0, 2182.0, 2187.5].map(|khz| routine(Frequency::khz(khz), Frequency::khz(2177.0)));
    assert_eq!(on_mf, [true, false, false]);

    let safety = |channel| {
        let call = read(&format!("116 108 20 0 0 0 10 100 126 90 0 {channel} 126 126 126 127"));
        Sendable::new(call, Frequency::CHANNEL_70).is_ok()
    };
    assert_eq!([16, 70].map(safety), [true, false]);
}

#[test]
fn a_group_is_never_the_sender() {
    let alert = |from| Sendable::distress_alert(Mmsi::new(from), Nature::Fire, None, None, Frequency::CHANNEL_70);
    assert!(alert(200_000_001).is_ok());
    assert_eq!(alert(20_000_001), Err(Forbidden::NotInTables));
}

#[test]
fn an_acs_call_counts_at_most_five_more() {
    let sweep = |count| {
        let message = Message::Frequencies {
            receive: Some(Frequency::khz(4146.0)),
            transmit: Some(Frequency::khz(4146.0)),
        };
        let general = General::new(Category::Business, Purpose::SsbVoice, Detail::Remaining(count), message);
        let to = Mmsi::new(200_000_002).into();
        let call = Call::with_general(to, Mmsi::new(200_000_001), general, End::Request);
        Sendable::new(call, Frequency::khz(4177.5)).is_ok()
    };
    assert_eq!([5, 6, 255].map(sweep), [true, false, false]);
}
