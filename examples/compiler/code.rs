//! Three-address code.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Temporary(pub usize);

/// Shown as `name@offset`, since names may hide each other.
#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub offset: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Operand<'a> {
    Int(i32),
    Float(f64),
    Temporary(Temporary),
    Variable(Variable<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

/// An index counts bytes from the start of its array.
#[derive(Clone, Copy, Debug)]
pub enum Instruction<'a> {
    Label(Label),
    Goto(Label),
    Branch { left: Operand<'a>, relation: Relation, right: Operand<'a>, target: Label },
    Arithmetic { result: Temporary, left: Operand<'a>, operator: Operator, right: Operand<'a> },
    Widen { result: Temporary, value: Operand<'a> },
    Copy { variable: Variable<'a>, value: Operand<'a> },
    Load { result: Temporary, array: Variable<'a>, index: Operand<'a> },
    Store { array: Variable<'a>, index: Operand<'a>, value: Operand<'a> },
    Print(Operand<'a>),
}

impl Display for Label {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "L{}", self.0)
    }
}

impl Display for Temporary {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "t{}", self.0)
    }
}

impl Display for Variable<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}@{}", self.name, self.offset)
    }
}

impl Display for Operand<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => value.fmt(formatter),
            Self::Float(value) => write!(formatter, "{value:?}"),
            Self::Temporary(temporary) => temporary.fmt(formatter),
            Self::Variable(variable) => variable.fmt(formatter),
        }
    }
}

impl Display for Operator {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        })
    }
}

impl Display for Relation {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::Equal => "==",
            Self::Unequal => "!=",
        })
    }
}

impl Display for Instruction<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Label(label) => write!(formatter, "{label}:"),
            Self::Goto(label) => write!(formatter, "    goto {label}"),
            Self::Branch { left, relation, right, target } => {
                write!(formatter, "    if {left} {relation} {right} goto {target}")
            }
            Self::Arithmetic { result, left, operator, right } => {
                write!(formatter, "    {result} = {left} {operator} {right}")
            }
            Self::Widen { result, value } => write!(formatter, "    {result} = (float) {value}"),
            Self::Copy { variable, value } => write!(formatter, "    {variable} = {value}"),
            Self::Load { result, array, index } => write!(formatter, "    {result} = {array}[{index}]"),
            Self::Store { array, index, value } => write!(formatter, "    {array}[{index}] = {value}"),
            Self::Print(value) => write!(formatter, "    print {value}"),
        }
    }
}
