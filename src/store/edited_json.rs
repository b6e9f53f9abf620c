//! Forgives what a person with an editor does to JSON.

use std::collections::HashSet;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::{sheet::cell, text};

const MMSI_DIGITS: usize = 9;

/// Text that a strict parser can read.
pub struct StrictJson {
    /// What was taken out has become spaces, so that a fault keeps its line and column.
    pub text: String,
    pub had_comments: bool,
    /// The line of a `/*` that has no end, and so has hidden the rest of the text.
    pub open_comment: Option<usize>,
    /// The first key that its object has had already, and its line.
    pub repeated_key: Option<(String, usize)>,
}

/// Takes out `//`, `#` and `/* */` comments, and every comma that does not stand between two values.
/// Puts keys in small letters, and quotes an MMSI that begins with a zero, as no JSON number may.
pub fn strict(text: &str) -> StrictJson {
    let mut bytes = text.as_bytes().to_vec();
    let mut had_comments = false;
    // The last byte that meant something, and a comma that has had no value after it yet.
    let mut previous = b'[';
    let mut open_comma = None;
    let (mut open_comment, mut repeated_key) = (None, None);
    let line_at = |at: usize| 1 + text.bytes().take(at).filter(|&byte| byte == b'\n').count();
    // Those of each object that is open.
    let mut keys: Vec<HashSet<String>> = Vec::new();
    let mut last_string = 0..0;
    let mut bare_mmsis = Vec::new();
    let mut at = 0;
    while at < bytes.len() {
        let length = comment_length(&bytes[at..]);
        if length > 0 {
            had_comments = true;
            if matches!(&bytes[at..at + length], [b'/', b'*', inside @ ..] if !inside.ends_with(b"*/")) {
                open_comment = Some(line_at(at));
            }
            for byte in bytes[at..at + length].iter_mut().filter(|byte| **byte != b'\n') {
                *byte = b' ';
            }
            at += length;
            continue;
        }
        let byte = bytes[at];
        match byte {
            b' ' | b'\t' | b'\n' => {}
            b',' if b"[{,:".contains(&previous) => bytes[at] = b' ',
            b',' => open_comma = Some(at),
            b']' | b'}' => {
                if let Some(comma) = open_comma.take() {
                    bytes[comma] = b' ';
                }
            }
            _ => open_comma = None,
        }
        match byte {
            b'{' => keys.push(HashSet::new()),
            b'}' => drop(keys.pop()),
            b'"' => last_string = at..at + string_length(&bytes[at..]),
            b':' if previous == b'"' => {
                let key = &mut bytes[last_string.clone()];
                key.make_ascii_lowercase();
                let key = String::from_utf8_lossy(key).trim_matches(['"', ' ']).to_owned();
                if let Some(key) = keys.last_mut().and_then(|keys| keys.replace(key)) {
                    repeated_key.get_or_insert_with(|| (key, line_at(at)));
                }
            }
            b'0' if b"[,:".contains(&previous) && digits_length(&bytes[at..]) == MMSI_DIGITS => bare_mmsis.push(at),
            _ => {}
        }
        if !byte.is_ascii_whitespace() {
            previous = byte;
        }
        at += if byte == b'"' { last_string.len() } else { 1 };
    }
    if let Some(comma) = open_comma {
        bytes[comma] = b' ';
    }
    StrictJson {
        text: String::from_utf8_lossy(&with_quotes(&bytes, &bare_mmsis)).into_owned(),
        had_comments,
        open_comment,
        repeated_key,
    }
}

fn digits_length(rest: &[u8]) -> usize {
    rest.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

fn with_quotes(bytes: &[u8], mmsi_starts: &[usize]) -> Vec<u8> {
    let mut quoted = Vec::with_capacity(bytes.len());
    let mut copied = 0;
    for end in mmsi_starts.iter().flat_map(|&start| [start, start + MMSI_DIGITS]) {
        quoted.extend(&bytes[copied..end]);
        quoted.push(b'"');
        copied = end;
    }
    quoted.extend(&bytes[copied..]);
    quoted
}

/// Zero if no comment begins here. One that is never closed ends with the text.
fn comment_length(rest: &[u8]) -> usize {
    let end = match rest {
        [b'#', ..] | [b'/', b'/', ..] => rest.iter().position(|&byte| byte == b'\n'),
        [b'/', b'*', inside @ ..] => inside.windows(2).position(|pair| pair == b"*/").map(|at| at + 4),
        _ => Some(0),
    };
    end.unwrap_or(rest.len())
}

/// With both of its quotation marks.
fn string_length(rest: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = rest.get(at) {
        match byte {
            b'"' => return at + 1,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    rest.len()
}

/// Keys in small letters, each MMSI as its nine digits, and our own name as plain text.
pub fn normalised(key: &str, value: Value) -> Value {
    match (key, value) {
        (_, Value::Object(fields)) => {
            let field = |(key, value): (String, Value)| {
                let key = key.trim().to_lowercase();
                let value = normalised(&key, value);
                (key, value)
            };
            Value::Object(fields.into_iter().map(field).collect())
        }
        (_, Value::Array(items)) => items.into_iter().map(|item| normalised(key, item)).collect(),
        ("mmsi" | "groups", value @ (Value::Number(_) | Value::String(_))) => {
            let written = value.to_string();
            // Here eight digits can only be a group's without its zero.
            let as_group = || cell::identity(&format!("G{}", written.trim_matches('"'))).filter(|_| key == "groups");
            cell::identity(&written)
                .or_else(as_group)
                .map_or(value, |mmsi| json!(mmsi))
        }
        ("ship_name" | "call_sign", Value::String(name)) => json!(text::one_line(&name)),
        (_, value) => value,
    }
}

/// Gives each value the type that `T` wants there, if it plainly means one: `"1700"` for `1700`, say.
/// Every field of `T`, and of the objects in it, must have a default, since each is tried alone.
pub fn retype<T: DeserializeOwned>(written: &mut Value) {
    let mend = |value: &mut Value, alone: &dyn Fn(&Value) -> Value| {
        let fits = |value: &Value| T::deserialize(alone(value)).is_ok();
        if !fits(value)
            && let Some(meant) = other_spellings(value).into_iter().find(fits)
        {
            *value = meant;
        }
    };
    for (key, value) in written.as_object_mut().into_iter().flatten() {
        match value {
            Value::Object(fields) => {
                for (inner, value) in fields {
                    mend(value, &|value| json!({ key: { inner: value } }));
                }
            }
            _ => mend(value, &|value| json!({ key: value })),
        }
    }
}

fn other_spellings(value: &Value) -> Vec<Value> {
    let as_text = |value: &Value| match value {
        Value::Number(number) => json!(number.to_string()),
        Value::String(text) => json!(text.trim()),
        other => other.clone(),
    };
    let text = match as_text(value) {
        Value::String(text) => text,
        Value::Array(items) => return vec![items.iter().map(as_text).collect()],
        Value::Null => return vec![json!(""), json!([])],
        _ => return Vec::new(),
    };
    let word = text.to_lowercase();
    let mut spellings = vec![json!(text), json!(word)];
    // Not `.000`, which may be a thousands mark.
    let zeros = [".0", ",0", ".00", ",00"];
    let whole = zeros.iter().find_map(|zero| word.strip_suffix(zero)).unwrap_or(&word);
    if let Ok(number) = whole.parse::<i64>() {
        spellings.push(json!(number));
    }
    match word.as_str() {
        "true" | "yes" | "on" | "1" => spellings.push(json!(true)),
        "false" | "no" | "off" | "0" => spellings.push(json!(false)),
        "null" | "" => spellings.push(Value::Null),
        _ => {}
    }
    if value.is_string() {
        spellings.push(json!([text]));
    }
    spellings
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn comments_and_stray_commas_go_but_not_from_inside_a_string() {
        let edited = "# Ours\n{, \"a\": \"tcp://x/*,]\\\"#\", // é \"\n \"b\": [1,, 2, /* 3, */ ],,\n},\n";
        let read: Value = serde_json::from_str(&strict(edited).text).unwrap();
        assert_eq!(read, json!({ "a": "tcp://x/*,]\"#", "b": [1, 2] }));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn sound_json_is_left_as_it_is_and_any_text_keeps_its_lines(text in "[\\[\\]{},:\"\\\\/*#é1 \n]{0,30}") {
            prop_assert_eq!(strict(&text).text.matches('\n').count(), text.matches('\n').count());
            let sound = json!({ &text: [&text, 1, {}] }).to_string();
            prop_assert_eq!(strict(&sound).text, sound);
        }
    }
}
