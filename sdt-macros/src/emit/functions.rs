//! Each piece of the user's code as one function, whose signature says what it owns and borrows.
//!
//! However many variants and evaluators call it, rustc sees the code once, so it reports each
//! mistake once, and checks moves and borrows as in any other function.

use super::signature::{Passing, Signature};
use super::variables::Variables;
use crate::grammar::{
    Code, Grammar, Matcher, ParameterIndex, Pattern, Piece, Role, Statement, StatementIndex, ValueIndex,
};
use crate::scheme::Access;
use crate::support::gathering::Gather;
use crate::support::sorting::Sorting;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

pub struct Function<'a> {
    pub name: Ident,
    pub variables: Variables<'a>,
    pub statements: Vec<&'a Statement>,
    pub inputs: Vec<(ValueIndex, Access)>,
    pub outputs: Vec<ValueIndex>,
    pub token: Option<TokenArgument<'a>>,
}

/// Under `input`, the last argument of a token's action or guard.
pub struct TokenArgument<'a> {
    ty: TokenStream,
    /// It is known to match.
    pattern: &'a TokenStream,
}

impl<'a> TokenArgument<'a> {
    pub fn owned(grammar: &Grammar, pattern: &'a Pattern) -> Option<Self> {
        match (&grammar.settings.input_type, &pattern.matcher) {
            (Some(ty), Matcher::Rust(pattern)) => Some(Self { ty: quote!(#ty), pattern }),
            _ => None,
        }
    }

    pub fn borrowed(grammar: &Grammar, pattern: &'a Pattern) -> Option<Self> {
        Self::owned(grammar, pattern).map(|Self { ty, pattern }| Self { ty: quote!(&#ty), pattern })
    }
}

/// The parameters that these statements name, each once.
pub fn parameters_of(code: &Code, statements: impl IntoIterator<Item = StatementIndex>) -> Vec<ParameterIndex> {
    distinct_parameters(statements.into_iter().map(|statement| &code.statements[statement]))
}

/// The results of `call`, or else its error, reported at `span`.
pub fn checked(call: &TokenStream, span: &Ident) -> TokenStream {
    quote! {
        match #call {
            __sdt::Ok(results) => results,
            __sdt::Err(error) => return __sdt::Err(__sdt::failed(error, #span))
        }
    }
}

fn distinct_parameters<'a>(statements: impl Iterator<Item = &'a Statement>) -> Vec<ParameterIndex> {
    let mut parameters: Vec<ParameterIndex> = statements.flat_map(|statement| &statement.parameters).copied().gather();
    parameters.make_distinct();
    parameters
}

impl Function<'_> {
    fn ty(&self, value: ValueIndex) -> TokenStream {
        let (grammar, value) = (self.variables.grammar, &self.variables.code.values[value]);
        match (value.attribute(), value.ty) {
            (Some((_, attribute)), Some(ty)) if grammar.attributes[attribute].ty == ty => {
                grammar.attributes[attribute].written_type.clone()
            }
            (_, Some(ty)) => grammar.types[ty].tokens.clone(),
            (_, None) => quote!(_),
        }
    }

    /// The attribute's name where this function first has it, for an editor to find its type.
    fn declared(&self, value: ValueIndex) -> Ident {
        let mut mentions =
            self.statements.iter().flat_map(|statement| statement.defines.iter().chain(&statement.reads));
        let first = mentions.find(|mention| self.variables.root(mention.value) == value);
        self.variables.ident(value, first.map_or(Span::call_site(), |mention| mention.location.last))
    }

    /// An action: its outputs, then the `let`s that it hands back.
    pub fn action(mut self, signature: &Signature) -> TokenStream {
        let Variables { grammar, code, .. } = self.variables;
        let is_plain = |value: ValueIndex| code.values[value].ty.is_some_and(|ty| grammar.types[ty].plain);
        let borrowed = self
            .inputs
            .iter()
            .filter(|&&(value, access)| access == Access::Mutable || (access == Access::Shared && !is_plain(value)));
        self.variables.borrowed = borrowed.map(|input| input.0).gather();

        let mut body = TokenStream::new();
        for &output in self.outputs.iter().filter(|&&output| !code.values[output].is_let()) {
            let (name, ty) = (self.declared(output), self.ty(output));
            // A pattern with the user's span is named in rustc's messages, and one in a tuple
            // draws no advice to put an initial value into the attribute's declaration.
            let binding = quote_spanned!(name.span()=> mut #name);
            body.extend(quote!(#[allow(unused_mut, unused_variables)] let (#binding,): (#ty,);));
        }
        for statement in &self.statements {
            // It may be changed only in another action.
            if statement.is_let() && statement.defines.iter().any(|defined| self.outputs.contains(&defined.value)) {
                body.extend(quote!(#[allow(unused_mut)]));
            }
            body.extend(statement.is_item().then(|| quote!(#[allow(unused_imports, unused_macros)])));
            body.extend(self.variables.statement(statement));
        }
        let handed_back = self.inputs.iter().filter(|input| input.1 == Access::Through).map(|input| input.0);
        let results: Vec<ValueIndex> = self.outputs.iter().copied().chain(handed_back).gather();
        // If a `let` has been moved by then, rustc should point at the use that still needs it.
        let names = results.iter().map(|&value| {
            let last_use = code.reads().filter(|read| read.value == value && code.values[value].is_let()).last();
            self.variables.ident(
                value,
                last_use.or(code.first_mention(value)).map_or(Span::call_site(), |mention| mention.location.first),
            )
        });
        let (types, error) = (results.iter().map(|&value| self.ty(value)), &signature.error);
        self.finish(signature, quote!(#body __sdt::Ok((#(#names,)*))), quote!(__sdt::Result<(#(#types,)*), #error>))
    }

    /// A guard, whose one statement is the braces around its condition.
    pub fn guard(self, signature: &Signature) -> TokenStream {
        let condition = match self.statements.first().map(|statement| &statement.pieces[..]) {
            Some([Piece::Group(_, inner)]) if !inner.is_empty() => self.variables.tokens(inner),
            other => self.variables.tokens(other.unwrap_or_default()),
        };
        self.finish(signature, condition, quote!(bool))
    }

    /// Code that rustc checks for types only: it is dead, so moves in it do not count.
    pub fn sketch(self, signature: &Signature, prelude: &TokenStream) -> TokenStream {
        let (statements, error) =
            (self.statements.iter().map(|statement| self.variables.statement(statement)), &signature.error);
        let function =
            self.finish(signature, quote!(loop {} #prelude #(#statements)* loop {}), quote!(__sdt::Result<(), #error>));
        quote!(#[allow(unused, clippy::correctness)] #function)
    }

    fn finish(&self, signature: &Signature, mut body: TokenStream, result: TokenStream) -> TokenStream {
        let mut arguments = Vec::new();
        let mut last = None;
        if let Some(TokenArgument { ty, pattern }) = &self.token {
            last = Some(quote!(token: #ty));
            body = quote!(match token { #[allow(unused_variables)] #pattern => { #body } _ => __sdt::unreachable!() });
        }
        for index in distinct_parameters(self.statements.iter().copied()) {
            let parameter = &signature.parameters[index];
            let (name, passed, mutable) = (&parameter.name, &parameter.passed, parameter.mutable.then(|| quote!(mut)));
            if parameter.passing != Passing::Held {
                arguments.push(quote!(#name: #passed));
                continue;
            }
            // The closure catches `?` and `return`, so that the parameter is always put back.
            let holder = format_ident!("holder{}", index.0);
            arguments.push(quote!(#holder: #passed));
            body = quote! {
                #[allow(unused_mut, unused_variables)]
                let __sdt::Some(#mutable #name) = #holder.take() else { __sdt::unreachable!() };
                let result = __sdt::call_once(|| -> #result { #body });
                *#holder = __sdt::Some(#name);
                result
            };
        }
        for &(value, access) in &self.inputs {
            let (name, ty) = (self.declared(value), self.ty(value));
            let is_mutable = !matches!(self.variables.code.values[value].role, Role::Let { mutable: false, .. });
            arguments.push(match access {
                Access::Mutable => quote!(#name: &mut #ty),
                Access::Shared if self.variables.borrowed.contains(&value) => quote!(#name: &#ty),
                Access::Owned | Access::Through if is_mutable => quote!(mut #name: #ty),
                _ => quote!(#name: #ty),
            });
        }
        let name = &self.name;
        quote! {
            #[inline]
            fn #name(#(#[allow(unused_mut, unused_variables, unused_assignments)] #arguments,)* #last) -> #result {
                #body
            }
        }
    }
}
