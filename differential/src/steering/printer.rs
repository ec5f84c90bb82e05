//! Writes a grammar as `sdt!`, with a test that compares it with the interpreter.

use super::generator;
use super::grammar::{Condition, Grammar, Part, Production, Subject, Token, WORDS};
use crate::node_printer::Node;

pub fn test(seed: u64) -> String {
    let grammar = generator::grammar(seed);
    let settings = if grammar.reads_attributes {
        &["", "evaluate lr;"][..1 + seed as usize / 2 % 2]
    } else {
        &["", ["evaluate tree;", "evaluate graph;"][seed as usize / 2 % 2]]
    };
    let (mut grammars, mut parsers) = (String::new(), String::new());
    for (number, setting) in settings.iter().enumerate() {
        let rules = rules(&grammar, false);
        grammars += &format!(
            r#"sdt! {{
    #[allow(unused, deprecated)]
    grammar G{number}(parameter: u64, log: &mut Vec<usize>);
    {setting}
{rules}}}
"#
        );
        parsers += &format!("parsers!(G{number}), ");
    }
    format!("#[test]\nfn seed_{seed}() {{\n{grammars}check({seed}, &[{parsers}]);\n}}\n")
}

/// With `has_nodes`, each alternative logs the node that it should make.
pub fn rules(grammar: &Grammar, has_nodes: bool) -> String {
    let declarations = r#"    skip " ";
    token Digit = r"[0-3]";
    nonassoc "<";
    left "+";
    right "*";
    auto inh i: u64;
"#;
    (0..grammar.nonterminal_count).fold(declarations.into(), |text, head| text + &rule(grammar, head, has_nodes))
}

fn rule(grammar: &Grammar, head: usize, has_nodes: bool) -> String {
    let own = grammar.productions.iter().enumerate().filter(|(_, production)| production.head == head);
    let bodies: Vec<String> = own.map(|(number, production)| body(number, production, has_nodes)).collect();
    format!(
        "    {}N{head}_(syn s: u64)\n        -> {};\n",
        if head == 0 { "pub " } else { "" },
        bodies.join("\n        |  ")
    )
}

fn body(number: usize, production: &Production, has_nodes: bool) -> String {
    let (head, mut words) =
        (format!("N{}_", production.head), Vec::from_iter(production.yields.then(|| "#[yields]".to_owned())));
    let (mut count, mut value, mut rules) = (0, format!("mix({number}, {head}.i)"), String::new());
    for &part in &production.body {
        let label = format!("x{count}");
        words.push(match part {
            Part::Token(Token::Word(word)) => format!("{label}:{:?}", WORDS[word]),
            Part::Token(Token::Opener(opener)) => format!("{label}:\"[{opener}[\""),
            Part::Token(_) => format!("{label}:Digit"),
            Part::Nonterminal(inner) => {
                value = format!("mix({value}, {label}.s)");
                rules.extend(production.opens_scope().then(|| format!("{label}.i = mix({head}.i, {number}); ")));
                format!("{label}:N{inner}_")
            }
            Part::Counted(inner) => {
                value = format!("{label}.s.iter().copied().fold({value}, mix)");
                format!("{label}:N{inner}_[x{}.text.parse()?]", count - 1)
            }
            Part::Condition(Condition { subject, bit }) => {
                let subject = match subject {
                    Subject::Parameter => "parameter".into(),
                    Subject::Inherited => format!("{head}.i"),
                    Subject::Synthesized(back) => format!("x{}.s", count - 1 - back),
                    Subject::Span(back) => format!("digest(x{}.span)", count - 1 - back),
                    Subject::Lookahead => "digest(lookahead.span)".into(),
                };
                format!("if {{ holds({subject}, {bit}) }}")
            }
            Part::Action => format!("{{ log.push({number}); }}"),
        });
        count += usize::from(part.is_symbol());
    }
    words.extend((count == 0).then(|| "empty".into()));
    let is_one_nonterminal = count == 1 && production.body.iter().any(|part| matches!(part, Part::Nonterminal(_)));
    let Node { attribute, statement } =
        if has_nodes { Node::new(&head, number, is_one_nonterminal) } else { Node::default() };
    format!("{attribute}{} where {{ {rules}{head}.s = {value}; {statement}}}", words.join(" "))
}
