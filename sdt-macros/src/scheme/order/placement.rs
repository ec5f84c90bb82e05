//! Gives each statement its place in the body, and orders those that share one.

use super::changes::changes;
use super::sequences::{Link, Motive, Sequence, Strength, Successor};
use crate::grammar::{
    AttributeKind, Grammar, Mention, Origin, Owner, Production, Statement, StatementIndex, ValueIndex,
};
use crate::rust::Initializer;
use crate::scheme::lets::may_borrow;
use crate::scheme::model::Placed;
use crate::support::graph::reachable;
use crate::support::index::IndexVec;

#[derive(Clone)]
pub struct Placement<'a> {
    pub grammar: &'a Grammar,
    pub production: &'a Production,
    pub places: IndexVec<StatementIndex, usize>,
    /// Those of the sequences that could be kept.
    links: Vec<Link>,
    /// How far forward each `let` goes only to keep its order with the `let`s below it.
    earliest: IndexVec<StatementIndex, usize>,
}

impl<'a> Placement<'a> {
    /// Places the statements by what they define, and then keeps each of `sequences` that it can.
    /// Unless the production `is_l_attributed`, a statement need not find its inputs ready.
    pub fn new(
        grammar: &'a Grammar,
        production: &'a Production,
        sequences: &[Sequence],
        is_l_attributed: bool,
    ) -> Self {
        let mut places = production.code.statements.map(|statement| match statement.origin {
            Origin::Action { place, .. } => place,
            Origin::Rule | Origin::Supplied => {
                let deadlines =
                    statement.defines.iter().filter_map(|defined| grammar.deadline(production, defined.value));
                deadlines.min().unwrap_or(production.items.len())
            }
        });
        hoist_before_tests(grammar, production, &mut places, &[]);
        let by_definitions = Self { grammar, production, earliest: places.map(|_| 0), places, links: Vec::new() };
        let mut plain = by_definitions.clone();
        while plain.hoist_a_let() {}
        let mut best = plain.clone();
        for sequence in sequences {
            let attempt = |earliest: &IndexVec<StatementIndex, usize>| {
                let links = [&best.links[..], &sequence.links].concat();
                let mut trial = Self { links, earliest: earliest.clone(), ..by_definitions.clone() };
                while trial.hoist_a_let()
                    || trial.follow_a_link()
                    || trial.hoist_a_definition(&plain)
                    || trial.leave_an_option(&plain)
                {}
                let is_sound = trial.keeps_its_links() && trial.has_moved_safely(&plain, is_l_attributed);
                (is_sound && !trial.strands_a_let(&plain, &best, sequence)).then_some(trial)
            };
            // A change matters more than the order of `let`s, so one that perhaps cannot wait may stay behind.
            let retry = || sequence.is_required().then(|| attempt(&best.holding_back_borrowers())).flatten();
            best = attempt(&best.earliest).or_else(retry).unwrap_or(best);
        }
        hoist_before_tests(grammar, production, &mut best.places, &best.links);
        best
    }

    /// The place of the symbol that inherits `value`.
    pub fn deadline(&self, value: ValueIndex) -> Option<usize> {
        self.grammar.deadline(self.production, value)
    }

    /// The first place where `value` is known.
    pub fn ready(&self, value: ValueIndex) -> usize {
        let code = &self.production.code;
        match (code.definer(value), self.grammar.kind_of(code, value)) {
            (Some(definer), _) => self.places[definer],
            (_, Some((Owner::Body(occurrence), _))) => self.production.occurrences[occurrence].place + 1,
            (_, Some((Owner::Head, AttributeKind::Span | AttributeKind::Text))) => self.production.items.len(),
            _ => 0,
        }
    }

    fn place_of(&self, successor: Successor) -> usize {
        match successor {
            Successor::Statement(statement) => self.places[statement],
            Successor::Heir(place) => place,
        }
    }

    /// Moves one `let` of the `where` block to an earlier place that calls for it, if there is one.
    fn hoist_a_let(&mut self) -> bool {
        let statements = &self.production.code.statements;
        let lets = statements.indices().filter(|&index| statements[index].is_rule() && statements[index].is_let());
        for index in lets.clone() {
            let uses_it = |user: &Statement| user.reads.iter().any(|read| statements[index].defines(read.value));
            let needed = statements.enumerated().filter(|(_, user)| uses_it(user)).map(|(user, _)| self.places[user]);
            let inputs = statements[index].reads.iter().map(|read| self.ready(read.value));
            let linked = self.links.iter().filter(|link| link.then == Successor::Statement(index));
            let ready = inputs.chain(linked.map(|link| self.places[link.first])).max().unwrap_or(0);
            // Keeping `let`s in their written order keeps side effects, such as fresh labels, so.
            let has_value = statements[index].as_let().is_some_and(|it| it.initializer != Initializer::Absent);
            let later_lets = lets.clone().filter(|&later| has_value && later > index);
            let company =
                later_lets.map(|later| self.places[later]).filter(|&place| place >= ready.max(self.earliest[index]));
            if let Some(place) = needed.chain(company).min().filter(|&place| place < self.places[index]) {
                self.places[index] = place;
                return true;
            }
        }
        false
    }

    /// Moves one statement to the place of what it must come before, if one is too late.
    fn follow_a_link(&mut self) -> bool {
        let late = self.links.iter().find(|link| link.moves() && self.places[link.first] > self.place_of(link.then));
        let Some(&Link { first, then, .. }) = late else { return false };
        self.places[first] = self.place_of(then);
        true
    }

    /// Moves one rule to a statement that reads it, and that has itself moved from its `plain` place.
    fn hoist_a_definition(&mut self, plain: &Self) -> bool {
        let code = &self.production.code;
        for moved in self.places.indices().filter(|&index| self.places[index] < plain.places[index]) {
            let mut definers = code.statements[moved].reads.iter().filter_map(|read| code.definer(read.value));
            let is_late =
                |&rule: &StatementIndex| code.statements[rule].is_rule() && self.places[rule] > self.places[moved];
            if let Some(rule) = definers.find(is_late) {
                self.places[rule] = self.places[moved];
                return true;
            }
        }
        false
    }

    /// Moves one statement out of an optional part that it has been drawn into, where it would not
    /// always run. It can stay if it only goes on building a value that is defined there.
    fn leave_an_option(&mut self, plain: &Self) -> bool {
        let code = &self.production.code;
        for moved in self.places.indices().filter(|&index| self.places[index] < plain.places[index]) {
            let Some(before) = self.production.option_around(self.places[moved]) else { continue };
            let statement = &code.statements[moved];
            let changed: Vec<&Mention> =
                statement.reads.iter().filter(|read| changes(&self.grammar.types, code, moved, read.value)).collect();
            let is_defined_here =
                |read: &&Mention| code.definer(read.value).is_some_and(|rule| self.places[rule] == self.places[moved]);
            if statement.defines.is_empty() && (changed.is_empty() || !changed.iter().all(is_defined_here)) {
                self.places[moved] = before;
                return true;
            }
        }
        false
    }

    /// The first use of the `let` of `value` at a later place.
    pub fn later_use(&self, value: ValueIndex) -> Option<StatementIndex> {
        let code = &self.production.code;
        let definer = code.definer(value).filter(|_| code.values[value].is_let())?;
        let is_later = |&user: &StatementIndex| self.places[user] > self.places[definer];
        self.places.indices().filter(is_later).find(|&user| code.statements[user].effect_on(value).is_some())
    }

    pub fn waits_untyped(&self, value: ValueIndex) -> bool {
        self.production.code.values[value].ty.is_none() && self.later_use(value).is_some()
    }

    fn holding_back_borrowers(&self) -> IndexVec<StatementIndex, usize> {
        let code = &self.production.code;
        let borrows = |defined: &Mention| {
            code.values[defined.value].ty.is_none() && may_borrow(self.grammar, code, defined.value)
        };
        let earliest = |(index, statement): (_, &Statement)| {
            if statement.defines.iter().any(borrows) { self.places[index] } else { 0 }
        };
        code.statements.enumerated().map(earliest).collect()
    }

    /// Whether keeping `sequence` makes a `let` wait that perhaps cannot, or does so for no change's sake.
    fn strands_a_let(&self, plain: &Self, before: &Self, sequence: &Sequence) -> bool {
        // Otherwise a reader would come after what may be a move, which is likelier to be refused.
        if sequence.motive == Motive::Move && plain.waits_untyped(sequence.value) {
            return false;
        }
        let code = &self.production.code;
        code.values.indices().any(|value| {
            self.waits_untyped(value)
                && !(plain.waits_untyped(value) || before.waits_untyped(value))
                && (!sequence.is_required() || may_borrow(self.grammar, code, value))
        })
    }

    /// False if the links and the dependencies make a cycle.
    fn keeps_its_links(&self) -> bool {
        let (code, order) = (&self.production.code, self.order());
        let has_inputs_first = order.iter().all(|&Placed { place, statement }| {
            let mut definers = code.statements[statement].reads.iter().filter_map(|read| code.definer(read.value));
            definers.all(|definer| self.places[definer] != place || !runs_before(&order, statement, definer))
        });
        has_inputs_first && self.links.iter().all(|link| !link.moves() || self.holds(link, &order))
    }

    pub fn holds(&self, link: &Link, order: &[Placed]) -> bool {
        match link.then {
            Successor::Statement(later) => runs_before(order, link.first, later),
            Successor::Heir(place) => self.places[link.first] <= place,
        }
    }

    /// Whether each statement that has left its `plain` place has its inputs, and has passed no
    /// action with which it shares a value that changes.
    fn has_moved_safely(&self, plain: &Self, is_l_attributed: bool) -> bool {
        let code = &self.production.code;
        self.places.indices().filter(|&index| self.places[index] < plain.places[index]).all(|moved| {
            let (place, reads) = (self.places[moved], &code.statements[moved].reads);
            let is_passed = |&action: &StatementIndex| {
                !code.statements[action].is_rule() && (place + 1..=plain.places[moved]).contains(&self.places[action])
            };
            let clashes = |action: StatementIndex| {
                let shared = reads.iter().filter(|read| code.statements[action].effect_on(read.value).is_some());
                shared.into_iter().any(|read| {
                    changes(&self.grammar.types, code, action, read.value)
                        || changes(&self.grammar.types, code, moved, read.value)
                })
            };
            (!is_l_attributed || reads.iter().all(|read| self.ready(read.value) <= place))
                && !code.statements.indices().filter(is_passed).any(clashes)
        })
    }

    /// Every statement, in the order of execution.
    pub fn order(&self) -> Vec<Placed> {
        let mut written: Vec<_> =
            self.places.enumerated().map(|(statement, &place)| Placed { place, statement }).collect();
        written.sort_unstable();
        let groups = written.chunk_by(|one, other| one.place == other.place);
        let sorted =
            groups.flat_map(|group| self.dependencies_first(group.iter().map(|entry| entry.statement).collect()));
        sorted.map(|statement| Placed { place: self.places[statement], statement }).collect()
    }

    /// Keeps the written order, except that what a statement needs is moved before it. The
    /// statements of actions never pass each other.
    fn dependencies_first(&self, mut waiting: Vec<StatementIndex>) -> Vec<StatementIndex> {
        let code = &self.production.code;
        let in_action = |statement: StatementIndex| !code.statements[statement].is_rule();
        let mut order = Vec::new();
        let mut path: Vec<StatementIndex> = Vec::new();
        while !waiting.is_empty() || !path.is_empty() {
            let Some(&current) = path.last() else {
                path.push(waiting.remove(0));
                continue;
            };
            let is_needed = |&other: &StatementIndex| {
                let is_read = code.statements[current].reads.iter().any(|read| code.definer(read.value) == Some(other));
                let is_linked = |link: &Link| link.first == other && link.then == Successor::Statement(current);
                match (in_action(current), in_action(other)) {
                    (true, true) => other < current,
                    (_, true) => is_read && !path.iter().any(|&outer| in_action(outer)),
                    _ => is_read || self.links.iter().any(is_linked),
                }
            };
            match waiting.iter().position(is_needed) {
                Some(position) => path.push(waiting.remove(position)),
                None => order.extend(path.pop()),
            }
        }
        order
    }
}

/// A test sees what an action in its place would: the rules for the symbol after it, and those that go on to change
/// their values.
fn hoist_before_tests(
    grammar: &Grammar,
    production: &Production,
    places: &mut IndexVec<StatementIndex, usize>,
    links: &[Link],
) {
    for test in grammar.tests_of(production) {
        let (code, place) = (&production.code, production.occurrences[test.occurrence].place);
        let is_due = |&rule: &StatementIndex| code.statements[rule].is_rule() && places[rule] <= place + 1;
        let rules = |user: StatementIndex| {
            let definers = code.statements[user].reads.iter().filter_map(|read| code.definer(read.value));
            let linked = links.iter().filter(|link| link.then == Successor::Statement(user)).map(|link| link.first);
            definers.chain(linked).filter(is_due).collect()
        };
        for rule in reachable([test.index], places.len(), rules) {
            places[rule] = places[rule].min(place);
        }
    }
}

impl Link {
    fn moves(&self) -> bool {
        matches!(self.strength, Strength::Required | Strength::Wanted)
    }
}

pub fn runs_before(order: &[Placed], one: StatementIndex, other: StatementIndex) -> bool {
    let position = |statement: StatementIndex| order.iter().position(|entry| entry.statement == statement);
    position(one) < position(other)
}
