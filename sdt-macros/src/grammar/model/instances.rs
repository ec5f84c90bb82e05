//! Questions about the instances of rules with parameters.

use super::indices::AttributeIndex;
use super::productions::{Grammar, Production, ProductionIndex};
use super::symbols::{AttributeKind, NonterminalKind};
use crate::support::cfg::Symbol;
use crate::support::index::IndexVec;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashMap;

impl Grammar {
    /// What `X.value` is made of, for the argument `symbol`.
    pub fn value_attributes(&self, symbol: Symbol) -> Vec<AttributeIndex> {
        let declared: Vec<AttributeIndex> = self.synthesized(symbol).collect();
        if declared.is_empty() && symbol.terminal().is_some() {
            self.attributes_of_kind(symbol, AttributeKind::Text).collect()
        } else {
            declared
        }
    }

    pub fn value_type(&self, symbol: Symbol) -> TokenStream {
        let types: Vec<_> =
            self.value_attributes(symbol).into_iter().map(|it| &self.attributes[it].written_type).collect();
        if types.len() == 1 { quote!(#(#types)*) } else { quote!((#(#types),*)) }
    }

    /// For each production, the first that was written as the same alternative. A rule with parameters has one for each
    /// instance, and all those of a helper count as one.
    pub fn alternatives(&self) -> IndexVec<ProductionIndex, ProductionIndex> {
        let (mut of_rules, mut of_helpers) = (HashMap::new(), HashMap::new());
        let first = |(index, production): (ProductionIndex, &Production)| match self.nonterminals[production.head].kind
        {
            NonterminalKind::Instance { .. } => {
                *of_rules.entry((self.declared_name(production.head), production.number)).or_insert(index)
            }
            NonterminalKind::Helper(_) => *of_helpers.entry(production.head).or_insert(index),
            _ => index,
        };
        self.productions.enumerated().map(first).collect()
    }
}
