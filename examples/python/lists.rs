//! Arguments, parameters and those of a class pattern. The grammar takes them in any order, so that a wrong
//! one gets a message of its own.

use crate::ast::{Expr, ExprKind, Keyword, Parameter, Parameters, Pattern, PatternKind, Span};
use crate::nodes::Report;
use sdt_runtime::at;

#[derive(Default)]
pub struct Arguments<'a> {
    pub args: Vec<Expr<'a>>,
    pub keywords: Vec<Keyword<'a>>,
    has_mapping: bool,
}

impl<'a> Arguments<'a> {
    pub fn with_positional(mut self, argument: Expr<'a>, report: Report<'_>) -> Self {
        let is_starred = matches!(argument.kind, ExprKind::Starred { .. });
        if self.has_mapping {
            report(at(argument.span.clone(), "only keyword arguments can follow one with `**`"));
        } else if !(self.keywords.is_empty() || is_starred) {
            report(at(argument.span.clone(), "a positional argument follows a keyword argument"));
        }
        self.args.push(argument);
        self
    }

    pub fn with_keyword(mut self, keyword: Keyword<'a>) -> Self {
        self.has_mapping |= keyword.arg.is_none();
        self.keywords.push(keyword);
        self
    }
}

pub enum Formal<'a> {
    Named(Parameter<'a>),
    Slash(Span),
    Star(Span, Option<Parameter<'a>>),
    DoubleStar(Parameter<'a>),
}

pub fn parameters<'a>(formals: Vec<Formal<'a>>, report: Report<'_>) -> Parameters<'a> {
    let (mut all, mut star, mut has_default) = (Parameters::default(), None, false);
    for formal in formals {
        if let Some(kwarg) = all.kwarg.take() {
            report(at(kwarg.span, "no parameter can follow this one"));
        }
        match formal {
            Formal::Named(parameter) if star.is_some() => all.kwonlyargs.push(parameter),
            Formal::Named(parameter) => {
                if has_default && parameter.default.is_none() {
                    report(at(parameter.span.clone(), "a parameter without a default follows one that has a default"));
                }
                has_default = parameter.default.is_some();
                all.args.push(parameter);
            }
            Formal::Slash(span) if star.is_some() || all.args.is_empty() || !all.posonlyargs.is_empty() => {
                report(at(span, "`/` stands once, after a parameter and before any `*`"));
            }
            Formal::Slash(_) => all.posonlyargs = std::mem::take(&mut all.args),
            Formal::Star(span, _) if star.is_some() => report(at(span, "`*` stands only once")),
            Formal::Star(span, parameter) => (star, all.vararg) = (Some(span), parameter.map(Box::new)),
            Formal::DoubleStar(parameter) => all.kwarg = Some(Box::new(parameter)),
        }
    }
    if let Some(span) = star.filter(|_| all.vararg.is_none() && all.kwonlyargs.is_empty()) {
        report(at(span, "a named parameter must follow a bare `*`"));
    }
    all
}

pub fn class_pattern<'a>(
    cls: Expr<'a>,
    arguments: Vec<(Option<&'a str>, Pattern<'a>)>,
    report: Report<'_>,
) -> PatternKind<'a> {
    let (mut patterns, mut keywords) = (Vec::new(), Vec::new());
    for (name, pattern) in arguments {
        match name {
            // CPython reads it as one more wildcard, and then fails on the `=`.
            Some("_") if keywords.is_empty() && !patterns.is_empty() => {
                report(at(pattern.span, "`_` cannot be the first keyword after a positional pattern"));
            }
            Some(name) => keywords.push((name, pattern)),
            None if keywords.is_empty() => patterns.push(pattern),
            None => report(at(pattern.span, "a positional pattern follows a keyword pattern")),
        }
    }
    PatternKind::Class { cls: Box::new(cls), patterns, keywords }
}
