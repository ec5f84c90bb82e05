//! The whole compiler, stage by stage.

use crate::explain::ParseTable;
use crate::grammar::Grammar;
use crate::layout::Layout;
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::Evaluator;
use crate::{automaton, conflict, emit, grammar, layout, lexer, predictive, scheme, syntax};
use proc_macro2::TokenStream;

/// The expansion and its errors. With errors, the expansion is a stub.
///
/// A stage runs whenever what it needs is there, so independent mistakes show in one build.
pub fn compile(runtime: &TokenStream, input: TokenStream) -> (TokenStream, Vec<Diagnostic>) {
    let mut diagnostics = Diagnostics::default();
    let Some(file) = syntax::parse(input, &mut diagnostics) else { return (TokenStream::new(), diagnostics.errors) };
    let grammar = grammar::resolve(&file, &mut diagnostics);
    let scheme = scheme::schedule(&grammar, &mut diagnostics);
    let layout = scheme.as_ref().filter(|_| grammar.is_sound).map(|scheme| layout::arrange(&grammar, scheme));
    let parser = grammar.is_sound.then(|| parser(&grammar, layout.as_ref(), &mut diagnostics));
    let lexer = lexer::compile(&grammar, &mut diagnostics);
    let expansion = match (&scheme, &layout, &parser) {
        (Some(scheme), Some(layout), Some(parser)) if diagnostics.errors.is_empty() => emit::expansion(
            &emit::Emitter::new(&grammar, scheme, layout),
            lexer.as_ref(),
            parser,
            runtime,
            &diagnostics.warnings,
        ),
        _ => emit::stub(&grammar, runtime),
    };
    (expansion, diagnostics.errors)
}

/// Builds the table and reports its conflicts. Without a layout, the bare grammar is checked.
fn parser(grammar: &Grammar, layout: Option<&Layout>, diagnostics: &mut Diagnostics) -> ParseTable {
    match (grammar.settings.evaluator, layout) {
        (Evaluator::Ll, _) => {
            let are_variants = |one, other| grammar.variants[one].production == grammar.variants[other].production;
            let (program, obstacles) =
                predictive::compile(layout.map_or(&grammar.bare, |layout| &layout.marked), &are_variants);
            conflict::report_obstacles(grammar, layout, &program, &obstacles, diagnostics);
            ParseTable::Ll(program.into())
        }
        (Evaluator::Lr, Some(layout)) => {
            let automaton = automaton::build(&layout.marked);
            conflict::check_marked(grammar, layout, &automaton, diagnostics);
            ParseTable::Lr(automaton.into())
        }
        _ => {
            let automaton = automaton::build(&grammar.bare);
            conflict::check_bare(grammar, &automaton, diagnostics);
            ParseTable::Lr(automaton.into())
        }
    }
}
