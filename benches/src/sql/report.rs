//! Reads a grammar from the report of `bison --xml`, which has one element on each line.

use super::{Associativity, Grammar, Level, Production, SCRIPT};
use std::collections::{BTreeMap, HashMap};

fn attribute<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    line.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

fn content<'a>(line: &'a str, element: &str) -> Option<&'a str> {
    line.strip_prefix(&format!("<{element}>"))?.split('<').next()
}

impl Grammar {
    /// An action in the middle of a rule stays an empty nonterminal. Productions with `error` are left out.
    pub fn from_bison_report(report: &str) -> Option<Self> {
        let lines: Vec<&str> = report.split_once("</grammar>")?.0.lines().map(str::trim).collect();
        let (mut names, mut levels) = (HashMap::new(), BTreeMap::<u32, Level>::new());
        for &line in lines.iter().filter(|line| line.starts_with("<terminal ") || line.starts_with("<nonterminal ")) {
            let initial = if line.starts_with("<terminal ") { 't' } else { 'N' };
            let name = format!("{initial}{}x", attribute(line, "symbol-number")?);
            if let Some(rank) = attribute(line, "prec") {
                let associativity = match attribute(line, "assoc")? {
                    "left" => Associativity::Left,
                    "nonassoc" => Associativity::None,
                    _ => Associativity::Right,
                };
                let level = levels.entry(rank.parse().ok()?).or_insert(Level { associativity, tokens: Vec::new() });
                level.tokens.push(name.clone());
            }
            names.insert(attribute(line, "name")?, name);
        }
        let mut grammar = Self { productions: Vec::new(), levels: levels.into_values().collect() };
        for rule in lines.split_inclusive(|&line| line == "</rule>") {
            let Some(tag) = rule.iter().find(|line| line.starts_with("<rule ")) else { continue };
            let head = rule.iter().find_map(|line| content(line, "lhs"))?;
            let body: Vec<&str> = rule.iter().filter_map(|line| content(line, "symbol")).collect();
            if head == "$accept" {
                grammar.add(SCRIPT, names.get(body.first()?)?);
            } else if attribute(tag, "usefulness")? != "useless-in-grammar" && !body.contains(&"error") {
                let body = body.iter().map(|symbol| names.get(symbol).cloned()).collect::<Option<_>>()?;
                let precedence = attribute(tag, "percent_prec").and_then(|token| names.get(token).cloned());
                grammar.insert(Production { head: names.get(head)?.clone(), body, precedence });
            }
        }
        Some(grammar)
    }
}
