//! F-strings. Python 3.11 finds the end of one first, as for any string, so one that is parsed to a later end is refused.

use crate::ast::{Constant, Expr, ExprKind, Span};
use crate::literals::{Opening, inside_length};
use crate::nodes::{Checked, Report, constant, node, or_report};
use crate::outline::Outline;
use std::borrow::Cow;

/// The f-strings that are open, each with its quotes.
#[derive(Default)]
pub struct OpenStrings<'a>(Vec<(Opening, &'a str)>);

impl<'s> OpenStrings<'s> {
    /// `start` has the letters and the quotes.
    pub fn open(&mut self, start: &'s str) {
        let opening = Opening::of(start);
        self.0.push((opening, &start[opening.letters..]));
    }

    /// `whole` is the f-string as it has been parsed.
    pub fn close(&mut self, whole: &str, report: Report<'_>) {
        // Quotes that `repair` has inserted have no text.
        let Some((opening, quotes)) = self.0.pop().filter(|(_, quotes)| !quotes.is_empty() && whole.ends_with(quotes))
        else {
            return;
        };
        let rest = whole.get(opening.letters + opening.quotes..).unwrap_or_default();
        match inside_length(rest.as_bytes(), quotes.as_bytes()) {
            Some(length) if length + quotes.len() == rest.len() => {}
            Some(_) => report("this f-string ends inside one of its fields".into()),
            None => report("unterminated f-string".into()),
        }
    }

    pub fn is_closed_by(&self, quotes: &str) -> bool {
        self.0.last().is_some_and(|(_, own)| *own == quotes)
    }

    pub fn is_long(&self) -> bool {
        self.0.last().is_some_and(|(opening, _)| opening.quotes > 1)
    }

    pub fn is_raw(&self) -> bool {
        self.0.last().is_some_and(|(opening, _)| opening.is_raw)
    }

    pub fn text<'a>(&self, span: Span, text: &'a str, report: Report<'_>) -> Expr<'a> {
        let decoded = self.0.last().map_or(Ok(text.as_bytes().into()), |(opening, _)| opening.decode(text));
        constant(span, or_report(decoded.map(Constant::Str), report))
    }
}

/// Checks the `value` of a field. `shown` is its text, with the `=` if it has one.
pub fn check_field(shown: &str, value: &Expr<'_>, report: Report<'_>) {
    let problem = if shown.contains('\\') {
        "the expression of an f-string cannot hold a backslash"
    } else if Outline::new(shown).any(|(byte, depth)| byte == b'#' || (byte, depth) == (b':', 0)) {
        "the expression of an f-string cannot hold a comment, or a `lambda` without parentheses"
    } else if matches!(value.kind, ExprKind::Starred { .. }) {
        "the expression of an f-string cannot be starred"
    } else {
        return;
    };
    report(problem.into());
}

/// The parts for `{value=!conversion:format_spec}`. `shown` is as for [`check_field`], if there is a `=`.
pub fn field<'a>(
    span: Span,
    value: Expr<'a>,
    shown: Option<&'a str>,
    conversion: Option<&str>,
    format_spec: Option<Expr<'a>>,
) -> Checked<Expr<'a>> {
    let conversion = conversion.and_then(|text| text.chars().last());
    let conversion = conversion.or(shown.filter(|_| format_spec.is_none()).map(|_| 'r'));
    let kind = ExprKind::FormattedValue { value: value.into(), conversion, format_spec: format_spec.map(Box::new) };
    let label = shown.map(|text| constant(span.clone(), Constant::Str(text.replace('\r', "").into_bytes().into())));
    joined(span.clone(), label.into_iter().chain([node(span, kind)?]))
}

/// A `JoinedStr` of `parts`, in which no two texts are next to each other.
pub fn joined<'a>(span: Span, parts: impl IntoIterator<Item = Expr<'a>>) -> Checked<Expr<'a>> {
    let mut values = Vec::new();
    parts.into_iter().for_each(|part| add(&mut values, part));
    node(span, ExprKind::JoinedStr(values))
}

fn add<'a>(values: &mut Vec<Expr<'a>>, part: Expr<'a>) {
    match (values.last_mut(), part.kind) {
        (_, ExprKind::JoinedStr(inner)) => inner.into_iter().for_each(|part| add(values, part)),
        (_, ExprKind::Constant(Constant::Str(text))) if text.is_empty() => {}
        (
            Some(Expr { kind: ExprKind::Constant(Constant::Str(before)), span, .. }),
            ExprKind::Constant(Constant::Str(text)),
        ) => {
            before.to_mut().extend_from_slice(&text);
            span.end = part.span.end;
        }
        (_, kind) => values.push(Expr { kind, ..part }),
    }
}

/// Two or more strings side by side.
pub fn concatenated<'a>(span: Span, strings: Vec<Expr<'a>>, report: Report<'_>) -> Checked<Expr<'a>> {
    let is_bytes = |string: &Expr<'_>| matches!(string.kind, ExprKind::Constant(Constant::Bytes(_)));
    let are_bytes = strings.iter().all(is_bytes);
    if !are_bytes && strings.iter().any(is_bytes) {
        report("bytes cannot be joined to a string".into());
    }
    let mut whole = Vec::new();
    for string in &strings {
        let ExprKind::Constant(Constant::Str(part) | Constant::Bytes(part)) = &string.kind else {
            return joined(span, strings);
        };
        whole.extend_from_slice(part);
    }
    Ok(constant(span, if are_bytes { Constant::Bytes } else { Constant::Str }(Cow::Owned(whole))))
}
