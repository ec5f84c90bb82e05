//! Writes a random grammar of any kind with `syntax_tree`, and its test.

use crate::definition::{Definition, Family};
use crate::lexer_printer::{layers_rules, lexicon_rules};
use crate::lexicon::{Lexicon, ignores_case};
use crate::printer::{Extras, rules};
use crate::steering::grammar::{Condition, Part, Subject};
use crate::steering::{generator, printer};
use crate::test_printer::arguments;

/// The pieces of one test.
struct Trial {
    parameters: &'static str,
    arguments: String,
    /// The evaluator that is tested besides the default.
    setting: Option<&'static str>,
    rules: String,
    entry: &'static str,
    /// An expression for the `Inputs`.
    inputs: String,
    reads_offsets: bool,
}

/// The skips of `inputs::SEPARATORS`, but for the space.
const SKIPS: &str = r##"skip "\n"; skip Comment = r"#[^\n]*";"##;

fn definition(seed: u64) -> Trial {
    let round = seed as usize / 2;
    let family = [Family::Conflicting, Family::Predictive, Family::LeftRecursive, Family::Counting][round % 4];
    let setting = match (family, round % 5) {
        (_, 1 | 4) => "evaluate graph;",
        (Family::Predictive, 0) => "markers all;",
        (Family::LeftRecursive, 2) => "evaluate lr;",
        _ => "evaluate tree;",
    };
    // Under `graph`, recovery is documented to differ. And `error` productions need code to wait, which `lr` forbids.
    let recovery = setting == "evaluate tree;" && round % 7 < 4;
    let definition = &Definition::of_family(family, seed);
    Trial {
        parameters: "log: &mut Log",
        arguments: format!("log{}", arguments(definition)),
        setting: Some(setting),
        rules: rules(definition, Extras { failures: true, recovery, nodes: true, ..Extras::default() }, seed) + SKIPS,
        entry: "N0x",
        inputs: format!("inputs::of_definition(Family::{family:?}, {seed})"),
        reads_offsets: false,
    }
}

fn steering(seed: u64) -> Trial {
    let grammar = generator::grammar(seed);
    let mut parts = grammar.productions.iter().flat_map(|production| &production.body);
    Trial {
        parameters: "parameter: u64, log: &mut Vec<usize>",
        arguments: format!("{seed}, log, {seed}"),
        setting: (!grammar.reads_attributes).then_some(["evaluate tree;", "evaluate graph;"][seed as usize / 2 % 2]),
        rules: printer::rules(&grammar, true),
        entry: "N0_",
        inputs: format!("inputs::of_steering({seed})"),
        reads_offsets: parts.any(|part| {
            matches!(part, Part::Condition(Condition { subject: Subject::Span(_) | Subject::Lookahead, .. }))
        }),
    }
}

fn lexing(rules: String, inputs: String, lexicons: &[Lexicon]) -> Trial {
    let (parameters, reads_offsets) = ("shifted: &mut Shifted", lexicons.iter().any(Lexicon::has_guard));
    Trial { parameters, arguments: "log".into(), setting: None, rules, entry: "All", inputs, reads_offsets }
}

pub fn test(seed: u64) -> String {
    let (own, ignores_case) = (seed / 6, ignores_case(seed / 6));
    let Trial { parameters, arguments, setting, rules, entry, inputs, reads_offsets } = match seed % 6 {
        1 => lexing(
            lexicon_rules(own, true),
            format!("inputs::of_lexicon({own})"),
            &[Lexicon::random(own, ignores_case)],
        ),
        3 => {
            let lexicons = [Lexicon::for_lines(own), Lexicon::random(!own, ignores_case)];
            lexing(layers_rules(own, true), format!("inputs::of_layers({own})"), &lexicons)
        }
        5 => steering(own),
        _ => definition(seed),
    };
    let (mut grammars, mut parsers) = (String::new(), String::new());
    for (index, setting) in [""].into_iter().chain(setting).enumerate() {
        grammars += &format!(
            "sdt! {{\n#[allow(unused, deprecated)] grammar G{index}(phrases: &mut Phrases, {parameters});\n\
             syntax_tree Kind{index}; {setting}\n{rules}}}\n"
        );
        parsers += &format!("parser!({setting:?}, G{index}::{entry}, |log| {arguments}), ");
    }
    let check = format!("check(&[{parsers}], &{inputs}, Offsets::{});", if reads_offsets { "Read" } else { "Ignored" });
    format!("#[test]\nfn seed_{seed}() {{\n{grammars}{check}\n}}\n")
}
