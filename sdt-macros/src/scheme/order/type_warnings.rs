//! The statements whose time matters if they change or drop something, which only their types tell.
//!
//! Each becomes a warning that rustc gives or withholds; see `emit/type_warnings`.

use super::placement::Placement;
use super::sequences::{Motive, Sequence, Successor, written_rules};
use crate::grammar::{Mention, Origin, StatementIndex, ValueIndex};
use crate::rust::Effect;
use crate::scheme::lets::{Lifespan, guards};
use crate::scheme::{Fact, Placed, Subject, TypeWarning};
use crate::support::diagnostic::{Warning, WarningKind};
use crate::support::index::Idx;
use crate::syntax::Evaluator;
use std::collections::BTreeSet;

impl Placement<'_> {
    pub fn type_warnings(&self, sequences: &[Sequence], order: &[Placed]) -> Vec<TypeWarning> {
        let mut type_warnings = Vec::new();
        for (above, below) in self.trades(order) {
            self.add_warnings_of_trade(above, below, &mut type_warnings);
        }
        let mut add = |fact: Fact, statement: StatementIndex, subject: Subject, missed: Successor| {
            let warning = self.too_late(statement, "may change", subject, missed);
            type_warnings.push(TypeWarning { subject, facts: vec![fact], warning });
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
        type_warnings
            .extend(guards(self.grammar, code).into_iter().filter_map(|(guard, it)| self.warning_of_guard(guard, it)));
        type_warnings
    }

    /// A guard may be dropped sooner than Rust would drop it, or hold a lock for longer than its action.
    fn warning_of_guard(&self, guard: ValueIndex, lifespan: Lifespan) -> Option<TypeWarning> {
        let (code, subject) = (&self.production.code, Subject::Value(guard));
        let mut users = self.places.indices().filter(|&user| code.statements[user].effect_on(guard).is_some());
        // The code at the end is one function, except under `graph`.
        let is_graph = self.grammar.settings.evaluator == Evaluator::Graph;
        let is_last = |user: StatementIndex| {
            let mut later = code.statements.iter().skip(user.index());
            self.places[user] == self.production.items.len()
                && !(is_graph && later.any(|other| other.origin != code.statements[user].origin))
        };
        if users.any(is_last) {
            return None;
        }
        let (fact, kind, problem) = match lifespan {
            Lifespan::Kept if code.values[guard].ty.is_none() => (
                Fact::IsLock(subject),
                WarningKind::HeldLock,
                "may be a lock, and is held until the production ends; give it a type if that is meant, or else a block of its own",
            ),
            Lifespan::Used => (
                Fact::IsGuard(subject),
                WarningKind::EarlyDrop,
                "is dropped after its last use; to keep it until the production ends, `drop` it in the last action",
            ),
            Lifespan::Borrowing => (
                Fact::IsGuard(subject),
                WarningKind::EarlyDrop,
                "may borrow, so it is dropped before the next symbol; if it borrows at most from the input or a `&` \
                parameter, give it a type to keep it; otherwise give it a block of its own",
            ),
            Lifespan::Kept | Lifespan::Locking => return None,
        };
        let (span, message) =
            (code.first_mention(guard)?.location.first, format!("`{}` {problem}", code.values[guard].name));
        Some(TypeWarning { subject, facts: vec![fact], warning: Warning { span, kind, message } })
    }

    /// `below` runs first.
    fn add_warnings_of_trade(
        &self,
        above: StatementIndex,
        below: StatementIndex,
        type_warnings: &mut Vec<TypeWarning>,
    ) {
        let code = &self.production.code;
        let others = self.subjects(below);
        for subject in self.subjects(above) {
            let late = || self.too_late(above, "may change", subject, Successor::Statement(below));
            let mut add = |facts, warning| type_warnings.push(TypeWarning { subject, facts, warning });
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
            // A copy rule changes nothing, but its symbol can look into the cell.
            let writes = |rule: StatementIndex| code.statements[rule].copy().is_none();
            for &other in others.iter().filter(|_| !self.moves(above, subject)) {
                let common = &subject.sources(self.grammar, code) & &other.sources(self.grammar, code);
                for common in common.into_iter().filter(|&common| subject != other || common == subject) {
                    let shares = (subject != other).then_some(Fact::HasCell(common));
                    let facts = |writes, reaches| [writes, reaches].into_iter().chain(shares).collect();
                    if writes(above) {
                        add(facts(Fact::WritesCell(above, subject), Fact::ReachesCell(below, other)), of_cell(late()));
                    }
                    if writes(below) && !wants_changes {
                        let facts = facts(Fact::WritesCell(below, other), Fact::ReachesCell(above, subject));
                        add(facts, of_cell(self.overtaken(above, subject, below)));
                    }
                }
            }
        }
    }

    /// Whether `rule` gives `subject` away, which no written order could put before another use.
    fn moves(&self, rule: StatementIndex, subject: Subject) -> bool {
        let (code, statement) = (&self.production.code, &self.production.code.statements[rule]);
        let moves = |read: &Mention| {
            let is_whole = Subject::Value(read.value) == subject && read.effect == Effect::Passed;
            is_whole && code.values[read.value].ty.is_some_and(|ty| self.grammar.types[ty].moves)
        };
        statement.reads.iter().any(moves)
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

fn of_cell(warning: Warning) -> Warning {
    let reason = "its type has a cell, or a `dyn` or a generic that is not `Sync` and so may have one";
    Warning { message: format!("{} ({reason})", warning.message), ..warning }
}
