//! What `x.a` means where `x` is both a symbol of the production and a variable.

use super::scope::Scope;
use crate::grammar::{AttributeIndex, Role};
use crate::rust::{Binder, Identifier, Initializer};
use crate::support::cfg::Symbol;
use crate::support::diagnostic::{Warning, WarningKind};
use proc_macro2::Ident;

impl Scope<'_, '_> {
    /// Whether a variable that `binder` binds hides the symbol called `name`. It does, as in Rust,
    /// unless it only gives one of the symbol's own attributes a shorter name.
    pub fn hides_symbol(&mut self, name: &Ident, field: &str, symbol: Symbol, binder: &Binder) -> bool {
        let grammar = &self.resolver.grammar;
        let is_source = |attribute: &&AttributeIndex| binder.own_fields.contains(&grammar.attributes[**attribute].name);
        let sources: Vec<&AttributeIndex> = grammar.attributes_of(symbol).iter().filter(is_source).collect();
        // Text and numbers have no fields.
        let may_have_fields = sources.iter().any(|&&source| !grammar.types[grammar.attributes[source].ty].plain);
        if sources.is_empty() || (may_have_fields && binder.takes_elements) {
            return true;
        }
        if may_have_fields || !binder.is_direct {
            self.warn_of_two_meanings(name, field);
        }
        false
    }

    /// A top-level `let` never hides a symbol, since rules need to name both.
    pub fn check_lets_named(&mut self, name: &Ident, field: &str) {
        let identifier = Identifier::from(name);
        let is_namesake = |role: &Role| matches!(role, Role::Let { name, .. } if identifier.is_same(&name.into()));
        let namesake = self.code.values.indices().rfind(|&value| is_namesake(&self.code.values[value].role));
        let details = namesake.and_then(|value| self.code.statements[self.code.definer(value)?].as_let());
        if details.is_some_and(|details| details.initializer != Initializer::OwnText) {
            self.warn_of_two_meanings(name, field);
        }
    }

    fn warn_of_two_meanings(&mut self, name: &Ident, field: &str) {
        let message = format!(
            "`{name}.{field}` is the attribute of the symbol `{name}`, and not a field of the variable `{name}`; \
            rename one of the two"
        );
        self.resolver.diagnostics.warnings.push(Warning {
            span: name.span(),
            kind: WarningKind::AmbiguousName,
            message,
        });
    }
}
