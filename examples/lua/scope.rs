//! The names in scope, as a persistent list: a longer scope shares the shorter one.

use std::rc::Rc;

/// Lua's own limit for one function.
const MAX_LOCALS: usize = 200;
/// Bounds the length of a lookup. Lua itself gives up sooner on nesting.
const MAX_BINDINGS: usize = 50_000;

/// A mistake that is no syntax error.
pub struct Problem {
    pub offset: usize,
    pub message: String,
}

impl Problem {
    pub fn unless(is_fine: bool, offset: usize, message: impl std::fmt::Display) -> Result<(), Self> {
        if is_fine { Ok(()) } else { Err(Self { offset, message: message.to_string() }) }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Attribute {
    Const,
    Close,
}

#[derive(Clone, Copy)]
pub struct Local<'a> {
    pub name: &'a [u8],
    offset: usize,
    attribute: Option<Attribute>,
}

impl<'a> Local<'a> {
    pub fn new(name: &'a [u8], offset: usize) -> Self {
        Self { name, offset, attribute: None }
    }

    /// The `variables` of a `for`, after the `hidden` ones for its state, which count towards the limit.
    pub fn of_loop(hidden: usize, mut variables: Vec<Self>) -> Vec<Self> {
        let state = Self::new(b"(for state)", variables[0].offset);
        variables.splice(..0, std::iter::repeat_n(state, hidden));
        variables
    }

    pub fn with_attribute(self, attribute: &[u8], offset: usize) -> Result<Self, Problem> {
        Problem::unless(
            matches!(attribute, b"const" | b"close"),
            offset,
            format_args!("unknown attribute `{}`", attribute.escape_ascii()),
        )?;
        Ok(Self { attribute: Some(if attribute == b"const" { Attribute::Const } else { Attribute::Close }), ..self })
    }
}

/// What an expression that can be indexed or assigned stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Global,
    /// `_ENV` as an upvalue, whose fields are the globals.
    Environment,
    Constant,
    Call,
    Other,
}

impl Meaning {
    pub fn check_assignable(self, offset: usize) -> Result<(), Problem> {
        Problem::unless(self != Self::Constant, offset, "assignment to a constant")
    }
}

enum Binding<'a> {
    Local(Local<'a>),
    Label(&'a [u8]),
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
        if let Binding::Local(local) = binding {
            self.locals_in_function += 1;
            self.has_own_environment |= local.name == b"_ENV";
        }
        Self { innermost: Some(Rc::new(Link { binding, outer: self.innermost })), length: self.length + 1, ..self }
    }

    pub fn in_function(&self, is_method: bool) -> Self {
        let scope = Self { locals_in_function: 0, has_own_environment: false, ..self.clone() }.with(Binding::Function);
        if is_method { scope.with(Binding::Local(Local::new(b"self", 0))) } else { scope }
    }

    pub fn declaring(&self, locals: &[Local<'a>]) -> Result<Self, Problem> {
        if let Some(second) = locals.iter().filter(|local| local.attribute == Some(Attribute::Close)).nth(1) {
            return Err(Problem {
                offset: second.offset,
                message: "a second to-be-closed variable in one list".into(),
            });
        }
        locals.iter().try_fold(self.clone(), |scope, &local| {
            Problem::unless(
                scope.locals_in_function < MAX_LOCALS && scope.length < MAX_BINDINGS,
                local.offset,
                "too many local variables",
            )?;
            Ok(scope.with(Binding::Local(local)))
        })
    }

    pub fn labelling(self, name: &'a [u8], offset: usize) -> Result<Self, Problem> {
        Problem::unless(self.length < MAX_BINDINGS, offset, "too many labels")?;
        Problem::unless(
            !self.has_label(name),
            offset,
            format_args!("the label `{}` is already defined", name.escape_ascii()),
        )?;
        Ok(self.with(Binding::Label(name)))
    }

    pub fn has_label(&self, name: &[u8]) -> bool {
        let mut own = self.bindings().take_while(|binding| !matches!(binding, Binding::Function));
        own.any(|binding| matches!(binding, Binding::Label(label) if *label == name))
    }

    pub fn meaning(&self, name: &[u8]) -> Meaning {
        let local = self.bindings().find_map(|binding| match binding {
            Binding::Local(local) if local.name == name => Some(local),
            _ => None,
        });
        match local {
            Some(local) if local.attribute.is_some() => Meaning::Constant,
            _ if self.has_own_environment => Meaning::Other,
            _ if name == b"_ENV" => Meaning::Environment,
            Some(_) => Meaning::Other,
            None => Meaning::Global,
        }
    }
}
