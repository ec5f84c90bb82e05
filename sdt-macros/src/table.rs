//! Builds the table that the chosen evaluator runs on, and reports its conflicts.

use crate::automaton::{self, Automaton};
use crate::conflict;
use crate::deferral::{self, GapStates, Postponement, Waiting};
use crate::grammar::{Grammar, Origin};
use crate::inlining::{self, Endings, Inlined};
use crate::layout::Layout;
use crate::predictive::{self, Program};
use crate::scheme::Scheme;
use crate::support::cfg::{Cfg, ReductionIndex};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::index::Idx;
use crate::syntax::Evaluator;
use std::collections::BTreeSet;

pub enum ParseTable {
    Lr(Box<LrTable>),
    Ll(Box<Program>),
}

pub struct LrTable {
    /// In one pass it has all the markers, and otherwise none.
    pub inlined: Inlined,
    /// The grammar that is parsed: that of `inlined`, without the markers that are deferred.
    pub cfg: Cfg,
    pub automaton: Automaton,
    /// Also if nothing waits, but recovery has to know which entries the inline symbols have taken.
    pub deferral: Option<Deferral>,
}

pub struct Deferral {
    pub postponement: Postponement,
    pub gap_states: GapStates,
}

impl ParseTable {
    pub fn deferral(&self) -> Option<&Deferral> {
        match self {
            Self::Lr(table) => table.deferral.as_ref(),
            Self::Ll(_) => None,
        }
    }
}

/// Without a layout, the bare grammar is checked.
pub fn build(
    grammar: &Grammar,
    arranged: Option<(&Scheme, &Layout)>,
    diagnostics: &mut Diagnostics,
) -> Option<ParseTable> {
    let layout = arranged.map(|(_, layout)| layout);
    let bare = grammar.has_tests().then(|| bare_table(grammar, layout));
    if let Some(LrTable { inlined, automaton, .. }) = &bare {
        // A test in the wrong place makes conflicts, which would only hide the cause.
        let errors = conflict::misplaced_tests(grammar, inlined, automaton);
        if !errors.is_empty() {
            diagnostics.errors.extend(errors);
            return None;
        } else if automaton.conflicts.is_empty() {
            conflict::warn_of_needless_conditions(grammar, inlined, automaton, diagnostics);
        }
    }
    let table = match (grammar.settings.evaluator, arranged) {
        (Evaluator::Ll, _) => return Some(ParseTable::Ll(for_ll(grammar, layout, diagnostics).into())),
        (Evaluator::Lr, Some((scheme, layout))) => one_pass(grammar, scheme, layout, bare, diagnostics),
        _ => {
            let table = bare.unwrap_or_else(|| bare_table(grammar, layout));
            conflict::check_bare(grammar, layout, &table.inlined, &table.automaton, diagnostics);
            table
        }
    };
    let LrTable { inlined, cfg, automaton, .. } = &table;
    diagnostics.errors.extend(excess(grammar, &table));
    diagnostics.errors.extend(conflict::mode_errors(grammar, inlined, cfg, automaton));
    if automaton.conflicts.is_empty() {
        conflict::warn_of_dead_variants(
            grammar,
            &conflict::dead_variants(grammar, inlined, cfg, automaton),
            diagnostics,
        );
        let yielded: BTreeSet<_> = automaton.rows.iter().flat_map(|row| &row.yielded).collect();
        let of_variants = yielded
            .into_iter()
            .flat_map(|&(rule, terminal)| inlined.variants(grammar, rule).map(move |variant| (variant, terminal)));
        conflict::warn_of_idle_yields(grammar, of_variants, diagnostics);
    }
    Some(ParseTable::Lr(table.into()))
}

/// An error if the states and the productions might not fit one cell of the runtime's table, with room to spare.
fn excess(grammar: &Grammar, LrTable { cfg, automaton, .. }: &LrTable) -> Option<Diagnostic> {
    let counts = [(automaton.rows.len(), "states"), (cfg.rules.len(), "productions")];
    let (_, what) = counts.into_iter().find(|&(count, _)| count >> 22 != 0)?;
    Some(Diagnostic::new(grammar.header.name.span(), format!("this grammar is too large: it has 2^22 {what} or more")))
}

fn table_of(grammar: &Grammar, layout: Option<&Layout>, written: &Cfg, endings: Endings<'_>) -> LrTable {
    let inlined = inlining::write_out(grammar, layout, written, &|head| grammar.nonterminals[head].is_inline, endings);
    LrTable { cfg: inlined.cfg.clone(), automaton: automaton::build(&inlined.cfg), inlined, deferral: None }
}

fn bare_table(grammar: &Grammar, layout: Option<&Layout>) -> LrTable {
    table_of(grammar, layout, &grammar.bare, Endings::Nothing)
}

/// A predictive parser gains nothing from inlining, and takes an inline symbol as any other.
fn for_ll(grammar: &Grammar, layout: Option<&Layout>, diagnostics: &mut Diagnostics) -> Program {
    let cfg = layout.map_or(&grammar.bare, |layout| &layout.marked);
    let are_variants = |one, other| grammar.variants[one].production == grammar.variants[other].production;
    let compile = |cfg: &Cfg| predictive::compile(cfg, &are_variants);
    let (program, obstacles) = compile(cfg);
    conflict::report_obstacles((grammar, layout, cfg), (&program, &obstacles), &compile, diagnostics);
    if !grammar.modes.is_empty() {
        let LrTable { inlined, cfg, automaton, .. } = &bare_table(grammar, layout);
        diagnostics.errors.extend(conflict::mode_errors(grammar, inlined, cfg, automaton));
    }
    if obstacles.is_empty() {
        conflict::warn_of_idle_yields(grammar, program.yielded.iter().copied(), diagnostics);
    }
    program
}

/// The table with the fewest markers for inline symbols that will do.
fn marked_table(grammar: &Grammar, layout: &Layout) -> LrTable {
    // A trace shows every reduction, also one that does nothing.
    let does_anything =
        |variant: ReductionIndex| grammar.settings.inspect || !layout.reductions[variant].instructions.is_empty();
    let table =
        table_of(grammar, Some(layout), &layout.marked, Endings::Markers { is_needed: &does_anything, decide: true });
    if table.automaton.conflicts.is_empty() || !table.inlined.has_new_rules() {
        return table;
    }
    // Where one body ends with an inline symbol and a longer one goes on after it, both can share its marker.
    let sharing =
        table_of(grammar, Some(layout), &layout.marked, Endings::Markers { is_needed: &does_anything, decide: false });
    if sharing.automaton.conflicts.is_empty() {
        sharing
    } else if grammar.uses_error() && grammar.settings.defers() {
        // An `error` production stands in for deferred code by the symbols that it was written with.
        table_of(grammar, Some(layout), &layout.marked, Endings::Markers { is_needed: &|_| true, decide: true })
    } else {
        table
    }
}

fn one_pass(
    grammar: &Grammar,
    scheme: &Scheme,
    layout: &Layout,
    bare: Option<LrTable>,
    diagnostics: &mut Diagnostics,
) -> LrTable {
    let mut table = marked_table(grammar, layout);
    let LrTable { inlined, cfg, automaton, .. } = &mut table;
    // The markers are to blame only if the bare grammar has no conflict.
    let is_bare_sound = automaton.conflicts.is_empty()
        || if cfg.nonterminal_count == grammar.nonterminals.len() {
            conflict::check_bare(grammar, Some(layout), inlined, automaton, diagnostics)
        } else {
            let bare = bare.unwrap_or_else(|| bare_table(grammar, Some(layout)));
            conflict::check_bare(grammar, Some(layout), &bare.inlined, &bare.automaton, diagnostics)
        };
    let ends_inline_symbols =
        cfg.nonterminal_count > layout.marked.nonterminal_count + cfg.test_kinds().iter().flatten().count();
    if !is_bare_sound || (automaton.conflicts.is_empty() && !(ends_inline_symbols && grammar.uses_error())) {
        return table;
    }
    // Even in strictly one pass, an inline symbol without code may end late, unless the lexer could tell.
    let has_no_code = |marker: ReductionIndex| {
        let variant = grammar.variants.get(inlined.meanings[marker].written.index());
        let code = variant.map(|variant| &grammar.productions[variant.production].code);
        code.is_some_and(|code| code.statements.iter().all(|statement| statement.origin == Origin::Supplied))
    };
    let postponement =
        deferral::postpone(&inlined.cfg, &|it| grammar.settings.defers() || has_no_code(it), cfg, automaton);
    if !automaton.conflicts.is_empty() {
        diagnostics.errors.extend(conflict::marker_errors(grammar, scheme, layout, inlined, cfg, automaton));
        return table;
    }
    let gap_states = deferral::gap_states(automaton, &postponement);
    let is_strict_with_own_lexer = !grammar.settings.defers() && grammar.settings.input_type.is_some();
    if is_strict_with_own_lexer || grammar.patterns.iter().any(|pattern| pattern.hooks().next().is_some()) {
        let lateness = deferral::lateness(&inlined.cfg, cfg, automaton, &postponement, &gap_states);
        conflict::report_guards(grammar, scheme, layout, inlined, &postponement.deferred, &lateness, diagnostics);
    }
    if cfg.has_tests() {
        let waiting = Waiting::new(&inlined.cfg, automaton, &postponement, &gap_states);
        conflict::report_waiting(
            (grammar, scheme, layout),
            inlined,
            cfg,
            automaton,
            &postponement.deferred,
            &waiting,
            diagnostics,
        );
    }
    LrTable { deferral: Some(Deferral { postponement, gap_states }), ..table }
}
