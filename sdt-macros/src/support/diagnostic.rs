//! Errors and warnings as plain values.

use super::tokens::place_of;
use proc_macro2::{Ident, Span, TokenTree};
use std::collections::HashSet;

/// A run of the user's tokens. Stable Rust cannot join spans, so it keeps both ends.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    pub first: Span,
    pub last: Span,
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

impl Location {
    pub fn of(tokens: &[TokenTree]) -> Option<Self> {
        Some(Self { first: tokens.first()?.span(), last: tokens.last()?.span() })
    }

    pub fn to(self, end: impl Into<Self>) -> Self {
        Self { first: self.first, last: end.into().last }
    }

    /// Only the compiler knows lines; in unit tests it is 0.
    pub fn line(self) -> usize {
        if proc_macro::is_available() { self.first.unwrap().line() } else { 0 }
    }
}

#[derive(Clone, Debug)]
pub enum Remark {
    Note(String),
    Help(String),
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub location: Location,
    pub message: String,
    pub remarks: Vec<Remark>,
}

impl Diagnostic {
    pub fn new(location: impl Into<Location>, message: impl Into<String>) -> Self {
        Self { location: location.into(), message: message.into(), remarks: Vec::new() }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.remarks.push(Remark::Note(note.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.remarks.push(Remark::Help(help.into()));
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WarningKind {
    UnreachableNonterminal,
    UnusedToken,
    UnusedFragment,
    UnusedPrecedence,
    AmbiguousName,
    OutOfOrder,
    SwallowedToken,
    ShadowedToken,
    MissingLine,
    DeadProduction,
    IdleYields,
    SharedCell,
    EarlyDrop,
    HeldLock,
    EarlyCondition,
}

#[derive(Clone, Debug)]
pub struct Warning {
    pub span: Span,
    pub kind: WarningKind,
    pub message: String,
}

#[derive(Clone)]
pub enum CellHolder {
    Parameter(Ident),
    /// By their positions in the grammar, and in the production's code.
    Value {
        production: usize,
        value: usize,
    },
}

/// A warning that is due if the type of `holder` has a cell, which only rustc knows.
#[derive(Clone)]
pub struct CellWarning {
    pub holder: CellHolder,
    pub warning: Warning,
}

impl CellWarning {
    /// For what would be `error` if the spelling of the type showed a cell.
    pub fn new(holder: CellHolder, error: &Diagnostic) -> Self {
        let remarks = error.remarks.iter().map(|(Remark::Note(text) | Remark::Help(text))| format!("; {text}"));
        let message = format!("{} through a cell{}", error.message, remarks.collect::<String>());
        let warning = Warning { span: error.location.first, kind: WarningKind::SharedCell, message };
        Self { holder, warning }
    }
}

#[derive(Clone, Default)]
pub struct Diagnostics {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Warning>,
    pub cell_warnings: Vec<CellWarning>,
}

impl Diagnostics {
    pub fn error(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    /// Keeps the first of those that differ only in which instance of a rule they are about.
    pub fn merge_instances(&mut self) {
        let key = |span: Span, message: &str| {
            let is_instance = |part: &str| part.contains('<') && !part.starts_with('"');
            let names = message.split('`').enumerate().filter(|(index, part)| index % 2 == 0 || !is_instance(part));
            (place_of(span), names.map(|(_, part)| part).collect::<String>())
        };
        let mut seen = HashSet::new();
        self.errors.retain(|error| seen.insert(key(error.location.first, &error.message)));
        self.warnings.retain(|warning| seen.insert(key(warning.span, &warning.message)));
    }

    /// Keeps the error of `result`, if it has one.
    pub fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.error(error)).ok()
    }

    /// Runs `check`, and gives its result unless it reported an error.
    pub fn clean<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let before = self.errors.len();
        let result = check(self);
        (self.errors.len() == before).then_some(result)
    }
}
