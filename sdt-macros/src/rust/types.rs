//! Questions about types, and the changes that generated items need in them.

use proc_macro2::Span;
use quote::{format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Type, TypeParam};

/// The type without parentheses, or the invisible group of a `macro_rules!` fragment.
pub fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => ungrouped(elem),
        other => other,
    }
}

/// Whether its spelling shows that it can change behind a `&`.
pub fn has_interior_mutability(ty: &Type) -> bool {
    let spelling = quote!(#ty).to_string();
    ["Cell", "Mutex", "RwLock", "Atomic"].iter().any(|sign| spelling.contains(sign))
}

/// A `&` without a lifetime, outside a function type.
pub fn elided_reference(ty: &Type) -> Option<Span> {
    let mut elisions = Elisions::new(input_lifetime);
    elisions.visit_type_mut(&mut ty.clone());
    elisions.first_reference
}

/// The type with `'input` for each lifetime that is left out, if it then has no `_`.
pub fn spelled_out(ty: &Type) -> Option<Type> {
    let (mut elisions, mut ty) = (Elisions::new(input_lifetime), ty.clone());
    elisions.visit_type_mut(&mut ty);
    (!elisions.has_placeholder).then_some(ty)
}

/// Gives each lifetime that is left out a new name, which it adds to `lifetimes`.
pub fn name_lifetimes(ty: &mut Type, lifetimes: &mut Vec<Lifetime>) {
    let fresh = || {
        let lifetime = Lifetime::new(&format!("'__sdt{}", lifetimes.len()), Span::call_site());
        lifetimes.push(lifetime.clone());
        lifetime
    };
    Elisions::new(fresh).visit_type_mut(ty);
}

struct Elisions<F> {
    name: F,
    first_reference: Option<Span>,
    has_placeholder: bool,
}

impl<F> Elisions<F> {
    fn new(name: F) -> Self {
        Self { name, first_reference: None, has_placeholder: false }
    }
}

fn input_lifetime() -> Lifetime {
    Lifetime::new("'input", Span::call_site())
}

impl<F: FnMut() -> Lifetime> VisitMut for Elisions<F> {
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        if reference.lifetime.is_none() {
            self.first_reference.get_or_insert(reference.and_token.span);
            reference.lifetime = Some((self.name)());
        }
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = (self.name)();
        }
    }

    fn visit_type_infer_mut(&mut self, _: &mut syn::TypeInfer) {
        self.has_placeholder = true;
    }

    fn visit_expr_mut(&mut self, length: &mut syn::Expr) {
        self.has_placeholder |= matches!(length, syn::Expr::Infer(_));
    }

    // A lifetime that is left out of a function type means something else.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}
}

/// Replaces each `impl Bounds` by a new generic, which it adds to `generics`.
pub fn without_impl_trait(ty: &Type, generics: &mut Vec<TypeParam>) -> Type {
    struct Naming<'a>(&'a mut Vec<TypeParam>);

    impl VisitMut for Naming<'_> {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            visit_mut::visit_type_mut(self, ty);
            if let Type::ImplTrait(syn::TypeImplTrait { bounds, .. }) = ty {
                let name = format_ident!("__SdtParameter{}", self.0.len());
                self.0.push(TypeParam { bounds: bounds.clone(), ..name.clone().into() });
                *ty = Type::Verbatim(quote!(#name));
            }
        }

        fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    }

    let mut ty = ty.clone();
    Naming(generics).visit_type_mut(&mut ty);
    ty
}
