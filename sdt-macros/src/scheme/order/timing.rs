//! Checks that the placed statements have what they need when they run.

use super::placement::Placement;
use crate::grammar::{Mention, Origin, Owner, Statement, StatementIndex, ValueIndex};
use crate::rust::{Effect, Initializer};
use crate::scheme::model::Placed;
use crate::support::cfg::TestKind;
use crate::support::diagnostic::Diagnostic;
use crate::support::words::quoted;
use crate::syntax::Evaluator;

impl Placement<'_> {
    /// The actions and rules that one pass cannot run where they stand.
    pub fn mistimed(&self, order: &[Placed]) -> Vec<Diagnostic> {
        let code = &self.production.code;
        let mut errors = self.late_actions();
        for (position, &Placed { place, statement: index }) in order.iter().enumerate() {
            let statement = &code.statements[index];
            let runs_later = |definer: StatementIndex| {
                order[position + 1..].iter().any(|&Placed { statement: later, .. }| later == definer)
            };
            // A test at the end of the body knows the head's span.
            let is_test = self.grammar.answered(code, statement).is_some();
            let is_known = |value| {
                is_test
                    && place + 1 == self.production.items.len()
                    && self.grammar.known_to_parser(self.production, value).is_some()
            };
            let is_early = |read: &&Mention| {
                (self.ready(read.value) > place && !is_known(read.value))
                    || code.definer(read.value).is_some_and(runs_later)
            };
            errors.extend(statement.reads.iter().find(is_early).map(|read| self.too_early(read, statement)));
        }
        errors
    }

    /// One error for each action, however many attributes it is late with.
    fn late_actions(&self) -> Vec<Diagnostic> {
        let code = &self.production.code;
        let definitions = code
            .statements
            .enumerated()
            .flat_map(|(index, statement)| statement.defines.iter().map(move |defined| (index, defined)));
        let is_late = |&(index, defined): &(StatementIndex, &Mention)| {
            code.definer(defined.value) == Some(index)
                && self.deadline(defined.value).is_some_and(|deadline| deadline < self.places[index])
        };
        let late: Vec<_> = definitions.filter(is_late).collect();
        let error = |action: &[(StatementIndex, &Mention)]| {
            let names = quoted(action.iter().map(|(_, defined)| &code.values[defined.value].name), "and");
            let first = action.iter().map(|entry| entry.1).min_by_key(|defined| self.deadline(defined.value))?;
            let (verb, symbol) = (if action.len() == 1 { "is" } else { "are" }, self.symbol_of(first)?);
            let error = Diagnostic::new(
                first.location,
                format!("{names} {verb} defined too late: this action runs after `{symbol}`"),
            );
            Some(error.help(format!(
                "move the action before `{symbol}`, or write it as `where {{ }}`, whose rules are placed for you"
            )))
        };
        late.chunk_by(|one, other| code.statements[one.0].origin == code.statements[other.0].origin)
            .filter_map(error)
            .collect()
    }

    fn symbol_of(&self, mention: &Mention) -> Option<&str> {
        match self.production.code.values[mention.value].attribute()? {
            (Owner::Body(occurrence), _) => Some(&self.production.occurrences[occurrence].name),
            (Owner::Head, _) => None,
        }
    }

    fn too_early(&self, read: &Mention, statement: &Statement) -> Diagnostic {
        let code = &self.production.code;
        let (why, after) = match (code.definer(read.value), self.symbol_of(read)) {
            (Some(definer), _) => (
                format!("it is defined later, on line {}", code.statements[definer].location.line()),
                "its definition".into(),
            ),
            (None, Some(symbol)) => (format!("`{symbol}` has not been parsed yet"), format!("`{symbol}`")),
            (None, None) => ("the head's span is known only at the end of the body".into(), "the last symbol".into()),
        };
        let error =
            Diagnostic::new(read.location, format!("`{}` is read too early: {why}", code.values[read.value].name));
        let test = self.grammar.answered(code, statement).map(|test| self.production.occurrences[test].symbol);
        if let Some(noun) = test.and_then(|test| self.grammar.test_kind(test)).map(TestKind::noun) {
            return error.help(format!("a {noun} sees only what comes before it; move it after {after}"));
        }
        match statement.origin {
            Origin::Action { .. } => {
                error.help(format!("an action runs where it is written; move it after {after}, or use `where {{ }}`"))
            }
            Origin::Rule | Origin::Supplied => error
                .note("this statement runs before the first symbol that needs what it defines")
                .help("define that in a statement of its own"),
        }
    }

    /// The `let x;`s that would have to wait on the stack before they have a value.
    pub fn lets_without_value(&self) -> Vec<Diagnostic> {
        let code = &self.production.code;
        let error = |value: ValueIndex| {
            let definer = code.definer(value).filter(|_| code.initializer(value) == Some(Initializer::Absent))?;
            let is_assigned_in_time = code.statements.enumerated().any(|(index, statement)| {
                index != definer
                    && self.places[index] == self.places[definer]
                    && statement.effect_on(value) >= Some(Effect::Possible)
            });
            let user = &code.statements[self.later_use(value).filter(|_| !is_assigned_in_time)?];
            let name = &code.values[value].name;
            let is_graph = self.grammar.settings.evaluator == Evaluator::Graph;
            let how = if is_graph { "for a later action" } else { "while a symbol is parsed" };
            let message = format!("`{name}` has no value yet, so it cannot wait {how}");
            let error = Diagnostic::new(code.first_mention(value)?.location, message)
                .note(format!("it is next used on line {}", user.location.line()));
            Some(error.help("move this `let` there, or give it a value here"))
        };
        code.values.indices().filter_map(error).collect()
    }
}
