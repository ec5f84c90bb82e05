#![deny(deprecated)]

use sdt_runtime::sdt;

sdt! {
    grammar Dead;
    left "(";
    pub S -> "in" Start E | "in" "(" Q ")";
    Start -> empty prec "(";
    E -> "(" "e" ")";
    Q -> "q";
}

sdt! {
    grammar Yielding;
    pub Block -> Statement | "begin" "end";
    Statement -> #[yields] "x" | #[yields] "begin" "end";
    Unused<X> -> X;
}

// One instance is reason enough.
sdt! {
    grammar Sound;
    pub S -> Maybe<"a"> "a" | "(" Maybe<"b"> "c" | "[" Maybe<"a"> "]";
    Maybe<X> -> X | #[yields] empty;
}

fn main() {}
