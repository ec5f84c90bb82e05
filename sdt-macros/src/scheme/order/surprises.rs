//! Warns where the statements of `where` do not run in the order that they are written in, and
//! that may change what they compute.

use super::changes::changes;
use super::placement::{Placement, runs_before};
use super::sequences::{Link, Sequence, Strength, Successor, written_rules};
use crate::grammar::{Meaning, Origin, Owner, ParameterIndex, Purpose, StatementIndex, TypeIndex, ValueIndex};
use crate::rust::{Effect, Identifier};
use crate::scheme::model::Doubt;
use crate::scheme::model::Placed;
use crate::support::diagnostic::{Warning, WarningKind};
use crate::support::index::Idx;

const ADVICE: &str = "to choose where a statement runs, put it in an action: `{ ... }` in the body";

impl Placement<'_> {
    /// At most one warning for each value and each parameter.
    pub fn surprises(&self, sequences: &[Sequence], order: &[Placed]) -> Vec<Warning> {
        let of_value = |sequence: &Sequence| {
            let is_reported = |link: &&Link| matches!(link.strength, Strength::Required | Strength::Reported);
            let broken = sequence.links.iter().filter(is_reported).find(|link| !self.holds(link, order))?;
            let code = &self.production.code;
            let verb = match code.statements[broken.first].effect_on(sequence.value) {
                _ if !changes(&self.grammar.types, code, broken.first, sequence.value) => {
                    if code.statements[broken.first].is_check() { "checks" } else { "reads" }
                }
                Some(Effect::Certain) => "changes",
                _ => "may change",
            };
            Some(self.warning(broken.first, self.too_late(verb, sequence.value, broken.then)))
        };
        let parameters = (0..self.grammar.header.parameters.len()).map(ParameterIndex::new);
        let of_parameters = parameters.filter_map(|parameter| self.parameter_out_of_order(parameter, order));
        let mut of_values: Vec<(ValueIndex, Warning)> =
            sequences.iter().filter_map(|own| Some((own.value, of_value(own)?))).collect();
        of_values.dedup_by_key(|(value, _)| *value);
        of_values.into_iter().map(|(_, warning)| warning).chain(of_parameters).chain(self.leaked_items()).collect()
    }

    /// The calls that would have been out of order if they took `&mut self`, which only rustc knows.
    pub fn doubts(&self, sequences: &[Sequence], order: &[Placed]) -> Vec<Doubt> {
        let code = &self.production.code;
        let mut doubts = Vec::new();
        for statement in written_rules(&self.production.code) {
            for read in code.statements[statement].reads.iter().filter(|read| !code.values[read.value].is_let()) {
                if !matches!(read.effect, Effect::Possible | Effect::Tried) {
                    continue;
                }
                let mut links =
                    sequences.iter().filter(|sequence| sequence.value == read.value).flat_map(|own| &own.links);
                if links.any(|link| link.first == statement && matches!(link.then, Successor::Heir(_))) {
                    continue;
                }
                let heir = self.deadline(read.value).filter(|&place| place < self.places[statement]);
                let reader = written_rules(&self.production.code).find(|&later| {
                    let reads_it = code.statements[later].effect_on(read.value).is_some();
                    later > statement && reads_it && runs_before(order, later, statement)
                });
                if let Some(missed) = heir.map(Successor::Heir).or(reader.map(Successor::Statement)) {
                    let message = format!("{}; {ADVICE}", self.too_late("may change", read.value, missed));
                    doubts.push(Doubt { statement, value: read.value, span: read.location.first, message });
                }
            }
        }
        doubts
    }

    /// The blocks at one place share a function, so one may see the items of another. So do those of a production
    /// in which rustc infers the type of a `let`.
    fn leaked_items(&self) -> Vec<Warning> {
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

    fn too_late(&self, verb: &str, value: ValueIndex, missed: Successor) -> String {
        let code = &self.production.code;
        let name = &code.values[value].name;
        match (missed, code.values[value].attribute()) {
            (Successor::Statement(other), _) => format!("this {verb} `{name}`, but runs after {}", self.quote(other)),
            (Successor::Heir(_), Some((Owner::Body(heir), _))) => {
                format!("this {verb} `{name}`, but runs after `{}` has used it", self.production.occurrences[heir].name)
            }
            (Successor::Heir(_), _) => format!("this {verb} `{name}` after it has been passed down"),
        }
    }

    /// A parameter is shared with every other production, so its rules are never moved for its sake.
    fn parameter_out_of_order(&self, parameter: ParameterIndex, order: &[Placed]) -> Option<Warning> {
        let declared = &self.grammar.header.parameters[parameter.index()];
        let effect = |statement: StatementIndex| {
            let variables = self.production.code.statements[statement].variables.iter();
            let uses = variables.filter(|variable| variable.meaning == Meaning::Parameter(parameter));
            uses.map(|variable| variable.handling.effect).max()
        };
        let may_change = |statement: StatementIndex| match effect(statement) {
            Some(Effect::Passed) => declared.can_change_when_passed(),
            Some(Effect::Possible | Effect::Tried) => declared.can_change(),
            // Behind a `&` it may still have a cell that its spelling does not show.
            Some(Effect::Likely | Effect::Certain) => true,
            Some(Effect::None | Effect::Unlikely) | None => false,
        };
        let users: Vec<StatementIndex> =
            written_rules(&self.production.code).filter(|&rule| effect(rule).is_some()).collect();
        let pairs = users.iter().flat_map(|&above| users.iter().map(move |&below| (above, below)));
        let swapped: Vec<_> =
            pairs.filter(|&(above, below)| above < below && runs_before(order, below, above)).collect();
        let name = &declared.name;
        if let Some(&(above, below)) = swapped.iter().find(|&&(above, _)| may_change(above)) {
            let below = self.quote(below);
            return Some(self.warning(above, format!("this may change `{name}`, but runs after {below}")));
        }
        let &(above, below) = swapped.iter().find(|&&(_, below)| may_change(below))?;
        let below = self.quote(below);
        Some(self.warning(above, format!("this reads `{name}`, but runs after {below}, and that may change it")))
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
