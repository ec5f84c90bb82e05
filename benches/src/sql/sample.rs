//! Random sentences of a grammar, which between them use every production.

use super::{Grammar, Production, SCRIPT, is_nonterminal};
use fastrand::Rng;
use std::collections::{HashMap, VecDeque};

/// So far from the production that a sentence is made for, every rule takes a quickest way to its end.
const MAX_DEPTH: usize = 4;

struct Sampler<'a> {
    rules: HashMap<&'a str, &'a [Production]>,
    /// Of each nonterminal's lowest tree.
    heights: HashMap<&'a str, usize>,
    /// For each nonterminal: a production that has it, on a shortest way from the start, and its place in the body.
    parents: HashMap<&'a str, (&'a Production, usize)>,
    rng: Rng,
}

impl Grammar {
    /// At least so many tokens, as their numbers with spaces between them and a line for each sentence. Precedence may
    /// rule some of the sentences out.
    pub fn sample(&self, length: usize) -> String {
        let (mut sampler, tokens, mut text, mut count) = (Sampler::new(self), self.tokens(), String::new(), 0);
        let mut order = Vec::from_iter(&self.productions);
        while count < length {
            sampler.rng.shuffle(&mut order);
            for sentence in order.iter().map(|production| sampler.sentence_with(production)) {
                count += sentence.len();
                let number = |token| tokens.binary_search(token).expect("it is a token").to_string();
                text += &(sentence.iter().map(number).collect::<Vec<_>>().join(" ") + "\n");
            }
        }
        text
    }
}

impl<'a> Sampler<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let rules = grammar.rules().map(|rule| (rule[0].head.as_str(), rule)).collect();
        let mut sampler = Self { rules, heights: HashMap::new(), parents: HashMap::new(), rng: Rng::with_seed(15) };
        for height in 1..=sampler.rules.len() {
            let ending = grammar.productions.iter().filter(|it| sampler.height(it) == Some(height));
            for production in ending.collect::<Vec<_>>() {
                sampler.heights.entry(&production.head).or_insert(height);
            }
        }
        let mut pending = VecDeque::from([SCRIPT]);
        while let Some(head) = pending.pop_front() {
            for production in sampler.rules[head] {
                for (place, symbol) in production.body.iter().enumerate() {
                    if is_nonterminal(symbol) && symbol != SCRIPT && !sampler.parents.contains_key(symbol.as_str()) {
                        sampler.parents.insert(symbol, (production, place));
                        pending.push_back(symbol);
                    }
                }
            }
        }
        sampler
    }

    fn height(&self, production: &Production) -> Option<usize> {
        let mut nonterminals = production.body.iter().filter(|symbol| is_nonterminal(symbol));
        nonterminals.try_fold(1, |height: usize, symbol| Some(height.max(self.heights.get(symbol.as_str())? + 1)))
    }

    fn sentence_with(&mut self, mut production: &'a Production) -> Vec<&'a str> {
        let mut sentence = self.expand(&production.body, 0);
        while let Some(&(parent, place)) = self.parents.get(production.head.as_str()) {
            let [before, after] = [&parent.body[..place], &parent.body[place + 1..]].map(|part| self.expand(part, 1));
            (sentence, production) = ([before, sentence, after].concat(), parent);
        }
        sentence
    }

    fn expand(&mut self, symbols: &'a [String], depth: usize) -> Vec<&'a str> {
        let mut tokens = Vec::new();
        for symbol in symbols.iter().map(String::as_str) {
            let Some(&rule) = self.rules.get(symbol) else {
                tokens.push(symbol);
                continue;
            };
            let is_allowed = |it: &&Production| depth < MAX_DEPTH || self.height(it) == Some(self.heights[symbol]);
            let allowed: Vec<&Production> = rule.iter().filter(is_allowed).collect();
            let production = allowed[self.rng.usize(..allowed.len())];
            tokens.extend(self.expand(&production.body, depth + 1));
        }
        tokens
    }
}
