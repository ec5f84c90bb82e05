//! Between offsets in bytes and the protocol's lines and UTF-16 columns.

use lsp_types::Position;
use std::ops::Range;

/// An index of one text.
pub struct Positions {
    /// Without their line breaks. There is at least one.
    lines: Vec<Range<usize>>,
    /// For each character outside ASCII: its end, and how many more bytes than UTF-16 units the text has up to there.
    /// Counting along the line instead would be quadratic for a long line with many errors.
    surplus: Vec<(usize, usize)>,
}

impl Positions {
    pub fn new(text: &str) -> Self {
        let (mut lines, mut start) = (Vec::new(), 0);
        for (end, _) in text.match_indices(['\r', '\n']) {
            // The second half of a CRLF lies before `start`.
            if end >= start {
                lines.push(start..end);
                start = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
            }
        }
        lines.push(start..text.len());

        let (mut surplus, mut total) = (Vec::new(), 0);
        for (at, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
            total += character.len_utf8() - character.len_utf16();
            surplus.push((at + character.len_utf8(), total));
        }
        Self { lines, surplus }
    }

    fn units_before(&self, offset: usize) -> usize {
        let passed = &self.surplus[..self.surplus.partition_point(|&(end, _)| end <= offset)];
        offset - passed.last().map_or(0, |&(_, total)| total)
    }

    /// The middle of a CRLF has no position, and counts as the end of its line.
    pub fn position(&self, offset: usize) -> Position {
        let number = self.lines.partition_point(|line| line.start <= offset) - 1;
        let line = &self.lines[number];
        let column = self.units_before(offset.min(line.end)) - self.units_before(line.start);
        Position::new(number.try_into().unwrap_or(u32::MAX), column.try_into().unwrap_or(u32::MAX))
    }

    /// `None` past the last line of `text`, which must be the text of this index. As the protocol asks, a column past
    /// the end of its line means that end.
    pub fn offset(&self, text: &str, position: Position) -> Option<usize> {
        let line = self.lines.get(position.line as usize)?;
        let mut units = 0;
        let within = text[line.clone()].find(|character: char| {
            units += character.len_utf16();
            units > position.character as usize
        });
        Some(line.start + within.unwrap_or(line.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_units_and_any_break_ends_a_line() {
        let text = "\u{feff}aé😀b\r\n€c\rd\n\re";
        let positions = Positions::new(text);
        for (letter, line, column) in [('a', 0, 1), ('b', 0, 5), ('c', 1, 1), ('d', 2, 0), ('e', 4, 0)] {
            let (offset, position) = (text.find(letter).unwrap(), Position::new(line, column));
            assert_eq!(positions.position(offset), position);
            assert_eq!(positions.offset(text, position), Some(offset));
        }
    }

    #[test]
    fn places_that_do_not_exist_move_back() {
        let text = "😀\r\nx";
        let positions = Positions::new(text);
        assert_eq!(positions.position(5), Position::new(0, 2));
        assert_eq!(positions.offset(text, Position::new(0, 1)), Some(0));
        assert_eq!(positions.offset(text, Position::new(0, u32::MAX)), Some(4));
        assert_eq!(positions.offset(text, Position::new(2, 0)), None);
    }
}
