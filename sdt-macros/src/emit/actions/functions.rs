//! Each piece of the user's code as one function, whose signature says what it owns and borrows.
//!
//! However many variants and evaluators call it, rustc sees the code once, so it reports each
//! mistake once, and checks moves and borrows as in any other function.

use super::bindings::{Mutability, binding, declaration};
use super::definitions::{Argument, Definition, ResultType, ValueType};
use super::statements::Statements;
use super::variables::Variables;
use crate::emit::signature::{Passing, Signature};
use crate::grammar::{
    BEFORE, Code, Grammar, Matcher, Meaning, Mention, ParameterIndex, Pattern, Piece, Purpose, REST, Role, Statement,
    StatementIndex, ValueIndex,
};
use crate::rust::Effect;
use crate::scheme::{Access, Hidden, Input, PrivateCopies, may_borrow};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use std::collections::BTreeSet;

pub struct Function<'a> {
    pub name: Ident,
    pub variables: Variables<'a>,
    pub statements: Vec<StatementIndex>,
    pub inputs: Vec<Input>,
    pub outputs: Vec<ValueIndex>,
    pub token: Option<TokenArgument>,
    pub private_copies: &'a [PrivateCopies],
    pub hidden: &'a [Hidden],
    /// Whether the items of `where` are declared around the function, and not in it.
    pub has_items_around: bool,
    /// Whether it is a condition or a count, and so may change nothing.
    pub is_test: bool,
}

/// The last argument of a token's code: the token under `input`, and otherwise parts of the text.
pub struct TokenArgument {
    ty: TokenStream,
    /// It is known to match.
    pattern: TokenStream,
}

impl TokenArgument {
    pub fn owned(grammar: &Grammar, pattern: &Pattern) -> Option<Self> {
        match (&grammar.settings.input_type, &pattern.matcher) {
            (Some(ty), Matcher::Rust(pattern)) => Some(Self { ty: quote!(#ty), pattern: pattern.clone() }),
            _ => None,
        }
    }

    pub fn of_guard(grammar: &Grammar, pattern: &Pattern) -> Self {
        let ([before, rest], text) =
            ([BEFORE, REST].map(|it| Ident::new(it, Span::call_site())), grammar.settings.text_type());
        match Self::owned(grammar, pattern) {
            Some(Self { ty, pattern }) => Self { ty: quote!(&#ty), pattern },
            None => Self { ty: quote!((&'input #text, &'input #text)), pattern: quote!((#before, #rest)) },
        }
    }

    /// For a condition that reads the next token.
    pub fn of_lookahead(grammar: &Grammar, statement: &Statement) -> Option<Self> {
        let name = statement.lookahead()?.name.ident();
        Some(Self { ty: lookahead_type(grammar), pattern: quote!(#name) })
    }

    pub fn of_extension(grammar: &Grammar) -> Self {
        let text = grammar.settings.text_type();
        Self { ty: quote!((&#text, &#text)), pattern: quote!((__matched, __rest)) }
    }
}

pub fn lookahead_type(grammar: &Grammar) -> TokenStream {
    let text = grammar.settings.text_type();
    if grammar.settings.input_type.is_some() {
        quote!(__sdt::ExternalLookahead)
    } else {
        quote!(__sdt::Lookahead<'input, #text>)
    }
}

/// The parameters that these statements name, each once.
fn parameters_of(code: &Code, statements: &[StatementIndex]) -> Vec<ParameterIndex> {
    let all = statements.iter().flat_map(|&statement| code.statements[statement].parameters());
    all.collect::<BTreeSet<_>>().into_iter().collect()
}

fn can_report(code: &Code, statements: &[StatementIndex]) -> bool {
    statements.iter().any(|&statement| code.statements[statement].reporter().is_some())
}

/// The first arguments of the function for these statements: what it needs of the machine.
pub fn machine_arguments(signature: &Signature, code: &Code, statements: &[StatementIndex]) -> TokenStream {
    let parameters = signature.pass(&parameters_of(code, statements));
    let reports = can_report(code, statements).then(|| quote!(&self.reports,));
    quote!(#parameters #reports)
}

/// [`checked`] for the function of these statements. What it has reported comes before its own error.
pub fn checked_action(call: &TokenStream, span: &Ident, code: &Code, statements: &[StatementIndex]) -> TokenStream {
    match can_report(code, statements) {
        true => checked(&quote!(({ let __outcome = #call; self.reports.check()?; __outcome })), span),
        false => checked(call, span),
    }
}

/// The results of `call`, or else its error, reported at `span`.
pub fn checked(call: &TokenStream, span: &Ident) -> TokenStream {
    quote! {
        match #call {
            __sdt::Ok(__results) => __results,
            __sdt::Err(__error) => return __sdt::Err(__sdt::failed(__error, #span))
        }
    }
}

impl<'a> Function<'a> {
    pub fn new(name: Ident, variables: Variables<'a>, statements: Vec<StatementIndex>) -> Self {
        let (inputs, outputs, token, private_copies, hidden, has_items_around) = Default::default();
        Self {
            name,
            variables,
            statements,
            inputs,
            outputs,
            token,
            private_copies,
            hidden,
            has_items_around,
            is_test: false,
        }
    }

    fn own_statements(&self) -> impl Iterator<Item = &'a Statement> {
        self.statements.iter().map(|&statement| &self.variables.code.statements[statement])
    }

    fn ty(&self, value: ValueIndex) -> ValueType {
        let (grammar, value) = (self.variables.grammar, &self.variables.code.values[value]);
        ValueType::Declared(match (value.attribute(), value.ty) {
            (Some((_, attribute)), Some(ty)) if grammar.attributes[attribute].ty == ty => {
                grammar.attributes[attribute].written_type.clone()
            }
            (_, Some(ty)) if grammar.types[ty].purpose == Purpose::Inferred => return ValueType::Inferred(ty),
            (_, Some(ty)) => grammar.types[ty].tokens.clone(),
            (_, None) => quote!(_),
        })
    }

    /// The attribute's name where this function first has it, for an editor to find its type.
    fn declared(&self, value: ValueIndex) -> Ident {
        let mut mentions = self.own_statements().flat_map(|statement| statement.defines.iter().chain(&statement.reads));
        let first = mentions.find(|mention| self.variables.root(mention.value) == value);
        self.variables.ident(value, first.map_or(Span::call_site(), |mention| mention.location.last))
    }

    /// An action: its outputs, then the `let`s that it hands back.
    pub fn action(mut self, signature: &Signature) -> Definition {
        let Variables { grammar, code, .. } = self.variables;
        let is_plain = |value: ValueIndex| code.values[value].ty.is_some_and(|ty| grammar.types[ty].plain);
        let is_borrowed = |input: &&Input| match input.access {
            Access::Mutable => true,
            Access::Shared => !is_plain(input.value),
            Access::Owned | Access::Through => false,
        };
        self.variables.borrowed = self.inputs.iter().filter(is_borrowed).map(|input| input.value).collect();
        let changeable = self.inputs.iter().filter(|input| input.access == Access::Mutable);
        self.variables.borrowed_mutably = changeable.map(|input| input.value).collect();
        self.rename_hidden_arguments();

        let mut body = TokenStream::new();
        for &output in self.outputs.iter().filter(|&&output| code.values[output].attribute().is_some()) {
            body.extend(declaration(&self.declared(output), &self.ty(output).into_token_stream()));
        }
        let handed_back = self.inputs.iter().filter(|input| input.access == Access::Through).map(|input| input.value);
        let results: Vec<ValueIndex> = self.outputs.iter().copied().chain(handed_back).collect();
        // If a `let` cannot wait, rustc objects to the function's result.
        let borrower =
            self.outputs.iter().find(|&&value| code.values[value].is_let() && may_borrow(grammar, code, value));
        let borrower = borrower.and_then(|&value| code.first_mention(value));
        let blamed = borrower.map_or(Span::call_site(), |it| Span::call_site().located_at(it.location.first));
        body.extend(self.writer().write(&self.statements, |variables| {
            let results = results.iter().map(|&value| self.ty(value).checked(result(variables, value)));
            quote_spanned!(blamed=> __sdt::Ok((#(#results,)*)))
        }));
        let types = results.iter().map(|&value| self.ty(value)).collect();
        self.finish(signature, body, ResultType::Values(types, signature.error.clone()))
    }

    fn writer(&self) -> Statements<'_> {
        let Self { private_copies, hidden, has_items_around, .. } = *self;
        Statements {
            variables: self.variables.clone(),
            private_copies,
            hidden,
            has_items_around,
            inputs: &self.inputs,
            outputs: &self.outputs,
        }
    }

    fn rename_hidden_arguments(&mut self) {
        for hidden in self.hidden {
            let is_argument = match hidden.meaning {
                Meaning::Let(value) => self.inputs.iter().any(|input| input.value == value),
                Meaning::Parameter(_) => true,
                Meaning::Item => false,
            };
            if is_argument {
                let alias = self.variables.next_alias();
                self.variables.aliases.push((hidden.clone(), quote!(#alias)));
            }
        }
    }

    /// A guard or the action of a `skip`, whose one statement is a block.
    pub fn block(self, signature: &Signature, result: TokenStream) -> TokenStream {
        let body = match self.own_statements().next().map(|statement| &statement.pieces[..]) {
            Some([Piece::Group(_, inner)]) if !inner.is_empty() => self.variables.tokens(inner),
            other => self.variables.tokens(other.unwrap_or_default()),
        };
        self.finish(signature, body, ResultType::Other(result)).function()
    }

    /// Calls what follows `extend`.
    pub fn extension(self, signature: &Signature) -> TokenStream {
        let function = self.own_statements().map(|statement| self.variables.tokens(&statement.pieces));
        let body = quote!(__sdt::extension(__matched, __rest, #(#function)*));
        self.finish(signature, body, ResultType::Other(quote!(__sdt::Option<usize>))).function()
    }

    /// Code that rustc checks for types only: it is dead, so moves in it do not count.
    pub fn sketch(self, signature: &Signature, prelude: &TokenStream) -> TokenStream {
        let statements = self.writer().write(&self.statements, |_| quote!(loop {}));
        let result = ResultType::Values(Vec::new(), signature.error.clone());
        let function = self.finish(signature, quote!(loop {} #prelude #statements), result).function();
        quote!(#[allow(unreachable_code, unused_assignments, unused_mut, unused_variables, clippy::correctness)] #function)
    }

    /// The `#![...]` of its blocks as attributes of the function, and the lints that would misjudge it.
    fn attributes(&self) -> TokenStream {
        let code = self.variables.code;
        let is_in_own_block =
            |item: &&Statement| self.own_statements().any(|statement| statement.origin == item.origin);
        let items: Vec<&Statement> =
            code.statements.iter().filter(|item| item.is_item()).filter(is_in_own_block).collect();
        let allowed =
            (!items.is_empty()).then(|| quote!(#[allow(redundant_semicolons, unused_imports, unused_macros)]));
        let inner = items.iter().filter_map(|item| self.variables.inner_attribute(item));
        // Whether a change to an input is ever read is not decided in this function.
        let is_input = |read: &Mention| self.inputs.iter().any(|input| input.value == self.variables.root(read.value));
        let mut reads = self.own_statements().flat_map(|statement| &statement.reads);
        let changes = reads
            .any(|read| read.effect >= Effect::Likely && is_input(read))
            .then(|| quote!(#[allow(unused_assignments)]));
        quote!(#allowed #changes #(#inner)*)
    }

    fn finish(&self, signature: &Signature, mut body: TokenStream, result: ResultType) -> Definition {
        let renamed = |name: Ident, meaning| {
            let alias = self.variables.alias(&(&name).into(), meaning);
            alias.and_then(|alias| syn::parse2(alias.clone()).ok()).unwrap_or(name)
        };
        let mut arguments = Vec::new();
        let mut last = None;
        if let Some(TokenArgument { ty, pattern }) = &self.token {
            last = Some(Argument::new(format_ident!("__token"), ty.clone()));
            // A token's guard and its action each use only some of its pattern's variables.
            let allowed =
                self.variables.grammar.settings.input_type.as_ref().map(|_| quote!(#[allow(unused_variables)]));
            body = quote!(match __token { #allowed #pattern => { #body } _ => __sdt::unreachable!() });
        }
        for index in parameters_of(self.variables.code, &self.statements) {
            let parameter = &signature.parameters[index];
            let name = renamed(parameter.name.clone(), Meaning::Parameter(index));
            let passed = &parameter.passed;
            if parameter.passing != Passing::Held {
                arguments.push(Argument::new(name, if self.is_test { parameter.shared() } else { passed.clone() }));
                continue;
            }
            // The closure catches `?` and `return`, so that the parameter is always put back.
            let holder = format_ident!("__holder{}", index.0);
            arguments.push(Argument::new(holder.clone(), passed.clone()));
            let binding = binding(Mutability::of(parameter.mutable && !self.is_test), &name, &quote!(__held));
            body = quote! {
                let __sdt::Some(__held) = #holder.take() else { __sdt::unreachable!() };
                #binding
                let __result = __sdt::call_once(|| -> #result { #body });
                *#holder = __sdt::Some(#name);
                __result
            };
        }
        if can_report(self.variables.code, &self.statements) {
            let error = &signature.error;
            arguments.push(Argument::new(format_ident!("__reports"), quote!(&__sdt::Reports<#error>)));
        }
        for &Input { value, access } in &self.inputs {
            let (name, ty) = (renamed(self.declared(value), Meaning::Let(value)), self.ty(value));
            let is_mutable = !matches!(self.variables.code.values[value].role, Role::Let { mutable: false, .. });
            let (is_mutable, ty) = match access {
                Access::Mutable => (false, ValueType::Declared(quote!(&mut #ty))),
                Access::Shared if self.variables.borrowed.contains(&value) => {
                    (false, ValueType::Declared(quote!(&#ty)))
                }
                Access::Shared => (false, ty),
                Access::Owned | Access::Through => (is_mutable && !self.is_test, ty),
            };
            arguments.push(Argument { mutability: Mutability::of(is_mutable), name, ty });
        }
        arguments.extend(last);
        Definition { name: self.name.clone(), attributes: self.attributes(), arguments, result, body }
    }
}

/// The expression that hands `value` out of its function.
fn result(variables: &Variables<'_>, value: ValueIndex) -> TokenStream {
    let code = variables.code;
    // If a `let` has been moved by then, rustc should point at the use that still needs it.
    let last_use = code.reads().filter(|read| read.value == value && code.values[value].is_let()).last();
    let span = last_use.or(code.first_mention(value)).map_or(Span::call_site(), |mention| mention.location.first);
    let name = variables.ident(value, span);
    variables.alias(&(&name).into(), Meaning::Let(value)).cloned().unwrap_or(quote!(#name))
}
