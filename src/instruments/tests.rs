use crate::controller::Ais;
use proptest::prelude::*;

use super::{ais::Assembler, *};
use crate::{
    dsc::{Call, Mmsi, Position, Sequence},
    store::fields,
    testing::{seeded, shared, shared_rows},
};

const OWN: Option<Mmsi> = Some(Mmsi::new(200_000_001));

fn checked(body: &str) -> String {
    format!(
        "{body}*{:02X}\r\n",
        body.bytes().skip(1).fold(0, |sum, byte| sum ^ byte)
    )
}

fn meaning(body: &str) -> Result<Meaning, Unusable> {
    Splitter::default()
        .feed(checked(body).as_bytes())
        .remove(0)
        .unwrap()
        .meaning(OWN)
}

fn fix(body: &str) -> Option<String> {
    match meaning(body) {
        Ok(Meaning::Fix(position, time, _)) => Some(format!(
            "{position} {}",
            time.map(|time| time.to_string()).unwrap_or_default()
        )),
        _ => None,
    }
}

#[test]
fn each_position_sentence_is_read_from_any_talker() {
    let sentences = [
        "$GPRMC,115830.00,A,5015.2000,N,00407.5000,W,5.0,90.0,010126,,,A",
        "$IIRMC,115830,A,5015.2,N,00407.5,W,,,99-999,,",
        "$GNRMC,115830.123,A,5015.200000,N,00407.500000,W,0.1,,010126,,,D,V",
        "$INGGA,115830,5015.2,N,00407.5,W,2,,,,,,,,",
        "$ECGLL,5015.2,N,00407.5,W,115830,A",
        "$GPGLL,5015.2,N,407.5,W,115830,A",
        "$GPGLL,05015.2,n,0407.5,w,115830.,a",
        "$LCGLL,5015.2,N,00407.5,W,115830",
        "$GPGGA,115830,5015.2,N,407.5,W,01",
        "$GAGNS,115830.00,5015.2,N,00407.5,W,NAN,08,0.9,5.0,47.0,,",
    ];
    for sentence in sentences {
        assert_eq!(
            fix(sentence).as_deref(),
            Some("50°15.2000'N 004°07.5000'W 11:58"),
            "{sentence}"
        );
    }
}

#[test]
fn a_void_simulated_estimated_or_impossible_fix_is_never_used() {
    let sentences = [
        "$GPRMC,115830,V,5015.2,N,00407.5,W,,,010126,,,A",
        "$GPRMC,115830,A,5015.2,N,00407.5,W,,,010126,,,S",
        "$GPRMC,115830,A,5015.2,N,00407.5,W,,,010126,,,E",
        "$GPRMC,115830,A,5015.2,N,00407.5,W,,,010126,,,N",
        "$GPGGA,115830,5015.2,N,00407.5,W,0,,,,,,,,",
        "$GPGGA,115830,5015.2,N,00407.5,W,6,,,,,,,,",
        "$GPGGA,115830,5015.2,N,00407.5,W,8,,,,,,,,",
        "$GPGLL,5015.2,N,00407.5,W,115830,V,A",
        "$GPGLL,5015.2,N,00407.5,W,115830,A,S",
        "$GNGNS,115830,5015.2,N,00407.5,W,NN,,,,,,",
        "$GNGNS,115830,5015.2,N,00407.5,W,AS,,,,,,",
        "$GPGLL,5061.0,N,00407.5,W,115830,A",
        "$GPGLL,9115.0,N,00407.5,W,115830,A",
        "$GPGLL,5015.2,N,18107.5,W,115830,A",
        "$GPGLL,50.2533,N,4.125,W,115830,A",
        "$GPGLL,0.0,N,0,E,115830,A",
        "$GPGLL,000.0,N,0000,E,115830,A",
        "$GPGLL,,N,407.5,W,115830,A",
        "$GPGLL,5015.2,,00407.5,W,115830,A",
        "$GPGLL,0000.0,N,00000.0,E,115830,A",
        "$PGRMC,115830,A,5015.2,N,00407.5,W,,,010126,,,A",
    ];
    for sentence in sentences {
        assert_eq!(fix(sentence), None, "{sentence}");
    }
}

#[test]
fn reports_become_the_symbols_that_were_on_the_air() {
    let reports = [
        (
            "12,2000000020,,07,,,,,,,",
            "112 20 0 0 0 20 107 99 99 99 99 99 88 88 126 127",
        ),
        (
            "12,2000000020,12,06,00,1502000410,0236,2000000020,,S,",
            "116 112 20 0 0 0 20 110 20 0 0 0 20 106 15 2 0 4 10 2 36 100 127",
        ),
        (
            "16,0020000010,12,112,00,1502000410,8888,,05,S",
            "116 112 0 20 0 0 10 112 126 126 126 126 126 105 15 2 0 4 10 88 88 100 127",
        ),
        (
            "20,2000000020,00,00,26,900072,,,,R,",
            "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 72 126 126 126 117",
        ),
        (
            "20,2000000020,08,21,26,1502000410,0021,,,B,",
            "120 20 0 0 0 10 108 20 0 0 0 20 121 126 15 2 0 4 10 126 0 21 122",
        ),
        (
            "14,2000000020,00,09,26,082940262626,,,,S,",
            "114 ? ? ? ? ? 100 20 0 0 0 20 109 126 8 29 40 126 126 126 127",
        ),
        (
            "02,1520100508,10,09,26,021820,,,,S,",
            "102 15 20 10 5 8 110 ? ? ? ? ? 109 126 2 18 20 126 126 126 127",
        ),
        (
            "16,20000010,12,12,0,502000410,817,2000000020,5,s",
            "116 112 0 20 0 0 10 112 20 0 0 0 20 105 5 2 0 4 10 8 17 100 127",
        ),
        (
            "16,2000001,8,9,26,21820,,,,S",
            "116 108 0 20 0 0 10 109 126 2 18 20 126 126 126 127",
        ),
        (
            "12,20000x0020,12,05,00,15020,1158,,,S,",
            "112 20 0 ? 0 20 105 ? ? ? ? ? 11 58 100 127",
        ),
    ];
    for (fields, symbols) in reports {
        let Ok(Meaning::Call(report)) = meaning(&format!("$CVDSC,{fields}")) else {
            panic!("{fields}")
        };
        assert_eq!(
            Sequence {
                symbols: report.symbols,
                expansion: None
            }
            .to_string(),
            symbols
        );
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_good_sentence_is_found_after_any_noise_however_the_bytes_are_parted(noise in prop::collection::vec(any::<u8>(), 0..700), size in 1..50usize) {
        let good = checked("$GPGLL,5015.2,N,00407.5,W,115830,A");
        let mut splitter = Splitter::default();
        let lines: Vec<_> = [noise, good.clone().into_bytes()].concat().chunks(size).flat_map(|part| splitter.feed(part)).collect();
        prop_assert_eq!(lines.last().unwrap().as_ref().map(|sentence| format!("{sentence}\r\n")), Ok(good));
    }

    #[test]
    fn any_fields_are_read_or_refused(formatter in "RMC|GGA|GLL|GNS|DSC|DSE|ACN|VDM", fields in prop::collection::vec("|A|N|W|E|12|16|20|10|21|[0-9]{1,12}|[0-9]{4,5}\\.[0-9]{0,9}|[ -~]{0,4}", 0..14)) {
        match Sentence::new(&format!("$XX{formatter}"), &fields).meaning(OWN) {
            Ok(Meaning::Fix(position, ..)) => prop_assert!(position.lat().abs() <= 90.0 && position.lon().abs() <= 180.0),
            Ok(Meaning::Call(report)) => prop_assert!(report.symbols.len() <= 28 && report.symbols.iter().flatten().all(|&symbol| symbol < 128)),
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_real_receivers_log_ends_on_its_last_valid_fix() {
    let logs = [
        ("haicom-305N.log", Some((-27.210673, 153.052000))),
        ("magellan-ec10.log", Some((44.092600, -121.306633))),
        ("april6_2019.log", Some((48.483342, 0.366693))),
        ("gp-320fw-2019-04-07-coldboot.log", Some((48.149988, 11.584663))),
        ("sounder.log", Some((51.331367, 1.419467))),
        ("ait250.log", Some((52.699969, 5.292758))),
        ("GPSmap-76S.log", None),
        ("tagblocks-libais.log", None),
    ];
    for (name, last) in logs {
        let sentences = Splitter::default().feed(&std::fs::read(shared(&format!("gnss/{name}"))).unwrap());
        assert!(sentences.iter().any(Result::is_ok));
        let fix = |sentence: Sentence| {
            if let Ok(Meaning::Fix(position, ..)) = sentence.meaning(None) {
                Some(position)
            } else {
                None
            }
        };
        let fixes: Vec<Position> = sentences.into_iter().flatten().filter_map(fix).collect();
        assert_eq!(fixes.is_empty(), last.is_none(), "{name}");
        if let (Some(ours), Some((lat, lon))) = (fixes.last(), last) {
            assert!(
                (ours.lat() - lat).abs() < 2e-6 && (ours.lon() - lon).abs() < 2e-6,
                "{name}: {ours}"
            );
            assert!(
                fixes.iter().all(|fix| fix.range_and_bearing(*ours).0 < 1.0),
                "{name} has a stray fix"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_collected_report_gives_its_stated_meaning_or_is_refused() {
    // Row by row: kind, the last digits of the sender and casualty, nature, position and time.
    let reply = |rest: &str| format!("position-report {rest}");
    let adrift = "distress-alert 079 079 adrift 42°31'N 083°12'W 20:19";
    let expected = [
        &reply("079 42°31'N 083°12'W 20:21"),
        "Checksum",
        "100 46 50 44 37",
        adrift,
        "100 45 89 44 94",
        "distress-cancel 137 137 adrift 42°31'N 083°12'W 02:36",
        &reply("137 42°31'N 083°12'W 19:02"),
        &reply("004 39°48'N 074°10'W 22:31"),
        &reply("004 39°48'N 074°10'W 22:42"),
        &reply("004 39°48'N 074°10'W 00:21"),
        "100 46 50 64 20",
        &reply("141 33°51'N 118°02'W 00:04"),
        "100 47 80 3 50",
        "100 12 0 55 90",
        "distress-alert 456 456 sinking 47°47'N 125°19'W 08:17",
        "distress-relay 567 212 fire 47°47'N 122°19'W 12:34",
        "call 567 4125.0",
        "100 12 34 56 78",
        "distress-alert 520 520 sinking 38°08'S 144°28'E 18:00",
        "104 19 25 24 11",
        &reply("520 38°08'S 144°28'E 18:00"),
        "distress-relay 393 520 sinking 38°08'S 144°28'E 18:00",
        "distress-relay 001 911 epirb 42°31'N 083°12'W 20:19",
        "distress-relay 001 epirb 42°31'N 083°12'W 20:19",
        "distress-alert 079 079 undesignated",
        "Checksum",
        "Checksum",
        "distress-alert 079 079 adrift 42°31'S 083°12'W 20:19",
        "Field(\"format specifier\")",
        adrift,
        "100 46 50 44 37 101 16 50 14 37",
        &reply("004 39°48'N 074°10'W 00:21"),
        &reply("??? 38°S–39°S 021°W–019°W 39°48'N 074°10'W 22:31"),
        "distress-relay 010 990 sinking",
    ];
    let rows = shared_rows("nmea-dsc.tsv");
    assert_eq!(rows.len(), expected.len());
    for (row, expected) in rows.iter().zip(expected) {
        let read = match Splitter::default()
            .feed(row[0].as_bytes())
            .remove(0)
            .map(|sentence| sentence.meaning(OWN))
        {
            Err(bad) => format!("{bad:?}"),
            Ok(Err(unusable)) => format!("{unusable:?}"),
            Ok(Ok(Meaning::Expansion(expansion))) => Sequence {
                symbols: expansion.symbols,
                expansion: None,
            }
            .to_string(),
            Ok(Ok(Meaning::Call(report))) => {
                let sequence = Sequence {
                    symbols: report.symbols,
                    expansion: None,
                };
                let named = fields::named(&sequence);
                let word = |key: &str| named.get(key)?.as_str().map(str::to_owned);
                let tail = |key| word(key).map(|mmsi| mmsi[6..].to_owned());
                let position = Call::read(&sequence)
                    .unwrap()
                    .position()
                    .map(|position| position.to_string());
                let channel = named
                    .get("channels")
                    .and_then(|channels| channels[0].as_str())
                    .map(str::to_owned);
                let words = [
                    word("kind"),
                    tail("from"),
                    word("to").filter(|to| to.contains('°')),
                    tail("casualty"),
                    word("nature"),
                    position,
                    word("position_time"),
                    channel,
                ];
                words.into_iter().flatten().collect::<Vec<_>>().join(" ")
            }
            Ok(Ok(other)) => format!("{other:?}"),
        };
        assert_eq!(read, expected, "{}", row[3]);
    }
}

#[test]
fn a_call_reported_to_a_plotter_is_in_the_form_that_radios_use() {
    let reported = |symbols: &str| {
        report(&Call::read(&symbols.parse().unwrap()).unwrap())
            .iter()
            .map(|sentence| sentence.to_string().split('*').next().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let calls: [(&str, &[&str]); 7] = [
        (
            "112 20 0 0 0 20 106 14 23 10 83 12 20 19 100 127 + 100 45 89 44 94 127",
            &[
                "$CDDSC,12,2000000020,12,06,00,1423108312,2019,,,S,E",
                "$CDDSE,1,1,A,2000000020,00,45894494",
            ],
        ),
        (
            "116 112 20 0 0 0 20 110 20 0 0 0 20 106 14 23 10 83 12 2 36 100 127",
            &["$CDDSC,12,2000000020,12,06,00,1423108312,0236,2000000020,,S,"],
        ),
        (
            "116 112 0 20 0 0 10 112 20 0 0 0 20 105 ? 23 10 83 12 88 88 109 127",
            &["$CDDSC,16,0020000010,12,12,09,9999999999,8888,2000000020,05,S,"],
        ),
        (
            "120 20 0 0 0 10 108 20 0 0 0 20 121 126 14 23 10 83 12 126 0 21 122",
            &["$CDDSC,20,2000000020,08,21,26,1423108312,0021,,,B,"],
        ),
        (
            "116 108 0 20 0 0 10 109 126 4 12 50 126 126 126 127",
            &["$CDDSC,16,0020000010,08,09,26,041250,,,,S,"],
        ),
        ("112 20 ? 0 0 20 106 14 23 10 83 12 20 19 100 127", &[]),
        (
            "116 112 0 20 0 0 10 ? 20 0 0 0 20 105 14 23 10 83 12 20 19 100 127",
            &[],
        ),
    ];
    for (symbols, sentences) in calls {
        assert_eq!(reported(symbols), sentences);
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_ais_fragments_are_read_or_refused(parts in prop::collection::vec((1..4u8, 1..4u8, 0..3u8, "[15>BCH][0-W`-w]{0,80}", 0..6u8), 1..40)) {
        let mut assembler = Assembler::default();
        for (count, number, sequence, payload, fill) in parts {
            let sentence = Sentence::new("!AIVDM", &[count.to_string(), number.to_string(), sequence.to_string(), "A".to_owned(), payload.clone(), fill.to_string()]);
            if let Ok(Meaning::Ais(fragment)) = sentence.meaning(None) && let (Ok(Some(Ais::Position { .. })), _) = assembler.take(fragment) {
                prop_assert!(number == count && (count > 1 || payload.len() >= 28), "a part was taken for a whole message");
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_collected_ais_message_gives_its_stated_meaning() {
    for row in shared_rows("ais.tsv") {
        let Ok(Meaning::Ais(fragment)) = Splitter::default()
            .feed(row[0].as_bytes())
            .remove(0)
            .unwrap()
            .meaning(None)
        else {
            panic!("{}", row[0])
        };
        match Assembler::default().take(fragment).0.unwrap().unwrap() {
            Ais::Text(mmsi, text) => assert_eq!([mmsi.to_string(), format!("text \"{text}\"")], row[3..5]),
            Ais::Position {
                mmsi,
                position,
                status,
                fix_lost,
            } => {
                let (lat, lon) = position.map_or((91.0, 181.0), |position| (position.lat(), position.lon()));
                assert!(
                    mmsi.to_string() == row[3]
                        && !fix_lost
                        && row[4].starts_with(&format!("status {}, lat {lat:.6}, lon {lon:.6},", status.unwrap())),
                    "{}",
                    row[0]
                );
            }
            other => panic!("{other:?}"),
        }
    }
}
