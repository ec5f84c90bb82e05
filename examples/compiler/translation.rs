//! What the actions call: they check types and emit code. A mistake is given back once, for the action to report.

use crate::code::{Instruction, Label, Operand, Operator, Relation, Temporary, Variable};
use crate::report::Mistake;
use crate::symbols::{Refusal, Scalar, Symbols, Type};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::str::FromStr;

type Span = Range<usize>;
type Checked<T> = Result<T, Mistake>;

#[derive(Clone, Copy, Default)]
pub enum Value<'a> {
    Known(Scalar, Operand<'a>),
    /// Its mistake has been reported, so it causes no other.
    #[default]
    Wrong,
}

impl Value<'_> {
    pub fn int(value: i32) -> Self {
        Self::Known(Scalar::Int, Operand::Int(value))
    }
}

/// A variable, or a part of an array.
pub struct Place<'a> {
    variable: Variable<'a>,
    index: Option<Operand<'a>>,
    ty: Type,
}

#[derive(Default)]
pub struct Translation<'a> {
    pub code: Vec<Instruction<'a>>,
    pub symbols: Symbols<'a>,
    /// With the first use of each.
    undeclared: HashMap<&'a str, Span>,
    labels: usize,
    temporaries: usize,
}

impl<'a> Translation<'a> {
    /// Where each of `names` has been called undeclared.
    pub fn undeclared_uses(&self, names: &HashSet<&str>) -> HashSet<Span> {
        names.iter().filter_map(|name| self.undeclared.get(name).cloned()).collect()
    }

    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    pub fn label(&mut self, label: Label) {
        self.code.push(Instruction::Label(label));
    }

    pub fn goto(&mut self, label: Label) {
        self.code.push(Instruction::Goto(label));
    }

    /// Emits an instruction whose result is a new temporary.
    fn compute(&mut self, instruction: impl FnOnce(Temporary) -> Instruction<'a>) -> Operand<'a> {
        self.temporaries += 1;
        self.code.push(instruction(Temporary(self.temporaries)));
        Operand::Temporary(Temporary(self.temporaries))
    }

    fn operate(&mut self, left: Operand<'a>, operator: Operator, right: Operand<'a>) -> Operand<'a> {
        self.compute(|result| Instruction::Arithmetic { result, left, operator, right })
    }

    fn widen(&mut self, value: Operand<'a>, from: Scalar, to: Scalar) -> Operand<'a> {
        if from == to { value } else { self.compute(|result| Instruction::Widen { result, value }) }
    }

    /// Both values in the wider of their types.
    fn balance(&mut self, left: Value<'a>, right: Value<'a>) -> Option<(Scalar, [Operand<'a>; 2])> {
        let (Value::Known(left_type, left), Value::Known(right_type, right)) = (left, right) else { return None };
        let wider = if left_type == right_type { left_type } else { Scalar::Float };
        Some((wider, [self.widen(left, left_type, wider), self.widen(right, right_type, wider)]))
    }

    pub fn declare(&mut self, name: &'a str, span: Span, ty: Type) -> Checked<()> {
        self.symbols.declare(name, ty).map_err(|Refusal { message, help }| Mistake::new(span, message, help))
    }

    pub fn variable(&mut self, name: &'a str, span: Span) -> Checked<Option<Place<'a>>> {
        if let Some(symbol) = self.symbols.find(name) {
            return Ok(Some(Place {
                variable: Variable { name, offset: symbol.offset },
                index: None,
                ty: symbol.ty.clone(),
            }));
        } else if self.undeclared.contains_key(name) {
            return Ok(None);
        }
        self.undeclared.insert(name, span.clone());
        Err(Mistake::new(
            span,
            format!("`{name}` is not declared"),
            format!("put `int {name};` or `float {name};` before it"),
        ))
    }

    pub fn element(
        &mut self,
        array: Option<Place<'a>>,
        array_span: Span,
        subscript: Value<'a>,
        subscript_span: Span,
    ) -> Checked<Option<Place<'a>>> {
        let Some(Place { variable, index, ty }) = array else { return Ok(None) };
        let Some(ty) = ty.element() else {
            return Err(Mistake::new(
                array_span,
                format!("expected an array, found `{ty}`"),
                "remove the subscript after it",
            ));
        };
        let (Value::Known(scalar, subscript), Ok(width)) = (subscript, ty.width().try_into()) else { return Ok(None) };
        if scalar != Scalar::Int {
            let message = "a subscript must be an `int`, but this is a `float`";
            return Err(Mistake::new(subscript_span, message, "compute it from `int`s alone"));
        }
        let bytes = self.operate(subscript, Operator::Multiply, Operand::Int(width));
        let index = index.map_or(bytes, |outer| self.operate(outer, Operator::Add, bytes));
        Ok(Some(Place { variable, index: Some(index), ty }))
    }

    pub fn load(&mut self, place: Option<Place<'a>>, span: Span) -> Checked<Value<'a>> {
        let Some(Place { variable, index, ty }) = scalar_place(place, span)? else { return Ok(Value::Wrong) };
        let operand = match index {
            Some(index) => self.compute(|result| Instruction::Load { result, array: variable, index }),
            None => Operand::Variable(variable),
        };
        Ok(Value::Known(ty.scalar, operand))
    }

    pub fn assign(
        &mut self,
        place: Option<Place<'a>>,
        place_span: Span,
        value: Value<'a>,
        value_span: Span,
    ) -> Checked<()> {
        let Some(Place { variable, index, ty }) = scalar_place(place, place_span)? else { return Ok(()) };
        let Value::Known(scalar, value) = value else { return Ok(()) };
        if (ty.scalar, scalar) == (Scalar::Int, Scalar::Float) {
            let message = "a `float` cannot be assigned to an `int`";
            return Err(Mistake::new(value_span, message, "declare the variable as a `float`"));
        }
        let value = self.widen(value, scalar, ty.scalar);
        self.code.push(match index {
            Some(index) => Instruction::Store { array: variable, index, value },
            None => Instruction::Copy { variable, value },
        });
        Ok(())
    }

    pub fn arithmetic(
        &mut self,
        left: Value<'a>,
        operator: Operator,
        right: Value<'a>,
        span: Span,
    ) -> Checked<Value<'a>> {
        let Some((scalar, [left, right])) = self.balance(left, right) else { return Ok(Value::Wrong) };
        if (operator, scalar) == (Operator::Remainder, Scalar::Float) {
            return Err(Mistake::new(span, "`%` needs an `int` on both sides", "compute them from `int`s alone"));
        }
        Ok(Value::Known(scalar, self.operate(left, operator, right)))
    }

    pub fn branch(&mut self, left: Value<'a>, relation: Relation, right: Value<'a>, target: Label) {
        if let Some((_, [left, right])) = self.balance(left, right) {
            self.code.push(Instruction::Branch { left, relation, right, target });
        }
    }

    pub fn print(&mut self, value: Value<'a>) {
        if let Value::Known(_, operand) = value {
            self.code.push(Instruction::Print(operand));
        }
    }
}

pub fn number<T: FromStr>(text: &str, span: Span) -> Checked<T> {
    text.parse()
        .map_err(|_| Mistake::new(span, "this number is too large", format!("an `int` goes up to {}", i32::MAX)))
}

fn scalar_place(place: Option<Place<'_>>, span: Span) -> Checked<Option<Place<'_>>> {
    match place {
        Some(Place { ty, .. }) if !ty.lengths.is_empty() => Err(Mistake::new(
            span,
            format!("expected a number, found the array type `{ty}`"),
            "add a subscript, such as `[0]`",
        )),
        place => Ok(place),
    }
}
