//! Questions about types, and the changes that generated items need in them.

use proc_macro2::Span;
use quote::{format_ident, quote};
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Type, TypeParam};

/// The type without parentheses, or the invisible group of a `macro_rules!` fragment.
pub fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => ungrouped(elem),
        other => other,
    }
}

const CELLS: [&str; 4] = ["Cell", "OnceCell", "RefCell", "UnsafeCell"];
/// No trait tells that a type has one of these, so they are known by their names.
const LOCKS: [&str; 3] = ["Mutex", "OnceLock", "RwLock"];
const ATOMICS: [&str; 12] = ["Bool", "I8", "I16", "I32", "I64", "Isize", "Ptr", "U8", "U16", "U32", "U64", "Usize"];

/// What the spelling of a type shows that its values hold.
#[derive(Clone, Copy, Default)]
pub struct Holdings {
    pub mutable_reference: bool,
    pub cell: bool,
    /// Or an atomic.
    pub lock: bool,
}

impl Holdings {
    pub fn of(ty: &Type) -> Self {
        let mut holdings = Self::default();
        holdings.visit_type(ty);
        holdings
    }

    pub fn has_interior_mutability(self) -> bool {
        self.cell || self.lock
    }
}

impl Visit<'_> for Holdings {
    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        let outside = self.mutable_reference;
        self.visit_type(&reference.elem);
        // Behind a `&`, a `&mut` changes nothing.
        self.mutable_reference = outside || reference.mutability.is_some();
    }

    fn visit_path_segment(&mut self, segment: &syn::PathSegment) {
        // The `Cell` of a spreadsheet has no type in it.
        let has_type = matches!(&segment.arguments, syn::PathArguments::AngleBracketed(arguments)
            if arguments.args.iter().any(|argument| matches!(argument, syn::GenericArgument::Type(_))));
        let name = segment.ident.to_string();
        self.cell |= has_type && CELLS.contains(&name.as_str());
        self.lock |= has_type && LOCKS.contains(&name.as_str());
        self.lock |= name.strip_prefix("Atomic").is_some_and(|kind| ATOMICS.contains(&kind));
        visit::visit_path_segment(self, segment);
    }

    // A function does not hold its arguments.
    fn visit_type_fn_ptr(&mut self, _: &syn::TypeFnPtr) {}
    fn visit_parenthesized_generic_arguments(&mut self, _: &syn::ParenthesizedGenericArguments) {}
}

/// Whether it is spelled with only numbers, text and the standard collections, and so hides no cell or lock.
pub fn is_plain_data(ty: &Type) -> bool {
    const NAMES: &str = "bool char str String u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 \
        Option Range Vec HashMap HashSet BTreeMap BTreeSet";
    match ungrouped(ty) {
        Type::Reference(syn::TypeReference { elem, .. })
        | Type::Slice(syn::TypeSlice { elem, .. })
        | Type::Array(syn::TypeArray { elem, .. }) => is_plain_data(elem),
        Type::Tuple(tuple) => tuple.elems.iter().all(is_plain_data),
        Type::Path(path) => path.path.segments.last().is_some_and(|segment| {
            let arguments = match &segment.arguments {
                syn::PathArguments::AngleBracketed(list) => Some(&list.args),
                _ => None,
            };
            let is_plain = |argument: &_| matches!(argument, syn::GenericArgument::Type(ty) if is_plain_data(ty));
            NAMES.split(' ').any(|name| segment.ident == name) && arguments.into_iter().flatten().all(is_plain)
        }),
        _ => false,
    }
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
