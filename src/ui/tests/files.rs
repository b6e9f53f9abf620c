//! The file chooser, and the log's notes, dates and printed page.

use std::{fs, path::Path};

use egui::{Event, Key, Modifiers};

use super::fixture::Fixture;
use crate::{dsc::Band, sim::CallTemplate};

/// In place of what the box has.
fn type_name<'a>(fixture: &'a mut Fixture, path: &Path) -> &'a mut Fixture {
    fixture.enter("File", "");
    fixture.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
    fixture.harness.event(Event::Text(path.to_string_lossy().into_owned()));
    fixture.harness.step();
    fixture.settle()
}

/// One task looks at the name, and the next lists, reads or writes.
fn confirm<'a>(fixture: &'a mut Fixture, button: &str) -> &'a mut Fixture {
    fixture
        .press(button)
        .wait_for_background_task()
        .wait_for_background_task()
}

#[test]
fn a_list_is_found_by_touch_and_imported_with_its_bad_lines_named() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("Puffin/Kittiwake");
    fs::create_dir_all(folder.join("Grey Seal")).unwrap();
    let sheet = "200000007,NOR,Grey Seal\n200000008,NOR,\n200000007,NOR,Harbour Pilot\n200000002,NOR,Kittiwake\n";
    fs::write(folder.join("Company fleet.csv"), sheet).unwrap();
    fs::write(folder.join(".hidden"), "").unwrap();
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.press("Directory").press("Import or export").press("Import");
    type_name(&mut fixture, &home.path().join("nowhere.csv"));
    assert!(confirm(&mut fixture, "Import").shows("There is no file of that name"));
    type_name(&mut fixture, &folder.join("Grey Seal"));
    fixture.harness.key_press(Key::Enter);
    fixture.wait_for_background_task().wait_for_background_task();
    fixture
        .press("Up")
        .wait_for_background_task()
        .press("Company fleet.csv")
        .shot("file-chooser");
    assert!(!fixture.shows("hidden"));
    confirm(&mut fixture, "Import").shot("import-report");
    assert!(fixture.shows("Line 2: 200000008 has no name") && fixture.shows("it replaces line 1"));
    assert!(fixture.shows("The names are from column 3"));
    assert!(fixture.shows("200000002 was Northern Tern, and is now Kittiwake"));
    let directory = &fixture.state().view.directory;
    assert_eq!(directory.name("200000007".parse().unwrap()), Some("Harbour Pilot"));
}

#[test]
fn an_export_takes_the_name_given_and_asks_before_replacing_a_file() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("Puffin");
    fs::create_dir(&folder).unwrap();
    let path = folder.join("Company fleet.csv");
    fs::write(&path, "mine").unwrap();
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.press("Directory").press("Import or export").press("Export");
    type_name(&mut fixture, &folder.join("log.jsonl"));
    assert!(confirm(&mut fixture, "Save").shows("That name cannot be used"));
    type_name(&mut fixture, &folder.join("Company fleet"));
    confirm(&mut fixture, "Save").shot("file-replace").press("No, keep it");
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
    confirm(&mut fixture, "Save");
    confirm(&mut fixture, "Yes, replace it");
    assert!(fs::read_to_string(&path).unwrap().contains("200000002,Northern Tern"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_distress_call_is_seen_and_silenced_while_a_file_is_being_chosen() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.press("Directory").press("Import or export").press("Import");
    assert!(fixture.bring(CallTemplate::Distress).shows("Distress: Silver Harvest"));
    assert_eq!(fixture.press("Silence").state().view.snapshot.sounding, None);
}

#[test]
fn the_log_has_notes_among_its_calls_and_is_filtered_by_date() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.bring(CallTemplate::Urgency).press("Silence");
    let state = fixture.state();
    state.now.utc += chrono::TimeDelta::days(1);
    fixture.bring(CallTemplate::Distress).press("Silence").wait(5);
    fixture
        .press("Log")
        .press("Add a note")
        .enter("Note", "Lifeboat launched")
        .shot("log-note");
    fixture.press("Save note").shot("log-all");
    let shown = |fixture: &Fixture| {
        ["Lifeboat launched", "Distress alert from", "Urgency call from"].map(|it| fixture.shows(it))
    };
    assert_eq!(shown(&fixture), [true; 3]);
    fixture.press("Any date").shot("log-dates").press("Yesterday");
    assert_eq!(shown(&fixture), [false, false, true]);
    fixture
        .press("2026-01-01")
        .press("Any date")
        .press("Any date")
        .enter("First day", "2026-1-2");
    assert_eq!(shown(fixture.press("Show these days")), [true, true, false]);
    assert_eq!(shown(fixture.enter("Search", "lifeboat")), [true, false, false]);
}

#[test]
fn an_incident_is_printed_from_its_entry_and_marked_as_training() {
    let home = tempfile::tempdir().unwrap();
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .bring(CallTemplate::Urgency)
        .bring(CallTemplate::Distress)
        .press("Silence");
    fixture.press("Log").press("Distress alert from").press("Add a note");
    fixture.enter("Note", "{ $name } <b>heard</b>").press("Save note");
    assert!(fixture.shows("{ $name } <b>heard</b>"));
    fixture
        .press("Print incident")
        .shot("log-print")
        .press("Save a page to print");
    type_name(&mut fixture, &home.path().join("incident"));
    assert!(confirm(&mut fixture, "Save").shows("Exported to"));
    let page = fs::read_to_string(home.path().join("incident.html")).unwrap();
    for expected in [
        "TRAINING",
        "Distress alert from Silver Harvest",
        "{ $name } &lt;b&gt;heard&lt;/b&gt;",
    ] {
        assert!(page.contains(expected), "{expected}");
    }
    assert!(!page.contains("Urgency call") && !page.contains("From us"));
}
