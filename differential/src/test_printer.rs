//! The tests of the random definitions as Rust source.

use crate::definition::{Definition, Family};
use crate::idle_features::{PARAMETER, Trial};
use crate::printer::{Extras, rules};

pub fn test_module(seed: u64) -> String {
    let definition = &Definition::random(seed);
    let all = ["evaluate graph;", "evaluate tree;", "evaluate lr;", "evaluate ll;", "markers all;"];
    let applicable = match definition.family {
        Family::Predictive => &all[..],
        Family::LeftRecursive => &all[..4],
        Family::Counting | Family::Conflicting => &[all[0], all[1], ""],
        Family::Unordered => &all[..1],
    };
    test(definition, "seed", seed, applicable)
}

pub fn deferring_test(seed: u64) -> String {
    test(&Definition::of_family(Family::Conflicting, seed), "deferring", seed, &[""])
}

pub fn recovering_test(seed: u64) -> String {
    let definition = &Definition::of_family(Family::Conflicting, seed);
    let rules = rules(definition, Extras { failures: true, recovery: true, ..Extras::default() }, seed);
    let (grammars, arguments) =
        (grammar(0, "", "", &rules) + &grammar(1, "", "evaluate tree;", &rules), arguments(definition));
    let [recovering, repairing] = ["recover", "repair"].map(|method| {
        ["G0", "G1"].map(|name| format!("|text, log| {name}::N0x.{method}(text, log{arguments})")).join(", ")
    });
    let checks =
        format!("check_choice({seed}, recovering); check({seed}, recovering); check_repair({seed}, [{repairing}]);");
    format!("#[test]\nfn seed_{seed}() {{\n{grammars}let recovering: [Parser; 2] = [{recovering}];\n{checks}\n}}\n")
}

pub fn idle_test(seed: u64) -> String {
    let Trial { feature, family, setting, has_error_productions: recovery } = Trial::of(seed);
    let (definition, extras) =
        (&Definition::of_family(family, seed), Extras { failures: true, recovery, spans: true, ..Extras::default() });
    let plain = grammar(0, PARAMETER, setting, &rules(definition, extras, seed));
    let rules = rules(definition, Extras { guard: feature.guard(), ..extras }, seed) + &feature.declarations();
    let (extended, arguments) =
        (grammar(1, PARAMETER, feature.setting().unwrap_or(setting), &rules), arguments(definition));
    let parsers = ["G0", "G1"].map(|name| {
        let call = |method: &str| format!("{name}::N0x.{method}(text, log, false{arguments})");
        format!(
            "[|text, log| alone({}), |text, log| {}, |text, log| {}]",
            call("parse"),
            call("recover"),
            call("repair")
        )
    });
    format!("#[test]\nfn seed_{seed}() {{\n{plain}{extended}check({seed}, [{}]);\n}}\n", parsers.join(", "))
}

fn grammar(index: usize, parameters: &str, setting: &str, rules: &str) -> String {
    format!(
        "sdt! {{\n#[allow(unused, deprecated)] grammar G{index}(log: &mut Log{parameters});\n{setting}\n{rules}}}\n"
    )
}

pub fn arguments(definition: &Definition) -> String {
    definition.nonterminals[0]
        .inherited
        .iter()
        .map(|&attribute| format!(", Make::make({})", attribute as u32))
        .collect()
}

fn test(definition: &Definition, name: &str, seed: u64, settings: &[&str]) -> String {
    let (rules, arguments) = (rules(definition, Extras::default(), seed), arguments(definition));
    let (mut grammars, mut parsers) = (String::new(), String::new());
    for (index, setting) in settings.iter().enumerate() {
        grammars += &grammar(index, "", setting, &rules);
        parsers += &format!("({setting:?}, |text, log| G{index}::parse(text, log{arguments})), ");
    }
    let family = definition.family;
    format!("#[test]\nfn {name}_{seed}() {{\n{grammars}check(Family::{family:?}, {seed}, &[{parsers}]);\n}}\n")
}
