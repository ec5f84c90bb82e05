//! The reduction at the end of a body: it pops the body's cells, runs the last step, and pushes
//! the head's. `lists` has the special case of repetitions.

use super::body::{Body, Context, OwnIndex, PendingEntry, Site};
use super::columns::ColumnIndex;
use super::instructions::{Instruction, Local, Operand, Popped};
use super::model::{AttributeCell, Reduction, Stored, stored_attributes};
use super::storage::{span_attribute, text_attribute};
use crate::grammar::{AttributeIndex, AttributeKind, Owner, ValueIndex};
use crate::scheme::StepIndex;
use crate::support::cfg::Symbol;
use crate::support::index::IndexVec;

/// What follows the pops of a reduction, while it is being written.
struct Ending {
    instructions: Vec<Instruction>,
    operands: IndexVec<ValueIndex, Option<Operand>>,
    /// The head's span and text, if they are needed.
    span: Option<Local>,
    text: Option<Local>,
    /// How many of the body's cells stay on the stack as the first results.
    staying: usize,
}

impl Body<'_> {
    /// The reduction of the production itself, with its last step.
    pub fn finish(mut self, last: Option<StepIndex>) -> (Vec<PendingEntry>, Reduction) {
        let Context { grammar, scheme, storage, .. } = self.context;
        let results = stored_attributes(grammar, &storage.homes, Symbol::Nonterminal(self.production.head));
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
        if !self.leaves_results_in_place(last, &results) {
            reduction.instructions.extend(self.replace_body(last, &results));
        }
        (self.entries, reduction)
    }

    /// Where the last step finds `site`. Each popped cell has the local with its own number.
    fn popped_operand(&self, site: Site) -> Operand {
        match site {
            Site::Own(cell) => Operand::Local(Local(cell.0)),
            Site::Below(_) => Operand::Cell(self.cell_at(site, 0)),
        }
    }

    /// The instructions that replace the cells of the body by the head's `results`.
    fn replace_body(&mut self, last: Option<StepIndex>, results: &[AttributeCell]) -> Vec<Instruction> {
        let code = &self.production.code;
        self.locals = self.cells.len() as u32;
        let operands = self.sites.map(|site| site.map(|site| self.popped_operand(site)));
        let mut ending = Ending { instructions: Vec::new(), operands, span: None, text: None, staying: 0 };
        self.add_span(&mut ending);
        if let Some(step) = last {
            self.add_last_step(step, results, &mut ending);
        }
        for &AttributeCell { attribute, column } in &results[ending.staying..] {
            let local = match code.value_of(Owner::Head, attribute).and_then(|value| ending.operands[value]) {
                Some(Operand::Local(local)) => Some(local),
                _ if self.context.grammar.attributes[attribute].kind == AttributeKind::Text => ending.text,
                _ => ending.span,
            };
            ending.instructions.extend(local.map(|local| Instruction::Push(column, local)));
        }
        // Only now is it known which of the popped values are used.
        let mut instructions = self.pops(&ending);
        instructions.extend(ending.instructions);
        instructions
    }

    fn add_span(&mut self, ending: &mut Ending) {
        let Context { grammar, scheme, storage, .. } = self.context;
        if !storage.needs_span(grammar, scheme, self.variant.production) {
            return;
        }
        let into = self.local();
        let leading = self.leading_spans().into_iter().map(|cell| Local(cell.0)).collect();
        ending.instructions.push(Instruction::Span { into, leading });
        ending.span = Some(into);
        let head = Symbol::Nonterminal(self.production.head);
        let text = text_attribute(grammar, head).filter(|&text| storage.is_needed(self.production, text));
        ending.text = text.map(|_| self.local());
        ending.instructions.extend(ending.text.map(|text| Instruction::Text { into: text, span: into }));
        for (attribute, local) in [(span_attribute(grammar, head), ending.span), (text, ending.text)] {
            if let Some(value) = attribute.and_then(|it| self.production.code.value_of(Owner::Head, it)) {
                ending.operands[value] = local.map(Operand::Local);
            }
        }
    }

    fn add_last_step(&mut self, index: StepIndex, results: &[AttributeCell], ending: &mut Ending) {
        let step = &self.context.scheme.steps[index];
        let mut arguments = Vec::new();
        for input in &step.inputs {
            arguments.push(ending.operands[input.value].unwrap_or_else(|| {
                let (instruction, local) = self.wrap(input.value, Self::popped_operand);
                ending.instructions.push(instruction);
                Operand::Local(local)
            }));
        }
        if let Some(collecting) = self.collect(index, &arguments, results, &mut ending.operands) {
            ending.instructions.extend(collecting.instructions);
            ending.staying = collecting.staying;
            return;
        }
        let results: Vec<Option<Local>> = step.outputs.iter().map(|_| Some(self.local())).collect();
        for (&output, local) in step.outputs.iter().zip(&results) {
            ending.operands[output] = local.map(Operand::Local);
        }
        ending.instructions.push(Instruction::Call { step: index, arguments, results, span: ending.span });
    }

    /// Pops the cells that do not stay, and completes the lists among them.
    fn pops(&self, ending: &Ending) -> Vec<Instruction> {
        let is_used = |local: &Local| ending.instructions.iter().any(|instruction| instruction.reads(*local));
        let leaving = self.cells.enumerated().rev().take(self.cells.len() - ending.staying);
        let popped: Vec<Popped> = leaving
            .map(|(index, cell)| Popped { column: cell.stored.column, into: Some(Local(index.0)).filter(is_used) })
            .collect();
        let completions = popped.iter().rev().filter_map(|cell| {
            let list = cell.into.filter(|local| self.is_complete_list(OwnIndex(local.0)))?;
            Some(Instruction::Complete(cell.column, list))
        });
        let pop = (!popped.is_empty()).then(|| Instruction::Pop(popped.clone()));
        pop.into_iter().chain(completions).collect()
    }

    fn leading_spans(&self) -> Vec<OwnIndex> {
        let Context { grammar, storage, .. } = self.context;
        let symbols: Vec<Symbol> =
            self.variant.occurrences.iter().map(|&occurrence| self.production.occurrences[occurrence].symbol).collect();
        let leading = &self.variant.occurrences[..storage.textless.leading_count(grammar, &symbols)];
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
        if last.is_some_and(|step| !self.context.scheme.steps[step].private_copies.is_empty()) {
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
