//! Builds expressions and statements, and checks what the grammar leaves open.

use crate::ast::{Constant, Context, Expr, ExprKind, Span, Stmt, StmtKind, WithItem};
use crate::children;
use sdt_runtime::at;

pub type Mistake = Box<dyn std::error::Error + Send + Sync>;
pub type Checked<T> = Result<T, Mistake>;
/// Takes a mistake after which the tree can still be built. Only a limit makes an action fail.
pub type Report<'a> = &'a dyn Fn(Mistake);

/// The value of a literal, or else a stand-in for it.
pub fn or_report<'a>(value: Checked<Constant<'a>>, report: Report<'_>) -> Constant<'a> {
    value.map_err(report).unwrap_or(Constant::None)
}

/// Dropping a tree recurses, and `1 + 1 + ...` makes a deep one from a shallow stack. CPython gives up near here too.
const MAX_HEIGHT: u16 = 3000;

/// Counts what is open, up to CPython's `LIMIT` for it.
#[derive(Default)]
pub struct Nesting<const LIMIT: usize>(usize);

impl<const LIMIT: usize> Nesting<LIMIT> {
    pub fn enter(&mut self) -> Checked<()> {
        self.0 += 1;
        if self.0 > LIMIT { Err(format!("nested deeper than the limit of {LIMIT}").into()) } else { Ok(()) }
    }

    pub fn leave(&mut self) {
        self.0 -= 1;
    }
}

pub fn leaf(span: Span, kind: ExprKind<'_>) -> Expr<'_> {
    Expr { kind, span, is_parenthesized: false, height: 0 }
}

pub fn constant(span: Span, value: Constant<'_>) -> Expr<'_> {
    leaf(span, ExprKind::Constant(value))
}

pub fn name(span: Span, id: &str, ctx: Context) -> Expr<'_> {
    leaf(span, ExprKind::Name { id, ctx })
}

/// Inlined, it looks only at the one kind that it is given.
#[inline(always)]
pub fn node(span: Span, kind: ExprKind<'_>) -> Checked<Expr<'_>> {
    let mut height = 0;
    children::of_expression(&kind, |child| height = height.max(child.height + 1));
    if height > MAX_HEIGHT {
        return Err(at(span, "this expression is nested too deeply"));
    }
    Ok(Expr { kind, span, is_parenthesized: false, height })
}

pub fn tuple(span: Span, elts: Vec<Expr<'_>>) -> Checked<Expr<'_>> {
    node(span, ExprKind::Tuple { elts, ctx: Context::Load })
}

pub fn statement(span: Span, kind: StmtKind<'_>) -> Stmt<'_> {
    Stmt { kind, span }
}

pub fn extended<T>(mut list: Vec<T>, more: impl IntoIterator<Item = T>) -> Vec<T> {
    list.extend(more);
    list
}

/// One token cannot tell a target from a value. So it is parsed as an expression, and checked here.
pub fn target<'a>(mut expr: Expr<'a>, context: Context, report: Report<'_>) -> Expr<'a> {
    fn mark(expr: &mut Expr<'_>, context: Context, report: Report<'_>) {
        let (ctx, parts) = match &mut expr.kind {
            ExprKind::Name { ctx, .. } | ExprKind::Attribute { ctx, .. } | ExprKind::Subscript { ctx, .. } => {
                (ctx, &mut [][..])
            }
            ExprKind::List { elts, ctx } | ExprKind::Tuple { elts, ctx } => (ctx, &mut elts[..]),
            ExprKind::Starred { value, ctx } if context == Context::Store => (ctx, std::slice::from_mut(&mut **value)),
            _ if context == Context::Del => return report(at(expr.span.clone(), "cannot delete this expression")),
            _ => return report(at(expr.span.clone(), "cannot assign to this expression")),
        };
        *ctx = context;
        parts.iter_mut().for_each(|part| mark(part, context, report));
    }
    mark(&mut expr, context, report);
    expr
}

/// The target of `+=` or of an annotation.
pub fn single_target<'a>(expr: Expr<'a>, report: Report<'_>) -> Box<Expr<'a>> {
    if matches!(expr.kind, ExprKind::List { .. } | ExprKind::Tuple { .. } | ExprKind::Starred { .. }) {
        report(at(expr.span.clone(), "only a single target can stand here"));
        return expr.into();
    }
    target(expr, Context::Store, report).into()
}

/// An item of `with` that has no `as`.
pub fn unbound_item(context_expr: Expr<'_>) -> WithItem<'_> {
    WithItem { context_expr, optional_vars: None }
}

/// The expressions in front of the first `as` inside the parentheses of a `with`.
pub fn unbound_items<'a>(expressions: Vec<Expr<'a>>, report: Report<'_>) -> Vec<WithItem<'a>> {
    for wrong in expressions.iter().filter(|expr| !can_be_item(expr)) {
        report(at(wrong.span.clone(), "this cannot be an item of `with`"));
    }
    expressions.into_iter().map(unbound_item).collect()
}

fn can_be_item(expr: &Expr<'_>) -> bool {
    expr.is_parenthesized || !matches!(expr.kind, ExprKind::Starred { .. } | ExprKind::NamedExpr { .. })
}

/// `with (a, b):` is parsed as a tuple, but has two items.
pub fn without_parentheses(mut items: Vec<WithItem<'_>>) -> Vec<WithItem<'_>> {
    if let [WithItem { context_expr, optional_vars: None }] = &mut items[..]
        && let Expr { kind: ExprKind::Tuple { elts, .. }, is_parenthesized: false, .. } = context_expr
        && !elts.is_empty()
        && elts.iter().all(can_be_item)
    {
        return elts.drain(..).map(unbound_item).collect();
    }
    items
}
