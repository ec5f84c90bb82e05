//! Brings a symbol's inherited attributes to their homes, with a marker only if they are not there.
//!
//! Say that `env` is at home on top of its column, in `A -> B1 B2 B3 where { B2.env = fresh(); }`, and
//! that `auto` gives `A.env` to `B1` and `B3`:
//!
//! ```text
//! before    the column of env      marker
//! B1        [A.env]                none: A.env is on top
//! B2        [A.env, fresh]         runs the rule, and pushes its result
//! B3        [A.env, fresh, A.env]  pushes A.env again, since it is covered
//! ```
//!
//! That last push *gives* the value, and leaves its old cell empty, if `B3` may own it. Otherwise it
//! *lends* it: the new cell holds only the index of the old one. A plain value, such as a number, is
//! simply copied.

use super::body::{Body, Context, Handover, Site};
use super::columns::ColumnIndex;
use super::instructions::{Address, Cell, Instruction, Operand};
use super::model::{Computed, Home, Reason, Transfer};
use super::storage::{Storage, column_of};
use crate::grammar::{AttributeIndex, AttributeKind, Grammar, OccurrenceIndex, Owner, Types, ValueIndex};
use crate::support::cfg::Symbol;

/// Whether the inherited attributes of `symbol` fill the top of each column that `is_pushed`, so
/// that one marker can push them all.
pub(super) fn homes_are_packed(
    grammar: &Grammar,
    storage: &Storage,
    symbol: Symbol,
    is_pushed: impl Fn(ColumnIndex) -> bool,
) -> bool {
    let homes: Vec<Home> = grammar
        .inherited(symbol)
        .map(|attribute| storage.home(attribute))
        .filter(|home| is_pushed(home.column))
        .collect();
    homes.iter().all(|home| {
        let count = |wanted: &dyn Fn(&Home) -> bool| {
            homes.iter().filter(|other| other.column == home.column && wanted(other)).count()
        };
        count(&|other| other.depth < home.depth) == home.depth && count(&|other| other.depth == home.depth) == 1
    })
}

impl Body<'_> {
    /// `markers all` leaves the helpers alone, since it would make every repetition a conflict.
    fn marks_every_symbol(&self) -> bool {
        self.context.grammar.settings.all_markers && !self.context.grammar.is_helper(self.production.head)
    }

    /// The home of an inherited attribute that is computed at `place`, unless a symbol before its
    /// own needs that column.
    pub fn early_home(&self, value: ValueIndex, place: usize) -> Option<Home> {
        let Context { grammar, storage, .. } = self.context;
        let (Owner::Body(heir), attribute) = self.production.code.values[value].attribute()? else { return None };
        let home =
            storage.homes[attribute].filter(|_| grammar.attributes[attribute].kind == AttributeKind::Inherited)?;
        let between = self
            .variant
            .occurrences
            .iter()
            .filter(|&&other| other < heir)
            .map(|&other| &self.production.occurrences[other]);
        let is_in_the_way = between.filter(|other| other.place >= place).any(|other| {
            self.marks_every_symbol()
                || grammar.inherited(other.symbol).any(|attribute| storage.home(attribute).column == home.column)
        });
        (self.variant.occurrences.contains(&heir) && !is_in_the_way).then_some(home)
    }

    /// The site of `attribute`'s home, if `root` lies there in a form that the symbol can use.
    fn found_at_home(&self, attribute: AttributeIndex, root: ValueIndex) -> Option<Site> {
        let home = self.context.storage.home(attribute);
        let is_usable = |is_loan: bool| !is_loan || self.context.scheme.read_only[attribute];
        let holders = self.cells.enumerated().filter(|(_, cell)| cell.holds == Some(root) && is_usable(cell.is_loan));
        let wanted = Cell { column: home.column, address: Address::Depth(home.depth) };
        let site = holders
            .map(|(index, _)| Site::Own(index))
            .chain(self.sites[root])
            .find(|&site| self.cell_at(site, self.cells.len()) == wanted)?;
        let is_in_own_marker = matches!(site, Site::Own(cell) if self.cells[cell].entry == self.entries.len());
        (is_in_own_marker || !self.marks_every_symbol()).then_some(site)
    }

    pub fn pass_inherited(&mut self, occurrence: OccurrenceIndex) {
        let Context { grammar, storage, .. } = self.context;
        if self.marks_every_symbol() && grammar.test_kind(self.production.occurrences[occurrence].symbol).is_none() {
            self.marker();
        }
        let mut received = grammar.received(self.production, occurrence);
        received.sort_by_key(|&(attribute, _)| {
            (storage.home(attribute).column, std::cmp::Reverse(storage.home(attribute).depth))
        });
        for &(_, value) in &received {
            self.give_a_site(self.plan.roots[value], value);
        }
        // A push hides what was on top, so a column's attributes move together or not at all.
        let mut crowded: Vec<ColumnIndex> = Vec::new();
        let mut found = Vec::new();
        for &(attribute, value) in &received {
            let (root, column) = (self.plan.roots[value], storage.home(attribute).column);
            let site =
                self.found_at_home(attribute, root).filter(|_| self.plan.inherited_private_copies[value].is_none());
            crowded.extend(site.is_none().then_some(column));
            let depth = match self.sites[root].map(|site| self.cell_at(site, self.cells.len())) {
                Some(Cell { column: own, address: Address::Depth(depth) }) if own == column => Some(depth),
                _ => None,
            };
            found.push((site, depth));
        }
        self.is_feasible &=
            homes_are_packed(grammar, storage, self.production.occurrences[occurrence].symbol, |column| {
                crowded.contains(&column)
            });
        let mut handed = Vec::new();
        for (&(attribute, value), (site, found_at)) in received.iter().zip(found) {
            let site = site.filter(|_| !crowded.contains(&storage.home(attribute).column));
            handed.push((
                attribute,
                value,
                found_at,
                site.is_none(),
                site.or_else(|| self.move_home(attribute, value)),
            ));
        }
        let entries = self.entries.len() + usize::from(self.open.is_some());
        for (attribute, value, found_at, was_moved, site) in handed {
            let Some(site) = site else { continue };
            let (entries_above, name) = match site {
                Site::Own(cell) => (entries - 1 - self.cells[cell].entry, Some(self.cells[cell].stored.name.clone())),
                Site::Below(_) => (entries, None),
            };
            let root = self.plan.roots[value];
            self.handovers.push(Handover {
                attribute,
                found_at,
                was_moved,
                is_copy: root != value,
                source: self.sites[root],
                site,
                entries_above,
                name,
            });
        }
    }

    /// Has the marker wrap `root`, if it is an attribute of an optional part, for the sake of `copy`.
    fn give_a_site(&mut self, root: ValueIndex, copy: ValueIndex) {
        if self.sites[root].is_some() {
            return;
        }
        self.note_copy(copy);
        let height = self.height();
        let (instruction, local) = self.wrap(root, |body, site| Operand::Cell(body.cell_at(site, height)));
        let value = &self.production.code.values[root];
        let column = column_of(value.ty.unwrap_or(Types::SPAN));
        // First, since whatever can fail must come before anything is pushed.
        self.marker().instructions.insert(0, instruction);
        self.marker().instructions.push(Instruction::Push(column, local));
        self.sites[root] = Some(Site::Own(self.push_cell(column, &value.name, Some(root))));
    }

    fn note_copy(&mut self, value: ValueIndex) {
        let copy = Transfer { target: value, source: self.plan.roots[value] };
        let reason = Reason { production: self.variant.production, statement: self.production.code.definer(value) };
        self.marker();
        let position = self.position(copy.source);
        let marker = self.marker();
        if !marker.copies.contains(&copy) {
            marker.copies.push(copy);
            marker.positions.extend(position);
            if marker.reasons.is_empty() {
                marker.reasons.push(reason);
            }
        }
    }

    fn move_home(&mut self, attribute: AttributeIndex, value: ValueIndex) -> Option<Site> {
        let Context { grammar, scheme, storage, .. } = self.context;
        let (root, column) = (self.plan.roots[value], storage.home(attribute).column);
        self.note_copy(value);
        let from = self.cell_at(self.sites[root]?, self.cells.len());
        let is_loan = scheme.read_only[attribute] && !grammar.types[storage.columns[column].ty].plain;
        self.marker().instructions.push(if is_loan {
            Instruction::Lend(column, from)
        } else {
            Instruction::Give(column, from)
        });
        let cell = self.push_cell(column, &grammar.attributes[attribute].name, Some(root));
        self.cells[cell].is_loan = is_loan;
        if let Some(private_copy) = self.plan.inherited_private_copies[value] {
            let (private_copy, start) = (self.cell_at(self.sites[private_copy]?, self.cells.len()), self.height());
            self.marker().instructions.push(Instruction::Overlay(column, private_copy));
            self.computed.push(Computed { value, entry: self.entries.len(), cell: cell.0 as usize - start });
            self.cells[cell].holds = None;
        }
        if value != root {
            self.sites[value] = Some(Site::Own(cell));
        }
        Some(Site::Own(cell))
    }
}
