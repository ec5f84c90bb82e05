//! Lines and columns for the messages that do not come from the parser.

/// Finds the lines and columns of offsets that come in ascending order, in one pass.
pub struct Positions<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len(), line: 1, column: 1 }
    }

    /// `line:column`.
    pub fn at(&mut self, offset: usize) -> String {
        for character in self.text[self.offset..offset.max(self.offset)].chars() {
            (self.line, self.column) =
                if character == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        }
        self.offset = offset.max(self.offset);
        format!("{}:{}", self.line, self.column)
    }
}
