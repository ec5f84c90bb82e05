//! Parses by the [contract](super::contract), and computes the values as it goes.

use super::contract::{Contract, Items, Move, Question, Rule};
use super::grammar::{Part, Subject, Token, holds, mix};
use std::ops::Range;
use std::rc::Rc;

pub fn digest(span: Range<usize>) -> u64 {
    mix(span.start as u64, span.end as u64)
}

#[derive(Clone)]
struct Entry {
    items: Rc<Items>,
    /// `None` for a condition.
    span: Option<Range<usize>>,
    /// The synthesized values: one for a nonterminal, and any number for a counted list.
    values: Vec<u64>,
    /// The productions whose actions it holds, in order.
    log: Vec<usize>,
    /// What a phrase that starts right after it inherits.
    inherited: u64,
    /// For a digit: how many elements are still to come, and those so far.
    remaining: usize,
    elements: Vec<Entry>,
}

#[derive(Clone)]
pub struct Parser<'a> {
    contract: &'a Contract<'a>,
    parameter: u64,
    stack: Vec<Entry>,
    end: usize,
}

/// Which conditions may be taken either way.
pub type IsOpen<'a> = &'a dyn Fn(Subject, bool) -> bool;

impl<'a> Parser<'a> {
    pub fn new(contract: &'a Contract<'a>, parameter: u64, inherited: u64) -> Self {
        let (values, log, remaining, elements) = Default::default();
        let start = Entry { items: contract.start().into(), span: None, values, log, inherited, remaining, elements };
        Self { contract, parameter, stack: vec![start], end: 0 }
    }

    /// The value and the log, once the end has been taken.
    pub fn result(&self) -> (u64, Vec<usize>) {
        (self.top().values[0], self.top().log.clone())
    }

    fn top(&self) -> &Entry {
        &self.stack[self.stack.len() - 1]
    }

    fn push(&mut self, items: Items, span: Option<Range<usize>>, values: Vec<u64>, log: Vec<usize>) {
        let inherited = self.top().inherited;
        self.stack.push(Entry {
            items: items.into(),
            span,
            values,
            log,
            inherited,
            remaining: 0,
            elements: Vec::new(),
        });
    }

    fn pass(&mut self, part: Part, span: Range<usize>, values: Vec<u64>, log: Vec<usize>) {
        self.push(
            self.contract.advance(&self.top().items, |item| self.contract.next(item) == Some(part)),
            Some(span),
            values,
            log,
        );
    }

    fn answer(&self, Question { condition, is_outer }: Question, next: &Range<usize>) -> bool {
        let symbol = |back: usize| self.stack.iter().rev().filter(|entry| entry.span.is_some()).nth(back).unwrap();
        let value = match condition.subject {
            Subject::Parameter => self.parameter,
            Subject::Inherited if is_outer => {
                let items = self.top().items.iter();
                let dot = items
                    .filter(|&&item| self.contract.question(item).is_some_and(|it| it.is_outer))
                    .map(|it| it.dot)
                    .max();
                self.stack[self.stack.len() - 1 - dot.unwrap()].inherited
            }
            Subject::Inherited => self.top().inherited,
            Subject::Synthesized(back) => symbol(back).values[0],
            Subject::Span(back) => digest(symbol(back).span.clone().unwrap()),
            Subject::Lookahead => digest(next.clone()),
        };
        holds(value, condition.bit)
    }

    fn covering(&self, entries: &[Entry]) -> Range<usize> {
        let first = entries.iter().filter_map(|entry| entry.span.clone()).find(|span| !span.is_empty());
        first.map_or(self.end, |span| span.start)..self.end
    }

    fn reduce(&mut self, rule: Rule) {
        let body = self.stack.split_off(self.stack.len() - self.contract.body(rule).len());
        let Rule::Written(number) = rule else {
            let digit = self.stack.last_mut().unwrap();
            digit.remaining -= 1;
            digit.elements.extend(body);
            return self.end_full_list();
        };
        let (production, mut entries, mut log) = (&self.contract.grammar.productions[number], body.iter(), Vec::new());
        for &part in &production.body {
            log.extend(if part == Part::Action { vec![number] } else { entries.next().unwrap().log.clone() });
        }
        let value =
            body.iter().flat_map(|entry| entry.values.clone()).fold(mix(number as u64, self.top().inherited), mix);
        self.pass(Part::Nonterminal(production.head), self.covering(&body), vec![value], log);
    }

    fn end_full_list(&mut self) {
        if let Some(inner) = self.contract.counted(&self.top().items).filter(|_| self.top().remaining == 0) {
            let elements = self.top().elements.clone();
            let (values, log) = (elements.iter().map(|it| it.values[0]), elements.iter().flat_map(|it| it.log.clone()));
            self.pass(Part::Counted(inner), self.covering(&elements), values.collect(), log.collect());
        }
    }

    /// The parser after `token`, if it fits. `digit` is its value if it is one.
    pub fn take(&self, token: Token, span: Range<usize>, digit: usize, is_open: IsOpen<'_>) -> Option<Self> {
        self.clone().go_on(token, span, digit, is_open, false)
    }

    fn go_on(
        mut self,
        token: Token,
        span: Range<usize>,
        digit: usize,
        is_open: IsOpen<'_>,
        mut has_reduced: bool,
    ) -> Option<Self> {
        'moves: loop {
            let decision = self.contract.decide(&self.top().items, token)?;
            for question in decision.questions {
                let mut passed = self.clone();
                passed.push(self.contract.after(&self.top().items, question), None, Vec::new(), Vec::new());
                if is_open(question.condition.subject, has_reduced) {
                    match passed.go_on(token, span.clone(), digit, is_open, has_reduced) {
                        None => continue,
                        taken => return taken,
                    }
                } else if self.answer(question, &span) {
                    self = passed;
                    continue 'moves;
                }
            }
            match *decision.moves.first()? {
                Move::Reduce(rule) => self.reduce(rule),
                Move::Shift if token == Token::End => return Some(self),
                Move::Shift => break,
            }
            has_reduced = true;
        }
        self.end = span.end;
        self.pass(Part::Token(token), span, Vec::new(), Vec::new());
        let top = self.stack.last_mut()?;
        top.remaining = digit;
        if let Token::Opener(number) = token {
            top.inherited = mix(top.inherited, number as u64);
        }
        self.end_full_list();
        Some(self)
    }
}
