//! An open file and its parse.

use crate::lua;
use crate::positions::Positions;
use lsp_types::Position;
use std::ops::Range;

/// Its offsets, like those of its tree and its errors, count from the start of [`Self::code`].
pub struct Document {
    text: String,
    code_start: usize,
    positions: Positions,
    pub tree: lua::Node,
    pub errors: Vec<lua::Error>,
}

impl Document {
    pub fn new(text: String) -> Self {
        let code_start = lua::code_start(&text);
        let (tree, errors, _) = lua::parse(&text[code_start..]);
        Self { positions: Positions::new(&text), text, code_start, tree, errors }
    }

    /// The text after any byte-order mark and `#!` line.
    pub fn code(&self) -> &str {
        &self.text[self.code_start..]
    }

    pub fn range(&self, span: impl Into<Range<usize>>) -> lsp_types::Range {
        let (span, position) = (span.into(), |offset| self.positions.position(self.code_start + offset));
        lsp_types::Range::new(position(span.start), position(span.end))
    }

    /// `None` outside the code.
    pub fn offset(&self, position: Position) -> Option<usize> {
        let is_on_shebang = position.line == 0 && self.text[..self.code_start].contains('#');
        self.positions.offset(&self.text, position).filter(|_| !is_on_shebang)?.checked_sub(self.code_start)
    }
}
