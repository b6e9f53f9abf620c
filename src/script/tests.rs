use strum::IntoEnumIterator;

use super::{LineWords, Names, Parsed, Place, ScriptAction, ScriptLine, parse_action, parse_line};
use crate::{
    controller::{Action, Answer, CallDraft, Choice, Command, Recipient, Refusal, RelayDraft},
    dsc::{Mmsi, Position, TimeOfDay},
};

const COAST: Mmsi = Mmsi::new(2_000_001);

/// An MF exercise whose coast station has three labels, two of them awkward.
struct Labels;

impl Names for Labels {
    fn identity(&self, label: &str) -> Parsed<Mmsi> {
        match label {
            "coast" | "area" | "unknown" => Ok(COAST),
            _ => Err(format!("no station \"{label}\"")),
        }
    }

    fn position(&self, _: &str) -> Parsed<Position> {
        Ok(Position::new(50.0, -4.0).unwrap())
    }

    fn everyone(&self) -> Recipient {
        Recipient::AroundUs
    }

    fn default_time(&self) -> Option<TimeOfDay> {
        TimeOfDay::new(12, 0)
    }

    fn fill(&self, text: &str) -> Parsed<String> {
        Ok(text.to_owned())
    }
}

fn do_line(text: &str, place: Place) -> Parsed<Result<ScriptAction, Refusal>> {
    match parse_line(&format!("do {text}"), place)? {
        Some(ScriptLine::Do(action)) => Ok(action),
        other => panic!("{other:?}"),
    }
}

fn replay(text: &str) -> ScriptAction {
    do_line(text, Place::Replay).unwrap().unwrap()
}

fn model(text: &str) -> Parsed<ScriptAction> {
    let mut words = LineWords::with_text(text);
    let action = parse_action(&mut words, Place::Model, &Labels)?;
    words.finish()?;
    Ok(action)
}

#[test]
fn a_shared_word_means_the_same_in_a_script_a_terminal_and_an_exercise() {
    for text in [
        "open-cover",
        "press-distress",
        "compose-distress nature=105 frequencies=2187.5,8414.5",
        "call to=002000001 kind=telex category=safety channel=2174.5 on=2187.5",
        "call to=box:52,-6,4,5 kind=acs",
        "drobose to=002000001 casualty=200000002 nature=fire position=50,-4 time=11:30",
        "position position=50,-4 time=11:30",
        "enter-position position=50,-4",
        "talk channel=6",
        "silence",
        "hold id=2",
        "cancel",
        "acknowledge device=972000001",
        "pass-on to=002000001 on=8414.5",
        "comply",
        "accept",
        "change channel=72 mode=data",
        "refuse reason=busy",
    ] {
        assert_eq!(model(text), Ok(replay(text)), "{text}");
        assert_eq!(do_line(text, Place::Terminal), Ok(Ok(replay(text))), "{text}");
    }
}

#[test]
fn each_option_that_a_procedure_offers_is_a_word_for_that_option() {
    for choice in Choice::iter() {
        let action = replay(choice.into()).single_action();
        assert!(matches!(action, Some(Action::On(None, command)) if Choice::from(&command) == choice));
    }
}

#[test]
fn relay_and_tune_keep_their_meaning_in_each_place() {
    let to = Some(Recipient::Station(COAST));
    let answer = Answer {
        to,
        ..Answer::default()
    };
    assert_eq!(replay("relay to=002000001"), ScriptAction::PassOn(answer));
    let draft = RelayDraft {
        to,
        time: TimeOfDay::new(12, 0),
        ..RelayDraft::default()
    };
    assert_eq!(model("relay to=coast"), Ok(ScriptAction::Relay(draft)));

    let channel = "6".parse().ok();
    assert_eq!(
        replay("tune channel=6").single_action(),
        Some(Action::On(None, Command::Tune(channel)))
    );
    assert_eq!(model("tune 6").unwrap().single_action(), Some(Action::Talk(channel)));
}

#[test]
fn an_exercise_decides_what_all_and_its_labels_mean() {
    let call_to = |to| {
        ScriptAction::Call(CallDraft {
            to: Some(to),
            ..CallDraft::default()
        })
    };
    assert_eq!(replay("call to=all"), call_to(Recipient::AllShips));
    assert_eq!(model("call to=all"), Ok(call_to(Recipient::AroundUs)));
    assert_eq!(model("call to=area"), Ok(call_to(Recipient::Station(COAST))));
    assert_eq!(
        model("relay to=all casualty=unknown"),
        model("relay to=all casualty=coast")
    );
    assert_eq!(
        model("acknowledge casualty=coast"),
        Ok(replay("acknowledge device=002000001"))
    );
    assert_eq!(model("select coast"), Ok(replay("select station=002000001")));
    assert_eq!(model("enter-position"), Ok(replay("position position=50,-4")));
}

#[test]
fn a_slip_is_refused_in_a_script_and_is_a_fault_in_an_exercise() {
    for (text, refusal) in [
        ("call to=12", Refusal::BadAddress),
        ("call to=all kind=polling", Refusal::IllegalCall),
        ("refuse reason=7", Refusal::BadValue),
    ] {
        assert_eq!(do_line(text, Place::Replay), Ok(Err(refusal)));
        assert!(model(text).is_err(), "{text}");
    }
    for text in ["call", "drobose", "change", "refuse", "talk"] {
        assert!(do_line(text, Place::Replay).is_ok() && model(text).is_err(), "{text}");
    }
}

#[test]
fn one_line_cannot_send_an_alert_from_a_terminal() {
    assert_eq!(
        model("alert nature=fire on=2187.5"),
        Ok(replay("alert nature=fire frequencies=2187.5"))
    );
    assert_eq!(
        do_line("alert", Place::Terminal),
        Err("there is no action \"alert\" in a terminal".to_owned())
    );
}

#[test]
fn an_error_names_its_true_cause() {
    for (error, cause) in [
        (model("call to=area:95,0,10").err(), "write area:LAT,LON,NM"),
        (model("call to=box:50,0,1").err(), "write box:NORTH,WEST,HEIGHT,WIDTH"),
        (model("end id=x").err(), "\"x\" is not a procedure's number"),
        (model("alert on=8414.5 frequencies=2187.5").err(), "not both"),
        (
            do_line("speak mayday", Place::Replay).err(),
            "\"speak\" in a replay script",
        ),
    ] {
        assert!(error.as_ref().is_some_and(|error| error.contains(cause)), "{error:?}");
    }
}
