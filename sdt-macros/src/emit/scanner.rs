//! A small lexer automaton as code, for optimised builds.
//!
//! It works on bytes and handles only the common case. For a fallback, user code, or a non-ASCII
//! character whose class matters, it leaves the token to the runtime's general scanner.

use super::cells::number;
use crate::grammar::Pattern;
use crate::lexer::{ClassIndex, DfaState, Lexer};
use crate::support::cfg::TerminalIndex;
use crate::support::graph::reachable;
use crate::support::index::IndexVec;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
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

/// The bytes that lead to each target, except to the dead state.
type Ways = BTreeMap<Option<DfaState>, Vec<u8>>;

pub struct Scanners<'a> {
    lexer: &'a Lexer<'a>,
    /// Where each byte leads; `None` if the byte alone does not tell.
    targets: IndexVec<DfaState, Vec<Option<DfaState>>>,
    predecessor_counts: IndexVec<DfaState, usize>,
    /// The state of a `skip` that is just a run of certain bytes, as white space is.
    blank: Option<DfaState>,
    /// The functions written so far, each with the second states that it covers, and its size.
    functions: Vec<(BTreeSet<DfaState>, TokenStream, usize)>,
    /// In the function being written: the states that are jumped to, and how many are written out.
    labelled: Vec<DfaState>,
    size: usize,
}

impl<'a> Scanners<'a> {
    /// `None` if the automaton is too large.
    pub fn new(lexer: &'a Lexer<'a>) -> Option<Self> {
        let transitions = Some(&lexer.dfa.transitions).filter(|transitions| transitions.len() <= MAX_STATES)?;
        let high: BTreeSet<ClassIndex> =
            lexer.alphabet.runs.iter().filter(|run| run.0 >= 128).map(|run| run.1).collect();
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
            for target in BTreeSet::from_iter(row.iter().copied()).into_iter().filter(|&target| target != state) {
                predecessor_counts[target] += 1;
            }
        }
        let mut scanners = Self {
            lexer,
            targets,
            predecessor_counts,
            blank: None,
            functions: Vec::new(),
            labelled: Vec::new(),
            size: 0,
        };
        let is_blank = |(target, bytes): (Option<DfaState>, Vec<u8>)| {
            let ways = scanners.ways(target?);
            let only_loops = ways.get(&target) == Some(&bytes) && ways.keys().flatten().count() == 1;
            target.filter(|&target| only_loops && verdict(lexer.plain_winner(target)) == SKIP)
        };
        scanners.blank = scanners.ways(DfaState::START).into_iter().find_map(is_blank);
        Some(scanners)
    }

    /// A function that knows `terminals` and the skips, or all tokens, and how many states it has.
    /// Leaving the others out leaves fewer branches to mispredict.
    pub fn function(&mut self, terminals: Option<&[TerminalIndex]>) -> (Ident, usize) {
        let Lexer { dfa, patterns, .. } = self.lexer;
        let is_wanted = |state: DfaState| {
            let mut accepted = dfa.accepted[state].iter().map(|&rank| patterns[rank].terminal);
            accepted.any(|terminal| {
                terminal.zip(terminals).is_none_or(|(terminal, terminals)| terminals.contains(&terminal))
            })
        };
        let leads_to_one = |&second: &DfaState| {
            reachable([second], dfa.accepted.len(), |state| dfa.transitions[state].to_vec()).into_iter().any(is_wanted)
        };
        let seconds: BTreeSet<DfaState> =
            self.ways(DfaState::START).into_keys().flatten().filter(leads_to_one).collect();
        let index = self.functions.iter().position(|known| known.0 == seconds).unwrap_or(self.functions.len());
        let name = format_ident!("__sdt_scan{index}");
        if index == self.functions.len() {
            let function = self.write(&name, &seconds);
            self.functions.push((seconds, function, self.size));
        }
        (name, self.functions[index].2)
    }

    /// The functions with these names.
    pub fn definitions(&self, names: &[Ident]) -> TokenStream {
        let functions = self.functions.iter().enumerate();
        functions
            .filter(|(index, _)| names.contains(&format_ident!("__sdt_scan{index}")))
            .map(|(_, function)| function.1.clone())
            .collect()
    }

    fn write(&mut self, name: &Ident, seconds: &BTreeSet<DfaState>) -> TokenStream {
        (self.labelled, self.size) = (Vec::new(), 1);
        let undecided = finish(UNDECIDED);
        let blanks = self.blank.map(|blank| {
            let mut ways = self.ways(blank);
            // A non-ASCII character may belong to the same run.
            let doubt = ways.contains_key(&None).then(|| quote!(if let __sdt::Some(128..) = bytes.get(end) #undecided));
            let skip = ways.remove(&Some(blank)).map(|bytes| self_loop(&bytes));
            quote!(#skip #doubt start = end;)
        });
        let mut ways = self.ways(DfaState::START);
        ways.retain(|target, _| target.is_some_and(|target| seconds.contains(&target) && Some(target) != self.blank));
        let first = self.arms(ways, &mut vec![DfaState::START]);
        let mut labelled = Vec::new();
        while let Some(&state) = self.labelled.get(labelled.len()) {
            let (label, code) = (number(state.0), self.state(state, &mut Vec::new()));
            labelled.push(quote!(#label => { #code }));
        }
        quote! {
            #[cfg(not(debug_assertions))]
            #[inline(always)]
            fn #name(input: &str, mut start: usize) -> (__sdt::Terminal, __sdt::Span) {
                let bytes = input.as_bytes();
                'token: loop {
                    let mut end = start;
                    #blanks
                    let mut state: u32 = 'jump: { match bytes.get(end) { #first _ => #undecided } };
                    loop {
                        state = 'jump: { match state { #(#labelled)* _ => #undecided } };
                    }
                }
            }
        }
    }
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

impl Scanners<'_> {
    fn ways(&self, state: DfaState) -> Ways {
        let mut ways = Ways::new();
        for (byte, &target) in
            (0..=u8::MAX).zip(&self.targets[state]).filter(|(_, target)| **target != Some(DfaState::DEAD))
        {
            ways.entry(target).or_default().push(byte);
        }
        ways
    }

    /// Code that never falls through. `path` holds the states that it is written inside.
    fn state(&mut self, state: DfaState, path: &mut Vec<DfaState>) -> TokenStream {
        let mut ways = self.ways(state);
        let looping = ways.remove(&Some(state)).map(|bytes| self_loop(&bytes));
        self.size += 1;
        path.push(state);
        let (arms, finish) = (self.arms(ways, path), finish(verdict(self.lexer.plain_winner(state))));
        path.pop();
        if arms.is_empty() {
            quote!(#looping #finish)
        } else {
            quote!(#looping match bytes.get(end) { #arms _ => #finish })
        }
    }

    fn arms(&mut self, ways: Ways, path: &mut Vec<DfaState>) -> TokenStream {
        let mut arms = TokenStream::new();
        for (target, bytes) in ways {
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
        _ if bytes.iter().all(|&byte| byte < 64) => {
            let members = bytes.iter().fold(0u64, |members, byte| members | 1 << byte);
            return quote!(end = __sdt::skip_blanks::<#members>(bytes, end););
        }
        _ => {
            let members = Literal::byte_string(
                &(0..=u8::MAX).map(|byte| u8::from(bytes.binary_search(&byte).is_ok())).collect::<Vec<_>>(),
            );
            quote!(end < bytes.len() && #members[bytes[end] as usize] != 0)
        }
    };
    quote!(while #condition { end += 1; })
}
