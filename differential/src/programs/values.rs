//! The expressions of a random program.

use super::vocabulary::Vocabulary;
use super::writer::{Type, Variable, Writer};

impl Writer<'_> {
    /// A value for an attribute, which may be a list that is moved out of its variable.
    pub fn last_use(&mut self, ty: Type) -> String {
        match self.pick(|variable| variable.ty == Type::List && !variable.name.contains('·')) {
            Some(list) if ty == Type::List => {
                self.variables.retain(|variable| variable.name != list.name);
                list.name
            }
            _ => self.value(ty),
        }
    }

    pub fn value(&mut self, ty: Type) -> String {
        let copy = self.pick(|variable| variable.ty == ty).filter(|_| self.rng.bool());
        let other = self.pick(|_| true).map_or("0".into(), |variable| format!("digest(&{})", variable.name));
        let function = self.rng.choice(&self.functions).map_or("u64::swap_bytes".into(), String::clone);
        let number = match self.rng.u32(..4) {
            _ if copy.is_none() && self.rng.u32(..100) < self.program.misleading_percent() => self.misleading_call(),
            0 => format!("{function}({other})"),
            1 if self.program.is_wrapped => format!("mix($sum * 2, {other})"),
            _ => format!("mix({}, {other})", self.rng.u8(..)),
        };
        match (ty, copy) {
            (Type::List, Some(list)) => format!("{}.clone()", list.name),
            (_, Some(variable)) => variable.name,
            (Type::Number, None) => number,
            (Type::Point, None) => format!("{}::new({number})", self.program.vocabulary.point),
            (Type::List, None) => format!("vec![{number}]"),
        }
    }

    /// A number from a call that may change something, which neither its spelling nor the type's shows.
    fn misleading_call(&mut self) -> String {
        let Vocabulary { changer, reader, .. } = self.program.vocabulary;
        let (method, amount) = (if self.rng.bool() { changer } else { reader }, self.rng.u8(..));
        let variable = self.pick(|variable| variable.ty != Type::List && (variable.is_mutable || method == reader));
        match (self.rng.u32(..6), variable) {
            (0 | 1, Some(Variable { name, .. })) => format!("{name}.{method}({amount})"),
            (2, Some(Variable { name, .. })) => format!("(move || {name}.{method}({amount}))()"),
            (3, _) => format!("lent.{method}({amount})"),
            (4, _) => format!("own.{method}({amount})"),
            _ => format!("shared.{method}({amount})"),
        }
    }
}
