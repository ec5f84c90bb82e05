//! The `error` productions that can give the values of a phrase whose deferred code has failed.
//!
//! Such a production is run without reading any input. So after its `error` it may only have markers, and
//! symbols that can be made without running code. In place of `error` it may have a symbol whose own
//! substitute keeps nothing.

use crate::grammar::Grammar;
use crate::layout::{Entry, Layout};
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Symbol, TerminalIndex};
use crate::support::index::IndexVec;

#[derive(Clone, Copy)]
pub enum Move {
    Shift(TerminalIndex),
    Reduce(ReductionIndex),
}

#[derive(Clone)]
pub struct Substitute {
    /// The start of the marked body, which the failed phrase must have too.
    pub kept: Vec<Symbol>,
    pub moves: Vec<Move>,
}

type Substitutes = IndexVec<NonterminalIndex, Vec<Substitute>>;

/// For each nonterminal that can be made without running code, the moves that do it.
type Blanks = IndexVec<NonterminalIndex, Option<Vec<Move>>>;

/// A blank that takes more moves than this is not used.
const MAX_BLANK: usize = 32;

fn blanks(grammar: &Grammar, layout: &Layout) -> Blanks {
    let mut blanks: Blanks = IndexVec::filled(None, grammar.nonterminals.len());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (variant, entries) in layout.bodies.enumerated() {
            let head = layout.marked.rules[variant].head;
            if blanks[head].is_some() || !grammar.production_of(variant).code.statements.is_empty() {
                continue;
            }
            let parts: Option<Vec<_>> =
                (0..entries.len()).map(|index| without_input(grammar, layout, &blanks, variant, index)).collect();
            let moves = parts.map(|parts| [parts.concat(), vec![Move::Reduce(variant)]].concat());
            blanks[head] = moves.filter(|moves| moves.len() <= MAX_BLANK);
            changed |= blanks[head].is_some();
        }
    }
    blanks
}

/// The moves that make the entry `index` of a marked body from no input.
fn without_input(
    grammar: &Grammar,
    layout: &Layout,
    blanks: &Blanks,
    variant: ReductionIndex,
    index: usize,
) -> Option<Vec<Move>> {
    match (layout.bodies[variant][index], layout.marked.rules[variant].body[index]) {
        (Entry::Marker(marker), _) => Some(vec![Move::Reduce(marker)]),
        (_, Symbol::ERROR) => None,
        (_, Symbol::Terminal(terminal)) => {
            grammar.terminals[terminal].code.statements.is_empty().then(|| vec![Move::Shift(terminal)])
        }
        (_, Symbol::Nonterminal(inner)) => blanks[inner].clone(),
    }
}

/// For each nonterminal, those that keep most come first.
pub fn substitutes(grammar: &Grammar, layout: &Layout) -> Substitutes {
    let mut substitutes: Substitutes = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    let mut pending: Vec<ReductionIndex> = layout.bodies.indices().collect();
    let blanks = blanks(grammar, layout);
    loop {
        // Each round sees only what the last has found, so the most direct production comes first.
        let mut found = Vec::new();
        pending.retain(|&variant| {
            let substitute = substitute(grammar, layout, variant, &substitutes, &blanks);
            substitute.map(|substitute| found.push((layout.marked.rules[variant].head, substitute))).is_none()
        });
        if found.is_empty() {
            break;
        }
        found.into_iter().for_each(|(head, substitute)| substitutes[head].push(substitute));
    }
    substitutes.iter_mut().for_each(|list| list.sort_by_key(|substitute| std::cmp::Reverse(substitute.kept.len())));
    substitutes
}

fn substitute(
    grammar: &Grammar,
    layout: &Layout,
    variant: ReductionIndex,
    known: &Substitutes,
    blanks: &Blanks,
) -> Option<Substitute> {
    let (entries, symbols) = (&layout.bodies[variant], &layout.marked.rules[variant].body);
    let without_input = |index: usize| without_input(grammar, layout, blanks, variant, index);
    let point = (0..entries.len()).rfind(|&index| without_input(index).is_none())?;
    let recovering = match symbols[point] {
        Symbol::ERROR => vec![Move::Shift(TerminalIndex::ERROR)],
        Symbol::Terminal(_) => return None,
        Symbol::Nonterminal(inner) => known[inner].iter().find(|substitute| substitute.kept.is_empty())?.moves.clone(),
    };
    let kept = entries[..point].iter().rposition(|entry| matches!(entry, Entry::Symbol(_))).map_or(0, |last| last + 1);
    let (before, after) =
        ((kept..point).filter_map(without_input), (point + 1..entries.len()).filter_map(without_input));
    let moves = before.flatten().chain(recovering).chain(after.flatten()).chain([Move::Reduce(variant)]).collect();
    Some(Substitute { kept: symbols[..kept].to_vec(), moves })
}
