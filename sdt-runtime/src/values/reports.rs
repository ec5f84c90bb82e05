//! The errors that code has recorded with `X.report(error)`.

use super::machine::{Outcome, failed};
use crate::api::span::Span;
use alloc::vec::Vec;
use core::cell::RefCell;

/// Code has shared access to it, so that several closures of one action can report.
pub struct Reports<E> {
    recorded: RefCell<Vec<(E, Span)>>,
    /// Whether the parse goes on after one.
    pub are_listed: bool,
}

/// What the `X` of `X.report(error)` stands for.
pub struct Reporter<'a, E> {
    reports: &'a Reports<E>,
    span: Span,
}

impl<E> Reports<E> {
    #[allow(clippy::declare_interior_mutable_const, reason = "each machine takes a copy of its own")]
    pub const EMPTY: Self = Self { recorded: RefCell::new(Vec::new()), are_listed: false };

    #[inline]
    pub fn at(&self, span: Span) -> Reporter<'_, E> {
        Reporter { reports: self, span }
    }

    /// Code that can report has ended. Unless they are listed, the first report is its failure.
    #[inline]
    pub fn check(&mut self) -> Outcome<E> {
        let recorded = self.recorded.get_mut();
        if recorded.is_empty() || self.are_listed {
            return Ok(());
        }
        let (error, span) = recorded.swap_remove(0);
        Err(failed(error, span))
    }

    /// Those that are to be listed, in the order of their recording.
    pub(crate) fn take(&mut self) -> Vec<(E, Span)> {
        if self.are_listed { self.recorded.take() } else { Vec::new() }
    }
}

impl<E> Reporter<'_, E> {
    /// Records an error about this symbol. The code goes on.
    #[cold]
    pub fn report<T>(self, error: T)
    where
        E: From<T>,
    {
        let error = E::from(error);
        self.reports.recorded.borrow_mut().push((error, self.span));
    }
}
