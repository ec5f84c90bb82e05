//! The rows of a small LR table as code, for optimised builds.
//!
//! Each state that reads a token gets a row with a scanner for its own tokens. Whatever a row does
//! not handle (the end, an error, an odd token) it leaves to the table.

use super::cells::number;
use super::chains::{Chains, label};
use super::machine::Emitter;
use super::scanner::Scanners;
use crate::automaton::{Automaton, StateIndex};
use crate::lexer::Lexer;
use crate::support::cfg::{Symbol, TerminalIndex};
use crate::support::graph::{reachable, reverse_postorder};
use proc_macro2::TokenStream;
use quote::quote;

/// A parser that takes more moves than this to write out stays a table, and the rows share one
/// scanner if theirs would have more states than this. Both keep release builds quick.
const MAX_MOVES: usize = 250;
const MAX_SCANNER_STATES: usize = 300;

/// What is compiled of a parser.
pub struct Compiled {
    /// Items of `LrMachine`.
    pub rows: Option<TokenStream>,
    /// The `scan` method of `Lexicon`, unless the rows have scanners of their own.
    pub scan: Option<TokenStream>,
    pub scanners: TokenStream,
}

/// A state, and the terminals that its row handles.
type Row = (StateIndex, Vec<TerminalIndex>);

/// `automaton` is missing under `ll`, and `lexer` under `input`.
pub fn compile(emitter: &Emitter<'_>, automaton: Option<&Automaton>, lexer: Option<&Lexer<'_>>) -> Compiled {
    let mut scanners = lexer.and_then(Scanners::new);
    let (mut used, mut rows) = (Vec::new(), None);
    if let Some(automaton) = automaton.filter(|automaton| automaton.rows.len() <= MAX_MOVES) {
        let mut chains = Chains::new(emitter, automaton);
        if let Some(order) = ordered_rows(automaton, &mut chains) {
            let own = scanners
                .iter_mut()
                .flat_map(|scanners| order.iter().map(|row| scanners.function(Some(&row.1))).collect::<Vec<_>>());
            let (names, sizes): (Vec<_>, Vec<usize>) = own.unzip();
            used = if sizes.iter().sum::<usize>() <= MAX_SCANNER_STATES { names } else { Vec::new() };
            rows = Some(advance(&order, &mut chains, &used));
        }
    }
    let scan = scanners.as_mut().filter(|_| used.is_empty()).map(|scanners| {
        let (name, _) = scanners.function(None);
        used.push(name.clone());
        // With rows it is called from many places.
        let inline = if rows.is_some() { quote!(inline(never)) } else { quote!(inline(always)) };
        quote! {
            #[cfg(not(debug_assertions))]
            #[#inline]
            fn scan(input: &str, start: usize) -> (__sdt::Terminal, __sdt::Span) { #name(input, start) }
        }
    });
    Compiled { rows, scan, scanners: scanners.map(|scanners| scanners.definitions(&used)).unwrap_or_default() }
}

/// The rows, each before those that it mostly leads to; `None` if they are too long.
fn ordered_rows(automaton: &Automaton, chains: &mut Chains<'_>) -> Option<Vec<Row>> {
    let rows = &automaton.rows;
    let terminals = |state: StateIndex| {
        let all = rows[state].actions.iter().map(|cell| cell.0);
        all.filter(|terminal| ![TerminalIndex::END, TerminalIndex::ERROR].contains(terminal)).collect::<Vec<_>>()
    };
    // A token is read at the start, and after a shift and whatever is then forced.
    let shifted = rows.indices().filter(|&state| !matches!(rows[state].symbol, Some(Symbol::Nonterminal(_))));
    let mut reading = reachable(shifted, rows.len(), |state| {
        rows[state]
            .forced
            .into_iter()
            .flat_map(|rule| chains.gotos(&[[state].into()], rule))
            .map(|goto| goto.1)
            .collect()
    });
    reading.retain(|&state| rows[state].forced.is_none());

    chains.budget = MAX_MOVES;
    let mut ends = rows.map(|_| Vec::new());
    for &state in &reading {
        terminals(state).into_iter().for_each(|terminal| drop(chains.moves(state, terminal)));
        ends[state] = std::mem::take(&mut chains.ends);
    }
    let order = reverse_postorder(reading, rows.len(), |state| ends[state].clone());
    (chains.budget > 0).then(|| order.into_iter().map(|state| (state, terminals(state))).collect())
}

/// Rust has no `goto`, but `break` can jump forwards. So each row is written after a block that
/// holds the rows before it. `scanners` has one for each row, or none.
fn advance(order: &[Row], chains: &mut Chains<'_>, scanners: &[proc_macro2::Ident]) -> TokenStream {
    let (patterns, labels) = (order.iter().map(|row| number(row.0.0)), order.iter().map(|row| label(row.0)));
    let mut body =
        quote!(match driver.state().0 { #(#patterns => break #labels,)* _ => return __sdt::Ok(__sdt::Move::Reduced) });
    chains.budget = MAX_MOVES;
    for (position, (state, terminals)) in order.iter().enumerate() {
        chains.later = order[position + 1..].iter().map(|row| row.0).collect();
        let read = scanners.get(position).map_or(quote!(driver.read()), |scanner| quote!(driver.read_with(#scanner)));
        let (label, patterns) = (label(*state), terminals.iter().map(|terminal| number(terminal.0)));
        let moves = terminals.iter().map(|&terminal| chains.moves(*state, terminal));
        body = quote! {
            #label: { #body }
            return __sdt::Ok(match #read.0 {
                #(#patterns => { #moves })* _ => { driver.mark(); __sdt::Move::Reduced }
            });
        };
    }
    quote! {
        #[cfg(not(debug_assertions))]
        const ADVANCES: bool = true;

        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn advance<__SdtSource: __sdt::Source<Self>, __SdtSink: __sdt::Sink<Self>>(
            driver: &mut __sdt::Driver<'_, Self, __SdtSource, __SdtSink>,
        ) -> __sdt::Result<__sdt::Move, __sdt::Stop<Self::Error>> {
            #body
        }
    }
}
