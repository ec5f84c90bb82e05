//! Expressions that read, take and borrow the cells of the value stack.

use crate::emit::identifiers::type_witness;
use crate::emit::literals::number;
use crate::grammar::{Grammar, Purpose};
use crate::layout::{Address, Cell, ColumnIndex, Layout, Lender};
use crate::support::diagnostic::Location;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

#[derive(Clone, Copy)]
pub struct Cells<'a> {
    pub grammar: &'a Grammar,
    pub layout: &'a Layout,
    /// Whether recovery may come back to a value that an action has owned.
    pub recovers: bool,
}

#[derive(Clone, Copy)]
pub struct Borrow {
    pub cell: Cell,
    pub is_mutable: bool,
}

pub fn field(column: ColumnIndex) -> Ident {
    format_ident!("column{}", column.0)
}

/// The field with the spare buffers for the lists of `column`.
pub fn spares(column: ColumnIndex) -> Ident {
    format_ident!("spares{}", column.0)
}

/// The field with the saved values of `column`.
pub fn journal(column: ColumnIndex) -> Ident {
    format_ident!("journal{}", column.0)
}

/// A variable for a copied value. If its type is wrong, rustc points at the copy's `rule`.
pub fn copied(rule: Location) -> Ident {
    Ident::new("__copied", rule.first)
}

/// The value in `option`, or else the end of this reduction.
pub fn or_gone(option: TokenStream) -> TokenStream {
    quote!(match #option { __sdt::Some(__value) => __value, __sdt::None => return __sdt::Err(__sdt::gone()) })
}

impl Cells<'_> {
    pub fn is_slotted(self, column: ColumnIndex) -> bool {
        self.layout.columns[column].slotted
    }

    pub fn is_plain(self, column: ColumnIndex) -> bool {
        self.grammar.types[self.layout.columns[column].ty].plain
    }

    /// Whether the machine notes each cell of `column` in `let_order`, to drop them in order.
    pub fn holds_lets(self, column: ColumnIndex) -> bool {
        self.grammar.types[self.layout.columns[column].ty].purpose != Purpose::Attribute
    }

    /// The `Abilities` of the type of `column`, if that is inferred.
    pub fn abilities(self, column: ColumnIndex) -> Option<TokenStream> {
        let ty = self.layout.columns[column].ty;
        let name = (self.grammar.types[ty].purpose == Purpose::Inferred).then(|| type_witness(ty))?;
        Some(quote!(self.steps.#name()))
    }

    /// The cell as a `&mut`.
    pub fn place(self, cell: Cell) -> TokenStream {
        let column = field(cell.column);
        match cell.address {
            Address::Depth(depth) => {
                let depth = number(depth);
                quote!(self.#column.top(#depth))
            }
            Address::Input(_) => {
                let index = self.index(cell);
                quote!(self.#column.at(#index))
            }
        }
    }

    pub fn index(self, cell: Cell) -> TokenStream {
        let (column, Address::Depth(offset) | Address::Input(offset)) = (field(cell.column), cell.address);
        let offset = number(offset);
        if let Address::Depth(_) = cell.address {
            quote!(self.#column.index(#offset))
        } else {
            quote!(__inputs[#offset])
        }
    }

    /// `value` as a cell of `column`.
    pub fn filled(self, column: ColumnIndex, value: TokenStream) -> TokenStream {
        if self.is_slotted(column) { quote!(__sdt::Slot::Value(#value)) } else { value }
    }

    pub fn push(self, column: ColumnIndex, value: TokenStream) -> TokenStream {
        let (field, cell) = (field(column), self.filled(column, value));
        let order = self.holds_lets(column).then(|| number(column.0)).into_iter();
        quote!(self.#field.push(#cell); #(self.let_order.push(#order);)*)
    }

    /// The top cell of `column`, which is taken off it.
    pub fn pop(self, column: ColumnIndex) -> TokenStream {
        let field = field(column);
        if self.holds_lets(column) {
            quote!({ self.let_order.pop(); self.#field.pop() })
        } else {
            quote!(self.#field.pop())
        }
    }

    /// An `Option` of the value in a slot, which is left empty unless recovery can use a copy.
    pub fn emptied(self, cell: Cell) -> TokenStream {
        let place = self.place(cell);
        match self.abilities(cell.column) {
            _ if !self.recovers => quote!(#place.take()),
            Some(abilities) => quote!(#place.copy_or_take(#abilities.copy)),
            None => quote!(#place.out()),
        }
    }

    /// The value itself.
    pub fn taken(self, cell: Cell) -> TokenStream {
        let place = self.place(cell);
        if self.is_slotted(cell.column) { or_gone(self.emptied(cell)) } else { quote!(*#place) }
    }

    /// An `Option` of a reference to the value in a cell, which is `None` for a loan.
    pub fn peeked(self, cell: Cell) -> TokenStream {
        let place = self.place(cell);
        if self.is_slotted(cell.column) { quote!(#place.value()) } else { quote!(__sdt::Some(&*#place)) }
    }

    /// Writes back the value of `column` that was saved last.
    pub fn restore(self, column: ColumnIndex) -> TokenStream {
        let (journal, field, cell) = (journal(column), field(column), self.filled(column, quote!(__value)));
        quote! {
            if let __sdt::Some((__index, __value)) = (&mut self.#journal).sdt_unsave() {
                *self.#field.at(__index) = #cell;
            }
        }
    }

    /// Statements that borrow all these cells at once, and an expression for
    /// each reference.
    pub fn borrow(self, wanted: &[Borrow]) -> (TokenStream, Vec<TokenStream>) {
        let mut columns: Vec<ColumnIndex> = wanted.iter().map(|borrow| borrow.cell.column).collect();
        let read = wanted.iter().filter(|borrow| !borrow.is_mutable);
        columns.extend(
            read.flat_map(|borrow| &self.layout.columns[borrow.cell.column].lenders).map(|lender| lender.column),
        );
        columns.sort_unstable();
        columns.dedup();
        let views: Vec<View> = columns.into_iter().map(|column| View::new(column, wanted)).collect();
        let view = |column: ColumnIndex| &views[views.partition_point(|view| view.column < column)];
        let reference = |&Borrow { cell, is_mutable }: &Borrow| {
            let (own, lenders) = (view(cell.column).cell(cell.address), &self.layout.columns[cell.column].lenders);
            match (self.is_slotted(cell.column), is_mutable) {
                (false, _) => own,
                (true, true) => or_gone(quote!((#own).value_mut())),
                (true, false) if lenders.is_empty() => or_gone(quote!((#own).value())),
                (true, false) => {
                    let arms = lenders.iter().map(|&Lender { column: lender, rule }| {
                        let (index, lent) = (number(lender.0), view(lender).at(&quote!(__loan.index)));
                        let lent = if self.is_slotted(lender) { or_gone(quote!((#lent).value())) } else { lent };
                        let copied = copied(rule);
                        quote!(#index => { let #copied = #lent; #copied })
                    });
                    let ty = &self.grammar.types[self.layout.columns[cell.column].ty].tokens;
                    quote!({
                        let __reference: &#ty = match #own {
                            __sdt::Slot::Value(__value) => __value,
                            __sdt::Slot::Lent(__loan) => match __loan.column { #(#arms)* _ => __sdt::unreachable!() },
                            __sdt::Slot::Gone => return __sdt::Err(__sdt::gone()),
                        };
                        __reference
                    })
                }
            }
        };
        (views.iter().map(View::bind).collect(), wanted.iter().map(reference).collect())
    }
}

/// A column split into its top cells, down to the deepest one that is changed, and the rest.
struct View {
    column: ColumnIndex,
    /// By depth, whether the cell is borrowed mutably.
    top: Vec<bool>,
}

impl View {
    fn new(column: ColumnIndex, wanted: &[Borrow]) -> Self {
        let mut top = Vec::new();
        for &Borrow { cell, is_mutable } in wanted {
            if let (Address::Depth(depth), true) = (cell.address, is_mutable && cell.column == column) {
                top.resize(top.len().max(depth + 1), false);
                top[depth] = true;
            }
        }
        Self { column, top }
    }

    fn rest(&self) -> Ident {
        format_ident!("__rest{}", self.column.0)
    }

    fn name(&self, depth: usize) -> Ident {
        format_ident!("__top{}_{depth}", self.column.0)
    }

    fn bind(&self) -> TokenStream {
        let (column, rest, names) =
            (field(self.column), self.rest(), (0..self.top.len()).rev().map(|depth| self.name(depth)));
        if self.top.is_empty() {
            quote!(let #rest = self.#column.cells();)
        } else {
            quote!(let (#rest, [#(#names),*]) = self.#column.split();)
        }
    }

    fn cell(&self, address: Address) -> TokenStream {
        let rest = self.rest();
        match address {
            Address::Input(input) => self.at(&{
                let input = number(input);
                quote!(__inputs[#input])
            }),
            Address::Depth(depth) => match (self.top.get(depth), self.name(depth)) {
                (Some(true), name) => quote!(#name),
                (Some(false), name) => quote!(&*#name),
                (None, _) => {
                    let from_end = number(depth - self.top.len() + 1);
                    quote!(&#rest[#rest.len() - #from_end])
                }
            },
        }
    }

    /// The cell with this index. One that is being changed is never lent.
    fn at(&self, index: &TokenStream) -> TokenStream {
        let rest = self.rest();
        let shared = self.top.iter().rev().enumerate().filter(|(_, is_mutable)| !**is_mutable);
        let arms: Vec<TokenStream> = shared
            .map(|(offset, _)| (number(offset), self.name(self.top.len() - 1 - offset)))
            .map(|(offset, name)| quote!(#offset => &*#name,))
            .collect();
        if arms.is_empty() {
            quote!(&#rest[#index])
        } else {
            quote!(match #index.wrapping_sub(#rest.len()) { #(#arms)* _ => &#rest[#index] })
        }
    }
}
