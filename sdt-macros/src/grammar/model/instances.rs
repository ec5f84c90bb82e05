//! Questions about the instances of rules with parameters.

use super::indices::AttributeIndex;
use super::productions::{AttributeKind, Grammar, NonterminalKind, ProductionIndex};
use crate::support::cfg::Symbol;
use proc_macro2::TokenStream;
use quote::quote;

impl Grammar {
    /// What `X.value` is made of, for the argument `symbol`.
    pub fn value_attributes(&self, symbol: Symbol) -> Vec<AttributeIndex> {
        let declared: Vec<AttributeIndex> = self.synthesized(symbol).collect();
        if declared.is_empty() { self.attributes_of_kind(symbol, AttributeKind::Text).collect() } else { declared }
    }

    pub fn value_type(&self, symbol: Symbol) -> TokenStream {
        let types: Vec<_> =
            self.value_attributes(symbol).into_iter().map(|it| &self.attributes[it].written_type).collect();
        if types.len() == 1 { quote!(#(#types)*) } else { quote!((#(#types),*)) }
    }

    /// Whether two productions were written as one alternative, in a rule with parameters or not.
    pub fn is_same_alternative(&self, one: ProductionIndex, other: ProductionIndex) -> bool {
        let [first, second] = [one, other].map(|production| &self.productions[production]);
        let is_instance = |head| matches!(self.nonterminals[head].kind, NonterminalKind::Instance { .. });
        one == other
            || (is_instance(first.head)
                && is_instance(second.head)
                && first.number == second.number
                && self.declared_name(first.head) == self.declared_name(second.head))
    }
}
