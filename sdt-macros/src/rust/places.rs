//! Tells from the expression around a name what is done with it.

use super::handling::{Effect, Fate, Handling};
use super::model::{NamePosition, Word};
use super::walk::{Walk, lone_name};
use syn::{BinOp, Expr, UnOp};

impl Walk<'_> {
    pub fn value(&mut self, expression: &Expr, fate: Fate) {
        self.expression(expression, Handling::PASS, fate);
    }

    /// `handling` is what is done with `expression` if it is a place.
    pub fn expression(&mut self, expression: &Expr, handling: Handling, fate: Fate) {
        if let Some(name) = lone_name(expression) {
            return self.note(name, handling, None, NamePosition::Operand);
        }
        match expression {
            Expr::Field(field) => match lone_name(&field.base) {
                Some(name) => self.note(name, handling.of_whole(), Some(handling), NamePosition::Operand),
                None => self.expression(&field.base, handling.of_whole(), Fate::Used),
            },
            Expr::Index(index) => {
                self.expression(&index.expr, handling.of_whole(), Fate::Used);
                self.value(&index.index, Fate::Used);
            }
            Expr::Paren(inner) => self.expression(&inner.expr, handling, fate),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                self.expression(&unary.expr, handling.of_pointer(), Fate::Used);
            }
            Expr::Reference(reference) => self.borrow(&reference.expr, reference.mutability.is_some()),
            Expr::RawAddr(address) => {
                self.borrow(&address.expr, matches!(address.mutability, syn::PointerMutability::Mut(_)));
            }
            Expr::Assign(assignment) => {
                self.assignee(&assignment.left);
                self.value(&assignment.right, Fate::Used);
            }
            Expr::Binary(binary) => self.binary(binary),
            // `x.top().field = 1` is there for what it does to `x`.
            Expr::MethodCall(call) if handling.effect == Effect::Certain => {
                self.method_call(call, Fate::Dropped, false)
            }
            Expr::MethodCall(call) => self.method_call(call, fate, handling != Handling::PASS),
            Expr::Call(call) => {
                match lone_name(&call.func) {
                    Some(name) => self.note(name, Handling::UNKNOWN, None, NamePosition::Callee),
                    None => self.expression(&call.func, Handling::UNKNOWN, Fate::Used),
                }
                call.args.iter().for_each(|argument| self.value(argument, Fate::Used));
            }
            Expr::Try(tried) => self.value(&tried.expr, if fate == Fate::Used { fate } else { Fate::Tried }),
            Expr::Macro(call) => self.macro_call(&call.mac, fate),
            other => self.control_flow(other, fate),
        }
    }

    fn borrow(&mut self, place: &Expr, is_mutable: bool) {
        self.expression(place, if is_mutable { Handling::BORROW_MUTABLY } else { Handling::BORROW }, Fate::Used);
    }

    /// The left side of `=`.
    fn assignee(&mut self, assignee: &Expr) {
        match assignee {
            Expr::Array(array) => array.elems.iter().for_each(|part| self.assignee(part)),
            Expr::Call(call) => call.args.iter().for_each(|part| self.assignee(part)),
            Expr::Paren(inner) => self.assignee(&inner.expr),
            Expr::Struct(value) => value.fields.iter().for_each(|field| self.field(field, Self::assignee)),
            Expr::Tuple(tuple) => tuple.elems.iter().for_each(|part| self.assignee(part)),
            place => self.expression(place, Handling::DEFINE, Fate::Used),
        }
    }

    pub fn field(&mut self, field: &syn::FieldValue, walk: impl FnOnce(&mut Self, &Expr)) {
        walk(self, &field.expr);
        if let (None, Some(word)) =
            (field.colon_token, lone_name(&field.expr).and_then(|name| self.numbered.index(name)))
            && let Word::Value(name_use) = &mut self.words[word]
        {
            name_use.position = NamePosition::Shorthand;
        }
    }

    fn binary(&mut self, binary: &syn::ExprBinary) {
        use BinOp::*;
        let (left, right) = match binary.op {
            Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) => (Handling::BORROW, Handling::BORROW),
            AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_) | BitXorAssign(_)
            | BitAndAssign(_) | BitOrAssign(_) | ShlAssign(_) | ShrAssign(_) => (Handling::ASSIGN_PART, Handling::PASS),
            _ => (Handling::PASS, Handling::PASS),
        };
        self.expression(&binary.left, left, Fate::Used);
        self.expression(&binary.right, right, Fate::Used);
    }

    /// In a chain of calls, the fate of the last result counts for the first receiver.
    fn method_call(&mut self, call: &syn::ExprMethodCall, fate: Fate, is_chained: bool) {
        let handling = Handling::of_receiver(&self.numbered.name(&call.method), fate, is_chained);
        let start = self.met.len();
        match lone_name(&call.receiver) {
            // `X.f(1)` may also call the attribute `f`.
            Some(name) => self.note(name, handling, Some(Handling::UNKNOWN), NamePosition::Operand),
            None => self.expression(&call.receiver, handling, fate),
        }
        let outer = std::mem::replace(&mut self.receiver, start..self.met.len());
        call.args.iter().for_each(|argument| self.value(argument, Fate::Used));
        self.receiver = outer;
    }
}
