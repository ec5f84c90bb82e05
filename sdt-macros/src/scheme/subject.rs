//! The values and the parameters, as what statements have in common.

use crate::grammar::{Code, Grammar, Meaning, ParameterIndex, Role, Statement, ValueIndex};
use crate::rust::{Effect, Holdings, Usage};
use crate::support::index::Idx;
use std::collections::BTreeSet;

/// What two statements can both name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    Value(ValueIndex),
    Parameter(ParameterIndex),
}

impl Subject {
    pub fn value(self) -> Option<ValueIndex> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    /// Those that `statement` names, other than to define them.
    pub fn all_of(statement: &Statement) -> BTreeSet<Self> {
        let values = statement.reads.iter().map(|read| Self::Value(read.value));
        values.chain(statement.parameters().map(Self::Parameter)).collect()
    }

    /// What its name means, unless it is an attribute.
    pub fn meaning(self) -> Meaning {
        match self {
            Self::Value(value) => Meaning::Let(value),
            Self::Parameter(parameter) => Meaning::Parameter(parameter),
        }
    }

    /// The most that the spelling of `statement` says it does to this, if it names it.
    pub fn effect(self, statement: &Statement) -> Option<Effect> {
        let uses = statement.variables.iter().filter(|variable| variable.meaning == self.meaning());
        self.value().map_or(uses.map(|variable| variable.handling.effect).max(), |value| statement.effect_on(value))
    }

    /// Whether `statement` may move it, or match it.
    pub fn is_used_whole(self, statement: &Statement) -> bool {
        let uses = statement.variables.iter().filter(|variable| variable.meaning == self.meaning());
        let reads = statement.reads.iter().filter(|read| Self::Value(read.value) == self);
        uses.map(|variable| variable.handling.usage)
            .chain(reads.map(|read| read.usage))
            .any(|usage| usage == Usage::Use)
    }

    /// Whether its declaration lets code take a `&mut` to it.
    pub fn is_mutable(self, grammar: &Grammar, code: &Code) -> bool {
        self.holdings(grammar, code).mutable_reference
            || match self {
                Self::Value(value) => match code.values[value].role {
                    Role::Let { mutable, .. } => mutable,
                    _ => code.values[value].ty.is_some_and(|ty| !grammar.types[ty].is_shared_reference()),
                },
                Self::Parameter(parameter) => grammar.header.parameters[parameter.index()].mutable,
            }
    }

    /// What its declared type shows.
    pub fn holdings(self, grammar: &Grammar, code: &Code) -> Holdings {
        match self {
            Self::Value(value) => code.values[value].ty.map(|ty| grammar.types[ty].holdings).unwrap_or_default(),
            Self::Parameter(parameter) => Holdings::of(&grammar.header.parameters[parameter.index()].ty),
        }
    }

    /// This and what it is made from, as far as those may have a cell that it then shares.
    pub fn sources(self, grammar: &Grammar, code: &Code) -> BTreeSet<Self> {
        let (mut sources, mut pending) = (BTreeSet::new(), vec![self]);
        while let Some(next) = pending.pop() {
            let ty = next.value().and_then(|value| code.values[value].ty);
            if !ty.is_some_and(|ty| grammar.types[ty].is_inert()) && sources.insert(next) {
                let definer = next.value().and_then(|value| code.definer(value));
                pending.extend(definer.into_iter().flat_map(|definer| Self::all_of(&code.statements[definer])));
            }
        }
        sources
    }
}
