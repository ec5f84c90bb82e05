//! What regex-syntax does not tell about a pattern.

use regex_syntax::ast::{self, Ast, Flag};
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

/// regex-syntax's `minimum_len` does not tell, if any part of the pattern matches nothing at all.
pub(super) fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || matches_empty(&repetition.sub),
        HirKind::Capture(capture) => matches_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(matches_empty),
        HirKind::Alternation(ways) => ways.iter().any(matches_empty),
    }
}

fn has_line_break(class: &Class) -> bool {
    match class {
        Class::Unicode(class) => class.iter().any(|range| (range.start()..=range.end()).contains(&'\n')),
        Class::Bytes(class) => class.iter().any(|range| (range.start()..=range.end()).contains(&b'\n')),
    }
}

/// Whether it matches a `\n` and nothing more.
pub(super) fn matches_line_break(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => false,
        HirKind::Literal(literal) => *literal.0 == *b"\n",
        HirKind::Class(class) => has_line_break(class),
        HirKind::Repetition(Repetition { min, sub, .. }) => {
            matches_line_break(sub) && (*min <= 1 || matches_empty(sub))
        }
        HirKind::Capture(capture) => matches_line_break(&capture.sub),
        HirKind::Concat(parts) => match parts.iter().filter(|part| !matches_empty(part)).collect::<Vec<_>>()[..] {
            [] => parts.iter().any(matches_line_break),
            [only] => matches_line_break(only),
            _ => false,
        },
        HirKind::Alternation(ways) => ways.iter().any(matches_line_break),
    }
}

pub(super) fn may_hold_line_break(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.contains(&b'\n'),
        HirKind::Class(class) => has_line_break(class),
        other => other.subs().iter().any(may_hold_line_break),
    }
}

/// Whether `regex` has a lazy repetition. Its `Hir` would not show one such as `a{1}?`.
pub(super) fn is_lazy(regex: &str) -> bool {
    ast::parse::Parser::new().parse(regex).is_ok_and(|pattern| has_lazy_repetition(&pattern, &mut false))
}

/// `is_swapped` is the flag `U`, which holds to the end of its group.
fn has_lazy_repetition(pattern: &Ast, is_swapped: &mut bool) -> bool {
    let swap = |flags: &ast::Flags| flags.flag_state(Flag::SwapGreed);
    match pattern {
        Ast::Flags(set) => {
            *is_swapped = swap(&set.flags).unwrap_or(*is_swapped);
            false
        }
        Ast::Repetition(repetition) => {
            repetition.greedy == *is_swapped || has_lazy_repetition(&repetition.ast, is_swapped)
        }
        Ast::Group(group) => has_lazy_repetition(&group.ast, &mut group.flags().and_then(swap).unwrap_or(*is_swapped)),
        Ast::Alternation(ways) => ways.asts.iter().any(|way| has_lazy_repetition(way, is_swapped)),
        Ast::Concat(parts) => parts.asts.iter().any(|part| has_lazy_repetition(part, is_swapped)),
        _ => false,
    }
}
