//! The `do` lines for channel 16, which only a terminal can hear.

use std::time::Duration;

use super::values::{Parsed, seconds};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VoiceAction {
    Listen,
    StopListening,
    /// From so long ago, or from as far back as is kept.
    Replay(Option<Duration>),
    /// What was kept with this log entry.
    Play(u64),
    StopPlaying,
}

/// `None` if the word is another kind of action.
pub fn parse_voice_action(word: &str, pairs: &[&str]) -> Parsed<Option<VoiceAction>> {
    let only = |key: &str| match pairs {
        [pair] => pair.strip_prefix(key)?.strip_prefix('='),
        _ => None,
    };
    Ok(Some(match (word, pairs) {
        ("listen", []) => VoiceAction::Listen,
        ("stop-listening", []) => VoiceAction::StopListening,
        ("stop-playing", []) => VoiceAction::StopPlaying,
        ("listen" | "stop-listening" | "stop-playing", _) => return Err(format!("{word} takes no keys")),
        ("replay", []) => VoiceAction::Replay(None),
        ("replay", _) => VoiceAction::Replay(Some(seconds(only("seconds").ok_or("write `do replay [seconds=N]`")?)?)),
        ("play", _) => {
            let entry = only("entry").and_then(|text| text.parse().ok());
            VoiceAction::Play(entry.ok_or("write `do play entry=N`")?)
        }
        _ => return Ok(None),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_taken_only_where_it_belongs() {
        let half_minute = VoiceAction::Replay(Some(Duration::from_secs(30)));
        assert_eq!(parse_voice_action("replay", &["seconds=30"]), Ok(Some(half_minute)));
        assert_eq!(parse_voice_action("silence", &[]), Ok(None));
        for (word, pair) in [
            ("replay", "seconds=-1"),
            ("replay", "entry=1"),
            ("play", "1"),
            ("listen", "id=1"),
        ] {
            assert!(parse_voice_action(word, &[pair]).is_err(), "{word} {pair}");
        }
    }
}
