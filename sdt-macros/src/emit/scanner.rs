//! A small lexer automaton as code, for optimised builds.
//!
//! It works on bytes and handles only the common case. For a fallback, user code, or a non-ASCII
//! character whose class matters, it leaves the token to the runtime's general scanner.

use super::cells::number;
use crate::grammar::Pattern;
use crate::lexer::{ClassIndex, DfaState, Lexer};
use crate::support::index::IndexVec;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

/// A larger automaton stays a table.
const MAX_STATES: usize = 300;
/// States are written inside each other up to this depth; deeper ones are reached by a jump.
const MAX_NESTING: usize = 16;

/// The runtime's `Terminal::SKIP` and `Terminal::UNDECIDED`.
const SKIP: u32 = u32::MAX - 1;
const UNDECIDED: u32 = u32::MAX;

pub fn verdict(winner: Option<&Pattern>) -> u32 {
    winner.map_or(UNDECIDED, |pattern| pattern.terminal.map_or(SKIP, |terminal| terminal.0))
}

struct Scanner<'a> {
    lexer: &'a Lexer<'a>,
    /// Where each byte leads; `None` if the byte alone does not tell.
    targets: IndexVec<DfaState, Vec<Option<DfaState>>>,
    predecessor_counts: IndexVec<DfaState, usize>,
    /// The states that are jumped to.
    labelled: Vec<DfaState>,
}

/// The `scan` method of `Lexicon`, unless the automaton is too large.
pub fn compiled(lexer: &Lexer<'_>) -> Option<TokenStream> {
    let transitions = Some(&lexer.dfa.transitions).filter(|transitions| transitions.len() <= MAX_STATES)?;
    let high: BTreeSet<ClassIndex> = lexer.alphabet.runs.iter().filter(|run| run.0 >= 128).map(|run| run.1).collect();
    let common = transitions.map(|row| {
        high.first().map(|&first| row[first]).filter(|&target| high.iter().all(|&class| row[class] == target))
    });
    let ascii: Vec<ClassIndex> = (0..128).map(|byte| lexer.alphabet.class_of(byte)).collect();
    let row = |state: DfaState| {
        // The rest of the character's bytes must then change nothing.
        let high = common[state].filter(|&target| common[target] == Some(target));
        ascii.iter().map(|&class| Some(transitions[state][class])).chain([high; 128]).collect::<Vec<_>>()
    };
    let targets: IndexVec<DfaState, Vec<Option<DfaState>>> = transitions.indices().map(row).collect();
    let mut predecessor_counts = transitions.map(|_| 0);
    for (state, row) in transitions.enumerated() {
        BTreeSet::from_iter(row.iter().copied())
            .into_iter()
            .filter(|&target| target != state)
            .for_each(|target| predecessor_counts[target] += 1);
    }
    let mut scanner = Scanner { lexer, targets, predecessor_counts, labelled: Vec::new() };
    let first = scanner.arms(DfaState::START, &mut vec![DfaState::START], true);
    let mut labelled = Vec::new();
    while let Some(&state) = scanner.labelled.get(labelled.len()) {
        let (label, code) = (number(state.0), scanner.state(state, &mut Vec::new()));
        labelled.push(quote!(#label => { #code }));
    }
    let undecided = finish(UNDECIDED);
    Some(quote! {
        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn scan(input: &str, mut start: usize) -> (__sdt::Terminal, __sdt::Span) {
            let bytes = input.as_bytes();
            'token: loop {
                let mut end = start;
                let mut state: u32 = 'jump: {
                    match bytes.get(end) {
                        #first
                        __sdt::None => return (__sdt::Terminal::END, __sdt::Span::empty(start)),
                        _ => #undecided
                    }
                };
                loop {
                    state = 'jump: { match state { #(#labelled)* _ => #undecided } };
                }
            }
        }
    })
}

fn finish(verdict: u32) -> TokenStream {
    let terminal = number(verdict);
    match verdict {
        SKIP => quote!({
            start = end;
            continue 'token;
        }),
        _ => quote!({ return (__sdt::Terminal(#terminal), __sdt::Span { start, end }); }),
    }
}

fn ranges(bytes: &[u8]) -> Vec<TokenStream> {
    let runs = bytes.chunk_by(|one, next| one + 1 == *next).map(|run| (number(run[0]), number(run[run.len() - 1])));
    runs.map(|(first, last)| quote!(#first..=#last)).collect()
}

impl Scanner<'_> {
    /// The bytes that lead to each target, except to the dead state.
    fn ways(&self, state: DfaState) -> BTreeMap<Option<DfaState>, Vec<u8>> {
        let mut ways: BTreeMap<_, Vec<u8>> = BTreeMap::new();
        for (byte, &target) in
            (0..=u8::MAX).zip(&self.targets[state]).filter(|(_, target)| **target != Some(DfaState::DEAD))
        {
            ways.entry(target).or_default().push(byte);
        }
        ways
    }

    /// Code that never falls through. `path` holds the states that it is written inside.
    fn state(&mut self, state: DfaState, path: &mut Vec<DfaState>) -> TokenStream {
        let looping = self.ways(state).remove(&Some(state)).map(|bytes| self_loop(&bytes));
        path.push(state);
        let (arms, finish) = (self.arms(state, path, false), finish(verdict(self.lexer.plain_winner(state))));
        path.pop();
        if arms.is_empty() {
            quote!(#looping #finish)
        } else {
            quote!(#looping match bytes.get(end) { #arms _ => #finish })
        }
    }

    fn arms(&mut self, state: DfaState, path: &mut Vec<DfaState>, is_first: bool) -> TokenStream {
        let mut arms = TokenStream::new();
        for (target, bytes) in self.ways(state).into_iter().filter(|(target, _)| is_first || *target != Some(state)) {
            let next = target.map_or(finish(UNDECIDED), |target| {
                // A state that leads nowhere else is small enough to be written many times.
                let is_leaf = self.ways(target).keys().flatten().all(|&next| next == target);
                if !path.contains(&target)
                    && (is_leaf || (self.predecessor_counts[target] == 1 && path.len() < MAX_NESTING))
                {
                    let code = self.state(target, path);
                    return quote!({ end += 1; #code });
                }
                self.labelled.extend((!self.labelled.contains(&target)).then_some(target));
                let label = number(target.0);
                quote!({ end += 1; break 'jump #label; })
            });
            let ranges = ranges(&bytes);
            arms.extend(quote!(__sdt::Some(#(#ranges)|*) => #next));
        }
        arms
    }
}

/// Advances `end` over `bytes`.
fn self_loop(bytes: &[u8]) -> TokenStream {
    let bound = bytes[0];
    let stops: Vec<Literal> = (bound..=u8::MAX).filter(|byte| bytes.binary_search(byte).is_err()).map(number).collect();
    if stops.len() <= 3 && bound <= 128 {
        let bound = number(bound);
        return quote!(end = __sdt::find_stop(bytes, end, [#(#stops),*], #bound););
    }
    let condition = match &ranges(bytes)[..] {
        [only] => quote!(let __sdt::Some(#only) = bytes.get(end)),
        _ => {
            let members = Literal::byte_string(
                &(0..=u8::MAX).map(|byte| u8::from(bytes.binary_search(&byte).is_ok())).collect::<Vec<_>>(),
            );
            quote!(end < bytes.len() && #members[bytes[end] as usize] != 0)
        }
    };
    quote!(while #condition { end += 1; })
}
