//! Runs the instances of the rules.

use super::schedule::{GraphMachine, Reference, Rule};
use super::shape::{Member, NodeIndex, Shape};
use crate::api::error::Error;
use crate::parser::observer::{Event, Observer};
use crate::parser::report;
use crate::policy::{Options, Policy};
use crate::sinks::node::Kind;
use crate::sinks::tree::{Tree, failure};
use crate::source::Source;
use crate::values::machine::Outcome;
use alloc::{vec, vec::Vec};

/// In a slot that has no value so far. Any other has the index of its value in its column.
const EMPTY: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct RuleInstance {
    node: NodeIndex,
    rule: usize,
}

/// A node on the way from the root.
struct Visit {
    next: RuleInstance,
    visited_children: u32,
    /// How many members lie below its family.
    base: usize,
}

/// The member that `reference` speaks of, in the family on top.
#[inline(always)]
fn owner(families: &[Member], reference: Reference) -> Member {
    families[families.len() - 1 - reference.child as usize]
}

#[inline(always)]
fn slot(families: &[Member], reference: Reference) -> usize {
    (owner(families, reference).first_slot + reference.slot) as usize
}

struct Evaluation<'a, M: GraphMachine, O> {
    machine: &'a mut M,
    observer: O,
    shape: Shape<M>,
    slots: Vec<u32>,
    column_lengths: Vec<u32>,
    /// Those of the rule that runs: first its inputs, then its outputs.
    indices: Vec<usize>,
    waiting: Vec<RuleInstance>,
}

impl<M: GraphMachine, O: Observer<M>> Evaluation<'_, M, O> {
    /// Collects the inputs of `rule` that have values, and tells whether all have.
    #[inline(always)]
    fn gather(&mut self, rule: &Rule, families: &[Member]) -> bool {
        self.indices.clear();
        for &input in rule.inputs {
            let index = self.slots[slot(families, input)];
            if index != EMPTY {
                self.indices.push(index as usize);
            }
        }
        self.indices.len() == rule.inputs.len()
    }

    /// Notes where the outputs of `rule` were pushed.
    #[inline(always)]
    fn pushed(&mut self, rule: &Rule, families: &[Member]) {
        self.indices.clear();
        for output in rule.outputs {
            let length = &mut self.column_lengths[output.column as usize];
            self.slots[slot(families, output.slot)] = *length;
            self.indices.extend(O::WATCHES.then_some(*length as usize));
            *length += 1;
        }
    }

    /// Its inputs have been gathered.
    #[inline(always)]
    fn run(&mut self, instance: RuleInstance, rule: &Rule, families: &[Member]) -> Outcome<M::Error> {
        let node = instance.node;
        if let (Kind::Token(terminal), None) = (self.shape.kind(node), rule.code) {
            self.machine.shift(terminal, self.shape.take_token(node), self.shape.span(node))?;
            self.pushed(rule, families);
        } else if let Some(code) = rule.code {
            self.machine.evaluate(code, &self.indices, self.shape.span(node))?;
            self.pushed(rule, families);
        } else {
            for (output, &index) in rule.outputs.iter().zip(&self.indices) {
                self.slots[slot(families, output.slot)] = index as u32;
            }
        }
        let event = Event::Rule { node: node.0 as usize, rule: instance.rule, values: &self.indices };
        self.observer.observe(self.machine, event);
        Ok(())
    }

    /// The instance that fills `input` of the family on top: one of the slot's own node, or of that node's parent.
    fn definition(&mut self, input: Reference, families: &[Member]) -> Option<RuleInstance> {
        let find = |shape: &Shape<M>, node: NodeIndex, child: u32| {
            let wanted = Reference { child, ..input };
            let defines = |rule: &Rule| rule.outputs.iter().any(|output| output.slot == wanted);
            Some(RuleInstance { node, rule: shape.rules(node).rules.iter().position(defines)? })
        };
        let node = owner(families, input).node;
        find(&self.shape, node, 0).or_else(|| {
            let (parent, child) = match input.child {
                0 => self.shape.parent(node)?,
                child => (families.last()?.node, child),
            };
            find(&self.shape, parent, child)
        })
    }

    /// Runs what `first` waits for, and then `first`.
    #[inline(never)]
    fn demand(&mut self, first: RuleInstance, families: &mut Vec<Member>) -> Outcome<M::Error> {
        let base = families.len();
        self.waiting.push(first);
        while let Some(&instance) = self.waiting.last() {
            let rule = &self.shape.rules(instance.node).rules[instance.rule];
            self.shape.push_family(instance.node, families);
            let awaited = rule.inputs.iter().find_map(|&input| {
                (self.slots[slot(families, input)] == EMPTY).then(|| self.definition(input, families))?
            });
            if let Some(awaited) = awaited {
                assert!(self.waiting.len() <= self.slots.len(), "the macro refuses circular definitions");
                self.waiting.push(awaited);
            } else {
                let is_ready = self.gather(rule, families);
                assert!(is_ready, "the macro refuses an attribute that no rule defines");
                self.run(instance, rule, families)?;
                self.waiting.pop();
            }
            families.truncate(base);
        }
        Ok(())
    }

    fn walk(&mut self) -> Outcome<M::Error> {
        let (mut path, mut families, root) = (Vec::new(), Vec::new(), self.shape.root());
        let mut visit = Visit { next: RuleInstance { node: root, rule: 0 }, visited_children: 0, base: 0 };
        self.shape.push_family(root, &mut families);
        loop {
            let rules = self.shape.rules(visit.next.node).rules;
            while let Some(rule) = rules.get(visit.next.rule).filter(|rule| rule.place <= visit.visited_children) {
                if rule.outputs.first().is_some_and(|output| self.slots[slot(&families, output.slot)] != EMPTY) {
                    // An earlier instance has waited for it.
                } else if self.gather(rule, &families) {
                    self.run(visit.next, rule, &families)?;
                } else {
                    self.demand(visit.next, &mut families)?;
                }
                visit.next.rule += 1;
            }
            visit.visited_children += 1;
            if (visit.visited_children as usize) < families.len() - visit.base {
                let node = owner(&families, Reference { child: visit.visited_children, slot: 0 }).node;
                path.push(visit);
                visit = Visit { next: RuleInstance { node, rule: 0 }, visited_children: 0, base: families.len() };
                self.shape.push_family(node, &mut families);
            } else {
                families.truncate(visit.base);
                let Some(parent) = path.pop() else { return Ok(()) };
                visit = parent;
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
    let tree = Tree::build(machine, &mut source, &mut observer, &mut options)?;
    let limit = "`evaluate graph` is limited to 2^32 nodes, and as many attributes";
    let shape = Shape::<M>::new(tree).ok_or_else(|| report::too_large(&mut source, limit))?;
    let (entry, root) = (&M::SCHEDULE.entries[options.entry as usize], [shape.member(shape.root())]);
    let mut evaluation = Evaluation {
        machine,
        observer,
        slots: vec![EMPTY; shape.slot_count as usize],
        shape,
        column_lengths: vec![0; M::SCHEDULE.columns as usize],
        indices: Vec::new(),
        waiting: Vec::new(),
    };
    evaluation.pushed(entry, &root);
    evaluation.walk().map_err(|fault| failure::<M, S, P>(&mut source, *fault))?;
    evaluation.gather(entry, &root);
    Ok(evaluation.indices)
}
