//! An error with its source line and a caret.

use super::error::{Error, Opened, escape, is_control};
use super::fix::Fix;
use alloc::{borrow::Cow, format, string::String};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use core::ops::Range;

impl<E> Error<E> {
    /// The error as rustc would show it: the message, `name:line:column`, the source line and a
    /// caret under the span. `input` is the text that was parsed and `name` is its file name.
    ///
    /// Needs the `snippet` feature.
    pub fn snippet(&self, name: &str, input: &str) -> String {
        // The mark takes no column, here as in `Error::column`.
        let text = input.strip_prefix('\u{feff}').unwrap_or(input);
        // A user's lexer may give any span, and the renderer panics on a bad one.
        let clamp = |offset: usize| {
            let offset = offset.saturating_sub(input.len() - text.len()).min(text.len());
            (0..=offset).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
        };
        self.render_escaped(name, text, &clamp)
    }

    /// [`Self::snippet`] for a grammar with `input [u8];`. Bytes that are no UTF-8 are shown as `�`.
    ///
    /// Needs the `snippet` feature.
    pub fn snippet_of_bytes(&self, name: &str, input: &[u8]) -> String {
        let text = String::from_utf8_lossy(input);
        let shifted = |offset: usize| {
            let offset = String::from_utf8_lossy(&input[..offset.min(input.len())]).len().min(text.len());
            (0..=offset).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
        };
        self.render_escaped(name, &text, &shifted)
    }

    /// `place` turns an offset in the input into one in `text`.
    fn render_escaped(&self, name: &str, text: &str, place: &dyn Fn(usize) -> usize) -> String {
        if !text.contains(needs_escape) {
            return self.render(name, text, place);
        }
        let rendered = self.render(name, &escaped(text), &|offset| escaped(&text[..place(offset)]).len());
        // The renderer counts the characters of an escape as columns.
        let before = &text[..place(self.span().start)];
        let (line, start) = (before.matches('\n').count() + 1, before.rsplit('\n').next().unwrap_or_default());
        let heading = |start: &str| format!("--> {name}:{line}:{}\n", start.chars().count() + 1);
        rendered.replacen(&heading(&escaped(start)), &heading(start), 1)
    }

    fn render(&self, name: &str, text: &str, place: &dyn Fn(usize) -> usize) -> String {
        let placed = |span: Range<usize>| place(span.start)..place(span.end).max(place(span.start));
        let span = placed(self.span());
        let annotation = AnnotationKind::Primary.span(span.clone()).label(self.expectation());
        // The renderer knows no empty last line, and would point at the end of the line before.
        let shown = if span.start == text.len() && text.ends_with('\n') {
            Cow::Owned([text, " "].concat())
        } else {
            Cow::Borrowed(text)
        };
        // Under a fix that leaves it open, the opener is beside the point.
        let opened =
            self.0.opened.filter(|opened| self.fix().is_none_or(|fix| fix.first_inserted == Some(opened.closer)));
        let opened = opened.map(|Opened { span, closer }| {
            AnnotationKind::Context.span(placed(span.range())).label(format!("to be closed by {closer}"))
        });
        let is_at_error = |fix: &&Fix| {
            let between = text.get(placed(fix.span()).start..span.start);
            between.is_some_and(|between| between.trim_matches([' ', '\t']).is_empty())
        };
        let help = self.fix().filter(is_at_error).map(|fix| Level::HELP.message(&fix.advice));
        let elsewhere = self.fix().filter(|_| help.is_none());
        let elsewhere = elsewhere
            .map(|fix| AnnotationKind::Context.span(placed(fix.span())).label(format!("help: {}", fix.advice)));
        let source =
            Snippet::source(shown).path(name).annotation(annotation).annotations(opened.into_iter().chain(elsewhere));
        Renderer::plain().render(&[Level::ERROR.primary_title(&self.0.message).element(source).elements(help)])
    }
}

/// The renderer has a picture for each control character of ASCII, and passes the others on.
fn needs_escape(character: char) -> bool {
    !character.is_ascii() && is_control(character)
}

fn escaped(text: &str) -> String {
    escape(text, needs_escape)
}
