//! Resolves the tokens of `#[yields(...)]`.

use crate::grammar::symbols::declare::{Resolver, YieldedName};
use crate::grammar::{ProductionIndex, Yield};
use crate::support::cfg::Symbol;
use crate::support::diagnostic::Diagnostic;
use crate::syntax::{Name, Spelling, YieldsAttribute};

impl Resolver<'_> {
    pub(super) fn add_yields(&mut self, production: ProductionIndex, attributes: &[YieldsAttribute]) {
        for YieldsAttribute { span, tokens } in attributes {
            let unrestricted = tokens.is_empty().then_some(Yield { span: *span, terminal: None });
            self.grammar.productions[production].yields.extend(unrestricted);
            for name in tokens {
                let argument = self.parameter_named(name).map(|binding| binding.argument);
                self.yielded_names.push(YieldedName { production, name: name.clone(), argument });
            }
        }
    }

    pub fn resolve_yields(&mut self) {
        for YieldedName { production, name, argument } in std::mem::take(&mut self.yielded_names) {
            let (Name { spelling, span, .. }, symbol) = (&name, argument.or(self.names.get(&name.spelling).copied()));
            let help = match (symbol, spelling) {
                (Some(Symbol::Terminal(terminal)), _) => {
                    self.grammar.productions[production].yields.push(Yield { span: *span, terminal: Some(terminal) });
                    continue;
                }
                // It may be in a body that could not be read.
                (None, _) if !self.grammar.is_sound => continue,
                (Some(symbol), _) => format!("list the tokens that can start `{}`", self.grammar.name(symbol)),
                (None, Spelling::Word(word)) => self.suggestion(word),
                (None, Spelling::Literal(_)) => {
                    "`#[yields(...)]` takes declared tokens, and literals that a production uses".into()
                }
            };
            let error = Diagnostic::new(*span, format!("`{spelling}` is not a token of this grammar"));
            self.report_unknown(&name, error.help(help));
        }
    }
}
