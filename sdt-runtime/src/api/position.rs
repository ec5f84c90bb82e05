//! Lines and columns.

#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    /// Bytes that are no UTF-8 take a column for each replacement character that would stand for them.
    pub(crate) fn advanced(self, bytes: &[u8]) -> Self {
        let width = |line: &[u8]| -> usize {
            line.utf8_chunks()
                .map(|chunk| chunk.valid().chars().count() + usize::from(!chunk.invalid().is_empty()))
                .sum()
        };
        match bytes.iter().rposition(|&byte| byte == b'\n') {
            Some(last) => Self {
                line: self.line + bytes.iter().filter(|&&byte| byte == b'\n').count(),
                column: 1 + width(&bytes[last + 1..]),
            },
            None => Self { column: self.column + width(bytes), ..self },
        }
    }
}
