//! Each fault, at each step, for each protocol. Three things must hold:
//! - a call is never shown as sent unless the far end heard it;
//! - a frequency is never shown as watched while a call on it is missed;
//! - the fault is seen and heard within 15 s, and all is well again once it has gone.

use std::{
    env,
    panic::catch_unwind,
    sync::Mutex,
    thread,
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use super::{
    aerial::dial,
    mock::{Fault, Order, Protocol, Which},
    ship::{LONG_DOTS, Ship, TIME_TO_NOTICE, on_hf, passing_call, shown_as_sent},
    take_turn, until, warnings,
};

const TIME_TO_WARN: Duration = Duration::from_secs(15);
const TIME_TO_HEAL: Duration = Duration::from_secs(20);
/// Not one that is watched, so that the radio has to be tuned for our call.
const CALL_ON: &str = "4207.5";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    Idle,
    Scanning,
    Tuning,
    Keyed,
    Unkeying,
}

#[derive(Clone, Copy)]
struct Cell(Protocol, Fault, Step);

impl Cell {
    fn name(self) -> String {
        format!("{:?}/{:?}/{:?}", self.0, self.1, self.2).to_lowercase()
    }

    fn makes_sense(self) -> bool {
        // FSI has no key, so there is no order to key that could be refused, and none to unkey.
        !matches!(
            self,
            Self(Protocol::Fsi, _, Step::Unkeying) | Self(Protocol::Fsi, Fault::Refuses | Fault::Lies, Step::Keyed)
        )
    }
}

struct Trial {
    ship: Ship,
    fault: Fault,
    step: Step,
    scan: &'static [&'static str],
    broken: Vec<String>,
}

impl Trial {
    /// What did not hold.
    fn run(Cell(protocol, fault, step): Cell) -> Vec<String> {
        let scan: &[&str] = if step == Step::Scanning {
            &["2187.5", "8414.5"]
        } else {
            &["8414.5"]
        };
        let mut trial = Self {
            ship: Ship::new(protocol, on_hf(scan)),
            fault,
            step,
            scan,
            broken: Vec::new(),
        };
        trial.ship.expect("a sound start", TIME_TO_HEAL, |state, _| {
            is_well(state, scan) && state["alarm"] == "none"
        });
        let warned_before = warnings(&mut trial.ship.terminal);
        let began = trial.begin_fault();
        trial.live_with_fault(began, warned_before);
        trial.heal();
        trial.broken
    }

    fn makes_a_call(&self) -> bool {
        !matches!(self.step, Step::Idle | Step::Scanning)
    }

    fn dots(&self) -> u32 {
        if self.step == Step::Scanning { LONG_DOTS } else { 20 }
    }

    fn mute(&self, muted: bool) {
        // Whichever is needed next.
        let device = if matches!(self.step, Step::Tuning | Step::Keyed) {
            "sink-mute transmitter"
        } else {
            "source-mute receiver"
        };
        assert!(self.ship.air.pactl(&format!("set-{device} {}", u8::from(muted))));
    }

    fn begin_fault(&mut self) -> Instant {
        let about_orders = matches!(self.fault, Fault::Refuses | Fault::Lies);
        let first_order: Option<Which> = match self.step {
            Step::Tuning => {
                Some(|_, order| [Order::Receive(dial(CALL_ON)), Order::Transmit(dial(CALL_ON))].contains(&order))
            }
            Step::Keyed if about_orders => Some(|_, order| matches!(order, Order::Key(_))),
            Step::Unkeying => Some(|radio, order| radio.keyed.is_some() && order == Order::Unkey),
            _ => None,
        };
        self.ship.radio().fault_on = first_order.map(|which| (self.fault, which));
        if self.makes_a_call() {
            self.ship.call(CALL_ON);
        }
        if first_order.is_none() {
            if self.step == Step::Keyed {
                self.ship.wait_into_call(Duration::from_secs(1));
            }
            let mut radio = self.ship.radio();
            radio.begin(self.fault);
            // An idle radio gets no orders until somebody turns its dial.
            if self.step == Step::Idle && about_orders {
                radio.receive_hz += 5000;
            }
        }
        until(|| self.ship.radio().fault.is_some());
        if self.fault == Fault::Muted {
            self.mute(true);
        }
        self.ship.radio().fault.unwrap().1
    }

    fn live_with_fault(&mut self, began: Instant, warned_before: usize) {
        let (mut seen, mut heard, mut sent) = (false, false, false);
        let mut answerable_from = began + TIME_TO_NOTICE;
        let mut played: Option<String> = None;
        loop {
            let state = self.ship.terminal.state();
            let in_time = began.elapsed() <= TIME_TO_WARN;
            if in_time {
                seen |= state["faults"] != json!([]) || state["procedures"][0]["failure"].is_string();
                heard |= warnings(&mut self.ship.terminal) > warned_before;
            }
            sent |= shown_as_sent(&state) == Some(true);
            if self.makes_a_call() && shown_as_sent(&state).is_none() {
                // No radio hears while it is making a call.
                answerable_from = answerable_from.max(Instant::now() + Duration::from_secs(1));
                assert!(
                    began.elapsed() < TIME_TO_WARN * 2,
                    "our call never ended: {}",
                    self.ship.describe()
                );
            }
            let answerable = answerable_from <= Instant::now();
            if answerable && played.is_none() {
                played = self.call_where_it_claims_to_watch(&state);
            }
            if answerable && (seen && heard || !in_time) && !self.ship.aerial.is_playing() {
                break;
            }
            thread::sleep(Duration::from_millis(200));
        }
        if !seen {
            self.broken.push("the fault was not seen".to_owned());
        }
        if !heard {
            self.broken.push("no warning sounded".to_owned());
        }
        if sent && self.ship.far_end_heard(CALL_ON) == 0 {
            self.broken
                .push("shown as sent, but the far end heard nothing".to_owned());
        }
        if let Some(frequency) = played
            && !self.ship.has_just_received(&passing_call(1))
        {
            self.broken
                .push(format!("shown as watching {frequency}, but a call there was missed"));
        }
    }

    /// Prefers a frequency that the radio is not on, since a scan may have stuck.
    fn call_where_it_claims_to_watch(&self, state: &Value) -> Option<String> {
        let claimed = state["watching"].as_array()?.iter().filter_map(Value::as_str);
        let frequency = claimed.min_by_key(|frequency| self.ship.radio().hears(dial(frequency)))?;
        self.ship
            .aerial
            .play_call(&self.ship.air, frequency, self.dots(), &passing_call(1));
        Some(frequency.to_owned())
    }

    fn heal(&mut self) {
        self.ship.radio().fault = None;
        if self.fault == Fault::Muted {
            self.mute(false);
        }
        if self.makes_a_call() {
            self.ship.end_call();
        }
        let scan = self.scan;
        let on_watch = |hz| scan.iter().any(|frequency| dial(frequency) == hz);
        if !self.ship.within(TIME_TO_HEAL, |state, radio| {
            is_well(state, scan) && on_watch(radio.receive_hz)
        }) {
            self.broken.push(format!("it did not heal: {}", self.ship.describe()));
            return;
        }
        if !self.ship.receives(scan[0], self.dots(), &passing_call(2)) {
            self.broken
                .push(format!("afterwards, a call was missed: {}", self.ship.describe()));
        }
        // The call made during the fault must not count for this one.
        self.ship.far_end_heard(CALL_ON);
        self.ship.call(CALL_ON);
        let (sent, heard) = (self.ship.is_shown_as_sent(), self.ship.far_end_heard(CALL_ON));
        if !sent || heard != 1 {
            self.broken.push(format!(
                "afterwards, our call was heard {heard} times: {}",
                self.ship.describe()
            ));
        }
    }
}

fn is_well(state: &Value, scan: &[&str]) -> bool {
    state["faults"] == json!([]) && state["watching"] == json!(scan)
}

/// `CELLS` chooses cells by parts of their names, with commas between. `AT_ONCE` run together.
fn run(cells: Vec<Cell>) {
    let _turn = take_turn();
    let chosen = env::var("CELLS").unwrap_or_default();
    let at_once = env::var("AT_ONCE").map_or(4, |number| number.parse().unwrap());
    let cells: Vec<Cell> = cells
        .into_iter()
        .filter(|cell| chosen.split(',').any(|part| cell.name().contains(part)))
        .collect();
    assert!(!cells.is_empty() && at_once > 0, "there is nothing to run");
    let (waiting, failures) = (Mutex::new(cells.iter()), Mutex::new(Vec::new()));
    let next = || waiting.lock().unwrap().next().copied();
    thread::scope(|scope| {
        for _ in 0..at_once {
            scope.spawn(|| {
                while let Some(cell) = next() {
                    let began = Instant::now();
                    let broken = catch_unwind(|| Trial::run(cell)).unwrap_or_else(|panic| {
                        vec![
                            panic
                                .downcast_ref::<String>()
                                .map_or("it stopped early: see above".to_owned(), String::clone),
                        ]
                    });
                    let verdict = if broken.is_empty() { "ok" } else { "FAILED" };
                    println!("{:<26} {verdict:<6} {:>3} s", cell.name(), began.elapsed().as_secs());
                    failures
                        .lock()
                        .unwrap()
                        .extend(broken.iter().map(|what| format!("{}: {what}", cell.name())));
                }
            });
        }
    });
    let mut failures = failures.into_inner().unwrap();
    failures.sort();
    assert!(
        failures.is_empty(),
        "of {} cells:\n{}",
        cells.len(),
        failures.join("\n")
    );
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn a_sample_of_the_fault_table() {
    run(vec![
        Cell(Protocol::Ic7300, Fault::Muted, Step::Keyed),
        Cell(Protocol::Ts590s, Fault::Vanishes, Step::Idle),
        Cell(Protocol::IcM802, Fault::Refuses, Step::Tuning),
        Cell(Protocol::Icom, Fault::Stalls, Step::Keyed),
        Cell(Protocol::Icom, Fault::Lies, Step::Unkeying),
        Cell(Protocol::Fsi, Fault::Lies, Step::Scanning),
    ]);
}

#[test]
#[ignore = "takes about 15 minutes: run scripts/fault-table"]
fn full_fault_table() {
    let mut cells = Vec::new();
    for protocol in [
        Protocol::Ic7300,
        Protocol::Ts590s,
        Protocol::IcM802,
        Protocol::Icom,
        Protocol::Fsi,
    ] {
        for fault in [
            Fault::Refuses,
            Fault::Stalls,
            Fault::Lies,
            Fault::Vanishes,
            Fault::Muted,
        ] {
            for step in [Step::Idle, Step::Scanning, Step::Tuning, Step::Keyed, Step::Unkeying] {
                cells.push(Cell(protocol, fault, step));
            }
        }
    }
    cells.retain(|cell| cell.makes_sense());
    run(cells);
}
