//! Puts the type of `X.value` in the place of a parameter `X`, in the types and the code of a rule.

use super::instances::Binding;
use crate::grammar::Grammar;
use crate::support::tokens::{Peek, name_of, regrouped, trees};
use crate::syntax::{AttributeDeclaration, Ending, NonterminalDeclaration, Part};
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

    pub fn rule(&self, rule: &NonterminalDeclaration) -> NonterminalDeclaration {
        let mut rule = rule.clone();
        for alternative in &mut rule.alternatives {
            let actions = alternative
                .parts
                .iter_mut()
                .filter_map(|part| if let Part::Action(it) = part { Some(it) } else { None });
            let ending = alternative.ending.as_mut().map(|(Ending::Where(block) | Ending::Value(block))| block);
            actions.chain(ending).for_each(|block| self.block(block));
        }
        rule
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
