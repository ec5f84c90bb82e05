//! The reduction at the end of a body: it pops the body's cells, runs the last step, and pushes
//! the head's. A repetition's lists grow where they lie instead.

use super::body::{Body, Context, OwnIndex, Part, Site};
use super::model::{Address, Cell, ColumnIndex, Instruction, Local, Operand, Reduction, Stored, stored_attributes};
use super::storage::span_attribute;
use crate::grammar::{AttributeIndex, AttributeKind, NonterminalKind, Owner, Production, Types, ValueIndex};
use crate::scheme::StepIndex;
use crate::support::cfg::{Symbol, leading_count};
use crate::support::gathering::{AddAll, Gather};
use crate::support::index::IndexVec;

impl Body<'_> {
    /// The reduction of the production itself, with its last step.
    pub fn finish(mut self, last: Option<StepIndex>) -> (Vec<Part>, Reduction) {
        let Context { grammar, scheme, storage, .. } = self.context;
        let (code, head) = (&self.production.code, Symbol::Nonterminal(self.production.head));
        let results = stored_attributes(grammar, &storage.homes, head);
        let mut reduction = Reduction::new(self.variant.production);
        reduction.step = last;
        reduction.positions = last.map(|step| self.positions(step)).unwrap_or_default();
        reduction.stored = results
            .iter()
            .map(|&(attribute, column)| Stored { column, name: grammar.attributes[attribute].name.clone() })
            .gather();
        reduction.computed = std::mem::take(&mut self.computed);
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
                leading: self.leading_spans().into_iter().map(|cell| Local(cell.0)).gather(),
            });
            if let Some(value) = span_attribute(grammar, head).and_then(|span| code.value_of(Owner::Head, span)) {
                operands[value] = Some(Operand::Local(into));
            }
        }
        let lists = last.filter(|_| span.is_none()).and_then(|step| self.growing_lists(step, &results));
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
            if let Some(lists) = &lists {
                for &(list, element) in lists {
                    // An element is a synthesized attribute of the body, so it has been popped.
                    if let Operand::Local(element) = arguments[element] {
                        instructions.push(Instruction::Append(list, element));
                    }
                }
            } else {
                let results: Vec<Option<Local>> = step.outputs.iter().map(|_| Some(self.local())).gather();
                for (&output, local) in step.outputs.iter().zip(&results) {
                    operands[output] = local.map(Operand::Local);
                }
                instructions.push(Instruction::Call { step: index, arguments, results, span });
            }
        }
        let kept = lists.map_or(0, |lists| lists.len());
        for &(attribute, column) in &results[kept..] {
            let local = match code.value_of(Owner::Head, attribute).and_then(|value| operands[value]) {
                Some(Operand::Local(local)) => Some(local),
                _ => span,
            };
            instructions.add_all(local.map(|local| Instruction::Push(column, local)));
        }
        let is_used = |local: &Local| instructions.iter().any(|instruction| instruction.reads(*local));
        let pops: Vec<_> = self
            .cells
            .enumerated()
            .rev()
            .take(self.cells.len() - kept)
            .map(|(index, cell)| (cell.stored.column, Some(Local(index.0)).filter(is_used)))
            .gather();
        reduction.instructions =
            (!pops.is_empty()).then_some(Instruction::Pop(pops)).into_iter().chain(instructions).gather();
        (self.parts, reduction)
    }

    /// If this is the production that makes a repetition longer, and its lists can stay where they
    /// lie: each one's cell once the rest is popped, and which input of `step` is its element.
    fn growing_lists(&self, step: StepIndex, results: &[(AttributeIndex, ColumnIndex)]) -> Option<Vec<(Cell, usize)>> {
        let Context { grammar, scheme, storage, .. } = self.context;
        let (Production { head, code, .. }, inputs) = (self.production, &scheme.steps[step].inputs);
        let first = self.production.occurrences[*self.variant.occurrences.first()?].symbol;
        let is_helper = matches!(grammar.nonterminals[*head].kind, NonterminalKind::Helper);
        // After recovery a list may be gone, and the body must then be popped whole.
        if !is_helper || first != Symbol::Nonterminal(*head) || storage.recovers {
            return None;
        }
        let mut lists = Vec::new();
        for (place, &(attribute, column)) in results.iter().enumerate() {
            let statement = &code.statements[code.definer(code.value_of(Owner::Head, attribute)?)?];
            let [list, element] = statement.reads[..] else { return None };
            // It takes the step's code to make a `Range` of a span.
            let is_span = code.values[element.value].ty == Some(Types::SPAN);
            if is_span || self.sites[list.value] != Some(Site::Own(OwnIndex(place as u32))) {
                return None;
            }
            let depth = results[place + 1..].iter().filter(|above| above.1 == column).count();
            let input = inputs.iter().position(|input| input.value == element.value)?;
            lists.push((Cell { column, address: Address::Depth(depth) }, input));
        }
        Some(lists)
    }

    fn leading_spans(&self) -> Vec<OwnIndex> {
        let Context { grammar, storage, .. } = self.context;
        let symbols: Vec<Symbol> =
            self.variant.occurrences.iter().map(|&occurrence| self.production.occurrences[occurrence].symbol).gather();
        let leading = &self.variant.occurrences[..leading_count(&symbols, &storage.nullable)];
        self.raw
            .iter()
            .filter(|raw| leading.contains(&raw.0) && grammar.attributes[raw.1].kind == AttributeKind::Span)
            .map(|raw| raw.2)
            .gather()
    }

    /// Whether the head's attributes are copies of exactly the cells that are there, as in
    /// `E -> T { E.val = T.val }`. Such a reduction has nothing to do.
    fn leaves_results_in_place(&self, last: Option<StepIndex>, results: &[(AttributeIndex, ColumnIndex)]) -> bool {
        let (grammar, code) = (self.context.grammar, &self.production.code);
        let statements = last.map_or(&[][..], |step| &self.context.scheme.steps[step].statements);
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
            && self.cells.enumerated().zip(results).all(|((index, cell), &(attribute, column))| {
                cell.stored.column == column && !may_be_gone(column) && source(attribute) == Some(Site::Own(index))
            })
    }
}

impl Instruction {
    fn reads(&self, local: Local) -> bool {
        match self {
            Self::Wrap { from, .. } => *from == Ok(Operand::Local(local)),
            Self::Span { leading, .. } => leading.contains(&local),
            Self::Call { arguments, .. } => arguments.contains(&Operand::Local(local)),
            Self::Push(_, from) | Self::Append(_, from) => *from == local,
            Self::Pop(_) | Self::NodeSpan(_) | Self::Give(..) | Self::Lend(..) => false,
        }
    }
}
