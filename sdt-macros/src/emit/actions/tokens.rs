//! What the machine does when a token is shifted.

use super::functions::{Function, TokenArgument, checked_action, machine_arguments};
use super::variables::Variables;
use crate::emit::emitter::Emitter;
use crate::emit::identifiers::shift_name;
use crate::grammar::{AttributeIndex, AttributeKind, Code, Owner};
use crate::layout::AttributeCell;
use crate::scheme::{Access, Input};
use crate::support::cfg::{Symbol, TerminalIndex};
use crate::syntax::Evaluator;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

impl<'a> Emitter<'a> {
    /// The function for a token's action or guard, and its call where `span` is the token's.
    pub fn token_function(
        &self,
        name: Ident,
        code: &'a Code,
        token: Option<TokenArgument>,
    ) -> (Function<'a>, TokenStream) {
        let mut inputs: Vec<Input> = Vec::new();
        let mut arguments = Vec::new();
        for value in code.values.indices() {
            if let Some(argument) = self.grammar.kind_of(code, value).and_then(|(_, kind)| built_in(kind)) {
                inputs.push(Input { value, access: Access::Shared });
                arguments.push(argument);
            }
        }
        arguments.extend(token.is_some().then(|| quote!(__token)));
        let statements = Vec::from_iter(code.statements.indices());
        let parameters = machine_arguments(&self.signature, code, &statements);
        let call = quote!(Self::#name(#parameters #(#arguments),*));
        let variables = Variables::new(self.grammar, code, &[]);
        (Function { inputs, token, ..Function::new(name, variables, statements) }, call)
    }

    /// The code that shifts `terminal`; its action goes into `functions`.
    pub fn shift(&self, terminal: TerminalIndex, functions: &mut TokenStream) -> TokenStream {
        let (grammar, symbol) = (self.grammar, Symbol::Terminal(terminal));
        let (code, mut body) = (&grammar.terminals[terminal].code, TokenStream::new());
        if !code.statements.is_empty() {
            let pattern = grammar.patterns.iter().find(|pattern| pattern.terminal == Some(terminal));
            let token = pattern.and_then(|pattern| TokenArgument::owned(grammar, pattern));
            body.extend(
                token.is_some().then(|| quote!(let __sdt::Some(__token) = __token else { __sdt::unreachable!() };)),
            );
            let (mut function, call) = self.token_function(format_ident!("token{}", terminal.0), code, token);
            function.outputs =
                grammar.synthesized(symbol).filter_map(|attribute| code.value_of(Owner::Head, attribute)).collect();
            let call = checked_action(&call, &format_ident!("__span"), code, &function.statements);
            functions.extend(function.action(&self.signature).function());
            let results = grammar.synthesized(symbol).map(result);
            body.extend(quote!(let (#(#results,)*) = #call;));
        }
        body.extend(self.pushes(&self.token_cells(terminal).0));
        body
    }

    /// The cells that shifting `terminal` pushes, and under `graph` those that a rule of their own does.
    pub fn token_cells(&self, terminal: TerminalIndex) -> (Vec<AttributeCell>, Vec<AttributeCell>) {
        let grammar = self.grammar;
        let is_split =
            grammar.settings.evaluator == Evaluator::Graph && !grammar.terminals[terminal].code.statements.is_empty();
        let cells = self.layout.cells_of(grammar, Symbol::Terminal(terminal)).into_iter();
        cells.partition(|cell| !is_split || built_in(grammar.attributes[cell.attribute].kind).is_none())
    }

    /// Pushes these cells of a token whose span is `__span`.
    pub fn pushes(&self, cells: &[AttributeCell]) -> TokenStream {
        let push = |&AttributeCell { attribute, column }: &AttributeCell| {
            let name = result(attribute);
            self.cells.push(column, built_in(self.grammar.attributes[attribute].kind).unwrap_or(quote!(#name)))
        };
        cells.iter().map(push).collect()
    }

    /// The function that shifts `terminal`, or one that does nothing.
    pub fn shift_function(&self, terminal: TerminalIndex) -> TokenStream {
        let name = shift_name(terminal);
        if self.is_shifted_silently(terminal) { quote!(__sdt::push_nothing) } else { quote!(Self::#name) }
    }

    pub fn is_shifted_silently(&self, terminal: TerminalIndex) -> bool {
        self.grammar.terminals[terminal].code.statements.is_empty()
            && self.layout.cells_of(self.grammar, Symbol::Terminal(terminal)).is_empty()
    }
}

fn result(attribute: AttributeIndex) -> Ident {
    format_ident!("__value{}", attribute.0)
}

/// The value of `span` or `text`, where `span` is the token's.
fn built_in(kind: AttributeKind) -> Option<TokenStream> {
    match kind {
        AttributeKind::Span => Some(quote!(__span)),
        AttributeKind::Text => Some(quote!(&self.input[__span.start..__span.end])),
        AttributeKind::Inherited | AttributeKind::Synthesized | AttributeKind::Answer => None,
    }
}
