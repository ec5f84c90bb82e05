//! The statements whose time matters if they change or drop something, which only their types tell.
//!
//! Each becomes a warning that rustc gives or withholds; see `emit/doubts`.

use super::placement::Placement;
use super::sequences::{Motive, Sequence, Successor, written_rules};
use crate::grammar::{Mention, Origin, StatementIndex};
use crate::rust::Effect;
use crate::scheme::lets::{guards, is_kept};
use crate::scheme::{Doubt, Fact, Placed, Subject};
use crate::support::diagnostic::{Warning, WarningKind};
use std::collections::BTreeSet;

impl Placement<'_> {
    pub fn doubts(&self, sequences: &[Sequence], order: &[Placed]) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        for (above, below) in self.trades(order) {
            self.add_doubts_of_trade(above, below, &mut doubts);
        }
        let mut add = |fact: Fact, statement: StatementIndex, subject: Subject, missed: Successor| {
            let warning = self.too_late(statement, "may change", subject, missed);
            doubts.push(Doubt { subject, facts: vec![fact], warning });
        };
        let code = &self.production.code;
        for sequence in sequences.iter().filter(|sequence| sequence.motive == Motive::Change) {
            let subject = Subject::Value(sequence.value);
            for link in self.broken_links(sequence, order).filter(|link| self.can_change(link.first, subject)) {
                if !matches!(link.then, Successor::Statement(rule) if code.statements[rule].origin == Origin::Rule) {
                    add(Fact::Changes(link.first, subject), link.first, subject, link.then);
                }
            }
        }
        for rule in written_rules(code) {
            for subject in self.subjects(rule).into_iter().filter(|&subject| self.can_change(rule, subject)) {
                let heir = subject.value().and_then(|value| self.deadline(value));
                if let Some(heir) = heir.filter(|&place| place < self.places[rule]) {
                    add(Fact::BorrowsMutably(rule, subject), rule, subject, Successor::Heir(heir));
                }
            }
        }
        doubts.extend(self.early_drops());
        doubts
    }

    /// The `let _name`s that are dropped before the production ends, where Rust would keep them.
    fn early_drops(&self) -> impl Iterator<Item = Doubt> {
        let code = &self.production.code;
        guards(self.production).filter(|&guard| !is_kept(self.grammar, code, guard)).filter_map(|guard| {
            let mut users = self.places.indices().filter(|&user| code.statements[user].effect_on(guard).is_some());
            let is_early = users.all(|user| self.places[user] < self.production.items.len());
            let message = format!(
                "`{}` may borrow, so it is dropped before the next symbol; give it a type to keep it until the \
                production ends, or put it in a block of its own",
                code.values[guard].name
            );
            let (subject, span) = (Subject::Value(guard), code.first_mention(guard)?.location.first);
            let warning = Warning { span, kind: WarningKind::EarlyDrop, message };
            is_early.then(|| Doubt { subject, facts: vec![Fact::IsGuard(subject)], warning })
        })
    }

    /// `below` runs first.
    fn add_doubts_of_trade(&self, above: StatementIndex, below: StatementIndex, doubts: &mut Vec<Doubt>) {
        let code = &self.production.code;
        let others = self.subjects(below);
        for subject in self.subjects(above) {
            let late = || self.too_late(above, "may change", subject, Successor::Statement(below));
            let mut add = |facts, warning| doubts.push(Doubt { subject, facts, warning });
            // A rule that is written above the definition wants the finished value.
            let definer = subject.value().and_then(|value| code.definer(value));
            let wants_changes = definer.is_some_and(|it| code.statements[it].origin == Origin::Rule && above < it);
            if others.contains(&subject) {
                if self.can_change(above, subject) {
                    add(vec![Fact::Changes(above, subject)], late());
                }
                if self.can_change(below, subject) && !wants_changes {
                    add(vec![Fact::Changes(below, subject)], self.overtaken(above, subject, below));
                }
            }
            for &other in
                others.iter().filter(|&&other| self.looks_into(above, subject) && self.looks_into(below, other))
            {
                let common = &subject.sources(self.grammar, code) & &other.sources(self.grammar, code);
                for common in common.into_iter().filter(|&common| subject != other || common == subject) {
                    let shares = (subject != other).then_some(Fact::HasCell(common));
                    let facts = |writes, reaches| [writes, reaches].into_iter().chain(shares).collect();
                    add(facts(Fact::WritesCell(above, subject), Fact::ReachesCell(below, other)), late());
                    if !wants_changes {
                        let facts = facts(Fact::WritesCell(below, other), Fact::ReachesCell(above, subject));
                        add(facts, self.overtaken(above, subject, below));
                    }
                }
            }
        }
    }

    /// False if `rule` only hands `subject` on, or gives it away, which no written order could put before another use.
    fn looks_into(&self, rule: StatementIndex, subject: Subject) -> bool {
        let (code, statement) = (&self.production.code, &self.production.code.statements[rule]);
        let moves = |read: &Mention| {
            let is_whole = Subject::Value(read.value) == subject && read.effect == Effect::Passed;
            is_whole && code.values[read.value].ty.is_some_and(|ty| self.grammar.types[ty].moves)
        };
        statement.copy().is_none() && !statement.reads.iter().any(moves)
    }

    fn subjects(&self, rule: StatementIndex) -> BTreeSet<Subject> {
        Subject::all_of(&self.production.code.statements[rule])
    }

    /// False where no type could make it a change.
    fn can_change(&self, rule: StatementIndex, subject: Subject) -> bool {
        let (code, statement) = (&self.production.code, &self.production.code.statements[rule]);
        let is_plain = |read: &Mention| code.values[read.value].ty.is_some_and(|ty| self.grammar.types[ty].plain);
        let mut reads = statement.reads.iter().filter(|read| Subject::Value(read.value) == subject);
        let is_only_read = reads.all(|read| is_plain(read) && matches!(read.effect, Effect::None | Effect::Passed));
        statement.copy().is_none() && !(subject.value().is_some() && is_only_read)
    }
}
