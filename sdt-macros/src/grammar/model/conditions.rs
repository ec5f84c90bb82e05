//! Conditions and counts. Each is an empty symbol of its body, and a statement that defines that symbol's answer.

use super::code::{Code, Owner};
use super::indices::{OccurrenceIndex, ParameterIndex, StatementIndex, ValueIndex};
use super::productions::{Grammar, Production};
use super::statement::{Meaning, Piece, Statement, Variable, anywhere};
use super::symbols::{AttributeKind, NonterminalKind};
use crate::rust::NamePosition;
use crate::support::cfg::{Symbol, TestKind};
use crate::support::diagnostic::Location;
use crate::support::tokens::Peek;

/// A condition or a count of one production.
#[derive(Clone, Copy)]
pub struct WrittenTest<'a> {
    pub kind: TestKind,
    pub occurrence: OccurrenceIndex,
    pub index: StatementIndex,
    pub statement: &'a Statement,
    pub location: Location,
}

impl TestKind {
    pub fn noun(self) -> &'static str {
        if self == Self::Condition { "condition" } else { "count" }
    }
}

impl Grammar {
    pub fn test_kind(&self, symbol: Symbol) -> Option<TestKind> {
        match self.nonterminals.get(symbol.nonterminal()?.0 as usize)?.kind {
            NonterminalKind::Test(kind) => Some(kind),
            _ => None,
        }
    }

    pub fn has_tests(&self) -> bool {
        self.nonterminals.iter().any(|nonterminal| matches!(nonterminal.kind, NonterminalKind::Test(_)))
    }

    /// Whose answer `statement` defines, if it is the code of a test.
    pub fn answered(&self, code: &Code, statement: &Statement) -> Option<OccurrenceIndex> {
        match self.kind_of(code, statement.defines.first()?.value)? {
            (Owner::Body(occurrence), AttributeKind::Answer) => Some(occurrence),
            _ => None,
        }
    }

    /// The statements of `code` that are not those of tests.
    pub fn without_tests<'a>(&'a self, code: &'a Code) -> impl Iterator<Item = &'a Statement> {
        code.statements.iter().filter(move |statement| self.answered(code, statement).is_none())
    }

    /// Those that the code of productions and of tokens names, other than in tests.
    pub fn parameters_of_symbols(&self) -> impl Iterator<Item = ParameterIndex> {
        let of_productions = self.productions.iter().map(|production| &production.code);
        let codes = of_productions.chain(self.terminals.iter().map(|terminal| &terminal.code));
        codes.flat_map(|code| self.without_tests(code)).flat_map(Statement::parameters)
    }

    pub fn tests_of<'a>(&'a self, production: &'a Production) -> impl Iterator<Item = WrittenTest<'a>> {
        production.code.statements.enumerated().filter_map(move |(index, statement)| {
            let occurrence = self.answered(&production.code, statement)?;
            let details = &production.occurrences[occurrence];
            let kind = self.test_kind(details.symbol)?;
            Some(WrittenTest { kind, occurrence, index, statement, location: details.location })
        })
    }

    /// `Text` or `Span` if the parser itself knows `value`, so that a test needs no value stack for it.
    pub fn known_to_parser(&self, production: &Production, value: ValueIndex) -> Option<AttributeKind> {
        self.kind_of(&production.code, value).map(|(_, kind)| kind).filter(|kind| kind.is_built_in())
    }
}

impl Statement {
    /// Where a test names the next token. A variable or a function of the user's keeps the name.
    pub fn lookahead(&self) -> Option<&Variable> {
        self.variables.iter().find(|variable| {
            variable.name.text == "lookahead"
                && variable.meaning == Meaning::Item
                && variable.position != Some(NamePosition::Callee)
        })
    }

    pub fn has_question_mark(&self) -> bool {
        anywhere(&self.pieces, &|pieces, index| pieces.punct(index) == Some('?'))
    }

    /// The expression of a test, after `answer =`.
    pub fn expression(&self) -> &[Piece] {
        self.pieces.get(2..).unwrap_or_default()
    }
}
