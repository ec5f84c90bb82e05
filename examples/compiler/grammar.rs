//! The translation scheme. Where to jump is passed down, so no jump is patched later.
//!
//! The code before the condition of an `if`, and before the left side of `||` and `&&`, must run before the
//! parser knows which production it is in. So it is deferred.

use crate::code::{Label, Operand, Operator, Relation};
use crate::report::Mistake;
use crate::symbols::{Scalar, Type};
use crate::translation::{Place, Translation, Value, number};

/// The value of a check, or else a stand-in for it once `report` has been told of the mistake.
fn or_report<T: Default>(checked: Result<T, Mistake>, report: impl FnOnce(Mistake)) -> T {
    checked.map_err(report).unwrap_or_default()
}

sdt_runtime::sdt! {
    pub grammar Compiler(out: &mut Translation<'input>);
    type Error = Mistake;

    skip r"[\s\u{feff}]+";
    skip r"//[^\r\n]*";
    #[name = "a name"]
    token Id = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name = "a number"]
    token Integer = r"[0-9]+";
    #[name = "a number"]
    token Real = r"[0-9]+\.[0-9]+";

    left "||";
    left "&&";
    right "!";

    // Where `break` goes.
    auto inh exit: Option<Label>;

    pub Program -> Item*;

    Item
        -> Declaration
        |  { let next: Label = out.new_label(); S.next = next; } S { out.label(next); };

    #[name = "a declaration"]
    Declaration -> Basic Id Dimension* ";" {
        let ty = Type { scalar: Basic.scalar, lengths: Dimension.length };
        or_report(out.declare(Id.text, Id.span, ty), |it| Id.report(it));
    };
    Basic(syn scalar: Scalar) -> "int" => { Scalar::Int } | "float" => { Scalar::Float };
    Dimension(syn length: usize) -> "[" Integer "]" => { or_report(number(Integer.text, Integer.span), |it| Integer.report(it)) };

    #[name = "a statement"]
    S(inh next: Label)
        -> L "=" E ";" { or_report(out.assign(L.place, L.span, E.value, E.span), |it| L.report(it)); }
        |  "print" E ";" { out.print(E.value); }
        |  #[yields("else")] "if" "(" { let then: Label = out.new_label(); B.true = then; B.false = S.next; }
           B ")" { out.label(then); S1.next = S.next; }
           S1
        |  "if" "(" {
               let then: Label = out.new_label();
               let otherwise: Label = out.new_label();
               B.true = then;
               B.false = otherwise;
           }
           B ")" { out.label(then); S1.next = S.next; }
           S1 "else" { out.goto(S.next); out.label(otherwise); S2.next = S.next; }
           S2
        |  "while" "(" {
               let begin: Label = out.new_label();
               let body: Label = out.new_label();
               out.label(begin);
               B.true = body;
               B.false = S.next;
           }
           B ")" { out.label(body); S1.next = begin; S1.exit = Some(S.next); }
           S1 { out.goto(begin); }
        |  "do" {
               let begin: Label = out.new_label();
               let test: Label = out.new_label();
               out.label(begin);
               S1.next = test;
               S1.exit = Some(S.next);
           }
           S1 "while" "(" { out.label(test); B.true = begin; B.false = S.next; }
           B ")" ";"
        |  "break" ";" {
               match S.exit {
                   Some(exit) => out.goto(exit),
                   None => S.report(Mistake::new(S.span, "`break` outside a loop", "remove it")),
               }
           }
        |  "{" { out.symbols.enter(); } Item* "}" { out.symbols.leave(); };

    #[name = "a condition"]
    B(auto inh true: Label, auto inh false: Label)
        -> { let rest: Label = out.new_label(); B1.false = rest; } B1 "||" { out.label(rest); } B2
        |  { let rest: Label = out.new_label(); B1.true = rest; } B1 "&&" { out.label(rest); } B2
        |  "!" B1 where { B1.true = B.false; B1.false = B.true; }
        |  "(" B1 ")"
        |  E1 Comparison E2 { out.branch(E1.value, Comparison.relation, E2.value, B.true); out.goto(B.false); }
        |  "true" { out.goto(B.true); }
        |  "false" { out.goto(B.false); };

    #[name = "a comparison"]
    Comparison(syn relation: Relation)
        -> "<" => { Relation::Less } | "<=" => { Relation::AtMost }
        |  ">" => { Relation::Greater } | ">=" => { Relation::AtLeast }
        |  "==" => { Relation::Equal } | "!=" => { Relation::Unequal };

    #[name = "an expression"]
    E(auto syn value: Value<'input>) -> Chain<Additive, Chain<Multiplicative, F>>;
    Chain<Op, Operand>(auto syn value: Value<'input>)
        -> Chain1<Op, Operand> Op Operand
           => { or_report(out.arithmetic(Chain1.value, Op.value, Operand.value, Chain.span), |it| Chain.report(it)) }
        |  Operand;
    #[name = "an operator"]
    Additive(syn operator: Operator) -> "+" => { Operator::Add } | "-" => { Operator::Subtract };
    #[name = "an operator"]
    Multiplicative(syn operator: Operator)
        -> "*" => { Operator::Multiply } | "/" => { Operator::Divide } | "%" => { Operator::Remainder };
    #[name = "an expression"]
    F(auto syn value: Value<'input>)
        -> "(" E ")"
        |  "-" F1 => { or_report(out.arithmetic(Value::int(0), Operator::Subtract, F1.value, F.span), |it| F.report(it)) }
        |  L => { or_report(out.load(L.place, L.span), |it| L.report(it)) }
        |  Integer => { Value::int(or_report(number(Integer.text, Integer.span), |it| Integer.report(it))) }
        |  Real => { Value::Known(Scalar::Float, Operand::Float(or_report(number(Real.text, Real.span), |it| Real.report(it)))) };

    // `None` after a mistake.
    L(syn place: Option<Place<'input>>)
        -> Id => { or_report(out.variable(Id.text, Id.span), |it| Id.report(it)) }
        |  L1 "[" E "]" => { or_report(out.element(L1.place, L1.span, E.value, E.span), |it| L.report(it)) };
}
