//! The body of a function: the user's statements, and what has to stand between them.

use super::bindings::{Mutability, binding};
use super::variables::Variables;
use crate::grammar::{Meaning, Origin, Role, Statement, StatementIndex, ValueIndex};
use crate::rust::StatementKind;
use crate::scheme::{Access, CopyEvent, Hidden, Input, PrivateCopies};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;

/// Writes statements in order.
pub struct Statements<'a> {
    pub variables: Variables<'a>,
    pub private_copies: &'a [PrivateCopies],
    pub hidden: &'a [Hidden],
    pub inputs: &'a [Input],
    pub outputs: &'a [ValueIndex],
    /// Whether the items of `where` are declared around the function, and not in it.
    pub has_items_around: bool,
}

impl Statements<'_> {
    /// `ending` comes last, and sees all their variables.
    pub fn write(
        &mut self,
        statements: &[StatementIndex],
        ending: impl FnOnce(&Variables<'_>) -> TokenStream,
    ) -> TokenStream {
        let code = self.variables.code;
        // Items get a Rust block, so that they mean nothing to the code before theirs.
        let (mut outer_blocks, mut block, mut entered) = (Vec::new(), TokenStream::new(), Vec::new());
        for root in self.loans() {
            let (loan, place) = (loan(root), self.variables.place(root, Span::call_site()));
            block.extend(quote!(let #loan = &#place;));
        }
        for &index in statements {
            let origin = code.statements[index].origin;
            if !entered.contains(&origin) && code.items(origin).next().is_some() {
                entered.push(origin);
                outer_blocks.push(std::mem::take(&mut block));
                if origin == Origin::Rule && !self.has_items_around {
                    block.extend(self.variables.items(origin));
                }
            }
            block.extend(self.statement(index));
        }
        block.extend(ending(&self.variables));
        outer_blocks.into_iter().rfold(block, |inner, outer| quote!(#outer { #inner }))
    }

    fn statement(&mut self, index: StatementIndex) -> TokenStream {
        let code = self.variables.code;
        let statement = &code.statements[index];
        let is_declared_elsewhere = match statement.kind {
            StatementKind::InnerAttribute => true,
            StatementKind::Item(_) | StatementKind::MacroDefinition(_) => statement.is_rule(),
            StatementKind::Let(_) | StatementKind::Other => false,
        };
        if is_declared_elsewhere {
            return TokenStream::new();
        }
        let private_copies = self.private_copies.iter().find(|private_copies| private_copies.statement == index);
        let mut tokens: TokenStream = private_copies
            .iter()
            .flat_map(|private_copies| &private_copies.events)
            .map(|&event| self.event(event))
            .collect();
        self.variables.private_copies =
            private_copies.map(|private_copies| private_copies.names.clone()).unwrap_or_default();
        self.variables.frozen = private_copies.map(|private_copies| private_copies.frozen.clone()).unwrap_or_default();
        self.variables.names = statement.variables.clone();

        // A macro sees only the variables that are declared before it is, so it is declared anew.
        for &definition in &statement.macro_definitions {
            tokens.extend(self.variables.statement(&code.statements[definition]));
        }
        tokens.extend(self.aliases(|hidden| hidden.meaning == Meaning::Item && binds_name(statement, hidden)));
        tokens.extend(self.placeholders(statement));
        // It may be changed only in another action.
        let is_handed_on = statement.defines.iter().any(|defined| {
            matches!(code.values[defined.value].role, Role::Let { mutable: true, .. })
                && self.outputs.contains(&defined.value)
        });
        tokens.extend(is_handed_on.then(|| quote!(#[allow(unused_mut)])));
        tokens.extend(self.variables.statement(statement));
        tokens.extend(self.aliases(|hidden| matches!(hidden.meaning, Meaning::Let(value) if statement.defines(value))));

        for &private_copy in private_copies.iter().flat_map(|private_copies| &private_copies.held) {
            let view = self.variables.view(private_copy);
            tokens.extend(quote_spanned!(view.span()=> let _ = &*#view;));
        }
        tokens
    }

    /// Where a `#[cfg]` removes a `let`, the stack still needs something under its names.
    fn placeholders(&self, statement: &Statement) -> Option<TokenStream> {
        let condition = statement.as_let()?.condition.as_ref()?;
        let names =
            statement.defines.iter().filter(|defined| self.outputs.contains(&defined.value)).filter_map(|defined| {
                let Role::Let { name, .. } = &self.variables.code.values[defined.value].role else { return None };
                (statement.hidden_by_condition(name) == Meaning::Item).then_some(name)
            });
        Some(names.map(|name| quote!(#[cfg(not(#condition))] #[allow(unused_variables)] let #name = ();)).collect())
    }

    /// Gives the hidden names that `is_due` a macro. By its hygiene, it will always mean what the
    /// name means here.
    fn aliases(&mut self, is_due: impl Fn(&Hidden) -> bool) -> TokenStream {
        let mut definitions = TokenStream::new();
        for hidden in self.hidden.iter().filter(|hidden| is_due(hidden)) {
            if self.variables.alias(&hidden.name, hidden.meaning).is_none() {
                let (alias, name) = (self.variables.next_alias(), hidden.name.ident());
                definitions.extend(quote!(macro_rules! #alias { () => { #name } }));
                self.variables.aliases.push((hidden.clone(), quote!((#alias!()))));
            }
        }
        definitions
    }

    /// The roots that have a private copy themselves, whose view hides their variable.
    fn loans(&self) -> BTreeSet<ValueIndex> {
        let events = self.private_copies.iter().flat_map(|private_copies| &private_copies.events);
        let originals = events.filter_map(|event| self.variables.code.original_of(event.private_copy()));
        originals.filter(|&value| self.variables.root(value) == value).collect()
    }

    fn event(&self, event: CopyEvent) -> TokenStream {
        let variables = &self.variables;
        let (private_copy, view) = (variables.generated(event.private_copy()), variables.view(event.private_copy()));
        let copy = variables.code.original_of(event.private_copy()).unwrap_or(event.private_copy());
        let root = match self.loans().contains(&variables.root(copy)) {
            true => {
                let loan = loan(variables.root(copy));
                quote!(*#loan)
            }
            false => variables.place(variables.root(copy), view.span()),
        };
        let open = |source: TokenStream| {
            let source = quote_spanned!(view.span()=> &#source);
            let value = quote!({
                use __sdt::{ViewCopy as _, ViewShared as _};
                (&__sdt::Probe(#source)).sdt_view(&mut #private_copy)
            });
            binding(Mutability::Immutable, &view, &value)
        };
        let is_read_only =
            self.inputs.iter().any(|input| input.value == event.private_copy() && input.access == Access::Shared);
        match event {
            CopyEvent::Part { source, .. } => {
                let open = open(source.map(|source| variables.view(source)).map_or(root, |source| quote!(*#source)));
                [binding(Mutability::Mutable, &private_copy, &quote!(__sdt::None)), open].into_iter().collect()
            }
            CopyEvent::Resume(_) if is_read_only => {
                binding(Mutability::Immutable, &view, &quote!(#private_copy.as_ref().unwrap_or(&#root)))
            }
            CopyEvent::Resume(_) => open(root),
            CopyEvent::Rejoin(_) => quote!(if let __sdt::Some(__value) = #private_copy.take() { #root = __value; }),
        }
    }
}

fn loan(root: ValueIndex) -> Ident {
    format_ident!("__loan{}", root.0)
}

fn binds_name(statement: &Statement, hidden: &Hidden) -> bool {
    let mut bindings = statement.as_let().into_iter().flat_map(|details| &details.bindings);
    bindings.any(|binding| hidden.name.is_same(&(&binding.name).into()))
}
