//! Which literal of a body closes which, for `Error::opened`.
//!
//! ```text
//! "while" E "do" Block "end"      "end" closes "while", since they are the ends of the body
//! Id "(" Arguments ")" ";"        ")" closes "(", since they look like brackets
//! "repeat" Block "until" E        "until" closes "repeat", since they are words around a phrase
//! ```

use crate::automaton::StateIndex;
use crate::grammar::{Grammar, Matcher, Regex};
use crate::predictive::{Label, Operation, Program};
use crate::support::cfg::{Cfg, ReductionIndex, Symbol, TerminalIndex};
use crate::support::index::IndexVec;
use crate::table::LrTable;
use std::collections::BTreeSet;

/// Two positions in a body.
#[derive(Clone, Copy)]
struct Pair {
    opener: usize,
    closer: usize,
}

pub struct Pairs<'a> {
    cfg: &'a Cfg,
    by_rule: IndexVec<ReductionIndex, Vec<Pair>>,
}

/// A literal of a body.
#[derive(Clone, Copy)]
struct Literal<'a> {
    position: usize,
    text: &'a [u8],
}

impl Literal<'_> {
    fn is_word(self) -> bool {
        self.text.last().is_some_and(u8::is_ascii_alphabetic)
    }

    fn is_bracket_before(self, closer: Self) -> bool {
        let has_only = |literal: Self, own, other| literal.text.contains(own) && !literal.text.contains(other);
        (self.text, closer.text) == (b"<", b">")
            || [b"()", b"[]", b"{}"]
                .iter()
                .any(|[left, right]| has_only(self, left, right) && has_only(closer, right, left))
    }
}

impl<'a> Pairs<'a> {
    pub fn new(grammar: &Grammar, cfg: &'a Cfg) -> Self {
        let mut spellings = grammar.spellings();
        for pattern in &grammar.patterns {
            // A keyword that is written as a pattern for its case pairs as a literal would.
            if let (Some(terminal), Matcher::Regex(Regex { source, .. })) = (pattern.terminal, &pattern.matcher)
                && let Some(word) = source.strip_prefix("(?i)")
                && word.chars().all(|letter| letter.is_alphabetic() || letter == '_')
            {
                spellings[terminal] = Some(word.as_bytes());
            }
        }
        let unmarked = |symbols: &[Symbol]| symbols.iter().copied().filter(|&it| !grammar.is_marker(it)).collect();
        let whole: BTreeSet<(_, Vec<Symbol>)> =
            cfg.rules.iter().map(|rule| (rule.head, unmarked(&rule.body))).collect();
        let by_rule = cfg.rules.map(|rule| {
            let literal =
                |(position, symbol): (usize, &Symbol)| Some(Literal { position, text: spellings[symbol.terminal()?]? });
            let literals: Vec<Literal<'_>> = rule.body.iter().enumerate().filter_map(literal).collect();
            let mut pairs = brackets(&literals);
            if let Some(outer) = outer_pair(grammar, &rule.body, &literals, &pairs) {
                pairs.retain(|pair| pair.closer != outer.closer);
                pairs.push(outer);
            }
            // Nothing is unfinished if the phrase may end before its closer.
            let may_end_at = |end: usize| whole.contains(&(rule.head, unmarked(&rule.body[..end])));
            pairs.retain(|pair| !may_end_at(pair.closer));
            pairs
        });
        Self { cfg, by_rule }
    }

    fn terminals(&self, position: impl Fn(&Pair) -> usize) -> IndexVec<TerminalIndex, bool> {
        let mut is_member = self.cfg.terminals.map(|_| false);
        for (rule, pairs) in self.by_rule.enumerated() {
            let members = pairs.iter().filter_map(|pair| self.cfg.rules[rule].body[position(pair)].terminal());
            members.for_each(|terminal| is_member[terminal] = true);
        }
        is_member
    }

    pub fn openers(&self) -> IndexVec<TerminalIndex, bool> {
        self.terminals(|pair| pair.opener)
    }

    pub fn closers(&self) -> IndexVec<TerminalIndex, bool> {
        self.terminals(|pair| pair.closer)
    }

    /// Each state that a closer leads to, and how many entries lower the opener lies.
    pub fn closings(&self, LrTable { automaton, .. }: &LrTable) -> Vec<(StateIndex, usize)> {
        Vec::from_iter(automaton.rows.indices().filter_map(|state| {
            let items = automaton.kernel(state).iter().map(|&item| automaton.item(item));
            let pairs = items.filter_map(|item| self.by_rule[item.rule?].iter().find(|it| it.closer + 1 == item.dot));
            Some((state, pairs.map(|pair| pair.closer - pair.opener).min()?))
        }))
    }

    /// Each operation that matches a closer, and the one that matches its opener.
    pub fn closings_of_program(&self, program: &Program) -> BTreeSet<(Label, Label)> {
        let loops =
            program.operations.iter().filter_map(|it| if let Operation::Jump(to) = *it { Some(to) } else { None });
        let starts: BTreeSet<Label> = loops.chain(program.routines.iter().copied()).collect();
        let (mut closings, mut paths) =
            (BTreeSet::new(), Vec::from_iter(starts.into_iter().map(|it| (it, Vec::new()))));
        // A path has the operation of each symbol so far, but for a left-recursive one.
        while let Some((label, mut path)) = paths.pop() {
            match program.operations[label] {
                Operation::Choose(choice) => {
                    paths.extend(program.choices[choice].branches.iter().map(|branch| (branch.target, path.clone())));
                }
                Operation::Run(rule) if !self.cfg.rules[rule].is_marker => {
                    let missing = self.cfg.rules[rule].body.len() - path.len();
                    let at = |position: usize| path[position - missing];
                    closings.extend(self.by_rule[rule].iter().map(|pair| (at(pair.closer), at(pair.opener))));
                }
                Operation::Run(_) | Operation::Match(_) | Operation::Call(_) => {
                    path.push(label);
                    paths.push((Label(label.0 + 1), path));
                }
                Operation::Jump(_) | Operation::Return | Operation::Accept => {}
            }
        }
        closings
    }
}

fn brackets(literals: &[Literal<'_>]) -> Vec<Pair> {
    let (mut earlier, mut pairs) = (Vec::<Literal<'_>>::new(), Vec::new());
    for &literal in literals {
        match earlier.iter().rposition(|opener| opener.is_bracket_before(literal)) {
            Some(index) => {
                pairs.push(Pair { opener: earlier[index].position, closer: literal.position });
                earlier.truncate(index);
            }
            None => earlier.push(literal),
        }
    }
    pairs
}

/// The first literal of `body` and its last, if they open and close the production.
fn outer_pair(grammar: &Grammar, body: &[Symbol], literals: &[Literal<'_>], brackets: &[Pair]) -> Option<Pair> {
    let &[first, .., last] = literals else { return None };
    let is_silent =
        |symbol: &Symbol| grammar.is_marker(*symbol) || symbol.terminal().is_some_and(|it| !grammar.has_text(it));
    let are_ends = body[..first.position].iter().chain(&body[last.position + 1..]).all(is_silent);
    let is_phrase = |symbol: &Symbol| symbol.nonterminal().is_some() && !is_silent(symbol);
    let are_around_phrase =
        first.is_word() && last.is_word() && body[first.position..last.position].iter().any(is_phrase);
    // In `"[" X "]" "(" Y ")"`, the `"["` has been closed.
    let are_both_brackets = brackets.iter().any(|pair| pair.opener == first.position)
        && brackets.iter().any(|pair| pair.closer == last.position);
    ((are_ends && !are_both_brackets) || are_around_phrase)
        .then_some(Pair { opener: first.position, closer: last.position })
}
