//! Which rules share a step under `graph`, where each would otherwise be a step of its own.

use super::lets::may_borrow;
use super::model::Placed;
use super::order::changes::changes;
use super::subject::Subject;
use crate::grammar::{Code, Grammar, Mention, StatementIndex, ValueIndex};
use crate::rust::{Effect, Initializer, Usage};
use crate::support::graph::components;
use crate::support::index::{IndexVec, Partition};
use std::collections::BTreeSet;

/// Whether rules at one place share a step where they only may have to.
#[derive(Clone, Copy, PartialEq)]
pub enum Company {
    /// A `let` without a type runs with its users, so that it can borrow.
    Eager,
    /// They run apart, so that they do not wait for each other's inputs.
    Sparing,
}

/// For each `let` that is changed or moved, the statements that name it. `graph` must keep their order.
pub fn chains(grammar: &Grammar, code: &Code, placed: &[Placed]) -> Vec<Vec<StatementIndex>> {
    let chain = |value: ValueIndex| {
        let names_it = |&statement: &StatementIndex| code.statements[statement].effect_on(value).is_some();
        let users: Vec<StatementIndex> = placed.iter().map(|entry| entry.statement).filter(names_it).collect();
        let last_reads = &code.statements[*users.last()?].reads;
        let is_moved = code.values[value].ty.is_some_and(|ty| grammar.types[ty].moves)
            && last_reads.iter().any(|read| read.value == value && read.usage == Usage::Use);
        (is_moved || users.iter().any(|&user| changes(&grammar.types, code, user, value))).then_some(users)
    };
    code.values.indices().filter(|&value| code.values[value].is_let()).filter_map(chain).collect()
}

pub struct Grouping<'a> {
    pub grammar: &'a Grammar,
    pub code: &'a Code,
    pub roots: &'a IndexVec<ValueIndex, ValueIndex>,
    pub placed: &'a [Placed],
    pub chains: &'a [Vec<StatementIndex>],
    pub company: Company,
    /// Whether the definition runs in the order of one pass, which sharing a step then does not disturb.
    pub is_one_pass: bool,
}

impl Grouping<'_> {
    pub fn partition(&self) -> Partition<StatementIndex> {
        let code = self.code;
        let mut together = Partition::new(code.statements.len());
        self.unite(&mut together, |earlier, later| self.are_inseparable(earlier, later));
        // What only builds a `let` for one rule gains nothing by being apart from that rule.
        let has_result = |&statement: &StatementIndex| {
            code.statements[statement].defines.iter().any(|defined| !code.values[defined.value].is_let())
        };
        for chain in self.chains.iter().filter(|chain| !chain[..chain.len() - 1].iter().any(has_result)) {
            self.unite(&mut together, |earlier, later| chain.contains(&earlier) && chain.contains(&later));
        }
        let keeps_order = self.is_one_pass && self.company == Company::Eager;
        if keeps_order {
            self.join_calls(&mut together);
        }
        while self.close_cycles(&mut together) || (keeps_order && self.keep_order(&mut together)) {}
        together
    }

    /// Unites the pairs at each place that `belong` together. False if that changes nothing.
    fn unite(
        &self,
        together: &mut Partition<StatementIndex>,
        belong: impl Fn(StatementIndex, StatementIndex) -> bool,
    ) -> bool {
        let mut has_changed = false;
        for (position, &Placed { place, statement: later }) in self.placed.iter().enumerate() {
            for &Placed { statement: earlier, .. } in self.placed[..position].iter().filter(|it| it.place == place) {
                if together.find(earlier) != together.find(later) && belong(earlier, later) {
                    together.unite(earlier, later);
                    has_changed = true;
                }
            }
        }
        has_changed
    }

    /// A method of any name may change an attribute that is defined here, which it can only in the step that defines
    /// that.
    fn join_calls(&self, together: &mut Partition<StatementIndex>) {
        let code = self.code;
        let is_call = |read: &&Mention| {
            !matches!(read.effect, Effect::None | Effect::Cloned | Effect::Passed) && !code.values[read.value].is_let()
        };
        for (end, caller) in self.placed.iter().enumerate() {
            for read in code.statements[caller.statement].reads.iter().filter(is_call) {
                let is_definer =
                    |it: &Placed| it.place == caller.place && code.statements[it.statement].defines(read.value);
                let run =
                    self.placed[..end].iter().position(is_definer).map_or(&[][..], |start| &self.placed[start..=end]);
                let is_taken_from =
                    |index: usize| run[..index].iter().any(|it| self.may_take_from(it.statement, run[index].statement));
                if !(0..run.len()).any(is_taken_from) {
                    run.iter().for_each(|member| together.unite(member.statement, caller.statement));
                }
            }
        }
    }

    fn leaders(&self, together: &mut Partition<StatementIndex>) -> IndexVec<StatementIndex, StatementIndex> {
        self.code.statements.indices().map(|index| together.find(index)).collect()
    }

    /// A statement that needs one part of a step, and is needed by another, must join it.
    fn close_cycles(&self, together: &mut Partition<StatementIndex>) -> bool {
        let (code, leaders) = (self.code, self.leaders(together));
        let needs = |index: StatementIndex| {
            let definers = code.statements[index].reads.iter().filter_map(|read| code.definer(read.value));
            let chained = self.chains.iter().flat_map(|chain| chain.windows(2)).filter(|pair| pair[1] == index);
            let company = leaders.indices().filter(|&other| leaders[other] == leaders[index]);
            definers.chain(chained.map(|pair| pair[0])).chain(company).collect()
        };
        let cycles = components(code.statements.len(), needs);
        self.unite(together, |earlier, later| cycles[earlier] == cycles[later])
    }

    /// A step runs where its first statement stands. So a later one of its statements would pass those in between,
    /// and they join it if the two name the same thing.
    fn keep_order(&self, together: &mut Partition<StatementIndex>) -> bool {
        let leaders = self.leaders(together);
        let start = |own: StatementIndex| self.placed.iter().position(|it| leaders[it.statement] == leaders[own]);
        self.unite(together, |earlier, later| {
            let common = || &self.subjects(earlier) & &self.subjects(later);
            start(later) < start(earlier) && !common().is_empty() && !self.may_take_from(earlier, later)
        })
    }

    /// What `statement` names, and what those are copies of or may borrow from.
    fn subjects(&self, statement: StatementIndex) -> BTreeSet<Subject> {
        let sources = |subject: Subject| subject.sources(self.grammar, self.code).into_iter().chain([subject]);
        let root = |subject: Subject| subject.value().map_or(subject, |value| Subject::Value(self.roots[value]));
        Subject::all_of(&self.code.statements[statement]).into_iter().flat_map(sources).map(root).collect()
    }

    /// Whether `earlier` may move an attribute that `later` reads. In steps of their own, they can run the other way
    /// round. One that is still read after the next symbol is taken to be `Copy`.
    fn may_take_from(&self, earlier: StatementIndex, later: StatementIndex) -> bool {
        let code = self.code;
        let place = self.placed.iter().find(|it| it.statement == earlier).map_or(0, |it| it.place);
        code.statements[earlier].reads.iter().any(|read| {
            let value = &code.values[read.value];
            let reads_it = |user: StatementIndex| {
                code.statements[user].reads.iter().any(|other| self.roots[other.value] == self.roots[read.value])
            };
            read.usage == Usage::Use
                && !value.is_let()
                && !value.ty.is_some_and(|ty| self.grammar.types[ty].plain)
                && reads_it(later)
                && !self.placed.iter().any(|it| it.place > place && reads_it(it.statement))
        })
    }

    fn are_inseparable(&self, earlier: StatementIndex, later: StatementIndex) -> bool {
        let (grammar, code) = (self.grammar, self.code);
        let is_eager = self.company == Company::Eager;
        // A `let` before a split tuple must not wait for what one of the parts needs, if its time can be told.
        let is_part = code.split_tuples.iter().any(|parts| parts.contains(&earlier));
        let (first, second) = (&code.statements[earlier], &code.statements[later]);
        let needs_company = |value: ValueIndex| match code.values[value].is_let() {
            true if !first.defines(value) => false,
            true if code.initializer(value) == Some(Initializer::Absent) => true,
            true if is_part && (first.fallible || first.parameters().next().is_some()) => false,
            true => code.values[value].ty.is_none() && ((is_eager && !is_part) || may_borrow(grammar, code, value)),
            // `graph` stores an attribute once, so all that builds it is one step.
            false => {
                code.definer(value).is_some()
                    && first.effect_on(value).is_some()
                    && changes(&grammar.types, code, later, value)
            }
        };
        second.reads.iter().any(|read| needs_company(read.value)) || (!first.is_rule() && first.origin == second.origin)
    }
}
