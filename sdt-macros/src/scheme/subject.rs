//! The values and the parameters, as what statements have in common.

use crate::grammar::{Code, Grammar, Meaning, ParameterIndex, Statement, ValueIndex};
use crate::rust::Effect;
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
