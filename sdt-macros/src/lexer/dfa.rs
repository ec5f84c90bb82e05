//! The subset construction.

use super::alphabet::{Alphabet, ClassIndex};
use super::nfa::{Nfa, NfaNode, NfaState, PatternKind, Rank};
use crate::support::cfg::ModeIndex;
use crate::support::index::{Idx, IndexVec, define_index};
use std::collections::{HashMap, HashSet};

define_index! { DfaState; }

impl DfaState {
    pub const DEAD: Self = Self(0);

    pub fn start(mode: ModeIndex) -> Self {
        Self(1 + mode.0)
    }
}

/// The runtime numbers the states in 16 bits.
pub const MAX_DFA_STATES: usize = 1 << 16;
/// For the states that no literal passes through. Only those can be exponentially many.
pub const MAX_PATTERN_STATES: usize = 10_000;

/// Which limit an automaton has passed.
#[derive(Debug)]
pub enum Excess {
    /// With the pattern that is most to blame.
    OfPattern(Rank),
    InAll,
}

pub struct Dfa {
    pub mode_count: usize,
    pub transitions: IndexVec<DfaState, IndexVec<ClassIndex, DfaState>>,
    /// The patterns that match in each state, the winner first.
    pub accepted: IndexVec<DfaState, Vec<Rank>>,
}

impl Dfa {
    pub fn modes(&self) -> impl Iterator<Item = ModeIndex> + use<> {
        (0..self.mode_count).map(ModeIndex::new)
    }

    pub fn starts(&self) -> impl Iterator<Item = DfaState> + use<> {
        self.modes().map(DfaState::start)
    }
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    subsets: IndexVec<DfaState, Vec<NfaState>>,
    by_subset: HashMap<Vec<NfaState>, DfaState>,
    /// Saves working out the same closure again, which most transitions would.
    by_seeds: HashMap<Vec<NfaState>, DfaState>,
    visits: IndexVec<NfaState, usize>,
}

impl Subsets<'_> {
    /// The state for all that `seeds` reach without reading. The seeds of a pattern are together.
    fn state(&mut self, seeds: &[NfaState]) -> DfaState {
        if let Some(&known) = self.by_seeds.get(seeds) {
            return known;
        }
        let (nfa, visit) = (self.nfa, self.by_seeds.len() + 1);
        let (mut subset, mut pending) = (Vec::new(), Vec::from_iter(seeds.iter().rev().copied()));
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut self.visits[state], visit) == visit {
                continue;
            }
            match &nfa.nodes[state] {
                NfaNode::Fork(ways) => pending.extend(ways.iter().rev()),
                node => {
                    let rank = nfa.ranks[state];
                    subset.push(state);
                    // A match of a lazy pattern ends every way that it likes less.
                    if matches!(node, NfaNode::Match) && nfa.kinds[rank] == PatternKind::Lazy {
                        pending.retain(|&other| nfa.ranks[other] != rank);
                    }
                }
            }
        }
        subset.sort_by_key(|&state| {
            (nfa.ranks[state], (nfa.kinds[nfa.ranks[state]] != PatternKind::Lazy).then_some(state))
        });
        let state = *self.by_subset.entry(subset).or_insert_with_key(|subset| self.subsets.push(subset.clone()));
        self.by_seeds.insert(seeds.to_vec(), state);
        state
    }

    /// The pattern that takes the most different forms among the subsets.
    fn most_varied(&self) -> Rank {
        let mut forms = self.nfa.starts.map(|_| HashSet::new());
        for part in self
            .subsets
            .iter()
            .flat_map(|subset| subset.chunk_by(|&one, &other| self.nfa.ranks[one] == self.nfa.ranks[other]))
        {
            forms[self.nfa.ranks[part[0]]].insert(part);
        }
        let patterns = forms.indices().filter(|&rank| self.nfa.kinds[rank] != PatternKind::Literal);
        patterns.max_by_key(|&rank| forms[rank].len()).unwrap_or(Rank(0))
    }
}

pub fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    modes: &IndexVec<Rank, ModeIndex>,
    mode_count: usize,
) -> Result<Dfa, Excess> {
    let mut builder = Subsets {
        nfa,
        subsets: IndexVec::new(),
        by_subset: HashMap::new(),
        by_seeds: HashMap::new(),
        visits: nfa.nodes.map(|_| 0),
    };
    builder.state(&[]);
    let mut dfa = Dfa { mode_count, transitions: IndexVec::new(), accepted: IndexVec::new() };
    for mode in dfa.modes() {
        let starts: Vec<NfaState> =
            modes.indices().filter(|&rank| modes[rank] == mode).map(|rank| nfa.starts[rank]).collect();
        // With no pattern at all, a start must still be a state of its own.
        if builder.state(&starts) == DfaState::DEAD {
            builder.subsets.push(Vec::new());
        }
    }
    let mut seeds: IndexVec<ClassIndex, Vec<NfaState>> = alphabet.examples.map(|_| Vec::new());
    let mut pattern_states = 0;
    while let Some(subset) = builder.subsets.get(dfa.transitions.len()) {
        pattern_states += usize::from(subset.iter().all(|&state| nfa.kinds[nfa.ranks[state]] != PatternKind::Literal));
        if pattern_states > MAX_PATTERN_STATES {
            return Err(Excess::OfPattern(builder.most_varied()));
        } else if builder.subsets.len() > MAX_DFA_STATES {
            return Err(Excess::InAll);
        }
        let mut accepted = Vec::new();
        for &state in subset {
            match nfa.nodes[state] {
                NfaNode::Read(set, next) => alphabet.members[set].iter().for_each(|&class| seeds[class].push(next)),
                _ => accepted.push(nfa.ranks[state]),
            }
        }
        let row = seeds
            .iter_mut()
            .map(|seeds| if seeds.is_empty() { DfaState::DEAD } else { builder.state(&std::mem::take(seeds)) });
        dfa.transitions.push(row.collect());
        dfa.accepted.push(accepted);
    }
    Ok(dfa)
}
