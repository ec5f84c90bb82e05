//! A small lexer automaton as code, for optimised builds.
//!
//! It works on bytes and handles only the common case. For a fallback, an `extend`, a skip's action or a non-ASCII
//! character whose class matters, it leaves the token to the runtime's general scanner. Guards are asked after it,
//! through `Lexicon::break_tie`.

use super::branching::{Arm, branch, runs};
use crate::emit::literals::number;
use crate::emit::tables::lexicon::{FIRST_TIE, SKIP, UNDECIDED, verdict};
use crate::lexer::{Blanks, ByteAutomaton, DfaState, Lexer, Way};
use crate::support::cfg::{ModeIndex, TerminalIndex};
use crate::support::graph::reachable;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// A larger automaton stays a table. This also bounds how deeply the labels nest, for rustc's stack.
const MAX_STATES: usize = 300;
/// States are written inside each other up to this depth; deeper ones are reached by a jump.
const MAX_NESTING: usize = 16;

/// What a scanner gives for a terminal.
#[derive(Clone, Copy, PartialEq)]
pub enum Numbering {
    Terminals,
    /// A terminal that one byte is enough to tell has that byte as its key, and the others follow
    /// from 256. The scanner need not tell those bytes apart, so the parser branches on them once,
    /// and only as far as it cares.
    Keys,
}

pub struct Scanners<'a> {
    lexer: &'a Lexer<'a>,
    automaton: ByteAutomaton,
    numbering: Numbering,
    /// At most one for a terminal.
    singles: Vec<Single>,
}

/// A byte that is a whole token, whatever follows it.
struct Single {
    mode: ModeIndex,
    byte: u32,
    terminal: u32,
}

impl<'a> Scanners<'a> {
    /// `None` if the automaton is too large.
    pub fn new(lexer: &'a Lexer<'a>, numbering: Numbering) -> Option<Self> {
        let automaton = ByteAutomaton::new(lexer, MAX_STATES)?;
        let mut singles = Vec::new();
        let ways = |mode| automaton.ways[DfaState::start(mode)].iter().map(move |way| (mode, way));
        for (mode, way) in lexer.dfa.modes().flat_map(ways) {
            if let (Numbering::Keys, Some(target), &[byte]) = (numbering, way.target, &way.bytes[..])
                && automaton.ways[target].is_empty()
                && let terminal @ ..FIRST_TIE = verdict(lexer, target)
                && singles.iter().all(|known: &Single| known.terminal != terminal)
            {
                singles.push(Single { mode, byte, terminal });
            }
        }
        Some(Self { lexer, automaton, numbering, singles })
    }

    pub fn has_ties(&self) -> bool {
        !self.lexer.ties.is_empty()
    }

    pub fn modes(&self) -> impl DoubleEndedIterator<Item = ModeIndex> {
        self.automaton.blanks.indices()
    }

    pub fn number(&self, terminal: u32) -> u32 {
        match self.numbering {
            Numbering::Terminals => terminal,
            Numbering::Keys => self
                .singles
                .iter()
                .find(|single| single.terminal == terminal)
                .map_or(256 + terminal, |single| single.byte),
        }
    }

    /// The states that the first byte of a skip or of one of `terminals` leads to, or of any token.
    /// Leaving the others out leaves fewer branches to mispredict.
    pub fn first_steps(&self, mode: ModeIndex, terminals: Option<&[TerminalIndex]>) -> Vec<DfaState> {
        let (Lexer { dfa, patterns, .. }, automaton) = (self.lexer, &self.automaton);
        let is_wanted = |state: DfaState| {
            let mut accepted = dfa.accepted[state].iter().map(|&rank| patterns[rank].terminal);
            accepted.any(|terminal| {
                terminal.zip(terminals).is_none_or(|(terminal, terminals)| terminals.contains(&terminal))
            })
        };
        let mut first_steps = Vec::new();
        for way in &automaton.ways[DfaState::start(mode)] {
            if let Some(first_step) = way.target
                && automaton.blanks[mode]
                    .as_ref()
                    .is_none_or(|blanks| blanks.state != first_step || blanks.breaks_lines)
                && self.singles.iter().all(|single| single.mode != mode || single.byte != way.bytes[0])
                && reachable([first_step], dfa.accepted.len(), |state| automaton.successors[state].clone())
                    .into_iter()
                    .any(is_wanted)
            {
                first_steps.push(first_step);
            }
        }
        first_steps
    }

    /// A function from the input and an offset to a token's number and span, for the tokens that
    /// go through `first_steps`, and how many states it has.
    pub fn function(&self, name: &Ident, mode: ModeIndex, first_steps: &[DfaState]) -> (TokenStream, usize) {
        let mut writer = ScannerWriter {
            scanners: self,
            mode,
            automaton: &self.automaton,
            labelled: Vec::new(),
            size: 1,
            component: None,
        };
        (writer.function(name, first_steps), writer.size)
    }
}

/// Writes one function.
struct ScannerWriter<'a> {
    scanners: &'a Scanners<'a>,
    mode: ModeIndex,
    automaton: &'a ByteAutomaton,
    /// The states that are jumped to.
    labelled: Vec<DfaState>,
    size: usize,
    /// The component of the labelled state that is being written.
    component: Option<usize>,
}

impl ScannerWriter<'_> {
    fn function(&mut self, name: &Ident, first_steps: &[DfaState]) -> TokenStream {
        let (automaton, undecided) = (self.automaton, finish(UNDECIDED));
        let mut ways: Vec<&Way> = automaton.ways[DfaState::start(self.mode)].iter().collect();
        ways.retain(|way| way.target.is_some_and(|target| first_steps.contains(&target)));
        let otherwise = match self.scanners.numbering {
            Numbering::Terminals => undecided.clone(),
            // A byte that is no key gets a false span. No row has a move on it, and the table reads it again.
            Numbering::Keys => quote!(return (__byte as u32, __sdt::Span { start: __start, end: __end + 1 });),
        };
        let (blanks, first) = (self.blanks(), self.branch(&ways, &otherwise, 0));
        let body = self.with_labelled_states(first);
        quote! {
            fn #name(__bytes: &[u8], mut __start: usize) -> (u32, __sdt::Span) {
                'token: loop {
                    let mut __end = __start;
                    #blanks
                    let __sdt::Some(__byte) = __next else { #undecided };
                    let mut __state: u32;
                    #body
                }
            }
        }
    }

    /// Moves `start` and `end` over blanks, and binds `__next` to the byte there.
    fn blanks(&self) -> TokenStream {
        let peek = quote!(let __next = __bytes.get(__end).copied(););
        let Some(Blanks { bytes, is_doubtful, .. }) = &self.automaton.blanks[self.mode] else { return peek };
        let skip = if let Some(members) = blank_set(bytes) {
            quote!(let __next; (__end, __next) = __sdt::skip_blanks::<#members>(__bytes, __end);)
        } else {
            let skip = self_loop(bytes);
            quote!(#skip #peek)
        };
        let undecided = finish(UNDECIDED);
        let doubt = is_doubtful.then(|| quote!(if let __sdt::Some(128..) = __next { #undecided }));
        quote!(#skip #doubt __start = __end;)
    }

    /// Rust has no `goto`, but `break` can jump forwards. So each component follows a block that
    /// holds those before it, and only the states of one cycle are told apart by `state`.
    fn with_labelled_states(&mut self, mut body: TokenStream) -> TokenStream {
        let mut blocks = Vec::new();
        while let Some(&state) = self.labelled.get(blocks.len()) {
            let component = self.automaton.components[state];
            self.component = Some(component);
            blocks.push((component, Arm { values: vec![state.0], code: self.state(state, 0) }));
        }
        blocks.sort_by_key(|block| block.0);
        let (mut blocks, mut arms) = (blocks.into_iter().peekable(), Vec::new());
        while let Some((component, arm)) = blocks.next() {
            if blocks.peek().is_some_and(|next| next.0 == component) {
                arms.push(arm);
                continue;
            }
            let (label, code) = (label(component), branch(&quote!(__state), std::mem::take(&mut arms), &arm.code));
            body = quote!(#label: { #body } 'cycle: loop { #code });
        }
        body
    }

    /// Code that never falls through, inside that of `depth` other states.
    fn state(&mut self, state: DfaState, depth: usize) -> TokenStream {
        let automaton = self.automaton;
        self.size += 1;
        let looping = automaton.bytes(state, Some(state)).map(self_loop);
        let ways: Vec<&Way> = automaton.ways[state].iter().filter(|way| way.target != Some(state)).collect();
        let verdict = verdict(self.scanners.lexer, state);
        let finish = finish(if verdict < FIRST_TIE { self.scanners.number(verdict) } else { verdict });
        if ways.is_empty() {
            return quote!(#looping #finish);
        }
        let onwards = self.branch(&ways, &finish, depth + 1);
        quote!(#looping let __sdt::Some(&__byte) = __bytes.get(__end) else { #finish }; #onwards)
    }

    /// Takes the way that has `__byte`.
    fn branch(&mut self, ways: &[&Way], otherwise: &TokenStream, depth: usize) -> TokenStream {
        let mut arms = Vec::new();
        for way in ways {
            let code = way.target.map_or(finish(UNDECIDED), |target| self.enter(target, depth));
            arms.push(Arm { values: way.bytes.clone(), code });
        }
        branch(&quote!(__byte), arms, otherwise)
    }

    fn enter(&mut self, target: DfaState, depth: usize) -> TokenStream {
        let automaton = self.automaton;
        let is_only_use = automaton.predecessor_counts[target] == 1 && target != DfaState::start(self.mode);
        let code = if automaton.ways[target].is_empty() || (is_only_use && depth < MAX_NESTING) {
            self.state(target, depth)
        } else {
            if !self.labelled.contains(&target) {
                self.labelled.push(target);
            }
            let (state, component) = (number(target.0), automaton.components[target]);
            let label = label(component);
            let jump = if self.component == Some(component) { quote!(continue 'cycle) } else { quote!(break #label) };
            quote!(__state = #state; #jump;)
        };
        quote!(__end += 1; #code)
    }
}

fn label(component: usize) -> Lifetime {
    Lifetime::new(&format!("'component{component}"), Span::call_site())
}

fn finish(verdict: u32) -> TokenStream {
    let terminal = number(verdict);
    match verdict {
        SKIP => quote!(__start = __end; continue 'token;),
        _ => quote!(return (#terminal, __sdt::Span { start: __start, end: __end });),
    }
}

/// A bit for each of `bytes`, if the space is their highest.
fn blank_set(bytes: &[u32]) -> Option<u64> {
    (bytes.last() == Some(&u32::from(b' '))).then(|| bytes.iter().fold(0, |members, byte| members | 1 << byte))
}

/// Advances `end` over `bytes`.
fn self_loop(bytes: &[u32]) -> TokenStream {
    let mut members = [0; 256];
    bytes.iter().for_each(|&byte| members[byte as usize] = 1);
    let stops: Vec<Literal> = (bytes[0]..256).filter(|&byte| members[byte as usize] == 0).map(number).collect();
    let runs = runs(bytes);
    if let Some(members) = blank_set(bytes) {
        quote!(__end = __sdt::skip_long_blanks::<#members>(__bytes, __end).0;)
    } else if stops.len() <= 3 {
        let bound = number(bytes[0]);
        quote!(__end = __sdt::find_stop(__bytes, __end, [#(#stops),*], #bound);)
    } else if runs.len() <= 4 && members[128] == 0 {
        let (firsts, lasts) = (runs.iter().map(|run| number(*run.start())), runs.iter().map(|run| number(*run.end())));
        quote!(__end = __sdt::skip_ranges(__bytes, __end, [#((#firsts, #lasts)),*]);)
    } else {
        let members = Literal::byte_string(&members);
        quote!(while __end < __bytes.len() && #members[__bytes[__end] as usize] != 0 { __end += 1; })
    }
}
