//! Instructions for the lists of repetitions, in place of the steps of their helpers.
//!
//! A list is collected in a spare buffer, where it lies on the stack, and is copied to a `Vec` of
//! its own size when it is complete. Most lists are short, and a `Vec` that grows by doubling would
//! leave much of the user's tree unused.

use super::body::{Body, OwnIndex, Site, SymbolCell};
use super::columns::ColumnIndex;
use super::instructions::{Address, Cell, Instruction, Local, Operand};
use super::model::AttributeCell;
use crate::grammar::{AttributeKind, Owner, Types, ValueIndex};
use crate::scheme::StepIndex;
use crate::support::cfg::Symbol;
use crate::support::index::IndexVec;

/// One list that a production of a helper makes.
struct CollectedList {
    value: ValueIndex,
    column: ColumnIndex,
    /// The list so far, unless this is its start.
    earlier: Option<ValueIndex>,
    /// A list of separators starts without one.
    element: Option<Local>,
}

pub(super) struct Collecting {
    pub instructions: Vec<Instruction>,
    /// How many of the body's cells stay on the stack as its results.
    pub staying: usize,
}

impl Body<'_> {
    /// What stands for `step`, if this is a production of a repetition. `arguments` are the step's.
    pub(super) fn collect(
        &mut self,
        step: StepIndex,
        arguments: &[Operand],
        results: &[AttributeCell],
        operands: &mut IndexVec<ValueIndex, Option<Operand>>,
    ) -> Option<Collecting> {
        let (lists, mut instructions) = (self.lists(step, arguments, results)?, Vec::new());
        if lists.iter().all(|list| list.earlier.is_none()) {
            for CollectedList { value, column, element, .. } in lists {
                let into = self.local();
                operands[value] = Some(Operand::Local(into));
                instructions.push(Instruction::Begin { into, column, element });
            }
            return Some(Collecting { instructions, staying: 0 });
        }
        // A span must be made anew. After recovery a list may be gone, and the body must then be
        // popped whole.
        if lists.len() < results.len() || self.context.storage.recovers {
            return None;
        }
        for (place, list) in lists.iter().enumerate() {
            if self.sites[list.earlier?] != Some(Site::Own(OwnIndex(place as u32))) {
                return None;
            }
            let depth = lists[place + 1..].iter().filter(|above| above.column == list.column).count();
            instructions
                .push(Instruction::Append(Cell { column: list.column, address: Address::Depth(depth) }, list.element?));
        }
        Some(Collecting { instructions, staying: lists.len() })
    }

    fn lists(&self, step: StepIndex, arguments: &[Operand], results: &[AttributeCell]) -> Option<Vec<CollectedList>> {
        let (grammar, code, head) = (self.context.grammar, &self.production.code, self.production.head);
        if !grammar.is_list(Symbol::Nonterminal(head)) {
            return None;
        }
        let inputs = &self.context.scheme.steps[step].inputs;
        let mut lists = Vec::new();
        for &AttributeCell { attribute, column } in results {
            if grammar.attributes[attribute].kind != AttributeKind::Synthesized {
                continue;
            }
            let value = code.value_of(Owner::Head, attribute)?;
            let (earlier, element) = match code.statements[code.definer(value)?].reads[..] {
                [earlier, element] => (Some(earlier.value), Some(element.value)),
                [element] => (None, Some(element.value)),
                _ => (None, None),
            };
            let element = match element {
                // It takes the step's code to make a `Range` of a span.
                Some(element) if code.values[element].ty == Some(Types::SPAN) => return None,
                Some(element) => match arguments[inputs.iter().position(|input| input.value == element)?] {
                    Operand::Local(local) => Some(local),
                    Operand::Cell(_) => return None,
                },
                None => None,
            };
            lists.push(CollectedList { value, column, earlier, element });
        }
        Some(lists)
    }

    /// Whether `cell` holds a list to which nothing more will be added.
    pub(super) fn is_complete_list(&self, cell: OwnIndex) -> bool {
        let (grammar, head) = (self.context.grammar, Symbol::Nonterminal(self.production.head));
        self.symbol_cells.iter().any(|&SymbolCell { occurrence, attribute, cell: own }| {
            let symbol = self.production.occurrences[occurrence].symbol;
            let is_synthesized = grammar.attributes[attribute].kind == AttributeKind::Synthesized;
            own == cell && is_synthesized && symbol != head && grammar.is_list(symbol)
        })
    }
}
