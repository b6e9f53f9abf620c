//! Running a replay script and reading its events.

use serde_json::Value;

use crate::{json_lines, run_with_input, text, watchkeeper};

/// Words that stand for symbols, in scripts and in expected calls, worked out from M.493-16.
/// No country has the digits 200, so none of these is a real station.
const SPELLINGS: [(&str, &str); 13] = [
    ("US", "20 0 0 0 10"),    // 200000001
    ("SHIP", "20 0 0 0 20"),  // 200000002
    ("OTHER", "20 0 0 0 30"), // 200000003
    ("COAST", "0 20 0 0 10"), // 002000001
    ("GROUP", "2 0 0 0 10"),  // 020000001
    ("MOB1", "97 20 0 0 10"), // 972000001
    ("MOB2", "97 20 0 0 20"), // 972000002
    ("HERE", "15 1 50 4 7"),  // 50°15'N 004°07'W
    ("NEAR", "15 2 0 4 10"),  // 50°20'N 004°10'W
    ("AWAY", "14 93 0 6 30"), // 49°30'N 006°30'W, a hundred miles off
    ("UNKNOWN", "126 126 126 126 126"),
    ("NOWHERE", "99 99 99 99 99 88 88"),
    ("NOTHING", "126 126 126 126 126 126"),
];

pub fn spell(text: &str) -> String {
    let word = |word: &str| {
        SPELLINGS
            .iter()
            .find(|(name, _)| *name == word)
            .map_or(word, |pair| pair.1)
            .to_owned()
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

pub struct Run(pub Vec<Value>);

/// Lines may be parted by `;`. `DISTRESS` is the whole of the button's two actions.
pub fn replay(script: &str) -> Run {
    let script = script.replace(
        "DISTRESS",
        "do open-cover; do press-distress; wait 3; do release-distress",
    );
    let script = script.replace(';', "\n").replace("\\\n", ";");
    let lines: Vec<String> = script.lines().map(|line| spell(line.trim())).collect();
    let output = run_with_input(
        watchkeeper().args(["replay", "-"]),
        format!("{}\nshow\n", lines.join("\n")).as_bytes(),
    );
    assert!(output.status.success(), "{}", text(&output.stderr));
    Run(json_lines(&output.stdout))
}

/// Ship 200000001 at 50°15'N 004°07.5'W, typed in so that no position alarm comes for 4 hours.
pub fn on(band: &str, script: &str) -> Run {
    replay(&format!(
        "station 200000001 {band}; set group 020000001; do position position=50.25,-4.125; {script}"
    ))
}

pub fn vhf(script: &str) -> Run {
    on("vhf", script)
}

pub fn hf(script: &str) -> Run {
    on("mfhf", script)
}

pub fn symbols(list: &Value) -> String {
    let word = |symbol: &Value| symbol.as_u64().map_or("?".to_owned(), |n| n.to_string());
    list.as_array()
        .map(|list| list.iter().map(word).collect::<Vec<_>>().join(" "))
        .unwrap_or_default()
}

pub fn words(list: &Value) -> Vec<&str> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|word| word.as_str().unwrap())
        .collect()
}

impl Run {
    pub fn events<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Value> {
        self.0.iter().filter(move |event| event["event"] == name)
    }

    pub fn each<'a>(&'a self, name: &'a str, key: &str) -> Vec<&'a str> {
        self.events(name).map(|event| event[key].as_str().unwrap()).collect()
    }

    pub fn times(&self, name: &str) -> Vec<f64> {
        self.events(name).map(|event| event["t"].as_f64().unwrap()).collect()
    }

    pub fn sent(&self) -> Vec<String> {
        let call = |event: &Value| match symbols(&event["expansion"]).as_str() {
            "" => symbols(&event["symbols"]),
            expansion => format!("{} + {expansion}", symbols(&event["symbols"])),
        };
        self.events("transmit").map(call).collect()
    }

    #[track_caller]
    pub fn assert_sent(&self, calls: &[&str]) {
        assert_eq!(
            self.sent(),
            calls.iter().map(|call| spell(call)).collect::<Vec<_>>(),
            "refused: {:?}",
            self.refusals()
        );
    }

    pub fn sent_on(&self) -> Vec<&str> {
        self.each("transmit", "frequency")
    }

    pub fn dots(&self) -> Vec<u64> {
        self.events("transmit")
            .map(|event| event["dots"].as_u64().unwrap())
            .collect()
    }

    pub fn tunes(&self) -> Vec<&str> {
        self.each("tune", "frequency")
    }

    pub fn refusals(&self) -> Vec<&str> {
        self.each("refused", "reason")
    }

    pub fn warnings(&self) -> Vec<&str> {
        self.events("warning")
            .flat_map(|event| words(&event["reasons"]))
            .collect()
    }

    /// Each sound that started, with `!` if only the operator could end it.
    pub fn alarms(&self) -> Vec<String> {
        let name = |event: &Value| {
            format!(
                "{}{}",
                event["sound"].as_str().unwrap(),
                if event["manual"] == true { "!" } else { "" }
            )
        };
        self.events("alarm").map(name).filter(|name| name != "none").collect()
    }

    /// The state at the end.
    pub fn state(&self) -> &Value {
        self.0.last().unwrap()
    }

    pub fn procedures(&self) -> &[Value] {
        self.state()["procedures"].as_array().unwrap()
    }

    /// One field of each procedure at the end.
    pub fn column(&self, key: &str) -> Vec<String> {
        self.procedures()
            .iter()
            .map(|procedure| procedure[key].to_string().replace('"', ""))
            .collect()
    }

    /// The first procedure's stage at each `show`, and at the end.
    pub fn stages(&self) -> Vec<&str> {
        self.events("state")
            .map(|state| state["procedures"][0]["stage"].as_str().unwrap_or("gone"))
            .collect()
    }

    pub fn options(&self, index: usize) -> Vec<&str> {
        words(&self.procedures()[index]["options"])
    }
}
