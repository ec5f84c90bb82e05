//! The names in scope, as a persistent list: a longer scope shares the shorter one.

use super::report::Mistake;
use std::ops::Range;
use std::rc::Rc;

/// Lua's own limit for one function.
const MAX_LOCALS: usize = 200;
/// Bounds the length of a lookup. Lua itself gives up sooner on nesting.
const MAX_BINDINGS: usize = 50_000;

/// A name in the source. One that `repair` has inserted has no text.
#[derive(Clone)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

impl Attribute {
    pub fn named(Word { text, span }: Word<'_>) -> Result<Self, Mistake> {
        match text {
            "const" => Ok(Self::Const),
            "close" => Ok(Self::Close),
            _ => Err(Mistake::new(span, format!("unknown attribute `{text}`"), "write `const` or `close`")),
        }
    }
}

#[derive(Clone)]
pub struct Local<'a> {
    pub name: Word<'a>,
    attribute: Option<Attribute>,
}

impl<'a> Local<'a> {
    pub fn new(name: Word<'a>) -> Self {
        Self { name, attribute: None }
    }

    /// The `variables` of a `for`, after the `hidden` ones for its state, which count towards the limit.
    pub fn of_loop(hidden: usize, mut variables: Vec<Self>) -> Vec<Self> {
        let state = Self::new(Word { text: "(for state)", ..variables[0].name.clone() });
        variables.splice(..0, std::iter::repeat_n(state, hidden));
        variables
    }

    pub fn with_attribute(self, attribute: Option<Attribute>) -> Self {
        Self { attribute, ..self }
    }

    pub fn second_to_be_closed(locals: &[Self]) -> Option<Mistake> {
        let second = locals.iter().filter(|local| local.attribute == Some(Attribute::Close)).nth(1)?;
        let message = "a second to-be-closed variable in one list";
        Some(Mistake::new(second.name.span.clone(), message, "give it a `local` of its own"))
    }
}

/// What an expression that can be indexed or assigned stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Global,
    /// `_ENV` as an upvalue, whose fields are the globals.
    Environment,
    Constant,
    Other,
}

impl Meaning {
    pub fn unassignable(self, span: Range<usize>) -> Option<Mistake> {
        (self == Self::Constant)
            .then(|| Mistake::new(span, "assignment to a constant", "declare it without an attribute"))
    }
}

enum Binding<'a> {
    Local {
        name: &'a str,
        is_constant: bool,
    },
    Label(&'a str),
    /// Everything further on belongs to an enclosing function.
    Function,
}

struct Link<'a> {
    binding: Binding<'a>,
    outer: Option<Rc<Link<'a>>>,
}

// A loop, because the derived drop would recurse once for each name.
impl Drop for Link<'_> {
    fn drop(&mut self) {
        while let Some(mut outer) = self.outer.take().and_then(Rc::into_inner) {
            self.outer = outer.outer.take();
        }
    }
}

#[derive(Clone, Default)]
pub struct Scope<'a> {
    innermost: Option<Rc<Link<'a>>>,
    length: usize,
    locals_in_function: usize,
    /// Whether this function has a local `_ENV`, which then takes its free names.
    has_own_environment: bool,
}

impl<'a> Scope<'a> {
    fn bindings(&self) -> impl Iterator<Item = &Binding<'a>> {
        std::iter::successors(self.innermost.as_deref(), |link| link.outer.as_deref()).map(|link| &link.binding)
    }

    fn with(mut self, binding: Binding<'a>) -> Self {
        if let Binding::Local { name, .. } = binding {
            self.locals_in_function += 1;
            self.has_own_environment |= name == "_ENV";
        }
        Self { innermost: Some(Rc::new(Link { binding, outer: self.innermost })), length: self.length + 1, ..self }
    }

    pub fn in_function(&self, is_method: bool) -> Self {
        let scope = Self { locals_in_function: 0, has_own_environment: false, ..self.clone() }.with(Binding::Function);
        if is_method { scope.with(Binding::Local { name: "self", is_constant: false }) } else { scope }
    }

    /// Past a limit, nothing more is checked but the syntax.
    pub fn declaring(&self, locals: &[Local<'a>]) -> Result<Self, Mistake> {
        locals.iter().try_fold(self.clone(), |scope, Local { name, attribute }| {
            if scope.locals_in_function >= MAX_LOCALS || scope.length >= MAX_BINDINGS {
                return Err(Mistake::new(name.span.clone(), "too many local variables", "keep some in a table"));
            }
            Ok(scope.with(Binding::Local { name: name.text, is_constant: attribute.is_some() }))
        })
    }

    pub fn labelling(self, label: &Word<'a>) -> Result<Self, Mistake> {
        if self.length >= MAX_BINDINGS {
            return Err(Mistake::new(label.span.clone(), "too many labels", "split the function"));
        }
        Ok(self.with(Binding::Label(label.text)))
    }

    pub fn has_label(&self, name: &str) -> bool {
        let mut own = self.bindings().take_while(|binding| !matches!(binding, Binding::Function));
        own.any(|binding| matches!(binding, Binding::Label(label) if *label == name))
    }

    pub fn meaning(&self, name: &str) -> Meaning {
        let is_constant = self.bindings().find_map(|binding| match binding {
            &Binding::Local { name: own, is_constant } if own == name => Some(is_constant),
            _ => None,
        });
        match is_constant {
            Some(true) => Meaning::Constant,
            _ if self.has_own_environment => Meaning::Other,
            _ if name == "_ENV" => Meaning::Environment,
            Some(false) => Meaning::Other,
            None => Meaning::Global,
        }
    }
}
