//! Expands every grammar in the repository, whole and damaged.

use crate::pipeline::{Compilation, compile};
use crate::support::tokens::{Peek, regrouped, trees};
use fastrand::Rng;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::path::Path;
use syn::visit::Visit;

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

fn all_grammars() -> Vec<Vec<TokenTree>> {
    let mut grammars = Vec::new();
    for folder in ["../tests", "../examples"] {
        grammars_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut grammars);
    }
    grammars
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
    let grammars = all_grammars();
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
        let Compilation { expansion, errors } = outcome.unwrap_or_else(|_| panic!("seed {seed} panics on: {input}"));
        assert!(!expansion.is_empty() || !errors.is_empty(), "seed {seed} gives nothing for: {input}");
        expanded += u64::from(errors.is_empty());
    }
    assert!(expanded > rounds / 50, "only {expanded} reached the last stage");
}

/// Collects the names that the patterns of an expansion bind.
#[derive(Default)]
struct BoundNames(BTreeSet<String>);

impl Visit<'_> for BoundNames {
    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.0.insert(pattern.ident.to_string());
    }
}

/// A pattern that has the name of a user's constant means that constant, whatever its hygiene.
#[test]
fn every_generated_variable_has_a_reserved_name() {
    // Compiled rows nest deeply, and syn parses them by recursion.
    std::thread::Builder::new().stack_size(1 << 28).spawn(check_generated_variables).unwrap().join().unwrap();
}

fn check_generated_variables() {
    let (mut names, mut expanded) = (BoundNames::default(), 0);
    for tokens in all_grammars() {
        let written: TokenStream = tokens.into_iter().collect();
        for setting in ["inspect;", "evaluate ll;", "evaluate tree;", "evaluate graph; inspect;"] {
            let setting: TokenStream = setting.parse().unwrap();
            let Compilation { expansion, errors } = compile(&quote::quote!(runtime), quote::quote!(#written #setting));
            let Ok(file) = syn::parse2::<syn::File>(expansion) else { continue };
            let (mut own, text) = (BoundNames::default(), written.to_string());
            own.visit_file(&file);
            let words: BTreeSet<&str> =
                text.split(|character: char| !character.is_alphanumeric() && character != '_').collect();
            names.0.extend(own.0.into_iter().filter(|name| !words.contains(name.trim_start_matches("r#"))));
            expanded += usize::from(errors.is_empty());
        }
    }
    // An entry point's inherited attribute `a` is the argument `a_`.
    let is_reserved = |name: &String| name.starts_with("__") || name.contains('·') || name.ends_with('_');
    assert_eq!(names.0.iter().filter(|name| !is_reserved(name)).collect::<Vec<_>>(), Vec::<&String>::new());
    assert!(expanded > 100 && names.0.contains("__input"));
}

#[test]
fn a_grammar_that_defers_nothing_expands_as_under_lr() {
    let mut compared = 0;
    for tokens in all_grammars() {
        let written: TokenStream = tokens.into_iter().collect();
        let strict = compile(&quote::quote!(runtime), quote::quote!(#written evaluate lr;));
        if strict.errors.is_empty() {
            let default = compile(&quote::quote!(runtime), written.clone());
            assert!(default.expansion.to_string() == strict.expansion.to_string(), "{written}");
            compared += 1;
        }
    }
    assert!(compared > 50, "only {compared} were compared");
}

#[test]
fn unit_reductions_are_skipped_beside_deferred_code_and_inline_symbols() {
    let skips = |more: &str| {
        let rules = r#"grammar G(n: &mut u8); pub E -> E1 "+" T | T; T -> T1 "*" F | F; F -> "x" | "(" E ")""#;
        let Compilation { expansion, errors } =
            compile(&quote::quote!(runtime), [rules, more].concat().parse().unwrap());
        assert!(errors.is_empty(), "{more}");
        expansion.to_string().contains("UnitChains")
    };
    let inline = r#"| "[" I "]"; inline I -> "i" { *n += 1; } | "j";"#;
    assert!(skips(r#"| { *n += 1; } "a" "b" | { *n += 2; } "a" "c";"#));
    assert!(skips(&format!(r#"| "{{" error "}}" {inline}"#)));
    assert!(skips(&format!("{inline} evaluate tree;")));
    assert!(skips("; evaluate graph;"));
}
