//! Lists with only spaces between their columns. A name has spaces too, so it is what the rest leaves over.

use super::{cell, content::Content, headings};

/// They look like a country's code, but belong to the name.
const NAME_PREFIXES: [&str; 14] = [
    "MV", "MS", "MT", "MY", "SV", "SY", "SS", "FV", "RV", "HMS", "USS", "RMS", "CG", "VTS",
];
/// With fewer names in capitals, all may begin with a short word by chance. Chosen by judgement.
const MIN_ROWS_TO_TELL_CAPITALS: usize = 8;

/// Two cells: the MMSI, and the words that are neither that nor a position. Any other line but headings is one
/// cell.
pub fn cut(line: &str) -> Vec<String> {
    let mut words: Vec<&str> = line.split_whitespace().collect();
    let Some(mmsi) = take_identity(&mut words) else {
        return cut_headings(line).unwrap_or_else(|| vec![line.trim().to_owned()]);
    };
    if let [_, quoted, _] = line.split('"').collect::<Vec<_>>()[..] {
        return vec![mmsi, quoted.to_owned()];
    }
    let mut name: Vec<&str> = Vec::new();
    for word in words {
        let is_hemisphere = matches!(word, "N" | "S" | "E" | "W");
        if is_hemisphere && name.last().is_some_and(|last| is_figures(last)) {
            // Degrees, minutes and seconds at most.
            let figures = name.iter().rev().take(3).take_while(|word| is_figures(word)).count();
            name.truncate(name.len() - figures);
        } else {
            name.push(word);
        }
    }
    name.retain(|word| !is_coordinate(word) && !matches!(*word, "-" | ":" | "="));
    vec![mmsi, name.join(" ")]
}

/// Two cells likewise. The second is the word for the names if there is one.
fn cut_headings(line: &str) -> Option<Vec<String>> {
    let (mmsi, rest): (Vec<&str>, Vec<&str>) = line.split_whitespace().partition(|word| headings::is_mmsi(word));
    if mmsi.is_empty() || !headings::is_plain(line) || line.trim_start().starts_with('#') {
        return None;
    }
    let name = rest.iter().find(|word| headings::may_be_name(word));
    let heading = name.or(rest.iter().find(|word| headings::is_other(word)))?;
    Some(vec![mmsi.concat(), (*heading).to_owned()])
}

fn take_identity(words: &mut Vec<&str>) -> Option<String> {
    let is_whole = |word: &str| word.len() >= 9 && cell::identity(word).is_some();
    let in_threes = |three: &[&str]| three.iter().all(|word| word.len() == 3) && is_whole(&three.concat());
    let bare = |word: &str| word.trim_end_matches(':').to_owned();
    if let Some(at) = words.iter().position(|word| is_whole(&bare(word))) {
        let mmsi = bare(words.remove(at));
        if at == 1 && words[0] == "G" {
            words.remove(0);
        }
        Some(mmsi)
    } else if let Some(at) = words.windows(3).position(in_threes) {
        Some(words.drain(at..at + 3).collect())
    } else {
        // A wrong one is looked for only at the start of the line, since a title may end in a date.
        let is_meant =
            |(at, word): (usize, &&str)| cell::identity(word).is_some() || (at == 0 && cell::is_like_identity(word));
        let at = words.iter().enumerate().position(is_meant)?;
        Some(bare(words.remove(at)))
    }
}

fn is_figures(word: &str) -> bool {
    Content::of(word) == Content::Number
}

/// A whole number may be part of a name, as in `Pilot 2`.
fn is_coordinate(word: &str) -> bool {
    word.contains(['°', 'º', '.', ',', '\'', '′', 'N', 'S', 'E', 'W']) && is_figures(word)
}

/// How many words at each end of every name are really a column of countries' codes or of call signs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Margins {
    before: usize,
    after: usize,
}

impl Margins {
    pub fn of(names: &[&str]) -> Self {
        let mut names: Vec<Vec<&str>> = names.iter().map(|name| name.split(' ').collect()).collect();
        let has_small_letters = names.iter().flatten().any(|word| word.contains(char::is_lowercase));
        let can_tell = has_small_letters || names.len() >= MIN_ROWS_TO_TELL_CAPITALS;
        let is_column = |word: &str| match Content::of(word) {
            Content::CallSign => true,
            Content::Code => can_tell && !NAME_PREFIXES.contains(&word) && word.contains(|it| !"IVX".contains(it)),
            _ => false,
        };
        names.retain(|words| words.len() > 1);
        let mut margins = Self::default();
        while !names.is_empty() && names.iter().all(|words| words.len() > 1) {
            if names.iter().all(|words| is_column(words[0])) {
                margins.before += 1;
                for words in &mut names {
                    words.remove(0);
                }
            } else if names.iter().all(|words| is_column(words[words.len() - 1])) {
                margins.after += 1;
                for words in &mut names {
                    words.pop();
                }
            } else {
                break;
            }
        }
        margins
    }

    /// A name that has no such words is left whole.
    pub fn trim(self, name: &str) -> &str {
        let is_column = |word: &str| matches!(Content::of(word), Content::Code | Content::CallSign);
        let mut name = name;
        for _ in 0..self.before {
            if let Some((first, rest)) = name.split_once(' ')
                && is_column(first)
            {
                name = rest;
            }
        }
        for _ in 0..self.after {
            if let Some((rest, last)) = name.rsplit_once(' ')
                && is_column(last)
            {
                name = rest;
            }
        }
        name
    }
}
