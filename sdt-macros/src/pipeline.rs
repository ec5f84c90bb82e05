//! The whole compiler, stage by stage.

use crate::grammar::{Tuples, UnreadRules};
use crate::scheme::{Aim, Obstacle};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::{analysis, emit, flow, grammar, inlining, layout, lexer, scheme, syntax, table};
use proc_macro2::TokenStream;

pub struct Compilation {
    /// With errors, a stub.
    pub expansion: TokenStream,
    pub errors: Vec<Diagnostic>,
}

/// A stage runs whenever what it needs is there, so independent mistakes show in one build.
pub fn compile(runtime: &TokenStream, input: TokenStream) -> Compilation {
    let mut diagnostics = Diagnostics::default();
    let Some(file) = syntax::parse(input, &mut diagnostics) else {
        return Compilation { expansion: TokenStream::new(), errors: diagnostics.errors };
    };
    let translated = |unread_rules| match translate(runtime, &file, Aim::MostCode, unread_rules, diagnostics.clone()) {
        Translation { markers_may_conflict: true, .. } => {
            translate(runtime, &file, Aim::FewestMarkers, unread_rules, diagnostics.clone())
        }
        translation => translation,
    };
    let mut best = translated(UnreadRules::Dropped);
    let has_dropped_rules = best.has_dropped_rules;
    // Unread rules are kept if less code then waits. Their copies are kept only to end an error.
    for (unread_rules, bearable) in
        [(UnreadRules::Kept, (false, 0)), (UnreadRules::KeptWithCopies, (false, usize::MAX))]
    {
        let other = (has_dropped_rules && best.trouble() > bearable).then(|| translated(unread_rules));
        best = other.filter(|other| other.trouble() < best.trouble()).unwrap_or(best);
    }
    best.compilation
}

struct Translation {
    compilation: Compilation,
    /// Whether the table has errors, which another aim may avoid.
    markers_may_conflict: bool,
    has_dropped_rules: bool,
    deferred_markers: usize,
}

impl Translation {
    /// The less the better.
    fn trouble(&self) -> (bool, usize) {
        (!self.compilation.errors.is_empty(), self.deferred_markers)
    }
}

fn translate(
    runtime: &TokenStream,
    file: &syntax::File,
    aim: Aim,
    unread_rules: UnreadRules,
    diagnostics: Diagnostics,
) -> Translation {
    let scheduled = |tuples| {
        let mut diagnostics = diagnostics.clone();
        let mut grammar = grammar::resolve(file, tuples, unread_rules, &mut diagnostics);
        grammar.is_sound = grammar.is_sound
            && diagnostics.report(inlining::check(&grammar, &|head| grammar.nonterminals[head].is_inline)).is_some();
        let scheme = scheme::schedule(&grammar, aim, &mut diagnostics);
        (grammar, scheme, diagnostics)
    };
    let (mut grammar, scheme, mut diagnostics) = match scheduled(Tuples::Whole) {
        // The circle may pass through two parts of a tuple that have nothing to do with each other.
        (_, Err(Obstacle::Circularity), _) => scheduled(Tuples::InParts),
        whole => whole,
    };
    let scheme = scheme.ok();
    scheme.iter().for_each(|scheme| layout::type_waiting_lets(&mut grammar, scheme, aim));
    let layout = scheme.as_ref().filter(|_| grammar.is_sound).map(|scheme| layout::arrange(&grammar, scheme));
    let earlier_errors = diagnostics.errors.len();
    let table = grammar
        .is_sound
        .then(|| table::build(&grammar, scheme.as_ref().zip(layout.as_ref()), &mut diagnostics))
        .flatten();
    let depends_on_aim = || {
        layout.as_ref().is_some_and(|layout| layout.pushes_inferred_types(&grammar))
            || scheme.iter().flat_map(|scheme| scheme.steps.iter()).any(|step| !step.private_copies.is_empty())
    };
    let markers_may_conflict = diagnostics.errors.len() > earlier_errors && depends_on_aim();
    let lexer = lexer::compile(&grammar, &mut diagnostics);
    if let (Some(lexer), Some(table), true) = (&lexer, &table, diagnostics.errors.is_empty()) {
        analysis::warn_of_shadowed_tokens(&grammar, lexer, table, &mut diagnostics);
    }
    if file.nonterminals.iter().any(|rule| !rule.parameters.is_empty()) {
        diagnostics.merge_instances();
    }

    let expansion = match (&scheme, &layout, &table) {
        (Some(scheme), Some(layout), Some(table)) if diagnostics.errors.is_empty() => {
            // Rows leave an error to the table, which would ask again, and a trace would show that.
            let flow = flow::analyze(table).filter(|_| !(grammar.settings.inspect && grammar.has_tests()));
            let emitter = emit::Emitter::new(&grammar, scheme, layout, table);
            emit::expansion(&emitter, lexer.as_ref(), flow.as_ref(), runtime, &diagnostics)
        }
        _ => emit::stub(&grammar, runtime),
    };
    Translation {
        compilation: Compilation { expansion, errors: diagnostics.errors },
        markers_may_conflict,
        has_dropped_rules: grammar.has_dropped_rules,
        deferred_markers: table
            .as_ref()
            .and_then(|table| table.deferral())
            .map_or(0, |it| it.postponement.deferred.len()),
    }
}
