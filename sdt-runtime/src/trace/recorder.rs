//! Builds a trace from the events of a parse.

use super::outline::{Cells, Method, Outline, Read, RuleOutline, SymbolOutline};
use super::record::{
    Instance, InstanceId, MAX_STEPS, MAX_TEXT, MadeBy, Node, NodeId, Token, Trace, TraceStep, Waiting, visible,
};
use crate::api::error::Error;
use crate::api::span::Span;
use crate::parser::observer::{Event, Observer};
use crate::sinks::graph::Output;
use crate::values::index::Terminal;
use alloc::{format, string::String, vec, vec::Vec};

/// A machine whose values can be looked at.
pub trait Inspect {
    /// At most `limit` characters of a value, if its type is `Debug`.
    fn show(&self, column: u32, index: usize, limit: usize) -> Option<String>;
}

/// The value of an attribute, if it can be shown.
struct Pushed {
    slot: usize,
    value: Option<String>,
}

pub struct Recorder {
    trace: Trace,
    entry: usize,
    /// The configuration that the next step starts from.
    top: Option<NodeId>,
    tokens_read: usize,
    waiting: Waiting,
    /// How many of the tokens read have been shifted on the machine, or into the tree.
    tokens_shifted: usize,
    /// Whether the moves are those that have waited.
    is_resumed: bool,
    /// For each column, the entry that owns each cell. An argument of `parse` has none.
    owners: Vec<Vec<Option<NodeId>>>,
    arguments: Vec<Pushed>,
    /// Whether moves only build the tree, as in the first pass of `tree` and `graph`.
    is_bare: bool,
}

impl Recorder {
    #[inline]
    pub fn new(outline: &'static Outline, entry: usize) -> Self {
        let trace = Trace {
            outline,
            text: Vec::new(),
            tokens: Vec::new(),
            nodes: Vec::new(),
            steps: Vec::new(),
            is_cut: false,
        };
        let is_bare = matches!(outline.method, Method::Tree | Method::Graph);
        Self {
            trace,
            entry,
            top: None,
            tokens_read: 0,
            waiting: Waiting::default(),
            tokens_shifted: 0,
            is_resumed: false,
            owners: vec![Vec::new(); outline.columns],
            arguments: Vec::new(),
            is_bare,
        }
    }

    #[inline]
    fn step(&mut self, action: String) -> &mut TraceStep {
        let index = self.trace.steps.len();
        self.trace.steps.push(TraceStep {
            top: self.top,
            waiting: self.waiting,
            tokens_read: self.tokens_read,
            action,
            ..TraceStep::default()
        });
        &mut self.trace.steps[index]
    }

    /// Notes that `cells` were just pushed, and gives their slots and values.
    fn pushed(&mut self, machine: &impl Inspect, cells: Cells, owner: Option<NodeId>) -> Vec<Pushed> {
        let show = |&Output { slot: reference, column }: &Output| {
            let owners = &mut self.owners[column as usize];
            owners.push(owner);
            let value = machine.show(column, owners.len() - 1, MAX_TEXT).as_deref().map(visible);
            Pushed { slot: reference.slot as usize, value }
        };
        cells.iter().map(show).collect()
    }

    /// Replaces the top `length` entries by a new one, as the step just recorded did.
    #[inline]
    fn add_node(&mut self, machine: &impl Inspect, symbol: &'static SymbolOutline, made_by: MadeBy, length: usize) {
        let (id, born) = (NodeId(self.trace.nodes.len()), self.trace.steps.len() - 1);
        let mut children: Vec<NodeId> = self.trace.stack(self.top).take(length).collect();
        children.reverse();
        let (below, started) =
            children.first().map_or((self.top, born), |&first| (self.trace[first].below, self.trace[first].started));
        let mut instances = vec![Instance::default(); symbol.attributes.len()];
        if !self.is_bare {
            for &Output { column, .. } in children.iter().flat_map(|&child| self.trace[child].symbol.cells) {
                self.owners[column as usize].pop();
            }
            for Pushed { slot, value } in self.pushed(machine, symbol.cells, Some(id)) {
                instances[slot] = Instance { value, step: Some(born), sources: Vec::new() };
            }
        }
        self.trace.nodes.push(Node { symbol, made_by, children, below, started, born, instances });
        self.trace.steps[born].writes.push(id);
        self.top = Some(id);
    }

    /// The same among the entries that wait, which have no values yet.
    fn add_waiting_node(
        &mut self,
        machine: &impl Inspect,
        symbol: &'static SymbolOutline,
        made_by: MadeBy,
        length: usize,
    ) {
        let top = core::mem::replace(&mut self.top, self.waiting.top);
        self.is_bare = true;
        self.add_node(machine, symbol, made_by, length);
        self.waiting = Waiting { top: self.top, count: self.waiting.count - length + 1 };
        (self.top, self.is_bare) = (top, false);
    }

    #[inline]
    fn read(&mut self, terminal: Terminal, span: Span) {
        if self.tokens_read == self.trace.tokens.len() {
            self.trace.tokens.push(Token { symbol: &self.trace.outline.symbols[terminal.0 as usize], span });
        }
        self.tokens_read += 1;
    }

    /// What a move is called: the walk of a tree and a predictive parser do not shift and reduce.
    #[inline]
    fn verb(&self, in_lr: &'static str, in_ll: &'static str, in_walk: &'static str) -> &'static str {
        match self.trace.outline.method {
            Method::Ll => in_ll,
            Method::Tree if !self.is_bare => in_walk,
            _ if self.is_resumed => in_walk,
            _ => in_lr,
        }
    }

    fn reduce(&mut self, machine: &impl Inspect, index: usize) {
        let (outline, verb) = (self.trace.outline, self.verb("reduce", "run", "run"));
        let production = &outline.productions[index];
        let (text, length) = if self.is_bare {
            (production.bare, production.bare_length)
        } else {
            (production.marked, production.length)
        };
        let read = |&Read { column, depth }: &Read| *self.owners[column].iter().nth_back(depth)?;
        let (code, reads) = if self.is_bare {
            ("", Vec::new())
        } else {
            (production.code, production.reads.iter().filter_map(read).collect())
        };
        let step = self.step(format!("{verb} {text}"));
        (step.code, step.reads) = (code, reads);
        self.add_node(machine, &outline.symbols[production.head], MadeBy::Reduce(index), length);
    }

    /// Records a rule of `graph`, whose nodes were made in postorder.
    fn rule(&mut self, machine: &impl Inspect, node: NodeId, rule: usize, indices: &[usize]) {
        let Node { symbol, made_by, .. } = self.trace[node];
        let (place, &RuleOutline { text: code, inputs, outputs }) = match made_by {
            MadeBy::Reduce(index) => {
                let production = &self.trace.outline.productions[index];
                (production.bare, &production.rules[rule])
            }
            MadeBy::Shift(_) if indices.is_empty() => return,
            // A token's second rule fills the last of its cells.
            MadeBy::Shift(_) => {
                let outputs = &symbol.cells[if rule == 0 { 0 } else { symbol.cells.len() - indices.len() }..];
                (symbol.name, &RuleOutline { text: "", inputs: &[], outputs })
            }
        };
        let reads = inputs.iter().filter_map(|&input| Some(self.trace.instance(node, input)?.node)).collect();
        let mut writes = Vec::new();
        for (&Output { slot: output, column }, &index) in outputs.iter().zip(indices) {
            let (Some(id), step) = (self.trace.instance(node, output), Some(self.trace.steps.len())) else { continue };
            *self.trace.instance_mut(id) = Instance {
                value: machine.show(column, index, MAX_TEXT).as_deref().map(visible),
                step,
                sources: Vec::new(),
            };
            writes.push(id.node);
        }
        let step = self.step(format!("evaluate {place}"));
        (step.code, step.reads, step.writes) = (code, reads, writes);
    }

    pub fn finish<E>(mut self, text: &[u8], error: Option<Error<E>>) -> Trace {
        self.trace.text = text.into();
        let outcome = error.as_ref().map_or("accept".into(), |error| visible(&format!("error: {error}")));
        self.step(if self.trace.is_cut {
            format!("cut after {MAX_STEPS} steps; in the end: {outcome}")
        } else {
            outcome
        });

        let (mut trace, forest) = (self.trace, self.top.map(|_| self.entry));
        let forest = forest.map(|entry| (&trace.outline.symbols[trace.outline.entries[entry].symbol], trace.forest()));
        let Some((start, forest)) = forest else { return trace };
        if core::ptr::eq(trace[forest[0]].symbol, start) && error.is_none() && !trace.is_cut {
            for Pushed { slot, value } in self.arguments {
                *trace.instance_mut(InstanceId { node: forest[0], slot }) =
                    Instance { value, step: Some(0), sources: Vec::new() };
            }
        }
        let has_values = !self.is_bare && trace.outline.method != Method::Graph;
        forest.into_iter().for_each(|node| trace.connect(node, has_values));
        trace
    }
}

impl<M: Inspect> Observer<M> for Recorder {
    fn observe(&mut self, machine: &M, event: Event<'_>) {
        let outline = self.trace.outline;
        self.trace.is_cut |= self.trace.steps.len() >= MAX_STEPS;
        match event {
            _ if self.trace.is_cut => {}
            Event::Start => self.arguments = self.pushed(machine, outline.entries[self.entry].arguments, None),
            Event::Shift(terminal, span) => {
                let symbol = &outline.symbols[terminal.0 as usize];
                self.step(format!("{} {}", self.verb("shift", "match", "visit"), symbol.name));
                if !self.is_resumed {
                    self.read(terminal, span);
                }
                self.add_node(machine, symbol, MadeBy::Shift(self.tokens_shifted), 0);
                self.tokens_shifted += 1;
            }
            Event::QueueShift(terminal, span) => {
                let symbol = &outline.symbols[terminal.0 as usize];
                self.step(format!("shift {}, and wait", symbol.name));
                self.add_waiting_node(machine, symbol, MadeBy::Shift(self.tokens_read), 0);
                self.read(terminal, span);
            }
            Event::QueueReduce { reduction, entries } => {
                let index = outline.production_of(reduction);
                let production = &outline.productions[index];
                self.step(format!("reduce {}, and wait", production.marked));
                self.add_waiting_node(machine, &outline.symbols[production.head], MadeBy::Reduce(index), entries);
            }
            Event::Resume { entries: 0 } => {}
            Event::Resume { entries } => {
                self.step("decided: run what has waited".into());
                self.waiting.count -= entries;
                self.is_resumed = true;
            }
            Event::CaughtUp => self.is_resumed = false,
            Event::Reduce(reduction) => self.reduce(machine, outline.production_of(reduction)),
            Event::Predict(target) => {
                let choice = outline
                    .predictions
                    .iter()
                    .find(|prediction| prediction.target == target)
                    .map_or("", |prediction| prediction.text);
                self.step(format!("predict {choice}"));
            }
            Event::Answer { reduction, answer } => {
                if let Some(test) = outline.tests.iter().find(|test| test.reduction == reduction) {
                    let answer: &dyn core::fmt::Display = if test.is_condition { &(answer > 0) } else { &answer };
                    self.step(format!("{}: {answer}", test.text));
                }
            }
            Event::Evaluate => {
                self.step("the tree is built".into());
                self.is_bare = false;
                if outline.method == Method::Tree {
                    (self.top, self.tokens_read, self.tokens_shifted) = (None, 0, 0);
                }
            }
            Event::Rule { node, rule, values } => self.rule(machine, NodeId(node), rule, values),
        }
    }
}
