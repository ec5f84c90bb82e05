use sdt_runtime::sdt;

sdt! {
    grammar TwoLists;
    token Id = r"[a-z]+";
    pub S -> "type" E "]" | "type" Ids "[" "]" | "do" "{" St "}";
    E -> Id | E1 "[" E2 "]";
    Ids -> Id ++ ",";
    St -> E ++ "," "=" E | Ids ":=" E;
}

sdt! {
    grammar SharedRepetition;
    pub S -> "list" List | Args | Array;
    List -> "e" ++ ",";
    Args -> "[" "e" ++ "," "]";
    Array -> "[" "e" "]" "int";
}

sdt! {
    grammar Specifiers;
    pub S -> "t" "a"* ";" | "t" One ";";
    One -> "a" One | "typedef";
}

sdt! {
    grammar ManyOptions;
    pub S -> "k0"? "k1"? "k2"? "k3"? "k4"? "k5"? "k6"? "k7"? "k8"? "k9"? "fn" | "k0" "k9" "var";
}

sdt! {
    grammar WrongTokens;
    pub S -> #[yields("esle")] "if" S | #[yields(S)] "do" S | "x";
}

sdt! {
    grammar WrongLists;
    pub S -> #[yields()] "a" | #[yields("a" "b")] "b" | #[yields = "a"] "c";
}

sdt! {
    grammar OneYieldForThree;
    token Id = r"[a-z]+";
    pub S -> "p" E "," "x" | "p" Id "," "y" | "q" E "," "=" | "q" N "," ":=" | "r" E "," | "r" Ids;
    E -> Id;
    N -> Id;
    Ids -> Id ",";
}

fn main() {}
