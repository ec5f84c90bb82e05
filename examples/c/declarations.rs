//! What specifiers and declarators say, as far as it bears on the kind of a name.

use super::scopes::{Binding, Kind};

#[derive(Clone, Copy, Default)]
pub struct Specified {
    /// After a type, a name is the one to be declared, even if it is a typedef name so far.
    pub has_type: bool,
    is_function: bool,
    is_typedef: bool,
}

impl Specified {
    pub const TYPEDEF: Self = Self { has_type: false, is_function: false, is_typedef: true };
    pub const TYPE: Self = Self::type_of(false);

    pub const fn type_of(is_function: bool) -> Self {
        Self { has_type: true, is_function, is_typedef: false }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            has_type: self.has_type || other.has_type,
            is_function: self.is_function || other.is_function,
            is_typedef: self.is_typedef || other.is_typedef,
        }
    }

    /// Whether a declarator of this `shape` gives a function.
    pub fn makes_function(self, shape: &Shape<'_>) -> Result<bool, &'static str> {
        if !self.has_type {
            return Err("a type is missing here; C11 has no implicit `int`");
        }
        Ok(matches!(shape, Shape::Function(_)) || (self.is_function && matches!(shape, Shape::Plain)))
    }
}

/// The part of a declarator that binds tightest: `*f(void)` is a function, and `(*f)(void)` is not.
pub enum Shape<'a> {
    Plain,
    /// With what its prototype declares, the last first. A function's body sees those again.
    Function(Vec<Binding<'a>>),
    PointerOrArray,
}

impl Shape<'_> {
    /// The shape once `outer` has been added.
    pub fn or(self, outer: Self) -> Self {
        if let Self::Plain = self { outer } else { self }
    }
}

pub struct Declared<'a> {
    pub name: &'a str,
    pub offset: usize,
    pub shape: Shape<'a>,
}

impl<'a> Declared<'a> {
    pub fn with(self, outer: Shape<'a>) -> Self {
        Self { shape: self.shape.or(outer), ..self }
    }

    pub fn binding(&self, specified: Specified) -> Result<Binding<'a>, &'static str> {
        let kind = match specified.makes_function(&self.shape)? {
            of_function if specified.is_typedef => Kind::Typedef { of_function },
            true => Kind::Function,
            false => Kind::Variable,
        };
        Ok(Binding { name: self.name, kind, offset: self.offset })
    }
}
