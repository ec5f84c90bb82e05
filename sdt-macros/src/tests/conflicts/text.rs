//! The text of a grammar, and the edits that helps ask for.

use super::reading::quotes;
use fastrand::Rng;
use std::collections::BTreeSet;

const HEADS: [&str; 4] = ["S", "A", "B", "C"];
const TOKENS: [&str; 4] = ["\"a\"", "\"b\"", "\"c\"", "\"d\""];

#[derive(Clone)]
pub struct Alternative {
    head: String,
    prefix: String,
    body: String,
    suffix: String,
}

#[derive(Clone, Default)]
pub struct Text {
    levels: Vec<String>,
    inline: Vec<String>,
    alternatives: Vec<Alternative>,
}

impl Text {
    pub fn random(rng: &mut Rng) -> Self {
        let (heads, mut text) = (&HEADS[..rng.usize(1..=4)], Self::default());
        for (index, &head) in heads.iter().enumerate() {
            for number in 0..rng.usize(1..5) {
                // The first alternative uses only later nonterminals, so each derives a sentence.
                let symbols = [&TOKENS[..], if number == 0 { &heads[index + 1..] } else { heads }].concat();
                let body = match rng.usize(..4) {
                    0 if number > 0 => vec![head, TOKENS[rng.usize(..4)], head],
                    _ => (0..rng.usize(..4)).map(|_| symbols[rng.usize(..symbols.len())]).collect(),
                };
                text.add(head, &if body.is_empty() { "empty".into() } else { body.join(" ") });
            }
        }
        let level = |token: &&str| {
            rng.choice(["left", "right", "", "", "", ""]).filter(|it| !it.is_empty()).map(|it| format!("{it} {token};"))
        };
        Self { levels: TOKENS.iter().filter_map(level).collect(), ..text }
    }

    /// The alternatives of one head must be added together.
    pub fn add(&mut self, head: &str, body: &str) {
        if self.alternatives.iter().all(|other| other.head != head || other.body != body) {
            let (prefix, suffix) = Default::default();
            self.alternatives.push(Alternative { head: head.into(), prefix, body: body.into(), suffix });
        }
    }

    pub fn written(&self) -> String {
        let mut text = format!("grammar G; {}", self.levels.join(" "));
        for rule in self.alternatives.chunk_by(|one, other| one.head == other.head) {
            let bodies = Vec::from_iter(rule.iter().map(|it| format!("{} {} {}", it.prefix, it.body, it.suffix)));
            let head = &rule[0].head;
            let word = if self.inline.contains(head) { "inline" } else { "" };
            text += &format!(" {word} {} {head} -> {};", if head == "S" { "pub" } else { "" }, bodies.join("|"));
        }
        text
    }

    /// `None` if the help names no edit.
    pub fn following(&self, help: &str) -> Option<Self> {
        let mut edited = self.clone();
        for step in help.split_once(": ")?.0.split(", and ") {
            let quotes = quotes(step);
            let line = |text: &str| self.levels.iter().position(|line| line == text).unwrap();
            let named =
                edited.alternatives.iter_mut().filter(|it| quotes.contains(&&*format!("{} -> {}", it.head, it.body)));
            match (step.split(' ').next()?, quotes[0]) {
                ("add", new) if step.contains(" just before ") => edited.levels.insert(line(quotes[1]), new.into()),
                ("add", new) if step.contains(" just after ") => edited.levels.insert(line(quotes[1]) + 1, new.into()),
                ("add", new) => edited.levels.push(new.into()),
                ("change", old) => edited.levels[line(old)] = quotes[1].into(),
                ("put", yields) if yields.starts_with("#[yields") => named.for_each(|it| it.prefix += yields),
                ("put", "inline") => edited.inline.extend(quotes[1..].iter().map(|&head| head.into())),
                ("put", prec) => named.for_each(|it| it.suffix = prec.into()),
                _ => panic!("{help} cannot be followed"),
            }
        }
        Some(edited)
    }

    /// Whether the productions derive `sentence`, by finding every phrase in it.
    pub fn derives(&self, sentence: &[&str]) -> bool {
        let mut phrases: BTreeSet<(&str, usize, usize)> =
            (0..).zip(sentence).map(|(at, &it)| (it, at, at + 1)).collect();
        phrases.extend((0..=sentence.len()).map(|at| ("empty", at, at)));
        let mut known = 0;
        while std::mem::replace(&mut known, phrases.len()) < phrases.len() {
            for (alternative, start) in
                self.alternatives.iter().flat_map(|it| (0..=sentence.len()).map(move |at| (it, at)))
            {
                let ends = alternative.body.split(' ').fold(BTreeSet::from([start]), |ends, symbol| {
                    ends.iter()
                        .flat_map(|&at| phrases.range((symbol, at, 0)..(symbol, at + 1, 0)))
                        .map(|it| it.2)
                        .collect()
                });
                phrases.extend(ends.into_iter().map(|end| (alternative.head.as_str(), start, end)));
            }
        }
        phrases.contains(&("S", 0, sentence.len()))
    }
}
