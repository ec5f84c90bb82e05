//! The calls of conditions and counts. They leave the value stack as they find it.

use super::functions::{checked, machine_arguments};
use crate::analysis::Effects;
use crate::emit::cells::{Borrow, field, or_gone};
use crate::emit::emitter::Emitter;
use crate::emit::identifiers::action_name;
use crate::emit::literals::number;
use crate::grammar::Wrapper;
use crate::inlining::{Extent, ParsedTest};
use crate::layout::{Address, Cell, TestArgument, TestSource};
use crate::scheme::Access;
use crate::support::cfg::ReductionIndex;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;

/// With more tests than this, inlining them only slows the build.
const MAX_INLINED_TESTS: usize = 16;

/// The parts of one call, in their order.
#[derive(Default)]
struct Call {
    /// Where each cell is, for `__inputs`.
    finding: TokenStream,
    indices: Vec<TokenStream>,
    taking: TokenStream,
    arguments: Vec<TokenStream>,
    /// What wrapping has taken goes back even if the call fails.
    unwrapping: TokenStream,
    handed_back: Vec<Ident>,
    returning: TokenStream,
}

impl Emitter<'_> {
    /// The method `ask` of `LrMachine`, and the functions that it calls. The parser `keeps_last` unless recovery can
    /// come back to a test.
    pub fn ask(
        &self,
        tests: &BTreeMap<ReductionIndex, ParsedTest>,
        effects: &Effects,
        keeps_last: bool,
    ) -> (TokenStream, TokenStream) {
        let error = &self.signature.error;
        let result = quote!(__sdt::Result<usize, __sdt::Box<__sdt::Fault<#error>>>);
        let inline = match tests.len() > MAX_INLINED_TESTS {
            true => quote!(#[inline]),
            false => quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))]),
        };
        let (mut functions, mut arms) = (TokenStream::new(), TokenStream::new());
        for (rule, test) in tests {
            let (name, rule, body) =
                (format_ident!("test{}", rule.0), number(rule.0), self.test(test, effects, keeps_last));
            functions.extend(quote!(#inline fn #name(&mut self, __context: &impl __sdt::Context) -> #result { #body }));
            arms.extend(quote!(#rule => self.#name(__context),));
        }
        let method = quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn ask(&mut self, __reduction: __sdt::Reduction, __context: &impl __sdt::Context) -> #result {
                match __reduction.0 { #arms _ => __sdt::Err(__sdt::gone()) }
            }
        };
        let functions = self.signature.implementation(None, functions);
        (method, quote!(const _: () = { use __sdt::{CopyOut as _, MoveOut as _}; #functions };))
    }

    fn test(&self, test: &ParsedTest, effects: &Effects, keeps_last: bool) -> TokenStream {
        let index = self.layout.tests[&(test.site.variant, test.site.occurrence)].step;
        let (step, mut call) = (&self.scheme.steps[index], Call::default());
        let code = &self.grammar.productions[step.production].code;
        for (position, (argument, input)) in test.arguments.iter().zip(&step.inputs).enumerate() {
            let name = format_ident!("__input{position}");
            let is_plain = code.values[input.value].ty.is_some_and(|ty| self.grammar.types[ty].plain);
            let is_borrowed = input.access == Access::Shared && !is_plain;
            let span = |Extent { depth, length, is_last_token }: Extent| match is_last_token && keeps_last {
                true => quote!(__last),
                false => quote!(__context.span(__sdt::Extent { depth: #depth, length: #length })),
            };
            let value = match argument.source {
                TestSource::Cell(cell) if argument.present == 0 && input.access == Access::Shared => {
                    let reference = self.shared_cell(cell, effects, &mut call);
                    call.arguments.push(if is_plain { quote!(*#reference) } else { reference });
                    continue;
                }
                TestSource::Cell(cell) => self.taken_cell(cell, argument, &name, &mut call),
                TestSource::Text(extent) => {
                    let span = span(extent);
                    quote!(&self.input[#span.range()])
                }
                TestSource::Span(extent) if argument.present == 0 => span(extent),
                TestSource::Span(extent) => {
                    let span = span(extent);
                    quote!(#span.range())
                }
                TestSource::Absent(Wrapper::Option) => quote!(__sdt::None),
                TestSource::Absent(Wrapper::List) => quote!(__sdt::Vec::new()),
            };
            let value = in_some(value, argument.present);
            call.taking.extend(quote!(let #name = #value;));
            call.arguments.push(if is_borrowed { quote!(&#name) } else { quote!(#name) });
        }
        if code.statements[step.statements[0]].lookahead().is_some() {
            call.arguments.push(match self.grammar.settings.input_type {
                Some(_) => quote!(__sdt::ExternalLookahead { span: __context.next().range() }),
                None => quote!(__sdt::lookahead(self.input, __context)),
            });
        }
        let Call { finding, indices, taking, arguments, unwrapping, handed_back, returning } = call;
        let (name, count) = (action_name(index), indices.len());
        let parameters = machine_arguments(&self.signature, code, &step.statements);
        let function = if self.is_closure(index) { quote!(self.steps.#name) } else { quote!(Self::#name) };
        let results = checked(&quote!(__outcome), &format_ident!("__last"));
        quote! {
            let __last = __context.last();
            #finding
            let __inputs: [usize; #count] = [#(#indices),*];
            #taking
            let __outcome = #function(#parameters #(#arguments),*);
            #unwrapping
            let (__answer, #(#handed_back),*) = #results;
            #returning
            __sdt::Ok(usize::from(__answer))
        }
    }

    /// Gives the variable that says where `cell` is, and its position among `__inputs`.
    fn find(&self, cell: Cell, columns: &[Cell], call: &mut Call) -> (Ident, usize) {
        let (Address::Depth(depth) | Address::Input(depth)) = cell.address;
        let (found, column) = (format_ident!("__cell{}", call.indices.len()), number(cell.column.0));
        let place = or_gone(quote!(__context.cell(__sdt::Cell { column: #column, depth: #depth })));
        call.finding.extend(quote!(let #found = #place;));
        let (numbers, fields) =
            (columns.iter().map(|it| number(it.column.0)), columns.iter().map(|it| field(it.column)));
        call.indices.push(quote! {
            match #found.column { #(#numbers => self.#fields.index(#found.depth),)* _ => return __sdt::Err(__sdt::gone()) }
        });
        (found, call.indices.len() - 1)
    }

    /// A reference to the value of `cell`. In a trial it may still lie in a column that it is to be copied from.
    fn shared_cell(&self, cell: Cell, effects: &Effects, call: &mut Call) -> TokenStream {
        let address = Address::Input(call.indices.len());
        let cells = Vec::from_iter(effects.sources[&cell.column].iter().map(|&column| Cell { column, address }));
        let (found, _) = self.find(cell, &cells, call);
        let arms = cells.iter().map(|&cell| {
            let ((views, references), column) =
                (self.cells.borrow(&[Borrow { cell, is_mutable: false }]), number(cell.column.0));
            quote!(#column => { #views #(#references)* })
        });
        quote!((match #found.column { #(#arms)* _ => __sdt::unreachable!() }))
    }

    /// The value of `cell`, which goes back there from the variable `name`.
    fn taken_cell(&self, cell: Cell, argument: &TestArgument<Extent>, name: &Ident, call: &mut Call) -> TokenStream {
        let (_, position) = self.find(cell, &[cell], call);
        let cell = Cell { address: Address::Input(position), ..cell };
        let (place, filled) = (self.cells.place(cell), self.cells.filled(cell.column, quote!(#name)));
        if argument.present == 0 {
            call.handed_back.push(name.clone());
            call.returning.extend(quote!(*#place = #filled;));
        } else if self.cells.is_slotted(cell.column) {
            let pattern = in_some(quote!(#name), argument.present);
            call.unwrapping.extend(quote!(if let #pattern = #name { *#place = #filled; }));
        }
        self.cells.taken(cell)
    }
}

fn in_some(value: TokenStream, times: usize) -> TokenStream {
    (0..times).fold(value, |value, _| quote!(__sdt::Some(#value)))
}
