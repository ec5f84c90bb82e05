//! Random scripts of the grammar.

use super::{Grammar, Production, is_nonterminal};
use fastrand::Rng;
use std::collections::HashMap;

/// Below this depth, every rule takes its first alternative.
const MAX_DEPTH: usize = 16;

impl Grammar {
    /// At least so many tokens, as their numbers with spaces between them.
    pub fn sample(&self, length: usize) -> String {
        let rules: HashMap<&str, &[Production]> = self.rules().map(|rule| (rule[0].head.as_str(), rule)).collect();
        let (tokens, rng, mut numbers) = (self.tokens(), &mut Rng::with_seed(15), Vec::new());
        while numbers.len() < length {
            let mut pending = vec![("Script", 0)];
            while let Some((symbol, depth)) = pending.pop() {
                if is_nonterminal(symbol) {
                    let production = if depth > MAX_DEPTH { &rules[symbol][0] } else { choose(rules[symbol], rng) };
                    pending.extend(production.body.iter().rev().map(|symbol| (symbol.as_str(), depth + 1)));
                } else {
                    numbers.push(tokens.binary_search(&symbol).expect("it is a token").to_string());
                }
            }
        }
        numbers.join(" ")
    }
}

fn choose<'a>(rule: &'a [Production], rng: &mut Rng) -> &'a Production {
    let (drawn, mut total) = (rng.u32(..rule.iter().map(|production| production.weight).sum::<u32>()), 0);
    let is_drawn = |production: &&Production| {
        total += production.weight;
        drawn < total
    };
    rule.iter().find(is_drawn).expect("the draw is below the sum")
}
