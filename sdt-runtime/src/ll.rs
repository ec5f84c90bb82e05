//! `evaluate ll`: a table-driven predictive parser.
//!
//! The grammar is a program whose `Run` operations are the action records. They run the code
//! that `evaluate lr` runs, on the same value stack. Left recursion has become a loop, and the
//! attributes on top of the value stack are its accumulator.

use crate::api::error::Error;
use crate::api::span::Span;
use crate::parser::observer::{Event, Observer};
use crate::parser::report::{self, Expectation, Opener};
use crate::policy::{Halt, Options};
use crate::sinks::direct::Direct;
use crate::source::Source;
use crate::table::Packed;
use crate::values::index::{Mode, Reduction, Terminal};
use crate::values::machine::Machine;
use crate::values::names::Names;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub enum Operation {
    Match(Terminal),
    Call(u32),
    Run(Reduction),
    /// Goes on where this row of `choices` says for the next token.
    Choose(u32),
    Jump(u32),
    Return,
    Accept,
}

pub struct Program {
    pub operations: &'static [Operation],
    /// Where each entry point starts.
    pub entries: &'static [u32],
    pub choices: Packed,
    /// For each operation, the terminals that can come first from there to its `Return`.
    pub first: Packed,
    /// For each operation, whether its `Return` can be reached without a token.
    pub nullable: &'static [bool],
    /// For each operation, whether any token at all can come before its `Return`.
    pub reads: &'static [bool],
    /// For each operation, the mode of those first terminals, if they have one. Empty for a grammar without
    /// modes.
    pub modes: &'static [Option<Mode>],
    /// By terminal: whether it can open a pair of literals.
    pub is_opener: &'static [bool],
    /// In order, each operation that matches the closer of a pair, and the one that matches its opener.
    pub closings: &'static [(u32, u32)],
}

pub trait LlMachine: Machine {
    const PROGRAM: &'static Program;
}

struct Frame {
    resume: u32,
    /// How many frames there are up to the nearest one below that `reads`. A right-recursive list
    /// leaves a long run of frames that only run actions, which `viable` must not walk.
    readers_below: usize,
}

/// A token that can open a pair. Its production may have ended since.
struct Matched {
    /// How many frames there were.
    depth: usize,
    operation: u32,
    span: Span,
}

impl Program {
    fn starts_with(&self, operation: u32, terminal: Terminal) -> bool {
        self.first.get(operation, terminal.0).is_some()
    }

    /// The mode of the terminals that the parser can match next.
    #[inline(always)]
    fn mode(&self, mut operation: u32, mut frames: &[Frame]) -> Mode {
        loop {
            match (self.modes.get(operation as usize), frames.last()) {
                (Some(&Some(mode)), _) => return mode,
                (Some(None), Some(frame)) if self.nullable[operation as usize] => {
                    (operation, frames) = (frame.resume, &frames[..frame.readers_below]);
                }
                _ => return Mode::MAIN,
            }
        }
    }

    #[inline(always)]
    fn read<M: Machine>(&self, machine: &mut M, source: &mut impl Source<M>, here: u32, frames: &[Frame]) -> Terminal {
        source.next(machine, self.mode(here, frames), |terminal| self.viable(here, frames, terminal))
    }

    /// Whether the parser can match `terminal` next.
    fn viable(&self, mut operation: u32, mut frames: &[Frame], terminal: Terminal) -> bool {
        while !self.starts_with(operation, terminal) {
            match frames.last() {
                Some(frame) if self.nullable[operation as usize] => {
                    operation = frame.resume;
                    frames = &frames[..frame.readers_below];
                }
                _ => return false,
            }
        }
        true
    }
}

struct AtError<'a> {
    program: &'a Program,
    here: u32,
    frames: &'a [Frame],
    passed: &'a [u32],
    called: &'a [u32],
    openers: &'a [Matched],
}

impl Expectation for AtError<'_> {
    fn is_viable(&mut self, terminal: Terminal) -> bool {
        self.passed.iter().any(|&choice| self.program.starts_with(choice, terminal))
            || self.program.viable(self.here, self.frames, terminal)
    }

    fn is_chained(&mut self, _: Terminal) -> bool {
        false
    }

    /// Follows the operations up to the one that would match `terminal`, unless that is in a routine yet to be called.
    fn opener(&mut self, terminal: Terminal) -> Option<Opener> {
        let (program, mut next, mut frames) = (self.program, self.here, self.frames);
        loop {
            next = match program.operations[next as usize] {
                Operation::Match(matched) if matched == terminal => break,
                Operation::Call(called)
                    if !program.starts_with(called, terminal) && program.nullable[called as usize] =>
                {
                    next + 1
                }
                Operation::Match(_) | Operation::Call(_) | Operation::Accept => return None,
                Operation::Run(_) => next + 1,
                Operation::Choose(row) => program.choices.get(row, terminal.0)?,
                Operation::Jump(target) => target,
                Operation::Return => {
                    let (frame, outer) = frames.split_last()?;
                    frames = outer;
                    frame.resume
                }
            };
        }
        let (_, operation) = program.closings[program.closings.binary_search_by_key(&next, |it| it.0).ok()?];
        let depth = self.openers.iter().rposition(|it| (it.depth, it.operation) == (frames.len(), operation))?;
        Some(Opener { depth, span: self.openers[depth].span })
    }

    fn phrases(&mut self, names: &Names, terminal: Terminal) -> Vec<&'static str> {
        let onward = core::iter::successors(Some((self.here, self.frames)), |&(operation, frames)| {
            let frame = frames.last().filter(|_| self.program.nullable[operation as usize])?;
            Some((frame.resume, &frames[..frame.readers_below]))
        });
        names.outermost(
            terminal,
            self.passed.iter().chain(self.called).copied().chain(onward.map(|(operation, _)| operation)),
        )
    }
}

/// `evaluate ll`: leaves the entry point's attributes on the value stack.
pub fn run_ll<M: LlMachine, O: Observer<M>, S: Source<M>>(
    machine: &mut M,
    mut source: S,
    observer: O,
    options: Options<'_, M::Error, Halt>,
) -> Result<(), Error<M::Error>> {
    let program = M::PROGRAM;
    let mut sink = Direct(observer);
    sink.0.observe(machine, Event::Start);
    let mut frames: Vec<Frame> = Vec::new();
    let mut next = program.entries[options.entry as usize];
    let (mut lookahead, mut last) = (Terminal::UNDECIDED, Span::default());
    // The choices made on this lookahead. Whatever they could have started with was expected too.
    let mut passed = Vec::new();
    // The calls since the last token, if phrases have names.
    let mut called = Vec::new();
    let mut openers: Vec<Matched> = Vec::new();
    loop {
        let (here, operation) = (next, program.operations[next as usize]);
        next += 1;
        let needs_token = matches!(operation, Operation::Match(_) | Operation::Choose(_) | Operation::Accept);
        if needs_token && lookahead == Terminal::UNDECIDED {
            lookahead = program.read(machine, &mut source, here, &frames);
            passed.clear();
        }
        let outcome = match operation {
            Operation::Accept if lookahead == Terminal::END => return Ok(()),
            Operation::Match(terminal) if lookahead == terminal => {
                (lookahead, last) = (Terminal::UNDECIDED, source.span());
                called.clear();
                if program.is_opener[terminal.0 as usize] {
                    // A production's operations come in order, so those from here on were of one that has ended.
                    while openers.pop_if(|it| (it.depth, it.operation) >= (frames.len(), here)).is_some() {}
                    openers.push(Matched { depth: frames.len(), operation: here, span: last });
                }
                sink.take(machine, terminal, source.take(terminal, last), last)
            }
            Operation::Run(reduction) => sink.run(machine, reduction, last).map(|()| {
                // The code may have changed what a guard says of the token in hand; see `parser/guards.rs`.
                if M::GUARDS_VARY
                    && lookahead != Terminal::UNDECIDED
                    && let Some(from) = source.guarded_from()
                {
                    source.reread(from);
                    lookahead = program.read(machine, &mut source, next, &frames);
                }
            }),
            Operation::Call(target) => {
                if frames.len() >= options.max_depth {
                    return Err(report::too_deep(&mut source, options.max_depth));
                }
                let readers_below = match frames.last() {
                    Some(frame) if !program.reads[frame.resume as usize] => frame.readers_below,
                    _ => frames.len(),
                };
                called.extend(M::WORDS.map(|_| here));
                frames.push(Frame { resume: next, readers_below });
                next = target;
                continue;
            }
            Operation::Jump(target) => {
                next = target;
                continue;
            }
            Operation::Return => {
                next = frames.pop().map_or(next, |frame| frame.resume);
                continue;
            }
            Operation::Choose(_) | Operation::Match(_) | Operation::Accept => {
                let Some(target) = (match operation {
                    Operation::Choose(row) => match program.choices.get(row, lookahead.0) {
                        None if const { !M::CHANGES_GUARDS.is_empty() } && source.guarded_from().is_some() => {
                            let choice = |rival: Terminal| program.choices.get(row, rival.0);
                            // Only by an empty body, after which all that was expected still is.
                            source
                                .rival(|rival| choice(rival).is_some() && !program.starts_with(here, rival))
                                .and_then(choice)
                        }
                        target => target,
                    },
                    _ => None,
                }) else {
                    let place = &mut AtError {
                        program,
                        here,
                        frames: &frames,
                        passed: &passed,
                        called: &called,
                        openers: &openers,
                    };
                    return Err(report::unexpected(&mut source, lookahead, place));
                };
                passed.push(here);
                next = target;
                sink.0.observe(machine, Event::Predict(target));
                continue;
            }
        };
        outcome.map_err(|fault| report::fault(&mut source, *fault))?;
    }
}
