//! Which reductions would take a recovery point off the stack.
//!
//! Take `All -> S*` and `S -> "{" All "}" | error ";"`. The state after `S*` is the same inside and outside a block, so
//! a stray `"}"` would first make an `All` of every statement so far. Recovery could then only throw that away. So before
//! such a reduction, a parser that recovers makes sure that the token in hand will be shifted.

use super::{Action, Automaton};
use crate::support::cfg::{Cfg, ReductionIndex, TerminalIndex};
use crate::support::index::IndexVec;

impl Automaton {
    /// By reduction: whether `error` could come next after some part of its body, or in place of an empty body.
    pub fn pops_recovery_point(&self, cfg: &Cfg) -> IndexVec<ReductionIndex, bool> {
        let mut pops = cfg.rules.map(|_| false);
        let resumes = |&&(terminal, action): &&(TerminalIndex, Action)| {
            terminal == TerminalIndex::ERROR
                && self
                    .outcomes(action)
                    .any(|it| !matches!(it, Action::Reduce(rule) if !cfg.rules[rule].body.is_empty()))
        };
        for (state, row) in self.rows.enumerated() {
            let Some(&(_, on_error)) = row.actions.iter().find(resumes) else { continue };
            self.kernel(state).iter().filter_map(|&item| self.item(item).rule).for_each(|rule| pops[rule] = true);
            // An empty body pops nothing, but its code may move away what the `error` production would inherit.
            let others = row.actions.iter().map(|cell| cell.1).filter(|&action| action != on_error);
            for action in others.flat_map(|action| self.outcomes(action)) {
                if let Action::Reduce(rule) = action {
                    pops[rule] |= cfg.rules[rule].body.is_empty();
                }
            }
        }
        pops
    }
}
