//! Many sets of terminals in one allocation.
//!
//! The loops index by hand because iterator chains are ten times slower unoptimised.

use super::cfg::TerminalIndex;
use super::index::Idx;
use std::marker::PhantomData;

#[derive(Clone)]
pub struct TerminalSets<I> {
    words: Vec<u64>,
    width: usize,
    rows: PhantomData<I>,
}

impl<I: Idx> TerminalSets<I> {
    pub fn new(rows: usize, terminals: usize) -> Self {
        let width = terminals.div_ceil(64);
        Self { words: vec![0; rows * width], width, rows: PhantomData }
    }

    pub fn row(&self, row: I) -> &[u64] {
        &self.words[row.index() * self.width..][..self.width]
    }

    pub fn contains(&self, row: I, terminal: TerminalIndex) -> bool {
        self.words[row.index() * self.width + terminal.index() / 64] >> (terminal.0 % 64) & 1 == 1
    }

    pub fn insert(&mut self, row: I, terminal: TerminalIndex) -> bool {
        let fresh = !self.contains(row, terminal);
        self.words[row.index() * self.width + terminal.index() / 64] |= 1 << (terminal.0 % 64);
        fresh
    }

    /// Adds `set` to `row`, and says whether that changed it.
    pub fn add(&mut self, row: I, set: &[u64]) -> bool {
        let (words, start) = (self.words.as_mut_slice(), row.index() * self.width);
        let (mut index, mut fresh) = (0, 0);
        while index < self.width {
            fresh |= set[index] & !words[start + index];
            words[start + index] |= set[index];
            index += 1;
        }
        fresh != 0
    }

    /// Adds the row `from` to the row `to`, and says whether that changed it.
    pub fn flow(&mut self, from: I, to: I) -> bool {
        let words = self.words.as_mut_slice();
        let (from, to) = (from.index() * self.width, to.index() * self.width);
        let (mut index, mut fresh) = (0, 0);
        while index < self.width {
            fresh |= words[from + index] & !words[to + index];
            words[to + index] |= words[from + index];
            index += 1;
        }
        fresh != 0
    }

    pub fn is_empty(&self, row: I) -> bool {
        self.row(row).iter().all(|&word| word == 0)
    }

    pub fn members(&self, row: I) -> Vec<TerminalIndex> {
        let mut members = Vec::new();
        for (index, &word) in self.row(row).iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                members.push(TerminalIndex(index as u32 * 64 + rest.trailing_zeros()));
                rest &= rest - 1;
            }
        }
        members
    }
}
