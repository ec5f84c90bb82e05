//! An error with its source line and a caret.

use super::error::{Error, ErrorKind, Opened, escape, is_control};
use super::fix::Fix;
use super::position::Position;
use alloc::{format, string::String, vec, vec::Vec};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use core::ops::Range;

/// How many bytes of a long line are kept on each side of a span. The renderer shows fewer.
const MARGIN: usize = 1024;

/// A span to be shown.
struct Mark {
    kind: AnnotationKind,
    span: Range<usize>,
    line: usize,
    label: Option<String>,
}

impl<E> Error<E> {
    /// The error as rustc would show it: the message, `name:line:column`, the source line and a
    /// caret under the span. `input` is the text that was parsed and `name` is its file name.
    ///
    /// Needs the `snippet` feature.
    pub fn snippet(&self, name: &str, input: &str) -> String {
        // The mark takes no column, here as in `Error::column`.
        let text = input.strip_prefix('\u{feff}').unwrap_or(input);
        self.render(name, text.as_bytes(), input.len() - text.len())
    }

    /// [`Self::snippet`] for a grammar with `input [u8];`. Bytes that are no UTF-8 are shown as `�`.
    ///
    /// Needs the `snippet` feature.
    pub fn snippet_of_bytes(&self, name: &str, input: &[u8]) -> String {
        self.render(name, input, 0)
    }

    /// `text` is the input from the offset `origin` on. Only what lies near a span is read, so that many errors take linear
    /// time.
    fn render(&self, name: &str, text: &[u8], origin: usize) -> String {
        // A user's lexer may give any span, and the renderer panics on a bad one.
        let place = |offset: usize| boundary(text, offset.saturating_sub(origin).min(text.len()));
        let placed = |span: Range<usize>| place(span.start)..place(span.end).max(place(span.start));
        let mut span = placed(self.span());
        let start = span.start;
        let position = self.0.position.unwrap_or_else(|| Position::START.advanced(&text[..start]));
        let line_at = |offset: usize| {
            let breaks = text[offset.min(start)..offset.max(start)].iter().filter(|&&byte| byte == b'\n').count();
            if offset < start { position.line.saturating_sub(breaks).max(1) } else { position.line + breaks }
        };
        // What is missing at the end of the input belongs to the last line that has any text.
        let filled = if start == text.len() { text.trim_ascii_end().len() } else { start };
        if self.kind() != ErrorKind::Action && text[filled..start].contains(&b'\n') {
            span = filled..filled;
        }
        let mark = |kind, span: Range<usize>, position: Option<Position>, label| Mark {
            kind,
            line: position.map_or_else(|| line_at(span.start), |it| it.line),
            span,
            label,
        };
        let mut marks = vec![mark(AnnotationKind::Primary, span.clone(), None, self.expectation())];
        // Under a fix that leaves it open, the opener is beside the point.
        let opened =
            self.0.opened.filter(|opened| self.fix().is_none_or(|fix| fix.first_inserted == Some(opened.closer)));
        marks.extend(opened.map(|Opened { span, position, closer }| {
            mark(AnnotationKind::Context, placed(span.range()), position, Some(format!("to be closed by {closer}")))
        }));
        let is_at_error = |fix: &&Fix| {
            let between = text.get(placed(fix.span()).start..span.start);
            between.is_some_and(|between| between.iter().all(|byte| b" \t".contains(byte)))
        };
        let help = self.fix().filter(is_at_error).map(|fix| Level::HELP.message(&fix.advice));
        marks.extend(self.fix().filter(|_| help.is_none()).map(|fix| {
            let (position, label) = (fix.earlier.and_then(|earlier| earlier.0), format!("help: {}", fix.advice));
            mark(AnnotationKind::Context, placed(fix.span()), position, Some(label))
        }));

        marks.sort_by_key(|mark| mark.span.start);
        let excerpts = marks.chunk_by(|one, next| next.span.start <= one.span.end + 2 * MARGIN).enumerate();
        let excerpts = excerpts.map(|(index, marks)| excerpt(text, marks).path((index == 0).then_some(name)));
        let title = Level::ERROR.primary_title(&self.0.message);
        let mut rendered = Renderer::plain().render(&[title.elements(excerpts).elements(help)]);
        // The renderer has seen only a part of the line, and counts the characters of an escape as columns.
        let arrow = format!("--> {name}:");
        if let Some(from) = rendered.find('\n').and_then(|at| Some(at + rendered[at..].find(&arrow)? + arrow.len())) {
            let to = rendered[from..].find('\n').map_or(rendered.len(), |length| from + length);
            rendered.replace_range(from..to, &format!("{}:{}", position.line, position.column));
        }
        rendered
    }
}

/// The lines of `marks`, of which there is at least one.
fn excerpt<'a>(text: &[u8], marks: &'a [Mark]) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let (first, last) = (marks[0].span.start, marks.iter().map(|mark| mark.span.end).max().unwrap_or_default());
    let (earliest, latest) =
        (boundary(text, first.saturating_sub(MARGIN)), boundary(text, text.len().min(last + MARGIN)));
    let start = text[earliest..first].iter().rposition(|&byte| byte == b'\n').map_or(earliest, |at| earliest + at + 1);
    let end = text[last..latest].iter().position(|&byte| byte == b'\n').map_or(latest, |at| last + at + 1);
    let mut source = shown(&text[start..end]);
    let place = |offset: usize| shown(&text[start..offset]).len();
    let annotation =
        |mark: &'a Mark| mark.kind.span(place(mark.span.start)..place(mark.span.end)).label(mark.label.as_deref());
    let annotations = Vec::from_iter(marks.iter().map(annotation));
    // The renderer knows no empty last line, and would point at the end of the line before.
    if marks.iter().any(|mark| mark.span.start == end) && (source.is_empty() || source.ends_with('\n')) {
        source.push(' ');
    }
    Snippet::source(source).line_start(marks[0].line).annotations(annotations)
}

/// The start of the character that `offset` lies in.
fn boundary(text: &[u8], offset: usize) -> usize {
    let cuts = |&start: &usize| {
        let first =
            text[start..text.len().min(start + 4)].utf8_chunks().next().and_then(|it| it.valid().chars().next());
        first.is_some_and(|character| start + character.len_utf8() > offset)
    };
    (offset.saturating_sub(3)..offset).find(cuts).unwrap_or(offset)
}

/// The renderer has a picture for each control character of ASCII, and passes the others on.
fn shown(bytes: &[u8]) -> String {
    escape(&String::from_utf8_lossy(bytes), |character| !character.is_ascii() && is_control(character))
}
