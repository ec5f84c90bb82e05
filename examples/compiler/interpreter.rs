//! Runs three-address code for the tests. It panics on anything that correct code does not do.

use crate::code::{Instruction, Label, Operand, Operator, Relation, Temporary, Variable};
use std::collections::HashMap;

const MAX_STEPS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Number {
    Int(i32),
    Float(f64),
}

#[derive(Default)]
struct Machine {
    /// By offset.
    memory: HashMap<usize, Number>,
    temporaries: HashMap<Temporary, Number>,
}

impl Machine {
    fn value(&self, operand: Operand<'_>) -> Number {
        match operand {
            Operand::Int(value) => Number::Int(value),
            Operand::Float(value) => Number::Float(value),
            Operand::Temporary(temporary) => self.temporaries[&temporary],
            Operand::Variable(variable) => self.memory[&variable.offset],
        }
    }

    fn int(&self, operand: Operand<'_>) -> i32 {
        let Number::Int(value) = self.value(operand) else { panic!("{operand} is not an int") };
        value
    }

    fn address(&self, array: Variable<'_>, index: Operand<'_>) -> usize {
        array.offset + usize::try_from(self.int(index)).unwrap()
    }

    fn arithmetic(&self, left: Operand<'_>, operator: Operator, right: Operand<'_>) -> Number {
        macro_rules! apply {
            ($left:expr, $right:expr) => {
                match operator {
                    Operator::Add => $left + $right,
                    Operator::Subtract => $left - $right,
                    Operator::Multiply => $left * $right,
                    Operator::Divide => $left / $right,
                    Operator::Remainder => $left % $right,
                }
            };
        }
        match (self.value(left), self.value(right)) {
            (Number::Float(left), Number::Float(right)) => Number::Float(apply!(left, right)),
            _ => Number::Int(apply!(self.int(left), self.int(right))),
        }
    }

    fn holds(&self, left: Operand<'_>, relation: Relation, right: Operand<'_>) -> bool {
        let (left, right) = (self.value(left), self.value(right));
        assert_eq!(std::mem::discriminant(&left), std::mem::discriminant(&right));
        match relation {
            Relation::Less => left < right,
            Relation::AtMost => left <= right,
            Relation::Greater => left > right,
            Relation::AtLeast => left >= right,
            Relation::Equal => left == right,
            Relation::Unequal => left != right,
        }
    }
}

/// What the code prints, with spaces between.
pub fn run(code: &[Instruction<'_>]) -> String {
    let mut labels: HashMap<Label, usize> = HashMap::new();
    for (index, instruction) in code.iter().enumerate() {
        if let Instruction::Label(label) = *instruction {
            assert!(labels.insert(label, index).is_none(), "{label} stands twice");
        }
    }
    let (mut machine, mut printed, mut next) = (Machine::default(), Vec::new(), 0);
    for _ in 0..MAX_STEPS {
        let Some(&instruction) = code.get(next) else { return printed.join(" ") };
        next += 1;
        match instruction {
            Instruction::Label(_) => {}
            Instruction::Goto(label) => next = labels[&label],
            Instruction::Branch { left, relation, right, target } => {
                if machine.holds(left, relation, right) {
                    next = labels[&target];
                }
            }
            Instruction::Arithmetic { result, left, operator, right } => {
                machine.temporaries.insert(result, machine.arithmetic(left, operator, right));
            }
            Instruction::Widen { result, value } => {
                machine.temporaries.insert(result, Number::Float(machine.int(value).into()));
            }
            Instruction::Load { result, array, index } => {
                machine.temporaries.insert(result, machine.memory[&machine.address(array, index)]);
            }
            Instruction::Copy { variable, value } => {
                machine.memory.insert(variable.offset, machine.value(value));
            }
            Instruction::Store { array, index, value } => {
                machine.memory.insert(machine.address(array, index), machine.value(value));
            }
            Instruction::Print(value) => printed.push(match machine.value(value) {
                Number::Int(value) => value.to_string(),
                Number::Float(value) => format!("{value:?}"),
            }),
        }
    }
    panic!("the code still runs after {MAX_STEPS} steps")
}
