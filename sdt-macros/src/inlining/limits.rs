//! Refuses inline symbols that could not be written out, or only at great length.

use crate::grammar::Grammar;
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Symbol};
use crate::support::diagnostic::Diagnostic;
use crate::support::graph::{find_cycle, reverse_postorder};
use crate::support::index::IndexVec;
use crate::support::words::quoted;

const MAX_PRODUCTIONS: usize = 10_000;
/// For one body, in symbols and in inline symbols that end.
const MAX_LENGTH: usize = 500;

/// What a symbol or a body comes to when it is written out.
#[derive(Clone, Copy, Default)]
struct Size {
    ways: usize,
    longest: usize,
}

pub fn check(grammar: &Grammar, is_inline: &dyn Fn(NonterminalIndex) -> bool) -> Result<(), Diagnostic> {
    let (rules, by_head, count) = (&grammar.bare.rules, grammar.bare.rules_by_head(), grammar.nonterminals.len());
    let inline_in =
        |rule: ReductionIndex| rules[rule].body.iter().filter_map(|it| it.nonterminal()).filter(|&it| is_inline(it));
    let uses = |head: NonterminalIndex| by_head[head].iter().flat_map(|&rule| inline_in(rule)).collect();
    if let Some(cycle) = find_cycle(count, uses) {
        let named: Vec<_> =
            cycle.iter().filter(|&&it| !grammar.is_helper(it)).map(|&it| &grammar.nonterminals[it]).collect();
        let first = named.first().copied().unwrap_or(&grammar.nonterminals[cycle[0]]);
        let mut error =
            Diagnostic::new(first.span, format!("`{}` uses itself, so it cannot be written out", first.name));
        if named.len() > 1 {
            error = error.note(format!("it does so through {}", quoted(named[1..].iter().map(|it| &it.name), "and")));
        }
        return Err(error.help("remove its `inline`"));
    }

    let mut sizes: IndexVec<NonterminalIndex, Size> = IndexVec::filled(Size::default(), count);
    let size = |rule: ReductionIndex, sizes: &IndexVec<NonterminalIndex, Size>| {
        let part = |symbol: &Symbol| symbol.nonterminal().filter(|&it| is_inline(it)).map(|head| sizes[head]);
        let parts = rules[rule].body.iter().map(|symbol| part(symbol).unwrap_or(Size { ways: 1, longest: 0 }));
        parts.fold(Size { ways: 1, longest: 0 }, |all, part| Size {
            ways: all.ways.saturating_mul(part.ways),
            longest: all.longest.saturating_add(part.longest).saturating_add(1),
        })
    };
    let inline_heads = grammar.nonterminals.indices().filter(|&head| is_inline(head)).collect();
    for head in reverse_postorder(inline_heads, count, uses).into_iter().rev() {
        sizes[head] = by_head[head].iter().map(|&rule| size(rule, &sizes)).fold(Size::default(), |all, way| Size {
            ways: all.ways.saturating_add(way.ways),
            longest: all.longest.max(way.longest),
        });
    }
    let written_out = rules.indices().filter(|&rule| !is_inline(rules[rule].head) && inline_in(rule).next().is_some());
    let sized: Vec<(ReductionIndex, Size)> = written_out.map(|rule| (rule, size(rule, &sizes))).collect();
    let total = sized.iter().fold(0usize, |total, (_, size)| total.saturating_add(size.ways));
    let (rule, problem) = match (sized.iter().max_by_key(|it| it.1.ways), sized.iter().max_by_key(|it| it.1.longest)) {
        (Some(&(rule, _)), _) if total > MAX_PRODUCTIONS => {
            (rule, format!("makes more than {MAX_PRODUCTIONS} productions, most of them from this one"))
        }
        (_, Some(&(rule, size))) if size.longest > MAX_LENGTH => {
            (rule, format!("makes this body longer than {MAX_LENGTH} symbols"))
        }
        _ => return Ok(()),
    };
    let error = Diagnostic::new(
        grammar.production_of(rule).location,
        format!("writing out choices and `inline` symbols {problem}"),
    );
    Err(error.help("make one of them an ordinary nonterminal"))
}
