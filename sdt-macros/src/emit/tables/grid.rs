//! Dense rows as templates and exceptions. The runtime's `Grid` has an example.

use super::overlay::SparseRow;
use super::packing::{exceptions, records};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashMap;

/// A grid whose different rows have no more cells than this has no exceptions, which halves the work of a look-up.
const MAX_PLAIN_CELLS: usize = 1 << 15;
/// A row that differs from each template in more than one of so many cells becomes another template.
const CELLS_FOR_AN_EXCEPTION: usize = 32;
/// A row is compared with no more templates than this, which keeps the work linear.
const TEMPLATES_TRIED: usize = 256;

#[derive(PartialEq, Eq, Hash)]
pub struct Row {
    /// The value of every cell that is not listed.
    pub filler: u32,
    pub cells: SparseRow,
}

impl Row {
    fn written_out(&self, column_count: usize) -> Vec<u32> {
        let mut cells = vec![self.filler; column_count];
        self.cells.iter().for_each(|&(column, value)| cells[column as usize] = value);
        cells
    }
}

pub struct Grid {
    templates: Vec<Vec<u32>>,
    /// For each different row: its template and its exceptions.
    distinct: Vec<(u32, SparseRow)>,
    /// For each row that is read, which of those it is.
    rows: Vec<Option<usize>>,
    column_count: usize,
}

impl Grid {
    /// `None` is a row that is never read.
    pub fn new(rows: &[Option<Row>], column_count: usize) -> Self {
        let mut indices = HashMap::new();
        let mut distinct = Vec::from_iter(rows.iter().flatten().filter(|&row| indices.insert(row, 0).is_none()));
        let is_small = distinct.len() * column_count <= MAX_PLAIN_CELLS;
        if !is_small {
            distinct.sort_by_key(|row| row.cells.len());
        }
        indices.extend(distinct.iter().copied().zip(0..));
        let rows = rows.iter().map(|row| row.as_ref().map(|row| indices[row])).collect();
        let mut grid = Self { templates: Vec::new(), distinct: Vec::new(), rows, column_count };
        for row in distinct {
            let cells = row.written_out(column_count);
            let nearest = if is_small { None } else { grid.nearest_template(&cells) };
            grid.distinct.push(nearest.unwrap_or_else(|| {
                grid.templates.push(cells);
                (grid.templates.len() as u32 - 1, Vec::new())
            }));
        }
        grid
    }

    /// With the exceptions of `cells` from it.
    fn nearest_template(&self, cells: &[u32]) -> Option<(u32, SparseRow)> {
        let (mut nearest, mut limit) = (None, self.column_count / CELLS_FOR_AN_EXCEPTION);
        for (index, template) in self.templates.iter().enumerate().rev().take(TEMPLATES_TRIED) {
            if let Some(differences) = differences(cells, template, limit) {
                limit = differences.len().saturating_sub(1);
                nearest = Some((index as u32, differences));
            }
        }
        nearest
    }

    pub fn constant(&self) -> TokenStream {
        let column_count = self.column_count as u32;
        let end = self.templates.len() as u32 * column_count;
        let unusual = Vec::from_iter(self.distinct.iter().map(|row| row.1.clone()));
        let (exceptions, starts) = match unusual.iter().all(Vec::is_empty) {
            true => (quote!(__sdt::None), vec![0; unusual.len()]),
            false => {
                let (exceptions, starts) = exceptions(&unusual, self.column_count as u32);
                (quote!(__sdt::Some(#exceptions)), starts)
            }
        };
        let record =
            |row: &Option<usize>| row.map_or([end, 0], |row| [self.distinct[row].0 * column_count, starts[row]]);
        let rows = Vec::from_iter(self.rows.iter().map(record));
        let is_needed = !rows.iter().copied().eq((0..end).step_by(self.column_count).map(|template| [template, 0]));
        let (rows, templates) = (
            records(rows.into_iter().take_while(|_| is_needed)),
            records(self.templates.iter().flatten().map(|&cell| [cell])),
        );
        quote!(__sdt::Grid { column_count: #column_count, rows: #rows, templates: #templates, end: #end, exceptions: #exceptions })
    }
}

/// The cells that `template` does not have, unless they are more than `limit`.
fn differences(cells: &[u32], template: &[u32], limit: usize) -> Option<SparseRow> {
    // Comparing slices is quick even where the macro is not optimised.
    const STRETCH: usize = 16;
    let (mut differences, mut column) = (Vec::new(), 0);
    while column < cells.len() && differences.len() <= limit {
        let end = cells.len().min(column + STRETCH);
        if cells[column..end] == template[column..end] {
            column = end;
        }
        while column < end {
            if cells[column] != template[column] {
                differences.push((column as u32, cells[column]));
            }
            column += 1;
        }
    }
    (differences.len() <= limit).then_some(differences)
}
