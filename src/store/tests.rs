use super::*;
use crate::{
    controller::{Amendment, Direction, Entry, Record},
    dsc::Sequence,
};

const ALERT: &str = "112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127";
const ROUTINE: &str = "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 72 126 126 126 117";

fn entry(id: u64, symbols: &str) -> Entry {
    let sequence: Sequence = symbols.parse().unwrap();
    let (time, direction) = (Default::default(), Direction::Received);
    Entry {
        id,
        time,
        direction,
        frequencies: Vec::new(),
        sequence,
        telex: None,
        beacon: None,
        copies: 1,
        outcome: None,
        heard: false,
        read: false,
    }
}

fn search(folder: &Folder, words: &str) -> Result<Logbook, Error> {
    folder.search_log(Period::default(), words, &Logbook::default())
}

#[test]
fn a_telex_is_read_back_from_the_log_and_exported_with_its_text() {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::at(home.path());
    let telex = Entry {
        direction: crate::controller::Direction::Sent,
        sequence: crate::dsc::Sequence::default(),
        telex: Some("ALL STATIONS\nNNNN".to_owned()),
        ..entry(1, ALERT)
    };
    folder
        .append_log(&[LogLine::Call(Record::Entry(telex.clone()))])
        .unwrap();
    assert_eq!(search(&folder, "telex nnnn").unwrap().get(1).unwrap().entry, telex);
    let mut csv = Vec::new();
    folder
        .export_log(Format::Csv, Scope::default(), "", &Logbook::default(), &mut csv, |_| {})
        .unwrap();
    let csv = String::from_utf8(csv).unwrap();
    assert!(
        csv.contains(",sent,telex,") && csv.ends_with(",ALL STATIONS NNNN\n"),
        "{csv}"
    );
}

#[test]
fn a_flood_of_routine_calls_takes_no_distress_out_of_the_logbook() {
    let mut log = Logbook::default();
    log.apply(Record::Entry(entry(1, ALERT)));
    let routine = entry(0, ROUTINE);
    (2..25_000).for_each(|id| log.apply(Record::Entry(Entry { id, ..routine.clone() })));
    assert!(log.entries().len() <= 11_001 && log.get(1).is_some() && log.get(24_999).is_some());
    assert_eq!(
        (log.unread(), log.total(LogView::Received), log.next_id()),
        (log.entries().len(), 24_998, 25_000)
    );
}

#[test]
fn a_full_log_is_archived_and_can_still_be_searched_and_amended() {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::at(home.path());
    let filler = LogLine::Note(Note {
        note: "x".repeat(50_000),
        ..Note::default()
    });
    folder
        .append_log(&[LogLine::Call(Record::Entry(entry(1, ALERT)))])
        .unwrap();
    for id in 2..=4 {
        folder.append_log(&vec![filler.clone(); 90]).unwrap();
        folder
            .append_log(&[LogLine::Call(Record::Entry(entry(id, ROUTINE)))])
            .unwrap();
    }
    let read = Amendment {
        amends: 1,
        read: Some(true),
        ..Amendment::default()
    };
    folder.append_log(&[LogLine::Call(Record::Amendment(read))]).unwrap();
    assert_eq!(fs::read_dir(home.path().join("archive")).unwrap().count(), 3);

    let ids = |log: &Logbook| {
        log.entries()
            .iter()
            .map(|logged| (logged.entry.id, logged.entry.read))
            .collect::<Vec<_>>()
    };
    assert_eq!(ids(&search(&folder, "SINKING 200000002").unwrap()), [(1, true)]);
    assert_eq!(search(&folder, "").unwrap().entries().len(), 4);
    // Only the last 8 MB are read at the start, but a distress call is kept on show.
    let (recent, skipped) = Logbook::load(&folder, [entry(1, ALERT)].iter()).unwrap();
    assert_eq!(
        (ids(&recent), skipped),
        (vec![(1, true), (3, false), (4, false)], vec![])
    );
}

#[test]
fn a_logbook_knows_which_days_it_does_not_hold() {
    let day = |day: u32| Period::parse_day(&format!("2026-01-{day}"));
    let on = |id: u64, date: u32| Entry {
        time: day(date).unwrap().and_hms_opt(12, 0, 0).unwrap().and_utc(),
        ..entry(id, ROUTINE)
    };
    let mut log = Logbook::default();
    log.apply(Record::Entry(on(1, 1)));
    let since = |log: &Logbook, date| log.has_all_of(Period::new(day(date), None).unwrap());
    assert!(since(&log, 1));
    log.apply(Record::Entry(on(50, 5)));
    log.apply(Record::Entry(on(51, 6)));
    assert_eq!([1, 5, 6].map(|date| since(&log, date)), [false, false, true]);
}

const GOOD_SETTINGS: &str = r#"{"mmsi":"200000001","nmea":["udp://127.0.0.1:41501"],"radio":{"tail_ms":70}}"#;

/// What opens when good settings have been edited to this, and whether the last good copy is as it was.
fn open_edited(edited: &str) -> (Settings, Option<SettingsProblem>, bool) {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::at(home.path());
    let last_good = || fs::read(home.path().join("settings.last-good.json")).unwrap();
    fs::write(Settings::path(&folder), GOOD_SETTINGS).unwrap();
    Settings::open(&folder).unwrap();
    let before = last_good();
    fs::write(Settings::path(&folder), edited).unwrap();
    let (settings, problem) = Settings::open(&folder).unwrap();
    (settings, problem, last_good() == before)
}

#[test]
fn settings_that_are_cut_short_or_no_object_fall_back_to_the_last_good_copy() {
    let good = open_edited(GOOD_SETTINGS).0;
    for (edited, cause) in [
        (
            "{\"mmsi\":\"200000001\"} /*\n,\"nmea\":[\"udp://127.0.0.1:41501\"]}",
            "line 1: a comment is not closed",
        ),
        ("[]", "it must be an object"),
        ("[\"200000001\"]", "it must be an object"),
        ("{\"radio\": []}", "\"radio\" must be an object"),
    ] {
        let (settings, problem, is_kept) = open_edited(edited);
        assert!(
            matches!(&problem, Some(SettingsProblem::LastGoodCopy(message)) if message.contains(cause)),
            "{edited}: {problem:?}"
        );
        assert!(settings == good && is_kept, "{edited}");
    }
}

#[test]
fn only_settings_that_were_read_whole_replace_the_last_good_copy() {
    for (edited, is_whole) in [
        (r#"{"nmae":["udp://127.0.0.1:41501"]}"#, false),
        (r#"{"nmea":["udp://127.0.0.1:41501"],"nmea":[]}"#, false),
        (r#"{"nmea":[],"band":"uhf"}"#, false),
        (r#"{"nmea":[] /* Ashore */}"#, true),
    ] {
        assert_eq!(open_edited(edited).2, !is_whole, "{edited}");
    }
}

#[test]
fn a_key_that_comes_twice_is_named_and_the_last_counts() {
    for (edited, remark) in [
        ("{\"ship_name\":\"A\",\n\"ship_name\":\"B\"}", "line 2: \"ship_name\""),
        (
            "{\"ship_name\":\"A\",\"SHIP_NAME\":\"B\",\"x\":1}",
            "line 1: \"ship_name\"",
        ),
        (
            "{\"ship_name\":\"B\",\"setup\":{\"acs\":true,\n\n\"acs\":false}}",
            "line 3: \"acs\"",
        ),
    ] {
        let (settings, problem, _) = open_edited(edited);
        assert!(
            matches!(&problem, Some(SettingsProblem::Other(message)) if message.contains(remark)),
            "{edited}: {problem:?}"
        );
        assert_eq!(settings.ship_name, "B");
    }
}

#[test]
fn a_group_may_be_written_as_a_number() {
    for groups in ["[23200001]", "[023200001]", "23200001", "[\"23200001\"]"] {
        let (settings, problem, _) = open_edited(&format!("{{\"setup\":{{\"groups\":{groups}}}}}"));
        assert!(problem.is_none(), "{groups}: {problem:?}");
        assert_eq!(settings.setup.groups, ["023200001".parse().unwrap()]);
    }
}

#[test]
fn a_found_baud_rate_keeps_the_capitals_of_its_port() {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::at(home.path());
    let found = FoundBauds {
        ports: [("/dev/ttyUSB0".to_owned(), 38_400)].into(),
    };
    found.save(&folder).unwrap();
    assert_eq!(FoundBauds::load(&folder).unwrap(), found);
}
