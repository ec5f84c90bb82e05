//! The rows of an LR table as code, for optimised builds.
//!
//! Each move is a call to the runtime's driver with constants. Whatever the code does not handle
//! (the end, an error, an odd token, a full stack) it leaves to the table.

use super::branching::{Arm, branch, exhaustive};
use super::scanner::Scanners;
use crate::automaton::StateIndex;
use crate::emit::emitter::Emitter;
use crate::emit::literals::{number, slice};
use crate::emit::tables::lexicon::BREAK;
use crate::flow::Arrangement;
use crate::flow::{Block, BlockIndex, ByState, Case, FlowGraph};
use crate::support::cfg::{NonterminalIndex, ReductionIndex};
use crate::support::index::IndexVec;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// How rows scan text for themselves.
pub struct Reading<'a> {
    pub scanners: &'a Scanners<'a>,
    /// The function of each block that reads.
    pub names: IndexVec<BlockIndex, Option<Ident>>,
}

/// Items of `LrMachine`. Without `reading`, tokens come from the driver.
pub fn rows(
    emitter: &Emitter<'_>,
    flow: &FlowGraph<'_>,
    arrangement: &Arrangement,
    reading: Option<&Reading<'_>>,
) -> TokenStream {
    let pops_recovery_point = &flow.automaton.pops_recovery_point(flow.cfg);
    let (mut entries, mut states) = (Vec::new(), Vec::new());
    for (index, block) in flow.blocks.enumerated() {
        if let Block::Read(group, _) = block {
            let (values, label) = (flow.groups[*group].states.clone(), label(index));
            states.extend_from_slice(&values);
            entries.push(Arm { values, code: quote!(break #label) });
        }
    }
    states.sort_unstable();
    states.dedup();
    let is_entry =
        branch(&quote!(__driver.state().0), vec![Arm { values: states, code: quote!(true) }], &quote!(false));
    let (entry, enter) = (number(arrangement.looped.len()), exhaustive(&quote!(__driver.state().0), entries));
    let mut body = TokenStream::new();
    for (next, &block) in arrangement.looped.iter().enumerate() {
        let (next, label) = (number(next), label(block));
        body.extend(quote!(#next => break #label,));
    }
    body = quote!(match __next { #body _ => { #enter } });
    for &block in &arrangement.labelled {
        let (label, code) =
            (label(block), RowWriter { emitter, flow, reading, arrangement, pops_recovery_point }.block(block));
        body = quote!(#label: { #body } #code);
    }
    let input = reading.map(|reading| {
        let keys = slice(emitter.grammar.terminals.indices().map(|terminal| reading.scanners.number(terminal.0)));
        let keys =
            (emitter.grammar.lines.is_some() || reading.scanners.has_ties() || pops_recovery_point.contains(&true))
                .then(|| quote!(const __SDT_KEYS: &[u32] = #keys;));
        quote! {
            #keys
            let __input = __sdt::Input::as_bytes(__driver.machine().input);
            if !__sdt::has_bytes(__input) { return __sdt::Ok(()); }
        }
    });
    quote! {
        #[cfg(not(debug_assertions))]
        const ADVANCES: bool = true;

        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn advance<__SdtSource: __sdt::Source<Self>, __SdtSink: __sdt::Sink<Self>>(
            __driver: &mut __sdt::Driver<'_, Self, __SdtSource, __SdtSink>,
        ) -> __sdt::Result<(), __sdt::Stop<Self::Error>> {
            #input
            if !(#is_entry) { return __sdt::Ok(()); }
            let (mut __next, mut __token, mut __exposed): (u32, u32, u32) = (#entry, 0, __driver.below().0);
            'top: loop { #body }
        }
    }
}

fn label(block: BlockIndex) -> Lifetime {
    Lifetime::new(&format!("'block{}", block.0), Span::call_site())
}

fn leave() -> TokenStream {
    quote!(return __sdt::Ok(());)
}

/// The code sees `driver`, `input`, the `token` in hand, and the state `__exposed` below the top.
struct RowWriter<'a> {
    emitter: &'a Emitter<'a>,
    flow: &'a FlowGraph<'a>,
    reading: Option<&'a Reading<'a>>,
    arrangement: &'a Arrangement,
    pops_recovery_point: &'a IndexVec<ReductionIndex, bool>,
}

impl RowWriter<'_> {
    /// Code that never falls through.
    fn block(&self, index: BlockIndex) -> TokenStream {
        let leave = leave();
        let push = quote!(if __driver.is_full() { #leave } __exposed = __driver.state().0;);
        match &self.flow.blocks[index] {
            &Block::Read(_, choice) => {
                let rest = self.go(index, choice);
                let Some(reading) = self.reading else { return quote!(__token = __driver.next_token().0; #rest) };
                let (scan, checkpoint) =
                    (&reading.names[index], (!self.takes_checkpoint(choice)).then(|| quote!(__driver.checkpoint();)));
                let mut scanned = quote!(__driver.scanned(#scan(__input, __driver.offset())));
                if reading.scanners.has_ties() {
                    scanned = quote!({ let __key = #scanned; __driver.break_tie(__key, __SDT_KEYS) });
                }
                if self.emitter.grammar.lines.is_none() {
                    return quote!(__token = #scanned; #checkpoint #rest);
                }
                quote! {
                    __token = if __driver.allows_scanners() { #scanned } else { #BREAK };
                    if __token == #BREAK { __token = __SDT_KEYS[__driver.next_token().0 as usize]; }
                    #checkpoint #rest
                }
            }
            Block::Choose(cases) => self.choice(index, cases),
            &Block::Shift(terminal, target, next) => {
                let (code, rest) = (self.emitter.shift_function(terminal), self.go(index, next));
                let (terminal, target) = (number(terminal.0), number(target.0));
                quote!(#push __driver.shift(__sdt::Terminal(#terminal), __sdt::State(#target), #code)?; #rest)
            }
            &Block::Reduce(reduction, next) => {
                let (code, rest) = (self.emitter.reduce_function(reduction), self.go(index, next));
                let length = self.flow.cfg.rules[reduction].body.len();
                let push = (length == 0).then_some(push);
                let expose = (length > 1).then(|| quote!(__exposed = __driver.exposed().0;));
                let keys = if self.reading.is_some() { quote!(__SDT_KEYS) } else { quote!(&[]) };
                let check = self.pops_recovery_point[reduction]
                    .then(|| quote!(if __driver.keeps_recovery_point(__token, #keys) { #leave }));
                let (reduction, length) = (number(reduction.0), number(length));
                quote!(#check #push __driver.reduce(__sdt::Reduction(#reduction), #length, #code)?; #expose #rest)
            }
            &Block::Test(test, passed, otherwise) => {
                let (test, passed) = (number(test.0), self.go(index, passed));
                let otherwise = otherwise.map_or_else(|| leave.clone(), |next| self.go(index, next));
                // Once it is passed, the table must not make it again.
                quote!(if __driver.is_full() { #leave } if __driver.passes(__sdt::TestIndex(#test))? { #passed } else { #otherwise })
            }
            Block::Goto(head, by_state) => {
                let mut arms = self.arms(index, by_state);
                for Arm { values, code } in &mut arms {
                    let target = self.target(*head, values);
                    *code = quote!(__driver.enter(__sdt::State(#target)); #code);
                }
                exhaustive(&quote!(__exposed), arms)
            }
        }
    }

    /// Whether `choice` takes the checkpoint in place of its read, and so not for a token that it shifts
    /// at once. It can if nothing else leads to it, unless the checkpoint must tell the token's mode.
    fn takes_checkpoint(&self, choice: BlockIndex) -> bool {
        let is_read_for = |block: &Block| matches!(block, Block::Read(_, next) if *next == choice);
        self.reading.is_some()
            && self.flow.cfg.modes.is_empty()
            && self.arrangement.seats[choice].uses == 1
            && self.flow.blocks.iter().any(is_read_for)
    }

    fn choice(&self, index: BlockIndex, cases: &[Case<ByState>]) -> TokenStream {
        let (mut arms, checkpoint) = (Vec::new(), self.takes_checkpoint(index).then(|| quote!(__driver.checkpoint();)));
        let is_shift = |next| matches!(self.flow.blocks[next], Block::Shift(..));
        for Case { values: terminals, outcome: by_state } in cases {
            let mut values = terminals.clone();
            if let Some(reading) = self.reading {
                values.iter_mut().for_each(|value| *value = reading.scanners.number(*value));
                values.sort_unstable();
                values.dedup();
            }
            let checkpoint =
                checkpoint.as_ref().filter(|_| !by_state.iter().all(|case| case.outcome.is_some_and(is_shift)));
            let moves = exhaustive(&quote!(__driver.state().0), self.arms(index, by_state));
            arms.push(Arm { values, code: quote!(#checkpoint #moves) });
        }
        let leave = leave();
        branch(&quote!(__token), arms, &quote!(#checkpoint #leave))
    }

    fn arms(&self, from: BlockIndex, by_state: &ByState) -> Vec<Arm> {
        let mut arms = Vec::new();
        for Case { values: states, outcome: next } in by_state {
            arms.push(Arm { values: states.clone(), code: next.map_or_else(leave, |next| self.go(from, next)) });
        }
        arms
    }

    /// The state that `head` leads to from whichever of `states` is exposed.
    fn target(&self, head: NonterminalIndex, states: &[u32]) -> TokenStream {
        let rows = &self.flow.automaton.rows;
        let target = |state: u32| rows[StateIndex(state)].goto(head).map_or(0, |target| target.0);
        let first = target(states[0]);
        if states.iter().all(|&state| target(state) == first) {
            return quote!(#first);
        }
        // With a mask for an index, the look-up needs no test of its bounds.
        let mut targets = vec![0; (states[states.len() - 1] as usize + 1).next_power_of_two()];
        states.iter().for_each(|&state| targets[state as usize] = target(state));
        let (mask, targets) = (number(targets.len() - 1), slice(targets));
        quote!((#targets)[(__exposed & #mask) as usize])
    }

    fn go(&self, from: BlockIndex, to: BlockIndex) -> TokenStream {
        let Arrangement { seats, looped, .. } = self.arrangement;
        if seats[to].depth > 0 {
            self.block(to)
        } else if seats[to].position > seats[from].position {
            let label = label(to);
            quote!(break #label;)
        } else {
            let next = looped.iter().position(|&looped| looped == to).map(number);
            quote!(__next = #next; continue 'top;)
        }
    }
}
