//! Makes one marker of those that run the same code over the same cells.

use super::model::{Entry, Instruction, Position, Reduction};
use crate::grammar::{Grammar, Origin, Piece, ProductionIndex, Statement, ValueIndex};
use crate::rust::StatementKind;
use crate::scheme::{Access, Scheme, Step, StepIndex, Twins};
use crate::support::cfg::ReductionIndex;
use crate::support::gathering::{AddAll, Gather};
use crate::support::index::{Idx, IndexVec, Partition};
use std::collections::HashMap;
use std::fmt::Write;

#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// With the step's number taken out.
    instructions: Vec<Instruction>,
    code: String,
    /// Under `markers all` each place keeps its own marker: its production and the entries before.
    place: Option<(ProductionIndex, Vec<Entry>)>,
}

pub(super) struct Markers<'a> {
    grammar: &'a Grammar,
    scheme: &'a Scheme,
    pub reductions: Vec<Reduction>,
    by_key: HashMap<Key, usize>,
    sharing: Partition<StepIndex>,
}

impl<'a> Markers<'a> {
    pub fn new(grammar: &'a Grammar, scheme: &'a Scheme) -> Self {
        Self {
            grammar,
            scheme,
            reductions: Vec::new(),
            by_key: HashMap::new(),
            sharing: Partition::new(scheme.steps.len()),
        }
    }

    /// `before` are the entries of the body before the marker.
    pub fn add(&mut self, marker: Reduction, before: &[Entry]) -> ReductionIndex {
        let mut instructions = marker.instructions.clone();
        for instruction in &mut instructions {
            if let Instruction::Call { step, .. } = instruction {
                *step = StepIndex(0);
            }
        }
        let code = marker.step.map(|step| self.canonical(&self.scheme.steps[step])).unwrap_or_default();
        let place = self.grammar.settings.all_markers.then(|| (marker.production, before.to_vec()));
        let index = *self.by_key.entry(Key { instructions, code, place }).or_insert(self.reductions.len());
        match self.reductions.get_mut(index) {
            None => self.reductions.push(marker),
            Some(shared) => {
                if let (Some(one), Some(other)) = (shared.step, marker.step) {
                    self.sharing.unite(one, other);
                }
                let entry = |position: &Position| position.entry.as_ref().map(|entry| entry.0);
                for ((_, position), (_, other)) in shared.positions.iter_mut().zip(&marker.positions) {
                    if entry(position) != entry(other) {
                        position.entry = None;
                    }
                }
                shared.reasons.add_all(
                    marker.reasons.into_iter().filter(|reason| !shared.reasons.contains(reason)).gather::<Vec<_>>(),
                );
            }
        }
        ReductionIndex::new(self.grammar.variants.len() + index)
    }

    /// The step's code with each attribute replaced by its number among the inputs and outputs.
    fn canonical(&self, step: &Step) -> String {
        fn write(
            pieces: &[Piece],
            number: &impl Fn(ValueIndex) -> Option<usize>,
            text: &mut String,
        ) -> std::fmt::Result {
            for piece in pieces {
                match piece {
                    Piece::Token(proc_macro2::TokenTree::Punct(punct)) => text.push(punct.as_char()),
                    Piece::Token(token) | Piece::Name(token, _) => write!(text, " {token} ")?,
                    Piece::Mention(mention) => write!(text, " #{:?} ", number(mention.value))?,
                    Piece::Group(group, inner) => {
                        write!(text, "{:?}(", group.delimiter())?;
                        write(inner, number, text)?;
                        text.push(')');
                    }
                }
            }
            Ok(())
        }
        let (code, roots) =
            (&self.grammar.productions[step.production].code, &self.scheme.plans[step.production].roots);
        let values: Vec<ValueIndex> =
            step.inputs.iter().map(|input| input.value).chain(step.outputs.iter().copied()).gather();
        let describe = |&value: &ValueIndex| {
            (code.values[value].ty, code.values[value].is_let().then_some(&code.values[value].name))
        };
        let mut text = format!("{:?}", values.iter().map(describe).gather::<Vec<_>>());
        let has_rules = step.statements.iter().any(|&statement| code.statements[statement].origin == Origin::Rule);
        let items = code.items(Origin::Rule).filter(|_| has_rules);
        // Equal text need not mean the same where a production has a scope of its own.
        let is_unique = |item: &Statement| matches!(&item.kind, StatementKind::Item(item) if !item.can_be_repeated);
        if !step.hidden.is_empty() || items.clone().any(is_unique) {
            text += &format!("{:?}", step.production);
        }
        for Twins { events, names, held, .. } in &step.twins {
            let mut twins = events.iter().map(|event| event.twin()).chain(held.iter().copied());
            let shape = (events.iter().map(std::mem::discriminant).collect::<Vec<_>>(), names.len(), held.len());
            text += &format!("{shape:?}");
            twins.by_ref().for_each(|twin| text += &format!("{:?}", values.iter().position(|&known| known == twin)));
        }
        for statement in items.chain(step.statements.iter().map(|&statement| &code.statements[statement])) {
            text += &format!("{:?}", statement.parameters().collect::<Vec<_>>());
            // Writing to a `String` cannot fail.
            let _ =
                write(&statement.pieces, &|value| values.iter().position(|&known| known == roots[value]), &mut text);
            if !text.ends_with(';') {
                text.push(';');
            }
        }
        text
    }

    /// A shared marker may do to a value only what all its productions allow.
    pub fn accesses(&mut self) -> IndexVec<StepIndex, Vec<Access>> {
        let mut accesses =
            self.scheme.steps.map(|step| step.inputs.iter().map(|input| input.access).gather::<Vec<_>>());
        for step in accesses.indices() {
            let (leader, own) = (self.sharing.find(step), accesses[step].clone());
            accesses[leader].iter_mut().zip(own).for_each(|(shared, own)| *shared = own.max(*shared));
        }
        accesses.indices().map(|step| accesses[self.sharing.find(step)].clone()).gather()
    }
}
