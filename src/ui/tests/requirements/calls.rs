//! Other calls, voice traffic, and several at once (5.4.4 to 5.4.7).

use super::*;

/// 5.4.4.3.1.
#[test]
fn our_call_shows_its_stage_times_content_and_answer() {
    let mut fixture = fixture(Band::MfHf, TALL);
    fixture
        .press("Call")
        .enter("MMSI", "200000002")
        .channel_busy(true)
        .press("Send call");
    fixture
        .reads(&["|Routine call to 200000002|Channel busy, waiting|"])
        .lacks("Sent on")
        .channel_busy(false)
        .wait(1);
    fixture
        .reads(&["|Routine call to 200000002|Transmitting|"])
        .wait(19)
        .reads(&[
            "|Routine call to 200000002|Not acknowledged yet|0:20 since it began|",
            "|Priority|Routine|For|Radiotelephone|Channel|2045.0 kHz|Answer|Wanted|Sent on|2177.0 kHz|",
            "|Send again|Hold|End|",
        ]);
    fixture
        .hear_on(2177.0, &format!("120 {US} 100 {SHIP} 109 126 2 4 80 2 4 80 122"))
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
        let mut fixture = fixture(Band::Vhf, LARGE);
        fixture
            .press("Call")
            .enter("MMSI", "200000002")
            .press("Send call")
            .wait(2);
        if late {
            fixture.press("End").press("Yes, end it");
        }
        fixture.hear(&format!("120 {US} 100 {SHIP} {answer} 126 126 126 122"));
        fixture
    };
    answered("104 102 90 0 6", false).reads(&["|Refused|", "|For|Unable to comply|Reason|Busy|"]);
    answered("100 126 90 0 99", false)
        .reads(&["Make a new call"])
        .lacks("stopped waiting");
    answered("100 126 90 0 72", true).reads(&["a call that we had stopped waiting for"]);
}

/// 5.4.5.3.1.
#[test]
fn a_received_call_shows_its_stage_times_content_and_our_answer() {
    let mut fixture = fixture(Band::MfHf, TALL);
    fixture
        .hear_on(2177.0, &format!("120 {US} 100 {SHIP} 109 126 2 4 80 2 4 80 117"))
        .wait(15)
        .reads(&[
            "|Routine call from 200000002|Awaits our answer|0:15 since it began|Active|",
            "|From|200000002",
            "|To|this ship|Priority|Routine|For|Radiotelephone|Channel|2048.0 kHz|Answer|Wanted|Heard on|2177.0 kHz|",
            "|Send accept|Send other channel…|Send refusal…|",
        ]);
    fixture
        .channel_busy(true)
        .press("Send accept")
        .reads(&["from 200000002|Channel busy, waiting|"]);
    fixture
        .channel_busy(false)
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
    fixture(Band::Vhf, SMALLEST)
        .hear(SAFETY)
        .reads(&["|Changing to Ch 67 in 10 s|", "|Change now|Stay here|"]);
    let mut manual = fixture(Band::Vhf, SMALLEST);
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
    let mut fixture = fixture(Band::Vhf, SMALLEST);
    fixture.press("Voice").press("72").press("Use this channel").reads(&[
        "|Voice traffic|In use|0:00 since it began|Active|",
        "Talk on Ch 72",
        "|Hold|End|",
        "|MMSI|200000001|",
        "|GNSS, 12:00 UTC|50°15.0000'N 004°07.5000'W|",
    ]);
    fixture.press("Hold").reads(&["began|On hold|", "|Activate|"]);
}

/// 5.4.7.2.
#[test]
fn a_call_on_hold_is_shown_in_full_and_the_seventh_asks_for_one_to_be_ended() {
    let mut fixture = fixture(Band::Vhf, LARGE);
    fixture.hear(ROUTINE).hear(SAFETY).press("View").reads(&[
        "|On hold|",
        "|From|002000001",
        "|To|all ships|Priority|Safety|For|Radiotelephone|Channel|Ch 67|Answer|Not wanted|",
    ]);
    for n in 3..=7 {
        fixture
            .lacks("The list is full")
            .hear(&format!("120 {US} 100 20 0 1 {n} 0 100 126 90 0 6 126 126 126 117"));
    }
    fixture.reads(&["The list is full: end a call"]);
}
