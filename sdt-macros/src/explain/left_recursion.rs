//! The scheme of `evaluate ll` in the textbook's form.
//!
//! The parser runs `A'` as a loop and keeps its accumulator on top of the value stack. Here that
//! accumulator is written out, as an inherited `a_in` for each synthesized `a`.

use super::listing::{Listing, braced};
use crate::grammar::{AttributeKind, BodyItem, Mention, OccurrenceIndex, Owner, Production, ProductionIndex};
use crate::support::cfg::{NonterminalIndex, Symbol};

fn is_tail(production: &Production) -> bool {
    matches!(production.items.first(), Some(&BodyItem::Symbol(first))
        if production.occurrences[first].symbol == Symbol::Nonterminal(production.head))
}

impl Listing<'_> {
    pub(super) fn without_left_recursion(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for head in self.grammar.nonterminals.indices() {
            let productions = self.grammar.productions.enumerated().filter(|(_, production)| production.head == head);
            let (tails, bases): (Vec<_>, Vec<_>) = productions.partition(|(_, production)| is_tail(production));
            if tails.is_empty() {
                lines.extend(bases.iter().map(|&(index, _)| self.placed(index)));
                continue;
            }
            lines.extend(bases.iter().chain(&tails).map(|&(index, _)| self.threaded(index)));
            let rest = format!("{}'", self.grammar.nonterminals[head].name);
            let results =
                self.for_each(head, AttributeKind::Synthesized, |name| format!("{rest}.{name} = {rest}.{name}_in"));
            lines.push(format!("{rest} -> empty {}", braced(results).unwrap_or_default()).trim_end().into());
        }
        lines
    }

    fn for_each(&self, head: NonterminalIndex, kind: AttributeKind, rule: impl Fn(&str) -> String) -> Vec<String> {
        self.grammar
            .attributes_of_kind(Symbol::Nonterminal(head), kind)
            .map(|attribute| rule(&self.grammar.attributes[attribute].name))
            .collect()
    }

    /// A production of a left-recursive nonterminal, which now ends in the rest of the list.
    fn threaded(&self, index: ProductionIndex) -> String {
        let (grammar, production) = (self.grammar, &self.grammar.productions[index]);
        let (name, is_tail) = (&grammar.nonterminals[production.head].name, is_tail(production));
        let (head, rest) =
            if is_tail { (format!("{name}'"), format!("{name}'1")) } else { (name.clone(), format!("{name}'")) };
        let spell = |mention: &Mention| {
            let value = &production.code.values[mention.value];
            let Some((owner, attribute)) = value.attribute() else { return value.name.clone() };
            let (field, is_result) =
                (&grammar.attributes[attribute].name, grammar.attributes[attribute].kind == AttributeKind::Synthesized);
            match owner {
                Owner::Head if is_result => format!("{rest}.{field}_in"),
                Owner::Head => format!("{head}.{field}"),
                Owner::Body(OccurrenceIndex(0)) if is_tail => {
                    format!("{head}.{field}{}", if is_result { "_in" } else { "" })
                }
                Owner::Body(_) => value.name.clone(),
            }
        };
        let text = grammar.show_production_with(production, |place| {
            let here =
                self.scheme.plans[index].order.iter().filter(|entry| entry.place == place && !(is_tail && place == 0));
            let mut statements: Vec<String> =
                here.map(|entry| production.code.statements[entry.statement].show(&spell)).collect();
            if place == production.items.len() {
                statements.extend(self.for_each(production.head, AttributeKind::Inherited, |name| {
                    format!("{rest}.{name} = {head}.{name}")
                }));
            }
            braced(statements)
        });
        let dropped = name.len()
            + " ->".len()
            + if is_tail { 1 + production.occurrences[OccurrenceIndex(0)].written.len() } else { 0 };
        let results =
            braced(self.for_each(production.head, AttributeKind::Synthesized, |name| {
                format!("{head}.{name} = {rest}.{name}")
            }));
        format!("{head} ->{} {rest} {}", &text[dropped..], results.unwrap_or_default()).trim_end().into()
    }
}
