//! How deep a line is, and the blocks that are open. The rules are those of Python's reference.

use crate::source::input::first_character;
use crate::source::work;
use alloc::vec::Vec;
use core::cmp::Ordering;

const TAB_STOP: usize = 8;

/// The blanks that start a line, measured in two ways. Two lines can be compared only if both agree,
/// since their order would otherwise depend on how wide a tab is.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Width {
    columns: usize,
    pub characters: usize,
}

impl Width {
    /// That of the line in which `offset` lies, if only a few spaces come before it and a token starts there.
    #[inline(always)]
    pub fn before(input: &[u8], offset: usize) -> Option<Self> {
        let (before, [b'!'..=127, ..]) = input.split_at_checked(offset)? else { return None };
        let mut spaces = 0;
        for chunk in before.as_rchunks::<16>().1.iter().rev().take(4) {
            let run = (u128::from_le_bytes(*chunk) ^ u128::from_le_bytes([b' '; 16])).leading_zeros() as usize / 8;
            spaces += run;
            if let Some(&byte) = chunk.get(15usize.wrapping_sub(run)) {
                return (byte == b'\n').then_some(Self { columns: spaces, characters: spaces });
            }
        }
        None
    }

    pub fn of(mut line: &[u8]) -> Self {
        let mut width = Self::default();
        loop {
            let Self { columns, characters } = width;
            let blank = match line.first() {
                Some(&byte @ (b' ' | b'\t' | b'\x0c')) => Some(char::from(byte)),
                Some(128..) => first_character(line).filter(|character| character.is_whitespace()),
                _ => None,
            };
            let Some(blank) = blank else { return width };
            work::count(1);
            width = match blank {
                '\x0c' => Self::default(),
                '\t' => Self { columns: (columns / TAB_STOP + 1) * TAB_STOP, characters: characters + 1 },
                _ => Self { columns: columns + 1, characters: characters + 1 },
            };
            line = &line[blank.len_utf8()..];
        }
    }
}

/// What is wrong with the indentation of a line.
#[derive(Clone, Copy)]
pub(super) enum Misalignment {
    NoSuchLevel,
    MixedTabs,
}

impl Misalignment {
    pub fn message(self) -> &'static str {
        match self {
            Self::NoSuchLevel => "this dedent matches no open level of indentation",
            Self::MixedTabs => "the tabs and spaces of this indentation cannot be compared with those above",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Block {
    width: Width,
    /// Where its `Indent` stands. `None` if recovery has dropped that, so that it gets no `Dedent` either.
    indent: Option<usize>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Blocks(Vec<Block>);

impl Blocks {
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn innermost(&self) -> Width {
        self.0.last().map_or(Width::default(), |block| block.width)
    }

    pub fn open(&mut self, width: Width, indent: Option<usize>) {
        self.0.push(Block { width, indent });
    }

    pub fn close(&mut self) {
        self.0.pop();
    }

    /// Whether `repair` has opened the innermost block, which is then no deeper than the one around it.
    #[inline]
    pub fn is_innermost_inserted(&self) -> bool {
        self.0.split_last().is_some_and(|(block, outer)| {
            block.indent.is_some() && block.width == outer.last().map_or(Width::default(), |outer| outer.width)
        })
    }

    /// The parser has left its innermost block by an inserted `Dedent`, so no line gives it another.
    pub fn close_early(&mut self) {
        if self.is_innermost_inserted() {
            self.close();
        } else if let Some(block) = self.0.iter_mut().rfind(|block| block.indent.is_some()) {
            block.indent = None;
        }
    }

    /// How a line of this `width` lies to the innermost block, once the blocks that it ends without a
    /// `Dedent` are closed.
    pub fn place(&mut self, width: Width) -> Result<Ordering, Misalignment> {
        let enclosing = self.0.partition_point(|block| block.width.columns <= width.columns);
        let level = enclosing.checked_sub(1).map_or(Width::default(), |index| self.0[index].width);
        let order = width.columns.cmp(&level.columns);
        if order.is_gt() && enclosing < self.0.len() {
            let is_mixed = width.characters >= self.0[enclosing].width.characters;
            return Err(if is_mixed { Misalignment::MixedTabs } else { Misalignment::NoSuchLevel });
        } else if order != width.characters.cmp(&level.characters) {
            return Err(Misalignment::MixedTabs);
        }
        while self.0.len() > enclosing && self.0.pop_if(|block| block.indent.is_none()).is_some() {}
        Ok(if self.0.len() > enclosing { Ordering::Less } else { order })
    }

    /// Recovery has popped the tokens from `lost` on.
    pub fn abandon(&mut self, lost: usize) {
        let blocks = self.0.iter_mut().rev().take_while(|block| block.indent.is_none_or(|indent| indent >= lost));
        blocks.for_each(|block| block.indent = None);
    }
}
