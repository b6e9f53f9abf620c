//! What Part 2 wants on the screen, read from the text that is drawn. No picture is compared.

use std::time::Duration;

use chrono::DateTime;
use egui::{Color32, Shape};
use strum::IntoEnumIterator;

use super::{
    desk::{Desk, FOUR_K, LARGE, SMALLEST},
    fit::{Text, texts},
};
use crate::{
    controller::{Action, Now, RadioReport, Reception, Setup, Ship},
    dsc::{Band, Frequency, Mmsi, Position},
    radio::IdealRadio,
    station::{Input, Station},
    store::{Directory, Language, Logbook, Settings},
    ui::{theme, words::sources},
};

/// Room for all of a call without scrolling, for what only has to be available.
const TALL: [f32; 2] = [1280.0, 1600.0];

const US: &str = "20 0 0 0 10";
const SHIP: &str = "20 0 0 0 20";
const COAST: &str = "0 20 0 0 10";
/// 200000002 is sinking at 50°20'N 004°10'W, as of 11:58.
const SINKING: &str = "20 0 0 0 20 105 15 2 0 4 10 11 58";
/// 200000002 asks us for channel 72.
const ROUTINE: &str = "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 72 126 126 126 117";
const SAFETY: &str = "116 108 0 20 0 0 10 100 126 90 0 67 126 126 126 127";

/// Ship 200000001 at 50°15'N 004°07.5'W at noon, with a faultless radio and nobody to answer it.
fn desk(band: Band, size: [f32; 2]) -> Desk {
    let settings = Settings {
        mmsi: Some(Mmsi::new(200_000_001)),
        band,
        ..Settings::default()
    };
    let noon = DateTime::parse_from_rfc3339("2026-01-01T12:00:00Z").unwrap().to_utc();
    let ship = Ship {
        mmsi: settings.mmsi,
        band,
        ..Ship::default()
    };
    let radio = Box::new(IdealRadio::new(band));
    let station = Station::new(
        Now {
            elapsed: Duration::ZERO,
            utc: noon,
        },
        ship,
        Some(radio),
        Logbook::default(),
        1,
    );
    let mut desk = Desk::new(station, settings, Directory::default(), None, size, "");
    desk.input(Input::fix(Position::new(50.25, -4.125).unwrap()));
    desk
}

impl Desk {
    fn hear(&mut self, symbols: &str) -> &mut Self {
        self.input(Input::Radio(RadioReport::Heard(Reception::on(
            Frequency::CHANNEL_70,
            symbols.parse().unwrap(),
        ))))
    }

    fn hear_on(&mut self, khz: f64, symbols: &str) -> &mut Self {
        self.input(Input::Radio(RadioReport::Heard(Reception::on(
            Frequency::khz(khz),
            symbols.parse().unwrap(),
        ))))
    }

    fn channel_busy(&mut self, busy: bool) -> &mut Self {
        self.input(Input::Radio(RadioReport::Busy(None, busy)))
    }

    fn wait_half_a_second(&mut self) -> &mut Self {
        let world = self.world();
        world.now = world
            .station
            .run_until(world.now, world.now.elapsed + Duration::from_millis(500));
        self.settle()
    }

    /// The texts that can be read whole, without scrolling.
    fn in_sight(&self) -> Vec<Text> {
        let mut all = texts(&self.harness.output().shapes);
        all.retain(|text| text.clip.expand(1.0).contains_rect(text.rect));
        all
    }

    /// Those texts in the order of drawing, so that a label is followed by `|` and its value.
    fn reading(&self) -> String {
        self.in_sight()
            .iter()
            .map(|text| format!("|{}", text.galley.text()))
            .collect::<String>()
            + "|"
    }

    #[track_caller]
    fn reads(&mut self, wanted: &[&str]) -> &mut Self {
        let reading = self.reading();
        let missing: Vec<_> = wanted.iter().filter(|text| !reading.contains(*text)).collect();
        assert!(missing.is_empty(), "{missing:?} is not in {reading}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.reading().contains(text), "\"{text}\" is in {}", self.reading());
        self
    }

    /// The colour behind the text that begins so.
    fn ground_of(&self, start: &str) -> Color32 {
        let text = self
            .in_sight()
            .into_iter()
            .find(|text| text.galley.text().starts_with(start))
            .unwrap();
        let fill = |shape: &Shape| match shape {
            Shape::Rect(it) if it.fill.is_opaque() && it.rect.contains(text.rect.center()) => Some(it.fill),
            _ => None,
        };
        self.harness
            .output()
            .shapes
            .iter()
            .rev()
            .find_map(|clipped| fill(&clipped.shape))
            .unwrap()
    }
}

/// 4.2.
#[test]
fn the_smallest_window_shows_160_characters_of_a_call_at_once() {
    let mut desk = desk(Band::Vhf, SMALLEST);
    desk.hear(&format!("112 {SINKING} 100 127"));
    // Only the call's own panel counts: neither the bars, nor the cards, nor the buttons.
    let (card, options) = (desk.place("Distress: 200000002"), desk.place("Hold"));
    let is_the_calls = |text: &&Text| {
        text.rect.left() > card.right()
            && (desk.place("Silence").bottom()..options.top()).contains(&text.rect.center().y)
    };
    let count: usize = desk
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
    let desk = desk(Band::Vhf, FOUR_K);
    for font in [theme::regular(theme::TEXT), theme::bold(theme::TEXT)] {
        let glyphs = |text: &str| {
            let lay_out = |fonts: &mut egui::epaint::FontsView| {
                fonts.layout_no_wrap(text.to_owned(), font.clone(), Color32::PLACEHOLDER)
            };
            desk.harness.ctx.fonts_mut(lay_out).rows[0].glyphs.clone()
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
        let mut desk = desk(Band::Vhf, SMALLEST);
        desk.hear(ROUTINE)
            .hear(SAFETY)
            .press(page)
            .reads(&["|200000002|", "|Active|", "|002000001|", "|On hold"]);
        desk.press("Safety: ")
            .reads(&["|Safety call from 002000001|", "|Ch 67|", "|Hold|"]);
        desk.press("Hold").lacks("|Active|");
    }
}

/// 4.3.3, 4.3.4.
#[test]
fn ten_ships_and_ten_groups_are_stored_and_called_from_the_directory() {
    let mut desk = desk(Band::Vhf, LARGE);
    desk.press("Directory");
    for n in 0..10 {
        for (name, mmsi) in [
            (format!("Ship {n}"), format!("20000010{n}")),
            (format!("Fleet {n}"), format!("02000010{n}")),
        ] {
            desk.press("Add")
                .enter("Name", &name)
                .enter("MMSI", &mmsi)
                .press("Save");
        }
    }
    assert_eq!(desk.world().view.directory.contacts().len(), 20);
    desk.press("Call")
        .enter("MMSI", "ship 9")
        .press("Ship 9")
        .press("Send call")
        .wait(2);
    desk.press("Call")
        .press("Group")
        .enter("MMSI", "fleet 9")
        .press("Fleet 9")
        .press("Send call")
        .wait(2);
    desk.press("Call")
        .press("Group")
        .enter("MMSI", "020000077")
        .press("Send call")
        .wait(2);
    assert_eq!(
        desk.world().sent,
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
    desk(Band::Vhf, LARGE)
        .press("Call")
        .reads(&["Enter whom it is for"])
        .enter("MMSI", "200000002")
        .reads(&["Other channel"]);
    desk(Band::Vhf, LARGE)
        .press("Call")
        .enter("MMSI", "002000001")
        .reads(&["The coast station will choose"])
        .lacks("Other channel");
}

/// 4.3.5.
#[test]
fn an_all_ships_call_is_safety_or_urgency_and_on_16_unless_changed() {
    let mut desk = desk(Band::Vhf, TALL);
    desk.press("Call")
        .press("All ships")
        .reads(&["|Priority|Safety|Urgency|"])
        .lacks("Routine");
    assert!(desk.wait(5).world().sent.is_empty());
    desk.press("Send call").wait(2);
    desk.press("Call")
        .press("All ships")
        .press("Urgency")
        .enter("Other channel", "67")
        .press("Send call");
    assert_eq!(
        desk.world().sent,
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
    let mut alert = desk(Band::Vhf, LARGE);
    alert
        .press("Compose distress")
        .reads(&["To send \"Undesignated\""])
        .hold_distress();
    assert_eq!(alert.world().sent, [format!("112 {US} 107 15 1 50 4 7 12 0 100 127")]);

    let mut relay = desk(Band::Vhf, TALL);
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
        relay.world().sent,
        [format!("120 {COAST} 112 {US} 112 {unknown} 100 117")]
    );
}

/// 5.2.1.1 c, with the example of Annex B.
#[test]
fn an_area_is_entered_as_a_circle_or_as_a_box() {
    let mut desk = desk(Band::MfHf, TALL);
    desk.press("Call")
        .press("Area by radius")
        .enter("Centre", "33 9S 61 10W")
        .enter("Radius, NM", "80");
    desk.press("Send call")
        .wait(10)
        .press("Call")
        .press("Area by corner")
        .enter("NW corner", "31S 63W");
    desk.enter("Degrees south", "4")
        .enter("Degrees east", "4")
        .press("Send call");
    let areas: Vec<bool> = desk
        .world()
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
        let mut desk = desk(Band::Vhf, SMALLEST);
        let lit = desk
            .hear(&call)
            .press("Setup")
            .reads(&[&format!("|Silence|{reason}|")])
            .ground_of(reason);
        assert_ne!(desk.wait_half_a_second().ground_of(reason), lit, "{reason}");
        desk.press("Silence").reads(&["|Silence|No alarm|"]);
    }
    let mut unnamed = Desk::terminal(None);
    assert_eq!(
        unnamed
            .reads(&["|Silence|No MMSI is set"])
            .world()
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
    desk(Band::Vhf, SMALLEST).wait(120).reads(&[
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
        let mut desk = desk(Band::Vhf, LARGE);
        let setup = Setup {
            menu_timeout: timeout,
            ..Default::default()
        };
        desk.input(Input::Action(Action::Setup(setup)))
            .press("Call")
            .wait(299)
            .reads(&["Make a call"]);
        assert_eq!(
            [desk.wait(1).shows("Make a call"), desk.wait(7200).shows("Make a call")],
            [stays; 2]
        );
    }
}

/// 5.3.4 a, b, c.
#[test]
fn a_log_entry_shows_its_date_time_frequency_and_content() {
    let mut desk = desk(Band::MfHf, TALL);
    desk.wait(65)
        .hear_on(12577.0, &format!("112 {SINKING} 109 127"))
        .wait(100)
        .press("Log");
    desk.press("Distress alert from 200000002").reads(&[
        "|Time|2026-01-01 12:01:05 UTC|",
        "|Frequency|12577.0 kHz|",
        "|In distress|200000002",
        "|Nature|Sinking|",
        "|Position|50°20'N 004°10'W at 11:58 UTC|",
        "|Traffic by|Radiotelephone|",
    ]);
}

/// 5.4.2.3.1, 5.4.2.7.
#[test]
fn our_own_alert_shows_its_stage_times_content_frequencies_and_options() {
    let mut desk = desk(Band::MfHf, TALL);
    desk.press("Compose distress")
        .press("Flooding")
        .channel_busy(true)
        .hold_distress();
    desk.reads(&["|Our distress alert · Flooding|Channel busy, waiting|"])
        .channel_busy(false);
    desk.wait(1)
        .reads(&["|Our distress alert · Flooding|Transmitting|"])
        .wait(59)
        .reads(&[
            "|Our distress alert · Flooding|Not acknowledged yet|",
            "|Alert sent. It repeats in ",
            "|Nature|Flooding|",
            "|Position|50°15.0000'N 004°07.5000'W at 12:00 UTC|",
            "|Traffic by|Radiotelephone|",
            "|Sent on|8414.5, 2187.5, 4207.5, 6312.0, 12577.0, 16804.5 kHz|",
            "|Channel|8291.0 kHz|",
            "|Pause repeats|Send cancel…|Other band…|",
        ]);
    desk.lacks("Log (")
        .hear_on(8414.5, &format!("112 {SINKING} 109 127"))
        .reads(&["|Log (1)|"]);
    desk.hear_on(
        8414.5,
        &format!("116 112 {COAST} 110 {US} 101 15 1 50 4 7 12 0 109 127"),
    )
    .wait(75)
    .press("Silence");
    desk.reads(&[
        "|Our distress alert · Flooding|Acknowledged|for 1:15|Active|",
        "|Answered by|002000001",
        "|Hold|End|",
    ]);
    desk.lacks("It repeats")
        .press("Hold")
        .reads(&["|for 1:15|On hold|", "|Activate|"]);
}

/// 5.4.2.4 b, e.
#[test]
fn the_button_counts_from_three_flashing_each_second_and_then_says_that_it_sent() {
    let mut desk = desk(Band::Vhf, SMALLEST);
    let button = desk.place("DISTRESS").center();
    desk.press("DISTRESS").pointer(button, true);
    for left in [3, 2, 1] {
        let count = format!("Sending in {left}");
        let lit = desk.reads(&[&count]).ground_of(&count);
        assert_ne!(desk.wait_half_a_second().ground_of(&count), lit);
        desk.wait_half_a_second();
    }
    desk.pointer(button, false)
        .lacks("Alert sent")
        .wait(3)
        .reads(&["|Alert sent."]);
}

/// 5.4.2.10 asks for 10 s at least; 5.4.2.3.1 for the time that is left.
#[test]
fn a_repeat_is_warned_of_through_its_last_ten_seconds_and_can_be_paused() {
    const WARNING: &str = "pause it if you are talking";
    for band in [Band::Vhf, Band::MfHf] {
        // The first run finds the second in which the repeat goes. The second has the same seed.
        let mut first = desk(band, SMALLEST);
        let attempt = first.hold_distress().wait(200).world().sent.len();
        let repeat = (201..=270)
            .find(|_| first.wait(1).world().sent.len() > attempt)
            .unwrap();

        let mut desk = desk(band, SMALLEST);
        desk.hold_distress()
            .wait(repeat - 60)
            .reads(&["It repeats in 1:00"])
            .lacks(WARNING)
            .wait(49);
        for left in (1..=11).rev() {
            desk.reads(&[&format!("It repeats in 0:{left:02}"), WARNING, "|Pause repeats|"]);
            desk.wait(u64::from(left > 1));
        }
        assert_eq!(desk.press("Pause repeats").wait(600).world().sent.len(), attempt);
    }
}

/// 5.4.2.11.1.
#[test]
fn a_cancel_shows_its_bands_its_stages_and_the_words_to_say() {
    let mut desk = desk(Band::MfHf, TALL);
    desk.hold_distress().wait(10).press("Send cancel").wait(10);
    desk.reads(&[
        "then you cancel by voice",
        "|To cancel on|8414.5, 2187.5 kHz|",
        "|No, go back|",
    ]);
    desk.press("Yes, send cancel")
        .reads(&["The DSC cancel is going out"])
        .wait(30);
    desk.reads(&[
        "Say this on 8291.0 kHz",
        "MMSI 200000001",
        "|8291.0 kHz|DSC cancel sent · voice cancel to come|",
    ]);
    assert!(
        desk.reading().to_lowercase().contains("cancel my distress alert"),
        "{}",
        desk.reading()
    );
    desk.press("Voice cancel done").lacks("|End|").lacks("|Hold|").reads(&[
        "Say this on 2182.0 kHz",
        "|8291.0 kHz|DSC cancel sent · voice cancel done|",
        "|2182.0 kHz|DSC cancel sent · voice cancel to come|",
    ]);
    desk.press("Voice cancel done")
        .reads(&["The cancel is complete", "|Hold|End|"]);
}

/// M.493-16 § 12.12.
#[test]
fn closing_on_a_live_alert_says_why_not_and_leads_through_the_cancel() {
    const REASON: &str = "The window cannot close while our alert stands";
    let mut desk = desk(Band::Vhf, SMALLEST);
    desk.hold_distress()
        .wait(5)
        .press("Send cancel")
        .lacks(REASON)
        .press("No, go back")
        .press("Setup");
    assert!(!desk.request_close());
    desk.reads(&[REASON]);
    assert_eq!(desk.wait(5).world().sent.len(), 5, "nothing is cancelled unasked");
    desk.press("Yes, send cancel").wait(2);
    assert!(desk.world().sent[5].starts_with(&format!("116 112 {US} 110 {US} 107 ")));
    assert!(
        desk.world().view.snapshot.open_alert().is_some(),
        "it stands until the voice cancel"
    );
    desk.press("Voice cancel done");
    assert!(desk.world().view.snapshot.open_alert().is_none() && !desk.world().app.closing);
    assert!(desk.request_close());
}

/// 5.4.2.10, 5.4.5.6 a.
#[test]
fn a_repeat_and_a_change_of_channel_are_announced_on_any_page() {
    let mut own = desk(Band::Vhf, SMALLEST);
    own.hold_distress().wait(5).press("Log").lacks("Our alert repeats");
    let warned = (0..270).take_while(|_| own.wait(1).world().sent.len() == 5).count();
    assert!(warned > 200);
    let mut own = desk(Band::Vhf, SMALLEST);
    own.hold_distress()
        .wait(5)
        .press("Log")
        .wait(warned as u64 - 10)
        .reads(&["Our alert repeats in 11 s"]);

    let mut desk = desk(Band::Vhf, SMALLEST);
    desk.press("Setup").hear(SAFETY);
    desk.reads(&["Changing to Ch 67 in 10 s"]);
}

/// 5.4.3.3.1, 5.4.3.7 a.
#[test]
fn a_received_distress_shows_its_stage_times_content_frequencies_and_history() {
    let mut desk = desk(Band::MfHf, TALL);
    desk.hear_on(12577.0, &format!("112 {SINKING} 109 127"))
        .reads(&["Changing to 12290.0 kHz in 10 s"]);
    desk.wait(70)
        .hear_on(6312.0, &format!("102 15 20 10 5 8 112 {COAST} 112 {SINKING} 109 127"))
        .press("Silence");
    desk.reads(&[
        "|Distress: 200000002 · Sinking|Not acknowledged yet|1:10 since it began|Active|",
        "|In distress|200000002",
        "|Position|50°20'N 004°10'W at 11:58 UTC|",
        "|Traffic by|Radiotelephone|",
        "|Heard on|12577.0, 6312.0 kHz|",
        "Listen on 6215.0 kHz",
        "|12:01:10|Distress relay from 002000001 to ships in 52°N–47°N 010°W–002°W · 6312.0 kHz|",
        "|12:00:00|Distress alert from 200000002 to all ships · 12577.0 kHz|",
        "|Send acknowledgement…|Send relay…|",
    ]);
    desk.hear_on(6312.0, &format!("116 112 {COAST} 110 {SINKING} 109 127"))
        .wait(20)
        .press("Silence")
        .press("Hold");
    desk.reads(&[
        "|Acknowledged|for 0:20|On hold|",
        "|Distress acknowledgement from 002000001 to all ships",
    ]);
    desk.hear_on(6312.0, &format!("116 112 {SHIP} 110 {SINKING} 109 127"))
        .reads(&["its distress|Cancelled|"]);
}

/// 5.4.3.3.1 l, and what that clause wants at top level.
#[test]
fn a_relay_to_us_shows_each_stage_of_its_answer_without_scrolling() {
    let mut desk = desk(Band::Vhf, SMALLEST);
    desk.hear(&format!("120 {US} 112 {COAST} 112 {SINKING} 100 117"))
        .wait(5)
        .press("Silence");
    desk.reads(&[
        "Sinking|Awaits our answer|0:05 since it began|",
        "|Send acknowledgement…|",
        "|Hold|",
        "|End|",
    ]);
    desk.channel_busy(true)
        .press("Send acknowledgement")
        .press("Send acknowledgement");
    desk.reads(&["Sinking|Channel busy, waiting|"])
        .channel_busy(false)
        .wait_half_a_second();
    desk.reads(&["Sinking|Transmitting|"])
        .wait(2)
        .reads(&["Sinking|Acknowledged|"]);
}

/// 5.4.3.3.1 e.
#[test]
fn the_casualtys_latest_position_and_time_replace_those_on_show() {
    let mut desk = desk(Band::Vhf, LARGE);
    let (earlier, later) = (
        "|Position|50°20'N 004°10'W at 11:58 UTC|",
        "|Position|50°22'N 004°13'W at 12:03 UTC|",
    );
    desk.hear(&format!("112 {SINKING} 100 127")).reads(&[earlier]).wait(240);
    desk.hear(&format!("112 {SHIP} 105 15 2 20 4 13 12 3 100 127"))
        .reads(&[later])
        .lacks(earlier);
    // A relay of the first alert comes last, but is older news.
    desk.wait(30)
        .hear(&format!("116 112 {COAST} 112 {SINKING} 100 127"))
        .reads(&[later])
        .lacks(earlier);
}

/// 5.4.3.10, 5.4.4.8, 5.4.5.8.
#[test]
fn a_timeout_is_on_show_ten_seconds_ahead_with_the_way_to_stop_it() {
    let starts: [fn(&mut Desk) -> &mut Desk; 3] = [
        |desk| desk.hear(&format!("112 {SINKING} 100 127")).press("Silence"),
        |desk| desk.hear(ROUTINE).press("Silence"),
        |desk| desk.press("Call").enter("MMSI", "200000002").press("Send call"),
    ];
    for start in starts {
        let mut desk = desk(Band::Vhf, SMALLEST);
        let setup = Setup {
            distress_timeout: Some(300),
            call_timeout: Some(300),
            ..Default::default()
        };
        start(desk.input(Input::Action(Action::Setup(setup))))
            .wait(280)
            .lacks("Closing in");
        assert!((0..22).any(|_| desk.wait_half_a_second().shows("Closing in")));
        desk.reads(&["|Closing in 10 s", "|Silence|A call is about to close"])
            .wait(9)
            .press("Keep open");
        assert_eq!(desk.wait(60).lacks("Closing in").world().view.snapshot.cards.len(), 1);
    }
}

/// 5.4.3.12.2 a.
#[test]
fn each_device_shows_its_state_mode_position_and_times() {
    let [first, second, third] = [1, 2, 3].map(|n| format!("97 20 0 0 {n}0"));
    let mut desk = desk(Band::Vhf, TALL);
    let setup = Setup {
        groups: vec![Mmsi::new(20_000_001)],
        ..Default::default()
    };
    desk.input(Input::Action(Action::Setup(setup)));
    desk.hear(&format!(
        "120 {US} 112 {first} 112 {first} 110 99 99 99 99 99 88 88 126 117"
    ))
    .wait(20);
    desk.hear(&format!(
        "114 2 0 0 0 10 112 {second} 112 {second} 110 15 2 0 4 10 11 59 126 127"
    ))
    .wait(15);
    desk.hear(&format!("112 {third} 110 15 1 60 4 8 12 0 126 127"))
        .wait(5)
        .reads(&[
            "|972000001|Calling|0:40 · to this ship|Position|Unknown|",
            "|972000002|Calling|0:20 · to our group|Position|50°20'N 004°10'W at 11:59 UTC|",
            "|972000003|Calling|0:05 · to all ships|Position|50°16'N 004°08'W at 12:00 UTC|",
        ]);
    desk.hear(&format!("116 112 {COAST} 110 {third} 110 15 1 60 4 8 12 0 126 127"))
        .wait(7);
    desk.hear(&format!("112 {second} 110 15 2 10 4 10 12 0 126 127"))
        .reads(&[
            "|972000002|Calling|0:27 · to all ships|Position|50°21'N 004°10'W at 12:00 UTC|",
            "|972000003|Acknowledged|0:07 · to all ships|",
        ]);
}

/// 5.4.4.3.1.
#[test]
fn our_call_shows_its_stage_times_content_and_answer() {
    let mut desk = desk(Band::MfHf, TALL);
    desk.press("Call")
        .enter("MMSI", "200000002")
        .channel_busy(true)
        .press("Send call");
    desk.reads(&["|Routine call to 200000002|Channel busy, waiting|"])
        .channel_busy(false)
        .wait(1);
    desk.reads(&["|Routine call to 200000002|Transmitting|"])
        .wait(19)
        .reads(&[
            "|Routine call to 200000002|Not acknowledged yet|0:20 since it began|",
            "|Priority|Routine|For|Radiotelephone|Channel|2045.0 kHz|Answer|Wanted|Sent on|2177.0 kHz|",
            "|Send again|Hold|End|",
        ]);
    desk.hear_on(2177.0, &format!("120 {US} 100 {SHIP} 109 126 2 4 80 2 4 80 122"))
        .wait(30)
        .reads(&[
            "|Routine call to 200000002|Acknowledged|for 0:30|",
            "Speak on 2048.0 kHz",
            "|Their answer|For|Radiotelephone|Channel|2048.0 kHz|Answered on|2177.0 kHz|",
        ]);
}

/// 5.4.4.3.1 e, 5.4.4.6, 5.4.4.7.
#[test]
fn a_refusal_a_channel_that_we_lack_and_a_late_answer_are_explained() {
    let answered = |answer: &str, late: bool| {
        let mut desk = desk(Band::Vhf, LARGE);
        desk.press("Call").enter("MMSI", "200000002").press("Send call").wait(2);
        if late {
            desk.press("End").press("Yes, end it");
        }
        desk.hear(&format!("120 {US} 100 {SHIP} {answer} 126 126 126 122"));
        desk
    };
    answered("104 102 90 0 6", false).reads(&["|For|Unable to comply|Reason|Busy|"]);
    answered("100 126 90 0 99", false)
        .reads(&["Make a new call"])
        .lacks("stopped waiting");
    answered("100 126 90 0 72", true).reads(&["a call that we had stopped waiting for"]);
}

/// 5.4.5.3.1.
#[test]
fn a_received_call_shows_its_stage_times_content_and_our_answer() {
    let mut desk = desk(Band::MfHf, TALL);
    desk.hear_on(2177.0, &format!("120 {US} 100 {SHIP} 109 126 2 4 80 2 4 80 117"))
        .wait(15)
        .reads(&[
            "|Routine call from 200000002|Awaits our answer|0:15 since it began|Active|",
            "|From|200000002",
            "|To|this ship|Priority|Routine|For|Radiotelephone|Channel|2048.0 kHz|Answer|Wanted|Heard on|2177.0 kHz|",
            "|Send accept|Send other channel…|Send refusal…|",
        ]);
    desk.channel_busy(true)
        .press("Send accept")
        .reads(&["from 200000002|Channel busy, waiting|"]);
    desk.channel_busy(false)
        .wait(1)
        .reads(&["from 200000002|Transmitting|"])
        .wait(10)
        .press("Hold")
        .reads(&[
            "from 200000002|Acknowledged|for 0:0",
            "|On hold|",
            "|Our answer|For|Radiotelephone|Channel|2048.0 kHz|Answered on|2177.0 kHz|",
            "|Call accepted to 200000002",
        ]);
}

/// 5.4.5.3.1 e, 5.4.5.6.
#[test]
fn a_change_of_channel_is_announced_or_with_automatic_tuning_off_offered() {
    desk(Band::Vhf, SMALLEST)
        .hear(SAFETY)
        .reads(&["|Changing to Ch 67 in 10 s|", "|Change now|Stay here|"]);
    let mut manual = desk(Band::Vhf, SMALLEST);
    manual
        .press("Setup")
        .press("Calls")
        .press("Change channel automatically")
        .press("Back")
        .hear(SAFETY)
        .wait(60);
    manual
        .reads(&["The traffic is on Ch 67", "|Auto-tune off|Ch 16|"])
        .press("Change now")
        .reads(&["off|Ch 67|"]);
}

/// 5.4.6.3.
#[test]
fn voice_traffic_shows_its_channel_its_options_and_who_and_where_we_are() {
    let mut desk = desk(Band::Vhf, SMALLEST);
    desk.press("Voice").press("72").press("Use this channel").reads(&[
        "|Voice traffic|In use|0:00 since it began|Active|",
        "Talk on Ch 72",
        "|Hold|End|",
        "|MMSI|200000001|",
        "|GNSS, 12:00 UTC|50°15.0000'N 004°07.5000'W|",
    ]);
    desk.press("Hold").reads(&["began|On hold|", "|Activate|"]);
}

/// 5.4.7.2.
#[test]
fn a_call_on_hold_is_shown_in_full_and_the_seventh_asks_for_one_to_be_ended() {
    let mut desk = desk(Band::Vhf, LARGE);
    desk.hear(ROUTINE).hear(SAFETY).press("View").reads(&[
        "|On hold|",
        "|From|002000001",
        "|To|all ships|Priority|Safety|For|Radiotelephone|Channel|Ch 67|Answer|Not wanted|",
    ]);
    for n in 3..=7 {
        desk.lacks("The list is full")
            .hear(&format!("120 {US} 100 20 0 1 {n} 0 100 126 90 0 6 126 126 126 117"));
    }
    desk.reads(&["The list is full: end a call"]);
}
