//! Runs the instances of the rules.

use super::attributed::{Attempt, AttributedTree, NodeIndex};
use super::building::PartialTree;
use super::machine::GraphMachine;
use super::schedule::{Reference, RuleIndex, Task};
use crate::api::error::Error;
use crate::parser::observer::{Event, Observer};
use crate::parser::report;
use crate::policy::{Options, Policy, drive};
use crate::sinks::node::Kind;
use crate::sinks::tree::{Builder, Growing, Tree, failure};
use crate::source::Source;
use crate::values::machine::{Fault, Outcome};
use alloc::{boxed::Box, vec::Vec};
use core::mem::needs_drop;

#[derive(Clone, Copy)]
struct RuleInstance {
    node: NodeIndex,
    rule: RuleIndex,
}

struct Evaluation<'a, M: GraphMachine, O> {
    machine: &'a mut M,
    observer: O,
    tree: &'a mut AttributedTree<M::Token>,
    /// If the observer watches: in order, each node with its place in postorder.
    numbers: Vec<(NodeIndex, usize)>,
    waiting: Vec<RuleInstance>,
}

impl<M: GraphMachine, O: Observer<M>> Evaluation<'_, M, O> {
    /// False if it has to wait.
    #[inline(always)]
    fn attempt(&mut self, RuleInstance { node, rule }: RuleInstance) -> Result<bool, Box<Fault<M::Error>>> {
        let attempt = self.machine.attempt(self.tree, node, rule)?;
        if O::WATCHES && attempt == Attempt::Ran {
            let outputs = M::SCHEDULE.rules[rule.0 as usize].outputs;
            let values = Vec::from_iter(outputs.iter().filter_map(|&output| self.tree.value(node, output)));
            let number = self.numbers[self.numbers.partition_point(|known| known.0 < node)].1;
            let rule = (rule.0 - M::SCHEDULE.of(self.tree.kind(node)).rules.start) as usize;
            self.observer.observe(self.machine, Event::Rule { node: number, rule, values: &values });
        }
        Ok(attempt != Attempt::Waits)
    }

    /// The instance that fills the first empty input of this one: one of the slot's own node, or of that node's parent.
    fn awaited_by(&mut self, RuleInstance { node, rule }: RuleInstance) -> Option<RuleInstance> {
        let inputs = M::SCHEDULE.rules[rule.0 as usize].inputs;
        let input = *inputs.iter().find(|&&input| self.tree.value(node, input).is_none())?;
        let find = |tree: &AttributedTree<M::Token>, node: NodeIndex, child: u32| {
            let defines =
                |&rule: &u32| M::SCHEDULE.rules[rule as usize].outputs.contains(&Reference { child, ..input });
            Some(RuleInstance { node, rule: RuleIndex(M::SCHEDULE.of(tree.kind(node)).rules.clone().find(defines)?) })
        };
        find(self.tree, self.tree.child(node, input.child), 0).or_else(|| {
            let (parent, child) =
                if input.child == 0 { self.tree.parent(M::SCHEDULE, node)? } else { (node, input.child) };
            find(self.tree, parent, child)
        })
    }

    /// Runs what `instance` waits for, and then that.
    #[inline(never)]
    fn demand(&mut self, mut instance: RuleInstance) -> Outcome<M::Error> {
        loop {
            assert!(self.waiting.len() <= self.tree.words.len(), "the macro refuses circular definitions");
            self.waiting.push(instance);
            instance = self.awaited_by(instance).expect("the macro refuses an attribute that no rule defines");
            while self.attempt(instance)? {
                let Some(next) = self.waiting.pop() else { return Ok(()) };
                instance = next;
            }
        }
    }

    fn walk(&mut self) -> Outcome<M::Error> {
        // The nodes on the way from the root, with the next task of each.
        let (mut path, mut node) = (Vec::new(), self.tree.root);
        let mut next = M::SCHEDULE.of(self.tree.kind(node)).first_task;
        loop {
            let Task { child, rule } = M::SCHEDULE.tasks[next as usize];
            let instance = RuleInstance { node: self.tree.child(node, child), rule };
            next += 1;
            match rule {
                RuleIndex::VISIT => {
                    path.push((node, next));
                    (node, next) = (instance.node, M::SCHEDULE.of(self.tree.kind(instance.node)).first_task);
                }
                RuleIndex::RETURN => match path.pop() {
                    Some(parent) => (node, next) = parent,
                    None => return Ok(()),
                },
                _ if self.attempt(instance)? => {}
                _ => self.demand(instance)?,
            }
        }
    }
}

/// `evaluate graph`: gives the indices of the entry point's attributes in their columns.
pub fn run_graph<M: GraphMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    mut source: S,
    mut observer: O,
    mut options: Options<'_, M::Error, P>,
) -> Result<Vec<usize>, Error<M::Error>> {
    let (mut tree, mut numbers) = (PartialTree::<M>::new(), Vec::new());
    if const { O::WATCHES || !M::TABLE.inline_ends.is_empty() || (P::RECOVERS && needs_drop::<M::Token>()) } {
        // Only a plain tree can put its nodes in their final order, number them, and drop the tokens that it discards.
        let Tree { nodes, leaves } = Tree::build(machine, &mut source, &mut observer, &mut options)?;
        let mut leaves = leaves.into_iter();
        for (number, node) in nodes.into_iter().enumerate() {
            match node.kind() {
                Kind::Token(terminal) => leaves.next().into_iter().for_each(|it| tree.add_token(terminal, it)),
                Kind::Production(reduction) => tree.add_production(reduction),
            }
            numbers.extend(tree.last().filter(|_| O::WATCHES).map(|node| (node, number)));
        }
    } else {
        drive(machine, &mut source, &mut Builder { tree: &mut tree, observer: &mut observer }, &mut options)?;
    }
    let limit = "the tree of `evaluate graph` is limited to 16 GiB";
    let tree = &mut tree.finish().ok_or_else(|| report::too_large(&mut source, limit))?;
    let (entry, root) = (&M::SCHEDULE.entries[options.entry as usize], tree.root);
    for (position, argument) in entry.arguments.iter().enumerate() {
        let index = entry.arguments[..position].iter().filter(|earlier| earlier.column == argument.column).count();
        tree.set_value(root, argument.slot, index);
    }
    let mut evaluation = Evaluation { machine, observer, tree, numbers, waiting: Vec::new() };
    evaluation.walk().map_err(|fault| failure::<M, S, P>(&mut source, *fault))?;
    Ok(entry.results.iter().filter_map(|&result| tree.value(root, result)).collect())
}
