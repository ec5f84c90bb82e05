//! The machine: the value stack, and what shifting, reducing and discarding do to it.

use super::scopes::Actions;
use crate::analysis::{guards_may_vary, reductions_that_change_guards};
use crate::emit::cells::{field, journal, spares};
use crate::emit::emitter::{Emitter, inline_when_optimised};
use crate::emit::identifiers::{reduce_name, shift_name};
use crate::emit::literals::{number, slice};
use crate::emit::signature::Signature;
use crate::layout::{ColumnIndex, Instruction, Reduction};
use crate::support::cfg::{ReductionIndex, Symbol};
use crate::syntax::Evaluator;
use crate::table::ParseTable;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};

/// Inlined, a reduction can take its values from registers. With more than this it only slows the build.
const MAX_INLINED_REDUCTIONS: usize = 40;

pub struct Field {
    pub name: Ident,
    pub ty: TokenStream,
}

impl Emitter<'_> {
    /// The columns that anything is pushed on.
    pub fn used_columns(&self) -> Vec<ColumnIndex> {
        let pushes =
            self.layout.reductions.iter().flat_map(|reduction| &reduction.instructions).filter_map(|instruction| {
                match instruction {
                    Instruction::Push(column, _) => Some(*column),
                    _ => None,
                }
            });
        let mut columns: Vec<ColumnIndex> =
            self.layout.homes.iter().flatten().map(|home| home.column).chain(pushes).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// The fields of the struct that hold values.
    pub fn columns(&self) -> Vec<Field> {
        let declare = |column: ColumnIndex| {
            let ty = &self.grammar.types[self.layout.columns[column].ty].tokens;
            let cell = if self.cells.is_slotted(column) { quote!(__sdt::Slot<#ty>) } else { quote!(#ty) };
            Field { name: field(column), ty: quote!(__sdt::Column<#cell>) }
        };
        let mut fields: Vec<_> = self.used_columns().into_iter().map(declare).collect();
        let mut of_lists = Vec::new();
        for instruction in self.layout.reductions.iter().flat_map(|reduction| &reduction.instructions) {
            if let Instruction::Begin { column, .. } | Instruction::Complete(column, _) = *instruction {
                of_lists.push(column);
            }
        }
        of_lists.sort_unstable();
        of_lists.dedup();
        for column in of_lists {
            let ty = &self.grammar.types[self.layout.columns[column].ty].tokens;
            fields.push(Field { name: spares(column), ty: quote!(__sdt::Column<#ty>) });
        }
        for column in self.layout.reductions.iter().flat_map(Reduction::saved_columns).collect::<BTreeSet<_>>() {
            let ty = &self.grammar.types[self.layout.columns[column].ty].tokens;
            fields.push(Field { name: journal(column), ty: quote!(__sdt::Journal<#ty>) });
        }
        if self.grammar.reports() {
            let error = &self.signature.error;
            fields.push(Field { name: format_ident!("reports"), ty: quote!(__sdt::Reports<#error>) });
        }
        if self.columns_of_lets().next().is_some() {
            fields.push(Field { name: format_ident!("let_order"), ty: quote!(__sdt::Column<u32>) });
        }
        fields
    }

    fn columns_of_lets(&self) -> impl Iterator<Item = ColumnIndex> {
        self.used_columns().into_iter().filter(|&column| self.cells.holds_lets(column))
    }

    /// After an error or a panic, drops the `let`s of all columns in the reverse of the order that they were made in.
    pub fn destructor(&self) -> Option<TokenStream> {
        let (numbers, fields): (Vec<_>, Vec<_>) =
            self.columns_of_lets().map(|column| (number(column.0), field(column))).unzip();
        let function = quote! {
            fn drop(&mut self) {
                while !self.let_order.cells().is_empty() {
                    match self.let_order.pop() { #(#numbers => { let _ = self.#fields.pop(); })* _ => {} }
                }
            }
        };
        (!fields.is_empty()).then(|| for_any_parameters(&self.signature, quote!(__sdt::Drop for), function))
    }

    /// The function for a `reduction` of the parser, or one that does nothing.
    pub fn reduce_function(&self, reduction: ReductionIndex) -> TokenStream {
        let reduction =
            if let ParseTable::Lr(table) = self.table { table.inlined.meanings[reduction].written } else { reduction };
        // Under `graph` these numbers are of rules, and a parse only builds the tree.
        let is_graph = self.grammar.settings.evaluator == Evaluator::Graph;
        function_of((!is_graph).then(|| self.representatives[reduction]).flatten())
    }

    /// Whether any reduction may need the token shifted last, for a span or to place an error.
    pub fn reads_last(&self) -> bool {
        let mut instructions = self.layout.reductions.iter().flat_map(|reduction| &reduction.instructions);
        instructions.any(|instruction| matches!(instruction, Instruction::Span { .. }))
            || self.grammar.productions.iter().any(|production| production.code.may_fail())
    }

    /// The attribute for the functions that reduce.
    fn inline(&self) -> TokenStream {
        if self.representatives.len() > MAX_INLINED_REDUCTIONS { quote!(#[inline]) } else { inline_when_optimised() }
    }

    /// Code that runs the reduction `__reduction`. The function for each goes into `functions`.
    fn reductions(&self, functions: &mut TokenStream) -> TokenStream {
        let (error, is_graph) = (&self.signature.error, self.grammar.settings.evaluator == Evaluator::Graph);
        let inputs = is_graph.then(|| quote!(__inputs: &[usize]));
        let mut groups: BTreeMap<ReductionIndex, Vec<_>> = BTreeMap::new();
        for (index, first) in self.representatives.enumerated().filter_map(|(index, first)| Some((index, (*first)?))) {
            groups.entry(first).or_default().push(number(index.0));
        }
        let inline = self.inline();
        for &first in groups.keys() {
            let (name, body) = (reduce_name(first), self.reduction(&self.layout.reductions[first]));
            functions.extend(quote! {
                #inline
                fn #name(&mut self, __last: __sdt::Span, #inputs) -> __sdt::Outcome<#error> { #body }
            });
        }
        if is_graph {
            // The functions are those of rules, and a parse only builds the tree.
            return quote!(__sdt::Ok(()));
        } else if self.representatives.len() <= MAX_INLINED_REDUCTIONS {
            let (names, indices) = (groups.keys().copied().map(reduce_name), groups.values());
            return quote!(match __reduction.0 { #(#(#indices)|* => self.#names(__last),)* _ => __sdt::Ok(()) });
        }
        // A `match` would become one function of them all, which is slow to build and saves every register for each.
        let all = self.representatives.iter().map(|&first| function_of(first));
        quote! {
            let __functions: &[fn(&mut Self, __sdt::Span) -> __sdt::Outcome<#error>] = const { &[#(#all),*] };
            match __functions.get(__reduction.0 as usize) {
                __sdt::Some(__function) => __function(self, __last),
                __sdt::None => __sdt::Ok(()),
            }
        }
    }

    fn discard(&self) -> TokenStream {
        let (grammar, layout) = (self.grammar, self.layout);
        let symbols = grammar
            .terminals
            .indices()
            .map(Symbol::Terminal)
            .chain(grammar.nonterminals.indices().map(Symbol::Nonterminal));
        let pop = |column: ColumnIndex| {
            let cell = self.cells.pop(column);
            quote!(let _ = #cell;)
        };
        let of_symbols =
            symbols.map(|symbol| layout.cells_of(grammar, symbol).iter().rev().map(|cell| pop(cell.column)).collect());
        let of_markers = layout.reductions.iter().skip(grammar.variants.len()).map(|marker| {
            let pops = marker.stored.iter().rev().map(|cell| pop(cell.column));
            pops.chain(marker.saved_columns().map(|column| self.cells.restore(column))).collect::<TokenStream>()
        });
        let arms =
            of_symbols.chain(of_markers).enumerate().filter(|(_, code)| !code.is_empty()).map(|(symbol, code)| {
                let symbol = number(symbol);
                quote!(#symbol => { #code })
            });
        quote!(fn discard(&mut self, __symbol: __sdt::Symbol) { match __symbol.0 { #(#arms)* _ => {} } })
    }

    pub fn machine(&self) -> TokenStream {
        let (grammar, error) = (self.grammar, &self.signature.error);
        let token = grammar.settings.input_type.as_ref().map_or(quote!(()), |ty| quote!(#ty));
        let (Actions { mut functions, scopes }, inference) = self.actions();
        let (mut glue, mut shifts) = (TokenStream::new(), Vec::new());
        for terminal in grammar.terminals.indices().filter(|&terminal| !self.is_shifted_silently(terminal)) {
            let (name, body, terminal) =
                (shift_name(terminal), self.shift(terminal, &mut functions), number(terminal.0));
            glue.extend(quote! {
                #[inline]
                fn #name(&mut self, __token: __sdt::Option<#token>, __span: __sdt::Span) -> __sdt::Outcome<#error> {
                    #body __sdt::Ok(())
                }
            });
            shifts.push(quote!(#terminal => self.#name(__token, __span),));
        }
        let (reduce, evaluate) = (
            self.reductions(&mut glue),
            (grammar.settings.evaluator == Evaluator::Graph).then(|| self.graph_machine()),
        );
        let (names, discard) =
            (grammar.terminals.iter().map(|terminal| &terminal.name), self.cells.recovers.then(|| self.discard()));
        let (inline, words, guards_vary) = (inline_when_optimised(), self.names(), guards_may_vary(grammar));
        let changing = slice(reductions_that_change_guards(grammar, self.layout).iter().map(|reduction| reduction.0));
        let machine = quote! {
            type Token = #token;
            type Error = #error;
            const NAMES: &'static [&'static str] = &[#(#names),*];
            const GUARDS_VARY: bool = #guards_vary;
            const CHANGES_GUARDS: &'static [u32] = #changing;
            #words

            #[inline]
            fn shift(
                &mut self, __terminal: __sdt::Terminal, __token: __sdt::Option<#token>, __span: __sdt::Span
            ) -> __sdt::Outcome<#error> {
                match __terminal.0 { #(#shifts)* _ => __sdt::Ok(()) }
            }

            #inline
            fn reduce(&mut self, __reduction: __sdt::Reduction, __last: __sdt::Span) -> __sdt::Outcome<#error> { #reduce }

            #discard

            fn describe(__error: &#error) -> __sdt::Option<__sdt::String> {
                use __sdt::{ShowDebug as _, ShowDisplay as _, ShowNothing as _};
                (&&&__sdt::Probe(__error)).sdt_show()
            }

            fn locate(__error: &mut #error) -> __sdt::Option<__sdt::Range<usize>> {
                use __sdt::{LocateBoxed as _, LocateNothing as _, LocateOwn as _};
                __sdt::ProbeMut(__error).sdt_locate()
            }

            fn source(__error: &Self::Error) -> __sdt::Option<&(dyn __sdt::StdError + 'static)> {
                use __sdt::{SourceBoxed as _, SourceError as _, SourceNothing as _};
                (&&&__sdt::Probe(__error)).sdt_source()
            }
        };
        let (functions, glue) =
            (self.signature.implementation(None, functions), self.signature.implementation(None, glue));
        let machine = self.signature.implementation(Some(quote!(Machine)), machine);
        quote! {
            #functions
            #scopes
            #inference
            const _: () = {
                use __sdt::{CopyOut as _, MoveOut as _, SaveCopy as _, SaveNothing as _};
                #glue
                #machine
            };
            #evaluate
        }
    }
}

fn function_of(representative: Option<ReductionIndex>) -> TokenStream {
    representative.map(reduce_name).map_or(quote!(__sdt::change_nothing), |name| quote!(Self::#name))
}

pub fn machine_struct(signature: &Signature, columns: &[Field]) -> TokenStream {
    let Signature { declared, phantom, where_clause, text, .. } = signature;
    let (fields, types): (Vec<_>, Vec<_>) = columns.iter().map(|field| (&field.name, &field.ty)).unzip();
    let (inferred, steps) = (signature.inferred_generics(), (!signature.inferred.is_empty()).then(|| quote!(steps)));
    let steps = Vec::from_iter(steps);
    let argument = (!steps.is_empty()).then(|| quote!(__steps: __SdtStepsValue,));
    let constructor = quote! {
        #[inline]
        fn new(__input: &'input #text, #argument __parameters: __SdtParameters) -> Self {
            Self {
                input: __input,
                parameters: __parameters,
                generics: __sdt::PhantomData,
                #(#steps: __steps,)*
                #(#fields: <#types>::EMPTY,)*
            }
        }
    };
    let constructor = for_any_parameters(signature, TokenStream::new(), constructor);
    quote! {
        struct __SdtMachine<#declared __SdtParameters, #inferred> #where_clause {
            input: &'input #text,
            parameters: __SdtParameters,
            generics: __sdt::PhantomData<(#phantom)>,
            #(#steps: __SdtStepsValue,)*
            #(#fields: #types,)*
        }

        #constructor
    }
}

/// An `impl` with just the generics of the struct. `of_trait` ends in `for`, or is empty.
fn for_any_parameters(signature: &Signature, of_trait: TokenStream, items: TokenStream) -> TokenStream {
    let (Signature { declared, arguments, where_clause, .. }, inferred) = (signature, signature.inferred_generics());
    quote! {
        impl<#declared __SdtParameters, #inferred> #of_trait __SdtMachine<#arguments __SdtParameters, #inferred>
        #where_clause { #items }
    }
}
