//! The layout for `evaluate graph`: values stay where they were pushed, each node of the tree
//! knows the indices of its own, and a copy rule copies the index.

use super::columns::ColumnIndex;
use super::instructions::{Address, Cell, Instruction, Local, Operand};
use super::model::{Layout, Reduction};
use super::nodes::{Node, NodeOutput, NodeRule, Reference};
use super::storage::{Storage, column_of, span_attribute, text_attribute};
use super::wrapping::wrap;
use crate::grammar::{
    AttributeIndex, AttributeKind, Grammar, Owner, Production, TypeIndex, Types, ValueIndex, Variant, Wrapper,
};
use crate::scheme::Running;
use crate::scheme::{Input, Scheme, StepIndex};
use crate::support::cfg::Symbol;
use crate::support::index::{Idx, IndexVec, Partition};
use std::collections::BTreeMap;

struct NodeBuilder<'a> {
    grammar: &'a Grammar,
    scheme: &'a Scheme,
    layout: &'a mut Layout,
    columns: &'a IndexVec<TypeIndex, ColumnIndex>,
    variant: &'a Variant,
    production: &'a Production,
    node: Node,
    references: IndexVec<ValueIndex, Option<Reference>>,
    /// For each step that others wait for, the slot that it fills to say that it has run.
    signals: BTreeMap<StepIndex, Reference>,
}

pub(super) fn add_nodes(grammar: &Grammar, scheme: &Scheme, storage: &Storage, layout: &mut Layout) {
    // A copy keeps its index, so both its types must have the same column.
    let mut spellings = Partition::new(layout.columns.len());
    for (production, plan) in grammar.productions.iter().zip(scheme.plans.iter()) {
        let ty = |value: ValueIndex| production.code.values[value].ty;
        plan.roots
            .enumerated()
            .filter_map(|(value, &root)| ty(value).zip(ty(root)))
            .for_each(|(one, other)| spellings.unite(one, other));
    }
    let columns: IndexVec<TypeIndex, ColumnIndex> =
        grammar.types.all().map(|ty| column_of(spellings.find(ty))).collect();
    for (home, attribute) in layout.homes.iter_mut().zip(grammar.attributes.iter()) {
        home.iter_mut().for_each(|home| home.column = columns[attribute.ty]);
    }
    for (variant, rule) in grammar.variants.iter().zip(grammar.bare.rules.iter()) {
        let production = &grammar.productions[variant.production];
        let (slots, leading) = (
            grammar.nonterminals[production.head].attributes.len(),
            storage.textless.leading_count(grammar, &rule.body),
        );
        let node = Node { slots, leading, rules: Vec::new(), is_idle: false };
        let references = production.code.values.map(|_| None);
        let mut builder = NodeBuilder {
            grammar,
            scheme,
            layout,
            columns: &columns,
            variant,
            production,
            node,
            references,
            signals: BTreeMap::new(),
        };
        builder.add_rules();
        let node = Node { is_idle: builder.is_idle(&rule.body), ..builder.node };
        layout.nodes.push(node);
    }
}

impl NodeBuilder<'_> {
    fn add_rules(&mut self) {
        let (grammar, plan) = (self.grammar, &self.scheme.plans[self.variant.production]);
        let head = Symbol::Nonterminal(self.production.head);
        let (span, text) = (Local(0), Local(1));
        for (attribute, local) in [(span_attribute(grammar, head), span), (text_attribute(grammar, head), text)] {
            let Some(attribute) = attribute.filter(|&it| self.layout.homes[it].is_some()) else { continue };
            let (slot, column) = (Reference::of(grammar, self.variant, Owner::Head, attribute), self.home(attribute));
            let slicing = (local == text).then_some(Instruction::Text { into: text, span });
            let instructions = [Some(Instruction::NodeSpan(span)), slicing, Some(Instruction::Push(column, local))];
            let outputs = Vec::from_iter(slot.map(|slot| NodeOutput { slot, column }));
            self.add(0, instructions.into_iter().flatten().collect(), Vec::new(), outputs, None);
        }
        let Running { steps, needed } = self.scheme.running(grammar, self.variant);
        for &step in &steps {
            if steps.iter().any(|&later| self.scheme.steps[later].after.contains(&step)) {
                let slot = self.own_slot();
                self.signals.insert(step, slot);
            }
        }
        steps.into_iter().for_each(|step| self.add_step(step, &needed));
        for (place, &occurrence) in self.variant.occurrences.iter().enumerate() {
            for (_, value) in grammar
                .received(self.production, occurrence)
                .into_iter()
                .filter(|&(_, value)| plan.roots[value] != value)
            {
                let (input, output) = (
                    self.reference(plan.roots[value]),
                    NodeOutput { slot: self.reference(value), column: self.column(plan.roots[value]) },
                );
                if let Some(private_copy) = plan.inherited_private_copies[value] {
                    self.add_overlay(place, value, private_copy);
                    continue;
                }
                let statements = self.production.code.definer(value).into_iter().collect();
                self.node.rules.push(NodeRule {
                    code: None,
                    place,
                    inputs: vec![input],
                    outputs: vec![output],
                    statements,
                });
            }
        }
        self.node.rules.sort_by_key(|rule| rule.place);
    }

    fn is_idle(&self, body: &[Symbol]) -> bool {
        let (grammar, &[child @ Symbol::Nonterminal(_)]) = (self.grammar, body) else { return false };
        let [own, childs] = [Symbol::Nonterminal(self.production.head), child].map(|it| grammar.attributes_of(it));
        let shape = |&it: &AttributeIndex| (grammar.attributes[it].kind, self.layout.homes[it].map(|home| home.column));
        let only_passes = |rule: &NodeRule| match (&rule.inputs[..], &rule.outputs[..], &rule.statements[..]) {
            // The child has the same rule for its `span` or its `text`.
            ([], [NodeOutput { slot: Reference { child: 0, slot }, .. }], []) => *slot < own.len(),
            ([from], [NodeOutput { slot: to, .. }], _) if from.slot != to.slot || from.slot >= own.len() => false,
            ([Reference { child: 0, .. }], [NodeOutput { slot: Reference { child: 1, .. }, .. }], _) => {
                rule.code.is_none()
            }
            ([Reference { child: 1, slot }], [NodeOutput { slot: Reference { child: 0, .. }, .. }], &[statement]) => {
                self.production.code.statements[statement].copy().is_some() && !self.scheme.read_only[childs[*slot]]
            }
            _ => false,
        };
        own.iter().map(shape).eq(childs.iter().map(shape)) && self.node.rules.iter().all(only_passes)
    }

    /// The rule that passes `value` down as a loan of its root, or as the copy in its `private_copy`.
    fn add_overlay(&mut self, place: usize, value: ValueIndex, private_copy: ValueIndex) {
        let root = self.scheme.plans[self.variant.production].roots[value];
        let column = self.column(root);
        let source = Cell { column, address: Address::Input(0) };
        let is_plain = self.grammar.types[self.layout.columns[column].ty].plain;
        let instructions = vec![
            if is_plain { Instruction::Give(column, source) } else { Instruction::Lend(column, source) },
            Instruction::Overlay(column, Cell { column: self.column(private_copy), address: Address::Input(1) }),
        ];
        let (inputs, output) = (vec![self.reference(root), self.reference(private_copy)], self.reference(value));
        self.add(place, instructions, inputs, vec![NodeOutput { slot: output, column }], None);
    }

    fn own_slot(&mut self) -> Reference {
        self.node.slots += 1;
        Reference { child: 0, slot: self.node.slots - 1 }
    }

    fn column(&self, value: ValueIndex) -> ColumnIndex {
        self.columns[self.production.code.values[value].ty.unwrap_or(Types::SPAN)]
    }

    fn home(&self, attribute: AttributeIndex) -> ColumnIndex {
        self.columns[self.grammar.attributes[attribute].ty]
    }

    /// The slot of `value` as code sees it. One that must be wrapped gets a rule for that.
    fn reference(&mut self, value: ValueIndex) -> Reference {
        if let Some(known) = self.references[value] {
            return known;
        }
        let attribute = self.production.code.values[value].attribute();
        let raw = attribute.and_then(|(owner, attribute)| Reference::of(self.grammar, self.variant, owner, attribute));
        let wrapped = match attribute {
            Some((Owner::Body(occurrence), attribute))
                if self.grammar.attributes[attribute].kind != AttributeKind::Inherited =>
            {
                let is_optional = self.production.occurrences[occurrence]
                    .enclosing
                    .iter()
                    .any(|part| part.wrapper == Wrapper::Option);
                (is_optional || raw.is_none()).then_some(attribute)
            }
            _ => None,
        };
        let reference = raw.filter(|_| wrapped.is_none()).unwrap_or_else(|| self.own_slot());
        if let Some(attribute) = wrapped {
            let operand = raw.map(|_| Operand::Cell(Cell { column: self.home(attribute), address: Address::Input(0) }));
            let mut instruction = wrap(self.grammar, self.variant, value, Local(0), operand);
            if let Instruction::Wrap { is_shared, .. } = &mut instruction {
                *is_shared = self.scheme.read_only[attribute];
            }
            let (column, end) = (self.column(value), self.variant.occurrences.len());
            self.add(
                end,
                vec![instruction, Instruction::Push(column, Local(0))],
                Vec::from_iter(raw),
                vec![NodeOutput { slot: reference, column }],
                None,
            );
        }
        self.references[value] = Some(reference);
        reference
    }

    fn add_step(&mut self, index: StepIndex, needed: &[ValueIndex]) {
        let step = &self.scheme.steps[index];
        let mut inputs: Vec<Reference> = step.inputs.iter().map(|input| self.reference(input.value)).collect();
        let cell = |(number, input): (usize, &Input)| {
            Operand::Cell(Cell { column: self.column(input.value), address: Address::Input(number) })
        };
        let arguments = step.inputs.iter().enumerate().map(cell).collect();
        let results: Vec<_> = step
            .outputs
            .iter()
            .enumerate()
            .map(|(number, output)| needed.contains(output).then_some(Local::new(number)))
            .collect();
        let (mut pushes, mut outputs) = (Vec::new(), Vec::new());
        for (&output, local) in
            step.outputs.iter().zip(&results).filter_map(|(output, local)| Some((output, (*local)?)))
        {
            pushes.push(Instruction::Push(self.column(output), local));
            outputs.push(NodeOutput { slot: self.reference(output), column: self.column(output) });
        }
        for (&signalling, &slot) in &self.signals {
            if step.after.contains(&signalling) {
                inputs.push(slot);
            } else if signalling == index {
                // Any value will do, and the span is at hand.
                let (column, local) = (column_of(Types::SPAN), Local::new(results.len()));
                pushes.extend([Instruction::NodeSpan(local), Instruction::Push(column, local)]);
                outputs.push(NodeOutput { slot, column });
            }
        }
        let place = self
            .variant
            .occurrences
            .iter()
            .filter(|&&occurrence| self.production.occurrences[occurrence].place < step.place)
            .count();
        pushes.insert(0, Instruction::Call { step: index, arguments, results, span: None });
        self.add(place, pushes, inputs, outputs, Some(index));
    }

    fn add(
        &mut self,
        place: usize,
        instructions: Vec<Instruction>,
        inputs: Vec<Reference>,
        outputs: Vec<NodeOutput>,
        step: Option<StepIndex>,
    ) {
        let code = Some(self.layout.reductions.push(Reduction {
            instructions,
            step,
            ..Reduction::new(self.variant.production)
        }));
        let statements = step.map(|step| self.scheme.steps[step].statements.clone()).unwrap_or_default();
        self.node.rules.push(NodeRule { code, place, inputs, outputs, statements });
    }
}
