//! Warns of places where a production wants a token that `lines` never makes there.

use crate::grammar::{Bracket, Grammar};
use crate::support::cfg::{Symbol, is_in};
use crate::support::diagnostic::{Diagnostics, Warning, WarningKind};

pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let Some(lines) = grammar.lines.as_ref().filter(|_| !grammar.header.allows_unused) else { return };
    let (newline, name) = (Symbol::Terminal(lines.newline), &grammar.terminals[lines.newline].name);
    let mut warn = |span, message| diagnostics.warnings.push(Warning { span, kind: WarningKind::MissingLine, message });

    let has_lines = grammar.bare.closure(|body, set| body.iter().any(|&it| it == newline || is_in(set, it)));
    let encloses_lines = |&Bracket { opener, closer, .. }: &Bracket| {
        grammar.bare.rules.enumerated().find_map(|(variant, rule)| {
            let start = rule.body.iter().position(|&symbol| symbol == Symbol::Terminal(opener))? + 1;
            let length = rule.body[start..].iter().position(|&symbol| symbol == Symbol::Terminal(closer))?;
            rule.body[start..][..length].iter().any(|&it| it == newline || is_in(&has_lines, it)).then_some(variant)
        })
    };
    if let Some((pair, variant)) = lines.brackets.iter().find_map(|pair| Some((pair, encloses_lines(pair)?))) {
        let production = grammar.show_production(grammar.production_of(variant));
        warn(
            pair.span,
            format!(
                "lines do not count in these brackets, but `{production}` can have a `{name}` between them; remove the \
                pair, and declare `contextual {name};`"
            ),
        );
    }

    let Some(blocks) = lines.blocks else { return };
    let is_early = |pair: &[Symbol]| {
        let has_text =
            matches!(pair[0], Symbol::Terminal(terminal) if grammar.terminals[terminal].name.starts_with('"'));
        has_text && pair[1] == Symbol::Terminal(blocks.indent)
    };
    let always = |production| {
        let mut variants = grammar.variants.enumerated().filter(|(_, variant)| variant.production == production);
        variants.all(|(variant, _)| grammar.bare.rules[variant].body.windows(2).any(is_early))
    };
    let early =
        grammar.variants.enumerated().filter(|&(variant, _)| grammar.bare.rules[variant].body.windows(2).any(is_early));
    if let Some(production) = early.map(|(_, variant)| variant.production).find(|&production| always(production)) {
        let indent = &grammar.terminals[blocks.indent].name;
        let message = format!("`{indent}` comes only at the start of a line; put `{name}` before it");
        warn(grammar.productions[production].location.first, message);
    }
}
