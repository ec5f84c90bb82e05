//! Functions whose result types tell what a statement does to a subject.
//!
//! Each returns an `impl Sized`, through which the auto traits of its real type show. The user's statements are copied
//! into it behind a `loop {}`, where rustc checks types but no borrows. Each copy gets its variables anew, so a closure
//! around it captures nothing but the subject.

use crate::emit::actions::bindings::{Mutability, binding};
use crate::emit::actions::variables::Variables;
use crate::emit::emitter::Emitter;
use crate::grammar::{Code, Meaning, Origin, Piece, Purpose, Statement, StatementIndex, ValueIndex, anywhere};
use crate::rust::{Identifier, is_standard_macro};
use crate::scheme::{Hidden, Placed, Subject};
use crate::support::graph::reachable;
use crate::support::index::Idx;
use crate::support::tokens::Peek;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;

/// How a closure gets the subject.
#[derive(Clone, Copy, PartialEq)]
pub enum Capture {
    Direct,
    /// In a `Watched`.
    Watched,
}

/// A statement that is put into a closure, which is then `__closure`'s type.
#[derive(Clone, Copy)]
struct Enclosed {
    statement: StatementIndex,
    subject: Subject,
    capture: Capture,
}

pub struct Probes<'a> {
    pub emitter: &'a Emitter<'a>,
    pub code: &'a Code,
    order: &'a [Placed],
    /// Tells their names from those of other productions.
    group: usize,
    pub functions: Vec<TokenStream>,
    /// The call of the function for each question about a type.
    known: HashMap<(Subject, String), TokenStream>,
}

impl<'a> Probes<'a> {
    pub fn new(emitter: &'a Emitter<'a>, code: &'a Code, order: &'a [Placed], group: usize) -> Self {
        Self { emitter, code, order, group, functions: Vec::new(), known: HashMap::new() }
    }

    /// A `Question` about the closure that runs `statement`.
    pub fn closure(&mut self, statement: StatementIndex, subject: Subject, capture: Capture) -> Option<TokenStream> {
        let result = quote!(__closure.any());
        self.probe(Some(statement), Some(Enclosed { statement, subject, capture }), &result)
    }

    /// A `Question` about the type of `expression`, in which `__subject` has the type of `subject`.
    pub fn expression(&mut self, subject: Subject, expression: &TokenStream) -> Option<TokenStream> {
        let key = (subject, expression.to_string());
        if !self.known.contains_key(&key) {
            let definer =
                subject.value().filter(|&value| self.is_open(value)).and_then(|value| self.code.definer(value));
            let value = self.any(subject);
            let result = quote!({ use __sdt::Answers as _; let mut __subject = #value; #expression });
            let question = self.probe(definer, None, &result)?;
            self.known.insert(key.clone(), question);
        }
        self.known.get(&key).cloned()
    }

    /// Whether a name in `statement` can be replaced by another expression, which a macro may not accept.
    pub fn can_watch(&self, statement: StatementIndex) -> bool {
        self.code.statements[statement].called_macros.iter().all(|name| is_standard_macro(name))
    }

    /// Whether `value` is a `let` whose type has to be inferred.
    fn is_open(&self, value: ValueIndex) -> bool {
        self.code.values[value].ty.is_none_or(|ty| self.emitter.grammar.types[ty].purpose == Purpose::Inferred)
    }

    fn open_lets(&self, statement: StatementIndex) -> impl Iterator<Item = ValueIndex> {
        let statement = &self.code.statements[statement];
        statement.defines.iter().chain(&statement.reads).map(|mention| mention.value).filter(|&it| self.is_open(it))
    }

    /// An expression of the type of `subject`.
    fn any(&self, subject: Subject) -> TokenStream {
        let ty = match subject {
            Subject::Parameter(parameter) => {
                let ty = &self.emitter.signature.parameters[parameter].ty;
                quote!(#ty)
            }
            Subject::Value(value) => match self.code.values[value].ty.filter(|_| !self.is_open(value)) {
                Some(ty) => self.emitter.grammar.types[ty].tokens.clone(),
                None => {
                    let type_witness = type_witness(value);
                    return quote!(#type_witness.any());
                }
            },
        };
        quote!(__sdt::any::<#ty>())
    }

    /// Adds a function with `start`, and with every statement that takes part in inferring its types.
    fn probe(
        &mut self,
        start: Option<StatementIndex>,
        enclosed: Option<Enclosed>,
        result: &TokenStream,
    ) -> Option<TokenStream> {
        let code = self.code;
        let related = |statement: StatementIndex| {
            let shares = |&other: &StatementIndex| {
                self.open_lets(statement).any(|value| code.statements[other].effect_on(value).is_some())
            };
            code.statements.indices().filter(shares).collect()
        };
        let needed = reachable(start, code.statements.len(), related);
        let statements: Vec<_> = self.order.iter().map(|it| it.statement).filter(|it| needed.contains(it)).collect();
        let has_origin = |origin: Origin| statements.iter().any(|&it| code.statements[it].origin == origin);
        let items: Vec<&Statement> =
            code.statements.iter().filter(|it| it.is_item() && has_origin(it.origin)).collect();
        if !statements
            .iter()
            .map(|&it| &code.statements[it])
            .chain(items.iter().copied())
            .all(|it| can_be_copied(it, &items))
        {
            return None;
        }

        let variables = Variables::new(self.emitter.grammar, code, &[]);
        let mut body = TokenStream::new();
        for run in statements.chunk_by(|&one, &other| code.statements[one].origin == code.statements[other].origin) {
            let origin = code.statements[run[0]].origin;
            let items = (origin != Origin::Rule).then(|| variables.items(origin));
            let copies =
                run.iter().map(|&statement| self.copy(statement, enclosed.filter(|it| it.statement == statement)));
            body.extend(quote!({ #items #(#copies)* }));
        }
        let type_witnesses = code
            .values
            .indices()
            .filter(|&value| statements.iter().any(|&it| self.open_lets(it).any(|own| own == value)));
        let type_witnesses = type_witnesses.map(type_witness).chain(enclosed.map(|_| format_ident!("__closure")));
        let of_rules = has_origin(Origin::Rule).then(|| variables.items(Origin::Rule));
        let attributes = items.iter().filter_map(|item| variables.inner_attribute(item));
        let has_items =
            (!items.is_empty()).then(|| quote!(#[allow(redundant_semicolons, unused_imports, unused_macros)]));
        let name = format_ident!("probe{}_{}", self.group, self.functions.len());
        let function = quote! {
            #(#attributes)* #has_items
            #[allow(unreachable_code, unused_assignments, unfulfilled_lint_expectations, clippy::correctness)]
            fn #name() -> impl __sdt::Sized {
                loop {}
                #(let #type_witnesses = __sdt::Inferred::UNKNOWN;)*
                #of_rules
                #body
                #result
            }
        };
        self.functions.push(function);
        Some(quote!(__sdt::Question::about(&Self::#name())))
    }

    /// `index` in a closure of its own, which takes its `?`s and its `return`s.
    fn copy(&self, index: StatementIndex, enclosed: Option<Enclosed>) -> TokenStream {
        let (statement, error) = (&self.code.statements[index], &self.emitter.signature.error);
        let mut variables =
            Variables { names: statement.variables.clone(), ..Variables::new(self.emitter.grammar, self.code, &[]) };
        let (mut outside, mut reached, mut inside) = <(TokenStream, TokenStream, TokenStream)>::default();
        for (subject, name) in self.names(statement, &variables) {
            let value = self.any(subject);
            match enclosed.filter(|enclosed| enclosed.subject == subject).map(|enclosed| enclosed.capture) {
                None => inside.extend(declared(&name, &value)),
                Some(Capture::Direct) => {
                    outside.extend(declared(&name, &value));
                    // Lints see no use in dead code, and would object to a capture by value.
                    reached = Mutability::Immutable.exercise(&name);
                }
                Some(Capture::Watched) if subject.value().is_some_and(|value| !self.code.values[value].is_let()) => {
                    variables.borrowed.extend(subject.value());
                    outside.extend(declared(&name, &quote!(__sdt::Watched(#value))));
                }
                Some(Capture::Watched) => {
                    variables
                        .aliases
                        .push((Hidden { name: (&name).into(), meaning: subject.meaning() }, quote!((*__watched))));
                    outside.extend(quote!(let mut __watched = __sdt::Watched(#value); let _ = &mut __watched;));
                    // A format string still finds it by its name.
                    inside.extend(declared(&name, &value));
                }
            }
        }
        for &definition in &statement.macro_definitions {
            inside.extend(variables.statement(&self.code.statements[definition]));
        }
        inside.extend(variables.statement(statement));
        for defined in statement.defines.iter().filter(|defined| self.code.values[defined.value].is_let()) {
            let (name, type_witness) =
                (variables.ident(defined.value, defined.location.first), type_witness(defined.value));
            let condition = statement.as_let().and_then(|details| details.condition.as_ref());
            let is_new = statement.hidden_by_condition(&name) == Meaning::Item;
            inside.extend(condition.filter(|_| is_new).map(|it| quote!(#[cfg(not(#it))] let #name = ();)));
            inside.extend(if self.is_open(defined.value) {
                quote!(#type_witness.is_type_of(&#name);)
            } else {
                quote!(let _ = &#name;)
            });
        }
        let closure = quote!(|| -> __sdt::Result<(), #error> { #reached loop {} #inside loop {} });
        match enclosed {
            Some(_) => quote!({ #outside let _ = __closure.checked(#closure); }),
            None => quote!(let _ = #closure;),
        }
    }

    /// The variables that `statement` takes from around it, and the attributes that it defines.
    fn names(&self, statement: &Statement, variables: &Variables<'_>) -> Vec<(Subject, Ident)> {
        let mut subjects = Subject::all_of(statement);
        let attributes = statement.defines.iter().filter(|defined| !self.code.values[defined.value].is_let());
        subjects.extend(attributes.map(|defined| Subject::Value(defined.value)));
        let name = |subject| match subject {
            Subject::Value(value) => variables.generated(value),
            Subject::Parameter(parameter) => self.emitter.grammar.header.parameters[parameter.index()].name.clone(),
        };
        subjects.into_iter().map(|subject| (subject, name(subject))).collect()
    }
}

fn type_witness(value: ValueIndex) -> Ident {
    format_ident!("__type{}", value.0)
}

fn declared(name: &Ident, value: &TokenStream) -> TokenStream {
    binding(Mutability::Mutable, name, value)
}

/// False if a second copy of `statement` would be an error, as that of an `impl` for an outer type is. `items` are
/// copied with it.
fn can_be_copied(statement: &Statement, items: &[&Statement]) -> bool {
    let is_local = |name: &Ident| items.iter().any(|item| item.declares(&name.to_string()) == Some(true));
    let is_outer_impl = |pieces: &[Piece], index: usize| {
        let starts_item = index == 0 || pieces.follows(index, ";") || matches!(pieces[index - 1], Piece::Group(..));
        let mut head = (index..pieces.len()).take_while(|&next| !matches!(pieces[next], Piece::Group(..)));
        pieces.is_word(index, "impl") && starts_item && !head.any(|next| pieces.ident(next).is_some_and(is_local))
    };
    // A macro of the block can mean another variable than its caller does by the same name.
    let is_ambiguous = |name: &Identifier, meaning: Meaning| {
        statement.variables.iter().any(|other| other.name.is_same(name) && other.meaning != meaning)
    };
    !anywhere(&statement.pieces, &is_outer_impl)
        && !statement.variables.iter().any(|variable| is_ambiguous(&variable.name, variable.meaning))
}
