use sdt_runtime::sdt;

sdt! {
    grammar Reverse;
    pub S -> "for" D E;
    D -> "reverse" | empty;
    E -> "n" | "reverse" | E "-" "n" | "-" "n";
}

sdt! {
    grammar Application;
    token Id = r"[a-z]+";
    left "+";
    left APP;
    pub E -> E1 "+" E2 | E1 E2 prec APP | "(" E1 ")" | Id;
}

sdt! {
    grammar Ladder;
    token Num = r"[0-9]+";
    pub A -> A1 "+" B | B;
    B -> B1 "*" C | C;
    C -> C1 "^" D | D;
    D -> Num | "-" A;
}

sdt! {
    grammar Atomic;
    pub Declaration -> Spec Declarator;
    Spec -> "atomic" | "atomic" "(" "int" ")";
    Declarator -> "x" | "(" Declarator ")";
}

sdt! {
    grammar Blocks;
    pub Block -> Statement | "begin" "end";
    Statement -> "x" | "begin" "end";
}

sdt! {
    grammar Chains;
    pub S -> A | F "!";
    A -> B;
    B -> C;
    C -> D;
    D -> "x" "!";
    F -> "x";
}

sdt! {
    grammar Instances;
    pub S -> Sum<"a"> | "(" Sum<"b">;
    Sum<X> -> Sum1<X> "+" Sum2<X> | X;
}

sdt! {
    grammar Operators;
    left "+";
    left "*";
    pub E -> E1 Op E2 | "x";
    Op -> "+" | "*";
}

sdt! {
    grammar OperatorsWithoutLevels;
    pub E -> E1 Op E2 | "x";
    Op -> "+" | "*";
}

sdt! {
    grammar Predictive;
    evaluate ll;
    pub S -> "if" S1 ("else" S2)? | "x";
}

fn main() {}
