//! Splits a line into bare words and `key=value` pairs, and hands each out once.

use super::values::Parsed;

/// The first word of a line, and the rest.
pub fn split_first_word(line: &str) -> (&str, &str) {
    let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (first, rest.trim())
}

/// The words of a line that have not been taken yet. Pairs may come in any order.
pub struct LineWords<'a> {
    words: Vec<&'a str>,
    /// The free text at the end of the line, if it may have any.
    pub text: &'a str,
}

impl<'a> LineWords<'a> {
    pub fn new(line: &'a str) -> Self {
        Self {
            words: line.split_whitespace().collect(),
            text: "",
        }
    }

    /// For a line in which a colon and a space begin free text.
    pub fn with_text(line: &'a str) -> Self {
        let (words, text) = line.split_once(": ").unwrap_or((line, ""));
        Self {
            text: text.trim(),
            ..Self::new(words)
        }
    }

    /// Takes the next word that is not a pair.
    pub fn bare_word(&mut self) -> Option<&'a str> {
        let index = self.words.iter().position(|word| !word.contains('='))?;
        Some(self.words.remove(index))
    }

    /// Takes a bare word that must be there. `what` names it in the error.
    pub fn word(&mut self, what: &str) -> Parsed<&'a str> {
        self.bare_word().ok_or_else(|| format!("{what} is missing"))
    }

    /// The place and the value of the first pair that has this key.
    fn find(&self, key: &str) -> Option<(usize, &'a str)> {
        self.words.iter().enumerate().find_map(|(index, &word)| {
            let (name, value) = word.split_once('=')?;
            name.eq_ignore_ascii_case(key).then_some((index, value))
        })
    }

    pub fn has(&self, key: &str) -> bool {
        self.find(key).is_some()
    }

    /// Takes the first pair that has this key, and gives its value unread.
    pub fn value(&mut self, key: &str) -> Option<&'a str> {
        let (index, value) = self.find(key)?;
        self.words.remove(index);
        Some(value)
    }

    /// Takes the first pair that has this key, and reads its value.
    pub fn take<T>(&mut self, key: &str, read: impl FnOnce(&'a str) -> Parsed<T>) -> Parsed<Option<T>> {
        self.value(key)
            .map(read)
            .transpose()
            .map_err(|cause| format!("{key}: {cause}"))
    }

    /// The first word or pair that nothing has taken.
    pub fn left_over(&self) -> Option<&'a str> {
        self.words.first().copied()
    }

    /// Fails if anything is left over.
    pub fn finish(self) -> Parsed<()> {
        match self.left_over() {
            Some(word) => Err(format!("\"{word}\" has no place on this line")),
            None => Ok(()),
        }
    }
}
