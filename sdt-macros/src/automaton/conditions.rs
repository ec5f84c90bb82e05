//! Settles a cell that a condition claims.
//!
//! Precedence and `#[yields]` decide first, as if the conditions were not there. So each claim stands for the moves that lie
//! behind it. After `E "+" E`, with `"in"` next:
//!
//! ```text
//! E -> E "+" E .              reduce
//! E -> E . if "in" E          shift, which lies behind the condition
//! ```
//!
//! If the shift loses, the cell just reduces. Otherwise it asks, and the move for "false" is found in the same way without
//! that claim.

use super::items::{Item, Items};
use super::lookahead::{Claim, Lookaheads};
use super::resolution::{Contest, Resolution, weigh};
use super::states::{StateIndex, States};
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, Site, SiteIndex, Symbol, TerminalIndex};

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub cfg: &'a Cfg,
    pub items: &'a Items,
    pub states: &'a States,
    pub lookaheads: &'a Lookaheads,
}

/// What one claim stands for.
#[derive(Default)]
pub(super) struct Behind {
    shifts: bool,
    reductions: Vec<ReductionIndex>,
    /// The sites of the conditions on the way there, its own among them.
    conditions: Vec<Site>,
    /// Every claim on the way there.
    pub claims: Vec<Claim>,
}

pub(super) struct Decision {
    /// In the order in which they are asked.
    pub conditions: Vec<ReductionIndex>,
    /// If all are false.
    pub otherwise: Resolution,
    pub yielded: Vec<ReductionIndex>,
    /// If the first shuts out a move that would not have lost anyway: whether all such moves are shifts, as its own is.
    pub rivals_shift: Option<bool>,
}

impl View<'_> {
    /// Where the test `head` is written in the bodies that have it next in `state`.
    pub fn sites(self, state: StateIndex, head: NonterminalIndex) -> impl Iterator<Item = SiteIndex> {
        let target = self.states[state].successor(Symbol::Nonterminal(head));
        target.map_or(&[][..], |target| &self.states[target].kernel).iter().filter_map(move |&item| {
            let Item { rule, dot, .. } = self.items.items[item];
            let rule = &self.cfg.rules[rule?];
            let is_test = |symbol: &&Symbol| symbol.nonterminal().is_some_and(|it| self.items.test_kinds[it].is_some());
            rule.sites.get(rule.body[..dot - 1].iter().filter(is_test).count()).copied()
        })
    }

    pub fn behind(self, state: StateIndex, claim: Claim, terminal: TerminalIndex) -> Behind {
        let (mut behind, mut pending, mut seen) = (Behind::default(), vec![(state, claim)], Vec::new());
        while let Some((state, claim)) = pending.pop() {
            let rule = &self.cfg.rules[claim.rule];
            behind.claims.push(claim);
            let is_condition = rule.is_condition();
            if !is_condition && !rule.is_marker {
                behind.reductions.push(claim.rule);
                continue;
            }
            let sites = self.sites(state, rule.head).filter(|_| is_condition);
            behind.conditions.extend(sites.map(|site| self.cfg.sites[site.0 as usize]).min_by_key(|site| site.order));
            let target = self.states[state].successor(Symbol::Nonterminal(rule.head));
            let Some(target) = target.filter(|target| !seen.contains(target)) else { continue };
            seen.push(target);
            behind.shifts |= self.states[target].successor(Symbol::Terminal(terminal)).is_some();
            let claims = self.lookaheads.reductions[target].iter();
            pending
                .extend(claims.filter(|it| self.lookaheads.sets.contains(it.node, terminal)).map(|&it| (target, it)));
        }
        behind
    }

    pub fn decide(self, state: StateIndex, contest: &Contest) -> Decision {
        let (cfg, terminal) = (self.cfg, contest.terminal);
        if !contest.has_condition(cfg) {
            let (otherwise, yielded) = contest.weighed(cfg);
            return Decision { conditions: Vec::new(), otherwise, yielded, rivals_shift: None };
        }
        let is_condition = |rule: ReductionIndex| cfg.rules[rule].is_condition();
        let mut claims: Vec<_> =
            contest.reductions.iter().map(|&it| (it.rule, self.behind(state, it, terminal))).collect();
        claims.sort_by_key(|(rule, behind)| is_condition(*rule).then(|| behind.conditions.first().map(|it| it.order)));
        let (mut asked, mut yielded, mut rivals_shift) = (Vec::new(), Vec::new(), None);
        let (shift_stays, staying) = loop {
            let shifts = contest.shifts || claims.iter().any(|(_, behind)| behind.shifts);
            let mut reductions: Vec<_> = claims.iter().flat_map(|(_, behind)| behind.reductions.clone()).collect();
            reductions.sort_unstable();
            reductions.dedup();
            let (resolution, losers) = weigh(cfg, terminal, shifts, &reductions);
            yielded.extend(losers);
            let (shift_stays, staying) = match resolution {
                Resolution::Shift => (true, Vec::new()),
                Resolution::Reduce(rule) => (false, vec![rule]),
                Resolution::Reject => (false, Vec::new()),
                Resolution::Conflict { shifts, reductions } => (shifts, reductions),
            };
            let stays = |behind: &Behind| behind.stays(shift_stays, &staying);
            let Some(first) = claims.iter().position(|(rule, behind)| is_condition(*rule) && stays(behind)) else {
                break (shift_stays, staying);
            };
            let (rule, behind) = claims.remove(first);
            if asked.is_empty() && ((contest.shifts && shift_stays) || claims.iter().any(|(_, behind)| stays(behind))) {
                rivals_shift = Some(staying.is_empty());
            }
            asked.push((rule, behind.conditions.first().copied()));
        };
        let (lost, plain): (Vec<_>, Vec<_>) = claims.into_iter().partition(|(rule, _)| is_condition(*rule));
        let all: Vec<ReductionIndex> = plain.iter().map(|(rule, _)| *rule).collect();
        let has_marker = all.iter().any(|&rule| cfg.rules[rule].is_marker);
        // Running a marker commits the parser, so the conditions behind it must come last anyway.
        let is_out_of_turn = |hidden: &Site| {
            let mut sites = asked.iter().filter_map(|&(_, site)| site);
            !lost.is_empty() || sites.any(|site| site.order >= hidden.order || site.spelling == hidden.spelling)
        };
        let left: Vec<_> =
            plain.iter().filter(|(_, it)| it.stays(shift_stays, &staying)).map(|(rule, _)| *rule).collect();
        let otherwise = match (contest.shifts && shift_stays, &left[..]) {
            _ if has_marker && all.len() + usize::from(contest.shifts) > 1 => {
                Resolution::Conflict { shifts: contest.shifts, reductions: all }
            }
            _ if plain.iter().any(|(_, behind)| behind.conditions.iter().any(is_out_of_turn)) => Resolution::Conflict {
                shifts: false,
                reductions: contest.reductions.iter().map(|it| it.rule).collect(),
            },
            (true, []) => Resolution::Shift,
            (false, []) => Resolution::Reject,
            (false, &[rule]) => Resolution::Reduce(rule),
            (shifts, _) => Resolution::Conflict { shifts, reductions: left },
        };
        Decision { conditions: asked.into_iter().map(|(rule, _)| rule).collect(), otherwise, yielded, rivals_shift }
    }
}

impl Behind {
    fn stays(&self, shift_stays: bool, staying: &[ReductionIndex]) -> bool {
        (self.shifts && shift_stays) || self.reductions.iter().any(|rule| staying.contains(rule))
    }
}
