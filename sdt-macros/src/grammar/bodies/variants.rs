//! Writes each production out once for every choice of its optional parts.

use crate::grammar::{BodyItem, Grammar, Production, Variant};
use crate::support::cfg::{Rule, Symbol, Yielding};

/// For each choice, whether the parse reaches each place. The fullest comes first.
fn choices(production: &Production) -> Vec<Vec<bool>> {
    // Each choice so far, with how many absent parts it is inside.
    let mut choices = vec![(Vec::new(), 0usize)];
    for (place, item) in production.items.iter().enumerate() {
        // The alternatives of the group that has one here.
        let rivals = production.choices.iter().find(|opens| opens.contains(&place)).map_or(&[][..], Vec::as_slice);
        let mut next = Vec::new();
        for (mut reaches, absent) in choices {
            reaches.push(absent == 0);
            match item {
                BodyItem::Open(_) if absent == 0 => {
                    let is_taken = rivals.iter().take_while(|&&open| open < place).any(|&open| reaches[open + 1]);
                    next.extend((!is_taken).then(|| (reaches.clone(), 0)));
                    next.extend((is_taken || rivals.last() != Some(&place)).then_some((reaches, 1)));
                }
                BodyItem::Open(_) => next.push((reaches, absent + 1)),
                BodyItem::Close => next.push((reaches, absent.saturating_sub(1))),
                BodyItem::Symbol(_) => next.push((reaches, absent)),
            }
        }
        choices = next;
    }
    choices.into_iter().map(|(reaches, _)| [reaches, vec![true]].concat()).collect()
}

pub fn expand(grammar: &mut Grammar) {
    grammar.bare.terminals = grammar.terminals.map(|terminal| terminal.precedence);
    if !grammar.modes.is_empty() {
        grammar.bare.modes = grammar.terminals.map(|_| None);
        for pattern in &grammar.patterns {
            pattern.terminal.into_iter().for_each(|terminal| grammar.bare.modes[terminal] = Some(pattern.mode));
        }
    }
    grammar.bare.nonterminal_count = grammar.nonterminals.len();
    for (index, production) in grammar.productions.enumerated() {
        for reaches in choices(production) {
            let occurrences: Vec<_> = production
                .occurrences
                .indices()
                .filter(|&occurrence| reaches[production.occurrences[occurrence].place])
                .collect();
            let body: Vec<Symbol> =
                occurrences.iter().map(|&occurrence| production.occurrences[occurrence].symbol).collect();
            // As in yacc, the last token decides, even if it has no precedence.
            let of_last_token = body.iter().rev().find_map(|symbol| match *symbol {
                Symbol::Terminal(terminal) => Some(grammar.terminals[terminal].precedence),
                Symbol::Nonterminal(_) => None,
            });
            let precedence = production.precedence.or(of_last_token.flatten());
            grammar.bare.rules.push(Rule {
                precedence,
                yields: Yielding {
                    is_unrestricted: production.yields.iter().any(|it| it.terminal.is_none()),
                    terminals: production.yields.iter().filter_map(|it| it.terminal).collect(),
                },
                ..Rule::new(production.head, body)
            });
            grammar.variants.push(Variant { production: index, reaches, occurrences });
        }
    }
}
