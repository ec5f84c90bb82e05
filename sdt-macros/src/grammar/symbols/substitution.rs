//! A parameter `X` in the types and the code of its rule: as the type of `X.value`, and as its owner.

use super::bindings::Binding;
use crate::grammar::Grammar;
use crate::support::tokens::{Peek, name_of, regrouped, trees};
use crate::support::words::stems;
use crate::syntax::{AttributeDeclaration, Element, Ending, NonterminalDeclaration, Part};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};

pub struct Substitution(Vec<(String, TokenStream)>);

impl Substitution {
    pub fn new(grammar: &Grammar, bindings: &[Binding]) -> Self {
        Self(bindings.iter().map(|binding| (binding.parameter.clone(), grammar.value_type(binding.argument))).collect())
    }

    pub fn attributes(&self, declared: &[AttributeDeclaration]) -> Vec<AttributeDeclaration> {
        let substitute = |attribute: &AttributeDeclaration| {
            let ty = syn::parse2(self.tokens(&Vec::from_iter(attribute.ty.to_token_stream())));
            AttributeDeclaration { ty: ty.unwrap_or_else(|_| attribute.ty.clone()), ..attribute.clone() }
        };
        declared.iter().map(substitute).collect()
    }

    /// How many tokens the types of [`Self::attributes`] would have.
    pub fn size_of(&self, declared: &[AttributeDeclaration]) -> usize {
        let sizes = Vec::from_iter(self.0.iter().map(|(parameter, ty)| (parameter.as_str(), size(ty.clone(), &[]))));
        declared.iter().map(|attribute| size(attribute.ty.to_token_stream(), &sizes)).sum()
    }

    pub fn rule(&self, rule: &NonterminalDeclaration) -> NonterminalDeclaration {
        let mut rule = rule.clone();
        for alternative in &mut rule.alternatives {
            for part in &mut alternative.parts {
                match part {
                    Part::Action(block) => self.block(block),
                    Part::Element(element) => self.element(element),
                }
            }
            alternative.ending.iter_mut().for_each(|(Ending::Where(block) | Ending::Value(block))| self.block(block));
        }
        rule
    }

    fn element(&self, element: &mut Element) {
        match element {
            Element::Symbol { .. } => {}
            Element::Group { alternatives, .. } => alternatives.iter_mut().flatten().for_each(|it| self.element(it)),
            Element::Optional(inner) => self.element(inner),
            Element::List(list) => {
                [&mut list.element].into_iter().chain(&mut list.separator).for_each(|it| self.element(it))
            }
            Element::Condition(test) => self.block(&mut test.code),
            Element::Counted(inner, test) => {
                self.element(inner);
                self.block(&mut test.code);
            }
        }
    }

    fn block(&self, block: &mut Group) {
        if let TokenTree::Group(substituted) = regrouped(block, self.tokens(&trees(block))) {
            *block = substituted;
        }
    }

    fn tokens(&self, tokens: &[TokenTree]) -> TokenStream {
        let substitute = |(index, token): (usize, &TokenTree)| {
            // `X.a` is an attribute, and `Enum::X` and `a.X` belong to what is before them.
            let is_free = |_: &_| tokens.punct(index + 1) != Some('.') && !tokens.is_member(index);
            let name = tokens.ident(index).filter(is_free).map(name_of);
            match (token, self.0.iter().find(|(parameter, _)| Some(parameter) == name.as_ref())) {
                (TokenTree::Group(group), _) => regrouped(group, self.tokens(&trees(group))).into(),
                (_, Some((_, ty))) if tokens.is_operator(index + 1, "::") => quote!(<#ty>),
                (_, Some((_, ty))) => ty.clone(),
                (_, None) => token.clone().into(),
            }
        };
        tokens.iter().enumerate().map(substitute).collect()
    }
}

/// How many `tokens` there are, at any depth. Some names stand for so many.
fn size(tokens: TokenStream, names: &[(&str, usize)]) -> usize {
    let size_of_one = |token| match token {
        TokenTree::Group(group) => 1 + size(group.stream(), names),
        TokenTree::Ident(word) => names.iter().find(|(name, _)| word == name).map_or(1, |&(_, size)| size),
        _ => 1,
    };
    tokens.into_iter().map(size_of_one).sum()
}

/// Whether the code of `rule` names the `value` of a parameter, or may copy one by `auto`. The answer holds for
/// all its alternatives, so that equal repetitions in them stay one symbol.
pub fn reads_values(rule: &NonterminalDeclaration) -> bool {
    if rule.parameters.is_empty() {
        return false;
    }
    let is_parameter = |word: &str| stems(word).any(|stem| rule.parameters.iter().any(|it| name_of(it) == stem));
    let (mut elements, mut blocks, mut labels) = (Vec::new(), Vec::new(), Vec::new());
    for alternative in &rule.alternatives {
        blocks.extend(alternative.ending.iter().map(|(Ending::Where(block) | Ending::Value(block))| block.clone()));
        for part in &alternative.parts {
            match part {
                Part::Element(element) => elements.push(element),
                Part::Action(block) => blocks.push(block.clone()),
            }
        }
    }
    while let Some(element) = elements.pop() {
        match element {
            Element::Symbol { label, used } => {
                labels.extend(label.iter().filter(|_| is_parameter(&used.name.spelling.to_string())).map(name_of));
            }
            Element::Group { alternatives, .. } => elements.extend(alternatives.iter().flatten()),
            Element::Optional(inner) => elements.push(inner),
            Element::Condition(test) => blocks.push(test.code.clone()),
            Element::Counted(inner, test) => {
                elements.push(inner);
                blocks.push(test.code.clone());
            }
            Element::List(list) => elements.extend([&list.element].into_iter().chain(&list.separator)),
        }
    }
    while let Some(tokens) = blocks.pop().as_ref().map(trees) {
        for (index, token) in tokens.iter().enumerate() {
            let owner = tokens
                .ident(index)
                .filter(|_| tokens.punct(index + 1) == Some('.') && tokens.is_word(index + 2, "value"));
            if owner.map(name_of).is_some_and(|owner| is_parameter(&owner) || labels.contains(&owner)) {
                return true;
            } else if let TokenTree::Group(inner) = token {
                blocks.push(inner.clone());
            }
        }
    }
    rule.attributes
        .iter()
        .any(|attribute| attribute.auto && (attribute.name == "value" || parameter_of(rule, attribute).is_some()))
}

/// The parameter that is all of the type of `attribute`.
pub fn parameter_of(rule: &NonterminalDeclaration, attribute: &AttributeDeclaration) -> Option<String> {
    let ty = attribute.ty.to_token_stream().to_string();
    rule.parameters.iter().find(|&parameter| *parameter == ty).map(name_of)
}
