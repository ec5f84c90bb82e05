//! Undoes, for error recovery, what a production has changed in a cell that it shares.
//!
//! With `L -> X | error`, `X.d = L.d` takes no copy. If `X` changes its `d` in place and then meets an
//! error, the `error` production would find the change in `L.d`. So the old value is saved before
//! the change, and is back when the production of `X` ends or is dropped.

use super::body::{Body, Context, Site};
use super::instructions::Instruction;
use crate::rust::Effect;
use crate::scheme::{Access, CopyEvent, Input, Step};
use crate::syntax::Evaluator;

impl Body<'_> {
    /// The instructions that save what `step` may change, before anything is popped.
    pub fn saves(&mut self, step: &Step) -> Vec<Instruction> {
        let Context { grammar, storage, .. } = self.context;
        let mut saves = Vec::new();
        if !storage.recovers || grammar.settings.evaluator != Evaluator::Lr {
            return saves;
        }
        let is_last = step.place == self.production.items.len();
        for input in &step.inputs {
            // A marker may be shared with a production that has another access.
            let is_in_place =
                |site: &Site| !is_last || (input.access == Access::Mutable && matches!(site, Site::Below(_)));
            if let Some(site) = self.sites[input.value].filter(|site| is_in_place(site) && self.may_change(step, input))
            {
                let cell = self.cell_at(site, self.cells.len());
                saves.push(Instruction::Save(cell));
                self.unsaves.push(match site {
                    Site::Below(_) => Instruction::Restore(cell.column),
                    Site::Own(_) => Instruction::Forget(cell.column),
                });
            }
        }
        saves
    }

    fn may_change(&self, step: &Step, input: &Input) -> bool {
        let code = &self.production.code;
        let value = &code.values[input.value];
        let ty = value.ty.filter(|_| value.attribute().is_some()).map(|ty| &self.context.grammar.types[ty]);
        if ty.is_none_or(|ty| ty.moves) || input.access == Access::Shared {
            return false;
        }
        let mut reads = step.statements.iter().flat_map(|&statement| &code.statements[statement].reads);
        let mut events = step.private_copies.iter().flat_map(|private_copies| &private_copies.events);
        reads.any(|read| {
            self.plan.roots[read.value] == input.value && !matches!(read.effect, Effect::None | Effect::Passed)
        }) || events.any(|event| matches!(event, CopyEvent::Rejoin(_)))
    }
}
