//! Follows the value stack through one variant, and writes the instructions of its steps.
//!
//! Whatever the symbols of a body push inside themselves is gone when they end. So at each place
//! the cells above the body's start are known: those of its own entries.

use super::model::{
    Address, Cell, ColumnIndex, Entry, Instruction, Local, Operand, Position, Reduction, Stored, stored_attributes,
};
use super::storage::{Storage, column_of, span_attribute};
use crate::grammar::{
    AttributeIndex, AttributeKind, Grammar, Item, OccurrenceIndex, Owner, Production, Types, ValueIndex, Variant,
    Wrapper,
};
use crate::scheme::{Access, Plan, Scheme, StepIndex};
use crate::support::cfg::{ReductionIndex, Symbol, leading_count};
use crate::support::index::{Idx, IndexVec, define_index};
use crate::support::sorting::Sorting;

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

/// For each inherited attribute, the stack entry that holds it in every context, counted from 1
/// below its symbol, and its name there.
pub(super) type FixedEntries = IndexVec<AttributeIndex, Option<(usize, String)>>;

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

pub(super) enum Part {
    Symbol(OccurrenceIndex),
    Marker(Reduction),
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
    /// The cells of the symbols' entries.
    raw: Vec<(OccurrenceIndex, AttributeIndex, OwnIndex)>,
    pub parts: Vec<Part>,
    pub handovers: Vec<Handover>,
    /// False if a marker had to place attributes whose homes do not fit together.
    pub is_feasible: bool,
    /// The reduction being written, and how many cells there were when it began.
    pub open: Option<(Reduction, usize)>,
    locals: u32,
    computed: Vec<(ValueIndex, usize, usize)>,
}

impl<'a> Body<'a> {
    /// Lays out everything before the final reduction, and gives the last step too.
    pub fn walk(context: Context<'a>, index: ReductionIndex) -> (Self, Option<StepIndex>) {
        let Context { grammar, scheme, .. } = context;
        let (variant, production) = (&grammar.variants[index], grammar.production_of(index));
        let (steps, needed) = scheme.running(grammar, variant);
        let sites = production.code.values.map(|value| match value.attribute() {
            Some((Owner::Head, attribute)) if grammar.attributes[attribute].kind == AttributeKind::Inherited => {
                Some(Site::Below(attribute))
            }
            _ => None,
        });
        let plan = &scheme.plans[variant.production];
        let (cells, raw, parts, handovers, computed) = Default::default();
        let mut body = Self {
            context,
            variant,
            production,
            plan,
            needed,
            cells,
            sites,
            raw,
            parts,
            handovers,
            is_feasible: true,
            open: None,
            locals: 0,
            computed,
        };
        let mut steps = steps.into_iter().peekable();
        for (place, item) in production.items.iter().enumerate() {
            if let Some(step) = steps.next_if(|&step| scheme.steps[step].place == place) {
                body.close_marker();
                body.marker_step(step);
            }
            if let (Item::Symbol(occurrence), true) = (*item, variant.passes[place]) {
                body.pass_inherited(occurrence);
                body.close_marker();
                body.symbol(occurrence);
            }
        }
        body.close_marker();
        (body, steps.next())
    }

    /// The marker being written, which is begun if there is none.
    pub fn marker(&mut self) -> &mut Reduction {
        &mut self.open.get_or_insert_with(|| (Reduction::new(self.variant.production), self.cells.len())).0
    }

    fn close_marker(&mut self) {
        if let Some((mut marker, start)) = self.open.take() {
            marker.stored = self.cells.iter().skip(start).map(|cell| cell.stored.clone()).collect();
            self.parts.push(Part::Marker(marker));
        }
        self.locals = 0;
    }

    pub fn local(&mut self) -> Local {
        self.locals += 1;
        Local(self.locals - 1)
    }

    pub fn push_cell(&mut self, column: ColumnIndex, name: &str, holds: Option<ValueIndex>) -> OwnIndex {
        let stored = Stored { column, name: name.rsplit('.').next().unwrap_or(name).into() };
        self.cells.push(OwnCell { stored, entry: self.parts.len(), holds, is_loan: false })
    }

    fn symbol(&mut self, occurrence: OccurrenceIndex) {
        let Context { grammar, storage, .. } = self.context;
        let details = &self.production.occurrences[occurrence];
        for (attribute, column) in stored_attributes(grammar, &storage.homes, details.symbol) {
            let is_seen_as_is = details.enclosing.iter().all(|(_, wrapper)| *wrapper == Wrapper::List);
            let value = self.production.code.value_of(Owner::Body(occurrence), attribute).filter(|_| is_seen_as_is);
            let cell = self.push_cell(column, &grammar.attributes[attribute].name, value);
            self.raw.push((occurrence, attribute, cell));
            if let Some(value) = value {
                self.sites[value] = Some(Site::Own(cell));
            }
        }
        self.parts.push(Part::Symbol(occurrence));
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
        self.raw.iter().find(|raw| (Owner::Body(raw.0), raw.1) == (owner, attribute)).map(|raw| Site::Own(raw.2))
    }

    /// Where code that names `value` finds it, before the reduction being written has run.
    pub fn position(&self, value: ValueIndex) -> Option<(ValueIndex, Position)> {
        let (root, height) = (self.plan.roots[value], self.open.as_ref().map_or(self.cells.len(), |open| open.1));
        let was_there = |site: &Site| !matches!(site, Site::Own(cell) if cell.index() >= height);
        let site = [self.sites[value], self.sites[root], self.raw_site(root)].into_iter().flatten().find(was_there)?;
        let entry = match site {
            Site::Own(cell) => {
                Some((self.parts.len() - 1 - self.cells[cell].entry, self.cells[cell].stored.name.clone()))
            }
            Site::Below(attribute) => {
                self.context.fixed[attribute].clone().map(|(below, name)| (self.parts.len() + below - 1, name))
            }
        };
        Some((value, Position { cell: self.cell_at(site, height), entry }))
    }

    fn positions(&self, step: StepIndex) -> Vec<(ValueIndex, Position)> {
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

    fn marker_step(&mut self, index: StepIndex) {
        let (step, values) = (&self.context.scheme.steps[index], &self.production.code.values);
        let positions = self.positions(index);
        let reason = (self.variant.production, step.statements.first().copied());
        let marker = self.marker();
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
        pushes.order_by(|(home, ..)| home.map(|home| (std::cmp::Reverse(home.depth), home.column)));
        for (home, value, local) in pushes {
            let column = home.map_or(column_of(values[value].ty.unwrap_or(Types::SPAN)), |home| home.column);
            self.computed.push((value, self.parts.len(), self.cells.len() - height));
            self.sites[value] = Some(Site::Own(self.push_cell(column, &values[value].name, Some(value))));
            self.marker().instructions.push(Instruction::Push(column, local));
        }
    }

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
            .collect();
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
                leading: self.leading_spans().into_iter().map(|cell| Local(cell.0)).collect(),
            });
            if let Some(value) = span_attribute(grammar, head).and_then(|span| code.value_of(Owner::Head, span)) {
                operands[value] = Some(Operand::Local(into));
            }
        }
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
            let results: Vec<Option<Local>> = step.outputs.iter().map(|_| Some(self.local())).collect();
            step.outputs.iter().zip(&results).for_each(|(&output, local)| operands[output] = local.map(Operand::Local));
            instructions.push(Instruction::Call { step: index, arguments, results, span });
        }
        for (attribute, column) in results {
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
            .map(|(index, cell)| (cell.stored.column, Some(Local(index.0)).filter(is_used)))
            .collect();
        reduction.instructions =
            (!pops.is_empty()).then_some(Instruction::Pop(pops)).into_iter().chain(instructions).collect();
        (self.parts, reduction)
    }

    fn leading_spans(&self) -> Vec<OwnIndex> {
        let Context { grammar, storage, .. } = self.context;
        let symbols: Vec<Symbol> =
            self.variant.occurrences.iter().map(|&occurrence| self.production.occurrences[occurrence].symbol).collect();
        let leading = &self.variant.occurrences[..leading_count(&symbols, &storage.nullable)];
        self.raw
            .iter()
            .filter(|raw| leading.contains(&raw.0) && grammar.attributes[raw.1].kind == AttributeKind::Span)
            .map(|raw| raw.2)
            .collect()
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

/// The instruction that makes `value`, an attribute of an optional part, from its `raw` cell.
pub(super) fn wrap(
    grammar: &Grammar,
    variant: &Variant,
    value: ValueIndex,
    into: Local,
    raw: Option<Operand>,
) -> Instruction {
    let production = &grammar.productions[variant.production];
    let (enclosing, is_span) = match production.code.values[value].attribute() {
        Some((Owner::Body(occurrence), attribute)) => {
            (&production.occurrences[occurrence].enclosing[..], grammar.attributes[attribute].ty == Types::SPAN)
        }
        _ => (&[][..], false),
    };
    let entered = enclosing.iter().take_while(|(open, _)| variant.passes[open + 1]).count();
    let present = enclosing[..entered].iter().filter(|(_, wrapper)| *wrapper == Wrapper::Option).count();
    let from = raw.ok_or(enclosing.get(entered).map_or(Wrapper::Option, |(_, wrapper)| *wrapper));
    Instruction::Wrap { into, from, present, is_span, is_shared: false }
}

impl Part {
    pub fn entry(self, add_marker: impl FnOnce(Reduction) -> ReductionIndex) -> Entry {
        match self {
            Self::Symbol(occurrence) => Entry::Symbol(occurrence),
            Self::Marker(marker) => Entry::Marker(add_marker(marker)),
        }
    }
}

impl Instruction {
    fn reads(&self, local: Local) -> bool {
        match self {
            Self::Wrap { from, .. } => *from == Ok(Operand::Local(local)),
            Self::Span { leading, .. } => leading.contains(&local),
            Self::Call { arguments, .. } => arguments.contains(&Operand::Local(local)),
            Self::Push(_, from) => *from == local,
            Self::Pop(_) | Self::NodeSpan(_) | Self::Give(..) | Self::Lend(..) => false,
        }
    }
}
