//! Which of two edits a person more likely meant, where both get as far and change as many tokens.

use super::guide::Insertion;
use crate::evaluators::lr::driver::LrMachine;
use crate::values::index::Terminal;
use crate::values::names::found_name;
use core::ops::Add;

/// The lower, the likelier.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Doubt(usize);

impl Add for Doubt {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Doubt {
    /// For an inserted operand or operator, where another would do as well.
    pub const GUESS: Self = Self(4);

    /// For deleting the operator of `1 + ;`, or all of `a = ;`. The `;` alone would join two statements.
    pub const DANGLING: Self = Self(1);

    /// For an edit so many tokens before the error.
    pub fn of_distance(tokens: usize) -> Self {
        Self(if tokens == 0 { 0 } else { 12 + tokens })
    }

    pub fn of_insertion<M: LrMachine>(terminal: Terminal) -> Self {
        let token = M::GUIDE.token(terminal);
        let is_observed = token.insertion == Insertion::Observed;
        Self(match token.spelling {
            _ if token.is_punctuation() => 1,
            Some(_) => 3 + usize::from(is_observed || M::TABLE.is_opener[terminal.0 as usize]),
            None => 4 + usize::from(is_observed),
        })
    }

    /// `distance` is that to the error.
    pub fn of_deletion<M: LrMachine>(terminal: Terminal, distance: usize) -> Self {
        let token = M::GUIDE.token(terminal);
        let own = match token.spelling {
            // A trailing comma is likelier than any one of the things that could follow it.
            _ if distance == 1 && token.is_separator() => return Self(6),
            _ if terminal == Terminal::INVALID => 0,
            Some(_) => 2,
            None if token.is_closer => 2,
            // What a person has named or counted was meant.
            None => 10,
        };
        Self(own) + Self::of_distance(distance)
    }

    /// For `terminal` in the place of the token `deleted`, which has this `text`.
    pub fn of_replacement<M: LrMachine>(deleted: Terminal, text: &[u8], terminal: Terminal) -> Self {
        if is_slip::<M>(deleted, text, terminal) {
            return Self(0);
        }
        let spelling = M::GUIDE.token(terminal).spelling.unwrap_or_default();
        let differ = |one: Option<&u8>, other| usize::from(one.is_none() || one != other);
        Self(3 * (differ(text.first(), spelling.first()) + differ(text.last(), spelling.last())))
            + Self::of_insertion::<M>(terminal)
    }
}

/// Whether the token `deleted`, which has this `text`, was a try at writing `meant`. It is if it is nearly that
/// keyword, or if it is in no production and its name says so, as `a malformed number` does of `a number`.
pub(super) fn is_slip<M: LrMachine>(deleted: Terminal, text: &[u8], meant: Terminal) -> bool {
    match M::GUIDE.token(meant).spelling {
        // One keyword is not taken for another, as "end" could be for "and".
        _ if M::GUIDE.token(deleted).spelling.is_some() => false,
        Some(keyword) => is_misspelling(text, keyword),
        None if M::GUIDE.token(deleted).insertion != Insertion::Unused => false,
        None => found_name::<M>(deleted).strip_suffix(found_name::<M>(meant)).is_some_and(|rest| !rest.is_empty()),
    }
}

fn is_misspelling(text: &[u8], keyword: &[u8]) -> bool {
    let allowed = match keyword.len() {
        0..3 => 0,
        3..6 => 1,
        _ => 2,
    };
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
