//! The lexer's automaton over bytes, as compiled scanners run it.

use super::compile::Lexer;
use super::dfa::DfaState;
use crate::support::graph::components;
use crate::support::index::IndexVec;

/// The bytes that lead to one state, in rising order.
pub struct Way {
    /// `None` if a byte alone does not tell.
    pub target: Option<DfaState>,
    pub bytes: Vec<u32>,
}

pub struct ByteAutomaton {
    /// The ways out of each state, except to the dead one.
    pub ways: IndexVec<DfaState, Vec<Way>>,
    /// The other states that each leads to, by any character.
    pub successors: IndexVec<DfaState, Vec<DfaState>>,
    pub predecessor_counts: IndexVec<DfaState, usize>,
    /// States share a number if they lie on a cycle, and no way leads to a lower number.
    pub components: IndexVec<DfaState, usize>,
    /// The state of a `skip` that is just a run of certain bytes, as white space is.
    pub blank: Option<DfaState>,
}

impl ByteAutomaton {
    pub fn new(lexer: &Lexer<'_>) -> Self {
        let transitions = &lexer.dfa.transitions;
        // Where all non-ASCII characters lead, if they agree.
        let common = transitions.map(|row| {
            let mut targets = lexer.alphabet.runs.iter().filter(|run| run.start >= 128).map(|run| row[run.class]);
            targets.next().filter(|&first| targets.all(|target| target == first))
        });
        let ascii: Vec<_> = (0..128).map(|byte| lexer.alphabet.class_of(byte)).collect();
        let (mut ways, mut successors) = (IndexVec::new(), IndexVec::new());
        let mut predecessor_counts = IndexVec::filled(0, transitions.len());
        for (state, row) in transitions.enumerated() {
            // The rest of the character's bytes must then change nothing.
            let high = common[state].filter(|&target| common[target] == Some(target));
            let mut own: Vec<Way> = Vec::new();
            for byte in 0..256 {
                let target = if byte < 128 { Some(row[ascii[byte as usize]]) } else { high };
                if target != Some(DfaState::DEAD) {
                    match own.iter_mut().find(|way| way.target == target) {
                        Some(way) => way.bytes.push(byte),
                        None => own.push(Way { target, bytes: vec![byte] }),
                    }
                }
            }
            let mut others = Vec::new();
            for &target in row.iter() {
                if target != state && target != DfaState::DEAD && !others.contains(&target) {
                    others.push(target);
                    predecessor_counts[target] += 1;
                }
            }
            ways.push(own);
            successors.push(others);
        }
        let components = components(ways.len(), |state| successors[state].clone());
        let mut automaton = Self { ways, successors, predecessor_counts, components, blank: None };
        automaton.blank = automaton.ways[DfaState::START].iter().find_map(|way| {
            let is_run = automaton.is_leaf(way.target?) && automaton.bytes(way.target?, way.target) == Some(&way.bytes);
            way.target
                .filter(|&target| is_run && lexer.plain_winner(target).is_some_and(|winner| winner.terminal.is_none()))
        });
        automaton
    }

    /// The bytes that lead from `state` to `target`, if any do.
    pub fn bytes(&self, state: DfaState, target: Option<DfaState>) -> Option<&[u32]> {
        self.ways[state].iter().find(|way| way.target == target).map(|way| &way.bytes[..])
    }

    /// Whether no byte leads from `state` to another.
    pub fn is_leaf(&self, state: DfaState) -> bool {
        self.ways[state].iter().all(|way| way.target.is_none_or(|target| target == state))
    }
}
