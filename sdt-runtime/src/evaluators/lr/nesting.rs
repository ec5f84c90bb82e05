//! Follows the modes from the tokens alone, for text that recovery skips and the parser never sees.

use crate::values::index::{Mode, Terminal};
use alloc::vec::Vec;

/// What a terminal does to the mode.
pub struct ModeStep {
    /// The one that it is read in.
    pub own: Mode,
    /// The one that follows it, unless that depends on where it stands.
    pub next: Option<Mode>,
    /// The terminal that always closes it, if that one can change the mode.
    pub closer: Option<Terminal>,
}

#[derive(Clone, Copy)]
struct Opener {
    step: &'static ModeStep,
    offset: usize,
}

impl Opener {
    fn changes_mode(&self) -> bool {
        self.step.next.is_some_and(|next| next != self.step.own)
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

    /// `steps` are by terminal, and empty for a grammar without modes.
    #[inline]
    pub fn pass(&mut self, steps: &'static [ModeStep], terminal: Terminal, offset: usize) {
        let Some(step) = steps.get(terminal.0 as usize).filter(|_| terminal > Terminal::INVALID) else { return };
        let closed = self.open.pop_if(|opener| opener.step.closer == Some(terminal));
        self.changes -= usize::from(closed.is_some_and(|opener| opener.changes_mode()));
        self.mode = step.next.unwrap_or(closed.map_or(step.own, |opener| opener.step.own));
        if step.closer.is_some_and(|closer| closed.is_none() || closer != terminal) {
            let opener = Opener { step, offset };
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
