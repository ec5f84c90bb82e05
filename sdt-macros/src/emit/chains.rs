//! The moves of a compiled row on one token.
//!
//! Each move is a call to the runtime's driver with constants. The moves go on for as long as the
//! next one can be told from the states that the parser may be in, so a token mostly costs one
//! branch on its first byte and none on the table.

use super::cells::number;
use super::machine::Emitter;
use super::tables::commonest;
use crate::automaton::{Action, Automaton, StateIndex};
use crate::support::cfg::{ReductionIndex, TerminalIndex};
use crate::support::index::IndexVec;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

/// How many moves one token may get before the table takes over.
const MAX_CHAIN: usize = 8;

/// For the top entries of the stack, the states that each may be.
type Known = Vec<BTreeSet<StateIndex>>;

pub struct Chains<'a> {
    emitter: &'a Emitter<'a>,
    automaton: &'a Automaton,
    predecessors: IndexVec<StateIndex, Vec<StateIndex>>,
    /// How many more moves may be written.
    pub budget: usize,
    /// The states whose rows the row being written can jump to.
    pub later: Vec<StateIndex>,
    /// The states in which it has been seen to end, ready for the next token.
    pub ends: Vec<StateIndex>,
    /// Whether the chain being written can end with its token still there.
    may_not_shift: bool,
}

pub fn label(state: StateIndex) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'state{}", state.0), proc_macro2::Span::call_site())
}

impl<'a> Chains<'a> {
    pub fn new(emitter: &'a Emitter<'a>, automaton: &'a Automaton) -> Self {
        let mut predecessors = automaton.rows.map(|_| Vec::new());
        for (state, row) in automaton.rows.enumerated() {
            row.successors().for_each(|target| predecessors[target].push(state));
        }
        Self { emitter, automaton, predecessors, budget: 0, later: Vec::new(), ends: Vec::new(), may_not_shift: false }
    }

    /// An expression that makes the moves of `state` on `terminal`, and gives a `Move` or jumps.
    pub fn moves(&mut self, state: StateIndex, terminal: TerminalIndex) -> TokenStream {
        self.may_not_shift = false;
        let moves = self.chain(vec![[state].into()], Some(terminal), MAX_CHAIN);
        if self.may_not_shift { quote!(driver.mark(); #moves) } else { moves }
    }

    /// The states that a reduction can expose, each with the state that it then leads to.
    pub fn gotos(&self, known: &[BTreeSet<StateIndex>], reduction: ReductionIndex) -> Vec<(StateIndex, StateIndex)> {
        let rule = &self.emitter.parsed_grammar().rules[reduction];
        let mut exposed = known[known.len().saturating_sub(rule.body.len() + 1)].clone();
        for _ in known.len()..=rule.body.len() {
            exposed = exposed.iter().flat_map(|&state| &self.predecessors[state]).copied().collect();
        }
        exposed.into_iter().filter_map(|state| Some((state, self.automaton.rows[state].goto(rule.head)?))).collect()
    }

    /// Makes up to `length` more moves. There is no `lookahead` once it has been shifted.
    fn chain(&mut self, known: Known, lookahead: Option<TerminalIndex>, length: usize) -> TokenStream {
        let mut arms = TokenStream::new();
        let mut ways: Vec<(Option<Action>, BTreeSet<StateIndex>)> = Vec::new();
        for &state in known.last().into_iter().flatten() {
            let row = &self.automaton.rows[state];
            let on_lookahead = row.actions.iter().find(|cell| Some(cell.0) == lookahead).map(|cell| cell.1);
            let action = row.forced.map(Action::Reduce).or(on_lookahead).filter(|_| length > 0 && self.budget > 0);
            match ways.iter_mut().find(|way| way.0 == action) {
                Some(way) => drop(way.1.insert(state)),
                None => ways.push((action, [state].into())),
            }
            if lookahead.is_none() && row.forced.is_none() {
                let (pattern, label) = (number(state.0), label(state));
                arms.extend(self.later.contains(&state).then(|| quote!(#pattern => break #label,)));
                self.ends.push(state);
            }
            self.may_not_shift |= lookahead.is_some() && action.is_none();
        }
        let is_certain = ways.len() == 1;
        for (action, states) in ways.into_iter().filter_map(|(action, states)| Some((action?, states))) {
            let patterns: Vec<_> = states.iter().map(|state| number(state.0)).collect();
            let narrowed = [&known[..known.len() - 1], &[states]].concat();
            if is_certain {
                return self.make(action, narrowed, lookahead, length - 1);
            }
            // A branch costs more of the length, so that chains do not multiply.
            let moves = self.make(action, narrowed, lookahead, length.saturating_sub(3));
            arms.extend(quote!(#(#patterns)|* => { #moves }));
        }
        let done = if lookahead.is_none() { quote!(__sdt::Move::Shifted) } else { quote!(__sdt::Move::Reduced) };
        if arms.is_empty() { done } else { quote!(match driver.state().0 { #arms _ => #done }) }
    }

    fn make(
        &mut self,
        action: Action,
        mut known: Known,
        lookahead: Option<TerminalIndex>,
        length: usize,
    ) -> TokenStream {
        self.budget = self.budget.saturating_sub(1);
        match (action, lookahead) {
            (Action::Shift(target), Some(terminal)) => {
                known.push([target].into());
                let (code, rest) = (self.emitter.shift_function(terminal), self.chain(known, None, length));
                let (terminal, target) = (number(terminal.0), number(target.0));
                quote!(driver.shift(__sdt::Terminal(#terminal), __sdt::State(#target), #code)?; #rest)
            }
            (Action::Reduce(reduction), _) => {
                let gotos = self.gotos(&known, reduction);
                let popped = self.emitter.parsed_grammar().rules[reduction].body.len();
                known.truncate(known.len().saturating_sub(popped));
                known.push(gotos.iter().map(|goto| goto.1).collect());
                let (code, rest) = (self.emitter.reduce_function(reduction), self.chain(known, lookahead, length));
                let (reduction, popped, target) = (number(reduction.0), number(popped), goto(&gotos));
                quote! {
                    driver.reduce(__sdt::Reduction(#reduction), #popped, #code)?; driver.enter(__sdt::State(#target));
                    #rest
                }
            }
            // Rows leave the end of input to the table, and shift only what they have read.
            (Action::Accept | Action::Shift(_), _) => quote!(__sdt::Move::Reduced),
        }
    }
}

fn goto(gotos: &[(StateIndex, StateIndex)]) -> TokenStream {
    let usual = commonest(gotos.iter().map(|goto| goto.1).collect()).unwrap_or(StateIndex(0));
    let others = gotos.iter().filter(|goto| goto.1 != usual);
    let (states, targets): (Vec<_>, Vec<_>) = others.map(|goto| (number(goto.0.0), number(goto.1.0))).unzip();
    let usual = number(usual.0);
    if states.is_empty() {
        quote!(#usual)
    } else {
        quote!(match driver.exposed().0 { #(#states => #targets,)* _ => #usual })
    }
}
