//! The user's Rust code, with the attributes in it resolved.

use super::indices::{AttributeIndex, OccurrenceIndex, ParameterIndex, StatementIndex, ValueIndex};
use super::statement::{Mention, Origin, Statement};
use super::types::TypeIndex;
use crate::rust::Initializer;
use crate::support::index::IndexVec;
use proc_macro2::Ident;
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    Head,
    Body(OccurrenceIndex),
}

#[derive(Clone)]
pub enum Role {
    Attribute(Owner, AttributeIndex),
    /// A name bound by a top-level `let`.
    Let {
        name: Ident,
        mutable: bool,
    },
    /// Where this attribute goes if it has to part from a cell that it shares; see `scheme/sharing/private_copies.rs`.
    PrivateCopy(ValueIndex),
    /// An attribute that nothing reads: one under a repetition, or one that is declared for the whole grammar.
    Uncollected,
}

#[derive(Clone)]
pub struct Value {
    /// As the user writes it: `R1.acc`.
    pub name: String,
    pub role: Role,
    /// As the code sees it, so an `Option` under `?`. A `let` may have none until it is laid out.
    pub ty: Option<TypeIndex>,
}

impl Value {
    pub fn attribute(&self) -> Option<(Owner, AttributeIndex)> {
        match self.role {
            Role::Attribute(owner, attribute) => Some((owner, attribute)),
            _ => None,
        }
    }

    pub fn is_let(&self) -> bool {
        matches!(self.role, Role::Let { .. })
    }
}

/// The code of one production or token.
#[derive(Clone, Default)]
pub struct Code {
    pub values: IndexVec<ValueIndex, Value>,
    pub statements: IndexVec<StatementIndex, Statement>,
    /// The statements that each tuple has been split into, in their written order.
    pub split_tuples: Vec<Vec<StatementIndex>>,
}

impl Code {
    /// The parameters that it names, some perhaps twice.
    pub fn parameters(&self) -> impl Iterator<Item = ParameterIndex> {
        self.statements.iter().flat_map(Statement::parameters)
    }

    /// A macro may hide a `?`.
    pub fn may_fail(&self) -> bool {
        self.statements.iter().any(|statement| statement.fallible || statement.has_macro)
    }

    /// The items of an action, or of `where`.
    pub fn items(&self, origin: Origin) -> impl Iterator<Item = &Statement> + Clone {
        self.statements.iter().filter(move |statement| statement.origin == origin && statement.is_item())
    }

    pub fn move_last_statement_first(&mut self) {
        let mut statements = self.statements.to_vec();
        statements.rotate_right(1);
        statements.iter_mut().flat_map(|statement| &mut statement.macro_definitions).for_each(|index| index.0 += 1);
        self.statements = statements.into_iter().collect();
    }

    /// `removed` must be sorted.
    pub fn remove_statements(&mut self, removed: &[StatementIndex]) -> Vec<Statement> {
        if removed.is_empty() {
            return Vec::new();
        }
        let taken = removed.iter().map(|&index| self.statements[index].clone()).collect();
        let kept = self.statements.enumerated().filter(|(index, _)| !removed.contains(index));
        self.statements = kept.map(|(_, statement)| statement.clone()).collect();
        let definitions = self.statements.iter_mut().map(|statement| &mut statement.macro_definitions);
        for indices in definitions.chain(&mut self.split_tuples) {
            indices.retain(|index| !removed.contains(index));
            indices.iter_mut().for_each(|index| index.0 -= removed.partition_point(|it| it < index) as u32);
        }
        taken
    }

    pub fn private_copy_of(&self, value: ValueIndex) -> Option<ValueIndex> {
        self.values.indices().find(|&private_copy| self.original_of(private_copy) == Some(value))
    }

    /// The copy that `private_copy` belongs to.
    pub fn original_of(&self, private_copy: ValueIndex) -> Option<ValueIndex> {
        if let Role::PrivateCopy(copy) = self.values[private_copy].role { Some(copy) } else { None }
    }

    pub fn value_of(&self, owner: Owner, attribute: AttributeIndex) -> Option<ValueIndex> {
        self.values.indices().find(|&value| self.values[value].attribute() == Some((owner, attribute)))
    }

    /// A statement as it was written.
    pub fn show(&self, statement: StatementIndex) -> String {
        self.statements[statement].show(&|mention| self.values[mention.value].name.clone())
    }

    /// The first statement that defines `value`.
    pub fn definer(&self, value: ValueIndex) -> Option<StatementIndex> {
        self.statements.indices().find(|&statement| self.statements[statement].defines(value))
    }

    pub fn reads(&self) -> impl Iterator<Item = &Mention> {
        self.statements.iter().flat_map(|statement| &statement.reads)
    }

    /// What the `let` of `value` holds, if it is a `let`.
    pub fn initializer(&self, value: ValueIndex) -> Option<Initializer> {
        let definer = self.definer(value).filter(|_| self.values[value].is_let())?;
        Some(self.statements[definer].as_let()?.initializer)
    }

    /// Where `value` is defined, or else first read.
    pub fn first_mention(&self, value: ValueIndex) -> Option<&Mention> {
        let defines = self.statements.iter().flat_map(|statement| &statement.defines);
        defines.chain(self.reads()).find(|mention| mention.value == value)
    }

    /// The attributes that `target` is computed from, each at the end of a path through `let`s.
    pub fn attribute_sources(&self, target: ValueIndex) -> Vec<Vec<Mention>> {
        let (mut paths, mut seen) = (Vec::<Vec<Mention>>::new(), vec![target]);
        let mut pending = VecDeque::from([(target, Vec::new())]);
        while let Some((value, path)) = pending.pop_front() {
            for read in self.sources(value) {
                if !seen.contains(&read.value) {
                    seen.push(read.value);
                    let path = [&path[..], &[read]].concat();
                    if self.values[read.value].is_let() {
                        pending.push_back((read.value, path))
                    } else {
                        paths.push(path)
                    }
                }
            }
        }
        paths
    }

    /// What the definition of `value` reads.
    pub fn sources(&self, value: ValueIndex) -> Vec<Mention> {
        let Some(statement) = self.definer(value).map(|definer| &self.statements[definer]) else { return Vec::new() };
        // A compound statement may read back what it has just assigned.
        let reads_back = |read: &Mention| statement.assignment().is_none() && statement.defines(read.value);
        statement.reads.iter().filter(|read| !reads_back(read)).copied().collect()
    }
}
