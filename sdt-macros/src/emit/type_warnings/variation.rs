//! Whether the lexer's code may give another answer when it is asked again.

use crate::emit::emitter::Emitter;
use crate::grammar::ParameterIndex;
use crate::support::index::Idx;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::BTreeSet;

impl Emitter<'_> {
    /// A constant that says whether one of the parameters `named` can change during a parse.
    pub fn can_vary(&self, named: impl Iterator<Item = ParameterIndex>) -> TokenStream {
        let named: BTreeSet<ParameterIndex> = named.collect();
        // No trait shows a lock, and a needless `true` gives no wrong value.
        let may_change = |index: &ParameterIndex| {
            let parameter = &self.grammar.header.parameters[index.index()];
            let spelling = parameter.ty.to_token_stream().to_string();
            parameter.can_change() || ["Atomic", "Mutex", "RwLock"].iter().any(|part| spelling.contains(part))
        };
        if named.is_empty() || named.iter().any(may_change) {
            return (!named.is_empty()).into_token_stream();
        }
        let types = named.iter().map(|&index| &self.signature.parameters[index].ty);
        let question = quote!(<__sdt::Question<(#(#types,)*)>>);
        quote!({ use __sdt::Answers as _; !#question::SDT_IS_REF_UNWIND_SAFE && !#question::SDT_IS_SYNC })
    }
}
