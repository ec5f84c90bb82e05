//! What the expansion supplies for `evaluate graph`.

use super::attributed::{Attempt, AttributedTree, NodeIndex};
use super::schedule::{RuleIndex, Schedule};
use crate::parser::LrMachine;
use crate::values::machine::Fault;
use alloc::boxed::Box;

pub trait GraphMachine: LrMachine {
    const SCHEDULE: &'static Schedule;

    /// [`AttributedTree::attempt`] with the code of `rule`.
    fn attempt(
        &mut self,
        tree: &mut AttributedTree<Self::Token>,
        node: NodeIndex,
        rule: RuleIndex,
    ) -> Result<Attempt, Box<Fault<Self::Error>>>;
}
