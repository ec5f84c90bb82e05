//! The words of a fix.

use super::configurations::Deletion;
use super::guide::RepairMachine;
use crate::api::span::Span;
use crate::parser::Stack;
use crate::source::{Readable, Rewindable};
use crate::values::index::{Symbol, Terminal};
use alloc::{format, string::String, vec::Vec};

/// How many characters of deleted text are shown, and how many tokens are named.
const MAX_SHOWN: usize = 30;
const MAX_LISTED: usize = 6;

/// `names` are those of the first of `count` tokens.
fn listed(names: &[&'static str], count: usize) -> Option<String> {
    Some(match names.split_last()? {
        _ if count > MAX_LISTED => format!("{} and {} more", names[..MAX_LISTED].join(", "), count - MAX_LISTED),
        (&only, []) => only.into(),
        (last, others) => format!("{} and {last}", others.join(", ")),
    })
}

/// The tokens that an edit deletes, as they go by.
#[derive(Default)]
pub(super) struct Deleted {
    names: Vec<&'static str>,
    count: usize,
    pub first: Option<Deletion>,
    pub span: Option<Span>,
    pub is_only_indentation: bool,
    /// Whether the first has text, and is the first of its line.
    pub starts_line: bool,
    /// Whether the lines or blocks of `lines` change in a way that taking out the span would not bring about.
    pub changes_layout: bool,
}

impl Deleted {
    /// `terminal` is the token that `source` has read last.
    pub fn add<M: RepairMachine>(&mut self, terminal: Terminal, source: &mut impl Rewindable<M>) {
        let (is_misaligned, starts_line, is_of_block) = source.lines().map_or((false, false, false), |lines| {
            (lines.is_misaligned(), lines.is_at_line_start(), lines.blocks_closed_by(Symbol(terminal.0)) != 0)
        });
        let is_indentation = starts_line && source.span().range().is_empty();
        let span = if is_indentation { Span::empty(source.offset()) } else { source.span() };
        self.is_only_indentation = is_misaligned && self.span.is_none();
        self.starts_line |= starts_line && !is_indentation && self.span.is_none();
        self.changes_layout |= is_misaligned || is_of_block || !(M::GUIDE.token(terminal).has_text || self.starts_line);
        let name = if terminal == Terminal::INVALID { "this token" } else { M::VOCABULARY.expected(terminal) };
        self.names.extend((self.count < MAX_LISTED).then_some(name));
        self.count += 1;
        let meant = || (terminal == Terminal::INVALID).then(|| source.meant()).flatten();
        self.first.get_or_insert_with(|| Deletion { terminal, span, count: 1, meant: meant() });
        // The tokens of `lines` stand at the end of an earlier one.
        let text = self.span.filter(|text| text.start != text.end);
        self.span = Some(text.map_or(span, |text| Span { start: text.start, end: text.end.max(span.end) }));
    }

    pub fn is_empty(&self) -> bool {
        self.span.is_none()
    }

    fn words<M: RepairMachine>(&self, source: &impl Rewindable<M>) -> Option<String> {
        match source.bytes(self.span?) {
            Some(text @ [_, ..]) => Some(Readable(text).quoted(MAX_SHOWN)),
            _ => listed(&self.names, self.count),
        }
    }
}

/// The tokens that an edit inserts.
#[derive(Default)]
pub(super) struct Insertions {
    pub terminals: Vec<Terminal>,
    /// What the first few are called.
    pub names: Vec<&'static str>,
}

impl Insertions {
    /// `terminals` are about to be shifted on `stack`, which is at its checkpoint. A token that makes a whole named
    /// phrase is only one way to write that, unless it has been chosen for its likeness to a deleted one.
    pub fn extend<M: RepairMachine>(
        &mut self,
        stack: &Stack<'_>,
        terminals: &[Terminal],
        is_chosen: impl Fn(Terminal) -> bool,
    ) {
        let (mut trial, mut states) = (stack.trial(), Vec::new());
        states.extend(M::WORDS.iter().flat_map(|_| stack.states_since_token()));
        for &terminal in terminals.iter().take(MAX_LISTED.saturating_sub(self.names.len())) {
            let phrase = M::WORDS.and_then(|words| {
                states.extend(trial.feed_noting_states(M::TABLE, terminal));
                words.made_by(terminal, states.drain(..).map(|state| state.0))
            });
            let phrase = phrase.filter(|_| !M::GUIDE.token(terminal).is_punctuation() && !is_chosen(terminal));
            self.names.push(phrase.unwrap_or(M::VOCABULARY.expected(terminal)));
        }
        self.terminals.extend(terminals);
    }

    pub fn truncate(&mut self, count: usize) {
        self.terminals.truncate(count);
        self.names.truncate(count);
    }
}

pub(super) fn advice<M: RepairMachine>(
    source: &impl Rewindable<M>,
    deleted: &Deleted,
    inserted: &Insertions,
) -> String {
    match (deleted.words(source), listed(&inserted.names, inserted.terminals.len())) {
        (_, None) if deleted.is_only_indentation => "indent this line like the block that it is in".into(),
        (Some(old), Some(new)) => format!("replace {old} with {new}"),
        (Some(old), None) => format!("delete {old}"),
        (None, new) => format!("insert {}", new.unwrap_or_default()),
    }
}
