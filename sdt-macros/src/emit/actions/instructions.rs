//! The instructions of a reduction as Rust.

use super::functions::{checked_action, machine_arguments};
use crate::emit::cells::{Borrow, Cells, copied, field, journal, or_gone, spares};
use crate::emit::emitter::Emitter;
use crate::emit::identifiers::action_name;
use crate::emit::literals::number;
use crate::grammar::Wrapper;
use crate::layout::{Cell, ColumnIndex, Content, Instruction, Local, Operand, Popped, Reduction};
use crate::scheme::{Access, StepIndex};
use crate::support::diagnostic::Location;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

fn variable(local: Local) -> Ident {
    format_ident!("__local{}", local.0)
}

impl Emitter<'_> {
    /// The body of its function, which sees `self`, `__last`, and under `graph` `__inputs`.
    pub fn reduction(&self, reduction: &Reduction) -> TokenStream {
        let (mut saves, mut unsaves, mut rest) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
        for instruction in &reduction.instructions {
            let part = match instruction {
                Instruction::Save(_) => &mut saves,
                Instruction::Restore(_) | Instruction::Forget(_) => &mut unsaves,
                _ => &mut rest,
            };
            part.extend(self.instruction(reduction, instruction));
        }
        if unsaves.is_empty() && saves.is_empty() {
            return quote!(#rest __sdt::Ok(()));
        }
        // A marker keeps what it has saved for the end of its production, unless it fails.
        if unsaves.is_empty() {
            let restores = reduction.saved_columns().map(|column| self.cells.restore(column));
            unsaves = quote!(if __outcome.is_err() { #(#restores)* });
        }
        let error = &self.signature.error;
        quote! {
            #saves
            let __outcome = __sdt::call_once(|| -> __sdt::Outcome<#error> { #rest __sdt::Ok(()) });
            #unsaves
            __outcome
        }
    }

    fn instruction(&self, reduction: &Reduction, instruction: &Instruction) -> TokenStream {
        let cells = self.cells;
        match instruction {
            Instruction::Pop(popped) => pop(cells, popped),
            &Instruction::Wrap { into, from, present, is_span, is_shared } => {
                let (setup, content) = content(cells, from, is_shared);
                let is_range = is_span && matches!(from, Content::Present(_));
                let content = if is_range { quote!(__sdt::Span::range(#content)) } else { content };
                let (into, value) =
                    (variable(into), (0..present).fold(content, |value, _| quote!(__sdt::Some(#value))));
                quote!(#setup let mut #into = #value;)
            }
            Instruction::Span { into, leading } => {
                let (into, leading) = (variable(*into), leading.iter().copied().map(variable));
                quote!(let #into = __sdt::Span::covering(&[#(#leading),*], __last);)
            }
            &Instruction::Text { into, span } => {
                let (into, span) = (variable(into), variable(span));
                quote!(let #into = &self.input[#span.start..#span.end];)
            }
            Instruction::NodeSpan(into) => {
                let into = variable(*into);
                quote!(let #into = __last;)
            }
            Instruction::Call { step, arguments, results, span } => self.call(*step, arguments, results, *span),
            Instruction::Push(column, local) => cells.push(*column, variable(*local).into_token_stream()),
            &Instruction::Begin { into, column, element } => {
                let (into, spares) = (variable(into), spares(column));
                let first = element.map(variable).map_or(quote!(__sdt::None), |first| quote!(__sdt::Some(#first)));
                quote!(let #into = self.#spares.begin(#first);)
            }
            &Instruction::Complete(column, list) => {
                let (list, spares) = (variable(list), spares(column));
                quote!(#list = self.#spares.complete(#list);)
            }
            &Instruction::Append(list, element) => {
                let ((views, list), element) =
                    (cells.borrow(&[Borrow { cell: list, is_mutable: true }]), variable(element));
                quote!(#views __sdt::append(#(#list)*, #element);)
            }
            &Instruction::Give(column, from) => give(cells, column, from, reduction.copy_to_blame(self.grammar)),
            &Instruction::Lend(column, from) => lend(cells, column, from),
            &Instruction::Overlay(column, private_copy) => overlay(cells, column, private_copy),
            &Instruction::Save(cell) => {
                let (journal, index, value) = (journal(cell.column), cells.index(cell), cells.peeked(cell));
                quote!((&mut self.#journal).sdt_save(#index, #value);)
            }
            &Instruction::Restore(column) => cells.restore(column),
            &Instruction::Forget(column) => {
                let journal = journal(column);
                quote!(let _ = (&mut self.#journal).sdt_unsave();)
            }
        }
    }

    fn call(
        &self,
        index: StepIndex,
        operands: &[Operand],
        results: &[Option<Local>],
        span: Option<Local>,
    ) -> TokenStream {
        let (cells, step) = (self.cells, &self.scheme.steps[index]);
        let code = &self.grammar.productions[step.production].code;
        let (mut taking, mut returning) = (TokenStream::new(), TokenStream::new());
        let mut arguments: Vec<Option<TokenStream>> = Vec::new();
        let mut borrowed: Vec<Borrow> = Vec::new();
        let mut patterns: Vec<TokenStream> =
            results.iter().map(|result| result.map(variable).map_or(quote!(_), |name| quote!(#name))).collect();
        for (position, ((operand, &access), input)) in
            operands.iter().zip(&self.layout.accesses[index]).zip(&step.inputs).enumerate()
        {
            let is_plain = code.values[input.value].ty.is_some_and(|ty| self.grammar.types[ty].plain);
            let is_borrowed = access == Access::Mutable || (access == Access::Shared && !is_plain);
            let temporary = format_ident!("__input{position}");
            let (argument, put_back) = match *operand {
                Operand::Local(local) => {
                    let (name, mutable) = (variable(local), (access == Access::Mutable).then(|| quote!(mut)));
                    (
                        Some(if is_borrowed { quote!(&#mutable #name) } else { quote!(#name) }),
                        quote!(#name = #temporary;),
                    )
                }
                Operand::Cell(cell) if is_borrowed => {
                    borrowed.push(Borrow { cell, is_mutable: access == Access::Mutable });
                    (None, TokenStream::new())
                }
                Operand::Cell(cell) => {
                    let (value, place, filled) =
                        (cells.taken(cell), cells.place(cell), cells.filled(cell.column, quote!(#temporary)));
                    taking.extend(quote!(let #temporary = #value;));
                    (Some(quote!(#temporary)), quote!(*#place = #filled;))
                }
            };
            arguments.push(argument);
            if access == Access::Through {
                patterns.push(quote!(#temporary));
                returning.extend(put_back);
            }
        }
        let (views, references) = cells.borrow(&borrowed);
        let mut references = references.into_iter();
        let arguments = arguments.into_iter().filter_map(|argument| argument.or_else(|| references.next()));
        let (name, parameters) = (action_name(index), machine_arguments(&self.signature, code, &step.statements));
        let function = if self.is_closure(index) { quote!(self.steps.#name) } else { quote!(Self::#name) };
        let span = span.map_or(format_ident!("__last"), variable);
        let call = checked_action(&quote!(#function(#parameters #(#arguments),*)), &span, code, &step.statements);
        quote!(#taking #views let (#(#patterns,)*) = #call; #returning)
    }
}

/// Everything is popped before any slot is opened, so that a failure leaves the stack in step.
fn pop(cells: Cells<'_>, popped: &[Popped]) -> TokenStream {
    let (mut pops, mut openings) = (TokenStream::new(), TokenStream::new());
    for &Popped { column, into } in popped {
        let cell = cells.pop(column);
        let Some(name) = into.map(variable) else {
            pops.extend(quote!(let _ = #cell;));
            continue;
        };
        pops.extend(quote!(let mut #name = #cell;));
        if cells.is_slotted(column) {
            let value = or_gone(quote!(#name.into_value()));
            openings.extend(quote!(let mut #name = #value;));
        }
    }
    quote!(#pops #openings)
}

/// The statements that must come first, and the expression.
fn content(cells: Cells<'_>, from: Content, is_shared: bool) -> (TokenStream, TokenStream) {
    let value = match from {
        Content::Present(Operand::Cell(cell)) if is_shared => {
            let (setup, references) = cells.borrow(&[Borrow { cell, is_mutable: false }]);
            return (setup, quote!(*(#(#references)*)));
        }
        Content::Present(Operand::Cell(cell)) => cells.taken(cell),
        Content::Present(Operand::Local(local)) => variable(local).into_token_stream(),
        Content::Absent(Wrapper::Option) => quote!(__sdt::None),
        Content::Absent(Wrapper::List) => quote!(__sdt::Vec::new()),
    };
    (TokenStream::new(), value)
}

/// A mismatch of types is reported at `rule`.
fn give(cells: Cells<'_>, column: ColumnIndex, from: Cell, rule: Location) -> TokenStream {
    if cells.is_plain(column) {
        let (value, push) = (cells.taken(from), cells.push(column, quote!(__value)));
        return quote!(let __value = #value; #push);
    }
    // An empty cell is passed on as it is, because nothing may fail after the first push.
    let (field, value, ty) =
        (field(column), cells.emptied(from), &cells.grammar.types[cells.layout.columns[column].ty].tokens);
    let copied = copied(rule);
    quote! {
        let __cell = match #value {
            __sdt::Some(#copied) => { let __value: #ty = #copied; __sdt::Slot::Value(__value) }
            __sdt::None => __sdt::Slot::Gone,
        };
        self.#field.push(__cell);
    }
}

fn lend(cells: Cells<'_>, column: ColumnIndex, from: Cell) -> TokenStream {
    let (field, lender, index, place) = (field(column), number(from.column.0), cells.index(from), cells.place(from));
    let loan = if cells.is_slotted(from.column) { quote!(#place.lend(__here)) } else { quote!(__here) };
    quote! {
        let __here = __sdt::Loan { column: #lender, index: #index };
        let __loan = #loan;
        self.#field.push(__sdt::Slot::Lent(__loan));
    }
}

fn overlay(cells: Cells<'_>, column: ColumnIndex, private_copy: Cell) -> TokenStream {
    let (field, private_copy, cell) =
        (field(column), cells.peeked(private_copy), cells.filled(column, quote!(__value)));
    quote! {
        let __copy = #private_copy.and_then(|__private_copy| {
            use __sdt::{ViewCopy as _, ViewShared as _};
            (&__sdt::Probe(__private_copy)).sdt_copy()
        });
        if let __sdt::Some(__sdt::Some(__value)) = __copy {
            *self.#field.top(0) = #cell;
        }
    }
}
