//! Fixes by precedence. The tokens that lack a level get one line, and every place for it is weighed.

use super::group::{Cures, Help, UNTRIED, in_full, reductions};
use super::trials::Trial;
use super::yielding::Losers;
use crate::automaton::{Conflict, Resolution, resolve};
use crate::conflict::examples::losses;
use crate::grammar::ProductionIndex;
use crate::inlining::{Inlined, Ranking};
use crate::support::cfg::{Associativity, Cfg, Precedence, ReductionIndex, TerminalIndex};
use crate::support::words::quoted;
use std::collections::BTreeSet;

/// Where the tokens go, by the number of a precedence line.
#[derive(Clone, Copy)]
enum Place {
    /// On a new line, after so many others.
    New(usize, Associativity),
    Joining(usize),
}

/// What a group of conflicts has no precedence for.
struct Lack<'a> {
    aims: &'a [&'a Conflict],
    tokens: BTreeSet<TerminalIndex>,
    /// Productions without a token, which take the level of `level_of` by `prec`.
    tokenless: BTreeSet<ProductionIndex>,
    level_of: TerminalIndex,
    /// The productions that other errors are about too, as an `if` is where its `else` dangles. A level would decide
    /// those, so they yield.
    losers: Losers,
}

/// The rules that end in some conflict, and those that lose to reading.
#[derive(Default, PartialEq)]
struct Outcome {
    ending: BTreeSet<ReductionIndex>,
    losing: BTreeSet<ReductionIndex>,
}

impl Cures<'_, '_> {
    /// The fix in which reading wins, and between operators up to two in which some production ends.
    pub(super) fn by_levels(&mut self, aims: &[&Conflict]) -> Vec<Help> {
        let is_between_operators = self.is_between_operators(aims);
        // `#[yields]` says the same more plainly than a `prec` does.
        let Some(lack) = self.lack(aims).filter(|lack| lack.tokenless.is_empty() || is_between_operators) else {
            return Vec::new();
        };
        let (reading, ending): (Vec<_>, Vec<_>) =
            self.outcomes(&lack).into_iter().partition(|it| it.1.ending.is_empty());
        let chosen = reading.iter().take(1).chain(ending.iter().take(if is_between_operators { 2 } else { 0 }));
        chosen.filter_map(|(place, outcome)| self.with_level(&lack, *place, outcome)).collect()
    }

    fn ranking_token(&self, rule: ReductionIndex) -> Option<TerminalIndex> {
        self.inlined.meanings[rule].ranking.token()
    }

    /// Those of `aims` that must yield, because another error is about their token too, and those that a level decides.
    fn split<'c>(&self, aims: &[&'c Conflict]) -> Option<(Vec<&'c Conflict>, Vec<&'c Conflict>)> {
        let tokens_of =
            |it: &Conflict| Vec::from_iter(it.reductions.iter().filter_map(|&rule| self.ranking_token(rule)));
        let elsewhere: BTreeSet<_> =
            self.other_conflicts().flat_map(|it| tokens_of(it).into_iter().chain([it.terminal])).collect();
        let is_contested =
            |token: &TerminalIndex| self.inlined.cfg.terminals[*token].is_none() && elsewhere.contains(token);
        if !self.is_between_operators(aims) {
            // Only the error about the operators may give such a token its level.
            let is_free = |it: &&Conflict| !is_contested(&it.terminal) && !tokens_of(it).iter().any(is_contested);
            return aims.iter().all(is_free).then(|| (Vec::new(), aims.to_vec()));
        }
        let operators: BTreeSet<_> = aims.iter().map(|it| it.terminal).collect();
        let must_yield = |it: &&Conflict| tokens_of(it).iter().any(|it| is_contested(it) && !operators.contains(it));
        Some(aims.iter().copied().partition(must_yield))
    }

    fn lack<'c>(&self, aims: &'c [&'c Conflict]) -> Option<Lack<'c>> {
        let (grammar, cfg) = (self.grammar, &self.inlined.cfg);
        let (yielding, ranked) = self.split(aims)?;
        let (tokens, tokenless, losers) = (BTreeSet::new(), BTreeSet::new(), self.losers(&yielding, false));
        let mut lack = Lack { aims, tokens, tokenless, level_of: ranked.first()?.terminal, losers };
        for conflict in ranked {
            if conflict.shifting.is_none() || conflict.terminal == TerminalIndex::END {
                return None;
            }
            lack.tokens.insert(conflict.terminal);
            for &rule in &conflict.reductions {
                match self.inlined.meanings[rule].ranking {
                    Ranking::Declared(_) => {}
                    Ranking::LastToken(token) => drop(lack.tokens.insert(token)),
                    Ranking::Nothing if grammar.is_helper(cfg.rules[rule].head) => return None,
                    Ranking::Nothing => drop(lack.tokenless.insert(self.causes.alternative(rule))),
                }
            }
        }
        let levels: BTreeSet<_> = lack.tokens.iter().filter_map(|&token| Some(cfg.terminals[token]?.level)).collect();
        lack.tokens.retain(|&token| cfg.terminals[token].is_none());
        // One `prec` would go against the levels that the operators have been given.
        let has_operator = |rule: ReductionIndex| cfg.rules[rule].body.len() > 2 && self.ranking_token(rule).is_none();
        let has_operators = !self.operator_symbols(aims).is_empty() || reductions(aims).any(has_operator);
        (lack.tokenless.is_empty() || levels.len() < 2 || !has_operators).then_some(lack)
    }

    /// Each different outcome with the first place that has it, the tightest first.
    fn outcomes(&self, lack: &Lack<'_>) -> Vec<(Place, Outcome)> {
        let count = self.grammar.levels.len();
        let new =
            |after| [Associativity::Right, Associativity::Left].map(|associativity| Place::New(after, associativity));
        let is_involved = |&line: &usize| {
            reductions(lack.aims).any(|rule| self.inlined.cfg.rules[rule].precedence.is_some_and(|it| it.level == line))
        };
        let joining = (0..count).rev().filter(is_involved).map(Place::Joining);
        let mut outcomes: Vec<(Place, Outcome)> = Vec::new();
        let Some(Inlined { cfg: mut edited, .. }) = self.yielding(&lack.losers) else { return outcomes };
        for place in joining.chain((0..=count).rev().flat_map(new)) {
            self.set_levels(&mut edited, lack, place);
            if let Some(outcome) = outcome(&edited, lack.aims)
                && outcomes.iter().all(|(_, known)| *known != outcome)
                && self.trials.decides_only(&edited, lack.aims, &self.group)
            {
                outcomes.push((place, outcome));
            }
        }
        outcomes
    }

    /// Gives `edited` the grammar's own levels, with the lacking ones at `place`.
    fn set_levels(&self, edited: &mut Cfg, lack: &Lack<'_>, place: Place) {
        // The old levels become odd, which leaves room between them.
        let spread = |old: Precedence| Precedence { level: 2 * old.level + 1, ..old };
        let new = match place {
            Place::New(after, associativity) => Precedence { level: 2 * after, associativity },
            Place::Joining(level) => {
                spread(Precedence { level, associativity: self.grammar.levels[level].associativity })
            }
        };
        let Inlined { cfg, meanings, .. } = self.inlined;
        for token in cfg.terminals.indices() {
            edited.terminals[token] = cfg.terminals[token].map(spread).or(lack.tokens.contains(&token).then_some(new));
        }
        for rule in cfg.rules.indices().filter(|&rule| cfg.rules[rule].test.is_none()) {
            edited.rules[rule].precedence = match meanings[rule].ranking {
                _ if lack.tokenless.contains(&self.causes.alternative(rule)) => edited.terminals[lack.level_of],
                Ranking::LastToken(token) => edited.terminals[token],
                Ranking::Declared(_) | Ranking::Nothing => cfg.rules[rule].precedence.map(spread),
            };
        }
    }

    fn with_level(&mut self, lack: &Lack<'_>, place: Place, outcome: &Outcome) -> Option<Help> {
        let (grammar, mut edited) = (self.grammar, self.yielding(&lack.losers)?);
        self.set_levels(&mut edited.cfg, lack, place);
        let (trial, is_exact) = match outcome.ending.is_empty() {
            true => (self.attempt_if_last(lack.aims, &edited), true),
            false => (self.trials.attempt(&edited, lack.aims, &self.group), false),
        };
        let effects = match trial {
            // It may cut off the states of other conflicts.
            Trial::Works(effects) if effects.also_ended.is_empty() => Some(effects),
            Trial::Untried => None,
            Trial::Works(_) | Trial::Fails => return None,
        };
        let is_tried = is_exact || effects.is_some();
        let cost = match is_tried.then(|| self.lost_sentences(lack.aims, &edited, effects.as_deref())) {
            None => UNTRIED.into(),
            // Nobody expects a level between operators to lose anything.
            Some(lost) if lost.is_empty() && self.is_between_operators(lack.aims) => {
                self.never_parsed(effects.as_deref())
            }
            Some(lost) => self.never_parsed(effects.as_deref()) + &losses(grammar, &lost),
        };
        let names: Vec<&str> = lack.tokens.iter().map(|&token| grammar.terminals[token].name.as_str()).collect();
        let line = |number: usize, more: &[&str]| {
            let old = grammar.levels[number].names.iter().map(String::as_str);
            show_line(grammar.levels[number].associativity, &old.chain(more.iter().copied()).collect::<Vec<_>>())
        };
        let mut steps = Vec::from_iter((!names.is_empty()).then(|| match place {
            Place::Joining(number) => format!("change {} to {}", line(number, &[]), line(number, &names)),
            Place::New(_, side) if grammar.levels.is_empty() => format!("add {}", show_line(side, &names)),
            Place::New(0, side) => format!("add {} just before {}", show_line(side, &names), line(0, &[])),
            Place::New(after, side) => format!("add {} just after {}", show_line(side, &names), line(after - 1, &[])),
        }));
        if !lack.tokenless.is_empty() {
            let productions = in_full(lack.tokenless.iter().map(|&it| self.written(it)).collect());
            steps.push(format!(
                "put `prec {}` after the symbols of {productions}",
                grammar.terminals[lack.level_of].name
            ));
        }
        steps.extend(self.yielding_steps(&lack.losers));
        let is_flat = matches!(place, Place::New(_, Associativity::Left)) && names.len() > 1;
        let more = match self.operator_symbols(lack.aims).first().map(|&symbol| grammar.declared_name(symbol)) {
            Some(name) => format!(
                "; all the operators of `{name}` then share one level, unless it is `inline` in place of `prec`"
            ),
            None if is_flat => "; for several levels, split that line, the tightest last".into(),
            None => String::new(),
        };
        let effect = format!("then {}{more}{cost}", self.describe(lack.aims, outcome));
        Some(Help { edit: steps.join(", and "), effect, is_tried })
    }

    fn describe(&self, aims: &[&Conflict], Outcome { ending, losing }: &Outcome) -> String {
        let show = |rules: &BTreeSet<ReductionIndex>| {
            quoted(rules.iter().map(|&rule| self.inlined.show(self.grammar, rule)), "or")
        };
        match (ending.is_empty(), losing.is_empty()) {
            (true, _) => self.reading_wins(aims),
            (_, true) => format!("ending {} wins, so phrases group to the left", show(ending)),
            _ if ending.is_disjoint(losing) => {
                format!("ending {} wins, but reading wins over ending {}", show(ending), show(losing))
            }
            _ => "the operator on the later line binds tighter".into(),
        }
    }
}

fn outcome(edited: &Cfg, aims: &[&Conflict]) -> Option<Outcome> {
    let mut outcome = Outcome::default();
    for conflict in aims {
        match resolve(edited, conflict.terminal, true, &conflict.reductions) {
            Resolution::Shift => outcome.losing.extend(&conflict.reductions),
            Resolution::Reduce(rule) => drop(outcome.ending.insert(rule)),
            Resolution::Reject | Resolution::Conflict { .. } => return None,
        }
    }
    Some(outcome)
}

fn show_line(associativity: Associativity, names: &[&str]) -> String {
    let word = match associativity {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::Nonassociative => "nonassoc",
    };
    format!("`{word} {};`", names.join(" "))
}
