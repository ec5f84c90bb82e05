//! The reduction at the end of a body: it pops the body's cells, runs the last step, and pushes
//! the head's. `lists` has the special case of repetitions.

use super::body::{Body, Context, OwnIndex, PendingEntry, Site};
use super::model::{
    AttributeCell, ColumnIndex, Content, Instruction, Local, Operand, Popped, Reduction, Stored, stored_attributes,
};
use super::storage::span_attribute;
use crate::grammar::{AttributeIndex, AttributeKind, Owner, ValueIndex};
use crate::scheme::StepIndex;
use crate::support::cfg::{Symbol, leading_count};
use crate::support::index::IndexVec;

impl Body<'_> {
    /// The reduction of the production itself, with its last step.
    pub fn finish(mut self, last: Option<StepIndex>) -> (Vec<PendingEntry>, Reduction) {
        let Context { grammar, scheme, storage, .. } = self.context;
        let (code, head) = (&self.production.code, Symbol::Nonterminal(self.production.head));
        let results = stored_attributes(grammar, &storage.homes, head);
        let mut reduction = Reduction::new(self.variant.production);
        reduction.step = last;
        reduction.positions = last.map(|step| self.positions(step)).unwrap_or_default();
        reduction.stored = results
            .iter()
            .map(|&AttributeCell { attribute, column }| Stored {
                column,
                name: grammar.attributes[attribute].name.clone(),
            })
            .collect();
        reduction.computed = std::mem::take(&mut self.computed);
        let saves = last.map(|step| self.saves(&scheme.steps[step])).unwrap_or_default();
        reduction.instructions = saves.into_iter().chain(self.unsaves.drain(..).rev()).collect();
        if self.leaves_results_in_place(last, &results) {
            return (self.parts, reduction);
        }

        // Each popped cell has the local with its own number.
        self.locals = self.cells.len() as u32;
        let operand = |body: &Self, site| match site {
            Site::Own(cell) => Operand::Local(Local(cell.0)),
            Site::Below(_) => Operand::Cell(body.cell_at(site, 0)),
        };
        let mut instructions = Vec::new();
        let mut operands: IndexVec<ValueIndex, Option<Operand>> =
            self.sites.map(|site| site.map(|site| operand(&self, site)));
        let span = storage.needs_span(grammar, scheme, self.variant.production).then(|| self.local());
        if let Some(into) = span {
            instructions.push(Instruction::Span {
                into,
                leading: self.leading_spans().into_iter().map(|cell| Local(cell.0)).collect(),
            });
            if let Some(value) = span_attribute(grammar, head).and_then(|span| code.value_of(Owner::Head, span)) {
                operands[value] = Some(Operand::Local(into));
            }
        }
        let mut kept = 0;
        if let Some(index) = last {
            let step = &scheme.steps[index];
            let mut arguments = Vec::new();
            for input in &step.inputs {
                arguments.push(operands[input.value].unwrap_or_else(|| {
                    let (instruction, local) = self.wrap(input.value, operand);
                    instructions.push(instruction);
                    Operand::Local(local)
                }));
            }
            if let Some(collecting) = self.collect(index, &arguments, &results, &mut operands) {
                instructions.extend(collecting.instructions);
                kept = collecting.staying;
            } else {
                let results: Vec<Option<Local>> = step.outputs.iter().map(|_| Some(self.local())).collect();
                for (&output, local) in step.outputs.iter().zip(&results) {
                    operands[output] = local.map(Operand::Local);
                }
                instructions.push(Instruction::Call { step: index, arguments, results, span });
            }
        }
        for &AttributeCell { attribute, column } in &results[kept..] {
            let local = match code.value_of(Owner::Head, attribute).and_then(|value| operands[value]) {
                Some(Operand::Local(local)) => Some(local),
                _ => span,
            };
            instructions.extend(local.map(|local| Instruction::Push(column, local)));
        }
        let is_used = |local: &Local| instructions.iter().any(|instruction| instruction.reads(*local));
        let pops: Vec<_> = self
            .cells
            .enumerated()
            .rev()
            .take(self.cells.len() - kept)
            .map(|(index, cell)| Popped { column: cell.stored.column, into: Some(Local(index.0)).filter(is_used) })
            .collect();
        for &Popped { column, into: local } in &pops {
            if let Some(list) = local.filter(|local| self.is_complete_list(OwnIndex(local.0))) {
                instructions.insert(0, Instruction::Complete(column, list));
            }
        }
        reduction.instructions.extend((!pops.is_empty()).then_some(Instruction::Pop(pops)));
        reduction.instructions.extend(instructions);
        (self.parts, reduction)
    }

    fn leading_spans(&self) -> Vec<OwnIndex> {
        let Context { grammar, storage, .. } = self.context;
        let symbols: Vec<Symbol> =
            self.variant.occurrences.iter().map(|&occurrence| self.production.occurrences[occurrence].symbol).collect();
        let leading = &self.variant.occurrences[..leading_count(&symbols, &storage.nullable)];
        self.symbol_cells
            .iter()
            .filter(|raw| {
                leading.contains(&raw.occurrence) && grammar.attributes[raw.attribute].kind == AttributeKind::Span
            })
            .map(|raw| raw.cell)
            .collect()
    }

    /// Whether the head's attributes are copies of exactly the cells that are there, as in
    /// `E -> T { E.val = T.val }`. Such a reduction has nothing to do.
    fn leaves_results_in_place(&self, last: Option<StepIndex>, results: &[AttributeCell]) -> bool {
        let (grammar, code) = (self.context.grammar, &self.production.code);
        let statements = last.map_or(&[][..], |step| &self.context.scheme.steps[step].statements);
        if last.is_some_and(|step| !self.context.scheme.steps[step].twins.is_empty()) {
            return false;
        }
        let Some(copies) =
            statements.iter().map(|&statement| code.statements[statement].copy()).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        let source = |attribute: AttributeIndex| {
            if grammar.attributes[attribute].kind == AttributeKind::Span {
                return self
                    .leading_spans()
                    .first()
                    .filter(|_| self.variant.occurrences.len() == 1)
                    .copied()
                    .map(Site::Own);
            }
            let result = code.value_of(Owner::Head, attribute)?;
            let source =
                copies.iter().find(|(target, _)| target.value == result).map_or(result, |(_, source)| source.value);
            self.sites[self.plan.roots[source]]
        };
        // After recovery a cell may be empty, and that has to be noticed here.
        let may_be_gone = |column: ColumnIndex| {
            self.context.storage.recovers && !grammar.types[self.context.storage.columns[column].ty].plain
        };
        self.cells.len() == results.len()
            && self.cells.enumerated().zip(results).all(|((index, cell), &AttributeCell { attribute, column })| {
                cell.stored.column == column && !may_be_gone(column) && source(attribute) == Some(Site::Own(index))
            })
    }
}

impl Instruction {
    fn reads(&self, local: Local) -> bool {
        match self {
            Self::Wrap { from, .. } => *from == Content::Present(Operand::Local(local)),
            Self::Span { leading, .. } => leading.contains(&local),
            Self::Call { arguments, .. } => arguments.contains(&Operand::Local(local)),
            Self::Push(_, from) | Self::Append(_, from) | Self::Complete(_, from) => *from == local,
            Self::Begin { element, .. } => *element == Some(local),
            Self::Pop(_) | Self::NodeSpan(_) | Self::Give(..) | Self::Lend(..) | Self::Overlay(..) => false,
            Self::Save(_) | Self::Restore(_) | Self::Forget(_) => false,
        }
    }
}
