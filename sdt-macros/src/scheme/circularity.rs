//! Whether any parse tree has a cycle among its attributes.
//!
//! A subtree is summed up by which synthesized attributes of its root need which inherited ones.
//! The strong test (Kennedy and Warren, 1976) merges all summaries of a nonterminal into one. It is
//! fast, and clears almost every real grammar. Knuth's exact test (1971) keeps them apart, and
//! takes exponential time at worst.

use super::model::Scheme;
use crate::grammar::{AttributeIndex, AttributeKind, Grammar, Owner, ProductionIndex, ValueIndex};
use crate::support::cfg::{NonterminalIndex, Symbol};
use crate::support::diagnostic::Diagnostic;
use crate::support::graph::{find_cycle, reachable};
use crate::support::index::IndexVec;
use std::collections::{BTreeMap, HashSet, VecDeque};

/// How many combinations of a production and its children's summaries the exact test may try.
const EXACT_BUDGET: usize = 20_000;
/// How much of a cycle an error shows.
const SHOWN_LINKS: usize = 24;

#[derive(Clone, Copy)]
struct Dependency {
    production: ProductionIndex,
    value: ValueIndex,
    needs: ValueIndex,
}

/// For each synthesized attribute and inherited one that it needs, a chain that shows it.
type Summary = BTreeMap<(AttributeIndex, AttributeIndex), Vec<Dependency>>;
type Edges = IndexVec<ValueIndex, Vec<(ValueIndex, Vec<Dependency>)>>;

struct Test<'a> {
    grammar: &'a Grammar,
    scheme: &'a Scheme,
}

pub fn find(grammar: &Grammar, scheme: &Scheme) -> Option<Diagnostic> {
    let test = Test { grammar, scheme };
    let suspect = test.strong().err()?;
    match test.exact() {
        Ok(true) => None,
        Err(cycle) => Some(test.report(&cycle, "circular definition")),
        Ok(false) => Some(test.report(&suspect, "possibly circular definition").note(format!(
            "the exact test, which could show that no tree has this cycle, gave up after {EXACT_BUDGET} steps"
        ))),
    }
}

impl Test<'_> {
    fn children(&self, production: ProductionIndex) -> impl Iterator<Item = Option<NonterminalIndex>> {
        self.grammar.productions[production].occurrences.iter().map(|occurrence| match occurrence.symbol {
            Symbol::Nonterminal(child) => Some(child),
            Symbol::Terminal(_) => None,
        })
    }

    fn strong(&self) -> Result<(), Vec<Dependency>> {
        let mut merged = self.grammar.nonterminals.map(|_| Summary::new());
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, production) in self.grammar.productions.enumerated().rev() {
                let children: Vec<_> = self.children(index).map(|child| child.map(|child| &merged[child])).collect();
                for (pair, chain) in self.summarize(index, &children)? {
                    merged[production.head].entry(pair).or_insert_with(|| {
                        changed = true;
                        chain
                    });
                }
            }
        }
        Ok(())
    }

    /// `Ok(false)` if the budget ran out.
    fn exact(&self) -> Result<bool, Vec<Dependency>> {
        let mut summaries: IndexVec<NonterminalIndex, Vec<Summary>> = self.grammar.nonterminals.map(|_| Vec::new());
        let mut tried = HashSet::new();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, production) in self.grammar.productions.enumerated().rev() {
                // A symbol that may be absent has one more choice: no summary at all.
                let choices = self.children(index).zip(production.occurrences.iter());
                let counts: Vec<usize> = choices
                    .map(|(child, at)| {
                        child.map_or(1, |child| summaries[child].len() + usize::from(!at.enclosing.is_empty()))
                    })
                    .collect();
                for mut number in 0..counts.iter().copied().fold(1, usize::saturating_mul) {
                    let digit = |(child, &count): (Option<NonterminalIndex>, &usize)| {
                        let choice = number % count;
                        number /= count;
                        child.filter(|&child| choice < summaries[child].len()).map(|child| (child, choice))
                    };
                    let chosen: Vec<_> = self.children(index).zip(&counts).map(digit).collect();
                    if !tried.insert((index, chosen.clone())) {
                        continue;
                    } else if tried.len() > EXACT_BUDGET {
                        return Ok(false);
                    }
                    let children: Vec<_> =
                        chosen.iter().map(|choice| choice.map(|(child, choice)| &summaries[child][choice])).collect();
                    let summary = self.summarize(index, &children)?;
                    if !summaries[production.head].iter().any(|known| known.keys().eq(summary.keys())) {
                        summaries[production.head].push(summary);
                        changed = true;
                    }
                }
            }
        }
        Ok(true)
    }

    fn edges(&self, index: ProductionIndex, children: &[Option<&Summary>]) -> Edges {
        let (production, plan) = (&self.grammar.productions[index], &self.scheme.plans[index]);
        let mut edges: Edges = production.code.values.map(|_| Vec::new());
        let mut computed = Vec::new();
        for &step in &plan.steps {
            let mut awaited = vec![step];
            if !self.scheme.steps[step].after.is_empty() {
                awaited = reachable(awaited, self.scheme.steps.len(), |step| self.scheme.steps[step].after.clone());
            }
            let outputs = &self.scheme.steps[step].outputs;
            for input in awaited.into_iter().flat_map(|step| &self.scheme.steps[step].inputs) {
                computed.extend(outputs.iter().map(|&output| (output, input.value)));
            }
        }
        computed.extend(
            plan.inherited_private_copies
                .enumerated()
                .filter_map(|(value, &private_copy)| Some((value, private_copy?))),
        );
        let copied = plan.roots.enumerated().map(|(value, &root)| (value, root)).filter(|(value, root)| value != root);
        for (value, needs) in computed.into_iter().chain(copied) {
            edges[value].push((needs, vec![Dependency { production: index, value, needs }]));
        }
        for (occurrence, summary) in production.occurrences.indices().zip(children) {
            let value = |attribute| production.code.value_of(Owner::Body(occurrence), attribute);
            for (&(synthesized, inherited), chain) in summary.iter().copied().flatten() {
                if let (Some(synthesized), Some(inherited)) = (value(synthesized), value(inherited)) {
                    edges[synthesized].push((inherited, chain.clone()));
                }
            }
        }
        edges
    }

    /// The summary of a tree with this production at its root, or a cycle in it.
    fn summarize(&self, index: ProductionIndex, children: &[Option<&Summary>]) -> Result<Summary, Vec<Dependency>> {
        let (code, edges) = (&self.grammar.productions[index].code, self.edges(index, children));
        if let Some(cycle) = find_cycle(edges.len(), |value| edges[value].iter().map(|edge| edge.0).collect()) {
            let steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
            return Err(steps
                .filter_map(|(&from, to)| edges[from].iter().find(|edge| edge.0 == *to))
                .flat_map(|edge| edge.1.clone())
                .collect());
        }
        let of_head = |value: ValueIndex, kind| match code.values[value].attribute()? {
            (Owner::Head, attribute) if self.grammar.attributes[attribute].kind == kind => Some(attribute),
            _ => None,
        };
        let mut summary = Summary::new();
        for start in code.values.indices() {
            let Some(synthesized) = of_head(start, AttributeKind::Synthesized) else { continue };
            let (mut pending, mut seen) = (VecDeque::from([(start, Vec::new())]), vec![start]);
            while let Some((value, chain)) = pending.pop_front() {
                for (next, links) in &edges[value] {
                    if !seen.contains(next) {
                        seen.push(*next);
                        pending.push_back((*next, chain.iter().chain(links).copied().take(SHOWN_LINKS + 1).collect()));
                    }
                }
                if let Some(inherited) = of_head(value, AttributeKind::Inherited) {
                    summary.entry((synthesized, inherited)).or_insert(chain);
                }
            }
        }
        Ok(summary)
    }

    fn report(&self, cycle: &[Dependency], verdict: &str) -> Diagnostic {
        let code = |link: &Dependency| &self.grammar.productions[link.production].code;
        let name = |link: &Dependency, value: ValueIndex| code(link).values[value].name.as_str();
        let is_written = |link: &&Dependency| self.grammar.is_written(link.production);
        let links: Vec<&Dependency> = cycle.iter().filter(is_written).collect();
        let first = links.first().copied().unwrap_or(&cycle[0]);
        let location = code(first)
            .definer(first.value)
            .map_or(self.grammar.productions[first.production].location, |rule| code(first).statements[rule].location);
        let mut error = Diagnostic::new(
            location,
            format!("{verdict}: in some parse trees `{}` needs itself", name(first, first.value)),
        );
        for link in links.iter().take(SHOWN_LINKS) {
            let production = self.grammar.show_production(&self.grammar.productions[link.production]);
            error = error.note(format!(
                "`{}` needs `{}` in `{production}`",
                name(link, link.value),
                name(link, link.needs)
            ));
        }
        if links.len() > SHOWN_LINKS {
            error = error.note("and so on");
        }
        let is_by_company = |link: &&Dependency| {
            !code(link)
                .sources(link.value)
                .iter()
                .any(|read| self.scheme.plans[link.production].roots[read.value] == link.needs)
        };
        if links.iter().any(is_by_company) {
            error = error.note("an action runs as a whole, and so do rules that share a `let` which may borrow");
        }
        error.help("no evaluator can find an order for these rules; compute one of them from something else")
    }
}
