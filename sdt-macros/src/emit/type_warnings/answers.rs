//! Each fact as an expression of the type `Yes` or `No`.

use super::probes::{Capture, Probes};
use crate::grammar::StatementIndex;
use crate::rust::Effect;
use crate::scheme::{Fact, Subject};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

pub fn not(answer: TokenStream) -> TokenStream {
    quote!(#answer.select(__sdt::No, __sdt::Yes))
}

pub fn and(one: TokenStream, other: impl ToTokens) -> TokenStream {
    quote!(#one.select(#other, __sdt::No))
}

fn or(one: TokenStream, other: TokenStream) -> TokenStream {
    quote!(#one.select(__sdt::Yes, #other))
}

fn known(holds: bool) -> TokenStream {
    if holds { quote!(__sdt::Yes) } else { quote!(__sdt::No) }
}

fn has_cell(question: TokenStream) -> TokenStream {
    and(not(quote!(#question.sdt_is_ref_unwind_safe())), not(quote!(#question.sdt_is_sync())))
}

/// Whether it holds a `&mut`, or a pointer to a cell.
fn can_change_others(question: TokenStream) -> TokenStream {
    not(quote!(#question.sdt_is_unwind_safe()))
}

impl Probes<'_> {
    /// Where the code cannot be copied for rustc to look at, any call is taken for a change.
    pub fn answer(&mut self, fact: Fact) -> TokenStream {
        self.ask(fact).unwrap_or_else(|| match fact {
            Fact::BorrowsMutably(statement, subject) | Fact::Changes(statement, subject) => {
                known(subject.effect(&self.code.statements[statement]) > Some(Effect::Cloned))
            }
            _ => known(false),
        })
    }

    fn ask(&mut self, fact: Fact) -> Option<TokenStream> {
        Some(match fact {
            Fact::HasCell(subject) => has_cell(self.whole(subject)?),
            Fact::WritesCell(statement, subject) => has_cell(self.written(statement, subject)?),
            Fact::ReachesCell(statement, subject) => has_cell(self.reached(statement, subject)?),
            Fact::BorrowsMutably(statement, subject) if self.can_watch(statement) => {
                can_change_others(self.closure(statement, subject, Capture::Watched)?)
            }
            Fact::BorrowsMutably(statement, subject) | Fact::Changes(statement, subject) => {
                self.changes(statement, subject)?
            }
            Fact::IsGuard(subject) => {
                let is_pointer = self.implements(subject, &quote!(sdt_implements_deref))?;
                let has_destructor = and(self.implements(subject, &quote!(sdt_implements_drop))?, not(is_pointer));
                // A struct around a guard shows no `Drop`, but it holds what the guard changes.
                let is_copy = self.implements(subject, &quote!(sdt_implements_copy))?;
                let needs_no_drop = or(is_copy, self.implements(subject, &quote!(sdt_is_reference))?);
                or(has_destructor, and(can_change_others(self.declared(subject)?), not(needs_no_drop)))
            }
            Fact::IsLock(subject) => {
                let declared = self.declared(subject)?;
                and(self.implements(subject, &quote!(sdt_implements_deref))?, not(quote!(#declared.sdt_is_send())))
            }
        })
    }

    fn implements(&mut self, subject: Subject, question: &TokenStream) -> Option<TokenStream> {
        self.expression(subject, &quote!(__sdt::Question::about(&__subject).#question())).map(has_cell)
    }

    /// Only a direct capture shows a `&mut` that is moved or matched, or that a macro takes. But a `&` to a cell or a
    /// `dyn` looks the same in it, so for such a type that much is assumed wherever it could be.
    fn changes(&mut self, statement: StatementIndex, subject: Subject) -> Option<TokenStream> {
        let (grammar, can_watch) = (self.emitter.grammar, self.can_watch(statement));
        let is_handed_on = subject.is_used_whole(&self.code.statements[statement]);
        let is_assumed = match can_watch {
            true => is_handed_on && subject.holdings(grammar, self.code).mutable_reference,
            false => subject.is_mutable(grammar, self.code),
        };
        let declared = self.declared(subject)?;
        let is_believed = or(quote!(#declared.sdt_is_ref_unwind_safe()), known(is_assumed));
        let direct = and(is_believed, can_change_others(self.closure(statement, subject, Capture::Direct)?));
        Some(if can_watch { or(self.ask(Fact::BorrowsMutably(statement, subject))?, direct) } else { direct })
    }
}
