//! The macro never panics: damaged copies of every grammar in the repository are expanded.

use crate::pipeline::compile;
use crate::support::tokens::{Peek, regrouped, trees};
use fastrand::Rng;
use proc_macro2::{TokenStream, TokenTree};
use std::path::Path;

fn collect_grammars(tokens: &[TokenTree], grammars: &mut Vec<Vec<TokenTree>>) {
    for token in tokens {
        if let TokenTree::Group(group) = token {
            let inner = trees(group);
            let is_grammar = (0..inner.len().min(12))
                .any(|index| inner.is_word(index, "grammar") && inner.ident(index + 1).is_some());
            if is_grammar { grammars.push(inner) } else { collect_grammars(&inner, grammars) }
        }
    }
}

fn grammars_under(folder: &Path, grammars: &mut Vec<Vec<TokenTree>>) {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() {
            grammars_under(&path, grammars);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let tokens: TokenStream = std::fs::read_to_string(path).unwrap().parse().unwrap_or_default();
            collect_grammars(&tokens.into_iter().collect::<Vec<_>>(), grammars);
        }
    }
}

/// Deletes, swaps or repeats a token, at any depth.
fn damage(tokens: &mut Vec<TokenTree>, rng: &mut Rng) {
    let Some(index) = rng.choice(0..tokens.len()) else { return };
    let other = rng.usize(..tokens.len());
    match (&tokens[index], rng.u32(..8)) {
        (TokenTree::Group(group), 0..6) => {
            let mut inner = trees(group);
            damage(&mut inner, rng);
            tokens[index] = regrouped(group, inner);
        }
        (_, 0 | 6) => drop(tokens.remove(index)),
        (_, 1) => tokens.swap(index, other),
        (_, 2) => tokens.swap(index, index.saturating_sub(1)),
        (token, 3) => tokens.insert(index, token.clone()),
        (token, 7) => tokens.insert(other, token.clone()),
        // One name for another mostly keeps the syntax, and so reaches the later stages.
        _ => {
            let names: Vec<usize> = (0..tokens.len()).filter(|&index| tokens.ident(index).is_some()).collect();
            if let Some((&to, &from)) = rng.choice(&names).zip(rng.choice(&names)) {
                tokens[to] = tokens[from].clone();
            }
        }
    }
}

#[test]
fn damaged_grammars_never_panic() {
    let mut grammars = Vec::new();
    for folder in ["../tests", "../examples"] {
        grammars_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut grammars);
    }
    let rounds = std::env::var("SDT_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap());
    let mut expanded = 0;
    for seed in 0..rounds {
        let rng = &mut Rng::with_seed(seed);
        let mut tokens = grammars[rng.usize(..grammars.len())].clone();
        let settings =
            ["", "", "inspect;", "evaluate ll; inspect;", "evaluate tree;", "evaluate graph; inspect;", "markers all;"];
        tokens.extend(settings[rng.usize(..settings.len())].parse::<TokenStream>().unwrap());
        (0..rng.usize(1..3)).for_each(|_| damage(&mut tokens, rng));
        let input: TokenStream = tokens.into_iter().collect();
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| compile(&quote::quote!(runtime), input.clone())));
        let (expansion, errors) = outcome.unwrap_or_else(|_| panic!("seed {seed} panics on: {input}"));
        assert!(!expansion.is_empty() || !errors.is_empty(), "seed {seed} gives nothing for: {input}");
        expanded += u64::from(errors.is_empty());
    }
    assert!(expanded > rounds / 50, "only {expanded} reached the last stage");
}
