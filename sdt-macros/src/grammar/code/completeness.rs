//! Checks that each attribute which a production must define has exactly one rule, and supplies
//! the `auto` ones.

use super::scope::Scope;
use crate::grammar::{
    AttributeIndex, AttributeKind, Mention, NonterminalKind, Owner, Piece, Soundness, Statement, ValueIndex,
};
use crate::rust::Handling;
use crate::support::cfg::Symbol;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::words::quoted;

impl Scope<'_, '_> {
    /// `location` is the body's.
    pub fn complete(&mut self, location: Location) {
        if self.soundness == Soundness::Unresolved {
            return;
        }
        for value in self.code.values.indices() {
            if let Some(error) = self.wrong_side(value).or_else(|| self.doubled(value)) {
                self.fail(Soundness::Incomplete, error);
            }
        }
        // A rule that went astray is most likely the one that is missing.
        if self.soundness != Soundness::Sound {
            return;
        }
        self.count_updates_as_changes();
        self.add_texts_to_copy();
        for value in self.code.values.indices() {
            if self.is_defined_here(value) && self.code.definer(value).is_none() {
                match self.auto_source(value, location) {
                    Ok(source) => self.supply(value, vec![Piece::Mention(source)], source.location),
                    Err(error) => match self.code.values[value].attribute().map(|(_, attribute)| attribute) {
                        Some(attribute) if self.resolver.grammar.attributes[attribute].is_global => {
                            self.resolver.missing_rules.push((attribute, error))
                        }
                        _ => self.fail(Soundness::Incomplete, error),
                    },
                }
            }
        }
    }

    /// Whether the `auto` attribute `own` of the head takes the `value` of a participant. `None` if that goes by
    /// its name, as it does for any symbol that is no parameter.
    fn copies_value(&self, own: AttributeIndex, participant: usize) -> Option<bool> {
        let (grammar, parameter) = (&self.resolver.grammar, self.participants[participant].parameter.as_ref()?);
        let (head, name) = (self.participants[0].symbol.nonterminal()?, &grammar.attributes[own].name);
        let NonterminalKind::Instance { typed_as, .. } = &grammar.nonterminals[head].kind else { return None };
        let is_present =
            |typed_as: &&String| self.participants.iter().any(|it| it.parameter.as_ref() == Some(*typed_as));
        typed_as
            .get(name)
            .filter(is_present)
            .map(|typed_as| typed_as == parameter)
            .or((name == "value").then_some(true))
    }

    /// A `text` is no value of the code until something names it.
    fn add_texts_to_copy(&mut self) {
        let grammar = &self.resolver.grammar;
        let autos: Vec<_> =
            grammar.synthesized(self.participants[0].symbol).filter(|&it| grammar.attributes[it].auto).collect();
        for participant in 1..self.participants.len() {
            if autos.iter().any(|&own| self.copies_value(own, participant) == Some(true))
                && let Some(value) = self.participants[participant].attribute(&self.resolver.grammar, "value")
            {
                self.value(participant, value);
            }
        }
    }

    /// Leaves each attribute with one statement that defines it.
    fn count_updates_as_changes(&mut self) {
        let mut defined = Vec::new();
        for statement in self.code.statements.iter_mut() {
            let updates = statement.defines.extract_if(.., |mention| defined.contains(&mention.value));
            statement
                .reads
                .extend(updates.map(|update| Mention::new(update.value, update.location, Handling::ASSIGN_PART)));
            defined.extend(statement.defines.iter().map(|mention| mention.value));
        }
    }

    fn is_defined_here(&self, value: ValueIndex) -> bool {
        matches!(
            self.resolver.grammar.kind_of(&self.code, value),
            Some((Owner::Head, AttributeKind::Synthesized) | (Owner::Body(_), AttributeKind::Inherited))
        )
    }

    fn definitions(&self, value: ValueIndex) -> impl Iterator<Item = (&Statement, &Mention)> {
        let all = self
            .code
            .statements
            .iter()
            .flat_map(|statement| statement.defines.iter().map(move |mention| (statement, mention)));
        all.filter(move |(_, mention)| mention.value == value)
    }

    fn wrong_side(&self, value: ValueIndex) -> Option<Diagnostic> {
        let (_, kind) = self
            .resolver
            .grammar
            .kind_of(&self.code, value)
            .filter(|&(_, kind)| kind != AttributeKind::Answer && !self.is_defined_here(value))?;
        let (_, mention) = self.definitions(value).next()?;
        let why = match kind {
            AttributeKind::Inherited => "it is inherited, so the productions that use this symbol define it",
            AttributeKind::Synthesized => "it is synthesized, so that symbol's own productions define it",
            AttributeKind::Span | AttributeKind::Text | AttributeKind::Answer => "the parser supplies it",
        };
        let error = Diagnostic::new(
            mention.location,
            format!("`{}` cannot be defined here: {why}", self.code.values[value].name),
        );
        Some(error.help("a production defines the `syn` attributes of its head and the `inh` attributes of its body"))
    }

    fn doubled(&self, value: ValueIndex) -> Option<Diagnostic> {
        let mut definitions = self.definitions(value);
        let (first, original) = definitions.next()?;
        // Within one block the attribute is a variable, and may be updated.
        let (_, second) = definitions.find(|&(later, _)| {
            first.origin != later.origin || (later.is_rule() && self.overwrites_unread(later, value))
        })?;
        let error = Diagnostic::new(second.location, format!("`{}` is defined twice", self.code.values[value].name));
        Some(
            error
                .note(format!("the first rule is on line {}", original.location.line()))
                .help("keep one rule; it may choose with `if` or `match`"),
        )
    }

    /// Whether `statement` is a plain `X.a = ...` that drops what was assigned before, unread.
    fn overwrites_unread(&self, statement: &Statement, value: ValueIndex) -> bool {
        let reads = |statement: &Statement| statement.reads.iter().any(|read| read.value == value);
        let earlier = self.code.statements.iter().take_while(|earlier| !std::ptr::eq(*earlier, statement));
        let previous = earlier.filter(|earlier| earlier.effect_on(value).is_some()).last();
        statement.assignment().is_some_and(|assigned| assigned.value == value)
            && !reads(statement)
            && previous.is_some_and(|previous| previous.defines(value))
    }

    /// What `auto` copies into `value`, or the error for its missing rule.
    fn auto_source(&self, value: ValueIndex, body: Location) -> Result<Mention, Diagnostic> {
        let grammar = &self.resolver.grammar;
        let name = &self.code.values[value].name;
        let missing = |location| Diagnostic::new(location, format!("no rule defines `{name}`"));
        let (owner, attribute) = self.code.values[value].attribute().ok_or_else(|| missing(body))?;
        let declared = &grammar.attributes[attribute];
        let participant =
            self.participants.iter().find(|participant| participant.owner == owner).ok_or_else(|| missing(body))?;
        let location = if owner == Owner::Head { body } else { participant.location };
        let is_source = |other: &ValueIndex| {
            self.code.values[*other].attribute().is_some_and(|(other_owner, other)| {
                let source = self.participants.iter().position(|participant| participant.owner == other_owner);
                match source.filter(|_| owner == Owner::Head).and_then(|source| self.copies_value(attribute, source)) {
                    Some(copies) => {
                        copies && source.and_then(|it| self.participants[it].attribute(grammar, "value")) == Some(other)
                    }
                    None => {
                        let other = &grammar.attributes[other];
                        (other_owner == Owner::Head) != (owner == Owner::Head)
                            && other.name == declared.name
                            && other.kind == declared.kind
                    }
                }
            })
        };
        let sources: Vec<ValueIndex> = self.code.values.indices().filter(is_source).collect();
        let (symbol, field) = (grammar.name(participant.symbol), &declared.name);
        let (keyword, write) = match (owner, participant.symbol) {
            (_, Symbol::Terminal(_)) => ("syn", format!("add an action: `{{ {name} = ...; }}`")),
            (Owner::Head, _) if grammar.synthesized(participant.symbol).count() == 1 => {
                ("syn", format!("add `where {{ {name} = ...; }}` or `=> {{ ... }}`"))
            }
            (Owner::Head, _) => ("syn", format!("add `where {{ {name} = ...; }}`")),
            (Owner::Body(_), _) => ("inh", format!("add `where {{ {name} = ...; }}`")),
        };
        let error = missing(location);
        let head = self.participants[0].symbol.nonterminal().map(|head| &grammar.nonterminals[head].kind);
        let is_passed_on =
            matches!(head, Some(NonterminalKind::Instance { passed_on, .. }) if passed_on.contains(field));
        Err(match (&sources[..], declared.auto || (is_passed_on && owner != Owner::Head)) {
            (&[source], true) => return Ok(Mention::new(source, location, Handling::PASS)),
            (&[source], false) => error.help(format!(
                "{write}, or declare `auto {keyword} {field}` on `{symbol}` to copy `{}`",
                self.code.values[source].name
            )),
            (_, false) => error.help(write),
            ([], true) if owner == Owner::Head => error
                .note(format!("`auto` has nothing to copy: no symbol of this body has a synthesized `{field}`"))
                .help(write),
            ([], true) => {
                let head = &self.participants[0].name;
                error
                    .note(format!("`auto` has nothing to copy: `{head}` has no inherited `{field}`"))
                    .help(format!("{write}, or give `{head}` one"))
            }
            (several, true) => {
                let names = quoted(several.iter().map(|&source| &self.code.values[source].name), "and");
                error.note(format!("`auto` cannot choose between {names}")).help(write)
            }
        })
    }
}
