//! Gives each statement its place in the body, and orders those that share one.

use crate::grammar::{AttributeKind, Code, Grammar, Origin, Owner, Production, Statement, StatementIndex, ValueIndex};
use crate::support::gathering::{AddAll, Gather};
use crate::support::index::IndexVec;
use crate::support::sorting::Sorting;

pub(super) struct Placement<'a> {
    pub grammar: &'a Grammar,
    pub production: &'a Production,
    pub places: IndexVec<StatementIndex, usize>,
}

impl<'a> Placement<'a> {
    pub fn new(grammar: &'a Grammar, production: &'a Production) -> Self {
        let code = &production.code;
        let mut placement = Self { grammar, production, places: IndexVec::new() };
        placement.places = code.statements.map(|statement| match statement.origin {
            Origin::Action { place, .. } => place,
            Origin::Rule => statement
                .defines
                .iter()
                .filter_map(|defined| placement.deadline(defined.value))
                .min()
                .unwrap_or(production.items.len()),
        });
        let lets: Vec<StatementIndex> = code
            .statements
            .enumerated()
            .filter(|(_, statement)| statement.origin == Origin::Rule && statement.is_let())
            .map(|(index, _)| index)
            .gather();
        while placement.hoist_a_let(&lets) {}
        placement
    }

    /// The place of the symbol that inherits `value`.
    pub fn deadline(&self, value: ValueIndex) -> Option<usize> {
        match self.grammar.kind_of(&self.production.code, value)? {
            (Owner::Body(occurrence), AttributeKind::Inherited) => Some(self.production.occurrences[occurrence].place),
            _ => None,
        }
    }

    /// The first place where `value` is known.
    pub fn ready(&self, value: ValueIndex) -> usize {
        let code = &self.production.code;
        match (code.definer(value), self.grammar.kind_of(code, value)) {
            (Some(definer), _) => self.places[definer],
            (_, Some((Owner::Body(occurrence), _))) => self.production.occurrences[occurrence].place + 1,
            (_, Some((Owner::Head, AttributeKind::Span))) => self.production.items.len(),
            _ => 0,
        }
    }

    /// Moves one `let` of the `where` block to an earlier place that calls for it, if there is one.
    fn hoist_a_let(&mut self, lets: &[StatementIndex]) -> bool {
        let statements = &self.production.code.statements;
        for &index in lets {
            let uses_it = |user: &Statement| user.reads.iter().any(|read| statements[index].defines(read.value));
            let needed = statements.enumerated().filter(|(_, user)| uses_it(user)).map(|(user, _)| self.places[user]);
            // Keeping `let`s in their written order keeps side effects, such as fresh labels, so.
            let ready = statements[index].reads.iter().map(|read| self.ready(read.value)).max().unwrap_or(0);
            let company = lets
                .iter()
                .filter(|&&later| later > index)
                .map(|&later| self.places[later])
                .filter(|&place| place >= ready);
            if let Some(place) = needed.chain(company).min().filter(|&place| place < self.places[index]) {
                self.places[index] = place;
                return true;
            }
        }
        false
    }

    /// Every statement with its place, in the order of execution.
    pub fn order(&self) -> Vec<(usize, StatementIndex)> {
        let mut written: Vec<_> = self.places.enumerated().map(|(statement, &place)| (place, statement)).gather();
        written.order_by(|item| *item);
        let groups = written.chunk_by(|one, other| one.0 == other.0);
        let sorted = groups
            .flat_map(|group| dependencies_first(&self.production.code, group.iter().map(|entry| entry.1).gather()));
        sorted.map(|statement| (self.places[statement], statement)).gather()
    }
}

/// Keeps the written order, except that what a statement needs is moved before it. The statements
/// of actions never pass each other.
fn dependencies_first(code: &Code, mut waiting: Vec<StatementIndex>) -> Vec<StatementIndex> {
    let mut order = Vec::new();
    let mut path: Vec<StatementIndex> = Vec::new();
    while !waiting.is_empty() || !path.is_empty() {
        let Some(&current) = path.last() else {
            path.push(waiting.remove(0));
            continue;
        };
        let in_action = |statement: StatementIndex| code.statements[statement].origin != Origin::Rule;
        let is_needed = |&other: &StatementIndex| {
            let is_read = code.statements[current].reads.iter().any(|read| code.definer(read.value) == Some(other));
            match (in_action(current), in_action(other)) {
                (true, true) => other < current,
                (_, true) => is_read && !path.iter().any(|&outer| in_action(outer)),
                _ => is_read,
            }
        };
        match waiting.iter().position(is_needed) {
            Some(position) => path.push(waiting.remove(position)),
            None => order.add_all(path.pop()),
        }
    }
    order
}
