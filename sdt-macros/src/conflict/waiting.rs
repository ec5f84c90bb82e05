//! Conditions and counts that would miss something, because the code that makes or changes it may wait.

use super::examples::{Examples, written};
use super::markers::situation;
use crate::automaton::Automaton;
use crate::deferral::{Deferred, Waiting};
use crate::grammar::{Attribute, AttributeKind, Code, Grammar, Statement, StatementIndex, WrittenTest};
use crate::inlining::{Inlined, ParsedTest};
use crate::layout::{ColumnIndex, Instruction, Layout, Operand, Reason, Reduction};
use crate::rust::Effect;
use crate::scheme::{Access, Scheme};
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, Symbol};
use crate::support::diagnostic::{CellHolder, CellWarning, Diagnostic, Diagnostics};
use crate::support::graph::reachable;
use crate::support::index::{Idx, IndexVec};
use crate::support::tokens::place_of;
use std::collections::{BTreeMap, BTreeSet};

struct Checker<'a> {
    grammar: &'a Grammar,
    scheme: &'a Scheme,
    layout: &'a Layout,
    inlined: &'a Inlined,
    deferred: &'a [Deferred],
    by_head: IndexVec<NonterminalIndex, Vec<ReductionIndex>>,
}

/// A statement that may wait, or else the symbol whose values may, and the deferred marker that it waits for.
struct Late {
    description: String,
    cause: usize,
}

/// A statement inside a waiting symbol, with the reduction that runs it unless it is a token's.
struct Inner<'a> {
    code: &'a Code,
    index: StatementIndex,
    reduction: Option<&'a Reduction>,
    cause: usize,
}

pub fn report(
    (grammar, scheme, layout): (&Grammar, &Scheme, &Layout),
    inlined: &Inlined,
    cfg: &Cfg,
    automaton: &Automaton,
    deferred: &[Deferred],
    waiting: &Waiting<'_>,
    diagnostics: &mut Diagnostics,
) {
    let checker = Checker { grammar, scheme, layout, inlined, deferred, by_head: inlined.cfg.rules_by_head() };
    let mut reported = BTreeSet::new();
    for state in automaton.live_states(cfg) {
        for &(head, _) in &automaton.rows[state].gotos {
            let Some(test) = checker.by_head[head].first().and_then(|rule| inlined.tests.get(rule)) else { continue };
            let site = automaton.sites(cfg, state, head).next().map_or(test.site, |site| inlined.sites[site]);
            let Some(written) = site.test(grammar).filter(|it| !reported.contains(&place_of(it.location.first))) else {
                continue;
            };
            if checker.check(test, written, &waiting.at(state, head), diagnostics) {
                reported.insert(place_of(written.location.first));
            }
        }
    }
}

impl<'a> Checker<'a> {
    /// Says whether there is something to say about `test`.
    fn check(
        &self,
        test: &ParsedTest,
        written: WrittenTest<'_>,
        waiting: &BTreeMap<Symbol, usize>,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let Some(call) =
            self.layout.tests.get(&(test.site.variant, test.site.occurrence)).filter(|_| !waiting.is_empty())
        else {
            return false;
        };
        let (inner, step) = (self.statements_inside(waiting), &self.scheme.steps[call.step]);
        for (argument, input) in test.arguments.iter().zip(&step.inputs) {
            let Some(column) = argument.cell().map(|cell| cell.column) else { continue };
            let pushed = waiting
                .iter()
                .find_map(|(&symbol, &cause)| Some(Late { description: self.pusher(symbol, column)?, cause }));
            let name = &self.grammar.productions[step.production].code.values[input.value].name;
            let changer = |has_cell| inner.iter().find(|it| self.may_change(it, column, has_cell)).map(Inner::late);
            let ty = &self.grammar.types[self.layout.columns[column].ty];
            if let Some(late) = pushed.or_else(|| changer(ty.holdings.has_interior_mutability())) {
                diagnostics.error(self.error(written, name, &late));
                return true;
            } else if let Some(late) = changer(true) {
                // The spelling of the type shows no cell, so rustc is asked.
                let holder = CellHolder::Value { production: step.production.index(), value: input.value.index() };
                diagnostics.cell_warnings.push(CellWarning::new(holder, &self.error(written, name, &late)));
            }
        }
        written.statement.parameters().any(|index| {
            let parameter = &self.grammar.header.parameters[index.index()];
            let late = inner.iter().find(|it| it.statement().parameters().any(|other| other == index));
            let error = late.map(|late| self.error(written, &parameter.name.to_string(), &late.late()));
            error.is_some_and(|error| parameter.report_if_changing(error, diagnostics))
        })
    }

    fn error(&self, test: WrittenTest<'_>, name: &str, late: &Late) -> Diagnostic {
        let (grammar, noun) = (self.grammar, test.kind.noun());
        let Deferred { variant, marker, prefix, lookahead, .. } = &self.deferred[late.cause];
        let reason = Reason::of_parsed(grammar, self.layout, self.inlined, *marker, *variant);
        let situation = situation(grammar, &Examples::new(grammar).tokens(prefix), *lookahead);
        Diagnostic::new(
            test.location,
            format!("this {noun} reads `{name}`, which depends on code that could still be waiting"),
        )
        .note(format!("{} may run only after the {noun} is needed", late.description))
        .note(format!(
            "it waits because of a marker conflict: {situation}, the parser cannot yet tell whether {} in {} runs",
            reason.quoted(grammar),
            written(grammar, reason.production)
        ))
        .help(cure(grammar, reason))
    }

    /// What puts a cell on `column`, if the entry for `symbol` has one there.
    fn pusher(&self, symbol: Symbol, column: ColumnIndex) -> Option<String> {
        let grammar = self.grammar;
        let Some(marker) = symbol.nonterminal().filter(|_| grammar.is_marker(symbol)) else {
            let cell = self.layout.cells_of(grammar, symbol).into_iter().find(|cell| cell.column == column)?;
            return Some(format!(
                "the code for `{}.{}`",
                grammar.name(symbol),
                grammar.attributes[cell.attribute].name
            ));
        };
        let reduction = &self.layout.reductions[self.inlined.meanings[*self.by_head[marker].first()?].written];
        let pops = |instruction: &Instruction| matches!(instruction, Instruction::Pop(all) if all.iter().any(|it| it.column == column));
        (reduction.stored.iter().any(|cell| cell.column == column) || reduction.instructions.iter().any(pops)).then(
            || {
                let last = grammar.productions[reduction.production].code.statements.indices().next_back();
                reduction
                    .reasons
                    .first()
                    .copied()
                    .unwrap_or(Reason { production: reduction.production, statement: last })
                    .quoted(grammar)
            },
        )
    }

    fn statements_inside(&self, waiting: &BTreeMap<Symbol, usize>) -> Vec<Inner<'a>> {
        let (grammar, cfg, mut inner) = (self.grammar, &self.inlined.cfg, Vec::new());
        let Some(&cause) = waiting.values().next() else { return inner };
        let body = |head: NonterminalIndex| self.by_head[head].iter().flat_map(|&rule| &cfg.rules[rule].body).copied();
        let starts = waiting.keys().filter_map(|symbol| symbol.nonterminal());
        let heads =
            reachable(starts, cfg.nonterminal_count, |head| body(head).filter_map(Symbol::nonterminal).collect());
        for &head in &heads {
            let cause = waiting.get(&Symbol::Nonterminal(head)).copied().unwrap_or(cause);
            for reduction in
                self.by_head[head].iter().map(|&rule| &self.layout.reductions[self.inlined.meanings[rule].written])
            {
                let Some(step) = reduction.step.map(|step| &self.scheme.steps[step]) else { continue };
                let code = &grammar.productions[step.production].code;
                inner.extend(step.statements.iter().map(|&index| Inner {
                    code,
                    index,
                    reduction: Some(reduction),
                    cause,
                }));
            }
        }
        let symbols = waiting.keys().copied().chain(heads.iter().flat_map(|&head| body(head)));
        for terminal in symbols.filter_map(Symbol::terminal).collect::<BTreeSet<_>>() {
            let code = &grammar.terminals[terminal].code;
            inner.extend(code.statements.indices().map(|index| Inner { code, index, reduction: None, cause }));
        }
        inner
    }

    /// Whether the statement may change a value that stays in `column`, or that is lent to it.
    fn may_change(&self, inner: &Inner<'_>, column: ColumnIndex, has_cell: bool) -> bool {
        let (types, own) = (&self.grammar.types, &self.layout.columns[column]);
        let is_shared = |other: ColumnIndex| other == column || own.lenders.iter().any(|lender| lender.column == other);

        inner.reduction.iter().flat_map(|reduction| &reduction.instructions).any(|instruction| {
            let Instruction::Call { step, arguments, .. } = instruction else { return false };
            let (inputs, roots) =
                (&self.scheme.steps[*step].inputs, &self.scheme.plans[self.scheme.steps[*step].production].roots);
            arguments.iter().zip(inputs).zip(&self.layout.accesses[*step]).any(|((argument, input), &access)| {
                let reads = inner.statement().reads.iter().filter(|read| roots[read.value] == input.value);
                let Some(effect) = reads.map(|read| read.effect).max() else { return false };
                let is_changed =
                    access != Access::Shared && effect > Effect::None && effect >= types[own.ty].least_change();
                let is_alias = inner.code.values[input.value].ty == Some(own.ty);
                (has_cell && is_alias)
                    || (is_changed && matches!(argument, Operand::Cell(cell) if is_shared(cell.column)))
            })
        })
    }
}

impl Inner<'_> {
    fn statement(&self) -> &Statement {
        &self.code.statements[self.index]
    }

    fn late(&self) -> Late {
        let description = format!("`{}` (line {})", self.code.show(self.index), self.statement().location.line());
        Late { description, cause: self.cause }
    }
}

/// `reason` is that of the marker which makes the conflict.
fn cure(grammar: &Grammar, reason: Reason) -> String {
    let code = &grammar.productions[reason.production].code;
    let defined = reason.statement.and_then(|statement| code.statements[statement].defines.first());
    match defined.and_then(|defined| code.values[defined.value].attribute()).map(|(_, it)| &grammar.attributes[it]) {
        Some(Attribute { name, kind: AttributeKind::Inherited, .. }) => format!(
            "let every symbol that can start there inherit `{name}` by the same rule, even one that has no use for it, \
             or set `{name}` in a symbol further out; `evaluate lr;` shows the conflict in full"
        ),
        _ => "move that code right, past the deciding token, or put the same code in the other productions; \
              `evaluate lr;` shows the conflict in full"
            .into(),
    }
}
