//! Valid, damaged and random text for each kind of random grammar.

use crate::definition::{Definition, Family, Symbol};
use crate::lexicon::{Lexicon, ignores_case};
use crate::lexing::Shifted;
use crate::pattern::any_character;
use crate::values::Log;
use crate::{interpreter, layers, steering};
use fastrand::Rng;

const COUNT: usize = 60;
const SEPARATORS: [&str; 8] = [" ", " ", " ", " ", "  ", "\n", " #é\n", "# k1\n "];
/// `e0` and `e1` end `error` productions.
const JUNK: [&str; 9] = ["?", "é", "λ😀", "\u{feff}", "\r\n", "\0", "#", " ? e0 ", " ? e1 "];

pub struct Inputs<L> {
    pub texts: Vec<String>,
    /// An empty log. Given a number, the action after so many fails, if the grammar has any that can.
    pub log: fn(Option<usize>) -> L,
}

pub fn of_definition(family: Family, seed: u64) -> Inputs<Log> {
    let (definition, rng) = (Definition::of_family(family, seed), &mut Rng::with_seed(seed));
    let text = |round| {
        let words = interpreter::derive(&definition, rng, Symbol::Nonterminal(0), 1 + round % 4).words();
        words.into_iter().map(|word| word + rng.choice(SEPARATORS).unwrap()).collect()
    };
    let texts = with_damage(&Vec::from_iter((0..COUNT).map(text)), seed);
    Inputs { texts, log: |failing| failing.map_or_else(Log::default, Log::failing_after) }
}

pub fn of_steering(seed: u64) -> Inputs<Vec<usize>> {
    Inputs { texts: with_damage(&steering::texts(seed, COUNT), seed), log: |_| Vec::new() }
}

pub fn of_lexicon(seed: u64) -> Inputs<Shifted> {
    let (lexicon, rng) = (Lexicon::random(seed, ignores_case(seed)), &mut Rng::with_seed(seed));
    Inputs { texts: with_damage(&Vec::from_iter((0..COUNT).map(|_| lexicon.text(rng))), seed), log: |_| Vec::new() }
}

pub fn of_layers(seed: u64) -> Inputs<Shifted> {
    let (outer, inner, rng) =
        (Lexicon::for_lines(seed), Lexicon::random(!seed, ignores_case(seed)), &mut Rng::with_seed(seed));
    let texts = Vec::from_iter((0..COUNT).map(|round| layers::text([&outer, &inner], 1 + round % 12, rng)));
    Inputs { texts: with_damage(&texts, seed), log: |_| Vec::new() }
}

/// Each text as it is, with one change and with three, and a jumble. The shortest come first, to fail first.
fn with_damage(texts: &[String], seed: u64) -> Vec<String> {
    let (mut all, rng) = (Vec::new(), &mut Rng::with_seed(!seed));
    let words = Vec::from_iter(texts.iter().flat_map(|text| text.split_inclusive([' ', '\n'])));
    let piece = |rng: &mut Rng| match rng.usize(..6) {
        0 => rng.choice(JUNK).unwrap().to_owned(),
        1 => any_character(rng).into(),
        _ => rng.choice(&words).map_or_else(String::new, |&word| word.into()),
    };
    for text in texts {
        for changes in [0, 1, 3] {
            let mut text = format!("{}{text}", rng.choice(["", "", "", "", "", " ", "\u{feff}"]).unwrap());
            for _ in 0..changes {
                let cuts_words = rng.usize(..3) == 0;
                let mut parts = Vec::from_iter(text.split_inclusive(|it| cuts_words || it == ' ' || it == '\n'));
                let (start, inserted) = (rng.usize(..=parts.len()), rng.bool().then(|| piece(rng)));
                parts.splice(start..parts.len().min(start + rng.usize(..3)), inserted.as_deref());
                text = parts.concat();
            }
            all.push(text);
        }
        all.push((0..rng.usize(..10)).map(|_| piece(rng)).collect());
    }
    all.sort_by_key(String::len);
    all
}
