//! The tokens and the nodes of a parse, each with its span.

use super::kinds::{KindIndex, Kinds, TokenKind};
use crate::api::span::Span;
use crate::parser::sink::Reduce;
use crate::repair::Listener;
use crate::values::index::{Mode, Terminal};
use alloc::vec::Vec;

/// A token or a node. Invariant: it is not empty, and the input is shorter than 4 GiB.
#[derive(Clone, Copy)]
pub(super) struct Element {
    pub kind: KindIndex,
    /// For a token, the one that it was read in.
    pub mode: Mode,
    pub start: u32,
    pub end: u32,
}

impl Element {
    #[inline(always)]
    pub fn new(kind: KindIndex, span: Span) -> Self {
        Self { kind, mode: Mode::MAIN, start: span.start as u32, end: span.end as u32 }
    }
}

pub(super) struct Record {
    kinds: &'static Kinds,
    pub root: KindIndex,
    pub is_accepted: bool,
    /// In order. None overlaps another.
    pub tokens: Vec<Element>,
    /// In postorder.
    pub nodes: Vec<Element>,
    /// In order, an `ERROR` node for each run of tokens that the parser has passed by.
    pub skipped: Vec<Element>,
    /// By height, those of the parser's entries. Those above the top are stale.
    spans: Vec<Span>,
    /// Whether the last reduction has made a node of its nonterminal's name.
    has_own_node: bool,
    /// Whether nothing has been shifted since the last run grew. A node may start or end at any token, even one without
    /// text, so a run must not reach over one.
    is_run_open: bool,
}

impl Record {
    pub fn new(kinds: &'static Kinds, root: KindIndex) -> Self {
        let (tokens, nodes, skipped, spans) = Default::default();
        Self { kinds, root, is_accepted: false, tokens, nodes, skipped, spans, has_own_node: false, is_run_open: false }
    }

    /// Where the last token ends.
    pub fn end(&self) -> usize {
        self.tokens.last().map_or(0, |token| token.end as usize)
    }

    /// A fix may delete more than its tokens: the blanks after them that would become indentation.
    pub fn cover(&mut self, deleted: Span) {
        let before = self.skipped.partition_point(|run| (run.start as usize) < deleted.end);
        if let Some(run) = self.skipped[..before].last_mut().filter(|run| run.end as usize > deleted.start) {
            run.end = run.end.max(deleted.end as u32);
        }
    }

    #[inline(always)]
    fn push_token(&mut self, terminal: Terminal, span: Span) {
        if span.start < self.end() {
            self.go_back(span.start as u32);
        }
        let TokenKind(kind, mode) = self.kinds.tokens[terminal.0 as usize];
        self.tokens.push(Element { mode, ..Element::new(kind, span) });
    }

    /// An inserted token stands at the start of the text that it replaces, which may follow text that another fix has
    /// deleted.
    fn split_run(&mut self, offset: u32) {
        let Some(run) = self.skipped.last_mut().filter(|run| run.start < offset && offset < run.end) else { return };
        if let [.., before] = self.tokens[..self.tokens.partition_point(|token| token.end <= offset)] {
            let rest = Element { start: offset, ..*run };
            run.end = before.end;
            self.skipped.push(rest);
        }
    }

    /// Recovery reads the text from `offset` on again.
    #[cold]
    fn go_back(&mut self, offset: u32) {
        while self.tokens.pop_if(|token| token.end > offset).is_some() {}
        while self.nodes.pop_if(|node| node.end > offset).is_some() {}
        while self.skipped.pop_if(|run| run.start >= offset).is_some() {}
        let end = self.end() as u32;
        self.skipped.last_mut().into_iter().for_each(|run| run.end = run.end.min(end));
    }

    #[inline(always)]
    fn set_span(&mut self, height: usize, span: Span) {
        match self.spans.get_mut(height) {
            Some(entry) => *entry = span,
            None => self.spans.resize(height + 1, span),
        }
    }
}

impl Listener for Record {
    #[inline(always)]
    fn shift(&mut self, terminal: Terminal, span: Span, height: usize) {
        self.set_span(height, span);
        self.is_run_open = false;
        match terminal {
            _ if span.start >= span.end => self.split_run(span.start as u32),
            Terminal::ERROR => self.nodes.push(Element::new(KindIndex::ERROR, span)),
            _ => self.push_token(terminal, span),
        }
    }

    #[inline(always)]
    fn reduce(&mut self, Reduce { reduction, last, below, .. }: Reduce<'_>) {
        let shape = self.kinds.nodes[reduction.0 as usize];
        let leading = self.spans.get(below.height..below.height + usize::from(shape.leading));
        let span = Span::covering(leading.unwrap_or_default(), last);
        self.set_span(below.height, span);
        let kind = shape.kind.filter(|_| span.start < span.end);
        self.has_own_node = kind.is_some() && !shape.is_named;
        if let Some(kind) = kind {
            self.nodes.push(Element::new(kind, span));
        }
    }

    /// The outermost phrase needs no node beside the root.
    fn accept(&mut self) {
        self.is_accepted = true;
        self.nodes.pop_if(|node| self.has_own_node && node.kind == self.root);
    }

    fn skip(&mut self, terminal: Terminal, span: Span) {
        if span.start >= span.end {
            return;
        }
        self.push_token(terminal, span);
        let before = self.tokens.iter().nth_back(1).map(|token| token.end);
        match self.skipped.last_mut().filter(|run| self.is_run_open && Some(run.end) == before) {
            Some(run) => run.end = span.end as u32,
            None => self.skipped.push(Element::new(KindIndex::ERROR, span)),
        }
        self.is_run_open = true;
    }
}
