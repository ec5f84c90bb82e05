//! An error with its source line and a caret.

use super::error::Error;
use alloc::{borrow::Cow, string::String};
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
        let span = self.span();
        self.render(name, text, clamp(span.start)..clamp(span.end.max(span.start)))
    }

    /// [`Self::snippet`] for a grammar with `input [u8];`. Bytes that are no UTF-8 are shown as `�`.
    ///
    /// Needs the `snippet` feature.
    pub fn snippet_of_bytes(&self, name: &str, input: &[u8]) -> String {
        let (text, span) = (String::from_utf8_lossy(input), self.span());
        let shifted = |offset: usize| {
            let offset = String::from_utf8_lossy(&input[..offset.min(input.len())]).len().min(text.len());
            (0..=offset).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
        };
        let start = shifted(span.start);
        self.render(name, &text, start..shifted(span.end).max(start))
    }

    fn render(&self, name: &str, text: &str, span: Range<usize>) -> String {
        let annotation = AnnotationKind::Primary.span(span.clone()).label(self.expectation());
        // The renderer knows no empty last line, and would point at the end of the line before.
        let shown = if span.start == text.len() && text.ends_with('\n') {
            Cow::Owned([text, " "].concat())
        } else {
            Cow::Borrowed(text)
        };
        let source = Snippet::source(shown).path(name).annotation(annotation);
        Renderer::plain().render(&[Level::ERROR.primary_title(&self.0.message).element(source)])
    }
}
