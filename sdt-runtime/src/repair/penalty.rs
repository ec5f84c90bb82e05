//! Which of two edits a person more likely meant, where both get as far and change as many tokens.

use super::configurations::{Configuration, Deletion};
use super::guide::Insertion;
use super::guide::RepairMachine;
use super::weights;
use crate::values::index::Terminal;
use core::ops::Add;

/// The lower, the likelier.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Penalty(usize);

impl Add for Penalty {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Penalty {
    pub const GUESS: Self = Self(weights::GUESS);
    pub const AT_LINE_START: Self = Self(weights::DELETE_AT_LINE_START);
    pub const DANGLING: Self = Self(weights::DELETE_DANGLING);

    /// With that for the code which the tokens inserted up to `edited` would run.
    pub fn with_risk(self, edited: Configuration) -> Self {
        Self(self.0 + usize::from(edited.may_fail) * weights::MAY_FAIL)
    }

    /// For an edit so many tokens before the error.
    pub fn of_distance(tokens: usize) -> Self {
        Self(if tokens == 0 { 0 } else { weights::BEFORE_THE_ERROR + tokens })
    }

    pub fn of_insertion<M: RepairMachine>(terminal: Terminal) -> Self {
        let token = M::GUIDE.token(terminal);
        let is_observed = token.insertion == Insertion::Observed;
        let extra = |is_noticeable: bool| usize::from(is_noticeable) * weights::INSERT_NOTICEABLE;
        Self(match token.spelling {
            _ if token.is_punctuation() => weights::INSERT_PUNCTUATION,
            Some(_) => weights::INSERT_LITERAL + extra(is_observed || M::TABLE.is_opener(terminal)),
            None => weights::INSERT_OTHER + extra(is_observed),
        })
    }

    /// `distance` is that to the error.
    pub fn of_deletion<M: RepairMachine>(terminal: Terminal, distance: usize) -> Self {
        let token = M::GUIDE.token(terminal);
        let own = match token.spelling {
            _ if distance == 1 && token.is_separator() => return Self(weights::DELETE_TRAILING_SEPARATOR),
            _ if terminal == Terminal::INVALID => weights::DELETE_INVALID,
            Some(_) => weights::DELETE_LITERAL,
            None if token.is_punctuation() => weights::DELETE_LITERAL,
            None => weights::DELETE_OTHER,
        };
        Self(own) + Self::of_distance(distance)
    }

    /// For `terminal` in the place of the token `deleted`, which has this `text`.
    pub fn of_replacement<M: RepairMachine>(deleted: Deletion, text: &[u8], terminal: Terminal) -> Self {
        if is_misspelt::<M>(deleted, text, terminal) {
            return Self(0);
        }
        let spelling = M::GUIDE.token(terminal).spelling.unwrap_or_default();
        let differ = |one: Option<&u8>, other| usize::from(one.is_none() || one != other);
        Self(weights::REPLACE_END * (differ(text.first(), spelling.first()) + differ(text.last(), spelling.last())))
            + Self::of_insertion::<M>(terminal)
    }
}

/// Whether the deleted token, which has this `text`, was a try at writing `meant`. It is if it is that token with a flaw,
/// or nearly that keyword, or if it is in no production and its name says so, as `a malformed number` does of `a number`.
pub(super) fn is_misspelt<M: RepairMachine>(deletion: Deletion, text: &[u8], meant: Terminal) -> bool {
    let deleted = deletion.terminal;
    match M::GUIDE.token(meant).spelling {
        _ if deletion.meant.is_some() => deletion.meant == Some(meant),
        // One keyword is not taken for another, as "end" could be for "and".
        _ if M::GUIDE.token(deleted).spelling.is_some() => false,
        Some(keyword) => is_nearly(text, keyword),
        None if M::GUIDE.token(deleted).insertion != Insertion::Unused => false,
        None => {
            M::VOCABULARY.found(deleted).strip_suffix(M::VOCABULARY.found(meant)).is_some_and(|rest| !rest.is_empty())
        }
    }
}

fn is_nearly(text: &[u8], keyword: &[u8]) -> bool {
    let allowed = weights::allowed_slips(keyword.len());
    text.len().abs_diff(keyword.len()) <= allowed
        && [text, keyword].iter().all(|word| word.first().is_some_and(u8::is_ascii_alphabetic))
        && is_within(text, keyword, allowed)
}

/// Whether so many `slips` turn `one` into `other`. Each adds, drops or changes a letter, or swaps two.
fn is_within(one: &[u8], other: &[u8], slips: usize) -> bool {
    let common = one.iter().zip(other).take_while(|(left, right)| left.eq_ignore_ascii_case(right)).count();
    let (one, other) = (&one[common..], &other[common..]);
    let after =
        |(left, right)| one.get(left..).zip(other.get(right..)).is_some_and(|it| is_within(it.0, it.1, slips - 1));
    let are_swapped = matches!((one, other), ([a, b, ..], [c, d, ..]) if [*a, *b].eq_ignore_ascii_case(&[*d, *c]));
    (one.is_empty() && other.is_empty())
        || (slips > 0 && ([(0, 1), (1, 0), (1, 1)].into_iter().any(after) || (are_swapped && after((2, 2)))))
}
