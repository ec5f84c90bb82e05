//! Writes a grammar as `sdt!`, with a test that compares it with the interpreter.

use super::generator;
use super::grammar::{Condition, Grammar, Part, Production, Subject, Token, WORDS};

pub fn test(seed: u64) -> String {
    let grammar = generator::grammar(seed);
    let settings = if grammar.reads_attributes {
        &["", "evaluate lr;"][..1 + seed as usize / 2 % 2]
    } else {
        &["", ["evaluate tree;", "evaluate graph;"][seed as usize / 2 % 2]]
    };
    let (mut grammars, mut parsers) = (String::new(), String::new());
    for (number, setting) in settings.iter().enumerate() {
        let rules: String = (0..grammar.nonterminal_count).map(|head| rule(&grammar, head)).collect();
        grammars += &format!(
            r#"sdt! {{
    #[allow(unused, deprecated)]
    grammar G{number}(parameter: u64, log: &mut Vec<usize>);
    {setting}
    skip " ";
    token Digit = r"[0-3]";
    nonassoc "<";
    left "+";
    right "*";
    auto inh i: u64;
{rules}}}
"#
        );
        parsers += &format!("parsers!(G{number}), ");
    }
    format!("#[test]\nfn seed_{seed}() {{\n{grammars}check({seed}, &[{parsers}]);\n}}\n")
}

fn rule(grammar: &Grammar, head: usize) -> String {
    let own = grammar.productions.iter().enumerate().filter(|(_, production)| production.head == head);
    let bodies: Vec<String> = own.map(|(number, production)| body(number, production)).collect();
    format!(
        "    {}N{head}_(syn s: u64)\n        -> {};\n",
        if head == 0 { "pub " } else { "" },
        bodies.join("\n        |  ")
    )
}

fn body(number: usize, production: &Production) -> String {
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
    format!("{} where {{ {rules}{head}.s = {value}; }}", words.join(" "))
}
