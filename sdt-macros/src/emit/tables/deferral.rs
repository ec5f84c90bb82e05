//! The tables for code that waits. The runtime's `Deferral` describes them.

use super::overlay::SparseRow;
use super::packing::packed;
use crate::deferral::{Gap, GapAction, MAX_LOOKAHEAD, Move, Substitute, substitutes};
use crate::emit::emitter::Emitter;
use crate::emit::literals::slice;
use crate::inlining::Inlined;
use crate::support::cfg::ReductionIndex;
use crate::table::Deferral;
use proc_macro2::TokenStream;
use quote::quote;

fn markers(markers: &[ReductionIndex]) -> TokenStream {
    slice(markers.iter().map(|marker| format!("__sdt::Reduction({})", marker.0)))
}

impl Emitter<'_> {
    pub fn deferring_machine(
        &self,
        inlined: &Inlined,
        Deferral { postponement, gap_states }: &Deferral,
    ) -> TokenStream {
        let (marked, terminal_count) = (&inlined.cfg, self.grammar.terminals.len());
        let (mut sequences, mut rows) = (Vec::<&[ReductionIndex]>::new(), Vec::<SparseRow>::new());
        let mut may_follow_marker = vec![false; terminal_count + marked.nonterminal_count];
        for (index, gap_state) in gap_states.enumerated() {
            let (is_first, mut row) = (index.0 == gap_state.state.0, SparseRow::new());
            for (symbol, action) in &gap_state.actions {
                let cell = match action {
                    GapAction::Settled(markers) if markers.is_empty() && is_first => continue,
                    GapAction::Open if !is_first => continue,
                    GapAction::Settled(markers) => {
                        let index = sequences.iter().take_while(|known| **known != markers).count();
                        sequences.extend((index == sequences.len()).then_some(&markers[..]));
                        (index as u32) << 2
                    }
                    GapAction::Undecided(next) => next.0 << 2 | 1,
                    GapAction::Open => 2,
                };
                may_follow_marker[symbol.number(terminal_count)] |= is_first;
                row.push((symbol.number(terminal_count) as u32, cell));
            }
            row.sort_unstable();
            rows.push(row);
        }
        let gap = |Gap { position, markers: due }: &Gap| {
            format!("__sdt::Gap {{ position: {position}, markers: {} }}", markers(due))
        };
        let gaps = slice(postponement.gaps.iter().map(|gaps| slice(gaps.iter().map(gap))));
        let (actions, sequences) = (packed(&rows), slice(sequences.into_iter().map(markers)));
        let (may_follow_marker, lengths) =
            (slice(may_follow_marker), slice(inlined.meanings.iter().map(|meaning| meaning.length)));
        let substitutes = if self.cells.recovers { substitutes(self.grammar, self.layout) } else { Default::default() };
        let substitutes =
            slice(substitutes.iter().map(|list| slice(list.iter().map(|substitute| self.substitute(substitute)))));
        let is_idle = slice(marked.rules.indices().map(|index| {
            let ends_with_symbol = marked.rules[index].body.last().is_some_and(|&last| !self.grammar.is_marker(last));
            ends_with_symbol && self.representatives[inlined.meanings[index].written].is_none()
        }));
        let items = quote! {
            const DEFERRAL: &'static __sdt::Deferral = &__sdt::Deferral {
                actions: #actions,
                max_lookahead: #MAX_LOOKAHEAD,
                sequences: #sequences,
                may_follow_marker: #may_follow_marker,
                gaps: #gaps,
                marked_lengths: #lengths,
                is_idle: #is_idle,
                substitutes: #substitutes,
            };
        };
        self.signature.implementation(Some(quote!(DeferringMachine)), items)
    }

    fn substitute(&self, Substitute { kept, moves }: &Substitute) -> TokenStream {
        let kept =
            slice(kept.iter().map(|symbol| format!("__sdt::Symbol({})", symbol.number(self.grammar.terminals.len()))));
        let moves = slice(moves.iter().map(|next| match next {
            Move::Shift(terminal) => format!("__sdt::Move::Shift(__sdt::Terminal({}))", terminal.0),
            Move::Reduce(reduction) => format!("__sdt::Move::Reduce(__sdt::Reduction({}))", reduction.0),
        }));
        quote!(__sdt::Substitute { kept: #kept, moves: #moves })
    }
}
