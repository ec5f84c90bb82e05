//! Follows the value stack through one variant, and writes the instructions of its steps.
//!
//! Whatever the symbols of a body push inside themselves is gone when they end. So at each place
//! the cells above the body's start are known: those of its own entries.

use super::columns::ColumnIndex;
use super::conditions::Found;
use super::instructions::{Address, Cell, Instruction, Local, Operand};
use super::model::{
    AttributeCell, Computed, Entry, EntryField, Position, Reason, Reduction, Stored, TestCall, stored_attributes,
};
use super::storage::{Storage, column_of};
use super::wrapping::wrap;
use crate::grammar::{
    AttributeIndex, AttributeKind, BodyItem, Grammar, OccurrenceIndex, Owner, Production, Types, ValueIndex, Variant,
    Wrapper,
};
use crate::scheme::Running;
use crate::scheme::{Access, Plan, Scheme, StepIndex};
use crate::support::cfg::ReductionIndex;
use crate::support::index::{Idx, IndexVec, define_index};

define_index! {
    /// A cell that the body's own entries have pushed.
    OwnIndex;
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Site {
    Own(OwnIndex),
    /// An inherited attribute of the head.
    Below(AttributeIndex),
}

pub(super) struct OwnCell {
    pub stored: Stored,
    /// The stack entry of the body that it belongs to.
    pub entry: usize,
    pub holds: Option<ValueIndex>,
    pub is_loan: bool,
}

/// For each inherited attribute, the stack entry that holds it in every context, with its depth
/// counted from 1 below its symbol.
pub(super) type FixedEntries = IndexVec<AttributeIndex, Option<EntryField>>;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub grammar: &'a Grammar,
    pub scheme: &'a Scheme,
    pub storage: &'a Storage,
    pub fixed: &'a FixedEntries,
}

/// How a symbol of the body came by one inherited attribute.
pub(super) struct Handover {
    pub attribute: AttributeIndex,
    /// Its depth before any marker had to move it, if it was in the right column.
    pub found_at: Option<usize>,
    pub was_moved: bool,
    pub is_copy: bool,
    /// Where the value lay, and where the symbol finds it.
    pub source: Option<Site>,
    pub site: Site,
    /// How many of the body's entries lie above it, and its name if it is in one of them.
    pub entries_above: usize,
    pub name: Option<String>,
}

pub(super) enum PendingEntry {
    Symbol(OccurrenceIndex),
    Marker(Reduction),
}

/// A cell of the entry of one of the body's symbols.
pub(super) struct SymbolCell {
    pub occurrence: OccurrenceIndex,
    pub attribute: AttributeIndex,
    pub cell: OwnIndex,
}

/// The marker being written.
pub(super) struct OpenMarker {
    reduction: Reduction,
    /// How many cells there were when it began.
    start: usize,
}

pub(super) struct Body<'a> {
    pub context: Context<'a>,
    pub variant: &'a Variant,
    pub production: &'a Production,
    pub plan: &'a Plan,
    needed: Vec<ValueIndex>,
    pub cells: IndexVec<OwnIndex, OwnCell>,
    /// Where each value lies, in the type that code sees. An attribute of an optional part has no
    /// site until a marker has wrapped it.
    pub sites: IndexVec<ValueIndex, Option<Site>>,
    pub symbol_cells: Vec<SymbolCell>,
    pub entries: Vec<PendingEntry>,
    pub handovers: Vec<Handover>,
    /// False if a marker had to place attributes whose homes do not fit together.
    pub is_feasible: bool,
    pub open: Option<OpenMarker>,
    pub locals: u32,
    pub computed: Vec<Computed>,
    /// What undoes each `Save` so far.
    pub unsaves: Vec<Instruction>,
    pub tests: Vec<(OccurrenceIndex, TestCall)>,
}

impl<'a> Body<'a> {
    /// Lays out everything before the final reduction, and gives the last step too.
    pub fn walk(context: Context<'a>, index: ReductionIndex) -> (Self, Option<StepIndex>) {
        let Context { grammar, scheme, .. } = context;
        let (variant, production) = (&grammar.variants[index], grammar.production_of(index));
        let Running { steps, needed } = scheme.running(grammar, variant);
        let sites = production.code.values.map(|value| match value.attribute() {
            Some((Owner::Head, attribute)) if grammar.attributes[attribute].kind == AttributeKind::Inherited => {
                Some(Site::Below(attribute))
            }
            _ => None,
        });
        let plan = &scheme.plans[variant.production];
        let (cells, symbol_cells, entries, handovers, computed) = Default::default();
        let mut body = Self {
            context,
            variant,
            production,
            plan,
            needed,
            cells,
            sites,
            symbol_cells,
            entries,
            handovers,
            is_feasible: true,
            open: None,
            locals: 0,
            computed,
            unsaves: Vec::new(),
            tests: Vec::new(),
        };
        let mut steps = steps.into_iter().peekable();
        for (place, item) in production.items.iter().enumerate() {
            if let Some(step) = steps.next_if(|&step| scheme.steps[step].place == place) {
                body.close_marker();
                body.marker_step(step);
            }
            if let (BodyItem::Symbol(occurrence), true) = (*item, variant.reaches[place]) {
                body.pass_inherited(occurrence);
                body.close_marker();
                body.tests.extend(body.test(occurrence).map(|test| (occurrence, test)));
                body.symbol(occurrence);
            }
        }
        body.close_marker();
        (body, steps.next())
    }

    /// The marker being written, which is begun if there is none.
    pub fn marker(&mut self) -> &mut Reduction {
        let begin = || OpenMarker { reduction: Reduction::new(self.variant.production), start: self.cells.len() };
        &mut self.open.get_or_insert_with(begin).reduction
    }

    /// How many cells there are below those of the marker being written.
    pub fn height(&self) -> usize {
        self.open.as_ref().map_or(self.cells.len(), |open| open.start)
    }

    fn close_marker(&mut self) {
        if let Some(OpenMarker { reduction: mut marker, start }) = self.open.take() {
            marker.stored = self.cells.iter().skip(start).map(|cell| cell.stored.clone()).collect();
            self.entries.push(PendingEntry::Marker(marker));
        }
        self.locals = 0;
    }

    pub fn local(&mut self) -> Local {
        self.locals += 1;
        Local(self.locals - 1)
    }

    pub fn push_cell(&mut self, column: ColumnIndex, name: &str, holds: Option<ValueIndex>) -> OwnIndex {
        let stored = Stored { column, name: name.rsplit('.').next().unwrap_or(name).into() };
        self.cells.push(OwnCell { stored, entry: self.entries.len(), holds, is_loan: false })
    }

    fn symbol(&mut self, occurrence: OccurrenceIndex) {
        let Context { grammar, storage, .. } = self.context;
        let details = &self.production.occurrences[occurrence];
        for AttributeCell { attribute, column } in stored_attributes(grammar, &storage.homes, details.symbol) {
            let is_seen_as_is = details.enclosing.iter().all(|part| part.wrapper == Wrapper::List);
            let value = self.production.code.value_of(Owner::Body(occurrence), attribute).filter(|_| is_seen_as_is);
            let cell = self.push_cell(column, &grammar.attributes[attribute].name, value);
            self.symbol_cells.push(SymbolCell { occurrence, attribute, cell });
            if let Some(value) = value {
                self.sites[value] = Some(Site::Own(cell));
            }
        }
        self.entries.push(PendingEntry::Symbol(occurrence));
    }

    /// The cell of `site` when the body has pushed `height` cells.
    pub fn cell_at(&self, site: Site, height: usize) -> Cell {
        let (column, from, below) = match site {
            Site::Own(cell) => (self.cells[cell].stored.column, cell.index() + 1, 0),
            Site::Below(attribute) => {
                (self.context.storage.home(attribute).column, 0, self.context.storage.home(attribute).depth)
            }
        };
        let above = self.cells.iter().take(height).skip(from).filter(|cell| cell.stored.column == column).count();
        Cell { column, address: Address::Depth(below + above) }
    }

    /// The unwrapped cell of an attribute of a symbol, if the symbol is present.
    fn raw_site(&self, value: ValueIndex) -> Option<Site> {
        let (owner, attribute) = self.production.code.values[value].attribute()?;
        self.symbol_cells
            .iter()
            .find(|raw| (Owner::Body(raw.occurrence), raw.attribute) == (owner, attribute))
            .map(|raw| Site::Own(raw.cell))
    }

    /// Where code that names `value` finds it, before the reduction being written has run.
    pub fn position(&self, value: ValueIndex) -> Option<Position> {
        let (root, height) = (self.plan.roots[value], self.height());
        let was_there = |site: &Site| !matches!(site, Site::Own(cell) if cell.index() >= height);
        let site = [self.sites[value], self.sites[root], self.raw_site(root)].into_iter().flatten().find(was_there)?;
        let entry = match site {
            Site::Own(cell) => {
                let OwnCell { entry, stored, .. } = &self.cells[cell];
                Some(EntryField { depth: self.entries.len() - 1 - entry, name: stored.name.clone() })
            }
            Site::Below(attribute) => {
                let below = self.context.fixed[attribute].clone();
                below.map(|below| EntryField { depth: self.entries.len() + below.depth - 1, ..below })
            }
        };
        Some(Position { value, cell: self.cell_at(site, height), entry })
    }

    pub fn positions(&self, step: StepIndex) -> Vec<Position> {
        let statements = self.context.scheme.steps[step]
            .statements
            .iter()
            .map(|&statement| &self.production.code.statements[statement]);
        statements.flat_map(|statement| &statement.reads).filter_map(|read| self.position(read.value)).collect()
    }

    /// The instruction that makes `value`, which has no site, from its raw cell.
    pub fn wrap(&mut self, value: ValueIndex, operand: impl FnOnce(&Self, Site) -> Operand) -> (Instruction, Local) {
        let raw = self.raw_site(value).map(|site| operand(self, site));
        let into = self.local();
        (wrap(self.context.grammar, self.variant, value, into, raw), into)
    }

    /// The test that the next symbol stands for, if it does.
    fn test(&self, occurrence: OccurrenceIndex) -> Option<TestCall> {
        let (grammar, scheme) = (self.context.grammar, self.context.scheme);

        let find = |value: ValueIndex| {
            let site = self.sites[value].or(self.raw_site(value))?;
            Some(Found { cell: self.cell_at(site, self.cells.len()), is_raw: self.sites[value].is_none() })
        };
        let call = TestCall::new(grammar, scheme, self.variant, occurrence, &find)?;
        Some(TestCall { positions: self.positions(call.step), ..call })
    }

    fn marker_step(&mut self, index: StepIndex) {
        let (step, values) = (&self.context.scheme.steps[index], &self.production.code.values);
        let positions = self.positions(index);
        let statement =
            step.statements.iter().copied().find(|&first| !self.production.code.statements[first].is_item());
        let reason = Reason { production: self.variant.production, statement };
        let saves = self.saves(step);
        let marker = self.marker();
        marker.instructions.extend(saves);
        (marker.step, marker.positions, marker.reasons) = (Some(index), positions, vec![reason]);
        let (height, mut kept) = (self.cells.len(), Vec::new());
        let mut arguments = Vec::new();
        for input in &step.inputs {
            arguments.push(match self.sites[input.value] {
                Some(site) => Operand::Cell(self.cell_at(site, height)),
                None => {
                    let (instruction, local) =
                        self.wrap(input.value, |body, site| Operand::Cell(body.cell_at(site, height)));
                    self.marker().instructions.push(instruction);
                    kept.extend((input.access != Access::Owned).then_some((input.value, local)));
                    Operand::Local(local)
                }
            });
        }
        let results: Vec<Option<Local>> =
            step.outputs.iter().map(|output| self.needed.contains(output).then(|| self.local())).collect();
        kept.extend(step.outputs.iter().zip(&results).filter_map(|(&output, local)| Some((output, (*local)?))));
        self.marker().instructions.push(Instruction::Call { step: index, arguments, results, span: None });

        let mut pushes: Vec<_> =
            kept.into_iter().map(|(value, local)| (self.early_home(value, step.place), value, local)).collect();
        pushes.sort_by_key(|(home, ..)| home.map(|home| (std::cmp::Reverse(home.depth), home.column)));
        for (home, value, local) in pushes {
            let column = home.map_or(column_of(values[value].ty.unwrap_or(Types::SPAN)), |home| home.column);
            self.computed.push(Computed { value, entry: self.entries.len(), cell: self.cells.len() - height });
            self.sites[value] = Some(Site::Own(self.push_cell(column, &values[value].name, Some(value))));
            self.marker().instructions.push(Instruction::Push(column, local));
        }
    }
}

impl PendingEntry {
    pub fn entry(self, add_marker: impl FnOnce(Reduction) -> ReductionIndex) -> Entry {
        match self {
            Self::Symbol(occurrence) => Entry::Symbol(occurrence),
            Self::Marker(marker) => Entry::Marker(add_marker(marker)),
        }
    }
}
