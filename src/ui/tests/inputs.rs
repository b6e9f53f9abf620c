//! The screens of an input that gives nothing usable, and of beacons in the log.

use strum::IntoEnumIterator;

use super::fixture::Fixture;
use crate::{
    instruments::LikelyCause,
    station::{Fault, Part},
};

#[test]
fn an_input_with_nothing_usable_is_shown_with_its_likely_cause() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    for cause in LikelyCause::iter().rev() {
        fixture.state().view.faults = vec![Fault {
            part: Part::Input("/dev/ttyUSB0".to_owned(), cause),
            detail: r"\x80\x00\x98".to_owned(),
        }];
        assert!(fixture.settle().shows("Bad input"));
    }
    assert!(fixture.shot("bad-input").shows("check the baud rate") && fixture.shows(r"\x80\x00"));
}

#[test]
fn a_beacons_start_and_end_are_in_the_log_with_its_text() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    fixture
        .line("!AIVDM,1,1,,A,>>Pp?P@E0U8:04=@UHD,2")
        .line("!AIVDM,1,1,,A,1>Pp?PNP00ObO30LSI80000;P000,0")
        .press("Silence")
        .wait(900)
        .press("Log")
        .shot("log-beacons")
        .press("EPIRB 974000001 has stopped")
        .shot("log-beacon");
    assert!(fixture.shows("EPIRB ACTIVE") && fixture.shows("49°54.0000'N"));
}
