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
