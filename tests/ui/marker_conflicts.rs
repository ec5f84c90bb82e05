use sdt_runtime::sdt;

sdt! {
    grammar Prefix;
    pub E -> { print!("+"); } E1 "+" T | T;
    T -> { print!("*"); } T1 "*" "n" | "n";
}

sdt! {
    grammar Jumps;
    right "then" "else";
    pub S(auto inh next: u32)
        -> "if" C "then" S1 where { C.false = S.next + 1; }
        |  "if" C "then" S1 "else" S2 where { C.false = S.next + 2; }
        |  "s";
    C(inh false: u32) -> "c";
}

sdt! {
    grammar Counting;
    pub L(inh d: u32) -> L1 "x" where { L1.d = L.d + 1; } | "y";
}

sdt! {
    grammar TooSoon;
    pub S -> { println!("name"); } "(" "id" ")" | "(" "num" ")";
}

sdt! {
    grammar All;
    markers all;
    pub L -> L "," "x" | "x";
}

fn main() {}
