//! Warns where the statements of `where` do not run in the order that they are written in, and
//! that may change what they compute.

use super::changes::changes;
use super::placement::{Placement, runs_before};
use super::sequences::{Link, Motive, Sequence, Strength, Successor, written_rules};
use crate::grammar::{Meaning, Origin, Owner, ParameterIndex, Purpose, StatementIndex, TypeIndex};
use crate::rust::{Effect, Identifier};
use crate::scheme::{Placed, Subject};
use crate::support::diagnostic::{Warning, WarningKind};
use crate::support::index::Idx;

const ADVICE: &str = "to choose where a statement runs, put it in an action: `{ ... }` in the body";

impl Placement<'_> {
    /// The warnings that need no types. There is at most one for each subject.
    pub fn surprises(&self, sequences: &[Sequence], order: &[Placed]) -> Vec<(Subject, Warning)> {
        let code = &self.production.code;
        let of_value = |sequence: &Sequence| {
            let (value, subject) = (sequence.value, Subject::Value(sequence.value));
            // A statement that does not name the value changes it through a `let` that borrows it.
            let is_evident = |statement: StatementIndex| {
                changes(&self.grammar.types, code, statement, value)
                    && subject.effect(&code.statements[statement]).is_none_or(|effect| effect >= Effect::Evident)
            };
            let broken = self.broken_links(sequence, order).find(|link| {
                sequence.motive == Motive::Check
                    || is_evident(link.first)
                    || matches!(link.then, Successor::Statement(later) if is_evident(later))
            })?;
            let verb = match code.statements[broken.first].effect_on(value) {
                _ if !changes(&self.grammar.types, code, broken.first, value) => {
                    if code.statements[broken.first].is_check() { "checks" } else { "reads" }
                }
                Some(Effect::Certain) => "changes",
                _ => "may change",
            };
            Some((subject, self.too_late(broken.first, verb, subject, broken.then)))
        };
        let mut of_values: Vec<(Subject, Warning)> = sequences.iter().filter_map(of_value).collect();
        of_values.dedup_by_key(|(subject, _)| *subject);
        let parameters = (0..self.grammar.header.parameters.len()).map(ParameterIndex::new).map(Subject::Parameter);
        let of_parameters =
            parameters.filter_map(|subject| Some((subject, self.parameter_out_of_order(subject, order)?)));
        of_values.into_iter().chain(of_parameters).collect()
    }

    pub fn broken_links(&self, sequence: &Sequence, order: &[Placed]) -> impl Iterator<Item = Link> {
        let is_reported = |link: &Link| matches!(link.strength, Strength::Required | Strength::Reported);
        sequence.links.iter().copied().filter(is_reported).filter(|link| !self.holds(link, order))
    }

    /// The pairs of written rules of which the one below runs first.
    pub fn trades(&self, order: &[Placed]) -> Vec<(StatementIndex, StatementIndex)> {
        let rules = || written_rules(&self.production.code);
        let pairs = rules().flat_map(|above| rules().map(move |below| (above, below)));
        pairs.filter(|&(above, below)| above < below && runs_before(order, below, above)).collect()
    }

    /// The blocks at one place share a function, so one may see the items of another. So do those of a production
    /// in which rustc infers the type of a `let`.
    pub fn leaked_items(&self) -> Vec<Warning> {
        let code = &self.production.code;
        let mut warnings = Vec::new();
        let is_inferred =
            |ty: Option<TypeIndex>| ty.is_none_or(|ty| self.grammar.types[ty].purpose == Purpose::Inferred);
        let infers = code.values.enumerated().any(|(value, it)| is_inferred(it.ty) && self.later_use(value).is_some());
        for (user, statement) in code.statements.enumerated() {
            let neighbours = code.statements.enumerated().filter(|&(other, neighbour)| {
                let is_around = code.items(neighbour.origin).any(|item| item.is_unique_item() && item.is_rule());
                let is_beside = self.places[other] == self.places[user];
                neighbour.origin != statement.origin
                    && if is_around { is_beside || infers } else { is_beside && other < user }
            });
            for variable in statement.variables.iter().filter(|variable| variable.meaning == Meaning::Item) {
                let Identifier { text, span } = &variable.name;
                let declares = |block: Origin| code.items(block).any(|item| item.declares(text) == Some(true));
                if !declares(statement.origin) && neighbours.clone().any(|(_, neighbour)| declares(neighbour.origin)) {
                    let message = format!(
                        "`{text}` may mean the item of the block beside this one; rename that, or declare it outside the grammar"
                    );
                    warnings.push(Warning { span: *span, kind: WarningKind::AmbiguousName, message });
                }
            }
        }
        warnings
    }

    /// `statement` does `verb` to `subject` after `missed`.
    pub fn too_late(&self, statement: StatementIndex, verb: &str, subject: Subject, missed: Successor) -> Warning {
        let (code, name) = (&self.production.code, self.name(subject));
        let problem = match (missed, subject.value().and_then(|value| code.values[value].attribute())) {
            (Successor::Statement(other), _) => format!("this {verb} `{name}`, but runs after {}", self.quote(other)),
            (Successor::Heir(_), Some((Owner::Body(heir), _))) => {
                format!("this {verb} `{name}`, but runs after `{}` has used it", self.production.occurrences[heir].name)
            }
            (Successor::Heir(_), _) => format!("this {verb} `{name}` after it has been passed down"),
        };
        self.warning(statement, problem)
    }

    /// `above` reads `subject` after `below` may have changed it.
    pub fn overtaken(&self, above: StatementIndex, subject: Subject, below: StatementIndex) -> Warning {
        let (name, below) = (self.name(subject), self.quote(below));
        self.warning(above, format!("this reads `{name}`, but runs after {below}, and that may change it"))
    }

    fn name(&self, subject: Subject) -> String {
        match subject {
            Subject::Value(value) => self.production.code.values[value].name.clone(),
            Subject::Parameter(parameter) => self.grammar.header.parameters[parameter.index()].name.to_string(),
        }
    }

    /// A parameter is shared with every other production, so its rules are never moved for its sake.
    fn parameter_out_of_order(&self, subject: Subject, order: &[Placed]) -> Option<Warning> {
        let effect = |statement: StatementIndex| subject.effect(&self.production.code.statements[statement]);
        let is_evident = |statement: StatementIndex| effect(statement) >= Some(Effect::Evident);
        let mut trades = self.trades(order);
        trades.retain(|&(above, below)| effect(above).is_some() && effect(below).is_some());
        if let Some(&(above, below)) = trades.iter().find(|&&(above, _)| is_evident(above)) {
            return Some(self.too_late(above, "may change", subject, Successor::Statement(below)));
        }
        let &(above, below) = trades.iter().find(|&&(_, below)| is_evident(below))?;
        Some(self.overtaken(above, subject, below))
    }

    /// The statement, shortened, and why it runs early.
    fn quote(&self, statement: StatementIndex) -> String {
        const MAX_LENGTH: usize = 60;
        let mut text = self.production.code.show(statement);
        if let Some((cut, _)) = text.char_indices().nth(MAX_LENGTH) {
            text.replace_range(cut.., "...");
        }
        match self.production.occurrences.iter().find(|symbol| symbol.place >= self.places[statement]) {
            Some(symbol) => format!("`{text}`, which is needed before `{}`", symbol.written),
            None => format!("`{text}`, which it needs"),
        }
    }

    fn warning(&self, statement: StatementIndex, problem: String) -> Warning {
        let span = self.production.code.statements[statement].location.first;
        Warning { span, kind: WarningKind::OutOfOrder, message: format!("{problem}; {ADVICE}") }
    }
}
