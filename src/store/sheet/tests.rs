use proptest::prelude::*;

use super::read;
use crate::{
    dsc::Mmsi,
    store::{Contact, Directory, text},
};

fn names(sheet: &str) -> Vec<String> {
    let (contacts, _) = read(sheet).unwrap_or_else(|cause| panic!("{cause}, in\n{sheet}"));
    let named = |contact: &Contact| format!("{} {}", contact.mmsi, contact.name);
    contacts.iter().map(named).collect()
}

#[test]
fn the_name_is_found_among_other_columns_in_any_order_with_any_separator() {
    let headings = ["MMSI", "Country name", "Ship", "Call sign", "Type", "Flag", "Lat"];
    let table = [
        ["200000011", "Norway", "Grey Seal", "LABC", "Tug", "NOR", "60.5"],
        [
            "200000022",
            "España",
            "PUFFIN",
            "EA1234",
            "Pleasure craft",
            "ESP",
            "-5.25",
        ],
    ];
    let expected = ["200000011 Grey Seal", "200000022 PUFFIN"];
    for separator in [",", ";", "\t", "|", " | ", "   "] {
        // Seven is prime, so these put each column before and after each other one.
        for (step, shift) in (1..7).flat_map(|step| (0..7).map(move |shift| (step, shift))) {
            let line = |cells: &[&str; 7]| {
                [0, 1, 2, 3, 4, 5, 6]
                    .map(|n| cells[(n * step + shift) % 7])
                    .join(separator)
            };
            let rows = format!("{}\n{}\n", line(&table[0]), line(&table[1]));
            assert_eq!(names(&rows), expected, "{rows}");
            let headed = format!("Our list\nDate= 20260101\n\n{}\n{rows}", line(&headings));
            assert_eq!(names(&headed), expected, "{headed}");
        }
    }
}

#[test]
fn a_list_of_coast_stations_is_not_imported_under_its_country_codes() {
    let sheet = "Version = 3\nDate= 20260301\n002000007,QQQ,East Point Radio,51.5,1.5\n";
    assert_eq!(names(sheet), ["002000007 East Point Radio"]);
}

#[test]
fn an_imo_number_is_not_taken_for_the_mmsi() {
    assert_eq!(names("7654321,200000011,Grey Seal"), ["200000011 Grey Seal"]);
}

#[test]
fn with_spaces_between_the_columns_the_name_is_what_is_left() {
    for (line, name) in [
        (
            "002000007 51°30'N 001°30'E East Point MRCC East",
            "East Point MRCC East",
        ),
        ("002000007 51 30.0 N 001 30.0 E East Point", "East Point"),
        ("East Point 2 002000007 51.5 -1.5", "East Point 2"),
        ("MMSI Flag Name\n002000007 GBR East Point", "East Point"),
        ("002 000 007 MV East Point II", "MV East Point II"),
        ("002000007 SEA POINT", "SEA POINT"),
        ("002000007 - Point, East", "Point, East"),
        ("002000007 GBR \"East Point\" Coast", "East Point"),
        ("002000007 East Point MABC7", "East Point"),
    ] {
        assert_eq!(names(line), [format!("002000007 {name}")]);
    }
}

#[test]
fn an_empty_cell_among_lined_up_columns_shifts_nothing() {
    let rows = "200000011  Grey Seal   MABC7  Tug\n\
                200000022              MABD7  Cargo\n\
                200000033  Puffin             Pleasure craft\n";
    for headings in ["", "MMSI       Name        Call   Type\n"] {
        assert_eq!(
            names(&format!("{headings}{rows}")),
            ["200000011 Grey Seal", "200000033 Puffin"]
        );
    }
}

#[test]
fn a_g_marks_a_group() {
    for written in ["G020000009", "g020000009", "G 020000009", "G20000009"] {
        assert_eq!(names(&format!("Fleet,{written}")), ["020000009 Fleet"]);
    }
    assert_eq!(names("G020000009 Our Fleet"), ["020000009 Our Fleet"]);
    let refusal = read("mmsi,name\nG200000009,Fleet").unwrap_err();
    assert!(
        refusal.starts_with("line 2: \"G200000009\" is not a group's"),
        "{refusal}"
    );
}

#[test]
fn a_sheet_with_no_names_is_refused() {
    let repeated: String = (10..40).map(|n| format!("2000000{n},Laid up\n")).collect();
    for sheet in [
        "200000011\n200000022\n",
        "200000011,NOR\n200000022,ESP\n",
        "200000011 NOR\n200000022 ESP\n",
        "200000011;Norway;LABC;Tug;60.5\n200000022;Spain;EA1234;Cargo;5.5\n",
        "MMSI,Owner name\n200000011,Grey Seal Ltd\n",
        &repeated,
    ] {
        assert!(read(sheet).unwrap_err().contains("no column of names"), "{sheet}");
    }
}

#[test]
fn a_bad_name_costs_its_own_row_and_duplicates_are_reported() {
    let long = "x".repeat(101);
    let sheet = format!(
        "MMSI;Name;Type\n200000011;Old;Tug\n200000022;;Tug\n\n200000033;{long};Tug\n# A remark\n\
         200000011;New;Tug\n;Dinghy;\n200000044;{};Tug\n",
        &long[1..]
    );
    let (contacts, report) = read(&sheet).unwrap();
    assert_eq!((contacts.len(), report.imported, &*contacts[0].name), (2, 2, "New"));
    let remarks: Vec<String> = report.remarks.iter().map(ToString::to_string).collect();
    assert_eq!(
        remarks,
        [
            "line 3: 200000022 needs a name, and was left out",
            "line 5: 200000033 has a name of over 100 letters, and was left out",
            "line 7: 200000011 is a duplicate of line 2, and replaces it",
            "line 8: it has no MMSI, and was left out",
        ]
    );
}

#[test]
fn an_open_quotation_mark_does_not_swallow_the_rows_after_it() {
    let refusal = read("mmsi,name\n200000011,\"Grey Seal\n200000022,Puffin\n").unwrap_err();
    assert_eq!(refusal, "line 2: a quotation mark is not closed");
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn any_name_comes_back_from_the_csv_and_is_never_a_formula(name in "[=+@'\",;a-cé\t-]{1,8}", digits in 2_000_000u32..8_000_000) {
        let Ok(contact) = Contact::new(Mmsi::new(digits), &name) else { return Ok(()) };
        let mut directory = Directory::default();
        directory.put(contact.clone());
        let csv = text::decode(&directory.to_csv());
        let cell = &csv::Reader::from_reader(csv.as_bytes()).records().next().unwrap().unwrap()[1].to_owned();
        prop_assert!(!cell.starts_with(['=', '+', '-', '@']));
        prop_assert_eq!(read(&csv).unwrap().0, vec![contact]);
    }

    #[test]
    fn no_sheet_makes_the_reader_panic_or_invent_a_contact(sheet in "([0-9]{7,9}|mmsi|name|[éGN°\",;|\t\n ]){0,20}") {
        for contact in read(&sheet).unwrap_or_default().0 {
            prop_assert!(sheet.replace([' ', '"', '\t', '\n'], "").contains(contact.mmsi.to_string().trim_start_matches('0')));
        }
    }
}

#[test]
fn a_heading_or_cells_of_something_else_are_no_names() {
    let two = |headings: &str, first: &str, second: &str| format!("{headings}235000001,{first}\n235000002,{second}\n");
    let sheets = [
        two("MMSI,Status\n", "Moored", "At anchor"),
        two("MMSI,Last seen\n", "Off the point", "In the roads"),
        two("MMSI,Flag,Destination\n", "GB,Westhaven", "GB,Eastwick"),
        two("MMSI,Remarques\n", "Coque bleue", "Deux mâts"),
        two("Number,Home port\n", "Westhaven", "Eastwick"),
        two("", "Moored", "Under way using engine"),
        two("", "Au mouillage", "Amarré"),
        two("", "12 Jan 2024", "\"February 3rd, 2025 10:15 UTC\""),
        two("", "2 hours ago", "yesterday"),
        two("", "12.5 kn", "3 kn"),
        two("", "a@example.org", "b@example.org"),
        two("", "Deutschland", "Norge"),
        "MMSI Destination\n235000001 Westhaven\n235000002 Eastwick\n".to_owned(),
        "211000001,Tyskland\n211000002,Tyskland\n227000003,Frankrike\n".to_owned(),
        "MMSI,Name\n235000001,Puffin\nMMSI,Destination\n235000002,Eastwick\n".to_owned(),
    ];
    let taken: Vec<&String> = sheets
        .iter()
        .filter(|sheet| !read(sheet).is_err_and(|cause| cause.contains("no column of names")))
        .collect();
    assert!(taken.is_empty(), "{taken:#?}");
}

/// Each sheet, and its names in order.
fn assert_names(cases: &[(&str, &str)]) {
    let found = |sheet: &str| -> Result<String, String> {
        let names: Vec<String> = read(sheet)?.0.into_iter().map(|contact| contact.name).collect();
        Ok(names.join(", "))
    };
    let wrong: Vec<_> = cases
        .iter()
        .filter(|(sheet, names)| found(sheet).as_deref() != Ok(names))
        .map(|(sheet, _)| (sheet, found(sheet)))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn names_are_told_from_countries_dates_ports_and_call_signs() {
    assert_names(&[
        ("211000001,Deutschland,Adler\n257000002,Norge,Bris", "Adler, Bris"),
        ("237000001,Ελλάδα,Adler\n230000002,Suomi,Bris", "Adler, Bris"),
        (
            "211000001,Saksa,Adler\n211000002,Saksa,Bris\n227000003,Ranska,Cygne\n224000004,Espanja,Delta",
            "Adler, Bris, Cygne, Delta",
        ),
        ("235000001,3 Feb 2025,Adler\n235000002,4 Feb 2025,Bris", "Adler, Bris"),
        ("235000001,ARGO,Westhaven\n235000002,SWAN,Eastwick", "ARGO, SWAN"),
        ("235000001,ZOE,Westhaven\n235000002,AVA,Eastwick", "ZOE, AVA"),
        ("235000001,GBTT,Adler\n235000002,MABC,Bris", "Adler, Bris"),
        ("235000001,G,Adler\n227000002,F,Bris", "Adler, Bris"),
        ("257000001,NOR,Adler\n244000002,HOL,Bris", "Adler, Bris"),
    ]);
}

#[test]
fn names_that_only_look_like_something_else_are_imported() {
    assert_names(&[
        ("235000001,Georgia", "Georgia"),
        ("235000001,Pilot boat", "Pilot boat"),
        ("235000001,ZOE\n235000002,AVA", "ZOE, AVA"),
        ("235000001,April\n235000002,May 2", "April, May 2"),
        ("023200001,RNLI", "RNLI"),
        ("002320001,Coastguard\n002320002,Coastguard", "Coastguard, Coastguard"),
        ("MMSI,Bezeichnung\n211000001,Adler", "Adler"),
        ("MMSI,Name (call sign)\n211000001,Adler (DA1234)", "Adler (DA1234)"),
        ("Port Royal,TBC\nAdler,211000001", "Adler"),
    ]);
}

#[test]
fn each_row_of_headings_begins_a_table_of_its_own() {
    assert_names(&[
        (
            "MMSI,Name\n235000001,Adler\n\nMMSI,Country,Name\n002320014,UK,Westhaven\nName,MMSI\nBris,235000002",
            "Adler, Westhaven, Bris",
        ),
        (
            "235000001,Adler\nMMSI,Port,Boat\n235000002,Eastwick,Bris",
            "Adler, Bris",
        ),
        (
            "MMSI Name\n235000001 Adler\nMMSI Country Name\n002320014 UK Westhaven",
            "Adler, Westhaven",
        ),
        (
            "Name,MMSI\nAdler,235000001\nPort Royal,no MMSI\nBris,235000002\nName,MMSI",
            "Adler, Bris",
        ),
    ]);
}

#[test]
fn a_telephone_number_is_not_taken_for_the_mmsi() {
    // 612 and 655 are countries' digits too. 699 and 912 are not.
    for sheet in [
        "Adler,612345678,224000001\nBris,655443322,224000002",
        "Adler,612345678,224000001\nBris,655443322,",
        "Adler,213456789,263000001",
    ] {
        let outcome = read(sheet);
        assert!(
            outcome.as_ref().is_err_and(|cause| cause.contains("row of headings")),
            "{outcome:?}"
        );
    }
    for sheet in [
        "Adler,699345678,224000001",
        "Adler,912345678,224000001",
        "224000001,Adler,612345678",
        "224000001,Adler,022400001",
        "Nombre,Teléfono,Número\nAdler,612345678,224000001",
    ] {
        assert_eq!(names(sheet), ["224000001 Adler"]);
    }
    assert_eq!(names("2240001,Adler,699345678"), ["002240001 Adler"]);
    assert!(read("Name,Phone,MMSI\nAdler,612345678,").is_err());
}
