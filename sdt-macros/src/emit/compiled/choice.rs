//! Decides what of a parser is written as code, beside its tables.

use super::rows::{Reading, rows};
use super::scanner::{Numbering, Scanners};
use crate::emit::emitter::Emitter;
use crate::flow::{Block, Flow, FlowGraph};
use crate::lexer::{DfaState, Lexer};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

// Each row that reads would be fastest with an inlined scanner for just its own tokens. These two
// limits keep that from slowing release builds; past them, a row calls one scanner for all tokens.
/// The most states that one inlined scanner may have.
const MAX_OWN_STATES: usize = 60;
/// The most states that all inlined scanners may have together.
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

/// `lexer` is missing under `input`.
pub fn compile(emitter: &Emitter<'_>, flow: Option<&Flow<'_>>, lexer: Option<&Lexer<'_>>) -> Compiled {
    let numbering = if flow.is_some() { Numbering::Keys } else { Numbering::Terminals };
    let scanners = lexer.and_then(|lexer| Scanners::new(lexer, numbering));
    let Some(Flow { graph: flow, arrangement }) = flow else {
        return Compiled { scan: scanners.as_ref().map(scan), ..Compiled::default() };
    };
    let mut definitions = TokenStream::new();
    let reading = scanners.as_ref().map(|scanners| reading(flow, scanners, &mut definitions));
    Compiled { rows: Some(rows(emitter, flow, arrangement, reading.as_ref())), scan: None, scanners: definitions }
}

fn scan(scanners: &Scanners<'_>) -> TokenStream {
    let name = format_ident!("scan");
    let (function, _) = scanners.function(&name, &scanners.first_steps(None));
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
struct RowScanner {
    first_steps: Vec<DfaState>,
    size: usize,
    /// The function, until a row uses it.
    undefined: Option<TokenStream>,
}

/// Gives each block that reads a scanner, whose function goes into `definitions`.
fn reading<'a>(flow: &FlowGraph<'_>, scanners: &'a Scanners<'a>, definitions: &mut TokenStream) -> Reading<'a> {
    let shared = format_ident!("__sdt_scan");
    let (mut written, mut inlined, mut needs_shared) = (Vec::<RowScanner>::new(), 0, false);
    let names = flow.blocks.map(|block| {
        let Block::Read(group, _) = block else { return None };
        let first_steps = scanners.first_steps(Some(&flow.groups[*group].terminals));
        let index = written.iter().position(|known| known.first_steps == first_steps).unwrap_or(written.len());
        let name = format_ident!("__sdt_scan{index}");
        if index == written.len() {
            let (function, size) = scanners.function(&name, &first_steps);
            written.push(RowScanner { first_steps, size, undefined: Some(function) });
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
        let (function, _) = scanners.function(&shared, &scanners.first_steps(None));
        definitions.extend(quote!(#[cfg(not(debug_assertions))] #[inline(never)] #function));
    }
    Reading { scanners, names }
}
