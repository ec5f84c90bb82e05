//! The functions of the steps, each in the scope of its production's items.
//!
//! Most items are simply declared again in every function that may need them. But a second copy of
//! a `struct` would be another type, and one of a `static` another variable. So a `where` with such
//! items has them declared once, in a block around its functions.

use super::definitions::Definition;
use super::functions::{Function, TokenArgument};
use super::inference::Closures;
use super::variables::Variables;
use crate::emit::emitter::Emitter;
use crate::emit::identifiers::action_name;
use crate::grammar::{Origin, ProductionIndex, Statement};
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

impl Emitter<'_> {
    /// The functions, and what [`Self::inference`] makes of the steps that are closures.
    pub fn actions(&self) -> (Actions, Option<TokenStream>) {
        let (mut actions, mut closures) = (Actions::default(), Vec::new());
        for (index, plan) in self.scheme.plans.enumerated() {
            let mut inside = TokenStream::new();
            for &step in plan.steps.iter().filter(|&&step| !self.is_closure(step)) {
                let functions = if self.has_items_around(step) { &mut inside } else { &mut actions.functions };
                functions.extend(self.action(step).function());
            }
            let definitions: Vec<Definition> = self.closure_steps(plan).map(|step| self.action(step)).collect();
            let has_items = plan.steps.iter().any(|&step| self.has_items_around(step));
            let items = if has_items { self.variables(index).items(Origin::Rule) } else { TokenStream::new() };
            if !definitions.is_empty() {
                closures.push(Closures { items, definitions });
            } else if has_items {
                let inside = self.signature.implementation(None, inside);
                actions.scopes.extend(quote! {
                    #[allow(redundant_semicolons, unused_imports, unused_macros)]
                    const _: () = { #items #inside };
                });
            }
        }
        (actions, self.inference(&closures))
    }

    fn variables(&self, production: ProductionIndex) -> Variables<'_> {
        let code = &self.grammar.productions[production].code;
        Variables::new(self.grammar, code, &self.scheme.plans[production].roots)
    }

    /// Whether `step` has a rule of a `where` whose items are declared once.
    pub fn has_items_around(&self, step: StepIndex) -> bool {
        let step = &self.scheme.steps[step];
        let code = &self.grammar.productions[step.production].code;
        code.items(Origin::Rule).any(Statement::is_unique_item)
            && step.statements.iter().any(|&own| code.statements[own].origin == Origin::Rule)
    }

    fn action(&self, index: StepIndex) -> Definition {
        let step = &self.scheme.steps[index];
        let accesses = step.inputs.iter().zip(&self.layout.accesses[index]);
        let code = &self.grammar.productions[step.production].code;
        let test = step.test.map(|_| &code.statements[step.statements[0]]);
        let function = Function {
            is_test: test.is_some(),
            token: test.and_then(|test| TokenArgument::of_lookahead(self.grammar, test)),
            inputs: accesses.map(|(input, &access)| Input { access, ..*input }).collect(),
            outputs: step.outputs.clone(),
            private_copies: &step.private_copies,
            hidden: &step.hidden,
            has_items_around: self.has_items_around(index),
            ..Function::new(action_name(index), self.variables(step.production), step.statements.clone())
        };
        function.action(&self.signature)
    }
}
