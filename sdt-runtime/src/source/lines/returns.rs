//! Refuses input whose lines end with a lone carriage return.
//!
//! Skips would drop those as white space, or take all the rest for one comment, and the input would be read as one line.
//! They cannot count as line breaks either, since a pattern such as `#.*` does not stop at one.

use crate::api::span::Span;
use crate::source::input::Input;
use crate::source::text::Text;
use crate::values::index::Terminal;

/// Of input that has a carriage return and no line feed, but for the white space at its end.
#[derive(Clone, Copy)]
pub(super) struct LoneReturns {
    /// Where that white space starts.
    end: usize,
}

impl LoneReturns {
    /// Only the first line is searched, unless it has a lone carriage return.
    pub fn of(input: &[u8]) -> Option<Self> {
        let first = input.iter().position(|&byte| byte == b'\r' || byte == b'\n')?;
        let is_lone = input[first] == b'\r' && input.get(first + 1) != Some(&b'\n');
        let end = is_lone.then(|| input.trim_ascii_end().len())?;
        (!input.get(first..end)?.contains(&b'\n')).then_some(Self { end })
    }

    /// `found`, which `text` has read from the offset `from`, unless that has passed the end of a line.
    #[cold]
    pub fn check<I: Input + ?Sized>(
        self,
        text: &mut Text<'_, '_, I>,
        from: usize,
        found: (Terminal, Span),
    ) -> (Terminal, Span) {
        let (input, (terminal, span)) = (text.input().as_bytes(), found);
        let passed = match terminal {
            Terminal::BREAK => span.end,
            Terminal::INVALID => span.start + 1,
            // A string may hold one on purpose, but hardly where the input also ends with one. A token that ends with
            // one is the grammar's own way to end a line.
            _ if input.ends_with(b"\r") => span.start + input[span.range()].trim_ascii_end().len(),
            _ => span.start,
        };
        let lone = input.get(from..passed.min(self.end)).and_then(|it| it.iter().position(|&byte| byte == b'\r'));
        lone.map_or(found, |index| (Terminal::INVALID, text.reject_lone_return(from + index)))
    }
}
