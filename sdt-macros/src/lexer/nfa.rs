//! Thompson's construction, from the syntax trees of regex-syntax.

use crate::support::index::{IndexVec, define_index};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look, Repetition};
use regex_syntax::utf8::Utf8Sequences;
use std::collections::hash_map::{Entry, HashMap};

define_index! {
    NfaState;
    SetIndex;
    /// A pattern's place in the order that breaks ties; the first wins.
    Rank;
}

/// Inclusive ranges of code points, or of bytes.
pub type CharacterSet = Vec<(u32, u32)>;

/// Those of literals do not count.
pub const MAX_NFA_STATES: usize = 100_000;

pub enum NfaNode {
    Read(SetIndex, NfaState),
    /// The preferred way first.
    Fork(Vec<NfaState>),
    Match,
}

#[derive(Clone, Copy, PartialEq)]
pub enum PatternKind {
    Literal,
    Greedy,
    /// It has a lazy repetition, which makes it match as the regex crate would instead of as far as it can.
    Lazy,
}

pub enum Refusal {
    Assertion(Look),
    TooLarge,
}

#[derive(Default)]
pub struct Nfa {
    pub reads_bytes: bool,
    pub nodes: IndexVec<NfaState, NfaNode>,
    /// The pattern that each state belongs to.
    pub ranks: IndexVec<NfaState, Rank>,
    pub sets: IndexVec<SetIndex, CharacterSet>,
    pub starts: IndexVec<Rank, NfaState>,
    pub kinds: IndexVec<Rank, PatternKind>,
    /// How many of the states belong to literals.
    pub literal_states: usize,
    known_sets: HashMap<CharacterSet, SetIndex>,
}

impl Nfa {
    pub fn new(reads_bytes: bool) -> Self {
        Self { reads_bytes, ..Self::default() }
    }

    /// A refused pattern still gets its rank, and matches nothing.
    pub fn add(&mut self, pattern: &Hir, kind: PatternKind) -> Result<(), Refusal> {
        self.kinds.push(kind);
        let earlier = self.nodes.len();
        let end = self.push(NfaNode::Match);
        let start = self.before(pattern, end);
        if start.is_err() {
            self.nodes.truncate(earlier);
            self.ranks.truncate(earlier);
        }
        let state = start.as_ref().copied().unwrap_or_else(|_| self.push(NfaNode::Fork(Vec::new())));
        self.starts.push(state);
        start.map(drop)
    }

    fn node(&mut self, node: NfaNode) -> Result<NfaState, Refusal> {
        if self.nodes.len() - self.literal_states >= MAX_NFA_STATES {
            return Err(Refusal::TooLarge);
        }
        Ok(self.push(node))
    }

    fn push(&mut self, node: NfaNode) -> NfaState {
        self.ranks.push(self.starts.next_index());
        self.literal_states += usize::from(self.kinds.last() == Some(&PatternKind::Literal));
        self.nodes.push(node)
    }

    fn read(&mut self, set: CharacterSet, next: NfaState) -> Result<NfaState, Refusal> {
        let set = *self.known_sets.entry(set).or_insert_with_key(|set| self.sets.push(set.clone()));
        self.node(NfaNode::Read(set, next))
    }

    /// A state that matches `hir` and goes on to `next`. regex-syntax bounds the nesting.
    fn before(&mut self, hir: &Hir, next: NfaState) -> Result<NfaState, Refusal> {
        match hir.kind() {
            HirKind::Empty => Ok(next),
            &HirKind::Look(look) => Err(Refusal::Assertion(look)),
            HirKind::Capture(capture) => self.before(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.before(part, next)),
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Literal(bytes) if self.reads_bytes => {
                bytes.0.iter().try_rfold(next, |next, &byte| self.read(vec![(byte.into(), byte.into())], next))
            }
            HirKind::Class(Class::Unicode(class)) if self.reads_bytes => self.encoded(class, next),
            HirKind::Literal(bytes) => String::from_utf8_lossy(&bytes.0)
                .chars()
                .rev()
                .try_fold(next, |next, character| self.read(vec![(character.into(), character.into())], next)),
            HirKind::Class(Class::Unicode(class)) => {
                self.read(class.iter().map(|range| (range.start().into(), range.end().into())).collect(), next)
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.read(class.iter().map(|range| (range.start().into(), range.end().into())).collect(), next)
            }
            HirKind::Alternation(ways) => {
                let ways = ways.iter().map(|way| self.before(way, next)).collect::<Result<_, _>>()?;
                self.node(NfaNode::Fork(ways))
            }
        }
    }

    /// A state that matches a character of `class` in UTF-8. Equal endings share their states, which keeps a
    /// class such as `\w` to a few hundred.
    fn encoded(&mut self, class: &ClassUnicode, next: NfaState) -> Result<NfaState, Refusal> {
        let (mut ways, mut endings) = (Vec::new(), HashMap::new());
        for sequence in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
            let mut state = next;
            for bytes in sequence.as_slice().iter().rev().map(|range| (range.start.into(), range.end.into())) {
                state = match endings.entry((bytes, state)) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(unknown) => *unknown.insert(self.read(vec![bytes], state)?),
                };
            }
            ways.push(state);
        }
        self.node(NfaNode::Fork(ways))
    }

    fn repeat(&mut self, repetition: &Repetition, next: NfaState) -> Result<NfaState, Refusal> {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let fork = |again| NfaNode::Fork(if greedy { vec![again, next] } else { vec![next, again] });
        let (mut start, mut required) = (next, min);
        if let Some(max) = max {
            for _ in min..max {
                let again = self.before(sub, start)?;
                start = self.node(fork(again))?;
            }
        } else {
            let end = self.node(NfaNode::Match)?;
            let again = self.before(sub, end)?;
            self.nodes[end] = fork(again);
            (start, required) = match (min, sub.properties().minimum_len()) {
                (0, Some(1..)) => (end, 0),
                // `x*` is `(x+)?` here. With one fork for both, a round that matches nothing would
                // come back to a state that it has passed, and lose its turn to leave the loop.
                (0, _) => (self.node(fork(again))?, 0),
                _ => (again, min - 1),
            };
        }
        (0..required).try_fold(start, |next, _| self.before(sub, next))
    }
}
