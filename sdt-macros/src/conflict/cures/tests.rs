//! Follows the printed help as a user would, by editing the text of random grammars.

use crate::pipeline::compile;
use crate::support::diagnostic::{Diagnostic, Remark};
use fastrand::Rng;
use std::collections::BTreeSet;

const HEADS: [&str; 4] = ["S", "A", "B", "C"];
const TOKENS: [&str; 4] = ["\"a\"", "\"b\"", "\"c\"", "\"d\""];

#[derive(Clone)]
struct Alternative {
    head: &'static str,
    prefix: &'static str,
    body: String,
    suffix: String,
}

#[derive(Clone)]
struct Text {
    levels: Vec<String>,
    inline: Vec<String>,
    alternatives: Vec<Alternative>,
}

impl Text {
    fn random(rng: &mut Rng) -> Self {
        let (heads, mut alternatives) = (&HEADS[..rng.usize(1..=4)], Vec::<Alternative>::new());
        for (index, &head) in heads.iter().enumerate() {
            for number in 0..rng.usize(1..5) {
                // The first alternative uses only later nonterminals, so each derives a sentence.
                let symbols = [&TOKENS[..], if number == 0 { &heads[index + 1..] } else { heads }].concat();
                let body = match rng.usize(..4) {
                    0 if number > 0 => vec![head, TOKENS[rng.usize(..4)], head],
                    _ => (0..rng.usize(..4)).map(|_| symbols[rng.usize(..symbols.len())]).collect(),
                };
                let body = if body.is_empty() { "empty".into() } else { body.join(" ") };
                if alternatives.iter().all(|other| other.head != head || other.body != body) {
                    alternatives.push(Alternative { head, prefix: "", body, suffix: String::new() });
                }
            }
        }
        let level = |token: &&str| {
            rng.choice(["left", "right", "", "", "", ""]).filter(|it| !it.is_empty()).map(|it| format!("{it} {token};"))
        };
        Self { levels: TOKENS.iter().filter_map(level).collect(), inline: Vec::new(), alternatives }
    }

    fn written(&self) -> String {
        let mut text = format!("grammar G; {}", self.levels.join(" "));
        for rule in self.alternatives.chunk_by(|one, other| one.head == other.head) {
            let bodies: Vec<String> =
                rule.iter().map(|it| format!("{} {} {}", it.prefix, it.body, it.suffix)).collect();
            let word = if self.inline.iter().any(|head| head == rule[0].head) { "inline" } else { "" };
            text += &format!(
                " {word} {} {} -> {};",
                if rule[0].head == "S" { "pub" } else { "" },
                rule[0].head,
                bodies.join("|")
            );
        }
        text
    }

    fn errors(&self) -> Vec<Diagnostic> {
        compile(&quote::quote!(runtime), self.written().parse().unwrap()).errors
    }

    /// `None` if the help names no edit.
    fn following(&self, help: &str) -> Option<Self> {
        let mut edited = self.clone();
        for step in help.split_once(": ")?.0.split(", and ") {
            let quotes: Vec<&str> = step.split('`').skip(1).step_by(2).collect();
            let line = |text: &str| self.levels.iter().position(|line| line == text).unwrap();
            let named =
                edited.alternatives.iter_mut().filter(|it| quotes.contains(&&*format!("{} -> {}", it.head, it.body)));
            match (step.split(' ').next()?, quotes[0]) {
                ("add", new) if step.contains(" just before ") => edited.levels.insert(line(quotes[1]), new.into()),
                ("add", new) if step.contains(" just after ") => edited.levels.insert(line(quotes[1]) + 1, new.into()),
                ("add", new) => edited.levels.push(new.into()),
                ("change", old) => edited.levels[line(old)] = quotes[1].into(),
                ("put", "#[yields]") => named.for_each(|it| it.prefix = "#[yields]"),
                ("put", "inline") => edited.inline.extend(quotes[1..].iter().map(|&head| head.into())),
                ("put", prec) => named.for_each(|it| it.suffix = prec.into()),
                _ => panic!("{help} cannot be followed"),
            }
        }
        Some(edited)
    }
}

/// The kind of a conflict, its token, and the productions that could end.
fn conflict_of(error: &Diagnostic) -> (String, BTreeSet<String>) {
    let notes =
        error.remarks.iter().filter_map(|remark| if let Remark::Note(note) = remark { Some(note) } else { None });
    let endings = notes.filter_map(|note| Some(note.strip_prefix("ending `")?.split('`').next()?.into()));
    (error.message.split(": ").next().unwrap().into(), endings.collect())
}

#[test]
fn following_any_help_ends_its_conflict() {
    let (mut kinds, mut cured) = (Vec::new(), 0);
    for seed in 0..500 {
        let text = Text::random(&mut Rng::with_seed(seed));
        let errors = text.errors();
        for (error, remark) in errors.iter().flat_map(|error| error.remarks.iter().map(move |remark| (error, remark))) {
            let (Remark::Help(help), true) = (remark, error.message.contains("conflict")) else { continue };
            let Some(edited) = text.following(help) else { continue };
            let left = edited.errors();
            let context = format!("{}\n{help}\n{left:#?}", text.written());
            assert!(left.iter().all(|other| other.message.contains("conflict")), "{context}");
            assert!(left.iter().all(|other| conflict_of(other) != conflict_of(error)), "{context}");
            cured += usize::from(left.is_empty());
            kinds.extend(
                ["add", "change", "`prec", "`#[yields]`", "`inline`"].into_iter().filter(|kind| help.contains(kind)),
            );
        }
    }
    assert_eq!(BTreeSet::from_iter(kinds).len(), 5);
    assert!(cured > 100, "only {cured} grammars were cured");
}
