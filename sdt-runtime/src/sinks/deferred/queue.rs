//! The moves that wait: one subtree, in postorder, for each waiting entry of the parser's stack.

use super::plan::{Gap, Move};
use crate::api::span::Span;
use crate::values::index::{Reduction, Symbol};
use alloc::vec::Vec;
use core::ops::Range;

pub(super) struct Waiting<T> {
    pub made_by: Move,
    pub token: Option<T>,
    pub span: Span,
    /// The markers that run just before it.
    pub markers: LinkIndex,
}

/// An index into [`Queue::links`]. One that is out of bounds ends a list.
#[derive(Clone, Copy)]
pub(super) struct LinkIndex(pub usize);

const NO_LINK: LinkIndex = LinkIndex(usize::MAX);

pub(super) struct Link {
    pub markers: &'static [Reduction],
    pub next: LinkIndex,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub symbol: Symbol,
    /// The index of the first move of its subtree.
    start: usize,
}

pub(super) struct Queue<T> {
    pub entries: Vec<Entry>,
    /// Those before the first entry have been replayed.
    pub moves: Vec<Waiting<T>>,
    pub links: Vec<Link>,
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), moves: Vec::new(), links: Vec::new() }
    }

    #[inline(always)]
    pub fn shift(&mut self, symbol: Symbol, made_by: Move, token: Option<T>, span: Span) {
        self.entries.push(Entry { symbol, start: self.moves.len() });
        self.moves.push(Waiting { made_by, token, span, markers: NO_LINK });
    }

    /// Makes one entry of the top `length`, or of all if there are fewer; the markers of the lower gaps
    /// have then run. Without a `reduction`, there is nothing to replay for it.
    #[inline(always)]
    pub fn reduce(&mut self, symbol: Symbol, reduction: Option<Reduction>, length: usize, gaps: &'static [Gap]) {
        let (own, count) = (self.moves.len(), self.entries.len());
        if let Some(reduction) = reduction {
            self.moves.push(Waiting {
                made_by: Move::Reduce(reduction),
                token: None,
                span: Span::default(),
                markers: NO_LINK,
            });
        }
        for gap in gaps {
            if let Some(index) = (count + gap.position).checked_sub(length) {
                self.put_before(self.entries.get(index).map_or(own, |entry| entry.start), gap.markers);
            }
        }
        let first = count.saturating_sub(length);
        match self.entries.get_mut(first) {
            Some(entry) => entry.symbol = symbol,
            None => self.entries.push(Entry { symbol, start: own }),
        }
        self.entries.truncate(first + 1);
    }

    /// An outer production is known later than an inner one and its markers run earlier, so each goes in front.
    #[inline(always)]
    fn put_before(&mut self, index: usize, markers: &'static [Reduction]) {
        let next = core::mem::replace(&mut self.moves[index].markers, LinkIndex(self.links.len()));
        self.links.push(Link { markers, next });
    }

    /// Puts the markers of the gap below the entry `index` in their place.
    #[inline(always)]
    pub fn settle(&mut self, index: usize, markers: &'static [Reduction]) {
        if !markers.is_empty() {
            self.put_before(self.entries[index].start, markers);
        }
    }

    /// The moves of the lowest `count` entries.
    #[inline(always)]
    pub fn moves_of(&self, count: usize) -> Range<usize> {
        let start = |index: usize| self.entries.get(index).map_or(self.moves.len(), |entry| entry.start);
        start(0)..start(count)
    }

    /// Forgets the lowest `count` entries, which have been replayed.
    #[inline(always)]
    pub fn forget(&mut self, count: usize) {
        if count < self.entries.len() {
            self.entries.drain(..count);
        } else {
            self.entries.clear();
            self.moves.clear();
            self.links.clear();
        }
    }

    /// Drops the top entry. False if none waits.
    pub fn discard(&mut self) -> bool {
        let Some(entry) = self.entries.pop() else { return false };
        self.moves.truncate(entry.start);
        self.forget(0);
        true
    }
}
