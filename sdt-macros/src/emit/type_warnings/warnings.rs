//! From the answers to the warnings.

use super::answers::{and, not};
use super::probes::Probes;
use crate::emit::api::warnings::name;
use crate::emit::emitter::Emitter;
use crate::grammar::{Code, ProductionIndex, ValueIndex};
use crate::scheme::{Fact, Placed, Subject, TypeWarning};
use crate::support::diagnostic::{CellHolder, CellWarning, Warning};
use crate::support::index::Idx;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};

impl Emitter<'_> {
    pub fn type_warnings(&self, of_cells: &[CellWarning]) -> TokenStream {
        let mut of_productions = self.scheme.plans.map(|plan| plan.type_warnings.clone());
        let (mut of_parameters, no_code) = (Vec::new(), Code::default());
        for CellWarning { holder, warning } in of_cells {
            let about =
                |subject| TypeWarning { subject, facts: vec![Fact::HasCell(subject)], warning: warning.clone() };
            match *holder {
                CellHolder::Parameter(ref name) => {
                    let parameter = self.signature.parameters.enumerated().find(|(_, own)| own.name == *name);
                    of_parameters.extend(parameter.map(|(index, _)| about(Subject::Parameter(index))));
                }
                CellHolder::Value { production, value } => {
                    of_productions[ProductionIndex::new(production)]
                        .push(about(Subject::Value(ValueIndex::new(value))));
                }
            }
        }
        let groups = of_productions.enumerated().map(|(index, type_warnings)| {
            (&self.grammar.productions[index].code, &self.scheme.plans[index].order[..], &type_warnings[..])
        });
        let groups = groups
            .chain([(&no_code, &[][..], &of_parameters[..])])
            .filter(|(.., type_warnings)| !type_warnings.is_empty());
        groups.enumerate().map(|(number, group)| self.settle(number, group)).collect()
    }

    /// The warnings about one piece of code, which runs in this order.
    fn settle(&self, group: usize, (code, order, type_warnings): (&Code, &[Placed], &[TypeWarning])) -> TokenStream {
        let mut probes = Probes::new(self, code, order, group);
        let facts: BTreeSet<Fact> =
            type_warnings.iter().flat_map(|type_warning| type_warning.facts.iter().copied()).collect();
        let facts: BTreeMap<Fact, Ident> =
            facts.into_iter().enumerate().map(|(number, fact)| (fact, format_ident!("__fact{number}"))).collect();
        let mut body = TokenStream::new();
        for (&fact, name) in &facts {
            let answer = probes.answer(fact);
            body.extend(quote!(let #name = #answer;));
        }
        let mut receivers = TokenStream::new();
        for subject in type_warnings.iter().map(|type_warning| type_warning.subject).collect::<BTreeSet<_>>() {
            body.extend(quote!(let __warned = __sdt::No;));
            for (number, type_warning) in
                type_warnings.iter().enumerate().filter(|(_, type_warning)| type_warning.subject == subject)
            {
                let Warning { span, kind, message } = &type_warning.warning;
                let (receiver, method) = (format_ident!("__Sdt{group}_{number}"), format_ident!("{}", name(*kind)));
                let is_due = type_warning.facts.iter().map(|fact| &facts[fact]).fold(not(quote!(__warned)), and);
                let called = Ident::new(name(*kind), *span);
                receivers.extend(quote! {
                    struct #receiver;
                    impl #receiver { #[deprecated(note = #message)] fn #method(self) {} }
                });
                body.extend(quote! {
                    let __is_due = #is_due;
                    __is_due.select(#receiver, __sdt::No).#called();
                    let __warned = __is_due.select(__sdt::Yes, __warned);
                });
            }
        }
        let name = format_ident!("type_warnings{group}");
        let functions = probes.functions.into_iter().chain([quote!(fn #name() { use __sdt::Answers as _; #body })]);
        // An editor would take the copies of the user's code for further meanings of its tokens.
        let functions = self.signature.implementation(None, quote!(#(#[cfg(not(rust_analyzer))] #functions)*));
        quote!(#receivers #[allow(unexpected_cfgs)] #functions)
    }
}
