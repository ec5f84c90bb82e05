//! The nodes that lie directly below each node.

use crate::ast::{Call, Comprehension, DictItem, Expr, ExprKind, Parameters, Pattern, PatternKind, Stmt, StmtKind};

#[derive(Clone, Copy)]
pub enum Node<'t, 'a> {
    Stmt(&'t Stmt<'a>),
    Expr(&'t Expr<'a>),
    Pattern(&'t Pattern<'a>),
}

/// Calls `visit` with every node of `module`, except those inside an f-string.
pub fn walk<'t, 'a>(module: &'t [Stmt<'a>], mut visit: impl FnMut(Node<'t, 'a>)) {
    let mut pending: Vec<_> = module.iter().rev().map(Node::Stmt).collect();
    while let Some(node) = pending.pop() {
        visit(node);
        let known = pending.len();
        match node {
            Node::Stmt(stmt) => of_statement(&stmt.kind, &mut pending),
            Node::Expr(Expr { kind: ExprKind::JoinedStr(_), .. }) => {}
            Node::Expr(expr) => of_expression(&expr.kind, |child| pending.push(Node::Expr(child))),
            Node::Pattern(pattern) => of_pattern(&pattern.kind, &mut pending),
        }
        pending[known..].reverse();
    }
}

fn of_statement<'t, 'a>(kind: &'t StmtKind<'a>, found: &mut Vec<Node<'t, 'a>>) {
    let (mut exprs, mut blocks): (Vec<&Expr>, Vec<&[Stmt]>) = Default::default();
    match kind {
        StmtKind::FunctionDef(function) => {
            exprs.extend(function.decorator_list.iter().chain(of_parameters(&function.args)));
            exprs.extend(function.returns.as_deref());
            blocks.push(&function.body);
        }
        StmtKind::ClassDef(class) => {
            exprs.extend(class.decorator_list.iter().chain(&class.bases));
            exprs.extend(class.keywords.iter().map(|keyword| &keyword.value));
            blocks.push(&class.body);
        }
        StmtKind::Return(value) => exprs.extend(value),
        StmtKind::Delete(targets) => exprs.extend(targets),
        StmtKind::Assign { targets, value } => exprs.extend(targets.iter().chain([value])),
        StmtKind::AugAssign { target, value, .. } => exprs.extend([&**target, value]),
        StmtKind::AnnAssign { target, annotation, value, .. } => {
            exprs.extend([&**target, annotation].into_iter().chain(value.as_deref()));
        }
        StmtKind::For { target, iter, body, orelse, .. } => {
            exprs.extend([&**target, iter]);
            blocks.extend([&body[..], orelse]);
        }
        StmtKind::While { test, body, orelse } | StmtKind::If { test, body, orelse } => {
            exprs.push(test);
            blocks.extend([&body[..], orelse]);
        }
        StmtKind::With { items, body, .. } => {
            items.iter().for_each(|it| exprs.extend([&it.context_expr].into_iter().chain(it.optional_vars.as_deref())));
            blocks.push(body);
        }
        StmtKind::Match { subject, cases } => {
            exprs.extend([&**subject].into_iter().chain(cases.iter().filter_map(|case| case.guard.as_deref())));
            found.extend(cases.iter().map(|case| Node::Pattern(&case.pattern)));
            blocks.extend(cases.iter().map(|case| &case.body[..]));
        }
        StmtKind::Raise { exc, cause } => exprs.extend(exc.as_deref().into_iter().chain(cause.as_deref())),
        StmtKind::Try(parts) => {
            exprs.extend(parts.handlers.iter().filter_map(|handler| handler.class.as_deref()));
            blocks.push(&parts.body);
            blocks.extend(parts.handlers.iter().map(|it| &it.body[..]).chain([&parts.orelse[..], &parts.finalbody]));
        }
        StmtKind::Assert { test, msg } => exprs.extend([&**test].into_iter().chain(msg.as_deref())),
        StmtKind::Expr(value) => exprs.push(value),
        StmtKind::Import(_) | StmtKind::ImportFrom { .. } | StmtKind::Global(_) | StmtKind::Nonlocal(_) => {}
        StmtKind::Pass | StmtKind::Break | StmtKind::Continue => {}
    }
    found.extend(exprs.into_iter().map(Node::Expr).chain(blocks.into_iter().flatten().map(Node::Stmt)));
}

#[inline(always)]
pub fn of_expression<'t, 'a>(kind: &'t ExprKind<'a>, mut visit: impl FnMut(&'t Expr<'a>)) {
    match kind {
        ExprKind::BoolOp { values: all, .. }
        | ExprKind::Set(all)
        | ExprKind::JoinedStr(all)
        | ExprKind::List { elts: all, .. }
        | ExprKind::Tuple { elts: all, .. } => all.iter().for_each(visit),
        ExprKind::NamedExpr { target: first, value: second }
        | ExprKind::BinOp { left: first, right: second, .. }
        | ExprKind::Subscript { value: first, slice: second, .. } => [&**first, second].into_iter().for_each(visit),
        ExprKind::UnaryOp { operand: only, .. }
        | ExprKind::Await(only)
        | ExprKind::YieldFrom(only)
        | ExprKind::Attribute { value: only, .. }
        | ExprKind::Starred { value: only, .. } => visit(only),
        ExprKind::Lambda { args, body } => of_parameters(args).chain([&**body]).for_each(visit),
        ExprKind::IfExp { test, body, orelse } => [&**body, test, orelse].into_iter().for_each(visit),
        ExprKind::Dict(items) => items.iter().flat_map(of_item).for_each(visit),
        ExprKind::ListComp(elt, clauses) | ExprKind::SetComp(elt, clauses) | ExprKind::GeneratorExp(elt, clauses) => {
            [&**elt].into_iter().chain(clauses.iter().flat_map(of_clause)).for_each(visit);
        }
        ExprKind::DictComp(item, clauses) => of_item(item).chain(clauses.iter().flat_map(of_clause)).for_each(visit),
        ExprKind::Yield(value) => value.as_deref().into_iter().for_each(visit),
        ExprKind::Compare { left, comparators } => {
            [&**left].into_iter().chain(comparators.iter().map(|(_, right)| right)).for_each(visit);
        }
        ExprKind::Call(call) => {
            let Call { func, args, keywords } = &**call;
            [func].into_iter().chain(args).chain(keywords.iter().map(|keyword| &keyword.value)).for_each(visit);
        }
        ExprKind::FormattedValue { value, format_spec, .. } => {
            [&**value].into_iter().chain(format_spec.as_deref()).for_each(visit);
        }
        ExprKind::Slice { lower, upper, step } => {
            [lower, upper, step].into_iter().filter_map(Option::as_deref).for_each(visit);
        }
        ExprKind::Constant(_) | ExprKind::Name { .. } => {}
    }
}

fn of_item<'t, 'a>(item: &'t DictItem<'a>) -> impl Iterator<Item = &'t Expr<'a>> {
    item.key.iter().chain([&item.value])
}

fn of_clause<'t, 'a>(clause: &'t Comprehension<'a>) -> impl Iterator<Item = &'t Expr<'a>> {
    [&clause.target, &clause.iter].into_iter().chain(&clause.ifs)
}

fn of_parameters<'t, 'a>(parameters: &'t Parameters<'a>) -> impl Iterator<Item = &'t Expr<'a>> {
    let Parameters { posonlyargs, args, vararg, kwonlyargs, kwarg } = parameters;
    let all = posonlyargs.iter().chain(args).chain(vararg.as_deref()).chain(kwonlyargs).chain(kwarg.as_deref());
    all.flat_map(|parameter| parameter.annotation.as_deref().into_iter().chain(parameter.default.as_deref()))
}

fn of_pattern<'t, 'a>(kind: &'t PatternKind<'a>, found: &mut Vec<Node<'t, 'a>>) {
    match kind {
        PatternKind::Value(value) => found.push(Node::Expr(value)),
        PatternKind::Sequence(patterns) | PatternKind::Or(patterns) => found.extend(patterns.iter().map(Node::Pattern)),
        PatternKind::Mapping { items, .. } => {
            found.extend(items.iter().flat_map(|(key, pattern)| [Node::Expr(key), Node::Pattern(pattern)]));
        }
        PatternKind::Class { cls, patterns, keywords } => {
            found.push(Node::Expr(cls));
            found.extend(patterns.iter().chain(keywords.iter().map(|(_, pattern)| pattern)).map(Node::Pattern));
        }
        PatternKind::As { pattern, .. } => found.extend(pattern.as_deref().map(Node::Pattern)),
        PatternKind::Singleton(_) | PatternKind::Star(_) => {}
    }
}
