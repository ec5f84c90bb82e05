//! Finds the production in which a repetition or an option is written. All its uses share one helper, so that takes
//! the parser's stack.

use crate::automaton::{Automaton, Item, StateIndex};
use crate::grammar::{Grammar, Occurrence, ProductionIndex};
use crate::inlining::Inlined;
use crate::support::cfg::{ReductionIndex, Symbol};
use std::collections::{BTreeSet, VecDeque};

pub(super) struct Use<'a> {
    /// It is no helper's.
    pub production: ProductionIndex,
    /// The outermost helper, as it stands there.
    pub occurrence: &'a Occurrence,
}

/// The uses that a parser with this `stack` may be in, when it ends `rule` of a helper. The innermost come first.
pub(super) fn uses<'a>(
    grammar: &'a Grammar,
    inlined: &Inlined,
    automaton: &Automaton,
    stack: &[StateIndex],
    rule: ReductionIndex,
) -> Vec<Use<'a>> {
    let (rules, mut uses, mut seen) = (&inlined.cfg.rules, Vec::new(), BTreeSet::new());
    let mut pending = VecDeque::from([(stack.len().saturating_sub(rules[rule].body.len() + 1), rules[rule].head)]);
    while let Some((index, helper)) = pending.pop_front() {
        if !grammar.is_helper(helper) || !seen.insert((index, helper)) {
            continue;
        }
        let symbol = Symbol::Nonterminal(helper);
        for item in automaton.items_reading(stack[index], symbol) {
            let Item { rule: Some(user), dot, .. } = automaton.item(item) else { continue };
            pending.push_back((index.saturating_sub(dot), rules[user].head));
            let earlier = rules[user].body[..dot].iter().filter(|&&other| other == symbol).count();
            let mut written = inlined
                .variants(grammar, user)
                .flat_map(|variant| {
                    let (variant, production) = (&grammar.variants[variant], grammar.production_of(variant));
                    let occurrences = variant.occurrences.iter().map(|&it| &production.occurrences[it]);
                    let is_written = !grammar.is_helper(production.head);
                    occurrences
                        .filter(move |_| is_written)
                        .map(|occurrence| Use { production: variant.production, occurrence })
                })
                .collect::<Vec<_>>();
            // Inside a labelled group, the group stands for it.
            let is_group = |it: &Use<'_>| it.occurrence.symbol.nonterminal().is_some_and(|it| grammar.is_helper(it));
            let own = (0..written.len()).filter(|&it| written[it].occurrence.symbol == symbol).nth(earlier);
            uses.extend(own.or(written.iter().position(is_group)).map(|position| written.swap_remove(position)));
        }
    }
    uses
}
