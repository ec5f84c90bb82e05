//! Fixes by precedence. The tokens that lack a level get one line, and every place for it is weighed.

use super::{Cures, in_full};
use crate::automaton::{Resolution, resolve};
use crate::conflict::examples::written;
use crate::grammar::ProductionIndex;
use crate::inlining::{Inlined, Ranking};
use crate::support::cfg::{Associativity, Precedence, ReductionIndex, TerminalIndex};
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
struct Lack {
    tokens: BTreeSet<TerminalIndex>,
    /// Productions without a token, which take the level of `level_of` by `prec`.
    tokenless: BTreeSet<ProductionIndex>,
    level_of: TerminalIndex,
}

/// The rules that end in some conflict, and those that lose to reading.
#[derive(Default, PartialEq)]
struct Outcome {
    ending: BTreeSet<ReductionIndex>,
    losing: BTreeSet<ReductionIndex>,
}

impl Cures<'_, '_> {
    pub(super) fn by_levels_for_reading(&mut self) -> Option<String> {
        // `#[yields]` says the same more plainly than a `prec` does.
        let lack = self.lack().filter(|lack| lack.tokenless.is_empty() || self.is_between_operators())?;
        let reads = |(_, outcome): &(Place, Outcome)| outcome.ending.is_empty();
        let (place, outcome) = self.outcomes(&lack).into_iter().find(reads)?;
        self.with_level(&lack, place, &outcome)
    }

    /// Up to two fixes in which some production ends.
    pub(super) fn by_other_levels(&mut self) -> Vec<String> {
        let Some(lack) = self.lack() else { return Vec::new() };
        let mut outcomes = self.outcomes(&lack);
        outcomes.retain(|(_, outcome)| !outcome.ending.is_empty());
        outcomes.iter().take(2).filter_map(|(place, outcome)| self.with_level(&lack, *place, outcome)).collect()
    }

    fn lack(&self) -> Option<Lack> {
        let (grammar, cfg) = (self.grammar, &self.inlined.cfg);
        let mut lack = Lack { tokens: BTreeSet::new(), tokenless: BTreeSet::new(), level_of: self.group[0].terminal };
        for conflict in &self.group {
            if conflict.shifting.is_none() || conflict.terminal == TerminalIndex::END {
                return None;
            }
            lack.tokens.insert(conflict.terminal);
            for &rule in &conflict.reductions {
                match self.inlined.meanings[rule].ranking {
                    Ranking::Declared(_) => {}
                    Ranking::LastToken(token) => drop(lack.tokens.insert(token)),
                    Ranking::Nothing if grammar.is_helper(cfg.rules[rule].head) => return None,
                    Ranking::Nothing => drop(lack.tokenless.insert(self.production(rule))),
                }
            }
        }
        let levels: BTreeSet<_> = lack.tokens.iter().filter_map(|&token| Some(cfg.terminals[token]?.level)).collect();
        lack.tokens.retain(|&token| cfg.terminals[token].is_none());
        // One `prec` would go against the levels that the operators have been given.
        (lack.tokenless.is_empty() || levels.len() < 2 || self.operator_symbols().is_empty()).then_some(lack)
    }

    /// Each different outcome with the first place that has it, the tightest first.
    fn outcomes(&self, lack: &Lack) -> Vec<(Place, Outcome)> {
        let count = self.grammar.levels.len();
        let new =
            |after| [Associativity::Right, Associativity::Left].map(|associativity| Place::New(after, associativity));
        let is_involved = |&line: &usize| {
            self.reductions().any(|rule| self.inlined.cfg.rules[rule].precedence.is_some_and(|it| it.level == line))
        };
        let joining = (0..count).rev().filter(is_involved).map(Place::Joining);
        let mut outcomes: Vec<(Place, Outcome)> = Vec::new();
        for place in joining.chain((0..=count).rev().flat_map(new)) {
            if let Some(outcome) = self.outcome(&self.edited(lack, place))
                && outcomes.iter().all(|(_, known)| *known != outcome)
            {
                outcomes.push((place, outcome));
            }
        }
        outcomes
    }

    fn outcome(&self, edited: &Inlined) -> Option<Outcome> {
        let mut outcome = Outcome::default();
        for conflict in &self.group {
            match resolve(&edited.cfg, conflict.terminal, true, &conflict.reductions) {
                Resolution::Shift => outcome.losing.extend(&conflict.reductions),
                Resolution::Reduce(rule) => drop(outcome.ending.insert(rule)),
                Resolution::Reject | Resolution::Conflict { .. } => return None,
            }
        }
        Some(outcome)
    }

    fn edited(&self, lack: &Lack, place: Place) -> Inlined {
        // The old levels become odd, which leaves room between them.
        let spread = |old: Precedence| Precedence { level: 2 * old.level + 1, ..old };
        let new = match place {
            Place::New(after, associativity) => Precedence { level: 2 * after, associativity },
            Place::Joining(level) => {
                spread(Precedence { level, associativity: self.grammar.levels[level].associativity })
            }
        };
        let mut edited = self.inlined.clone();
        let cfg = &mut edited.cfg;
        for token in cfg.terminals.indices() {
            cfg.terminals[token] = cfg.terminals[token].map(spread).or(lack.tokens.contains(&token).then_some(new));
        }
        for rule in cfg.rules.indices() {
            let gets_prec =
                lack.tokenless.iter().any(|&it| self.grammar.is_same_alternative(it, self.production(rule)));
            cfg.rules[rule].precedence = match edited.meanings[rule].ranking {
                _ if gets_prec => cfg.terminals[lack.level_of],
                Ranking::LastToken(token) => cfg.terminals[token],
                Ranking::Declared(_) | Ranking::Nothing => cfg.rules[rule].precedence.map(spread),
            };
        }
        edited
    }

    fn with_level(&mut self, lack: &Lack, place: Place, outcome: &Outcome) -> Option<String> {
        let grammar = self.grammar;
        let dead = self.trials.attempt(&self.edited(lack, place), &self.group)?;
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
            let productions = in_full(lack.tokenless.iter().map(|&it| written(grammar, it)).collect());
            steps.push(format!(
                "put `prec {}` after the symbols of {productions}",
                grammar.terminals[lack.level_of].name
            ));
        }
        let is_flat = matches!(place, Place::New(_, Associativity::Left)) && names.len() > 1;
        let more = match self.operator_symbols().first().map(|&symbol| grammar.declared_name(symbol)) {
            Some(name) => format!(
                "; all the operators of `{name}` then share one level, unless it is `inline` in place of `prec`"
            ),
            None if is_flat => "; for several levels, split that line, the tightest last".into(),
            None => String::new(),
        };
        Some(format!("{}: then {}{}{more}", steps.join(", and "), self.describe(outcome), self.caveat(&dead)))
    }

    fn describe(&self, Outcome { ending, losing }: &Outcome) -> String {
        let show = |rules: &BTreeSet<ReductionIndex>| {
            quoted(rules.iter().map(|&rule| self.inlined.show(self.grammar, rule)), "or")
        };
        match (ending.is_empty(), losing.is_empty()) {
            (true, _) if self.is_between_operators() => self.reading_wins() + ", so phrases group to the right",
            (true, _) => self.reading_wins(),
            (_, true) => format!("ending {} wins, so phrases group to the left", show(ending)),
            _ if ending.is_disjoint(losing) => {
                format!("ending {} wins, but reading wins over ending {}", show(ending), show(losing))
            }
            _ => "the later line wins, and within one line `left` ends and `right` reads".into(),
        }
    }
}

fn show_line(associativity: Associativity, names: &[&str]) -> String {
    let word = match associativity {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::Nonassociative => "nonassoc",
    };
    format!("`{word} {};`", names.join(" "))
}
