//! Arguments, parameters and those of a class pattern. The grammar takes them in any order, so that a wrong
//! one gets a message of its own.

use crate::ast::{Expr, ExprKind, Keyword, Parameter, Parameters, Pattern, PatternKind, Span};
use crate::nodes::Checked;
use sdt_runtime::at;

#[derive(Default)]
pub struct Arguments<'a> {
    pub args: Vec<Expr<'a>>,
    pub keywords: Vec<Keyword<'a>>,
    has_mapping: bool,
}

impl<'a> Arguments<'a> {
    pub fn with_positional(mut self, argument: Expr<'a>) -> Checked<Self> {
        let is_starred = matches!(argument.kind, ExprKind::Starred { .. });
        if self.has_mapping {
            return Err(at(argument.span, "only keyword arguments can follow one with `**`"));
        } else if !(self.keywords.is_empty() || is_starred) {
            return Err(at(argument.span, "a positional argument follows a keyword argument"));
        }
        self.args.push(argument);
        Ok(self)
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

pub fn parameters(formals: Vec<Formal<'_>>) -> Checked<Parameters<'_>> {
    let (mut all, mut star, mut has_default) = (Parameters::default(), None, false);
    for formal in formals {
        if let Some(kwarg) = all.kwarg {
            return Err(at(kwarg.span, "no parameter can follow this one"));
        }
        match formal {
            Formal::Named(parameter) if star.is_some() => all.kwonlyargs.push(parameter),
            Formal::Named(Parameter { default: None, span, .. }) if has_default => {
                return Err(at(span, "a parameter without a default follows one that has a default"));
            }
            Formal::Named(parameter) => {
                has_default = parameter.default.is_some();
                all.args.push(parameter);
            }
            Formal::Slash(span) if star.is_some() || all.args.is_empty() || !all.posonlyargs.is_empty() => {
                return Err(at(span, "`/` stands once, after a parameter and before any `*`"));
            }
            Formal::Slash(_) => all.posonlyargs = std::mem::take(&mut all.args),
            Formal::Star(span, _) if star.is_some() => return Err(at(span, "`*` stands only once")),
            Formal::Star(span, parameter) => (star, all.vararg) = (Some(span), parameter.map(Box::new)),
            Formal::DoubleStar(parameter) => all.kwarg = Some(Box::new(parameter)),
        }
    }
    match star.filter(|_| all.vararg.is_none() && all.kwonlyargs.is_empty()) {
        Some(span) => Err(at(span, "a named parameter must follow a bare `*`")),
        None => Ok(all),
    }
}

pub fn class_pattern<'a>(cls: Expr<'a>, arguments: Vec<(Option<&'a str>, Pattern<'a>)>) -> Checked<PatternKind<'a>> {
    let (mut patterns, mut keywords) = (Vec::new(), Vec::new());
    for (name, pattern) in arguments {
        match name {
            // CPython reads it as one more wildcard, and then fails on the `=`.
            Some("_") if keywords.is_empty() && !patterns.is_empty() => {
                return Err(at(pattern.span, "`_` cannot be the first keyword after a positional pattern"));
            }
            Some(name) => keywords.push((name, pattern)),
            None if keywords.is_empty() => patterns.push(pattern),
            None => return Err(at(pattern.span, "a positional pattern follows a keyword pattern")),
        }
    }
    Ok(PatternKind::Class { cls: Box::new(cls), patterns, keywords })
}
