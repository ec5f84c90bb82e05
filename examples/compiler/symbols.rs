//! Types, and the symbol table with its block scopes.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    Int,
    Float,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub scalar: Scalar,
    /// Outermost first. Empty unless it is an array.
    pub lengths: Vec<usize>,
}

impl Type {
    /// In bytes.
    pub fn width(&self) -> usize {
        let scalar = if self.scalar == Scalar::Int { 4 } else { 8 };
        self.lengths.iter().copied().fold(scalar, usize::saturating_mul)
    }

    pub fn element(&self) -> Option<Self> {
        Some(Self { scalar: self.scalar, lengths: self.lengths.get(1..)?.to_vec() })
    }
}

impl Display for Type {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.scalar == Scalar::Int { "int" } else { "float" })?;
        self.lengths.iter().try_for_each(|length| write!(formatter, "[{length}]"))
    }
}

pub struct Symbol {
    pub ty: Type,
    pub offset: usize,
}

#[derive(Default)]
struct Scope<'a> {
    symbols: HashMap<&'a str, Symbol>,
    /// The first free offset. The storage of a block is used again after it.
    top: usize,
}

#[derive(Default)]
pub struct Symbols<'a> {
    innermost: Scope<'a>,
    outer: Vec<Scope<'a>>,
}

/// Why a name cannot be declared.
pub struct Refusal {
    pub message: String,
    pub help: &'static str,
}

/// So that an offset fits an `int`.
const MAX_STORAGE: usize = i32::MAX as usize;

impl<'a> Symbols<'a> {
    pub fn enter(&mut self) {
        let scope = Scope { symbols: HashMap::new(), top: self.innermost.top };
        self.outer.push(std::mem::replace(&mut self.innermost, scope));
    }

    pub fn leave(&mut self) {
        self.innermost = self.outer.pop().unwrap_or_default();
    }

    pub fn declare(&mut self, name: &'a str, ty: Type) -> Result<(), Refusal> {
        let Scope { symbols, top } = &mut self.innermost;
        if symbols.contains_key(name) {
            return Err(Refusal {
                message: format!("`{name}` is already declared in this block"),
                help: "give it another name",
            });
        }
        let (offset, end) = (*top, top.saturating_add(ty.width()));
        symbols.insert(name, Symbol { ty, offset });
        if end > MAX_STORAGE {
            let message = format!("`{name}` does not fit: all variables together may take {MAX_STORAGE} bytes");
            return Err(Refusal { message, help: "make the arrays smaller" });
        }
        *top = end;
        Ok(())
    }

    pub fn find(&self, name: &str) -> Option<&Symbol> {
        [&self.innermost].into_iter().chain(self.outer.iter().rev()).find_map(|scope| scope.symbols.get(name))
    }
}
