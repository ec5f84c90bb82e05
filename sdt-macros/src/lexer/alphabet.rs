//! Groups the characters that no pattern tells apart.

use super::nfa::{Nfa, SetIndex};
use crate::support::index::{Idx, IndexVec, define_index};
use std::collections::HashMap;

define_index! { ClassIndex; }

/// The characters from `start` to that of the next run, which are all of one class.
pub struct Run {
    pub start: u32,
    pub class: ClassIndex,
}

pub struct Alphabet {
    /// In rising order. One starts at 0 and one at 128.
    pub runs: Vec<Run>,
    /// The classes that make up each set.
    pub members: IndexVec<SetIndex, Vec<ClassIndex>>,
    /// A character of each class, a readable one if possible.
    pub examples: IndexVec<ClassIndex, char>,
}

impl Alphabet {
    pub fn new(nfa: &Nfa) -> Self {
        let (sets, last) = (&nfa.sets, if nfa.reads_bytes { u8::MAX.into() } else { char::MAX });
        let mut bounds: Vec<u32> =
            sets.iter().flatten().flat_map(|&(first, last)| [first, last + 1]).chain(0..=128).collect();
        // Surrogates are no characters, and must not make a class of their own.
        bounds.iter_mut().filter(|bound| (0xD800..0xE000).contains(*bound)).for_each(|bound| *bound = 0xE000);
        bounds.retain(|&bound| bound <= u32::from(last));
        bounds.sort_unstable();
        bounds.dedup();
        let mut signatures = vec![Vec::new(); bounds.len()];
        for (index, set) in sets.enumerated() {
            for &(first, last) in set {
                let covered =
                    bounds.partition_point(|&bound| bound < first)..bounds.partition_point(|&bound| bound <= last);
                signatures[covered].iter_mut().for_each(|signature| signature.push(index));
            }
        }
        let mut alphabet = Self { runs: Vec::new(), members: sets.map(|_| Vec::new()), examples: IndexVec::new() };
        let mut classes = HashMap::new();
        for (&bound, signature) in bounds.iter().zip(&signatures) {
            let character = char::from_u32(bound).unwrap_or_default();
            let class = *classes.entry(signature).or_insert_with(|| {
                signature.iter().for_each(|&set| alphabet.members[set].push(alphabet.examples.next_index()));
                alphabet.examples.push(character)
            });
            if readability(character) > readability(alphabet.examples[class]) {
                alphabet.examples[class] = character;
            }
            if bound == 128 || alphabet.runs.last().is_none_or(|run| run.class != class) {
                alphabet.runs.push(Run { start: bound, class });
            }
        }
        alphabet
    }

    pub fn class_of(&self, character: u32) -> ClassIndex {
        self.runs[self.runs.partition_point(|run| run.start <= character) - 1].class
    }

    /// The classes, those with the most readable examples first.
    pub fn by_readability(&self) -> Vec<ClassIndex> {
        let mut classes: Vec<ClassIndex> = self.examples.indices().collect();
        classes.sort_by_key(|&class| (std::cmp::Reverse(readability(self.examples[class])), class.index()));
        classes
    }
}

fn readability(character: char) -> [bool; 4] {
    [character.is_ascii_lowercase(), character.is_ascii_alphanumeric(), character.is_ascii_graphic(), character == ' ']
}
