//! The functions of the steps, each in the scope of its production's items.
//!
//! Most items are simply declared again in every function that may need them. But a second copy of
//! a `struct` would be another type, and one of a `static` another variable. So a block with such
//! items has them declared once, in an unnamed constant around its functions.

use super::functions::Function;
use super::machine::action_name;
use super::variables::Variables;
use crate::emit::emitter::Emitter;
use crate::emit::literals::number;
use crate::grammar::{Code, LocalType, Origin, ProductionIndex, Statement};
use crate::scheme::{Input, StepIndex};
use proc_macro2::TokenStream;
use quote::quote;

#[derive(Default)]
pub struct Actions {
    /// The functions that can go into any `impl` of the machine.
    pub functions: TokenStream,
    /// Whole items with the others.
    pub scopes: TokenStream,
}

fn has_unique_items(code: &Code, block: Origin) -> bool {
    code.items(block).any(Statement::is_unique_item)
}

fn scope(items: TokenStream, inside: TokenStream) -> TokenStream {
    quote!(#[allow(redundant_semicolons, unused_imports, unused_macros)] const _: () = { #items #inside };)
}

impl Emitter<'_> {
    pub fn actions(&self) -> Actions {
        let mut outside = Actions::default();
        for (index, production) in self.grammar.productions.enumerated() {
            let code = &production.code;
            let (is_hoisted, mut inside) = (has_unique_items(code, Origin::Rule), Actions::default());
            for &step in &self.scheme.plans[index].steps {
                let mut origins = self.scheme.steps[step].statements.iter().map(|&own| code.statements[own].origin);
                if is_hoisted && origins.any(|origin| origin == Origin::Rule) {
                    self.add_action(step, vec![Origin::Rule], &mut inside);
                } else {
                    self.add_action(step, Vec::new(), &mut outside);
                }
            }
            if is_hoisted {
                let (functions, scopes) = (self.signature.implementation(None, inside.functions), inside.scopes);
                outside.scopes.extend(scope(self.variables(index).items(Origin::Rule), quote!(#functions #scopes)));
            }
        }
        outside
    }

    fn variables(&self, production: ProductionIndex) -> Variables<'_> {
        let code = &self.grammar.productions[production].code;
        Variables::new(self.grammar, code, &self.scheme.plans[production].roots)
    }

    /// `hoisted` are the blocks whose items are in scope around `actions`.
    fn add_action(&self, index: StepIndex, mut hoisted: Vec<Origin>, actions: &mut Actions) {
        let step = &self.scheme.steps[index];
        let (variables, outer_count) = (self.variables(step.production), hoisted.len());
        let code = variables.code;
        let mut types = TokenStream::new();
        for local in step.outputs.iter().filter_map(|&output| code.local_type(output)) {
            let Some(block) = code.definer(local.value).map(|definer| code.statements[definer].origin) else {
                continue;
            };
            if has_unique_items(code, block) && !hoisted.contains(&block) {
                hoisted.push(block);
            }
            let items = if hoisted.contains(&block) { TokenStream::new() } else { variables.items(block) };
            types.extend(scope(items, self.local_type(local)));
        }
        let accesses = step.inputs.iter().zip(&self.layout.accesses[index]);
        let function = Function {
            inputs: accesses.map(|(input, &access)| Input { access, ..*input }).collect(),
            outputs: step.outputs.clone(),
            twins: &step.twins,
            hidden: &step.hidden,
            doubts: &self.scheme.plans[step.production].doubts,
            hoisted: &hoisted,
            ..Function::new(action_name(index), self.variables(step.production), step.statements.clone())
        };
        let function = function.action(&self.signature);
        if hoisted.len() == outer_count {
            actions.functions.extend(function);
            actions.scopes.extend(types);
        } else {
            types.extend(self.signature.implementation(None, function));
            let blocks = hoisted[outer_count..].iter();
            actions.scopes.extend(blocks.rfold(types, |inside, &block| scope(variables.items(block), inside)));
        }
    }

    fn local_type(&self, LocalType { ty, definition, .. }: &LocalType) -> TokenStream {
        let number = number(ty.0);
        let signature = &self.signature;
        let (declared, arguments, where_clause) = (&signature.declared, &signature.arguments, &signature.where_clause);
        quote!(impl<#declared> __sdt::LocalType<#number> for __SdtGenerics<#arguments> #where_clause { #definition })
    }

    /// The type that local types are associated with, if there are any.
    pub fn generics_struct(&self) -> Option<TokenStream> {
        let signature = &self.signature;
        let (declared, phantom, where_clause) = (&signature.declared, &signature.phantom, &signature.where_clause);
        let is_needed = self.grammar.productions.iter().any(|production| !production.code.local_types.is_empty());
        is_needed.then(|| quote!(struct __SdtGenerics<#declared>(__sdt::PhantomData<(#phantom)>) #where_clause;))
    }
}
