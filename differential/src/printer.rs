//! A random definition as Rust source.

use crate::definition::{Attribute, Count, Definition, Family, Place, Production, Rule, Symbol, is_counted};
use crate::lexicon::{Lexicon, Pattern};

struct Printer<'a> {
    definition: &'a Definition,
    /// The inherited attributes that are lent somewhere, by nonterminal.
    lent: Vec<(usize, Attribute)>,
}

pub fn test_module(seed: u64) -> String {
    let definition = &Definition::random(seed);
    let mut printer = Printer { definition, lent: Vec::new() };
    while printer.lend_one() {}
    let all = ["evaluate graph", "evaluate tree", "evaluate lr", "evaluate ll", "markers all"];
    let applicable = match definition.family {
        Family::Predictive => 5,
        Family::LeftRecursive => 4,
        Family::Counting => 2,
        Family::Unordered => 1,
    };
    let arguments: String = definition.nonterminals[0]
        .inherited
        .iter()
        .map(|&attribute| format!(", Make::make({})", attribute as u32))
        .collect();
    let (rules, mut grammars, mut parsers) = (printer.rules(), String::new(), String::new());
    for (index, setting) in all[..applicable].iter().enumerate() {
        grammars += &format!("sdt! {{\n#[allow(unused)] grammar G{index}(log: &mut Log);\n{setting};\n{rules}}}\n");
        parsers += &format!("({setting:?}, |text, log| G{index}::parse(text, log{arguments})), ");
    }
    format!("#[test]\nfn seed_{seed}() {{\n{grammars}check({seed}, &[{parsers}]);\n}}\n")
}

fn name((owner, attribute): Place, head: usize) -> String {
    owner.map_or(format!("N{head}x.{attribute}"), |index| format!("x{index}.{attribute}"))
}

impl Printer<'_> {
    /// Whether the one rule that names `place` may move it. This is `graph`'s rule, the strictest.
    fn is_movable(&self, head: usize, production: &Production, place: Place) -> bool {
        let readers = production.rules.iter().filter(|rule| rule.sources.contains(&place)).count();
        match place {
            (None, attribute) => readers == 1 && !self.lent.contains(&(head, attribute)),
            (Some(_), attribute) => readers == 1 && matches!(attribute, 's' | 't'),
        }
    }

    fn lend_one(&mut self) -> bool {
        for (head, nonterminal) in self.definition.nonterminals.iter().enumerate() {
            for (production, rule) in nonterminal
                .productions
                .iter()
                .flat_map(|production| production.rules.iter().map(move |rule| (production, rule)))
            {
                let Some(target @ (Some(index), attribute)) = rule.target else { continue };
                let (Symbol::Nonterminal(heir), count) = production.body[index] else { continue };
                let is_lent = count == Count::Any
                    || production.rules.iter().any(|later| later.sources.contains(&target))
                    || (rule.is_copy && !self.is_movable(head, production, rule.sources[0]));
                if is_lent && !self.lent.contains(&(heir, attribute)) {
                    self.lent.push((heir, attribute));
                    return true;
                }
            }
        }
        false
    }

    fn rules(&self) -> String {
        let mut text =
            "skip \" \";\ntoken Num(s: Counted) = r\"[0-9]+\" { Num.s = Make::make(Num.text.parse()?); };\n".to_owned();
        for (head, nonterminal) in self.definition.nonterminals.iter().enumerate() {
            let declare = |kind: &str, attribute: &Attribute| {
                format!("{kind} {attribute}: {}, ", if is_counted(*attribute) { "Counted" } else { "u64" })
            };
            let inherited = nonterminal.inherited.iter().map(|attribute| declare("inh", attribute));
            let attributes: String =
                inherited.chain(nonterminal.synthesized.iter().map(|attribute| declare("syn", attribute))).collect();
            let bodies: Vec<String> =
                nonterminal.productions.iter().map(|production| self.production(head, production)).collect();
            text += &format!(
                "{}N{head}x({attributes})\n -> {};\n",
                if head == 0 { "pub " } else { "" },
                bodies.join("\n |  ")
            );
        }
        text
    }

    fn production(&self, head: usize, production: &Production) -> String {
        let at = |before: Option<usize>| -> String {
            production
                .rules
                .iter()
                .filter(|rule| rule.before == before)
                .map(|rule| self.rule(head, production, rule))
                .collect()
        };
        let mut text = String::from(if production.body.is_empty() { "empty " } else { "" });
        for (index, &(symbol, count)) in production.body.iter().enumerate() {
            if !production.uses_where && !at(Some(index)).is_empty() {
                text += &format!("{{ {}}} ", at(Some(index)));
            }
            let suffix = ["", "?", "*"][count as usize];
            text += &match symbol {
                Symbol::Literal(number) => format!("\"k{number}\" "),
                Symbol::Number => format!("x{index}:Num "),
                Symbol::Nonterminal(used) => format!("x{index}:N{used}x{suffix} "),
            };
        }
        // Backwards, so that the macro has to place them.
        let earlier: String = (0..production.body.len()).rev().map(|index| at(Some(index))).collect();
        if production.uses_where {
            format!("{text}where {{ {}{earlier}}}", at(None))
        } else {
            format!("{text}{{ {}}}", at(None))
        }
    }

    fn rule(&self, head: usize, production: &Production, rule: &Rule) -> String {
        let read = |&source: &Place| {
            format!(
                "{}.{}(), ",
                name(source, head),
                if self.is_movable(head, production, source) { "into_digest" } else { "digest" }
            )
        };
        let computed = format!("log.mix({}, [{}])", rule.number, rule.sources.iter().map(read).collect::<String>());
        match rule.target {
            None => format!("{computed}; "),
            Some(target) if rule.is_copy => format!("{} = {}; ", name(target, head), name(rule.sources[0], head)),
            Some(target) => format!("{} = Make::make({computed}); ", name(target, head)),
        }
    }
}

/// A test of the lexicon of `seed`, under `lr` and `ll`, whose compiled scanners differ.
pub fn lexicon_test(seed: u64) -> String {
    let Lexicon { patterns, token_count } = Lexicon::random(seed);
    let mut body = String::new();
    for (index, pattern) in patterns.iter().map(Pattern::written).enumerate() {
        body += &match index < token_count {
            true => format!("token T{index}x = r#\"{pattern}\"# {{ shifted.push(({index}, T{index}x.span)); }};\n"),
            false => format!("skip r#\"{pattern}\"#;\n"),
        };
    }
    let tokens =
        |step| (1..token_count).step_by(step).map(|index| format!("T{index}x")).collect::<Vec<_>>().join(" | ");
    body += &format!("pub All -> Item*; Item -> T0x Odd | {}; Odd -> {};", tokens(1), tokens(2));
    format!(
        "#[test]\nfn seed_{seed}() {{\n\
         sdt! {{ grammar Lr(shifted: &mut Shifted); {body} }}\n\
         sdt! {{ grammar Ll(shifted: &mut Shifted); evaluate ll; {body} }}\n\
         check({seed}, [|text, shifted| Lr::parse(text, shifted), |text, shifted| Ll::parse(text, shifted)]);\n}}\n"
    )
}
