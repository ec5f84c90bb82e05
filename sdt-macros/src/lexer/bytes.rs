//! The lexer's automaton over bytes, as compiled scanners run it.

use super::compile::Lexer;
use super::dfa::DfaState;
use crate::support::cfg::ModeIndex;
use crate::support::graph::{components, reachable};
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
    /// The white space of each mode.
    pub blanks: IndexVec<ModeIndex, Option<Blanks>>,
}

/// A `skip` that is just a run of certain bytes.
pub struct Blanks {
    pub state: DfaState,
    /// Without the line break, if that counts for `lines`. It then takes the way to `state`.
    pub bytes: Vec<u32>,
    pub breaks_lines: bool,
    /// Whether a byte outside ASCII may belong to the run, though it is not among `bytes`.
    pub is_doubtful: bool,
}

impl ByteAutomaton {
    /// `None` if it would have more than `max_states`.
    pub fn new(lexer: &Lexer<'_>, max_states: usize) -> Option<Self> {
        let transitions = &lexer.dfa.transitions;
        let classes: Vec<_> = (0..256).map(|byte| lexer.alphabet.class_of(byte)).collect();
        let mut is_kept = transitions.map(|_| true);
        if transitions.len() > max_states {
            // Over bytes, most states are inside the characters of Unicode classes, and can be left out.
            let successors = |state: DfaState| classes[..128].iter().map(|&class| transitions[state][class]).collect();
            let kept = lexer.reads_bytes.then(|| reachable(lexer.dfa.starts(), transitions.len(), successors));
            is_kept = transitions.map(|_| false);
            kept.filter(|kept| kept.len() <= max_states)?.into_iter().for_each(|state| is_kept[state] = true);
            is_kept[DfaState::DEAD] = true;
        }
        // Where all non-ASCII characters lead, if they agree.
        let common = transitions.map(|row| {
            let mut targets = lexer.alphabet.runs.iter().filter(|run| run.start >= 128).map(|run| row[run.class]);
            targets.next().filter(|&first| targets.all(|target| target == first))
        });
        let (mut ways, mut successors) = (IndexVec::new(), IndexVec::new());
        let mut predecessor_counts = IndexVec::filled(0, transitions.len());
        for (state, row) in transitions.enumerated() {
            // The rest of the character's bytes must then change nothing.
            let high = common[state].filter(|&target| common[target] == Some(target));
            let mut own: Vec<Way> = Vec::new();
            for byte in (0..256).take_while(|_| is_kept[state]) {
                let exact = Some(row[classes[byte as usize]]).filter(|&target| is_kept[target]);
                let target = if byte < 128 || lexer.reads_bytes { exact } else { high };
                if target != Some(DfaState::DEAD) {
                    match own.iter_mut().find(|way| way.target == target) {
                        Some(way) => way.bytes.push(byte),
                        None => own.push(Way { target, bytes: vec![byte] }),
                    }
                }
            }
            let mut others = Vec::new();
            for &target in row.iter().take_while(|_| is_kept[state]) {
                if target != state && target != DfaState::DEAD && !others.contains(&target) {
                    others.push(target);
                    predecessor_counts[target] += 1;
                }
            }
            ways.push(own);
            successors.push(others);
        }
        let components = components(ways.len(), |state| successors[state].clone());
        let mut automaton = Self { ways, successors, predecessor_counts, components, blanks: IndexVec::new() };
        let blanks = |start: DfaState| automaton.ways[start].iter().find_map(|way| automaton.blanks_of(lexer, way));
        automaton.blanks = lexer.dfa.starts().map(blanks).collect();
        Some(automaton)
    }

    /// `way` leads out of a start.
    fn blanks_of(&self, lexer: &Lexer<'_>, way: &Way) -> Option<Blanks> {
        let state = way.target.filter(|&state| self.bytes(state, way.target) == Some(&way.bytes))?;
        let skip = lexer.plain_winner(state).filter(|&rank| lexer.patterns[rank].terminal.is_none())?;
        let (mut others, breaks_lines) =
            (self.ways[state].iter().filter(|it| it.target != way.target), lexer.breaks_lines[skip]);
        let bytes: Vec<u32> =
            way.bytes.iter().copied().filter(|&byte| !breaks_lines || byte != u32::from(b'\n')).collect();
        let is_doubtful = self.ways[state].len() > 1;
        (others.all(|other| other.bytes[0] >= 128) && !bytes.is_empty()).then_some(Blanks {
            state,
            bytes,
            breaks_lines,
            is_doubtful,
        })
    }

    /// The bytes that lead from `state` to `target`, if any do.
    pub fn bytes(&self, state: DfaState, target: Option<DfaState>) -> Option<&[u32]> {
        self.ways[state].iter().find(|way| way.target == target).map(|way| &way.bytes[..])
    }
}
