//! Decides what of a parser is written as code, beside its tables.

use super::rows::{Reading, rows};
use super::scanner::{Numbering, Scanners};
use crate::emit::emitter::Emitter;
use crate::emit::literals::number;
use crate::flow::{Block, Flow, FlowGraph};
use crate::lexer::{DfaState, Lexer};
use crate::support::cfg::ModeIndex;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::BTreeSet;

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
    /// The `scan` method of `Lexicon`, unless the rows scan everything for themselves.
    pub scan: Option<TokenStream>,
    /// The functions that the rows call.
    pub scanners: TokenStream,
}

/// `lexer` is missing under `input`.
pub fn compile(emitter: &Emitter<'_>, flow: Option<&Flow<'_>>, lexer: Option<&Lexer<'_>>) -> Compiled {
    let scanners = |numbering| Scanners::new(lexer?, numbering);
    let (keyed, mut definitions) = (flow.and_then(|_| scanners(Numbering::Keys)), TokenStream::new());
    let reading = flow.zip(keyed.as_ref()).map(|(flow, scanners)| reading(&flow.graph, scanners, &mut definitions));
    // With `lines`, the rows leave the end and the start of each line to the source.
    let is_source_reading = reading.is_none() || emitter.grammar.lines.is_some();
    Compiled {
        rows: flow.map(|Flow { graph, arrangement }| rows(emitter, graph, arrangement, reading.as_ref())),
        scan: is_source_reading.then(|| scanners(Numbering::Terminals)).flatten().as_ref().map(scan),
        scanners: definitions,
    }
}

fn scan(scanners: &Scanners<'_>) -> TokenStream {
    let (mut functions, mut arms) = (Vec::new(), Vec::new());
    for mode in scanners.modes().rev() {
        let (name, number) = (format_ident!("scan{}", mode.0), number(mode.0));
        functions.push(scanners.function(&name, mode, &scanners.first_steps(mode, None)).0);
        let pattern = if mode == ModeIndex::MAIN { quote!(_) } else { quote!(#number) };
        arms.push(quote!(#pattern => #name(__sdt::Input::as_bytes(__input), __start),));
    }
    quote! {
        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn scan(__input: &Self::Input, __start: usize, __mode: __sdt::Mode) -> (__sdt::Terminal, __sdt::Span) {
            #(#[inline(always)] #functions)*
            if !__sdt::has_bytes(__sdt::Input::as_bytes(__input)) {
                return (__sdt::Terminal::UNDECIDED, __sdt::Span::empty(__start));
            }
            let (__terminal, __span) = match __mode.0 { #(#arms)* };
            (__sdt::Terminal(__terminal), __span)
        }
    }
}

/// A scanner for the tokens of some rows.
struct RowScanner {
    mode: ModeIndex,
    first_steps: Vec<DfaState>,
    size: usize,
    /// The function, until a row uses it.
    undefined: Option<TokenStream>,
}

/// Gives each block that reads a scanner, whose function goes into `definitions`.
fn reading<'a>(flow: &FlowGraph<'_>, scanners: &'a Scanners<'a>, definitions: &mut TokenStream) -> Reading<'a> {
    let shared = |mode: ModeIndex| format_ident!("__sdt_scan_all{}", mode.0);
    let (mut written, mut inlined, mut sharing) = (Vec::<RowScanner>::new(), 0, BTreeSet::new());
    let names = flow.blocks.map(|block| {
        let Block::Read(group, _) = block else { return None };
        let mode = flow.groups[*group].mode;
        let first_steps = scanners.first_steps(mode, Some(&flow.groups[*group].terminals));
        let index = written
            .iter()
            .position(|known| known.mode == mode && known.first_steps == first_steps)
            .unwrap_or(written.len());
        let name = format_ident!("__sdt_scan{index}");
        if index == written.len() {
            let (function, size) = scanners.function(&name, mode, &first_steps);
            written.push(RowScanner { mode, first_steps, size, undefined: Some(function) });
        }
        let own = &mut written[index];
        if own.size > MAX_OWN_STATES || inlined + own.size > MAX_INLINED_STATES {
            sharing.insert(mode);
            return Some(shared(mode));
        }
        inlined += own.size;
        if let Some(function) = own.undefined.take() {
            definitions.extend(quote!(#[cfg(not(debug_assertions))] #[inline(always)] #function));
        }
        Some(name)
    });
    for mode in sharing {
        let (function, _) = scanners.function(&shared(mode), mode, &scanners.first_steps(mode, None));
        definitions.extend(quote!(#[cfg(not(debug_assertions))] #[inline(never)] #function));
    }
    Reading { scanners, names }
}
