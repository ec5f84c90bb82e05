//! What each reduction does to the cells that conditions read, so that an error can ask them about other tokens. The runtime's
//! `parser/foresight.rs` does that.

use crate::grammar::{Grammar, Origin, Statement};
use crate::inlining::ParsedTest;
use crate::layout::{Address, Cell, ColumnIndex, Instruction, Layout, Local, Operand, Reduction};
use crate::scheme::Scheme;
use crate::support::cfg::ReductionIndex;
use crate::support::index::IndexVec;
use crate::syntax::Evaluator;
use crate::table::LrTable;
use std::collections::{BTreeMap, BTreeSet};

/// The runtime's `Effect`.
#[derive(Clone, Default, PartialEq)]
pub struct Effect {
    pub runs_code: bool,
    pub pops: Vec<ColumnIndex>,
    /// Each with where its value lay before, if it is a copy.
    pub pushes: Vec<(ColumnIndex, Option<Cell>)>,
}

pub struct Effects {
    /// By rule of the parsed grammar.
    pub effects: IndexVec<ReductionIndex, Effect>,
    /// For each column that a condition reads: itself, and those that its values may be copied from.
    pub sources: BTreeMap<ColumnIndex, BTreeSet<ColumnIndex>>,
    /// The columns on which deferred markers push. The parser does not see when.
    unpredictable: BTreeSet<ColumnIndex>,
}

impl Effects {
    pub fn new(
        grammar: &Grammar,
        scheme: &Scheme,
        layout: &Layout,
        LrTable { inlined, deferral, .. }: &LrTable,
    ) -> Self {
        let of_written = |written: ReductionIndex| match grammar.settings.evaluator {
            Evaluator::Lr => effect(grammar, scheme, &layout.reductions[written]),
            // Nothing runs here, but the same conditions are to be asked under every evaluator.
            _ => {
                let code = &grammar.production_of(written).code;
                Effect { runs_code: grammar.without_tests(code).any(is_code), ..Effect::default() }
            }
        };
        let mut effects = inlined.meanings.map(|meaning| of_written(meaning.written));
        let copies = effects.iter().flat_map(|effect| &effect.pushes);
        let copies: BTreeSet<_> = copies.filter_map(|&(column, source)| Some((column, source?.column))).collect();
        let read = inlined.tests.values().flat_map(|test| &test.arguments).filter_map(|it| Some(it.cell()?.column));
        let sources_of = |column: ColumnIndex| {
            let mut sources = BTreeSet::from([column]);
            while let Some(&(_, more)) =
                copies.iter().find(|(to, from)| sources.contains(to) && !sources.contains(from))
            {
                sources.insert(more);
            }
            (column, sources)
        };
        let sources: BTreeMap<_, _> = read.collect::<BTreeSet<_>>().into_iter().map(sources_of).collect();
        let deferred =
            deferral.iter().flat_map(|deferral| &deferral.postponement.deferred).map(|it| &effects[it.marker]);
        let unpredictable =
            deferred.flat_map(|it| it.pushes.iter().map(|push| push.0).chain(it.pops.clone())).collect();
        let watched: BTreeSet<&ColumnIndex> = sources.values().flatten().collect();
        for effect in effects.iter_mut() {
            effect.pops.retain(|column| watched.contains(column));
            effect.pushes.retain(|(column, _)| watched.contains(column));
        }
        Self { effects, sources, unpredictable }
    }

    /// Whether a trial can tell where all the values lie that `test` reads.
    pub fn can_follow(&self, test: &ParsedTest) -> bool {
        let mut cells = test.arguments.iter().filter_map(|argument| argument.cell());
        cells.all(|cell| self.sources[&cell.column].is_disjoint(&self.unpredictable))
    }
}

/// The rules that the macro supplies change nothing that a condition could see but their own results.
fn is_code(statement: &Statement) -> bool {
    statement.copy().is_none() && statement.origin != Origin::Supplied
}

fn effect(grammar: &Grammar, scheme: &Scheme, reduction: &Reduction) -> Effect {
    let (mut effect, mut locals) = (Effect::default(), BTreeMap::<Local, Cell>::new());
    for instruction in &reduction.instructions {
        match instruction {
            Instruction::Pop(popped) => {
                for cell in popped {
                    locals
                        .extend(cell.into.zip(effect.before(Cell { column: cell.column, address: Address::Depth(0) })));
                    effect.pops.push(cell.column);
                }
            }
            Instruction::Call { step, arguments, results, .. } => {
                let step = &scheme.steps[*step];
                let (code, roots) = (&grammar.productions[step.production].code, &scheme.plans[step.production].roots);
                let statements = step.statements.iter().map(|&statement| &code.statements[statement]);
                effect.runs_code |= statements.clone().any(is_code);
                for (target, source) in
                    statements.filter_map(Statement::copy).filter(|_| step.private_copies.is_empty())
                {
                    let result = step.outputs.iter().position(|&it| it == target.value).and_then(|it| results[it]);
                    let input = step.inputs.iter().position(|input| input.value == roots[source.value]);
                    let cell = input.filter(|_| !effect.runs_code).and_then(|input| match arguments[input] {
                        Operand::Cell(cell) => effect.before(cell),
                        Operand::Local(local) => locals.get(&local).copied(),
                    });
                    locals.extend(result.zip(cell));
                }
            }
            Instruction::Push(column, local) => effect.pushes.push((*column, locals.get(local).copied())),
            &(Instruction::Give(column, from) | Instruction::Lend(column, from)) => {
                effect.pushes.push((column, effect.before(from)))
            }
            Instruction::Overlay(..) => effect.pushes.last_mut().into_iter().for_each(|push| push.1 = None),
            // The list changes where it lies, so all the cells down to it are new.
            &Instruction::Append(Cell { column, address: Address::Depth(depth) | Address::Input(depth) }, _) => {
                let more = (depth + 1).saturating_sub(effect.pushes.iter().filter(|push| push.0 == column).count());
                effect.pops.extend(std::iter::repeat_n(column, more));
                effect.pushes.extend(std::iter::repeat_n((column, None), more));
            }
            _ => {}
        }
    }
    effect
}

impl Effect {
    /// Where the value that is now in `cell` lay before the reduction.
    fn before(&self, Cell { column, address: Address::Depth(depth) | Address::Input(depth) }: Cell) -> Option<Cell> {
        let pushed = Vec::from_iter(self.pushes.iter().rev().filter(|push| push.0 == column));
        let popped = self.pops.iter().filter(|&&other| other == column).count();
        pushed.get(depth).map_or_else(
            || Some(Cell { column, address: Address::Depth(depth - pushed.len() + popped) }),
            |push| push.1,
        )
    }
}
