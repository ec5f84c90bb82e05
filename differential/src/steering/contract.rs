//! What the manual says of conditions and counts, on canonical LR(1) item sets. It has no table, no markers and no merged
//! states, and shares nothing with the macro.

use super::grammar::{Condition, Grammar, OPERATORS, Part, Subject, Token};
use std::cmp::Ordering;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    Start,
    Written(usize),
    /// One element of a counted list of this nonterminal.
    Element(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    pub rule: Rule,
    pub dot: usize,
    pub follower: Token,
}

pub type Items = BTreeSet<Item>;

/// Equal for conditions that are spelled alike and read the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Question {
    pub condition: Condition,
    /// Whether it reads the value from outside the scope that its production opens.
    pub is_outer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Move {
    Shift,
    Reduce(Rule),
}

/// What the parser does with one token.
pub struct Decision {
    pub questions: Vec<Question>,
    /// What is left if all are false. More than one move is a conflict.
    pub moves: Vec<Move>,
}

pub struct Contract<'a> {
    pub grammar: &'a Grammar,
    /// By nonterminal. `End` stands for the empty phrase.
    first: Vec<BTreeSet<Token>>,
}

impl<'a> Contract<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut contract = Self { grammar, first: vec![BTreeSet::new(); grammar.nonterminal_count] };
        for production in grammar.productions.iter().cycle().take(grammar.productions.len().pow(2)) {
            let more = contract.first(&production.body, Token::End);
            contract.first[production.head].extend(more);
        }
        contract
    }

    pub fn can_be_empty(&self, nonterminal: usize) -> bool {
        self.first[nonterminal].contains(&Token::End)
    }

    fn first(&self, parts: &[Part], follower: Token) -> BTreeSet<Token> {
        let mut tokens = BTreeSet::new();
        for &part in parts {
            match part {
                Part::Token(token) => return tokens.into_iter().chain([token]).collect(),
                Part::Nonterminal(inner) | Part::Counted(inner) => {
                    tokens.extend(self.first[inner].iter().filter(|&&token| token != Token::End));
                    if part == Part::Nonterminal(inner) && !self.can_be_empty(inner) {
                        return tokens;
                    }
                }
                Part::Condition(_) | Part::Action => {}
            }
        }
        tokens.into_iter().chain([follower]).collect()
    }

    /// Without its actions, which have no say in the parse.
    pub fn body(&self, rule: Rule) -> Vec<Part> {
        match rule {
            Rule::Start => vec![Part::Nonterminal(0)],
            Rule::Element(inner) => vec![Part::Nonterminal(inner)],
            Rule::Written(index) => {
                self.grammar.productions[index].body.iter().copied().filter(|&it| it != Part::Action).collect()
            }
        }
    }

    pub fn next(&self, item: Item) -> Option<Part> {
        self.body(item.rule).get(item.dot).copied()
    }

    pub fn start(&self) -> Items {
        self.closure([Item { rule: Rule::Start, dot: 0, follower: Token::End }].into())
    }

    fn closure(&self, mut items: Items) -> Items {
        let mut pending = Vec::from_iter(items.clone());
        while let Some(item) = pending.pop() {
            let (body, productions) = (self.body(item.rule), self.grammar.productions.iter().enumerate());
            let (rules, rest): (Vec<Rule>, _) = match body.get(item.dot) {
                Some(&Part::Nonterminal(inner)) => (
                    productions.filter(|(_, it)| it.head == inner).map(|(it, _)| Rule::Written(it)).collect(),
                    item.dot + 1,
                ),
                Some(&Part::Counted(inner)) => (vec![Rule::Element(inner)], item.dot),
                _ => continue,
            };
            for follower in self.first(&body[rest..], item.follower) {
                let initial = rules.iter().map(|&rule| Item { rule, dot: 0, follower });
                pending.extend(initial.filter(|&item| items.insert(item)));
            }
        }
        items
    }

    /// The items whose next part `is_taken`, with their dots moved on.
    pub fn advance(&self, items: &Items, is_taken: impl Fn(Item) -> bool) -> Items {
        self.closure(
            items.iter().filter(|&&item| is_taken(item)).map(|&item| Item { dot: item.dot + 1, ..item }).collect(),
        )
    }

    pub fn question(&self, item: Item) -> Option<Question> {
        let (Part::Condition(condition), Rule::Written(index)) = (self.next(item)?, item.rule) else { return None };
        let is_inside = self.body(item.rule)[..item.dot].iter().any(|part| part.is_symbol());
        let is_outer = is_inside && self.grammar.productions[index].opens_scope();
        Some(Question { condition, is_outer: is_outer && condition.subject == Subject::Inherited })
    }

    /// In the order of the text.
    pub fn questions(&self, items: &Items) -> Vec<Question> {
        let mut questions = Vec::new();
        for question in items.iter().filter_map(|&item| self.question(item)) {
            questions.extend((!questions.contains(&question)).then_some(question));
        }
        questions
    }

    pub fn after(&self, items: &Items, question: Question) -> Items {
        self.advance(items, |item| self.question(item) == Some(question))
    }

    fn plain_moves(&self, items: &Items, token: Token) -> BTreeSet<Move> {
        let of_item = |&item: &Item| match self.next(item) {
            None if item.follower == token && item.rule == Rule::Start => Some(Move::Shift),
            None if item.follower == token => Some(Move::Reduce(item.rule)),
            next => (next == Some(Part::Token(token))).then_some(Move::Shift),
        };
        items.iter().filter_map(of_item).collect()
    }

    /// The moves that `items` would have on `token` without their conditions.
    fn moves(&self, items: &Items, token: Token) -> BTreeSet<Move> {
        let behind = self.questions(items).into_iter().flat_map(|it| self.moves(&self.after(items, it), token));
        behind.chain(self.plain_moves(items, token)).collect()
    }

    /// Those of `moves` that lose neither by precedence nor by yielding. `None` where yacc's rules say too little.
    fn winners(&self, moves: &BTreeSet<Move>, token: Token) -> Option<BTreeSet<Move>> {
        let (level, mut winners) = (|token| OPERATORS.iter().position(|&it| it == token), moves.clone());
        let reductions = moves.iter().filter_map(|it| if let Move::Reduce(rule) = it { Some(*rule) } else { None });
        for rule in reductions.clone().filter(|_| moves.contains(&Move::Shift)) {
            let last =
                self.body(rule).into_iter().rev().find_map(|it| if let Part::Token(it) = it { Some(it) } else { None });
            match last.and_then(level).zip(level(token)).map(|(own, next)| (own.cmp(&next), next)) {
                None => {}
                Some((Ordering::Equal, 0)) if moves.len() > 2 => return None,
                Some((Ordering::Equal, 0)) => winners.clear(),
                Some((Ordering::Less, _) | (Ordering::Equal, 2)) => drop(winners.remove(&Move::Reduce(rule))),
                Some(_) => drop(winners.remove(&Move::Shift)),
            }
        }
        let yields =
            |it: &Move| matches!(it, Move::Reduce(Rule::Written(index)) if self.grammar.productions[*index].yields);
        if !winners.iter().all(yields) {
            winners.retain(|it| !yields(it));
        }
        Some(winners)
    }

    pub fn decide(&self, items: &Items, token: Token) -> Option<Decision> {
        let behind = |question| (question, self.moves(&self.after(items, question), token));
        let (plain, mut open) =
            (self.plain_moves(items, token), Vec::from_iter(self.questions(items).into_iter().map(behind)));
        let mut questions = Vec::new();
        loop {
            let winners = self.winners(&open.iter().flat_map(|it| &it.1).chain(&plain).copied().collect(), token)?;
            match open.iter().position(|(_, moves)| !moves.is_disjoint(&winners)) {
                Some(first) => questions.push(open.remove(first).0),
                None => return Some(Decision { questions, moves: plain.intersection(&winners).copied().collect() }),
            }
        }
    }

    /// The nonterminal of the counted list that `items` stand before.
    pub fn counted(&self, items: &Items) -> Option<usize> {
        items.iter().find_map(|&item| if let Some(Part::Counted(inner)) = self.next(item) { Some(inner) } else { None })
    }
}
