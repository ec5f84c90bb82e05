//! Which parts of a subject a statement names, so that a cell in another part draws no warning.

use super::probes::Probes;
use crate::grammar::{Piece, Statement, StatementIndex, anywhere};
use crate::rust::{Holdings, Identifier, Usage};
use crate::scheme::Subject;
use crate::support::tokens::Peek;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

/// One use of a subject: `.field.field` and then perhaps a call.
#[derive(Default)]
struct Path {
    fields: TokenStream,
    call: Call,
}

/// The methods of the standard library that matter here. rustc checks that the receiver is what the name suggests.
#[derive(Clone, Copy, Default, PartialEq)]
enum Call {
    Clone,
    /// `get`, `borrow` or `load`.
    Read,
    /// No trait shows a lock, so these two are believed.
    SharedLock,
    ExclusiveLock,
    #[default]
    Other,
}

impl Probes<'_> {
    /// A `Question` about the type of `subject`.
    pub fn declared(&mut self, subject: Subject) -> Option<TokenStream> {
        self.expression(subject, &quote!(__subject))
    }

    /// One about all that can be reached through it.
    pub fn whole(&mut self, subject: Subject) -> Option<TokenStream> {
        let question = self.question(subject, &Path::default(), &quote!(sdt_reached));
        self.expression(subject, &question)
    }

    /// One about the parts that `statement` can look into.
    pub fn reached(&mut self, statement: StatementIndex, subject: Subject) -> Option<TokenStream> {
        let questions = self.paths(statement, subject).into_iter().map(|path| match path.call {
            Call::Clone => {
                let fields = &path.fields;
                quote!(__sdt::Question::at(&raw const __subject #fields).sdt_cloned())
            }
            _ => self.question(subject, &path, &quote!(sdt_reached)),
        });
        self.expression(subject, &quote!((#(#questions,)*)))
    }

    /// One about the parts whose cells it can change.
    pub fn written(&mut self, statement: StatementIndex, subject: Subject) -> Option<TokenStream> {
        let questions = self.paths(statement, subject).into_iter().filter_map(|path| match path.call {
            Call::Clone | Call::SharedLock => None,
            Call::Read if self.has_lock(subject) => None,
            Call::Read => Some(self.question(subject, &path, &quote!(sdt_contents))),
            Call::ExclusiveLock | Call::Other => Some(self.question(subject, &path, &quote!(sdt_reached))),
        });
        self.expression(subject, &quote!((#(#questions,)*)))
    }

    fn question(&self, subject: Subject, Path { fields, call }: &Path, method: &TokenStream) -> TokenStream {
        match matches!(call, Call::SharedLock | Call::ExclusiveLock) || self.has_lock(subject) {
            true => quote!(__sdt::any::<__sdt::CertainCell>()),
            false => quote!(__sdt::Question::at(&raw const __subject #fields).#method()),
        }
    }

    /// Whether its declared type names a lock or an atomic.
    fn has_lock(&self, subject: Subject) -> bool {
        match subject {
            Subject::Parameter(parameter) => Holdings::of(&self.emitter.signature.parameters[parameter].ty).lock,
            Subject::Value(value) => {
                self.code.values[value].ty.is_some_and(|ty| self.emitter.grammar.types[ty].holdings.lock)
            }
        }
    }

    fn paths(&self, index: StatementIndex, subject: Subject) -> Vec<Path> {
        let statement = &self.code.statements[index];
        // Under a `#[cfg]` or in a macro, what looks like a field may be none; that of a union needs `unsafe`.
        let is_unclear = |pieces: &[Piece], index| pieces.punct(index) == Some('#') || pieces.is_word(index, "unsafe");
        let mut paths = Vec::new();
        if self.can_watch(index) && !anywhere(&statement.pieces, &is_unclear) {
            add_paths(&statement.pieces, statement, subject, &mut paths);
        }
        let mut variables = statement.variables.iter();
        if paths.is_empty() || variables.any(|it| it.position.is_none() && it.meaning == subject.meaning()) {
            paths.push(Path::default());
        }
        paths
    }
}

fn add_paths(pieces: &[Piece], statement: &Statement, subject: Subject, paths: &mut Vec<Path>) {
    for (index, piece) in pieces.iter().enumerate() {
        let is_subject = match piece {
            Piece::Group(_, inner) => {
                add_paths(inner, statement, subject, paths);
                false
            }
            Piece::Mention(mention) => Subject::Value(mention.value) == subject && mention.usage != Usage::Define,
            Piece::Name(TokenTree::Ident(name), _) => {
                let name = Identifier::from(name);
                statement.variables.iter().any(|it| it.meaning == subject.meaning() && it.name.is_same(&name))
            }
            _ => false,
        };
        paths.extend(is_subject.then(|| path(&pieces[index + 1..])));
    }
}

/// `rest` follows the subject.
fn path(mut rest: &[Piece]) -> Path {
    let mut fields = TokenStream::new();
    while let (true, Some(member)) = (rest.punct(0) == Some('.') && !rest.is_operator(0, ".."), rest.token(1)) {
        let call = match rest.get(2) {
            Some(Piece::Group(group, arguments)) if group.delimiter() == Delimiter::Parenthesis => {
                match (member.to_string().as_str(), arguments.is_empty()) {
                    ("clone", true) => Call::Clone,
                    ("borrow" | "get", true) | ("load", false) => Call::Read,
                    ("read" | "try_read", true) => Call::SharedLock,
                    ("lock" | "try_lock" | "try_write" | "write", true) => Call::ExclusiveLock,
                    _ => Call::Other,
                }
            }
            _ if rest.is_operator(2, "::") => Call::Other,
            _ => {
                fields.extend(quote!(.#member));
                rest = &rest[2..];
                continue;
            }
        };
        return Path { fields, call };
    }
    Path { fields, call: Call::Other }
}
