//! A random definition as the rules of a grammar.

use crate::definition::{Attribute, Count, Definition, Place, Production, Rule, Symbol, is_counted};
use crate::node_printer::Node;

/// Inlining multiplies productions. The macro refuses more than 10,000, and rustc needs long for far fewer.
const MOST_WRITTEN_OUT: usize = 150;

/// What the rules have besides those of the definition.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    /// Each action that only logs can fail.
    pub failures: bool,
    /// Each nonterminal has an `error` production.
    pub recovery: bool,
    /// Each computed result depends on the span of its head.
    pub spans: bool,
    /// Some alternatives have a `#[node]`, and each logs the node that it should make.
    pub nodes: bool,
    /// What follows the pattern of `Num`.
    pub guard: &'static str,
}

pub fn rules(definition: &Definition, extras: Extras, seed: u64) -> String {
    Printer::new(definition, extras, seed).rules()
}

struct Printer<'a> {
    definition: &'a Definition,
    /// The inherited attributes that are lent somewhere, by nonterminal.
    lent: Vec<(usize, Attribute)>,
    extras: Extras,
    spelling: Spelling,
    /// The nonterminals that are declared `inline`.
    inline: Vec<usize>,
}

/// Forms that must not change what a definition means.
#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    Plain,
    /// Nonterminals are `inline` where they can be, and options and literals are in groups.
    WrittenOut,
    /// Besides, every nonterminal but the start takes the token `Num` as a parameter.
    WithParameters,
}

fn name((owner, attribute): Place, head: usize) -> String {
    owner.map_or(format!("N{head}x.{attribute}"), |index| format!("x{index}.{attribute}"))
}

impl<'a> Printer<'a> {
    fn new(definition: &'a Definition, extras: Extras, seed: u64) -> Self {
        let spelling = [Spelling::Plain, Spelling::WrittenOut, Spelling::WithParameters][(seed / 3 % 3) as usize];
        let mut printer = Self { definition, lent: Vec::new(), extras, spelling, inline: Vec::new() };
        while printer.lend_one() {}
        let heads = 0..definition.nonterminals.len();
        for head in heads.clone().rev() {
            if printer.can_be_inline(head) {
                printer.inline.push(head);
                if heads.clone().map(|head| printer.written_out(head)).sum::<usize>() > MOST_WRITTEN_OUT {
                    printer.inline.pop();
                }
            }
        }
        printer
    }

    /// One that uses only later nonterminals cannot come back to itself through others like it.
    fn can_be_inline(&self, head: usize) -> bool {
        let mut symbols = self.definition.nonterminals[head].productions.iter().flat_map(|production| &production.body);
        let is_earlier =
            |(symbol, _): &(Symbol, Count)| matches!(*symbol, Symbol::Nonterminal(used) if (1..=head).contains(&used));
        self.spelling != Spelling::Plain && head > 0 && !symbols.any(is_earlier)
    }

    /// How many productions `head` has once its groups and `inline` symbols are written out.
    fn written_out(&self, head: usize) -> usize {
        let ways = |&(symbol, count): &(Symbol, Count)| {
            let once = match symbol {
                Symbol::Literal(number) if number % 4 <= 1 => 2,
                Symbol::Nonterminal(used) if self.inline.contains(&used) => self.written_out(used),
                _ => 1,
            };
            once + usize::from(matches!(count, Count::Optional))
        };
        let productions = self.definition.nonterminals[head].productions.iter();
        productions.map(|production| production.body.iter().map(ways).product::<usize>()).sum::<usize>()
            + usize::from(self.extras.recovery)
    }

    fn has_parameter(&self, head: usize) -> bool {
        self.spelling == Spelling::WithParameters && head > 0
    }

    fn symbol(&self, head: usize, index: usize, (symbol, count): (Symbol, Count)) -> String {
        let token = if self.has_parameter(head) { "X" } else { "Num" };
        let name = match symbol {
            Symbol::Literal(number) if self.spelling == Spelling::Plain || number % 4 > 1 => {
                return format!("\"k{number}\" ");
            }
            Symbol::Literal(number) => {
                let label = if number % 4 == 0 { format!("x{index}:") } else { String::new() };
                return format!("{label}(\"k{number}\" | \"j{number}\" \"j\") ");
            }
            Symbol::Number => token.into(),
            Symbol::Nonterminal(used) if self.has_parameter(used) => format!("N{used}x<{token}>"),
            Symbol::Nonterminal(used) => format!("N{used}x"),
        };
        match count {
            Count::Optional if self.spelling != Spelling::Plain => format!("(empty | x{index}:{name}) "),
            _ => format!("x{index}:{name}{} ", ["", "?", "*"][count as usize]),
        }
    }

    fn error_production(&self, head: usize) -> String {
        let results = self.definition.nonterminals[head].synthesized.iter();
        let results: String = results.map(|attribute| format!("N{head}x.{attribute} = Make::make(lost); ")).collect();
        let discard = if self.extras.nodes { "phrases.discard(error.span);" } else { "" };
        let Node { attribute, statement } = self.node(head, 0, false);
        format!(
            "{attribute}error \"e{head}\" {{ let lost = log.recover({head}, error.span); {results}{discard}{statement}}}"
        )
    }

    fn node(&self, head: usize, number: usize, is_one_nonterminal: bool) -> Node {
        if self.extras.nodes && !self.inline.contains(&head) {
            Node::new(&format!("N{head}x"), head + number, is_one_nonterminal)
        } else {
            Node::default()
        }
    }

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
        let (guard, action) = (self.extras.guard, "{ Num.s = Make::make(Num.text.parse()?); }");
        let mut text = format!("skip \" \";\ntoken Num(s: Counted) = r\"[0-9]+\" {guard} {action};\n");
        for (head, nonterminal) in self.definition.nonterminals.iter().enumerate() {
            let (parameter, counted) = if self.has_parameter(head) { ("<X>", "X") } else { ("", "Counted") };
            let declare = |kind: &str, attribute: &Attribute| {
                format!("{kind} {attribute}: {}, ", if is_counted(*attribute) { counted } else { "u64" })
            };
            let inherited = nonterminal.inherited.iter().map(|attribute| declare("inh", attribute));
            let attributes: String =
                inherited.chain(nonterminal.synthesized.iter().map(|attribute| declare("syn", attribute))).collect();
            let mut bodies: Vec<String> =
                nonterminal.productions.iter().map(|production| self.production(head, production)).collect();
            bodies.extend(self.extras.recovery.then(|| self.error_production(head)));
            text += &format!(
                "{}N{head}x{parameter}({attributes})\n -> {};\n",
                if head == 0 {
                    "pub "
                } else if self.inline.contains(&head) {
                    "inline "
                } else {
                    ""
                },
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
        let is_one_nonterminal = matches!(production.body[..], [(Symbol::Nonterminal(_), Count::One)]);
        let Node { attribute, statement } =
            self.node(head, production.body.len() + production.rules.len(), is_one_nonterminal);
        let mut text = attribute + if production.body.is_empty() { "empty " } else { "" };
        for (index, &part) in production.body.iter().enumerate() {
            if !production.uses_where && !at(Some(index)).is_empty() {
                text += &format!("{{ {}}} ", at(Some(index)));
            }
            text += &self.symbol(head, index, part);
        }
        // Backwards, so that the macro has to place them.
        let earlier: String = (0..production.body.len()).rev().map(|index| at(Some(index))).collect();
        if production.uses_where {
            format!("{text}where {{ {}{earlier}{statement}}}", at(None))
        } else {
            format!("{text}{{ {}{statement}}}", at(None))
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
        let mut inputs: String = rule.sources.iter().map(read).collect();
        if self.extras.spans && matches!(rule.target, Some((None, _))) {
            inputs += &format!("N{head}x.span.start as u64, N{head}x.span.end as u64");
        }
        let computed = format!("log.mix({}, [{inputs}])", rule.number);
        match rule.target {
            None if self.extras.failures => format!("log.check()?; {computed}; "),
            None => format!("{computed}; "),
            Some(target) if rule.is_copy => format!("{} = {}; ", name(target, head), name(rule.sources[0], head)),
            Some(target) => format!("{} = Make::make({computed}); ", name(target, head)),
        }
    }
}
