//! Which rules of a production are circular, and which are not L-attributed.

use crate::grammar::{AttributeKind, Grammar, OccurrenceIndex, Owner, Production, ValueIndex};
use crate::support::cfg::Symbol;
use crate::support::diagnostic::Diagnostic;
use crate::support::graph::find_cycle;

pub fn cycle(production: &Production) -> Option<Diagnostic> {
    let code = &production.code;
    let cycle = find_cycle(code.values.len(), |value| code.sources(value).iter().map(|read| read.value).collect())?;
    let names: Vec<String> =
        cycle.iter().chain(&cycle[..1]).map(|&value| format!("`{}`", code.values[value].name)).collect();
    let location = code.statements[code.definer(cycle[0])?].location;
    let error = Diagnostic::new(
        location,
        format!("circular definition: {} needs {}", names[0], names[1..].join(", which needs ")),
    );
    Some(error.note("no evaluator can find an order for these rules").help("compute one of them from something else"))
}

/// One error for each inherited attribute of the body that needs something not yet known.
pub fn not_l_attributed(grammar: &Grammar, production: &Production) -> Vec<Diagnostic> {
    let code = &production.code;
    let mut errors = Vec::new();
    for target in code.values.indices() {
        let Some((Owner::Body(occurrence), AttributeKind::Inherited)) = grammar.kind_of(code, target) else { continue };
        let name = &code.values[target].name;
        let offences = code.attribute_sources(target).into_iter().filter_map(|path| {
            let reason = objection(grammar, production, occurrence, path.last()?.value)?;
            let names: Vec<String> = path.iter().map(|read| format!("`{}`", code.values[read.value].name)).collect();
            Some((path[0].location, format!("`{name}` needs {}, {reason}", names.join(", which needs "))))
        });
        let (locations, reasons): (Vec<_>, Vec<_>) = offences.unzip();
        if let Some((first, others)) = reasons.split_first() {
            let whole_rule =
                code.definer(target).filter(|_| !others.is_empty()).map(|definer| code.statements[definer].location);
            let error = Diagnostic::new(whole_rule.unwrap_or(locations[0]), format!("not L-attributed: {first}"));
            let error = others.iter().fold(error, |error, reason| error.note(format!("also, {reason}")));
            errors.push(error.note(
                "in one pass, an inherited attribute can use only the head's inherited \
                attributes and the symbols to its left",
            ));
        }
    }
    errors
}

/// Why an inherited attribute of `occurrence` may not use `source`.
fn objection(
    grammar: &Grammar,
    production: &Production,
    occurrence: OccurrenceIndex,
    source: ValueIndex,
) -> Option<String> {
    let (owner, kind) = grammar.kind_of(&production.code, source)?;
    let (own, head) = (&production.occurrences[occurrence], &grammar.nonterminals[production.head].name);
    let (own_name, noun) = (&own.name, if kind == AttributeKind::Text { "text" } else { "span" });
    match (owner, kind) {
        (Owner::Head, AttributeKind::Inherited) => None,
        (Owner::Head, AttributeKind::Span | AttributeKind::Text) => {
            Some(format!("and the {noun} of the head `{head}` is known only at the end of the body"))
        }
        (Owner::Head, _) => Some(format!("a synthesized attribute of the head `{head}`")),
        (Owner::Body(other), _) if other > occurrence => {
            Some(format!("and `{}` is to the right of `{own_name}`", production.occurrences[other].name))
        }
        (Owner::Body(other), _) if other < occurrence || kind == AttributeKind::Inherited => None,
        _ if matches!(own.symbol, Symbol::Nonterminal(symbol) if grammar.is_helper(symbol)) => Some(format!(
            "from inside `{own_name}`, whose inherited attributes are computed once, before its first element"
        )),
        (_, AttributeKind::Span | AttributeKind::Text) => {
            Some(format!("and the {noun} of `{own_name}` is known only after it"))
        }
        _ => Some(format!("a synthesized attribute of `{own_name}` itself")),
    }
}
