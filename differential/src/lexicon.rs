//! Random sets of token patterns, and a lexer for them that tries every pattern at every length.

use crate::pattern::{CLASSES, Pattern, any_character};
use fastrand::Rng;
use std::collections::BTreeSet;

/// The tokens, then the skips. Any token may follow any other, except that only an odd one may
/// follow token 0, so that the parser's rows differ in what they scan for.
pub struct Lexicon {
    pub patterns: Vec<Pattern>,
    pub token_count: usize,
    /// The text of the last token, if that is a literal.
    literal: Option<&'static str>,
    /// The token that has a guard on `before`, if there is one of this number.
    guarded: usize,
}

impl Lexicon {
    pub fn random(seed: u64, ignores_case: bool) -> Self {
        let rng = &mut Rng::with_seed(seed);
        loop {
            let mut patterns: Vec<Pattern> = (0..rng.u32(3..8)).map(|index| Pattern::random(rng, index % 4)).collect();
            // Mostly the first byte tells the token, as in real languages, where scanners are fastest.
            if !seed.is_multiple_of(4) {
                for (index, (pattern, first)) in patterns.iter_mut().zip("+a0\"-/_".chars()).enumerate() {
                    let first = Pattern::character(first);
                    *pattern = if index % 4 == 0 { first } else { Pattern::Then(first.into(), pattern.clone().into()) };
                }
            }
            let literal = rng.choice(["ab", "a", "zé", "b-z"]).filter(|_| ignores_case || rng.bool());
            patterns.extend(literal.map(|text| Pattern::of_literal(text, ignores_case)));
            let token_count = patterns.len();
            if rng.usize(..4) > 0 {
                patterns
                    .push(Pattern::Many(Pattern::class(CLASSES[rng.usize(CLASSES.len() - 3..CLASSES.len())]).into()));
            }
            if rng.bool() {
                patterns.push(Pattern::random(rng, 2));
            }
            let lexicon = Self { patterns, token_count, literal, guarded: rng.usize(1..12) };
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
        (0..).map(|attempt| Self::random(seed + (attempt << 32), ignores_case(seed))).find(drops_breaks).unwrap()
    }

    /// Its patterns as declarations. The tokens are `prefix` and a number from `first`, which they log.
    pub fn declarations(&self, prefix: char, first: usize) -> String {
        let declare = |(index, pattern): (usize, &Pattern)| {
            let (name, number) = (format!("{prefix}{index}x"), first + index);
            let written = match self.literal.filter(|_| self.is_literal(index)) {
                Some(text) => format!("{text:?}"),
                None => format!("r#\"{}\"#", pattern.written()),
            };
            let guard =
                if index == self.guarded { format!("if {{ {name}.before.len() % 3 != 1 }}") } else { String::new() };
            match index < self.token_count {
                true => format!("token {name} = {written} {guard} {{ shifted.push(({number}, {name}.span)); }};\n"),
                false => format!("skip {written};\n"),
            }
        };
        self.patterns.iter().enumerate().map(declare).collect()
    }

    pub fn fragments(&self) -> BTreeSet<String> {
        self.patterns.iter().flat_map(Pattern::fragments).collect()
    }

    pub fn has_guard(&self) -> bool {
        self.guarded < self.token_count
    }

    fn is_literal(&self, index: usize) -> bool {
        self.literal.is_some() && index == self.token_count - 1
    }

    /// The pattern that wins at `start`, and where it ends.
    pub fn longest(&self, text: &str, start: usize) -> Option<(usize, usize)> {
        let is_allowed =
            |&(index, _): &(usize, _)| index != self.guarded || index >= self.token_count || start % 3 != 1;
        let matches = self.patterns.iter().enumerate().rev().filter(is_allowed);
        let ends =
            matches.filter_map(|(index, pattern)| Some((index, pattern.ends(text, &[start].into()).pop_last()?)));
        ends.max_by_key(|&(index, end)| (end, self.is_literal(index)))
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

/// Whether the grammar for `seed` says `ignore_case`.
pub fn ignores_case(seed: u64) -> bool {
    seed % 3 == 1
}

/// What a grammar with `lines` says of the tokens around a line break, by the numbers that they log.
pub struct Neighbours {
    pub ends_after: Option<BTreeSet<usize>>,
    pub joins_before: BTreeSet<usize>,
}

impl Neighbours {
    /// The number of the token that leaves the mode.
    pub const INNER: usize = 10;

    pub fn random(seed: u64, outer: &Lexicon) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut some = |odds| BTreeSet::from_iter((0..outer.token_count).filter(|_| rng.usize(..3) < odds));
        let (mut ends_after, mut joins_before) = (some(2), some(1));
        ends_after.insert(if seed & 8 == 0 { Self::INNER } else { 2 });
        joins_before.insert(outer.token_count - 1);
        joins_before.retain(|_| seed & 4 != 0);
        Self { ends_after: (seed & 2 != 0).then_some(ends_after), joins_before }
    }
}
