//! What a parse does at an error. Each way is a type, so that a program has the code only of those that it uses.

use crate::api::error::Error;
use crate::parser::sink::Sink;
use crate::parser::{Driver, LrMachine, Memory, Stack};
use crate::recovery::recover;
use crate::repair::{RepairMachine, repair};
use crate::source::{Rewindable, Source};
use crate::values::index::State;
use alloc::vec::Vec;

pub const DEFAULT_MAX_DEPTH: usize = 1 << 24;

/// How to run one parse.
pub struct Options<'a, E, P> {
    pub policy: P,
    /// Which `pub` symbol to parse, counted in the order of declaration.
    pub entry: u32,
    pub max_depth: usize,
    /// Whether the parse goes on after a `report`.
    pub lists_reports: bool,
    /// Takes the errors that the parse gets past, in any order.
    pub errors: &'a mut Vec<Error<E>>,
}

/// Runs the LR parser. As a function of its own it knows that nothing else points to the machine.
#[inline(never)]
pub(crate) fn drive<M: LrMachine, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    source: &mut S,
    sink: &mut impl Sink<M>,
    options: &mut Options<'_, M::Error, P>,
) -> Result<(), Error<M::Error>> {
    let memory = &mut Memory::new(M::TABLE, options.max_depth);
    options.policy.run(Driver::new(machine, source, sink, Stack::new(State(options.entry), memory)), options.errors)
}

pub trait Policy<M: LrMachine, S> {
    /// Whether it uses `error` productions.
    const RECOVERS: bool;
    const REPAIRS: bool = false;

    /// Gives the error that leaves it without a value.
    fn run<K: Sink<M>>(
        &mut self,
        driver: Driver<'_, M, S, K>,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Error<M::Error>>;
}

pub struct Halt;
/// Only for a grammar that uses `error`.
pub struct Recover;
pub struct Repair;

impl<M: LrMachine, S: Source<M>> Policy<M, S> for Halt {
    const RECOVERS: bool = false;

    #[inline(always)]
    fn run<K: Sink<M>>(
        &mut self,
        driver: Driver<'_, M, S, K>,
        _: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Error<M::Error>> {
        driver.parse()
    }
}

impl<M: LrMachine, S: Rewindable<M>> Policy<M, S> for Recover {
    const RECOVERS: bool = true;

    #[inline(always)]
    fn run<K: Sink<M>>(
        &mut self,
        driver: Driver<'_, M, S, K>,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Error<M::Error>> {
        recover(driver, errors, |driver, _| driver.run())
    }
}

impl<M: RepairMachine, S: Rewindable<M>> Policy<M, S> for Repair {
    const RECOVERS: bool = M::TABLE.recovers;
    const REPAIRS: bool = true;

    #[inline(always)]
    fn run<K: Sink<M>>(
        &mut self,
        driver: Driver<'_, M, S, K>,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Error<M::Error>> {
        repair(driver, &mut (), errors)
    }
}

/// Stands for the input of `repair` under `evaluate ll`. No type has it.
#[diagnostic::on_unimplemented(
    message = "`repair` does not work under `evaluate ll`",
    label = "this grammar has no LR table to try repairs on",
    note = "remove the grammar's `evaluate ll;`, or call `parse`"
)]
pub trait RepairUnderLl {}

/// The same for `completions`.
#[diagnostic::on_unimplemented(
    message = "`completions` does not work under `evaluate ll`",
    label = "this grammar has no LR table to try repairs on",
    note = "remove the grammar's `evaluate ll;`, or call `expected_after`"
)]
pub trait CompletionsUnderLl {}
