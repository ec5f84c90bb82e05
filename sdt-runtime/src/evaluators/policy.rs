//! What a parse does at an error. Each way is a type, so that a program has the code only of those that it uses.

use super::lr::{AsWritten, Driver, LrMachine, Memory, recover, repair};
use super::sink::Sink;
use crate::api::error::Error;
use crate::source::{Editable, Source};
use crate::values::index::State;
use crate::values::machine::Machine;
use alloc::vec::Vec;

pub trait Policy<M: Machine, S> {
    /// Whether it uses `error` productions.
    const RECOVERS: bool;

    /// Runs the LR parser. The errors that it gets past go into `errors`.
    fn drive<K: Sink<M>>(
        machine: &mut M,
        source: &mut S,
        sink: &mut K,
        start: State,
        memory: &mut Memory,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Error<M::Error>>
    where
        M: LrMachine;
}

pub struct Halt;
pub struct Recover;
pub struct Repair;

impl<M: Machine, S: Source<M>> Policy<M, S> for Halt {
    const RECOVERS: bool = false;

    #[inline(always)]
    fn drive<K: Sink<M>>(
        machine: &mut M,
        source: &mut S,
        sink: &mut K,
        start: State,
        memory: &mut Memory,
        _: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Error<M::Error>>
    where
        M: LrMachine,
    {
        Driver::new(machine, source, sink, start, memory).parse()
    }
}

impl<M: Machine, S: Source<M>> Policy<M, S> for Recover {
    const RECOVERS: bool = true;

    #[inline(always)]
    fn drive<K: Sink<M>>(
        machine: &mut M,
        source: &mut S,
        sink: &mut K,
        start: State,
        memory: &mut Memory,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Error<M::Error>>
    where
        M: LrMachine,
    {
        if const { M::TABLE.recovers } {
            recover(machine, source, sink, start, memory, errors, AsWritten)
        } else {
            Halt::drive(machine, source, sink, start, memory, errors)
        }
    }
}

impl<M: Machine, S: Editable<M>> Policy<M, S> for Repair {
    const RECOVERS: bool = true;

    #[inline(always)]
    fn drive<K: Sink<M>>(
        machine: &mut M,
        source: &mut S,
        sink: &mut K,
        start: State,
        memory: &mut Memory,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Error<M::Error>>
    where
        M: LrMachine,
    {
        repair(machine, source, sink, start, memory, errors)
    }
}

/// Stands for the input of `repair` under `evaluate ll`. No type has it.
#[diagnostic::on_unimplemented(
    message = "`repair` does not work under `evaluate ll`",
    label = "this grammar has no LR table to try repairs on",
    note = "remove the grammar's `evaluate ll;`, or call `parse`"
)]
pub trait RepairUnderLl {}
