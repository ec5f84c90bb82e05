//! Settles a cell that more than one move claims, by yacc's rules of precedence and then by `#[yields]`.

use super::lookahead::{Claim, Lookaheads};
use super::states::{StateIndex, States};
use crate::support::cfg::{Associativity, Cfg, ReductionIndex, Symbol, TerminalIndex};
use crate::support::index::define_index;
use std::cmp::Ordering;

define_index! { TestIndex; }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateIndex),
    Reduce(ReductionIndex),
    Test(TestIndex),
    Accept,
}

#[derive(Debug, PartialEq)]
pub enum Resolution {
    Shift,
    Reduce(ReductionIndex),
    /// `nonassoc` makes the cell an error.
    Reject,
    /// These moves are still in the running.
    Conflict {
        shifts: bool,
        reductions: Vec<ReductionIndex>,
    },
}

/// A cell with more than one claim. Accepting counts as shifting the end of input.
pub struct Contest {
    pub terminal: TerminalIndex,
    pub shifts: bool,
    pub reductions: Vec<Claim>,
}

impl Contest {
    pub fn has_condition(&self, cfg: &Cfg) -> bool {
        self.reductions.iter().any(|claim| cfg.rules[claim.rule].is_condition())
    }

    pub fn resolution(&self, cfg: &Cfg) -> Resolution {
        self.weighed(cfg).0
    }

    /// The verdict, and the rules that have lost because they yield.
    pub fn weighed(&self, cfg: &Cfg) -> (Resolution, Vec<ReductionIndex>) {
        weigh(cfg, self.terminal, self.shifts, &self.reductions.iter().map(|claim| claim.rule).collect::<Vec<_>>())
    }

    /// Whether the verdict could be another in a context where only some reductions have the
    /// lookahead. The shift is there in every context.
    pub fn depends_on_context(&self, cfg: &Cfg, is_thorough: bool) -> bool {
        match self.resolution(cfg) {
            Resolution::Shift => false,
            // Some context has this conflict. So the grammar is refused anyway, unless precedence has cut every
            // way to that context.
            Resolution::Conflict { shifts: true, .. } if self.reductions.len() == 1 => is_thorough,
            _ => true,
        }
    }
}

pub fn resolve(cfg: &Cfg, terminal: TerminalIndex, shifts: bool, reductions: &[ReductionIndex]) -> Resolution {
    weigh(cfg, terminal, shifts, reductions).0
}

/// Also gives the rules that have lost because they yield.
pub(super) fn weigh(
    cfg: &Cfg,
    terminal: TerminalIndex,
    shifts: bool,
    reductions: &[ReductionIndex],
) -> (Resolution, Vec<ReductionIndex>) {
    // Precedence or yielding would let a marker change how the input is parsed.
    let has_marker = reductions.iter().any(|&rule| cfg.rules[rule].is_marker);
    let token = cfg.terminals[terminal].filter(|_| shifts && !has_marker);
    let (mut shifts, mut rejects, mut left) = (shifts, false, Vec::new());
    for &rule in reductions {
        let order = token
            .zip(cfg.rules[rule].precedence)
            .map(|(token, rule)| (rule.level.cmp(&token.level), token.associativity));
        match order {
            None => left.push(rule),
            Some((Ordering::Less, _) | (Ordering::Equal, Associativity::Right)) => {}
            Some((Ordering::Equal, Associativity::Nonassociative)) => (shifts, rejects) = (false, true),
            Some(_) => {
                shifts = false;
                left.push(rule);
            }
        }
    }
    let yields = |rule: ReductionIndex| cfg.rules[rule].yields.contains(terminal);
    let has_winner = !has_marker && (shifts || rejects || left.iter().any(|&rule| !yields(rule)));
    let losers = left.extract_if(.., |rule| has_winner && yields(*rule)).collect();
    let verdict = match (shifts, &left[..]) {
        (true, []) => Resolution::Shift,
        (false, []) => Resolution::Reject,
        (false, &[rule]) if !rejects => Resolution::Reduce(rule),
        _ => Resolution::Conflict { shifts: shifts || rejects, reductions: left },
    };
    (verdict, losers)
}

/// The contested cells of `state`.
pub fn contests(states: &States, lookaheads: &Lookaheads, state: StateIndex) -> Vec<Contest> {
    let reductions = &lookaheads.reductions[state];
    let Some(first) = reductions.first().filter(|_| !lookaheads.is_counting[state]) else { return Vec::new() };
    let mut shifted = vec![0u64; lookaheads.sets.row(first.node).len()];
    shifted[0] = u64::from(lookaheads.accepts[state]);
    for (symbol, _) in &states[state].transitions {
        if let Symbol::Terminal(terminal) = symbol {
            shifted[terminal.0 as usize / 64] |= 1 << (terminal.0 % 64);
        }
    }
    let mut contests = Vec::new();
    for (word, &shifted) in shifted.iter().enumerate() {
        let (mut claimed, mut contested) = (shifted, 0);
        for &Claim { node, .. } in reductions {
            contested |= claimed & lookaheads.sets.row(node)[word];
            claimed |= lookaheads.sets.row(node)[word];
        }
        while contested != 0 {
            let bit = contested.trailing_zeros();
            contested &= contested - 1;
            let terminal = TerminalIndex(word as u32 * 64 + bit);
            let reductions = reductions
                .iter()
                .copied()
                .filter(|&Claim { node, .. }| lookaheads.sets.contains(node, terminal))
                .collect();
            contests.push(Contest { terminal, shifts: shifted >> bit & 1 == 1, reductions });
        }
    }
    contests
}
