//! What code does with a variable, as far as its syntax tells.
//!
//! The names of methods here choose the place of a rule, which grammars rely on, and which values get a private copy.
//! Where a name misleads, rustc finds it out: see `scheme/order/type_warnings.rs` and
//! `scheme/sharing/private_copies.rs`.

/// Whether it needs to own the variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// The whole left side of `=`, or a part of a destructuring assignment.
    Define,
    /// `+=`, `&mut`, or an assignment to a field.
    Change,
    /// `&`, a method, a field, an index, a comparison or a format argument.
    Borrow,
    /// Anything else, so perhaps a move.
    Use,
}

/// How sure it is that the variable changes. A macro cannot see which methods take `&mut self`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// `&x`, `x.field`.
    None,
    /// `x.clone()`.
    Cloned,
    /// `x.len()`: a method that only reads in the standard library.
    Standard,
    /// `f(x)`, which changes something only if `x` is a `&mut`.
    Passed,
    /// `x.is_ready()`: a method whose name says that it only reads.
    Unlikely,
    /// `let y = x.method();`
    Possible,
    /// `x.method()?;`, which is there to change `x` or to check it.
    Tried,
    /// `x.pop()`: a method whose name says that it changes `x`.
    Likely,
    /// `x.method();`, `&mut x`: code that would be pointless if nothing changed.
    Evident,
    /// `x += 1`, `x.field = 1`.
    Certain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handling {
    pub usage: Usage,
    pub effect: Effect,
}

/// What becomes of the value of an expression.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Used,
    /// Dropped after a `?`.
    Tried,
    Dropped,
}

/// Methods that take `&self` in the standard library, and by convention elsewhere.
const READING: &str = "abs as_bytes as_deref as_ref as_slice as_str borrow bytes chars cloned cmp contains \
    contains_key copied ends_with eq first get iter join keys last len max min parse pow starts_with trim values";
const STANDARD_PREFIXES: [&str; 5] = ["checked_", "is_empty", "saturating_", "to_string", "wrapping_"];
const READING_PREFIXES: [&str; 3] = ["is_", "has_", "to_"];
const CONSUMING_PREFIXES: [&str; 3] = ["into", "unwrap", "expect"];

/// Methods that change their receiver in the standard library, and whose result is often used.
const CHANGING: &str = "insert next pop pop_back pop_front remove split_off swap_remove";

/// Whether the result of the method `name` goes on borrowing its receiver mutably.
pub(super) fn lends_mutably(name: &str) -> bool {
    name.ends_with("_mut") || ["by_ref", "drain", "entry"].contains(&name)
}

impl Handling {
    pub const DEFINE: Self = Self { usage: Usage::Define, effect: Effect::Certain };
    pub const ASSIGN_PART: Self = Self { usage: Usage::Change, effect: Effect::Certain };
    pub const BORROW: Self = Self { usage: Usage::Borrow, effect: Effect::None };
    pub const BORROW_MUTABLY: Self = Self { usage: Usage::Change, effect: Effect::Evident };
    pub const PASS: Self = Self { usage: Usage::Use, effect: Effect::Passed };
    pub const UNKNOWN: Self = Self { usage: Usage::Use, effect: Effect::Possible };

    /// What is done with `x` when this is done with `x.field` or `x[index]`.
    pub(super) fn of_whole(self) -> Self {
        match self.usage {
            Usage::Use => Self { usage: Usage::Borrow, ..self.of_pointer() },
            _ => self.of_pointer(),
        }
    }

    /// What is done with `x` when this is done with `*x`.
    pub(super) fn of_pointer(self) -> Self {
        match self {
            Self::DEFINE => Self::ASSIGN_PART,
            Self::PASS => Self { effect: Effect::None, ..self },
            _ => self,
        }
    }

    /// What is done with `x` in `x.name(...)`, whose result `is_chained` to a further call or not.
    pub(super) fn of_receiver(name: &str, fate: Fate, is_chained: bool) -> Self {
        let starts_with = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        if starts_with(&CONSUMING_PREFIXES) {
            let effect = match fate {
                Fate::Dropped if !is_chained => Effect::Evident,
                _ if name == "unwrap" || name == "expect" || name.starts_with("into") => Effect::Unlikely,
                _ => Effect::Possible,
            };
            return Self { usage: Usage::Use, effect };
        }
        let effect = match fate {
            _ if name == "clone" => Effect::Cloned,
            Fate::Dropped if !is_chained => Effect::Evident,
            _ if lends_mutably(name) || CHANGING.split(' ').any(|known| known == name) => Effect::Likely,
            _ if READING.split(' ').any(|known| known == name) || starts_with(&STANDARD_PREFIXES) => Effect::Standard,
            _ if starts_with(&READING_PREFIXES) => Effect::Unlikely,
            Fate::Used => Effect::Possible,
            Fate::Tried => Effect::Tried,
            Fate::Dropped => Effect::Evident,
        };
        Self { usage: Usage::Borrow, effect }
    }
}
