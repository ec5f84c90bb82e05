//! Code in the lexer that would miss a change, because the code that makes it may wait.

use super::examples::{Examples, written};
use super::markers::situation;
use crate::deferral::{Deferred, Lateness};
use crate::grammar::{Code, Grammar, Hook, ParameterIndex, Pattern, Statement, StatementIndex};
use crate::inlining::Inlined;
use crate::layout::{Layout, Reason};
use crate::scheme::Scheme;
use crate::support::cfg::Symbol;
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::Parameter;
use quote::ToTokens;

/// A statement that may wait, and the deferred marker that it waits for.
struct Late<'a> {
    code: &'a Code,
    statement: &'a Statement,
    index: StatementIndex,
    cause: &'a Deferred,
}

impl Late<'_> {
    /// Whether it reads a reference of the parameter's own type, which may well be that parameter passed down.
    fn has_alias(&self, grammar: &Grammar, parameter: &Parameter) -> bool {
        let spelling = parameter.ty.to_token_stream().to_string();
        let mut types = self.statement.reads.iter().filter_map(|read| self.code.values[read.value].ty);
        spelling.starts_with('&') && types.any(|ty| grammar.types[ty].tokens.to_string() == spelling)
    }
}

pub fn report(
    grammar: &Grammar,
    scheme: &Scheme,
    layout: &Layout,
    inlined: &Inlined,
    deferred: &[Deferred],
    lateness: &Lateness,
    diagnostics: &mut Diagnostics,
) {
    let late = late_statements(grammar, scheme, layout, inlined, deferred, lateness);
    let error = |&Hook { kind, statement: hook }: &Hook<'_>, index: ParameterIndex| {
        let parameter = &grammar.header.parameters[index.0 as usize];
        let late = late.iter().find(|late| {
            late.statement.parameters().any(|other| other == index) || late.has_alias(grammar, parameter)
        })?;
        let Deferred { variant, marker, prefix, lookahead, .. } = late.cause;
        let reason = Reason::of_parsed(grammar, layout, inlined, *marker, *variant);
        let situation = situation(grammar, &Examples::new(grammar).tokens(prefix), *lookahead);
        let error = Diagnostic::new(
            hook.location,
            format!("{}, which deferred code can change", kind.uses(&parameter.name)),
        )
        .note(format!(
            "`{}` (line {}) may run after later tokens have been read",
            late.code.show(late.index),
            late.statement.location.line()
        ))
        .note(format!(
            "it waits because of a marker conflict: {situation}, the parser cannot yet tell whether {} in {} runs",
            reason.quoted(grammar),
            written(grammar, reason.production)
        ))
        .help(format!("end that conflict (`evaluate lr;` shows it in full), or {}", kind.advice()));
        Some((parameter, error))
    };
    for hook in grammar.patterns.iter().flat_map(Pattern::hooks) {
        for (parameter, error) in hook.statement.parameters().filter_map(|index| error(&hook, index)) {
            if parameter.report_if_changing(error, diagnostics) {
                break;
            }
        }
    }
    diagnostics.errors.extend(for_own_lexer(grammar, inlined, &late));
}

/// Strictly one pass is how a grammar makes sure that its own lexer sees what the actions have done.
fn for_own_lexer(grammar: &Grammar, inlined: &Inlined, late: &[Late<'_>]) -> Option<Diagnostic> {
    let is_strict = !grammar.settings.defers() && grammar.settings.input_type.is_some();
    let late = late.iter().find(|late| is_strict && late.statement.parameters().next().is_some())?;
    let Deferred { marker, prefix, lookahead, .. } = late.cause;
    let situation = situation(grammar, &Examples::new(grammar).tokens(prefix), *lookahead);
    let ended = written(grammar, inlined.production_index(grammar, *marker));
    let error =
        Diagnostic::new(late.statement.location, "marker conflict: this code would have to wait for unread input")
            .note(format!("{situation}, the parser cannot yet tell whether {ended} has ended"))
            .help("write that symbol out by hand, or remove `evaluate lr;` if your lexer does not depend on this code");
    Some(error)
}

fn late_statements<'a>(
    grammar: &'a Grammar,
    scheme: &Scheme,
    layout: &Layout,
    inlined: &Inlined,
    deferred: &'a [Deferred],
    lateness: &Lateness,
) -> Vec<Late<'a>> {
    let mut late = Vec::new();
    let mut add = |symbol: Symbol, code: &'a Code, index| {
        late.extend(lateness.get(&symbol).map(|&cause| Late {
            code,
            statement: &code.statements[index],
            index,
            cause: &deferred[cause],
        }));
    };
    for (index, meaning) in inlined.meanings.enumerated() {
        let Some(step) = layout.reductions[meaning.written].step.map(|step| &scheme.steps[step]) else { continue };
        let (head, code) =
            (Symbol::Nonterminal(inlined.cfg.rules[index].head), &grammar.productions[step.production].code);
        step.statements.iter().for_each(|&statement| add(head, code, statement));
    }
    for (index, terminal) in grammar.terminals.enumerated() {
        terminal
            .code
            .statements
            .indices()
            .for_each(|statement| add(Symbol::Terminal(index), &terminal.code, statement));
    }
    late
}
