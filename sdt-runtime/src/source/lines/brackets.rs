//! The brackets that are open, between which lines do not count.

use crate::values::index::Terminal;
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
struct Opener {
    closers: &'static [Terminal],
    offset: usize,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Brackets {
    open: Vec<Opener>,
    /// While recovery skips tokens: how many of them the parser is still inside.
    kept: Option<usize>,
}

impl Brackets {
    #[inline]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The parser has shifted a token, so recovery is over.
    #[inline(always)]
    pub fn resume(&mut self) {
        if self.kept.is_some() {
            self.forget_abandoned();
            self.kept = None;
        }
    }

    /// Notes a token that the parser has shifted. `closers` are those that pair with it.
    #[inline(always)]
    pub fn shift(&mut self, terminal: Terminal, closers: &'static [Terminal], offset: usize) {
        self.resume();
        self.skip(terminal, closers, offset);
    }

    /// Notes a token that recovery has skipped. It cannot close what the parser is still inside.
    #[inline]
    pub fn skip(&mut self, terminal: Terminal, closers: &'static [Terminal], offset: usize) {
        let may_close = self.open.len() > self.kept.unwrap_or(0);
        let closes = self.open.pop_if(|opener| may_close && opener.closers.contains(&terminal)).is_some();
        // A token that pairs with itself only opens or closes. One between two others does both.
        if closers.iter().any(|&closer| !closes || closer != terminal) {
            self.open.push(Opener { closers, offset });
        }
    }

    /// Recovery has popped the tokens from `lost` on.
    pub fn abandon(&mut self, lost: usize) {
        let kept = self.open.partition_point(|opener| opener.offset < lost);
        self.kept = Some(kept.min(self.kept.unwrap_or(kept)));
    }

    pub fn forget_abandoned(&mut self) {
        self.open.truncate(self.kept.unwrap_or(usize::MAX));
    }
}
