use sdt_runtime::sdt;

sdt! {
    grammar DanglingElse;
    pub S -> "if" "c" "then" S | "if" "c" "then" S "else" S | "s";
}

sdt! {
    grammar Operators;
    token Num = r"[0-9]+";
    pub S -> "print" E ";";
    E -> E "+" E | E "*" E | "-" E | "(" E ")" | Num;
}

sdt! {
    grammar Subtraction;
    pub E -> E "-" E | "1";
}

sdt! {
    grammar TwoNames;
    token Id = r"[a-z]+";
    pub Value -> Variable | Constant;
    Variable -> Id;
    Constant -> Id;
}

sdt! {
    grammar NeedsTwoTokens;
    token Id = r"[a-z]+";
    pub S -> Label ":" ":" | Key ":" Id;
    Label -> Id;
    Key -> Id;
}

sdt! {
    grammar Application;
    pub E -> E E | "x";
}

fn main() {}
