//! Errors as diagnostics, and their fixes as code actions.

use crate::document::Document;
use crate::lua::Error;
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString,
    Range, TextEdit, Uri, WorkspaceEdit,
};

pub fn diagnostics(document: &Document, uri: &Uri) -> Vec<Diagnostic> {
    document.errors.iter().map(|error| diagnostic(document, uri, error)).collect()
}

fn diagnostic(document: &Document, uri: &Uri, error: &Error) -> Diagnostic {
    let (code, help) = match error.action_error() {
        Some(mistake) => ("meaning", Some(mistake.help.clone())),
        None => ("syntax", error.fix().map(|fix| fix.to_string())),
    };
    let opened = error.opened().map(|span| DiagnosticRelatedInformation {
        message: format!("this `{}` is still open", &document.code()[span.clone()]),
        location: Location::new(uri.clone(), document.range(span)),
    });
    Diagnostic {
        range: document.range(error.span()),
        severity: Some(DiagnosticSeverity::ERROR),
        code: Some(NumberOrString::String(code.into())),
        message: format!("{}{}", error.message(), help.map(|help| format!("\nhelp: {help}")).unwrap_or_default()),
        related_information: opened.map(|opened| vec![opened]),
        ..Diagnostic::default()
    }
}

/// A fix may lie many lines before its error, so it is offered in both places.
pub fn quick_fixes(document: &Document, uri: &Uri, wanted: Range) -> Vec<CodeAction> {
    let touches = |range: Range| range.start <= wanted.end && wanted.start <= range.end;
    let quick_fix = |error: &Error| {
        let fix = error.fix()?;
        let edit = TextEdit::new(document.range(fix.span()), fix.text()?.to_string());
        (touches(edit.range) || touches(document.range(error.span()))).then(|| CodeAction {
            title: fix.to_string(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic(document, uri, error)]),
            edit: Some(WorkspaceEdit::new([(uri.clone(), vec![edit])].into())),
            ..CodeAction::default()
        })
    };
    document.errors.iter().filter_map(quick_fix).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use lsp_types::Position;

    fn range(line: u32, start: u32, end: u32) -> Range {
        Range::new(Position::new(line, start), Position::new(line, end))
    }

    fn uri() -> Uri {
        "file:///a.lua".parse().unwrap()
    }

    #[test]
    fn places_count_what_comes_before_the_code() {
        for (before, line, column) in [("\u{feff}", 0, 1), ("#!é\r\n", 1, 0), ("\u{feff}#!lua\r\r", 2, 0)] {
            let found = diagnostics(&Document::new(format!("{before}f'😀' break")), &uri());
            assert_eq!(found.len(), 1);
            assert_eq!(found[0].range, range(line, column + 6, column + 11));
            assert_eq!(found[0].message, "`break` outside a loop\nhelp: to leave a function, write `return`");
        }
    }

    #[test]
    fn a_fix_is_offered_at_its_own_place_and_at_its_error() {
        let document = Document::new("f(1\n\n\nlocal x".into());
        let found = diagnostics(&document, &uri());
        assert_eq!(found[0].related_information.as_ref().unwrap()[0].location.range, range(0, 1, 2));
        let count = |wanted| quick_fixes(&document, &uri(), wanted).len();
        assert_eq!([range(0, 3, 3), range(1, 0, 0), range(3, 2, 2), range(9, 0, 0)].map(count), [1, 0, 1, 0]);
    }
}
