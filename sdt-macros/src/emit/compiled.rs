//! Decides what of a parser is written as code, beside its tables.

use super::flow::{Block, Flow};
use super::machine::Emitter;
use super::placement::Placement;
use super::rows::{Reading, rows};
use super::scanner::{Numbering, Scanners};
use crate::automaton::Automaton;
use crate::lexer::{DfaState, Lexer};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

// These keep release builds quick.
/// A parser whose flow graph has more edges than this stays a table.
const MAX_EDGES: usize = 1500;
/// A row has a scanner of its own, inlined, if that has no more states than this,
const MAX_OWN_STATES: usize = 60;
/// and all such scanners have no more than this.
const MAX_INLINED_STATES: usize = 400;

#[derive(Default)]
pub struct Compiled {
    /// Items of `LrMachine`.
    pub rows: Option<TokenStream>,
    /// The `scan` method of `Lexicon`, unless the rows scan for themselves.
    pub scan: Option<TokenStream>,
    /// The functions that the rows call.
    pub scanners: TokenStream,
}

/// `automaton` is missing under `ll`, and `lexer` under `input`.
pub fn compile(emitter: &Emitter<'_>, automaton: Option<&Automaton>, lexer: Option<&Lexer<'_>>) -> Compiled {
    let flow = automaton.and_then(|automaton| Flow::new(emitter.parsed_grammar(), automaton, MAX_EDGES));
    let placed = flow.and_then(|flow| Some((Placement::new(&flow)?, flow)));
    let numbering = if placed.is_some() { Numbering::Keys } else { Numbering::Terminals };
    let scanners = lexer.and_then(|lexer| Scanners::new(lexer, numbering));
    let Some((placement, flow)) = placed else {
        return Compiled { scan: scanners.as_ref().map(scan), ..Compiled::default() };
    };
    let mut definitions = TokenStream::new();
    let reading = scanners.as_ref().map(|scanners| reading(&flow, scanners, &mut definitions));
    Compiled { rows: Some(rows(emitter, &flow, &placement, reading.as_ref())), scan: None, scanners: definitions }
}

fn scan(scanners: &Scanners<'_>) -> TokenStream {
    let name = format_ident!("scan");
    let (function, _) = scanners.function(&name, &scanners.seconds(None));
    quote! {
        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn scan(__input: &str, __start: usize) -> (__sdt::Terminal, __sdt::Span) {
            #[inline(always)]
            #function
            let (__terminal, __span) = #name(__input, __start);
            (__sdt::Terminal(__terminal), __span)
        }
    }
}

/// A scanner for the tokens of some rows.
struct Own {
    seconds: Vec<DfaState>,
    size: usize,
    /// The function, until a row uses it.
    undefined: Option<TokenStream>,
}

/// Gives each block that reads a scanner, whose function goes into `definitions`.
fn reading<'a>(flow: &Flow<'_>, scanners: &'a Scanners<'a>, definitions: &mut TokenStream) -> Reading<'a> {
    let shared = format_ident!("__sdt_scan");
    let (mut written, mut inlined, mut needs_shared) = (Vec::<Own>::new(), 0, false);
    let names = flow.blocks.map(|block| {
        let Block::Read(group, _) = block else { return None };
        let seconds = scanners.seconds(Some(&flow.groups[*group].terminals));
        let index = written.iter().position(|known| known.seconds == seconds).unwrap_or(written.len());
        let name = format_ident!("__sdt_scan{index}");
        if index == written.len() {
            let (function, size) = scanners.function(&name, &seconds);
            written.push(Own { seconds, size, undefined: Some(function) });
        }
        let own = &mut written[index];
        if own.size > MAX_OWN_STATES || inlined + own.size > MAX_INLINED_STATES {
            needs_shared = true;
            return Some(shared.clone());
        }
        inlined += own.size;
        if let Some(function) = own.undefined.take() {
            definitions.extend(quote!(#[cfg(not(debug_assertions))] #[inline(always)] #function));
        }
        Some(name)
    });
    if needs_shared {
        let (function, _) = scanners.function(&shared, &scanners.seconds(None));
        definitions.extend(quote!(#[cfg(not(debug_assertions))] #[inline(never)] #function));
    }
    Reading { scanners, names }
}
