//! Writes the operations for each nonterminal.

use super::lookahead::analyze;
use super::model::{Branch, Choice, Label, Obstacle, Operation, Program};
use crate::support::bits::TerminalSets;
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, Symbol};
use crate::support::index::IndexVec;

/// What is left to do of one production.
#[derive(Clone, Copy)]
struct Rest<'a> {
    rule: ReductionIndex,
    operations: &'a [Operation],
}

struct Compiler<'a> {
    program: Program,
    /// Whether two productions were written as one alternative with optional parts.
    are_variants: &'a dyn Fn(ReductionIndex, ReductionIndex) -> bool,
}

pub fn compile(cfg: &Cfg, are_variants: &dyn Fn(ReductionIndex, ReductionIndex) -> bool) -> (Program, Vec<Obstacle>) {
    let by_head = cfg.rules_by_head();
    let sequences: IndexVec<ReductionIndex, Vec<Operation>> = (cfg.rules.enumerated())
        .map(|(index, rule)| {
            let operation = |&symbol: &Symbol| match symbol {
                Symbol::Terminal(terminal) => Operation::Match(terminal),
                Symbol::Nonterminal(called) => match by_head[called][..] {
                    [marker] if cfg.rules[marker].is_marker => Operation::Run(marker),
                    _ => Operation::Call(called),
                },
            };
            rule.body.iter().map(operation).chain([Operation::Run(index)]).collect()
        })
        .collect();
    let (operations, routines, entries, choices, nullable, yielded) = Default::default();
    let program = Program { operations, routines, entries, choices, first: TerminalSets::new(0, 0), nullable, yielded };
    let mut compiler = Compiler { program, are_variants };
    let mut obstacles = Vec::new();
    for (head, rules) in by_head.enumerated().filter(|(_, rules)| !rules.iter().any(|&rule| cfg.rules[rule].is_marker))
    {
        let (mut bases, mut tails) = (Vec::new(), Vec::new());
        for &rule in rules {
            let operations = &sequences[rule][..];
            let first = operations.iter().position(|operation| !matches!(operation, Operation::Run(_)));
            match first.filter(|&first| operations[first] == Operation::Call(head)) {
                Some(first) => {
                    if let Operation::Run(marker) = operations[0] {
                        obstacles.push(Obstacle::MarkedRecursion { rule, marker });
                    }
                    tails.push(Rest { rule, operations: &operations[first + 1..] });
                }
                None => bases.push(Rest { rule, operations }),
            }
        }
        compiler.routine(head, &bases, &tails);
    }
    let mut program = compiler.program;
    for &start in &cfg.starts {
        program.entries.push(program.operations.push(Operation::Call(start)));
        program.operations.push(Operation::Accept);
    }
    obstacles.extend(analyze(cfg, &mut program));
    (program, obstacles)
}

impl Compiler<'_> {
    fn routine(&mut self, head: NonterminalIndex, bases: &[Rest<'_>], tails: &[Rest<'_>]) {
        let mut end = Operation::Return;
        if !tails.is_empty() {
            end = Operation::Jump(self.program.operations.next_index());
            self.choose(head, self.groups(tails), end, true);
        }
        self.program.routines.push(self.program.operations.next_index());
        self.sequence(head, bases.to_vec(), end);
    }

    /// The variants of one alternative go together for as long as they agree, which is how EBNF
    /// is parsed predictively. Alternatives that the user wrote apart stay apart.
    fn groups<'r>(&self, rests: &[Rest<'r>]) -> Vec<Vec<Rest<'r>>> {
        let mut groups: Vec<Vec<Rest<'r>>> = Vec::new();
        for rest in rests {
            let agrees = |other: &Rest<'_>| {
                (self.are_variants)(other.rule, rest.rule) && other.operations.first() == rest.operations.first()
            };
            match groups.iter_mut().find(|group| agrees(&group[0])) {
                Some(group) => group.push(*rest),
                None => groups.push(vec![*rest]),
            }
        }
        groups
    }

    fn sequence(&mut self, head: NonterminalIndex, mut rests: Vec<Rest<'_>>, end: Operation) {
        loop {
            let groups = self.groups(&rests);
            if groups.len() != 1 {
                return self.choose(head, groups, end, false);
            }
            let next = rests[0].operations.first().copied();
            self.program.operations.push(next.unwrap_or(end));
            if next.is_none() {
                return;
            }
            rests.iter_mut().for_each(|rest| rest.operations = &rest.operations[1..]);
        }
    }

    fn choose(&mut self, head: NonterminalIndex, groups: Vec<Vec<Rest<'_>>>, end: Operation, may_leave: bool) {
        let choice = self.program.choices.push(Choice { head, branches: Vec::new() });
        self.program.operations.push(Operation::Choose(choice));
        let branch = |target: Label, rule| Branch { target, rule, terminals: Vec::new(), is_nullable: false };
        for group in groups {
            self.program.choices[choice]
                .branches
                .push(branch(self.program.operations.next_index(), Some(group[0].rule)));
            self.sequence(head, group, end);
        }
        if may_leave {
            let exit = self.program.operations.push(Operation::Return);
            self.program.choices[choice].branches.push(branch(exit, None));
        }
    }
}
