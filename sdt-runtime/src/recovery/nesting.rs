//! Follows the modes from the tokens alone, for text that recovery skips and the parser never sees.

use crate::table::ModeChange;
use crate::values::index::{Mode, Terminal};
use alloc::vec::Vec;

#[derive(Clone, Copy)]
struct Opener {
    change: &'static ModeChange,
    offset: usize,
}

impl Opener {
    fn changes_mode(&self) -> bool {
        self.change.next.is_some_and(|next| next != self.change.own)
    }
}

#[derive(Clone, Default)]
pub(super) struct Nesting {
    pub mode: Mode,
    open: Vec<Opener>,
    /// How many of those have changed the mode.
    changes: usize,
}

impl Nesting {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Whether the tokens so far have come back from every mode that they entered.
    pub fn is_closed(&self) -> bool {
        self.changes == 0
    }

    /// `by_terminal` is empty for a grammar without modes.
    #[inline]
    pub fn pass(&mut self, by_terminal: &'static [ModeChange], terminal: Terminal, offset: usize) {
        let Some(change) = by_terminal.get(terminal.0 as usize).filter(|_| terminal > Terminal::INVALID) else {
            return;
        };
        let closed = self.open.pop_if(|opener| opener.change.closer == Some(terminal));
        self.changes -= usize::from(closed.is_some_and(|opener| opener.changes_mode()));
        self.mode = change.next.unwrap_or(closed.map_or(change.own, |opener| opener.change.own));
        if change.closer.is_some_and(|closer| closed.is_none() || closer != terminal) {
            let opener = Opener { change, offset };
            self.changes += usize::from(opener.changes_mode());
            self.open.push(opener);
        }
    }

    fn count_before(&self, offset: usize) -> usize {
        self.open.partition_point(|opener| opener.offset < offset)
    }

    /// The same mode, with only what was opened from `offset` on.
    pub fn since(&self, offset: usize) -> Self {
        let open = self.open[self.count_before(offset)..].to_vec();
        Self { mode: self.mode, changes: open.iter().filter(|opener| opener.changes_mode()).count(), open }
    }

    /// Forgets what was opened from `offset` on.
    pub fn abandon(&mut self, offset: usize) {
        self.changes -= self.open.drain(self.count_before(offset)..).filter(Opener::changes_mode).count();
    }
}
