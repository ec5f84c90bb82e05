//! The written order that the statements of `where` should keep, because they change a value.
//!
//! In `where { let mut sum = 0; for n in &N.v { sum += n; } B.i = sum; }` the loop defines nothing,
//! and so would run at the end of the body. But it changes `sum`, and the rule for `B.i` reads that
//! below it. So the sequence of `sum` has one link: the loop comes before the rule.

use super::changes::changes;
use crate::grammar::{Code, Grammar, Mention, Origin, Owner, Production, StatementIndex, Types, ValueIndex};
use crate::rust::{Effect, Usage};
use crate::support::cfg::Symbol;

/// What comes after a statement.
#[derive(Clone, Copy, PartialEq)]
pub enum Successor {
    Statement(StatementIndex),
    /// The symbol at this place, which inherits the value.
    Heir(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Strength {
    /// The first statement moves to an earlier place if it must. If it cannot, that is a warning.
    Required,
    /// The same without the warning, since rustc will object.
    Wanted,
    /// The first statement stays where it is, and if that is too late it is a warning.
    Reported,
    /// It only orders the two if they share a place.
    Local,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub first: StatementIndex,
    pub then: Successor,
    pub strength: Strength,
}

/// The links of one value, which are kept all together or not at all.
pub struct Sequence {
    pub value: ValueIndex,
    pub motive: Motive,
    pub links: Vec<Link>,
}

impl Sequence {
    pub fn is_required(&self) -> bool {
        self.links.iter().any(|link| link.strength == Strength::Required)
    }
}

/// What is done to the value that makes the order matter.
#[derive(Clone, Copy, PartialEq)]
pub enum Motive {
    Change,
    Move,
    Check,
}

/// The symbol that inherits a value.
#[derive(Clone, Copy)]
struct Heir {
    place: usize,
    is_left_recursion: bool,
}

/// `waiting` are the `let`s without a type that are known to wait on the stack.
pub fn sequences(grammar: &Grammar, production: &Production, waiting: &[ValueIndex]) -> Vec<Sequence> {
    let code = &production.code;
    let mut sequences = Vec::new();
    if code.statements.iter().all(|statement| statement.origin != Origin::Rule) {
        return sequences;
    }
    for value in code.values.indices() {
        let heir = grammar.deadline(production, value).map(|place| {
            let first = production.occurrences.first().filter(|first| first.place == place);
            Heir {
                place,
                is_left_recursion: first.is_some_and(|first| first.symbol == Symbol::Nonterminal(production.head)),
            }
        });
        let of_changes = links_of_changes(grammar, code, value, heir);
        let of_readers = links_of_readers(grammar, code, value, !of_changes.is_empty(), waiting.contains(&value));
        // A method that only may change the value must not keep a plain change from its place.
        let is_plain_change =
            |statement: StatementIndex| code.statements[statement].effect_on(value) >= Some(Effect::Tried);
        let has_doubt = |statement| changes(&grammar.types, code, statement, value) && !is_plain_change(statement);
        let (doubtful, plain) = of_changes.into_iter().partition(|link| {
            has_doubt(link.first)
                || matches!(link.then, Successor::Statement(later) if has_doubt(later) && !is_plain_change(link.first))
        });
        let all = [
            (Motive::Change, plain),
            (Motive::Change, doubtful),
            (Motive::Move, of_readers),
            (Motive::Change, links_to_supplied_copies(grammar, production, value)),
            (Motive::Check, links_of_checks(production, value)),
        ];
        let all = all.into_iter().filter(|(_, links)| !links.is_empty());
        sequences.extend(all.map(|(motive, links)| Sequence { value, motive, links }));
    }
    sequences
}

fn links_of_changes(grammar: &Grammar, code: &Code, value: ValueIndex, heir: Option<Heir>) -> Vec<Link> {
    let definer = code.definer(value);
    let is_changer = |statement: StatementIndex| changes(&grammar.types, code, statement, value);
    let users = code.statements.indices().filter(|&statement| {
        Some(statement) != definer && (is_changer(statement) || code.statements[statement].effect_on(value).is_some())
    });
    let (mut rules, actions): (Vec<_>, Vec<_>) = users
        .filter(|&statement| code.statements[statement].origin != Origin::Supplied)
        .partition(|&statement| code.statements[statement].is_rule());
    // A rule that is written above the definition wants the finished value.
    let is_written = definer.is_some_and(|definer| code.statements[definer].origin == Origin::Rule);
    rules.sort_by_key(|&rule| is_written && Some(rule) < definer && !is_changer(rule));

    let mut links = Vec::new();
    for (position, &first) in rules.iter().enumerate() {
        let mut link = |then, strength| links.push(Link { first, then, strength });
        for &later in rules[position + 1..].iter().filter(|&&later| is_changer(first) || is_changer(later)) {
            link(Successor::Statement(later), Strength::Required);
        }
        if !is_changer(first) {
            continue;
        }
        if let Some(heir) = heir {
            // `A.out = take(&mut B.list)` is more likely to fetch what `B` was lent than to prepare it.
            let statement = &code.statements[first];
            let defines_attribute = statement.defines.iter().any(|defined| !code.values[defined.value].is_let());
            let may_fetch = defines_attribute && statement.effect_on(value) != Some(Effect::Certain);
            // No code can run before a left recursion in one pass, so a mere check is not moved there.
            if !(heir.is_left_recursion && statement.effect_on(value) == Some(Effect::Tried)) {
                link(Successor::Heir(heir.place), if may_fetch { Strength::Reported } else { Strength::Required });
            }
        }
        if definer.is_some_and(|definer| code.statements[definer].is_rule()) {
            actions.iter().for_each(|&action| link(Successor::Statement(action), Strength::Local));
        }
    }
    links
}

/// In `let name = f(); check(&name)?; B.name = name;` the check cannot wait for the end of the
/// body, because `name` may have been moved by then, or may borrow from something that has.
fn links_of_readers(grammar: &Grammar, code: &Code, value: ValueIndex, is_changed: bool, waits: bool) -> Vec<Link> {
    let details = &code.values[value];
    let may_move = details.ty.is_some_and(|ty| grammar.types[ty].moves || (is_changed && !grammar.types[ty].plain));
    let last_user = code.statements.indices().rfind(|&user| code.statements[user].effect_on(value).is_some());
    let mut links = Vec::new();
    for (later, statement) in code.statements.enumerated().filter(|_| details.is_let()) {
        let ends_it = |read: &Mention| match details.ty {
            Some(_) => may_move && read.usage == Usage::Use,
            None => !waits || (Some(later) == last_user && read.usage == Usage::Use),
        };
        if !statement.reads.iter().filter(|read| read.value == value).any(ends_it) {
            continue;
        }
        for (first, earlier) in code.statements.enumerated().take_while(|&(first, _)| first < later) {
            if earlier.origin == Origin::Rule && earlier.reads.iter().any(|read| read.value == value) {
                links.push(Link { first, then: Successor::Statement(later), strength: Strength::Wanted });
            }
        }
    }
    links
}

/// The rules of `auto` have no written place. In `B where { A.depth += 1; }` the change must be meant
/// for `B`, since nothing else could see it. If something could, it may be meant for either.
fn links_to_supplied_copies(grammar: &Grammar, production: &Production, value: ValueIndex) -> Vec<Link> {
    let (code, mut links) = (&production.code, Vec::new());
    for (copy, statement) in code.statements.enumerated().filter(|(_, statement)| statement.origin == Origin::Supplied)
    {
        let target = statement.copy().filter(|(_, source)| source.value == value).map(|(target, _)| target.value);
        let Some(place) = target.and_then(|target| grammar.deadline(production, target)) else { continue };
        let is_changer = |rule: StatementIndex| changes(&grammar.types, code, rule, value);
        for first in written_rules(code).filter(|&rule| is_changer(rule) && could_run_at(production, rule, place)) {
            let reads_it =
                |later: StatementIndex| !is_changer(later) && code.statements[later].effect_on(value).is_some();
            let is_seen = !code.statements[first].defines.is_empty()
                || written_rules(code).any(|later| later > first && reads_it(later));
            let strength = if is_seen { Strength::Reported } else { Strength::Required };
            links.push(Link { first, then: Successor::Statement(copy), strength });
        }
    }
    links
}

/// In `if N.v == 0 { Err("zero")? } B.i = 10 / N.v;` the check looks as if it protected the rule.
fn links_of_checks(production: &Production, value: ValueIndex) -> Vec<Link> {
    let (code, mut links) = (&production.code, Vec::new());
    let reads_it = |rule: &StatementIndex| code.statements[*rule].reads.iter().any(|read| read.value == value);
    for first in written_rules(code).filter(reads_it).filter(|&rule| code.statements[rule].is_check()) {
        for later in written_rules(code).filter(reads_it).filter(|&later| later > first) {
            let rule = &code.statements[later];
            let heirs = rule.defines.iter().filter_map(|defined| match code.values[defined.value].attribute()? {
                (Owner::Body(heir), _) => Some(production.occurrences[heir].place),
                (Owner::Head, _) => None,
            });
            if rule.copy().is_none() && heirs.min().is_some_and(|place| could_run_at(production, first, place)) {
                links.push(Link { first, then: Successor::Statement(later), strength: Strength::Reported });
            }
        }
    }
    links
}

pub fn written_rules(code: &Code) -> impl Iterator<Item = StatementIndex> {
    code.statements.indices().filter(|&index| code.statements[index].origin == Origin::Rule)
}

/// Whether `statement` names nothing of the symbols from `place` on, and no result of the head.
fn could_run_at(production: &Production, statement: StatementIndex, place: usize) -> bool {
    let code = &production.code;
    let reads = code.statements[statement].reads.iter().flat_map(|read| {
        let sources = code.attribute_sources(read.value).into_iter().filter_map(|path| Some(path.last()?.value));
        sources.chain([read.value])
    });
    reads.into_iter().all(|value| match code.values[value].attribute() {
        Some((Owner::Body(symbol), _)) => production.occurrences[symbol].place < place,
        Some((Owner::Head, _)) => code.definer(value).is_none() && code.values[value].ty != Some(Types::SPAN),
        None => true,
    })
}
