//! Walks a statement with Rust's scopes, and notes what binds each name in it.

use super::handling::{Fate, Handling};
use super::identifier::Identifier;
use super::items::declared;
use super::model::{Binder, NamePosition, NameUse, Word};
use super::numbered::{NumberedTokens, WordIndex};
use super::patterns::{Bindings, Refutability};
use crate::support::index::{Idx, IndexVec};
use crate::support::tokens::name_of;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use std::ops::Range;
use syn::visit::{self, Visit};
use syn::{Expr, Pat, Stmt};

pub struct Walk<'a> {
    pub numbered: &'a NumberedTokens,
    pub words: IndexVec<WordIndex, Word>,
    pub captures: Vec<Identifier>,
    pub macros: Vec<String>,
    /// The variables in scope, the innermost last.
    bound: Vec<(Identifier, Binder)>,
    /// The names that have been met, so that a range of these stands for an expression.
    pub met: Vec<WordIndex>,
    /// The receiver of the method whose arguments are being walked.
    pub receiver: Range<usize>,
}

/// What a pattern is matched against.
struct Scrutinee {
    names: Range<usize>,
    takes_elements: bool,
    is_direct: bool,
}

/// The name, if that is all that `expression` is.
pub fn lone_name(expression: &Expr) -> Option<&Ident> {
    match expression {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// Whether `expression` only applies methods and operators to fields and literals.
fn is_direct(expression: &Expr) -> bool {
    match expression {
        Expr::Binary(binary) => is_direct(&binary.left) && is_direct(&binary.right),
        Expr::Cast(syn::ExprCast { expr: inner, .. })
        | Expr::MethodCall(syn::ExprMethodCall { receiver: inner, .. })
        | Expr::Paren(syn::ExprParen { expr: inner, .. })
        | Expr::Reference(syn::ExprReference { expr: inner, .. })
        | Expr::Try(syn::ExprTry { expr: inner, .. })
        | Expr::Unary(syn::ExprUnary { expr: inner, .. }) => is_direct(inner),
        Expr::Field(field) => lone_name(&field.base).is_some(),
        Expr::Lit(_) | Expr::Range(_) => true,
        Expr::Tuple(tuple) => tuple.elems.iter().all(is_direct),
        _ => false,
    }
}

impl<'a> Walk<'a> {
    pub fn new(numbered: &'a NumberedTokens) -> Self {
        Self {
            numbered,
            words: IndexVec::filled(Word::Other, numbered.originals.len()),
            captures: Vec::new(),
            macros: Vec::new(),
            bound: Vec::new(),
            met: Vec::new(),
            receiver: 0..0,
        }
    }

    /// Forgets what `walk` binds.
    pub fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        walk(self);
        self.bound.truncate(outer);
    }

    pub fn binder(&self, name: &Identifier) -> Option<&Binder> {
        self.bound.iter().rfind(|(bound, _)| bound.is_same(name)).map(|(_, binder)| binder)
    }

    pub fn note(&mut self, numbered_name: &Ident, whole: Handling, field: Option<Handling>, position: NamePosition) {
        let Some(word) = self.numbered.index(numbered_name) else { return };
        let binder = self.binder(&self.numbered.original(numbered_name).into()).cloned();
        self.words[word] = Word::Value(NameUse { whole, field, position, binder });
        self.met.push(word);
    }

    pub fn statement(&mut self, statement: &Stmt, fate: Fate) {
        match statement {
            Stmt::Local(local) => {
                let diverge = local.init.as_ref().and_then(|init| init.diverge.as_ref());
                let refutability = if diverge.is_some() { Refutability::Refutable } else { Refutability::Irrefutable };
                let scrutinee = self.scrutinee(local.init.as_ref().map(|init| &*init.expr), &[&local.pat]);
                if let Some((_, otherwise)) = diverge {
                    self.value(otherwise, Fate::Dropped);
                }
                self.bind(&local.pat, refutability, &scrutinee);
            }
            Stmt::Item(syn::Item::Macro(item)) if item.ident.is_some() => self.macro_definition(&item.mac),
            Stmt::Item(item) => self.pass_over_item(item.to_token_stream()),
            Stmt::Expr(expression, None) => self.value(expression, fate),
            Stmt::Expr(expression, Some(_)) => self.value(expression, Fate::Dropped),
            Stmt::Macro(call) => {
                self.macro_call(&call.mac, if call.semi_token.is_some() { Fate::Dropped } else { fate });
            }
        }
    }

    pub fn pass_over_item(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.pass_over_item(group.stream()),
                TokenTree::Ident(ident) => {
                    self.numbered.index(&ident).into_iter().for_each(|word| self.words[word] = Word::InItem);
                }
                _ => {}
            }
        }
    }

    fn block(&mut self, block: &syn::Block, fate: Fate) {
        self.scoped(|walk| {
            let items = block.stmts.iter().filter_map(|statement| match statement {
                Stmt::Item(item) => declared(item),
                _ => None,
            });
            for name in items.flatten() {
                let binder = Binder { takes_elements: false, own_fields: Vec::new(), is_direct: false };
                walk.bound.push((walk.numbered.original(name).into(), binder));
            }
            for (index, statement) in block.stmts.iter().enumerate() {
                walk.statement(statement, if index + 1 == block.stmts.len() { fate } else { Fate::Dropped });
            }
        });
    }

    /// Walks what `patterns` are matched against.
    fn scrutinee(&mut self, expression: Option<&Expr>, patterns: &[&Pat]) -> Scrutinee {
        let borrows_mutably =
            |pattern: &&Pat| Bindings::of(pattern, Refutability::Refutable, self.numbered).borrows_mutably;
        let handling = if patterns.iter().any(borrows_mutably) { Handling::BORROW_MUTABLY } else { Handling::PASS };
        let fate = if matches!(patterns, [Pat::Wild(_)]) { Fate::Dropped } else { Fate::Used };
        let start = self.met.len();
        expression.into_iter().for_each(|expression| self.expression(expression, handling, fate));
        Scrutinee { names: start..self.met.len(), takes_elements: false, is_direct: expression.is_some_and(is_direct) }
    }

    fn bind(&mut self, pattern: &Pat, refutability: Refutability, scrutinee: &Scrutinee) {
        let originals = &self.numbered.originals;
        for binding in Bindings::of(pattern, refutability, self.numbered).found {
            let has_field = |word: WordIndex| matches!(&self.words[word], Word::Value(name) if name.field.is_some());
            let own_fields = self.met[scrutinee.names.clone()]
                .iter()
                .filter(|&&word| originals[word] == binding.name && has_field(word))
                .filter_map(|word| originals.get(word.index() + 1).map(name_of))
                .collect();
            let Scrutinee { takes_elements, is_direct, .. } = *scrutinee;
            self.bound.push(((&binding.name).into(), Binder { takes_elements, own_fields, is_direct }));
        }
        if let Pat::Guard(guarded) = pattern {
            self.value(&guarded.guard, Fate::Used);
        }
    }

    /// `matches!(expression, pattern if guard)`.
    pub fn matching(&mut self, expression: &Expr, pattern: &Pat, guard: Option<&Expr>) {
        let scrutinee = self.scrutinee(Some(expression), &[pattern]);
        self.scoped(|walk| {
            walk.bind(pattern, Refutability::Refutable, &scrutinee);
            guard.into_iter().for_each(|guard| walk.value(guard, Fate::Used));
        });
    }

    /// The expressions that have scopes, or hand their fate on to their branches.
    pub fn control_flow(&mut self, expression: &Expr, fate: Fate) {
        match expression {
            Expr::Block(block) => self.block(&block.block, fate),
            Expr::Unsafe(block) => self.block(&block.block, fate),
            Expr::Loop(repetition) => self.block(&repetition.body, Fate::Dropped),
            // Its names stay bound to the end of the `if`, the `while` or the arm around it.
            Expr::Let(test) => {
                let scrutinee = self.scrutinee(Some(&test.expr), &[&test.pat]);
                self.bind(&test.pat, Refutability::Refutable, &scrutinee);
            }
            Expr::If(choice) => {
                self.scoped(|walk| {
                    walk.value(&choice.cond, Fate::Used);
                    walk.block(&choice.then_branch, fate);
                });
                choice.else_branch.iter().for_each(|(_, otherwise)| self.value(otherwise, fate));
            }
            Expr::While(repetition) => self.scoped(|walk| {
                walk.value(&repetition.cond, Fate::Used);
                walk.block(&repetition.body, Fate::Dropped);
            }),
            Expr::ForLoop(repetition) => {
                let scrutinee = Scrutinee { takes_elements: true, ..self.scrutinee(Some(&repetition.expr), &[]) };
                self.scoped(|walk| {
                    walk.bind(&repetition.pat, Refutability::Irrefutable, &scrutinee);
                    walk.block(&repetition.body, Fate::Dropped);
                });
            }
            Expr::Match(choice) => {
                let patterns: Vec<&Pat> = choice.arms.iter().map(|arm| &arm.pat).collect();
                let scrutinee = self.scrutinee(Some(&choice.expr), &patterns);
                for arm in &choice.arms {
                    self.scoped(|walk| {
                        walk.bind(&arm.pat, Refutability::Refutable, &scrutinee);
                        walk.value(&arm.body, fate);
                    });
                }
            }
            Expr::Closure(closure) => {
                let scrutinee = Scrutinee { names: self.receiver.clone(), takes_elements: true, is_direct: true };
                self.scoped(|walk| {
                    closure.inputs.iter().for_each(|input| walk.bind(input, Refutability::Irrefutable, &scrutinee));
                    walk.value(&closure.body, Fate::Used);
                });
            }
            other => visit::visit_expr(self, other),
        }
    }
}

impl Visit<'_> for Walk<'_> {
    fn visit_expr(&mut self, expression: &Expr) {
        self.value(expression, Fate::Used);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.block(block, Fate::Used);
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        self.field(field, |walk, value| walk.value(value, Fate::Used));
    }

    // No variable can stand in these.
    fn visit_attribute(&mut self, _: &syn::Attribute) {}
    fn visit_path(&mut self, _: &syn::Path) {}
    fn visit_type(&mut self, _: &syn::Type) {}
}
