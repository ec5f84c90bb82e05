//! FIRST and FOLLOW over the operations, and the lookaheads of each branch.

use super::model::{Label, Obstacle, Operation, Program};
use crate::support::bits::TerminalSets;
use crate::support::cfg::{Cfg, TerminalIndex};

/// The operations that can run just after `label` within its routine.
pub fn successors(program: &Program, label: Label) -> Vec<Label> {
    match program.operations[label] {
        Operation::Choose(choice) => program.choices[choice].branches.iter().map(|branch| branch.target).collect(),
        Operation::Jump(target) => vec![target],
        Operation::Return | Operation::Accept => Vec::new(),
        Operation::Match(_) | Operation::Call(_) | Operation::Run(_) => vec![Label(label.0 + 1)],
    }
}

fn compute_first(cfg: &Cfg, program: &mut Program) {
    program.first = TerminalSets::new(program.operations.len(), cfg.terminals.len());
    program.nullable = program.operations.map(|operation| *operation == Operation::Return);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for label in program.operations.indices().rev() {
            let (fresh, goes_on) = match program.operations[label] {
                Operation::Match(terminal) => (program.first.insert(label, terminal), false),
                Operation::Accept => (program.first.insert(label, TerminalIndex::END), false),
                Operation::Call(called) => {
                    (program.first.flow(program.routines[called], label), program.nullable[program.routines[called]])
                }
                _ => (false, true),
            };
            changed |= fresh;
            for next in successors(program, label).into_iter().filter(|_| goes_on) {
                changed |= program.first.flow(next, label) || (program.nullable[next] && !program.nullable[label]);
                program.nullable[label] |= program.nullable[next];
            }
        }
    }
}

/// For each operation, what can follow its routine.
fn follow(cfg: &Cfg, program: &Program) -> TerminalSets<Label> {
    let mut follow = TerminalSets::new(program.operations.len(), cfg.terminals.len());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for label in program.operations.indices() {
            for next in successors(program, label) {
                changed |= follow.flow(label, next);
                if let Operation::Call(called) = program.operations[label] {
                    changed |= follow.add(program.routines[called], program.first.row(next));
                    changed |= program.nullable[next] && follow.flow(label, program.routines[called]);
                }
            }
        }
    }
    follow
}

/// Fills in the lookaheads, and gives one clash for each two branches that overlap.
pub(super) fn analyze(cfg: &Cfg, program: &mut Program) -> Vec<Obstacle> {
    compute_first(cfg, program);
    let (follow, mut selecting) = (follow(cfg, program), program.first.clone());
    let mut obstacles = Vec::new();
    for choice in program.choices.indices() {
        let branches = &mut program.choices[choice].branches;
        for branch in branches.iter_mut() {
            branch.is_nullable = program.nullable[branch.target];
            if branch.is_nullable {
                selecting.add(branch.target, follow.row(branch.target));
            }
            branch.terminals = selecting.members(branch.target);
        }
        // A branch that would only end its alternative leaves a token to one that reads it.
        for index in 0..branches.len() {
            let (own, rule) = (branches[index].target, branches[index].rule);
            let Some(rule) = rule else { continue };
            let is_lost = |&terminal: &TerminalIndex| {
                let mut others = branches.iter().filter(|other| other.target != own);
                cfg.rules[rule].yields.contains(terminal)
                    && !program.first.contains(own, terminal)
                    && others.any(|other| program.first.contains(other.target, terminal))
            };
            let (lost, kept): (Vec<_>, Vec<_>) = branches[index].terminals.iter().copied().partition(is_lost);
            program.yielded.extend(lost.into_iter().map(|terminal| (rule, terminal)));
            branches[index].terminals = kept;
        }
        for (later, branch) in branches.iter().enumerate() {
            obstacles.extend(branches[..later].iter().enumerate().filter_map(|(earlier, other)| {
                let terminals: Vec<_> = branch
                    .terminals
                    .iter()
                    .copied()
                    .filter(|&terminal| other.terminals.binary_search(&terminal).is_ok())
                    .collect();
                (!terminals.is_empty()).then_some(Obstacle::Clash { choice, branches: [earlier, later], terminals })
            }));
        }
    }
    obstacles
}
