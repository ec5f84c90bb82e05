//! The parse tree as a flat arena, and the depth-first walk of `evaluate tree`.
//!
//! The walk replays the moves that an LR parser of the marked grammar would make if it could see
//! the future. So it runs the very code that `evaluate lr` runs, on the same value stack.

use crate::index::{Reduction, Symbol, Terminal};
use crate::machine::{Machine, Outcome};
use crate::observer::{Event, Observer};
use crate::sink::Sink;
use crate::span::Span;
use alloc::vec::Vec;

/// One symbol of a marked body.
#[derive(Clone, Copy)]
pub enum Visit {
    Child,
    Marker(Reduction),
}

pub trait TreeMachine: Machine {
    /// The marked body of each production; empty if it has no marker.
    const BODIES: &'static [&'static [Visit]];
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Token(Terminal),
    Production(Reduction),
}

pub(crate) struct Leaf<T> {
    pub token: Option<T>,
    pub span: Span,
}

/// The nodes in postorder: a node's last child lies just before it.
pub(crate) struct Tree<T> {
    pub kinds: Vec<Kind>,
    /// Where the subtree of each node starts.
    pub firsts: Vec<usize>,
    pub leaves: Vec<Leaf<T>>,
}

pub(crate) struct Builder<T, O> {
    tree: Tree<T>,
    observer: O,
}

impl<T, O> Builder<T, O> {
    pub fn new(observer: O) -> Self {
        Self { tree: Tree { kinds: Vec::new(), firsts: Vec::new(), leaves: Vec::new() }, observer }
    }

    pub fn finish(self) -> Tree<T> {
        self.tree
    }

    /// Adds a node over the last `children` subtrees.
    #[inline]
    fn add(&mut self, kind: Kind, children: usize) {
        let first = (0..children).fold(self.tree.kinds.len(), |end, _| self.tree.firsts[end - 1]);
        self.tree.kinds.push(kind);
        self.tree.firsts.push(first);
    }
}

impl<M: Machine, O: Observer<M>> Sink<M> for Builder<M::Token, O> {
    #[inline]
    fn shift(&mut self, machine: &mut M, terminal: Terminal, token: Option<M::Token>, span: Span) -> Outcome<M::Error> {
        self.add(Kind::Token(terminal), 0);
        self.tree.leaves.push(Leaf { token, span });
        self.observer.observe(machine, Event::Shift(terminal, span));
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, machine: &mut M, reduction: Reduction, length: usize, _: Span) -> Outcome<M::Error> {
        self.add(Kind::Production(reduction), length);
        self.observer.observe(machine, Event::Reduce(reduction));
        Ok(())
    }

    fn discard(&mut self, _: &mut M, _: Symbol) {
        let Tree { kinds, firsts, leaves } = &mut self.tree;
        let first = firsts.last().copied().unwrap_or(0);
        let tokens = kinds.drain(first..).filter(|kind| matches!(kind, Kind::Token(_))).count();
        firsts.truncate(first);
        leaves.truncate(leaves.len() - tokens);
    }
}

impl<T> Tree<T> {
    /// Each marker with the index of the node that it runs just before, last to run first.
    ///
    /// Going through postorder backwards meets a parent before its children. Its markers wait on
    /// a stack until the scan has passed everything that runs after them.
    fn markers(&self, bodies: &[&[Visit]]) -> Vec<(usize, Reduction)> {
        let mut due = Vec::new();
        let mut waiting: Vec<(usize, Reduction)> = Vec::new();
        for (node, kind) in self.kinds.iter().enumerate().rev() {
            if let Kind::Production(reduction) = kind {
                let (mut before, older) = (node, waiting.len());
                for visit in bodies[reduction.0 as usize].iter().rev() {
                    match *visit {
                        Visit::Child => before = self.firsts[before - 1],
                        Visit::Marker(marker) => waiting.push((before, marker)),
                    }
                }
                waiting[older..].reverse();
            }
            while let Some(marker) = waiting.pop_if(|(before, _)| *before == node) {
                due.push(marker);
            }
        }
        due
    }

    /// Runs the actions depth first, left to right.
    pub fn walk<M: TreeMachine<Token = T>>(self, machine: &mut M, mut sink: impl Sink<M>) -> Outcome<M::Error> {
        let marked = M::BODIES.iter().any(|body| !body.is_empty());
        let mut markers = if marked { self.markers(M::BODIES) } else { Vec::new() };
        let mut leaves = self.leaves.into_iter();
        let mut last = Span::default();
        for (node, kind) in self.kinds.into_iter().enumerate() {
            while let Some((_, marker)) = markers.pop_if(|(before, _)| *before == node) {
                sink.reduce(machine, marker, 0, last)?;
            }
            match kind {
                Kind::Production(reduction) => sink.reduce(machine, reduction, 0, last)?,
                Kind::Token(terminal) => {
                    if let Some(Leaf { token, span }) = leaves.next() {
                        last = span;
                        sink.shift(machine, terminal, token, span)?;
                    }
                }
            }
        }
        Ok(())
    }
}
