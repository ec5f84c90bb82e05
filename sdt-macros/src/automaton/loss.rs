//! Looks for a sentence that the grammar has, and that the parser would reject once a conflict is decided.
//!
//! Both parsers are brought past the conflict's token. The stacks that only the undecided one has are then taken on
//! token by token, breadth first, and each time finished the shortest way. A sentence counts only when both parsers have
//! been run on all of it.
//!
//! The winning move may lead on only through a condition. So a second search takes all those as false, from the
//! conflict's token on.

use super::build::Conflict;
use super::recognizer::{Answers, Recognizer, Sentence};
use super::ways::{Stack, Ways};
use crate::support::cfg::{Cfg, Symbol, TerminalIndex};
use std::collections::{BTreeSet, VecDeque};

/// How many different items that supply the conflict's token are tried.
const MAX_SOURCES: usize = 4;
/// The moves of both parsers for each of them.
const MAX_MOVES: usize = 3_000;

#[derive(PartialEq)]
pub struct Loss {
    pub sentence: Sentence,
    /// Under which it is lost.
    pub answers: Answers,
}

struct Search<'a> {
    ways: &'a Ways<'a>,
    undecided: Recognizer<'a>,
    decided: Recognizer<'a>,
}

/// The stacks of the two parsers after the same tokens. Those that both have count as kept.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Divergence {
    dropped: BTreeSet<Stack>,
    kept: BTreeSet<Stack>,
}

impl Ways<'_> {
    /// `decided` differs from the grammar only in its levels and in what yields.
    pub fn loss(&self, conflict: &Conflict, decided: &Cfg) -> Option<Loss> {
        let ways = self.with_lookahead(conflict.node, conflict.terminal, MAX_SOURCES);
        let mut all_answers = [Answers::Any].into_iter().chain(self.cfg.has_tests().then_some(Answers::False));
        all_answers.find_map(|answers| {
            let sentence = ways.iter().find_map(|way| {
                let [undecided, decided] = [self.cfg, decided].map(|cfg| Recognizer::new(cfg, self.automaton));
                let tokens = self.shortest.phrase(&self.symbols(&way.stack), Sentence::MAX_LENGTH)?;
                let prefix = Sentence { start: way.stack[0], tokens };
                Search { ways: self, undecided, decided }.after(prefix, conflict.terminal, answers)
            });
            Some(Loss { sentence: sentence?, answers })
        })
    }
}

impl Search<'_> {
    fn after(mut self, mut prefix: Sentence, terminal: TerminalIndex, answers: Answers) -> Option<Sentence> {
        let start = BTreeSet::from([vec![prefix.start]]);
        let [dropped, kept] = [&self.undecided, &self.decided].map(|parser| parser.feed_all(&start, &prefix.tokens));
        (self.undecided.answers, self.decided.answers) = (answers, answers);
        let first = self.advanced(&Divergence { dropped: dropped?, kept: kept? }, &[terminal])?;
        if terminal == TerminalIndex::END {
            return first.kept.is_empty().then_some(prefix);
        }
        prefix.tokens.push(terminal);
        let lost = |tokens: &[TerminalIndex], divergence: &Divergence| {
            Some(Sentence { start: prefix.start, tokens: [tokens, &self.lost_ending(divergence)?].concat() })
        };
        if let Some(sentence) = lost(&prefix.tokens, &first) {
            return Some(sentence);
        }
        let (mut pending, mut seen) = (VecDeque::from([(prefix.tokens.clone(), first)]), BTreeSet::new());
        while let Some((tokens, divergence)) = pending.pop_front() {
            for terminal in self.ways.cfg.terminals.indices().filter(|&it| it > TerminalIndex::ERROR) {
                if self.undecided.moves.get() + self.decided.moves.get() > MAX_MOVES + self.ways.cfg.terminals.len() * 2
                {
                    return None;
                }
                let Some(next) = self.advanced(&divergence, &[terminal]).filter(|next| seen.insert(next.clone()))
                else {
                    continue;
                };
                let tokens = [&tokens[..], &[terminal]].concat();
                if let Some(sentence) = lost(&tokens, &next) {
                    return Some(sentence);
                }
                pending.push_back((tokens, next));
            }
        }
        None
    }

    /// `None` if the decided parser can still do all that the other can.
    fn advanced(&self, from: &Divergence, tokens: &[TerminalIndex]) -> Option<Divergence> {
        let all = self.undecided.feed_all(&from.dropped, tokens).filter(|all| !all.is_empty())?;
        let kept = self.decided.feed_all(&from.kept, tokens)?;
        Some(Divergence { dropped: &all - &kept, kept }).filter(|divergence| !divergence.dropped.is_empty())
    }

    /// The shortest completion of a dropped stack that no kept one accepts.
    fn lost_ending(&self, divergence: &Divergence) -> Option<Vec<TerminalIndex>> {
        let ending = |stack: &Stack| {
            let items = self.ways.completion(stack)?.items;
            let symbols: Vec<Symbol> = items.into_iter().flat_map(|item| self.ways.unread(item)).copied().collect();
            let tokens = self.ways.shortest.phrase(&symbols, Sentence::MAX_LENGTH)?;
            let end = self.advanced(divergence, &[&tokens[..], &[TerminalIndex::END]].concat())?;
            end.kept.is_empty().then_some(tokens)
        };
        divergence.dropped.iter().filter_map(ending).min_by_key(Vec::len)
    }
}
