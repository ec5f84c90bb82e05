//! `evaluate graph`: runs the rules of a parse tree in topological order of their dependencies.
//!
//! The rule instances are taken in tree order, and each first runs those that it still waits for.
//! Nothing waits for a statement that defines nothing, so those run in tree order exactly. The
//! macro has shown that no tree has a cycle.

use super::entry::Options;
use super::leaves::Leaf;
use super::lr::LrMachine;
use super::observer::{Event, Observer};
use super::report;
use super::tree::{Kind, Tree, TreeNode};
use crate::api::error::Error;
use crate::source::Source;
use crate::values::index::Reduction;
use crate::values::machine::Outcome;
use crate::values::span::Span;
use alloc::{vec, vec::Vec};
use core::mem;

/// A slot of the production's own node (child 0) or of its `child`th child.
#[derive(Clone, Copy)]
pub struct Reference {
    pub child: u32,
    pub slot: u32,
}

/// A slot that is filled, and the column that its value is pushed on.
#[derive(Clone, Copy)]
pub struct Output {
    pub slot: Reference,
    pub column: u32,
}

pub struct Rule {
    /// A copy rule has no code: its output is its input.
    pub code: Option<Reduction>,
    /// How many children come before it in tree order.
    pub place: u32,
    pub inputs: &'static [Reference],
    pub outputs: &'static [Output],
}

/// What a token or a production computes.
pub struct NodeRules {
    /// One for each attribute of the symbol, and for each value of the production's own.
    pub slots: u32,
    pub rules: &'static [Rule],
}

pub struct Schedule {
    pub columns: u32,
    /// A token has one rule, which is its shift.
    pub tokens: &'static [NodeRules],
    pub productions: &'static [NodeRules],
    /// For each entry point, the arguments of `parse` as outputs and its results as inputs.
    pub entries: &'static [Rule],
}

pub trait GraphMachine: LrMachine {
    const SCHEDULE: &'static Schedule;

    /// Runs `code` on the values at these indices of their columns. `span` is its node's.
    fn evaluate(&mut self, code: Reduction, inputs: &[usize], span: Span) -> Outcome<Self::Error>;
}

#[derive(Clone, Copy)]
struct RuleInstance {
    node: usize,
    rule: usize,
}

#[derive(Clone, Copy)]
enum Value {
    Unused,
    /// The instance with this place in tree order will compute it.
    Awaited(usize),
    /// It lies at this index of its column.
    Ready(usize),
}

/// Where the parts of a node are.
struct Vertex {
    node: &'static NodeRules,
    first_slot: usize,
    /// An index into `children`, or for a token into the leaves.
    first_child: usize,
    child_count: usize,
    span: Span,
}

struct Graph<T> {
    kinds: Vec<TreeNode>,
    leaves: Vec<Leaf<T>>,
    vertices: Vec<Vertex>,
    children: Vec<usize>,
    values: Vec<Value>,
    column_lengths: Vec<usize>,
}

impl<T> Graph<T> {
    fn new<M: GraphMachine>(tree: Tree<T>) -> Self {
        let (Tree { nodes: kinds, leaves }, schedule) = (tree, M::SCHEDULE);
        let leaves = Vec::from_iter(leaves);
        let mut vertices: Vec<Vertex> = Vec::with_capacity(kinds.len());
        let (mut children, mut roots) = (Vec::new(), Vec::new());
        let (mut slots, mut tokens, mut last) = (0, 0, Span::default());
        for (index, kind) in kinds.iter().enumerate() {
            let (node, first_child, child_count, span) = match kind.kind() {
                Kind::Token(terminal) => {
                    last = leaves[tokens].span;
                    tokens += 1;
                    (&schedule.tokens[terminal.0 as usize], tokens - 1, 0, last)
                }
                Kind::Production(reduction) => {
                    let first_child = children.len();
                    let count = kind.child_count::<M>();
                    children.extend(roots.drain(roots.len() - count..));
                    let mut spans = children[first_child..].iter().map(|&child: &usize| vertices[child].span);
                    let leading = spans.find(|span| span.start != span.end);
                    let span = Span::covering(leading.as_slice(), last);
                    (&schedule.productions[reduction.0 as usize], first_child, count, span)
                }
            };
            vertices.push(Vertex { node, first_slot: slots, first_child, child_count, span });
            slots += node.slots as usize;
            roots.push(index);
        }
        let column_lengths = vec![0; schedule.columns as usize];
        Self { kinds, leaves, vertices, children, values: vec![Value::Unused; slots], column_lengths }
    }

    fn rule(&self, instance: RuleInstance) -> &'static Rule {
        &self.vertices[instance.node].node.rules[instance.rule]
    }

    fn slot(&self, node: usize, reference: Reference) -> usize {
        let owner = match reference.child as usize {
            0 => node,
            child => self.children[self.vertices[node].first_child + child - 1],
        };
        self.vertices[owner].first_slot + reference.slot as usize
    }

    /// Every rule instance in tree order. Marks what each will compute.
    fn instances(&mut self, root: usize) -> Vec<Option<RuleInstance>> {
        let mut instances = Vec::new();
        let mut path = vec![(RuleInstance { node: root, rule: 0 }, 0)];
        while let Some((next, visited)) = path.last_mut() {
            let vertex = &self.vertices[next.node];
            if let Some(rule) = vertex.node.rules.get(next.rule).filter(|rule| rule.place as usize <= *visited) {
                for &Output { slot: output, .. } in rule.outputs {
                    let slot = self.slot(next.node, output);
                    self.values[slot] = Value::Awaited(instances.len());
                }
                instances.push(Some(*next));
                next.rule += 1;
            } else if *visited < vertex.child_count {
                let node = self.children[vertex.first_child + *visited];
                *visited += 1;
                path.push((RuleInstance { node, rule: 0 }, 0));
            } else {
                path.pop();
            }
        }
        instances
    }

    /// Collects the inputs of `rule`, or names an instance that it waits for.
    fn inputs(&self, node: usize, rule: &Rule, inputs: &mut Vec<usize>) -> Result<(), usize> {
        inputs.clear();
        for &input in rule.inputs {
            match self.values[self.slot(node, input)] {
                Value::Ready(index) => inputs.push(index),
                Value::Awaited(instance) => return Err(instance),
                Value::Unused => {}
            }
        }
        Ok(())
    }

    /// Notes where the outputs of `rule` were pushed.
    fn pushed(&mut self, rule: &Rule, indices: &mut Vec<usize>) {
        indices.clear();
        for &Output { column, .. } in rule.outputs {
            let length = &mut self.column_lengths[column as usize];
            indices.push(mem::replace(length, *length + 1));
        }
    }

    fn define(&mut self, node: usize, rule: &Rule, indices: &[usize]) {
        for (&Output { slot: output, .. }, &index) in rule.outputs.iter().zip(indices) {
            let slot = self.slot(node, output);
            self.values[slot] = Value::Ready(index);
        }
    }

    /// Runs an instance whose inputs are `indices`, which then become its outputs.
    fn run<M: GraphMachine<Token = T>>(
        &mut self,
        machine: &mut M,
        instance: RuleInstance,
        indices: &mut Vec<usize>,
    ) -> Outcome<M::Error> {
        let (rule, vertex) = (self.rule(instance), &self.vertices[instance.node]);
        if let Kind::Token(terminal) = self.kinds[instance.node].kind() {
            machine.shift(terminal, self.leaves[vertex.first_child].token.take(), vertex.span)?;
            self.pushed(rule, indices);
        } else if let Some(code) = rule.code {
            machine.evaluate(code, indices, vertex.span)?;
            self.pushed(rule, indices);
        }
        self.define(instance.node, rule, indices);
        Ok(())
    }
}

/// `evaluate graph`: gives the indices of the entry point's attributes in their columns.
pub fn run_graph<M: GraphMachine, O: Observer<M>, const RECOVER: bool>(
    machine: &mut M,
    mut source: impl Source<M>,
    mut options: Options<'_, M::Error, O, RECOVER>,
) -> Result<Vec<usize>, Error<M::Error>> {
    let tree = options.build_tree(machine, &mut source)?;
    let root = tree.nodes.len() - 1;
    let mut graph = Graph::new::<M>(tree);
    let entry = &M::SCHEDULE.entries[options.entry as usize];
    let mut indices = Vec::new();
    graph.pushed(entry, &mut indices);
    graph.define(root, entry, &indices);

    let mut instances = graph.instances(root);
    let mut waiting = Vec::new();
    for first in 0..instances.len() {
        waiting.extend(instances[first].take());
        while let Some(&instance) = waiting.last() {
            if let Err(awaited) = graph.inputs(instance.node, graph.rule(instance), &mut indices) {
                waiting.push(instances[awaited].take().expect("the macro refuses circular definitions"));
                continue;
            }
            graph.run(machine, instance, &mut indices).map_err(|fault| report::fault(&mut source, *fault))?;
            options
                .observer
                .observe(machine, Event::Rule { node: instance.node, rule: instance.rule, values: &indices });
            waiting.pop();
        }
    }
    graph.inputs(root, entry, &mut indices).expect("every instance has run");
    Ok(indices)
}
