//! What the actions call: they check types and emit code.

use crate::code::{Instruction, Label, Operand, Operator, Relation, Temporary, Variable};
use crate::report::Mistake;
use crate::symbols::{Refusal, Scalar, Symbols, Type};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::str::FromStr;

type Span = Range<usize>;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Known(Scalar, Operand<'a>),
    /// Its mistake has been reported, so it causes no other.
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
    mistakes: Vec<Mistake>,
    pub symbols: Symbols<'a>,
    /// With the first use of each.
    undeclared: HashMap<&'a str, Span>,
    labels: usize,
    temporaries: usize,
}

impl<'a> Translation<'a> {
    /// Nothing is said about a token that `repair` has inserted, whose span is empty.
    pub fn mistake(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.mistakes.extend((!span.is_empty()).then(|| Mistake::new(span, message, help)));
    }

    /// All of them. The names in `excused` may have been declared by a statement that has a syntax error.
    pub fn take_mistakes(&mut self, excused: &HashSet<&str>) -> Vec<Mistake> {
        for (name, span) in std::mem::take(&mut self.undeclared).into_iter().filter(|(name, _)| !excused.contains(name))
        {
            self.mistake(
                span,
                format!("`{name}` is not declared"),
                format!("put `int {name};` or `float {name};` before it"),
            );
        }
        std::mem::take(&mut self.mistakes)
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

    pub fn number<T: FromStr + Default>(&mut self, text: &str, span: Span) -> T {
        text.parse().unwrap_or_else(|_| {
            self.mistake(span, "this number is too large", format!("an `int` goes up to {}", i32::MAX));
            T::default()
        })
    }

    pub fn declare(&mut self, name: &'a str, span: Span, ty: Type) {
        if let Err(Refusal { message, help }) = self.symbols.declare(name, ty) {
            self.mistake(span, message, help);
        }
    }

    pub fn variable(&mut self, name: &'a str, span: Span) -> Option<Place<'a>> {
        let Some(symbol) = self.symbols.find(name) else {
            self.undeclared.entry(name).or_insert(span);
            return None;
        };
        Some(Place { variable: Variable { name, offset: symbol.offset }, index: None, ty: symbol.ty.clone() })
    }

    pub fn element(
        &mut self,
        array: Option<Place<'a>>,
        array_span: Span,
        subscript: Value<'a>,
        subscript_span: Span,
    ) -> Option<Place<'a>> {
        let Place { variable, index, ty } = array?;
        let Some(ty) = ty.element() else {
            self.mistake(array_span, format!("expected an array, found `{ty}`"), "remove the subscript after it");
            return None;
        };
        let Value::Known(scalar, subscript) = subscript else { return None };
        if scalar != Scalar::Int {
            self.mistake(
                subscript_span,
                "a subscript must be an `int`, but this is a `float`",
                "compute it from `int`s alone",
            );
            return None;
        }
        let bytes = self.operate(subscript, Operator::Multiply, Operand::Int(ty.width().try_into().ok()?));
        let index = index.map_or(bytes, |outer| self.operate(outer, Operator::Add, bytes));
        Some(Place { variable, index: Some(index), ty })
    }

    fn scalar_place(&mut self, place: Option<Place<'a>>, span: Span) -> Option<Place<'a>> {
        let place = place?;
        if !place.ty.lengths.is_empty() {
            self.mistake(
                span,
                format!("expected a number, found the array type `{}`", place.ty),
                "add a subscript, such as `[0]`",
            );
            return None;
        }
        Some(place)
    }

    pub fn load(&mut self, place: Option<Place<'a>>, span: Span) -> Value<'a> {
        let Some(Place { variable, index, ty }) = self.scalar_place(place, span) else { return Value::Wrong };
        let operand = match index {
            Some(index) => self.compute(|result| Instruction::Load { result, array: variable, index }),
            None => Operand::Variable(variable),
        };
        Value::Known(ty.scalar, operand)
    }

    pub fn assign(&mut self, place: Option<Place<'a>>, place_span: Span, value: Value<'a>, value_span: Span) {
        let Some(Place { variable, index, ty }) = self.scalar_place(place, place_span) else { return };
        let Value::Known(scalar, value) = value else { return };
        if (ty.scalar, scalar) == (Scalar::Int, Scalar::Float) {
            return self.mistake(
                value_span,
                "a `float` cannot be assigned to an `int`",
                "declare the variable as a `float`",
            );
        }
        let value = self.widen(value, scalar, ty.scalar);
        self.code.push(match index {
            Some(index) => Instruction::Store { array: variable, index, value },
            None => Instruction::Copy { variable, value },
        });
    }

    pub fn arithmetic(&mut self, left: Value<'a>, operator: Operator, right: Value<'a>, span: Span) -> Value<'a> {
        let Some((scalar, [left, right])) = self.balance(left, right) else { return Value::Wrong };
        if (operator, scalar) == (Operator::Remainder, Scalar::Float) {
            self.mistake(span, "`%` needs an `int` on both sides", "compute them from `int`s alone");
            return Value::Wrong;
        }
        Value::Known(scalar, self.operate(left, operator, right))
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
