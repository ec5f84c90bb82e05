//! The lines that the program prints.

use crate::ast::{Constant, ExprKind, PatternKind, Span, Stmt, StmtKind};
use crate::children::{Node, walk};
use std::fmt::Write;

/// `Kind line:column-line:column` for each node. Lines count from 1, and columns are bytes from 0.
pub fn listing(source: &str, module: &[Stmt<'_>], with_details: bool) -> String {
    let line_starts: Vec<usize> = [0].into_iter().chain(source.match_indices('\n').map(|it| it.0 + 1)).collect();
    let position = |offset: usize| {
        let line = line_starts.partition_point(|&start| start <= offset);
        format!("{line}:{}", offset - line_starts[line - 1])
    };
    let mut out = String::new();
    walk(module, |node| {
        let (kind, span) = kind_and_span(node);
        let details = match node {
            Node::Expr(expr) if with_details => details(&expr.kind).map(|details| format!(" {details}")),
            _ => None,
        };
        out += &format!("{kind} {}-{}{}\n", position(span.start), position(span.end), details.unwrap_or_default());
    });
    out
}

pub fn kind_and_span<'t>(node: Node<'t, '_>) -> (&'static str, &'t Span) {
    match node {
        Node::Stmt(stmt) => (statement_name(&stmt.kind), &stmt.span),
        Node::Expr(expr) => (expression_name(&expr.kind), &expr.span),
        Node::Pattern(pattern) => (pattern_name(&pattern.kind), &pattern.span),
    }
}

/// The name, operator or value. Numbers and strings are in hexadecimal, so that they compare exactly.
fn details(kind: &ExprKind<'_>) -> Option<String> {
    Some(match kind {
        ExprKind::Name { id: name, ctx } | ExprKind::Attribute { attr: name, ctx, .. } => format!("{name} {ctx:?}"),
        ExprKind::BoolOp { op, .. } => format!("{op:?}"),
        ExprKind::BinOp { op, .. } => format!("{op:?}"),
        ExprKind::UnaryOp { op, .. } => format!("{op:?}"),
        ExprKind::Compare { comparators, .. } => comparators.iter().map(|it| format!("{:?}", it.0) + ",").collect(),
        ExprKind::Constant(constant) => value(constant),
        ExprKind::JoinedStr(parts) => parts.iter().filter_map(|part| Some(details(&part.kind)? + ",")).collect(),
        ExprKind::FormattedValue { value, conversion, format_spec } => {
            let spec = format_spec.as_ref().and_then(|spec| details(&spec.kind)).unwrap_or_default();
            format!("{{{}!{}:{spec}}}", expression_name(&value.kind), conversion.map(String::from).unwrap_or_default())
        }
        _ => return None,
    })
}

fn value(constant: &Constant<'_>) -> String {
    let hexadecimal = |kind: &str, bytes: &[u8]| {
        bytes.iter().fold(format!("{kind}:"), |mut out, byte| {
            let _ = write!(out, "{byte:02x}");
            out
        })
    };
    match constant {
        Constant::None => "None".into(),
        Constant::Ellipsis => "Ellipsis".into(),
        Constant::Bool(value) => if *value { "True" } else { "False" }.into(),
        Constant::Int(value) => format!("int:{value:x}"),
        Constant::BigInt(limbs) => {
            let digits: Vec<String> = limbs.iter().rev().map(|limb| format!("{limb:08x}")).collect();
            format!("int:{}", digits.concat().trim_start_matches('0'))
        }
        Constant::Float(value) => hexadecimal("float", &value.to_be_bytes()),
        Constant::Imaginary(value) => hexadecimal("complex", &value.to_be_bytes()),
        Constant::Str(text) => hexadecimal("str", text),
        Constant::Bytes(bytes) => hexadecimal("bytes", bytes),
    }
}

/// A `match` that gives each listed variant its own name, after the arms in braces.
macro_rules! variant_name {
    ($value:expr, $ty:ident { $($first:tt)* } $prefix:literal $($variant:ident)*) => {
        match $value { $($first)* $($ty::$variant { .. } => concat!($prefix, stringify!($variant)),)* }
    };
}

fn statement_name(kind: &StmtKind<'_>) -> &'static str {
    variant_name!(kind, StmtKind {
        StmtKind::FunctionDef(function) if function.is_async => "AsyncFunctionDef",
        StmtKind::For { is_async: true, .. } => "AsyncFor",
        StmtKind::With { is_async: true, .. } => "AsyncWith",
        StmtKind::Try(parts) if parts.is_star => "TryStar",
    } "" FunctionDef ClassDef Return Delete Assign AugAssign AnnAssign For While If With Match Raise Try Assert Import
        ImportFrom Global Nonlocal Expr Pass Break Continue)
}

fn expression_name(kind: &ExprKind<'_>) -> &'static str {
    variant_name!(kind, ExprKind {} "" BoolOp NamedExpr BinOp UnaryOp Lambda IfExp Dict Set ListComp SetComp DictComp
        GeneratorExp Await Yield YieldFrom Compare Call FormattedValue JoinedStr Constant Attribute Subscript Starred
        Name List Tuple Slice)
}

fn pattern_name(kind: &PatternKind<'_>) -> &'static str {
    variant_name!(kind, PatternKind {} "Match" Value Singleton Sequence Mapping Class Star As Or)
}
