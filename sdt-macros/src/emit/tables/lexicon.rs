//! The built-in lexer's tables, and the code that it calls.

use super::packing::array;
use crate::analysis::Variation;
use crate::emit::actions::functions::TokenArgument;
use crate::emit::emitter::Emitter;
use crate::emit::literals::{number, slice, starts};
use crate::grammar::{BEFORE, BlockTokens, Grammar, Lines, Pattern, anywhere};
use crate::lexer::{DfaState, Lexer};
use crate::support::cfg::TerminalIndex;
use crate::support::tokens::Peek;
use crate::syntax::Extension;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The runtime's constants of `Terminal`.
pub const FIRST_TIE: u32 = 1 << 30;
pub const BREAK: u32 = u32::MAX - 3;
pub const SKIP: u32 = u32::MAX - 1;
pub const UNDECIDED: u32 = u32::MAX;

/// With more ties than this, the code for them is not repeated wherever a token is read.
const MAX_INLINED_TIES: usize = 3;

/// What a scanner gives for a match that ends in `state`.
pub fn verdict(lexer: &Lexer<'_>, state: DfaState) -> u32 {
    let tie = lexer.tied(state).and_then(|tied| lexer.ties.binary_search_by(|tie| tie[..].cmp(tied)).ok());
    lexer.plain_winner(state).map_or(tie.map_or(UNDECIDED, |tie| FIRST_TIE + tie as u32), |rank| {
        match lexer.patterns[rank].terminal {
            Some(terminal) => terminal.0,
            None if lexer.breaks_lines[rank] => BREAK,
            None => SKIP,
        }
    })
}

impl<'a> Emitter<'a> {
    /// The call of a pattern's guard, whose function goes into `functions`.
    pub(super) fn guard(&self, index: usize, pattern: &'a Pattern, functions: &mut TokenStream) -> Option<TokenStream> {
        let token = Some(TokenArgument::of_guard(self.grammar, pattern));
        let (function, call) = self.token_function(format_ident!("guard{index}"), pattern.guard.as_ref()?, token);
        functions.extend(function.block(&self.signature, quote!(bool)));
        Some(call)
    }

    fn extension(&self, index: usize, pattern: &'a Pattern, functions: &mut TokenStream) -> Option<TokenStream> {
        let Extension { function, location } = pattern.extend.as_ref()?;
        let Some(code) = &pattern.extend_code else {
            let span = Span::call_site().located_at(location.first);
            let text = self.grammar.settings.text_type();
            let ty = quote_spanned!(span=> fn(&#text, &#text) -> __sdt::Option<usize>);
            return Some(quote!({ let __extend: #ty = #function; __extend(__matched, __rest) }));
        };
        let (function, call) =
            self.token_function(format_ident!("extend{index}"), code, Some(TokenArgument::of_extension(self.grammar)));
        functions.extend(function.extension(&self.signature));
        Some(quote!({ let __token = (__matched, __rest); #call }))
    }

    fn skip_action(&self, index: usize, pattern: &'a Pattern, functions: &mut TokenStream) -> Option<TokenStream> {
        let (function, call) = self.token_function(format_ident!("skip{index}"), pattern.skip_action.as_ref()?, None);
        functions.extend(function.block(&self.signature, quote!(())));
        Some(call)
    }

    pub fn lexicon(&self, lexer: &Lexer<'a>, scan: Option<TokenStream>) -> TokenStream {
        let (mut functions, mut guards, mut extensions, mut skips) =
            (TokenStream::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, pattern) in lexer.patterns.iter().enumerate() {
            let rank = number(index);
            guards.extend(self.guard(index, pattern, &mut functions).map(|call| quote!(#rank => #call,)));
            extensions.extend(self.extension(index, pattern, &mut functions).map(|call| quote!(#rank => #call)));
            skips.extend(self.skip_action(index, pattern, &mut functions).map(|call| quote!(#rank => #call,)));
        }
        let skipped = (!skips.is_empty()).then(|| {
            quote! {
                fn skipped(&mut self, __pattern: u16, __span: __sdt::Span) { match __pattern { #(#skips)* _ => {} } }
            }
        });
        let contextual = lexer.patterns.iter().any(|pattern| pattern.contextual);
        let conditional = contextual || !guards.is_empty() || !extensions.is_empty();
        // Slicing costs a check, even if no guard looks.
        let mut statements = lexer.patterns.iter().flat_map(|it| &it.guard).flat_map(|code| code.statements.iter());
        let before = match statements.any(|it| anywhere(&it.pieces, &|pieces, index| pieces.is_word(index, BEFORE))) {
            true => quote!(__sdt::before(self.input, __span)),
            false => quote!(<Self::Input as __sdt::Input>::EMPTY),
        };
        let hooks = conditional.then(|| {
            quote! {
                fn extend(&mut self, __pattern: u16, __matched: &Self::Input, __rest: &Self::Input) -> __sdt::Option<usize> {
                    match __pattern { #(#extensions)* _ => __sdt::Some(0) }
                }

                #[inline]
                fn guard(&mut self, __pattern: u16, __span: __sdt::Span) -> bool {
                    let __token = (#before, &self.input[__span.end..]);
                    match __pattern { #(#guards)* _ => true }
                }
            }
        });
        let break_tie = (!lexer.ties.is_empty()).then(|| break_tie(self.grammar, lexer));
        let (automaton, text, breaks_lines) =
            (automaton(self.grammar, lexer), self.grammar.settings.text_type(), self.grammar.lines.is_some());
        let items = quote! {
            type Input = #text;
            const BREAKS_LINES: bool = #breaks_lines;
            const DFA: &'static __sdt::Dfa = &#automaton;
            const CONTEXTUAL: bool = #contextual;
            #scan
            #hooks
            #break_tie
            #skipped
        };
        [self.signature.implementation(None, functions), self.signature.implementation(Some(quote!(Lexicon)), items)]
            .into_iter()
            .chain(self.grammar.lines.as_ref().map(|lines| self.line_rules(lexer, lines)))
            .collect()
    }

    fn line_rules(
        &self,
        lexer: &Lexer<'_>,
        Lines { newline, is_contextual, blocks, brackets, ends_after, joins_before, .. }: &Lines,
    ) -> TokenStream {
        let blocks = blocks.map_or(quote!(__sdt::None), |BlockTokens { indent, dedent }| {
            let (indent, dedent) = (number(indent.0), number(dedent.0));
            quote!(__sdt::Some(__sdt::BlockTokens { indent: __sdt::Terminal(#indent), dedent: __sdt::Terminal(#dedent) }))
        });
        let closers = slice(self.grammar.terminals.indices().map(|terminal| {
            let pairs = brackets.iter().filter(|pair| pair.opener == terminal);
            slice(pairs.map(|pair| format!("__sdt::Terminal({})", pair.closer.0)))
        }));
        let is_bracket = |terminal| brackets.iter().any(|pair| pair.opener == terminal || pair.closer == terminal);
        let mut is_plain = self.grammar.terminals.map(|_| None);
        for (pattern, has_breaks) in lexer.patterns.iter().zip(lexer.has_breaks.iter()) {
            if let Some(terminal) = pattern.terminal {
                *is_plain[terminal].get_or_insert(!is_bracket(terminal)) &= !has_breaks;
            }
        }
        let is_plain = slice(is_plain.iter().map(|it| it.unwrap_or(false)));
        let (newline, is_bracket) = (number(newline.0), slice(self.grammar.terminals.indices().map(is_bracket)));
        let by_terminal = |listed: Option<&Vec<TerminalIndex>>| {
            listed.map_or(quote!(__sdt::None), |listed| {
                let flags = slice(self.grammar.terminals.indices().map(|terminal| listed.contains(&terminal)));
                quote!(__sdt::Some(#flags))
            })
        };
        let [ends_after, joins_before] =
            [ends_after.as_ref(), Some(joins_before).filter(|it| !it.is_empty())].map(by_terminal);
        let rules = quote! {
            const LINE_RULES: &'static __sdt::LineRules = &__sdt::LineRules {
                newline: __sdt::Terminal(#newline),
                is_contextual: #is_contextual,
                blocks: #blocks,
                closers: #closers,
                is_bracket: #is_bracket,
                is_plain: #is_plain,
                ends_after: #ends_after,
                joins_before: #joins_before,
            };
        };
        self.signature.implementation(Some(quote!(LinesMachine)), rules)
    }
}

/// The method of `Lexicon`.
fn break_tie(grammar: &Grammar, lexer: &Lexer<'_>) -> TokenStream {
    let arms = lexer.ties.iter().zip(FIRST_TIE..).map(|(tied, tie)| {
        let choice = tied.iter().rfold(quote!(__sdt::Terminal::UNDECIDED), |otherwise, &rank| {
            let (pattern, rank) = (lexer.patterns[rank], number(rank.0));
            let terminal = pattern.terminal.map(|terminal| number(terminal.0));
            let viable = pattern.contextual.then(|| quote!(&& __viable(__sdt::Terminal(#terminal))));
            let guard = pattern.guard.is_some().then(|| quote!(&& __sdt::Lexicon::guard(self, #rank, __span)));
            quote!(if true #viable #guard { __sdt::Terminal(#terminal) } else { #otherwise })
        });
        quote!(#tie => #choice,)
    });
    let inline =
        if lexer.ties.len() <= MAX_INLINED_TIES { quote!(#[inline(always)]) } else { quote!(#[inline(never)]) };
    let tie_count = lexer.ties.len() as u32;
    let has_guard = |tied: &&Vec<_>| tied.iter().any(|&rank| Variation::of(grammar, lexer.patterns[rank]).of_guard);
    let guarded = lexer.ties.iter().zip(FIRST_TIE..).filter(|(tied, _)| has_guard(tied)).map(|(_, tie)| tie);
    quote! {
        #[inline(always)]
        fn has_guard(__tie: __sdt::Terminal) -> bool {
            __tie.0 >= #FIRST_TIE && match __tie.0 { #(#guarded => true,)* _ => false }
        }

        #[inline(always)]
        fn break_tie(
            &mut self, __tie: __sdt::Terminal, __span: __sdt::Span, mut __viable: impl __sdt::FnMut(__sdt::Terminal) -> bool
        ) -> __sdt::Terminal {
            if __tie.0.wrapping_sub(#FIRST_TIE) >= #tie_count { return __tie; }
            __sdt::call_once(#inline || match __tie.0 { #(#arms)* _ => __tie })
        }
    }
}

fn automaton(grammar: &Grammar, lexer: &Lexer<'_>) -> TokenStream {
    let Lexer { alphabet, dfa, .. } = lexer;
    let ascii_classes = slice((0..128).map(|character| alphabet.class_of(character).0));
    let runs = || alphabet.runs.iter().filter(|run| run.start >= 128);
    let (run_starts, run_classes) = (slice(runs().map(|run| run.start)), slice(runs().map(|run| run.class.0)));
    let (class_count, transitions) = (
        alphabet.examples.len(),
        array(2, dfa.transitions.iter().flat_map(|row| row.iter().map(|target| target.0.into()))),
    );
    let (accepted_starts, accepted) =
        (starts(dfa.accepted.iter().map(Vec::len)), slice(dfa.accepted.iter().flatten().map(|rank| rank.0)));
    let verdicts = slice(dfa.accepted.indices().map(|state| verdict(lexer, state)));
    let patterns = lexer.patterns.iter().zip(lexer.breaks_lines.iter()).map(|(pattern, breaks_lines)| {
        let (terminal, contextual) = (number(pattern.terminal.map_or(SKIP, |terminal| terminal.0)), pattern.contextual);
        let variation = Variation::of(grammar, pattern);
        let (is_guarded, extension_varies) = (variation.is_any(), variation.of_extension);
        quote!(__sdt::Pattern {
            terminal: __sdt::Terminal(#terminal),
            contextual: #contextual,
            is_guarded: #is_guarded,
            extension_varies: #extension_varies,
            breaks_lines: #breaks_lines,
        })
    });
    let mode_count = dfa.mode_count;
    quote!(__sdt::Dfa {
        mode_count: #mode_count,
        ascii_classes: #ascii_classes,
        run_starts: #run_starts,
        run_classes: #run_classes,
        class_count: #class_count,
        transitions: #transitions,
        accepted_starts: #accepted_starts,
        accepted: #accepted,
        verdicts: #verdicts,
        patterns: &[#(#patterns),*],
    })
}
