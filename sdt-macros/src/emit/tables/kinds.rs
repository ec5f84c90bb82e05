//! The tables for `syntax_tree`. The runtime's `Kinds` describes them.

use crate::emit::emitter::Emitter;
use crate::emit::literals::slice;
use crate::grammar::{KindIndex, Kinds};
use crate::layout::Textless;
use crate::lexer::Lexer;
use crate::support::cfg::TerminalIndex;
use crate::support::index::Idx;
use crate::table::ParseTable;
use proc_macro2::TokenStream;
use quote::quote;

fn index(kind: KindIndex) -> String {
    format!("__sdt::KindIndex({})", kind.0)
}

impl Emitter<'_> {
    pub fn syntax_machine(&self, lexer: &Lexer<'_>) -> Option<TokenStream> {
        let (grammar, kinds, ParseTable::Lr(table)) = (self.grammar, self.grammar.kinds.as_ref()?, self.table) else {
            return None;
        };
        let tokens = slice(grammar.terminals.enumerated().map(|(terminal, details)| {
            let kind = match terminal {
                TerminalIndex::END | TerminalIndex::ERROR | TerminalIndex::INVALID => Kinds::ERROR,
                _ => kinds.named(&details.name).unwrap_or(Kinds::LITERAL),
            };
            let mode = grammar.bare.mode(terminal).map_or(0, |mode| mode.0);
            format!("__sdt::TokenKind({}, __sdt::Mode({mode}))", index(kind))
        }));
        let labels = lexer.patterns.iter().map(|pattern| pattern.label.as_ref().and_then(|label| kinds.named(label)));
        let skips = slice(labels.map(|kind| index(kind.unwrap_or(Kinds::SKIP))));
        let textless = Textless::new(grammar, &table.cfg);
        let nodes = slice(table.cfg.rules.enumerated().map(|(reduction, rule)| {
            // A marker that ends an inline symbol stands for a variant too, but none of those makes a node.
            let variant = grammar.variants.get(table.inlined.meanings[reduction].written.index());
            let node = variant.and_then(|variant| grammar.productions[variant.production].node);
            let kind = node.map_or("None".into(), |node| format!("Some({})", index(node.kind)));
            let (is_named, leading) =
                (node.is_some_and(|node| node.is_named), textless.leading_count(grammar, &rule.body));
            format!("__sdt::NodeShape {{ kind: __sdt::{kind}, is_named: {is_named}, leading: {leading} }}")
        }));
        let roots = grammar.bare.starts.iter().map(|&start| kinds.named(&grammar.nonterminals[start].name));
        let roots = slice(roots.map(|kind| index(kind.unwrap_or(Kinds::ERROR))));
        let kinds = quote!(__sdt::Kinds { tokens: #tokens, skips: #skips, nodes: #nodes, roots: #roots });
        Some(
            self.signature
                .implementation(Some(quote!(SyntaxMachine)), quote!(const KINDS: &'static __sdt::Kinds = &#kinds;)),
        )
    }
}
