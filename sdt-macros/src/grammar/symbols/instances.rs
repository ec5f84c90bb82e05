//! Rules with parameters. Each use with new arguments declares a nonterminal, whose productions are added later.

use super::bindings::Binding;
use super::declare::Resolver;
use super::substitution::{Substitution, parameter_of};
use crate::grammar::{Nonterminal, NonterminalKind};
use crate::support::cfg::Symbol;
use crate::support::diagnostic::Diagnostic;
use crate::support::tokens::name_of;
use crate::syntax::{AttributeDeclaration, Direction, MAX_NESTING, Name, NonterminalDeclaration, Spelling, SymbolUse};
use proc_macro2::Ident;
use std::rc::Rc;

const MAX_INSTANCES: usize = 2000;
/// In characters.
const MAX_NAME: usize = 1000;
/// For the attributes of one instance, in Rust's tokens. A type that repeats a parameter grows exponentially.
const MAX_TYPE_SIZE: usize = 5000;

impl Resolver<'_> {
    pub fn declare_rule(&mut self, declared: &NonterminalDeclaration) {
        if self.is_free(&Name::from(&declared.name)) {
            self.grammar.is_sound &= declared.is_sound;
            self.instances.rules.insert(name_of(&declared.name), Rc::new(declared.clone()));
        }
    }

    pub fn parameter_named(&self, name: &Name) -> Option<&Binding> {
        self.instances.binding(name, |stem| self.names.contains_key(&Spelling::Word(stem.into())))
    }

    /// The symbol that a body or an argument names.
    pub fn used_symbol(&mut self, SymbolUse { name, arguments }: &SymbolUse) -> Option<Symbol> {
        let (word, argument) = (name.spelling.to_string(), self.parameter_named(name).map(|binding| binding.argument));
        let rule = self.instances.rule(&word).filter(|_| argument.is_none()).cloned();
        let error = match rule {
            Some(rule) if rule.parameters.len() == arguments.len() => {
                // Collected first, so that every unknown name is reported.
                let symbols: Vec<_> = arguments.iter().map(|argument| self.used_symbol(argument)).collect();
                return self.instance(name, &rule, symbols.into_iter().collect::<Option<_>>()?);
            }
            Some(rule) if !arguments.is_empty() || self.lookup(&word).is_none() => {
                let parameters: Vec<String> = rule.parameters.iter().map(name_of).collect();
                let (count, given) = (parameters.len(), arguments.len());
                let noun = if count == 1 { "argument" } else { "arguments" };
                Diagnostic::new(name.span, format!("`{}` takes {count} {noun}, but is given {given}", rule.name))
                    .help(format!("write `{word}<{}>`, with a symbol for each parameter", parameters.join(", ")))
            }
            _ if arguments.is_empty() => return argument.or_else(|| self.symbol(name)),
            _ => {
                argument.or_else(|| self.symbol(name))?;
                Diagnostic::new(name.span, format!("`{word}` takes no arguments"))
                    .help("only a rule with parameters does, such as `List<X> -> X*;`")
            }
        };
        self.diagnostics.error(error);
        self.grammar.is_sound = false;
        None
    }

    fn instance(&mut self, used: &Name, rule: &Rc<NonterminalDeclaration>, arguments: Vec<Symbol>) -> Option<Symbol> {
        let key = (name_of(&rule.name), arguments);
        if let Some(&known) = self.instances.known.get(&key) {
            return Some(Symbol::Nonterminal(known));
        }
        let names: Vec<&str> = key.1.iter().map(|&argument| self.grammar.name(argument)).collect();
        let name = format!("{}<{}>", key.0, names.join(", "));
        let nesting = 1 + key.1.iter().filter_map(|it| self.instances.nesting.get(it)).max().unwrap_or(&0);

        let bind = |(parameter, &argument)| Binding { parameter: name_of(parameter), argument };
        let bindings: Vec<Binding> = rule.parameters.iter().zip(&key.1).map(bind).collect();
        let substitution = Substitution::new(&self.grammar, &bindings);
        self.check_limits(used, &key.0, [nesting, name.len(), substitution.size_of(&rule.attributes)])?;
        let mut declared = substitution.attributes(&rule.attributes);
        let passed_on = self.inherit_from_arguments(used, &bindings, &mut declared);
        let index = self.grammar.nonterminals.next_index();
        let symbol = Symbol::Nonterminal(index);
        let attributes = self.declare_with_globals(symbol, &declared);
        if !rule.has_sound_attributes || key.1.iter().any(|argument| self.unsound_symbols.contains(argument)) {
            self.unsound_symbols.insert(symbol);
        }
        let kind = NonterminalKind::Instance {
            passed_on,
            typed_as: rule
                .attributes
                .iter()
                .filter_map(|it| Some((name_of(&it.name), parameter_of(rule, it)?)))
                .collect(),
        };
        self.grammar.nonterminals.push(Nonterminal {
            name,
            span: rule.name.span(),
            attributes,
            kind,
            is_inline: rule.is_inline,
        });
        self.grammar.titles.extend(rule.title.clone().map(|title| (symbol, title)));
        self.instances.nesting.insert(symbol, nesting);
        self.instances.known.insert(key, index);
        self.instances.parents.extend(self.instances.current.map(|parent| (index, parent)));
        self.instances.pending.push_back((index, rule.clone(), bindings));
        Some(symbol)
    }

    fn check_limits(&mut self, used: &Name, rule: &str, [nesting, name_length, type_size]: [usize; 3]) -> Option<()> {
        let mut ancestors = std::iter::successors(self.instances.current, |it| self.instances.parents.get(it).copied());
        let is_growing = ancestors.any(|ancestor| {
            self.grammar.declared_name(ancestor) == rule
                && self.instances.nesting[&Symbol::Nonterminal(ancestor)] < nesting
        });
        let limits = [
            (nesting, MAX_NESTING, "levels"),
            (name_length, MAX_NAME, "characters in the name of an instance, with its arguments"),
            (type_size, MAX_TYPE_SIZE, "tokens in the types of an instance's attributes"),
            (self.instances.known.len() + 1, MAX_INSTANCES, "instances in one grammar"),
        ];
        let Some((_, limit, what)) = limits.into_iter().find(|&(size, limit, _)| size > limit) else {
            return (!self.instances.is_exhausted).then_some(());
        };
        let error = match is_growing {
            true => Diagnostic::new(used.span, format!("the instances of `{rule}` would never end"))
                .note(format!("each needs another with a longer argument; the limit is {limit} {what}"))
                .help("where a rule uses itself, pass its parameters on unchanged"),
            false => Diagnostic::new(used.span, format!("this use of `{rule}` passes the limit of {limit} {what}"))
                .help("write some instances out as nonterminals, and give a large type a name"),
        };
        if !std::mem::replace(&mut self.instances.is_exhausted, true) {
            self.diagnostics.error(error);
        }
        self.instances.pending.clear();
        self.grammar.is_sound = false;
        None
    }

    /// Adds the inherited attributes of the arguments to those that are `declared`, and gives their names.
    fn inherit_from_arguments(
        &mut self,
        used: &Name,
        bindings: &[Binding],
        declared: &mut Vec<AttributeDeclaration>,
    ) -> Vec<String> {
        let (mut names, own_count) = (Vec::new(), declared.len());
        for &Binding { argument, .. } in bindings {
            for attribute in self.grammar.inherited(argument).map(|index| &self.grammar.attributes[index]) {
                let Ok(ty) = syn::parse2(attribute.written_type.clone()) else { continue };
                names.push(attribute.name.clone());
                if attribute.is_global {
                    continue;
                }
                match declared.iter().position(|other| name_of(&other.name) == attribute.name) {
                    None => declared.push(AttributeDeclaration {
                        auto: attribute.auto,
                        direction: Direction::Inherited,
                        name: Ident::new(&attribute.name, used.span),
                        ty,
                    }),
                    Some(index) if index >= own_count => declared[index].auto |= attribute.auto,
                    Some(_) => {}
                }
            }
        }
        names
    }
}
