//! The ordinary identifiers that are in scope, and the tags. Labels and members never hide a type, so they are not kept.

use std::collections::{HashMap, HashSet};
use std::fmt;

/// What GCC and Clang have as types without a declaration. Some headers declare them all the same.
const BUILT_IN_TYPES: &str = "__builtin_va_list __int128_t __uint128_t __float80 __float128 _Float16 _Float32 _Float32x _Float64 _Float64x _Float128";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Typedef { of_function: bool },
    Function,
    Variable,
    Enumerator,
    Struct,
    Union,
    Enum,
}

#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    pub name: &'a str,
    pub kind: Kind,
    /// Where the name stands. A scope is a range of the text, so this tells which scopes it lies in.
    pub offset: usize,
}

pub struct Scopes<'a> {
    visible: HashMap<&'a str, Kind>,
    /// In the order of declaration, each with what it hides.
    bindings: Vec<(Binding<'a>, Option<Kind>)>,
}

impl Default for Scopes<'_> {
    fn default() -> Self {
        let built_in = BUILT_IN_TYPES.split(' ').map(|name| (name, Kind::Typedef { of_function: false }));
        Self { visible: built_in.collect(), bindings: Vec::new() }
    }
}

impl<'a> Scopes<'a> {
    pub fn is_type(&self, name: &str) -> bool {
        matches!(self.visible.get(name), Some(Kind::Typedef { .. }))
    }

    /// Whether `name` is a function, or the type of one.
    pub fn is_function(&self, name: &str) -> bool {
        matches!(self.visible.get(name), Some(Kind::Function | Kind::Typedef { of_function: true }))
    }

    pub fn declare(&mut self, binding: Binding<'a>) {
        let hidden = if binding.kind.is_tag() { None } else { self.visible.insert(binding.name, binding.kind) };
        self.bindings.push((binding, hidden));
    }

    /// Ends the scope that has begun at the offset `start`. Gives what it has declared, the last first.
    pub fn close(&mut self, start: usize) -> Vec<Binding<'a>> {
        let mut closed = Vec::new();
        while let Some((binding, hidden)) = self.bindings.pop_if(|(binding, _)| binding.offset >= start) {
            match hidden {
                _ if binding.kind.is_tag() => {}
                Some(kind) => _ = self.visible.insert(binding.name, kind),
                None => _ = self.visible.remove(binding.name),
            }
            closed.push(binding);
        }
        closed
    }

    /// What the open scopes declare, each once.
    pub fn declared(&self) -> Vec<Binding<'a>> {
        let mut seen = HashSet::new();
        self.bindings.iter().map(|&(binding, _)| binding).filter(|it| seen.insert((it.name, it.kind))).collect()
    }
}

impl Kind {
    fn is_tag(self) -> bool {
        matches!(self, Self::Struct | Self::Union | Self::Enum)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Typedef { .. } => "typedef",
            Self::Function => "function",
            Self::Variable => "variable",
            Self::Enumerator => "enumerator",
            Self::Struct => "struct",
            Self::Union => "union",
            Self::Enum => "enum",
        })
    }
}
