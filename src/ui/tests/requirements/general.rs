//! The display, composing, alarms, standby and the log (4 to 5.3).

use super::*;

/// 4.2.
#[test]
fn the_smallest_window_shows_160_characters_of_a_call_at_once() {
    let mut fixture = fixture(Band::Vhf, SMALLEST);
    fixture.hear(&format!("112 {SINKING} 100 127"));
    // Only the call's own panel counts: neither the bar, nor the rail, nor the buttons.
    let (rail, options) = (fixture.place("Standby"), fixture.place("Hold"));
    let is_the_calls = |text: &&Text| {
        text.rect.left() > rail.right()
            && (fixture.place("Silence").bottom()..options.top()).contains(&text.rect.center().y)
    };
    let count: usize = fixture
        .in_sight()
        .iter()
        .filter(is_the_calls)
        .map(|text| text.galley.text().chars().count())
        .sum();
    assert!(count >= 160, "{count}");
}

/// 4.2. The width is the room that a character takes in the line, and the height a capital's.
#[test]
fn characters_are_seven_tenths_as_wide_as_high_upright_and_without_serifs() {
    let fixture = fixture(Band::Vhf, FOUR_K);
    for font in [theme::regular(theme::TEXT), theme::bold(theme::TEXT)] {
        let glyphs = |text: &str| {
            let lay_out = |fonts: &mut egui::epaint::FontsView| {
                fonts.layout_no_wrap(text.to_owned(), font.clone(), Color32::PLACEHOLDER)
            };
            fixture.harness.ctx.fonts_mut(lay_out).rows[0].glyphs.clone()
        };
        let height = glyphs("H")[0].uv_rect.size.y;
        for set in ["ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz", "0123456789"] {
            let width = glyphs(set).iter().map(|glyph| glyph.advance_width).sum::<f32>() / set.len() as f32;
            assert!(width / height >= 0.7, "{font:?}: {set} has {}", width / height);
        }
        // A slant or a serif would make this letter wider than its one stroke.
        let stroke = glyphs("l")[0].uv_rect.size;
        assert!(stroke.x < stroke.y / 4.0, "{font:?}: {stroke:?}");
    }
}

/// 4.2.
#[test]
fn every_page_keeps_the_cards_that_recall_a_call_and_lead_to_hold() {
    for page in [
        "Call",
        "Distress relay",
        "Compose distress",
        "Voice",
        "Log",
        "Directory",
        "Setup",
    ] {
        let mut fixture = fixture(Band::Vhf, SMALLEST);
        fixture.hear(ROUTINE).hear(SAFETY).press(page).reads(&[
            "· 200000002 ·",
            "|Active ·",
            "· 002000001 ·",
            "|On hold",
        ]);
        fixture
            .press("Safety: ")
            .reads(&["|Safety call from 002000001|", "|Ch 67|", "|Hold|"]);
        fixture.press("Hold").lacks("|Active");
    }
}

/// 4.3.3, 4.3.4.
#[test]
fn ten_ships_and_ten_groups_are_stored_and_called_from_the_directory() {
    let mut fixture = fixture(Band::Vhf, LARGE);
    fixture.press("Directory");
    for n in 0..10 {
        for (name, mmsi) in [
            (format!("Ship {n}"), format!("20000010{n}")),
            (format!("Fleet {n}"), format!("02000010{n}")),
        ] {
            fixture
                .press("Add")
                .enter("Name", &name)
                .enter("MMSI", &mmsi)
                .press("Save");
        }
    }
    assert_eq!(fixture.state().view.directory.contacts().len(), 20);
    fixture
        .press("Call")
        .enter("MMSI", "ship 9")
        .press("Ship 9")
        .press("Send call")
        .wait(2);
    fixture
        .press("Call")
        .press("Group")
        .enter("MMSI", "fleet 9")
        .press("Fleet 9")
        .press("Send call")
        .wait(2);
    fixture
        .press("Call")
        .press("Group")
        .enter("MMSI", "020000077")
        .press("Send call")
        .wait(2);
    assert_eq!(
        fixture.state().sent,
        [
            format!("120 20 0 0 10 90 100 {US} 100 126 90 0 6 126 126 126 117"),
            format!("114 2 0 0 10 90 100 {US} 100 126 90 0 6 126 126 126 127"),
            format!("114 2 0 0 7 70 100 {US} 100 126 90 0 6 126 126 126 127"),
        ]
    );
}

/// 4.3.4.1; 5.2.1.1 e.
#[test]
fn the_call_page_prompts_for_the_address_and_asks_a_channel_only_for_a_ship() {
    fixture(Band::Vhf, LARGE)
        .press("Call")
        .reads(&["Enter whom it is for"])
        .enter("MMSI", "200000002")
        .reads(&["Other channel"]);
    fixture(Band::Vhf, LARGE)
        .press("Call")
        .enter("MMSI", "002000001")
        .reads(&["The coast station will choose"])
        .lacks("Other channel");
}

/// 4.3.5.
#[test]
fn an_all_ships_call_is_safety_or_urgency_and_on_16_unless_changed() {
    let mut fixture = fixture(Band::Vhf, TALL);
    fixture
        .press("Call")
        .press("All ships")
        .reads(&["|Priority|Safety|Urgency|"])
        .lacks("Routine");
    assert!(fixture.wait(5).state().sent.is_empty());
    fixture.press("Send call").wait(2);
    fixture
        .press("Call")
        .press("All ships")
        .press("Urgency")
        .enter("Other channel", "67")
        .press("Send call");
    assert_eq!(
        fixture.state().sent,
        [
            format!("116 108 {US} 100 126 90 0 16 126 126 126 127"),
            format!("116 110 {US} 100 126 90 0 67 126 126 126 127")
        ]
    );
}

/// 5.0.
#[test]
fn no_language_speaks_of_procedures() {
    for source in Language::iter().flat_map(sources) {
        for (_, text) in source
            .lines()
            .filter(|line| !line.starts_with('#'))
            .filter_map(|line| line.split_once(" = "))
        {
            let words = ["procedure", "procédure", "procedimiento", "drobose"];
            assert!(!words.iter().any(|word| text.to_lowercase().contains(word)), "{text}");
        }
    }
}

/// 5.2.1.1, A.1.
#[test]
fn the_alert_and_relay_pages_open_with_their_defaults() {
    let mut alert = fixture(Band::Vhf, LARGE);
    alert
        .press("Compose distress")
        .reads(&["To send \"Undesignated\""])
        .hold_distress();
    assert_eq!(alert.state().sent, [format!("112 {US} 107 15 1 50 4 7 12 0 100 127")]);

    let mut relay = fixture(Band::Vhf, TALL);
    relay
        .press("Distress relay")
        .press("All ships")
        .enter("Their MMSI", "200000004")
        .press("Sinking");
    relay
        .enter("Their position", "50 01.5N 4 30W")
        .enter("At, UTC", "11:40")
        .press("Back");
    relay
        .press("Distress relay")
        .enter("MMSI", "002000001")
        .press("Send relay");
    let unknown = "126 126 126 126 126 107 99 99 99 99 99 88 88";
    assert_eq!(
        relay.state().sent,
        [format!("120 {COAST} 112 {US} 112 {unknown} 100 117")]
    );
}

/// 5.2.1.1 c, with the example of Annex B.
#[test]
fn an_area_is_entered_as_a_circle_or_as_a_box() {
    let mut fixture = fixture(Band::MfHf, TALL);
    fixture
        .press("Call")
        .press("Area by radius")
        .enter("Centre", "33 9S 61 10W")
        .enter("Radius, NM", "80");
    fixture
        .press("Send call")
        .wait(10)
        .press("Call")
        .press("Area by corner")
        .enter("NW corner", "31S 63W");
    fixture
        .enter("Degrees south", "4")
        .enter("Degrees east", "4")
        .press("Send call");
    let areas: Vec<bool> = fixture
        .state()
        .sent
        .iter()
        .map(|call| call.starts_with("102 33 10 63 4 4 "))
        .collect();
    assert_eq!(areas, [true; 2]);
}

/// 5.2.3; Table D.1.
#[test]
fn an_alarm_shows_its_reason_flashing_beside_silence_on_any_page() {
    for (call, reason) in [
        (
            format!("112 {SINKING} 100 127"),
            "Distress alert from 200000002 · Sinking",
        ),
        (
            format!("116 110 {COAST} 100 126 90 0 16 126 126 126 127"),
            "Urgency call from 002000001",
        ),
        (ROUTINE.to_owned(), "Routine call from 200000002"),
    ] {
        let mut fixture = fixture(Band::Vhf, SMALLEST);
        let lit = fixture
            .hear(&call)
            .press("Setup")
            .reads(&[&format!("|Silence|{reason}|")])
            .ground_of(reason);
        assert_ne!(fixture.wait_half_a_second().ground_of(reason), lit, "{reason}");
        fixture.press("Silence").lacks(&format!("|Silence|{reason}|"));
    }
    let mut unnamed = Fixture::terminal(None);
    assert_eq!(
        unnamed
            .reads(&["|Silence|No MMSI is set"])
            .state()
            .view
            .snapshot
            .alarms
            .len(),
        1
    );
}

/// 5.3.2.
#[test]
fn standby_shows_who_and_where_we_are_and_the_ways_to_call() {
    fixture(Band::Vhf, SMALLEST).wait(120).reads(&[
        "|MMSI|200000001|",
        "|50°15.0000'N 004°07.5000'W at 12:00 UTC|",
        "|DISTRESS|",
        "|Compose distress|",
        "|Call|",
        "|Distress relay|",
    ]);
}

/// 5.3.3 h.
#[test]
fn the_timeout_of_a_page_can_be_changed_or_switched_off() {
    for (timeout, stays) in [(Some(300), false), (None, true)] {
        let mut fixture = fixture(Band::Vhf, LARGE);
        let setup = Setup {
            menu_timeout: timeout,
            ..Default::default()
        };
        fixture
            .input(Input::Action(Action::Setup(setup)))
            .press("Call")
            .wait(299)
            .reads(&["Make a call"]);
        assert_eq!(
            [
                fixture.wait(1).shows("Make a call"),
                fixture.wait(7200).shows("Make a call")
            ],
            [stays; 2]
        );
    }
}

/// 5.3.4 a, b, c.
#[test]
fn a_log_entry_shows_its_date_time_frequency_and_content() {
    let mut fixture = fixture(Band::MfHf, TALL);
    fixture
        .wait(65)
        .hear_on(12577.0, &format!("112 {SINKING} 109 127"))
        .wait(100)
        .press("Log");
    fixture.press("Distress alert from 200000002").reads(&[
        "|Time|2026-01-01 12:01:05 UTC|",
        "|Frequency|12577.0 kHz|",
        "|In distress|200000002",
        "|Nature|Sinking|",
        "|Position|50°20'N 004°10'W at 11:58 UTC|",
        "|Traffic by|Radiotelephone|",
    ]);
}
