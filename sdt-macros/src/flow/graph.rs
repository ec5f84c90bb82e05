//! An LR table as a flow graph.
//!
//! For `L -> L "," "x" | "x"` the blocks are these, each with the one that follows it:
//!
//! ```text
//! 0 read, at the start or after ","  -> 1
//! 1 choose: "x" at the start -> 2, after "," -> 3
//! 2 shift "x"    -> 4                4 reduce L -> "x"        -> 6
//! 3 shift "x"    -> 5                5 reduce L -> L "," "x"  -> 6
//! 6 go to the state after L  -> 7
//! 7 read  -> 8                       8 choose: "," -> 9
//! 9 shift ","    -> 0
//! ```
//!
//! The end of the input and errors have no blocks; they are left to the table.
//!
//! Each move has one block, or two for a reduction that is made both with and without a token in
//! hand, so the graph grows with the table and not with the ways through it. States that mostly do
//! the same share a block, as the two in block 0 do, and are told apart only where they differ. That
//! leaves fewer branches that the input decides, which are often mispredicted.

use crate::automaton::{Action, Automaton, StateIndex, Test, TestIndex};
use crate::support::cfg::{Cfg, ModeIndex, NonterminalIndex, ReductionIndex, Symbol, TerminalIndex};
use crate::support::index::{IndexVec, define_index};

define_index! {
    BlockIndex;
    /// States that share the code which reads a token and chooses a move.
    GroupIndex;
}

/// Whether a token has been read and not yet shifted.
#[derive(Clone, Copy, PartialEq)]
enum Lookahead {
    Unread,
    Held,
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Read(GroupIndex),
    Choose(GroupIndex),
    Shift(TerminalIndex, StateIndex),
    Reduce(ReductionIndex, Lookahead),
    Goto(NonterminalIndex, Lookahead),
    /// With the token in hand only if a false answer shifts it.
    Test(TestIndex, Lookahead, Option<TerminalIndex>),
}

/// Terminals or states that have one outcome.
#[derive(PartialEq)]
pub struct Case<T> {
    /// Their numbers, in rising order.
    pub values: Vec<u32>,
    pub outcome: T,
}

/// The states that go on to each block; `None` leaves them to the table.
pub type ByState = Vec<Case<Option<BlockIndex>>>;

pub enum Block {
    Read(GroupIndex, BlockIndex),
    /// By the token in hand, then by the state on top.
    Choose(Vec<Case<ByState>>),
    Shift(TerminalIndex, StateIndex, BlockIndex),
    Reduce(ReductionIndex, BlockIndex),
    /// By the state that a reduction exposed.
    Goto(NonterminalIndex, ByState),
    /// What follows if the test is passed, and if it is not.
    Test(TestIndex, BlockIndex, Option<BlockIndex>),
}

impl Block {
    fn successors(&self) -> Vec<BlockIndex> {
        let mut successors = Vec::new();
        let mut follow = |by_state: &ByState| successors.extend(by_state.iter().filter_map(|case| case.outcome));
        match self {
            Self::Read(_, next) | Self::Shift(_, _, next) | Self::Reduce(_, next) => return vec![*next],
            Self::Test(_, passed, otherwise) => return [*passed].into_iter().chain(*otherwise).collect(),
            Self::Choose(cases) => cases.iter().for_each(|case| follow(&case.outcome)),
            Self::Goto(_, by_state) => follow(by_state),
        }
        successors
    }
}

pub struct Group {
    /// The nonterminal that leads into its states, unless they are grouped by their terminals.
    head: Option<Symbol>,
    pub mode: ModeIndex,
    /// Those that look at a token before they move.
    pub states: Vec<u32>,
    /// Those that any of its states has a move on, except the end of input and `error`.
    pub terminals: Vec<TerminalIndex>,
}

pub struct FlowGraph<'a> {
    pub cfg: &'a Cfg,
    pub automaton: &'a Automaton,
    pub groups: IndexVec<GroupIndex, Group>,
    pub blocks: IndexVec<BlockIndex, Block>,
    /// The blocks that each block goes on to, once for each case.
    pub successors: IndexVec<BlockIndex, Vec<BlockIndex>>,
}

fn add_case<T: PartialEq>(cases: &mut Vec<Case<T>>, value: u32, outcome: T) {
    match cases.iter_mut().find(|case| case.outcome == outcome) {
        Some(case) => case.values.push(value),
        None => cases.push(Case { values: vec![value], outcome }),
    }
}

impl<'a> FlowGraph<'a> {
    /// `None` if it would have more than `max_edges`, or never reads a token.
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton, max_edges: usize) -> Option<Self> {
        // A state brings about two edges or more, so a large table is not even grouped.
        if automaton.rows.len() > max_edges / 2 {
            return None;
        }
        let (groups, group_of) = groups(cfg, automaton);
        let mut builder = Builder { cfg, automaton, groups, group_of, tasks: IndexVec::new() };
        for entry in 0..cfg.starts.len() as u32 {
            builder.arrive(StateIndex(entry), Lookahead::Unread);
        }
        let (mut blocks, mut successors, mut edges) = (IndexVec::new(), IndexVec::new(), 0);
        while let Some(&task) = builder.tasks.get(blocks.len()) {
            let block = builder.block(task);
            let next = block.successors();
            edges += next.len();
            blocks.push(block);
            successors.push(next);
            if edges > max_edges {
                return None;
            }
        }
        let reads = blocks.iter().any(|block| matches!(block, Block::Read(..)));
        reads.then_some(Self { cfg, automaton, groups: builder.groups, blocks, successors })
    }
}

/// The states of a mode are grouped by the nonterminal that leads into them, or else by their terminals.
fn groups(cfg: &Cfg, automaton: &Automaton) -> (IndexVec<GroupIndex, Group>, IndexVec<StateIndex, GroupIndex>) {
    let (mut groups, mut group_of) = (IndexVec::<GroupIndex, Group>::new(), IndexVec::new());
    let mut is_marker = IndexVec::filled(false, cfg.nonterminal_count);
    cfg.rules.iter().for_each(|rule| is_marker[rule.head] = rule.is_marker || rule.test.is_some());
    for (state, row) in automaton.rows.enumerated() {
        let head = row.symbol.filter(|&symbol| matches!(symbol, Symbol::Nonterminal(head) if !is_marker[head]));
        let mut terminals = Vec::new();
        for &(terminal, _) in &row.actions {
            if row.forced.is_none() && terminal != TerminalIndex::END && terminal != TerminalIndex::ERROR {
                terminals.push(terminal);
            }
        }
        let mode = row.mode(cfg);
        let fits = |&index: &GroupIndex| {
            groups[index].head == head
                && groups[index].mode == mode
                && (head.is_some() || groups[index].terminals == terminals)
        };
        let index = match groups.indices().find(fits) {
            Some(index) => index,
            None => groups.push(Group { head, mode, states: Vec::new(), terminals: Vec::new() }),
        };
        let group = &mut groups[index];
        if row.forced_move().is_none() {
            group.states.push(state.0);
        }
        for terminal in terminals {
            if let Err(place) = group.terminals.binary_search(&terminal) {
                group.terminals.insert(place, terminal);
            }
        }
        group_of.push(index);
    }
    (groups, group_of)
}

struct Builder<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    groups: IndexVec<GroupIndex, Group>,
    group_of: IndexVec<StateIndex, GroupIndex>,
    tasks: IndexVec<BlockIndex, Task>,
}

impl Builder<'_> {
    fn index(&mut self, task: Task) -> BlockIndex {
        let known = self.tasks.iter().position(|known| *known == task);
        known.map_or_else(|| self.tasks.push(task), |position| BlockIndex(position as u32))
    }

    /// The block for having `state` on top.
    fn arrive(&mut self, state: StateIndex, lookahead: Lookahead) -> BlockIndex {
        let forced = self.automaton.rows[state].forced_move().and_then(|action| self.make(action, lookahead, None));
        forced.unwrap_or_else(|| {
            self.index(match lookahead {
                Lookahead::Unread => Task::Read(self.group_of[state]),
                Lookahead::Held => Task::Choose(self.group_of[state]),
            })
        })
    }

    /// The block for `action`, with `terminal` in hand if that is known.
    fn make(&mut self, action: Action, lookahead: Lookahead, terminal: Option<TerminalIndex>) -> Option<BlockIndex> {
        let may_shift = self.automaton.outcomes(action).any(|outcome| matches!(outcome, Action::Shift(_)));
        Some(self.index(match action {
            Action::Shift(target) => Task::Shift(terminal?, target),
            Action::Reduce(reduction) => Task::Reduce(reduction, lookahead),
            Action::Test(test) => Task::Test(test, lookahead, terminal.filter(|_| may_shift)),
            Action::Accept => return None,
        }))
    }

    fn block(&mut self, task: Task) -> Block {
        let rows = &self.automaton.rows;
        match task {
            Task::Read(group) => Block::Read(group, self.index(Task::Choose(group))),
            Task::Choose(group) => {
                let mut cases = Vec::new();
                for terminal in self.groups[group].terminals.clone() {
                    let by_state = self.moves(group, terminal);
                    add_case(&mut cases, terminal.0, by_state);
                }
                Block::Choose(cases)
            }
            Task::Shift(terminal, target) => Block::Shift(terminal, target, self.arrive(target, Lookahead::Unread)),
            Task::Reduce(reduction, lookahead) => {
                Block::Reduce(reduction, self.index(Task::Goto(self.cfg.rules[reduction].head, lookahead)))
            }
            Task::Test(index, lookahead, terminal) => {
                let Test { rule, otherwise } = self.automaton.tests[index];
                let passed = self.index(Task::Reduce(rule, lookahead));
                Block::Test(index, passed, otherwise.and_then(|action| self.make(action, lookahead, terminal)))
            }
            Task::Goto(head, lookahead) => {
                let mut by_state = Vec::new();
                for (exposed, row) in rows.enumerated() {
                    if let Some(target) = row.goto(head) {
                        add_case(&mut by_state, exposed.0, Some(self.arrive(target, lookahead)));
                    }
                }
                Block::Goto(head, by_state)
            }
        }
    }

    fn moves(&mut self, group: GroupIndex, terminal: TerminalIndex) -> ByState {
        let mut by_state = Vec::new();
        for state in self.groups[group].states.clone() {
            let action = self.automaton.rows[StateIndex(state)].action(terminal);
            let next = action.and_then(|action| self.make(action, Lookahead::Held, Some(terminal)));
            add_case(&mut by_state, state, next);
        }
        by_state
    }
}
