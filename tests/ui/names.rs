use sdt_runtime::sdt;

sdt! {
    grammar Unknown;
    token Number(value: u8) = r"[0-9]" { Number.value = 1; };
    token Number = r"[a-z]";
    pub Expr(syn value: u8)
        -> Expr1 "+" Trem => { Expr1.value + Trem.value }
        |  "-" Term => { Term.valeu }
        |  "(" inner:Term ")" => { Term.value }
        |  "!" Term prec TIGHT => { 0 }
        |  "?" Term => { Term. }
        |  epsilon => { 0 };
    Term(auto syn value: u8) -> Number;
    Term -> "x";
}

sdt! {
    grammar Duplicate;
    evaluate lr;
    evaluate tree;
    pub S(syn a: u8, syn a: u8) -> "s" T;
    T -> "a" "b"
      |  "c"
      |  "a" "b";
}

sdt! {
    grammar NoEntry;
    S -> "a";
}

sdt! {
    grammar NoSentence;
    pub S -> "a" | List;
    List -> List "," "x" | "(" List ")";
}

sdt! {
    grammar DerivesItself;
    pub S -> A | Optional* "!";
    A -> B | "a";
    B -> A;
    Optional -> "o" | empty;
}

fn main() {
    let _: u8 = Unknown::parse("1").unwrap();
    NoEntry::parse("a").unwrap();
}
