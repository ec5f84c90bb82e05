//! Ties each free name of a production's code to its `let`, its parameter or its macro.

use super::scope::Scope;
use crate::grammar::{Meaning, Mention, ParameterIndex, Role, Statement, StatementIndex, ValueIndex, Variable};
use crate::rust::{Effect, Handling, Identifier, Initializer, NamePosition, StatementKind, Usage};
use crate::support::diagnostic::{Warning, WarningKind};
use crate::support::graph::reachable;
use crate::support::index::Idx;
use proc_macro2::TokenStream;
use quote::quote;

/// A name that a top-level `let` binds.
struct LetName {
    value: ValueIndex,
    name: Identifier,
    statement: StatementIndex,
}

impl Scope<'_, '_> {
    /// Runs once every statement is there.
    pub fn resolve_variables(&mut self) {
        let lets = self.let_names();
        for index in self.code.statements.indices() {
            let mut variables = std::mem::take(&mut self.code.statements[index].variables);
            for variable in &mut variables {
                variable.meaning = self.meaning(&variable.name, index, &lets);
            }
            self.code.statements[index].variables = variables;
        }
        self.resolve_forwards(&lets);
        for index in self.code.statements.indices() {
            let hidden = self.hidden_unless_configured(index, &lets);
            let statement = &mut self.code.statements[index];
            statement.variables.extend(hidden.iter().cloned());
            statement.hidden_unless_configured = hidden;
            let reads: Vec<Mention> = statement.variables.iter().filter_map(mention_of_let).collect();
            statement.reads.extend(reads);
        }
        self.charge_macros_to_callers();
        self.type_lets();
    }

    fn let_names(&self) -> Vec<LetName> {
        let let_name = |value: ValueIndex| match &self.code.values[value].role {
            Role::Let { name, .. } => Some(LetName { value, name: name.into(), statement: self.code.definer(value)? }),
            _ => None,
        };
        self.code.values.indices().filter_map(let_name).collect()
    }

    /// What `name` means in the statement `user`, by Rust's scopes.
    fn meaning(&self, name: &Identifier, user: StatementIndex, lets: &[LetName]) -> Meaning {
        if let Some(earlier) = lets.iter().rfind(|candidate| candidate.statement < user && candidate.name.is_same(name))
        {
            return Meaning::Let(earlier.value);
        }
        let parameters = &self.resolver.grammar.header.parameters;
        match parameters.iter().position(|parameter| name.is_same(&(&parameter.name).into())) {
            Some(position) if !self.is_item(name, user) => Meaning::Parameter(ParameterIndex::new(position)),
            _ => Meaning::Item,
        }
    }

    /// Whether the block of `user` declares an item called `name`.
    fn is_item(&self, name: &Identifier, user: StatementIndex) -> bool {
        self.code.items(self.code.statements[user].origin).any(|item| item.declares(&name.text) == Some(true))
    }

    /// Where its `#[cfg]` removes a `let`, its names keep their earlier meanings. So it needs those,
    /// unless another `let` then takes its place.
    fn hidden_unless_configured(&self, index: StatementIndex, lets: &[LetName]) -> Vec<Variable> {
        let condition = |statement: StatementIndex| self.code.statements[statement].as_let()?.condition.as_ref();
        let Some(own_condition) = condition(index) else { return Vec::new() };
        let hidden = lets.iter().filter(|own| own.statement == index).map(|own| {
            let next = lets.iter().find(|next| next.statement > index && next.name.is_same(&own.name));
            let next_condition = next.and_then(|next| condition(next.statement));
            let mut variables = self.code.statements.iter().flat_map(|statement| &statement.variables);
            let is_used = variables.any(|variable| variable.meaning == Meaning::Let(own.value));
            let is_replaced = !is_used && next_condition.is_some_and(|next| are_opposites(own_condition, next));
            Variable {
                meaning: if is_replaced { Meaning::Item } else { self.meaning(&own.name, index, lets) },
                ..Variable::new(own.name.clone(), Handling::BORROW, Some(NamePosition::Operand))
            }
        });
        hidden.filter(|hidden| hidden.meaning != Meaning::Item).collect()
    }

    /// Rules have no order of their own, so one may use a `let` that is written after it.
    fn resolve_forwards(&mut self, lets: &[LetName]) {
        for user in self.code.statements.indices() {
            for position in 0..self.code.statements[user].variables.len() {
                let statement = &self.code.statements[user];
                let variable = &statement.variables[position];
                let later = lets.iter().find(|later| later.statement > user && later.name.is_same(&variable.name));
                let is_open = statement.is_rule() && variable.meaning == Meaning::Item;
                let Some(later) = later.filter(|_| is_open && !self.is_item(&variable.name, user)) else { continue };
                // Of all that lies outside the grammar, a `let` can hide only a function.
                let is_called = variable.position == Some(NamePosition::Callee);
                if self.needs(later.statement, user) || (is_called && !self.may_be_called(later)) {
                    continue;
                }
                if is_called || self.is_closure(later) {
                    self.resolver.diagnostics.warnings.push(use_before_let(&variable.name));
                }
                self.code.statements[user].variables[position].meaning = Meaning::Let(later.value);
            }
        }
    }

    /// Whether `statement` uses a `let` of `earlier`, perhaps through other `let`s.
    fn needs(&self, statement: StatementIndex, earlier: StatementIndex) -> bool {
        let definers = |user: StatementIndex| {
            let lets = self.code.statements[user].variables.iter().filter_map(mention_of_let);
            lets.filter_map(|read| self.code.definer(read.value)).filter(|&definer| definer < user).collect()
        };
        reachable([statement], self.code.statements.len(), definers).contains(&earlier)
    }

    fn is_closure(&self, name: &LetName) -> bool {
        let details = self.code.statements[name.statement].as_let();
        details.is_some_and(|details| details.initializer == Initializer::Closure)
    }

    /// False if it is no closure, and the code after it uses it but never calls it.
    fn may_be_called(&self, name: &LetName) -> bool {
        let later = self.code.statements.iter().skip(name.statement.index() + 1);
        let uses: Vec<&Variable> = later
            .flat_map(|statement| &statement.variables)
            .filter(|variable| variable.meaning == Meaning::Let(name.value))
            .collect();
        self.is_closure(name)
            || uses.is_empty()
            || uses.iter().any(|variable| variable.position == Some(NamePosition::Callee))
    }

    /// What the body of a `macro_rules!` names is used where the macro is called.
    fn charge_macros_to_callers(&mut self) {
        let is_definition = |statement: &Statement| matches!(statement.kind, StatementKind::MacroDefinition(_));
        if !self.code.statements.iter().any(is_definition) {
            return;
        }
        let written = self.code.statements.clone();
        for (caller, statement) in written.enumerated().filter(|(_, statement)| !is_definition(statement)) {
            let called_by = |statement: &Statement| -> Vec<StatementIndex> {
                statement.called_macros.iter().filter_map(|name| self.macro_definition(name, caller)).collect()
            };
            let definitions = reachable(called_by(statement), written.len(), |macro_| called_by(&written[macro_]));
            definitions.iter().for_each(|&definition| self.code.statements[caller].absorb(&written[definition]));
            self.code.statements[caller].macro_definitions = definitions;
        }
        for definition in self.code.statements.iter_mut().filter(|statement| is_definition(statement)) {
            definition.defines.clear();
            definition.reads.clear();
            definition.variables.clear();
        }
    }

    /// The nearest definition of the macro `name` in the block of `caller`, if there is one.
    fn macro_definition(&self, name: &str, caller: StatementIndex) -> Option<StatementIndex> {
        let statements = &self.code.statements;
        let mut candidates = statements.indices().filter(|&index| {
            statements[index].origin == statements[caller].origin
                && matches!(&statements[index].kind, StatementKind::MacroDefinition(own) if own == name)
        });
        let earlier = candidates.clone().rfind(|&index| index < caller);
        earlier.or(candidates.next().filter(|_| statements[caller].is_rule()))
    }
}

/// Whether one predicate is spelled as the `not` of the other.
fn are_opposites(one: &TokenStream, other: &TokenStream) -> bool {
    let negates = |one: &TokenStream, other: &TokenStream| {
        quote!(not(#one)).to_string().replace(' ', "") == other.to_string().replace(' ', "")
    };
    negates(one, other) || negates(other, one)
}

fn mention_of_let(variable: &Variable) -> Option<Mention> {
    let Meaning::Let(value) = variable.meaning else { return None };
    // Only its `let` defines a variable.
    let handling = match variable.handling.usage {
        Usage::Define => Handling { usage: Usage::Change, effect: Effect::Certain },
        _ => variable.handling,
    };
    Some(Mention::new(value, variable.name.span.into(), handling))
}

fn use_before_let(name: &Identifier) -> Warning {
    let Identifier { text, span } = name;
    let message = format!(
        "this means the `let {text}` that is written below it, and not a function of that name; write the `let` \
        first, or rename it"
    );
    Warning { span: *span, kind: WarningKind::AmbiguousName, message }
}
