//! Turns an edit into the fix that the user reads.

use super::guide::{Insertion, RepairMachine};
use super::sequence::RepairSequence;
use crate::api::fix::{Earlier, Fix};
use crate::api::span::Span;
use crate::parser::Driver;
use crate::parser::sink::Sink;
use crate::source::{Readable, Rewindable};
use crate::values::index::Terminal;
use alloc::{format, string::String, vec::Vec};

/// How many characters of deleted text are shown, and how many tokens are named.
const MAX_SHOWN: usize = 30;
const MAX_LISTED: usize = 6;

/// Some tokens by name.
#[derive(Default)]
struct Listing {
    names: Vec<&'static str>,
    count: usize,
}

impl Listing {
    fn push<M: RepairMachine>(&mut self, terminal: Terminal) {
        let name = if terminal == Terminal::INVALID { "this token" } else { M::VOCABULARY.expected(terminal) };
        self.names.extend((self.count < MAX_LISTED).then_some(name));
        self.count += 1;
    }

    fn words(&self) -> Option<String> {
        Some(match self.names.split_last()? {
            _ if self.count > MAX_LISTED => format!("{} and {} more", self.names.join(", "), self.count - MAX_LISTED),
            (&only, []) => only.into(),
            (last, others) => format!("{} and {last}", others.join(", ")),
        })
    }
}

/// The tokens that an edit deletes, as they go by.
#[derive(Default)]
pub(super) struct Deleted {
    listing: Listing,
    span: Option<Span>,
    is_only_indentation: bool,
}

impl Deleted {
    /// `terminal` is the token that `source` has read last.
    pub fn add<M: RepairMachine>(&mut self, terminal: Terminal, source: &mut impl Rewindable<M>) {
        let (is_misaligned, starts_line) =
            source.lines().map_or((false, false), |it| (it.is_misaligned(), it.is_at_line_start()));
        let is_indentation = starts_line && source.span().range().is_empty();
        let span = if is_indentation { Span::empty(source.offset()) } else { source.span() };
        self.is_only_indentation = is_misaligned && self.span.is_none();
        self.listing.push::<M>(terminal);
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
            _ => self.listing.words(),
        }
    }
}

/// The parser has deleted what `sequence` says, and inserted nothing yet. The error lay `distance` tokens after its
/// start.
pub(super) fn describe<M: RepairMachine, S: Rewindable<M>, K: Sink<M>>(
    driver: &mut Driver<'_, M, S, K>,
    sequence: &RepairSequence,
    deleted: &Deleted,
    distance: usize,
) -> Fix {
    let (machine, mode, stack) = (&mut *driver.machine, M::TABLE.mode(driver.stack.top), &mut driver.stack);
    let next = driver.source.explore(|source| {
        source.next(machine, mode, |asked| stack.viable(M::TABLE, asked));
        source.span()
    });
    // A `Newline` stands at the end of the line before, and what comes after it has nothing to do with that line.
    let starts_line = driver.source.lines().is_some_and(|lines| lines.is_at_line_start());
    let start = if starts_line { deleted.span.unwrap_or(next).start } else { driver.last.end };
    let gap = Span { start: start.min(next.start), end: next.start };
    // What starts a phrase goes with the token after it, which may be on the next line.
    let stays_on_line = driver.source.lines().is_some_and(|lines| lines.depends_on_neighbours())
        && driver.source.bytes(gap).is_some_and(|gap| gap.contains(&b'\n'));
    let starts_phrase = !stays_on_line
        && sequence.inserted.first().is_some_and(|&terminal| {
            let is_first = |state| M::GUIDE.kernel(state).all(|item| M::GUIDE.is_after_first(item));
            !M::GUIDE.token(terminal).is_punctuation()
                && (sequence.kept < distance || M::TABLE.is_opener[terminal.0 as usize])
                && driver.stack.landing(M::TABLE, terminal).is_some_and(|landing| is_first(landing.state))
        });
    let aligns = deleted.is_only_indentation && sequence.inserted.is_empty();
    let span = if aligns { Some(Span::empty(gap.end)) } else { deleted.span };
    let span = span.unwrap_or(Span::empty(if starts_phrase || gap.start == 0 { gap.end } else { gap.start }));
    let is_guess = |&terminal: &Terminal| {
        let token = M::GUIDE.token(terminal);
        token.insertion == Insertion::Observed
            || !(token.is_punctuation() || (sequence.is_forced && token.spelling.is_some()))
    };
    let mut inserted = Listing::default();
    sequence.inserted.iter().for_each(|&terminal| inserted.push::<M>(terminal));
    let advice = match (deleted.words(driver.source), inserted.words()) {
        _ if aligns => "indent this line like the block that it is in".into(),
        (Some(old), Some(new)) => format!("replace {old} with {new}"),
        (Some(old), None) => format!("delete {old}"),
        (None, new) => format!("insert {}", new.unwrap_or_default()),
    };
    Fix {
        span,
        advice,
        first_inserted: inserted.names.first().copied(),
        earlier: (sequence.kept + 1 < distance).then(|| Earlier(driver.source.position(span.start))),
        guessed: sequence.inserted.iter().any(is_guess).then_some(gap),
    }
}
