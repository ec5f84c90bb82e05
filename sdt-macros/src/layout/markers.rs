//! Makes one marker of those that run the same code over the same cells.
//!
//! ```text
//! A -> "[" { B.depth = A.depth + 1; } B "]"
//! C -> "[" { B.depth = C.depth + 1; } B "for" Id "]"
//! ```
//!
//! With a marker each, the parser would have to choose between them right after `"["`. But both read
//! the top of the column of `depth`, and push on it. With the attributes replaced by numbers, both are
//! `#1 = #0 + 1;`. So they have the same [`Key`], and become one marker that needs no choice. (`homes` has given the two
//! `depth`s one column.)

use super::instructions::Instruction;
use super::model::{Entry, Position, Reduction};
use crate::grammar::{Grammar, Meaning, Origin, Piece, ProductionIndex, ValueIndex};
use crate::scheme::{Access, Scheme, Step, StepIndex, TwinEvent};
use crate::support::cfg::ReductionIndex;
use crate::support::index::{Idx, IndexVec, Partition};
use crate::support::tokens::Peek;
use proc_macro2::TokenTree;
use std::collections::HashMap;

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
                let entry = |position: &Position| position.entry.as_ref().map(|entry| entry.depth);
                for (position, other) in shared.positions.iter_mut().zip(&marker.positions) {
                    if entry(position) != entry(other) {
                        position.entry = None;
                    }
                }
                for reason in marker.reasons {
                    if !shared.reasons.contains(&reason) {
                        shared.reasons.push(reason);
                    }
                }
            }
        }
        ReductionIndex::new(self.grammar.variants.len() + index)
    }

    /// The step's code with each value replaced by a number, so that equal text means equal work.
    fn canonical(&self, step: &Step) -> String {
        let (code, roots) =
            (&self.grammar.productions[step.production].code, &self.scheme.plans[step.production].roots);
        let mut values: Vec<ValueIndex> =
            step.inputs.iter().map(|input| input.value).chain(step.outputs.iter().copied()).collect();
        let describe = |&value: &ValueIndex| {
            (code.values[value].ty, code.values[value].is_let().then_some(&code.values[value].name))
        };
        let mut text = format!("{:?}", values.iter().map(describe).collect::<Vec<_>>());
        let mut number = |value: ValueIndex| {
            values.extend((!values.contains(&value)).then_some(value));
            values.iter().take_while(|&&known| known != value).count()
        };

        let has_rules = step.statements.iter().any(|&statement| code.statements[statement].origin == Origin::Rule);
        let items = code.statements.indices().filter(|&item| {
            has_rules && code.statements[item].origin == Origin::Rule && code.statements[item].is_item()
        });
        // A production's own types and statics are not another's, however they are spelled.
        let mut is_unique = !step.hidden.is_empty();
        for index in items.chain(step.statements.iter().copied()) {
            let statement = &code.statements[index];
            let twins = step.twins.iter().find(|twins| twins.statement == index);
            for &event in twins.iter().flat_map(|twins| &twins.events) {
                let source = if let TwinEvent::Part { source, .. } = event { source } else { None };
                let root = code.twinned(event.twin()).map(|copy| roots[copy]);
                let numbers = [Some(event.twin()), source, root].map(|value| value.map(&mut number));
                text += &format!("{:?}{numbers:?}", std::mem::discriminant(&event));
            }
            for variable in &statement.variables {
                text += &match variable.meaning {
                    Meaning::Let(value) => format!("#{} ", number(value)),
                    Meaning::Parameter(parameter) => format!("{parameter:?}"),
                    Meaning::Item => String::new(),
                };
            }
            let version = |value| twins.and_then(|twins| twins.names.get(&value).copied()).unwrap_or(roots[value]);
            spell(&statement.pieces, &mut |value| number(version(value)), &mut text);
            is_unique |= (statement.is_unique_item() && statement.is_rule()) || has_static(&statement.pieces);
            if !text.ends_with(';') {
                text.push(';');
            }
        }
        if is_unique { format!("{:?}{text}", step.production) } else { text }
    }

    /// A shared marker may do to a value only what all its productions allow.
    pub fn accesses(&mut self) -> IndexVec<StepIndex, Vec<Access>> {
        let mut accesses =
            self.scheme.steps.map(|step| step.inputs.iter().map(|input| input.access).collect::<Vec<_>>());
        for step in accesses.indices() {
            let (leader, own) = (self.sharing.find(step), accesses[step].clone());
            accesses[leader].iter_mut().zip(own).for_each(|(shared, own)| *shared = own.max(*shared));
        }
        accesses.indices().map(|step| accesses[self.sharing.find(step)].clone()).collect()
    }
}

fn spell(pieces: &[Piece], number: &mut dyn FnMut(ValueIndex) -> usize, text: &mut String) {
    for piece in pieces {
        match piece {
            Piece::Token(TokenTree::Punct(punct)) => text.push(punct.as_char()),
            Piece::Token(token) | Piece::Name(token, _) => *text += &format!(" {token} "),
            Piece::Mention(mention) => *text += &format!(" #{} ", number(mention.value)),
            Piece::Group(group, inner) => {
                *text += &format!("{:?}(", group.delimiter());
                spell(inner, number, text);
                text.push(')');
            }
        }
    }
}

fn has_static(pieces: &[Piece]) -> bool {
    pieces.iter().enumerate().any(|(index, piece)| match piece {
        Piece::Group(_, inner) => has_static(inner),
        _ => pieces.is_word(index, "static") && !pieces.follows(index, "'"),
    })
}
