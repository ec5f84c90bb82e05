//! Which parts of a subject a statement names, so that a cell in another part draws no warning.

use super::probes::Probes;
use crate::emit::signature::Passing;
use crate::grammar::{Piece, Statement, StatementIndex, anywhere};
use crate::rust::{Identifier, Usage};
use crate::scheme::Subject;
use crate::support::tokens::Peek;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

/// One use of a subject: `.field.field` and then perhaps a call.
#[derive(Default)]
struct Path {
    fields: TokenStream,
    call: Call,
}

/// The methods of the standard library that matter here. rustc checks that each is what its name suggests.
#[derive(Clone, Default)]
enum Call {
    Clone,
    /// `get`, `borrow` or `load`.
    Read,
    SharedLock(Ident),
    ExclusiveLock(Ident),
    #[default]
    Other,
}

impl Path {
    fn ask(&self, question: &TokenStream) -> TokenStream {
        let fields = &self.fields;
        quote!(__sdt::Question::at(&raw const __subject #fields).#question())
    }
}

impl Probes<'_> {
    /// A `Question` about the type of `subject`.
    pub fn declared(&mut self, subject: Subject) -> Option<TokenStream> {
        self.expression(subject, &quote!(__subject))
    }

    /// One about all that can be reached through it.
    pub fn whole(&mut self, subject: Subject) -> Option<TokenStream> {
        self.expression(subject, &self.reachable(subject, &Path::default()))
    }

    /// One about the parts that `statement` can look into.
    pub fn reached(&mut self, statement: StatementIndex, subject: Subject) -> Option<TokenStream> {
        let questions = self.paths(statement, subject).into_iter().map(|path| match &path.call {
            Call::SharedLock(method) | Call::ExclusiveLock(method) => self.locked(subject, &path, method),
            Call::Clone | Call::Read | Call::Other => self.reachable(subject, &path),
        });
        self.expression(subject, &quote!((#(#questions,)*)))
    }

    /// One about the parts whose cells it can change.
    pub fn written(&mut self, statement: StatementIndex, subject: Subject) -> Option<TokenStream> {
        let questions = self.paths(statement, subject).into_iter().map(|path| match &path.call {
            // A reference is always `Clone`, but the call goes to what is behind it.
            Call::Clone if path.fields.is_empty() && self.is_reference(subject) => {
                quote!(__sdt::Question::about(&*__subject).sdt_cloning())
            }
            Call::Clone => path.ask(&quote!(sdt_cloning)),
            Call::Read | Call::SharedLock(_) => path.ask(&quote!(sdt_contents)),
            Call::ExclusiveLock(method) => self.locked(subject, &path, method),
            Call::Other => self.reachable(subject, &path),
        });
        self.expression(subject, &quote!((#(#questions,)*)))
    }

    fn reachable(&self, subject: Subject, path: &Path) -> TokenStream {
        let has_lock = subject.holdings(self.emitter.grammar, self.code).lock;
        if has_lock { quote!(__sdt::any::<__sdt::CertainCell>()) } else { path.ask(&quote!(sdt_reached)) }
    }

    /// No trait shows a lock, but the result of the call does.
    fn locked(&self, subject: Subject, path: &Path, method: &Ident) -> TokenStream {
        // The method may come from a `use` among them.
        if self.code.statements.iter().any(Statement::is_item) {
            return quote!(__sdt::any::<__sdt::CertainCell>());
        }
        let (reachable, fields) = (self.reachable(subject, path), &path.fields);
        quote!((#reachable, __sdt::Question::about(&__subject #fields.#method()).sdt_locked()))
    }

    fn is_reference(&self, subject: Subject) -> bool {
        match subject {
            Subject::Parameter(parameter) => self.emitter.signature.parameters[parameter].passing != Passing::Held,
            Subject::Value(value) => self.code.values[value]
                .ty
                .map(|ty| &self.emitter.grammar.types[ty])
                .is_some_and(|ty| ty.is_shared_reference() || ty.is_mutable_reference),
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
        // The rest of the statement could change a cell through a clone that shares it.
        let groups = statement
            .pieces
            .iter()
            .filter_map(|piece| if let Piece::Group(_, inner) = piece { Some(inner.len()) } else { None });
        if !groups.eq([0]) {
            paths.iter_mut().filter(|path| matches!(path.call, Call::Clone)).for_each(|path| path.call = Call::Other);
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
                rest.ident(1).map_or(Call::Other, |method| match (method.to_string().as_str(), arguments.is_empty()) {
                    ("clone", true) => Call::Clone,
                    ("borrow" | "get", true) | ("load", false) => Call::Read,
                    ("read" | "try_read", true) => Call::SharedLock(method.clone()),
                    ("lock" | "try_lock" | "try_write" | "write", true) => Call::ExclusiveLock(method.clone()),
                    _ => Call::Other,
                })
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
