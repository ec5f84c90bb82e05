//! Finds the columns whose cells can be empty or hold a loan.

use super::columns::ColumnIndex;
use super::instructions::{Cell, Content, Instruction, Operand};
use super::model::{Layout, Lender};
use crate::grammar::Grammar;
use crate::scheme::Access;
use crate::support::cfg::Symbol;
use crate::syntax::Evaluator;

pub(super) fn mark(grammar: &Grammar, layout: &mut Layout) {
    let mut emptied: Vec<ColumnIndex> = Vec::new();
    if grammar.settings.evaluator == Evaluator::Graph {
        // The results are taken from among the other values.
        let results =
            grammar.bare.starts.iter().flat_map(|&start| layout.cells_of(grammar, Symbol::Nonterminal(start)));
        emptied.extend(results.map(|result| result.column));
    }
    let mut loans = Vec::new();
    for reduction in layout.reductions.iter() {
        for instruction in &reduction.instructions {
            match *instruction {
                Instruction::Wrap { from: Content::Present(Operand::Cell(cell)), is_shared: false, .. } => {
                    emptied.push(cell.column)
                }
                Instruction::Give(column, from) => emptied.extend([column, from.column]),
                Instruction::Lend(column, from) => {
                    loans.push((column, Lender { column: from.column, rule: reduction.copy_to_blame(grammar) }))
                }
                Instruction::Call { step, ref arguments, .. } => {
                    for (argument, access) in arguments.iter().zip(&layout.accesses[step]) {
                        if let (Operand::Cell(Cell { column, .. }), Access::Owned | Access::Through) =
                            (argument, access)
                        {
                            emptied.push(*column);
                        }
                    }
                }
                _ => {}
            }
        }
    }
    // A test puts back what it has taken to wrap it, or because it is a `let`.
    for test in layout.tests.values() {
        let arguments = test.arguments.iter().zip(&layout.accesses[test.step]);
        let taken = arguments.filter(|&(argument, &access)| argument.present > 0 || access == Access::Through);
        emptied.extend(taken.filter_map(|(argument, _)| Some(argument.cell()?.column)));
    }
    for column in emptied.into_iter().chain(loans.iter().map(|&(borrower, _)| borrower)) {
        layout.columns[column].slotted = !grammar.types[layout.columns[column].ty].plain;
    }
    // Lending a loan passes it on, so a column takes over the lenders of its lenders.
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &(column, direct) in &loans {
            for lender in [direct].into_iter().chain(layout.columns[direct.column].lenders.clone()) {
                if !layout.columns[column].lenders.iter().any(|known| known.column == lender.column) {
                    layout.columns[column].lenders.push(lender);
                    changed = true;
                }
            }
        }
    }
}
