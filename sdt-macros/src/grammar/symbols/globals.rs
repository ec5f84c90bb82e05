//! `auto inh name: Type;` for the whole grammar. Every nonterminal gets the attribute, and loses it again unless
//! something in it or below it reads that.

use super::declare::Resolver;
use crate::grammar::{
    AttributeIndex, Code, Grammar, Meaning, Origin, Owner, Piece, Role, Soundness, Statement, StatementIndex,
    ValueIndex, Variable, anywhere,
};
use crate::rust::{Effect, Usage};
use crate::support::cfg::{Symbol, TerminalIndex};
use crate::support::index::IndexVec;
use crate::support::tokens::{Peek, name_of};
use crate::syntax::AttributeDeclaration;
use proc_macro2::Delimiter;

/// What becomes of a written rule for a global attribute that nothing reads.
#[derive(Clone, Copy, PartialEq)]
pub enum UnreadRules {
    Dropped,
    /// It may be there so that its marker is the same as that of another production.
    Kept,
    /// The supplied copies too, since markers are the same only if those link their attributes.
    KeptWithCopies,
}

impl Resolver<'_> {
    /// Reports what is wrong with each declaration once, and not for every nonterminal.
    pub fn declare_globals(&mut self, declared: &[AttributeDeclaration]) {
        for attribute in declared {
            let (count, holder) = (self.diagnostics.errors.len(), Symbol::Terminal(TerminalIndex::ERROR));
            self.declare_attributes(holder, std::slice::from_ref(attribute));
            if self.diagnostics.errors.len() == count {
                self.global_attributes.push(attribute.clone());
            } else {
                self.grammar.header.is_sound = false;
            }
        }
    }

    /// The attributes of a nonterminal: the global ones whose names it leaves free, and then its `own`.
    pub fn declare_with_globals(&mut self, symbol: Symbol, own: &[AttributeDeclaration]) -> Vec<AttributeIndex> {
        let is_free = |global: &&AttributeDeclaration| own.iter().all(|it| name_of(&it.name) != name_of(&global.name));
        let globals: Vec<_> = self.global_attributes.iter().filter(is_free).cloned().collect();
        let attributes = self.declare_attributes(symbol, &[&globals[..], own].concat());
        attributes.iter().take(globals.len()).for_each(|&global| self.grammar.attributes[global].is_global = true);
        attributes
    }

    pub fn drop_unread_globals(&mut self, unread_rules: UnreadRules) {
        if self.global_attributes.is_empty() {
            return;
        }
        let needs = Needs::new(&self.grammar, unread_rules);
        let is_needed = &needs.is_needed;
        for (_, error) in self.missing_rules.drain(..).filter(|&(attribute, _)| is_needed[attribute]) {
            self.diagnostics.error(error);
        }

        for production in self.grammar.productions.iter_mut() {
            let code = &mut production.code;
            let unread: Vec<StatementIndex> =
                code.statements.indices().filter(|&it| needs.is_unread(code, &code.statements[it])).collect();
            self.grammar.has_dropped_rules |=
                code.remove_statements(&unread).iter().any(|it| it.origin == Origin::Rule);
            for value in code.values.indices() {
                let Some((owner, attribute)) = code.values[value].attribute() else { continue };
                if !is_needed[attribute] {
                    code.values[value].role = Role::Uncollected;
                } else if self.grammar.attributes[attribute].is_global
                    && owner != Owner::Head
                    && code.definer(value).is_none()
                {
                    production.soundness = production.soundness.min(Soundness::Incomplete);
                }
            }
        }
        for nonterminal in self.grammar.nonterminals.iter_mut() {
            nonterminal.attributes.retain(|&attribute| is_needed[attribute]);
        }
    }
}

/// What is known while the needed attributes are worked out.
struct Needs {
    is_needed: IndexVec<AttributeIndex, bool>,
    unread_rules: UnreadRules,
}

impl Needs {
    /// The least set with every attribute that is not global, and all that a statement which stays names.
    fn new(grammar: &Grammar, unread_rules: UnreadRules) -> Self {
        let is_needed = grammar.attributes.map(|attribute| !attribute.is_global);
        let (mut needs, mut changed) = (Self { is_needed, unread_rules }, true);
        while std::mem::take(&mut changed) {
            for code in grammar.productions.iter().rev().map(|production| &production.code) {
                for statement in code.statements.iter() {
                    if needs.is_unread(code, statement) {
                        continue;
                    }
                    for mention in statement.reads.iter().chain(&statement.defines) {
                        if let Some((_, attribute)) = code.values[mention.value].attribute() {
                            changed |= !std::mem::replace(&mut needs.is_needed[attribute], true);
                        }
                    }
                }
            }
        }
        needs
    }

    /// Whether `statement` is a rule for attributes that are not needed, and plainly does nothing else.
    fn is_unread(&self, code: &Code, statement: &Statement) -> bool {
        let is_dropped = |value: ValueIndex| code.values[value].attribute().is_some_and(|(_, it)| !self.is_needed[it]);
        let may_go = match self.unread_rules {
            UnreadRules::Dropped => statement.is_rule(),
            UnreadRules::Kept => statement.origin == Origin::Supplied,
            UnreadRules::KeptWithCopies => false,
        };
        may_go
            && !statement.defines.is_empty()
            && statement.defines.iter().all(|defined| is_dropped(defined.value))
            && !statement.fallible
            && statement.reporter().is_none()
            && !may_have_effects(statement)
            && statement.reads.iter().all(|read| read.effect < Effect::Likely)
    }
}

/// Whether it names a parameter, or calls a macro or a function other than a method or a constructor.
fn may_have_effects(statement: &Statement) -> bool {
    let is_call = |pieces: &[Piece], index: usize| {
        let is_function = |name: String| name.starts_with(char::is_lowercase) && name != "new" && name != "default";
        let has_arguments = matches!(pieces.get(index + 1), Some(Piece::Group(group, _)) if group.delimiter() == Delimiter::Parenthesis);
        (has_arguments || (pieces.is_operator(index + 1, "::") && pieces.punct(index + 3) == Some('<')))
            && !pieces.follows(index, ".")
            && pieces.ident(index).is_some_and(|name| is_function(name.to_string()))
    };
    let calls_item =
        |variable: &Variable| variable.meaning == Meaning::Item && variable.handling.usage == Usage::Borrow;
    statement.parameters().next().is_some()
        || statement.called_macros.iter().any(|name| name != "vec")
        || statement.variables.iter().any(calls_item)
        || anywhere(&statement.pieces, &is_call)
}
