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
