//! Random sets of token patterns, and a lexer for them that tries every pattern at every length.

use fastrand::Rng;
use std::collections::BTreeSet;

const ALPHABET: &str = "abz09_ \n\t\x01\"\\+-/éλ\u{2003}";

/// Each as a regular expression, with the characters of the alphabet that it lists. They are
/// chosen to need every kind of loop that a compiled scanner has.
const CLASSES: [(&str, &str); 11] = [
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

#[derive(Clone)]
pub enum Pattern {
    Class(String, Vec<char>),
    Then(Box<Pattern>, Box<Pattern>),
    Either(Box<Pattern>, Box<Pattern>),
    Many(Box<Pattern>),
}

fn any_character(rng: &mut Rng) -> char {
    ALPHABET.chars().nth(rng.usize(..ALPHABET.chars().count())).unwrap()
}

impl Pattern {
    fn class((written, listed): (&str, &str)) -> Self {
        let members = ALPHABET.chars().filter(|&character| listed.contains(character) != written.starts_with("[^"));
        Self::Class(written.into(), members.collect())
    }

    fn character(character: char) -> Self {
        Self::Class(format!(r"\x{{{:x}}}", u32::from(character)), vec![character])
    }

    fn random(rng: &mut Rng, depth: u32) -> Self {
        let kind = rng.u32(..if depth == 0 { 2 } else { 7 });
        let mut part = || Box::new(Self::random(rng, depth - 1));
        match kind {
            0 => Self::character(any_character(rng)),
            1 => Self::class(CLASSES[rng.usize(..CLASSES.len())]),
            2 => Self::Either(part(), part()),
            3 | 4 => Self::Many(part()),
            _ => Self::Then(part(), part()),
        }
    }

    pub fn written(&self) -> String {
        match self {
            Self::Class(written, _) => written.clone(),
            Self::Then(first, second) => first.written() + &second.written(),
            Self::Either(one, other) => format!("(?:{}|{})", one.written(), other.written()),
            Self::Many(part) => format!("(?:{})+", part.written()),
        }
    }

    pub fn sample(&self, rng: &mut Rng) -> String {
        match self {
            Self::Class(_, members) => members[rng.usize(..members.len())].into(),
            Self::Then(first, second) => first.sample(rng) + &second.sample(rng),
            Self::Either(one, other) => [one, other][rng.usize(..2)].sample(rng),
            Self::Many(part) => {
                // Some runs are longer than the words that scanners take at once.
                let most = if matches!(**part, Self::Class(..)) && rng.usize(..4) == 0 { 40 } else { 2 };
                (0..rng.usize(1..=most)).map(|_| part.sample(rng)).collect()
            }
        }
    }

    /// The end of every match that begins at one of `starts`.
    fn ends(&self, text: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Self::Class(_, members) => {
                let next = |&start: &usize| text[start..].chars().next().filter(|first| members.contains(first));
                starts.iter().filter_map(|start| Some(start + next(start)?.len_utf8())).collect()
            }
            Self::Then(first, second) => second.ends(text, &first.ends(text, starts)),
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

/// The tokens, then the skips. Any token may follow any other, except that only an odd one may
/// follow token 0, so that the parser's rows differ in what they scan for.
pub struct Lexicon {
    pub patterns: Vec<Pattern>,
    pub token_count: usize,
}

impl Lexicon {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        loop {
            let token_count = rng.usize(3..8);
            let mut patterns: Vec<Pattern> =
                (0..token_count).map(|index| Pattern::random(rng, index as u32 % 4)).collect();
            // Mostly the first byte tells the token, as in real languages, where scanners are fastest.
            if !seed.is_multiple_of(4) {
                for (index, (pattern, first)) in patterns.iter_mut().zip("+a0\"-/_".chars()).enumerate() {
                    let first = Pattern::character(first);
                    *pattern = if index % 4 == 0 { first } else { Pattern::Then(first.into(), pattern.clone().into()) };
                }
            }
            if rng.usize(..4) > 0 {
                patterns
                    .push(Pattern::Many(Pattern::class(CLASSES[rng.usize(CLASSES.len() - 3..CLASSES.len())]).into()));
            }
            if rng.bool() {
                patterns.push(Pattern::random(rng, 2));
            }
            let lexicon = Self { patterns, token_count };
            // The macro refuses a pattern that never wins.
            let wins = |(index, pattern): (usize, &Pattern)| {
                (0..8).map(|_| pattern.sample(rng)).any(|text| lexicon.longest(&text, 0) == Some((index, text.len())))
            };
            if lexicon.patterns.iter().enumerate().all(wins) {
                return lexicon;
            }
        }
    }

    /// The main mode of a grammar with `lines`, which needs a skip to win the line break.
    pub fn for_lines(seed: u64) -> Self {
        let drops_breaks =
            |lexicon: &Self| lexicon.longest("\n", 0).is_some_and(|(index, _)| index >= lexicon.token_count);
        (0..).map(|attempt| Self::random(seed + (attempt << 32))).find(drops_breaks).unwrap()
    }

    /// Its patterns as declarations. The tokens are `prefix` and a number from `first`, which they log.
    pub fn declarations(&self, prefix: char, first: usize) -> String {
        let declare = |(index, pattern): (usize, String)| match (format!("{prefix}{index}x"), first + index) {
            (name, number) if index < self.token_count => {
                format!("token {name} = r#\"{pattern}\"# {{ shifted.push(({number}, {name}.span)); }};\n")
            }
            _ => format!("skip r#\"{pattern}\"#;\n"),
        };
        self.patterns.iter().map(Pattern::written).enumerate().map(declare).collect()
    }

    /// The pattern that wins at `start`, and where it ends.
    pub fn longest(&self, text: &str, start: usize) -> Option<(usize, usize)> {
        let matches = self.patterns.iter().enumerate().rev();
        let ends =
            matches.filter_map(|(index, pattern)| Some((index, pattern.ends(text, &[start].into()).pop_last()?)));
        ends.max_by_key(|&(_, end)| end)
    }

    pub fn text(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for _ in 0..rng.usize(..10) {
            match self.patterns.get(rng.usize(..=4 * self.patterns.len()) / 4) {
                Some(pattern) => text += &pattern.sample(rng),
                None => text.push(any_character(rng)),
            }
        }
        text
    }
}
