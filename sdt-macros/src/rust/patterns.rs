//! The variables that a pattern binds.

use super::identifier::Identifier;
use super::model::Binding;
use super::numbered::NumberedTokens;
use super::types::ungrouped;
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{GenericArgument, Pat, PathArguments, Type};

#[derive(Clone, Copy, PartialEq)]
pub enum Refutability {
    Irrefutable,
    /// A lone name may be a constant or a variant here, and by convention is if it has a capital.
    Refutable,
}

pub struct Bindings<'a> {
    numbered: &'a NumberedTokens,
    refutability: Refutability,
    pub found: Vec<Binding>,
    /// Whether any is `ref mut`.
    pub borrows_mutably: bool,
}

impl<'a> Bindings<'a> {
    pub fn of(pattern: &Pat, refutability: Refutability, numbered: &'a NumberedTokens) -> Self {
        let mut bindings = Self { numbered, refutability, found: Vec::new(), borrows_mutably: false };
        bindings.visit_pat(pattern);
        bindings
    }

    /// Visits `pattern`, and gives its names their types wherever `ty` has the same shape.
    fn typed(&mut self, pattern: &Pat, ty: &Type) {
        match (pattern, ungrouped(ty)) {
            (Pat::Ident(name), _) if name.by_ref.is_none() => {
                let position = self.found.len();
                self.visit_pat(pattern);
                if let Some(binding) = self.found.get_mut(position) {
                    binding.ty = syn::parse2(self.numbered.restore(ty.to_token_stream())).ok();
                }
            }
            (Pat::Paren(inner), _) => self.typed(&inner.pat, ty),
            (Pat::Tuple(parts), Type::Tuple(types)) if parts.elems.len() == types.elems.len() => {
                parts.elems.iter().zip(&types.elems).for_each(|(part, ty)| self.typed(part, ty));
            }
            (Pat::Slice(parts), Type::Array(array)) => {
                for part in &parts.elems {
                    let is_subslice = matches!(part, Pat::Ident(name) if name.subpat.is_some());
                    if is_subslice { self.visit_pat(part) } else { self.typed(part, &array.elem) }
                }
            }
            (Pat::TupleStruct(variant), Type::Path(path)) if variant.elems.len() == 1 => {
                match self.payload(&variant.path, &path.path) {
                    Some(payload) => self.typed(&variant.elems[0], payload),
                    None => self.visit_pat(pattern),
                }
            }
            _ => self.visit_pat(pattern),
        }
    }

    /// The `T` of `Some(x): Option<T>` and of `Ok(x): Result<T, E>`.
    fn payload<'t>(&self, variant: &syn::Path, ty: &'t syn::Path) -> Option<&'t Type> {
        let (variant, ty) = (variant.segments.last()?, ty.segments.last()?);
        let names = (self.numbered.name(&variant.ident), self.numbered.name(&ty.ident));
        let PathArguments::AngleBracketed(generics) = &ty.arguments else { return None };
        match (names.0.as_str(), names.1.as_str(), generics.args.first()?) {
            ("Some", "Option", GenericArgument::Type(payload)) | ("Ok", "Result", GenericArgument::Type(payload)) => {
                Some(payload)
            }
            _ => None,
        }
    }
}

impl Visit<'_> for Bindings<'_> {
    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        let name = self.numbered.original(&pattern.ident).clone();
        let is_alone = pattern.by_ref.is_none() && pattern.mutability.is_none() && pattern.subpat.is_none();
        let is_constant = is_alone
            && self.refutability == Refutability::Refutable
            && self.numbered.name(&pattern.ident).starts_with(char::is_uppercase);
        // The alternatives of `A(x) | B(x)` bind one variable.
        let is_known = self.found.iter().any(|known| Identifier::from(&known.name).is_same(&(&name).into()));
        if !is_constant && !is_known {
            self.found.push(Binding { name, is_mutable: pattern.mutability.is_some(), ty: None });
        }
        self.borrows_mutably |= pattern.by_ref.is_some() && pattern.mutability.is_some();
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_pat_type(&mut self, pattern: &syn::PatType) {
        self.typed(&pattern.pat, &pattern.ty);
    }

    // What a guard or a constant binds is its own.
    fn visit_expr(&mut self, _: &syn::Expr) {}
}
