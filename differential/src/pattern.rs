//! Random token patterns, and all the ways in which one matches.

use fastrand::Rng;
use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

const ALPHABET: &str = "abzABZÉ09_ \n\t\x01\"\\+-/éλ\u{2003}";

/// Each as a regular expression, with the characters of the alphabet that it lists. They are
/// chosen to need every kind of loop that a compiled scanner has.
pub const CLASSES: [(&str, &str); 11] = [
    ("[0-9]", "09"),
    ("[a-z]", "abz"),
    ("[a-z0-9_]", "abz09_"),
    ("[az09_+/]", "az09_+/"),
    ("[a-zé]", "abzé"),
    (r#"[^"\\]"#, "\"\\"),
    (r#"[^"\x00-\x1F]"#, "\"\n\t\x01"),
    (r"[^\n]", "\n"),
    (r"[ \n]", " \n"),
    (r"[\t\n]", "\t\n"),
    (r"\s", " \n\t\u{2003}"),
];

#[derive(Clone, Hash)]
pub enum Pattern {
    Class(String, Vec<char>),
    Then(Box<Pattern>, Box<Pattern>),
    Either(Box<Pattern>, Box<Pattern>),
    Many(Box<Pattern>),
    Fragment(Box<Pattern>),
}

pub fn any_character(rng: &mut Rng) -> char {
    ALPHABET.chars().nth(rng.usize(..ALPHABET.chars().count())).unwrap()
}

impl Pattern {
    pub fn class((written, listed): (&str, &str)) -> Self {
        let members = ALPHABET.chars().filter(|&character| listed.contains(character) != written.starts_with("[^"));
        Self::Class(written.into(), members.collect())
    }

    pub fn character(character: char) -> Self {
        Self::Class(format!(r"\x{{{:x}}}", u32::from(character)), vec![character])
    }

    pub fn random(rng: &mut Rng, depth: u32) -> Self {
        let kind = rng.u32(..if depth == 0 { 2 } else { 9 });
        let mut part = || Box::new(Self::random(rng, depth - 1));
        match kind {
            0 => Self::character(any_character(rng)),
            1 => Self::class(CLASSES[rng.usize(..CLASSES.len())]),
            2 => Self::Either(part(), part()),
            3 | 4 => Self::Many(part()),
            5 | 6 => Self::Fragment(part()),
            _ => Self::Then(part(), part()),
        }
    }

    pub fn written(&self) -> String {
        match self {
            Self::Class(written, _) => written.clone(),
            Self::Then(first, second) => first.written() + &second.written(),
            Self::Either(one, other) => format!("(?:{}|{})", one.written(), other.written()),
            Self::Many(part) if matches!(**part, Self::Fragment(_)) => part.written() + "+",
            Self::Many(part) => format!("(?:{})+", part.written()),
            Self::Fragment(part) => format!("{{{}}}", part.name()),
        }
    }

    /// As a fragment.
    fn name(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        format!("F{:x}", hasher.finish())
    }

    /// The declarations that it needs.
    pub fn fragments(&self) -> Vec<String> {
        match self {
            Self::Class(..) => Vec::new(),
            Self::Then(one, other) | Self::Either(one, other) => [one.fragments(), other.fragments()].concat(),
            Self::Many(part) => part.fragments(),
            Self::Fragment(part) => {
                // Only the fragment itself then makes it a group.
                let written = match &**part {
                    Self::Either(one, other) => format!("{}|{}", one.written(), other.written()),
                    _ => part.written(),
                };
                [part.fragments(), vec![format!("fragment {} = r#\"{written}\"#;\n", part.name())]].concat()
            }
        }
    }

    /// What the literal `text` matches.
    pub fn of_literal(text: &str, ignores_case: bool) -> Self {
        let unit = |character: char| {
            let other = if ignores_case { character.to_ascii_uppercase() } else { character };
            Self::Class(String::new(), vec![character, other])
        };
        text.chars().map(unit).reduce(|first, second| Self::Then(first.into(), second.into())).unwrap()
    }

    pub fn sample(&self, rng: &mut Rng) -> String {
        match self {
            Self::Class(_, members) => members[rng.usize(..members.len())].into(),
            Self::Then(first, second) => first.sample(rng) + &second.sample(rng),
            Self::Fragment(part) => part.sample(rng),
            Self::Either(one, other) => [one, other][rng.usize(..2)].sample(rng),
            Self::Many(part) => {
                // Some runs are longer than the words that scanners take at once.
                let most = if matches!(**part, Self::Class(..)) && rng.usize(..4) == 0 { 40 } else { 2 };
                (0..rng.usize(1..=most)).map(|_| part.sample(rng)).collect()
            }
        }
    }

    /// The end of every match that begins at one of `starts`.
    pub fn ends(&self, text: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Self::Class(_, members) => {
                let next = |&start: &usize| text[start..].chars().next().filter(|first| members.contains(first));
                starts.iter().filter_map(|start| Some(start + next(start)?.len_utf8())).collect()
            }
            Self::Then(first, second) => second.ends(text, &first.ends(text, starts)),
            Self::Fragment(part) => part.ends(text, starts),
            Self::Either(one, other) => &one.ends(text, starts) | &other.ends(text, starts),
            Self::Many(part) => {
                let (mut all, mut fresh) = (BTreeSet::new(), starts.clone());
                while !fresh.is_empty() {
                    fresh = &part.ends(text, &fresh) - &all;
                    all.extend(&fresh);
                }
                all
            }
        }
    }
}
