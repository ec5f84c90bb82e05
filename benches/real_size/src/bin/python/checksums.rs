//! A hash of where the commonest kinds of node lie, outside f-strings. The three trees have those in common.

use crate::ast::{ExprKind, Stmt, StmtKind};
use crate::children::{Node, walk};
use ruff_python_ast::{self as ruff, visitor};
use rustpython_ast::{self as rustpython, Fold, fold, text_size::TextRange};
use std::convert::Infallible;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

/// The same arms for each tree's own enums.
macro_rules! shared_kind {
    ($value:expr, $($path:ident)::+, $variants:tt) => {{
        use $($path)::+ as Kind;
        shared_kind!(@ $value, $variants)
    }};
    (@ $value:expr, [$($variant:ident)*]) => {
        match $value { $(Kind::$variant { .. } => Some(stringify!($variant)),)* _ => None }
    };
}

macro_rules! of_expression {
    ($value:expr, $($path:tt)*) => {
        shared_kind!($value, $($path)*, [Name Call Attribute Subscript BinOp UnaryOp BoolOp Compare List Dict Lambda])
    };
}

macro_rules! of_statement {
    ($value:expr, $($path:tt)*) => {
        shared_kind!($value, $($path)*, [Assign AugAssign Return Expr Raise Import ImportFrom Pass])
    };
}

#[derive(Default)]
struct Places(Vec<(usize, usize, &'static str)>);

impl Places {
    fn note(&mut self, kind: Option<&'static str>, span: impl Into<Range<usize>>) {
        let Range { start, end } = span.into();
        self.0.extend(kind.map(|kind| (start, end, kind)));
    }

    fn checksum(mut self) -> u64 {
        self.0.sort_unstable();
        self.0.dedup();
        BuildHasherDefault::<DefaultHasher>::new().hash_one(self.0)
    }
}

pub fn of_example(module: &[Stmt<'_>]) -> u64 {
    let mut places = Places::default();
    walk(module, |node| match node {
        Node::Stmt(stmt) => places.note(of_statement!(stmt.kind, StmtKind), stmt.span.clone()),
        Node::Expr(expr) => places.note(of_expression!(expr.kind, ExprKind), expr.span.clone()),
        Node::Pattern(_) => {}
    });
    places.checksum()
}

impl<'a> visitor::Visitor<'a> for Places {
    fn visit_stmt(&mut self, stmt: &'a ruff::Stmt) {
        self.note(of_statement!(stmt, ruff::Stmt), ruff_text_size::Ranged::range(stmt));
        visitor::walk_stmt(self, stmt);
    }

    fn visit_expr(&mut self, expr: &'a ruff::Expr) {
        self.note(of_expression!(expr, ruff::Expr), ruff_text_size::Ranged::range(expr));
        if !expr.is_f_string_expr() {
            visitor::walk_expr(self, expr);
        }
    }
}

pub fn of_ruff(module: &[ruff::Stmt]) -> u64 {
    let mut places = Places::default();
    visitor::walk_body(&mut places, module);
    places.checksum()
}

impl Fold<TextRange> for Places {
    type TargetU = TextRange;
    type Error = Infallible;
    type UserContext = ();

    fn will_map_user(&mut self, _: &TextRange) {}

    fn map_user(&mut self, range: TextRange, (): ()) -> Result<TextRange, Infallible> {
        Ok(range)
    }

    fn fold_stmt(&mut self, stmt: rustpython::Stmt) -> Result<rustpython::Stmt, Infallible> {
        self.note(of_statement!(stmt, rustpython::Stmt), rustpython::Ranged::range(&stmt));
        fold::fold_stmt(self, stmt)
    }

    fn fold_expr(&mut self, expr: rustpython::Expr) -> Result<rustpython::Expr, Infallible> {
        self.note(of_expression!(expr, rustpython::Expr), rustpython::Ranged::range(&expr));
        if expr.is_joined_str_expr() { Ok(expr) } else { fold::fold_expr(self, expr) }
    }
}

pub fn of_rustpython(module: rustpython::Suite) -> u64 {
    let mut places = Places::default();
    let Ok(_) = places.fold(module);
    places.checksum()
}
